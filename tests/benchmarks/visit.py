"""A visitor goes through the whole course in JupyterLab, with 1 GB, and closes nothing."""

import tempfile
import threading
from pathlib import Path

from spcnb import datasets
from tests.common import NOTEBOOKS
from tests.system import lab


def walk(server, browser, names, reload=False):
    """The peak megabytes, while each notebook is opened and run in turn."""
    sizes, done = [], threading.Event()

    def watch():
        while not done.wait(0.1):
            sizes.append(server.megabytes())

    threading.Thread(target=watch, daemon=True).start()
    page = lab.visit(browser, server.url("/"))
    for name in names:
        lab.open_path(page, name)
        lab.wait_until_idle(page)
        lab.run_all(page)
    if reload:  # every tab then asks for a kernel at once
        page.reload()
        page.locator(".jp-NotebookPanel:visible").first.wait_for()
        page.wait_for_timeout(60_000)
    done.set()
    return max(sizes), page


def rows():
    datasets.fetch_forda()
    with (
        tempfile.TemporaryDirectory() as home,
        lab.lab(Path(home), MEM_LIMIT=str(10**9)) as server,
        lab.chromium() as browser,
    ):
        peak, _ = walk(server, browser, [path.name for path in NOTEBOOKS], reload=True)
        parent = server.process.memory_info().rss / 1e6
    yield (
        "Every notebook run and left open, and then the page reloaded",
        f"{peak:.0f} MB",
        "1 GB",
        peak < 1000,
    )
    yield "Of that, the `spcnb lab` command itself", f"{parent:.0f} MB", "", True
