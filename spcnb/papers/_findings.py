"""What a paper's module hands to the ledger: our side of each number, computed blind."""

import math
import zlib
from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spcnb._core import Array
from spcnb.papers._variants import Variant
from spcnb.simulation import Estimate


@dataclass(frozen=True)
class Request:
    """What to reproduce, and how hard to work."""

    tables: Collection[str]
    full: bool
    seed: int
    jobs: int | None
    progress: bool | None

    def wants(self, *tables: int | str) -> bool:
        return any(str(table) in self.tables for table in tables)

    def stream(self, *names: object) -> np.random.SeedSequence:
        """A seed of its own for each part, so that no part depends on which others were run."""
        return np.random.SeedSequence([self.seed, zlib.crc32(" ".join(map(str, names)).encode())])


class Ours(NamedTuple):
    """Our value, the standard error of its difference from the paper's, and its own."""

    value: float
    se: float = 0.0
    own_se: float = 0.0


@dataclass(frozen=True, eq=False)
class Finding:
    """Our value for one printed number."""

    table: int | str
    cell: str
    quantity: str
    ours: Ours
    variant: Variant | None = None
    variant_ours: Ours | None = None
    note: str = ""  # shown whatever the verdict
    tried: str = ""  # shown if the number stays open
    misprint: str = ""  # where the paper's text contradicts itself
    # For a number that came from one run: ours from many, as described and under the variant.
    samples: tuple[Array, ...] = ()


def median(sample: Array) -> Estimate:
    """The share of runs below it has the error ½/√runs. The quantiles carry that over."""
    reach = min(0.5, 1 / math.sqrt(len(sample)))
    low, middle, high = np.quantile(sample, [0.5 - reach, 0.5, 0.5 + reach])
    return Estimate(float(middle), float(high - low) / 4)


def one_run(
    table: int | str,
    cell: str,
    quantity: str,
    *samples: Array,
    note: str,
    variant: Variant | None = None,
) -> Finding:
    """A number from a single unpublished sample. Ours is the median, and no tolerance applies."""
    ours, *other = (Ours(each.value, math.nan, each.se) for each in map(median, samples))
    return Finding(
        table, cell, quantity, ours, variant, next(iter(other), None), note, samples=samples
    )


def cell_name(**keys: float | str) -> str:
    """'delta=0.5, chart=t2': the same text whether a key comes from a file or from a setting."""

    def spell(value: float | str) -> str:
        try:
            return f"{float(value):g}"
        except ValueError:
            return str(value)

    return ", ".join(f"{key}={spell(value)}" for key, value in keys.items())


def against_paper(
    estimate: Estimate, runs: int, paper_runs: int, our_limit: float = 0.0, their_limit: float = 0.0
) -> Ours:
    """Add the error that the paper's own runs would have, and those from each side's limit."""
    both_runs = estimate.se * math.sqrt(1 + runs / paper_runs)
    difference = math.hypot(both_runs, our_limit, their_limit)
    return Ours(estimate.value, difference, math.hypot(estimate.se, our_limit))
