"""LAS out: 2.0, or 3.0 where there are arrays, text or tables."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import IO

import attrs
import numpy as np

from petrokit._base.errors import warn
from petrokit._base.names import listing
from petrokit._files.flat_columns import Flat, flattened, survey_table, tops_table
from petrokit._files.las.header import DERIVED, INDEX_NAME, exact_comment, legal_line, one_line
from petrokit._files.las.number_formatting import EXACT, Characters, decimals_of, format_column
from petrokit._files.las.provenance import SIGNATURE, provenance_lines
from petrokit._files.numbers import spelled
from petrokit._files.tables.headings import DEPTH, squeezed
from petrokit._objects.curve import Curve, Provenance, derive
from petrokit._objects.header import HeaderLine
from petrokit._objects.table import all_columns
from petrokit._objects.well import Well
from petrokit._units.quantity import Array

_COMPUTED_DIGITS = 10
_ROWS = 4_096
# The standard asks for one line from each group.
_REQUIRED = (
    {"COMP": "COMPANY"},
    {"WELL": "WELL"},
    {"FLD": "FIELD"},
    {"LOC": "LOCATION"},
    {"PROV": "PROVINCE", "CNTY": "COUNTY", "STAT": "STATE", "CTRY": "COUNTRY"},
    {"SRVC": "SERVICE COMPANY"},
    {"DATE": "LOG DATE"},
    {"UWI": "UNIQUE WELL ID", "API": "API NUMBER"},
)
# As the standard and other programs spell them.
_INDEX_UNITS = {"m": "M", "ft": "FT", "0.1in": ".1IN"}


def write_las(well: Well, stream: IO[bytes]) -> None:
    logs = [derive(well.depth, values=without_rounding_error(well.depth.values)), *well.curves.values()]
    sets = {_data_set_name(name): all_columns(table) for name, table in well.tables.items()}
    is_las3 = bool(sets) or any(curve.is_text or curve.values.ndim > 1 for curve in logs)
    if is_las3 and well.zones:
        sets["Tops"] = all_columns(tops_table(well))
    if is_las3 and well.survey is not None:
        sets["Inclinometry"] = all_columns(survey_table(well.survey))
    null = unused_null([*logs, *(curve for columns in sets.values() for curve in columns)])
    columns = flattened(logs)
    lines = [
        "~Version",
        *_header_text(_version_lines(is_las3)),
        SIGNATURE,
        "~Well",
        *_header_text(well_lines(well, null)),
        "~Curve",
        *_header_text(
            _curve_lines(columns, well.header.codes, is_las3, index=True), _needs_index_renamed(well)
        ),
    ]
    if parameters := [line for line in well.header.lines if line.section == "parameter"]:
        lines += ["~Parameter", *_header_text(parameters)]
    if other := other_lines(well.header.other, logs):
        lines += ["~Other", *other]
    text = "\n".join([*lines, ""])
    # Without the mark, other programs take the file for a legacy code page.
    stream.write(text.encode("ascii") if text.isascii() else text.encode("utf-8-sig", errors="replace"))
    for name, curves in sets.items():
        if flat := flattened(curves):
            titles = [f"~{name}_Definition", *_header_text(_curve_lines(flat, {}, True))]
            _write_block(stream, [*titles, f"~{name}_Data | {name}_Definition"], flat, null)
    _write_block(stream, ["~ASCII"], columns, null)


def index_unit(index: Curve) -> str:
    return _INDEX_UNITS.get(index.unit, index.unit)


def without_rounding_error(depth: Array) -> Array:
    """Depths rid of the rounding that arithmetic leaves, such as 1000.3000000000001."""
    if depth.dtype == object or np.abs(depth).max(initial=0) > 1e9 or decimals_of(depth) in range(7):
        return depth
    rounded = np.round(depth, 6)
    return rounded if np.allclose(rounded, depth, rtol=1e-11, atol=0) else depth


def constant_step(depth: Array) -> float:
    """The step if it is exactly constant as written, else 0."""
    decimals = decimals_of(depth)
    if decimals is None or len(depth) < 2:
        return 0
    steps = np.diff(np.rint(depth * 10.0**decimals))
    return float(steps[0] / 10.0**decimals) if (steps == steps[0]).all() else 0


def unused_null(curves: list[Curve]) -> str:
    """-999.25, unless that is one of the values."""
    null = "-999.25"
    while any((curve.values == (null if curve.is_text else float(null))).any() for curve in curves):
        null = "-9" + null[1:]
    return null


def _version_lines(is_las3: bool) -> list[HeaderLine]:
    version = "3.0" if is_las3 else "2.0"
    return [
        HeaderLine("VERS", version, "", f"CWLS LOG ASCII STANDARD - VERSION {version}"),
        HeaderLine("WRAP", "NO", "", "ONE LINE PER DEPTH STEP"),
        *([HeaderLine("DLM", "SPACE", "", "DELIMITER")] if is_las3 else []),
    ]


def well_lines(well: Well, null: str) -> list[HeaderLine]:
    """The ~Well section: the index's range, the header's own lines, and those that the standard requires."""
    depth, unit = without_rounding_error(well.depth.values), index_unit(well.depth)
    start, stop = map(spelled, depth[[0, -1]]) if len(depth) else (null, null)
    lines = [
        HeaderLine("STRT", start, unit, "FIRST INDEX VALUE"),
        HeaderLine("STOP", stop, unit, "LAST INDEX VALUE"),
        HeaderLine("STEP", spelled(constant_step(depth)), unit, "STEP"),
        HeaderLine("NULL", null, "", "NULL VALUE"),
        *(
            own
            for own in well.header.lines
            if own.section != "parameter" and own.mnemonic.upper() not in DERIVED
        ),
    ]
    present = {line.mnemonic.upper() for line in lines}
    for group in _REQUIRED:
        if present.isdisjoint(group):
            mnemonic, description = next(iter(group.items()))
            lines.append(HeaderLine(mnemonic, "", "", description))
    return [
        HeaderLine(line.mnemonic, well.name, "", line.description)
        if line.mnemonic.upper() == "WELL"
        else line
        for line in lines
    ]


def _curve_lines(
    columns: list[Flat], codes: Mapping[str, str], is_las3: bool, *, index: bool = False
) -> Iterator[HeaderLine]:
    for column in columns:
        curve = column.curve
        description = curve.description or _description_from(curve.provenance)
        if is_las3:
            form = ("A" if curve.values.ndim > 1 else "") + ("S" if curve.is_text else "F")
            description = (
                f"{description} {{{form}{';' if column.position else ''}{column.position}}}".lstrip()
            )
        unit = index_unit(curve) if index and column is columns[0] else curve.unit
        yield HeaderLine(column.name, codes.get(column.name, ""), unit, description, "curve")


def _description_from(history: Provenance) -> str:
    """One of several equations would mislead, so only a lone one serves as the description."""
    if len(history.equations) == 1 and len(history.equations[0]) <= 200:
        return history.equations[0]
    return "Computed; see its provenance" if _is_computed(history) else ""


def other_lines(other: str, curves: list[Curve]) -> list[str]:
    """The ~Other section: the header's free text, and the provenance of computed curves."""
    # A line that starts with ~ would open a section, and one that starts with # is a comment.
    # The standard allows no empty line within a section.
    lines = [re.sub(r"^(\s*)([~#])", r"\1'\2", line) for line in other.splitlines() if line.strip()]
    for curve in curves:
        if _is_computed(curve.provenance):
            lines += provenance_lines(curve.name, curve.provenance)
    return lines


