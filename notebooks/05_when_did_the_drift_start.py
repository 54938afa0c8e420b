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
# # When did the drift start?
#
# > *"The chart signalled this morning. But the failure rates must have been creeping up for a
# > while. How much of the stock is suspect?"*
#
# A chart says *that* something has changed. It does not say *when*. By the end you will be able to
#
# - write down the likelihood of a slow drift in a profile, and find its peak;
# - estimate when the drift began, and say how far off that estimate tends to be;
# - audit a paper whose tables will not come out, with a simulation and with a pencil.
#
# This is Sections 3 and 4 of Sharafi, Aminnayeri, Amiri and Rasouli. Equation and table numbers
# are theirs.
#
# **Read first:** [notebook 04](04_profiles_and_t2.ipynb), and from the primers
# [the likelihood](A1_likelihood.ipynb#The-likelihood),
# [Newton's method](A1_likelihood.ipynb#Newton's-method) and
# [Mahalanobis distance](A2_vectors_and_matrices.ipynb#Mahalanobis-distance). For the tables, see
# [reading a table beside ours](01_control_charts.ipynb#Reading-a-table-beside-ours).
#
# **Time:** 2½ hours, and 40 minutes more for the exercises. For two sittings, stop before
# [The paper's tables](#The-paper's-tables).

# %%
import numpy as np
from scipy import special, stats

from spcnb import papers, profiles
from spcnb.papers import sharafi
from spcnb.teaching import check, panel, paper_table, plots, slider, table, worked

# %% [markdown]
# ## The data
#
# Picture a test of fasteners. Every hour we try 50 of them at each of nine loads, and count how
# many fail. The nine counts are one **profile**. (The story is ours. The numbers are the paper's.)
#
# The logarithms of the loads are the design points, $x_i = \ln 0.1, \dots, \ln 0.9$. At design
# point $i$ there are $m_i = 50$ trials, and in control each fails with a known probability
# $\pi_{i0}$.

# %%
X, pi0, m = sharafi.X, sharafi.PI0, np.full(9, 50)
table({"design point x": X[:, 1], "trials m": m, "in-control probability π₀": pi0})

# %% [markdown]
# Profile $\tau$ is the last one in control. Then a tool starts to wear, and every probability
# climbs by the same amount $b$ with each new profile. That is a **drift**, and $b$ is its slope.
# At profile $t$,
#
# $$\pi_{ti} = \pi_{i0} + bk, \qquad k = t - \tau = 1, 2, \dots \qquad\text{(Eq. 6)}$$
#
# So $k$ counts the profiles since the change. (The paper writes $j$ for our $t$.) This drift is in
# the probability itself, and not in the log-odds of notebook 04. Here are 80 profiles with
# $\tau = 50$ and $b = 0.005$. Row $t$ of `counts` holds the nine counts $y_{ti}$.
#
# In the code, `k[:, None]` stands `k` up as a column. NumPy adds a column to a row by making a table
# of every sum, so a column of 80 and a row of 9 give 80 rows of 9.

# %%
k = np.maximum(np.arange(1, 81) - 50, 0)  # zero up to profile 50, then 1, 2, ...
pi = np.minimum(pi0 + 0.005 * k[:, None], 1)  # a row for each profile; none may pass 1
assert np.allclose(pi, sharafi.probabilities(80, slope=0.005))
counts = np.random.default_rng(0).binomial(m, pi)

# %% tags=["hide-input"]
# Figure: one profile, and the share of failures over time
plots.beside(
    plots.lines(
        X[:, 1],
        {"in control": pi0, "ten profiles after the change": pi[59]},
        dots={"seen at profile 60": counts[59] / m},
        xlabel="design point x",
        ylabel="share that fail",
    ),
    plots.lines(
        np.arange(1, 66),
        {"true share": pi[:65].mean(axis=1)},
        dots={"seen, all nine loads": counts[:65].sum(axis=1) / m.sum()},
        marks={"true change": 50.5},
        xlabel="profile",
        ylabel="share of all 450 that fail",
    ),
    alt="Left: an S-shaped curve of failure rates, and the same curve a little higher. Right: the "
    "overall share of failures is flat and noisy for 50 profiles, and then climbs slowly.",
)

# %% [markdown]
# On the left, ten profiles of drift have lifted the whole curve by 0.05. The points of a single
# profile stray about as far by chance. On the right are the first 65 profiles. Cover the black
# lines and try to say where the climb begins. The first few changed profiles are lost in the noise.

# %% [markdown]
# ## The chart that raises the alarm
#
# The paper first waits for a chart to signal. It fits a logistic curve to each profile, as in
# [notebook 04](04_profiles_and_t2.ipynb), which gives an intercept and a slope $\hat\beta_t$. (That
# is the slope of the curve in $x$. It has nothing to do with $b$, the slope of the drift in time.)
# The statistic is the squared
# [Mahalanobis distance](A2_vectors_and_matrices.ipynb#Mahalanobis-distance) of $\hat\beta_t$ from
# a centre $\bar\beta$, measured with a covariance matrix $S$:
#
# $$T^2_t = (\hat\beta_t - \bar\beta)^\top S^{-1}(\hat\beta_t - \bar\beta). \qquad\text{(Eq. 11)}$$
#
# This is [notebook 04's T²](04_profiles_and_t2.ipynb#Hotelling's-T²), which the paper takes from Yeh
# et al. and calls $T^2_I$. In Phase II the in-control curve counts as known. So $\bar\beta$ is
# $\beta_0$, and $S$ is the covariance matrix of one fit, our $\Sigma_0$. The paper writes it as
#
# $$\Sigma = (X^\top W X)^{-1}. \qquad\text{(Eq. 12)}$$
#
# Here $X$ has a row $(1, x_i)$ for each design point. $W$ is diagonal, and holds the variances
# $m_i\pi_i(1 - \pi_i)$ of the counts, with $\pi_i$ read from the curve.


# %%
def covariance(beta, m):
    pi = special.expit(X @ beta)
    return np.linalg.inv(X.T @ np.diag(m * pi * (1 - pi)) @ X)  # Eq. 12


