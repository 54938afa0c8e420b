"""What a file's first lines say about the rest of it."""

import re
from dataclasses import dataclass, replace

from spcnb.reading import _header, _separator, _spaced
from spcnb.reading._header import Head, Row

_WORDS = {" ": "spaces", "\t": "tabs", ",": "commas", ";": "semicolons"}


@dataclass(frozen=True)
class Layout:
    separator: str
    names: Row  # as typed; empty if there is no header
    head: list[Row]  # the first rows of data
    lines_before: int  # lines above those; a quoted cell may take several
    first_row: int  # the file's number for the first of them
    notes: list[str]
    gap: bool  # an empty row stands between the header and the data
    stamps: bool = False  # a date and the time after it are one cell, although a space parts them


def tidy_name(name: object) -> str:
    return " ".join(str(name).lower().split())


def find_layout(
    lines: list[str], first_row: int | None, separator: str, header: bool | None
) -> Layout:
    """`lines` begin at `first_row`, if the user gave one."""
    rows, ends = _separator.split(lines, separator)
    head = Head(rows, separator == " ")
    offset = first_row or 1
    start, named = _header.find_start(head)
    if first_row is not None:
        start, named = head.filled[0], named or start > head.filled[0]
    named = named if header is None else header
    last = start
    names = rows[start] if named else []
    if head.spaced and header is not False:
        texts = [lines[end - 1].expandtabs().replace("\xa0", " ") for end in ends]
        if found := _spaced.find_names(head, texts, start, named):
            (start, last, names) = found
            named = True
    data = [i for i in head.filled if i >= last + named]
    units = data.pop(0) if named and data and head.holds_units(data[0], last) else None
    if not data:
        raise ValueError("the file has a header but no rows of data")
    if head.spaced and named:
        numbered = all(rows[i][0] == str(k) for k, i in enumerate(data, 1))
        shifted = _spaced.may_be_shifted(texts[last], names, [texts[i] for i in data])
        if numbered and len(names) == len(rows[data[0]]) - 1:
            names = ["row", *names]  # R leaves its column of row numbers unnamed
        elif (shifted or len(names) < head.width) and re.search(_spaced.STAMP, texts[data[0]]):
            quoted = [re.sub(_spaced.STAMP, r'"\1"', line) for line in lines]
            if (layout := find_layout(quoted, first_row, separator, header)).names:
                return replace(layout, stamps=True)
        if shifted:
            raise ValueError(
                f"the names on row {last + offset} hold spaces, and cannot be matched to the "
                f"columns: put each in quotes, or give first_row={data[0] + offset}, header=False"
            )

    notes = [
        f"{'The header is' if named else 'There is no header: data start'} on row {start + offset}."
    ]
    if title := head.filled.index(start):
        notes.append(f"Passed over as a title above that: {title} row{'s' * (title > 1)}.")
    if units is not None:
        cells = ", ".join(dict.fromkeys(filter(None, rows[units])))
        notes.append(f"Row {units + offset} holds units ({cells}), and was passed over.")
    if separator != _separator.NONE:
        notes.append(f"Cells are separated by {_WORDS.get(separator, repr(separator))}.")
    gap = named and not rows[data[0] - 1]
    before = [0, *ends][data[0]]
    return Layout(separator, names, rows[data[0] :], before, data[0] + offset, notes, gap)
