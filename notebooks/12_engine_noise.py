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
# # Engine noise
#
# > *"A good mechanic can hear that an engine is wrong. Can a control chart?"*
#
# By the end you will be able to turn a recording into a few coefficients, check the model behind
# them, and measure a chart's real false-alarm rate on batches that it has not seen. You will
# reproduce one table to the digit, and find a simple slip that would give another. This is Section
# 4 of Oliveira, Valk and Marcondes Filho.
#
# **Read first:** [notebook 10](10_arma_charts.ipynb), notebook 01's
# [Reading a table beside ours](01_control_charts.ipynb#Reading-a-table-beside-ours), and from primer A3
# [autocorrelation](A3_time_series.ipynb#Autocorrelation),
# [AR and MA models](A3_time_series.ipynb#AR-and-MA-models) and
# [checking residuals](A3_time_series.ipynb#Checking-residuals).
#
# **Time:** 100 minutes, and 35 more for the exercises.

# %%
import numpy as np
import pandas as pd
from scipy import stats

from spcnb import batches, datasets, papers
from spcnb.papers import oliveira
from spcnb.teaching import check, panel, paper_table, plots, slider, table, worked

# %% [markdown]
# ## The recordings
#
# The data are the training set of FordA, from the UCR Time Series Archive, with the archive's
# labels. The first run fetches a file of 20 MB, and keeps it for next time. (On a network that
# reaches only a package index, it comes inside a larger download.)

# %%
# NBVAL_IGNORE_OUTPUT: a first run shows the download's progress here
series, labels = datasets.forda()

# %% [markdown]
# Each row of `series` is one recording of engine noise, and we treat it as one batch. Each has the
# label +1 or −1. The paper assumes that +1 is the engine's normal state. We follow it, and call
# those recordings *good* and the others *faulty*.

# %%
good = labels == 1  # True or False for each recording; ~good is the opposite
print(f"{len(series)} recordings of {series.shape[1]} readings")
print(f"{good.sum()} good and {(~good).sum()} faulty")

# %% tags=["hide-input"]
# Figure: the first two recordings of each group
groups = {"good": good, "faulty": ~good}
look = {"xlabel": "reading i", "ylabel": "noise", "ylim": (-3.6, 3.6)}
plots.beside(
    *(
        plots.lines(np.arange(1, 501), {name: series[rows][k]}, **look)
        for k in (0, 1)
        for name, rows in groups.items()
    ),
    columns=2,
    alt="Four recordings, two good and two faulty. All are waves of uneven height about zero.",
)

# %% [markdown]
# All four are waves of uneven height. Without the colours, would you know which column is faulty?
# Level and loudness cannot help, because every recording has been scaled to mean 0 and standard
# deviation 1. Only its shape in time is left.

# %%
assert np.allclose(series.mean(axis=1), 0, atol=1e-3)
assert np.allclose(series.std(axis=1, ddof=1), 1, atol=1e-3)

# %% [markdown]
# ## A model for waves
#
# An [AR model](A3_time_series.ipynb#AR-and-MA-models) predicts each reading from the ones before
# it. Can so plain a rule make a wave? Try this one, with no random shocks:
#
# $$x_i = x_{i-1} - x_{i-2}.$$
#
# Start from 0 and 1. The next reading is $1 - 0 = 1$, the next is $1 - 1 = 0$, and the next is
# $0 - 1 = -1$.

# %%
x = [0, 1]
for _ in range(11):
    x.append(x[-1] - x[-2])
x

