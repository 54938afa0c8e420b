"""A finished report, as its reader gets it."""

from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from spcnb._core import markup
from spcnb._plots import Plot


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
    # Facts that `finding` states: the signals that chance would give, and for each of `changes` the
    # labels of the earliest and the latest sample with which it may have begun.
    _chance: float = field(default=0.0, kw_only=True)
    _dates: tuple[tuple[str, str], ...] = field(default=(), kw_only=True)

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
        notes = "".join(markup.as_html(caution, "li") for caution in self.cautions)
        lead, *rest = self.finding.split("\n")
        words = markup.as_html(lead, "p", ' style="font-weight:bold"')
        words += "".join(
            markup.as_html(text) for text in [*rest, self.reference, self.scope] if text
        )
        return words + (f"<ul>{notes}</ul>" if notes else "")

    def _ipython_display_(self) -> None:
        from IPython.display import display

        display({"text/html": self._words(), "text/plain": repr(self)}, raw=True)
        display(self.plot)

    def __repr__(self) -> str:
        lines = [self.finding, self.reference, self.scope, *(f"- {c}" for c in self.cautions)]
        return "\n".join(filter(None, lines))
