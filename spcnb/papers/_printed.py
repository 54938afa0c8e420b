"""The numbers as the papers print them. They are read for comparison, and nothing else."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from spcnb.papers._findings import cell_name

PAPERS = ("takemoto", "sharafi", "hajifar", "oliveira")
_FOLDER = Path(__file__).parent
_QUANTITIES = {
    *("arl", "sdrl", "tau_mean", "tau_sd", "alarm_time", "tau_hat", "signal_time_mean"),
    *("probability", "arl_mean", "arl_sd", "share_significant", "mean", "sd", "value"),
}


def table_names(paper: str) -> list[str]:
    """The paper's tables in order, then "text"."""
    paths = (_FOLDER / paper / "printed").glob("table*.csv")
    numbers = sorted(int(path.stem.removeprefix("table")) for path in paths)
    return [*map(str, numbers), "text"]


def _path(paper: str, table: int | str) -> Path:
    name = "text.csv" if table == "text" else f"table{table}.csv"
    path = _FOLDER / str(paper) / "printed" / name
    if not path.exists():
        raise ValueError(f"there is no table {table!r} for the paper {paper!r}")
    return path


def printed(paper: str, table: int | str) -> pd.DataFrame:
    """One table as printed, or with `table="text"` the numbers from the paper's prose.

    Examples
    --------
    >>> printed("sharafi", 1).head(2)
           b  signal_time_mean  tau_mean  tau_sd
    0  0.003             56.13     51.82    2.39
    1  0.005             55.01     51.21    1.73
    """
    return pd.read_csv(_path(paper, table))


def numbers(paper: str, table: str) -> Iterator[tuple[str, str, str]]:
    """(cell, quantity, digits as printed) for every number in a table."""
    as_text = pd.read_csv(_path(paper, table), dtype=str, keep_default_na=False)
    for row in as_text.to_dict("records"):
        cell = cell_name(**{k: v for k, v in row.items() if v and k not in _QUANTITIES})
        yield from ((cell, k, v) for k, v in row.items() if v and k in _QUANTITIES)


def cell_parts(cell: str) -> dict[str, str]:
    """A ledger's `cell`, such as 'delta=0.5, chart=t2', by its keys."""
    return dict(part.split("=") for part in cell.split(", "))


def with_digits(ledger: pd.DataFrame) -> pd.DataFrame:
    """A ledger read by `read_csv` has lost its trailing zeros. Take them from the paper again."""
    ledger = ledger.assign(table=ledger["table"].astype(str)).reset_index(drop=True)
    if not pd.api.types.is_numeric_dtype(ledger["published"]):
        return ledger
    keys = [*zip(*(ledger[name] for name in ("paper", "table", "cell", "quantity")), strict=True)]
    tables = {key[:2] for key in keys}
    digits = {(*table, *row[:2]): row[2] for table in tables for row in numbers(*table)}
    return ledger.assign(published=[digits[key] for key in keys])


def half_unit(paper: str, table: str, digits: str) -> float:
    """Half of the last printed digit. Hajifar's tables drop trailing zeros from four decimals."""
    decimals = len(digits.partition(".")[2])
    if paper == "hajifar" and table not in ("11", "text"):
        decimals = max(decimals, 4)
    return 0.5 * 10.0**-decimals
