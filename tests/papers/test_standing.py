"""Which numbers may be used, the corrected tables, and what we say of the papers' conclusions."""

import numpy as np
import pandas as pd
import pytest

from spcnb import papers
from spcnb.papers import _standing
from tests.common import ROOT

STORED = papers.stored_ledger()
STANDING = papers.standing(STORED)


def sound(paper, table, quantity):
    rows = papers.corrected(paper, table).assign(paper=paper, table=str(table))
    return papers.cells(rows, table, quantity)


def best(table, column="value"):
    """Each kind of chart's least ARL, in each row of one of Hajifar's tables."""
    rows = sound("hajifar", table, "arl")
    return rows.pivot_table(column, "delta" if "delta" in rows else "delta_second", "chart", "min")


def test_the_stored_ledger_s_standings():
    assert STANDING.value_counts().to_dict() == {
        "as described": 404, "other protocol": 286, "slip": 549, "not reproduced": 115,
        "no evidence": 702,
    }  # fmt: skip
    slips = STORED[STANDING == "slip"].groupby("variant").size().to_dict()
    assert slips == {
        "stale totals": 463, "two coefficients, 1,000 runs": 22, "swapped denominators": 64,
    }  # fmt: skip


def test_standing_keeps_a_ledger_s_own_index_and_takes_the_first_release_s():
    part = STORED.sample(50, random_state=0)
    assert papers.standing(part).equals(STANDING[part.index])
    old = pd.read_csv(ROOT / "tests" / "released" / "ledger_1.0.0.csv")
    assert set(papers.standing(old)[old["verdict"] == "explained"]) == {"slip"}


@pytest.mark.parametrize(
    "ledger, said",
    [
        (STORED.assign(variant="new"), "no variant 'new'"),
        (STORED.assign(verdict="fine"), "not 'fine'"),
        (STORED.drop(columns="verdict"), "no column 'verdict'"),
        ("hajifar", "not a ledger"),
    ],
)
def test_what_is_no_ledger_of_ours_is_refused(ledger, said):
    with pytest.raises(ValueError, match=said):
        papers.standing(ledger)


@pytest.mark.parametrize("paper, table", papers.standing_counts(STORED).index)
def test_no_corrected_value_comes_from_a_slip(paper, table):
    rows = STORED.query("paper == @paper and table == @table").reset_index(drop=True)
    found = papers.corrected(paper, table)
    assert [*found][:5] == ["cell", "quantity", "published", "value", "se"]
    assert found[["cell", "quantity", "published"]].equals(rows[["cell", "quantity", "published"]])
    other = found.get("protocol", pd.Series("", found.index)) != ""
    assert not other.any() or (paper, table) in [
        *(("oliveira", name) for name in ("2", "3", "4", "text")),
    ]  # fmt: skip
    assert found["value"].equals(rows["variant_ours"].where(other, rows["ours"]))
    assert found["se"].notna().all()
    assert not (found["se"] > rows["variant_se"].where(other, rows["se"])).any()
    if {"slip"} & set(papers.standing(rows)):
        assert "survives" in _standing.conclusion(paper, table)


@pytest.mark.parametrize("table", [1, 3, 5])
def test_no_chart_beats_the_score_chart_in_these_sound_tables(table):
    arls = best(table)
    assert (arls["rst"] <= arls.min(axis=1)).all()
    if table == 5:
        printed = best(5, "printed")
        assert (arls["t2"] / arls["rst"]).median() < 0.5 * (printed["t2"] / printed["rst"]).median()


def test_the_rankings_for_a_fall():
    assert best(6).idxmin(axis=1)[[0.001, 0.005, 0.01, 0.05, 0.1]].eq("mewma").all()
    assert best(6).idxmin(axis=1)[[1, 1.5, 2]].eq("t2").all()
    steps = best(8)
    assert (steps["mewma"] < steps["rst"]).all() and (steps["rst"] < steps["t2"])[:-1].all()
    assert steps["rst"].iloc[-1] == pytest.approx(steps["t2"].iloc[-1], rel=0.01)
    assert best(8, "printed").idxmin(axis=1).tolist() == ["mewma"] * 7 + ["rst"] * 3


def test_the_conclusions_on_dating():
    for table in (2, 7):
        assert np.allclose(
            sound("hajifar", table, "tau_mean").query("delta >= 1")["value"], 30, atol=0.4
        )
    for table in (4, 9):
        assert (
            sound("hajifar", table, "tau_mean").query("delta_second >= 0.7")["value"] > 32.5
        ).all()
    spread = sound("sharafi", 1, "tau_sd")
    assert spread["value"].is_monotonic_decreasing and (spread["value"] > spread["printed"]).all()


def test_the_conclusions_on_engines():
    means = sound("oliveira", 6, "mean")
    assert (means.query("rate == 'detection' and reference_batches >= 30")["value"] > 0.5).all()
    assert means.query("rate == 'false_alarm'").eval("value - 3 * se > alpha").all()


@pytest.mark.parametrize("paper", papers.PAPERS)
def test_the_errata_are_whole(paper):
    errata = papers.errata(paper)
    assert len(errata) and errata["changes_conclusion"].dtype == bool
    assert (errata.drop(columns="changes_conclusion").map(len) > 3).all(axis=None)


@pytest.mark.parametrize(
    "paper, table, cell, quantity, words",
    [
        ("hajifar", 2, "delta=1, window=20", "tau_sd", "1.1"),
        ("hajifar", 5, "delta=0.1, chart=t2", "arl", "6.2"),
        ("sharafi", 1, "b=0.01", "signal_time_mean", "54.9"),
        ("sharafi", 1, "b=0.01", "tau_sd", "4.0"),
        ("oliveira", 6, "rate=false_alarm, reference_batches=500, alpha=0.1", "mean", "0.118"),
        ("oliveira", 6, "rate=detection, reference_batches=500, alpha=0.1", "mean", "0.85"),
    ],
)
def test_the_errata_quote_the_corrected_tables(paper, table, cell, quantity, words):
    value = papers.corrected(paper, table).set_index(["cell", "quantity"])["value"][cell, quantity]
    assert f"{value:.{len(words.partition('.')[2])}f}" == words
    assert any(words in text for text in papers.errata(paper)["should_be"])
