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
# # How well the ARMA charts do
#
# > *"We already chart the residuals from a model. Why should we chart its coefficients instead?"*
#
# By the end you will be able to say which changes each of the two charts can see, and why. You
# will simulate a cell of a paper's table, and work out from the printed numbers what kind of
# simulation would give them. You will also measure how often the t charts name the right cause.
# This is Section 3 of Oliveira, Valk and Marcondes Filho.
#
# **Read first:** [notebook 10](10_arma_charts.ipynb), and from notebook 01
# [the EWMA](01_control_charts.ipynb#The-EWMA) and
# [reading a table beside ours](01_control_charts.ipynb#Reading-a-table-beside-ours).
#
# **Time:** 3 hours, and 30 minutes more for the exercises. Take a break before
# [One cell of Table 2](#One-cell-of-Table-2), and another before *Which chart is better?*

# %%
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import stats

from spcnb import batches, papers
from spcnb.papers import oliveira
from spcnb.teaching import check, panel, paper_table, plots, slider, table, worked

# %% [markdown]
# ## Two ways to go wrong
#
# A batch is a series of readings $x_1, \dots, x_n$. The paper's process is
# [ARMA(1,1)](A3_time_series.ipynb#AR-and-MA-models). Each reading carries over a share $\phi$ of
# the last reading's distance from the mean, and a share $\theta$ of the last random shock. In
# control the mean is $\mu_0 = 1$, with $\phi = 0.2$ and $\theta = 0.5$. The shocks $\varepsilon_i$
# are independent and standard normal.
#
# A process can change its level, or its **persistence**, which $\phi$ and $\theta$ set. (The paper
# says *dynamics*, and writes $\phi_1$ and $\theta_1$.) We make 3,000 batches of 200 readings for each of three kinds.

# %%
kinds = {"in control": (1, 0.2), "mean 1.3": (1.3, 0.2), "φ = −0.2": (1, -0.2)}
made = {
    name: batches.simulate_arma(3000, 200, phi, 0.5, mean=mean, seed=0)
    for name, (mean, phi) in kinds.items()
}

# %% tags=["hide-input"]
# Figure: the start of the first batch of each kind
look = {"xlabel": "reading i", "ylabel": "x", "ylim": (-3, 5.5), "levels": {"in-control mean": 1}}
plots.beside(
    *(plots.lines(np.arange(1, 61), {name: x[0, :60]}, **look) for name, x in made.items()),
    alt="Three noisy series of 60 readings. The second is a little higher than the first, and "
    "the third is more jagged.",
)

# %% [markdown]
# Here is the start of one batch of each kind, all made from the same shocks. The second sits a
# little higher than the first, and the third is more jagged. Both changes are small beside the
# noise, so we need a chart.
#
# ## The competitor
#
# Notebook 10 fitted every batch afresh, and charted its coefficients with T². The paper's
# competitor fits nothing to a new batch. It predicts each reading with the *in-control* model, and
# keeps the errors, which are the **residuals**:
#
# $$e_i = (x_i - \mu_0) - \phi(x_{i-1} - \mu_0) - \theta e_{i-1}, \qquad e_1 = 0.$$
#
# Their average $\bar e$ is the batch's **mean residual**. Try it by hand on a batch of three
# readings: 1, 2, 2. The first only starts the recursion. Then
#
# $$e_2 = 1 - 0.2 \times 0 - 0.5 \times 0 = 1,$$
#
# $$e_3 = 1 - 0.2 \times 1 - 0.5 \times 1 = 0.3,$$
#
# and $\bar e = (1 + 0.3)/2 = 0.65$.


# %%
def mean_residual(x, mean=1, phi=0.2, theta=0.5):
    e = np.zeros(len(x))
    for i in range(1, len(x)):
        e[i] = (x[i] - mean) - phi * (x[i - 1] - mean) - theta * e[i - 1]
    return e[1:].mean()


assert np.isclose(mean_residual([1, 2, 2]), 0.65)

# %% [markdown]
# `spcnb` does the same for many batches at once.

# %%
e_bar = {k: np.mean(batches.arma_residuals(x, [1, 0.2, 0.5]), axis=1) for k, x in made.items()}
assert np.isclose(e_bar["in control"][0], mean_residual(made["in control"][0]))

# %% tags=["hide-input"]
# Figure: the mean residuals of the three kinds
plots.histogram(
    e_bar,
    xlabel="mean residual of a batch",
    alt="Three bell-shaped histograms. A new mean moves the bell to the right. A lower φ leaves it "
    "centred on zero and makes it narrower.",
)

# %% [markdown]
# A new mean moves the whole distribution. A new $\phi$ leaves it centred on zero, and here makes
# it *narrower*. A chart of $\bar e$ would then be quieter than it is in control.
#
# ### What the mean residual measures
#
# To see why, move both residuals of the recursion to the left:
#
# $$e_i + \theta e_{i-1} = (x_i - \mu_0) - \phi(x_{i-1} - \mu_0).$$
#
# Average each term over the batch. The values $e_i$ and $e_{i-1}$ run over the same list but for
# its two ends, so in a long batch both averages are nearly $\bar e$. The same goes for the
# readings, whose average is $\bar x$:
#
# $$(1 + \theta)\bar e \approx (1 - \phi)(\bar x - \mu_0).$$
#
# Divide by $1 + \theta$, and give the constant a name:
#
# $$\bar e \approx g(\bar x - \mu_0), \qquad g = \frac{1 - \phi}{1 + \theta} = \frac{0.8}{1.5}.$$
#
# The new batch enters only through $\bar x$. **The mean residual is, very nearly, the batch's
# average on another scale.**

# %%
g = (1 - 0.2) / (1 + 0.5)
for name, x in made.items():
    assert np.corrcoef(e_bar[name], g * (x.mean(axis=1) - 1))[0, 1] > 0.99

# %% [markdown]
# Now let the batch come from a process with mean $\mu'$ and coefficients $\phi'$ and $\theta'$. Its
# own shocks obey the same recursion with those values, so the same averaging gives
#
# $$\bar\varepsilon \approx g'(\bar x - \mu'), \qquad g' = \frac{1 - \phi'}{1 + \theta'}.$$
#
# Solve that for the batch's average:
#
# $$\bar x \approx \mu' + \bar\varepsilon/g'.$$
#
# Put this into the formula for $\bar e$:
#
# $$\bar e \approx g(\mu' - \mu_0) + \frac{g}{g'}\bar\varepsilon.$$
#
# The average of $n$ shocks has mean 0 and standard deviation $1/\sqrt n$. So $\bar e$ has its
# centre at $g(\mu' - \mu_0)$, and a standard deviation of $(g/g')/\sqrt n$. The mean sets the
# centre, and the persistence sets only the spread. We check both.

# %%
rows = []
for name, (mean, phi) in kinds.items():
    centre, spread = g * (mean - 1), g / ((1 - phi) / 1.5) / np.sqrt(200)
    assert abs(e_bar[name].mean() - centre) < 0.01 and abs(e_bar[name].std() / spread - 1) < 0.08
    rows.append([name, centre, e_bar[name].mean(), spread, e_bar[name].std()])
