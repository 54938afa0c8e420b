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
# # Carbon black in rubber
#
# > *"Lumps of filler weaken a tyre. We count them under a microscope, by size, for every mix. When
# > is a mix getting worse?"*
#
# By the end you will be able to model counts that vary far more than a Poisson's, derive their
# score, and say what a chart loses when it uses the score of another family. You will also judge a
# published example that rests on one run. This is Section 4 of Hajifar and Mahlooji, and the
# equation numbers are theirs.
#
# **Read first:** [notebook 06](06_score_chart_and_mewma.ipynb), above all
# [the score chart for profiles](06_score_chart_and_mewma.ipynb#The-score-chart-for-profiles) and
# [its limits](06_score_chart_and_mewma.ipynb#Limits-that-vary-with-time), and from primer A2
# [ellipses](A2_vectors_and_matrices.ipynb#Ellipses) and
# [Mahalanobis distance](A2_vectors_and_matrices.ipynb#Mahalanobis-distance).
#
# **Time:** 2 hours, with a break before "Five charts and their limits", and 40 minutes more for the
# exercises.

# %%
from itertools import pairwise

import numpy as np
import pandas as pd
from scipy import stats

from spcnb import papers, profiles
from spcnb.papers import hajifar
from spcnb.teaching import check, panel, paper_table, plots, slider, table, worked

# %% [markdown]
# ## The data
#
# Carbon black is the filler that strengthens rubber. Mixing should break it into specks about a
# micron across, but some lumps survive. An instrument looks at a sample of each mix, and counts the
# lumps in 19 size classes, $x = 3, 6, \dots, 57$ microns. Those 19 counts are the mix's profile.
#
# **Our data are simulated, and so are the changes in the paper.** Its in-control model was fitted
# to real measurements, which it does not print. The changes that its charts detect are then put
# into that model. Here are three mixes, with the process in control.

# %%
model = hajifar.carbon_black_model()
X, mu, size = model.X, model.mean, model.X[:, 1]
Y = model.simulate(50_000, seed=0)

# %% tags=["hide-input"]
# Figure: three in-control mixes, among many
plots.fan(
    size,
    {"true process: mean and middle 90%": Y[:5000]},
    dots={f"mix {t}": y for t, y in enumerate(Y[:3], 1)},
    xlabel="size of lump x (microns)",
    ylabel="count",
    alt="Mean counts fall from about 400 to nearly none as the size grows. For small lumps, single "
    "mixes are scattered from almost nothing to several times the mean.",
)

# %% [markdown]
# Small lumps are common and large ones rare, and the scatter is wide. With nothing wrong, a count
# may be close to zero or three times its mean.
#
# The mean count $\mu$ of a class follows a parabola on the log scale:
#
# $$\ln\mu = \eta = 6.0781 - 0.0104x - 0.0030x^2. \qquad\text{(Eq. 37)}$$
#
# So the design matrix $X$ has a row $(1, x, x^2)$ for each class, and $\beta_0$ holds those three
# numbers.

# %%
assert np.allclose(mu, np.exp(6.0781 - 0.0104 * size - 0.0030 * size**2))
spread = {"mean": mu, "sd of our counts": Y.std(axis=0), "sd of a Poisson count": np.sqrt(mu)}
table(pd.DataFrame(spread, pd.Index(size.astype(int), name="microns")).loc[[3, 15, 27, 45]], 1)

# %% [markdown]
# A Poisson count with a mean of 412 would have a standard deviation of 20. Ours has about twenty
# times that. Counts that vary more than their model allows are called **overdispersed**, so the
# Poisson will not do.
#
# ## Counts that vary too much
#
# Here is one way in which such counts can arise. Lumps are not spread evenly through the rubber, so
# the spot under the microscope has its own rate $L$ for each class. At that spot the count $y$ is
# Poisson, with mean and variance $L$. From spot to spot, $L$ has mean $\mu$ and variance
# $\mu^2/\nu$. The number $\nu$ is called the **shape**, and a small $\nu$ means an uneven mix.
#
# The mean of a square is the variance plus the squared mean. So at a spot with rate $L$,
#
# $$\text{mean of } y^2 = L + L^2.$$
#
# Average that over all spots. The mean of $L$ is $\mu$, and the same rule gives that of $L^2$:
#
# $$E(y^2) = \mu + \left(\frac{\mu^2}\nu + \mu^2\right).$$
#
# The mean of $y$ is $\mu$. Subtract its square:
#
# $$\text{Var}(y) = \mu + \frac{\mu^2}\nu.$$
#
# The first term is the Poisson's own noise, and the second is the unevenness. The usual law for $L$
# is the gamma, which is positive and trails to the right. The law of $y$ is then the **negative
# binomial** (Eq. 36), which we take on trust:
#
# $$P(y) = c(y)\left(\frac\nu{\mu + \nu}\right)^\nu\left(\frac\mu{\mu + \nu}\right)^y,$$
#
# where $c(y)$ does not depend on $\mu$. The paper takes $\nu = 1$, and then $c(y) = 1$. With
# $\mu = 1$, for example, the counts $0, 1, 2, \dots$ have the chances $\frac12, \frac14, \frac18$ and
# so on. Let us make counts in those two steps, for the 30-micron class, and test the formula.

# %%
rng = np.random.default_rng(1)
rates = rng.gamma(shape=1, scale=mu[9], size=100_000)  # the mean is shape × scale
two_steps = rng.poisson(rates)
assert np.isclose(two_steps.var(), mu[9] + mu[9] ** 2, rtol=0.04)

# %% tags=["hide-input"]
# Figure: the counts of one class, and a Poisson law with the same mean
values = np.arange(90)
laws = {
    "theory: negative binomial": (values, (mu[9] / (mu[9] + 1)) ** values / (mu[9] + 1)),
    "Poisson, same mean": (values, stats.poisson.pmf(values, mu[9])),
}
plots.histogram(
    {"made in two steps": two_steps},
    np.arange(-0.5, 90),
    curves=laws,
    xlabel="count of 30-micron lumps",
    alt="The simulated counts fall away steadily from zero, along the negative binomial curve. The "
    "Poisson curve is a narrow bell around 21.",
)

