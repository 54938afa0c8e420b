"""Choose which stops of a panel's controls are drawn, when there are too many to draw them all."""

import re
from math import prod
from typing import Any

from spcnb.teaching import Control

_RUNS_SHARE = 0.3  # of the frames allowed, beyond which other random runs are the first to go


def numbers_in(prose: str) -> list[float]:
    """The reader is often told to try a setting, which must then be there."""
    return sorted({float(n) for n in re.findall(r"-?\d+(?:\.\d+)?", prose.replace("−", "-"))})


def _chosen(control: Control, named: list[float], count: int) -> list[Any]:
    """Evenly spread stops, of which the nearest give way to the start and to those named."""
    values = control.values
    kept = set()
    start = values.index(control.start)
    if _is_run(control):
        free = list(range(count))
        wanted = [start]
    else:
        free = [round(i * (len(values) - 1) / max(count - 1, 1)) for i in range(count)]
        wanted = [start, len(values) - 1, 0, *(i for i, v in enumerate(values) if v in named)]
    for place in list(dict.fromkeys(wanted))[:count]:
        free.remove(min(free, key=lambda other: abs(other - place)))
        kept.add(place)
    return [values[i] for i in sorted({*kept, *free})]


def _is_run(control: Control) -> bool:
    return control.label.endswith(("run", "runs"))


def thinned(controls: dict[str, Control], named: list[float], most: int) -> dict[str, list[Any]]:
    """At most `most` settings, except that no control is left with fewer than two stops."""
    counts = {name: len(control.values) for name, control in controls.items()}

    def cut(names: list[str], allowed: float) -> None:
        while prod(counts.values()) > allowed and (wide := [n for n in names if counts[n] > 2]):
            # A control that has many stops keeps more than the others, but not in proportion.
            counts[max(wide, key=lambda n: counts[n] / len(controls[n].values) ** 0.4)] -= 1

    cut([name for name in controls if _is_run(controls[name])], _RUNS_SHARE * most)
    cut([name for name in controls if not isinstance(controls[name].start, str)], most)
    cut(list(controls), most)
    return {name: _chosen(control, named, counts[name]) for name, control in controls.items()}