# %%
model = profiles.ProfileModel(X, sharafi.BETA0, "binomial", m)
assert np.allclose(covariance(sharafi.BETA0, m), model.covariance)

# %% [markdown]
# The paper prints $\beta_0 = (2.5, 3.46)$ and a matrix $\Sigma$. We use both as printed, and check
# them later. The limit is $h = 10.59$, the upper 0.5% point of $\chi^2$ with 2 degrees of freedom.


# %%
def t_squared(Y):
    error = model.fit(Y).coef - sharafi.BETA0  # a row for each profile
    return np.sum(error @ np.linalg.inv(sharafi.COVARIANCE) * error, axis=1)  # Eq. 11


# %% [markdown]
# In the paper's flowchart the chart starts after the change, at profile 51. Its first signal is at
# profile $T$, a letter that has no link with $T^2$. The estimator gets profiles 1 to $T$.

# %%
statistic = t_squared(counts)
assert np.allclose(statistic, sharafi.t_squared(counts))
T = 51 + np.argmax(statistic[50:] > 10.59)  # argmax finds the first True
Y = counts[:T]
print(f"first signal after the change: profile {T}")

# %% tags=["hide-input"]
# Figure: the T² chart
plots.chart(
    statistic[:T],
    10.59,
    centre=sharafi.t_squared(np.random.default_rng(1).binomial(m, pi0, (5000, 9))).mean(),
    name="T²",
    tau=50,
    xlabel="profile",
    alt="A T² chart. The points stay low for some profiles after the change at 50, and the last "
    "one crosses the limit.",
)

# %% [markdown]
# The signal comes ten profiles after the change, and the points before it give little hint of where
# the trouble began. (The centre line is the mean of $T^2$ in control, found by simulation.) To date
# the change we go back to the counts.

# %% [markdown]
# ## The smallest case
#
# Take one design point, with $\pi_0 = 0.2$ and $m = 50$, so that we expect 10 failures. Three
# profiles give 10, 15 and 20 failures. Those are shares of 0.2, 0.3 and 0.4. Here are two stories.
#
# | story | $\tau$ | $b$ | the three probabilities |
# |---|---|---|---|
# | early and gentle | 1 | 0.1 | 0.2, 0.3, 0.4 |
# | late and steep | 2 | 0.2 | 0.2, 0.2, 0.4 |
#
# We prefer the story that gives our counts the higher probability, or
# [likelihood](A1_likelihood.ipynb#The-likelihood). The binomial probability of $y$ failures is
#
# $$P(y) = \binom{m}{y}\pi^y(1 - \pi)^{m - y}.$$
#
# Divide it by the probability of the same count in control. The binomial coefficient cancels:
#
# $$\frac{P(y)}{P_0(y)} = \left(\frac{\pi}{\pi_0}\right)^y\left(\frac{1 - \pi}{1 - \pi_0}\right)^{m - y}.$$
#
# Take the logarithm, and call it the count's **gain** $g$:
#
# $$g = y\ln\frac{\pi}{\pi_0} + (m - y)\ln\frac{1 - \pi}{1 - \pi_0}.$$
#
# A positive gain means that the story explains this count better than "no change" does. If the
# story leaves $\pi = \pi_0$, the gain is zero. For the second count in the first story,
#
# $$g = 15\ln\frac{0.3}{0.2} + 35\ln\frac{0.7}{0.8} = 6.08 - 4.67 = 1.41.$$


# %%
def gain(y, m, pi, pi0):
    return y * np.log(pi / pi0) + (m - y) * np.log((1 - pi) / (1 - pi0))


# %%
y = np.array([10, 15, 20])
stories = {"early and gentle": [0.2, 0.3, 0.4], "late and steep": [0.2, 0.2, 0.4]}
gains = {name: gain(y, 50, np.array(p), 0.2) for name, p in stories.items()}
table([[name, *g, g.sum()] for name, g in gains.items()], 2, ["story", "1", "2", "3", "total"])

# %% [markdown]
# The counts are independent, so their probabilities multiply and their gains add. The first story
# wins, by 6.64 to 5.23. The paper's estimator does just this, for every $\tau$ and every $b$.

# %% [markdown]
# ## The likelihood
#
# Now take all $T$ profiles and all $n = 9$ design points. Write $P(y; \pi)$ for the binomial
# probability above, with $m_i$ trials at design point $i$. The likelihood has one factor for each
# count, and $\prod$ multiplies as $\sum$ adds. The counts up to $\tau$ are in control, and the rest
# have drifted:
#
# $$L(\tau, b) = \prod_{t \le \tau}\prod_i P(y_{ti}; \pi_{i0}) \times \prod_{t > \tau}\prod_i P(y_{ti}; \pi_{ti}). \qquad\text{(Eq. 7)}$$
#
# The logarithm turns the products into sums:
#
# $$\ln L(\tau, b) = \sum_{t \le \tau}\sum_i \ln P(y_{ti}; \pi_{i0}) + \sum_{t > \tau}\sum_i \ln P(y_{ti}; \pi_{ti}). \qquad\text{(Eq. 8)}$$
#
# Subtract the log-likelihood of no change at all. It holds neither $\tau$ nor $b$, so the peak does
# not move. The first sum cancels, and each term of the second becomes a gain:
#
# $$\ell(\tau, b) = \sum_{t > \tau}\sum_i\left[y_{ti}\ln\frac{\pi_{ti}}{\pi_{i0}} + (m_i - y_{ti})\ln\frac{1 - \pi_{ti}}{1 - \pi_{i0}}\right].$$
#
# (With the paper open, read $\pi_{i0}$ where Eq. 7 to 10 print $\pi_{i1}$, since Eq. 6 has already
# added the drift to that. Where Section 3 says Poisson, read binomial.)


# %%
def loglik(Y, m, tau, b):
    k = np.arange(1, len(Y) - tau + 1)[:, None]
    pi = pi0 + b * k  # Eq. 6
    if pi.max() >= 1:
        return -np.inf  # too steep to be allowed
    return gain(Y[tau:], m, pi, pi0).sum()


