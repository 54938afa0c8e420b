"""Run one notebook's code, and then push every panel to the ends of its controls.

`python -W error walk.py NOTEBOOK [TRIES]` fails on any exception or warning. It prints the time of
the slowest corner, and each panel's median time, taking the best of TRIES redraws at a corner.
"""

import ast
import json
import statistics
import sys
import time
from itertools import combinations, product
from pathlib import Path

from spcnb.teaching import Panel


def run(cell, names):
    """Run a cell, and return the value that it would show."""
    tree = ast.parse("".join(cell["source"]))
    last = tree.body.pop() if isinstance(tree.body[-1], ast.Expr) else None
    exec(compile(tree, cell["id"], "exec"), names)
    return last and eval(compile(ast.Expression(last.value), cell["id"], "eval"), names)


def corners(panel):
    ends = [
        control.values
        if isinstance(control.start, str)
        else (control.values[0], control.values[-1])
        for control in panel.controls.values()
    ]
    return [dict(zip(panel.controls, values, strict=True)) for values in product(*ends)]


def dead_controls(panel, tries=1):
    """Those that change the picture at no corner when moved alone, and each corner's time."""
    drawn, redraws = [], []
    for values in corners(panel):
        times = []
        for _ in range(tries):
            began = time.perf_counter()
            picture = panel.render(**values)
            times.append(time.perf_counter() - began)
        redraws.append(min(times))
        drawn.append((values, picture))
    alive = {
        moved[0]
        for (one, picture), (other, again) in combinations(drawn, 2)
        if len(moved := [name for name in one if one[name] != other[name]]) == 1
        and picture != again
    }
    return [name for name in panel.controls if name not in alive], redraws


def walk(path, tries=1):
    names, panels, slowest, medians = {"__name__": "__main__"}, [], 0, []
    for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]:
        if cell["cell_type"] == "code" and isinstance(shown := run(cell, names), Panel):
            panels.append((shown, shown.render()))
    # A panel must not lean on any variable of the notebook, which a student may change at will.
    for name, value in list(names.items()):
        if not (name.startswith("__") or callable(value) or isinstance(value, type(sys))):
            del names[name]
    for panel, first in panels:
        dead, redraws = dead_controls(panel, tries)
        slowest = max(slowest, *redraws)
        medians.append(statistics.median(redraws))
        assert not dead, f"{dead} of {panel} does nothing"
        assert panel.render() == first, f"{panel} keeps some state"
    return {"panels": len(panels), "redraw": slowest, "medians": medians}


if __name__ == "__main__":
    print(json.dumps(walk(Path(sys.argv[1]), *map(int, sys.argv[2:]))))
