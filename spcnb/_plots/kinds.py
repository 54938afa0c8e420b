"""The kinds of plot. `spcnb.teaching.plots` lists the options that they share."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import ticker
from matplotlib.axes import Axes

from spcnb._plots.canvas import Frame, Plot
from spcnb._plots.style import BLACK, GREY, Pens, fonts_for

_Series = Mapping[str, Any]


def _plot(draw: Any, options: dict[str, Any], **defaults: Any) -> Plot:
    alt = options.pop("alt", "")
    return Plot((Frame(draw, **(defaults | options)),), alt=alt)


def beside(*plots: Plot, columns: int | None = None, alt: str = "") -> Plot:
    """Put plots side by side, or in a grid of so many columns.

    Examples
    --------
    >>> beside(lines([1, 2], {"a": [3, 4]}, xlabel="x", ylabel="y"), chart([1, 3], 2)).png()[1:4]
    b'PNG'
    """
    frames = tuple(frame for plot in plots for frame in plot._frames)
    return Plot(frames, columns or len(frames), alt or " ".join(p.alt for p in plots if p.alt))


def chart(
    statistic: Any,
    upper: Any,
    lower: Any = None,
    *,
    centre: Any = None,
    name: str = "",
    tau: int | None = None,
    tau_hat: int | None = None,
    curves: _Series | None = None,
    labels: Sequence[str] | None = None,
    **options: Any,
) -> Plot:
    """A control chart of samples 1, 2, …, with each point beyond a limit marked.

    `centre` is the statistic's mean in control, and `name` picks the colour. `tau` and `tau_hat`
    are drawn between the two samples that they part, `curves` as steps over the points, and
    `labels` in place of the samples' numbers. An infinite statistic is drawn at the top.

    Examples
    --------
    >>> chart([0.3, -1.2, 3.4], 3, -3, centre=0, name="Shewhart")
    <Plot of Shewhart against sample>
    """
    values = np.asarray(statistic, dtype=float)
    time = np.arange(1, len(values) + 1)
    high = np.broadcast_to(upper, values.shape)
    low = np.broadcast_to(np.nan if lower is None else lower, values.shape)
    beyond = (values > high) | (values < low)
    top = 1.1 * np.nanmax(np.r_[high, values[np.isfinite(values)]])
    shown = np.clip(np.where(values == np.inf, top, values), *options.get("ylim", (None, np.inf)))

    def draw(axes: Axes, pens: Pens) -> None:
        colour = pens(name)["color"] if name else GREY
        axes.plot(time, shown, "o-", color=colour, linewidth=0.8, markersize=3)
        if centre is not None:
            middle = np.broadcast_to(centre, values.shape)
            axes.step(time, middle, where="mid", color=GREY, lw=0.8, zorder=1, label="centre line")
        for limit in (high, low):
            axes.step(time, limit, where="mid", color=BLACK, linewidth=1, label="limit")
        axes.plot(time[beyond], shown[beyond], "D", color=BLACK, mfc="none", ms=6, label="signal")
        for label, curve in (curves or {}).items():
            look = {"linewidth": 6, "alpha": 0.2} if label.startswith("true") else {"linewidth": 2}
            axes.step(
                time, curve, where="mid", label=label, **(pens(label) | look | {"marker": None})
            )
        axes.xaxis.set_major_locator(ticker.MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
        if labels is not None:
            places = time[:: -(-len(time) // 7)]
            texts = [labels[place - 1][:16] for place in places]
            axes.set_xticks(places, texts, family=fonts_for("".join(texts)))

    between = {"true change": tau, "estimated change": tau_hat}
    marks = {label: None if at is None else at + 0.5 for label, at in between.items()}
    options["marks"] = marks | options.get("marks", {})
    return _plot(draw, options, xlabel="sample", ylabel=name, title=name)


def lines(
    x: Any, series: _Series, *, dots: _Series | None = None, printed: _Series | None = None,
    **options: Any,
) -> Plot:  # fmt: skip
    """Curves over a common x. `dots` are drawn as points, and a paper's `printed` values as rings.

    Any series may instead be a tuple ``(its own x, y)``.

    Examples
    --------
    >>> lines([1, 2], {"ours": [9, 4]}, printed={"ours": [8, 4]}, xlabel="δ", ylabel="ARL")
    <Plot of ARL against δ>
    """

    def pair(values: Any) -> tuple[Any, Any]:
        return values if isinstance(values, tuple) else (x, values)

    def draw(axes: Axes, pens: Pens) -> None:
        for label, values in series.items():
            axes.plot(*pair(values), label=label, **(pens(label) | {"marker": None}))
        for label, values in (dots or {}).items():
            named = None if label in series else label
            axes.plot(*pair(values), label=named, **(pens(label) | {"linestyle": ""}))
        ring: Any = {"linestyle": "", "marker": "o", "mfc": "none", "ms": 7}
        for label, values in (printed or {}).items():
            axes.plot(*pair(values), color=pens(label)["color"], **ring)
        if printed:
            axes.plot([], [], color=BLACK, label="printed", **ring)

    return _plot(draw, options)


def scatter(
    series: _Series, *, curves: _Series | None = None, diagonal: bool = False, **options: Any
) -> Plot:
    """Clouds of points, and `curves`, each ``(x, y)``. `diagonal` draws the line y = x.

    Examples
    --------
    >>> scatter({"runs": ([1, 2], [2, 1])}, diagonal=True, xlabel="printed", ylabel="ours")
    <Plot of ours against printed>
    """

    def draw(axes: Axes, pens: Pens) -> None:
        for label, (x, y) in series.items():
            many = np.size(x) > 300
            look = {"linestyle": "", "ms": 2.5 if many else 5.5, "alpha": 0.5 if many else 0.8}
            axes.plot(x, y, label=label, markeredgewidth=0, **(pens(label) | look))
        for label, (x, y) in (curves or {}).items():
            axes.plot(x, y, label=label, **(pens(label) | {"marker": None}))
        if diagonal:
            ends = axes.get_xlim()
            axes.plot(ends, ends, color=BLACK, linewidth=0.8, label="equal", zorder=0)

    return _plot(draw, options)


def histogram(
    samples: _Series, bins: Any = 40, *, curves: _Series | None = None, **options: Any
) -> Plot:
    """Densities of samples, with curves ``(x, y)`` over them.

    What falls outside `bins` still counts towards the total.

    Examples
    --------
    >>> histogram({"waits": [1, 1, 2, 5]}, bins=4, xlabel="run length")
    <Plot of density against run length>
    """
    pooled = np.concatenate([np.ravel(sample) for sample in samples.values()])
    edges = np.histogram_bin_edges(pooled[np.isfinite(pooled)], bins)

    def draw(axes: Axes, pens: Pens) -> None:
        for label, sample in samples.items():
            heights = np.histogram(sample, edges)[0] / np.diff(edges) / np.size(sample)
            pen = pens(label)
            axes.stairs(heights, edges, fill=True, color=pen["color"], alpha=0.2)
            axes.stairs(heights, edges, color=pen["color"], linestyle=pen["linestyle"], label=label)
        for label, (x, y) in (curves or {}).items():
            axes.plot(x, y, label=label, **(pens(label) | {"marker": None}))

    return _plot(draw, options, ylabel="density")


def bars(frame: pd.DataFrame, *, stacked: bool = False, **options: Any) -> Plot:
    """Horizontal bars: a group for each row, and a colour for each column.

    Examples
    --------
    >>> bars(pd.DataFrame({"AIC": [57], "BIC": [10]}, ["no change"]), xlabel="% of runs")
    <Plot of % of runs>
    """
    names = [
        ", ".join(map(str, row)) if isinstance(row, tuple) else str(row) for row in frame.index
    ]
    each = 1 if stacked else frame.shape[1]

    def draw(axes: Axes, pens: Pens) -> None:
        places, start = np.arange(len(frame)), np.zeros(len(frame))
        for i, (label, values) in enumerate(frame.items()):
            offset = 0 if stacked else (i - (each - 1) / 2) * 0.8 / each
            colour = pens(str(label))["color"]
            axes.barh(places + offset, values, 0.8 / each, start, color=colour, label=str(label))
            start = start + stacked * values.to_numpy()
        axes.set_yticks(places, names)
        axes.set_ylim(len(frame) - 0.5, -0.5)

    indent = max(0, 0.075 * max(map(len, names)) - 0.5)
    return _plot(draw, options, indent=indent, height=1 + len(frame) * (0.11 * each + 0.1))


def fan(x: Any, groups: _Series, *, dots: _Series | None = None, **options: Any) -> Plot:
    """For each group of rows, the mean as a line and the middle 90% as a band.

    Examples
    --------
    >>> fan([1, 2], {"runs": [[0, 1], [1, 3], [2, 2]]}, xlabel="time", ylabel="estimate")
    <Plot of estimate against time>
    """
    means = lines(x, {label: np.mean(rows, axis=0) for label, rows in groups.items()}, dots=dots)

    def draw(axes: Axes, pens: Pens) -> None:
        for label, rows in groups.items():
            low, high = np.quantile(rows, [0.05, 0.95], axis=0)
            axes.fill_between(x, low, high, color=pens(label)["color"], alpha=0.2, linewidth=0)
        means._frames[0].draw(axes, pens)

    return _plot(draw, options)


def surface(
    x: Any, y: Any, z: Any, contours: Any, *, curves: _Series | None = None, **options: Any
) -> Plot:
    """Labelled contours of z, which has a row for each y, with curves ``(x, y)`` over them.

    Examples
    --------
    >>> surface([0, 1], [0, 1], [[0, 1], [1, 2]], [0.5, 1.5], xlabel="τ", ylabel="slope")
    <Plot of slope against τ>
    """

    def draw(axes: Axes, pens: Pens) -> None:
        axes.contourf(x, y, z, contours, cmap="Greys", extend="max", alpha=0.4)
        axes.clabel(
            axes.contour(x, y, z, contours, colors=GREY, linewidths=0.6), colors=BLACK, fmt="%g"
        )
        lines(x, curves or {})._frames[0].draw(axes, pens)

    return _plot(draw, options)