# %% [markdown]
# The histogram follows the negative binomial curve. Its likeliest count is zero, and it has a long
# tail to the right. The Poisson law has the same mean, and looks nothing like it.
#
# ## The score, again
#
# In notebook 06 the score of a profile was $X^\top(y - \mu)$, a weighted sum of the plain residuals.
# Try that on two classes, with means of 400 and 4. Suppose that we count 500 and 20. The residuals
# are 100 and 16, so the first class seems to have more to say. Yet its standard deviation is about
# 400, and 500 is a dull count. The second has a standard deviation of $\sqrt{4 + 16} = 4.5$, and 20
# is a remarkable count. Plain residuals get this backwards, so let us ask the likelihood.
#
# Take the logarithm of $P(y)$, and gather the terms:
#
# $$\ell = y\ln\mu - (y + \nu)\ln(\mu + \nu) + (\text{terms without } \mu).$$
#
# Differentiate in $\mu$:
#
# $$\frac{d\ell}{d\mu} = \frac y\mu - \frac{y + \nu}{\mu + \nu}.$$
#
# Put that over one denominator. The two terms $y\mu$ cancel:
#
# $$\frac{d\ell}{d\mu} = \frac{\nu(y - \mu)}{\mu(\mu + \nu)}.$$
#
# We want the slope in $\eta$. Since $\mu = e^\eta$, the chain rule multiplies by $\mu$. Then divide
# above and below by $\nu$, and call the result $r$:
#
# $$r = \frac{d\ell}{d\eta} = \frac{y - \mu}{1 + \mu/\nu}.$$
#
# For our two classes, $r$ is $100/401 = 0.25$ and $16/5 = 3.2$. Now the remarkable count is the loud
# one. Last, $\eta = X\beta$, so the
# [chain rule for vectors](A2_vectors_and_matrices.ipynb#The-chain-rule) gives the score of a whole
# profile:
#
# $$U = X^\top r.$$


# %%
def true_score(Y):
    """A row U for each row of Y, with ν = 1."""
    return (Y - mu) / (1 + mu) @ X


# %% [markdown]
# We check it against `spcnb`, and against the slope of SciPy's log-probability, found by nudging
# each coefficient up and down.


# %%
def loglik(beta, y):
    return stats.nbinom.logpmf(y, 1, 1 / (1 + np.exp(X @ beta))).sum()


# %%
nudges = 1e-5 * np.diag(model.stderr)
rises = [loglik(model.beta0 + v, Y[0]) - loglik(model.beta0 - v, Y[0]) for v in nudges]
assert np.allclose(true_score(Y[0]), rises / (2 * np.diag(nudges)))
assert np.allclose(true_score(Y), model.score(Y))

# %% [markdown]
# As $\nu$ grows, the counts become Poisson and $r$ becomes $y - \mu$. A link that makes $r$ the plain
# residual is called **canonical** for its family. The logarithm is canonical for the Poisson, and
# the log-odds for the binomial. The logarithm is *not* canonical for the negative binomial.
#
# ### The information
#
# The score chart also needs the score's covariance matrix. Dividing a count by a number divides its
# variance by that number's square, so
#
# $$w = \text{Var}(r) = \frac{\mu(1 + \mu/\nu)}{(1 + \mu/\nu)^2} = \frac\mu{1 + \mu/\nu}.$$
#
# The classes are taken to be independent. So $r$ has a diagonal covariance matrix $W$, and
# [multiplying by a matrix](A2_vectors_and_matrices.ipynb#What-a-matrix-does-to-a-covariance) gives
# the information:
#
# $$J_0 = \text{Cov}(U) = X^\top WX.$$

# %%
w = mu / (1 + mu)
J0 = X.T @ np.diag(w) @ X
assert np.allclose(np.linalg.inv(J0), model.covariance)
assert np.allclose(np.cov(true_score(Y).T), J0, rtol=0.05)

# %% [markdown]
# However large $\mu$ is, the weight $w$ stays below $\nu$. Counting more lumps in one spot tells us
# about that spot's rate $L$, and hardly more about the mix.
#
# ## Eq. 5 as printed
#
# The paper's Eq. 5 adds up $X^\top y$, and Eq. 6 takes off what was expected. For one profile that
# leaves a sum of plain residuals,
#
# $$U_{\text{plain}} = X^\top(y - \mu).$$
#
# That was the score in the binomial and Poisson studies, and here it is not. Section 4 does not say
# whether the equations were changed for it. If they were not, two things go wrong. The first is
# that the classes get the wrong say. The sum's three entries weight the classes by 1, $x$ and
# $x^2$. We measure a class's say by its share in each entry's variance.

# %%
variance = mu + mu**2
terms = {"score": w * X.T**2, "Eq. 5": variance * X.T**2}  # a row for each entry
say = {name: each / each.sum(axis=1, keepdims=True) for name, each in terms.items()}
large = {name: 100 * share[:, size >= 30].sum(axis=1) for name, share in say.items()}
assert large["Eq. 5"].max() < 10 and large["score"].min() > 30
table(pd.DataFrame(large, pd.Index(["1", "x", "x²"], name="% from 30 microns up, in entry")), 0)

# %% tags=["hide-input"]
# Figure: each class's share in the variance of the first entry
first = {name: share[0] for name, share in say.items()}
plots.lines(
    size,
    first,
    dots=first,
    xlabel="size of lump x (microns)",
    ylabel="share of the variance",
    alt="The score's shares are level up to 30 microns, and then fade. Those of Eq. 5 start high "
    "and are almost nothing beyond 24 microns.",
)

