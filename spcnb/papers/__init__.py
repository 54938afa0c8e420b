"""The four papers: their settings, their printed numbers, and which of those may be used."""

from spcnb.papers import hajifar, oliveira, sharafi, takemoto
from spcnb.papers._errata import citation as citation
from spcnb.papers._errata import errata
from spcnb.papers._laid_out import Entry as Entry
from spcnb.papers._laid_out import LaidOut as LaidOut
from spcnb.papers._laid_out import lay_out as lay_out
from spcnb.papers._ledger import cells, reproduce, stored_ledger, verdict_counts
from spcnb.papers._printed import PAPERS, printed
from spcnb.papers._printed import table_names as table_names
from spcnb.papers._standing import MEANINGS as MEANINGS
from spcnb.papers._standing import STANDINGS, corrected, standing, standing_counts
from spcnb.papers._verdicts import VERDICTS, table_fit

__all__ = [
    "PAPERS",
    "STANDINGS",
    "VERDICTS",
    "cells",
    "corrected",
    "errata",
    "hajifar",
    "oliveira",
    "printed",
    "reproduce",
    "sharafi",
    "standing",
    "standing_counts",
    "stored_ledger",
    "table_fit",
    "takemoto",
    "verdict_counts",
]
