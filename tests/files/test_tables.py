import json

import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_array_equal

import petrokit as pk
from petrokit._base.text_decoding import read_text
from petrokit._files import csv_text, read_cells

CLEAN = "DEPTH [m],K [mD],LITH\n1000,1234.5,Grès\n1000.5,0.015,Shaly sand\n1001,,Shale\n"
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
SAVED = {
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "decimal commas": SEMICOLONS,
    "tabs and decimal commas": SEMICOLONS.replace(";", "\t"),
    "Excel's hint": "sep=;\n" + SEMICOLONS,
    "thousands": SEMICOLONS.replace("100", "1.00").replace("1234", "1.234"),
    "quoted thousands": CLEAN.replace("1234.5", '"1,234.5"'),
    "round brackets": CLEAN.replace("[", "(").replace("]", ")"),
    "units row": CLEAN.replace("DEPTH [m],K [mD],LITH", "DEPTH,K,LITH\nm,mD,"),
    "units in cells": "DEPTH,K,LITH\n1000,1234.5 mD,Grès\n1000.5,0.015 mD,Shaly sand\n1001,,Shale\n".replace(
        "DEPTH", "DEPTH [m]"
    ),
    "titles": "Core report 2024\nKB,25.0\n\n" + CLEAN,
    "footers": CLEAN + "\nMean,617.3,\nSource: the laboratory\n",
    "empty rows and columns": "".join(f",{line},\n,,,,\n\n" for line in CLEAN.splitlines()),
    "comments": "# made by hand, twice\n# " + CLEAN + "# 1002,5,Coal\n",
    "repeated headings": CLEAN.replace("1001", "DEPTH [m],K [mD],LITH\n1001"),
    "words for null": CLEAN.replace(",,", ",#N/A,"),
    "declared null": "Missing values = -1\n" + CLEAN.replace(",,", ",-1,"),
    "blanks": "DEPTH [m] K [mD] LITH\n1000 1234.5 Grès\n1000.5 0.015 'Shaly sand'\n1001 -999.25 Shale\n",
    "wide blanks": "DEPTH [m]  K [mD]  LITH\n1000  1234.5  Grès\n1000.5  0.015  Shaly sand\n"
    "1001  NaN  Shale\n",
    "ruled": "DEPTH [m] K [mD] LITH\n--------- ------ ----\n1000      1234.5 Grès\n"
    "1000.5    0.015  Shaly sand\n1001             Shale\n",
}


@pytest.mark.parametrize("form", SAVED)
@pytest.mark.parametrize(("encoding", "end"), [("utf-8", "\n"), ("cp1252", "\r\n"), ("utf-16", "\r")])
def test_one_table_however_saved(file, form, encoding, end):
    path = file("t.txt", SAVED[form].replace("\n", end), encoding)
    assert csv_text(pk.read_table(path)) == CLEAN


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "latin-1"])
def test_a_script_however_saved(file, encoding):
    script = "# Água\nDT2 = 55 µs/ft\n"
    assert read_text(file("s.pk", script.replace("\n", "\r\n") + "\x1a", encoding), limit=1000) == script


def test_mixed_and_decomposed_text(file):
    assert read_text(file("a", "Gre\u0300s"), limit=100) == "Grès"
    with pytest.warns(pk.PetrokitWarning, match="stray bytes"):
        assert read_text(file("b", "Grès été ".encode() + b"\xe9"), limit=100) == "Grès été \ufffd"


def test_a_blank_field_is_placed_by_its_position(file):
    table = pk.read_table(
        file("t.txt", "DEPTH   A     B\n100.0   1.5   2.5\n100.5         3.5\n101.0   2.0   4.5\n")
    )
    assert_array_equal(table["A"].values, [1.5, np.nan, 2])
    assert_array_equal(table["B"].values, [2.5, 3.5, 4.5])


def test_an_ambiguous_number_is_refused_and_an_option_settles_it(file):
    path = file("t.txt", "DEPTH\tVP\n100\t2,345\n101\t2,456\n")
    with pytest.raises(pk.FileError, match=r"t.txt, line 2: 2,345 could be 2.345 or 2345.*--decimal"):
        pk.read_table(path)
    assert pk.read_table(path, decimal=",")["VP"].values[0] == 2.345
    assert pk.read_table(path, decimal=".")["VP"].values[0] == 2345


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("DEPTH,A,B\n1,2,3\n2,3,4\n3,4", r"line 4: 2 values for 3 columns \(is the file cut short"),
        ("DEPTH,A,B\n1,2,3\n2,3,4,5\n3,4,5\n", "line 3: 4 values for 3"),
        ("DEPTH,A\n1,5,2,5\n2,5,3,5\n", "4 values under 2 headings"),
        ("DEPTH,A\nabout 1,2\n2,3\n3,4\n", "line 2: the depth 'about 1'"),
        ("DEPTH,A\n1,2\n2,3\n3O,4\n", "line 4: the depth '3O'"),
        ('DEPTH,A\n1,"x\n2,y\n', "line 2: a quotation mark is never closed"),
        ("DEPTH,A\n", "no rows of numbers"),
    ],
)
def test_damage_is_refused_with_its_line(file, text, cause):
    with pytest.raises(pk.FileError, match=cause):
        pk.read_table(file("t.csv", text))