# %% [markdown]
# The figure shows the first entry. The score listens almost equally to every class up to about 30
# microns, and Eq. 5 mostly to the smallest. No entry of Eq. 5 gives the large lumps over 7%.
#
# The second fault is in Eq. 7, $R = U^\top J_0^{-1}U$. Call the matrix that is inverted there the
# **ruler**. A Mahalanobis distance needs the sum's own covariance matrix as its ruler. For the
# score that is $J_0$. But plain residuals have the variances $\mu + \mu^2/\nu$. With those on the
# diagonal of $V$, their ruler should be
#
# $$C = \text{Cov}(U_{\text{plain}}) = X^\top VX.$$
#
# The paper says only that $J_0^{-1}$ is the in-control covariance matrix. We take that to mean the
# covariance of the fitted coefficients, as in its Eq. 17, so its ruler is our $J_0$. To tell the
# two faults apart we will run three forms of the score chart.
#
# | form | sum | ruler | faults |
# |---|---|---|---|
# | score | the true score | $J_0$ | none |
# | Eq. 5 with $C$ | plain residuals | $C$ | the first |
# | Eq. 5 with $J_0$, the paper's as printed | plain residuals | $J_0$ | both |


# %%
def plain_sum(Y):
    return (Y - mu) @ X


C = X.T @ np.diag(variance) @ X
forms = {
    "score": (true_score, J0),
    "Eq. 5 with C": (plain_sum, C),
    "Eq. 5 with J₀": (plain_sum, J0),
}

# %% [markdown]
# As in [primer A2](A2_vectors_and_matrices.ipynb#Ellipses), write the ruler as $GG^\top$, where $G$
# is its Cholesky factor, and put $z = G^{-1}U$. Then $R = z^\top z$, an ordinary squared length.
# With the right ruler, the three entries of $z$ are uncorrelated and each has a variance of 1.


# %%
def standardised(Y, name):
    summed, ruler = forms[name]
    return summed(Y) @ np.linalg.inv(np.linalg.cholesky(ruler)).T  # a row z for each row U


# %% [markdown]
# Picture the in-control $z$ as a cloud of points. Here is its standard deviation along its longest
# axis, its middle one and its shortest.

# %% tags=["hide-input"]
# Table: the axes of each cloud, from the eigenvalues of its covariance matrix
axes = {name: np.linalg.eigvalsh(np.cov(standardised(Y, name).T))[::-1] ** 0.5 for name in forms}
assert np.allclose([axes["score"], axes["Eq. 5 with C"]], 1, atol=0.05)
assert axes["Eq. 5 with J₀"][0] > 20 * axes["Eq. 5 with J₀"][2]
table(pd.DataFrame(axes, ["longest axis", "middle", "shortest"]).T, 1)

# %% [markdown]
# The first two clouds are round. The third is huge, which does no harm, since its limit can be huge
# too. But it is also more than twenty times as long as it is thick. A limit on $R$ is a sphere, and
# must be wide enough for the long axis. A change along the short one then has very far to go.
#
# ## How large is the drift?
#
# The paper's process is in control up to mix $\tau = 16$. After that, each of the three coefficients
# gains $\delta$ of its own standard errors at every mix (Eq. 38–40):
#
# $$\beta_t = \beta_0 + (t - 16)\,\delta\sigma.$$
#
# Here $\sigma$ holds the three standard errors of one profile's fit, the square roots of the
# diagonal of $J_0^{-1}$. (Section 4 does not define them, so we follow Eq. 21.) The three scenarios
# have $\delta = 0.5$, 0.05 and 0.005. Those sound small. But as in
# [notebook 06](06_score_chart_and_mewma.ipynb), a chart feels the Mahalanobis distance $D$ of the
# move $\Delta = \delta\sigma$:
#
# $$D^2 = \Delta^\top J_0\Delta.$$
#
# Put in $J_0 = X^\top WX$. The vector $X\Delta$ holds the change in each class's $\ln\mu$, so
#
# $$D^2 = (X\Delta)^\top W(X\Delta) = \sum_i w_i\,(\text{change in } \ln\mu_i)^2.$$

# %%
change = X @ model.stderr  # in each class's ln μ, for δ = 1
D = np.sqrt(np.sum(w * change**2))
assert np.isclose(D**2, model.stderr @ J0 @ model.stderr) and round(D, 1) == 16.2
print(f"D = {D:.1f} δ")

# %% [markdown]
# **Here a move of $\delta$ standard errors is a Mahalanobis distance of $16.2\,\delta$.** In the
# binomial model of notebook 06 it was $2.4\,\delta$, for the intercept alone. Why so much more? The
# correlations between the three estimates hold the clue.

# %%
names = ["intercept", "x", "x²"]
table(pd.DataFrame(model.covariance / np.outer(model.stderr, model.stderr), names, names))

# %% [markdown]
# When the middle coefficient comes out too high by chance, the other two come out too low, and the
# fitted curve hardly moves. Each standard error is large because the others can make up for it. In
# the paper's drift nothing makes up: all three push the curve the same way.

# %% tags=["hide-input"]
# Figure: what one mix of drift does to the mean counts
plots.lines(
    size,
    {f"δ = {delta}": np.exp(delta * change) for delta in (0.5, 0.05, 0.005)},
    log="y",
    xlabel="size of lump x (microns)",
    ylabel="mean count, times its old value",
    alt="After one mix at delta 0.5 the mean is under twice its old value for small lumps, and over "
    "200 times for the largest. The other two curves stay near 1.",
)

# %%
steps = [[s, D * s, *np.exp(s * change[[0, 9, 18]])] for s in (0.5, 0.05, 0.005)]
table(steps, {"δ": 3}, ["δ", "distance D", "× at 3 microns", "× at 30", "× at 57"])

# %% [markdown]
# Every curve climbs to the right: in proportion, the drift is greatest for the large lumps, which
# Eq. 5 barely hears. At $\delta = 0.5$ the very first changed mix is at a distance of 8, with eleven
# times as many 30-micron lumps. That is hardly a drift at all. Only $\delta = 0.005$ creeps.
#
# Does the drift lie along the thin cloud's short axis? Here is how far one mix at $\delta = 0.05$
# moves that cloud along each axis.