# %% [markdown]
# With only two unknowns, we can try a grid of both and draw the result as a map.

# %%
taus, slopes = np.arange(30, T), np.linspace(0, 0.012, 120)
heights = np.array([[loglik(Y, m, tau, b) for tau in taus] for b in slopes])

# %% tags=["hide-input"]
# Figure: contours of the log-likelihood
plots.surface(
    taus,
    slopes,
    np.maximum(heights, -1),
    np.floor(heights.max()) - [6, 3, 1],
    marks={"true change": 50, "top": taus[heights.max(axis=0).argmax()]},
    levels={"true slope": 0.005},
    xlabel="candidate τ",
    ylabel="slope b",
    title="Log-likelihood above no change",
    alt="Contours of the log-likelihood over τ and b. The high ground is a long curved ridge, from "
    "early and gentle drifts to late and steep ones.",
)

# %% [markdown]
# Darker is higher. The high ground is a curved ridge, which runs from early, gentle drifts to late,
# steep ones. As in our two stories, a later start can be made up for by a steeper slope. The top is
# near $\tau = 43$, but the ridge falls away slowly: it stays above 13 from about 33 to 50.

# %% [markdown]
# ## Climbing to the ridge
#
# A grid is slow and coarse. The paper takes one $\tau$ at a time, and finds the best $b$ for it by
# calculus. Start with one count's gain. The derivative of $\ln\pi$ is $1/\pi$, and that of
# $\ln(1 - \pi)$ is $-1/(1 - \pi)$, so
#
# $$\frac{dg}{d\pi} = \frac{y}{\pi} - \frac{m - y}{1 - \pi}.$$
#
# Since $\pi = \pi_0 + bk$, a unit of $b$ moves $\pi$ by $k$. By the chain rule we multiply by $k$.
# Then add over all the counts after $\tau$:
#
# $$\ell'(b) = \sum_{t > \tau}\sum_i k\left[\frac{y_{ti}}{\pi_{ti}} - \frac{m_i - y_{ti}}{1 - \pi_{ti}}\right]. \qquad\text{(Eq. 9)}$$
#
# (The paper groups these terms differently.) Differentiate once more, which brings a second factor
# $k$:
#
# $$\ell''(b) = -\sum_{t > \tau}\sum_i k^2\left[\frac{y_{ti}}{\pi_{ti}^2} + \frac{m_i - y_{ti}}{(1 - \pi_{ti})^2}\right].$$
#
# Every bracket here is positive, so $\ell''$ is negative. Then $\ell'$ always falls, and crosses
# zero once at most. For each $\tau$ there is only one peak to find.


# %%
def derivatives(Y, m, tau, b):
    k = np.arange(1, len(Y) - tau + 1)[:, None]
    y, pi = Y[tau:], pi0 + b * k
    first = np.sum(k * (y / pi - (m - y) / (1 - pi)))  # Eq. 9
    second = -np.sum(k**2 * (y / pi**2 + (m - y) / (1 - pi) ** 2))
    return first, second


# %% [markdown]
# There is no general formula for the $b$ at which $\ell' = 0$. So we use
# [Newton's method](A1_likelihood.ipynb#Newton's-method): follow the tangent to $\ell'$ until it
# meets zero, and repeat from there. It is the primer's step, with $\ell'$ for the score and
# $-\ell''$ for the curvature.
#
# $$b_\text{new} = b - \frac{\ell'(b)}{\ell''(b)}.$$


# %%
def newton(Y, m, tau, b=0.0, steps=12):
    for _ in range(steps):
        first, second = derivatives(Y, m, tau, b)
        b = b - first / second
    return b


# %%
table([[steps, newton(Y, m, 50, steps=steps)] for steps in range(6)], 6, ["step", "b at τ = 50"])

# %% [markdown]
# From $b = 0$, three steps settle the slope to six decimals. But a plain Newton step knows nothing
# of the allowed range. The paper's drift rises, so $b$ cannot be negative, and no probability may
# pass 1. The peak may even lie on an edge of that range. `profiles.drift_change_point` keeps every
# step inside.
#
# It finds the best slope $\hat b(\tau)$ for each $\tau$ from 0 to $T - 1$. The estimate
# $\hat\tau$ is the one whose peak is highest:
#
# $$\hat\tau = \text{the } \tau \text{ with the largest } \ell(\tau, \hat b(\tau)). \qquad\text{(Eq. 10)}$$

# %%
fit = profiles.drift_change_point(Y, m, pi0)
assert np.isclose(newton(Y, m, fit.tau), fit.slope)
assert np.isclose(loglik(Y, m, fit.tau, fit.slope), fit.loglik.max())
assert heights.max() <= fit.loglik.max()  # no point of the grid is higher
print(f"estimated τ {fit.tau}, estimated slope {fit.slope:.4f}")

# %% tags=["hide-input"]
# Figure: Newton's steps for one τ, and the height of the peak for every τ
steepest = (1 - pi0.max()) / (T - fit.tau)
path = [newton(Y, m, fit.tau, 0.93 * steepest, steps) for steps in range(6)]
grid = np.linspace(0, 0.94 * steepest, 100)
curve, tops = ([derivatives(Y, m, fit.tau, b)[0] / 1000 for b in bs] for bs in (grid, path))
zigzag = np.repeat(path, 2), np.c_[np.zeros(len(path)), tops].ravel()
plots.beside(
    plots.lines(
        grid,
        {"derivative": curve, "Newton's steps": zigzag},
        levels={"zero": 0},
        title=f"τ = {fit.tau}",
        xlabel="slope b",
        ylabel="derivative of ℓ (thousands)",
    ),
    plots.lines(
        range(T),
        {"drift model": fit.loglik},
        marks={"true change": 50, "estimated change": fit.tau},
        xlabel="candidate τ",
        ylabel="ℓ at the best slope",
    ),
    alt="Left: Newton's steps zigzag along a falling derivative to its zero. Right: the best "
    "log-likelihood for each τ has a broad top, which is highest a little before the true change.",
)

