"""The ``spcnb`` command, as a function."""

from spcnb._app import main

__all__ = ["main"]
