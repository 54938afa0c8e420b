"""The results that are stored for the tour and the walkthroughs are what they say they are."""

import numpy as np
import pandas as pd
import pytest

from spcnb import profiles
from spcnb.papers import hajifar, oliveira
from tools import store_results


@pytest.mark.slow
@pytest.mark.parametrize("model", store_results.SETTINGS)
def test_every_stored_limit_gives_an_arl_of_200(model):
    kinds = store_results.SETTINGS[model]
    charts = [hajifar.stored_chart(kind, each, model) for kind in kinds for each in kinds[kind]]
    for chart, runs in zip(charts, profiles.run_lengths(charts, runs=2000, seed=1), strict=True):
        assert abs(runs.arl - 200) < 4 * np.hypot(runs.se, runs.se_from_limit) < 25, chart


def test_a_setting_that_is_not_stored_is_named():
    with pytest.raises(ValueError, match=r"\[20, 50, 100\], and not for 7"):
        hajifar.stored_chart("score", 7, "poisson")


@pytest.mark.forda
def test_the_engine_summary_is_that_of_the_recordings():
    fresh = store_results.engine_summary()
    pd.testing.assert_frame_equal(oliveira.engine_summary(), fresh, atol=2e-4)


def test_the_erratum_on_the_score_chart_s_direction():
    chart = hajifar.stored_chart("score", 20)
    up, down = (profiles.run_lengths(chart, profiles.Step(d), runs=3000).arl for d in (0.2, -0.2))
    assert up == pytest.approx(34, rel=0.08) and down == pytest.approx(59, rel=0.08)
