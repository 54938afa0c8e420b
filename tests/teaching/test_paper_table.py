"""A table as printed: every number is in its place, and nothing rests on a style."""

import io
import re

import pandas as pd
import pytest
from bs4 import BeautifulSoup

from spcnb import papers
from spcnb.teaching import paper_table
from tests import latex

STORED = papers.stored_ledger()
TABLES = [*papers.verdict_counts(STORED).index]
SIGNS = dict(zip(papers.STANDINGS, "✓◇!✗○", strict=True))


def soup(ledger, paper, table):
    return BeautifulSoup(paper_table(ledger, paper, table)._repr_html_(), "html.parser")


def grid(page):
    """The first table's cells by row and column, with the spans of its heads spread out."""
    found = {}
    for i, row in enumerate(page.table("tr")):
        for cell in row(["th", "td"]):
            j = next(j for j in range(99) if (i, j) not in found)
            for down in range(int(cell.get("rowspan", 1))):
                for along in range(int(cell.get("colspan", 1))):
                    found[i + down, j + along] = cell.get_text(" ").replace("\xa0", " ").split()
    return pd.Series(found).unstack()


@pytest.mark.parametrize("paper, table", TABLES)
def test_every_number_is_shown_once_with_its_digits_and_its_sign(paper, table):
    rows, page = STORED.query("paper == @paper and table == @table"), soup(STORED, paper, table)
    assert grid(page).notna().all(axis=None)
    standing = papers.standing(rows)
    assert len(page.table("s")) == (standing == "slip").sum()
    for mark in page.table("sup"):
        mark.decompose()
    cells = [td.get_text(" ").split() for td in page.table("td") if td.text]
    shown = sorted((printed.strip("()"), sign) for sign, printed, _ in cells)
    assert shown == sorted(zip(rows["published"], standing.map(SIGNS), strict=True))
    for note in rows.query("verdict in ['misprint', 'copied', 'one run']")["note"]:
        assert note in page.details.text
    assert not re.search(r"\b(nan|inf)\b", page.text) and not page(["style", "script"])


@pytest.mark.parametrize(
    "paper, table, row, heads, expected",
    [
        ("hajifar", 1, "0.005", ["RST", "window 50"], "! 41.3498 43.3"),
        ("hajifar", 1, "0.001", ["T²", ""], "✓ 367.0953 370"),
        ("hajifar", 5, "0.1", ["T²", "ARL"], "! 19.7210 6.23"),
        ("sharafi", 1, "0.003", ["E(T)"], "✗ 56.13 61.51"),
    ],
)
def test_a_number_stands_under_its_heads_above_the_sound_value(paper, table, row, heads, expected):
    cells = grid(soup(STORED, paper, table)).map(" ".join).set_index(0)
    (column,) = (name for name, part in cells.items() if [*part[: len(heads)]] == heads)
    assert cells.loc[[row], column].iloc[0] == expected


def test_the_value_with_a_slip_is_in_the_fold_and_in_the_frame_and_nowhere_else():
    shown = paper_table(STORED, "hajifar", 5)
    page = soup(STORED, "hajifar", 5)
    (value,) = STORED.query("published == '19.7210'")["variant_ours"]
    assert f"with the slip {value:.2f}" in page.details.text
    assert f"{value:.2f}" not in page.table.text and "conjecture" in page.text
    frame = shown.to_frame().set_index("published")
    assert frame.loc["19.7210", "under_slip"] == value
    assert shown.to_frame().iloc[:, :5].equals(papers.corrected("hajifar", 5))


@pytest.mark.parametrize(
    "paper, table, start, words",
    [
        ("hajifar", 1, "Use only part", "for RST only by a conjectured slip"),
        ("hajifar", 5, "Do not use", "the ARL is off by a factor of 2."),
        ("hajifar", 10, "May be used:", "as described"),
        ("hajifar", 11, "Shows one run", "median"),
        ("sharafi", 1, "Do not use", "E(T) is off by 1.9 profiles"),
        ("oliveira", 2, "May be used as the result of another protocol", "I = 30, 50 and 100"),
        ("oliveira", 6, "Do not use", "64 numbers only by a conjectured slip"),
    ],
)
def test_a_sentence_above_the_table_says_whether_it_may_be_used(paper, table, start, words):
    advice = paper_table(STORED, paper, table).advice
    assert advice.startswith(start) and words in advice
    assert advice in soup(STORED, paper, table).p.text


def test_every_table_s_latex_compiles(tmp_path):
    tables = [paper_table(STORED, *which).to_latex() for which in TABLES]
    assert "!~19.7210" in tables[TABLES.index(("hajifar", "5"))]
    latex.compile_all(tmp_path, *tables)


def test_a_ledger_read_back_from_its_file_shows_the_same():
    again = pd.read_csv(io.StringIO(STORED.to_csv(index=False)))
    for paper, table in [("oliveira", 4), ("sharafi", 2), ("hajifar", "text")]:
        assert soup(again, paper, table) == soup(STORED, paper, table)
    pd.testing.assert_frame_equal(papers.table_fit(again), papers.table_fit(STORED))


def test_part_of_a_table_keeps_its_reading():
    part = STORED[STORED["cell"].str.startswith("delta=0.001, chart=rst")]
    assert "an earlier run's totals" in repr(paper_table(part, "hajifar", 1))


def test_text_in_a_ledger_stays_text():
    assert not soup(STORED.assign(note="<b id=x>"), "hajifar", 2)(id="x")


@pytest.mark.parametrize(
    "paper, table, message",
    [
        ("nobody", 1, "paper"),
        ("sharafi", 3, "a table of sharafi"),
        ("hajifar", 1, "has no numbers"),
    ],
)
def test_a_table_that_is_not_there(paper, table, message):
    with pytest.raises(ValueError, match=message):
        paper_table(STORED.query("paper == 'sharafi'"), paper, table)


def test_some_of_a_table_s_rows_cannot_flatter_the_whole():
    good = STORED[papers.standing(STORED) == "as described"]
    assert paper_table(good, "hajifar", 1).advice.startswith("Use only part of this table, by the")
    with pytest.raises(ValueError, match="twice"):
        paper_table(pd.concat([good, good]), "hajifar", 1)
