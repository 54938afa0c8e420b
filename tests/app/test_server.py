"""What the server changes: which kernels it stops, and which notebook it trusts."""

import asyncio

import pytest
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager

from spcnb._app import course
from spcnb._app.server import Kernels
from spcnb.cli import main
from tests.common import NOTEBOOKS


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


def test_only_our_own_unchanged_tour_is_trusted(tmp_path):
    main(["lab", str(tmp_path), "--student", "--no-launch"])
    tour, chapter = (tmp_path / path.name for path in NOTEBOOKS[:2])
    assert course.is_our_tour(tour) and not course.is_our_tour(chapter)
    tour.write_bytes(tour.read_bytes().replace(b"notebook:run-cell", b"notebook:run-all-cells"))
    assert not course.is_our_tour(tour) and not course.is_our_tour(tmp_path / "no" / tour.name)