# %% tags=["hide-input"]
# Table: the drift along the axes of the cloud for Eq. 5 with J₀
squares, directions = np.linalg.eigh(np.cov(standardised(Y, "Eq. 5 with J₀").T))
move = abs(standardised(mu * np.exp(0.05 * change), "Eq. 5 with J₀") @ directions)
along = {"move": move, "standard deviation": squares**0.5, "ratio": move / squares**0.5}
assert move.argmin() == along["ratio"].argmax() == 0
table(pd.DataFrame(along, ["shortest axis", "middle", "longest"]), 1)

# %% [markdown]
# It does not, but the short axis is where it stands out best from the noise. $R$ adds the squares
# as they are, so the noise of the long axis drowns that evidence.
#
# ## Five charts and their limits
#
# The paper runs a score chart with a window of 100, MEWMA with $\lambda = 0.2$, and T². With our
# three forms of the score chart, that makes five. Here is the score chart at its newest mix. The
# $z$ of a stretch is the sum of its mixes' $z$, since $G^{-1}$ multiplies each term alike.


# %%
def best_stretch(z):
    """The largest R (Eq. 8) and its k (Eq. 9). `z` has a row for each mix so far."""
    t = len(z)
    R = {k: np.sum(z[k:].sum(axis=0) ** 2) / (t - k) for k in range(max(0, t - 100), t)}
    return max(R.values()), max(R, key=R.get)


# %% tags=["hide-input"]
# Bookkeeping: the same statistic, for thousands of runs at once
def largest_R(runs, name):
    """Eq. 8 at every mix. `runs` has the axes (run, mix, class), and the result (run, mix)."""
    z = standardised(runs, name).transpose(1, 2, 0).copy()  # mix, entry, run: a fast layout
    totals = np.r_[0 * z[:1], z.cumsum(axis=0)]  # Eq. 5, less what was expected
    best = np.zeros((len(z), len(runs)))
    for length in range(1, min(100, len(z)) + 1):
        U = totals[length:] - totals[:-length]  # Eq. 6
        R = np.einsum("ter,ter->tr", U, U) / length  # Eq. 7: the sum of the entries' squares
        best[length - 1 :] = np.maximum(best[length - 1 :], R)
    return best.T


# %% [markdown]
# The folded `largest_R` is a fast version. `spcnb` has the first and the last form, and agrees.

# %%
for name, Chart in [("score", profiles.ScoreChart), ("Eq. 5 with J₀", hajifar.PrintedScoreChart)]:
    expected = Chart(model, 100, limit=1).monitor(Y[:120]).statistic
    assert np.allclose(largest_R(Y[None, :120], name)[0], expected)
    assert np.isclose(best_stretch(standardised(Y[:120], name))[0], expected[-1])

# %% [markdown]
# To draw the runs we use a short cut. With $\nu = 1$, a count is the number of failures before the
# first success, when each try succeeds with chance $1/(1 + \mu)$. NumPy's `geometric` counts the
# success too, so we take 1 off.


# %%
def draw(delta, runs, mixes, rng):
    drift = delta * np.maximum(np.arange(1, mixes + 1) - 16, 0)
    means = mu * np.exp(np.outer(drift, change))
    return rng.geometric(1 / (1 + means), (runs, mixes, 19)) - 1


# %% [markdown]
# The limits come from Eq. 10, as in notebook 06: at each mix, 0.5% of the runs that are still quiet
# must signal. We use 20,000 in-control runs of 100 mixes, in batches.

# %%
rng, calm = np.random.default_rng(2), {name: [] for name in forms}
for _ in range(200):
    runs = draw(0, 100, 100, rng)
    for name in forms:
        calm[name].append(largest_R(runs, name))


# %%
def limits_from(paths):
    found = []
    for t in range(100):
        found.append(np.quantile(paths[:, t], 0.995))
        paths = paths[paths[:, t] <= found[t]]
    return np.r_[found, [np.mean(found[-25:])] * 100]  # one steady limit after mix 100


# %%
limits = {name: limits_from(np.concatenate(calm[name])) for name in forms}
centres = {name: np.mean(calm[name], axis=(0, 1)) for name in forms}  # the means in control

# %% [markdown]
# MEWMA and T² each have one limit, which `spcnb` finds.

# %%
mewma = profiles.MewmaChart(model, 0.2).calibrate(200, seed=0, runs=2000)
t2 = profiles.HotellingChart(model).calibrate(200, seed=0, runs=2000)
limits |= {"MEWMA": np.full(200, mewma.limit), "T²": np.full(200, t2.limit)}
assert min(limit[-1] for limit in limits.values()) > 1.5 * stats.chi2.ppf(0.995, 3)
table({name: [limit[-1]] for name, limit in limits.items()}, 0)

# %% [markdown]
# Those are the five steady limits. The one for Eq. 5 with $J_0$ is about two million, as its huge
# cloud led us to expect. Even the other four are well above 12.84, the value that the $\chi^2$
# table would give for one profile with three coefficients, and which
# [fails for counts](04_profiles_and_t2.ipynb#What-the-χ²-limit-really-gives).


# %% tags=["hide-input"]
# Bookkeeping: all five statistics for many runs, and the mix at which each run first signals
def statistics(runs):
    errors = model.fit(runs.reshape(-1, 19)).coef.reshape(*runs.shape[:2], 3) - model.beta0
    Z = 0.2 * errors
    for t in range(1, Z.shape[1]):
        Z[:, t] += 0.8 * Z[:, t - 1]
    fitted = {"MEWMA": 9 * np.sum(Z @ J0 * Z, axis=2), "T²": np.sum(errors @ J0 * errors, axis=2)}
    fitted = {
        name: np.where(np.isnan(v), np.inf, v) for name, v in fitted.items()
    }  # no fit: signal
    return {name: largest_R(runs, name) for name in forms} | fitted


def first_signals(paths):
    """A column for each chart. A run with no signal has infinity."""
    beyond = {name: path > limits[name][: path.shape[1]] for name, path in paths.items()}
    return pd.DataFrame({n: np.where(b.any(1), b.argmax(1) + 1, np.inf) for n, b in beyond.items()})


