"""What the walkthroughs and the errata say, where the check would be too slow for a notebook."""

import numpy as np
import pytest
from scipy import special

from spcnb import profiles
from spcnb.papers import hajifar, oliveira, sharafi

pytestmark = pytest.mark.slow


def arls(settings, changes, runs):
    charts = {kind: hajifar.stored_chart(kind, value) for kind, value in settings.items()}
    race = profiles.compare(charts, changes, runs=runs, progress=False).to_frame()
    return race.pivot(index="change", columns="chart", values="arl")


def test_the_direction_decides_the_race_on_one_model():
    drifts = {delta: profiles.Drift(delta, tau=30) for delta in [-0.05, 0.05]}
    arl = arls({"score": 50, "mewma": 0.2, "t2": None}, drifts, 2000)
    slower = arl.loc[0.05] / arl.loc[-0.05]
    assert slower[["mewma", "t2"]].min() > 1.2 and 0.8 < slower["score"] < 1
    assert arl.loc[-0.05].idxmin() == "mewma" and arl.loc[0.05].idxmin() == "score"


def test_mewma_is_three_times_as_fast_as_the_score_chart_for_a_small_fall():
    arl = arls({"score": 50, "mewma": 0.05}, {"fall": profiles.Step(-0.1, tau=30)}, 1000)
    assert 2.5 < arl.loc["fall", "score"] / arl.loc["fall", "mewma"] < 3.5


def test_firths_t2_is_still_biased_for_a_small_rise():
    chart = hajifar.stored_chart("firth")
    assert profiles.run_lengths(chart, profiles.Step(0.25), runs=500).arl > 300


def test_sharafis_limit_is_too_low_even_for_data_from_its_own_curve():
    curve = special.expit(sharafi.X @ sharafi.BETA0)
    Y = np.random.default_rng(0).binomial(50, curve, (400_000, 9))
    assert 1 / np.mean(sharafi.t_squared(Y) > sharafi.LIMIT) == pytest.approx(115, rel=0.06)


def test_a_small_reference_costs_power_and_not_false_alarms():
    new = {"same": oliveira.IN_CONTROL, "changed": oliveira.Process(1, ar=(0.0,), ma=(0.5,))}
    rates = oliveira.alarm_rates(oliveira.IN_CONTROL, new, 200, [10, 100], groups=40)
    flagged = rates.pivot_table("t2", "process", "reference_batches")
    assert flagged.loc["same"].between(0.008, 0.02).all()
    assert flagged.loc["changed", 10] < 0.6 * flagged.loc["changed", 100]
