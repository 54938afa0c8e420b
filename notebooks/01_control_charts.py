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
# # Control charts, run lengths and simulation error
#
# > *"The filler is meant to put 500 g in each jar. No two jars weigh the same. How do I know when
# > to stop the line?"*
#
# By the end you will be able to set up a control chart, say how long it takes to signal, and build
# charts that remember. You will also be able to race two charts fairly, and to judge whether two
# simulated numbers really differ. The rest of the course does both many times.
#
# **Read first:** [notebook 00](00_start_here.ipynb). **Time:** 2½ hours, and 45 minutes more for the
# exercises. Take a break before [The CUSUM](#The-CUSUM). Run rules and rational subgroups can wait
# for a second visit.

# %%
import numpy as np
from scipy import optimize, stats

from spcnb import papers, shewhart, simulation
from spcnb.teaching import check, panel, paper_table, plots, slider, table, worked

# %% [markdown]
# ## The data
#
# Each hour we weigh $n = 5$ jars. Those five are one *sample*, also called a **subgroup**. We make
# up the data, so we know the truth: the weights are independent and normal, with mean
# $\mu_0 = 500$ g and standard deviation $\sigma_0 = 2$ g. After hour $\tau = 40$ the mean rises by
# 1.5 g.

# %%
weights = np.random.default_rng(0).normal(500, 2, size=(60, 5))  # a row for each hour
weights[40:] += 1.5

# %% tags=["hide-input"]
# Figure: the weight of every jar
plots.scatter(
    {"one jar": (np.arange(1, 61).repeat(5), weights.ravel())},
    marks={"true change": 40.5},
    xlabel="hour",
    ylabel="weight (g)",
    alt="Five jar weights an hour for 60 hours. The cloud sits a little higher after hour 40.",
)

# %% [markdown]
# The cloud sits a little higher after the dashed line. But most jars on the right would look at home
# on the left, and on the factory floor nobody draws the line for us.

# %% [markdown]
# ## Phase I and Phase II
#
# A process is **in control** while only its usual random causes are at work, so that its
# distribution stays the same. We want a rule that leaves such a process alone, and speaks up when
# something new has happened.
#
# The mean $\bar x_t$ of subgroup $t$ varies less than one jar does. Its standard deviation is
# $\sigma_0/\sqrt n$. A **Shewhart chart** plots these means about a **centre line** at $\mu_0$. It
# **signals** when one falls outside the **control limits**
#
# $$\mu_0 \pm 3\frac{\sigma_0}{\sqrt n}.$$
#
# These are called *three-sigma* limits. Nobody on the line knows $\mu_0$ or $\sigma_0$, so the work
# has two phases.
#
# - In **Phase I** we take a stretch of past data that we believe was in control. We estimate
#   $\mu_0$ and $\sigma_0$ from it, and check that it lies inside its own limits. If a point does
#   not, we look for its cause before we trust the estimates.
# - In **Phase II** we freeze the limits, and judge each new subgroup as it comes.
#
# Take the first 25 hours as Phase I. For $\sigma_0^2$ we average the 25 variances *within*
# subgroups. Adding the same amount to five jars leaves their variance alone, so a mean that wanders
# from hour to hour cannot inflate this estimate.

# %%
mu_hat = weights[:25].mean()
variances = weights[:25].var(axis=1, ddof=1)  # axis=1: one for each row; ddof=1: divide by n − 1
sigma_hat = np.sqrt(variances.mean())
print(f"mean {mu_hat:.2f} g, standard deviation {sigma_hat:.2f} g")

# %%
means = weights.mean(axis=1)
reach = 3 * sigma_hat / np.sqrt(5)
print("signals at hours", [t for t in range(1, 61) if abs(means[t - 1] - mu_hat) > reach])

# %% tags=["hide-input"]
# Figure: the Shewhart chart of the jars
plots.chart(
    means,
    mu_hat + reach,
    mu_hat - reach,
    centre=mu_hat,
    name="Shewhart chart",
    tau=40,
    marks={"end of Phase I": 25.5},
    xlabel="hour",
    ylabel="subgroup mean (g)",
    alt="Hourly means between two limits. The change is after hour 40, and the first signal at 49.",
)

# %% [markdown]
# Phase I lies inside its limits. After the change most points sit high, but the first to cross a
# limit is hour 49. We overfilled jars for 9 hours. Was that bad luck? We take that up
# after a word on other kinds of data.
#
# ### The everyday charts
#
# The package draws up the same chart in one call. It estimates $\sigma_0$ as the handbooks do, from
# the mean of the subgroups' standard deviations, so its limits differ from ours by a hair.

# %%
packaged = shewhart.mean_chart(weights, reference=25)
assert packaged.first_signal == 49 and abs(packaged.upper[0] - (mu_hat + reach)) < 0.1
print(f"upper limits: ours {mu_hat + reach:.2f}, the package's {packaged.upper[0]:.2f}")

# %% [markdown]
# Three more charts follow the same recipe: the in-control mean of a statistic, plus or minus three of
# its standard deviations. Below, $\bar p$ is Phase I's share of failures, and $\bar u$ its flaws for
# each unit, such as scratches for each square metre. A lower limit below 0 is raised to 0.
#
# | each sample is | we plot | its standard deviation | call |
# |---|---|---|---|
# | one reading | the reading | the mean gap between neighbouring readings, divided by 1.128 | `individuals_chart` |
# | the failures among $n$ items | the share that fail | $\sqrt{\bar p(1 - \bar p)/n}$, as for a binomial count | `p_chart` |
# | the flaws on $n$ units | the flaws for each unit | $\sqrt{\bar u/n}$, as for a Poisson count | `u_chart` |
#
# (Two independent normal readings differ by $1.128\sigma$ on average. We use the gaps since a shift
# of the mean spoils only one of them.) Suppose that we test 100 lids a
# day, and that 10% failed in the first four days. The upper limit is $0.1 + 3\sqrt{0.1 \times 0.9/100} = 0.19$, so
# 21 failures on day 6 are a signal. [Notebook 14](14_your_own_data.ipynb) puts these charts to work.

# %%
lids = shewhart.p_chart([9, 12, 8, 11, 14, 21], sizes=100, reference=4)
print(f"upper limit {lids.upper[0]:.2f}, first signal on day {lids.first_signal}")

