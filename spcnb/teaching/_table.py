"""Tables that read the same on every machine, and in which text stays text."""

import html
import numbers
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True, repr=False)
class Table:
    """Rows of text under a row of headings. It shows itself when it ends a notebook cell."""

    _rows: list[list[str]]

    def _repr_html_(self) -> str:
        def row(cells: list[str], tag: str) -> str:
            left = ' style="text-align:left"'
            marked = [f"<{tag}{left * (len(c) > 40)}>{html.escape(c)}</{tag}>" for c in cells]
            return f"<tr>{''.join(marked)}</tr>"

        body = "\n".join(row(cells, "td") for cells in self._rows[1:])
        return (
            '<table class="tex2jax_ignore mathjax_ignore">\n'
            f"<thead>{row(self._rows[0], 'th')}</thead>\n<tbody>\n{body}\n</tbody></table>"
        )

    def __repr__(self) -> str:
        widths = [min(max(map(len, cells)), 40) for cells in zip(*self._rows, strict=True)]
        return "\n".join("  ".join(map(str.rjust, cells, widths)) for cells in self._rows)


def table(
    data: object, digits: int | Mapping[str, int] | None = 2, headings: Sequence[str] | None = None
) -> Table:
    """Show a DataFrame, or anything that makes one, with rounded numbers.

    `digits` is the decimal places for all columns, or for each by name (2 for the others), or None
    to leave the numbers as they are. The index is shown unless it only counts the rows.
    `headings` names the columns of a list of rows.

    Examples
    --------
    >>> table({"chart": ["s", "T²"], "ARL": [370.398, -0.001]}, 1)
    chart    ARL
        s  370.4
       T²    0.0
    """
    frame = pd.DataFrame(data, columns=headings)
    keys = 0
    if any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index):
        keys = frame.index.nlevels
        names = [name or " " * (i + 1) for i, name in enumerate(frame.index.names)]
        frame = frame.rename_axis(names).reset_index(allow_duplicates=True)

    def spell(value: object, places: int | None) -> str:
        if pd.api.types.is_scalar(value) and pd.isna(value):
            return ""
        if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
            return f"{value:.12g}" if places is None else f"{value:z.{places}f}"
        return str(value)

    columns = []
    for j, (name, values) in enumerate(frame.items()):
        places = digits.get(str(name), 2) if isinstance(digits, Mapping) else digits
        heading = ", ".join(filter(None, map(str, name))) if isinstance(name, tuple) else str(name)
        columns.append([heading.strip(), *(spell(v, None if j < keys else places) for v in values)])
    return Table([list(row) for row in zip(*columns, strict=True)])
