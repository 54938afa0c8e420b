"""The few kinds of plot that the course is drawn with. Each returns a `Plot`.

Series are given as ``{label: values}``. A label has one colour throughout a figure, and the name of
a chart or an estimator has one throughout the course. Every function also takes:

xlabel, ylabel, title : str
    The words on the axes, and above them.
marks, levels : {label: position}
    Vertical and horizontal lines.
log : {"x", "y", "xy"}
    The axes that are logarithmic.
xlim, ylim : (low, high)
    The range to show.
alt : str
    What the figure shows, for a reader who cannot see it.
"""

from spcnb._plots import (
    bars,
    beside,
    chart,
    fan,
    histogram,
    lines,
    scatter,
    surface,
)

__all__ = ["bars", "beside", "chart", "fan", "histogram", "lines", "scatter", "surface"]
