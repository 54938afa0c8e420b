"""Takemoto and Arizono's Section 4. Its data were never printed, so each number is one draw."""

from collections.abc import Iterator

import numpy as np

from spcnb import variance
from spcnb.papers import takemoto
from spcnb.papers._findings import Finding, Request, cell_name, one_run


def findings(request: Request) -> Iterator[Finding]:
    runs = 10_000 if request.full else 1_000
    sigma = takemoto.sigma_path()
    rng = np.random.default_rng(request.stream("takemoto signal"))
    lengths = np.array([len(takemoto.run_to_signal(sigma, seed=rng)) for _ in range(runs)])
    yield one_run("text", cell_name(name="signal_time"), "value", lengths, note="All runs count.")

    seed = request.stream("takemoto")
    study = takemoto.study(sigma, 25, runs, seed=seed, jobs=request.jobs, progress=request.progress)
    fits: list[variance.Segmentation] = study["aic"].tolist()
    samples = {name: study[name] for name in ("step_tau", "step_sigma", "trend_tau", "trend_slope")}
    samples["changes"] = [len(fit.change_points) for fit in fits]
    note = "Among runs that pass subgroup 25 with no signal, as the paper's did."
    for name, sample in samples.items():
        yield one_run("text", cell_name(name=name), "value", np.asarray(sample), note=note)

    two = [fit for fit in fits if len(fit.change_points) == 2]
    note = "Among runs that pass subgroup 25 and in which AIC finds two changes, as in the paper's."
    for k, place in enumerate(["first", "second"]):
        taus = np.array([fit.change_points[k] for fit in two])
        sigmas = np.sqrt([fit.variances[k] for fit in two])
        yield one_run("text", cell_name(name=f"{place}_tau"), "value", taus, note=note)
        yield one_run("text", cell_name(name=f"{place}_sigma"), "value", sigmas, note=note)
