"""Write the small results that the tour and the walkthroughs read, so that they start at once."""

import json
from pathlib import Path

import numpy as np
import pandas as pd

from spcnb import batches, datasets, profiles, simulation, teaching
from spcnb.papers import hajifar

ROOT = Path(__file__).resolve().parents[1]
MODELS = {
    "binomial": hajifar.binomial_model(),
    "poisson": hajifar.poisson_model(),
    "carbon": hajifar.carbon_black_model(),
}
SETTINGS = {
    "binomial": {
        "score": [1, 5, 20, 50, 100],
        "mewma": [0.05, 0.2, 0.4, 0.8],
        "t2": [None],
        "firth": [None],
    },
    "poisson": {"score": [20, 50, 100], "mewma": [0.05, 0.2, 0.4], "t2": [None]},
    "carbon": {"score": [100], "mewma": [0.2], "t2": [None]},
}


def limit(model, kind, setting):
    if kind == "score":
        chart = profiles.ScoreChart(MODELS[model], setting).calibrate(200, runs=200_000)
    elif kind == "mewma":
        chart = profiles.MewmaChart(MODELS[model], setting).calibrate(200, runs=20_000)
    else:
        chart = profiles.HotellingChart(MODELS[model], kind == "firth").calibrate(200, runs=20_000)
    # Rounded up, since a statistic that ties with the limit must stay no signal.
    found = {"limit": np.ceil(chart.limit * 1e4) / 1e4, "se": np.round(chart.limit_se, 3)}
    names = {"model": model, "kind": kind, "setting": setting}
    return names | {name: values.tolist() for name, values in found.items()}


def engine_summary():
    series, labels = datasets.forda()
    parts = []
    for group, x in [("good", series[labels == 1]), ("faulty", series[labels == -1])]:
        x = x - x.mean(axis=1, keepdims=True)
        lags = np.arange(1, 61)
        correlations = [np.mean((x[:, k:] * x[:, :-k]).sum(1) / (x**2).sum(1)) for k in lags]
        coefficients = pd.Series(batches.fit_arma(x, (12, 0)).coef[:, 1:].mean(axis=0))
        part = pd.DataFrame({"group": group, "lag": lags, "autocorrelation": correlations})
        parts.append(part.assign(coefficient=coefficients))
    return pd.concat(parts, ignore_index=True).round(4)


if __name__ == "__main__":
    tasks = [
        (model, kind, setting)
        for model, kinds in SETTINGS.items()
        for kind, settings in kinds.items()
        for setting in settings
    ]
    lines = ",\n".join(map(json.dumps, simulation.run_tasks(limit, tasks, jobs=None)))
    (ROOT / "spcnb/papers/hajifar/limits.json").write_text(f"[\n{lines}\n]\n")
    engine_summary().to_csv(ROOT / "spcnb/papers/oliveira/engine_summary.csv", index=False)
    (ROOT / "docs/three-charts.png").write_bytes(teaching.three_charts().render())
