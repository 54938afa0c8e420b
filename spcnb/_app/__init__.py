"""The command, the course copy and the server."""

from spcnb._app.command import main

__all__ = ["main"]