# %% [markdown]
# ## Run lengths
#
# The **run length** $R$ is the number of samples up to and including the first signal. After a
# change we count from the change, so ours was 9.
#
# For now, take $\mu_0$ and $\sigma_0$ as known. Measure each subgroup mean in its own standard
# deviations:
#
# $$u_t = \frac{\bar x_t - \mu_0}{\sigma_0/\sqrt n}.$$
#
# In control $u_t$ is standard normal. After a shift it still has standard deviation 1, but some
# other mean, which we call $\delta$. The chart signals if $u_t < -3$ or $u_t > 3$. Write $\Phi(a)$ for
# the chance that a standard normal number is below $a$. Since $u_t - \delta$ is standard normal,
# each sample signals with probability
#
# $$p = \Phi(-3 - \delta) + 1 - \Phi(3 - \delta).$$


# %%
def signal_chance(shift, h=3):
    return stats.norm.cdf(-h - shift) + 1 - stats.norm.cdf(h - shift)


# %% [markdown]
# Start with a case that needs no computer. At $\delta = 3$ the points are centred on the upper
# limit, so $p$ is almost exactly $\frac12$. The chart is then a tossed coin. It signals at the first
# sample with chance $\frac12$, first at the second with chance $\frac14$, and first at the third with
# chance $\frac18$.
#
# In general, a run of length $r$ is $r - 1$ quiet samples and then a signal. Samples are
# independent, so their chances multiply:
#
# $$P(R = r) = (1 - p)^{r-1} p.$$
#
# This is the **geometric distribution**. Its mean is the **average run length**, or ARL. To find it,
# notice that we always use one sample. With probability $1 - p$ that sample is quiet, and we are back
# where we began, with a whole ARL still to wait:
#
# $$\text{ARL} = 1 + (1 - p) \text{ARL}.$$
#
# Take $(1 - p) \text{ARL}$ from both sides:
#
# $$p \cdot \text{ARL} = 1.$$
#
# Divide by $p$:
#
# $$\text{ARL} = \frac1p.$$

# %%
shifts = np.array([0, 0.5, 1, 1.5, 2, 3])
plain_arl = 1 / signal_chance(shifts)
table({"δ": shifts, "p": signal_chance(shifts), "ARL": plain_arl}, {"δ": 1, "p": 4, "ARL": 1})

# %% [markdown]
# The last row is the coin, which takes two tosses on average. In the first row nothing has changed,
# and the chart still signals after 370.4 samples on average. Such a signal is a **false alarm**, and
# its chance at one sample is called $\alpha$. Here $\alpha = 0.0027$.
#
# We want this **in-control ARL** long, and all the others short. But wider limits lengthen them all,
# and narrower limits shorten them all. So **a race between two charts is fair only when both have the
# same in-control ARL.**
#
# Our jars moved by 1.5 g. In standard deviations of a subgroup mean, that is
# $\delta = 1.5/(2/\sqrt5)$.

# %%
jar_shift = 1.5 / (2 / np.sqrt(5))
wait = stats.geom(signal_chance(jar_shift))  # the distribution of the run length
print(f"δ = {jar_shift:.2f}, ARL {wait.mean():.1f} hours")

# %% [markdown]
# *Predict:* the average wait is 10.8 hours. How often is the wait between 6 and 15 hours? Nine times
# in ten?
#
# <details><summary>Answer</summary>
#
# Only 38% of the time. A wait of five hours or less is just as common. To take in the middle 90% of
# waits we must allow anything from 1 to 31 hours. Our wait of 9 was ordinary: the median is 8. An ARL
# is an average over many changes, and a poor forecast of the next one.
#
# </details>

# %%
near = wait.cdf(15) - wait.cdf(5)  # cdf(r) is the chance of r or less
print(f"1 to 5 hours: {wait.cdf(5):.0%}, 6 to 15: {near:.0%}, longer: {1 - wait.cdf(15):.0%}")
print("5% point, median and 95% point:", wait.ppf([0.05, 0.5, 0.95]))  # ppf undoes cdf
assert near < 0.4

# %% [markdown]
# Let us test the theory by running the chart. This loop draws samples until one signals, and counts
# them.


# %%
def shewhart_run(rng, shift, h=3):
    t = 1
    while abs(rng.normal(shift)) <= h:  # one draw, with mean `shift` and sd 1
        t += 1
    return t


# %% [markdown]
# The next function repeats any such loop. `*settings` gathers any further arguments, such as `h`, and
# passes them on. We ask it for 4,000 runs in control.


# %%
def run_lengths(one_run, shift, *settings, runs=4000, seed=0):
    rng = np.random.default_rng(seed)
    return np.array([one_run(rng, shift, *settings) for _ in range(runs)])


# %%
lengths = run_lengths(shewhart_run, 0)
theory = stats.geom(signal_chance(0))
print(f"simulated: median {np.median(lengths):.0f}, standard deviation {lengths.std(ddof=1):.0f}")
print(f"theory:    median {theory.median():.0f}, standard deviation {theory.std():.0f}")
assert np.allclose([np.mean(lengths <= r) for r in range(2000)], theory.cdf(range(2000)), atol=0.04)

# %% tags=["hide-input"]
# Figure: the simulated run lengths, and the geometric distribution
plots.histogram(
    {"Shewhart chart, 4,000 runs": lengths},
    np.arange(0.5, 2001, 50),
    curves={"theory": (np.arange(1, 2001), theory.pmf(np.arange(1, 2001)))},
    marks={"ARL": theory.mean(), "median": theory.median()},
    xlabel="run length in control",
    alt="A histogram of run lengths falls steadily from the left, along the geometric curve.",
)

# %% [markdown]
# The runs follow the curve. There is no hump at the ARL: the shortest runs are the likeliest, and
# the tail is long. Half of all runs have ended by sample 257. The standard deviation of a geometric
# run length is $\sqrt{1 - p}/p$, which for a small $p$ is almost the ARL itself.
#
# ### When the limits are estimates
#
# The figure of 370.4 is for limits set from the true $\mu_0$ and $\sigma_0$. Ours came from 25
# subgroups. Our centre line is 0.16 g too high, which acts as a shift of $-0.16/(2/\sqrt5)$. And we
# took $\sigma_0$ for 1.85, so our limits are not 3 standard deviations out, but $3 \times 1.85/2$.
# Put these into the formula for $p$, and it gives our own in-control ARL. We do that for 4,000
# factories, each with its own Phase I.

