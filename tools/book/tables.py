"""A page for each paper: which of its numbers may be used, every table, and the errata."""

from spcnb import papers
from spcnb.teaching import SIGNS, errata_table, paper_table
from tools.book import NOTEBOOKS
from tools.book.chapter import anchor

_TAUGHT_IN = {
    "takemoto": ["02", "03"],
    "sharafi": ["05"],
    "hajifar": ["06", "07", "08", "09"],
    "oliveira": ["10", "11", "12"],
}
_ABOUT = """\
In each table the printed number stands above, and the *sound value* below it: what the method gives
when it is done with no slip. A slip is our conjecture, and not knowledge of what the authors did.
[The ledger](../docs/ledger.md) has the rules, and
[one file](../spcnb/papers/full_ledger.csv) has every row.
"""


def _markdown_table(headings: list[str], rows: list[list[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


def _section(heading: str, html: str) -> str:
    return f'## {heading}\n\n```{{raw}} html\n<div class="printed">{html}</div>\n```\n'


def page(paper: str) -> str:
    ledger = papers.stored_ledger()
    counts = papers.standing_counts(ledger, by=["paper"]).loc[paper]
    key = [
        [SIGNS[name], f"**{name}**", counts[name], meaning]
        for name, meaning in papers.MEANINGS.items()
    ]
    taught = (p for p in NOTEBOOKS if p.name[:2] in _TAUGHT_IN[paper])
    links = ", ".join(f"[{p.name[:2]}](../notebooks/{p.name})" for p in taught)
    tables = {
        "In the text" if name == "text" else f"Table {name}": paper_table(ledger, paper, name)
        for name in papers.table_names(paper)
    }
    contents = [f"- [{name}](#{anchor(name)}). {shown.advice}" for name, shown in tables.items()]
    parts = [
        f"# {paper.title()}'s numbers\n\n{papers.citation(paper)}\n",
        _markdown_table(["sign", "standing", "numbers", "meaning"], key),
        _ABOUT,
        "\n".join([*contents, "- [Errata](#errata), for the formulas too.\n"]),
        f"[Its walkthrough](../notebooks/papers/{paper}.ipynb) takes an hour. "
        f"It is taught in {links}, and notebook 15 says [which of its conclusions "
        "stand](../notebooks/15_what_reproduced.ipynb#which-conclusions-stand).\n",
    ]
    for name, shown in tables.items():
        parts.append(_section(name, shown._repr_html_()))
    return "\n".join([*parts, _section("Errata", errata_table(paper)._repr_html_())])
