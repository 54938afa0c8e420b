"""What the notebooks show things with: plots, tables, slider panels and exercise checks.

`recipe` and the ``report_on`` functions take a user's own file to a finding.
"""

from spcnb._core import console
from spcnb._plots.canvas import Plot
from spcnb._reports.batches import report_on_batches
from spcnb._reports.profiles import report_on_profiles
from spcnb._reports.report import Report
from spcnb._reports.singles import report_on_counts, report_on_individuals
from spcnb._reports.subgroups import report_on_subgroups
from spcnb.teaching import plots
from spcnb.teaching._exercises.check import Feedback, check, worked
from spcnb.teaching._form import Recipe, recipe
from spcnb.teaching._panel import Control, Panel, panel, slider
from spcnb.teaching._paper_table import PaperTable, paper_table
from spcnb.teaching._table import Table, table

__all__ = [
    "Control", "Feedback", "Panel", "PaperTable", "Plot", "Recipe", "Report", "Table", "check",
    "panel", "paper_table", "plots", "recipe", "report_on_batches", "report_on_counts",
    "report_on_individuals", "report_on_profiles", "report_on_subgroups", "slider", "table",
    "worked",
]  # fmt: skip

console.spell_out()  # what these print has Greek letters in it
