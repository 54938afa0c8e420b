"""One sheet of a workbook as tab-separated text, so that it is read as any other file is."""

import csv
import datetime
import io
import posixpath
import re
import warnings
import zipfile
from collections.abc import Sequence
from xml.etree import ElementTree

from spcnb._core import listed
from spcnb.reading._bytes import check_size
from spcnb.reading._notes import Notes
from spcnb.reading._numbers import could_be_thousands

STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # a zip archive, and the container of an xls
Sheets = dict[str, list[Sequence[object]]]
# What openpyxl does not tell when it streams a sheet's values.
_NO_VALUE = re.compile(
    rb'<c (?![^>]*t="str")[^>]*?\br="(\w+)"[^>]*>\s*<f\b[^>]*(?:/>|>[^<]*</f>)\s*'
    rb"(?:<v ?/>|<v></v>)?\s*</c>"
)
_HIDDEN = re.compile(rb'<row (?=[^>]*hidden="(?:1|true)")[^>]*?\br="(\d+)"')


def sheet_as_text(content: bytes, sheet: str | None, notes: Notes) -> str:
    sheets, parts = _open(content)
    if sheet is None:
        filled = [name for name, rows in sheets.items() if any(map(any, rows))]
        numeric = [
            name
            for name in filled
            if any(type(cell) in (int, float) for row in sheets[name] for cell in row)
        ]
        if len(choices := numeric or filled) > 1:
            raise ValueError(f"the workbook has data on the sheets {choices}: pick one with sheet=")
        sheet = next(iter(choices or sheets))
    if sheet not in sheets:
        raise ValueError(f"sheet={sheet!r} is not among the workbook's sheets, {list(sheets)}")
    notes.add(f"Read from the sheet {sheet!r}.")
    xml = zipfile.ZipFile(io.BytesIO(content)).read(parts[sheet]) if parts else b""
    if cells := [cell.decode() for cell in _NO_VALUE.findall(xml)]:
        raise ValueError(
            f"cell {listed(cells)} holds a formula with no stored value: open the workbook in a "
            "spreadsheet program and save it, so that the formulas are worked out"
        )
    if hidden := list(map(int, _HIDDEN.findall(xml))):
        notes.add(f"Hidden rows were read like the others: row {listed(hidden)}.")
    if not parts:
        notes.add("Any hidden rows were read like the others.")
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerows(_spell_row(row) if row else () for row in sheets[sheet])
    return text.getvalue().rstrip("\n") + "\n"


def _open(content: bytes) -> tuple[Sheets, dict[str, str]]:
    """Each sheet's rows, and for an xlsx the part of the archive that holds it."""
    members = []
    if content.startswith(STARTS[0]):
        try:
            members = zipfile.ZipFile(io.BytesIO(content)).infolist()
        except zipfile.BadZipFile:
            raise ValueError("the workbook is damaged or cut short: save it again") from None
        check_size(sum(member.file_size for member in members))
    xlsx = any(member.filename == "[Content_Types].xml" for member in members)
    try:
        sheets, parts = _xlsx(content) if xlsx else (_xls_or_ods(content), {})
    except Exception as error:  # the libraries let out whatever their parsers raise
        raise ValueError(
            f"this cannot be read as a workbook ({error}): if it is one, save it as .xlsx, with no "
            "password"
        ) from None
    if not sheets:
        raise ValueError("the workbook has no sheet of cells")
    return sheets, parts


def _xlsx(content: bytes) -> tuple[Sheets, dict[str, str]]:
    """openpyxl gives each row as it stands. calamine would fill the rectangle round all cells."""
    import openpyxl  # here, so that `import spcnb` does not wait for it

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and other parts that hold no data
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some programs state a size that leaves rows out
        sheets = {sheet.title: list(sheet.iter_rows(values_only=True)) for sheet in book.worksheets}
    return sheets, _sheet_parts(zipfile.ZipFile(io.BytesIO(content)))


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """Follow the format's links: from its list of parts to the workbook, and on to each sheet."""
    kinds = ElementTree.fromstring(archive.read("[Content_Types].xml"))
    mains = (part for part in kinds if part.get("ContentType", "").endswith(".main+xml"))
    book = next((part.get("PartName") for part in mains), None) or "/xl/workbook.xml"
    folder, name = posixpath.split(book)
    links = ElementTree.fromstring(archive.read(f"{folder}/_rels/{name}.rels".lstrip("/")))
    targets = {link.get("Id"): posixpath.join(folder, link.attrib["Target"]) for link in links}
    return {
        sheet.attrib["name"]: posixpath.normpath(targets[link]).lstrip("/")
        for sheet in ElementTree.fromstring(archive.read(book.lstrip("/"))).iterfind("*/{*}sheet")
        for attribute, link in sheet.items()
        if attribute.endswith("}id")
    }


def _xls_or_ods(content: bytes) -> Sheets:
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets: Sheets = {}
    for name in book.sheet_names:
        rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        sheets[name] = [() if row.count("") == len(row) else row for row in rows]
    return sheets


def _spell_row(row: Sequence[object]) -> list[str]:
    cells = list(map(_spell, row))
    while cells and not cells[-1].strip():
        cells.pop()
    return cells


def _spell(cell: object) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 2**53:
        return str(int(cell))
    if isinstance(cell, float) and could_be_thousands(repr(cell)):
        return f"{cell!r}0"  # a stored number is not in doubt, and its text must not be
    return "" if cell is None else str(cell)
