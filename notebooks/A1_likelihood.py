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
# # Primer A1: likelihood
#
# > *"Our rolls of cloth average four flaws. This one has nine. What is the loom's rate now, how sure
# > can I be, and has it really changed?"*
#
# One curve answers all three questions. It is shaped like a hill. By the end you will be able to draw
# it, find its top, and read a standard error from its shape. You will also know three ways to measure
# how far a claim lies from the top. Later in the course, each of the three becomes a control chart.
#
# **Read first:** [notebook 00](00_start_here.ipynb). You need
# means, variances, the normal distribution and the idea of a test. You also need to know that a
# derivative is a slope; the rules that we use are listed below. **Time:** 2½ hours, and 50 minutes
# more for the exercises. The start of [The score](#The-score) is a good place for a break.

# %%
import numpy as np
from scipy import special, stats

from spcnb import profiles
from spcnb.teaching import check, panel, plots, slider, table, worked

# %% [markdown]
# ## The data
#
# An inspector counts the flaws in each roll. Here are 30 made-up rolls from a loom that averages 4, and
# then today's roll.

# %% tags=["hide-input"]
# Figure: thirty ordinary rolls, and today's
plots.scatter(
    {
        "earlier rolls": (np.arange(1, 31), np.random.default_rng(0).poisson(4, 30)),
        "today's roll": ([31], [9]),
    },
    levels={"usual mean": 4},
    xlabel="roll",
    ylabel="flaws",
    alt="Thirty counts of flaws scattered about a mean of 4, and a last count of 9.",
)

# %% [markdown]
# Today's count is high, but ordinary rolls vary a good deal too. To weigh it we need a model.
#
# Flaws that fall independently, at a steady rate, follow the **Poisson distribution**. If the mean
# count is $\mu$, the chance of exactly $y$ flaws is
#
# $$P(y) = \frac{\mu^y e^{-\mu}}{y!}, \qquad y = 0, 1, 2, \dots$$
#
# Here $y! = 1 \times 2 \times \dots \times y$, and $0! = 1$. The variance of a Poisson count equals its
# mean, $\mu$. An unknown number in a model, such as $\mu$, is called a **parameter**.

# %% [markdown]
# ## The likelihood
#
# We saw $y = 9$. If the mean is still 4, the chance of that was
#
# $$\frac{4^9 e^{-4}}{9!} = \frac{262144 \times 0.0183}{362880} = 0.0132.$$
#
# Do the same for some other means.

# %%
guesses = np.array([4, 6, 9, 12, 16])
table({"mean μ": guesses, "chance of 9 flaws": stats.poisson.pmf(9, guesses)}, 4)

# %% [markdown]
# We have just used the formula backwards. Usually $\mu$ is fixed and $y$ varies. Here the data are
# fixed, and $\mu$ varies. Read that way, the formula is the **likelihood** of $\mu$:
#
# $$L(\mu) = \frac{\mu^9 e^{-\mu}}{9!}.$$

# %% tags=["hide-input"]
# Figure: three distributions, and the likelihood
ys, mus = np.arange(25), np.linspace(1, 20, 200)
laws = {f"μ = {mu}": stats.poisson.pmf(ys, mu) for mu in (4, 9, 16)}
plots.beside(
    plots.lines(
        ys,
        laws,
        dots=laws,
        marks={"the count we saw": 9},
        xlabel="count y",
        ylabel="probability",
        title="Fix μ, and vary y",
        ylim=(0, 0.21),
    ),
    plots.lines(
        mus,
        {"likelihood": stats.poisson.pmf(9, mus)},
        dots={f"μ = {mu}": ([mu], [stats.poisson.pmf(9, mu)]) for mu in (4, 9, 16)},
        xlabel="mean μ",
        ylabel="L(μ)",
        title="Fix y = 9, and vary μ",
        ylim=(0, 0.21),
    ),
    alt="Three Poisson distributions cut at a count of 9, and the likelihood hill that they trace.",
)

# %% [markdown]
# On the left, each distribution crosses the dashed line at some height. Those three heights are the
# three dots on the right. Every other $\mu$ gives a height too, and together they make the hill.
#
# Its top is the **maximum likelihood estimate**, written $\hat\mu$: the value under which our data were
# most probable. A likelihood is *not* the probability that $\mu$ is right. We use it only to compare
# values. A mean of 9 makes today's count about ten times as probable as a mean of 4 does: 0.1318
# against 0.0132.
#
# ### Take logarithms
#
# The **log-likelihood** is $\ell = \ln L$, where $\ln$ is the natural logarithm. It rises when $L$ does,
# so its top is in the same place. Its rules are $\ln ab = \ln a + \ln b$, $\ln(a/b) = \ln a - \ln b$,
# $\ln a^c = c \ln a$ and $\ln e^x = x$. (We also write $e^x$ as $\exp x$.) They give
#
# $$\ell(\mu) = y \ln\mu - \mu - \ln y!.$$
#
# The last term has no $\mu$ in it. It lifts or lowers the whole hill, and changes neither its shape nor
# any difference in height. We drop such constants from now on.
#
# At the top, the hill is level. We write $\ell'$ for the derivative of $\ell$, so we want
# $\ell'(\mu) = 0$. These are all the rules that we need, with $c$ for a constant.
#
# | function of $x$ | $c$ | $x$ | $x^2$ | $1/x$ | $\ln x$ | $e^x$ | $cf(x)$ | $f(x) + g(x)$ | $f(x)g(x)$ | $f(g(x))$ |
# |---|---|---|---|---|---|---|---|---|---|---|
# | its derivative | $0$ | $1$ | $2x$ | $-1/x^2$ | $1/x$ | $e^x$ | $cf'$ | $f' + g'$ | $f'g + fg'$ | $f'(g(x)) g'(x)$ |
#
# The last two are the *product rule* and the *chain rule*. By the chain rule, $\ln(1 - x)$ has the
# derivative $1/(1 - x)$ times $-1$. Now differentiate $\ell$ a term at a time:
#
# $$\ell'(\mu) = \frac{y}{\mu} - 1.$$
#
# That is zero at $\hat\mu = y = 9$, as the picture said.
#
# ### Several counts
#
# With $n$ independent counts $y_1, \dots, y_n$, the chances multiply. So the log-likelihoods **add**:
#
# $$\ell(\mu) = \sum_{i=1}^n (y_i \ln\mu - \mu).$$
#
# The counts sum to $n$ times their mean $\bar y$:
#
# $$\ell(\mu) = n\bar y \ln\mu - n\mu.$$
#
# The slope is $n\bar y/\mu - n$, which is zero at $\hat\mu = \bar y$. We can check that with no calculus,
# by trying many values.


