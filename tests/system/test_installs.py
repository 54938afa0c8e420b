"""Each way of installing gives a course that runs, in a new environment away from the checkout."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.common import COURSE, HANDED_OUT, NOTEBOOKS, ROOT

pytestmark = pytest.mark.skipif(os.name == "nt", reason="uses bash")


def call(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=1200, **options)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-4000:]
    return done.stdout


@pytest.fixture
def clone(tmp_path):
    """A repository of the files as they stand, committed or not."""
    folder = tmp_path / "clone"
    for name in ("spcnb", "notebooks", "binder"):
        shutil.copytree(
            ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__", ".*")
        )
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    for step in (
        "init",
        "add .",
        "-c user.name=test -c user.email= -c commit.gpgsign=false commit -m copy",
    ):
        call("git", *step.split(), cwd=folder)
    return folder


@pytest.fixture
def environment(tmp_path):
    call(sys.executable, "-m", "venv", tmp_path / "env")
    path = f"{tmp_path / 'env' / 'bin'}{os.pathsep}{os.environ['PATH']}"
    yield os.environ | {"PATH": path, "PIP_NO_COMPILE": "0"}  # to pip, 0 here means do not compile
    shutil.rmtree(tmp_path / "env")


def run_some(folder, environment, *numbers):
    assert {p.relative_to(folder) for p in folder.rglob("*.ipynb")} == {
        p.relative_to(COURSE) for p in HANDED_OUT
    }
    names = [NOTEBOOKS[number].name for number in numbers]
    call(
        "python",
        "-m",
        "pytest",
        "--nbval",
        "--nbval-current-env",
        *names,
        cwd=folder,
        env=environment,
    )


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_install_hands_out_the_course(source, clone, environment, tmp_path):
    target = f"git+{clone.as_uri()}"
    if source == "wheel":
        call("pip", "wheel", "--no-deps", "-w", tmp_path, clone, env=environment)
        target = next(tmp_path.glob("spcnb-*.whl"))
    call("pip", "install", target, env=environment)
    shutil.rmtree(clone)
    call("spcnb", "lab", "course", "--no-launch", cwd=tmp_path, env=environment)
    call("spcnb", "assignments", "graded", cwd=tmp_path, env=environment)
    assert len(list(tmp_path.glob("graded/source/*/*.ipynb"))) == 4
    # Between them these use every dependency and every kind of packaged file.
    run_some(tmp_path / "course", environment, *((12, 14) if source == "wheel" else (0, 15)))


def test_binder_s_post_build_survives_a_failed_fetch(clone, environment, tmp_path):
    (tmp_path / "FordA_TRAIN.tsv").write_text("refused by its checksum, before any download")
    shown = call(
        "bash", "binder/postBuild", cwd=clone, env=environment | {"SPCNB_DATA": str(tmp_path)}
    )
    assert "FordA was not fetched" in shown
    run_some(clone / "spcnb-course", environment, 0)
    asked = "jupyter lab --show-config"
    settings = call(*asked.split(), env=environment)
    assert "/lab/tree/spcnb-course/00_start_here.ipynb" in settings
    assert "spcnb._app.server.Kernels" in settings and ".memory = 1000000000" in settings


def test_panels_and_uploads_work_under_the_ipywidgets_of_colab(tmp_path):
    old = "ipywidgets==7.7.1", "ipython-genutils"
    call(sys.executable, "-m", "pip", "install", "--no-deps", "--target", tmp_path, *old)
    place = {"cwd": ROOT, "env": os.environ | {"PYTHONPATH": str(tmp_path)}}
    asked = "import ipywidgets; print(ipywidgets.__version__)"
    assert call(sys.executable, "-c", asked, **place).strip() == "7.7.1"
    call(
        sys.executable,
        "-m",
        "pytest",
        "tests/teaching/test_forms.py",
        "tests/teaching/test_panels.py",
        **place,
    )
