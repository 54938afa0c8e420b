"""Race several charts over several changes."""

import math
import numbers
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from spcnb import _plots
from spcnb._core import Seed, listed, markup, results, warn
from spcnb.profiles import _run_lengths
from spcnb.profiles._changes import Change
from spcnb.profiles._chart import Chart
from spcnb.profiles._run_lengths import MAX_LENGTH, RunLengths

_Label = TypeVar("_Label", bound=Hashable)


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(results.Result):
    """What `compare` returns.

    `to_frame` has the columns `change`, `chart`, `arl`, `sdrl` and `se`. `plot` draws each ARL
    against the change, with a bar of two standard errors each way.

    Attributes
    ----------
    charts, changes : tuple
        Their labels, in the order given.
    run_lengths : {(change, chart): RunLengths}
    """

    charts: tuple[Hashable, ...]
    changes: tuple[Hashable, ...]
    run_lengths: Mapping[tuple[Hashable, Hashable], RunLengths]
    _first_number = 0

    def __repr__(self) -> str:
        runs = len(next(iter(self.run_lengths.values())).lengths)
        changes = results.counted(len(self.changes), "change")
        return results.describe(self, changes, f"{runs} runs of each", charts=self.charts)

    def to_latex(self) -> str:
        """A `tabular` with a row for each change: each chart's ARL, and its standard error.

        It needs no package. An ARL that is too low, since runs were cut short, has a > before it.
        """
        head = ["change", *(markup.as_latex(f"{chart}: ARL (s.e.)") for chart in self.charts)]
        body = []
        for change in self.changes:
            cells = [_with_error(self.run_lengths[change, chart]) for chart in self.charts]
            body.append([markup.as_latex(text) for text in [_spelt(change), *cells]])
        return markup.latex_tabular([head], body, left=1)

    def _numbered_by(self) -> None:
        """The labels are columns."""

    def _columns(self) -> Mapping[str, ArrayLike | list[Hashable]]:
        return {
            "change": [change for change, _ in self.run_lengths],
            "chart": [chart for _, chart in self.run_lengths],
            "arl": [result.arl for result in self.run_lengths.values()],
            "sdrl": [result.sdrl for result in self.run_lengths.values()],
            "se": [result.se for result in self.run_lengths.values()],
        }

    def _plot(self) -> _plots.Plot:
        x: ArrayLike
        log: _plots.LogAxes = "y"
        order = np.arange(len(self.changes))
        x = [_spelt(change) for change in self.changes]
        if all(isinstance(change, numbers.Real) for change in self.changes):
            sizes = np.array(self.changes, dtype=float)
            order = sizes.argsort()
            x = sizes[order]
            if np.abs(sizes).max() > 30 * np.abs(sizes[sizes != 0]).min(initial=np.inf):
                if sizes.min() > 0:
                    log = "xy"
                else:  # evenly spaced, since a log scale has no room for these
                    x = [_spelt(size) for size in sizes[order]]
        series = {}
        for chart in self.charts:
            found = [self.run_lengths[self.changes[i], chart] for i in order]
            series[str(chart)] = (
                np.array([r.arl for r in found]),
                np.array([2 * r.se for r in found]),
            )
        return _plots.error_bars(x, series, log=log, xlabel="change", ylabel="ARL ± 2 s.e.")


def _spelt(label: Hashable) -> str:
    return f"{label:g}" if isinstance(label, float) else str(label)


def _with_error(result: RunLengths) -> str:
    """The error to two figures, and the ARL to as many places."""
    places = max(0, 1 - math.floor(math.log10(result.se))) if result.se else 2
    bound = "> " if result.cut_short else ""
    return f"{bound}{result.arl:.{places}f} ({result.se:.{places}f})"


