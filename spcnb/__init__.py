"""The estimators behind a course on four papers about statistical process control.

Rows are samples in time order. ``tau`` is the number of the last in-control sample and
``first_signal`` the number of the first beyond its limit, both counted from 1.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from spcnb import (
        batches,
        coursework,
        datasets,
        profiles,
        reading,
        shewhart,
        simulation,
        variance,
    )
    from spcnb._core.checks import ModelWarning

__version__ = "1.1.0"
__all__ = [
    "ModelWarning",
    "batches",
    "coursework",
    "datasets",
    "profiles",
    "reading",
    "shewhart",
    "simulation",
    "variance",
]


def __getattr__(name: str) -> Any:
    """Each part is loaded when it is first used, so that the command starts at once."""
    if name == "ModelWarning":
        return import_module("spcnb._core.checks").ModelWarning
    if name in __all__:
        return import_module(f"spcnb.{name}")
    raise AttributeError(f"module 'spcnb' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