# %% [markdown]
# That is a wave, and it repeats every 6 readings. Any other pure wave can be had in the same way. Let
# $x_i = \sin(\omega i)$, where $\omega$ is the angle that the wave turns through at each reading.
# Write $a = \omega(i - 1)$ for the angle at the middle one of three readings. The rule for the
# sine of a sum gives the reading after it:
#
# $$x_i = \sin(a + \omega) = \sin a\cos\omega + \cos a\sin\omega.$$
#
# The rule for the sine of a difference gives the reading before it:
#
# $$x_{i-2} = \sin(a - \omega) = \sin a\cos\omega - \cos a\sin\omega.$$
#
# Add the two. The last terms cancel, and $\sin a$ is $x_{i-1}$:
#
# $$x_i + x_{i-2} = 2\cos\omega \cdot x_{i-1}.$$
#
# Move $x_{i-2}$ to the right:
#
# $$x_i = 2\cos\omega \cdot x_{i-1} - x_{i-2}.$$
#
# This is an AR(2) rule, with $\phi_1 = 2\cos\omega$ and $\phi_2 = -1$. A wave of 6 readings turns
# through 60° at each, and $2\cos 60° = 1$, as in our example. So **the pitch of a sound shows in
# its AR coefficients**.
#
# An engine makes several waves at once, and noise too. The paper looks back 12 readings, which it
# finds "necessary and sufficient" for uncorrelated, normal residuals:
#
# $$x_i = \phi_0 + \phi_1x_{i-1} + \dots + \phi_{12}x_{i-12} + \varepsilon_i. \qquad\text{(Eq. 1)}$$
#
# Here $\phi_0$ is the intercept, and $\varepsilon_i$ is a random shock. With no MA terms, least
# squares is an ordinary regression of each reading on the twelve before it. The first 12 readings
# have too little past, so the regression has 488 rows.


# %%
def ar_by_regression(x, order):
    past = [x[order - k : -k] for k in range(1, order + 1)]  # the series, k steps earlier
    X = np.column_stack([np.ones(len(x) - order), *past])  # the ones carry the intercept
    return np.linalg.lstsq(X, x[order:])[0]  # the least-squares coefficients


# %% [markdown]
# It should find the rule of our wave: an intercept of 0, then 1 and −1.

# %%
assert np.allclose(ar_by_regression(np.array(x), 2), [0, 1, -1])

# %% [markdown]
# `spcnb` fits all the recordings at once. In `fit.coef`, column 0 is the intercept and column $k$
# is $\hat\phi_k$.

# %%
fit = batches.fit_arma(series, order=(12, 0), level="intercept")
assert np.allclose(fit.coef[0], ar_by_regression(series[0], 12), atol=1e-6)

# %% [markdown]
# ### The paper's Figure 3
#
# The paper compares the groups in two ways: by their coefficients, and by their
# [autocorrelations](A3_time_series.ipynb#Autocorrelation). The autocorrelation at lag $k$, written
# $r_k$, is the correlation between readings that lie $k$ steps apart.


# %%
def autocorrelations(rows, lags):
    """A row for each series, with the lags 1, 2, … in its columns."""
    d = rows - rows.mean(axis=1, keepdims=True)
    products = [np.sum(d[:, k:] * d[:, :-k], axis=1) for k in range(1, lags + 1)]
    return np.transpose(products / np.sum(d * d, axis=1))


# %% tags=["hide-input"]
# Figure: the paper's Figure 3, with bands
rho = autocorrelations(series, 60)
waves = {name: rho[rows] for name, rows in groups.items()}
terms = {name: fit.coef[rows, 1:] for name, rows in groups.items()}
plots.beside(
    plots.fan(range(1, 61), waves, xlabel="lag", ylabel="autocorrelation"),
    plots.fan(range(1, 13), terms, xlabel="lag", ylabel="AR coefficient"),
    alt="Left: the autocorrelations of both groups rise and fall in waves. Right: their AR "
    "coefficients are large at the first three lags, differ most there, and are near zero after.",
)

# %% [markdown]
# The lines are means, and the bands hold the middle 90% of recordings. On the left, waves in the
# noise show as waves in the autocorrelation. On the right, the two lines are furthest apart at the
# first three lags, and the later coefficients lie near zero. Values of 3 or −4 are no fault: only
# a lone AR term must lie between −1 and 1.

# %% tags=["hide-input"]
# Check of where the lines are furthest apart
gap = abs(terms["good"].mean(axis=0) - terms["faulty"].mean(axis=0))
assert gap[:3].min() > gap[3:].max()

# %% [markdown]
# ## Table 5
#
# To choose which coefficients to chart, the paper counts how often each is **significant** at
# 5%. We take that as more than 1.96 of the regression's standard errors from zero. Here
# is one cell, for $\phi_4$, which is printed as 0.35.

# %%
count = 0
for coef, stderr in zip(fit.coef[good], fit.stderr[good], strict=True):
    count += abs(coef[4]) > 1.96 * stderr[4]
print(f"{count} of {good.sum()}, a share of {count / good.sum():.2f}")

# %% [markdown]
# Now the whole table, from a ledger computed live. Our number is under the printed one, with its
# mark.