table(rows, 3, ["kind", "centre: formula", "simulated", "sd: formula", "simulated "])

# %% [markdown]
# ### The residual chart
#
# Phase I fits $I$ good **reference batches**, and takes their average coefficients as the
# in-control model. For new batch $t$ we subtract the reference batches' average $\bar e$ from its
# own, and divide by their standard deviation. Call the result $u_t$. The chart shows its
# [EWMA](01_control_charts.ipynb#The-EWMA):
#
# $$z_t = \lambda u_t + (1 - \lambda)z_{t-1}, \qquad z_0 = 0.$$
#
# The limits lie a fixed number of standard errors of $z_t$ from zero. That number is the
# **width**. They start narrow, by the formula of [notebook 01's Exercise 5](01_control_charts.ipynb#Exercises).


# %%
def ewma(u, lam=0.2, width=2.8):
    """The EWMA of each row of u, and its limit."""
    z, last = np.zeros(u.shape), 0
    for t in range(u.shape[-1]):
        last = lam * u[..., t] + (1 - lam) * last  # [..., t] is entry t of every row
        z[..., t] = last
    steps = np.arange(1, u.shape[-1] + 1)
    return z, width * np.sqrt(lam / (2 - lam) * (1 - (1 - lam) ** (2 * steps)))


# %% [markdown]
# The paper asks for 1% of false alarms, which would be a width of 2.576, and gives no $\lambda$.
# We use $\lambda = 0.2$ and a width of 2.8. Both are **fitted guesses**, chosen to come near its
# tables. With $\lambda = 1$ nothing is smoothed, so `ResidualChart` then hands us the $u_t$.

# %%
reference, new = made["in control"][:50], made["mean 1.3"][50:90]
u = batches.ResidualChart(reference, lam=1).monitor(new).statistic
result = batches.ResidualChart(reference, lam=0.2, width=2.8).monitor(new)
assert np.allclose(ewma(u), (result.statistic, result.limit))

# %% [markdown]
# ## Both charts on the same batches
#
# In each run below, both charts are built from 50 reference batches. They see 15 good batches, and
# then 25 changed ones. The next cell makes 30 such runs for every change. The panel draws one, and
# its titles give the share of the changed batches that signal, over all 30. It opens with the mean
# up by 0.2.

# %% tags=["hide-input"]
# Thirty runs for each setting of the panel, kept as T² and u
usual, shifts = {"mean": 1, "ar": 0.2, "ma": 0.5}, [k / 10 for k in range(-4, 5)]
rng = np.random.default_rng(1)
references = batches.simulate_arma(30 * 50, 200, **usual, seed=rng).reshape(30, 50, 200)
t2_charts = [batches.CoefficientChart(batches.fit_arma(x)) for x in references]
u_charts = [batches.ResidualChart(x, lam=1) for x in references]


def charted(count, process):
    x = batches.simulate_arma(30 * count, 200, **process, seed=rng)
    coef = batches.fit_arma(x).coef.reshape(30, count, 3)
    runs = zip(t2_charts, u_charts, coef, x.reshape(30, count, 200), strict=True)
    return np.array([[a.monitor(c).statistic, b.monitor(y).statistic] for a, b, c, y in runs])


before = charted(15, usual)
stored_runs = {
    (label, shift): np.dstack([before, charted(25, usual | {key: usual[key] + shift})])
    for label, key in {"mean": "mean", "φ": "ar", "θ": "ma"}.items()
    for shift in shifts
}

# %% [markdown]
# *Predict:* which chart signals more often when the mean rises by 0.2? Which when $\phi$ falls by
# 0.4? Can a small $\lambda$ help the residual chart there?


# %% tags=["hide-input"]
# Panel: one run of each chart, and the share that signal over 30 runs
def two_charts(moves, shift, lam, run, stored=stored_runs, h=t2_charts[0].limit, ewma=ewma):
    t2, u = stored[moves, shift].transpose(1, 0, 2)
    z, limit = ewma(u, lam)
    shares = np.mean(t2[:, 15:] > h), np.mean((abs(z) > limit)[:, 15:])
    left, right = (f"{share:.0%} signal over 30 runs" for share in shares)
    look = {"tau": 15, "xlabel": "new batch t"}
    in_control_mean = 3 * 49 * 51 / (50 * 45)  # of T², for 3 coefficients and I = 50
    return plots.beside(
        plots.chart(t2[run - 1], h, centre=in_control_mean, name="T²", title=left, **look),
        plots.chart(z[run - 1], limit, -limit, centre=0, name="residual EWMA", title=right, **look),
        alt="Two charts of 40 batches. The mean rises: the EWMA crosses its limit, and T² seldom does.",
    )


panel(
    two_charts,
    moves=slider("coefficient", ["mean", "φ", "θ"]),
    shift=slider("shift size", shifts, 0.2),
    lam=slider("λ", [0.05, 0.1, 0.2, 0.5, 1], 0.2),
    run=slider("run", range(1, 11)),
)

# %% [markdown]
# <details><summary>Answer</summary>
#
# When the mean rises, the EWMA climbs past its limit and mostly stays there, while T² seldom
# signals. When $\phi$ falls by 0.4, T² flags nearly every batch and the residual chart almost
# none. No $\lambda$ mends that: smoothing helps to find a centre that has moved, and this one has not.
#
# </details>

# %% tags=["hide-input"]
# Checks of that answer, over the 30 runs
h = t2_charts[0].limit
t2, u = stored_runs["mean", 0.2].transpose(1, 0, 2)
z, limit = ewma(u)
assert np.mean(t2[:, 15:] > h) < 0.2 and np.mean((abs(z) > limit)[:, 15:]) > 0.6
t2, u = stored_runs["φ", -0.4].transpose(1, 0, 2)
assert np.mean(t2[:, 15:] > h) > 0.9
for lam in (0.05, 0.1, 0.2, 0.5, 1):
    z, limit = ewma(u, lam)
    assert np.mean((abs(z) > limit)[:, 15:]) < 0.08

# %% [markdown]
# ## One cell of Table 2
#
# The paper's experiment is made of **replications**. Each builds both charts from $I$ fresh
# reference batches, shows them 500 new batches, and records the share $r$ that signal. Tables 2 to
# 4 give the mean and standard deviation of $1/r$ over the replications, and call $1/r$ the ARL.
# The settings are in its **Table 1**:
#
# | coefficient | in control | changed to |
# |---|---|---|
# | $\phi_0$ | 1 | 0, 0.5, 0.8, 1, 1.2, 1.5, 2 |
# | $\phi_1$ | 0.2 | −0.2, 0, 0.1, 0.2, 0.3 |
# | $\phi_2$ | 0.5 | |
# | $\theta_1$ | 0.5 | 0, 0.3, 0.4, 0.5, 0.6, 0.8 |
# | $\theta_2$ | −0.3 | |
#
# It also lists $I$ = 30, 50 and 100, lengths of 100, 200, 500 and 1,000, and 1,000 replications.
# (The length is $T$ in its text.) ARMA(1,1) has no $\phi_2$ or $\theta_2$, and Table 2 adds one more change, to $\phi_1 = 0.6$.
#
# We take the cell for that change, with $n = 100$ and $I = 100$. Here it is as printed.

