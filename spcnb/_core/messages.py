"""Errors and cautions that keep their facts beside their words, so that no code reads prose."""

import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True)
class Place:
    """Where in the data something is, such as subgroup 3 or design point 2. It counts from 1."""

    unit: str
    number: int

    def __str__(self) -> str:
        return f"{self.unit} {self.number}"


class InputError(ValueError):
    """Bad data. The message is given in parts, so that a report can put its labels for a place."""

    def __init__(self, *parts: str | Place) -> None:
        super().__init__("".join(map(str, parts)))
        self.parts = parts

    def worded(self, name: Callable[[Place], str]) -> str:
        return "".join(name(part) if isinstance(part, Place) else part for part in self.parts)


class Caution(str):
    """A doubt about a result. It is the text `fact` and `advice`, and `kind` names it for code."""

    kind: str
    fact: str
    advice: str

    def __new__(cls, kind: str, fact: str, advice: str = "") -> Self:
        caution = super().__new__(cls, f"{fact} {advice}".strip())
        caution.kind = kind
        caution.fact = fact
        caution.advice = advice
        return caution

    def __getnewargs__(self) -> tuple[str, str, str]:  # type: ignore[override]
        return self.kind, self.fact, self.advice


class ModelWarning(UserWarning):
    """The numbers were computed, but something about the data makes them doubtful."""


def warn(cautions: Iterable[str]) -> None:
    """Raise each caution as a warning at the line that called the public function."""
    for caution in cautions:
        warnings.warn(caution, ModelWarning, stacklevel=3)


def listed(labels: Sequence[object]) -> str:
    """The first five, and how many more there are."""
    more = f" and {len(labels) - 5} more" if len(labels) > 5 else ""
    return ", ".join(map(str, labels[:5])) + more
