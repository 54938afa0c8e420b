"""Lay plots out and turn them into a picture. Nothing here touches pyplot or its global state."""

import io
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import matplotlib
import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spcnb._plots.style import BLACK, GREY, RC, Pens

_WIDTH, _DPI = 8.8, 100
_MARK_STYLES = ["--", ":", "-."]


@dataclass(frozen=True)
class Frame:
    """One pair of axes: how to draw in it, and the options that every kind of plot takes."""

    draw: Callable[[Axes, Pens], None]
    xlabel: str = ""
    ylabel: str = ""
    title: str = ""
    marks: Mapping[str, float | None] = field(default_factory=dict)
    levels: Mapping[str, float] = field(default_factory=dict)
    log: str = ""
    xlim: tuple[Any, Any] | None = None
    ylim: tuple[Any, Any] | None = None
    indent: float = 0.0  # further inches on the left, for long tick labels
    height: float = 0.0  # the least height in inches

    def fill(self, axes: Axes, pens: Pens) -> None:
        for name in self.log:
            getattr(axes, f"set_{name}scale")("log")
        self.draw(axes, pens)
        for guides, line, colour in [
            (self.marks, axes.axvline, BLACK),
            (self.levels, axes.axhline, GREY),
        ]:
            for i, (label, at) in enumerate(guides.items()):
                if at is not None:
                    line(
                        at,
                        color=colour,
                        linestyle=_MARK_STYLES[i % 3],
                        linewidth=2 if i == 1 else 1.1,
                        label=label,
                    )
        axes.set(xlabel=self.xlabel, ylabel=self.ylabel, title=self.title)
        if self.xlim:
            axes.set_xlim(*self.xlim)
        if self.ylim:
            axes.set_ylim(*self.ylim)
        for name in self.log:
            axis = getattr(axes, f"{name}axis")
            decades = np.ptp(np.log10(axis.get_view_interval()))
            axis.set_major_locator(ticker.LogLocator(subs=(1,) if decades > 3 else (1, 2, 5)))
            axis.set_major_formatter(ticker.StrMethodFormatter("{x:g}"))
            axis.set_minor_locator(ticker.NullLocator())


def _fewer_ticks(axes: Axes, across: int) -> None:
    """Ticks take most of the time to draw, and a small plot needs few."""
    for axis, most in [(axes.xaxis, across), (axes.yaxis, 5)]:
        if isinstance(locator := axis.get_major_locator(), ticker.MaxNLocator):
            locator.set_params(nbins=most, steps=[1, 2, 5, 10], min_n_ticks=3 - (most < 5))


@dataclass(frozen=True, repr=False)
class Plot:
    """One or more plots with a shared legend. It shows itself when it ends a notebook cell."""

    _frames: tuple[Frame, ...]
    _columns: int = 1
    alt: str = ""

    def figure(self) -> Figure:
        """A new matplotlib figure, to change or to save."""
        rows = -(-len(self._frames) // self._columns)
        with matplotlib.rc_context(RC):
            figure, pens = Figure(dpi=_DPI), Pens()
            entries: dict[str, Any] = {}
            for frame in self._frames:
                axes = figure.add_axes((0, 0, 1, 1))
                frame.fill(axes, pens)
                if self._columns > 1:
                    _fewer_ticks(axes, across=5 if self._columns == 2 else 4)
                handles, labels = axes.get_legend_handles_labels()
                entries |= dict(zip(labels, handles, strict=True))
            widths = [0.68 + 0.07 * len(label) for label in entries] or [1]  # in inches, roughly
            across = len(widths) if sum(widths) < _WIDTH else max(1, int(_WIDTH / max(widths)))
            foot = 0.21 * -(-len(entries) // across) + 0.1
            each = max(3.1 if rows == 1 else 2.55, *(frame.height for frame in self._frames))
            height, width = rows * each + foot, _WIDTH / self._columns
            figure.set_size_inches(_WIDTH, height)
            # Fixed margins, since measuring the text would double the time that a slider waits.
            for i, (axes, frame) in enumerate(zip(figure.axes, self._frames, strict=True)):
                row, column = divmod(i, self._columns)
                left, bottom = column * width + 0.82 + frame.indent, height - (row + 1) * each + 0.5
                inner = width - 0.98 - frame.indent, each - 0.85
                axes.set_position(
                    (left / _WIDTH, bottom / height, inner[0] / _WIDTH, inner[1] / height)
                )
            if entries:
                figure.legend(entries.values(), entries, loc="lower center", ncols=across)
        return figure

    def png(self) -> bytes:
        content = io.BytesIO()
        with matplotlib.rc_context(RC):
            self.figure().savefig(content, format="png", dpi=_DPI, metadata={"Software": None})
        return content.getvalue()

    def _repr_png_(self) -> bytes | tuple[bytes, dict[str, str]]:
        return (self.png(), {"alt": self.alt}) if self.alt else self.png()

    def __repr__(self) -> str:
        if self.alt:
            return f"<Plot: {self.alt}>"
        pairs = dict.fromkeys(
            " against ".join(filter(None, [f.ylabel, f.xlabel])) for f in self._frames
        )
        return f"<Plot of {'; '.join(pairs)}>"
