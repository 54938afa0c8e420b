"""Names for the types of the reader's arguments."""

import os
from collections.abc import Hashable, Sequence
from typing import IO, Literal, TypeAlias

from spcnb._core import Array

# A path, pasted text, a file's bytes, or an open file.
Source: TypeAlias = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes] | IO[str]
Name: TypeAlias = Hashable  # of a column
Names: TypeAlias = Sequence[Name] | Array  # or a pandas Index
Missing: TypeAlias = Literal["error", "drop"]
Order: TypeAlias = Literal["file", "reversed"] | None
Repeats: TypeAlias = Literal["join", "split"] | None
