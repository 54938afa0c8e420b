"""A report while it is being gathered: its charts, the changes that it states, and their words."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from spcnb import _plots
from spcnb._core import Array, InputError, ModelWarning, Place, checks, listed, results
from spcnb._reports.changes import Cut, segments
from spcnb._reports.report import Report
from spcnb.reading import Samples

_MOST_TOLD = 6  # changes
_FEW = 20  # samples


@dataclass(frozen=True)
class Chart:
    """One of a report's charts. `chance` is the number of new samples that chance would flag."""

    name: str
    statistic: Array
    centre: Array | float
    lower: Array | float
    upper: Array
    chance: float
    drawing: dict[str, Any]

    @property
    def signals(self) -> Array:
        return _plots.beyond(self.statistic, self.lower, self.upper)


class Change(NamedTuple):
    aspect: str
    cut: Cut
    words: str


def _by_chance(charts: Sequence[Chart]) -> float:
    """To two figures."""
    return float(f"{sum(chart.chance for chart in charts):.2g}")


def spelt(values: Sequence[float], gap: float) -> list[str]:
    """With three digits, or as many as show two of a difference of this size."""
    digits = 3
    if gap and np.any(values):
        places = np.floor(np.log10([np.abs(values).max(), abs(gap)]))
        digits = int(np.clip(places[0] - places[1] + 2, 3, 15))
    return [f"{v:.0f}" if 10**digits <= abs(v) + 0.5 < 1e12 else f"{v:.{digits}g}" for v in values]


def pair(before: float, after: float) -> list[str]:
    return spelt([before, after], after - before)