# %% [markdown]
# The left plot is for $\tau = 43$, not the table's 50. Newton's method starts at the right, near the
# steepest slope allowed, so that its steps are large enough to see. Each slanting line is a tangent.
# The right plot is the skyline of the ridge, a
# [profile log-likelihood](A1_likelihood.ipynb#A-profile-likelihood). Its top
# is broad. In this run the estimate is seven profiles early, with a slope of 0.002 in place of
# 0.005 to make up for it.

# %% [markdown]
# ## Unequal numbers of trials
#
# The paper's example has 50 trials everywhere, but its likelihood allows each design point its own
# $m_i$. So does our code. Where would extra trials help most?
#
# The sharper the peak in $b$, the more the data say about the drift. The mean of $-\ell''$ measures
# that, and is called the [information](A1_likelihood.ipynb#Information) $J$. To find it, put each
# count's mean $m\pi$ in place of $y$ in the bracket of $\ell''$:
#
# $$\frac{m\pi}{\pi^2} + \frac{m(1 - \pi)}{(1 - \pi)^2} = \frac{m}{\pi} + \frac{m}{1 - \pi} = \frac{m}{\pi(1 - \pi)}.$$
#
# While the drift is still small, $\pi_{ti}$ is near $\pi_{i0}$, and so
#
# $$J \approx \sum_{t > \tau} k^2 \times \sum_i\frac{m_i}{\pi_{i0}(1 - \pi_{i0})}.$$
#
# *Predict:* here are three ways to share out the same 450 trials. Which dates the drift best?

# %%
designs = {
    "most in the middle": np.array([10, 20, 20, 100, 150, 100, 20, 20, 10]),
    "equal": m,
    "most at the ends": np.array([150, 80, 20, 10, 10, 10, 20, 50, 100]),
}

# %% [markdown]
# We give each design 500 series. All of them stop at profile 58, so that no chart comes into it.


# %%
def share_within_two(m, rng):
    series = rng.binomial(m, sharafi.probabilities(58, slope=0.005), (500, 58, 9))
    return np.mean([profiles.drift_change_point(Y, m, pi0).tau in range(48, 53) for Y in series])


# %%
rng = np.random.default_rng(1)
near = [share_within_two(trials, rng) for trials in designs.values()]
assert near[0] < near[1] < near[2]
sums = [round(np.sum(trials / (pi0 * (1 - pi0)))) for trials in designs.values()]
table({"design": list(designs), "second sum in J": sums, "share with τ̂ within 2 of 50": near})

# %% [markdown]
# <details><summary>Answer</summary>
#
# The one with most trials at the ends. A count varies least where $\pi$ is near 0 or 1, so the same
# rise in $\pi$ stands out best there. The shares, whose standard errors are about 0.02, come in the
# order of the information. This is advice about Eq. 6 only. A drift in the log-odds would move
# $\pi$ most in the middle.
#
# </details>

# %% [markdown]
# ## Try it
#
# One run says little about an estimator. `sharafi.study` repeats the whole experiment: draw the
# profiles, wait for the signal, estimate $\tau$. It returns each run's `signal_time` and `tau_hat`.
# We do 1,000 runs at each of the paper's seven slopes, and at three numbers of trials. ($\Sigma$ is
# scaled to suit the trials, as Eq. 12 says.)

# %%
studies = {
    (b, trials): sharafi.study(b, 1000, trials=trials, seed=1)
    for b in sharafi.SLOPES
    for trials in (25, 50, 100)
}

# %% [markdown]
# *Predict:* a steeper drift signals sooner, and so leaves fewer changed profiles to learn from.
# Does that make $\hat\tau$ better or worse? The first two plots show one run, and the third shows
# all 1,000, except for a few estimates that fall to the left of its axis.


# %% tags=["hide-input"]
# Panel: one run's chart and likelihood, beside the estimates from 1,000 runs
def in_control_mean(trials):
    quiet = np.random.default_rng(1).binomial(trials, sharafi.PI0, (5000, 9))
    return np.ma.masked_invalid(sharafi.t_squared(quiet, trials)).mean()


centres = {trials: in_control_mean(trials) for trials in (25, 50, 100)}


def spread(runs):
    return plots.histogram(
        {"estimates from 1,000 runs": runs["tau_hat"]},
        np.arange(34.5, 66),
        marks={"true change": 50},
        title=f"{np.mean(runs['tau_hat'] == 50):.0%} exactly right",
        xlabel="estimate of τ",
        ylabel="share of runs",
    )


# %% tags=["hide-input"]
# Panel: its drawing and its controls
def find_the_start(slope, trials, run, studies=studies, centres=centres, spread=spread):
    Y = np.random.default_rng(run).binomial(trials, sharafi.probabilities(110, slope))
    statistic = sharafi.t_squared(Y, trials)
    T = 51 + np.argmax(statistic[50:] > 10.59)
    fit = profiles.drift_change_point(Y[:T], trials, sharafi.PI0)
    look = {"name": "T²", "xlabel": "profile", "tau": 50, "title": f"signal at {T}"}
    hill = {"xlabel": "candidate τ", "ylabel": "ℓ", "title": f"estimate {fit.tau}"}
    marks = {"true change": 50, "estimated change": fit.tau}
    return plots.beside(
        plots.chart(statistic[:T], 10.59, centre=centres[trials], **look),
        plots.lines(range(T), {"drift model": fit.loglik}, marks=marks, **hill),
        spread(studies[slope, trials]),
        alt="One run's T² chart and likelihood, and a histogram of 1,000 estimates around 50.",
    )


panel(
    find_the_start,
    slope=slider("shift size (slope b)", sharafi.SLOPES, 0.01),
    trials=slider("trials m", [25, 50, 100], 50),
    run=slider("run", range(1, 11)),
)

# %% [markdown]
# <details><summary>Answer</summary>
#
# Better. The histogram narrows as the slope grows. There are fewer changed profiles, but each
# has moved further from the one before, so the corner is sharper. A single run can go either way:
# move *run* to see that. The next cells check the trend at all seven slopes.
#
# </details>
#
# We also try a rival that needs no likelihood. The **lazy guess** is $T - 1$: it supposes that
# the chart caught the very first changed profile.

