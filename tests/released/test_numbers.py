"""Seeded numbers that saved notebooks quote. `numbers.json` holds what release 1.0.0 gave."""

import json

import numpy as np
import pytest

from spcnb import batches, profiles, variance
from spcnb.papers import hajifar, sharafi, takemoto
from tests.common import MODELS, ROOT

DRIFT = profiles.Drift(0.3, 1)
CALLS = {
    **{name: lambda m=model: m.simulate(3, 7, DRIFT) for name, model in MODELS.items()},
    "arma": lambda: batches.simulate_arma(2, 5, [0.2, 0.3], 0.5, mean=1, seed=7),
    "arma fit": lambda: batches.fit_arma(batches.simulate_arma(3, 80, 0.5, 0.3, seed=7)).stderr,
    "takemoto": lambda: takemoto.simulate(takemoto.sigma_path(2), seed=7),
    "sharafi": lambda: sharafi.study(0.01, 6, seed=7).to_numpy(),
    "limit": lambda: profiles.MewmaChart(hajifar.binomial_model()).calibrate(20, 7, runs=200).limit,
    "run lengths": lambda: (
        profiles.run_lengths(
            profiles.ScoreChart(hajifar.poisson_model(), limit=12), DRIFT, runs=12, seed=7
        ).lengths
    ),
}


@pytest.mark.parametrize("name", CALLS)
def test_a_seed_gives_the_released_numbers(name):
    released = json.loads((ROOT / "tests" / "released" / "numbers.json").read_text())
    assert np.allclose(np.ravel(CALLS[name]()), released[name], rtol=1e-7)


def test_results_can_still_be_built_from_their_released_fields():
    ones, loglik = np.ones((2, 1)), np.array([0.0, 9, 7])
    assert not batches.ArmaFit(ones, ones, ones[:, 0], ones[:, 0] > 0, ("ar1",)).at_boundary.any()
    for result in (
        variance.SingleChange(1, 2.0, loglik),
        variance.LinearTrend(1, 2.0, loglik, loglik),
        profiles.ChangePoint(1, True, 1.0, loglik, loglik, "step", "probability"),
    ):
        assert result.confidence_set().tolist() == [1, 2]