# %%
past = np.random.default_rng(0).normal(500, 2, size=(4000, 25, 5))  # factory, hour, jar
off_centre = (500 - past.mean(axis=(1, 2))) / (2 / np.sqrt(5))  # one for each factory
true_width = 3 * np.sqrt(past.var(axis=2, ddof=1).mean(axis=1)) / 2  # meant to be 3
own_arl = 1 / signal_chance(off_centre, true_width)

# %%
low, high = np.quantile(own_arl, [0.05, 0.95])
print(f"nine factories in ten have an in-control ARL between {low:.0f} and {high:.0f}")
assert low < 370 / 2 and high > 370 * 2

# %% [markdown]
# So a short Phase I can leave the ARL at less than half of what was meant, or more than double. For
# the races below we go back to known $\mu_0$ and $\sigma_0$.

# %% [markdown]
# ## Simulation error
#
# Most charts have no formula as simple as $1/p$. Their ARLs are found by simulation, and that is how
# the papers' tables of run lengths were made. How far can such a number be trusted?
#
# A simulated ARL is the mean of $N$ independent run lengths. Like any sample mean, it has a
# **standard error**:
#
# $$\text{se} = \frac{\text{standard deviation of the run lengths}}{\sqrt N}.$$

# %%
arl, se = lengths.mean(), lengths.std(ddof=1) / np.sqrt(len(lengths))
mean, _ = simulation.mean_and_sd(lengths)  # the package's way
assert np.allclose([mean.value, mean.se], [arl, se])
print(f"simulated {arl:.1f} ± {se:.1f}, exact {theory.mean():.1f}")

# %% [markdown]
# The simulation misses the exact value, and the standard error says by about how much. In this course
# ± is followed by one standard error. Since the standard deviation is close to the ARL, $N$ runs fix
# an in-control ARL to about one part in $\sqrt N$. Ten thousand runs give 1%, however many decimals
# are printed. One more digit costs a hundred times as many runs.
#
# Now let two people simulate the same chart, with different seeds. Their answers are independent, so
# the variances add, and the difference has the standard error
#
# $$\text{se}_{\text{difference}} = \sqrt{\text{se}_1^2 + \text{se}_2^2}.$$
#
# We try this on 500 pairs of people, with 400 runs each at $\delta = 2$. Each pair's difference is
# divided by its standard error.

# %%
many = run_lengths(shewhart_run, 2, runs=2 * 500 * 400).reshape(2, 500, 400)
arls, errors = many.mean(axis=2), many.std(axis=2, ddof=1) / np.sqrt(400)
gaps = (arls[0] - arls[1]) / np.sqrt(errors[0] ** 2 + errors[1] ** 2)
for m in (1, 2, 3):
    print(f"within {m} se: {np.mean(abs(gaps) < m):.1%}")
assert 0.85 < gaps.std() < 1.15 and np.mean(abs(gaps) < 3) > 0.98

# %% [markdown]
# Those are close to the 68%, 95% and 99.7% of a normal distribution. Two correct simulations often
# differ by more than one standard error, and seldom by three. We shall use that to judge the papers'
# tables.

# %% [markdown]
# ## The EWMA
#
# A Shewhart chart judges each sample alone. Ten high points in a row mean nothing to it, if none
# crosses the limit. The **exponentially weighted moving average** (EWMA) carries the past along:
#
# $$z_t = \lambda u_t + (1 - \lambda) z_{t-1}, \qquad z_0 = 0.$$
#
# The weight $\lambda$ of the newest sample is above 0 and at most 1. At $\lambda = 1$ this is the
# Shewhart chart again. Try $\lambda = \frac12$ on the samples 2, 0, 1. Each $z$ is halfway from the
# last $z$ to the new sample, so we get 1, then 0.5, then 0.75.


# %%
def ewma(u, lam):
    z, path = 0, []
    for newest in u:
        z = lam * newest + (1 - lam) * z
        path.append(z)
    return np.array(path)


assert np.allclose(ewma([2, 0, 1], 0.5), [1, 0.5, 0.75])

# %% [markdown]
# To see the reason for the name, replace $z_{t-1}$ by its own formula, then $z_{t-2}$, and so on:
#
# $$z_t = \lambda u_t + \lambda(1 - \lambda) u_{t-1} + \lambda(1 - \lambda)^2 u_{t-2} + \dots$$
#
# A sample's weight shrinks by the factor $1 - \lambda$ at each step. The smaller $\lambda$ is, the
# longer the chart remembers.
#
# To set limits we need the variance of $z_t$. The new sample is independent of $z_{t-1}$, so the
# variances of the two terms add. A factor comes out of a variance squared, and $u_t$ has variance 1:
#
# $$\text{Var}(z_t) = \lambda^2 + (1 - \lambda)^2 \text{Var}(z_{t-1}).$$
#
# This settles at some value $\sigma_z^2$ (Exercise 5 shows how fast). It is then the same on both
# sides:
#
# $$\sigma_z^2 = \lambda^2 + (1 - \lambda)^2 \sigma_z^2.$$
#
# Bring $\sigma_z^2$ to the left, and use $1 - (1 - \lambda)^2 = \lambda(2 - \lambda)$:
#
# $$\lambda(2 - \lambda) \sigma_z^2 = \lambda^2.$$
#
# Divide:
#
# $$\sigma_z^2 = \frac{\lambda}{2 - \lambda}.$$

# %%
noise = np.random.default_rng(0).normal(size=200_000)
print(f"variance of z: simulated {ewma(noise, 0.2).var():.3f}, formula {0.2 / (2 - 0.2):.3f}")
assert np.isclose(ewma(noise, 0.2).var(), 0.2 / (2 - 0.2), rtol=0.04)

# %% [markdown]
# So at $\lambda = 0.2$ the average has a ninth of the variance of one sample, and a third of its
# standard deviation. Yet after a lasting shift it moves the whole way to $\delta$. That is its
# advantage. The price is that it takes some samples to get there.
#
# The chart signals when $z_t$ is outside $\pm h$, where $h$ is some **width** times $\sigma_z$.
# Successive $z_t$ depend on each other, so the ARL is no longer $1/p$. We simulate it.


