"""What a paper's module hands to the ledger: our side of each number, computed blind."""

import math
import zlib
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np

from spcnb._core.checks import Array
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

    def stream(self, *names: Any) -> np.random.SeedSequence:
        """A seed of its own for each part, so that no part depends on which others were run."""
        return np.random.SeedSequence([self.seed, zlib.crc32(" ".join(map(str, names)).encode())])


@dataclass(frozen=True)
class Variant:
    """A named reading of the protocol, for a whole block: one chart's numbers in one table."""

    name: str
    note: str
    fitted: str = ""  # the values in it that were chosen to suit the paper
    tried: int = 1  # the readings in the search that it came from

    def __str__(self) -> str:
        fitted = f"Fitted: {self.fitted}." if self.fitted else "No value in it is fitted."
        search = f" It came from a search of {self.tried} readings." * (self.tried > 1)
        return f"{self.note} {fitted}{search}"


@dataclass(frozen=True, eq=False)
class Finding:
    """Our value for one printed number. Each `se` is that of the difference from the paper's."""

    table: int | str
    cell: str
    quantity: str
    ours: Estimate
    variant: Variant | None = None
    variant_ours: Estimate | None = None
    note: str = ""  # shown whatever the verdict
    tried: str = ""  # shown if the number stays open
    misprint: str = ""  # where the paper's text contradicts itself
    # For a number that came from one run: ours from many, as described and under the variant.
    samples: tuple[Array, ...] = ()


def one_run(
    table: int | str,
    cell: str,
    quantity: str,
    *samples: Array,
    note: str,
    variant: Variant | None = None,
) -> Finding:
    """A number from a single unpublished sample. Ours is the median, and no tolerance applies."""
    ours, *other = (Estimate(float(np.median(sample)), math.nan) for sample in samples)
    return Finding(
        table, cell, quantity, ours, variant, next(iter(other), None), note, samples=samples
    )


def cell_name(**keys: Any) -> str:
    """'delta=0.5, chart=t2': the same text whether a key comes from a file or from a setting."""

    def spell(value: Any) -> str:
        try:
            return f"{float(value):g}"
        except ValueError:
            return value

    return ", ".join(f"{key}={spell(value)}" for key, value in keys.items())


def against_paper(estimate: Estimate, runs: int, paper_runs: int, *others: float) -> Estimate:
    """Add the error that the paper's own runs would have, and any other independent errors."""
    return Estimate(
        estimate.value, math.hypot(estimate.se * math.sqrt(1 + runs / paper_runs), *others)
    )
