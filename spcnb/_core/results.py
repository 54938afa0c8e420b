"""What every result can do: print in a line, give a frame, and draw itself."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import TYPE_CHECKING, Self

import numpy as np

from spcnb._plots import Plot

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_MOST_SHOWN = 6  # entries of a sequence


def brief(value: object) -> str:
    """A number to four figures, and only the start of a long sequence."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        more = [f"... {len(value)} in all"] if len(value) > _MOST_SHOWN else []
        return f"[{', '.join([*map(brief, value[:_MOST_SHOWN]), *more])}]"
    if isinstance(value, float):
        return f"{value:.0f}" if 1e3 <= abs(value) < 1e9 else f"{value:.4g}"
    return repr(value)


def counted(count: int, unit: str) -> str:
    """'1 batch', '2 batches'."""
    plural = "es" if unit.endswith("ch") else "s"
    return f"{count} {unit}{'' if count == 1 else plural}"


def describe(thing: object, *phrases: str, **values: object) -> str:
    """A repr of one line: the class's name, then the phrases, then each value by its name."""
    named = (f"{name}={brief(value)}" for name, value in values.items())
    return f"<{type(thing).__name__}: {', '.join([*phrases, *named])}>"


class Result(ABC):
    """A result with a row for each sample, run or τ. Its dataclass must have ``repr=False``.

    What it knows only for showing itself is no field of the dataclass, so that `replace`,
    `astuple` and the constructor see just the numbers.
    """

    _unit = "sample"  # what a row stands for
    _first_number = 1
    _index: "pd.Index | None" = None  # of the data, if they came from pandas

    def to_frame(self) -> "pd.DataFrame":
        """A row for each sample, run or τ. The index of data from pandas is kept."""
        import pandas as pd

        frame = pd.DataFrame(self._columns())
        if self._index is not None:
            return frame.set_axis(self._index)
        return frame.set_axis(frame.index + self._first_number).rename_axis(self._numbered_by())

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw on these matplotlib axes, or in a new pyplot figure, and return the axes."""
        return self._plot()._draw_on(ax)

    @abstractmethod
    def _columns(self) -> Mapping[str, object]: ...

    @abstractmethod
    def _plot(self) -> Plot: ...

    def _numbered_by(self) -> str | None:
        return self._unit

    def _noting(self, **details: object) -> Self:
        """Set private attributes, such as ``index=`` for `_index`, on a frozen result."""
        for name, value in details.items():
            if value is not None:
                object.__setattr__(self, f"_{name}", value)
        return self

    def _labels(self) -> list[str] | None:
        """For the ticks of a plot. An index that only counts rows from 0 would mislead there."""
        if self._index is None or self._index.tolist() == list(range(len(self._index))):
            return None
        return [str(label) for label in self._index.to_flat_index().astype(str)]


def index_of(data: object, rows: int) -> "pd.Index | None":
    """The index of pandas data, or of a result made from some, if it has a label for each row."""
    if isinstance(data, Result):
        return data._index
    index = getattr(data, "index", None) if hasattr(data, "iloc") else None
    if index is None or len(index) != rows:
        return None
    return index
