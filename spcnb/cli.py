"""The ``spcnb`` command, as a function."""

from spcnb._app.command import main

__all__ = ["main"]
