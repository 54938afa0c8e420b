"""Rebuild executed notebooks from their .py sources: `python3 run.py refresh [NN ...]`.

Each NN is the start of a path in notebooks/, such as 05, papers or assignments/sharafi.
"""

import sys
import time
from pathlib import Path

import jupytext
import nbformat
from nbclient import NotebookClient

CONFIG = "assignments/nbgrader_config.py"
FOLDER = Path(__file__).resolve().parents[1] / "notebooks"
SCRIPTS = sorted({*FOLDER.glob("*.py"), *FOLDER.glob("[!.]*/*.py")} - {FOLDER / CONFIG})
FOLDED = {"source_hidden": True, "outputs_hidden": True}
# JupyterLab refuses a pair unless the .ipynb gives the .py back, down to its blank lines.
KEPT = {"tags", "nbgrader", "slideshow", "lines_to_next_cell", "lines_to_end_of_cell_marker"}


def sources(notebook):
    return [(cell.cell_type, cell.source, cell.metadata.get("tags", [])) for cell in notebook.cells]


def has_edits_of_its_own(script, paired):
    """Whether the .ipynb was changed after the .py, in a way that rebuilding would throw away."""
    if not paired.exists() or paired.stat().st_mtime <= script.stat().st_mtime:
        return False
    return sources(nbformat.read(paired, 4)) != sources(jupytext.read(script))


def refresh(script):
    paired = script.with_suffix(".ipynb")
    if has_edits_of_its_own(script, paired):
        sys.exit(
            f"{paired.name} is newer than its .py and differs: copy its edits over, or delete it"
        )
    notebook = jupytext.read(script)
    client = NotebookClient(
        notebook, timeout=300, record_timing=False, store_widget_state=False, coalesce_streams=True
    )
    client.execute(cwd=script.parent)
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    notebook.metadata.jupytext.pop("text_representation", None)
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        tags = cell.metadata.get("tags")
        cell.metadata = {key: value for key, value in cell.metadata.items() if key in KEPT}
        if cell.cell_type == "code" and "solution" in (tags or []):
            cell.metadata.update(jupyter=FOLDED, collapsed=True)
        if "hide-input" in (tags or []):
            cell.metadata.update(jupyter={"source_hidden": True})
    nbformat.write(notebook, paired)


if __name__ == "__main__":
    for start in sys.argv[1:] or [""]:
        scripts = [
            path for path in SCRIPTS if path.relative_to(FOLDER).as_posix().startswith(start)
        ]
        if not scripts:
            sys.exit(f"no notebook's name starts with {start!r}")
        for script in scripts:
            began = time.monotonic()
            refresh(script)
            print(f"{script.stem}: {time.monotonic() - began:.0f} s", flush=True)
