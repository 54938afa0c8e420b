"""One run-length simulator, for every chart and every kind of change."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypedDict, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike

from spcnb import _plots
from spcnb._core import Array, Seed, checks, results, warn
from spcnb.profiles._changes import Change
from spcnb.profiles._chart import Chart
from spcnb.profiles._simulator import simulate_chunk
from spcnb.simulation import run_tasks, split_runs

_CHUNK = 2_500  # runs in one task
MAX_LENGTH = 20_000


@dataclass(frozen=True, eq=False, repr=False)
class RunLengths(results.Result):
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
    _unit = "run"

    def __repr__(self) -> str:
        cut = [f"{self.cut_short} cut short"] if self.cut_short else []
        count = results.counted(len(self.lengths), "run")
        return results.describe(self, count, *cut, arl=self.arl, se=self.se, sdrl=self.sdrl)

    def _columns(self) -> Mapping[str, ArrayLike]:
        estimates = {} if self.tau_hat is None else {"tau_hat": self.tau_hat}
        return {"length": self.lengths, **estimates}

    def _plot(self) -> _plots.Plot:
        longest = int(self.lengths.max())
        width = -(-longest // 50)  # each bar holds the same number of whole lengths
        edges = np.arange(0.5, longest + width, width)
        return _plots.histogram(
            {"runs": self.lengths}, edges, marks={"ARL": self.arl}, xlabel="run length"
        )


def limit_error(effect: float, signal_times: Array, nudge: ArrayLike, limit_se: ArrayLike) -> float:
    """The error that a simulated limit passes on to a result that moves by `effect` per `nudge`.

    Limits for different times have independent errors, each felt in proportion to the share of the
    signals that it decides.
    """
    size = np.size(limit_se)
    share = np.bincount(np.minimum(signal_times, size) - 1, minlength=size) / len(signal_times)
    typical = np.sum(share * np.asarray(nudge))
    return (
        float(abs(effect) * np.linalg.norm(share * np.asarray(limit_se)) / typical)
        if typical
        else 0.0
    )


class _Options(TypedDict, total=False):
    runs: int
    seed: Seed
    jobs: int | None
    max_length: int
    progress: bool | None


@overload
def run_lengths(
    charts: Chart, change: Change | None = ..., **options: Unpack[_Options]
) -> RunLengths: ...
@overload
def run_lengths(
    charts: Sequence[Chart], change: Change | None = ..., **options: Unpack[_Options]
) -> list[RunLengths]: ...
def run_lengths(
    charts: Chart | Sequence[Chart],
    change: Change | None = None,
    *,
    runs: int = 10_000,
    seed: Seed = 0,
    jobs: int | None = 1,
    max_length: int = MAX_LENGTH,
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
    (found,) = simulate(listed, [change], runs, seed, jobs, max_length, progress, "run lengths")
    warn(cut_short(result, max_length) for result in found if result.cut_short)
    return found[0] if isinstance(charts, Chart) else found


def cut_short(result: RunLengths, max_length: int) -> str:
    return (
        f"{result.cut_short} of {len(result.lengths)} runs had not signalled after {max_length} "
        "profiles, so the ARL is too low. Raise max_length."
    )


def simulate(
    charts: list[Chart],
    changes: list[Change | None],
    runs: int,
    seed: Seed,
    jobs: int | None,
    max_length: int,
    progress: bool | None,
    label: str,
) -> list[list[RunLengths]]:
    """For each change, the run lengths of each chart. Every change starts from the same seed."""
    _check(charts, changes)
    max_length = checks.whole(max_length, "max_length")
    chunks = split_runs(checks.whole(runs, "runs", 2), _CHUNK, seed)
    taus = [0 if change is None else checks.whole(change.tau, "tau", 0) for change in changes]
    tasks = [
        (charts, change, tau, count, max_length, stream)
        for change, tau in zip(changes, taus, strict=True)
        for count, stream in chunks
    ]
    done = list(run_tasks(simulate_chunk, tasks, jobs, progress, label))
    found = []
    for number, tau in enumerate(taus):
        by_chart = zip(*done[number * len(chunks) : (number + 1) * len(chunks)], strict=True)
        pairs = zip(charts, by_chart, strict=True)
        found.append([_summarise(chart, parts, tau, max_length) for chart, parts in pairs])
    return found


def _check(charts: list[Chart], changes: list[Change | None]) -> None:
    for chart in charts:
        if not isinstance(chart, Chart):
            raise ValueError(f"pass one chart, or several, and not {chart!r}")
        chart._check_simulable()
        chart._limits(np.array([1]))
    if not charts or not all(chart.model._same_as(charts[0].model) for chart in charts):
        raise ValueError("pass one chart, or several that were built on the same ProfileModel")
    for change in changes:
        if not isinstance(change, Change | None):
            raise ValueError(f"change must be a Step, Drift, Steps or None, not {change!r}")


def _summarise(
    chart: Chart, parts: Sequence[tuple[Array, int]], tau: int, longest: int
) -> RunLengths:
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