# %%
ledger = papers.reproduce("oliveira", tables=[5, 6, "text"], jobs=1)
assert (papers.cells(ledger, 5)["verdict"] == "agrees").all()
paper_table(ledger, "oliveira", 5)

# %% [markdown]
# All twelve agree to the digit. Only the first three coefficients are significant in at least 95%
# of the recordings, and the paper charts those three.
#
# ## Does the model fit?
#
# A **residual** is a reading minus the model's prediction of it. If the model has caught all the
# correlation, the [residuals look like independent noise](A3_time_series.ipynb#Checking-residuals). The
# paper tests that for each good recording, at the 5% level, in two ways.

# %%
residuals = np.array(batches.arma_residuals(series[good], fit.coef[good], (12, 0), "intercept"))

# %% [markdown]
# The **Shapiro–Wilk** test asks whether the residuals are normal. A recording *passes* if its
# p-value is above 0.05. The paper reports that 95% pass, which is just what normal residuals would do.

# %%
normal = np.mean([stats.shapiro(e).pvalue > 0.05 for e in residuals])
assert round(100 * normal) == 95
print(f"{normal:.0%} pass")

# %% [markdown]
# The [**Ljung–Box** test](A3_time_series.ipynb#The-Ljung–Box-test) asks whether the first $m$
# autocorrelations of the $n$ residuals are all zero. It adds up their squares, each divided by its
# variance:
#
# $$Q = n(n + 2)\sum_{k=1}^{m}\frac{r_k^2}{n - k}.$$
#
# For independent noise, $Q$ is nearly $\chi^2$ on $m$ degrees of freedom. But the fit has tuned 12
# coefficients to remove the residuals' correlation, which makes $Q$ smaller. The test **allows for**
# that by using $m - 12$ degrees of freedom, and so it needs more than 12 lags.


# %%
def ljung_box(rows, m, fitted):
    """The p-value for each row of residuals."""
    n = rows.shape[1]
    Q = n * (n + 2) * np.sum(autocorrelations(rows, m) ** 2 / (n - np.arange(1, m + 1)), axis=1)
    return stats.chi2.sf(Q, m - fitted)


# %% [markdown]
# The paper reports that 100% pass this test. It gives no $m$, and does not say whether it allowed
# for the fitting. To learn what a pass rate means, we also need a case in which the model is known
# to be right. So we simulate 1,755 series that truly are AR(12), with the good recordings' average
# coefficients, and fit them in the same way.

# %%
true_ar = batches.simulate_arma(1755, 500, fit.coef[good, 1:].mean(axis=0), seed=0)
true_fit = batches.fit_arma(true_ar, (12, 0), "intercept")
true_residuals = np.array(batches.arma_residuals(true_ar, true_fit.coef, (12, 0), "intercept"))

# %% [markdown]
# *Predict:* if the model is right and the test is a true 5% test, what share of the series should
# pass?

# %%
rows = []
for m, fitted in [(1, 0), (10, 0), (20, 0), (20, 12), (30, 12), (40, 12)]:
    passing = [100 * np.mean(ljung_box(e, m, fitted) > 0.05) for e in (residuals, true_residuals)]
    rows.append([m, fitted, *passing])
table(rows, 1, ["lags m", "coefficients allowed for", "engines: % pass", "true AR(12): % pass"])

# %% [markdown]
# <details><summary>Answer</summary>
#
# 95%, and not 100%: a 5% test fails one right model in twenty. In the first three rows, with no
# allowance, nearly all the true AR(12) series pass, so that test is too lenient. The allowance is
# itself an approximation. It is too strict at 20 lags, where 83% pass, and about right at 40.
#
# </details>

# %% tags=["hide-input"]
# Checks of that answer
engines, truth = np.transpose(rows)[2:]
assert engines[0] == 100 and truth[:3].min() > 99
assert engines[3:].max() < 1 and 78 < truth[3] < 88 and abs(truth[5] - 95) < 2

# %% [markdown]
# The printed 100% comes out with one lag and no allowance, which are the defaults of `Box.test` in
# R, the language that the paper used.
# At 40 lags with the allowance, 94% of the true AR(12) series pass, and 0.1% of the
# engines. A picture shows what one lag misses.

