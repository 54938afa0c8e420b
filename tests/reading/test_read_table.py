"""Files as people save them give the clean file's table, or a message that names the cause."""

import datetime
import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from spcnb import ModelWarning
from spcnb.reading import _bytes, read_table

CLEAN = pd.DataFrame(
    {"lot": ["Åsa 2", "NA", "L10"], "width": [1234.5, -0.25, 998.125], "count": [12000, 7, 310]}
)
TEXT = CLEAN.to_csv(index=False, lineterminator="\n")
GERMAN = "lot;width;count\nÅsa 2;1.234,5;12.000\nNA;-0,25;7\nL10;998,125;310\n"


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


SAVED = {
    **{name: TEXT.encode(name) for name in ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"]},
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "no last newline": TEXT.rstrip().encode(),
    "tabs": TEXT.replace(",", "\t").encode(),
    "semicolons": TEXT.replace(",", ";").encode(),
    "decimal commas": GERMAN.encode(),
    "spaces in thousands": GERMAN.replace(".", "\u202f").encode(),
    "apostrophes": TEXT.replace("1234", "1'234").encode(),
    "quoted thousands": TEXT.replace("1234.5,12000", '"1,234.5","12,000"').encode(),
    "sep line": ("sep=|\n" + TEXT.replace(",", "|")).encode(),
    "title": ("Widths, line 3 (2024)\n\n" + TEXT).encode(),
    "padded title": ("Widths,,\nOperator,17,\n,,\n" + TEXT).encode(),
    "units": TEXT.replace("count\n", "count\n,mm,-\n").encode(),
    "empty rows": TEXT.replace("\n", "\n\n,,\n").encode(),
    "empty columns": "".join(f",{line},,\n" for line in TEXT.splitlines()).encode(),
    "stray spaces": TEXT.replace(",", " ,  ").encode(),
    "capitals": TEXT.replace("lot,width", "LOT,Width").encode(),
    "true minus": TEXT.replace("-", "−").encode(),
    "spaces": b'Gear\n1. WIDTH\n \nlot  width count\n-----\n "%s" 1234.5 12000\n NA -0.25\t7 \n'
    b" L10 998.125 310\n" % "Åsa 2".encode(),
    "markdown": (
        "~~~text\n| lot | width | count |\n|:--|--:|--:|\n"
        + "".join(f"| {line.replace(',', ' | ')} |\n" for line in TEXT.splitlines()[1:])
        + "~~~\n"
    ).encode(),
    "brackets": TEXT.replace("-0.25", "(0.25)").encode(),
    "unknown units": TEXT.replace("count\n", "count\n,thou,pcs\n").encode(),
    "xlsx": workbook(notes=[["About"]], data=[["Title"], [], list(CLEAN), *CLEAN.values.tolist()]),
}


@pytest.mark.parametrize("name", SAVED)
def test_every_way_of_saving_gives_the_clean_table(name):
    assert_frame_equal(read_table(SAVED[name]), CLEAN)


def test_a_path_an_open_file_and_an_upload_agree(tmp_path):
    (path := tmp_path / "a.csv").write_bytes(TEXT.encode())
    for source in (path, str(path), TEXT, io.StringIO(TEXT), memoryview(TEXT.encode())):
        assert_frame_equal(read_table(source), CLEAN)


@pytest.mark.filterwarnings("ignore:The file does not state its encoding")
@pytest.mark.parametrize(
    "code_page, name", [("cp1252", "größe in µm"), ("cp1251", "диаметр поршневого кольца")]
)
def test_windows_code_pages(code_page, name):
    assert list(read_table(f"lot;{name}\n1;2,5\n".encode(code_page))) == ["lot", name]


def test_a_guessed_code_page_is_owned_up_to_and_can_be_given():
    content = "lot;диаметр поршневого кольца\n1;2,5\n".encode("cp1251")
    with pytest.warns(ModelWarning, match="encoding="):
        read_table(content)
    assert read_table(content, encoding="cp1251").iloc[0, 1] == 2.5


@pytest.mark.parametrize(
    "text, options, expected",
    [
        ("5.1,5.3\n5.2\n5.0,5.4,5.5\n", {}, [[5.1, 5.3, None], [5.2, None, None], [5, 5.4, 5.5]]),
        ("mm\n74,03\n74,002\n", {}, [[74.03], [74.002]]),
        ("mm\n74.030\n74.002\n", {}, [[74.03], [74.002]]),
        ("a b\n1,5 2,5\n3,5 4\n", {}, [[1.5, 2.5], [3.5, 4]]),
        ("g,series\n76,1\n82,1\n", {}, [[76, 1], [82, 1]]),
        ("lot,n\nLot 1,5\nLot 2,6\n", {}, [["Lot 1", 5], ["Lot 2", 6]]),
        ("mm\n1.5\nNA\n2.5\n", {}, [[1.5], [None], [2.5]]),
        ("n\n1 234\n2 345\n", {}, [[1234], [2345]]),
        ("n\n1,234\n2,345\n", {"decimal": ","}, [[1.234], [2.345]]),
        ("n\n1,234\n2,345\n", {"decimal": "."}, [[1234], [2345]]),
        ("76,1\n82,1\n", {"separator": ","}, [[76, 1], [82, 1]]),
        ("id,mm\n007,1\n7,2\n", {}, [["007", 1], ["7", 2]]),
        ("id,mm\n1.1,1\n1.10,2\n", {"text": ["ID"]}, [["1.1", 1], ["1.10", 2]]),
        ("id,n\n12345678901234567,1\n12345678901234568,2\n", {}, None),
        ("day,mm\nMon,\nTue,NA\nWed,2.5\n", {}, [["Mon", None], ["Tue", None], ["Wed", 2.5]]),
        ("L1,\nL2,1.5\nL3,2.5\n", {}, [["L1", None], ["L2", 1.5], ["L3", 2.5]]),
        ("lot,0.1,0.2\n1,3,4\n2,5,4\n", {}, [[1, 3, 4], [2, 5, 4]]),
        ("lot,1,2,5\nL1,3,4,9\nL2,5,4,8\n", {}, [["L1", 3, 4, 9], ["L2", 5, 4, 8]]),
        ('"mm" "n"\n"1" 5.5 3\n"2" 6.5 4\n', {}, [[1, 5.5, 3], [2, 6.5, 4]]),
        ('a,b\n"x\ny",1.5\nz,2\n', {}, [["x\ny", 1.5], ["z", 2]]),
        ("mm\n1.5\n\n2.5\n3.5\n\n", {}, [[1.5], [None], [2.5], [3.5]]),
        ('mm\n1\n2\n""\n4\n\n\n7\n', {}, [[1], [2], [None], [4], [None], [None], [7]]),
        ("n\n1\n2\n\n3\n4\n\n5\n6\n", {}, [[1], [2], [3], [4], [5], [6]]),
        ("a b\n1 *\n2 3.5\n", {}, [[1, None], [2, 3.5]]),
        ("lot,mm\nA,\nB,1.5\n", {}, [["A", None], ["B", 1.5]]),
        ("mm\nN/A\n1.5\n", {}, [[None], [1.5]]),
        ("yield\n9,5 %\n-2%\n0\n", {}, [[9.5], [-2], [0]]),
        ("a;b\nx;(1.204,5)\ny;3\n", {}, [["x", -1204.5], ["y", 3]]),
        ("id,n\n(1),5\n(2),6\n", {}, [["(1)", 5], ["(2)", 6]]),
        ("lot,50%,10%\nA,3,4\nB,5,4\n", {}, [["A", 3, 4], ["B", 5, 4]]),
        ("id,n\n3.9,1\n3.10,2\n4.1,3\n", {}, [["3.9", 1], ["3.10", 2], ["4.1", 3]]),
        ("id,n\n09.2020,1\n10.2020,2\n", {}, [["09.2020", 1], ["10.2020", 2]]),
        ("t,n\n0.09,1\n0.10,2\n0.11,3\n", {}, [[0.09, 1], [0.1, 2], [0.11, 3]]),
        ("day,n\n1,5\n2,6\nSum,11\n", {}, [["1", 5], ["2", 6], ["Sum", 11]]),
        ("Title\nmm\n1.5\n", {"first_row": 2}, [[1.5]]),
        ("10,20\n1.5,2\n", {"header": True}, [[1.5, 2]]),
    ],
)
def test_no_row_of_data_is_lost_or_misread(text, options, expected):
    table = read_table(text.encode(), **options)
    if expected is None:
        expected = [[line[:17], int(line[18:])] for line in text.split()[1:]]
    assert table.astype(object).where(table.notna(), None).values.tolist() == expected


LONG = "".join(f"{i},{i}.5\n" for i in range(1, 1000))


@pytest.mark.parametrize(
    "text, message",
    [
        ("n\n1,234\n2,345\n", "row 2, column 'n'.*ambiguous.*decimal="),
        ("1,234\n2,345\n", "ambiguous.*separator=.*decimal="),
        ("width, mm\n74,03\n74,1\n", "ambiguous.*separator="),
        ("1 234\n2 345\n", "ambiguous.*separator="),
        ("a,b\n1,2.5\n\n2,oops\n3,1.5\n", "row 4, column 'b' has 'oops'"),
        ("a,b\n1,oops\n2,2.5\n3,1.5\n", "row 2, column 'b' has 'oops'"),
        ("a,b\nx,oops\ny,2.5\nz,1.5\n", "row 2, column 'b' has 'oops'"),
        ("b\noops\n2.5\n1.5\n", "row 2, column 'b' has 'oops'"),
        ("1,oops,3\n2,2.5,1\n3,1.5,0\n", "row 1, column 'column_2' has 'oops'"),
        (f"a,b\n{LONG}1000,<0.1\n", "row 1001, column 'b' has '<0.1'"),
        (f"a,b\n{LONG}1000,inf\n", "row 1001, column 'b' has 'inf'"),
        (f"a,b\n{LONG}1000,1,234.5\n", "row 1001 has more cells"),
        ("a;b\n1;2,5\n2;3.5\n3;1,5\n", "row 3, column 'b'.*decimal mark"),
        ("a b c\n1 2 3\n4 5\n6 7 8\n9 9 9\n", "row 3 has fewer cells"),
        (f'a,b\n{LONG}"1000,2\n', "row 1001 opens a quotation mark"),
        ("a;b\n1;2,5\n2;≥ 9,9\n3;1,5\n", "row 3, column 'b'.*detection limit"),
        ("a,b\n1,2.5\n2,n.d.\n3,1.5\n", "row 3, column 'b'.*detection limit"),
        ("a,b\n1,2.5%\n2,0.03\n3,1.5%\n", "row 3, column 'b' has '0.03'.*% sign"),
        ("lot,x,y\nL1,ERR,ERR\nL2,1,2\nL3,2,1\n", "row 2, column 'x' has 'ERR'"),
        ("Lot  Net weight\nLot 1  5.5\nLot 2  5.6\n", "row 1 hold spaces.*header=False"),
        ("Time Width Net weight\n1/2/25 8:00 5.5 200\n1/2/25 8:01 5.6 201\n", "hold spaces"),
        ("", "empty"),
        (" \n,,\n", "empty"),
        ("a,b\n", "no rows"),
        ("%PDF-1.4", "PDF"),
        ("PK\x03\x04 and no more", "damaged"),
    ],
    ids=lambda value: value[:20],
)
def test_trouble_is_named_with_its_place(text, message):
    with pytest.raises(ValueError, match=message):
        read_table(text.encode())


def test_evidence_far_down_the_file_decides_the_decimal_mark():
    text = "a;b\n" + "1;1.234\n" * 1000 + "2;1.234,5\n"
    assert read_table(text.encode())["b"].iloc[[0, -1]].tolist() == [1234, 1234.5]
    with pytest.warns(ModelWarning, match="decimal=','"):
        assert read_table(b"a;b\n1;1.234\n")["b"][0] == 1.234


def test_notes_say_what_was_passed_over():
    notes = " ".join(read_table(b"Title\n\na,a\n1,2\n\n3,4\n").attrs["notes"])
    assert "row 3" in notes and "title" in notes and "Empty rows passed over: 1" in notes


def test_workbooks():
    rows = [["day", "mm", "typed"], [datetime.datetime(2024, 3, 1), 1.234, "1,5"]]
    assert read_table(workbook(a=rows)).values.tolist() == [["2024-03-01", 1.234, 1.5]]
    two = workbook(a=rows, b=[["n"], [5]])
    with pytest.raises(ValueError, match="sheet="):
        read_table(two)
    assert read_table(two, sheet="b")["n"].tolist() == [5]


def test_size_limit_holds_for_files_and_for_what_a_workbook_unpacks_to(tmp_path, monkeypatch):
    monkeypatch.setattr(_bytes, "SIZE_LIMIT", 10_000)
    (tmp_path / "big.csv").write_text("1\n" * 6000)
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", " " * 20_000)
    for name in ("big.csv", "big.xlsx"):
        with pytest.raises(ValueError, match="size limit"):
            read_table(tmp_path / name)


@pytest.mark.parametrize("seed", range(60))
def test_random_tables_survive_random_ways_of_saving(seed):
    rng = np.random.default_rng(seed)
    rows = rng.choice([3, 30, 600])
    clean = pd.DataFrame({"lot": [f"L{i}" for i in range(rows)], "n": rng.integers(-9, 999, rows)})
    for j in range(rng.integers(1, 4)):
        values = (rng.normal(size=rows) * 10.0 ** rng.integers(5)).round(1) + 0.05
        clean[f"x{j}"] = np.where(rng.random(rows) < 0.1 * (rows > 3), np.nan, values.round(2))
    clean = clean[rng.permutation(clean.columns)]
    separator, decimal = [",.", ";,", ";.", "\t,", "\t.", " .", " ,", ",,"][rng.integers(8)]
    text = rng.choice(["", "Report\n", "Line 3, night shift, 12 March 2024\n\n"]) + clean.to_csv(
        sep=separator, decimal=decimal, index=False, na_rep="NA", lineterminator="\n"
    )
    content = text.replace("\n", rng.choice(["\n", "\r\n", "\r"]))
    assert_frame_equal(read_table(content.encode(rng.choice(["utf-8", "utf-16"]))), clean)


@pytest.mark.filterwarnings("ignore::spcnb.ModelWarning")
def test_damaged_files_give_a_table_or_a_value_error():
    rng, read = np.random.default_rng(0), 0
    for _ in range(600):
        content = bytearray(list(SAVED.values())[rng.integers(len(SAVED) - 1)])
        for _ in range(rng.integers(1, 6)):
            at = rng.integers(len(content) + 1)
            content[at : at + rng.integers(9)] = [rng.choice(list(b'",;\t .\n-0e\xff'))]
        try:
            read += len(read_table(content)) > 0
        except ValueError as error:
            assert type(error) is ValueError  # ours, and not one that escaped from a library
    assert read > 100


@pytest.mark.parametrize(
    "header, row, names",
    [
        ("force,speed\nkgf,m/s", "1.5,20", ["force", "speed"]),
        ("id,a,b\nUnits,thou,grains", "L1,1.5,20", ["id", "a", "b"]),
        ("id,a,b\ntext,dyn,dyn", "L1,1.5,20", ["id", "a", "b"]),
        ("id,a,b\n,thou,grains", "7,1.5,20", ["id", "a", "b"]),
        ("Report,Line A,Night\nlot,mm,g", "L1,1.5,2", ["lot", "mm", "g"]),
        ("Part no.    Bore dia [in]", "P1    1.5", ["part no.", "bore dia [in]"]),
        ("Part\xa0no.  Bore", "P1  1.5", ["part no.", "bore"]),
        ("Part\xa0no.\xa0\xa0Bore", "P1  1.5", ["part no.", "bore"]),
        ("Gears\nlot width", "P1 1.5", ["lot", "width"]),
        ("Part Bore [in]", "P1 1.5", ["part", "bore [in]"]),
        ("Part  Inner  Outer\n      bore   bore", "P1 1.5 2", ["part", "inner bore", "outer bore"]),
        ("When Load [kN]", "3/1/25 8:00:05 PM 1.5", ["when", "load [kn]"]),
        ("Stamp Load [kN]", "3/1/25 8:00 1.5", ["stamp", "load [kn]"]),
        ("Date Time Load", "3/1/25 8:00 1.5", ["date", "time", "load"]),
    ],
)
def test_headers_with_units_or_spaces(header, row, names):
    table = read_table(header + f"\n{row}" * 5)
    assert list(table) == names and len(table) == 5 and 1.5 in table.iloc[0].tolist()


def test_week_numbers_stay_text_although_the_tenth_is_far_down():
    text = "week,n\n" + "".join(f"2024.{week},1\n" * 100 for week in range(1, 12))
    assert read_table(text)["week"].nunique() == 11


def test_notes_on_percentages_and_on_a_gap_below_the_header():
    assert "'b' is in percent" in " ".join(read_table("a,b\nx,5%\n").attrs["notes"])
    with pytest.warns(ModelWarning, match="Row 2 is empty"):
        read_table("mm\n\n1.5\n2.5\n")


def edited(change):
    book, content = openpyxl.load_workbook(io.BytesIO(SAVED["xlsx"])), io.BytesIO()
    change(book["data"])
    book.save(content)
    return content.getvalue()


def test_a_formula_with_no_stored_value_stops_and_hidden_rows_are_noted():
    with pytest.raises(ValueError, match="cell B5 holds a formula"):
        read_table(edited(lambda sheet: sheet.cell(5, 2, "=B4*2")))
    table = read_table(edited(lambda sheet: setattr(sheet.row_dimensions[5], "hidden", True)))
    assert (
        len(table) == 3 and "Hidden rows were read like the others: row 5." in table.attrs["notes"]
    )


def test_a_stray_cell_in_the_last_corner_of_a_sheet():
    assert_frame_equal(read_table(edited(lambda sheet: sheet.cell(2**20, 2**14, " "))), CLEAN)
    with pytest.raises(ValueError, match="row 1048576 has a cell in column 16384"):
        read_table(edited(lambda sheet: sheet.cell(2**20, 2**14, "x")))