# %% tags=["hide-input"]
# Table: one printed cell of Table 2
two, three, four = (papers.printed("oliveira", number) for number in (2, 3, 4))
cell = two.query("phi1 == 0.6 and length == 100 and reference_batches == 100").set_index("chart")
cell = cell.rename({"t2": "T²", "residual_ewma": "residual EWMA"})
table(cell[["arl_mean", "arl_sd"]].set_axis(["mean of 1/r", "sd of 1/r"], axis=1))

# %% [markdown]
# There is one thing to settle. The paper's model is
#
# $$x_i = \phi_0 + \phi x_{i-1} + \varepsilon_i + \theta\varepsilon_{i-1}, \qquad\text{(Eq. 1)}$$
#
# with $\phi_0 = 1$. There $\phi_0$ is an *intercept*, and the mean is $\phi_0/(1 - \phi)$. If
# $\phi$ goes from 0.2 to 0.6 and the intercept stays at 1, the mean doubles from 1.25 to 2.5. If
# instead it is the *mean* that stays at 1, only the persistence changes. We call $\phi_0$ the
# *level* in both cases, and our loop can do either.


# %%
def one_replication(level, rng):
    # **{level: 1} passes mean=1 or intercept=1, whichever `level` names.
    reference = batches.simulate_arma(100, 100, 0.2, 0.5, **{level: 1}, seed=rng)
    new = batches.simulate_arma(500, 100, 0.6, 0.5, **{level: 1}, seed=rng)
    t2_chart = batches.CoefficientChart(batches.fit_arma(reference, level=level))
    residual_chart = batches.ResidualChart(reference, level=level, lam=0.2, width=2.8)
    r_t2 = t2_chart.monitor(batches.fit_arma(new, level=level)).signals.mean()
    return 1 / r_t2, 1 / residual_chart.monitor(new).signals.mean()


# %%
rng, loop = np.random.default_rng(2), {}
for level in ("intercept", "mean"):
    loop[level] = np.array([one_replication(level, rng) for _ in range(20)])
rows = [[level, *scores.mean(axis=0), *stats.sem(scores)] for level, scores in loop.items()]
table(rows, 2, ["held fixed", "T²", "residual EWMA", "se: T²", "se: EWMA"])

# %% [markdown]
# These are means of 20 replications. With the
# intercept fixed, the residual chart flags every batch, and scores 1.00 where the paper has 6.77.
# With the mean fixed, both charts come near the printed cell. So in this table $\phi_0$ behaves as
# the mean, and not as Eq. 1's intercept.

# %% tags=["hide-input"]
# Checks against the printed cell
assert loop["intercept"][:, 1].max() < 1.01
assert (abs(loop["mean"].mean(axis=0) - cell["arl_mean"]) < 4 * cell["arl_sd"] / np.sqrt(20)).all()

# %% [markdown]
# ### The mean of 1/r is not an ARL
#
# If batches signal independently, each with probability $p$, the
# [ARL](01_control_charts.ipynb#Run-lengths) is $1/p$. But $r$ only estimates $p$. Say that two
# replications have 2 and 8 signals among their 500 batches. Together they have 1%, which means an
# ARL of 100. Yet the mean of $1/r$ is $(250 + 62.5)/2 = 156.25$.
#
# With no signal at all, $1/r$ does not exist. The paper is silent on that, and we leave such
# replications out. The number of signals $k$ is binomial, so the mean of $1/r = 500/k$ is an exact sum.


# %%
def mean_of_inverse(p):
    k = np.arange(1, 501)
    chance = stats.binom.pmf(k, 500, p)
    return np.sum(chance * 500 / k) / chance.sum()


# %%
rows = [[p, 1 / p, mean_of_inverse(p)] for p in (0.5, 0.1, 0.01, 0.001, 0.0001)]
assert round(mean_of_inverse(0.01)) == 129
table(rows, {"p": 4}, ["p", "true ARL", "mean of 1/r"])

# %% [markdown]
# The two are close when signals are common. But a perfect 1% chart scores 129, and no chart can
# score above 500. Read a large entry of the tables as "seldom signals", and no more.
#
# ## A reading that gives the tables
#
# A **reading** of the paper is a complete set of choices for running the paper's experiment.
# We have met one choice already: the level is the mean. A second concerns the columns. They are
# headed $I$ = 10, 30 and 100, but the paper's own Table 1 lists 30, 50 and 100.
#
# `oliveira.alarm_rates` is our loop made faster. It fits a **group** of 500 good and 500 new batches
# once. Each of 20 replications then draws its reference from those good ones, and charts the same
# new ones. So only the groups are independent, and precision takes more groups.
# We try four values of $I$ on T², for $\phi = 0$ and $n = 200$.

# %%
good, no_ar = oliveira.IN_CONTROL, oliveira.Process(1, ar=(0,), ma=(0.5,))
found = oliveira.alarm_rates(good, {"φ = 0": no_ar}, 200, [10, 30, 50, 100], groups=8)
table(found.head(3), 3)

# %% [markdown]
# Each row is a replication. The column `found["t2"]` holds $r$ for T², and we average $1/r$ for each $I$.

# %% tags=["hide-input"]
# Table: our mean of 1/r for each I, beside the printed columns
ours = (1 / found.query("t2 > 0")["t2"]).groupby(found["reference_batches"]).mean()
headed = two.query("phi1 == 0 and length == 200 and chart == 't2'").set_index("reference_batches")
table(
    pd.DataFrame({"ours": ours, "printed under that heading": headed["arl_mean"]}).rename_axis("I")
)

# %% [markdown]
# With ten reference batches we get many times the 3.88 that is printed under 10. With thirty we
# come near it, and with fifty we come near the 2.89 printed under 30. So we take Table 1's values
# for the three columns.

# %%
assert ours[10] > 2.5 * 3.88 and np.allclose(ours[[30, 50]], [3.88, 2.89], rtol=0.25)

# %% [markdown]
# The paper did its sums in R, a language for statistics. Our full reading is named **R's defaults**, after two
# functions that a user of R might reach for: `arima`, and `ewma` from the package qcc.
#
# | | as described | R's defaults | where that comes from |
# |---|---|---|---|
# | $\phi_0$ is | the intercept | the mean | `arima` fits a mean |
# | the columns have $I$ = | 10, 30, 100 | 30, 50, 100 | the paper's Table 1 |
# | batches are fitted by | least squares | exact likelihood | `arima` |
# | $\bar e$ is centred on | 0 | the reference batches' average | qcc |
# | and divided by | $1/\sqrt{n - 3}$ | their moving range over 1.128 | qcc |
# | $\lambda$ and the width | 0.2 (not given) and 2.576 | 0.2 and 2.8 | fitted to the tables |
#
# The paper takes 3 from $n$ for the three coefficients. **Exact likelihood** picks the coefficients
# that make the whole batch most probable.
# It uses the first value too, which least squares takes as given. The **moving range**
# is the average gap between neighbours in a list. For independent normal values it is about 1.128
# standard deviations. Our live cells use a quicker form of this reading, with least squares and
# the ordinary standard deviation.
#
# The three tables are too slow to run here, so we use the **stored**
# [ledger](01_control_charts.ipynb#Reading-a-table-beside-ours), which has 1,000 replications of
# every cell under both readings.

