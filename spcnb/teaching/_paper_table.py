"""A paper's table as it is printed, with our number under each of its own.

GitHub strips every style, so no meaning rests on one: ours is in italics with a sign for its
verdict, and the details are in a fold. The tints are translucent, to suit light and dark themes.
"""

import html
import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import groupby

import pandas as pd

from spcnb import papers
from spcnb._core import checks
from spcnb._plots.style import BLUE, GREEN, ORANGE, PINK
from spcnb.papers import _printed, _verdicts
from spcnb.papers._layouts import CHARTS, LAYOUTS, TEXT
from spcnb.teaching._table import Table

_SIGNS = {
    "agrees": "✓", "explained": "◆", "trivial": "=", "too noisy": "~", "copied": "»",
    "misprint": "!", "one run": "•", "open": "✗",
}  # fmt: skip
_TINTS = {
    "agrees": (BLUE, 0.2),
    "explained": (GREEN, 0.2),
    "misprint": (PINK, 0.4),
    "open": (ORANGE, 0.45),
}
_SPELT = {
    "arl": "the ARL", "sdrl": "the run length's sd", "tau_mean": "the mean of τ̂",
    "tau_sd": "the sd of τ̂", "signal_time_mean": "E(T)", "arl_mean": "the mean", "arl_sd": "the sd",
}  # fmt: skip
_RULE = "1px solid rgba(128,128,128,.5)"
_Labels = tuple[str, ...]


@dataclass(frozen=True)
class _Entry:
    printed: str
    ours: str
    se: str
    verdict: str
    both: str  # ours as described and under the variant, each with its error
    notes: str  # the numbers of its footnotes


@dataclass(frozen=True, repr=False)
class PaperTable:
    """What `paper_table` returns. It shows itself when it ends a notebook cell."""

    _title: str
    _headings: _Labels
    _entries: dict[tuple[_Labels, _Labels], _Entry]
    _readings: list[str]
    _notes: list[str]

    def _axis(self, which: int) -> list[_Labels]:
        return list(dict.fromkeys(place[which] for place in self._entries))

    def _key(self, dress: Callable[[str, str], str]) -> str:
        found = [entry.verdict for entry in self._entries.values()]
        return ", ".join(
            dress(v, f"{_SIGNS[v]} {v} {found.count(v)}") for v in _SIGNS if v in found
        )

    def _grid(self, cell: Callable[[_Entry], str]) -> str:
        rows, columns = self._axis(0), self._axis(1)
        depth, lines = len(columns[0]), []
        for level in range(depth):
            corner = [f"<th rowspan={depth}>{html.escape(h)}</th>" for h in self._headings]
            heads = [
                f"<th colspan={len([*run])} style='text-align:center;padding:2px 4px;"
                f"border-left:{_RULE}'>{html.escape(labels[-1])}</th>"
                for labels, run in groupby(column[: level + 1] for column in columns)
            ]
            lines.append(f"<tr>{''.join(corner * (not level) + heads)}</tr>")
        head, lines = "\n".join(lines), []
        for row in rows:
            group = [other for other in rows if other[0] == row[0]]
            first = f"<th rowspan={len(group)}>{html.escape(row[0])}</th>" * (row == group[0])
            others = [f"<th>{html.escape(label)}</th>" for label in row[1:]]
            found = [self._entries.get((row, column)) for column in columns]
            cells = [cell(entry) if entry else "<td></td>" for entry in found]
            rule = f" style='border-top:{_RULE}'" * (row == group[0] != group[-1])
            lines.append(f"<tr{rule}>{first}{''.join(others + cells)}</tr>")
        body = "\n".join(lines)
        return (
            "<div style='overflow-x:auto'><table style='font-size:12px;line-height:1.3;margin:0'>\n"
            f"<thead>{head}</thead>\n<tbody>{body}</tbody></table></div>"
        )

    def _repr_html_(self) -> str:
        def numbers(e: _Entry) -> str:
            hint = html.escape(f"{e.verdict}. {e.both}." + f" Notes {e.notes}." * bool(e.notes))
            return (
                f"<td title='{hint}' style='padding:2px 4px;{_tint(e.verdict)}'>"
                f"{html.escape(e.printed)}<br>{_SIGNS[e.verdict]}&nbsp;<i>{e.ours}</i></td>"
            )

        def errors(e: _Entry) -> str:
            return f"<td>{e.se}" + f"<br><small>[{e.notes}]</small>" * bool(e.notes) + "</td>"

        def keyed(verdict: str, text: str) -> str:
            return (
                f"<span style='padding:0 3px;{_tint(verdict)}'>{text.replace(' ', '&nbsp;')}</span>"
            )

        about = "The standard error of each difference, and [the notes] that apply."
        if all(entry.se in ("", "±0") for entry in self._entries.values()):
            about = "These numbers have no standard errors. Here are [the notes] that apply."

        def items(texts: list[str]) -> str:
            return "".join(f"<li>{html.escape(text)}</li>\n" for text in texts)

        return (
            f"<div class='tex2jax_ignore mathjax_ignore'><p><b>{html.escape(self._title)}</b><br>"
            f"Printed above, <i>ours below</i>, by the reading at the foot: "
            f"{self._key(keyed)}.</p>\n{self._grid(numbers)}\n"
            f"<ul>{items(self._readings)}</ul>\n"
            "<details><summary>Standard errors and notes</summary>"
            f"<p>{about}</p>\n"
            f"{self._grid(errors)}<ol>{items(self._notes)}</ol></details></div>"
        )

    def __repr__(self) -> str:
        columns, blank = self._axis(1), [""] * len(self._headings)
        lines = [[*blank, *level] for level in zip(*columns, strict=True)]
        lines[-1][: len(blank)] = self._headings
        for row in self._axis(0):
            found = [self._entries.get((row, column)) for column in columns]
            lines.append([*row, *(e.printed if e else "" for e in found)])
            lines.append([*blank, *(f"{_SIGNS[e.verdict]} {e.ours}" if e else "" for e in found)])
        key = f"Printed above, ours below, by the reading at the foot: {self._key(lambda _, t: t)}."
        return "\n".join([self._title, key, repr(Table(lines)), *self._readings])


