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
# # Start here
#
# > *"This machine has made good parts for weeks. Has it changed? And if it has, when did that
# > start?"*
#
# Those two questions are most of **statistical process control**, and this course answers them by
# working through four research papers. You will derive each method, run it, and then set your
# numbers beside the printed ones. Many will match. Some will not, and asking why is the best part.
#
# You need one course in statistics, a little Python with NumPy arrays, and the idea of a derivative.
# Three primers supply the rest. Most notebooks take about two hours, before their exercises.
#
# **Time:** 15 minutes for this one.

# %% [markdown] tags=["live"]
# **First choose *Run → Run All Cells* from the menu.** Until you do, the sliders are pictures.

# %%
import numpy as np
from scipy import stats

from spcnb.teaching import panel, plots, slider, table

# %% [markdown]
# ## A first chart
#
# Every hour we take one measurement. While all is well it is normal, with mean 0 and standard
# deviation 1. A **control chart** plots the measurements in order, and *signals* when one falls
# more than three standard deviations from that mean. After hour 30 the mean shifts.
#
# Each hour's reading is independent of the others. So the chance of at least one signal in some
# number of hours is 1 minus the chance that every one of them stays inside. Below, `cdf(a)` is the
# chance of falling under `a`. Moving the mean up is like moving both limits down.


# %%
def chance_of_a_signal(shift, hours):
    inside = stats.norm.cdf(3 - shift) - stats.norm.cdf(-3 - shift)
    return 1 - inside**hours


# %% [markdown]
# The left picture below is one *run*: one simulated history of the machine. The slider named *run*
# gives you others. The right picture says what many runs do.
#
# *Predict:* how large must the shift be for the chart to signal within five hours in nine runs out
# of ten? Then drag the slider.


# %% tags=["hide-input"]
# Figure: one run of the chart, beside the chance of a signal
def first_chart(shift, run):
    readings, hours = np.random.default_rng(run).normal(size=60), np.arange(31)
    readings[30:] += shift
    look = {"xlabel": "hour", "ylabel": "reading", "title": "One run", "ylim": (-4, 7)}
    return plots.beside(
        plots.chart(readings, 3, -3, centre=0, tau=30, **look),
        plots.lines(
            hours,
            {"share of runs": chance_of_a_signal(shift, hours)},
            levels={"nine in ten": 0.9},
            marks={"true change": None, "five hours": 5},
            xlabel="hours since the change",
            ylabel="share that have signalled",
            title="Many runs",
            ylim=(0, 1.02),
        ),
        alt="Left: hourly readings between limits at ±3, which sit higher after hour 30. Right: the share of runs that have signalled climbs with the hours since the change.",
    )


shift_size = slider("shift size", np.arange(0, 4.1, 0.25), 2)
panel(first_chart, shift=shift_size, run=slider("run", range(1, 11), 2))

# %% [markdown]
# <details><summary>Answer</summary>
#
# The slider must reach 2.75 standard deviations, which is a very large shift. A shift of 2 is caught
# within five hours in 58% of runs, and a shift of 1 in 11%.
#
# </details>

# %%
chances = {shift: chance_of_a_signal(shift, hours=5) for shift in (0, 1, 2, 2.5, 2.75, 3)}
assert chances[2.5] < 0.9 < chances[2.75]  # stops the notebook if this is false
table(chances.items(), 2, ["shift", "chance of a signal within five hours"])

# %% [markdown]
# Set the shift to 1, and try a few runs. The whole cloud of points sits too high, and yet the chart
# is usually slow to say so, because it looks at one reading at a time. And when it does signal, the
# signal does not tell us when the change came. The rest of the course is about doing better on both
# counts, for data that are richer than one number an hour.

# %% [markdown]
# ## The four papers
#
# | we call it | each sample is | it asks |
# |---|---|---|
# | Takemoto | a handful of parts | when did their spread change, and how many times? |
# | Sharafi | a curve of failure rates | when did the curve begin to drift? |
# | Hajifar | a curve of counts | which chart notices a change first? |
# | Oliveira | a whole time series | does this batch move like the others? |
#
# A sample that is a curve is called a *profile*: say, how many seals fail at each of ten loads. The
# papers are listed under [References](#References). You can follow the notebooks without the papers.
# If you have them, "Eq. 7" and "Table 2" mean the equation or table of that number in the notebook's
# paper.

