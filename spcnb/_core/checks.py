"""Turn what a user passes into float arrays, or say what is wrong with it and where."""

import math
import numbers
import warnings
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Seed = int | np.random.SeedSequence | np.random.Generator | None

# Squares and their sums must stay inside the range of a float.
_LARGEST = 1e100


class ModelWarning(UserWarning):
    """The numbers were computed, but something about the data makes them doubtful."""


def warn(cautions: Iterable[str]) -> None:
    """Raise each caution as a warning at the line that called the public function."""
    for caution in cautions:
        warnings.warn(caution, ModelWarning, stacklevel=3)


def number(value: Any, name: str) -> float:
    """One finite number."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not math.isfinite(value):
        raise ValueError(f"{name} must be a finite number, not {value!r}")
    return float(value)


def positive(value: Any, name: str) -> float:
    if number(value, name) <= 0:
        raise ValueError(f"{name} must be positive, not {value}")
    if not 1 / _LARGEST < value < _LARGEST:
        raise ValueError(f"{name} is {value}, too extreme to compute with: change the units")
    return float(value)


def probability(value: Any, name: str) -> float:
    if not 0 < number(value, name) < 1:
        raise ValueError(f"{name} must lie strictly between 0 and 1, not {value}")
    return float(value)


def smoothing(lam: Any) -> float:
    if not 0 < number(lam, "lam") <= 1:
        raise ValueError(f"lam (λ) must lie in (0, 1], not {lam}")
    return float(lam)


def whole(value: Any, name: str, least: int = 1) -> int:
    if number(value, name) != int(value) or value < least:
        raise ValueError(f"{name} must be a whole number of at least {least}, not {value}")
    return int(value)


def choice(value: Any, name: str, allowed: Collection[Any]) -> None:
    if not isinstance(value, str | None) or value not in allowed:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, allowed))}, not {value!r}")


def _floats(values: Any) -> Array:
    """Convert without the silent losses of `np.asarray`: masks, dates and imaginary parts."""
    if np.ma.isMaskedArray(values):
        return np.ma.filled(values.astype(float), np.nan)
    array = np.asarray(values)
    if array.dtype.kind in "cmM":
        raise TypeError("not real numbers")
    return array.astype(float, copy=False)


def vector(values: Any, name: str) -> Array:
    """A flat sequence of finite numbers."""
    try:
        array = _floats(values)
    except (TypeError, ValueError):
        for place, value in enumerate(values if isinstance(values, Iterable) else [values], 1):
            if not isinstance(value, numbers.Real):
                raise ValueError(
                    f"{name} has {value!r} at position {place}: it is missing or not a number"
                ) from None
        raise ValueError(f"{name} must be a flat sequence of numbers") from None
    if array.ndim != 1:
        raise ValueError(f"{name} must be a flat sequence of numbers, not of shape {array.shape}")
    usable = np.abs(array) < _LARGEST
    if not usable.all():
        place = int(np.argmin(usable))
        value = array[place]
        fault = (
            "a missing value (NaN)" if np.isnan(value) else f"an infinite or huge value ({value})"
        )
        raise ValueError(f"{name} has {fault} at position {place + 1}")
    return array


def rows(data: Any, unit: str, single: bool = False) -> Array | list[Array]:
    """Samples as one 2-D array, or as a list of arrays if their lengths differ.

    `unit` names a row in messages. With `single`, a flat sequence is taken as one row.
    """
    if isinstance(data, str | bytes | Mapping | set) or not isinstance(data, Iterable):
        raise ValueError(f"pass one row of numbers for each {unit}, not a {type(data).__name__}")
    samples: Any = data if hasattr(data, "__array__") else list(data)
    try:
        table = _floats(samples)
    except (TypeError, ValueError):
        listed = np.asarray(samples) if hasattr(samples, "__array__") else samples
        if single and all(np.ndim(item) == 0 for item in listed):
            listed = [listed]
        return [vector(row, f"{unit} {i}") for i, row in enumerate(listed, 1)]
    if table.ndim and len(table) == 0:
        raise ValueError(f"there are no {unit}{'es' if unit.endswith('h') else 's'}")
    if table.ndim == 1 and single:
        table = table[None]
    if table.ndim != 2:
        raise ValueError(f"pass one row of numbers for each {unit}, not an array of {table.shape}")
    if table.size and not max(table.max(), -table.min()) < _LARGEST:
        for i, row in enumerate(table, 1):
            vector(row, f"{unit} {i}")
    return table


def matrix(data: Any, unit: str, width: int | None = None, single: bool = False) -> Array:
    """Samples of one common length, as a 2-D array."""
    table = rows(data, unit, single)
    width = len(table[0]) if width is None else width
    for i, row in enumerate(table if isinstance(table, list) else table[:1], 1):
        if len(row) != width:
            raise ValueError(f"{unit} {i} has the wrong width: {len(row)} values, not {width}")
    return np.asarray(table)


def frozen(array: Array) -> Array:
    """A read-only copy, for an object that must not change when its argument does."""
    copy = np.array(array)
    copy.flags.writeable = False
    return copy


def no_spread(table: Array) -> Array:
    """Which rows are constant, apart from floating-point rounding."""
    high, low = table.max(axis=-1), table.min(axis=-1)
    return high - low <= 8 * np.finfo(float).eps * np.maximum(np.abs(high), np.abs(low))
