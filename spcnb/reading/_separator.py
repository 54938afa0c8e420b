"""What separates the cells of a text file. A space stands for any run of spaces and tabs."""

import csv
import re
from statistics import mode

from spcnb.reading._numbers import is_number, is_text

_QUOTED = re.compile(r'"[^"]*"')
NONE = "\x1f"  # for a file of one column


def split(lines: list[str], separator: str) -> tuple[list[list[str]], list[int]]:
    """Each row's cells, without stray spaces or empty cells at the end, and its last line."""
    if separator == " ":
        lines = [line.replace("\t", " ").strip() + "\n" for line in lines]
    rows = []
    ends = []
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            row = [cell.strip() for cell in cells]
            while row and not row[-1]:
                row.pop()
            rows.append(row)
            ends.append(reader.line_num)
    except csv.Error as error:
        raise ValueError(f'the rows cannot be told apart ({error}): look for a stray "') from None
    return rows, ends


def find_separator(lines: list[str], decimal: str | None) -> str:
    """Judge from the first lines of a file, and most of all from the last of those."""
    filled = [line for line in lines if line.strip()]
    numeric = [line for line in filled if re.search(r"\d", line)] or filled
    body = numeric[len(numeric) // 2 :]
    unquoted = [_QUOTED.sub("q", line).strip(" \n") for line in body]

    def usual(mark: str) -> bool:
        return 2 * sum(mark in line for line in unquoted) >= len(unquoted)

    def digits_in_numbers(mark: str) -> int:
        cells = [cell for row in split(body, mark)[0] for cell in row]
        return sum(sum(map(str.isdigit, cell)) for cell in cells if is_number(cell))

    marks = [mark for mark in "\t;|, " if usual(mark)]
    if not {"\t", ";", "|"}.isdisjoint(marks):
        return max(marks, key=digits_in_numbers)  # the first of equals
    if "," in marks and not _commas_may_be_in_numbers(numeric, body):
        return ","
    if "," in marks and _commas_separate(filled, body, decimal):
        return ","
    if " " not in marks:
        return NONE
    if not all(is_number(line.strip()) for line in body):
        spaced = digits_in_numbers(" ") > digits_in_numbers(NONE)
        return " " if spaced else NONE
    # Every line is like "1 234": two cells, or one number?
    if words := len(_line_above(filled, " ").split()):
        return " " if words == mode(len(line.split()) for line in body) else NONE
    raise _in_doubt(body[-1], "separator=' '", "separator=';'")


def _commas_may_be_in_numbers(numeric: list[str], body: list[str]) -> bool:
    data = [line for line in numeric if any(map(is_number, line.strip().split(",")))]
    words = [word for line in [*data, *body] for word in line.split() if "," in word]
    return all(is_number(word) and word[0] != "," != word[-1] for word in words)


def _line_above(filled: list[str], separator: str) -> str:
    """The last line before the first that holds a number, or "" if there is none."""
    above = ""
    for line in filled:
        cells = [cell for row in split([line], separator)[0] for cell in row]
        numbers = [word for word in line.split() if "," in word[1:-1] and is_number(word)]
        if numbers or is_number(line.strip()) or (cells and not is_text(cells[-1])):
            break
        above = line.strip() if re.search(r"\w", line) else above
    return above


def _commas_separate(filled: list[str], body: list[str], decimal: str | None) -> bool:
    """Is "74,03" two cells, or one number? A header settles it, and otherwise the user must."""
    if decimal == ",":
        return False
    header = _line_above(filled, ",")
    if header and "," not in _QUOTED.sub("q", header):
        return False
    # "width, mm" above "74,03" is more likely one name than two.
    if header and ", " not in header:
        return True
    if decimal == "." and not any(re.search(r"\d,\d{3}\b", line) for line in body):
        return True
    raise _in_doubt(body[-1], "separator=','", "separator=';' with decimal=',' or decimal='.'")


def _in_doubt(line: str, as_cells: str, as_number: str) -> ValueError:
    return ValueError(
        f"{line.strip()!r} is ambiguous: it could be several cells, or a number with a decimal or "
        f"thousands separator. For cells give {as_cells}. For numbers give {as_number}."
    )