trial = statistics(Y[None, :50])
assert np.allclose(trial["MEWMA"][0], mewma.monitor(Y[:50]).statistic)
assert np.allclose(trial["T²"][0], t2.monitor(Y[:50]).statistic)

# %% [markdown]
# Now the experiment: 1,000 runs of each scenario, with all five charts watching the same mixes.

# %%
mixes = {0.5: 20, 0.05: 36, 0.005: 116}  # long enough for every chart to signal
rng = np.random.default_rng(3)
data = {delta: draw(delta, 1000, n, rng).astype(float) for delta, n in mixes.items()}
paths = {delta: statistics(runs) for delta, runs in data.items()}
times = {delta: first_signals(each) for delta, each in paths.items()}  # run by chart

# %% [markdown]
# A signal by mix 16 is a false alarm. If the limits are right, each score chart has one in
# $1 - 0.995^{16}$ of the runs, which is 7.7%.

# %% tags=["hide-input"]
# Table: the runs that signal by mix 16
early = (pd.concat(times.values()) <= 16).mean()
assert np.allclose(early[list(forms)], 1 - 0.995**16, atol=0.02)
assert all(np.isfinite(each).all(axis=None) for each in times.values())
table((100 * early).to_frame("% of runs with a false alarm").T, 1)

# %% [markdown]
# MEWMA has fewer, as it starts from zero. Even with both faults, Eq. 5 gives an honest chart.
# Simulated limits fix the false-alarm rate of whatever statistic they are given. Any price must be
# paid in speed.
#
# ## Figure 2
#
# The paper's Figure 2 shows one run of each scenario. Here is the first of ours, with the true
# score. Each chart is drawn up to its first signal.

# %% tags=["hide-input"]
# Figure: the first run of each scenario, on the paper's three charts
three = ["score", "MEWMA", "T²"]
trial = statistics(Y[:10_000].reshape(100, 100, 19))
centres |= {name: trial[name].mean() * np.ones(100) for name in three[1:]}


def up_to_signal(delta, name):
    end = int(times[delta][name][0])
    look = {"name": name, "tau": 16, "xlabel": "mix", "log": "y"}
    statistic, title = paths[delta][name][0, :end], f"δ = {delta}: signal at {end}"
    return plots.chart(
        statistic, limits[name][:end], centre=centres[name][:end], title=title, **look
    )


plots.beside(
    *(up_to_signal(delta, name) for delta in mixes for name in three),
    columns=3,
    alt="Nine control charts, a row for each drift and a column for each chart. In the top row all "
    "signal at mix 17. In the bottom row each climbs slowly.",
)

# %% [markdown]
# Each row is one run, and the scales are logarithmic. In the top row the score and T² leap over
# their limits at mix 17, the first changed one, and MEWMA just scrapes over. That is luck, and so
# is the score's signal at 17 in the middle row: we will see that each usually takes longer. In the
# bottom row the signals come at 26, 47 and 84.
#
# From one such set of runs, the paper ranks the charts in each scenario. For the slowest drift its
# order is MEWMA, then the score chart, then T².
#
# *Predict:* at $\delta = 0.005$, will the order of the three signals stay the same from one run to
# the next? The left plot shows one run, with each statistic divided by its limit. The right one
# shows when all 1,000 runs signal. Try the score chart's other forms too.


# %% tags=["hide-input"]
# Panel: one run of the three charts, beside the signal times of 1,000
def one_run(delta, form, run, paths=paths, limits=limits, times=times):
    ends = {name: int(times[delta][name][run]) for name in (form, "MEWMA", "T²")}
    label = {name: name.replace("Eq. 5", "score: Eq. 5") for name in ends}
    ratios = {label[n]: paths[delta][n][run, :end] / limits[n][:end] for n, end in ends.items()}
    ratios = {name: (np.arange(len(ratio)) + 1, ratio) for name, ratio in ratios.items()}
    look = {"marks": {"true change": 16.5}, "xlabel": "mix"}
    title = "signals: score {}, MEWMA {}, T² {}".format(*ends.values())
    left = {"ylim": (0, 1.4), "levels": {"limit": 1}, "ylabel": "statistic ÷ limit", "title": title}
    bins = np.arange(0.5, times[delta].max(axis=None) + 3, 2 if delta < 0.01 else 1)
    many = {label[name]: times[delta][name] for name in ends}
    return plots.beside(
        plots.lines(None, ratios, **look, **left),
        plots.histogram(many, bins, title="first signals of 1,000 runs", **look),
        alt="In one run the three statistics climb to their limits in turn. Over 1,000 runs the "
        "score chart tends to signal first, MEWMA next and T² last.",
    )


panel(
    one_run,
    delta=slider("drift δ", [0.005, 0.05, 0.5]),
    form=slider("score chart", list(forms)),
    run=slider("run", range(30)),
)

# %% [markdown]
# <details><summary>Answer</summary>
#
# Mostly, with the true score: the three humps overlap only a little. But that order starts with the
# score chart, and is not the paper's. With Eq. 5 and $J_0$, the score chart's hump is wide and covers
# MEWMA's. Then the order often changes from run to run.
#
# </details>
#
# We can count the orders, among the runs in which none of the three gives a false alarm.

# %% tags=["hide-input"]
# Table: how often each order of the three signals comes up
orders = {}
for name in forms:
    t = times[0.005][[name, "MEWMA", "T²"]]
    S, M, T = t[t.min(axis=1) > 16].to_numpy().T  # the signals of the score chart, MEWMA and T²
    orders[name] = [np.mean((S < M) & (M < T)), np.mean((M < S) & (S < T))]
orders = pd.DataFrame(orders, ["% score, MEWMA, T²", "% MEWMA, score, T² (the paper's)"]).T
assert orders.iloc[0, 0] > 0.85 and orders.iloc[0, 1] < 0.05 and 0.5 < orders.iloc[2, 1] < 0.75
table(100 * orders, 0)