# %% tags=["hide-input"]
# Figure: the autocorrelations of the residuals, averaged over the series
left_over = {"good engines": residuals, "true AR(12)": true_residuals}
left_over = {name: autocorrelations(e, 40).mean(axis=0) for name, e in left_over.items()}
assert abs(left_over["good engines"][0]) < 0.01 and left_over["good engines"][5:7].max() < -0.1
assert abs(left_over["true AR(12)"]).max() < 0.01
plots.lines(
    range(1, 41),
    left_over,
    dots=left_over,
    xlabel="lag k",
    ylabel="mean autocorrelation of residuals",
    alt="The true AR(12) series give a flat line at zero. The engines start at zero, and then dip to "
    "about −0.1 at lags 6 and 7, and again at lag 14.",
)

# %% [markdown]
# Where the model is right, the line is flat at zero. The engines' line starts at zero too, which is
# all that a test of one lag can see. Then it dips below −0.1 at lags 6 and 7. So **AR(12) does not
# catch all the correlation in these recordings**.
#
# That alone need not spoil the chart. Its limit comes from how the coefficients vary among good
# recordings, and not from the model's own standard errors.
#
# Here are the numbers in the text of Section 4. The total of 3,271 is a misprint, since the paper's
# own two groups add up to 3,601. The Ljung–Box 100% is marked ◇ because it needs our guess of one
# lag: our first try, ten lags, does not give it.

# %%
paper_table(ledger, "oliveira", "text")

# %% [markdown]
# ## The chart
#
# Each recording is now three numbers. Two of them can be drawn.

# %%
good_coef, faulty_coef = fit.coef[good, 1:4], fit.coef[~good, 1:4]  # φ₁, φ₂ and φ₃

# %% tags=["hide-input"]
# Figure: the first and third coefficients of every recording
plots.scatter(
    {"good": good_coef[:, [0, 2]].T, "faulty": faulty_coef[:, [0, 2]].T},
    xlabel="estimate of φ₁",
    ylabel="estimate of φ₃",
    height=3.8,
    alt="A scatter plot of two AR coefficients. The good and the faulty recordings form two slanting "
    "clouds that partly overlap.",
)

# %% [markdown]
# The groups that looked alike as waves form two clouds, with some overlap. The T² chart of
# [notebook 10](10_arma_charts.ipynb) learns where the good cloud lies from $I$ **reference
# batches**. It signals when a new recording is
# [far from that cloud](A2_vectors_and_matrices.ipynb#Mahalanobis-distance), and needs no faulty
# example. Its limit is set so that a share $\alpha$ of good recordings should signal, if the
# estimates are normal.
#
# A signal on a good recording is a **false alarm**, and one on a faulty recording is a
# **detection**. The panel draws a set of reference batches at random, and charts 60 other good
# recordings and then 60 faulty ones, on a log scale. Look for the few signals left of the upright line, and the
# many right of it. The title gives the two rates over 20 such references, each tried on all the
# other recordings.
#
# *Predict:* lower $\alpha$ from 0.05 to 0.01, a fifth of what it was. Do the false alarms fall to a
# fifth too? What happens to the detections?


# %% tags=["hide-input"]
# Panel: one chart of the engines, and the rates over 20 references
def engine_chart(size, alpha, lags, run, coef=fit.coef, good=good):
    rng, coef = np.random.default_rng(run), coef[:, 1 : lags + 1]
    rates = oliveira.engine_rates(coef[good], coef[~good], [size], [alpha], replications=20)
    false, true = rates[["false_alarm", "detection"]].mean()
    quiet, loud = rng.permutation(coef[good]), rng.permutation(coef[~good])
    result = batches.CoefficientChart(quiet[:size], alpha).monitor(np.r_[quiet[-60:], loud[:60]])
    mean = lags * (size**2 - 1) / (size * (size - lags - 2))  # of T², for normal estimates
    look = {"name": "T²", "log": "y", "xlabel": "recording", "marks": {"faulty from here": 60.5}}
    look["title"] = f"Over 20 references: false alarms {false:.1%}, detections {true:.0%}"
    alt = "A T² chart. A few of 60 good recordings are above the limit, and most of 60 faulty ones."
    return plots.chart(result.statistic, result.limit, centre=mean, alt=alt, **look)


panel(
    engine_chart,
    size=slider("reference batches I", [15, 30, 100, 200, 300, 500], 100),
    alpha=slider("α", [0.001, 0.01, 0.05, 0.1], 0.05),
    lags=slider("coefficients", range(1, 13), 3),
    run=slider("run", range(1, 11)),
)