# %%
described = [studies[b, 50] for b in sharafi.SLOPES]
miss = np.array([np.mean(abs(runs["tau_hat"] - 50)) for runs in described])
lazy = np.array([np.mean(abs(runs["signal_time"] - 51)) for runs in described])
assert all(np.diff(miss) < 0) and all(miss < 0.5 * lazy)

# %%
late = [np.mean(runs["tau_hat"] > 50) for runs in described]
columns = {"mean miss of τ̂": miss, "mean miss of T − 1": lazy, "share with τ̂ late": late}
table({"b": sharafi.SLOPES, **columns}, {"b": 3})

# %% [markdown]
# The **miss** is the distance from the truth. Its mean falls from 3.78 profiles to 0.70, and at
# every slope it is less than half that of the lazy guess. The last column matters to whoever must
# sort the stock: at the gentlest slopes, $\hat\tau$ is too late in about half of the runs.
#
# The panel's other control works as the information suggests. At every slope, 100 trials give a
# smaller mean miss than 25.

# %%
by_trials = {key: np.mean(abs(runs["tau_hat"] - 50)) for key, runs in studies.items()}
assert all(by_trials[b, 100] < by_trials[b, 25] for b in sharafi.SLOPES)

# %% [markdown]
# ## The paper's tables
#
# For each slope, Table 1 gives the mean of the signal time $T$, and the mean and standard deviation
# of $\hat\tau$. (It calls that standard deviation "s.e.") Table 2 gives the share of runs in which
# $\hat\tau$ is within 0, 1, 2, … of 50. Before we trust `sharafi.study`, let us make the entries
# for $b = 0.01$ with a plain loop. This is the flowchart in the paper's Figure 2.


# %%
def one_run(b, rng):
    Y = list(rng.binomial(m, pi0, (50, 9)))  # 50 profiles in control
    while True:
        k = len(Y) + 1 - 50
        Y.append(rng.binomial(m, np.minimum(pi0 + b * k, 1)))  # one more, drifting
        if t_squared([Y[-1]])[0] > 10.59:
            fit = profiles.drift_change_point(Y, m, pi0)
            if fit.tau is None:  # no rising drift fits, so fall back on the lazy guess
                return len(Y), len(Y) - 1
            return len(Y), fit.tau


# %%
rng = np.random.default_rng(2)
times, estimates = np.transpose([one_run(0.01, rng) for _ in range(500)])
print(f"mean of T {times.mean():.2f} ± {stats.sem(times):.2f} (printed: 53.02)")
print(f"share with τ̂ = 50: {np.mean(estimates == 50):.2f} (printed: 0.46)")

# %% [markdown]
# Neither is near the printed number. Yet both agree with the package, to within
# [simulation error](01_control_charts.ipynb#Simulation-error):

# %% tags=["hide-input"]
# Check: the package against the plain loop
runs = studies[0.01, 50]
assert abs(runs["signal_time"].mean() - times.mean()) < 0.35 and times.mean() > 54
assert abs(np.mean(runs["tau_hat"] == 50) - np.mean(estimates == 50)) < 0.1
print(f"sharafi.study: {runs['signal_time'].mean():.2f} and {np.mean(runs['tau_hat'] == 50):.2f}")

# %% [markdown]
# Now the whole tables. They come from the **stored** ledger, which has the paper's 10,000 runs for
# each slope. Each printed number has ours beneath it, with
# [a sign for its standing](01_control_charts.ipynb#Reading-a-table-beside-ours). Look first at
# $b = 0.01$, and compare it with our loop.

# %%
stored = papers.stored_ledger().query("paper == 'sharafi'")
paper_table(stored, "sharafi", 1)

# %%
paper_table(stored, "sharafi", 2)

# %% [markdown]
# We could get none of the numbers marked ✗. The paper itself contradicts the others (○), and we will
# come back to those. The widest gap is in the last column of Table 1, so here
# it is as a ratio. Below that is Table 2 as a picture.

# %% tags=["hide-input"]
# Table: our standard deviations over the printed ones
assert set(stored.query("table != 'text'")["verdict"]) == {"open", "misprint"}
assert all(papers.cells(stored, 2).eval("printed > ours"))
sd = papers.cells(stored, 1, "tau_sd")
table({"b": sd["b"], "our sd of τ̂": sd["ours"], "÷ printed": sd["ours"] / sd["printed"]}, {"b": 3})

# %% tags=["hide-input"]
# Figure: Table 2, a plot for each of the seven slopes
plots.beside(
    *(
        plots.lines(
            rows["within"],
            {"as described (stored)": rows["ours"]},
            dots={"as described (stored)": rows["ours"]},
            printed={"as described (stored)": rows["printed"]},
            title=f"b = {b}",
            xlim=(-0.4, 6.4),
            ylim=(0, 1.05),
            xlabel="distance from 50",
            ylabel="share within it",
        )
        for b, rows in papers.cells(stored, 2).groupby("b")
    ),
    columns=4,
    alt="Seven plots of the share of estimates within each distance of 50. At every slope and "
    "distance the printed share is above ours.",
)

# %% [markdown]
# The trends are the paper's: a steeper drift is caught sooner and dated better. But every printed
# ring lies above our curve. Our chart signals later, and our $\hat\tau$ is three to six times as
# spread out. Much of that spread comes from a few estimates that are far too early.

# %%
error = studies[0.01, 50]["tau_hat"] - 50
early = error < -5
part = np.sum(error[early] ** 2) / np.sum(error**2)
assert early.mean() < 0.1 and part > 0.6
print(f"share of runs {early.mean():.0%}; share of the squared errors {part:.0%}")

# %% [markdown]
# At $b = 0.01$, only 4% of the estimates are more than five profiles early. But they make up 87% of
# the sum of squared errors.

# %% [markdown]
# ## Do the settings agree with each other?
#
# When a result will not come out, first suspect your own code. Ours matches the plain functions and
# the plain loop above. Next, test the paper's settings against each other. These are the numbers in
# its text, from the **stored** ledger.