# %% [markdown]
# The paper's order comes up in 1% of runs with the true score, and in 63% with Eq. 5 and $J_0$.
# That hints at which chart it ran.
#
# ## Table 11
#
# Table 11 gives the time of each signal in the paper's three runs, and the score chart's estimate
# $\hat\tau$ of the change point. For the slowest drift the score chart signals at mix 61, with
# $\hat\tau = 47$. Here is that cell from a plain loop, with Eq. 5 and $J_0$. The $k$ that wins at
# the signal is $\hat\tau$.


# %%
def run_to_signal(delta, name, rng):
    z = np.zeros((100, 3))
    for t in range(1, 101):
        means = np.exp(X @ (model.beta0 + max(t - 16, 0) * delta * model.stderr))
        y = rng.negative_binomial(1, 1 / (1 + means))  # ν and p, as in Eq. 36
        z[t - 1] = standardised(y, name)
        R, k = best_stretch(z[:t])
        if limits[name][t - 1] < R:
            return t, k


# %%
rng = np.random.default_rng(4)
looped = np.array([run_to_signal(0.005, "Eq. 5 with J₀", rng) for _ in range(200)])
print("signal and τ̂ in the first five runs:", looped[:5].tolist())

# %% [markdown]
# The runs differ widely. The paper's numbers are one draw, from data that we do not have, so nobody
# can recompute them. We can only ask whether they are a *plausible* draw. First we check the loop
# against the fast code. As in notebook 06, a run with a false alarm is left out.

# %%
looping, fast = (t[t > 16] for t in (looped[:, 0], times[0.005]["Eq. 5 with J₀"]))
print(f"mean signal: {looping.mean():.1f} by the loop, {fast.mean():.1f} by the fast code")
assert abs(looping.mean() - fast.mean()) < 4 * np.hypot(stats.sem(looping), stats.sem(fast))

# %% [markdown]
# Here is the whole table, from the **stored** ledger. Under each printed number is the median of
# 10,000 runs. The printed one is a single run, so it is
# [no evidence](01_control_charts.ipynb#Reading-a-table-beside-ours) (○). The paper calls the score chart RST, and $\hat\tau$ CP.

# %%
paper_table(papers.stored_ledger(), "hajifar", 11)

# %% [markdown]
# The medians for the score chart are those of the true score. MEWMA and T² are near the printed
# numbers, but in scenario 3 the score chart is far off: 31 against 61, and 26 against 47. How far
# is too far? Let us set each printed number beside the middle 95% of our own runs, for all three
# forms. (With 1,000 runs the ends are rough.)


# %% tags=["hide-input"]
# Bookkeeping: the signal and the estimate of τ (Eq. 9) in each run that has no false alarm
def estimate(delta, name):
    found = []
    for z, t in zip(standardised(data[delta], name), times[delta][name].astype(int), strict=True):
        if t > 16:
            R = np.sum(z[:t][::-1].cumsum(axis=0) ** 2, axis=1) / np.arange(1, t + 1)
            found.append(t - 1 - R[:100].argmax())
    return np.array(found)


signal = {(s, name): t[t > 16].to_numpy() for s in mixes for name, t in times[s].items()}
tau_hat = {(s, name): estimate(s, name) for s in mixes for name in forms}

# %% tags=["hide-input"]
# Table: each printed number, and the middle 95% of our 1,000 runs
printed, rows, outside = papers.printed("hajifar", 11).set_index(["delta", "chart"]), {}, []
for name, key in zip(limits, ["rst"] * 3 + ["mewma", "t2"], strict=True):
    for what, column, ours in [("signal", "alarm_time", signal), ("τ̂", "tau_hat", tau_hat)]:
        for s in (s for s in mixes if (s, name) in ours):
            low, high = np.quantile(ours[s, name], [0.025, 0.975], method="inverted_cdf")
            theirs = int(printed[column][s, key])
            place = "in" if low <= theirs <= high else "NOT in"
            outside += [name] * (place != "in")
            rows.setdefault((name, what), {})[f"δ = {s}"] = f"{theirs} {place} {low:.0f}–{high:.0f}"
assert outside == ["score"] * 3 + ["Eq. 5 with C"] * 3
assert max(signal[0.005, name].max() for name in ("score", "Eq. 5 with C")) < 61
table(pd.DataFrame(rows).T.rename_axis(["chart", "number"]))

# %% [markdown]
# Every printed number for MEWMA and T² is an ordinary draw. Of the score chart's six, three are
# outside our range with the true score, and the same three with $C$. With Eq. 5 and $J_0$ all six
# are inside. For the slowest drift, not one run of the first two forms lasts until mix 61.
#
# So Table 11 behaves as Eq. 5 to 7 do when they are taken to the letter, with the negative
# binomial's information as $J_0$. That is a reading, and not knowledge of what the authors did. It
# rests on two runs, since the first scenario suits all three forms, and a form that we have not
# tried might fit as well.
#
# ### The change points
#
# The printed estimates are 16, 19 and 47, and the truth is 16 each time. Is 47 a fault of Eq. 5?
# Here is the mean of $\hat\tau$ in our runs.

# %% tags=["hide-input"]
# Table: the mean estimate of τ
mean_tau = pd.DataFrame({name: {s: tau_hat[s, name].mean() for s in mixes} for name in forms})
assert (mean_tau.diff().iloc[1:] > 1).all(axis=None) and mean_tau.loc[0.005].min() > 16 + 5
assert mean_tau.loc[0.005].is_monotonic_increasing
table(mean_tau.rename_axis("δ"), 1)

# %% [markdown]
# Only in part. The slower the drift, the later the estimate, with every form. Even the true score
# gives 25.2 on average for the slowest. Eq. 9 looks for a *step*, and the first mixes of a slow
# drift are almost unchanged: after five of them the distance is only $5 \times 0.08 = 0.4$. Is that
# slow start the whole reason? Compare a real step, of $\delta = 0.05$ so that it takes about as
# long to find. We also count the signals won by one wild mix, where the best stretch is the last
# mix alone.

