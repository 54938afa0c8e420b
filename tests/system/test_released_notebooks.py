"""Students have saved the released notebooks. Each must still run, with its asserts and answers."""

import nbformat
import pandas as pd
import pytest
from nbclient import NotebookClient

from spcnb import papers, teaching
from tests.released import history

CHAPTERS = [f"{number:02}_" for number in range(16)]
NOTEBOOKS = {
    "1.0.0": CHAPTERS,
    "1.1.0": [*CHAPTERS, "A1_", "A2_", "A3_", *(f"assignments/{name}" for name in papers.PAPERS)],
}


@pytest.mark.parametrize(
    "version, start", [(version, start) for version in NOTEBOOKS for start in NOTEBOOKS[version]]
)
def test_a_released_notebook_runs_on_this_package(version, start, tmp_path):
    (path,) = history.unpack(version, tmp_path, "notebooks").glob(f"notebooks/{start}*.ipynb")
    notebook = nbformat.read(path, 4)
    right = str(notebook).count(": right.")
    NotebookClient(notebook, timeout=300, store_widget_state=False).execute(cwd=path.parent)
    assert str(notebook).count(": right.") == right


@pytest.mark.parametrize("version", history.RELEASES)
def test_a_released_ledger_opens_whole(version, tmp_path):
    name = "spcnb/papers/full_ledger.csv"
    ledger = pd.read_csv(history.unpack(version, tmp_path, name) / name)
    counts = papers.standing_counts(ledger)
    assert counts.sum(axis=None) == len(ledger)
    for paper, table in counts.index:
        shown = teaching.paper_table(ledger, paper, table)
        assert len(shown.to_frame()) == counts.loc[paper, table].sum()
        assert "nan" not in shown.advice
