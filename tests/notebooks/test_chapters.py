"""Every notebook has the parts that docs/contributing.md promises a reader."""

import ast
import re
from statistics import median

import nbformat
import pytest

from spcnb.teaching._exercises.check import exercises
from spcnb.teaching._exercises.kinds import Function
from tests.common import NOTEBOOKS

CELLS = {path.name[:2]: nbformat.read(path, 4).cells for path in NOTEBOOKS}
TAUGHT = [name for name in CELLS if name not in ("00", "14")]  # a tour, and a set of forms
CHAPTERS = [name for name in TAUGHT if name != "15"]


def sources(name, kind):
    return [cell.source for cell in CELLS[name] if cell.cell_type == kind]


@pytest.mark.parametrize("name", TAUGHT)
def test_it_opens_and_closes_as_the_others_do(name):
    prose = sources(name, "markdown")
    headings = re.findall(r"^## (.+)", "\n".join(prose), re.M)
    assert headings[-1] == "References" and "**Time:**" in prose[0]
    assert "**Read first:**" in prose[0]
    if name in CHAPTERS:
        assert headings[-4:-1] == ["Summary", "Exercises", "For a reading group"]


@pytest.mark.parametrize("name", TAUGHT)
def test_the_cells_are_small(name):
    assert median(len(source.splitlines()) for source in sources(name, "code")) <= 5
    for cell in CELLS[name]:
        # A folded cell shows its first line, which must say what is in it.
        assert "hide-input" not in cell.metadata.get("tags", []) or cell.source.startswith("# ")


@pytest.mark.parametrize("name", TAUGHT)
def test_each_figure_has_alternative_text_and_each_chart_a_centre_line(name):
    for cell in CELLS[name]:
        for output in cell.get("outputs", []):
            if "image/png" in output.get("data", {}):
                assert len(output.metadata["image/png"]["alt"]) > 30, cell.source
    for node in ast.walk(ast.parse("\n".join(sources(name, "code")))):
        if isinstance(node, ast.Call) and ast.unparse(node.func) == "plots.chart":
            assert "centre" in [keyword.arg for keyword in node.keywords], ast.unparse(node)


@pytest.mark.parametrize("name", TAUGHT)
def test_each_prediction_has_its_answer_folded_below(name):
    found = re.findall(r"\*Predict|<summary>Answer", "\n".join(sources(name, "markdown")))
    assert found and found == ["*Predict", "<summary>Answer"] * (len(found) // 2)


@pytest.mark.parametrize("name", CHAPTERS)
def test_each_exercise_has_a_place_to_answer_and_a_folded_solution(name):
    cells = CELLS[name]
    checked = {number: each for number, each in exercises().items() if number.startswith(name)}
    solutions = [cell for cell in cells if "solution" in cell.metadata.get("tags", [])]
    code = [cell for cell in solutions if cell.cell_type == "code"]
    assert len(checked) >= 3 and any(isinstance(each, Function) for each in checked.values())
    for exercise, cell in zip(checked, code, strict=True):
        attempt = cells[cells.index(cell) - 1]
        assert re.search(rf'check\("{exercise}", \w+\)$', attempt.source)
        assert "in place of the dots" in attempt.outputs[0].data["text/plain"]
        # A folded cell still shows its first line, and its output once it has run.
        assert cell.source.startswith(f"# Solution {exercise[3:]}\n")
        assert re.search(rf'^worked\(\s*"{exercise}"', cell.source, re.M)
        for output in cell.outputs:
            assert output.data["text/html"].startswith("<details>")
        assert cell.metadata.jupyter.source_hidden and cell.metadata.jupyter.outputs_hidden
    derivations = [cell.source for cell in solutions if cell.cell_type == "markdown"]
    assert derivations and all(text.startswith("<details>") for text in derivations)
