"""To and from pandas and lasio."""

import re
from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError, import_extra
from petrokit._files.assembly.curves import indexed_curves
from petrokit._files.assembly.index import log_index
from petrokit._files.assembly.stated_units import StatedUnits
from petrokit._files.flat_columns import flattened
from petrokit._files.frame import Column, Frame, Values, deferred_warnings, text_values
from petrokit._files.las.header import DERIVED, legal_line
from petrokit._files.las.provenance import take_provenance
from petrokit._files.las.writer import index_unit, other_lines, unused_null, well_lines
from petrokit._files.numbers import to_number, to_numbers
from petrokit._files.tables.headings import DEPTH, find_column, name_and_unit
from petrokit._objects.header import Header, HeaderLine
from petrokit._objects.table import Table
from petrokit._objects.well import Well


def to_pandas(source: Well | Table) -> Any:
    pandas = import_extra("pandas", "formats", "A DataFrame")
    columns = flattened((source.curves if isinstance(source, Well) else source.columns).values())
    depth = source.depth
    frame = pandas.DataFrame(
        {c.name: [cell or None for cell in c.values] if c.curve.is_text else c.values for c in columns},
        index=None if depth is None else pandas.Index(depth.values.copy(), name=depth.name),
        copy=True,
    )
    frame.attrs["units"] = ({} if depth is None else {depth.name: depth.unit}) | {
        c.name: c.curve.unit for c in columns
    }
    if positions := {column.name: column.position for column in columns if column.position}:
        frame.attrs["positions"] = positions
    if isinstance(source, Well):
        frame.attrs["name"] = source.name
    return frame


def from_pandas(frame: Any, name: str | None = None, units: Mapping[str, str] | None = None) -> Well:
    pandas = import_extra("pandas", "formats", "A DataFrame")
    if not isinstance(frame, pandas.DataFrame) or frame.index.nlevels > 1:
        raise PetrokitError("Give a pandas DataFrame of one well, with its depth as the index or a column.")
    known, positions = frame.attrs.get("units", {}), frame.attrs.get("positions", {})

    def column(label: object, series: Any) -> Column:
        title, unit = (str(label), known[label]) if label in known else name_and_unit(str(label))
        return Column(title, _series_values(series), unit, position=positions.get(label, ""))

    columns = [column(label, series) for label, series in frame.items()]
    indexed = find_column(columns, DEPTH) is None
    if indexed and frame.index.name is None and frame.index.dtype.kind != "f":
        raise PetrokitError("The DataFrame has no DEPTH column. Use frame.set_index(...) to name its depth.")
    if indexed or frame.index.name not in (None, *frame.columns):
        columns.insert(0, column(frame.index.name or "DEPTH", frame.index.to_series()))
        indexed = indexed or find_column(columns[:1], DEPTH) is not None
    return _well(Frame("DataFrame", columns, indexed=indexed), name or frame.attrs.get("name", ""), units)


def _series_values(series: Any) -> Values:
    if series.dtype == object:
        series = series.infer_objects()
    if series.dtype.kind in "biuf":
        return np.array(series.to_numpy(dtype=float, na_value=np.nan))
    return text_values(["" if null else str(cell) for cell, null in zip(series, series.isna(), strict=True)])


def _well(frame: Frame, name: str, units: Mapping[str, str] | None) -> Well:
    stated = StatedUnits(units)
    with deferred_warnings() as found:
        depth, curves = indexed_curves(frame, log_index(frame), stated)
        stated.report_unused(frame.source)
    return Well(name, depth, curves, header=frame.header, warnings=found)


def to_lasio(well: Well) -> Any:
    import lasio

    def item(line: HeaderLine) -> Any:
        line = legal_line(line)
        value = float(line.value) if line.mnemonic in DERIVED and line.section == "well" else line.value
        return lasio.HeaderItem(line.mnemonic, line.unit, value, line.description)

    las, curves = lasio.LASFile(), [well.depth, *well.curves.values()]
    las.well = lasio.SectionItems()
    for line in well_lines(well, unused_null(curves)):
        las.well.append(item(line))
    for line in well.header.lines:
        if line.section == "parameter":
            las.params.append(item(line))
    las.other = "\n".join(other_lines(well.header.other, curves))
    for column in flattened(curves):
        curve = column.curve
        unit = index_unit(curve) if curve is well.depth else curve.unit
        line = legal_line(
            HeaderLine(column.name, well.header.codes.get(column.name, ""), unit, curve.description, "curve")
        )
        las.append_curve(line.mnemonic, column.values.copy(), line.unit, line.description, line.value)
    return las


def from_lasio(las: Any, units: Mapping[str, str] | None = None) -> Well:
    import lasio

    if not isinstance(las, lasio.LASFile) or not len(las.curves):
        raise PetrokitError("Give a lasio.LASFile that has curves. To open a file, use pk.read(path).")
    lines = [
        HeaderLine(item.original_mnemonic, str(item.value), item.unit, item.descr, section)
        for section, items in (("well", las.well), ("parameter", las.params))
        for item in items
    ]
    other, history = take_provenance(
        re.sub(r"(?m)^(?=(source|equation|parameter|input|model): )", "  ", las.other)
    )
    header = Header(
        [line for line in lines if line.section != "well" or line.mnemonic.upper() not in DERIVED],
        other.strip("\n") if history else las.other,
        {curve.original_mnemonic: str(curve.value) for curve in las.curves if curve.value},
    )
    columns = [Column(c.original_mnemonic, _lasio_values(c.data), c.unit, c.descr) for c in las.curves]
    if len({len(column.values) for column in columns}) > 1:
        raise PetrokitError("The curves of this LASFile differ in length. Give each one value a depth.")
    columns = [attrs.evolve(column, provenance=history.get(column.name)) for column in columns]
    null = to_number(Header(lines).get("NULL", ""))
    return _well(
        Frame("LASFile", columns, header=header, indexed=True, null=null), header.get("WELL", ""), units
    )


def _lasio_values(data: Any) -> Values:
    """lasio leaves a column as text if one cell is, say, *****."""
    values = np.asarray(data)
    if values.dtype.kind in "biuf":
        return values.astype(float)
    cells = [str(cell) for cell in values]
    numbers, words = to_numbers(cells)
    return text_values(cells) if words else numbers