def _tint(verdict: str) -> str:
    if verdict not in _TINTS:
        return ""
    colour, alpha = _TINTS[verdict]
    return f"background-color:rgba({','.join(map(str, bytes.fromhex(colour[1:])))},{alpha})"


def _footnotes(notes: Iterable[str]) -> dict[frozenset[int], str]:
    """Say each sentence once: sentences that the same rows share make one footnote."""
    owners: dict[str, set[int]] = {}
    for row, note in enumerate(notes):
        for sentence in filter(None, re.split(r"(?<=\.) (?=[A-Z])", note)):
            owners.setdefault(sentence, set()).add(row)
    footnotes: dict[frozenset[int], str] = {}
    for sentence, rows in owners.items():
        footnotes[frozenset(rows)] = f"{footnotes.get(frozenset(rows), '')} {sentence}".strip()
    return footnotes


def _readings(rows: pd.DataFrame) -> list[str]:
    if (rows["verdict"] == "one run").all():
        return ["Each number came from one run, and cannot be judged. Ours is the median of many."]
    lines = []
    for fit in papers.table_fit(rows).itertuples():
        line = f"{CHARTS[fit.chart]}: " if fit.chart else "Reading: "
        line += f"{fit.reading}. Of its {fit.count} number{'s' * (fit.count > 1)}, "
        line += f"{fit.hold} hold"
        if rest := fit.count - fit.hold - fit.open:
            line += f", {rest} are no evidence"
        line += f" and {fit.open} stay open"
        if not math.isnan(fit.sd_z):
            line += f"; z has mean {fit.mean_z:z.2f} and standard deviation {fit.sd_z:.2f}"
        bias = re.sub(r"\w+(?= is printed)", lambda name: _SPELT.get(name[0], name[0]), fit.bias)
        lines.append(line + (f". A bias is left: {bias}." if bias else "."))
    return lines


def paper_table(ledger: pd.DataFrame, paper: str, table: int | str) -> PaperTable:
    """Lay a table out with the paper's rows, columns and digits, and our number under each.

    Ours is that of the block's reading. Point at a number for both readings and their errors, or
    open the fold beneath the table for the errors and the notes.

    Parameters
    ----------
    ledger : DataFrame
        From `papers.stored_ledger` or `papers.reproduce`.
    paper : str
    table : int, or "text" for the numbers in the paper's prose

    Examples
    --------
    >>> shown = paper_table(papers.stored_ledger(), "oliveira", 5)
    >>> print(*(line[:31] for line in repr(shown).splitlines()[2:5]), sep="\\n")
    batches      φ1      φ2      φ3
       1755    1.00    1.00    0.98
             ✓ 1.00  ✓ 1.00  ✓ 0.98
    """
    checks.choice(paper, "paper", papers.PAPERS)
    checks.choice(table := str(table), f"a table of {paper}", _printed.table_names(paper))
    layout = TEXT if table == "text" else LAYOUTS[paper][table]
    order = pd.DataFrame(
        [n[:2] for n in _printed.numbers(paper, table)], None, ["cell", "quantity"]
    )
    rows = order.merge(_printed.with_digits(ledger).query("paper == @paper and table == @table"))
    if rows.empty:
        raise ValueError(f"the ledger has no numbers for table {table} of {paper}")
    taken = pd.concat(
        pd.Series(_verdicts.reads_as_variant(b), b.index) for _, b in _verdicts.blocks(rows)
    )
    # An open row's distance from ours is plain from the table, and would be a footnote each.
    notes = (
        rows["note"]
        .fillna("")
        .str.replace(r"Printed is (over )?\S+ (se )?from [a-z ]+\. ?", "", regex=True)
    )
    footnotes, entries = _footnotes(notes), {}
    for row in rows.itertuples():
        places = round(-math.log10(2 * _printed.half_unit(paper, table, row.published)))
        readings = {
            "As described": (row.ours, row.se),
            "Variant": (row.variant_ours, row.variant_se),
        }
        variant = row.verdict == "explained" or (taken[row.Index] and row.verdict != "agrees")
        value, se = readings["Variant" if variant else "As described"]
        place = layout.place(row.cell, row.quantity)
        form = "({})" if {"(sd)", "(sd) ", "(CP)"} & {place[0][-1], place[1][-1]} else "{}"
        entries[place] = _Entry(
            form.format(row.published),
            form.format("none" if math.isnan(value) else f"{value:z.{places}f}"),
            _error(se),
            row.verdict,
            ". ".join(
                f"{k} {v:.5g} {_error(e)}".strip()
                for k, (v, e) in readings.items()
                if not math.isnan(v)
            ),
            ",".join(str(n) for n, owners in enumerate(footnotes, 1) if row.Index in owners),
        )
    title = f"{paper.title()}{f', Table {table}' * (table != 'text')}: {layout.title}"
    return PaperTable(title, (*layout.rows,), entries, _readings(rows), [*footnotes.values()])


def _error(se: float) -> str:
    return "" if math.isnan(se) else f"±{float(f'{se:.2g}'):g}"