# %% [markdown]
# <details><summary>Answer</summary>
#
# No. The false alarms are above $\alpha$ to begin with, and they fall only to about half of what
# they were. The detections fall too, from about four in five to about two in three.
#
# </details>

# %% tags=["hide-input"]
# Check of that answer, over 200 references
found = oliveira.engine_rates(good_coef, faulty_coef, [100], [0.05, 0.01]).groupby("alpha").mean()
assert 0.35 < found["false_alarm"][0.01] / found["false_alarm"][0.05] < 0.55
assert found["false_alarm"][0.05] > 0.07
assert np.allclose(found["detection"], [0.65, 0.79], atol=0.03)

# %% [markdown]
# ## Table 6
#
# The paper draws $I$ good recordings at random as the reference. It counts false alarms among the
# other $1755 - I$, and detections among the 1,846 faulty ones. It makes 200 such **replications**,
# and gives the mean and standard deviation of each rate. We take the cell with $I = 500$ and $\alpha = 0.1$.

# %%
rng, false_alarms, detections = np.random.default_rng(1), [], []
for _ in range(200):
    shuffled = rng.permutation(good_coef)
    chart = batches.CoefficientChart(shuffled[:500], alpha=0.1)
    false_alarms.append(chart.monitor(shuffled[500:]).signals.sum())
    detections.append(chart.monitor(faulty_coef).signals.sum())

# %%
false, true = np.mean(false_alarms), np.mean(detections)
print(f"false alarms: {false:.0f} of 1255, a share of {false / 1255:.3f}")
print(f"detections: {true:.0f} of 1846, a share of {true / 1846:.3f}")

# %% [markdown]
# The paper prints 0.08 and 0.89. Its standard deviations are 0.01, so a mean of 200 has a standard
# error of about 0.001. Rounding adds at most 0.005, so neither gap is chance. We look at the whole
# table for a pattern.

# %% tags=["hide-input"]
# Figure: the means of Table 6, printed and as described
six = papers.cells(ledger, 6, "mean")
assert (six["printed"] > six["ours"])[six["rate"] == "detection"].all()


def against_table6(column, title, alt):
    drawn = []
    for rate, label in [("false_alarm", "false alarms"), ("detection", "detections")]:
        parts = six[six["rate"] == rate].groupby("alpha")
        ours, printed = (
            {f"α = {alpha}": (part["reference_batches"], part[key]) for alpha, part in parts}
            for key in (column, "printed")
        )
        look = {"xlabel": "reference batches I", "ylabel": f"share of {label}", "title": title}
        drawn.append(plots.lines(None, ours, printed=printed, **look))
    return plots.beside(*drawn, alt=alt)


alt = "The printed false alarms sink below ours as I grows, and the printed detections lie above ours."
against_table6("ours", "As described", alt)

# %% [markdown]
# Our numbers are the lines, and the printed ones are the rings. On the right, every ring lies a
# little above its line. On the left, the rings sink as $I$ grows, while our lines level off. The
# ring of our cell, for $\alpha = 0.1$, has sunk as far as the line for 0.05.
#
# A share is a count over a total. As $I$ grows, fewer good recordings are left to try, so the count
# of false alarms falls. A share that falls with it suggests a total that stayed fixed. Which total?
# Divide our counts by the printed shares.

# %%
print(f"false alarms: {false / 0.08:.0f}   detections: {true / 0.89:.0f}")

# %% [markdown]
# The totals should be 1,255 and 1,846. The printed shares have only two decimals, so these answers
# are rough. Still, the first is near 1,846, the size of the *faulty* group, and the second is near
# 1,755, the size of the *good* group. So we try false alarms over 1,846, and detections over 1,755.
# We got that idea from one cell, and the other cells can test it.

# %% tags=["hide-input"]
# Figure: the same, with the denominators swapped
against_table6(
    "variant_ours",
    "Denominators swapped",
    "With the denominators swapped, our lines pass through or close by all the printed rings.",
)

# %% [markdown]
# Now the lines follow the rings. (The rings are rounded to 0.01, which is a visible step on the
# left.) So we call the table a slip. Under each printed number is the sound rate, from 200
# replications. The paper labels its false alarms "Phase I", and prints none for $I = 30$.

# %%
paper_table(ledger, "oliveira", 6)

# %% [markdown]
# The fold has the values with the denominators swapped. To compare the two, we apply
# the same rule to each: within three standard
# errors, plus half of the last printed digit.

