"""What every report has: its charts, the changes that it states, and their words."""

import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from spcnb._core import checks
from spcnb._core.checks import Array
from spcnb._plots import kinds as plots
from spcnb._plots.canvas import Plot
from spcnb._plots.style import fonts_for
from spcnb._reports.changes import Cut, stretches
from spcnb.reading import Samples
from spcnb.reading._notes import listed
from spcnb.teaching._table import as_html

_MOST_TOLD, _FEW = 6, 20


@dataclass(frozen=True, eq=False, repr=False)
class Report:
    """A chart and what it shows. It displays itself when it ends a notebook cell.

    Attributes
    ----------
    finding : str
        The changes stated, and on a second line the charts' signals.
    reference : str
        What Phase I estimated, and whether the reference stretch was itself in control.
    cautions : tuple of str
        What was done to the rows, and where the model does not fit.
    results : DataFrame
        A row for each sample: its label, phase, statistic, limits and whether it signals.
        A second chart adds columns of its own.
    plot : Plot
    changes : tuple of (str, str)
        What changed, and the label of the first sample after each change, in time order.
    scope : str
        What the report did not look at.
    """

    finding: str
    reference: str
    cautions: tuple[str, ...]
    results: pd.DataFrame
    plot: Plot
    changes: tuple[tuple[str, str], ...] = ()
    scope: str = ""

    def save(self, path: str | Path) -> None:
        """Write `results` as CSV, never over an existing file.

        A label that a spreadsheet would run as a formula gets an apostrophe in front.
        """
        labels = self.results["label"]
        formula = labels.str.match(r"\s*[=+\-@]|[\t\r]") & ~labels.str.fullmatch(r"-?[\d.]+")
        safe = self.results.assign(label=labels.mask(formula, "'" + labels))
        try:
            with Path(path).open("x", encoding="utf-8-sig", newline="") as file:
                file.write(safe.to_csv(index=False))
        except FileExistsError:
            raise ValueError(f"{path} exists already: choose another name") from None

    def _words(self) -> str:
        notes = "".join(as_html(caution, "li") for caution in self.cautions)
        lead, *rest = self.finding.split("\n")
        words = as_html(lead, "p", ' style="font-weight:bold"')
        words += "".join(as_html(text) for text in [*rest, self.reference, self.scope] if text)
        return words + (f"<ul>{notes}</ul>" if notes else "")

    def _ipython_display_(self) -> None:
        from IPython.display import display

        display({"text/html": self._words(), "text/plain": repr(self)}, raw=True)
        display(self.plot)

    def __repr__(self) -> str:
        lines = [self.finding, self.reference, self.scope, *(f"- {c}" for c in self.cautions)]
        return "\n".join(filter(None, lines))


@dataclass(frozen=True)
class Chart:
    """One of a report's charts. `chance` is the number of new samples that chance would flag."""

    name: str
    statistic: Array
    centre: Any
    lower: Any
    upper: Array
    chance: float
    drawing: dict[str, Any]

    @property
    def signals(self) -> Array:
        return (self.statistic > self.upper) | (self.statistic < self.lower)


class Change(NamedTuple):
    aspect: str
    cut: Cut
    words: str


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
        self.labels, self.reference = (
            self.samples.labels,
            checks.whole(self.reference, "reference", 2),
        )
        if self.reference > len(self.labels):
            units = self.unit + ("es" if self.unit == "batch" else "s")
            raise ValueError(
                f"reference is {self.reference}, but there are {len(self.labels)} {units}"
            )
        self.new = np.arange(len(self.labels)) >= self.reference

    @contextmanager
    def heeding(self) -> Iterator[None]:
        """Keep a method's warnings as cautions, and put the user's labels into its errors."""

        def labelled(found: re.Match[str]) -> str:
            return f"{self.unit} {self.labels[int(found[1]) - 1]}"

        def placed(found: re.Match[str]) -> str:
            return (
                found[0] if self.samples.x is None else f"x = {self.samples.x[int(found[1]) - 1]:g}"
            )

        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", checks.ModelWarning)
            try:
                yield
            except ValueError as error:
                text = re.sub(r"design point (\d+)", placed, str(error))
                raise ValueError(re.sub(rf"(?:{self.unit}|sample) (\d+)", labelled, text)) from None
        self.cautions += [str(warning.message) for warning in caught]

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
        for cut, parts in zip(cuts, pairwise(stretches(cuts, len(self.labels))), strict=True):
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
        count = float(f"{sum(chart.chance for chart in charts):.2g}")
        chance = f"Chance alone would give {count:g} signals on average."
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
        columns = {"label": self.labels, "phase": np.where(self.new, "II", "I")}
        for chart, prefix in zip(charts, ["", "mean_"], strict=False):
            found = chart.statistic, chart.lower, chart.upper, chart.signals
            names = (prefix + name for name in ("statistic", "lower", "upper", "signal"))
            columns |= zip(names, found, strict=True)
        return pd.DataFrame(columns)

    def _plot(self, charts: Sequence[Chart]) -> Plot:
        shared: dict[str, Any] = {"labels": self.labels, "xlabel": self.unit}
        if fonts_for("".join(self.labels)) is None:
            shared = {"xlabel": f"number of the {self.unit}"}
            self.cautions.append(
                "No installed font can draw your labels, so the chart numbers the samples from 1."
            )
        shared["marks"] = {"end of the reference stretch": self.reference + 0.5}
        drawn = [
            plots.chart(
                c.statistic, c.upper, c.lower, centre=c.centre, name=c.name, **shared | c.drawing
            )
            for c in charts
        ]
        names = " and the ".join(chart.name for chart in charts)
        return plots.beside(
            *drawn, columns=1, alt=f"The {names}, with limits, and each signal marked."
        )

    def report(self, charts: Sequence[Chart], estimate: str, unseen: str) -> Report:
        """`estimate` is what the reference stretch gave, and `unseen` what was not looked at."""
        self.changes.sort(key=lambda change: change.cut.at)
        plot, first, last = self._plot(charts), self.labels[0], self.labels[self.reference - 1]
        return Report(
            f"{self._stated()}\n{self._signalled(charts)}",
            f"The reference stretch, {first} to {last}, gives {estimate}. {self._trust(charts)}",
            (*self.samples.notes, *self.cautions),
            self._results(charts),
            plot,
            tuple((change.aspect, self.labels[change.cut.at]) for change in self.changes),
            f"Not looked at: {unseen}; and whether the product meets its specification.",
        )
