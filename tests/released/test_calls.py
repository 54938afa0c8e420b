"""A program written against any release keeps working: no public name goes, and none changes."""

import json
from pathlib import Path

import pytest

from tests.released.surface import surface

PINNED = sorted(Path(__file__).parent.glob("calls_*.json"))


def split(arguments):
    """Those that can be given by place, and the others."""
    star = next((i for i, each in enumerate(arguments) if each[0] == "*"), len(arguments))
    return arguments[:star], [each for each in arguments[star:] if each != "*"]


def still_takes(then, now):
    """Whether every call that was right then means the same now. New arguments need defaults."""
    if not isinstance(then, list) or not isinstance(now, list):
        return then == now
    if then and all(name.startswith("_") for name in then):  # a class that only we build
        return True
    (placed, named), (placed_now, named_now) = split(then), split(now)
    if len(placed_now) < len(placed):
        return False
    for old, new in zip(placed, placed_now, strict=False):
        if new != old and not new.startswith(f"{old}="):  # gaining a default breaks nothing
            return False
    rest = [*placed_now[len(placed) :], *named_now]
    added = set(rest) - set(named)
    return set(named) <= set(rest) and all("=" in each or each[0] == "*" for each in added)


@pytest.mark.parametrize("path", PINNED, ids=lambda path: path.stem)
def test_every_released_name_is_there_with_its_arguments_and_defaults(path):
    then, now = json.loads(path.read_text("utf-8")), surface()
    assert len(then) > 300
    broken = {
        name: (value, now.get(name))
        for name, value in then.items()
        if not still_takes(value, now.get(name))
    }
    assert broken == {}


@pytest.mark.parametrize(
    "now, kept",
    [
        (["a", "b=1", "*", "c=2"], True),
        (["a=0", "b=1", "c=2", "*", "d=3"], True),
        (["a", "b=2", "*", "c=2"], False),
        (["a", "b=1", "*", "c=3"], False),
        (["a", "b=1"], False),
        (["a", "*", "b=1", "c=2"], False),
        (["x", "b=1", "*", "c=2"], False),
        (["a", "d=0", "b=1", "*", "c=2"], False),
        (["a", "b=1", "*", "c=2", "d"], False),
        (None, False),
    ],
)
def test_what_counts_as_a_break(now, kept):
    assert still_takes(["a", "b=1", "*", "c=2"], now) == kept
