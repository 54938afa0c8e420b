"""The ledger covers every printed number, follows its rule, and has honest standard errors."""

import re
import shutil

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from spcnb import batches, cli, papers, teaching
from spcnb.papers import _printed, oliveira
from spcnb.papers.oliveira import _findings as _oliveira_tables
from tests.common import ROOT

STORED = papers.stored_ledger()
KEY = ["paper", "table", "cell", "quantity"]
PARTS = [
    ("sharafi", None),
    ("hajifar", [3, 4, "text"]),
    pytest.param("oliveira", [5, 6, "text"], marks=pytest.mark.forda),
]


def standardised(one, other, column="ours", se="se"):
    both = one.merge(other, on=KEY).query(f"{se}_x > 0 and {se}_y > 0")
    return (both[f"{column}_x"] - both[f"{column}_y"]) / np.hypot(both[f"{se}_x"], both[f"{se}_y"])


def test_no_printed_number_lacks_a_row():
    assert not STORED.duplicated(KEY).any() and (STORED["table"] != "text").sum() == 2021
    for path in (ROOT / "spcnb" / "papers").glob("*/printed/*.csv"):
        paper, table = path.parts[-3], path.stem.removeprefix("table")
        rows = STORED[(STORED["paper"] == paper) & (STORED["table"] == table)]
        printed = pd.read_csv(path, dtype=str)
        assert len(rows)
        for quantity, part in rows.groupby("quantity"):
            assert part["published"].tolist() == printed[quantity].dropna().tolist()


def test_the_stored_verdicts_follow_the_rule():
    """The rule once more, from the file alone. `test_verdicts.py` has its edges."""
    chart = STORED["cell"].str.extract(r"chart=(\w+)", expand=False).fillna("")
    blocks = STORED.groupby(["paper", "table", chart, "variant"])["verdict"]
    variant = blocks.transform(lambda verdicts: "explained" in set(verdicts)).astype(bool)
    ours, se = (STORED[name].mask(variant, STORED[f"variant_{name}"]) for name in ("ours", "se"))
    decimals = STORED["published"].map(lambda digits: len(digits.partition(".")[2]))
    four = (STORED["paper"] == "hajifar") & ~STORED["table"].isin(["11", "text"])
    digit = 10.0 ** -decimals.mask(four, decimals.clip(lower=4))
    printed, quantity = STORED["published"].astype(float), STORED["quantity"]
    expected = variant.map({True: "explained", False: "agrees"})
    expected[(3 * se > printed.abs() / 3) & (3 * se > digit)] = "too noisy"
    expected[quantity.isin(["arl", "arl_mean"]) & (printed == 1)] = "trivial"
    expected[quantity.isin(["sdrl", "arl_sd"]) & (printed == 0)] = "trivial"
    expected[~((ours - printed).abs() <= 3 * se + digit / 2)] = "open"
    judged = ~STORED["verdict"].isin(["copied", "misprint", "one run"])
    assert expected[judged].equals(STORED["verdict"][judged])
    assert set(STORED["verdict"]) == set(papers.VERDICTS)
    assert (STORED.loc[STORED["verdict"] != "agrees", "note"].str.len() > 20).all()


def test_the_readme_gives_the_stored_counts():
    readme = (ROOT / "README.md").read_text(encoding="utf-8").replace("**", "")
    counts = papers.standing_counts(STORED, by=["paper"])
    counts["all"] = counts.sum(axis=1)
    for name in papers.STANDINGS:
        numbers = [*counts[name], counts[name].sum()]
        assert f" {name} | {' | '.join(map(str, numbers))} |" in readme


def test_a_ledger_saved_by_the_first_release_still_opens(tmp_path):
    path = shutil.copy(ROOT / "tests" / "released" / "ledger_1.0.0.csv", tmp_path)
    for old in (pd.read_csv(path), pd.read_csv(path, dtype={"published": str, "table": str})):
        assert [*old] == [*STORED][: old.shape[1]]
        counts, fit = papers.verdict_counts(old).sum(), papers.table_fit(old)
        assert counts.sum() == fit["count"].sum() == len(old)
        assert fit["hold"].sum() == counts["agrees"] + counts["explained"]
        assert "early change" in set(fit["reading"])
        shown = teaching.paper_table(old, "hajifar", 3).to_frame()
        assert (shown["standing"] == "slip").sum() == counts["explained"]
    assert cli.main(["reproduce", "takemoto", "--out", path]) == 0
    assert set(pd.read_csv(path)["paper"]) == {"takemoto"}


def test_the_implied_replications_come_from_the_paper_s_own_repeats():
    """Two means of N replications of one process differ with variance (s₁² + s₂²)/N."""
    two, four = (papers.printed("oliveira", number) for number in (2, 4))
    t2 = four[four["chart"] == "t2"]
    pairs = [(two[two["phi1"] == 0.2], four[four["phi0"] == 1])]
    pairs += [
        (t2[t2["phi0"] == low], t2[t2["phi0"] == high]) for low, high in [(0.8, 1.2), (0.5, 1.5)]
    ]
    one, other = (pd.concat(side, ignore_index=True) for side in zip(*pairs, strict=True))
    variance = one["arl_sd"] ** 2 + other["arl_sd"] ** 2
    squares = ((one["arl_mean"] - other["arl_mean"]) ** 2 / variance)[variance > 1]
    low, high = stats.chi2.interval(0.95, len(squares)) / squares.sum()
    assert low < _oliveira_tables.IMPLIED_RUNS < high < 200