def test_laboratory_cells(file):
    text = "WELL,PLUG,KAIR,CPOR\n0012,1,<0.01,18.5%\n0012,2a,15,22%\n0012,3,20,\n"
    with pytest.warns(pk.PetrokitWarning, match="'<0.01' at line 2"):
        table = pk.read_table(file("t.csv", text))
    assert table.depth is None
    assert csv_text(table) == "WELL,PLUG,KAIR [mD],CPOR [%]\n0012,1,,18.5\n0012,2a,15,22\n0012,3,20,\n"


def test_each_well_gets_its_own_rows_and_depth_unit(file, las):
    core = file("core.csv", "Well,Depth,CPOR\nA-10,5,9\na 1,6,18\n,7,20\nA-1 ST,8,30\n")
    well = pk.read(las("1 2 2.3\n"), tables={"core": core}, units={"core.CPOR": "pu"})
    assert csv_text(well.tables["core"]) == "Depth [m],Well,CPOR [%]\n6,a 1,18\n7,,20\n"
    with pytest.raises(pk.FileError, match=r"holds 3 wells.*--name"):
        pk.read(core)
    assert pk.read(core, name="A-10").depth.values.tolist() == [5]


def test_a_unit_for_the_logs_does_not_relabel_a_table(file):
    logs, core = file("l.csv", "DEPTH,GR\n1,2\n"), file("c.csv", "DEPTH [ft],CPOR\n3,18\n")
    well = pk.read(logs, tables={"core": core}, units={"DEPTH": "m"})
    assert (well.depth.unit, well.tables["core"].depth.unit) == ("m", "ft")


def test_workbook_sheets_titles_and_percent_formats(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Plugs")
    for row in (
        ["Core report"],
        [],
        ["Depth (ft)", "CPOR (%)", "K"],
        [100, 0.185, 1.234],
        [101, 0.22, "2,5"],
    ):
        sheet.append(row)
    sheet["B4"].number_format = sheet["B5"].number_format = "0.0%"
    book.create_sheet("Other").append([1, 2])
    book.save(tmp_path / "b.xlsx")
    assert (
        csv_text(pk.read_table(tmp_path / "b.xlsx")) == "Depth [ft],CPOR [%],K\n100,18.5,1.234\n101,22,2.5\n"
    )
    assert csv_text(pk.read_table(tmp_path / "b.xlsx", frame="other")) == "COL1,COL2\n1,2\n"
    with pytest.raises(pk.FileError, match=r"no frame x.*Plugs \(2 rows"):
        pk.read_table(tmp_path / "b.xlsx", frame="x")


def test_json_arrays_text_and_nulls(file):
    curves = [
        {"name": "MD", "unit": "m"},
        {"name": "T2", "dimensions": 2},
        {"name": "N", "valueType": "string"},
    ]
    log = {"header": {"well": "0012"}, "curves": curves, "data": [[1, [2, None], "a"], [2, None, None]]}
    well = pk.read(file("w.json", json.dumps([log])))
    assert (well.name, well["N"].values.tolist()) == ("0012", ["a", ""])
    assert_array_equal(well["T2"].values, [[2, np.nan], [np.nan, np.nan]])


def test_cells_have_plain_numbers(file):
    path = file("p.csv", "# note\nwell;zone;rw\n0012;Hugin;0,07\n1D2;;1,5\n", "utf-16")
    assert read_cells(path) == [["well", "zone", "rw"], ["0012", "Hugin", "0.07"], ["1D2", "", "1.5"]]


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("ending", ["", "\n", "\n,,,\n\n", "\nEnd of export\n"])
def test_a_long_table_reads_like_a_short_one(file, separator, ending):
    clean = "DEPTH,A,B,C\n" + "\n".join(
        f"{n}.5,,{n if n % 3 else ''},{n if n % 2 else ''}" for n in range(8_000)
    )
    assert csv_text(pk.read_table(file("t.csv", (clean + ending).replace(",", separator)))) == clean + "\n"


def test_damage_late_in_a_long_table_has_its_line(file):
    with pytest.raises(pk.FileError, match="line 20002: 1 value for 2"):
        pk.read_table(file("t.csv", "DEPTH,A\n" + "1000.5,2\n" * 20_000 + "1001"))


def test_dots_among_semicolons_may_be_thousands(file):
    with pytest.raises(pk.FileError, match=r"1\.500 could be 1\.500 or 1500"):
        pk.read_table(file("t.csv", "name;top\nA;1.500\nB;1.600\n"))


def test_a_row_of_units_that_contradicts_the_headings_is_refused(tmp_path):
    (tmp_path / "a.csv").write_text("DEPTH [m],NPHI [%]\nm,v/v\n1,0.2\n2,0.21\n", encoding="utf-8")
    with pytest.raises(pk.FileError, match="NPHI two units, % and v/v"):
        pk.read(tmp_path / "a.csv")


@pytest.mark.parametrize("mark", ["\t", " ; ", " | ", ", "])
def test_blanks_within_cells_do_not_beat_the_separator_of_the_headings(tmp_path, mark):
    rows = [["well", "zone", "RHO"], ["A-1", "Hugin", "2650 kg/m3"], ["A-2", "Hugin", "2.7 g/cm3"]]
    (tmp_path / "table.txt").write_text("\n".join(map(mark.join, rows)))
    assert read_cells(tmp_path / "table.txt") == rows