# %% tags=["hide-input"]
# Table: how many printed numbers are within tolerance under each reading
rows = papers.cells(ledger, 6)
described = abs(rows["printed"] - rows["ours"]) <= 3 * rows["se"] + 0.005
swapped = abs(rows["printed"] - rows["variant_ours"]) <= 3 * rows["variant_se"] + 0.005
fits = pd.DataFrame({"as described": described, "swapped": swapped}).groupby(rows["quantity"]).sum()
assert fits.loc["mean"].tolist() == [12, 33] and fits.loc["sd"].tolist() == [33, 31]
table(fits.rename_axis("how many of 33 fit"))

# %% [markdown]
# As described, 12 of the 33 means fit. With the denominators swapped all 33 do, and nothing was
# tuned to get that. The standard deviations have too few digits to help much: all fit as described,
# and all but two, at $I = 10$, when swapped.
# The means are strong evidence, but this is still a reading, and not knowledge of what the authors did. The
# paper lists a script for this section, which we have not seen, and which could settle it.
#
# ## What the chart really does
#
# The paper draws two conclusions from Table 6. One is that the chart detects well, and better with
# more reference batches. The other is that its false-alarm rate approaches $\alpha$ as $I$ grows.
# Here are our rates, with each count divided by the number of recordings tried.

# %% tags=["hide-input"]
# Table: the mean rates, for each I and α
rates = six.pivot(index="reference_batches", columns=["rate", "alpha"], values="ours")
names = {"false_alarm": "false alarms", "detection": "detections"}
table(
    rates.drop(30).rename(columns=names | {a: f"α = {a}" for a in six["alpha"]}).rename_axis("I"), 3
)

# %% tags=["hide-input"]
# Checks of what follows
alarms, caught = rates["false_alarm"], rates["detection"]
assert (caught.loc[100] > caught.loc[10] + 0.05).all() and 0.84 < caught.loc[500, 0.1] < 0.86
assert (abs(caught.loc[500] - caught.loc[100]) < 0.04).all()
assert alarms.loc[500, 0.1] > 0.11 and (alarms.loc[100:, 0.01].dropna() > 0.03).all()

# %% [markdown]
# The first conclusion stands, a little reduced. At $I = 500$ and $\alpha = 0.1$ the chart catches 85%
# of the faulty recordings, where the paper has 89%. Most of the gain from more reference batches has
# come by $I = 100$.
#
# The second does not stand. The false alarms level off above $\alpha$. At $I = 500$ the 10% chart
# gives 12%, and the 1% chart 3.4%, which is more than three times its promise.
#
# ### Why the false alarms stay high
#
# The paper's Theorem 2, which gives the limit, assumes normal estimates. Is that the trouble, or
# is it the estimation from a reference? We can switch the first cause off. We draw normal vectors
# with the same mean and covariance as the good recordings' coefficients, and run the same
# experiment on them. `oliveira.engine_rates` is our loop for Table 6. It returns a row for each
# replication and $\alpha$.

# %%
centre, covariance = good_coef.mean(axis=0), np.cov(good_coef.T)
twin = np.random.default_rng(2).multivariate_normal(centre, covariance, 20000, method="cholesky")
found = oliveira.engine_rates(twin, faulty_coef, reference_batches=[500], alphas=[0.1, 0.05, 0.01])
table(found.iloc[:3, :4], 3)

# %% [markdown]
# We average the column `found["false_alarm"]` for each $\alpha$.

# %% tags=["hide-input"]
# Table: the false alarms of the engines and of the normal vectors
found = found.groupby("alpha")["false_alarm"].mean()
assert np.allclose(found, found.index, rtol=0.25)
table(pd.DataFrame({"false alarms: engines": alarms.loc[500], "normal vectors": found}), 3)

# %% [markdown]
# With normal vectors the chart keeps its promise. So the cause is that the engines' coefficients
# are not normal. To see how, we make a [normal plot](A3_time_series.ipynb#Are-the-residuals-normal?) of
# the good recordings' T², but with $\chi^2$ on 3 degrees of freedom, the law for normal estimates.

# %%
t2 = np.sort(batches.CoefficientChart(good_coef).monitor(good_coef).statistic)
if_normal = stats.chi2.ppf((np.arange(1755) + 0.5) / 1755, 3)
assert (t2[-50:] > 1.2 * if_normal[-50:]).all()