# %%
ledger = papers.stored_ledger().query("paper == 'oliveira' and table in ['2', '3', '4']")
cells = pd.concat([papers.cells(ledger, number, "arl_mean") for number in (2, 3, 4)])

# %% tags=["hide-input"]
# Figure: every printed mean against ours, under each reading
cells["name"] = cells["chart"].map({"t2": "T²", "residual_ewma": "residual EWMA"})
look = {"diagonal": True, "log": "xy", "xlabel": "printed mean of 1/r", "ylabel": "ours"}
off = {key: abs(np.log10(cells[key] / cells["printed"])) for key in ("ours", "variant_ours")}
assert (off["ours"] > 2).sum() > 10 and off["variant_ours"].max() < np.log10(3)
plots.beside(
    *(
        plots.scatter(
            {n: (c["printed"], c[column]) for n, c in cells.groupby("name")}, title=title, **look
        )
        for column, title in [("ours", "As described"), ("variant_ours", "R's defaults")]
    ),
    alt="Two scatter plots of our means against the printed ones. As described, many points lie far "
    "from the diagonal. Under R's defaults they all lie near it.",
)

# %% [markdown]
# As described, some cells are out by a factor of a hundred. Under R's defaults the points gather
# along the line. That is evidence about the simulation, and not knowledge of what the authors did.
# Try enough readings and one may fit by luck, so it is weaker for the residual chart. The notes
# under Table 2 record that we tried 27 for it, with two fitted values, against 4 for T².
#
# ## How many replications?
#
# To judge a gap between a printed number and ours, we need the printed number's
# [simulation error](01_control_charts.ipynb#Simulation-error). The paper states 1,000
# replications. Its own tables let us check that, with no simulation of ours.
#
# Some cells describe the same thing twice. The in-control rows of Tables 2 and 4
# are one process. Levels 0.8 and 1.2 are equally far from 1, so they should score alike, as should
# 0.5 and 1.5. (For these we use T² alone. You will soon see why.)
#
# Take such a pair, and suppose that its cells were simulated separately. They have printed means
# $m_1$ and $m_2$, and standard deviations $s_1$ and $s_2$. A mean of $N$ replications has variance
# $s^2/N$, and the variances of independent means add:
#
# $$\mathrm{Var}(m_1 - m_2) = \frac{s_1^2 + s_2^2}{N}.$$
#
# The difference has mean zero, so its variance is its mean square. Divide by $s_1^2 + s_2^2$:
#
# $$\frac{(m_1 - m_2)^2}{s_1^2 + s_2^2} \text{ is on average } \frac{1}{N}.$$
#
# So we average this ratio over the pairs, and turn it upside down. We skip pairs whose spread is
# so small that rounding to two decimals would matter.
#
# For a range, note that $N$ times a ratio is nearly a squared standard normal. So $N$ times their
# sum is $\chi^2$, with a degree of freedom for each pair. Take the two ends of its middle 95%, and
# divide them by the sum.

# %% tags=["hide-input"]
# The pairs of printed cells, as the rows of `one` and `other`
t2_rows = four.query("chart == 't2'")
pairs = [(two.query("phi1 == 0.2"), four.query("phi0 == 1"))]
pairs += [(t2_rows.query("phi0 == 0.8"), t2_rows.query("phi0 == 1.2"))]
pairs += [(t2_rows.query("phi0 == 0.5"), t2_rows.query("phi0 == 1.5"))]
one, other = (pd.concat(side, ignore_index=True) for side in zip(*pairs, strict=True))

# %%
variance = one["arl_sd"] ** 2 + other["arl_sd"] ** 2
ratios = ((one["arl_mean"] - other["arl_mean"]) ** 2 / variance)[variance > 1]
low, high = stats.chi2.interval(0.95, len(ratios)) / ratios.sum()
assert low < 100 < high < 200
print(f"{len(ratios)} pairs: N is about {1 / ratios.mean():.0f}, from {low:.0f} to {high:.0f}")

# %% [markdown]
# The range holds 100, and is far from 1,000.
# So the ledger's reading allows for 100 replications on the paper's side. That makes the
# paper's standard errors $\sqrt{10}$ times as large, and it has a price. When three standard
# errors exceed a third of a number, being within them says little. The ledger calls such a number
# **too noisy**, and does not count it as a match.

# %%
counts = papers.verdict_counts(ledger, by=["table"])
assert counts.sum()[["explained", "too noisy", "open"]].tolist() == [281, 323, 26]
table(counts[["explained", "too noisy", "trivial", "copied", "open"]])

# %% [markdown]
# Over the three tables, 281 numbers match under the reading (*explained*, marked ◇ below) and 26 do not
# (*open*, marked ✗).
# Another 323 are too noisy to judge. A trivial number is a mean of 1.00 or a standard deviation of
# 0.00.
#
# ## Tables 2 to 4
#
# Here are the tables as printed, with our **stored** number for R's defaults under each, and
# [its mark](01_control_charts.ipynb#Reading-a-table-beside-ours). Under the headings 10 and 30, ours
# have $I$ = 30 and 50.
#
# Do not read every entry. In Table 2, take the means under $I = 100$ in the rows with $n = 200$. The
# paper calls the residual chart $t_e$. T² falls towards 1 on both sides
# of $\phi_1 = 0.2$. The residual chart falls only when $\phi_1$ rises, which widens the spread of
# $\bar e$.

# %%
paper_table(ledger, "oliveira", 2)

# %% [markdown]
# Table 3 changes $\theta_1$, and has the same shape. Its in-control rows, which have a footnote, repeat Table
# 2's digit for digit. That is fair, since the process is the same, but those 48 numbers count as
# evidence only once.

# %% tags=["hide-input"]
# Table 3, and a check of the repeated rows
numbers = ["arl_mean", "arl_sd"]
assert np.array_equal(three.query("theta1 == 0.5")[numbers], two.query("phi1 == 0.2")[numbers])
paper_table(ledger, "oliveira", 3)

# %% [markdown]
# Table 4 changes the level, and now the residual chart has the smaller numbers. With long batches T²
# comes close, as the paper says. The ✗ marks gather at $\phi_0 = 0.8$.

# %%
paper_table(ledger, "oliveira", 4)

# %% [markdown]
# ### A lopsided chart
#
# Reflect every batch about the level 1. In-control batches are still in control, and level 0.8
# becomes level 1.2. Every $\bar e$ changes its sign, and limits that lie evenly about the centre
# cannot tell. So the two levels should score alike. Here is the residual chart at the two lengths
# where it is not already close to 1.00. The last column is the printed gap in standard errors, for
# 100 replications.

