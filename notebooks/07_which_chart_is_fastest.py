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
# # Which chart is fastest?
#
# > *"I can run one chart on this line. Tell me which."*
#
# Hajifar and Mahlooji answer with nine tables (Sections 3.3 to 3.5). Before we trust a table, we
# try to get its numbers ourselves. MEWMA's and T²'s come out, but the score chart's do not. Finding
# out why they might differ is the heart of this notebook. By the end you will be able to simulate a
# cell of a run-length table, trace a mismatch to a rule that could explain it, test that rule, and
# say which of the paper's conclusions hold.
#
# **Read first:** [notebook 06](06_score_chart_and_mewma.ipynb), and
# [simulation error](01_control_charts.ipynb#Simulation-error) and
# [reading a table beside ours](01_control_charts.ipynb#Reading-a-table-beside-ours) in notebook
# 01.
#
# **Time:** 2 hours, with a natural break before the change-point tables, and 40 minutes more for
# the exercises. Skim the large tables: the text says where to look. For the ranking alone, go to
# the summary.

# %%
import numpy as np
import pandas as pd
from scipy import stats

from spcnb import papers, profiles
from spcnb.papers import hajifar
from spcnb.teaching import check, panel, paper_table, plots, slider, table, worked

# %% [markdown]
# ## The race
#
# Seven charts take part: the score chart with windows of 20, 50 and 100, MEWMA with
# $\lambda = 0.05$, 0.2 and 0.4, and T². Each has an average run length (ARL) of 200 in control.
#
# The first $\tau = 30$ profiles are in control. Then the intercept moves in one of two ways. In a
# **drift** it moves by a further $\delta$ standard errors at every profile (Eq. 20). With **two
# steps** it moves by 0.1 standard errors, and five profiles later to $\delta$ from where it began
# (Eq. 22 to 24).

# %% tags=["hide-input"]
# Figure: the two kinds of change
time = np.arange(1, 51)
changes = {
    "drift, δ = 0.05": profiles.Drift(0.05, 30),
    "steps, δ = 0.6": profiles.Steps([0.1, 0.6], [30, 35]),
}
plots.lines(
    time,
    {},
    dots={name: change.shifts(time, 2)[:, 0] for name, change in changes.items()},
    marks={"true change": 30.5},
    xlabel="profile",
    ylabel="shift (standard errors)",
    alt="Both shifts are zero up to profile 30. One then rises in a line, and one in two steps.",
)

# %% [markdown]
# The drift never stops growing, while the steps settle at $\delta$. The paper uses two models. One
# is the binomial model of notebook 06, and its changes are rises, which the paper calls *isotonic*.
# The other has Poisson counts at the same ten design points, with $\ln\mu = 3 + 2x$. Its changes
# are falls, or *antitonic*. The tables give their sizes without the minus sign.
#
# | model and change | run lengths | estimates of $\tau$ |
# |---|---|---|
# | binomial, rising drift | Table 1 | Table 2 |
# | binomial, two steps up | Table 3 | Table 4 |
# | a larger binomial model, drift | Table 5 | Table 5 |
# | Poisson, falling drift | Table 6 | Table 7 |
# | Poisson, two steps down | Table 8 | Table 9 |
#
# We calibrate three of the charts on the binomial model. The default ARL is 200.


# %%
def calibrated(model):
    return {
        "score, window 50": profiles.ScoreChart(model, 50).calibrate(runs=10_000),
        "MEWMA, λ = 0.2": profiles.MewmaChart(model, 0.2).calibrate(runs=1000),
        "T²": profiles.HotellingChart(model).calibrate(runs=1000),
    }


# %%
model = hajifar.binomial_model()
trio = calibrated(model)

# %% [markdown]
# The panel races them on a drift, and shows the run lengths of 100 runs.
#
# *Predict:* for a gentle rising drift, which chart is slowest? Does the gap stay as wide when the
# drift goes down, or when it is steep?