# %% tags=["hide-input"]
# Figure: the sorted T² against what normal estimates would give
plots.scatter(
    {"good": (if_normal, t2)},
    diagonal=True,
    xlabel="sorted T², if the estimates were normal",
    ylabel="sorted T², as seen",
    levels={"1% limit for normal estimates": stats.chi2.isf(0.01, 3)},
    alt="The points lie close to the diagonal at small values of T², and bend far above it at large ones.",
)

# %% [markdown]
# The points start just under the line, and then bend far above it. Those above the dashed limit
# are the false alarms. Good engines have a **long tail**: more of them lie far from the centre than a
# normal law allows. A larger reference cannot
# change that.
#
# ### A limit from the data
#
# With this many good recordings we need no theorem. Build the chart from 500, and **hold back** some
# others. Three held values of T² cut the line into four stretches. A new good value is just like
# them, so it is equally likely to rank first, second, third or last: it beats them all one time in four.
#
# So hold back 499, and put the limit at their 5th largest T². Five of the 500 stretches lie above it,
# which makes 1%. We try it on the 756 good recordings that are left.


# %%
def held_back(first, last, rng):
    coef = fit.coef[:, first : last + 1]
    reference, held, rest = np.split(rng.permutation(coef[good]), [500, 999])  # cut at these rows
    chart = batches.CoefficientChart(reference)
    limit = np.sort(chart.monitor(held).statistic)[-5]
    return [np.mean(chart.monitor(group).statistic > limit) for group in (rest, coef[~good])]


# %%
rng = np.random.default_rng(3)
honest = np.array([[held_back(1, lags, rng) for _ in range(100)] for lags in range(1, 13)])
false, true = 100 * honest.mean(axis=1).T
for lags in (3, 12):
    print(f"{lags} terms: false alarms {false[lags - 1]:.1f}%, detections {true[lags - 1]:.1f}%")

# %% [markdown]
# Over 100 random splits, the promise is kept. The price is high. With three coefficients the chart
# now catches 34% of the faulty recordings, where the paper's 1% limit caught 66%.
#
# Now that we can hold the false alarms fixed, we can ask fairly whether three coefficients were the
# right number. The last cell tried every number from 1 to 12.

# %% tags=["hide-input"]
# Figure: both rates against the number of coefficients
assert (abs(false - 1) < 0.3).all() and true[:7].max() < 40 and true[11] > 2 * true[2]
curves = {"detections": true, "false alarms": false}
plots.lines(
    range(1, 13),
    curves,
    dots=curves,
    xlabel="coefficients charted, from φ₁ on",
    ylabel="% that signal",
    marks={"the paper's choice": 3},
    alt="False alarms stay at 1% for every number of coefficients. Detections are far higher with "
    "twelve coefficients than with three.",
)

# %% [markdown]
# The false alarms stay at 1% throughout, and twelve coefficients catch over twice as many faulty
# recordings as three. The gain comes as the last few are added. Is the fault then to be seen in
# those? We chart the last five alone.

# %%
false, true = 100 * np.mean([held_back(8, 12, rng) for _ in range(100)], axis=0)
assert true < 20
print(f"φ₈ to φ₁₂: false alarms {false:.1f}%, detections {true:.1f}%")

# %% [markdown]
# Alone they catch little. They help in company, because T² also sees coefficients that do not
# [go together as usual](A2_vectors_and_matrices.ipynb#Mahalanobis-distance). The paper's two guides,
# Table 5 and its Figure 3, look at one coefficient at a time, and cannot show that.
#
# ## Summary
#
# - A wave obeys an AR rule, so AR coefficients can describe a sound.
# - The residuals of AR(12) look normal, but they are not free of correlation. The printed 100% for
#   Ljung–Box comes out with one lag. With the fitted coefficients allowed for, hardly any recording
#   passes.
# - Table 5 comes out to the digit, and the means of Table 6 once its two denominators are swapped.
# - With the paper's limits and 100 reference batches or more, the chart catches most faulty
#   recordings. It needs no faulty example to learn from.
# - Its false alarms stay above $\alpha$, because the coefficients have a long tail. Check a limit,
#   or set it, on good batches that were held back.
# - At a true 1% of false alarms, twelve coefficients catch over twice as many faults as three.
#
# ## Exercises
#
# **1.** Table 6 prints a false-alarm rate of 0.08 for $I = 500$ and $\alpha = 0.1$. From that number
# alone, if the count was divided by 1,846, what was the true rate? Give a share to three decimals.