# %% tags=["hide-input"]
# Table: the residual chart at levels 0.8 and 1.2, printed and ours
pair = "chart == 'residual_ewma' and phi0 in (0.8, 1.2) and length <= 200"
mirror = cells.query(pair).merge(four).drop(columns="ours")
mirror = mirror.rename(
    columns={"variant_ours": "ours", "length": "n", "reference_batches": "printed I"}
)
mirror = mirror.pivot(
    index=["n", "printed I"], columns="phi0", values=["printed", "ours", "arl_sd"]
)
se = np.sqrt((mirror.pop("arl_sd") ** 2).sum(axis=1) / 100)
mirror["printed gap", "in se"] = (mirror["printed", 0.8] - mirror["printed", 1.2]) / se
table(mirror)

# %% tags=["hide-input"]
# Checks of that table, and where the residual chart's open numbers lie
assert (mirror["printed gap", "in se"] > 1).all() and (
    mirror["printed gap", "in se"] > 2.5
).sum() == 3
assert np.allclose(mirror["ours", 0.8], mirror["ours", 1.2], rtol=0.07)
still_open = ledger.query("verdict == 'open' and cell.str.contains('residual')")["cell"]
there = still_open.str.startswith("phi0=0.8").sum()
assert (len(still_open), there) == (22, 12)
print(f"{there} of the residual chart's {len(still_open)} open numbers are at level 0.8")

# %% [markdown]
# In all six pairs the printed chart scores higher at 0.8 than at 1.2, and three of the gaps are about
# three standard errors or more. Ours differ by a few per cent at most. So the printed chart sees a fall less
# readily than a rise, and no chart that treats up and down alike would be expected to match both
# rows. We do not know the cause, so those numbers stay open.
#
# ## Which chart is better?
#
# ### For a change of persistence
#
# The paper concludes that T² does better. Tables 2 and 3 each have 60 settings that are out of
# control. We count who has the smaller mean of $1/r$, and call a gap under 0.005 a tie.

# %% tags=["hide-input"]
# Table: the winner of each out-of-control setting of Tables 2 and 3
sources = {"printed": "printed", "R's defaults": "variant_ours", "as described": "ours"}
wins = {}
for number, key, usual_value in [("2", "phi1", 0.2), ("3", "theta1", 0.5)]:
    changed = cells[(cells["table"] == number) & (cells[key] != usual_value)]
    wide = changed.pivot(index=[key, "length", "reference_batches"], columns="chart")
    for source, column in sources.items():
        gap = wide[column, "residual_ewma"] - wide[column, "t2"]
        found = [(gap > 0.005).sum(), (gap.abs() <= 0.005).sum(), (gap < -0.005).sum()]
        wins[f"Table {number}", source] = found
assert wins["Table 2", "R's defaults"] == [60, 0, 0] and wins["Table 2", "as described"][2] == 42
assert wins["Table 3", "as described"][0] == 53 and wins["Table 2", "printed"][0] == 59
table(pd.DataFrame(wins, ["T² wins", "tie", "residual chart wins"]).T)

# %% [markdown]
# As printed, T² wins 59 of the 60 settings of Table 2, and under R's defaults all 60. As described
# it wins none, and the residual chart wins 42. But the two readings differ in several ways. To find
# the one that matters, we change only what is held fixed, with $n = 200$ and $I = 100$.

# %% tags=["hide-input"]
# Simulation: the changes of Table 2, with the mean or the intercept held fixed
new_phi = {value: p for (name, value), p in oliveira.changes(good).items() if name == "phi1"}
held = {}
for level in ("mean", "intercept"):
    reading = replace(oliveira.VARIANT, level=level)  # VARIANT is the default of alarm_rates
    r = oliveira.alarm_rates(good, new_phi, 200, reading=reading, groups=2)
    held[level] = 100 * r.groupby("process")[["t2", "residual"]].mean()

# %% tags=["hide-input"]
# Figure: the share that signal against φ, with the mean or the intercept held fixed
look = {"xlabel": "φ of the new batches", "ylabel": "% that signal", "marks": {"in control": 0.2}}
drawn = []
for level, rates in held.items():
    curves = {"T²": rates["t2"], "residual EWMA": rates["residual"]}
    drawn.append(plots.lines(rates.index, curves, dots=curves, title=f"The {level} fixed", **look))
lead = {level: (rates["t2"] - rates["residual"]).drop(0.2) for level, rates in held.items()}
assert (lead["mean"] > 0).all() and (lead["intercept"][[0, 0.1, 0.3]] < -15).all()
plots.beside(
    *drawn,
    alt="With the mean fixed, T² signals more than the residual chart at every changed φ. With the "
    "intercept fixed, the residual chart signals more at the small changes, and both reach 100%.",
)

# %% [markdown]
# On the left, T² is ahead at every change. On the right, a new $\phi$ drags the mean with it, and
# the residual chart is well ahead at the small changes. That is a change of level as well, and
# how far the mean moves depends on the intercept. **For a change in the dynamics alone, T² wins.** A new $\theta$ does not move the
# mean, and in Table 3 T² wins 53 of the 60 settings even as described.
#
# ### For a change of level
#
# Table 4 favours the residual chart. But that chart differs from T² in two ways: it uses residuals,
# and it smooths over batches. We can separate them. The t chart of notebook 10 for the fitted mean
# uses a coefficient and no smoothing, and we can smooth that too.
#
# *Predict:* the mean moves to 1.2, with $n = 200$ and $I = 100$. Which matters more, the residuals
# or the smoothing?

# %%
rng, t2_signals, u_residual, u_mean = np.random.default_rng(4), [], [], []
for _ in range(40):
    reference = batches.simulate_arma(100, 200, 0.2, 0.5, mean=1, seed=rng)
    new = batches.simulate_arma(200, 200, 0.2, 0.5, mean=1.2, seed=rng)
    result = batches.CoefficientChart(batches.fit_arma(reference)).monitor(batches.fit_arma(new))
    t2_signals.append(result.signals)
    u_mean.append(result.t[:, 0])
    u_residual.append(batches.ResidualChart(reference, lam=1).monitor(new).statistic)

# %% [markdown]
# The unsmoothed charts get the t chart's 1% limit, and the smoothed ones our EWMA's.

# %%
signals = {"T²": np.array(t2_signals)}
for name, u in {"fitted mean": np.array(u_mean), "mean residual": np.array(u_residual)}.items():
    z, limit = ewma(u)
    signals[f"{name}, unsmoothed"] = abs(u) > result.t_limit
    signals[f"{name}, EWMA"] = abs(z) > limit

# %%
share = pd.Series({name: 100 * s.mean() for name, s in signals.items()})
table(share.to_frame("% that signal"), 1)

# %% [markdown]
# <details><summary>Answer</summary>
#
# The smoothing. The fitted mean and the mean residual do equally well, with it and without it.
# Unsmoothed, they signal about twice as often as T², which spreads its false alarms over three
# coefficients. The EWMA then takes either of them from 14% to 94%.
#
# </details>

# %% tags=["hide-input"]
# Checks of that answer
for kind in ("unsmoothed", "EWMA"):
    assert abs(share[f"fitted mean, {kind}"] - share[f"mean residual, {kind}"]) < 2
assert 1.4 < share["mean residual, unsmoothed"] / share["T²"] < 2.6
assert share["mean residual, unsmoothed"] < 20 and share["mean residual, EWMA"] > 85

