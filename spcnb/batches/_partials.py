"""Search a whole region of ARMA coefficients, its edge included, for many series at once.

A polynomial 1 + a₁z + … + aₖzᵏ has no root inside the unit circle exactly when its k partial
correlations lie in [−1, 1]. Write each of those as sin(u). Every angle u is then allowed, and a
minimum on the edge becomes an ordinary minimum at u = ±π/2. Angles are `(k, series)`.
"""

from collections.abc import Callable, Sequence
from itertools import combinations

import numpy as np

from spcnb._core import Array, linalg

# From angles `(k, points, series)` and those series' indices, to −2 × the log-likelihood.
Objective = Callable[[Array, Array], Array]

_MAX_STEPS = 300
_NUDGE = 1e-4  # the spacing of the finite differences
_NO_FALL = 1e-7


def from_partials(partials: Array) -> Array:
    """a₁ … aₖ, by Levinson's recursion. `stable` runs it backwards."""
    terms = partials[:0]
    for top in partials:
        terms = np.concatenate([terms + top * terms[::-1], top[None]])
    return terms


def to_angles(terms: Array) -> Array:
    """The angles of a₁ … aₖ, or of some polynomial inside the region if this one is not."""
    angles = np.empty_like(terms)
    for k in reversed(range(len(terms))):
        top = np.clip(terms[k], -0.99, 0.99)
        angles[k] = np.arcsin(top)
        terms = (terms[:k] - top * terms[:k][::-1]) / (1 - top**2)
    return angles


def _derivatives(objective: Objective, at: Array, which: Array) -> tuple[Array, Array, Array]:
    """The value, the gradient and the Hessian, by finite differences."""
    k = len(at)
    axes = np.eye(k)
    pairs = list(combinations(range(k), 2))
    offsets = np.array([np.zeros(k), *axes, *-axes, *(axes[i] + axes[j] for i, j in pairs)])
    values = objective(at[:, None] + _NUDGE * offsets.T[..., None], which)
    here, up, down, corners = np.split(values, [1, k + 1, 2 * k + 1])
    hessian = axes[..., None] * (up + down - 2 * here)
    for (i, j), corner in zip(pairs, corners, strict=True):
        hessian[i, j] = hessian[j, i] = corner - up[i] - up[j] + here[0]
    return here[0], (up - down) / (2 * _NUDGE), hessian / _NUDGE**2


def _step(gradient: Array, hessian: Array) -> Array:
    """Newton's step, cut to a length of 1/2. Where the surface curves down, go downhill."""
    step = -linalg.solve(linalg.cholesky(hessian), gradient)
    if (saddle := np.isnan(step).any(axis=0)).any():
        curvature, axes = np.linalg.eigh(hessian[..., saddle].T)
        slope = np.einsum("mik,im->mk", axes, gradient[:, saddle])
        length = np.abs(slope) / (np.abs(curvature) + 1e-6) + 0.05 * (curvature < 0)
        step[:, saddle] = np.einsum("mik,mk->im", axes, -np.copysign(length, slope))
    return step / np.maximum(2 * np.linalg.norm(step, axis=0), 1)


def descend(
    objective: Objective, start: Array, which: Array, most_steps: int = _MAX_STEPS
) -> tuple[Array, Array, Array]:
    """Newton's method from one start: the angles, the value and the Hessian at a local minimum.

    A step that does not lower the objective is cut to a quarter and tried again. The value is
    infinite for a series that reaches no minimum.
    """
    k, count = start.shape
    angles = start.copy()
    step = np.zeros_like(start)
    value = np.full(count, np.inf)
    hessian = np.full((k, k, count), np.nan)
    active = np.arange(count)
    for _ in range(most_steps):
        trial = angles[:, active] + step[:, active]
        found, gradient, bend = _derivatives(objective, trial, which[active])
        better = (found < value[active]) & np.isfinite(bend).all(axis=(0, 1))
        moved = active[better]
        gradient = gradient[:, better]
        angles[:, moved] = trial[:, better]
        value[moved] = found[better]
        hessian[..., moved] = bend[..., better]
        step[:, active] /= 4
        step[:, moved] = newton = _step(gradient, bend[..., better])
        fall = -np.sum(gradient * newton, axis=0) / 2
        # A short step far from the edge leaves an error of about its square, and needs no check.
        last = (fall < 1e-3) & (np.abs(newton) < 0.01 * np.abs(np.cos(angles[:, moved]))).all(0)
        angles[:, moved[last]] += newton[:, last]
        value[moved[last]] -= fall[last]
        going = np.abs(step[:, active]).max(axis=0, initial=0) > 1e-7
        going[better] &= ~last & ((fall > _NO_FALL) | (np.abs(newton) > 0.04).any(axis=0))
        if not (active := active[going]).size:
            break
    value[active] = np.inf
    return angles, value, hessian


def lowest(
    objective: Objective, starts: Sequence[Array], which: Array
) -> tuple[Array, Array, Array]:
    """What `descend` returns, for each series' lowest minimum from several starts."""
    angles, value, hessian = descend(objective, np.hstack(starts), np.tile(which, len(starts)))
    best = value.reshape(len(starts), -1).argmin(axis=0) * len(which) + np.arange(len(which))
    return angles[:, best], value[best], hessian[..., best]


def onto_edge(objective: Objective, angles: Array, value: Array) -> tuple[Array, Array]:
    """Newton's method only nears the edge. Put an angle on it wherever that costs nothing.

    Returns the partial correlations, NaN if there was no minimum, and which series are on the edge.
    """
    angles = np.where(np.isfinite(value), angles, np.nan)
    on_edge = np.zeros(len(value), dtype=bool)
    for k, angle in enumerate(angles):
        if (near := np.flatnonzero(np.abs(np.cos(angle)) < 0.05)).size:
            trial = angles[:, near]
            trial[k] = np.sign(np.sin(trial[k])) * np.pi / 2
            free = objective(trial[:, None], near)[0] <= value[near] + 10 * _NO_FALL
            angle[near[free]] = trial[k, free]
            on_edge[near[free]] = True
    return np.sin(angles), on_edge