# %%
answer = ...
check("12.1", answer)

# %% tags=["solution"]
# Solution 1
# The count was about 0.08 × 1,846 = 148, out of the 1,255 that were tried.
worked("12.1", 148 / 1255, working=f"{148 / 1255:.3f}")

# %% [markdown]
# **2.** Suppose that 2% of the engines on a line are faulty. The chart flags 85% of faulty
# engines and 12% of good ones. What share of the flagged engines is faulty? Give three decimals.

# %%
answer = ...
check("12.2", answer)

# %% tags=["solution"]
# Solution 2
# Of 1,000 engines, 17 faulty and 117.6 good ones are flagged. Most alarms are false.
worked("12.2", 17 / (17 + 117.6), working=f"{17 / (17 + 117.6):.3f}")

# %% [markdown]
# **3.** What would all twelve coefficients do with the paper's own limit? Use
# `oliveira.engine_rates` at $I = 100$ and $\alpha = 0.05$, with its 200 replications. Give the mean
# false-alarm and detection rates, in that order, as shares to three decimals.

# %%
answer = ...
check("12.3", answer)

# %% tags=["solution"]
# Solution 3
# Three coefficients gave 0.08 and 0.79. Twelve catch more, and have more false alarms too.
found = oliveira.engine_rates(fit.coef[good, 1:], fit.coef[~good, 1:], [100], [0.05], seed=1)
pair = found[["false_alarm", "detection"]].mean()
assert (pair > [0.085, 0.85]).all()
worked("12.3", pair, working=f"{pair.iloc[0]:.3f} and {pair.iloc[1]:.3f}")

# %% [markdown]
# **4.** Write a function that scores a limit from the data. `held` and `faulty` are arrays of T²
# values, in no order. Put the limit at the `k`-th largest of `held`, and return the share of `faulty`
# that lies strictly above it.


# %%
def my_detection(held, faulty, k):
    return ...


check("12.4", my_detection)


# %% tags=["solution"]
# Solution 4
def solved_detection(held, faulty, k):
    limit = np.sort(held)[-k]  # the largest is at −1
    return np.mean(faulty > limit)


worked("12.4", solved_detection)

# %% [markdown]
# **5.** Suppose that a chart's true false-alarm rate is the same number $p$ for every $I$. Derive
# the rate that would be reported if the count were divided by 1,846. With $p = 0.12$, at what $I$, to the
# nearest whole number, would the report equal $\alpha = 0.1$, and what happens beyond it?

# %% [markdown] tags=["solution"]
# <details><summary>Solution 5</summary>
#
# The chart is tried on $1755 - I$ good recordings, so the count is on average $p(1755 - I)$. Divide
# by the wrong total:
#
# $$\text{reported rate} = p\,\frac{1755 - I}{1846}.$$
#
# Set that equal to $\alpha$, and multiply both sides by $1846/p$:
#
# $$1755 - I = 1846\,\frac{\alpha}{p}.$$
#
# Put in the numbers:
#
# $$I = 1755 - 1846 \times \frac{0.1}{0.12} \approx 217.$$
#
# The report is a straight line in $I$. It does not settle at $\alpha$, but passes through it on the
# way to zero. Table 6 does print 0.10 at $I = 200$, and then 0.09 and 0.08.
#
# </details>

# %% [markdown]
# ## For a reading group
#
# - We compared twelve choices of coefficients on the faulty recordings.
#   If we now picked the best, how should we measure its detection rate?
# - The model fails its residual test, and the chart still detects. What would you want from a
#   better model?
# - We used no time order among these recordings. Is this process control, or classification?
#
# Next: [notebook 13](13_beyond_the_papers.ipynb), or go straight to
# [notebook 14](14_your_own_data.ipynb) with data of your own.
#
# ## References
#
# - B. N. de Oliveira, M. Valk and D. Marcondes Filho, *Fault detection and diagnosis of batch
#   process using dynamic ARMA-based control charts*, arXiv 2109.00952. Section 4, Figure 3, and
#   Tables 5 and 6.
# - FordA, on the Time Series Classification website, as cited by Oliveira et al.
#   (`timeseriesclassification.com/description.php?Dataset=FordA`). Our copy and its labels are those
#   of the UCR Time Series Archive.
# - R documentation: [`Box.test`](https://search.r-project.org/R/refmans/stats/html/box.test.html).
