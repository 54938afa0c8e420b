"""A table as printed: every number is in its place, and nothing rests on a style."""

import io
import re

import pandas as pd
import pytest
from bs4 import BeautifulSoup

from spcnb import papers
from spcnb.teaching import paper_table

STORED = papers.stored_ledger()
TABLES = [*papers.verdict_counts(STORED).index]
SIGNS = dict(zip(papers.VERDICTS, "✓◆=~»!•✗", strict=True))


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
    cells = [td.get_text(" ").split() for td in page.table("td") if td.text]
    shown = sorted((printed.strip("()"), sign) for printed, sign, _ in cells)
    assert shown == sorted(zip(rows["published"], rows["verdict"].map(SIGNS), strict=True))
    folded = page.details.get_text(" ")
    for sentence in {s for note in rows["note"] for s in re.split(r"(?<=\.) (?=[A-Z])", note)}:
        assert sentence in folded or sentence.startswith("Printed is")
    assert not re.search(r"\bnan\b", page.text) and not page(["style", "script"])


@pytest.mark.parametrize(
    "paper, table, row, heads, printed, reading",
    [
        ("hajifar", 1, "0.005", ["RST", "window 50"], "41.3498", "variant_ours"),
        ("hajifar", 2, "0.01", ["window 20", "s.e."], "12.13221", "variant_ours"),
        ("sharafi", 1, "0.003", ["E(T)"], "56.13", "ours"),
    ],
)
def test_a_number_stands_under_its_heads_above_that_of_the_block_s_reading(
    paper, table, row, heads, printed, reading
):
    cells = grid(soup(STORED, paper, table)).map(" ".join).set_index(0)
    (column,) = (name for name, part in cells.items() if [*part[: len(heads)]] == heads)
    theirs, _, ours = cells.loc[[row], column].iloc[0].split()
    (expected,) = STORED.query("paper == @paper and published == @printed")[reading]
    assert theirs == printed and ours == f"{expected:.{len(printed.split('.')[1])}f}"


def test_a_ledger_read_back_from_its_file_shows_the_same():
    again = pd.read_csv(io.StringIO(STORED.to_csv(index=False)))
    for paper, table in [("oliveira", 4), ("sharafi", 2), ("hajifar", "text")]:
        assert soup(again, paper, table) == soup(STORED, paper, table)
    pd.testing.assert_frame_equal(papers.table_fit(again), papers.table_fit(STORED))


def test_part_of_a_table_keeps_its_reading():
    part = STORED[STORED["cell"].str.startswith("delta=0.001, chart=rst")]
    assert "RST: stale totals." in repr(paper_table(part, "hajifar", 1))


def test_text_in_a_ledger_stays_text():
    assert not soup(STORED.assign(note="<b id=x>", variant="<b id=x>"), "hajifar", 3)(id="x")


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
