"""Lay frames out in a figure. Only `draw_on` touches pyplot, and only if it is given no axes."""

import io
import math
from collections.abc import Sequence

import matplotlib
from matplotlib import ticker
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spcnb._plots import drawing
from spcnb._plots.plot import Frame
from spcnb._plots.style import RC, Pens

_WIDTH = 8.8  # inches, as all lengths here are
_DPI = 100


def figure(frames: Sequence[Frame], columns: int) -> Figure:
    with matplotlib.rc_context(RC):
        drawn = Figure(dpi=_DPI)
        pens = Pens()
        entries: dict[str, Artist] = {}
        for frame in frames:
            axes = drawn.add_axes((0, 0, 1, 1))
            drawing.fill(axes, frame, pens)
            if columns > 1:
                _fewer_ticks(axes, across=5 if columns == 2 else 4)
            entries |= _legend_entries(axes)
        widths = [0.68 + 0.07 * len(label) for label in entries] or [1]  # roughly
        across = len(widths) if sum(widths) < _WIDTH else max(1, int(_WIDTH / max(widths)))
        _place(drawn, frames, columns, foot=0.21 * math.ceil(len(entries) / across) + 0.1)
        if entries:
            drawn.legend(entries.values(), entries, loc="lower center", ncols=across)
    return drawn


def png(drawn: Figure) -> bytes:
    content = io.BytesIO()
    with matplotlib.rc_context(RC):
        drawn.savefig(content, format="png", dpi=_DPI, metadata={"Software": None})
    return content.getvalue()


def draw_on(axes: Axes | None, frame: Frame) -> Axes:
    """Draw one frame, with a legend of its own, on a user's axes or in a new pyplot figure."""
    if axes is not None and not isinstance(axes, Axes):
        raise ValueError(f"ax must be one matplotlib Axes, not a {type(axes).__name__}")
    inside = axes is not None
    if axes is None:
        from matplotlib import pyplot

        # Outside our settings, which would undo those that pyplot makes when it starts.
        axes = pyplot.subplots(figsize=(_WIDTH, 3.4), layout="constrained")[1]
        axes.spines[["top", "right"]].set_visible(False)
    with matplotlib.rc_context(RC):
        drawing.fill(axes, frame, Pens())
        entries = _legend_entries(axes)
        if entries and inside:
            axes.legend(entries.values(), entries)
        elif entries:
            axes.legend(entries.values(), entries, loc="upper left", bbox_to_anchor=(1, 1))
    return axes


def _legend_entries(axes: Axes) -> dict[str, Artist]:
    handles, labels = axes.get_legend_handles_labels()
    return dict(zip(labels, handles, strict=True))


def _place(drawn: Figure, frames: Sequence[Frame], columns: int, foot: float) -> None:
    """Fixed margins, since measuring the text would double the time that a slider waits."""
    rows = math.ceil(len(frames) / columns)
    row_height = max(3.1 if rows == 1 else 2.55, *(frame.height for frame in frames))
    column_width = _WIDTH / columns
    height = rows * row_height + foot
    drawn.set_size_inches(_WIDTH, height)
    for i, (axes, frame) in enumerate(zip(drawn.axes, frames, strict=True)):
        row, column = divmod(i, columns)
        left = column * column_width + 0.82 + frame.indent
        bottom = height - (row + 1) * row_height + 0.5
        wide = column_width - 0.98 - frame.indent
        tall = row_height - 0.85
        axes.set_position((left / _WIDTH, bottom / height, wide / _WIDTH, tall / height))


def _fewer_ticks(axes: Axes, across: int) -> None:
    """Ticks take most of the time to draw, and a small plot needs few."""
    for axis, most in [(axes.xaxis, across), (axes.yaxis, 5)]:
        if isinstance(locator := axis.get_major_locator(), ticker.MaxNLocator):
            locator.set_params(nbins=most, steps=[1, 2, 5, 10], min_n_ticks=3 - (most < 5))
