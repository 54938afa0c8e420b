"""Each notebook's time, memory, slowest redraw and size, against release 1.1.0's slowest."""

import json
import os
import sys

from spcnb import datasets
from tests.benchmarks.measure import command, release
from tests.common import NOTEBOOKS
from tests.notebooks import walk

EXECUTE = (
    "import sys, nbclient, nbformat; "
    "nbclient.NotebookClient(nbformat.read(sys.argv[1], 4), timeout=300).execute()"
)


def measure(path):
    """Seconds, megabytes and the slowest redraw, with the package that is beside the notebook."""
    place = {"cwd": path.parent, "env": os.environ | {"PYTHONPATH": str(path.parents[1])}}
    took, peak, _ = command(sys.executable, "-c", EXECUTE, path, **place)
    *_, walked = command(sys.executable, walk.__file__, path, "3", **place)
    return took, peak, json.loads(walked.splitlines()[-1])["redraw"]


def rows():
    datasets.fetch_forda()
    with release() as folder:
        then = [measure(path) for path in sorted(folder.glob("notebooks/*.ipynb"))]
    longest, largest, slowest = map(max, zip(*then, strict=True))
    worst = f"{longest:.0f} s, {largest:.0f} MB, {slowest:.2f} s"
    yield "Release 1.1.0 at its worst: run, memory, redraw", worst, "", True
    for path in NOTEBOOKS:
        took, peak, redraw = measure(path)
        size = path.stat().st_size / 1e6
        slider = f"{redraw:.2f} s or {redraw / slowest:.2f}×" if redraw else "no slider"
        yield (
            f"Notebook {path.name[:2]}: run, memory, slowest redraw, file",
            f"{took:.0f} s or {took / longest:.2f}×, {peak:.0f} MB, {slider}, {size:.2f} MB",
            "1.5×, 600 MB, 1.5×, 1 MB",
            took <= 1.5 * longest and peak <= 600 and redraw <= 1.5 * slowest and size < 1,
        )
