"""From a file, as people really save it, to subgroups, profiles or batches.

Nothing is guessed or dropped in silence. What was decided about a file is listed in the table's
``attrs["notes"]``, and what was done to its rows in `Samples.notes`.
"""

from spcnb.reading._bytes import SIZE_LIMIT
from spcnb.reading._layout import tidy_name as tidy_name
from spcnb.reading._series import to_counts, to_individuals, to_summaries
from spcnb.reading._shapes import Samples, to_batches, to_profiles, to_subgroups
from spcnb.reading._table import read_table

__all__ = [
    "SIZE_LIMIT",
    "Samples",
    "read_table",
    "to_batches",
    "to_counts",
    "to_individuals",
    "to_profiles",
    "to_subgroups",
    "to_summaries",
]
