"""Running a paper's experiment again, with other settings."""

import numpy as np
import pytest
from scipy import stats

from spcnb import papers, profiles
from spcnb.papers import hajifar, oliveira

X = hajifar.binomial_model().X


def binomial(trials):
    return profiles.ProfileModel(X, [-2.8, 1], "binomial", trials=trials)


def study(table, **settings):
    return hajifar.study(table, **{"runs": 300, "progress": False} | settings)


@pytest.mark.parametrize(
    "table", [10, *(pytest.param(n, marks=pytest.mark.slow) for n in (1, 4, 5, 7, 8, 11))]
)
def test_with_the_paper_s_settings_it_gives_the_corrected_table(table):
    found, stored = (
        study(table, runs=300 if table == 10 else 1000),
        papers.corrected("hajifar", table),
    )
    assert [*found] == ["cell", "quantity", "value", "se"]
    assert found[["cell", "quantity"]].equals(stored[["cell", "quantity"]])
    gap, se = abs(found["value"] - stored["value"]), np.hypot(found["se"], stored["se"])
    assert (gap <= 4 * se + (table == 11)).mean() > 0.95  # a median moves in whole steps


@pytest.mark.slow
def test_other_settings_give_what_a_plain_simulation_does():
    model = binomial(15)
    found = study(10, runs=2000, arl0=50, model=model).set_index(["cell", "quantity"])
    chart = profiles.HotellingChart(model).calibrate(50, seed=1)
    share = chart.monitor(model.simulate(100_000, 2, profiles.Step(-1))).signals.mean()
    value, se = found.loc["delta=1, chart=t2, direction=down", "arl"]
    usual = papers.corrected("hajifar", 10).set_index(["cell", "quantity"])["value"]
    assert abs(value - 1 / share) < 4 * se
    assert value < 0.8 * usual["delta=1, chart=t2, direction=down", "arl"]


@pytest.mark.parametrize(
    "model",
    [
        profiles.ProfileModel(X, [1, 0.5], "gamma", shape=4),
        profiles.ProfileModel(X, [12, 1], "poisson"),  # too large for a table of counts
    ],
)
def test_any_family_will_do(model):
    found = study(10, runs=50, arl0=20, model=model).query("quantity == 'arl'")
    assert found["value"].between(1, 20).all() and found["value"].iloc[-1] < 1.1


def test_progress_is_shown(capsys):
    hajifar.study(10, runs=20, arl0=20)
    assert "Table 10: limits" in capsys.readouterr().err


@pytest.mark.parametrize(
    "table, settings, said",
    [
        (12, {}, "table must be"),
        ("text", {}, "table must be"),
        (1, {"runs": 1}, "runs must be"),
        (1, {"arl0": 3}, "arl0 must be from 20"),
        (1, {"arl0": 1e6}, "arl0 must be from 20"),
        (1, {"model": 15}, "model must be a ProfileModel"),
        (10, {"model": binomial(2)}, "with this model, T² cannot have arl0=200"),
    ],
)
@pytest.mark.filterwarnings("ignore::spcnb.ModelWarning")
def test_a_setting_that_cannot_work_is_named(table, settings, said):
    with pytest.raises(ValueError, match=said):
        study(table, **settings)


@pytest.mark.parametrize("alpha", [0.01, 0.1])
def test_oliveira_s_charts_follow_alpha(alpha):
    """With λ = 1 and long batches, both charts' false alarms are near α."""
    plain = oliveira.Process(1, (0.2,))
    reading = oliveira.Reading("mean", (400,), lam=1, width=stats.norm.isf(0.005), scaled=True)
    rates = oliveira.alarm_rates(
        plain, {"same": plain}, 400, [400], reading, alpha=alpha, groups=16
    )
    by_group = rates.groupby("group")[["t2", "residual"]].mean()
    assert (abs(by_group.mean() - alpha) < 4 * by_group.sem()).all()
    with pytest.raises(ValueError, match="alpha"):
        oliveira.alarm_rates(plain, {"same": plain}, 400, alpha=5)
