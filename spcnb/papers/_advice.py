"""One sentence on a printed table: may it be used, and if not, how far off is it?"""

import numpy as np
import pandas as pd

from spcnb._core import results
from spcnb.papers._layouts import CHARTS
from spcnb.papers._printed import cell_parts

_QUANTITIES = {
    "arl": "the ARL", "sdrl": "the run length's sd", "signal_time_mean": "E(T)",
    "tau_mean": "the mean of τ̂", "tau_sd": "the sd of τ̂", "probability": "the share",
    "arl_mean": "the mean", "arl_sd": "the sd", "mean": "the mean", "sd": "the sd",
}  # fmt: skip
# These count from the first profile, so a gap in per cent would flatter them.
_TIMES = ("tau_mean", "signal_time_mean")
_FEW = 0.15  # of the numbers tested


def advice(rows: pd.DataFrame, stored: pd.DataFrame) -> str:
    """Both are from `sound_rows`. Fewer runs or fewer rows than are stored can flatter a table."""
    verdict, reasons = _weigh(rows)
    trusted = _weigh(stored)[0]
    if verdict == trusted:
        return f"{verdict}: {reasons}."
    return f"{trusted}, by the stored ledger, although in the rows shown here {reasons}."


def _weigh(rows: pd.DataFrame) -> tuple[str, str]:
    described, protocol, slips, missed = (
        rows[rows["standing"] == name]
        for name in ("as described", "other protocol", "slip", "not reproduced")
    )
    misprints = (rows["verdict"] == "misprint").sum()
    usable = len(described) + len(protocol)
    tested = usable + len(slips) + len(missed)
    if not tested and not misprints:
        if (rows["verdict"] == "one run").all():
            return "Shows one run, which cannot be checked", "ours is the median of many"
        return "Cannot be judged", "no number can test the method"

    clauses = []
    if len(described):
        clauses.append(f"we get {_which(described, rows)} as described")
    if len(protocol):
        each = list(dict.fromkeys(variant.differs for variant in protocol["taken"]))
        # One protocol may only add to another.
        differs = "; ".join(a for a in each if not any(a != b and a in b for b in each))
        clauses.append(f"we get {_which(protocol, rows)} by another protocol ({differs})")
    if len(slips):
        clauses.append(f"we get {_which(slips, rows)} only by a conjectured slip ({_gaps(slips)})")
    if len(missed):
        clauses.append(f"we could not get {_which(missed, rows)} ({_gaps(missed)})")
    if misprints:
        clauses.append(f"the paper itself contradicts {results.counted(misprints, 'number')}")

    if not usable:
        verdict = "Do not use this table"
    elif len(slips) or len(missed) > _FEW * tested:
        verdict = "Use only part of this table"
    else:
        verdict = "May be used"
        if len(protocol) > len(described):
            verdict += " as the result of another protocol"
        if len(missed) or misprints:
            verdict += ", with exceptions"
    return verdict, "; ".join(clauses)


def _which(some: pd.DataFrame, rows: pd.DataFrame) -> str:
    """Such as '54 numbers for RST'. Charts are named only if that tells some from others."""

    def charts(part: pd.DataFrame) -> list[str]:
        named = {cell_parts(cell).get("chart") for cell in part["cell"]}
        return [CHARTS[name] for name in CHARTS if name in named]

    count = results.counted(len(some), "number")
    return count if charts(some) == charts(rows) else f"{count} for {' and '.join(charts(some))}"


def _gaps(some: pd.DataFrame) -> str:
    """The median gap from the sound value: for each quantity, unless there are few numbers."""
    groups = {name: part for name in _QUANTITIES if len(part := some[some["quantity"] == name])}
    if not groups or len(some) < 5 * len(groups):
        return f"{'typically ' if len(some) > 1 else ''}off by {_gap(some)}"
    first, *others = ((_QUANTITIES[name], _gap(part)) for name, part in groups.items())
    rest = [f"{name} by {gap}" for name, gap in others]
    return ", ".join([f"typically {first[0]} is off by {first[1]}", *rest])


def _gap(some: pd.DataFrame) -> str:
    printed = some["published"].astype(float)
    distance = (printed - some["value"]).abs()
    if distance.isna().all():
        return "an unknown amount"
    if some["quantity"].isin(_TIMES).all():
        return f"{distance.median():.1f} profiles"
    ratio = printed / some["value"]
    factor = np.maximum(ratio, 1 / ratio).median()
    if 2 <= factor < np.inf:
        return f"a factor of {factor:.1f}"
    share = (ratio - 1).abs().median()
    if not np.isfinite(share):
        return f"{distance.median():.2g}"
    return f"{share:.0%}" if share >= 0.01 else "under 1%"