# %%
def loglik(mu, counts):
    return np.sum(counts) * np.log(mu) - np.size(counts) * mu


# %%
grid = np.linspace(1, 20, 1901)
best = grid[loglik(grid, [9, 5, 7]).argmax()]
print(f"for the counts 9, 5 and 7 the top is at {best:.2f}")
assert np.isclose(best, np.mean([9, 5, 7]))

# %% [markdown]
# ### The normal likelihood
#
# A measurement, such as a weight, has a **density** $f(x)$ in place of a list of chances. The chance of
# landing in a narrow strip at $x$ is $f(x)$ times the strip's width. The width does not depend on the
# parameter, so it is one more constant to drop. The likelihood is the density at the data.
#
# Take normal readings with a known mean $\mu_0$, and an unknown variance. Call the variance $v$, so that
# we can differentiate in it. One reading has the density
#
# $$f(x) = \frac{1}{\sqrt{2\pi v}} \exp\left(-\frac{(x - \mu_0)^2}{2v}\right).$$
#
# Take the logarithm, and drop the constant $-\frac12\ln 2\pi$:
#
# $$\ln f(x) = -\frac12 \ln v - \frac{(x - \mu_0)^2}{2v}.$$
#
# Add over $n$ readings, and write $S$ for the sum of their $(x_i - \mu_0)^2$:
#
# $$\ell(v) = -\frac n2 \ln v - \frac{S}{2v}.$$
#
# The first term objects to a large variance, and the second to a small one. Differentiate:
#
# $$\ell'(v) = -\frac{n}{2v} + \frac{S}{2v^2}.$$
#
# Set that to zero, and multiply by $2v^2$. Then $nv = S$, so
#
# $$\hat v = \frac Sn.$$
#
# The divisor is $n$, and not $n - 1$, as no mean was estimated. Five weights that miss $\mu_0 = 500$ by
# −1, 2, −3, 0 and 1 have $S = 15$, and so $\hat v = 3$. SciPy's density agrees.

# %%
readings = np.array([499, 502, 497, 500, 501])
heights = sum(stats.norm.logpdf(x, 500, np.sqrt(grid)) for x in readings)  # one for each v
assert np.allclose(heights, -5 / 2 * np.log(2 * np.pi * grid) - 15 / (2 * grid))
print(f"the top is at v = {grid[heights.argmax()]:.2f}")

# %% [markdown]
# ### A profile likelihood
#
# Sometimes there are two unknowns, and we care about only one. Six rolls have 3, 5, 4, 9, 8 and 10 flaws.
# Suppose that the mean was 4 up to some roll $\tau$, and had a new value $\mu_1$ after it. We want
# $\tau$, the **change point**, but we do not know $\mu_1$ either.
#
# The way out is to take them in turn. Fix $\tau$. Then only $\mu_1$ is unknown, and we know its best
# value: the mean of the counts after $\tau$. Put that in, and note the height of the hill. As a function
# of $\tau$, this best height is the **profile log-likelihood**.
#
# We measure it from the height for "no change". The rolls up to $\tau$ have a mean of 4 either way, so
# their terms cancel, and only the later rolls count.
#
# For $\tau = 3$ the later counts have a sum of 27 and a mean of 9. The height is
#
# $$(27 \ln 9 - 3 \times 9) - (27 \ln 4 - 3 \times 4) = 6.90.$$

# %%
rolls = np.array([3, 5, 4, 9, 8, 10])
new_mean = [rolls[tau:].mean() for tau in range(6)]
profile = [loglik(new_mean[tau], rolls[tau:]) - loglik(4, rolls[tau:]) for tau in range(6)]
table({"τ": range(6), "best new mean": new_mean, "profile log-likelihood": profile})

# %% tags=["hide-input"]
# Figure: a hill for each τ, and the heights of their tops
hills = {f"τ = {tau}": loglik(mus, rolls[tau:]) - loglik(4, rolls[tau:]) for tau in range(6)}
labels = {"ylabel": "ℓ above no change", "ylim": (0, 7.5)}
plots.beside(
    plots.lines(
        mus,
        hills,
        dots={name: ([new_mean[tau]], [profile[tau]]) for tau, name in enumerate(hills)},
        xlabel="new mean μ₁",
        title="One hill for each τ",
        xlim=(3, 18),
        **labels,
    ),
    plots.lines(
        range(6),
        {"profile": profile},
        dots={name: ([tau], [profile[tau]]) for tau, name in enumerate(hills)},
        xlabel="change point τ",
        title="The heights of their tops",
        **labels,
    ),
    alt="Six hills, one for each change point, and the heights of their tops. The highest is τ = 3.",
)

# %% [markdown]
# Each hill on the left gives one dot on the right. The highest is at $\hat\tau = 3$. The best of the best
# is the best of all, so this is the maximum over both unknowns.
# [Notebook 02](02_one_change_in_a_variance.ipynb) dates a change in a variance in just this way. (From
# notebook 04 on, a *profile* is also a curve of readings. The two uses are unrelated.)