# %% [markdown]
# ### The wait for the first signal
#
# So far we have ranked the charts by the share that signal, as the paper does. On a factory floor
# what counts is the wait for the *first* signal, which is the run length. For T² the two go
# together, since each batch is judged alone. But an EWMA takes some batches to reach its limit, and
# then tends to stay beyond it. A share hides that slow start.
#
# A race is fair only at the same in-control ARL, and a 1% T² chart aims at 100. In control the $u_t$
# are nearly standard normal, so we can time the EWMA on such values.

# %%
u, arl = np.random.default_rng(8).normal(size=(1000, 3000)), {}
for width in (2.8, 2.4):
    z, limit = ewma(u, width=width)
    arl[width] = np.mean(np.argmax(abs(z) > limit, axis=1) + 1)
    print(f"width {width}: an in-control ARL of about {arl[width]:.0f}")
assert arl[2.8] > 250 and 85 < arl[2.4] < 120

# %% [markdown]
# Our width of 2.8 would handicap it, so it races with 2.4. We take three changes where it has the
# larger share: the new mean, and two new values of $\phi$ with the intercept fixed.


# %%
def race(level, value, phi, rng):
    """Which of 150 changed batches signal, with a row for each chart."""
    reference = batches.simulate_arma(100, 200, 0.2, 0.5, **{level: 1}, seed=rng)
    new = batches.simulate_arma(150, 200, phi, 0.5, **{level: value}, seed=rng)
    t2_chart = batches.CoefficientChart(batches.fit_arma(reference, level=level))
    residual_chart = batches.ResidualChart(reference, level=level, lam=0.2, width=2.4)
    t2 = t2_chart.monitor(batches.fit_arma(new, level=level))
    return t2.signals, residual_chart.monitor(new).signals


# %% tags=["hide-input"]
# Simulation: 50 races for each change, and 120 for the last, which is the closest
races = {"mean to 1.2": ("mean", 1.2, 0.2)}
races |= {f"φ to {phi}, intercept fixed": ("intercept", 1, phi) for phi in (0.3, 0)}
rng = np.random.default_rng(6)
raced = {}
for (name, change), runs in zip(races.items(), (50, 50, 120), strict=True):
    raced[name] = np.array([race(*change, rng) for _ in range(runs)])

# %% tags=["hide-input"]
# Table: the share that signal and the mean wait
timed = {}
for name, s in raced.items():
    assert s.any(axis=2).all()  # every run has a first signal
    for k, chart in enumerate(["T²", "residual EWMA"]):
        wait = s[:, k].argmax(axis=1) + 1
        timed[name, chart] = [100 * s[:, k].mean(), wait.mean(), stats.sem(wait)]
timed = pd.DataFrame(timed, ["% that signal", "mean wait", "its se"]).T
percent, wait, se = (timed[column].unstack().loc[list(races)] for column in timed)
assert (percent["residual EWMA"] > percent["T²"] + 20).all()
assert (np.sign(wait["T²"] - wait["residual EWMA"]) == [1, 1, -1]).all()
assert (abs(wait["T²"] - wait["residual EWMA"]) > 3 * np.hypot(*se.T.to_numpy())).all()
assert percent.iloc[0, 1] > 10 * percent.iloc[0, 0] and wait.iloc[0, 0] < 7 * wait.iloc[0, 1]
table(timed, 1)

# %% [markdown]
# In the first two races the EWMA is also the first to signal. For the new mean, though, its share
# is over ten times that of T², while T² waits only about four times as long. And when
# $\phi$ falls to 0 the order is reversed: the EWMA flags 99% of the batches and T² only 66%, yet T²
# signals sooner, after 1.7 batches against 2.2. **The paper's measure flatters the EWMA.**
#
# ### In control
#
# The limit of T² assumes normal estimates, which is only nearly so in a batch of finite length.
# Here is the share of good batches that each chart flags, with $I = 100$ and the width back at 2.8.

# %% tags=["hide-input"]
# Table: false alarms, with standard errors from the scatter between groups
rows = []
for length, groups in [(100, 40), (500, 12)]:
    r = oliveira.alarm_rates(good, {"same": good}, length, groups=groups, replications=5)
    percent = 100 * r.groupby("group")[["t2", "residual"]].mean()
    rows.append([length, *percent.agg(["mean", "sem"]).unstack()])
assert 1.1 < rows[0][1] < 1.9 and 0.5 < rows[1][1] < 1.6
assert all(0.5 < row[3] < 1.2 for row in rows)
table(rows, 2, ["batch length n", "T² (%)", "se", "residual EWMA (%)", "its se"])

# %% [markdown]
# With 100 readings T² flags 1.5%, which is clearly above its promise. With 500, this experiment
# cannot tell it from 1%. The residual chart is at or a little below 1%, so its large shares in Table 4
# were not bought with false alarms.
#
# ## Other orders
#
# The paper reports that AR(1), MA(1) and ARMA(2,2) give much the same results. Those tables are in
# a supplement that we do not have, so we test the statement itself, with the coefficients of Table 1.
#
# Each model undergoes every change of Tables 2 to 4 that leaves it
# [stationary](A3_time_series.ipynb#Stationarity) and
# [invertible](A3_time_series.ipynb#Invertibility). We use $n = 200$ and $I = 30$, and the level is
# the mean. Each point rests on 1,000 new batches, so it may be out by several percentage points.

# %% tags=["hide-input"]
# Simulation: every change of each model
orders = {}
for name, model in oliveira.MODELS.items():
    r = oliveira.alarm_rates(model, oliveira.changes(model), 200, [30], groups=2)
    orders[name] = 100 * r.groupby("process")[["t2", "residual"]].mean()

# %% tags=["hide-input"]
# Figure: the share that signal, for each chart, kind of change and model
axes = {"phi0": ("level", 1), "phi1": ("φ₁", 0.2), "theta1": ("θ₁", 0.5)}
drawn = []
for column, title in [("t2", "T²"), ("residual", "Residual EWMA")]:
    for moved, (label, usual_value) in axes.items():
        curves = {}
        for name, rates in orders.items():
            if points := [(v, rate) for (k, v), rate in rates[column].items() if k == moved]:
                curves[name] = tuple(zip(*points, strict=True))
        look = {"ylabel": "% that signal", "ylim": (-4, 104), "marks": {"in control": usual_value}}
        drawn.append(plots.lines(None, curves, dots=curves, xlabel=label, title=title, **look))
plots.beside(
    *drawn,
    columns=3,
    alt="Six plots of the share of batches that signal, for four models. T² rises on both sides of "
    "every in-control value. The residual chart rises steeply for the level and stays low for φ "
    "and θ. ARMA(2,2) is much the slowest to show a new level.",
)

# %% [markdown]
# The pattern holds for all four models. In the top row, T² rises on both sides of each in-control
# value. In the bottom row, the residual chart answers strongly only to the level. For $\phi$ and
# $\theta$, the models that have such a term nearly cover one another.