# %%
paper_table(stored, "sharafi", "text")

# %% [markdown]
# To its printed digits, $\beta_0$ belongs to the logistic curve that best fits $\pi_0$. The limit
# is 10.597 with its last digit cut off. The printed $\Sigma$ is not quite Eq. 12 at $\beta_0$. It
# matches Eq. 12 at a nearby $\beta$, whose two values we chose to fit its three entries:

# %%
matrices = {"printed": sharafi.COVARIANCE}
for beta in [(2.5, 3.46), (2.5686, 3.5591)]:
    matrices[f"Eq. 12 at β = {beta}"] = covariance(beta, m)
rows = [[name, S[0, 0], S[0, 1], S[1, 1]] for name, S in matrices.items()]
table(rows, 5, ["Σ", "variance of intercept", "covariance", "variance of slope"])

# %% [markdown]
# The first two rows differ by 4% or 5%. There is a larger mismatch. The counts are drawn from
# $\pi_0$, but Eq. 12 supposes that they come from a logistic curve, and even the best curve misses
# $\pi_0$.

# %%
curve = special.expit(X @ sharafi.BETA0)
table({"x": X[:, 1], "printed π₀": pi0, "curve of β₀": curve}, {"curve of β₀": 3})

# %% [markdown]
# At the first design point the two differ tenfold. Does it matter? The limit is meant to give one
# false alarm in 200 profiles. We measure the in-control
# [ARL](01_control_charts.ipynb#Run-lengths) four times. First the counts come from $\pi_0$. Then we
# switch the misfit off, by drawing them from the curve. Next we put $\Sigma$ right as well. Last,
# we take 100 times as many trials.


# %%
def in_control_arl(pi, statistic, m=m):
    quiet = np.random.default_rng(3).binomial(m, pi, (100_000, 9))
    return 1 / np.mean(statistic(quiet) > 10.59)


# %%
arl = [in_control_arl(pi, sharafi.t_squared) for pi in (pi0, curve)]
for trials in (m, 100 * m):  # these charts take Σ from Eq. 12 at β₀
    exact = profiles.ProfileModel(X, sharafi.BETA0, "binomial", trials)
    chart = profiles.HotellingChart(exact, limit=10.59)
    arl.append(in_control_arl(curve, lambda Y, chart=chart: chart.monitor(Y).statistic, trials))
assert 1.5 * arl[0] < arl[2] < arl[1] < 150 and arl[0] < 60 and abs(arl[3] - 200) < 35
table([arl], 0, ["as printed", "counts from the curve", "and Σ at β₀", "and 5,000 trials"])

# %% [markdown]
# False alarms come about four times as often as intended. The misfit is part of the cause. Putting
# $\Sigma$ right lowers the ARL a little, since the printed one is too large and so shrinks $T^2$.
# The rest of the gap goes with more trials (the last figure has a standard error of about 9). At 50
# trials, [χ² is only an approximation](04_profiles_and_t2.ipynb#What-the-χ²-limit-really-gives).
#
# Would a better limit give us Table 1? No. An ARL of 200 needs a higher limit. That can only delay
# a signal, and ours are too late already.

# %% [markdown]
# ## Other readings
#
# Perhaps the simulation differed from its description. A **reading** is one guess at how. We tried
# about 60, and none gives both tables. The ledger carries the nearest for each table as a
# *variant*. Both have the limit 5.99, which belongs to $\alpha = 0.05$ in place of 0.005.
#
# - **Search from 50.** Only $\tau \ge 50$ is tried, as if the profiles from before the chart
#   started had not been kept. Then $\hat\tau$ can never be early.
# - **Slope known.** The estimator is told the true $b$, and searches over $\tau$ alone. That takes
#   away the ridge.
#
# An engineer could use neither, since each hands the estimator a part of the answer.

# %%
h = stats.chi2.isf(0.05, 2)
from_50 = [sharafi.study(b, 2000, limit=h, earliest=50, seed=2) for b in sharafi.SLOPES]
known = [sharafi.study(b, 2000, limit=h, known_slope=True, seed=3) for b in sharafi.SLOPES]

# %% tags=["hide-input"]
# Figure: three readings against Table 1 and the first row of Table 2
readings = {"as described": described, "5.99, search from 50": from_50, "5.99, slope known": known}
first, second = papers.printed("sharafi", 1), papers.printed("sharafi", 2).query("within == 0")
measures = {
    "Table 1: mean of T": (lambda r: r["signal_time"].mean(), first["signal_time_mean"]),
    "Table 1: mean of the estimates": (lambda r: r["tau_hat"].mean(), first["tau_mean"]),
    "Table 1: sd of the estimates": (lambda r: r["tau_hat"].std(), first["tau_sd"]),
    "Table 2: exactly right": (lambda r: np.mean(r["tau_hat"] == 50), second["probability"]),
}
plots.beside(
    *(
        plots.lines(
            sharafi.SLOPES,
            {name: [measure(runs) for runs in row] for name, row in readings.items()},
            dots={"printed": printed},
            title=title,
            xlabel="slope b",
            ylabel="share of runs" if "2" in title else "profiles",
        )
        for title, (measure, printed) in measures.items()
    ),
    columns=2,
    alt="Four plots against the slope. The search from 50 follows Table 1 but has too many exact "
    "hits at small slopes. The known slope follows the exact hits but not the late mean.",
)

# %% [markdown]
# Follow each line through the four plots. The lower limit brings the signal times near the printed
# dots. (The two variants have the same chart, so their lines overlap there.) The search from 50 also
# follows Table 1's late mean and small spread, but at gentle slopes it is exactly right far too
# often. The known slope comes near the exact hits, but its estimates are not late. At $b = 0.003$:

# %% tags=["hide-input"]
# Table: the two variants at the gentlest slope
hits = [np.mean(row[0]["tau_hat"] == 50) for row in (from_50, known)]
means = [row[0]["tau_hat"].mean() for row in (from_50, known)]
assert hits[0] > 0.21 + 0.1 and abs(means[0] - 51.82) < 0.4
assert abs(hits[1] - 0.21) < 0.08 and means[1] < 51.82 - 1
rows = zip(
    ["search from 50", "slope known", "printed"], [*means, 51.82], [*hits, 0.21], strict=True
)
table(rows, 2, ["reading", "mean of τ̂", "exactly right"])

