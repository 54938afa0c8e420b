"""The command, the course copy and the server."""