# %% tags=["hide-input"]
# Checks of the pattern in each model
for rates in orders.values():
    t2, residual = dict(rates["t2"]), dict(rates["residual"])
    assert residual["phi0", 1.5] > 90 and t2["phi0", 2] > t2["phi0", 1] + 15
    assert max(rate for (moved, _), rate in residual.items() if moved != "phi0") < 30
    for change in {("phi1", -0.2), ("theta1", 0)} & set(t2):
        assert t2[change] > 90 and residual[change] < 3

# %% [markdown]
# The sizes differ, though. Look at ARMA(2,2) in the left column. Our formula says why. With more
# terms, the same averaging gives $g = (1 - \phi_1 - \phi_2)/(1 + \theta_1 + \theta_2)$. A rise of 0.5
# in the mean moves $\bar e$ by $0.5g$, which is $0.5g\sqrt n$ of its standard deviations.

# %% tags=["hide-input"]
# Table: that shift, and how often T² flags it
size = {k: (1 - sum(m.ar)) / (1 + sum(m.ma)) * 0.5 * 200**0.5 for k, m in oliveira.MODELS.items()}
caught = {name: dict(rates["t2"])["phi0", 1.5] for name, rates in orders.items()}
assert sorted(size, key=size.get) == sorted(caught, key=caught.get)
table({"shift in standard deviations": size, "% that T² flags": caught}, 1)

# %% [markdown]
# Both columns have the same order. An ARMA(2,2) batch wanders so slowly that its
# average is a poor guide to its mean, and the same rise is a far smaller shift.
#
# The false alarms of the 1% T² chart differ too.

# %% tags=["hide-input"]
# Table: the in-control points of the top row
quiet = {name: dict(rates["t2"])["phi0", 1] for name, rates in orders.items()}
assert quiet["ARMA(2,2)"] > 2.5 and sorted(quiet.values())[-2] < 2
table({"% of good batches that T² flags": quiet}, 0)

# %% [markdown]
# The three smaller models stay near 1%, while ARMA(2,2) gives about 4%. The limit is exact for
# normal estimates, so 200 readings are too few to make its five estimates normal.
#
# ## Do the t charts name the cause?
#
# When T² signals, the paper turns to one t chart for each coefficient, to see which has moved. It
# shows this on two examples. We count it over many, with their $n = 200$ and $I = 30$. The level is
# the mean.
#
# Each T² alarm has one of four outcomes. The t charts that signal are only the **right** one, the
# **right and** a **wrong** one, only **wrong** ones, or **none**.
# Each of 30 replications builds fresh charts, and shows them 50 batches of each changed process.
#
# *Predict:* in ARMA(1,1), $\phi$ falls from 0.2 to 0, as in the paper's first example. In what
# share of the T² alarms does the t chart for $\phi$ signal: nearly all, about half, or hardly any?

# %% tags=["hide-input"]
# Simulation: the four outcomes, for each model and change
asked = {("phi1", -0.2): "φ₁ to −0.2", ("phi1", 0): "φ₁ to 0", ("phi1", 0.6): "φ₁ to 0.6"}
asked |= {("theta1", 0): "θ₁ to 0", ("theta1", 0.3): "θ₁ to 0.3", ("phi0", 2): "level to 2"}
said = {}
for name, model in oliveira.MODELS.items():
    new = {asked[key]: p for key, p in oliveira.changes(model).items() if key in asked}
    said[name] = 100 * oliveira.diagnoses(model, new, 200, 30, replications=30)

# %% tags=["hide-input"]
# Figure: what the t charts say at a T² alarm
plots.bars(
    pd.concat(said)[["right", "right and wrong", "wrong", "none"]],
    stacked=True,
    xlabel="% of T² alarms",
    xlim=(0, 100),
    height=4.4,
    alt="Stacked bars for four models. In AR(1) and MA(1) the right t chart alone signals at most "
    "alarms. For a change of persistence it does so at about half to three quarters of them in ARMA(1,1), and "
    "seldom in ARMA(2,2). A large change of level is named well in all four.",
)

# %% [markdown]
# The first colour of each bar is a clean diagnosis. Here are the numbers for ARMA(1,1), in per
# cent. `alarms` is the share of batches at which T² signals, and `se` is the largest standard
# error among the four outcomes.

# %%
table(said["ARMA(1,1)"], 0)

# %% [markdown]
# <details><summary>Answer</summary>
#
# About half, or a little more, counting both "right" and "right and wrong". In most of the other alarms no t
# chart signals at all. And when $\theta$ falls to 0, about one alarm in five blames only
# coefficients that have not moved.
#
# </details>

# %% tags=["hide-input"]
# Checks of that answer, and of the bars
fell = said["ARMA(1,1)"].loc["φ₁ to 0"]
assert 50 < fell["right"] + fell["right and wrong"] < 70 and fell["none"] > 1.5 * fell["wrong"]
assert 10 < said["ARMA(1,1)"].loc["θ₁ to 0", "wrong"] < 27
assert all((said[k]["right"] + said[k]["right and wrong"]).min() > 93 for k in ("AR(1)", "MA(1)"))
assert said["ARMA(1,1)"]["right"].drop("level to 2").between(40, 80).all()
assert said["ARMA(2,2)"]["right"].drop("level to 2").max() < 25
assert all(shares.loc["level to 2", "right"] > 75 for shares in said.values())

# %% [markdown]
# With a single AR or MA term, the right t chart signals at nearly every alarm in the figure. A large
# change of level is named well in every model. The trouble comes with several terms: in ARMA(2,2),
# under a quarter of the alarms name a new $\phi$ or $\theta$ cleanly. To see why, go back to
# ARMA(1,1). There we build the charts from 3,000 good batches, so that the limits are nearly
# exact, and plot $\hat\phi$ against $\hat\theta$ for 600 batches with $\phi = 0$.

# %%
coef = batches.fit_arma(made["in control"]).coef
new = batches.fit_arma(batches.simulate_arma(600, 200, 0, 0.5, mean=1, seed=5)).coef
result = batches.CoefficientChart(coef).monitor(new)
unnamed = result.signals & (abs(result.t) <= result.t_limit).all(axis=1)
print(f"in control, the two estimates have correlation {np.corrcoef(coef.T)[1, 2]:.2f}")

# %% tags=["hide-input"]
# Figure: the estimates, and the box that the two t charts accept
assert np.corrcoef(coef.T)[1, 2] < -0.6 and unnamed.sum() > 0.2 * result.signals.sum()
middle, reach = coef.mean(axis=0)[1:], result.t_limit * coef.std(axis=0, ddof=1)[1:]
box = middle + reach * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]])
turn = np.linspace(0, 2 * np.pi, 100)
ring = np.linalg.cholesky(result.limit * np.cov(coef[:, 1:].T)) @ [np.cos(turn), np.sin(turn)]
plots.scatter(
    {
        "in control": coef[:600, 1:].T,
        "T² signals, and no t chart": new[unnamed, 1:].T,
        "other batches with φ = 0": new[~unnamed, 1:].T,
    },
    curves={"t limits": box.T, "T² limit": middle[:, None] + ring},
    xlabel="estimate of φ",
    ylabel="estimate of θ",
    height=4,
    alt="Two slanting clouds of estimates, an ellipse and a box. Many changed batches lie outside "
    "the ellipse but inside the lower left of the box.",
)

