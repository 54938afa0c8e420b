"""Clocks, memory gauges, and the release that we measure against."""

import subprocess
import tempfile
import time
import timeit
import tracemalloc
from contextlib import contextmanager, suppress

import psutil

from tests.released import history


@contextmanager
def release():
    """A folder that holds the package and the notebooks of release 1.1.0."""
    with tempfile.TemporaryDirectory() as folder:
        yield history.unpack("1.1.0", folder, "spcnb", "notebooks")


def seconds(call, repeat=5):
    """The best of a few tries, which is the one least disturbed by other work."""
    return min(timeit.repeat(call, number=1, repeat=repeat))


def megabytes(call):
    """The peak of what Python and NumPy allocate during one call."""
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def command(*words, **options):
    """Seconds, the peak resident megabytes of the process and its children together, and output."""
    with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
        began, peak = time.perf_counter(), 0
        process = psutil.Popen(words, stdout=output, stderr=subprocess.STDOUT, **options)
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(each.memory_info().rss for each in family))
            time.sleep(0.1)
        elapsed = time.perf_counter() - began
        output.seek(0)
        text = output.read()
    if process.returncode:
        raise RuntimeError(f"{words} failed:\n{text[-3000:]}")
    return elapsed, peak / 1e6, text
