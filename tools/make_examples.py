"""Write the example files of notebook 14. All but the Nile are simulated."""

from pathlib import Path

import numpy as np
import pandas as pd
from statsmodels.datasets import nile as cobb

from spcnb import batches, profiles

FOLDER = Path(__file__).resolve().parents[1] / "notebooks" / "examples"


def nile():
    """The yearly flow at Aswan, from Cobb (1978) by way of statsmodels. It is public domain."""
    return cobb.load_pandas().data.astype(int)


def rejected_lids():
    """80 to 120 lids are tested each day. The share that fail goes from 5% to 12% after day 30."""
    rng = np.random.default_rng(0)
    day = np.arange(1, 43)
    tested = rng.integers(80, 121, 42)
    rejected = rng.binomial(tested, np.where(day > 30, 0.12, 0.05))
    return pd.DataFrame({"day": day, "tested": tested, "rejected": rejected})


def fill_weights():
    """Five jars a day. The standard deviation goes from 1.2 g to 2.4 g after day 32."""
    days = pd.bdate_range("2025-03-03", periods=45).strftime("%Y-%m-%d")
    sigma = np.where(np.arange(1, 46) > 32, 2.4, 1.2)
    grams = np.random.default_rng(0).normal(500, sigma[:, None], (45, 5))
    return pd.DataFrame({"day": days.repeat(5), "grams": grams.ravel().round(2)})


def seal_tests():
    """Forty seals at each of six pressures. The log-odds step up by one error after lot 38."""
    bar = np.arange(2, 8)
    model = profiles.ProfileModel(np.c_[np.ones(6), bar], [-5, 0.8], "binomial", trials=40)
    leaks = model.simulate(50, seed=0, change=profiles.Step(1, tau=38))
    lots = np.repeat([f"L{i}" for i in range(1, 51)], 6)
    return pd.DataFrame(
        {"lot": lots, "bar": np.tile(bar, 50), "tested": 40, "leaks": leaks.ravel()}
    )


def oven_batches():
    """AR(1) temperatures. The coefficient goes from 0.4 to 0.8 after bake 34."""
    before = batches.simulate_arma(34, 100, ar=0.4, mean=180, seed=0)
    after = batches.simulate_arma(6, 100, ar=0.8, mean=180, seed=1)
    bakes = np.repeat([f"B{i}" for i in range(1, 41)], 100)
    celsius = np.r_[before, after].ravel().round(2)
    return pd.DataFrame({"bake": bakes, "minute": np.tile(np.arange(100), 40), "celsius": celsius})


if __name__ == "__main__":
    for make in (nile, rejected_lids, fill_weights, seal_tests, oven_batches):
        make().to_csv(FOLDER / f"{make.__name__}.csv", index=False, lineterminator="\n")