# %% [markdown]
# ## Change of variables
#
# [Notebook 03](03_many_changes_in_a_variance.ipynb) needs the likelihood of a sample variance. We shall
# know the density of a *multiple* of it. How do we get from one density to the other? (Until 03 you
# need only the facts about chi-squared below.)
#
# Start small. A flaw lies anywhere on 1 metre of cloth, at the position $X$. We measure it with the cloth
# stretched to 2 metres, at $W = 2X$. That is spread evenly from 0 to 2, so $W$ has density $\frac12$. Let
# go, and the same probability crowds into half the length. So $X$ has density $2 \times \frac12 = 1$.
#
# In general, let $W = cX$ for a positive *stretch* $c$. We know the density $f_W$, and want $f_X$. Now $X$
# falls in a strip of width $d$ at $x$ exactly when $W$ falls in a strip of width $cd$ at $cx$. One event
# has one probability:
#
# $$f_X(x) \times d = f_W(cx) \times cd.$$
#
# Divide by $d$:
#
# $$f_X(x) = c f_W(cx).$$
#
# So substitute, and then **multiply by the stretch**. If $W = g(X)$ for a smooth rising curve $g$, the
# stretch at $x$ is the slope there, and $f_X(x) = g'(x) f_W(g(x))$.
#
# ### The law of a sample variance
#
# A *law* is a distribution. Add the squares of $k$ independent standard normal numbers. The sum has
# the **chi-squared distribution** with $k$ *degrees of freedom*, written $\chi^2_k$. Its density is
#
# $$f_W(w) = \text{constant} \times w^{k/2 - 1} e^{-w/2}.$$
#
# Let $s^2$ be the usual sample variance of $n$ normal readings, whose true variance is $v$. We take one
# standard fact on trust, and check it below: $W = k s^2/v$ is $\chi^2_k$, with $k = n - 1$. So our
# $c$ is $k/v$, and the density of $s^2$ is
#
# $$f(s^2) = \frac{k}{v} f_W\left(\frac{k s^2}{v}\right).$$


# %%
def density_of_s2(s2, v, k):
    return k / v * stats.chi2.pdf(k * s2 / v, k)


# %% [markdown]
# To test it, draw 20,000 samples of $n = 10$ readings with a standard deviation of 1.5. Then $v = 2.25$
# and $k = 9$, so the stretch is 4. The share of samples in a strip, divided by the strip's width,
# should be close to the density.

# %%
s2 = np.random.default_rng(0).normal(0, 1.5, size=(20_000, 10)).var(axis=1, ddof=1)
tally, edges = np.histogram(s2, np.arange(0, 8.1, 0.2))
middles = edges[1:] - 0.1
assert np.allclose(tally / 20_000 / 0.2, density_of_s2(middles, 2.25, 9), atol=0.04)

# %% tags=["hide-input"]
# Figure: simulated sample variances, and the density with and without its factor
plots.histogram(
    {"20,000 samples": s2},
    edges,
    curves={
        "theory": (middles, density_of_s2(middles, 2.25, 9)),
        "without the factor k/v": (middles, stats.chi2.pdf(4 * middles, 9)),
    },
    xlabel="sample variance s²",
    alt="A skewed histogram of sample variances. The density fits it, and without its factor is a "
    "quarter as high.",
)

# %% [markdown]
# The density fits. Without the factor it is a quarter as high as it should be. And this factor is no
# constant that we may drop, for it has the parameter $v$ in it. Take the logarithm of the density:
#
# $$\ell(v) = \ln\frac{k}{v} + \left(\frac k2 - 1\right)\ln\frac{k s^2}{v} - \frac{k s^2}{2v} + \text{constant}.$$
#
# Keep only the terms with $v$ in them:
#
# $$\ell(v) = -\ln v - \left(\frac k2 - 1\right)\ln v - \frac{k s^2}{2v}.$$
#
# Join the two logarithms:
#
# $$\ell(v) = -\frac k2 \ln v - \frac{k s^2}{2v}.$$
#
# This is the normal log-likelihood again, with $k$ for $n$ and $k s^2$ for $S$. So its top is at
# $\hat v = s^2$. Forget the factor, and the top moves. Here is a sample with $s^2 = 7$.

# %%
right = grid[density_of_s2(7, grid, 9).argmax()]
wrong = grid[stats.chi2.pdf(9 * 7 / grid, 9).argmax()]
print(f"estimate of v: {right:.2f} with the factor, and {wrong:.2f} without it")
assert np.allclose([right, wrong], [7, 9])

# %% [markdown]
# ## The score
#
# Back to the loom. The slope of the log-likelihood has a name: it is the **score**, $U$. For one count,
#
# $$U(\mu) = \ell'(\mu) = \frac{y}{\mu} - 1 = \frac{y - \mu}{\mu}.$$
#
# So far we have asked where the score is zero. Now stand still at the usual mean, $\mu_0 = 4$, and feel
# the slope underfoot. With $y = 9$ it is $5/4$: uphill lies to the right. With $y = 1$ it would be
# $-3/4$, and with $y = 4$ the ground would be level.


# %%
def score(mu, y):
    return y / mu - 1


assert np.isclose(score(4, 9), (loglik(4.001, 9) - loglik(3.999, 9)) / 0.002)  # rise over run

# %% tags=["hide-input"]
# Figure: the slope at μ = 4, for three counts
near, span = np.array([2, 6]), np.linspace(0.05, 12, 240)
plots.beside(
    *(
        plots.lines(
            span,
            {
                "theory: ℓ(μ)": loglik(span, y) - loglik(4, y),
                "score: the slope at 4": (near, score(4, y) * (near - 4)),
            },
            marks={"usual mean": 4},
            xlabel="mean μ",
            ylabel="ℓ(μ) − ℓ(4)",
            title=f"y = {y}: U = {score(4, y):g}",
            xlim=(0, 12),
            ylim=(-4, 3),
        )
        for y in (1, 4, 9)
    ),
    alt="Three hills with their tangents at a mean of 4: falling for y = 1, level for 4, rising for 9.",
)

# %% [markdown]
# Each count makes its own hill, and the straight line shows that hill's slope at 4. The score says which
# way the data pull the parameter, and how hard. We did not need to find the top to get it.
#
# The count is random, so the score is random too. Write $E$ for a mean over all the counts that might
# have come. If $\mu$ is the true mean, then $E(y) = \mu$, and
#
# $$E(U) = \frac{E(y) - \mu}{\mu} = 0.$$
#
# **At the true parameter, the score has mean zero.** We can check by an exact sum: weight each count's
# score by its chance. Counts beyond 99 are too rare to matter.

