"""What openpyxl's streaming reader does not tell of a sheet: merged cells, and formulas with no result."""

import re
from typing import IO, NamedTuple
from xml.parsers import expat


class Markup(NamedTuple):
    merged: list[str]  # ranges, such as A2:A5
    unsaved: list[str]  # cells, such as C2


def read_markup(sheet: IO[bytes], awaits_calculation: bool) -> Markup:
    """From a sheet's XML. `awaits_calculation` is the workbook's request to be computed when opened."""
    xml = sheet.read()
    if not re.search(rb"[<:](?:f[ >/]|mergeCell )", xml):
        return Markup([], [])
    merged: list[str] = []
    results: dict[str, str] = {}  # of each formula
    cell: dict[str, str] = {}
    tag = ""

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal cell, tag
        tag = name.rpartition(":")[2]
        if tag == "c":
            cell = attributes
        elif tag == "f" and "r" in cell and cell.get("t") not in ("str", "inlineStr"):  # text may be empty
            results[cell["r"]] = ""
        elif tag == "mergeCell":
            merged.append(attributes["ref"])
        elif tag == "extLst":  # its formulas belong to no cell
            cell = {}

    def text(data: str) -> None:
        if tag == "v" and cell.get("r") in results:
            results[cell["r"]] += data.strip()

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.CharacterDataHandler = start, text
    parser.Parse(xml, True)
    # XlsxWriter, which pandas uses, saves 0 for every formula and asks for them to be computed.
    placeholders = awaits_calculation and set(results.values()) == {"0"}
    return Markup(merged, [name for name, result in results.items() if placeholders or not result])
