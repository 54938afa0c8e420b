"""The things that a pair of axes can hold. Each is only numbers and labels."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np


@dataclass(frozen=True, eq=False)
class Series:
    """Points with a label, which picks their colour.

    A "line" joins them, and "steps" hold each value level. "dots" are a few points, a "cloud" may
    be thousands, and "rings" are a paper's printed values.
    """

    look: Literal["line", "steps", "dots", "cloud", "rings"]
    label: str
    x: np.ndarray
    y: np.ndarray
    in_legend: bool = True


@dataclass(frozen=True, eq=False)
class Interval:
    """From `low` to `high` at each x, as a shaded "band" or as "bars"."""

    look: Literal["band", "bars"]
    label: str
    x: np.ndarray
    low: np.ndarray
    high: np.ndarray


@dataclass(frozen=True, eq=False)
class ControlChart:
    """Each array has an entry for each of the samples 1, 2, … A missing limit is NaN."""

    name: str
    statistic: np.ndarray
    upper: np.ndarray
    lower: np.ndarray
    centre: np.ndarray | None
    signals: np.ndarray


@dataclass(frozen=True, eq=False)
class Histogram:
    label: str
    densities: np.ndarray
    edges: np.ndarray


@dataclass(frozen=True, eq=False)
class Bars:
    """Horizontal bars. Each of `columns` has a value for each of `rows`."""

    rows: tuple[str, ...]
    columns: tuple[tuple[str, np.ndarray], ...]
    stacked: bool


@dataclass(frozen=True, eq=False)
class Contours:
    x: np.ndarray
    y: np.ndarray
    z: np.ndarray
    levels: int | np.integer | np.ndarray


@dataclass(frozen=True)
class Diagonal:
    """The line y = x."""


@dataclass(frozen=True)
class RingsKey:
    """The legend's one entry for all rings."""


@dataclass(frozen=True)
class SampleTicks:
    """The x axis counts samples from 1, and shows their labels if they have any."""

    labels: tuple[str, ...] | None


Layer: TypeAlias = (
    Series
    | Interval
    | ControlChart
    | Histogram
    | Bars
    | Contours
    | Diagonal
    | RingsKey
    | SampleTicks
)