# %%
y_all = np.arange(100)
mean_score = [np.sum(stats.poisson.pmf(y_all, true) * score(4, y_all)) for true in (3, 4, 6)]
assert np.allclose(mean_score, [-0.25, 0, 0.5])
table({"true mean": [3, 4, 6], "mean of the score at 4": mean_score})

# %% [markdown]
# While the loom stays at 4, the pulls cancel on average. When it moves, they lean the way that it went.
# That is what makes the score worth charting.
#
# This is no accident of the Poisson formula. (You may skip the proof.) Let $P$ be any model's chance
# of $y$. It depends on the parameter too, and $P'$ is its derivative in the parameter. By the chain
# rule, the derivative of $\ln P$ is $1/P$ times $P'$. That is the score, so $U = P'/P$, or
#
# $$P' = UP.$$
#
# The chances add to 1, whatever the parameter is:
#
# $$\sum_y P = 1.$$
#
# Differentiate both sides, and put $UP$ for $P'$:
#
# $$\sum_y UP = 0.$$
#
# The left side weights each score by its chance, so it is $E(U)$. The same holds for a density. The
# argument needs a smooth model, whose possible values of $y$ do not depend on the parameter. It does
# not apply to a change point, which moves in whole steps.

# %% [markdown]
# ## Information
#
# How sure is the estimate? That depends on how sharp the top is. On a sharp hill, a small step from
# $\hat\mu$ loses much height. On a broad one, many values do almost equally well.
#
# Sharpness is the rate at which the slope falls. So we need the derivative of the derivative, written
# $\ell''$. It is negative at a top, so we change its sign, and call $-\ell''$ the **curvature**.
# Differentiate the score of one count, $y/\mu - 1$:
#
# $$-\ell''(\mu) = \frac{y}{\mu^2}.$$
#
# This depends on the count, and is also called the *observed information*. Its mean is the
# **information**, $J$. Since $E(y) = \mu$,
#
# $$J(\mu) = E(-\ell'') = \frac{\mu}{\mu^2} = \frac1\mu.$$
#
# ### It is the variance of the score
#
# Now work out something that seems unrelated. The score is $(y - \mu)/\mu$, and $y$ has variance $\mu$.
# A divisor comes out of a variance squared:
#
# $$\text{Var}(U) = \frac{\text{Var}(y)}{\mu^2} = \frac1\mu.$$
#
# It is the same number. At $\mu = 4$, both should be 0.25.

# %%
chance = stats.poisson.pmf(y_all, 4)
curvature, spread = np.sum(chance * y_all / 4**2), np.sum(chance * score(4, y_all) ** 2)
print(f"mean curvature {curvature:.4f}, variance of the score {spread:.4f}")
assert np.isclose(curvature, spread)

# %% [markdown]
# Again it is no accident, and again you may skip the proof. We found that $\sum UP = 0$ at every
# value of the parameter. Differentiate once more, by the product rule:
#
# $$\sum_y U'P + \sum_y UP' = 0.$$
#
# Put in $U' = \ell''$ and $P' = UP$. Each sum is then a mean:
#
# $$E(\ell'') + E(U^2) = 0.$$
#
# The first term is $-J$. The second is the variance of $U$, because $U$ has mean zero. So
#
# $$\text{Var}(U) = J.$$
#
# ### Its inverse is the variance of the estimate
#
# Log-likelihoods of independent counts add, so their scores add, and so does their information. With $n$
# rolls, $J = n/\mu$.
#
# Take today's roll, and stand at 4. The slope is $5/4$. If it falls by $J = 1/4$ for each unit that
# we walk, it reaches zero after 5 units, at 9. In general, stand at the true $\mu$, where the slope
# is $U$. It falls at a rate of about $J$, and is zero at the top:
#
# $$0 \approx U - J(\hat\mu - \mu).$$
#
# Solve for the error of the estimate:
#
# $$\hat\mu - \mu \approx \frac UJ.$$
#
# Take the variance of both sides. $J$ is not random, and $U$ has variance $J$:
#
# $$\text{Var}(\hat\mu) \approx \frac{J}{J^2} = \frac1J.$$
#
# So the **standard error** of the estimate is about $1/\sqrt J$. In practice we work out $J$ at the
# estimate. Today's roll has $J = 1/9$, which gives $\hat\mu = 9$ with a standard error of 3. And since $U$
# is a sum of independent terms, the central limit theorem makes the estimate roughly normal when there are
# enough data.
#
# *Predict:* go from 4 rolls to 16. What happens to the width of the hill? Does its top sit at the true
# mean? Try several runs.


# %% tags=["hide-input"]
# Panel: one sample's hill, beside the estimates from 20,000 samples
def sharpen(n, run):
    counts, mu = np.random.default_rng(run).poisson(4, n), np.linspace(0.02, 10, 400)
    top, se = counts.mean(), np.sqrt(4 / n)
    height = loglik(mu, counts) - special.xlogy(counts.sum(), top) + counts.sum()
    estimates = np.random.default_rng(0).poisson(4 * n, 20_000) / n
    shared = {"marks": {"true mean": 4}, "xlim": (0, 10)}
    return plots.beside(
        plots.lines(
            mu, {"this run's hill": height}, xlabel="mean μ", ylabel="ℓ below its top",
            title=f"This run: estimate {top:.2f}", ylim=(-5, 0.3),
            levels={"½ below the top": -0.5}, **shared,
        ),
        plots.histogram(
            {"20,000 runs": estimates}, (np.arange(10 * n + 2) - 0.5) / n,
            curves={"theory: normal, variance 1/J": (mu, stats.norm.pdf(mu, 4, se))},
            xlabel="estimate of μ", title=f"Sd of estimates {estimates.std():.2f}; 1/√J = {se:.2f}",
            **shared,
        ),
        alt="One sample's log-likelihood, beside a histogram of many estimates with a normal curve.",
    )  # fmt: skip


# %%
panel(sharpen, n=slider("rolls n", [1, 2, 4, 8, 16, 32, 64], 4), run=slider("run", range(1, 11)))