@dataclass
class Draft:
    """A report while it is being gathered."""

    samples: Samples
    reference: int
    unit: str
    cautions: list[str] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)
    steady: list[str] = field(default_factory=list)  # what was searched, and shows no change

    def __post_init__(self) -> None:
        if not isinstance(self.samples, Samples):
            kind = type(self.samples).__name__
            raise ValueError(f"pass what spcnb.reading.to_… returns, not a {kind}")
        self.labels = self.samples.labels
        self.reference = checks.whole(self.reference, "reference", 2)
        if self.reference > len(self.labels):
            count = results.counted(len(self.labels), self.unit)
            raise ValueError(f"reference is {self.reference}, but there are {count}")
        self.new = np.arange(len(self.labels)) >= self.reference

    @contextmanager
    def calling_a_method(self) -> Iterator[None]:
        """Keep a method's warnings as cautions, and put the user's labels into its errors."""
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", ModelWarning)
            try:
                yield
            except InputError as error:
                raise ValueError(error.worded(self._as_labelled)) from None
        self.cautions += [
            each.message.args[0] if isinstance(each.message, ModelWarning) else str(each.message)
            for each in caught
        ]

    def _as_labelled(self, place: Place) -> str:
        if place.unit == "design point":
            x = self.samples.x
            return str(place) if x is None else f"x = {x[place.number - 1]:g}"
        unit = self.unit if place.unit == "sample" else place.unit
        return f"{unit} {self.labels[place.number - 1]}"

    def state(
        self,
        aspect: str,
        subject: str,
        cuts: list[Cut],
        sizes: Callable[[slice, slice], Sequence[str]],
    ) -> None:
        """Put changes into words. `sizes` spells the subject's value in two stretches."""
        if not cuts:
            self.steady.append(subject)
        elif len(cuts) > 2:
            self.cautions.append(
                f"So many steps in the {subject} may be a trend or a slow wander. If so, their "
                "dates mean little."
            )
        for cut, parts in zip(cuts, pairwise(segments(cuts, len(self.labels))), strict=True):
            before, after = sizes(*parts)
            at, earliest, latest = (self.labels[i] for i in cut)
            words = f"At {self.unit} {at} the {subject} went from {before} to {after}."
            if cut is cuts[-1]:
                words = f"The {subject} has been {after} since {self.unit} {at}."
                words += f" Before, it was {before}."
            dates = [f"with {self.unit} {at}", f"with {earliest} or {latest}"]
            dates.append(f"between {earliest} and {latest}")
            words += f" That change most likely began {dates[min(cut.latest - cut.earliest, 2)]}."
            self.changes.append(Change(aspect, cut, words))

    def _stated(self) -> str:
        told = [change.words for change in self.changes[-_MOST_TOLD:]]
        if untold := len(self.changes[:-_MOST_TOLD]):
            told.insert(0, f"These are the latest changes; {untold} more are listed in `changes`.")
        if self.steady:
            steady = " or the ".join(self.steady)
            told.append(f"The search found no change in the {steady}.")
            if len(self.labels) < _FEW:
                told.append(
                    f"But with only {len(self.labels)} samples it can miss even a huge one."
                )
        return " ".join(filter(None, told))

    def _signalled(self, charts: Sequence[Chart]) -> str:
        if not self.new.any():
            return f"Every {self.unit} is in the reference stretch, so none is left to monitor."
        words = [
            f"The {chart.name} first signals at {self.unit} {self.labels[late[0]]}, and in "
            f"all at {len(late)} of the {self.new.sum()} after the reference stretch."
            for chart in charts
            if len(late := np.flatnonzero(chart.signals & self.new))
        ]
        chance = f"Chance alone would give {_by_chance(charts):g} signals on average."
        if not words:
            return f"No {self.unit} after the reference stretch signals. {chance}"
        if not self.changes and not self.cautions:
            chance += " A brief or very recent change shows only as signals, so look into them."
        return " ".join([*words, chance])

    def _trust(self, charts: Sequence[Chart]) -> str:
        signals = np.any([chart.signals for chart in charts], axis=0) & ~self.new
        doubts = []
        if early := [self.labels[i] for i in np.flatnonzero(signals)]:
            doubts.append(
                f"it signals at {len(early)} of its {self.reference} samples ({listed(early)})"
            )
        if any(change.cut.at < self.reference for change in self.changes):
            doubts.append("a change falls inside it")
        if not doubts:
            return "None of it is beyond the limits, so it looks in control."
        return (
            f"It may not have been in control: {', and '.join(doubts)}. "
            "Look into that before you trust the limits."
        )

    def _results(self, charts: Sequence[Chart]) -> pd.DataFrame:
        columns: dict[str, object] = {"label": self.labels, "phase": np.where(self.new, "II", "I")}
        for chart, prefix in zip(charts, ["", "mean_"], strict=False):
            found = chart.statistic, chart.lower, chart.upper, chart.signals
            names = (prefix + name for name in ("statistic", "lower", "upper", "signal"))
            columns |= zip(names, found, strict=True)
        return pd.DataFrame(columns)

    def _plot(self, charts: Sequence[Chart]) -> _plots.Plot:
        shared: dict[str, Any] = {"labels": self.labels, "xlabel": self.unit}
        if not _plots.can_draw("".join(self.labels)):
            shared = {"xlabel": f"number of the {self.unit}"}
            self.cautions.append(
                "No installed font can draw your labels, so the chart numbers the samples from 1."
            )
        shared["marks"] = {"end of the reference stretch": self.reference + 0.5}
        drawn = [
            _plots.chart(
                c.statistic, c.upper, c.lower, centre=c.centre, name=c.name, **shared | c.drawing
            )
            for c in charts
        ]
        names = " and the ".join(chart.name for chart in charts)
        return _plots.beside(
            *drawn, columns=1, alt=f"The {names}, with limits, and each signal marked."
        )

    def report(self, charts: Sequence[Chart], estimate: str, unseen: str) -> Report:
        """`estimate` is what the reference stretch gave, and `unseen` what was not looked at."""
        self.changes.sort(key=lambda change: change.cut.at)
        plot = self._plot(charts)
        first = self.labels[0]
        last = self.labels[self.reference - 1]
        return Report(
            f"{self._stated()}\n{self._signalled(charts)}",
            f"The reference stretch, {first} to {last}, gives {estimate}. {self._trust(charts)}",
            (*self.samples.notes, *self.cautions),
            self._results(charts),
            plot,
            tuple((change.aspect, self.labels[change.cut.at]) for change in self.changes),
            f"Not looked at: {unseen}; and whether the product meets its specification.",
            _chance=_by_chance(charts),
            _dates=tuple(
                (self.labels[cut.earliest], self.labels[cut.latest]) for _, cut, _ in self.changes
            ),
        )