# %% tags=["hide-input"]
# Panel: the run lengths of three charts
def race(delta, direction, run, trio=trio):
    change = profiles.Drift(delta if direction == "up" else -delta, tau=30)
    found = profiles.run_lengths(list(trio.values()), change, runs=100, seed=run)
    lengths = {f"{name} (ARL {r.arl:.1f})": r.lengths for name, r in zip(trio, found, strict=True)}
    longest = max(map(max, lengths.values()))
    bins = np.arange(0.5, longest + 4, 1 + longest // 30)
    alt = "Histograms of the run lengths of the score chart, MEWMA and T² under a drift."
    return plots.histogram(lengths, bins, xlabel="run length", alt=alt)


# %%
panel(
    race,
    delta=slider("shift size δ", [0.02, 0.05, 0.1, 0.2, 0.5, 1], 0.05),
    direction=slider("direction", ["up", "down"]),
    run=slider("another 100 runs", range(1, 11)),
)

# %% [markdown]
# <details><summary>Answer</summary>
#
# For a gentle rise T² is slowest by far, and the score chart is fastest. For a fall the three are
# much closer, and the score chart loses its lead. For a steep drift all three signal within a few
# profiles. We race a gentle rise and fall with more runs at the end of the notebook.
#
# </details>
#
# ## One cell by a plain loop
#
# A run length counts from the change, so a signal at profile 36 is a run length of 6. But a chart
# may give a false alarm before the change. We call that an **early alarm**. The paper never says
# what it does with one. **Our choice** is to discard the run and simulate another. Such rules make
# up a simulation's **protocol**. The tables below call ours "as described", though this rule is not
# in the paper.
#
# For example, let four runs first signal at profiles 36, 12, 41 and 34. We discard the second. The
# others have lengths 6, 11 and 4, and the ARL is 7.
#
# Now take one cell of Table 1: MEWMA with $\lambda = 0.2$, under a drift of $\delta = 0.1$. The
# paper prints an ARL of 9.0160, with a standard deviation of 1.58.

# %%
rng, lengths = np.random.default_rng(0), []
while len(lengths) < 300:
    Y = model.simulate(50, rng, profiles.Drift(0.1, tau=30))
    signal = trio["MEWMA, λ = 0.2"].monitor(Y).first_signal
    if signal > 30:  # otherwise it was an early alarm
        lengths.append(signal - 30)

# %%
se = np.std(lengths) / np.sqrt(300)
print(f"ARL {np.mean(lengths):.2f} ± {se:.2f}, standard deviation {np.std(lengths):.2f}")
assert abs(np.mean(lengths) - 9.0160) < 4 * se

# %% [markdown]
# The printed ARL is about one standard error from ours. The
# [ledger](01_control_charts.ipynb#Reading-a-table-beside-ours) makes this comparison for every
# printed number, as
#
# $$z = \frac{\text{printed} - \text{ours}}{\text{se}}.$$
#
# Its se is that of the *difference*. It counts the simulation error of our runs, of the paper's
# 10,000, and of both sides' limits. If both programs do the same thing, $z$ is roughly standard
# normal.
#
# ## The run-length tables
#
# Here is Table 3, computed **live** from 500 runs a cell. It has a row for each pair of steps, and
# no T², which the paper found too slow to include. Standard deviations are in brackets, and RST is
# the score chart. Look first at the signs.

# %%
live = papers.reproduce("hajifar", tables=[3], jobs=1)
assert set(live["verdict"]) == {"agrees", "explained", "too noisy"}
paper_table(live, "hajifar", 3)

# %% [markdown]
# MEWMA's numbers are as described (✓), except for a few that 500 runs are too few to judge (○). The
# score chart's are struck through (!). Under our protocol they fail as a whole, and we get them only
# by a slip, called *stale totals*, which we shall track down. The value under each is the sound one,
# with early alarms discarded.
#
# To see gaps of a few per cent we need more runs. So from here on we read the **stored** ledger,
# which has 10,000 runs a cell, as the paper does. In Table 1, read along the row for a drift of 0.1
# to compare the charts.

# %%
stored = papers.stored_ledger().query("paper == 'hajifar'")
paper_table(stored, "hajifar", 1)

# %% [markdown]
# The score chart's ARLs are the shortest, until the drift is so steep that other charts also
# signal at once. In the first row some ARLs are above 200, so those charts are slower than with no
# change at all. Now the falls, in the Poisson model: first a drift, and then two steps.

# %%
paper_table(stored, "hajifar", 6)

# %%
paper_table(stored, "hajifar", 8)

# %% [markdown]
# Here the charts are much closer together, and a MEWMA is often ahead. We will come back to the
# ranking, and to the few ✗ signs. First we must deal with the numbers that are struck through.
#
# ## A chart that does not reproduce
#
# ### Step 1: find what fails
#
# Go back to our own protocol. In Table 1, for a drift of 0.1 and a window of 20, it gives an ARL of
# about 7.1, and the paper prints 6.82. Is that a lone miss? We compute $z$ for all the stored ARLs
# of Tables 1, 3, 6 and 8. We leave out ARLs below 1.05, where nearly every run has length 1.

# %% tags=["hide-input"]
# Bookkeeping: `numbers` has a row for each printed number, and `grid` lays them out as a table
numbers = pd.concat([papers.cells(stored, n) for n in range(1, 10)], ignore_index=True)
numbers["delta"] = numbers["delta"].fillna(numbers["delta_second"])
numbers["table"] = numbers["table"].astype(int)
numbers["kind"] = numbers["chart"].map({"t2": "T²", "mewma": "MEWMA"}).fillna("score")
numbers["name"] = [
    row.kind + f", window {row.window:g}" * (row.window > 0) + f", λ = {row.lam:g}" * (row.lam > 0)
    for row in numbers.itertuples()
]


def grid(number, quantity="arl", column="ours"):
    """One of the paper's tables, with a row for each δ and a column for each chart."""
    rows = numbers[(numbers["table"] == number) & (numbers["quantity"] == quantity)]
    return rows.pivot(index="delta", columns="name", values=column)


# %% tags=["hide-input"]
# Table: the mean and standard deviation of z for each kind of chart
assert round(grid(1).loc[0.1, "score, window 20"], 1) == 7.1
arls = numbers.query("quantity == 'arl' and table != 5 and ours > 1.05").copy()
arls["z"] = (arls["printed"] - arls["ours"]) / arls["se"]
table(arls.groupby("kind")["z"].agg(["count", "mean", "std"]), 1)

# %% tags=["hide-input"]
# Figure: z for the ARLs, against the standard normal curve
is_score, line = arls["kind"] == "score", np.linspace(-4, 4, 100)
assert abs(arls["z"][~is_score].mean()) < 1 and arls["z"][is_score].mean() < -5
look = {
    "bins": np.arange(-15, 5.1, 1),
    "xlabel": "z",
    "curves": {"theory": (line, stats.norm.pdf(line))},
}
plots.beside(
    plots.histogram({"MEWMA and T²": arls["z"][~is_score]}, title="MEWMA and T²", **look),
    plots.histogram({"score": arls["z"][is_score]}, title="score chart", **look),
    alt="For MEWMA and T², z is centred on zero and a little wider than the normal curve. For "
    "the score chart it lies far to the left, down to minus 14.",
)

# %% [markdown]
# For MEWMA and T², $z$ is centred near zero. (MEWMA's is somewhat too wide, and we come back to
# that.) This is useful in itself: the models, the changes and the way we count a run length are
# shared by all the charts, so they are unlikely to be at fault. The score chart is many standard
# errors out, and on one side.
#
# ### Step 2: look at the pattern of the misses
#
# By how much is it out? And what about $\hat\tau$, the score chart's other output, which is in
# Table 2?

# %% tags=["hide-input"]
# Figure: the score chart's printed numbers against ours
w20, rows = "score, window 20", arls[is_score].eval("ratio = printed / ours")
assert rows.query("ours > 5")["ratio"].between(0.94, 0.98).all()
ratios = {f"Table {n}": (r["ours"], r["ratio"]) for n, r in rows.groupby("table")}
ours, printed = (grid(2, "tau_sd", column).loc[0.5:, w20] for column in ("ours", "printed"))
assert (printed > 1.4 * ours).all() and ours[3] == 0
left = {"xlabel": "our ARL", "ylabel": "printed over ours", "title": "the score chart's ARLs"}
right = {"xlabel": "drift δ", "ylabel": "standard deviation of τ̂", "title": "Table 2, window 20"}
plots.beside(
    plots.scatter(ratios, levels={"equal": 1}, log="x", **left),
    plots.lines(ours.index, {"score, ours": ours}, printed={"printed": printed}, **right),
    alt="Printed ARLs are about 0.96 of ours in all four tables, except near an ARL of 1. The "
    "printed spread of the change-point estimate is well above ours at every steep drift.",
)

# %% [markdown]
# There are two clues. On the left, the printed ARLs are about 4% short. That is so in both models
# and for both kinds of change, whether the ARL is 7 or 100. On the right, the printed $\hat\tau$
# is much more spread than ours for steep drifts. At $\delta = 3$ our $\hat\tau$ is exactly 30 in
# every run, but some of the paper's runs must have put it elsewhere.
#
# An obvious suspect is the limit. Perhaps the paper's was a little lower than ours? That is easy
# to try. We take the window of 20 from here on, and lower all its limits by 0.8.

# %%
chart = profiles.ScoreChart(model, 20).calibrate(runs=40_000)
lowered = profiles.ScoreChart(model, 20, limit=chart.limit - 0.8)
gentle, steep = (
    profiles.run_lengths([chart, lowered], profiles.Drift(d, 30), runs=4000) for d in (0.1, 1.5)
)

# %% tags=["hide-input"]
# Table: our limits and the lowered ones, beside the printed numbers
suspect = pd.DataFrame(
    {
        "ARL, δ = 0.1": [*(r.arl for r in gentle), grid(1, "arl", "printed").loc[0.1, w20]],
        "sd of τ̂, δ = 1.5": [*(r.tau_hat.std() for r in steep), printed[1.5]],
    },
    index=["our limits", "lowered", "printed"],
)
assert abs(gentle[1].arl - 6.82) < 0.2 and steep[1].tau_hat.std() < 0.85 * printed[1.5]
table(suspect)

# %% [markdown]
# A lower limit can mend the ARL, as it should, since we chose the 0.8 for that. It does not mend
# the spread. So we look elsewhere.
#
# Suppose that 4% of the runs ended at once, with length 1, and the rest were like ours. An ARL of 100
# would become $0.96 \times 100 + 0.04 \times 1$, or about 96, and an ARL of 1 would stay 1. That is
# the shape of the left-hand plot. So we want a small group of odd runs. And there is one group that
# the paper is silent about: the runs with an early alarm.
#
# ### Step 3: list the readings
#
# A **reading** is one definite way to fill a gap in a paper. Picture a program with an array for
# the running totals $w_1, w_2, \dots$ of Eq. 5. One loop fills it for profiles 1 to 30, and a
# second loop goes on from profile 31 with the change. What might the first loop do at an early
# alarm, say at profile 12?
#
# 1. **Discard** the run. This is our choice.
# 2. **Ignore** the alarm, and go on to profile 30.
# 3. **Early change:** leave the loop, and start the change at once. The chart keeps its memory, so
#    in effect profiles 1 to 12 are renumbered 19 to 30.
# 4. **Stale totals:** leave the loop, and go on from profile 31. The totals $w_{13}$ to $w_{30}$ are
#    never written, and still hold what an earlier run left there.
# 5. **Stale, alarm not stored:** the same, except that $w_{12}$ is not written either.
#
# These are the five rules that the ledger's search tried. The fourth sounds far-fetched, but it
# takes no effort to write. Here is one step of the chart. We store totals of the scores, which is
# Eq. 5 with the subtraction of Eq. 6 already done.


# %%
def advance(totals, t, y):
    """Store profile t's total. Return whether the chart signals, and the best k."""
    totals[t] = totals[t - 1] + model.X.T @ (y - model.mean)
    k = np.arange(max(t - 20, 0), t)
    U = totals[t] - totals[k]
    R = (U @ model.covariance * U).sum(axis=1) / (t - k)
    return R.max() > chart.limit[t - 1], k[R.argmax()]


# %% [markdown]
# And here is the simulation, for the cell $\delta = 0.1$ of Tables 1 and 2. It follows the fourth
# rule. Would you have noticed, in a friend's code?

# %%
totals, found = np.zeros((61, 2)), []
for _ in range(1500):
    Y = model.simulate(60, rng, profiles.Drift(0.1, tau=30))
    for t in range(1, 31):
        if advance(totals, t, Y[t - 1])[0]:
            break
    for t in range(31, 61):
        signal, k = advance(totals, t, Y[t - 1])
        if signal:
            found.append((t - 30, k))
            break

# %% tags=["hide-input"]
# Table: this loop, between our own protocol and the paper
plain = pd.DataFrame(found, columns=["length", "tau"])
mean, sd, tau_sd = (
    grid(n, q, "printed").loc[0.1, w20] for n, q in [(1, "arl"), (1, "sdrl"), (2, "tau_sd")]
)
rows = {
    "discard": [gentle[0].arl, gentle[0].se, gentle[0].tau_hat.std()],
    "this loop": [plain["length"].mean(), plain["length"].sem(), plain["tau"].std()],
    "printed": [mean, sd / 100, tau_sd],
}
assert rows["this loop"][0] < rows["discard"][0] and rows["this loop"][2] > rows["discard"][2]
table(pd.DataFrame(rows, index=["ARL", "its se", "sd of τ̂"]).T)

# %% [markdown]
# The loop differs from our protocol in both the ways that the paper does: its runs are shorter, and
# its $\hat\tau$ is more spread. (Its ARL is a little below the printed one, but rests on only 1,500
# runs.) The flaw is the first `break`, which leaves totals unwritten. Since `totals` is made only
# once, profile 31 is then added to a $w_{30}$ from another run.
#
# Why should that matter? Take one coefficient, and totals of scores that each have variance $J_0$.
# In a sound run, $w_{30}$ and $w_k$ share their first $k$ terms, which cancel:
#
# $$\text{Var}(w_{30} - w_k) = (30 - k)J_0.$$
#
# Eq. 7 counts on that. Now let $w_k$ be from this run and $w_{30}$ from another. They are
# independent, so nothing cancels, and their variances add:
#
# $$\text{Var}(w_{30} - w_k) = (30 + k)J_0.$$
#
# For $k = 20$ that is $50J_0$ in place of $10J_0$. (This is rough, since a run with an alarm is
# not a typical run.) The chart sees a jump where the two runs' totals meet. It may signal at once,
# and date the change at the jump. That would give both shorter runs and stray values of
# $\hat\tau$.
#
# ### Step 4: let the readings compete
#
# The plain loop has too few runs to tell one reading from another. So we take 15,000 runs to
# profile 30 at once, and note where each one's first loop stops. A reading is then just a rule for
# what the array holds when the change begins. The two folded cells do this.


# %% tags=["hide-input"]
# The same chart for many runs at once: `look_at` is one step, and `finish` is the second loop
def look_at(chart, totals, t):
    k = np.arange(max(t - 20, 0), t)
    U = (totals[:, [t]] - totals[:, k]) @ np.linalg.cholesky(chart.model.covariance)
    R = (U[..., 0] ** 2 + U[..., 1] ** 2) / (t - k)
    return R.max(axis=1) > chart.limit[t - 1], k[R.argmax(axis=1)]


def finish(chart, totals, delta, seed=2):
    """Go on from profile 31 with a drift. Return each run's length and its estimate of τ."""
    rng, model, ended = np.random.default_rng(seed), chart.model, []
    while len(totals):
        t = totals.shape[1]
        Y = model.simulate(len(totals), rng, profiles.Step(delta * (t - 30)))
        newest = totals[:, -1] + (Y - model.mean) @ model.X
        totals = np.concatenate([totals, newest[:, None]], axis=1)
        signal, k = look_at(chart, totals, t)
        ended.append(pd.DataFrame({"length": t - 30, "tau": k[signal]}))
        totals = totals[~signal]
    return pd.concat(ended)


# %% tags=["hide-input"]
# The first loop: `first_loop` gives the totals under each reading, and the profile where it stops
def first_loop(chart, runs=15_000, seed=1):
    model, own = chart.model, np.zeros((runs, 31, 2))  # each run's own totals for t = 0 … 30
    scores = (model.simulate(runs * 30, seed) - model.mean) @ model.X
    own[:, 1:] = scores.reshape(runs, 30, 2).cumsum(axis=1)
    alarms = np.array([look_at(chart, own, t)[0] for t in range(1, 31)])
    early = alarms.any(axis=0)
    stop = np.where(early, alarms.argmax(axis=0) + 1, 30)
    slid = np.maximum(np.arange(31) - (30 - stop[:, None]), 0)  # moves each alarm to profile 30
    held = {"discard": own[~early], "ignore": own}
    held["early change"] = np.take_along_axis(own, slid[:, :, None], axis=1)
    for name, last in [("stale totals", stop), ("stale, alarm not stored", stop - early)]:
        array, held[name] = np.zeros((31, 2)), np.empty_like(own)
        for run in range(runs):  # each run overwrites the start of one shared array
            array[: last[run] + 1] = own[run, : last[run] + 1]
            held[name][run] = array
    return held, stop


# %%
readings, stop = first_loop(chart)
print(f"{1 - len(readings['discard']) / 15_000:.0%} of runs have an early alarm")


# %% tags=["hide-input"]
# Figure: stale totals in the first three runs whose alarm came between profiles 12 and 25
def spliced(run):
    t, last, total = np.arange(31), stop[run], readings["stale totals"][run, :, 0]
    curves = {
        "written by this run": (t[: last + 1], total[: last + 1]),
        "left by an earlier run": (t[last + 1 :], total[last + 1 :]),
    }
    look = {"xlabel": "profile", "ylabel": "total of the excess", "title": f"run {run + 1}"}
    return plots.lines(t, {}, dots=curves, marks={"early alarm": last}, ylim=(-40, 65), **look)


plots.beside(
    *map(spliced, np.flatnonzero((stop >= 12) & (stop <= 25))[:3]),
    alt="Three arrays of running totals. In each, this run's totals end at its early alarm, and "
    "an earlier run's totals follow. In the middle one the jump between them is large.",
)

# %% [markdown]
# Here are stale totals in three runs with an early alarm. (We plot the first entry of each total.)
# One profile moves a total by about 5, but the middle run jumps by about 60 just after the alarm.
# In the other two, the old totals happen to lie near the new ones. So only some of the 14% will be
# odd runs.
#
# Now we finish the runs under each reading, for a range of drifts. First we judge them by the ARLs
# of Table 1 alone. The last row is a yardstick: the ledger's standard error for a difference from
# the printed number.

# %%
deltas = [0.05, 0.1, 0.5, 1]
ended = {name: [finish(chart, held, d) for d in deltas] for name, held in readings.items()}


# %% tags=["hide-input"]
# Table: the ARL under each reading, and a check against the plain loop and the package
def contest(ended, measure, number, quantity, deltas):
    """The readings' numbers above the paper's, and the z of each reading's numbers."""
    rows = {name: [measure(runs) for runs in each] for name, each in ended.items()}
    for name, column in [("printed", "printed"), ("se", "variant_se")]:
        rows[name] = list(grid(number, quantity, column).loc[deltas, w20])
    shown = pd.DataFrame(rows, index=[f"δ = {d}" for d in deltas]).T
    return shown, (shown.loc["printed"] - shown.loc[list(ended)]) / shown.loc["se"]


packaged = profiles.run_lengths(hajifar.StaleTotalsChart(chart), profiles.Drift(0.1, 30), runs=4000)
for other in (plain["length"], packaged.lengths):
    assert stats.ttest_ind(ended["stale totals"][1]["length"], other).pvalue > 1e-4
shown, z = contest(ended, lambda runs: runs["length"].mean(), 1, "arl", deltas)
assert z.iloc[:2, :2].max().max() < -3 and z.loc["early change"].min() > 0
assert z.loc["early change"].max() > 3 > abs(z.iloc[3:]).max().max()
table(shown, 3)

# %% [markdown]
# Discarding and ignoring give ARLs that are too long. The early change overshoots: it is too short
# in every column, and for the steeper drifts by more than three standard errors. Both stale readings
# are within three standard errors in every column. And do they have the odd runs that we were
# looking for? We count the runs of length 1 at $\delta = 0.05$.

# %% tags=["hide-input"]
# Table: the share of runs of length 1 under each reading
at_once = {name: 100 * np.mean(each[0]["length"] == 1) for name, each in ended.items()}
assert 3 < at_once["stale totals"] - at_once["discard"] < 5
table(list(at_once.items()), 1, ["reading", "% of runs that end at once"])

# %% [markdown]
# Under stale totals 4.6% of runs end at once, against 0.5% when we discard. There is our 4%. But the
# early change has nearly as many, so this count cannot choose between those two.
#
# ### Step 5: test it on other numbers
#
# We set out to explain short ARLs, and any rule that ends a few runs early can come close. A harder
# test is another kind of number, in another model. None of the five readings has a setting to
# adjust, so each makes a fixed prediction for the spread of $\hat\tau$ in Table 7, the falling
# Poisson drift.
#
# *Predict:* a very steep drift gives a huge score at profile 31, so the winning stretch is nearly
# always that profile alone. Which is likelier to pull $\hat\tau$ away from 30: the stretch that
# just raised a false alarm (early change), or a jump between two runs' totals (stale totals)?

# %%
poisson = profiles.ScoreChart(hajifar.poisson_model(), 20).calibrate(runs=20_000)
readings, deltas = first_loop(poisson)[0], [1, 2, 2.5, 3]
ended = {name: [finish(poisson, held, -d) for d in deltas] for name, held in readings.items()}

# %% tags=["hide-input"]
# Table: the standard deviation of τ̂ under each reading, in the Poisson model
shown, z = contest(ended, lambda runs: runs["tau"].std(), 7, "tau_sd", deltas)
assert z.iloc[:3].min().min() > 3 > abs(z.iloc[3:]).max().max()
assert (abs(z.iloc[3]) < abs(z.iloc[4])).all()
table(shown)

# %% [markdown]
# <details><summary>Answer</summary>
#
# The jump. To win, a stretch must compete with profile 31 alone. The stretch behind a false alarm
# has an $R$ only just over the limit, and a jump can give far more. At $\delta = 3$ stale totals
# gives a spread of 0.52, and the early change only 0.15. The paper prints 0.61.
#
# </details>
#
# The first three readings fall far short of the printed spreads. Only the two stale ones are within
# three standard errors in every column. They differ in a single total, and these runs cannot rule
# out either. Plain stale totals is the nearer of the two in this table, and the other was slightly
# nearer for the ARLs. We keep the plain one.
#
# So far we have used one window, and only drifts. The stored ledger has run stale totals,
# unchanged, on every score-chart number of eight tables: both models, both kinds of change, and
# three windows. We count the numbers that are within three standard errors under our protocol and
# under stale totals. We leave out the trivial ones, such as an ARL printed as 1, and five misprints
# that we come to below.

# %% tags=["hide-input"]
# Table: how many numbers of each kind have |z| of 3 or less
rst = numbers.query("kind == 'score' and table != 5 and verdict not in ['trivial', 'misprint']")
z_discard = (rst["printed"] - rst["ours"]) / rst["se"]
z_stale = (rst["printed"] - rst["variant_ours"]) / rst["variant_se"]
fits = pd.DataFrame(
    {"numbers": 1, "discard": abs(z_discard) <= 3, "stale totals": abs(z_stale) <= 3}
)
names = {"arl": "ARL", "sdrl": "sd of run length", "tau_mean": "mean τ̂", "tau_sd": "sd of τ̂"}
fits = fits.groupby(rst["quantity"].map(names)).sum()
fits.loc["all"] = fits.sum()
table(fits)

# %% tags=["hide-input"]
# Figure: z under stale totals, for all eight tables
assert fits.loc["all", "stale totals"] > 0.97 * len(rst) > 4 * fits.loc["all", "discard"]
print(f"z under stale totals: mean {z_stale.mean():.2f}, standard deviation {z_stale.std():.2f}")
assert abs(z_stale.mean()) < 0.2 and 0.9 < z_stale.std() < 1.15
plots.histogram(
    {"score, stale totals": z_stale},
    np.arange(-5, 5.1, 0.5),
    curves={"theory": (line, stats.norm.pdf(line))},
    xlabel="z",
    alt="Under stale totals the histogram of z follows the standard normal curve closely.",
)

# %% [markdown]
# Stale totals fits 480 of the 483 numbers, and discarding fits 82. (Discarding was the worst of the
# five readings in both our contests, so this is the easiest comparison.) Compare this histogram
# with the score chart's in step 1. Now $z$ follows the normal curve, as it would if two people had
# run the same program with different seeds.
#
# ### What this shows, and what it does not
#
# It shows that a program with an uncleared array would print tables very like these. **It does not
# show that the authors' program had one.** We have not seen their code, and a rule that we never
# thought of might fit as well. Nor was the test blind. We have told the search in a tidy order, but
# all the printed numbers were in view while the readings were being thought up. What gives the
# reading its weight is that it has nothing to tune, it was one of only five, and it fits hundreds
# of numbers of four kinds. (They are not hundreds of independent tests, since a cell's numbers
# come from the same runs. And a few are too noisy to say much.)
#
# Stale totals is no chart to use. Its extra speed comes from the runs with a false alarm. To
# choose a chart, we go back to our own protocol.
#
# ## The change-point tables
#
# These four **stored** tables give the mean of $\hat\tau$, which should be 30. The paper heads its
# second columns "s.e.", but a mean of 10,000 runs has a standard error a hundredth of the standard
# deviation. These are the size of standard deviations, and we read them so. The numbers under the
# printed ones are the sound ones, and the folds have those of stale totals.

# %%
paper_table(stored, "hajifar", 2)

# %% [markdown]
# Read down a column of means. A slow drift is dated far too late, and a steep one almost exactly.
#
# Five entries carry a footnote. Each is, digit for digit, the standard deviation of the *run
# length* in the same cell of Table 1. That looks like a copying error. We show them with a
# sixth, 19.16977, which differs from Table 1's 19.76968 in only three digits.

# %% tags=["hide-input"]
# Table: the entries of Table 2 that repeat Table 1, and one that nearly does
sdrl = numbers.query("table == 1 and quantity == 'sdrl'")[["delta", "name", "published"]]
both = numbers.query("table == 2 and quantity == 'tau_sd'").merge(sdrl, on=["delta", "name"])
both["z"] = (both["printed"] - both["variant_ours"]) / both["variant_se"]
same = (both["published_x"] == both["published_y"]) & (both["printed"] > 0)
near = both["published_x"] == "19.16977"
assert same.sum() == 5 and abs(both["z"][same]).min() > 3 > abs(both["z"][near]).max()
shown = pd.concat([both[same], both[near]])[
    ["delta", "window", "published_y", "published_x", "variant_ours", "z"]
]
table(
    shown.to_numpy(),
    {"δ": 3, "window": 0, "z": 1},
    ["δ", "window", "Table 1", "Table 2", "stale totals", "z"],
)

# %% [markdown]
# All five exact copies miss under stale totals. The sixth is no exact copy, and it fits.
# This is one more check on the reading. The copies can be picked out from the paper alone, and
# they are the only entries of Table 2 that it misses.
#
# Table 7 is the same study for the falling Poisson drift, and has the same pattern down its
# columns.

# %%
paper_table(stored, "hajifar", 7)

# %% [markdown]
# Tables 4 and 9 are for two steps, after profiles 30 and 35. As the second step grows, the mean of
# $\hat\tau$ falls to about 33 or 34, and then stays there or creeps up. It never comes near 30.

# %%
paper_table(stored, "hajifar", 4)

# %%
paper_table(stored, "hajifar", 9)

# %% [markdown]
# ## What is left over
#
# ### Table 5
#
# In Table 5 the log-odds is $-2.8 + x + 2x^2 + 3x^3$, with four coefficients, and the intercept
# drifts. There are 20 design points. The paper gives neither the points nor the window. Its Eq. 27
# makes the drift a fall, though it stands in a section on rises. We take $x = 0.05, 0.1, \dots, 1$,
# a window of 50, and a fall. This table is **stored** too.

# %%
paper_table(stored, "hajifar", 5)

# %% tags=["hide-input"]
# The ledger's record of the search behind Table 5
for kind, rows in numbers.query("table == 5").groupby("kind"):
    tried = rows["note"].str.extract(r"(\d+) readings").dropna().iloc[0, 0]
    counts = ", ".join(f"{n} {verdict}" for verdict, n in rows["verdict"].value_counts().items())
    print(f"{kind}: {counts}; {tried} readings tried")

# %% [markdown]
# The T² column holds under a reading called **two coefficients**: chart only the first two of the
# four, with the top left corner of $J_0$. A program written for a straight line might do that. But
# this is weaker evidence than we had for stale totals. It was the best of 59 readings, and the
# more readings you try, the likelier it is that one fits by luck. It also takes the table to have
# 1,000 runs a cell, since the fourth decimal of every ARL is 0, as it would be in a mean of 1,000
# whole numbers.
#
# The score chart's columns stay **open** after 36 readings. The nearest was stale totals with other
# design points, but those points do not give the T² column. So this table lends stale totals no
# support. *Open* means that we could not get the numbers, and not that they are wrong.
#
# ### Small biases
#
# A chart's numbers can each be within tolerance and still lean one way. `papers.table_fit` reports
# such a *bias*. How large is MEWMA's?

# %% tags=["hide-input"]
# Table: by how much MEWMA's printed ARLs differ from ours, and how many stay open
mewma = arls.query("kind == 'MEWMA'").eval("gap = 100 * (printed / ours - 1)").groupby("table")
lean = {"mean % above ours": mewma["gap"].mean(), "ARLs": mewma.size()}
lean["open"] = mewma["verdict"].agg(lambda verdicts: sum(verdicts == "open"))
assert abs(lean["mean % above ours"]).max() < 1.5
table(lean, 1)

# %% [markdown]
# So "MEWMA reproduces" needs a footnote. Its printed ARLs lean by about 1% or less, and not the same
# way in every table. That is enough to leave four of Table 6's open. The score chart has a slight
# lean too, in Tables 4 and 6. A chart's cells all share one simulated limit, so a small error in
# that limit would move them together. That could be the cause, but we have not shown that it is.
#
# ## The paper's conclusions, one by one
#
# Section 3.5 draws its conclusions in words. We test them on our own protocol's stored numbers.
# The figure divides each rival's ARL by that of the score chart with window 50. Above the line,
# the score chart is faster.


# %% tags=["hide-input"]
# Figure: each rival's ARL over the score chart's
def relative(number, title, **look):
    arl = grid(number)
    ratios = {name: arl[name] / arl["score, window 50"] for name in arl if "score" not in name}
    look |= {"xlabel": "δ", "ylabel": "rival ÷ score", "levels": {"equal": 1}}
    return plots.lines(arl.index, ratios, title=f"Table {number}: {title}", **look)


plots.beside(
    relative(1, "binomial, rising drift", log="x"),
    relative(3, "binomial, two steps up", log="y"),
    relative(6, "Poisson, falling drift", log="x"),
    relative(8, "Poisson, two steps down"),
    columns=2,
    alt="For binomial rises no rival is below the line of equal ARL. For Poisson falls MEWMA is "
    "below it for small changes, and T² for steep drifts.",
)

# %% [markdown]
# In the top row no curve dips below the line. In the bottom row there is nearly always a rival below
# it: a MEWMA whose $\lambda$ suits the change, or T² for steep drifts.
#
# Does the protocol change the winner? For each row of each table, we divide the best rival's ARL by
# the best score chart's. We call it a tie if they are within 1%. We count once with the printed
# numbers, and once with ours.


# %% tags=["hide-input"]
# Table: the rows that the score chart wins, ties and loses
def outcomes(arl):
    rivals = arl.drop(columns=arl.filter(like="score").columns)
    ratio = rivals.min(axis=1) / arl.filter(like="score").min(axis=1)
    return {
        "score wins": sum(ratio > 1.01),
        "ties": sum(abs(ratio - 1) <= 0.01),
        "rival wins": sum(ratio < 0.99),
    }


wins = {(n, c): outcomes(grid(n, "arl", c)) for n in (1, 3, 6, 8) for c in ("printed", "ours")}
assert all(wins[n, "printed"] == wins[n, "ours"] for n in (1, 3, 6))
table(pd.DataFrame(wins).T.rename_axis(["table", "numbers"]))

# %% [markdown]
# In Tables 1, 3 and 6 the counts are the same. Table 8 is close enough for 4% to matter. Five of
# its printed rows are ties. Under our protocol the score chart loses the extra speed of stale
# totals, and MEWMA wins those five as well. Here are our ARLs for those five rows, which you could
# not see in Table 8 above.

# %% tags=["hide-input"]
# Table: the five largest steps of Table 8, with early alarms discarded
last = grid(8).loc[0.7:]
assert outcomes(grid(8, "arl", "printed").loc[0.7:])["ties"] == 5
assert (last["score, window 50"] - last["MEWMA, λ = 0.4"]).between(0.1, 0.5).all()
table(last[["score, window 50", "MEWMA, λ = 0.2", "MEWMA, λ = 0.4", "T²"]].rename_axis("δ"))

# %% [markdown]
# The margin is under half a profile, which would hardly matter on a factory floor. And we have let
# MEWMA choose its best $\lambda$ for each row. The paper may have had each $\lambda$ in mind
# separately, and counted in that way its own table does favour the score chart, narrowly.

# %% tags=["hide-input"]
# Bookkeeping: the printed Table 8, with each MEWMA against the score chart
as_printed = grid(8, "arl", "printed")
behind = as_printed.filter(like="MEWMA").gt(as_printed["score, window 50"], axis=0).to_numpy()
assert behind.mean() > 0.5
print(f"the score chart is ahead in {behind.sum()} of {behind.size} printed pairs")

# %% [markdown]
# One claim needs more than a mean. The paper says that when the second step is large, $\hat\tau$
# mostly points to that step, at 35. We count, for the largest step of Table 4.

# %%
dated = profiles.run_lengths(chart, profiles.Steps([0.1, 1.1], [30, 35]), runs=2000).tau_hat
print(f"τ̂ = 30 in {np.mean(dated == 30):.0%} of runs, and τ̂ = 35 in {np.mean(dated == 35):.0%}")
assert np.mean(dated == 35) > 0.5

# %% [markdown]
# And one needs numbers that we have not yet shown: Table 5 under our own protocol, with T² on all
# four coefficients.

# %% tags=["hide-input"]
# Table: Table 5's ARLs under our protocol
table(grid(5).loc[[0.001, 0.01, 0.1, 0.5, 1]].rename_axis("δ"), 1)

# %% tags=["hide-input"]
# Checks: each verdict of the table below, on our stored numbers
one, three, six, eight = (grid(n) for n in (1, 3, 6, 8))
assert wins[1, "ours"]["rival wins"] == 0 and wins[3, "ours"]["score wins"] == 10
slowest = one.loc[0.001]
assert slowest[["T²", "MEWMA, λ = 0.4"]].min() > 230 and slowest["MEWMA, λ = 0.05"] < 180
assert abs(slowest["MEWMA, λ = 0.2"] - 200) < 8
smoothers = one.filter(like="MEWMA")
assert list(smoothers.idxmin(axis=1)[[0.001, 2]]) == ["MEWMA, λ = 0.05", "MEWMA, λ = 0.4"]
assert (smoothers.max(axis=1) < one["T²"]).loc[:0.1].all()
assert (smoothers.min(axis=1) > one["T²"]).loc[1.5:2.5].all()
for arl in (one, three, six, eight):
    assert (arl["score, window 50"] < 1.05 * arl["score, window 100"]).all()
    assert arl[w20].iloc[0] > 1.03 * arl["score, window 100"].iloc[0]
    assert np.allclose(arl[w20].iloc[3:], arl["score, window 100"].iloc[3:], rtol=0.02)
assert all(abs(grid(n, "tau_mean").loc[0.5:] - 30).max().max() < 1 for n in (2, 7))
assert all(grid(n, "tau_mean").min().min() > 33 for n in (4, 9))
assert list(six.idxmin(axis=1)[[0.001, 0.1, 1]]) == ["MEWMA, λ = 0.05", "MEWMA, λ = 0.2", "T²"]
assert (eight["T²"] > 1.02 * eight["score, window 50"]).loc[:1].all()
assert wins[8, "ours"]["rival wins"] == 10 and wins[6, "ours"]["score wins"] == 0
assert abs(eight.loc[1.1, "T²"] / eight.loc[1.1, "score, window 50"] - 1) < 0.01
assert (eight["MEWMA, λ = 0.2"] < 1.01 * eight["score, window 50"]).all()
assert (grid(5)["score"] < grid(5)["T²"]).loc[:0.5].all()

# %% [markdown]
# Now we can go through the conclusions.
#
# | The paper says | Under our protocol |
# |---|---|
# | For rises, the score chart beats MEWMA and T². | **Yes**, in this binomial model. No rival wins a row of Table 1 or 3. |
# | For the smallest rises, MEWMA and T² take longer than in control. | **In part.** At $\delta = 0.001$ in Table 1, T² and $\lambda = 0.4$ do. But $\lambda = 0.2$ is level with 200, and $\lambda = 0.05$ is below it. |
# | A small $\lambda$ suits small changes, and a large one large changes. | **Yes.** The MEWMA curves cross. |
# | MEWMA beats T² for small rising drifts, and T² wins for large ones. | **Yes.** Every MEWMA is ahead up to $\delta = 0.1$, and T² from 1.5. |
# | A longer window helps only with small changes, and 50 is enough. | **Yes.** A window of 50 is always within 5% of a window of 100. |
# | $\hat\tau$ is close to 30 for moderate and large drifts. | **Yes.** From $\delta = 0.5$ its mean is within one profile. |
# | As a second step grows, $\hat\tau$ first improves, and then mostly points to that step. | **Yes**, though even at its best the mean is over three profiles late. |
# | For a falling drift, MEWMA wins when it is small, and T² when it is large. | **Yes.** The score chart wins no row of Table 6. |
# | For two steps down, the score chart always beats T². | **Nearly.** They draw level at the largest step. |
# | For two steps down, it beats MEWMA most of the time, though not for small steps. | **No**, but it is close. At every step one of the three MEWMAs is faster, and $\lambda = 0.2$ alone is ahead or level throughout. |
# | With four coefficients, the score chart still beats T². | **Yes** on our design, but by much less than printed. At $\delta = 0.1$ our ARLs are 4.5 and 6.2, and the paper's are 5.4 and 19.7. |
#
# ### Direction, or model?
#
# The paper reads its results as *rises against falls*. But in Tables 1, 3, 6 and 8 the rises are
# binomial and the falls Poisson, so they cannot tell the direction from the model. We can, by
# running all four cases for a drift of 0.05. The Poisson model needs charts with their own limits.

# %%
trios = {"binomial": trio, "Poisson": calibrated(hajifar.poisson_model())}

# %%
crossed = {}
for family, charts in trios.items():
    for direction, delta in [("up", 0.05), ("down", -0.05)]:
        found = profiles.run_lengths(list(charts.values()), profiles.Drift(delta, 30), runs=1000)
        crossed[family, direction] = [r.arl for r in found]

# %% tags=["hide-input"]
# Table: the ARLs for a drift of 0.05, and a check of what the text says about them
crossed = pd.DataFrame(crossed, index=list(trio)).T
lead = crossed["MEWMA, λ = 0.2"] / crossed["score, window 50"]
assert lead["binomial", "up"] > 1.2 and lead["binomial", "down"] < 0.9
assert 0.95 < lead["Poisson", "up"] < 1.08 and lead["Poisson", "down"] < 0.95
down_over_up = crossed.loc["binomial", "down"] / crossed.loc["binomial", "up"]
assert 1.1 < down_over_up["score, window 50"] < 1 / down_over_up["T²"]
table(crossed.assign(**{"MEWMA over score": lead}), dict.fromkeys(trio, 1))

# %% [markdown]
# The score chart has a clear lead over this MEWMA in only one of the four cases: a rise in the
# binomial model. For a rise in the Poisson model they are level, and for a fall in either model
# MEWMA is ahead. So this lead depends on the direction *and* on the model.
#
# The paper's abstract also calls the score chart robust to the direction of a change. It is more so
# than T², but it is not indifferent: in the binomial model it takes 10.9 profiles to see a rise,
# and 13.2 to see a fall.
# [Notebook 08](08_biased_charts_and_firth.ipynb) asks why direction matters so much in the
# binomial model.
#
# ## Summary
#
# - The T² and MEWMA run lengths reproduce, apart from Table 5. MEWMA's are left with a bias of
#   about 1% or less.
# - If early alarms are discarded, which is our choice, the score chart's printed ARLs are about 4%
#   shorter than ours, and its $\hat\tau$ is more spread. Stale totals fits both, with nothing tuned.
#   It is a reading, and not knowledge of what the authors did.
# - To trace a mismatch: find what does reproduce, study the pattern of the misses, list the
#   readings, and test the best on other numbers. Say how many you tried.
# - Most of the paper's conclusions hold. The score chart's claimed lead over MEWMA for two steps
#   down does not.
# - So which chart? For rising failures in this binomial model, the score chart with a window of
#   50. For the gentle falls that we tried, a MEWMA is faster if its $\lambda$ suits the change, and
#   for steep Poisson falls T² is. For another model, run the race yourself.
#
# ## Exercises
#
# **1.** In Table 1, with $\delta = 0.1$, the score chart's printed ARL is 6.82. By what factor have
# the *odds* of failure grown at that point in a drift? Use 6.82 as it stands and
# $\sigma_1 = 0.4676$, and give two decimals.

# %%
answer = ...
check("07.1", answer)

# %% tags=["solution"]
# Solution 1
# The log-odds has risen by 6.82 × 0.1 × σ₁.
worked("07.1", np.exp(6.82 * 0.1 * 0.4676))

# %% [markdown]
# **2.** The score chart's limits give it a false-alarm probability of 0.005 at each profile, if it
# has been quiet so far. What share of its runs has an early alarm? Give it as a number between 0
# and 1, to three decimals. Would you expect the same share for MEWMA with $\lambda = 0.05$, whose
# in-control ARL is also 200?

# %%
answer = ...
check("07.2", answer)

# %% tags=["solution"]
# Solution 2
# A run is kept if all 30 profiles are quiet. MEWMA's share is smaller: it starts from Z = 0,
# and needs time to reach its limit. Equal ARLs do not mean equal chances at each profile.
slow = profiles.MewmaChart(model, 0.05).calibrate(runs=500)
lost = profiles.run_lengths(slow, profiles.Step(3, tau=30), runs=2000).discarded
assert lost / (lost + 2000) < 0.1
worked("07.2", 1 - 0.995**30, working=f"MEWMA loses {lost / (lost + 2000):.0%} of its runs")

# %% [markdown]
# **3.** Race the three charts of `trio` on a slower *falling* binomial drift, with $\delta = 0.01$
# and 1,000 runs. Your answer is those three ARLs, in the order score, MEWMA, T². Then, for
# yourself, try a *rising* Poisson drift of the same size. A limit belongs to its model, so that
# needs recalibrated charts: use `trios["Poisson"]`. Does the score chart have a large lead in
# either race?

# %%
answer = ...
check("07.3", answer)

# %% tags=["solution"]
# Solution 3
# No. MEWMA wins the falling binomial drift, and is only a little behind in the rising Poisson one.
down, up = (
    [r.arl for r in profiles.run_lengths([*charts.values()], profiles.Drift(d, 30), runs=1000)]
    for charts, d in [(trio, -0.01), (trios["Poisson"], 0.01)]
)
assert down[1] < 0.9 * down[0] and 0.85 < up[1] / up[0] < 1.15
shown = f"binomial, down: {[round(a) for a in down]}; Poisson, up: {[round(a) for a in up]}"
worked("07.3", down, working=shown)

# %% [markdown]
# **4.** Write our protocol as a function. It gets an array with each run's first signal, and
# `tau`. It discards the runs with an early alarm, and returns the ARL of the others.


# %%
def my_arl(signals, tau):
    return ...


check("07.4", my_arl)


# %% tags=["solution"]
# Solution 4
def solved_arl(signals, tau):
    return (signals[signals > tau] - tau).mean()


worked("07.4", solved_arl)

# %% [markdown]
# **5.** Suppose that $\hat\tau$ is exactly 30, except in a share $p$ of the runs, where it is
# $30 - j$. Find its mean and variance. Table 2 prints a mean of 29.9931 and a standard deviation
# of 0.158279 for $\delta = 3$ and window 20. What $j$ and $p$ would give those? How many of the
# 10,000 runs is that, and why is such a cell "too noisy" to judge?

# %% [markdown] tags=["solution"]
# <details><summary>Solution 5</summary>
#
# Let $e = 30 - \hat\tau$, which is $j$ with probability $p$ and otherwise 0. Then
#
# $$E(e) = pj, \qquad E(e^2) = pj^2.$$
#
# So the mean of $\hat\tau$ is $30 - pj$. Its variance is that of $e$, the mean square less the
# squared mean:
#
# $$\text{Var}(\hat\tau) = pj^2 - p^2j^2 = p(1 - p)j^2.$$
#
# From the table, $pj = 0.0069$, and $pj^2 = 0.158279^2 + 0.0069^2 = 0.0251$. Divide the second by
# the first:
#
# $$j = 3.6, \qquad p = 0.0069/3.6 = 0.0019.$$
#
# That is about 19 runs. The whole spread comes from those few, so another 10,000 runs could give
# quite a different number.
#
# </details>

# %% [markdown]
# ## For a reading group
#
# - The score chart is compared with the best of three MEWMAs, chosen after the fact. Is that fair,
#   and to whom?
# - Stale totals was the best of 5 readings, and two coefficients the best of 59. What further test
#   would you want for each? What would you ask the authors?
# - Which sentences would a paper need, so that nobody had to guess its protocol?
# - A rise in failures matters and a fall is good news. How would you design a chart with that in
#   mind?
#
# Next: why T² is slow to see a rise, in [notebook 08](08_biased_charts_and_firth.ipynb).
#
# ## References
#
# - Hajifar, S. and Mahlooji, H. *Phase II Monitoring of Generalized Linear Profiles Under
#   Different Types of Changes.* Sections 3.3 to 3.5, and Tables 1 to 9.