# %% [markdown]
# <details><summary>Answer</summary>
#
# Four times the data give four times the information, so the hill is about half as wide. The standard
# error goes from 1 to 0.5. The top moves from run to run, and the histogram shows how far. One sample's
# hill tells us roughly how much the tops of other samples' hills would scatter.
#
# </details>
#
# We can read the standard error off the hill. A distance $d$ from the top, the slope has grown from 0 to
# about $Jd$. Its average on the way was half of that, so we have come down by about $\frac12 Jd^2$. At
# $d = 1/\sqrt J$ that is $\frac12$. So go down by $\frac12$, to the level line in the panel, and take
# half of the hill's width there. Try it on rolls whose mean count is 4.

# %%
for n in (4, 16):
    drop = loglik(4, [4] * n) - loglik(grid, [4] * n)
    half_width = np.ptp(grid[drop <= 0.5]) / 2  # ptp is the largest minus the smallest
    print(f"{n} rolls: half the width is {half_width:.1f}, and 1/√J is {np.sqrt(4 / n):.1f}")
    assert np.isclose(half_width, np.sqrt(4 / n), rtol=0.03)

# %% [markdown]
# ### Another scale
#
# A mean count cannot be negative. So models for counts often use the parameter $\beta = \ln\mu$, which
# may be any number. Put $\mu = e^\beta$ into the log-likelihood of one count:
#
# $$\ell(\beta) = y\beta - e^\beta.$$
#
# No stretching factor appears. That was for changing the *data's* scale, and here we only relabel the
# parameter. The hill keeps its heights, and its top is at $\hat\beta = \ln y$. But its slope and curvature
# are new. Differentiate once:
#
# $$U(\beta) = y - e^\beta = y - \mu.$$
#
# The score is now just "observed minus expected". Differentiate again, and change the sign:
#
# $$J(\beta) = e^\beta = \mu.$$
#
# That is the variance of $y - \mu$, as it must be. With $n$ rolls it is $n\mu$. A larger mean gave
# less information about $\mu$, and yet gives more about $\beta$. An error in $\beta$ is a *relative*
# error in $\mu$: large counts miss by more flaws, but by a smaller percentage.
#
# For $\hat\mu = \bar y$, the variance $1/J = \mu/n$ happens to be exact. For $\hat\beta = \ln\bar y$ it is
# not. We can see how good it is by an exact sum over the total count, which is Poisson with mean $4n$. We
# must leave out a total of 0, which has no finite $\hat\beta$.


# %%
def variance_of_beta_hat(n):
    totals = np.arange(1, 1000)
    chance, beta_hat = stats.poisson.pmf(totals, 4 * n), np.log(totals / n)
    mean = np.average(beta_hat, weights=chance)
    return np.average((beta_hat - mean) ** 2, weights=chance)


# %%
sizes = np.array([1, 4, 16, 64])
exact = np.array([variance_of_beta_hat(n) for n in sizes])
assert exact[0] * 4 > 1.15 and abs(exact[-1] * 4 * 64 - 1) < 0.01
table({"rolls": sizes, "variance": exact, "1/J": 1 / (4 * sizes), "ratio": exact * 4 * sizes}, 4)

# %% [markdown]
# For one roll the variance is 18% more than $1/J$, and for 64 it is within 1%. Remember this when a
# chart's limit comes from $1/J$ and its counts are small.

# %% [markdown]
# ## Newton's method
#
# Often no formula solves $U = 0$, and we must climb the hill by steps. Let us pretend not to know that
# $\hat\beta = \ln 9$, so that we can check the climb.
#
# We stand at a guess $\beta$, and know the slope and the curvature there. If the curvature stayed the same,
# the slope a step $d$ further on would be
#
# $$U(\beta + d) \approx U(\beta) - J(\beta) d.$$
#
# We want that to be zero, so take $d = U/J$:
#
# $$\beta_{\text{new}} = \beta + \frac{U(\beta)}{J(\beta)}.$$
#
# That is **Newton's method**. A hill of constant curvature is a *parabola*. So each step fits a parabola to
# the ground underfoot, and jumps to that parabola's top. Then it looks again.
#
# Start from the usual mean, at $\beta = \ln 4 = 1.386$. There $U = 9 - 4 = 5$ and $J = 4$. The first step
# goes to $1.386 + 5/4 = 2.636$.


# %%
def newton(y, beta, steps):
    path = [beta]
    for _ in range(steps):
        beta = beta + (y - np.exp(beta)) / np.exp(beta)
        path.append(beta)
    return np.array(path)


# %%
path = newton(9, np.log(4), 5)
errors = path - np.log(9)
assert all(abs(errors[i + 1] / errors[i] ** 2 - 0.5) < 0.025 for i in (2, 3, 4))
table({"step": range(6), "β": path, "mean": np.exp(path), "error": errors}, {"β": 6, "error": 6})

# %% tags=["hide-input"]
# Figure: the first three steps, each with its parabola
betas = np.linspace(0.9, 3.2, 200)


def step_picture(step):
    at, to = path[step], path[step + 1]
    here, mu = loglik(np.exp(at), 9), np.exp(at)
    parabola = here + (9 - mu) * (betas - at) - mu * (betas - at) ** 2 / 2
    return plots.lines(
        betas,
        {"theory: ℓ(β)": loglik(np.exp(betas), 9), "parabola": parabola},
        dots={"where we stand": ([at], [here])},
        marks={"next guess": to},
        xlabel="β",
        ylabel="ℓ",
        title=f"Step {step + 1}: {at:.2f} to {to:.2f}",
        ylim=(6, 12),
    )


plots.beside(
    *map(step_picture, range(3)),
    alt="Three Newton steps. The first parabola overshoots the top, and the third almost matches it.",
)

