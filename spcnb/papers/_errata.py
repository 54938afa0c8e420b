"""Each paper's citation and its errata, which are kept in its folder's errata.toml."""

import tomllib
from pathlib import Path

import pandas as pd

from spcnb._core import checks
from spcnb.papers._printed import PAPERS

_COLUMNS = ["place", "printed", "should_be", "evidence", "changes_conclusion"]


def _read(paper: str) -> dict:
    checks.choice(paper, "paper", PAPERS)
    return tomllib.loads((Path(__file__).parent / paper / "errata.toml").read_text("utf-8"))


def citation(paper: str) -> str:
    """In Markdown."""
    return _read(paper)["citation"]


def errata(paper: str) -> pd.DataFrame:
    """What we would change in a paper's formulas, words and tables, in the paper's order.

    Returns
    -------
    DataFrame
        The `place`, what is `printed` there, what it `should_be`, our `evidence`, and whether that
        `changes_conclusion`. Where we say that a slip gives a table, that is our conjecture.

    Examples
    --------
    >>> errata("hajifar").query("place == 'Eq. 32'")["should_be"].tolist()
    ['β₀ = (3, 2)']
    """
    return pd.DataFrame(_read(paper)["errata"], columns=_COLUMNS)