# %% [markdown]
# The two estimates trade off, so the in-control cloud slants. T² measures distance
# [with the slant in mind](A2_vectors_and_matrices.ipynb#Mahalanobis-distance), and signals anywhere
# outside the ellipse (and sometimes inside it, as the mean counts too). The t charts look at
# one coefficient at a time, and accept the whole box. So in its lower left T² signals, and no t chart
# does.
#
# ### Twenty batches together
#
# The paper's examples do not rest on one alarm. They show 20 changed batches, and the eye picks the
# t chart with the most signals. To be fair to that, we repeat the first example 200 times, and count
# the signals of each t chart: the level, $\phi$ and $\theta$.

# %%
rng, tallies = np.random.default_rng(7), []
for _ in range(200):
    reference = batches.fit_arma(batches.simulate_arma(30, 200, 0.2, 0.5, mean=1, seed=rng))
    new = batches.fit_arma(batches.simulate_arma(20, 200, 0, 0.5, mean=1, seed=rng))
    result = batches.CoefficientChart(reference).monitor(new)
    tallies.append(np.sum(abs(result.t) > result.t_limit, axis=0))

# %%
on_level, on_phi, on_theta = np.transpose(tallies)
picked = np.mean(on_phi > np.maximum(on_level, on_theta))
assert picked > 0.85
print(f"the chart for φ has more signals than either other in {picked:.0%} of the runs")

# %% [markdown]
# Used in that way, the t charts do well here: the right one stands out in 92% of the runs. The price
# is the wait for twenty bad batches.
#
# ## Summary
#
# - The mean residual is very nearly the batch's average, rescaled. The mean sets its centre, and
#   the persistence sets only its spread.
# - The mean of $1/r$ is not an ARL. It cannot pass 500, and it flatters an EWMA.
# - Tables 2 to 4 do not come out as described. They come near under R's defaults, with a fitted
#   $\lambda$ and width. They scatter like means of about 100 replications, which leaves many
#   numbers too noisy to judge. The printed residual chart is lopsided, and we cannot say why.
# - T² beats the residual chart when the persistence changes and the mean stays put. If a new $\phi$
#   moves the mean, as in Eq. 1, the residual chart flags more batches after a small change. Which chart signals
#   *first* then depends on the change.
# - The residual chart's gain for a new level comes mostly from its smoothing.
# - The other orders show the same pattern, in different sizes. In ARMA(2,2), with 200 readings,
#   T² has too many false alarms.
# - At a single alarm, the t charts name a change of persistence well in AR(1) and MA(1). They name it
#   cleanly at about half to three quarters of the alarms in ARMA(1,1), and seldom in ARMA(2,2). In the
#   paper's first example, twenty changed batches point to the right coefficient nine times in ten.
#
# ## Exercises
#
# **1.** In control, with shocks of variance 1, $\bar e$ has a standard deviation of about
# $1/\sqrt n$. For $n = 200$, by how many of those does it move when the mean goes from 1 to 1.2?
# Give two decimals.

# %%
answer = ...
check("11.1", answer)

# %% tags=["solution"]
# Solution 1
# It moves by 0.2 g, where g = (1 − 0.2)/(1 + 0.5). Dividing by 1/√200 multiplies by √200.
worked("11.1", 0.2 * g * np.sqrt(200), working=f"{0.2 * g * np.sqrt(200):.2f}")

# %% [markdown]
# **2.** A chart's batches signal independently, and its true ARL is 500. What would the paper's
# measure report for it, if replications with no signal are left out? Give the nearest whole number.

# %%
answer = ...
check("11.2", answer)

# %% tags=["solution"]
# Solution 2
# Too little, this time: no replication that is kept can score above 500, and many score less.
worked("11.2", mean_of_inverse(1 / 500), working=f"{mean_of_inverse(1 / 500):.0f}")

# %% [markdown]
# **3.** Use `oliveira.alarm_rates` to find the false-alarm rate of the 1% T² chart for batches of
# only 50 readings, with $I = 100$. Use `groups=30` or more, and give a share to three decimals.

# %%
answer = ...
check("11.3", answer)

# %% tags=["solution"]
# Solution 3
# Nearly twice what was planned. Fifty readings are few for three coefficients.
rate = oliveira.alarm_rates(good, {"same": good}, 50, [100], groups=30, seed=1)["t2"].mean()
assert 0.015 < rate < 0.027
worked("11.3", rate, working=f"{rate:.3f}")

# %% [markdown]
# **4.** Write the paper's measure. `counts` is an array with the number of signals in each
# replication, and `tried` is the number of new batches in one. Return the mean of $1/r$, leaving out
# the replications with no signal.


# %%
def my_measure(counts, tried):
    return ...


check("11.4", my_measure)


# %% tags=["solution"]
# Solution 4
def solved_measure(counts, tried):
    r = counts[counts > 0] / tried
    return np.mean(1 / r)  # invert first, and average afterwards


worked("11.4", solved_measure)

# %% [markdown]
# **5.** Some changes of persistence alter neither the centre of $\bar e$ nor its spread. The mean stays
# at 1, and $\phi$ rises to $\phi' = 0.4$. Derive the $\theta'$ that hides this from the residual
# chart in long batches, to three decimals.

# %% [markdown] tags=["solution"]
# <details><summary>Solution 5</summary>
#
# The mean has not moved, so the centre is still 0. The spread is multiplied by $g/g'$, so we need
# $g' = g$:
#
# $$\frac{1 - \phi'}{1 + \theta'} = \frac{1 - \phi}{1 + \theta}.$$
#
# Turn both sides upside down, and multiply by $1 - \phi'$:
#
# $$1 + \theta' = (1 - \phi')\frac{1 + \theta}{1 - \phi}.$$
#
# Put in the numbers:
#
# $$\theta' = 0.6 \times \frac{1.5}{0.8} - 1 = 0.125.$$
#
# </details>

# %% [markdown]
# ## For a reading group
#
# - Would the residuals' lag-1 correlation have been a fairer competitor than their mean?
# - In a process that you know, would a change of persistence leave the mean where it was?
# - We changed the reading until the tables came near. What keeps that from being mere curve
#   fitting? Which of our findings used the paper alone?
# - What slip in a program would make a chart see a rise more readily than a fall? How would you
#   test for it?
#
# Next: [notebook 12](12_engine_noise.ipynb) tries the T² chart on real engines.
#
# ## References
#
# - B. N. de Oliveira, M. Valk and D. Marcondes Filho, *Fault detection and diagnosis of batch
#   process using dynamic ARMA-based control charts*, arXiv 2109.00952. Section 3 and Tables 1 to 4.
# - D. C. Montgomery, *Introduction to Statistical Quality Control*, John Wiley & Sons, 2007, as cited
#   by Oliveira et al. for residual charts and the EWMA.
# - R documentation: [`arima`](https://search.r-project.org/R/refmans/stats/html/arima.html), and
#   from the package qcc, [`ewma`](https://search.r-project.org/CRAN/refmans/qcc/html/ewma.html) and
#   [`sd.xbar.one`](https://search.r-project.org/CRAN/refmans/qcc/html/stats.xbar.one.html).