def compare(
    charts: Mapping[str, Chart],
    changes: Mapping[_Label, Change | None],
    *,
    runs: int = 10_000,
    seed: Seed = 0,
    jobs: int | None = 1,
    max_length: int = MAX_LENGTH,
    progress: bool | None = True,
) -> Comparison:
    """Simulate the run lengths of several charts on the same profiles, for each of several changes.

    A race is fair only between charts with one in-control ARL. A `spcnb.ModelWarning` says if they
    were calibrated to different ones, or if the race itself shows them to differ by over a tenth.

    Parameters
    ----------
    charts : {name: Chart}
        On one model, each with a limit.
    changes : {label: Step, Drift, Steps or None}
        A label that is a number, such as the change's size, is its place in the plot. None is no
        change, and gives the in-control ARL.
    runs, seed, jobs, max_length, progress
        As in `run_lengths`, which gives the same numbers for each change.

    Examples
    --------
    >>> from spcnb.profiles import HotellingChart, MewmaChart, ProfileModel, Step
    >>> model = ProfileModel([[1, 0], [1, 1], [1, 2]], [4, 0], "poisson")
    >>> charts = {"T²": HotellingChart(model), "MEWMA": MewmaChart(model)}
    >>> charts = {name: chart.calibrate(200, runs=1000) for name, chart in charts.items()}
    >>> race = compare(charts, {0.5: Step(0.5), 3: Step(3)}, runs=1000, progress=False)
    >>> race.to_frame().sort_values("arl").groupby("change")["chart"].first().tolist()
    ['MEWMA', 'T²']
    """
    for name, given, example in [
        ("charts", charts, '{"T²": chart}'),
        ("changes", changes, "{0.5: Step(0.5)}"),
    ]:
        if not isinstance(given, Mapping) or not given:
            raise ValueError(f"give the {name} with their labels, as in {example}")
    rows = _run_lengths.simulate(
        [*charts.values()], [*changes.values()], runs, seed, jobs, max_length, progress, "compare"
    )
    found: dict[tuple[Hashable, Hashable], RunLengths] = {
        (change, chart): result
        for change, row in zip(changes, rows, strict=True)
        for chart, result in zip(charts, row, strict=True)
    }
    warn(_unfair(charts, [*changes.values()], rows))
    warn(
        f"{chart}, at the change {change}: {_run_lengths.cut_short(result, max_length)}"
        for (change, chart), result in found.items()
        if result.cut_short
    )
    return Comparison(tuple(charts), tuple(changes), found)


def _unfair(
    charts: Mapping[str, Chart], changes: list[Change | None], rows: list[list[RunLengths]]
) -> list[str]:
    """A caution, if the charts' in-control ARLs are known to differ."""
    arls = {name: arl for name, chart in charts.items() if (arl := chart._known_arl())}
    if len(set(arls.values())) < 2:
        q = len(next(iter(charts.values())).model.beta0)
        in_control = [row for c, row in zip(changes, rows, strict=True) if _is_no_change(c, q)]
        if not in_control or not _differ(in_control[0]):
            return []
        arls = {name: result.arl for name, result in zip(charts, in_control[0], strict=True)}
    each = listed([f"{name} {arl:.0f}" for name, arl in arls.items()])
    return [
        f"The charts' in-control ARLs differ ({each}), so the race favours the one with the most "
        "false alarms. Calibrate them all to one ARL."
    ]


def _is_no_change(change: Change | None, q: int) -> bool:
    """From a fresh start, as a calibration is: None, or a change of size 0 at τ = 0."""
    if change is None:
        return True
    return change.tau == 0 and not change.shifts(np.arange(1, MAX_LENGTH + 1), q).any()


def _differ(in_control: list[RunLengths]) -> bool:
    low = min(in_control, key=lambda result: result.arl)
    high = max(in_control, key=lambda result: result.arl)
    error = math.hypot(low.se, low.se_from_limit, high.se, high.se_from_limit)
    return high.arl - low.arl > max(4 * error, 0.1 * low.arl)