# %% [markdown]
# Each step lands on the dashed line. The first parabola is too flat, and its top lies beyond the
# hill's. The second is nearer, and the third is almost right. In the table, each of the last errors
# is about half the *square* of the one before. So near the top, a step roughly doubles the number of
# correct decimals.
#
# Strictly, Newton's method divides by the curvature $-\ell''$. Dividing by its mean $J$ is called *Fisher
# scoring*. On the scale of $\beta$ the two are the same, since the curvature has no $y$ in it.
#
# ### A bad start
#
# Far from the top, the parabola can mislead. Try Newton's method on the scale of $\mu$, where the slope is
# $9/\mu - 1$ and the curvature is $9/\mu^2$.
#
# *Predict:* we start at $\mu = 20$, where the hill is nearly a straight slope. Will the step be too short,
# or too long?
#
# <details><summary>Answer</summary>
#
# Far too long. We divide by a tiny curvature, and land at a mean of −4.44, which is impossible. A common
# guard is to halve the step until it lands on an allowed value that is higher up the hill. Here one
# halving is enough, and takes us to 7.78.
#
# </details>

# %%
step = score(20, 9) / (9 / 20**2)
print(f"the full step goes to {20 + step:.2f}, and half of it to {20 + step / 2:.2f}")
assert 20 + step < 0 and loglik(20 + step / 2, 9) > loglik(20, 9)

# %% [markdown]
# ## Three tests on one hill
#
# Now the last question: has the loom changed? The claim to be tested is that the parameter still has its
# usual value, $\beta_0 = \ln 4$. If so, $\beta_0$ should be near the top of the hill. There are three ways to
# measure "near". Write $U_0$ and $J_0$ for the score and the information at $\beta_0$.
#
# **How far away is the top?** The **Wald test** takes the distance $\hat\beta - \beta_0$, divides it by its
# standard error $1/\sqrt{J_0}$, and squares it:
#
# $$\text{Wald statistic} = J_0 (\hat\beta - \beta_0)^2 = 4 (\ln 9 - \ln 4)^2 = 2.63.$$
#
# A test supposes that the claim is true, so we use $J_0$, as the course's charts for counts do. Many
# books use the information at $\hat\beta$. That puts 9 for the first 4, and gives a very different
# 5.92.
#
# **How steep is the ground?** The **score test** takes the slope at $\beta_0$, divides it by its standard
# deviation $\sqrt{J_0}$, and squares it:
#
# $$\text{score statistic} = \frac{U_0^2}{J_0} = \frac{(9 - 4)^2}{4} = 6.25.$$
#
# **How much higher is the top?** The **likelihood-ratio test** takes the difference in height, which is the
# logarithm of a ratio of likelihoods, and doubles it. We call the result the **deviance**:
#
# $$\text{deviance} = 2\left(\ell(\hat\beta) - \ell(\beta_0)\right) = 2\left(9 \ln\frac94 - (9 - 4)\right) = 4.60.$$


# %%
def three_tests(y, mu0):
    with np.errstate(divide="ignore"):  # a count of 0 has its top at minus infinity
        wald = mu0 * np.log(y / mu0) ** 2
    deviance = 2 * (special.xlogy(y, y / mu0) - (y - mu0))  # xlogy counts 0 ln 0 as 0
    return np.array([wald, (y - mu0) ** 2 / mu0, deviance])


# %%
names = ["Wald", "score", "deviance"]
books = 9 * np.log(9 / 4) ** 2
table([[*three_tests(9, 4), books]], headings=[*names, "Wald with J at the estimate"])


# %% tags=["hide-input"]
# Figure: three measurements of one hill
def measured(y, mu0):
    start, top = np.log(mu0), np.log(y)
    reach = max(abs(top - start), 1 / np.sqrt(mu0))
    beta = np.linspace(min(start, top) - 0.6 * reach, max(start, top) + 0.8 * reach, 200)
    rise, along = loglik(y, y) - loglik(mu0, y), reach * np.array([-0.3, 0.45])
    return plots.lines(
        beta,
        {
            "theory: ℓ(β)": loglik(np.exp(beta), y) - loglik(mu0, y),
            "T² (Wald): the distance": ([start, top], [0, 0]),
            "score: the slope": (start + along, (y - mu0) * along),
            "deviance: the height": ([top, top], [0, rise]),
        },
        marks={"β₀": start},
        xlabel="β",
        ylabel="ℓ(β) − ℓ(β₀)",
        title=f"Distance {top - start:.2f}, slope {y - mu0:g}, height {rise:.2f}",
        alt="A hill with three measurements from β₀: the distance to the top, the slope, and the rise.",
    )


measured(9, 4)

# %% [markdown]
# The three coloured lines are the three measurements: across to the top, along the slope, and
# straight up. The title has their sizes, before they are squared or doubled. (The legend also calls
# the Wald statistic $T^2$, which is its name as a control chart.)
#
# ### Why they are nearly the same
#
# Suppose that the hill were exactly a parabola, with curvature $J_0$. At a distance $d$ from $\beta_0$, its
# height would be
#
# $$\ell(\beta_0 + d) = \ell(\beta_0) + U_0 d - \frac12 J_0 d^2.$$
#
# Its slope, $U_0 - J_0 d$, is zero at the top. So
#
# $$\hat\beta - \beta_0 = \frac{U_0}{J_0}.$$
#
# Put that distance into the Wald statistic:
#
# $$J_0 \left(\frac{U_0}{J_0}\right)^2 = \frac{U_0^2}{J_0}.$$
#
# Put it into the height, and double the rise:
#
# $$2\left(\frac{U_0^2}{J_0} - \frac12 \frac{U_0^2}{J_0}\right) = \frac{U_0^2}{J_0}.$$
#
# Both have become the score statistic. **On a parabola the three tests are one test.** That is the reason for
# the 2 in the deviance.
#
# If the claim is true, $U_0/\sqrt{J_0}$ has mean 0 and variance 1, and with enough data it is nearly normal.
# Its square is then nearly [chi-squared](#The-law-of-a-sample-variance) with one degree of freedom,
# $\chi^2_1$. A standard normal number is outside $\pm 1.96$ one time in twenty. So a
# test at the 5% level rejects the claim when its statistic is above $1.96^2 = 3.84$.
#
# For today's roll, the score and the deviance reject, and the Wald test with $J_0$ does not. They can
# disagree because our hill is no parabola.
#
# *Predict:* the panel starts at today's count, which is 2.5 standard deviations above the usual mean.
# (A count's standard deviation is $\sqrt{\mu_0}$.) Keep it that far above, and let the usual mean
# grow. Will the three statistics close up, or spread apart?