# %% [markdown]
# Near is not the same as right. How many numbers does each variant fit
# [within tolerance](01_control_charts.ipynb#Reading-a-table-beside-ours), misprints aside? We count
# in the **stored** runs, and again for Table 1 in a smaller study made **live**.

# %% tags=["hide-input"]
# Table: how many printed numbers each variant fits
quick, counted = papers.reproduce("sharafi", tables=[1], jobs=1), []
for ledger, size in [(stored, "10,000"), (quick, "1,000")]:
    for name, rows in ledger.query("table != 'text' and verdict != 'misprint'").groupby("variant"):
        gap = abs(rows["published"].astype(float) - rows["variant_ours"])
        counted.append([name, size, len(rows), sum(gap <= 3 * rows["variant_se"] + 0.005)])
assert all(fits < numbers / 2 for *_, numbers, fits in counted[:2])
assert counted[2][-1] > counted[0][-1]
table(counted, headings=["variant", "runs for each slope", "numbers", "that it fits"])

# %% [markdown]
# They fit only 2 of 17 and 5 of 25, so the ledger takes neither. With a tenth of the runs, the search
# from 50 fits 9 of the 17. It has not become any more right: our standard errors are wider, and so is
# the tolerance. A small simulation cannot tell *near* from *equal*.
#
# Remember too that the best of 60 guesses may come near by luck. These are readings, and we do not
# know what the authors did.

# %% [markdown]
# ## The two tables contradict each other
#
# Should we try a 61st reading? A pencil shows that none can give both tables in full. They
# summarise the same estimates, so we can work out one quantity from each and compare. Write
# $d = \hat\tau - 50$ for a run's error, and $E(d^2)$ for the mean of its square over the runs.
#
# **From Table 1.** A variance is the mean square less the square of the mean. So
#
# $$E(d^2) = \text{sd}^2 + E(d)^2.$$
#
# At $b = 0.015$ the table has a mean of 50.44 and a standard deviation of 0.74:
#
# $$E(d^2) = 0.74^2 + 0.44^2 = 0.5476 + 0.1936 = 0.7412.$$
#
# **From Table 2.** At the same slope, the shares within 0, 1, 2 and 3 are 0.57, 0.85, 0.99 and 1.00.
# Picture 100 runs, and subtract each share from the next.
#
# | miss | runs | $d^2$ for each | total |
# |---|---|---|---|
# | 0 | 57 | 0 | 0 |
# | 1 | 85 − 57 = 28 | 1 | 28 |
# | 2 | 99 − 85 = 14 | 4 | 56 |
# | 3 | 100 − 99 = 1 | 9 | 9 |
#
# $$E(d^2) = (28 + 56 + 9)/100 = 0.93.$$
#
# One mean cannot be both 0.7412 and 0.93. Could rounding do it? Be generous, and move every printed
# number by a whole 0.01 in the direction that helps. Table 1 then gives at most
#
# $$0.75^2 + 0.45^2 = 0.765.$$
#
# Table 2's shares become 0.58, 0.86 and 1.00. That leaves 28 runs that miss by 1, and 14 that miss
# by 2 or more, so it gives at least
#
# $$(28 + 56)/100 = 0.84.$$
#
# The gap is still there.
#
# **At $b = 0.025$** the trouble is of another kind. Table 2 says that only 0.17 of the runs miss at
# all, yet Table 1 has a mean error of 0.21. Be generous again: of 100 runs at most 18 miss, and
# their errors add up to at least 20. The way to do that with the smallest squares is sixteen 1s and
# two 2s, so
#
# $$E(d^2) \ge (16 \times 1 + 2 \times 4)/100 = 0.24.$$
#
# But Table 1, with its standard deviation of 0.41, allows at most $0.42^2 + 0.22^2 = 0.225$.
#
# Why can no other errors do better than 1s and 2s? No whole number lies between 1 and 2, so
# $(d - 1)(d - 2)$ is never negative. Multiplied out, that says $d^2 \ge 3d - 2$. Add this over the
# runs that miss, and divide by the number of all the runs:
#
# $$E(d^2) \ge 3E(d) - 2P(d \ne 0).$$
#
# Here $P(d \ne 0)$ is the share that miss, and the right side is at least
# $3 \times 0.20 - 2 \times 0.18 = 0.24$.
#
# Here are both arguments for all seven slopes.


# %%
def bounds(mean, sd, shares, slack=0.01):
    """The most that Table 1 allows for the mean of d², and the least that each argument needs."""
    within = np.minimum(shares + slack, 1)
    exactly = np.diff(within, prepend=0)  # the shares that miss by 0, 1, 2, ...
    by_counting = np.sum(exactly * np.arange(len(exactly)) ** 2)
    by_long_misses = 3 * (mean - slack) - 2 * (1 - shares[0] + slack)
    return (sd + slack) ** 2 + (mean + slack) ** 2, by_counting, by_long_misses


# %%
one, two = papers.printed("sharafi", 1), papers.printed("sharafi", 2)
rows = []
for b, mean, sd in zip(one["b"], one["tau_mean"] - 50, one["tau_sd"], strict=True):
    most, *least = bounds(mean, sd, two[two["b"] == b]["probability"].to_numpy())
    rows.append([b, most, *least, "contradiction" * int(max(least) > most)])
assert [row[0] for row in rows if row[-1]] == [0.015, 0.025]
table(rows, 3, ["b", "at most", "at least (counting)", "at least (long misses)", ""])