# %%
def ewma_run(rng, shift, lam, width):
    z, t, h = 0, 0, width * (lam / (2 - lam)) ** 0.5
    while abs(z) <= h:
        z, t = lam * rng.normal(shift) + (1 - lam) * z, t + 1
    return t


# %% [markdown]
# For a fair race, we must find the width that gives an in-control ARL of 370. This is called
# **calibrating** the chart. Try a width, simulate, and widen it if the ARL is too short. For
# $\lambda = 0.2$ the search ends at 2.86, and the first row below checks that. In every race here,
# the shift is present from the first sample.


# %%
def arl_curve(one_run, *settings, shifts=shifts):
    """The simulated ARL at each shift, and its standard error."""
    found = [run_lengths(one_run, shift, *settings, seed=i) for i, shift in enumerate(shifts)]
    return np.mean(found, axis=1), np.std(found, axis=1, ddof=1) / np.sqrt(len(found[0]))


# %%
ewma_arl, ewma_se = arl_curve(ewma_run, 0.2, 2.86)
assert abs(ewma_arl[0] - plain_arl[0]) < 3 * ewma_se[0]  # the race is fair
assert all(ewma_arl[1:3] < plain_arl[1:3] / 4) and ewma_arl[-1] > plain_arl[-1] + 0.2
table({"δ": shifts, "Shewhart ARL": plain_arl, "EWMA ARL": ewma_arl, "its se": ewma_se})

# %% [markdown]
# Memory makes the chart more than four times as fast at $\delta = 0.5$ and at $\delta = 1$. At
# $\delta = 3$ it is a little slower.
#
# A slider cannot wait for thousands of runs. The folded cell gets the EWMA's ARL without simulating.
# It cuts the space between the limits into thin strips, and writes our equation "one sample, plus
# what is still to wait" for each strip. You need not read it. It checks itself against the table
# above, and calibrates a width for each $\lambda$.


