"""One run-length simulator, for every chart and every kind of change."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, overload

import numpy as np

from spcnb._core import checks
from spcnb._core.checks import Array, Seed
from spcnb.profiles._changes import Change
from spcnb.profiles._chart import BLOCK, Chart, at_times
from spcnb.simulation import _chunks, run_tasks

_CHUNK = 2_500  # runs in one task
_NUDGES = np.array([-1, 0, 1])  # each run is also followed with the limit this many errors higher


@dataclass(frozen=True, eq=False)
class RunLengths:
    """Simulated run lengths of one chart, counted from the change.

    Attributes
    ----------
    lengths : ndarray of int, shape (runs,)
        1 is a signal at the first changed profile.
    tau_hat : ndarray of int, shape (runs,), or None
        The score chart's change point at each signal (for a run cut short, where it stopped).
    cut_short : int
        Runs stopped at `max_length` with no signal. If there are any, `arl` is too low.
    discarded : int
        Runs that signalled before the change, and were replaced.
    arl, sdrl : float
        The mean and standard deviation of `lengths`.
    se : float
        The standard error of `arl` at this limit.
    se_from_limit : float
        The further error in `arl` that comes from the limit's own simulation error.
    """

    lengths: Array
    tau_hat: Array | None
    cut_short: int
    discarded: int
    arl: float
    sdrl: float
    se: float
    se_from_limit: float
    # (lengths, tau_hat) of the same runs with the limit one standard error lower, and higher.
    _nudged: Array


def limit_error(effect: float, signal_times: Array, nudge: Any, limit_se: Any) -> float:
    """The error that a simulated limit passes on to a result that moves by `effect` per `nudge`.

    Limits for different times have independent errors, each felt in proportion to the share of the
    signals that it decides.
    """
    size = np.size(limit_se)
    share = np.bincount(np.minimum(signal_times, size) - 1, minlength=size) / len(signal_times)
    typical = np.sum(share * nudge)
    return float(abs(effect) * np.linalg.norm(share * limit_se) / typical) if typical else 0.0


@overload
def run_lengths(charts: Chart, change: Change | None = ..., **options: Any) -> RunLengths: ...
@overload
def run_lengths(
    charts: Sequence[Chart], change: Change | None = ..., **options: Any
) -> list[RunLengths]: ...
def run_lengths(  # type: ignore[misc]
    charts: Chart | Sequence[Chart],
    change: Change | None = None,
    *,
    runs: int = 10_000,
    seed: Seed = 0,
    jobs: int | None = 1,
    max_length: int = 20_000,
    progress: bool | None = None,
) -> RunLengths | list[RunLengths]:
    """Simulate how long a chart takes to signal after a change.

    Each run starts in control. One that signals by τ is discarded and replaced, and the chart
    keeps its state through the change. With no change this is the in-control run length.

    Parameters
    ----------
    charts : Chart, or a sequence of charts on one model
        Several charts share the same simulated profiles, and give a list of results.
    change : Step, Drift, Steps or None
    runs : int
    jobs : int or None
        Processes to use, or None for all. The numbers do not depend on it.
    max_length : int
        Where a run with no signal is cut short, with a `spcnb.ModelWarning`.
    progress : bool or None
        Show a bar; by default only in a terminal.

    Examples
    --------
    >>> from spcnb.profiles import ProfileModel, ScoreChart, Step
    >>> model = ProfileModel([[1, 0], [1, 1], [1, 2]], [2, 0], "poisson")
    >>> run_lengths(ScoreChart(model, limit=13), Step(5, tau=10), runs=200).arl
    1.0
    """
    listed = [charts] if isinstance(charts, Chart) else list(charts)
    if not listed or not all(isinstance(c, Chart) and c.model is listed[0].model for c in listed):
        raise ValueError("pass one chart, or several that were built on the same ProfileModel")
    if not isinstance(change, Change | None):
        raise ValueError(f"change must be a Step, Drift, Steps or None, not {change!r}")
    for chart in listed:
        chart._limits(np.array([1]))
    runs, max_length = checks.whole(runs, "runs", 2), checks.whole(max_length, "max_length")
    tau = 0 if change is None else checks.whole(change.tau, "tau", 0)

    tasks = [(listed, change, tau, n, max_length, s) for n, s in _chunks(runs, _CHUNK, seed)]
    chunks = list(run_tasks(_simulate_chunk, tasks, jobs, progress, "run lengths"))
    results = [
        _summarise(chart, [chunk[i] for chunk in chunks], tau, max_length)
        for i, chart in enumerate(listed)
    ]
    checks.warn(
        f"{result.cut_short} of {runs} runs had not signalled after {max_length} profiles, so the "
        "ARL is too low. Raise max_length."
        for result in results
        if result.cut_short
    )
    return results[0] if isinstance(charts, Chart) else results


def _summarise(chart: Chart, parts: list[tuple[Array, int]], tau: int, longest: int) -> RunLengths:
    signal, lag = np.concatenate([outcome for outcome, _ in parts], axis=-1)
    lengths = np.where(signal, signal, longest)
    tau_hat = tau + lengths - lag
    effect = (lengths[2].mean() - lengths[0].mean()) / 2
    sdrl = float(lengths[1].std(ddof=1))
    return RunLengths(
        lengths=lengths[1].astype(int),
        tau_hat=tau_hat[1].astype(int) if lag.any() else None,
        cut_short=int(np.sum(signal[1] == 0)),
        discarded=sum(discarded for _, discarded in parts),
        arl=float(lengths[1].mean()),
        sdrl=sdrl,
        se=sdrl / len(lengths[1]) ** 0.5,
        se_from_limit=limit_error(effect, tau + lengths[1], chart.limit_se, chart.limit_se),
        _nudged=np.stack([lengths[::2], tau_hat[::2]], axis=1),
    )


class _Runs:
    """One chart's runs: which are still going, their state, and how the others ended."""

    def __init__(self, chart: Chart, state: Array, wanted: Array) -> None:
        self.chart, self.state, self.going = chart, state[..., wanted], wanted
        self._slots = np.arange(len(wanted))
        # The signal time (0 for none yet) and the estimated lag, for each nudge of the limit.
        self.outcome = np.zeros((2, len(_NUDGES), len(wanted)), dtype=np.int32)

    def advance(self, z: Array, times: Array, tau: int, last: bool) -> None:
        chart, before = self.chart, self.state
        statistic, state = chart._advance(before, z)
        limits = chart._limits(times) + np.outer(_NUDGES, at_times(chart.limit_se, times))
        beyond, (signal, lag) = statistic > limits[..., None], self.outcome
        hit = beyond.any(axis=1)
        nudge, run = np.nonzero((hit | last) & (signal[:, self._slots] == 0))
        if run.size:
            hit, ended = hit[nudge, run], (nudge, self._slots[run])
            at = np.where(hit, beyond[nudge, :, run].argmax(axis=1), len(z) - 1)
            signal[ended] = (times[at] - tau) * hit
            # Most runs end at the same step under every nudge, and need their lag only once.
            ends, which = np.unique(run * len(z) + at, return_inverse=True)
            run, at = np.divmod(ends, len(z))
            if (lags := chart._lags(before[..., run], z[..., run], at)) is not None:
                lag[ended] = lags[which]
        keep = self.outcome[0, -1, self._slots] == 0
        self.state, self.going, self._slots = state[..., keep], self.going[keep], self._slots[keep]