# %% [markdown]
# The ledger asks the same question more thoroughly. It searches all possible distributions of $d$
# for one that rounds to both tables, by a method called linear programming. It finds none at just
# these two slopes, and that is why their numbers are marked as misprints. At least one printed
# number is wrong at each, and we cannot tell which. The argument says nothing against the other
# five slopes.
#
# All this is a verdict on the tables, and not on the method. The paper concludes that its estimator
# dates a drift well, and better as the slope grows. We found the second to be so. As for the first,
# the estimator clearly improves on the lazy guess, but it is much less precise than printed.
#
# And how much of the stock is suspect? More than just what came after $\hat\tau$, since the
# estimate is often late. [Notebook 13](13_beyond_the_papers.ipynb#Back-to-the-fasteners) turns the
# likelihood into a list of hours to search.

# %% [markdown]
# ## Summary
#
# - A T² chart (Eq. 11–12) gives the signal. The counts up to the signal give the date.
# - For each $\tau$, Newton's method finds the best slope. Then $\hat\tau$ is the $\tau$ with the
#   highest peak. An early, gentle drift and a late, steep one can fit almost equally well.
# - A steeper drift is dated better. The mean miss is less than half that of the lazy guess.
# - As described, the simulation gives neither of the paper's tables: $\hat\tau$ is three to six
#   times as spread out as printed. One variant comes near each table, and none that we tried gives
#   both.
# - At two slopes the printed tables contradict each other. Checks of that kind need no simulation.

# %% [markdown]
# ## Exercises
#
# **1.** There is one design point, with $\pi_0 = 0.2$ and $m = 50$. Just one profile follows
# $\tau$, and it has $y = 16$. Set Eq. 9 to zero to find $\hat b$ by hand, and give
# $\ell(\tau, \hat b)$ to two decimals.

# %%
answer = ...
check("05.1", answer)

# %% tags=["solution"]
# Solution 1
# With k = 1, Eq. 9 is zero at π = y/m = 0.32. So the slope is 0.12.
worked("05.1", 16 * np.log(0.32 / 0.2) + 34 * np.log(0.68 / 0.8))

# %% [markdown]
# **2.** At the paper's steepest slope, 0.025, which is the first profile at which Eq. 6 gives a
# probability above 1? Give a whole number. (The paper does not say what happens then. We hold it at
# 1.)

# %%
answer = ...
check("05.2", answer)

# %% tags=["solution"]
# Solution 2
# The highest π₀ is 0.91, and 0.91 + 0.025 k passes 1 at k = 4.
worked("05.2", 50 + np.ceil((1 - pi0.max()) / 0.025))

# %% [markdown]
# **3.** Use `sharafi.study` with $b = 0.003$ and 1,000 runs. In what share of runs is $\hat\tau$
# strictly closer to 50 than the lazy guess $T - 1$? Give two decimals.

# %%
answer = ...
check("05.3", answer)

# %% tags=["solution"]
# Solution 3
# Compare the two distances run by run. The estimate wins about nine times in ten.
runs = sharafi.study(0.003, 1000, seed=1)
share = np.mean(abs(runs["tau_hat"] - 50) < abs(runs["signal_time"] - 51))
worked("05.3", share, working=f"{share:.2f}")

# %% [markdown]
# **4.** Write the estimator that is told the slope. `Y` has a row for each profile, and `m` and
# `pi0` have an entry for each design point. Return the $\tau$, from 0 to $T - 1$, with the largest
# $\ell(\tau, b)$ at the given `b`. Skip any $\tau$ at which a probability would reach 1. You may
# use `gain`, but not `loglik`, which has the paper's $\pi_0$ built in.


# %%
def my_tau(Y, m, pi0, b):
    return ...


check("05.4", my_tau)


# %% tags=["solution"]
# Solution 4
def solved_tau(Y, m, pi0, b):
    heights = []
    for tau in range(len(Y)):
        pi = pi0 + b * np.arange(1, len(Y) - tau + 1)[:, None]
        heights.append(gain(Y[tau:], m, pi, pi0).sum() if pi.max() < 1 else -np.inf)
    return np.argmax(heights)


worked("05.4", solved_tau)

# %% [markdown]
# **5.** Show that the bracket in our Eq. 9 equals $(y - m\pi)/[\pi(1 - \pi)]$. Use that to find
# $\hat b$ when there is one design point and one changed profile. Then show that, at the true
# $\tau$ and $b$, the mean of $\ell'$ is zero however many there are.

# %% [markdown] tags=["solution"]
# <details><summary>Solution 5</summary>
#
# Put the two fractions over one denominator:
#
# $$\frac{y}{\pi} - \frac{m - y}{1 - \pi} = \frac{y(1 - \pi) - (m - y)\pi}{\pi(1 - \pi)}.$$
#
# The two terms in $y\pi$ cancel, which leaves
#
# $$\frac{y - m\pi}{\pi(1 - \pi)}.$$
#
# With one count, this is zero at $\pi = y/m$. There $k = 1$, so $\pi = \pi_0 + b$ and
#
# $$\hat b = y/m - \pi_0.$$
#
# If that is negative, the best slope allowed is 0.
#
# At the true $\tau$ and $b$, each count has the mean $m\pi$. So each numerator has the mean zero.
# Nothing else in Eq. 9 is random, for a series of fixed length, so the sum has the mean zero too.
#
# </details>

# %% [markdown]
# ## For a reading group
#
# - Is a drift in the probability or in the log-odds more natural for a process that you know?
# - The chart here starts at the very moment of the change. What would its false alarms do to the
#   study if it ran from profile 1?
# - A simulation knows the true answer. In what ways can that knowledge leak into the estimator, and
#   how would you guard against it?
# - What would the authors have had to publish for us to settle how the tables were made?
#
# Next: [notebook 06](06_score_chart_and_mewma.ipynb). The extensions that this paper asks for are
# in [notebook 13](13_beyond_the_papers.ipynb).

# %% [markdown]
# ## References
#
# - A. Sharafi, M. Aminnayeri, A. Amiri and M. Rasouli (2013). IJIEPR 24(2). Our copy has no title
#   and no list of references, so we can give only the names of the next two.
# - Yeh et al., as cited by Sharafi et al. (their reference 14): the five T² charts for binary
#   profiles.
# - Perry and Pignatiello, as cited by Sharafi et al. (their reference 6): Newton's method for the
#   slope of a drift.
