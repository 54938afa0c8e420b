"""Names for the types that recur."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[Any]
# A row for each sample: a 2-D array, a DataFrame, or a list of sequences of any lengths.
Rows: TypeAlias = ArrayLike | Sequence[ArrayLike]
Seed: TypeAlias = int | np.random.SeedSequence | np.random.Generator | None
