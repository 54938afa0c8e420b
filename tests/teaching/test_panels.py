"""Panels, plots and tables."""

import numpy as np

from spcnb.teaching import panel, plots, slider
from tests.common import ROOT

EXAMPLES = ROOT / "notebooks" / "examples"
NASTY = ["=1+1", "<b>x</b>", r"$\frac{$", "@a", "-5", "批次"]


def test_a_panel_redraws_and_its_views_share_nothing():
    line = panel(lambda b: plots.lines([0, 1], {"y": [0, b]}), b=slider("b", [1, 2]))
    one, two = line._widget(), line._widget()
    one.children[1].children[0].value = 2
    assert one.children[-1].value == line.render(b=2) != two.children[-1].value == line.render()
    assert {"image/png", "application/vnd.jupyter.widget-view+json"} < set(line._repr_mimebundle_())


def test_a_chart_draws_its_limit_and_marks_what_is_beyond_it():
    axes = plots.chart([1, 5, np.inf, -4], 3, -3, tau=1).figure().axes[0]
    drawn = {line.get_label(): line for line in axes.lines}
    assert drawn["signal"].get_xdata().tolist() == [2, 3, 4]
    assert np.isfinite(drawn["signal"].get_ydata()).all()
    assert drawn["true change"].get_xdata()[0] == 1.5