# %% tags=["hide-input"]
# Panel: the hill, and the three statistics for other counts
def compare(mu0, away):
    y = mu0 + away * np.sqrt(mu0)
    counts = mu0 + np.linspace(-1.9, 3, 100) * np.sqrt(mu0)
    labels = ["T² (Wald): the distance", "score: the slope", "deviance: the height"]
    found = three_tests(y, mu0)
    statistics = plots.lines(
        counts,
        dict(zip(labels, three_tests(counts, mu0), strict=True)),
        dots={label: ([y], [value]) for label, value in zip(labels, found, strict=True)},
        levels={"limit 3.84": 3.84},
        xlabel="count y",
        ylabel="statistic",
        title="Wald {:.2f}, score {:.2f}, deviance {:.2f}".format(*found),
        ylim=(0, 10),
    )
    alt = "The hill for one count, beside the three statistics as curves against the count."
    return plots.beside(measured(y, mu0), statistics, alt=alt)


# %%
usual = slider("usual mean μ₀", [4, 16, 100, 400])
panel(compare, mu0=usual, away=slider("sds from μ₀", np.arange(-1.5, 3.1, 0.5), 2.5))

# %% [markdown]
# <details><summary>Answer</summary>
#
# They close up, because the part of the hill that matters gets closer to a parabola. Their order
# stays. For a high count the score statistic is the largest, and the Wald statistic the smallest. For
# a low count it is the other way round.
#
# </details>
#
# The folded cell checks that order on every count up to 1,000, and that the three close up.

# %% tags=["hide-input"]
# Check: the order of the three statistics, and the gap between them
every = np.arange(1001)
for mu0 in (4, 16, 100, 400):
    wald, slope, deviance = three_tests(every, mu0)
    assert all(((wald > deviance) & (deviance > slope))[:mu0])
    assert all(((wald < deviance) & (deviance < slope))[mu0 + 1 :])
assert all(np.diff([np.ptp(three_tests(m + 2.5 * m**0.5, m)) for m in (4, 16, 100, 400)]) < 0)

# %% [markdown]
# So is "above 3.84" really a test at 5%? Add up the chances of the counts that each test rejects, when nothing
# has changed. We keep low and high counts apart. Ideally each side would have 2.5%.


# %%
def false_alarms(mu0):
    """Each test's chance, in %, of rejecting a low count, and of rejecting a high one."""
    counts = np.arange(1001)
    chances = 100 * stats.poisson.pmf(counts, mu0) * (three_tests(counts, mu0) > 3.84)
    return (chances * (counts < mu0)).sum(axis=1), (chances * (counts > mu0)).sum(axis=1)


# %% tags=["hide-input"]
# Table: the false alarms at three usual means, and checks of the lean
found = {mu0: false_alarms(mu0) for mu0 in (4, 4.5, 400)}
for low, high in (found[4], found[4.5]):
    assert low[0] > 10 * high[0] and high[1] > 2 * low[1]
assert abs(found[4][0][2] - found[4][1][2]) < 0.5 and found[4.5][0][2] > 3 * found[4.5][1][2]
assert np.allclose(found[400], 2.5, atol=0.7)
rows = [[f"{mu0}", *np.transpose(sides).ravel()] for mu0, sides in found.items()]
table(
    rows, 1, headings=["μ₀", *(f"{name}, % {side}" for name in names for side in ("low", "high"))]
)

# %% [markdown]
# With a usual mean of 400, every test is near 2.5% on each side. With a mean of 4, two of them lean.
# The Wald test raises nearly all its false alarms on low counts: 9.2% against 0.3%. The score test
# leans the other way, with 1.8% against 5.1%. The deviance looks even, but counts come in whole
# steps, and it was lucky: at a mean of 4.5 it has 6.1% against 1.7%. [Notebook
# 08](08_biased_charts_and_firth.ipynb) shows what such a lean does to a control chart.
#
# ### From tests to charts
#
# A control chart makes such a test on every new sample, and signals when the statistic passes a limit. Each of
# our three becomes a chart.
#
# | test | it measures | must we find the top? | its chart | notebook |
# |---|---|---|---|---|
# | Wald | distance | yes | $T^2$ | [04](04_profiles_and_t2.ipynb) |
# | score | slope | no | the score chart | [06](06_score_chart_and_mewma.ipynb) |
# | likelihood ratio | height | yes, or at least its height | the deviance chart | [08](08_biased_charts_and_firth.ipynb) |
#
# Those charts handle several parameters at once, and the score chart also adds up scores over recent samples.
# Give them one parameter, one count and no memory, and they should return our three numbers. You need not follow
# the settings yet.

# %%
loom = profiles.ProfileModel([[1]], [np.log(4)], "poisson")
charts = [
    profiles.HotellingChart(loom, limit=3.84),
    profiles.ScoreChart(loom, window=1, limit=3.84),
    profiles.DevianceChart(loom, limit=3.84),
]
assert np.allclose([chart.monitor([[9]]).statistic[0] for chart in charts], three_tests(9, 4))

# %% [markdown]
# They do. And the answer for the factory floor? The best estimate of the rate is 9, with a standard
# error of about 3. That is the spread of a count if the mean is 9. To ask whether the loom has
# changed, we suppose that the mean is still 4. As the three tests disagree, we take the exact chance
# of a count this high.

# %%
print(f"chance of 9 flaws or more: {1 - stats.poisson.cdf(8, 4):.3f}")

# %% [markdown]
# That is about one roll in fifty, and under the 2.5% allowed on one side. Had we tested only this
# roll, we would say that the loom has changed. But an inspector who sees fifty rolls a week will meet
# such a count about once a week, with nothing wrong. How to test again and again is the subject of
# [notebook 01](01_control_charts.ipynb).

