"""What a program can see of the package: every public name, with its arguments and defaults.

To pin a release, run this file with that release on the path, and keep its output beside it:

    python tests/released/surface.py > tests/released/calls_VERSION.json
"""

import contextlib
import dataclasses
import importlib
import inspect
import io
import json
import re

import numpy as np

PARTS = """shewhart variance profiles batches reading datasets simulation coursework cli papers
papers.takemoto papers.sharafi papers.hajifar papers.oliveira teaching teaching.plots"""
MODULES = ["spcnb", *(f"spcnb.{name}" for name in PARTS.split())]


def arguments(function):
    """`name`, `name=default`, `*name` or `**name` for each, with a `*` before the keywords."""
    found = []
    for each in inspect.signature(function).parameters.values():
        if each.kind == each.KEYWORD_ONLY and not any(name[0] == "*" for name in found):
            found.append("*")
        default = each.default
        if dataclasses.is_dataclass(default):  # it may gain a field, which has its own default
            fields = dataclasses.fields(default)
            default = {f.name: v for f in fields if (v := getattr(default, f.name)) != f.default}
        found.append(str(each.replace(annotation=each.empty, default=default)))
    return found


def members(name, kind):
    """A class's own arguments, and each of its public methods, properties and fields."""
    found = {name: [] if issubclass(kind, BaseException) else arguments(kind)}
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    ours = [base for base in kind.__mro__ if base.__module__.startswith("spcnb")]
    for member in {*(f.name for f in fields), *(m for base in ours for m in vars(base))}:
        if not member.startswith("_"):
            value = getattr(kind, member, None)
            found[f"{name}.{member}"] = arguments(value) if inspect.isroutine(value) else "there"
    for base in kind.__mro__[1:]:
        if base.__module__ == "builtins" or base.__name__ in ("Chart", "Change", "ChartResult"):
            found[f"{name} is a {base.__name__}"] = "there"
    return found


def instances():
    """One of each class whose attributes are set when it is made."""
    from spcnb import batches, profiles, variance

    model = profiles.ProfileModel([[1, 0], [1, 1], [1, 2]], [2, 0], "poisson")
    series = batches.simulate_arma(9, 60, 0.2, 0.5, seed=0)
    yield model
    yield from (profiles.ScoreChart(model), profiles.HotellingChart(model))
    yield profiles.MewmaChart(model)
    yield batches.CoefficientChart(batches.fit_arma(series))
    yield batches.ResidualChart(series)
    yield variance.Tracer(1)


def usage(*words):
    from spcnb import cli

    with contextlib.redirect_stdout(io.StringIO()) as text, contextlib.suppress(SystemExit):
        cli.main([*words, "--help"])
    return text.getvalue()


def surface():
    found = {}
    for path in MODULES:
        try:
            module = importlib.import_module(path)
        except ModuleNotFoundError:  # an earlier release has fewer
            continue
        for short in module.__all__:
            name, value = f"{path}.{short}", getattr(module, short)
            if inspect.isclass(value):
                found |= members(name, value)
            elif inspect.isfunction(value):
                found[name] = arguments(value)
            elif isinstance(value, int | float | np.ndarray):
                found[name] = str(np.round(value, 10).tolist())
            else:
                found[name] = "there"
    for each in instances():
        public = [name for name in dir(each) if not name.startswith("_")]
        found |= {f"a {type(each).__name__}'s {name}": "there" for name in public}
    for command in re.findall(r"^    (\w+)", usage(), re.M):
        flags = re.findall(r"--[\w-]+", usage(command))
        found |= {f"spcnb {command} {flag}": "there" for flag in flags}
    return dict(sorted(found.items()))


if __name__ == "__main__":
    lines = (f"{json.dumps(name)}: {json.dumps(value)}" for name, value in surface().items())
    print("{\n" + ",\n".join(lines) + "\n}")
