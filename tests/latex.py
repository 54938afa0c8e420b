"""Compile LaTeX, to see that it does."""

import os
import shutil
import subprocess

import pytest


def compile_all(folder, *parts):
    if not shutil.which("pdflatex"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("NO pdflatex FOUND")
    body = "\n\\clearpage\n".join(parts)
    source = f"\\documentclass{{article}}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"
    (folder / "all.tex").write_text(source, "utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "all.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, timeout=120)
    assert done.returncode == 0, done.stdout[-1500:].decode(errors="replace")
    assert b"Missing character" not in (folder / "all.log").read_bytes()
