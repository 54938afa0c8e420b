"""Print on a console that has no Greek letters, as is common on Windows."""

import codecs
import io
import sys
import unicodedata

_SIGNS = {
    "−": "-", "≤": "<=", "≥": ">=", "≈": "~", "→": "->", "√": "sqrt", "∞": "inf", "\u0302": "-hat",
    "\u0304": "-bar", "✓": "+", "◇": "*", "○": "o", "✗": "x", "λ": "lambda",
}  # fmt: skip


def _spelt(character: str) -> str:
    if character in _SIGNS:
        return _SIGNS[character]
    if (name := unicodedata.name(character, "")).startswith("GREEK SMALL LETTER"):
        return name.split()[3].lower()
    plain = unicodedata.normalize("NFKC", character)  # ₀ is 0
    return (plain if plain.isascii() else character).encode("ascii", "backslashreplace").decode()


def _spell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_spelt, error.object[error.start : error.end])), error.end


def spell_out() -> None:
    """Where printing would raise UnicodeEncodeError, write "sigma0" for σ₀, or an escape."""
    codecs.register_error("spcnb", _spell)
    stream = sys.stdout
    narrow = isinstance(stream, io.TextIOWrapper) and "utf" not in stream.encoding.lower()
    if narrow and stream.errors in ("strict", "surrogateescape"):
        stream.reconfigure(errors="spcnb")  # type: ignore[union-attr]