# %%
chart = profiles.ScoreChart(model, 100, limit=limits["score"])
step = profiles.run_lengths(chart, profiles.Step([0.05] * 3, tau=16), runs=2000, seed=6)
cases = {"drift, δ = 0.005": (signal[0.005, "score"], tau_hat[0.005, "score"])}
cases["step, δ = 0.05"] = (16 + step.lengths, step.tau_hat)

# %% tags=["hide-input"]
# Table: the true score's signal and estimate, under the drift and under the step
dated = {
    name: [t.mean(), k.mean(), 100 * np.mean(k == t - 1), k[k < t - 1].mean()]
    for name, (t, k) in cases.items()
}
dated = pd.DataFrame(dated, ["mean signal", "mean τ̂", "% won by one mix", "mean τ̂ of the rest"]).T
assert 16 + 3 < dated.iloc[1, 3] < dated.iloc[1, 1] - 1
assert np.ptp(dated["mean signal"]) < 1 and dated.iloc[:, 2].between(25, 40).all()
assert 16 + 3 < dated.iloc[1, 1] < dated.iloc[0, 1] - 2
table(dated, 1)

# %% [markdown]
# It is not the whole reason. The step is dated better than the drift, but still about six mixes
# late. About three signals in ten are won by one mix, and then $\hat\tau$ is just the mix before
# the signal. Yet even the rest are over four mixes late. So with these counts and a small change,
# look for the cause some way before $\hat\tau$.
#
# ## Which chart is fastest?
#
# One run cannot rank the charts, but a thousand can. We compare the mean **delay**, the number of
# mixes from the change to the signal. The paper's drifts are all rises. We add the same three as
# falls, which would mean a better mix, or perhaps a microscope that has begun to miss lumps.
#
# *Predict:* which of Eq. 5's two faults costs more time, the wrong sum or the wrong ruler?

# %%
rng = np.random.default_rng(5)
for delta, n in {-0.5: 30, -0.05: 46, -0.005: 116}.items():
    times[delta] = first_signals(statistics(draw(delta, 1000, n, rng)))

# %% tags=["hide-input"]
# Table: the mean delays
waits = {delta: (t - 16)[t > 16] for delta, t in times.items()}  # false alarms are left out
delay = pd.DataFrame({delta: each.mean() for delta, each in waits.items()}).T.rename_axis("δ")
error = pd.DataFrame({delta: each.sem() for delta, each in waits.items()}).T
assert np.isfinite(delay).all(axis=None)
table(delay.assign(**{"largest standard error": error.max(axis=1)}), 1)

# %% tags=["hide-input"]
# Figure: the mean delays for the slowest rise and the slowest fall
plots.beside(
    *(
        plots.bars(
            delay.loc[[delta]].T.set_axis(["mean delay"], axis=1),
            title=f"{word}: δ = {delta}",
            xlabel="mixes from the change to the signal",
            xlim=(0, 70),
        )
        for word, delta in [("a rise", 0.005), ("a fall", -0.005)]
    ),
    alt="Bars of mean delay. For the rise the true score is fastest and T² slowest. For the fall "
    "MEWMA is fastest and Eq. 5 with J₀ slowest.",
)


# %% tags=["hide-input"]
# Check: each ranking in the text below holds by more than four standard errors
def beats(delta, *order):
    mean, se = delay.loc[delta], error.loc[delta]
    return all(mean[b] - mean[a] > 4 * np.hypot(se[a], se[b]) for a, b in pairwise(order))


score, with_C, with_J0 = forms
for delta in (0.05, 0.005):
    assert beats(delta, score, with_C, "MEWMA", with_J0) and beats(delta, "MEWMA", "T²")
assert beats(0.005, with_J0, "T²") and beats(0.5, "T²", with_J0, "MEWMA")
assert delay.loc[0.5, [score, "T²"]].max() < 1.05
assert all(beats(delta, "MEWMA", score, with_J0) for delta in (-0.5, -0.05, -0.005))
assert beats(-0.5, "T²", score) and beats(-0.05, "T²", score)
assert (delay[with_J0] - delay[with_C] > 2 * (delay[with_C] - delay[score])).all()

# %% [markdown]
# <details><summary>Answer</summary>
#
# The wrong ruler, in all six drifts.
#
# </details>
#
# The bars show the two slowest drifts, and a short bar is a fast chart.
#
# **What Eq. 5 costs.** For the slowest rise, the true score needs 14.2 mixes. Plain residuals, with
# their own covariance matrix $C$, need 19.0. Measured with $J_0$, they need 34.5. So the wrong sum
# costs about five mixes, and the wrong ruler about fifteen more.
#
# **Rises.** With the true score, the score chart is the fastest of the five for the two slower
# rises, and signals at once for the other. If the paper's example did use Eq. 5 with $J_0$, then for rises the chart is
# better than the example shows.
#
# **Falls.** That praise is for rises only. At $\delta = -0.005$ the true score needs 23.1 mixes and
# MEWMA 16.4. MEWMA is ahead of the score chart for the two faster falls as well, and there so is
# T². A chart can be quick in one direction and slow in the other, as
# [notebook 08](08_biased_charts_and_firth.ipynb) explains.
#
# Now we can weigh what the paper concludes from its three runs.
#
# | scenario | the paper's run | on average, Eq. 5 with $J_0$ | on average, true score |
# |---|---|---|---|
# | $\delta = 0.5$ | The score chart and T² are alike, and beat MEWMA. | Both beat MEWMA, and T² is first. | As the paper says. |
# | $\delta = 0.05$ | The three are close. | MEWMA is about two mixes ahead of the others. | The score chart takes about half as long as MEWMA. |
# | $\delta = 0.005$ | MEWMA, then the score chart, then T². | As the paper says. | The score chart, then MEWMA, then T². |
#
# For the slowest drift, the paper's ranking holds with Eq. 5 as printed, and not with the true
# score. All of this is for one fitted model, and for drifts that move its three coefficients
# together.
#
# ## Summary
#
# - Overdispersed counts need a family that allows for them. The negative binomial has the variance
#   $\mu + \mu^2/\nu$.
# - The score is $X^\top(y - \mu)$ only for a canonical link. Here each residual must first be divided
#   by $1 + \mu/\nu$.
# - With simulated limits, the wrong sum keeps its false-alarm rate and loses speed. In this example
#   most of the loss comes from measuring it with a covariance matrix that is not its own.
# - A drift of $\delta$ standard errors in all three coefficients is a distance of $16.2\,\delta$.
# - Table 11 is one run of each scenario. Its signals and change points are plausible under Eq. 5
#   with $J_0$, and three of them are not under the true score.
# - With the true score, no chart here beats the score chart for the paper's rises. For the same
#   drifts as falls, MEWMA does.
#
# ## Exercises
#
# **1.** By hand, find the standard deviation of the in-control count of 30-micron lumps.

