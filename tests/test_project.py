"""The README's example, the environment files, run.py, and what the package makes public."""

import ast
import doctest
import importlib
import importlib.util
import inspect
import re
import subprocess
import sys
import tomllib
from importlib import metadata
from pathlib import Path

import pytest
import yaml

import spcnb
from tests.common import ROOT

PUBLIC = "shewhart variance profiles batches reading datasets simulation papers teaching"
PUBLIC += " teaching.plots coursework"


@pytest.mark.parametrize("page", ["README.md", "docs/api.md", "docs/reading-files.md"])
def test_the_examples_in_the_docs_run(page):
    text = "\n".join(re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text("utf-8"), re.S))
    result = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    )
    assert result.attempted and not result.failed


PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


@pytest.mark.parametrize("name", ["environment.yml", "binder/environment.yml"])
def test_environment_files_agree_with_pyproject(name):
    listed = yaml.safe_load((ROOT / name).read_text())["dependencies"]
    wanted = [each.replace("matplotlib", "matplotlib-base") for each in PROJECT["dependencies"]]
    wanted = [each for each in wanted if not each.startswith("python-calamine")]
    # conda's matplotlib would bring Qt.
    assert [each.partition(",<")[0] for each in listed] == ["python=3.12", "pip", *wanted]
    assert name == "environment.yml" or all(",<" in each for each in listed[2:])


def test_the_citation_has_this_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == spcnb.__version__


def imports(folder):
    """(file, module, names) for each import in the folder's Python files."""
    for path in sorted((ROOT / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                yield path.relative_to(ROOT), node.module, [each.name for each in node.names]
            elif isinstance(node, ast.Import):
                yield from ((path.relative_to(ROOT), each.name, []) for each in node.names)


@pytest.mark.parametrize("folder, extra", [("spcnb", None), ("tools/book", "book")])
def test_every_library_that_is_imported_is_declared(folder, extra):
    def plain(name):
        return re.match(r"[\w-]+", name)[0].lower().replace("_", "-")

    listed = PROJECT["dependencies"] + PROJECT["optional-dependencies"].get(extra, [])
    ours = {"spcnb", "tools", "typing_extensions"}  # the last is only ever seen by mypy
    used = {module.partition(".")[0] for _, module, _ in imports(folder)}
    sources = metadata.packages_distributions()
    needed = {plain(sources[name][0]) for name in used - sys.stdlib_module_names - ours}
    assert len(needed) > 3 and needed - set(map(plain, listed)) == set()


def test_one_part_uses_another_only_through_its_init():
    def crosses(path, module, names):
        top, *steps = module.split(".")
        if top != "spcnb":
            return False
        if path.parts[0] == "tools":
            return any(re.match("_[a-z]", name) for name in [*steps, *names])
        if not steps or steps[0] == path.parts[1]:
            return False
        return len(steps) > 1 or any(name.startswith("_") for name in names)

    crossing = [each for each in [*imports("spcnb"), *imports("tools")] if crosses(*each)]
    assert crossing == []


@pytest.mark.parametrize(
    "code, unwanted",
    [
        (
            "from spcnb import batches, profiles, shewhart, simulation, variance; "
            "repr(variance.s_chart([[1, 2], [3, 5]]))",
            ["matplotlib", "ipywidgets", "statsmodels", "pandas"],
        ),
        (
            "import spcnb; spcnb.papers.standing, spcnb.teaching.report_on_counts",
            ["matplotlib", "ipywidgets", "statsmodels"],
        ),
    ],
)
def test_a_part_loads_no_library_that_it_does_not_need(code, unwanted):
    asked = f"{code}; import sys; print([name for name in {unwanted} if name in sys.modules])"
    assert subprocess.check_output([sys.executable, "-c", asked], text=True).strip() == "[]"


@pytest.mark.parametrize("name", PUBLIC.split())
def test_every_public_name_is_in_the_reference(name):
    page = (ROOT / "docs" / "api.md").read_text("utf-8")
    names = importlib.import_module(f"spcnb.{name}").__all__
    assert [each for each in names if not re.search(rf"`(\w+\.)?{each}\b", page)] == []


@pytest.mark.parametrize("name", PUBLIC.split())
def test_every_public_function_has_an_example(name):
    module = importlib.import_module(f"spcnb.{name}")
    functions = [f for each in module.__all__ if inspect.isfunction(f := getattr(module, each))]
    assert [f.__name__ for f in functions if ">>> " not in (f.__doc__ or "")] == []


def load(path):
    spec = importlib.util.spec_from_file_location("launcher", path)
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    return module


def test_an_install_shows_its_pages_only_if_it_fails(capfd):
    quietly = load(ROOT / "run.py").quietly
    quietly("Installing", sys.executable, "-c", "print('pages')")
    assert re.fullmatch(r"Installing \.* done\.\n", "".join(capfd.readouterr()))
    with pytest.raises(SystemExit, match="3"):
        quietly("Installing", sys.executable, "-c", "print('pages'); raise SystemExit(3)")
    assert "pages" in capfd.readouterr().err


@pytest.fixture
def launcher(tmp_path, monkeypatch):
    """run.py in a folder of its own, with its commands recorded and not run."""
    for name in ("run.py", "pyproject.toml"):
        (tmp_path / name).write_bytes((ROOT / name).read_bytes())
    module = load(tmp_path / "run.py")

    def start(*arguments, fail=""):
        steps = []

        def call(*command, cwd=None):
            steps.append(" ".join(command[2:4]))
            if steps[-1] == fail:
                raise SystemExit(1)
            module.SCRIPTS.mkdir(parents=True, exist_ok=True)
            Path(module.PYTHON).touch()

        module.call = call
        module.quietly = lambda doing, *command: call(*command)
        module.main(list(arguments))
        return steps

    monkeypatch.setattr(module.signal, "signal", lambda *_: None)
    return start


def test_run_py_installs_once_and_repairs_when_it_must(launcher, tmp_path):
    fresh = ["venv --clear", "pip install", "spcnb lab"]
    assert launcher() == fresh
    assert launcher("reproduce") == ["spcnb reproduce"]
    assert launcher("book", "here") == ["pip install", "-m tools.book"]
    assert launcher("test") == ["pip install", "pytest -n"] and launcher("test") == ["pytest -n"]
    with (tmp_path / "pyproject.toml").open("a") as file:
        file.write("\n")
    with pytest.raises(SystemExit):
        launcher(fail="pip install")
    assert launcher() == fresh
