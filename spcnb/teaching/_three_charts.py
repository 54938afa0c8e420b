"""The panel that opens the course, and the walkthrough of Hajifar and Mahlooji."""

import numpy as np

from spcnb import _plots, profiles
from spcnb.papers import hajifar
from spcnb.teaching._panel import Panel, panel, slider

_AFTER = 30  # profiles after the change


def three_charts() -> Panel:
    """The score chart, MEWMA and T² on one run of Hajifar's binomial profiles, which steps at 30.

    Each has an in-control ARL of 200. The sliders are shift size, window, λ and run.

    Examples
    --------
    >>> three_charts()
    <Panel of shift size, window, λ, run>
    """
    return panel(
        _draw,
        shift=slider("shift size", [-1, -0.5, 0, 0.25, 0.5, 0.75, 1, 1.5], 0.5),
        window=slider("window", [1, 5, 20, 50], 20),
        lam=slider("λ", [0.05, 0.2, 0.4, 0.8], 0.2),
        run=slider("run", [1, 2, 3]),
    )


def _draw(shift: float, window: int, lam: float, run: int) -> _plots.Plot:
    charts = {
        "score chart": hajifar.stored_chart("score", window),
        "MEWMA": hajifar.stored_chart("mewma", lam),
        "T²": hajifar.stored_chart("t2"),
    }
    model = hajifar.binomial_model()
    # Two seeds, so that the profiles before the change stay as they are when the shift moves.
    Y = np.r_[
        model.simulate(hajifar.TAU, 2 * run - 2),
        model.simulate(_AFTER, 2 * run - 1, profiles.Step(shift)),
    ]
    drawn: list[_plots.Plot] = []
    for name, chart in charts.items():
        seen = chart.monitor(Y)
        outcome = f"signals at {seen.first_signal}" if seen.first_signal else "no signal"
        drawn.append(
            _plots.chart(
                seen.statistic,
                seen.limit,
                name=name,
                tau=hajifar.TAU,
                title=f"{name}: {outcome}",
                xlabel="profile",
                ylabel="" if drawn else "how unusual, up to 40",
                ylim=(0, 40),
            )
        )
    alt = (
        "The score chart, MEWMA and T² watch the same 60 profiles, whose failure rate shifts after "
        "profile 30. Each has a limit, and its title says when it first signals."
    )
    return _plots.beside(*drawn, alt=alt)