@pytest.mark.parametrize("paper_runs", [100, 1000])
def test_the_error_of_one_over_r_counts_the_paper_s_replications(paper_runs):
    rates = 1 / np.random.default_rng(0).uniform(2, 10, (400, 5))
    mean, _ = _oliveira_tables._inverse_rate(rates, paper_runs)
    assert mean.se == pytest.approx(8 * np.sqrt((1 / 2000 + 1 / paper_runs) / 12), rel=0.04)


def assert_consistent_with_stored(fresh):
    for columns in [("ours", "se"), ("variant_ours", "variant_se")]:
        assert (standardised(fresh, STORED, *columns).abs() < 4).mean() > 0.97
    exact = fresh.merge(STORED, on=KEY).query("se_x == 0")
    assert np.allclose(exact["ours_x"], exact["ours_y"], rtol=1e-3)


@pytest.mark.parametrize("paper, tables", PARTS)
@pytest.mark.slow
def test_a_small_fresh_run_is_consistent_with_the_stored_one(paper, tables):
    assert_consistent_with_stored(papers.reproduce(paper, tables=tables, seed=1))


@pytest.mark.slow
@pytest.mark.forda
@pytest.mark.parametrize(
    "paper, tables", [("sharafi", [1, 2]), ("hajifar", [1, 2, 3, 4]), ("oliveira", [2, 3, 4, 6])]
)
def test_two_seeds_differ_by_about_their_standard_errors(paper, tables):
    """Each se also holds the paper's error, which is the smaller part in a quick run."""
    one, other = (papers.reproduce(paper, tables=tables, seed=seed) for seed in (2, 3))
    z = standardised(one.query("se > 1e-3"), other)
    assert 0.65 < np.sqrt(np.mean(z**2)) < 1.3
    z = standardised(one.query("own_se > 1e-3"), other, se="own_se")
    assert 0.65 < np.sqrt(np.mean(z**2)) < 1.4
    assert_consistent_with_stored(one)


def test_a_cell_with_no_signal_stays_open_and_says_why(monkeypatch):
    def silent(in_control, processes, length, protocols, groups, replications, **_):
        return np.zeros((len(protocols), len(processes), 3, 2, groups, replications))

    monkeypatch.setattr(_oliveira_tables, "rate_array", silent)
    ledger = papers.reproduce("oliveira", tables=[2, 3, 4])
    ledger = ledger[ledger["verdict"] != "copied"]
    assert len(ledger) == 912 - 48 and (ledger["verdict"] == "open").all()
    for name in ("ours", "the variant"):
        assert ledger["note"].str.contains(f"had any signal to estimate {name}").all()
    assert not ledger["note"].str.contains(r"\bnan\b").any()


@pytest.mark.forda
def test_no_computation_reads_a_printed_number(monkeypatch):
    honest = papers.reproduce("oliveira", tables=[5, "text"])
    real = _printed.numbers
    monkeypatch.setattr(_printed, "numbers", lambda *a: ((c, q, "7.77") for c, q, _ in real(*a)))
    blind = papers.reproduce("oliveira", tables=[5, "text"])
    assert blind["ours"].equals(honest["ours"]) and "agrees" not in set(blind["verdict"])
    for path in (ROOT / "spcnb" / "papers").glob("*/*.py"):
        text = path.read_text(encoding="utf-8").replace(
            'read_csv(Path(__file__).parent / "engine_summary.csv")', ""
        )
        assert not re.search(r"\b_printed\b|read_csv|_ledger", text)


@pytest.mark.parametrize("mean, phi", [(1, 0.2), (1, 0.0), (1.2, 0.2)])
@pytest.mark.slow
def test_the_pool_agrees_with_direct_simulation(mean, phi):
    rng, direct = np.random.default_rng(0), []
    while len(direct) < 100:
        reference = batches.simulate_arma(30, 200, 0.2, 0.5, mean=1, seed=rng)
        new = batches.simulate_arma(500, 200, phi, 0.5, mean=mean, seed=rng)
        if (fit := batches.fit_arma(reference)).converged.all():
            t2 = batches.CoefficientChart(fit).monitor(batches.fit_arma(new))
            ewma = batches.ResidualChart(reference, width=2.8).monitor(new)
            direct.append([t2.signals.mean(), ewma.signals.mean()])
    process = oliveira.Process(mean, (phi,), (0.5,))
    rates = oliveira.alarm_rates(oliveira.IN_CONTROL, {"new": process}, 200, [30], groups=20)
    pooled = rates.groupby("group")[["t2", "residual"]].mean()
    se = np.hypot(np.std(direct, axis=0) / 10, pooled.sem())
    assert (np.abs(np.mean(direct, axis=0) - pooled.mean()) < 4 * se).all()


@pytest.mark.slow
def test_takemoto_s_numbers_are_placed_and_not_judged():
    ledger = papers.reproduce("takemoto")
    assert (ledger["verdict"] == "one run").all() and ledger["note"].str.contains(
        "percentile"
    ).all()
    assert np.allclose(ledger["ours"], STORED.query("paper == 'takemoto'")["ours"], rtol=0.12)
