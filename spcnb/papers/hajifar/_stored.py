"""The paper's charts, with limits that were simulated once. tools/store_results.py writes them."""

import json
from functools import cache
from pathlib import Path
from typing import Literal

import numpy as np

from spcnb._core import checks
from spcnb.papers.hajifar._experiments import ARL0, MODELS, Design
from spcnb.profiles import Chart

_KINDS = {"score": "rst", "mewma": "mewma", "t2": "t2", "firth": "firth_t2"}


@cache
def _limits() -> list[dict]:
    return json.loads((Path(__file__).parent / "limits.json").read_text("utf-8"))


def stored_chart(
    kind: Literal["score", "mewma", "t2", "firth"],
    setting: float | None = None,
    model: Literal["binomial", "poisson", "carbon"] = "binomial",
) -> Chart:
    """A chart with an in-control ARL of 200, and no wait for its calibration.

    `setting` is the window or λ. Limits are stored for the paper's own, and for a few more on the
    binomial model. They come from 200,000 runs for the score chart, and 20,000 for the others.

    Examples
    --------
    >>> round(stored_chart("mewma", 0.2).limit, 1)
    12.9
    """
    checks.choice(kind, "kind", _KINDS)
    checks.choice(model, "model", ("binomial", "poisson", "carbon"))
    stored = {e["setting"]: e for e in _limits() if (e["model"], e["kind"]) == (model, kind)}
    if setting not in stored:
        raise ValueError(
            f"the {model} model has a stored {kind} limit for the settings {list(stored)}, and not "
            f"for {setting}: build the chart from spcnb.profiles, and calibrate it"
        )
    entry = stored[setting]
    chart = Design(_KINDS[kind], entry["setting"]).build(MODELS[model]())
    return chart._calibrated(entry["limit"], np.array(entry["se"])[()], ARL0)
