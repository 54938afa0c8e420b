"""Kernels are stopped only under a limit that someone has stated."""

import asyncio

import pytest
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager

from spcnb._app.server import Kernels


@pytest.mark.parametrize("stated, watched", [("", False), ("1000000000", True)])
def test_memory_is_watched_only_if_a_limit_is_stated(stated, watched, monkeypatch):
    async def pretend(self, **options):
        return "kernel"

    async def start():
        kernels = Kernels()
        assert await kernels.start_kernel() == "kernel"
        return kernels._watch.is_running()

    monkeypatch.setenv("MEM_LIMIT", stated)
    monkeypatch.setattr(AsyncMappingKernelManager, "start_kernel", pretend)
    assert asyncio.run(start()) == watched