# %%
answer = ...
check("09.1", answer)

# %% tags=["solution"]
# Solution 1
# Find the mean from Eq. 37, and then the variance μ + μ².
mean = np.exp(6.0781 - 0.0104 * 30 - 0.0030 * 30**2)
worked("09.1", np.sqrt(mean + mean**2))

# %% [markdown]
# **2.** The weight of a class in the information is $\mu/(1 + \mu/\nu)$. How many times as much
# weight does the 3-micron class carry as the 30-micron class, to two decimals? For Poisson counts
# it would be the ratio of their means, about 19.

# %%
answer = ...
check("09.2", answer)

# %% tags=["solution"]
# Solution 2
# Hardly more. However large a count is, with ν = 1 it is worth one unit at most.
weight = mu / (1 + mu)
worked("09.2", weight[0] / weight[9])

# %% [markdown]
# **3.** An engineer takes these counts for Poisson ones, and runs a score chart with a window of 1
# and the $\chi^2$ limit 12.84 (three coefficients, so 3 degrees of freedom). What share of
# in-control mixes signals? Simulate 5,000, and give the share as a fraction of 1, to three
# decimals. The engineer's model is `profiles.ProfileModel(X, model.beta0, "poisson")`.

# %%
answer = ...
check("09.3", answer)

# %% tags=["solution"]
# Solution 3
# Nearly every one. The χ² limit assumes the Poisson variance μ, and the counts of
# small lumps have hundreds of times as much.
wrong = profiles.ScoreChart(profiles.ProfileModel(X, model.beta0, "poisson"), 1, limit=12.84)
share = wrong.monitor(model.simulate(5000, seed=1)).signals.mean()
worked("09.3", share, working=f"share {share:.3f}")

# %% [markdown]
# **4.** Write the score of one negative binomial profile `y`, for any design matrix `X`, coefficients
# `beta` and shape `nu`. Return a vector with an entry for each coefficient. The arguments may be
# plain lists, so pass them through `np.array` first.


# %%
def my_score(X, y, beta, nu):
    return ...


check("09.4", my_score)


# %% tags=["solution"]
# Solution 4
# Find the means, turn each residual into r, and multiply by the transpose of X.
def solved_score(X, y, beta, nu):
    X, y = np.array(X), np.array(y)
    mu = np.exp(X @ beta)
    return X.T @ ((y - mu) / (1 + mu / nu))


worked("09.4", solved_score)

# %% [markdown]
# **5.** Suppose that the instrument could read the rate $L$ itself, with no counting noise. $L$ has
# a gamma distribution, with variance $\mu^2/\nu$ and log-likelihood
#
# $$\ell = -\frac{\nu L}\mu - \nu\ln\mu + (\text{terms without } \mu).$$
#
# Find its $r = d\ell/d\eta$, and its weight $\text{Var}(r)$. Compare them with those of a count. For
# which classes would the better instrument be worth having?

# %% [markdown] tags=["solution"]
# <details><summary>Solution 5</summary>
#
# Differentiate in $\mu$:
#
# $$\frac{d\ell}{d\mu} = \frac{\nu L}{\mu^2} - \frac\nu\mu = \frac{\nu(L - \mu)}{\mu^2}.$$
#
# Multiply by $d\mu/d\eta = \mu$:
#
# $$r = \frac{L - \mu}{\mu/\nu}.$$
#
# Divide the variance of $L$ by the square of that denominator:
#
# $$\text{Var}(r) = \frac{\mu^2/\nu}{\mu^2/\nu^2} = \nu.$$
#
# A count has $1 + \mu/\nu$ in the denominator, and the weight $\mu/(1 + \mu/\nu)$. When $\mu$ is far
# above $\nu$ the 1 hardly matters, and the count is nearly as good as the rate. The better instrument
# would help only with the large, rare lumps, where a count's weight is about $\mu$.
#
# </details>

# %% [markdown]
# ## For a reading group
#
# - What does a simulation from a fitted model show about a real process? What can it not show?
# - The model treats the 19 counts of a mix as independent. Would a badly mixed batch behave like
#   that? What would happen to $J_0$ if it did not?
# - What one sentence in the paper would have settled which score chart it ran?
# - A tyre maker may care only about rises, and most about large lumps. What chart would you build?
#
# Next: batches, in [notebook 10](10_arma_charts.ipynb), or more on profiles in
# [notebook 13](13_beyond_the_papers.ipynb).
#
# ## References
#
# - Hajifar, S. and Mahlooji, H. *Phase II Monitoring of Generalized Linear Profiles Under Different
#   Types of Changes.* Sections 2.1, 4 and 5, Table 11 and Figure 2.
#
# As cited by Hajifar and Mahlooji:
#
# - Shadman, A., Zou, C., Mahlooji, H. and Yeh, A. B. (2017). A change point method for Phase II
#   monitoring of generalized linear profiles. *Communications in Statistics – Simulation and
#   Computation* 46(1), 559–578. The source of the score chart, and of the in-control data.
# - Ver Hoef, J. M. and Boveng, P. L. (2007). Quasi-Poisson vs. negative binomial regression: how
#   should we model overdispersed count data? *Ecology* 88(11), 2766–2772. The method by which the
#   in-control model was fitted.
