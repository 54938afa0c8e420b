"""The score chart when β₀ is an estimate, and each profile may have trials of its own.

The estimate's error is shared by all new profiles, so it does not average out. If it comes from m
profiles, a total of k new scores has the variance k + k²/m, and not k. Scores are in units that
give one of the model's profiles the identity as its information.
"""

import numpy as np
from tqdm import tqdm

from spcnb._core import Array, InputError, Place, Rows, Seed, checks
from spcnb.profiles._families import Binomial
from spcnb.profiles._model import ProfileModel

_WINDOW = 20
_HAZARD = 0.005
_RUNS = 10_000
_STEPS = 60  # the last limit serves from then on, and errs on the safe side
_BLOCK = 2**21


def own_trials(Y: Rows, trials: Rows, points: int) -> tuple[Array, Array]:
    """Binomial counts and their trials, both `(profiles, n)`, checked against each other."""
    Y = checks.matrix(Y, "profile", points)
    trials = checks.matrix(trials, "profile", points)
    if len(trials) != len(Y):
        raise ValueError(f"trials has {len(trials)} rows for {len(Y)} profiles")
    if (bad := (trials < 1) | (trials != np.rint(trials))).any():
        row, point = np.argwhere(bad)[0]
        raise InputError(
            Place("profile", row + 1),
            f" has {trials[row, point]:g} trials at ",
            Place("design point", point + 1),
            ": give a whole number, at least 1",
        )
    return Binomial(trials).check(Y, points), trials


def residuals(model: ProfileModel, Y: Array, trials: Array | None) -> tuple[Array, Array]:
    """The score in η at each design point, and its variance."""
    if trials is None:
        return model._family.derivatives(Y.T, model._eta0)[0].T, model.weights[None]
    ratio = trials / model.trials
    return Y - ratio * model.mean, ratio * model.weights


def estimated_scores(
    model: ProfileModel, Y: Rows, trials: Array | None = None
) -> tuple[Array, Array]:
    """Each profile's score `(profiles, q)`, and its information `(profiles, q, q)`."""
    Y, trials = (model._check(Y), None) if trials is None else own_trials(Y, trials, len(model.X))
    (each, weights) = residuals(model, Y, trials)
    basis = model.X @ model._inverse_root
    information = np.einsum("ti,ia,ib->tab", weights, basis, basis)
    return each @ basis, np.broadcast_to(information, (len(Y), *information.shape[1:]))


def distance(score: Array, variance: Array) -> Array:
    return np.sum(score * np.linalg.solve(variance, score[..., None])[..., 0], axis=-1)


def simulated_scores(model: ProfileModel, count: int, seed: Seed) -> Array:
    """In-control scores, drawn in blocks. A job of some seconds shows its progress."""
    rng = np.random.default_rng(seed)
    size = max(1, _BLOCK // len(model.X))
    starts = tqdm(range(0, count, size), "setting limits", disable=count < 3 * size, leave=False)
    blocks = (model.simulate(min(size, count - start), rng) for start in starts)
    return np.vstack([model._score(block) @ model._inverse_root for block in blocks])


def statistic(scores: Array, information: Array, reference: int) -> Array:
    """For each new profile: the largest distance of any total of the latest scores."""
    error = np.linalg.inv(information[:reference].sum(axis=0))
    scores = scores[reference:]
    information = information[reference:]
    best = np.zeros(len(scores))
    total = np.zeros(scores.shape)
    known = np.zeros(information.shape)
    for lag in range(min(_WINDOW, len(scores))):
        total[lag:] += scores[: len(scores) - lag]
        known[lag:] += information[: len(scores) - lag]
        best = np.maximum(best, distance(total, known + known @ error @ known))
    return best


def _errors(model: ProfileModel, errors: Array) -> Array:
    """A score's mean and standard deviation, if the true β is this far from the model's."""
    basis = model.X @ model._inverse_root
    family = model._family
    found = []
    for block in np.array_split(errors, 1 + len(basis) * errors.shape[1] // _BLOCK, axis=1):
        eta = model._eta0 + basis @ block
        mean = family.mean(eta)
        variance = family.weight(eta)
        if not family.canonical:
            variance = (mean * (model.weights / model.mean)[:, None]) ** 2 / variance
        shift = basis.T @ family.derivatives(mean, model._eta0)[0]
        found.append([shift, np.sqrt(basis.T**2 @ variance)])
    return np.concatenate(found, axis=-1, dtype=np.float32)


def limits(model: ProfileModel, information: Array, reference: int) -> Array:
    """For each new profile: its limit, and in control its mean and its chance of a signal.

    Each run has a reference error of its own. Its scores come from one pool, so the time hardly
    depends on the number of design points.
    """
    sizes = np.trace(information, axis1=1, axis2=2)
    rng = np.random.default_rng(0)
    worth = sizes[:reference].sum() / sizes[reference:].mean()
    count = len(sizes) - reference
    pool = simulated_scores(model, 2 * _RUNS, rng).astype(np.float32).T
    shift, spread = _errors(model, rng.standard_normal((len(pool), _RUNS)) / np.sqrt(worth))
    scale: Array | float = 1
    if model.shape is not None:  # it is a moment estimate, which long tails make less precise
        df = (reference * len(model.X) - len(pool)) / (1 + 3 / max(model.shape, 1))
        scale = rng.gamma(df / 2, 2 / df, _RUNS)
    k = np.arange(1, _WINDOW + 1, dtype=np.float32)[:, None]
    totals = np.zeros((_WINDOW, *shift.shape), np.float32)
    quiet = np.ones(_RUNS, bool)
    found = []
    for step in range(min(count, _STEPS)):
        totals[1:] = totals[:-1]
        totals[0] = 0
        totals[: step + 1] += shift + spread * pool[:, rng.integers(2 * _RUNS, size=_RUNS)]
        best = np.max(np.einsum("kqr,kqr->kr", totals, totals) / (k + k**2 / worth), axis=0) / scale
        limit = np.quantile(best[quiet], 1 - _HAZARD, method="weibull")
        quiet &= best <= limit
        found.append([limit, best.mean(), np.mean(best > limit)])
    return np.pad(found, [(0, count - len(found)), (0, 0)], "edge").T


def after_reference(
    model: ProfileModel, scores: Array, information: Array, reference: int
) -> tuple[Array, Array]:
    """For the profiles after the first `reference`: the statistic, and what `limits` gives."""
    return statistic(scores, information, reference), limits(model, information, reference)
