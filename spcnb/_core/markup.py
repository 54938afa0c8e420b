"""Put plain text into HTML or LaTeX, so that it stays text."""

import html
import re
import unicodedata
from collections.abc import Sequence

_LATEX = {
    "\\": r"\textbackslash{}", "~": r"$\sim$", "^": r"\^{}", "<": "$<$", ">": "$>$", "|": "$|$",
    "[": "{[}", "*": "{*}", "\u00a0": "~", "−": "$-$", "±": r"$\pm$", "≤": r"$\le$", "≥": r"$\ge$",
    "≈": r"$\approx$", "×": r"$\times$", "√": r"$\surd$", "∞": r"$\infty$", "→": r"$\to$",
    "…": r"\dots{}", "–": "--", "•": r"$\bullet$", "†": r"$\dagger$", "µ": r"$\mu$",
    "✓": r"$\surd$", "✗": r"$\times$", "◇": r"$\diamond$", "○": r"$\circ$",
    **{mark: "\\" + mark for mark in "&%$#_{}"},
}  # fmt: skip
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"  # those that LaTeX has a command for
_ACCENTS = {"\u0302": r"\hat", "\u0304": r"\bar"}


def as_html(text: str, tag: str = "p", attributes: str = "") -> str:
    """The classes keep MathJax away from a $."""
    return f'<{tag} class="tex2jax_ignore mathjax_ignore"{attributes}>{html.escape(text)}</{tag}>'


def _command(greek: str) -> str:
    name = unicodedata.name(greek).split()[-1].replace("LAMDA", "LAMBDA")
    return "\\" + (name.title() if greek.isupper() else name.lower())


def as_latex(text: str) -> str:
    """For pdflatex with no packages. A letter that is neither Latin nor Greek is left as it is."""

    def spell(found: re.Match[str]) -> str:
        letter, accent = found.groups()
        symbol = _command(letter) if letter in _GREEK else letter
        if accent:
            return f"${_ACCENTS[accent]}{{{symbol}}}$"
        if letter in _GREEK:
            return f"${symbol}$"
        for form, mark in [("<sub>", "_"), ("<super>", "^")]:
            if unicodedata.decomposition(letter).startswith(form):
                return f"${mark}{{{unicodedata.normalize('NFKD', letter)}}}$"
        return _LATEX.get(letter, letter)

    return re.sub(r"(.)([\u0302\u0304])?", spell, " ".join(text.splitlines()))


def latex_tabular(head: Sequence[Sequence[str]], body: Sequence[Sequence[str]], left: int) -> str:
    """Rows of cells that are LaTeX already. The first `left` columns are labels."""

    def lines(rows: Sequence[Sequence[str]]) -> list[str]:
        return [" & ".join(row) + r" \\" for row in rows]

    alignment = "l" * left + "r" * (len(body[0]) - left)
    begin = rf"\begin{{tabular}}{{{alignment}}}"
    rule = r"\hline"
    return "\n".join([begin, rule, *lines(head), rule, *lines(body), rule, r"\end{tabular}", ""])