def _simulate_chunk(
    charts: list[Chart], change: Change | None, tau: int, runs: int, longest: int, seed: Seed
) -> list[tuple[Array, int]]:
    """For each chart, the outcomes of `runs` runs and the number discarded on the way."""
    rng = np.random.default_rng(seed)
    outcomes: list[list[Array]] = [[] for _ in charts]
    needed, discarded = np.full(len(charts), runs), np.zeros(len(charts), dtype=int)
    survival = 1.0 if tau == 0 else 0.8
    while needed.any():
        room = max(8 * BLOCK // (max(tau, 1) * len(charts[0].model.X)), 1)
        count = min(int(needed.max() / survival) + (tau > 0), room)
        groups = _warm_up(charts, tau, count, needed, rng)
        for i, group in enumerate(groups):
            if needed[i]:
                kept = len(group.going)
                discarded[i] += (group.going[-1] + 1 if kept == needed[i] else count) - kept
                needed[i] -= kept
        survival = float(np.min((runs - needed + 1) / (runs - needed + discarded + 1)))
        if survival < 1e-3:
            raise ValueError(f"hardly any run gets to tau = {tau} without a false alarm")
        _follow(groups, change, tau, longest, rng)
        for outcome, group in zip(outcomes, groups, strict=True):
            outcome.append(group.outcome)
    return [(np.concatenate(o, axis=-1), int(d)) for o, d in zip(outcomes, discarded, strict=True)]


def _warm_up(
    charts: list[Chart], tau: int, count: int, needed: Array, rng: np.random.Generator
) -> list[_Runs]:
    """Take `count` runs to the change, and give each chart as many survivors as it needs."""
    Y = charts[0].model._draw(rng, np.arange(tau), count, None)
    features: dict[Hashable, Array] = {}
    groups = []
    for chart, wanted in zip(charts, needed, strict=True):
        state, usable = chart._start(count), np.ones(count, dtype=bool)
        if tau and wanted:
            if chart._feature_key not in features:
                features[chart._feature_key] = chart._features(Y)
            state, usable = chart._warm_up(features[chart._feature_key])
        groups.append(_Runs(chart, state, np.flatnonzero(usable)[:wanted]))
    return groups


def _follow(
    groups: list[_Runs], change: Change | None, tau: int, longest: int, rng: np.random.Generator
) -> None:
    """Follow the runs from the change until every chart has signalled in each."""
    model, elapsed = groups[0].chart.model, 0
    while elapsed < longest and (groups := [group for group in groups if group.going.size]):
        alive = np.unique(np.concatenate([group.going for group in groups]))
        # Short blocks first, since a large change is caught at once.
        steps = min(
            max(BLOCK // (len(alive) * len(model.X)), 1), elapsed // 2 + 2, longest - elapsed
        )
        times = tau + elapsed + np.arange(1, steps + 1)
        Y = model._draw(rng, times, len(alive), change)
        elapsed += steps
        for key in dict.fromkeys(group.chart._feature_key for group in groups):
            sharing = [group for group in groups if group.chart._feature_key == key]
            wanted = np.unique(np.concatenate([group.going for group in sharing]))
            z = sharing[0].chart._features(Y[:, np.searchsorted(alive, wanted)])
            for group in sharing:
                own = z.take(np.searchsorted(wanted, group.going), axis=-1)
                group.advance(own, times, tau, elapsed == longest)
