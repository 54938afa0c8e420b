"""Split the body of a file into cells, with pandas' parser."""

import csv
import io
import re
import warnings

import pandas as pd

from spcnb.reading._layout import Layout
from spcnb.reading._numbers import MISSING

_END = "end"  # put after the last row. An open quotation swallows it.


def parse(body: bytes, layout: Layout, plain: list[int], decimal: str) -> pd.DataFrame:
    """Cells under column numbers, indexed by the file's row numbers.

    The columns in `plain` are parsed as numbers, which is fast. If one of them turns out to hold
    anything else, every column comes back as text.
    """
    first_line = body[: body.find(b"\n")]
    marks = 0 if layout.separator == " " else first_line.count(layout.separator.encode())
    width = max(len(layout.names), marks + 1, *map(len, layout.head))
    while True:
        try:
            table = _read(body, layout.separator, width, plain, decimal)
        except (pd.errors.ParserError, pd.errors.ParserWarning) as error:
            row, cells = _longest_row(body, layout)
            if cells <= width:
                raise ValueError(
                    f"the rows cannot be split into cells ({error}): give separator="
                ) from None
            width = cells
            if width * body.count(b"\n") > 10**7 + 10 * len(body):
                raise ValueError(
                    f"row {row} has a cell in column {cells}, far outside the table: delete it"
                ) from None
            continue
        except ValueError:
            if not plain:
                raise
        else:
            if not plain or _faithful(table, body, layout, plain):
                return table.set_axis(pd.RangeIndex(len(table)) + layout.first_row)
        plain = []


def _faithful(table: pd.DataFrame, body: bytes, layout: Layout, plain: list[int]) -> bool:
    """Whether parsing as numbers kept all that matters of the cells."""
    if any(table[j].abs().max() > 2**53 for j in plain):
        return False  # an infinity, or a serial number without its last digits
    # NA and no cell at all both came back as NaN. That matters where a row may be short or empty.
    gaps = table[plain].isna()
    doubtful = gaps.any(axis=1) if layout.separator == " " else gaps.all(axis=1)
    if layout.separator != " " and doubtful.any():
        doubtful = table[doubtful].isna().all(axis=1)
    return not (doubtful.any() and any(word.encode() in body for word in MISSING if word))


def _read(body: bytes, separator: str, width: int, plain: list[int], decimal: str) -> pd.DataFrame:
    with warnings.catch_warnings():
        warnings.simplefilter("error", pd.errors.ParserWarning)  # it warns of cells that it drops
        return pd.read_csv(
            io.BytesIO(body),
            sep=r"\s+" if separator == " " else separator,
            header=None,
            names=range(width),
            index_col=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            dtype={j: float if j in plain else object for j in range(width)},
            na_values={j: list(MISSING) if j in plain else [""] for j in range(width)},
            keep_default_na=False,
            decimal=decimal if plain else ".",
        )


def _longest_row(body: bytes, layout: Layout) -> tuple[int, int]:
    """Its number, and how many cells it has. A quotation that is never closed is an error."""
    text = body.decode("utf-8", "replace")
    if layout.separator == " ":
        text = re.sub(r"[ \t]+(\n?)", lambda gap: gap[1] or " ", text)
    lines = io.StringIO(f"{text}\n{_END}", newline="")
    usual_limit = csv.field_size_limit(len(text) + 10)
    try:
        counts = []
        for cells in csv.reader(lines, delimiter=layout.separator, skipinitialspace=True):
            counts.append(len(cells))
    finally:
        csv.field_size_limit(usual_limit)
    if cells != [_END]:
        row = layout.first_row + len(counts) - 1
        raise ValueError(f'row {row} opens a quotation mark (") that is never closed') from None
    return layout.first_row + counts.index(max(counts)), max(counts)
