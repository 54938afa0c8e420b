"""`spcnb reproduce` against release 1.1.0, which is taken from git, and how a simulation scales."""

import sys
from functools import partial

from spcnb import profiles
from spcnb.papers import PAPERS, hajifar
from tests.benchmarks.measure import command, megabytes, release, seconds
from tests.common import ROOT

SHARE = 0.7  # of the release's time, for the whole


def reproduce(folder, *arguments):
    """Seconds and megabytes, for the package that is in this folder."""
    words = sys.executable, "-m", "spcnb", "reproduce", "--jobs", "2", *arguments
    return command(*words, cwd=folder)[:2]


def row(what, now, then, share=None):
    ratio = now[0] / then[0]
    measured = f"{now[0]:.0f} s against {then[0]:.0f} s, or {ratio:.2f}×; "
    measured += f"{now[1]:.0f} MB against {then[1]:.0f} MB"
    if share is None:
        return what, measured, "", True
    return what, measured, f"{share}×, and no more memory", ratio <= share and now[1] <= then[1]


def rows():
    took, peak = reproduce(ROOT)
    yield "`reproduce`", f"{took:.0f} s; {peak:.0f} MB", "60 s, 1.5 GB", took <= 60 and peak < 1500
    slowest = max(
        seconds(partial(hajifar.study, n, runs=500, progress=False), 1) for n in range(1, 12)
    )
    with release() as folder:
        quick = reproduce(folder)[0]
        measured = f"{slowest:.0f} s, or {slowest / quick:.2f}× the release's quick `reproduce`"
        yield "`hajifar.study`, the slowest table at 500 runs", measured, "1×", slowest <= quick
        now, then = [], []
        for paper in PAPERS:
            now.append(reproduce(ROOT, paper, "--full"))
            then.append(reproduce(folder, paper, "--full"))
            yield row(f"`reproduce {paper} --full`", now[-1], then[-1])
    totals = ((sum(t for t, _ in found), max(m for _, m in found)) for found in (now, then))
    yield row("All four in turn", *totals, SHARE)

    chart = profiles.MewmaChart(hajifar.binomial_model(), limit=12.9)
    few, many = (
        lambda runs=runs: profiles.run_lengths(chart, profiles.Drift(0.1, 30), runs=runs)
        for runs in (10_000, 100_000)
    )
    time, memory = seconds(many, 2) / seconds(few, 2), megabytes(many) / megabytes(few)
    measured = f"time {time:.1f}×, memory {memory:.2f}×"
    met = time < 13 and memory < 1.5
    yield "`run_lengths`, 100,000 runs against 10,000", measured, "about 10×, about 1×", met
