"""LIS files as frames."""

from pathlib import Path
from typing import Any

import attrs
import numpy as np

from petrokit._base.errors import FileError, warn
from petrokit._files.dlis_lis.dlisio_adapter import as_text, as_values, frames_with_rows, open_with_dlisio
from petrokit._files.frame import Column, Frame
from petrokit._objects.header import Header, HeaderLine

_AS_IN_LAS = {
    "WN": "WELL",
    "CN": "COMP",
    "FN": "FLD",
    "NATI": "CTRY",
    "SRVC": "SRVC",
    "UWI": "UWI",
    "APIN": "API",
}


def read_lis(path: Path) -> list[Frame]:
    frames: list[Frame] = []
    faults = []
    with open_with_dlisio(path, "LIS") as (lis, files):
        for file in files:
            header, descriptions = _lis_header(file)
            for spec in file.data_format_specs():
                try:
                    found = _lis_frames(lis, file, spec, path.name, descriptions)
                except (ValueError, NotImplementedError) as error:
                    faults.append(" ".join(str(error).split()))
                    continue
                number = 1 + sum(not frame.auxiliary for frame in frames)
                frames += [
                    attrs.evolve(f, name=f"log{number}{f.name}", header=header) for f in found if len(f)
                ]
            if file.data_format_specs() and file.trailer() is None:
                warn(f"{path.name} lacks the record that ends a LIS file. Check that it is whole.")
    if faults and not frames:
        raise FileError(
            f"{path.name} is LIS, but dlisio cannot decode its data: {faults[0]}. "
            "Ask for it as LAS or DLIS, or convert it with a program that knows this tool's packed channels."
        )
    for fault in faults:
        warn(f"{path.name}: a set of curves was left out, since dlisio cannot decode it: {fault}.")
    return frames_with_rows(frames, path.name)


def _lis_frames(lis: Any, file: Any, spec: Any, source: str, descriptions: dict[str, str]) -> list[Frame]:
    """The curves at each recorded depth, and then the fast channels at their own rates."""
    # In depth mode 0 the first channel is the index. A size below zero marks a suppressed channel.
    listed = spec.specs[1:] if spec.depth_mode == 0 else spec.specs
    channels = [channel for channel in listed if channel.reserved_size > 0]
    frames, at_frames = [], {}
    for rate in sorted({1, *(channel.samples for channel in channels)}):
        data = lis.curves(file, spec, sample_rate=rate, strict=False)
        index, *fields = data.dtype.names
        columns = [Column(as_text(spec.index_mnem), as_values(data[index]), as_text(spec.index_units))]
        own = [n for n, channel in enumerate(channels) if channel.samples == rate]
        for n, field in zip(own, fields, strict=True):
            name = as_text(channels[n].mnemonic)
            column = Column(
                name, as_values(data[field]), as_text(channels[n].units), descriptions.get(name, "")
            )
            columns.append(column)
            # Of a frame's several samples, the last is the one at the frame's depth.
            at_frames[n] = attrs.evolve(column, values=column.values[rate - 1 :: rate].copy())
        frame = Frame(source, columns, f"_x{rate}", indexed=True, null=spec.absent_value, auxiliary=True)
        frames.append(
            frame.rows(np.arange(rate - 1, len(frame)))
        )  # those before the first frame have no depth
    columns = [frames[0].columns[0], *(at_frames[n] for n in sorted(at_frames))]
    return [attrs.evolve(frames[0], columns=columns, name="", auxiliary=False), *frames[1:]]


def _lis_header(file: Any) -> tuple[Header, dict[str, str]]:
    """The well-site constants, and the curves' descriptions."""
    entries, descriptions = [], {}
    for record in file.wellsite_data():
        if not record.isstructured():
            entries += [(c.mnemonic, c.component, c.units, "") for c in record.components()]
            continue
        try:
            table = record.table(simple=True)
        except ValueError:
            continue
        for values in table:
            row = {
                as_text(name): as_text(value) for name, value in zip(table.dtype.names, values, strict=True)
            }
            name, description = row.get("MNEM", ""), row.get("DEFI") or row.get("DESC", "")
            if as_text(record.table_name()) == "CONS":
                entries.append((name, row.get("VALU"), row.get("TUNI"), description))
            elif description and as_text(record.table_name()) in ("OUTP", "CURV"):
                descriptions[name] = description
    lines = []
    for name, value, unit, description in (map(as_text, entry) for entry in entries):
        section = "well" if name in _AS_IN_LAS else "parameter"
        lines.append(HeaderLine(_AS_IN_LAS.get(name, name), value, unit, description, section))
    return Header([line for line in lines if line.mnemonic and line.value]), descriptions
