"""From a user's own file to a finding. Nothing here needs a widget."""

from spcnb._reports.batches import report_on_batches
from spcnb._reports.profiles import report_on_profiles
from spcnb._reports.report import Report
from spcnb._reports.singles import report_on_counts, report_on_individuals
from spcnb._reports.subgroups import report_on_subgroups

__all__ = [
    "Report",
    "report_on_batches",
    "report_on_counts",
    "report_on_individuals",
    "report_on_profiles",
    "report_on_subgroups",
]