# %% [markdown]
# ## Summary
#
# - The likelihood is the chance, or the density, of the data that we saw, as a function of the parameter. Its
#   logarithm $\ell$ adds over independent data, and its top is the estimate.
# - A profile log-likelihood keeps one unknown, and gives the other its best value each time.
# - To change the variable of a density, substitute, and multiply by the stretch.
# - The score $U$ is the slope of $\ell$. At the true parameter it has mean zero.
# - The information $J$ is the mean curvature, and also the variance of the score. With enough data, the estimate
#   has a variance of about $1/J$.
# - Newton's method climbs by steps of $U/J$. It is fast near the top, and needs a guard far from it.
# - The Wald, score and likelihood-ratio tests measure distance, slope and height. They agree on a parabola, and
#   can differ widely for small counts.

# %% [markdown]
# ## Exercises
#
# **1.** Twelve rolls have 60 flaws in all. Estimate the mean count for a roll, and enter the standard error of
# your estimate, to two decimals.

# %%
answer = ...
check("A1.1", answer)

# %% tags=["solution"]
# Solution 1
# The estimate is 60/12 = 5. The information there is n/μ = 12/5.
worked("A1.1", 1 / np.sqrt(12 / 5))

# %% [markdown]
# **2.** A roll has 2 flaws. By hand, take one Newton step on the scale of $\beta$, from $\beta = \ln 4$. Enter the
# new $\beta$, to two decimals. Did the step go past the top?

# %%
answer = ...
check("A1.2", answer)

# %% tags=["solution"]
# Solution 2
# U = 2 − 4 and J = 4, so β falls by 0.5, to 0.886. The top is at ln 2 = 0.693: the step falls short.
worked("A1.2", np.log(4) + (2 - 4) / 4)

# %% [markdown]
# **3.** Write a function that takes an array of counts from several rolls, and returns the deviance for the claim
# that their common mean is `mu0`. It must also work when every count is 0. The top is then at $\hat\mu = 0$, where
# $\ell = 0$.


# %%
def my_deviance(counts, mu0):
    return ...


check("A1.3", my_deviance)


# %% tags=["solution"]
# Solution 3
# The top is at the mean count. Take ℓ at mu0 from ℓ there, and double it.
def solved_deviance(counts, mu0):
    total, expected = np.sum(counts), len(counts) * mu0
    return 2 * (special.xlogy(total, total / expected) - (total - expected))


worked("A1.3", solved_deviance)

# %% [markdown]
# **4.** On paper: of $m$ parts, $y$ are faulty. Each is faulty with chance $p$, independently, so $y$ is *binomial*,
# with mean $mp$ and variance $mp(1 - p)$. Apart from a constant,
#
# $$\ell(p) = y \ln p + (m - y) \ln(1 - p).$$
#
# Find the score and $\hat p$. Then find the information in both ways: as the mean curvature, and as the variance of
# the score.

# %% [markdown] tags=["solution"]
# <details><summary>Solution 4</summary>
#
# Differentiate. The chain rule gives the second term its minus sign:
#
# $$U = \frac yp - \frac{m - y}{1 - p}.$$
#
# Put both terms over $p(1 - p)$:
#
# $$U = \frac{y - mp}{p(1 - p)}.$$
#
# This is zero at $\hat p = y/m$. Differentiate the first form again, and change the sign:
#
# $$-\ell'' = \frac{y}{p^2} + \frac{m - y}{(1 - p)^2}.$$
#
# For its mean, put $mp$ for $y$:
#
# $$J = \frac mp + \frac{m}{1 - p} = \frac{m}{p(1 - p)}.$$
#
# The variance of the second form of $U$ is the same:
#
# $$\text{Var}(U) = \frac{mp(1 - p)}{p^2(1 - p)^2} = \frac{m}{p(1 - p)}.$$
#
# So $1/J = p(1 - p)/m$, the familiar variance of a proportion.
#
# </details>

# %% [markdown]
# **5.** On paper: we have the density $f$ of the sample variance $s^2$. Find the density of the sample standard
# deviation $s$. Would someone who is told $s$ get a different estimate of $v$ from someone who is
# told $s^2$? Hint: take $W = s^2$ and $X = s$.

# %% [markdown] tags=["solution"]
# <details><summary>Solution 5</summary>
#
# The variable whose density we know is $g(s) = s^2$, and the stretch is $g'(s) = 2s$. So the density of $s$ is
#
# $$2s f(s^2).$$
#
# Take the logarithm:
#
# $$\ln 2s + \ln f(s^2).$$
#
# This time the factor has no $v$ in it. It adds a constant to the log-likelihood, so both people get the same hill,
# and the same estimate.
#
# </details>

# %% [markdown]
# ## For a reading group
#
# - "A mean of 9 is ten times as probable as a mean of 4." What is wrong with that sentence, and how would you mend it?
# - Work out the three statistics for today's roll on the scale of $\mu$. Which of them changes? Should a verdict depend
#   on how we label the parameter?
# - A roll has no flaws at all. Sketch its hill on the scale of $\beta$. What does each test say, and what does Newton's
#   method do?
#
# Next: [notebook 02](02_one_change_in_a_variance.ipynb) uses the likelihood to date a change, and builds on
# [notebook 01](01_control_charts.ipynb) too. [Primer A2](A2_vectors_and_matrices.ipynb) has the tools for several
# parameters at once.

# %% [markdown]
# ## References
#
# - Hajifar, S. and Mahlooji, H. *Phase II Monitoring of Generalized Linear Profiles Under Different Types of Changes.*
#   Its Eq. 7 is a score statistic, and its Eq. 12 a Wald statistic with the in-control information.
# - Takemoto, Y. and Arizono, I. *A Study of Method for Tracing State Transition on Time Series of
#   Process Variance.* It uses the normal likelihood and the law of $s^2$, and recounts a use of
#   Newton's method (Eq. 12).
# - SciPy documentation, [scipy.stats.chi2](https://docs.scipy.org/doc/scipy-1.5.2/reference/generated/scipy.stats.chi2.html),
#   for the chi-squared density and its rescaling.