# %% tags=["hide-input"]
# The EWMA's ARL without simulation, and the width that gives each λ an in-control ARL of 370.4
def strip_arl(shift, lam, width, strips=151):
    edges = np.linspace(-1, 1, strips + 1) * width * np.sqrt(lam / (2 - lam))
    middles = (edges[1:] + edges[:-1]) / 2
    moves = np.diff(stats.norm.cdf((edges - (1 - lam) * middles[:, None]) / lam - shift))
    return np.linalg.solve(np.eye(strips) - moves, np.ones(strips))[strips // 2]


def fair_width(lam):
    return optimize.brentq(lambda width: strip_arl(0, lam, width) - 370.4, 2, 3.1, xtol=1e-5)


assert all(abs([strip_arl(shift, 0.2, 2.86) for shift in shifts] - ewma_arl) < 3 * ewma_se)
widths = {lam: fair_width(lam) for lam in (0.05, 0.2, 0.4, 0.7, 1)}
stops = np.arange(0, 4.1, 0.25)
curves = {lam: np.array([strip_arl(s, lam, w) for s in stops]) for lam, w in widths.items()}

# %% [markdown]
# *Predict:* which $\lambda$ is fastest for a shift of 0.5? With a shift of 4, does a small $\lambda$
# help or hurt? Both charts below see the same numbers, which shift after sample 30. Their titles give
# the wait from then to the next signal. The third plot has the ARLs of a fair race, with the shift there
# from the start. Try several runs before you decide.


# %% tags=["hide-input"]
# Panel: one run of both charts, beside their ARLs
def two_charts(shift, lam, run, widths=widths, stops=stops, curves=curves):
    u = np.random.default_rng(run).normal(size=80)
    u[30:] += shift
    h, at = widths[lam] * np.sqrt(lam / (2 - lam)), round(shift * 4)

    def chart(name, values, limit, ylabel):
        beyond = np.flatnonzero(abs(values[30:]) > limit) + 1
        title = f"{name}: wait {beyond[0] if len(beyond) else 'over 50'}"
        words = {"name": name, "title": title, "ylabel": ylabel}
        return plots.chart(values, limit, -limit, centre=0, tau=30, **words)

    arls = {"Shewhart": curves[1], "EWMA": curves[lam]}
    average = plots.lines(
        stops, arls, dots={name: ([shift], [arl[at]]) for name, arl in arls.items()}, log="y",
        xlabel="shift δ", ylabel="ARL (log scale)",
        title=f"ARLs {curves[1][at]:.1f} and {curves[lam][at]:.1f}",
    )  # fmt: skip
    alt = "A Shewhart chart and an EWMA of one run, and their ARL curves, which cross."
    pair = chart("Shewhart", u, 3, "u"), chart("EWMA", ewma(u, lam), h, "z")
    return plots.beside(*pair, average, alt=alt)


# %%
shift_size, weight = slider("shift size δ", stops, 1), slider("λ", widths, 0.2)
panel(two_charts, shift=shift_size, lam=weight, run=slider("run", range(1, 11), 2))

# %% [markdown]
# <details><summary>Answer</summary>
#
# Of these five, the smallest $\lambda$ is fastest for a shift of 0.5, and slowest for a shift of 4.
# The table below has the numbers. A small shift needs many samples to show, and a large one needs
# only the newest. Single runs vary a great deal. At $\delta = 1$ and $\lambda = 0.2$ the ARLs are
# 43.9 and 9.8 (we simulated 9.71 ± 0.09), yet in run 1 the Shewhart chart signals first.
#
# </details>

# %%
rows = np.array([[lam, w, *(strip_arl(s, lam, w) for s in (0.5, 4))] for lam, w in widths.items()])
assert rows[:, 2].argmin() == 0 and rows[:, 3].argmax() == 0
table(rows, headings=["λ", "width", "ARL at δ = 0.5", "ARL at δ = 4"])

# %% [markdown]
# ## The CUSUM
#
# The EWMA lets the past fade. Another way to remember is to ask, at each sample: *if the mean has
# risen, when did it start?*
#
# Suppose that it rose after sample $\tau$. Then the evidence is in the sum
# $u_{\tau+1} + \dots + u_t$. But a plain sum wanders far from zero even in control. So we charge each
# sample an **allowance** $k$, and add up $u - k$ instead. The usual $k$ is half of the shift that we
# want to catch. For $\delta = 1$ that is 0.5. On average the sum then sinks by 0.5 a sample in
# control, and climbs by 0.5 a sample after the shift.
#
# We do not know $\tau$, so we try them all. Here are five samples.
#
# | sample | 1 | 2 | 3 | 4 | 5 |
# |---|--:|--:|--:|--:|--:|
# | $u$ | 0.2 | −1.0 | 1.5 | 0.3 | 2.0 |
# | $u - k$ | −0.3 | −1.5 | 1.0 | −0.2 | 1.5 |
# | sum from here to the end | 0.5 | 0.8 | **2.3** | 1.3 | 1.5 |
#
# The best stretch starts at sample 3, so the best guess at $\tau$ is 2. Its sum, 2.3, is the
# **cumulative sum** statistic, or CUSUM. In general,
#
# $$C_t = \max_{0 \le \tau \le t} \sum_{j=\tau+1}^{t} (u_j - k).$$
#
# The choice $\tau = t$ means "no change yet". Its sum has no terms and counts as 0, so $C_t$ is never
# negative.


# %%
def best_stretch(u, k):
    return max(np.sum(u[tau:] - k) for tau in range(len(u) + 1))


assert np.isclose(best_stretch(np.array([0.2, -1, 1.5, 0.3, 2]), 0.5), 2.3)

# %% [markdown]
# That looks like more work at every sample, but there is a short cut. Every stretch but the empty one
# ends with the term $u_t - k$. Take that term out:
#
# $$C_t = \max\left(0, \quad (u_t - k) + \max_{0 \le \tau \le t-1} \sum_{j=\tau+1}^{t-1} (u_j - k)\right).$$
#
# The inner maximum is the definition of $C_{t-1}$:
#
# $$C_t = \max(0, C_{t-1} + u_t - k), \qquad C_0 = 0.$$
#
# So keep a running total, and put it back to zero whenever it goes below. On the five samples that
# gives 0, 0, 1.0, 0.8 and 2.3.


# %%
def cusum(u, k):
    total, path = 0, []
    for newest in u:
        total = max(0, total + newest - k)
        path.append(total)
    return np.array(path)


# %% [markdown]
# The two formulas should agree at every hour of the jars' data. The chart signals when $C_t$ passes a
# limit $h$. We take $h = 4.77$, for a reason that comes next.

# %%
u = (means - 500) / (2 / np.sqrt(5))
assert np.allclose(cusum(u, 0.5), [best_stretch(u[:t], 0.5) for t in range(1, 61)])
print("first signal at hour", min(t for t in range(1, 61) if best_stretch(u[:t], 0.5) > 4.77))

# %% tags=["hide-input"]
# Figure: the running total of u − k, and the CUSUM
plots.beside(
    plots.lines(
        np.arange(61),
        {"running total": np.r_[0, np.cumsum(u - 0.5)]},
        marks={"true change": 40.5},
        xlabel="hour",
        ylabel="total of u − k",
        title="Never put back to zero",
    ),
    plots.chart(
        cusum(u, 0.5),
        4.77,
        centre=cusum(noise, 0.5).mean(),
        name="CUSUM",
        tau=40,
        xlabel="hour",
        ylabel="C",
    ),
    alt="A running total sinks until the change and then climbs. The CUSUM stays low, then climbs.",
)

# %% [markdown]
# On the left, the plain total of $u - k$ sinks, and turns upward near the change. A stretch's sum is
# today's total minus the total at $\tau$, so the best $\tau$ is where the total was lowest. The
# CUSUM, on the right, is therefore the height of the total above its lowest point so far. (The centre
# line is its simulated mean in control.) It signals at hour 44, and the Shewhart chart waited until
# 49. But that is one run, so let us race them.
#
# This CUSUM sees only rises. To see falls we run a second one on $-u$, and signal when either passes
# $h$. For the pair, $h = 4.77$ gives an in-control ARL of about 370.


# %%
def cusum_run(rng, shift, k, h):
    up, down, t = 0, 0, 0
    while up <= h and down <= h:
        u = rng.normal(shift)
        up, down, t = max(0, up + u - k), max(0, down - u - k), t + 1
    return t


# %%
cusum_arl, cusum_se = arl_curve(cusum_run, 0.5, 4.77)
assert abs(cusum_arl[0] - plain_arl[0]) < 3 * cusum_se[0]  # the race is fair
assert all(cusum_arl[1:5] < plain_arl[1:5]) and cusum_arl[-1] > plain_arl[-1] + 0.2
assert np.allclose(cusum_arl, ewma_arl, rtol=0.12)
table(
    {"δ": shifts, "Shewhart": plain_arl, "EWMA": ewma_arl, "CUSUM": cusum_arl, "its se": cusum_se}
)

# %% tags=["hide-input"]
# Figure: the three ARL curves
race = {"Shewhart chart": plain_arl, "EWMA, λ = 0.2": ewma_arl, "CUSUM, k = 0.5": cusum_arl}
plots.lines(
    shifts,
    race,
    dots=race,
    log="y",
    xlabel="shift δ",
    ylabel="ARL (log scale)",
    alt="Three ARL curves start at 370. The EWMA and CUSUM fall together, far below the Shewhart "
    "chart, which overtakes them by a shift of 3.",
)

# %% [markdown]
# All three curves start together, which shows that the race is fair. With these settings the CUSUM
# and the EWMA are close. Both beat the Shewhart chart from $\delta = 0.5$ to 2, and both lose to it
# at 3. None of the three wins everywhere.
#
# Keep the CUSUM's idea: *try every starting point, and take the best*. The score chart of
# [notebook 06](06_score_chart_and_mewma.ipynb) does the same, but lets the data choose $k$.

# %% [markdown]
# ## Run rules
#
# There is a way to give a Shewhart chart a memory that needs no arithmetic. Draw more lines on it,
# at 1 and 2 on each side, and watch for patterns. The four **Western Electric rules** signal when, on
# one side of the centre line,
#
# 1. one point is beyond 3; or
# 2. two of the last three points are beyond 2; or
# 3. four of the last five are beyond 1; or
# 4. the last eight are all on that side.
#
# ("Run" here means a streak of points, and not a run length.) All four have one form: so many of the
# last so many are beyond some line.


# %%
def broken_rule(points):
    """The number of the first rule that the latest points break, or 0."""
    for rule, needed, last, line in [(1, 1, 1, 3), (2, 2, 3, 2), (3, 4, 5, 1), (4, 8, 8, 0)]:
        above = below = 0
        for point in points[-last:]:
            above, below = above + (point > line), below + (point < -line)  # True counts as 1
        if above >= needed or below >= needed:
            return rule
    return 0


# %% [markdown]
# Here is a check by hand, and then the jars.

# %%
assert broken_rule([2.1, 0, 2.1]) == 2 and broken_rule([2.1, 0, -2.1]) == 0
hour = min(t for t in range(1, 61) if broken_rule(u[:t]))
print(f"first signal at hour {hour}, by rule {broken_rule(u[:hour])}")

# %% tags=["hide-input"]
# Figure: the jars, with the lines that the rules use
flagged = np.array([t for t in range(1, 61) if broken_rule(u[:t])])
plots.lines(
    np.arange(1, 61),
    {
        "Shewhart chart": u,
        "lines at ±1, ±2 and ±3": (
            np.tile([1, 60, np.nan], 6),
            np.repeat([1, 2, 3, -1, -2, -3], 3),
        ),
    },
    dots={"Shewhart chart": u, "a rule is broken": (flagged, u[flagged - 1])},
    levels={"centre line": 0},
    marks={"true change": 40.5},
    xlabel="hour",
    ylabel="u",
    alt="The hourly means with lines at 1, 2 and 3 on each side. Points that break a rule are marked.",
)

# %% [markdown]
# Hours 43 and 44 are both above 2, which breaks rule 2, though neither is beyond the limit at 3. The
# point at hour 10 is higher than either, but it stands alone, and breaks no rule. A point with a
# triangle need not be high itself, since a rule looks back at the points before it.
#
# *Predict:* each rule is one more way to raise a false alarm. Rule 1 alone has an in-control ARL of
# 370. What do all four have?
#
# <details><summary>Answer</summary>
#
# About 92. False alarms come four times as often: on an hourly chart that never stops, one every four
# days in place of one every fifteen.
#
# </details>


# %%
def rules_run(rng, shift):
    points = [rng.normal(shift)]
    while not broken_rule(points):
        points.append(rng.normal(shift))
    return len(points)


# %%
rules_arl, rules_se = arl_curve(rules_run)
print(f"in-control ARL {rules_arl[0]:.1f} ± {rules_se[0]:.1f}")
assert 3.7 < plain_arl[0] / rules_arl[0] < 4.4

# %% [markdown]
# So it would be unfair to race the rules against three-sigma limits. Any chart gets faster if it may
# cry wolf more often. We give the rivals an in-control ARL of 92 too. For the Shewhart chart that
# means $\alpha = 1/92$, half in each tail. For the CUSUM, calibration gives $h = 3.42$.

# %%
narrow = stats.norm.ppf(1 - 1 / 92 / 2)
plain_arl = 1 / signal_chance(shifts, narrow)
quick_arl, quick_se = arl_curve(cusum_run, 0.5, 3.42)
print(f"the Shewhart limits move in to ±{narrow:.2f}")

# %% tags=["hide-input"]
# Table: the race at an in-control ARL of 92, and checks of the order
assert abs(rules_arl[0] - 92) < 3 * rules_se[0] and abs(quick_arl[0] - 92) < 3 * quick_se[0]
assert all(quick_arl[1:4] < rules_arl[1:4]) and all(rules_arl[1:4] < plain_arl[1:4])
assert plain_arl[-1] < rules_arl[-1] < quick_arl[-1]
rivals = {"Shewhart": plain_arl, "rules": rules_arl, "their se": rules_se, "CUSUM": quick_arl}
table({"δ": shifts} | rivals | {"its se": quick_se})

# %% [markdown]
# The rules' memory is real. For shifts from 0.5 to 1.5 they beat a plain chart that has as many false
# alarms. But at those shifts the CUSUM beats them in turn. At $\delta = 3$ the order is reversed.

# %% [markdown]
# ## Rational subgroups
#
# So far the five jars were simply given to us. Someone has to choose them, and the choice decides what
# the chart can see. The limits come from the variation *within* subgroups. They are used to judge the
# variation *between* subgroups. A **rational subgroup** is chosen so that the usual causes act within
# it, and the causes that we want to catch act between one subgroup and the next.
#
# We compare jars that are all alike, as ours have been, with two ways to get it wrong. Each has the
# same jar-to-jar noise as before, and runs in control for 20,000 hours.
#
# - **Five heads.** The filler has five heads, or nozzles, which run 4 g light, 2 g light, true, 2 g
#   heavy and 4 g heavy. We take one jar from each.
# - **A tub an hour.** Each hour's jars come from a new tub of jam. A tub adds the same amount to all
#   five weights. That amount has a standard deviation of 1.2 g, which the factory accepts as usual.

# %%
rng = np.random.default_rng(0)
alike = rng.normal(500, 2, size=(20_000, 5))
heads = alike + np.array([-4, -2, 0, 2, 4])
tubs = alike + rng.normal(0, 1.2, size=(20_000, 1))
plans = {"jars alike": alike, "five heads": heads, "a tub an hour": tubs}

# %% [markdown]
# For each we compare the standard deviation that the chart *assumes* for a subgroup mean with the one
# that the means really have. The *real width* is the distance from the centre line to a limit, in real
# standard deviations. It should be 3.

# %%
assumed = np.array([np.sqrt(jars.var(axis=1, ddof=1).mean() / 5) for jars in plans.values()])
real = np.array([jars.mean(axis=1).std(ddof=1) for jars in plans.values()])
width = 3 * assumed / real
assert abs(width[0] - 3) < 0.1 and width[1] > 5 and width[2] < 2
table({"plan": list(plans), "assumed (g)": assumed, "real (g)": real, "real width": width})

# %% tags=["hide-input"]
# Figure: the first 60 hours under each plan
plots.beside(
    *(
        plots.chart(
            jars[:60].mean(axis=1),
            500 + 3 * sd,
            500 - 3 * sd,
            centre=500,
            name="Shewhart chart",
            title=name,
            xlabel="hour",
            ylabel="subgroup mean (g)",
            ylim=(494, 506),
        )
        for (name, jars), sd in zip(plans.items(), assumed, strict=True)
    ),
    alt="Three charts in control. With five heads the limits are far too wide, and with a tub an "
    "hour they are too narrow for the scatter of the points.",
)

# %% [markdown]
# The first two charts have the very same points, but the second has far wider limits. (The signal in
# the first is an ordinary false alarm.) The third has the usual limits, and points that scatter more.
# Sixty hours are few, so put the real widths into our formula for $p$.

# %%
quiet, risen = 100 * signal_chance(0, width), 100 * signal_chance(1.5 / real, width)
assert risen[1] < risen[0] / 1000 and quiet[2] > 20 * quiet[0]
table({"plan": list(plans), "% signal in control": quiet, "% after a rise of 1.5 g": risen}, 3)

# %% [markdown]
# With five heads, the gaps between the heads swell the variance within a subgroup, but cancel in its
# mean. The limits are really 5.6 standard deviations out. The chart looks wonderful, and is nearly
# blind: it takes over a thousand times as long to see our rise of 1.5 g. Chart each head apart, or take
# off each head's known offset.
#
# With a tub an hour it is the other way round. The tub moves all five jars together, so the variance
# within a subgroup knows nothing of it. The limits are really 1.8 standard deviations out, and ordinary
# tubs set off an alarm in 7% of the hours. So the 22% after a rise is no merit. Set the limits from
# the standard deviation of the Phase I means themselves.

# %% [markdown]
# ## Reading a table beside ours
#
# Later notebooks set the papers' tables beside our own simulations. The two will hardly ever be equal,
# so we need a rule for "near enough". It allows for two things.
#
# - **Simulation error.** We allow three standard errors of the difference, which counts the paper's
#   simulation error as well as ours. We saw that two correct simulations are seldom further apart.
# - **Rounding.** A printed 9.8 may have been anything from 9.75 to 9.85. We allow half of the last
#   printed digit.
#
# So a printed number is *within tolerance* if ours is **within three standard errors plus half a
# digit** of it.


# %%
def within_tolerance(printed, ours, se):
    """`printed` is text, so that we can count its decimals."""
    decimals = len(printed.partition(".")[2])  # the digits after the point
    half_digit = 0.5 / 10**decimals
    return bool(abs(float(printed) - ours) <= 3 * se + half_digit)


# %% [markdown]
# Try it on a number that we have simulated ourselves. The in-control ARL of the four run rules is
# quoted as 91.75 (see the references). We take that figure as exact, so the only error is ours.

# %%
within_tolerance("91.75", rules_arl[0], rules_se[0])

# %% [markdown]
# The **ledger** does this for the papers. It is a table with a row for each result that they print:
# their number, ours, the standard error of the difference, and a verdict. Computing it takes minutes, so
# the package keeps a **stored** copy. Here are two of its rows. One is an ARL. The other is the mean
# time of a signal, counted from the first sample and not from the change.

# %% tags=["hide-input"]
# Bookkeeping: pick two rows of the stored ledger, and apply our rule to them
ledger = papers.stored_ledger()
close = ledger.query("table == '10' and cell == 'delta=0.8, chart=t2, direction=up'").iloc[0]
far = ledger.query("paper == 'sharafi' and table == '1' and cell == 'b=0.003'").iloc[0]
assert within_tolerance(close.published, close.ours, close.se) and close.verdict == "agrees"
assert not within_tolerance(far.published, far.ours, far.se) and far.verdict == "open"
table(
    [
        [
            r.paper,
            r.table,
            r.published,
            r.ours,
            abs(float(r.published) - r.ours),
            3 * r.se,
            r.verdict,
        ]
        for r in (close, far)
    ],
    headings=["paper", "table", "printed", "ours", "gap", "3 se", "verdict"],
)

# %% [markdown]
# In the first row the gap is well inside three standard errors. In the second it is far outside, and
# the verdict is *open*. The word means that we could not get the number. It does not mean that the
# paper is wrong, for we may have misread what was done.
#
# What you need to know is whether a number may be used. We call that its **standing**.
#
# | mark | standing | meaning |
# |---|---|---|
# | ✓ | as described | We get it by doing what the paper says. Use it. |
# | ◇ | other protocol | We get it by another sound way of doing the study. Use it as the result of that. |
# | ! | slip | We get it only by making a mistake on purpose. Use our sound value. |
# | ✗ | not reproduced | It is open: we could not get it. |
# | ○ | no evidence | It can test nothing. An ARL of 1, say, is what almost any chart would give. |
#
# Another protocol, or a slip, is a *variant*: our guess at what was really done. One guess must serve
# for all of a chart's numbers in a table. Even then it is evidence, and not knowledge.
#
# `paper_table` lays out a table as the paper has it, with the sound value under each printed one. Here
# are four rows of the table that our first number came from. Find 147.8055, and then look only at the
# marks. The headings can wait for [notebook 08](08_biased_charts_and_firth.ipynb).

# %% tags=["hide-input"]
# Table: the first two and the last two rows of Hajifar's Table 10
paper_table(ledger[ledger.cell.str.match(r"delta=(0\.8|1|2\.5|3),")], "hajifar", 10)

# %% [markdown]
# Most of the marks are ticks, and the sentence above the table sums them up. About 3 right numbers in
# 1,000 fall outside three standard errors by chance, so a lone ✗ says little. A column of them says
# much.

# %% [markdown]
# ## Summary
#
# - Phase I estimates what *in control* looks like. Phase II watches for a departure from it.
# - A chart without memory has a geometric run length, and its ARL is $1/p$. Single runs fall far from
#   the ARL.
# - Charts are compared at the same in-control ARL.
# - The EWMA lets the past fade, and the CUSUM tries every starting point. In our races both were much
#   faster than the Shewhart chart for small shifts, and a little slower for a shift of 3.
# - The four run rules add some memory, and make false alarms four times as frequent.
# - The choice of subgroup decides what the limits mean, and which faults the chart can see.
# - A simulated number means little without its standard error. We allow three of them, plus half a
#   digit.

# %% [markdown]
# ## Exercises
#
# **1.** A manager wants earlier warnings, and moves the Shewhart limits in to two standard
# deviations. What is the in-control ARL then? Use a table of the normal distribution, or
# `stats.norm`, and give one decimal.

# %%
answer = ...
check("01.1", answer)

# %% tags=["solution"]
# Solution 1
# A false alarm can fall on either side, so p = 2 × 0.02275.
# That is about one false alarm a day on an hourly chart.
worked("01.1", 1 / (2 * 0.02275))

# %% [markdown]
# **2.** With three-sigma limits, what is the probability of at least one false alarm in the first
# 100 samples? Give three decimals.

# %%
answer = ...
check("01.2", answer)

# %% tags=["solution"]
# Solution 2
# All 100 stay quiet with probability (1 − p)¹⁰⁰. The rest is almost one in four.
worked("01.2", 1 - (1 - 0.0027) ** 100)

# %% [markdown]
# **3.** An EWMA with $\lambda = 0.1$ and a width of 2.7 also has an in-control ARL near 370.
# Simulate its ARL at $\delta = 0.5$ with 4,000 runs, and enter that. Is it faster there than
# $\lambda = 0.2$ by more than simulation error? You may use
# `run_lengths(ewma_run, shift, lam, width)`.

# %%
answer = ...
check("01.3", answer)

# %% tags=["solution"]
# Solution 3
# It is: the gap is many times its standard error.
at_01, _ = simulation.mean_and_sd(run_lengths(ewma_run, 0.5, 0.1, 2.7, seed=1))
at_02, _ = simulation.mean_and_sd(run_lengths(ewma_run, 0.5, 0.2, 2.86, seed=2))
gap, gap_se = at_02.value - at_01.value, np.hypot(at_01.se, at_02.se)
assert gap > 6 * gap_se
worked("01.3", at_01.value, working=f"ARL {at_01.value:.1f}, gap {gap:.1f} ± {gap_se:.1f}")

# %% [markdown]
# **4.** The CUSUM also says *when* the rise began. Its best stretch starts just after the last sample
# at which $C_t$ was 0. Write a function that takes an array `u` and the allowance `k`, and returns the
# number of that sample, $\hat\tau$. Count samples from 1, and remember that $C_0 = 0$. For our five
# samples it should return 2.


# %%
def my_change_point(u, k):
    return ...


check("01.4", my_change_point)


# %% tags=["solution"]
# Solution 4
# Run the CUSUM, and note the time whenever it is at zero.
def solved_change_point(u, k):
    total, tau = 0, 0
    for t, newest in enumerate(u, start=1):
        total = max(0, total + newest - k)
        if total == 0:
            tau = t
    return tau


worked("01.4", solved_change_point)

# %% [markdown]
# **5.** On paper: the EWMA starts at $z_0 = 0$, so at first it varies less than $\sigma_z^2$. Show that
#
# $$\text{Var}(z_t) = \frac{\lambda}{2 - \lambda}\left(1 - (1 - \lambda)^{2t}\right).$$
#
# At $\lambda = 0.2$, after how many samples is the variance within 1% of $\sigma_z^2$? Hint: follow
# the gap $\sigma_z^2 - \text{Var}(z_t)$ from one sample to the next.

# %% [markdown] tags=["solution"]
# <details><summary>Solution 5</summary>
#
# We have one equation for $\sigma_z^2$ and one for $\text{Var}(z_t)$. Take the second from the first,
# and $\lambda^2$ cancels:
#
# $$\sigma_z^2 - \text{Var}(z_t) = (1 - \lambda)^2 \left(\sigma_z^2 - \text{Var}(z_{t-1})\right).$$
#
# So each sample multiplies the gap by $(1 - \lambda)^2$. The gap starts at $\sigma_z^2$, since $z_0$
# has no variance. After $t$ samples,
#
# $$\sigma_z^2 - \text{Var}(z_t) = (1 - \lambda)^{2t} \sigma_z^2.$$
#
# Rearrange, and put in $\sigma_z^2 = \lambda/(2 - \lambda)$:
#
# $$\text{Var}(z_t) = \frac{\lambda}{2 - \lambda}\left(1 - (1 - \lambda)^{2t}\right).$$
#
# At $\lambda = 0.2$ we need $0.64^t < 0.01$. Since $0.64^{10} = 0.0115$ and $0.64^{11} = 0.0074$, it
# takes 11 samples.
#
# </details>

# %% [markdown]
# ## For a reading group
#
# - Would you rather be told a chart's ARL, or its chance of signalling within one working day?
# - Our races began with the shift already there, and the charts' memories empty. How might a long
#   quiet spell before the shift change them? What would you do with the runs that signal too early?
# - Should the five jars be taken in a row, or one every 12 minutes? Think of a fault that lasts, and
#   then of one that is over in a few minutes.
# - A supplier's chart has not had a point near its limits for a year. What would you ask?
# - A paper that used fewer runs is easier to agree with. Why? What does "too noisy" protect us from?
#
# Next: variances in [notebook 02](02_one_change_in_a_variance.ipynb), profiles in
# [notebook 04](04_profiles_and_t2.ipynb), or batches in [notebook 10](10_arma_charts.ipynb). Each names
# the primers that it needs. For the first two, begin with [A1, on likelihood](A1_likelihood.ipynb).

# %% [markdown]
# ## References
#
# - Hajifar, S. and Mahlooji, H. *Phase II Monitoring of Generalized Linear Profiles Under Different
#   Types of Changes.* Part of its Table 10 is shown above.
# - Sharafi, Aminnayeri, Amiri and Rasouli (2013). IJIEPR 24(2). The open row is from its Table 1.
# - Montgomery, D. C. (2005). *Introduction to Statistical Quality Control.* John Wiley & Sons. A
#   textbook on control charts, as cited by Takemoto and Arizono.
# - Numerics.NET documentation, [ControlRuleSets.WesternElectric](https://numerics.net/documentation/latest/reference/numerics.net.statistics.processcontrol.controlrulesets.westernelectric),
#   for the four rules.
# - Wikisum, [Western Electric rules](https://wikisum.wiki/wiki/Western_Electric_rules), for the quoted
#   figure of 91.75.