def _is_computed(history: Provenance) -> bool:
    return bool(history.equations or history.models)


def _data_set_name(name: str) -> str:
    """A table's name as LAS 3.0 allows it. Log is the name of the curves' own set."""
    word = re.sub(r"\W+", "_", name)
    return word + "_" if word.upper() in ("", "LOG") else word


def _needs_index_renamed(well: Well) -> bool:
    """Other programs look for a depth called DEPT or DEPTH, not MD or TDEP."""
    name = well.depth.name
    is_depth = re.fullmatch("|".join(DEPTH), squeezed(name)) is not None
    return is_depth and name not in (INDEX_NAME, "DEPTH") and INDEX_NAME not in well.curves


def _header_text(lines: Iterable[HeaderLine], standard_index: bool = False) -> list[str]:
    """Header lines in aligned columns, each after a comment that restores it if LAS forced a change."""
    pairs = [(line, legal_line(line)) for line in lines]
    if changed := [
        f"{line.mnemonic!r} as {safe.mnemonic}" for line, safe in pairs if line.mnemonic != safe.mnemonic
    ]:
        warn(
            "LAS allows no blanks, dots or colons in a name, "
            f"so other programs will see {listing(changed, 8)}."
        )
    if standard_index:
        pairs[0] = pairs[0][0], attrs.evolve(pairs[0][1], mnemonic=INDEX_NAME)
    fields = [(safe.mnemonic, safe.unit, safe.value) for _, safe in pairs]
    name, unit, value = (min(40, max(map(len, column))) for column in zip(*fields, strict=True))
    text = []
    for line, safe in pairs:
        text += [exact_comment(line)] if line != safe else []
        start = f"{safe.mnemonic:<{name}} .{safe.unit:<{unit}}"
        text.append(f"{start}  {safe.value:<{value}} : {safe.description}".rstrip())
    return text


def _write_block(stream: IO[bytes], titles: list[str], columns: list[Flat], null: str) -> None:
    """Section titles and then rows, a few thousand at a time to bound the memory used."""
    stream.write("\n".join([*titles, ""]).encode("utf-8", errors="replace"))
    fields = [_column_text(column, null) for column in columns]
    count = len(columns[0].values)
    for start in range(0, count, _ROWS):
        rows = min(_ROWS, count - start)
        blank, end = (np.full((1, rows), ord(character), dtype=np.uint8) for character in " \n")
        parts = [part for field in fields for part in (blank, field[:, start : start + rows])]
        stream.write(
            np.concatenate([*parts, end]).T.tobytes().replace(b"\0", b"")
        )  # text is padded with zeros


def _column_text(column: Flat, null: str) -> Characters:
    if not column.curve.is_text:
        return format_column(
            column.values, null, _COMPUTED_DIGITS if _is_computed(column.curve.provenance) else EXACT
        )
    quoted = ['"' + one_line(text).replace('"', '""') + '"' if text else null for text in column.values]
    cells = np.array([text.encode("utf-8", errors="replace") for text in quoted], dtype=bytes)
    return cells.view(np.uint8).reshape(len(cells), cells.itemsize).T