# %% [markdown]
# ## The map
#
# Read 01 first. Then the course parts into three *strands*, which can be read in any order. An arrow
# means "comes before", and a primer in brackets is needed from that point on. Leave each primer until
# a notebook asks for it, and skip it if you know its subject.
#
# ```text
# 00 → 01 ─┬─ variances (A1) ─────→ 02 → 03
#          │
#          ├─ profiles (A1, A2) ──→ 04 ─┬→ 05
#          │                            └→ 06 → 07, 08, 09
#          │
#          └─ batches (A2, A3) ───→ 10 → 11, 12
#
# afterwards:   05 and 06 → 13      01 → 14      any one strand → 15
# ```
#
# | | notebook | read first |
# |---|---|---|
# | [01](01_control_charts.ipynb) | Control charts, run lengths and simulation error | |
# | | **Primers** | |
# | [A1](A1_likelihood.ipynb) | Likelihood | |
# | [A2](A2_vectors_and_matrices.ipynb) | Vectors and matrices | |
# | [A3](A3_time_series.ipynb) | Time series | |
# | | **Variances** (Takemoto) | |
# | [02](02_one_change_in_a_variance.ipynb) | One change in a variance | 01, A1 |
# | [03](03_many_changes_in_a_variance.ipynb) | Many changes in a variance | 02 |
# | | **Profiles** (Sharafi in 05, Hajifar in 06 to 09) | |
# | [04](04_profiles_and_t2.ipynb) | Profiles, generalized linear models and the T² chart | 01, A1, A2 |
# | [05](05_when_did_the_drift_start.ipynb) | When did the drift start? | 04 |
# | [06](06_score_chart_and_mewma.ipynb) | The score chart and MEWMA | 04 |
# | [07](07_which_chart_is_fastest.ipynb) | Which chart is fastest? | 06 |
# | [08](08_biased_charts_and_firth.ipynb) | Biased charts and Firth's correction | 06 |
# | [09](09_carbon_black.ipynb) | Carbon black in rubber | 06 |
# | | **Batches** (Oliveira) | |
# | [10](10_arma_charts.ipynb) | ARMA charts for batches | 01, A2, A3 |
# | [11](11_how_well_arma_charts_do.ipynb) | How well the ARMA charts do | 10 |
# | [12](12_engine_noise.ipynb) | Engine noise | 10 |
# | | **Afterwards** | |
# | [13](13_beyond_the_papers.ipynb) | Beyond the papers | 05, 06 |
# | [14](14_your_own_data.ipynb) | Your own data | 01 |
# | [15](15_what_reproduced.ipynb) | What reproduced | any one strand |

# %% [markdown]
# ## How to read a notebook
#
# - **Guess before you slide.** The answer is folded below each slider.
# - **Most methods come twice.** We write each in a few plain lines, and then an `assert` shows that
#   the `spcnb` package gives the same answer. An `assert` that holds prints nothing.
# - **Claims come with an experiment.** When we say that one method beats another, a cell measures
#   it, and an `assert` would stop the notebook if it were not so.
# - **Some cells are folded**, like the one that drew the picture above. They hold drawing code and
#   bookkeeping. Click to open one.
# - **Random numbers are seeded**: they start from a fixed number, so the output always matches
#   the text. A slider named *run* shows how much of a picture is luck.
# - **Exercises have worked solutions**, folded underneath, unless your teacher has left them out.

# %% [markdown] tags=["live"]
# To check an answer, put it in place of the dots and run the cell. It is a number, or the body of a
# function.
#
# **If a slider stops moving, or a cell says that a name is not defined, press ▶▶ above the notebook.**
# That restarts Python and runs every cell. You will need it when you come back on another day. Where
# memory is short, as on Binder, you will also need it in a notebook that you left for others. Nothing
# that you typed is lost.

# %% [markdown]
# ## Notation
#
# This and the glossary are for looking things up later.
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

# %% [markdown]
# ## Glossary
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
# | reading (of a paper), variant | A reading is one guess at what its simulation did. A variant is a reading that departs from its text. | [01](01_control_charts.ipynb#Reading-a-table-beside-ours), [15](15_what_reproduced.ipynb#The-variants) |
# | residual | What is left of a reading after the model's prediction is taken away. | [A3](A3_time_series.ipynb#Checking-residuals) |
# | run length | The number of samples until a signal, in one run. | [01](01_control_charts.ipynb#Run-lengths) |
# | score | The slope of the log-likelihood. | [A1](A1_likelihood.ipynb#The-score) |
# | separation | Counts for which the best-fitting coefficients are infinite. | [08](08_biased_charts_and_firth.ipynb#Separation) |
# | stationary | With a mean, a spread and autocorrelations that do not move in time. | [A3](A3_time_series.ipynb#Stationarity) |
# | subgroup | A few readings taken together, which make one sample. | [01](01_control_charts.ipynb#The-data) |
# | T² | The squared Mahalanobis distance of a sample's estimates from their usual values. | [04](04_profiles_and_t2.ipynb), [10](10_arma_charts.ipynb) |
# | window | How many samples back a chart looks. | [06](06_score_chart_and_mewma.ipynb#The-score-chart-for-profiles) |
#
# Now go on to [notebook 01](01_control_charts.ipynb).

# %% [markdown]
# ## References
#
# - Takemoto and Arizono, *A Study of Method for Tracing State Transition on Time Series of Process
#   Variance*.
# - Sharafi, Aminnayeri, Amiri and Rasouli (2013), IJIEPR 24(2), on the start of a drift in a binary
#   profile.
# - Hajifar and Mahlooji, *Phase II Monitoring of Generalized Linear Profiles Under Different Types of
#   Changes*.
# - Oliveira, Valk and Marcondes Filho, *Fault detection and diagnosis of batch process using dynamic
#   ARMA-based control charts*, arXiv 2109.00952.
