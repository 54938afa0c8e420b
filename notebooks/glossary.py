# ---
# jupyter:
#   jupytext:
#     cell_metadata_filter: tags,-all
#     formats: ipynb,py:percent
#     notebook_metadata_filter: -jupytext.text_representation
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Glossary and notation
#
# ## Terms
#
# | term | meaning | taught in |
# |---|---|---|
# | AIC, BIC | Rules for choosing a model: reward its fit, and charge for each number that was fitted. | [03](03_many_changes_in_a_variance.ipynb) |
# | ARL | Average run length: the mean number of samples until a signal. | [01](01_control_charts.ipynb#Run-lengths) |
# | ARL-biased | Slower to signal after some change than after none. | [08](08_biased_charts_and_firth.ipynb#A-chart-that-a-change-puts-to-sleep) |
# | ARMA model | Each reading is made from earlier readings and earlier random shocks. | [A3](A3_time_series.ipynb#AR-and-MA-models) |
# | autocorrelation | The correlation between a series and its own past. | [A3](A3_time_series.ipynb#Autocorrelation) |
# | batch | One lot of production, recorded as a time series. | [10](10_arma_charts.ipynb) |
# | calibrate | To set a chart's limit so that its in-control ARL is a chosen number. | [01](01_control_charts.ipynb#The-EWMA), [04](04_profiles_and_t2.ipynb#Calibration) |
# | change point | The last sample before a change. | [A1](A1_likelihood.ipynb#A-profile-likelihood), [02](02_one_change_in_a_variance.ipynb#One-step) |
# | confidence set | The change points that the data do not rule out. | [02](02_one_change_in_a_variance.ipynb), [13](13_beyond_the_papers.ipynb#A-set-of-dates) |
# | covariance matrix | A table of the variances and covariances of several quantities. | [A2](A2_vectors_and_matrices.ipynb#Covariance-matrices) |
# | CUSUM | A chart that adds up small deviations. | [01](01_control_charts.ipynb#The-CUSUM) |
# | design points | The fixed settings at which a profile is measured. | [04](04_profiles_and_t2.ipynb) |
# | deviance | Twice the gain in log-likelihood from fitting a sample, over the in-control model. | [A1](A1_likelihood.ipynb#Three-tests-on-one-hill), [08](08_biased_charts_and_firth.ipynb#The-deviance-chart) |
# | drift, step | A change that grows with every sample, and one that comes all at once. | [02](02_one_change_in_a_variance.ipynb), [05](05_when_did_the_drift_start.ipynb) |
# | EWMA, MEWMA | A moving average that fades the past, for one number and for several. | [01](01_control_charts.ipynb#The-EWMA), [06](06_score_chart_and_mewma.ipynb) |
# | false alarm | A signal when nothing has changed. | [01](01_control_charts.ipynb#Run-lengths) |
# | gain | How much a supposed change adds to the log-likelihood. | [02](02_one_change_in_a_variance.ipynb#One-step) |
# | generalized linear model | A regression for counts, and other readings that are not normal. | [04](04_profiles_and_t2.ipynb) |
# | in control | Behaving as it did when all was well. | [01](01_control_charts.ipynb#Phase-I-and-Phase-II) |
# | information | How sharply the log-likelihood curves, on average. | [A1](A1_likelihood.ipynb#Information) |
# | ledger | Our record of each printed number, ours beside it, and whether it may be used. | [01](01_control_charts.ipynb#Reading-a-table-beside-ours), [15](15_what_reproduced.ipynb) |
# | likelihood | The chance of the data in hand, seen as a function of what is unknown. | [A1](A1_likelihood.ipynb#The-likelihood) |
# | Mahalanobis distance | Distance in standard deviations, allowing for correlation. | [A2](A2_vectors_and_matrices.ipynb#Mahalanobis-distance) |
# | overdispersion | Counts that vary more than their model allows. | [09](09_carbon_black.ipynb#Counts-that-vary-too-much) |
# | Phase I, Phase II | Learning what is usual from reference samples, and then watching new ones. | [01](01_control_charts.ipynb#Phase-I-and-Phase-II) |
# | profile | A sample that is a curve: a response at each of several settings. (A *profile likelihood* is unrelated.) | [04](04_profiles_and_t2.ipynb) |
# | reading (of a paper), variant | A reading is one guess at what its simulation did. A variant is a reading that departs from its text. | [01](01_control_charts.ipynb#Reading-a-table-beside-ours) |
# | residual | What is left of a reading after the model's prediction is taken away. | [A3](A3_time_series.ipynb#Checking-residuals) |
# | run length | The number of samples until a signal, in one run. | [01](01_control_charts.ipynb#Run-lengths) |
# | score | The slope of the log-likelihood. | [A1](A1_likelihood.ipynb#The-score) |
# | separation | Counts for which the best-fitting coefficients are infinite. | [08](08_biased_charts_and_firth.ipynb#Separation) |
# | stationary | With a mean, a spread and autocorrelations that do not move in time. | [A3](A3_time_series.ipynb#Stationarity) |
# | subgroup | A few readings taken together, which make one sample. | [01](01_control_charts.ipynb#The-data) |
# | T² | The squared Mahalanobis distance of a sample's estimates from their usual values. | [04](04_profiles_and_t2.ipynb), [10](10_arma_charts.ipynb) |
# | window | How many samples back a chart looks. | [06](06_score_chart_and_mewma.ipynb#The-score-chart-for-profiles) |

# %% [markdown]
# ## Notation
#
# The papers give different meanings to the same letters. The course keeps to those below where it
# can, but a notebook may define a letter afresh. A subscript 0 usually means *in control*. The
# exceptions include $\tau_0$, the first of several changes, and $\phi_0$, the intercept of a time
# series.
#
# | symbol | meaning |
# |---|---|
# | $t = 1, \dots, T$ | the number of a sample, in time order; $T$ is the latest |
# | $i = 1, \dots, n$ | the number of a reading within a sample |
# | $\tau$ | the change point: the last sample before the change |
# | $\mu_0, \sigma_0, \beta_0$ | a mean, a standard deviation and a list of coefficients, while in control |
# | $q$ | the number of coefficients |
# | $\delta$, $b$ | the size of a shift, and the slope of a trend. Their units differ between notebooks |
# | $h$ | a control limit |
# | $\alpha$ | the chance of a false alarm at one sample |
# | $\lambda$ | the weight of the newest sample in a moving average |
# | $\ell$, $U$, $J$ | a log-likelihood, its score and its information; $\ln$ is the natural logarithm |
# | $\hat\tau$ | a hat marks an estimate |
# | $T^2$ | Hotelling's statistic. It is no square of $T$ |
#
# Samples are counted from 1 and Python counts from 0. That works out neatly: `data[:tau]` is the
# part in control, and `data[tau:]` the part after the change.
