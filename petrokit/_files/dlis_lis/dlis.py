"""DLIS files as frames."""

from pathlib import Path
from typing import Any

import numpy as np

from petrokit._base.errors import UnitError, warn
from petrokit._files.dlis_lis.dlisio_adapter import as_text, as_values, frames_with_rows, open_with_dlisio
from petrokit._files.frame import Column, Frame, Values
from petrokit._objects.header import Header, HeaderLine
from petrokit._units.quantity import Q, Quantity

_ABSENT = -999.25  # DLIS declares no null, and this one is universal


def read_dlis(path: Path) -> list[Frame]:
    frames = []
    with open_with_dlisio(path, "DLIS") as (_, files):
        for file in files:
            header = _dlis_header(file)
            for frame in file.frames:
                data = frame.curves(strict=False)
                fields = zip(frame.channels, data.dtype.names[1:], strict=True)  # after the frame number
                columns = [_dlis_column(channel, data[field], path.name) for channel, field in fields]
                if frame.index_type is None:
                    columns.insert(0, Column("FRAMENO", as_values(data["FRAMENO"])))
                frames.append(
                    Frame(path.name, columns, as_text(frame.name), header, indexed=True, null=_ABSENT)
                )
                _check_end(frames[-1], frame.index_min, frame.index_max)
    return frames_with_rows(frames, path.name)


def _dlis_header(file: Any) -> Header:
    lines = []
    for origin in file.origins[:1]:
        stated = {
            "WELL": origin.well_name,
            "COMP": origin.company,
            "FLD": origin.field_name,
            "SRVC": origin.producer_name,
            "UWI": origin.well_id,
        }
        lines = [HeaderLine(name, as_text(value)) for name, value in stated.items() if as_text(value)]
    for parameter in file.parameters:
        try:
            values, unit = _stated_values(parameter)
        except (KeyError, ValueError):
            continue  # it has no value, or one that does not fit its stated shape
        if len(values) <= 20:
            value = ", ".join(map(as_text, values))
            lines.append(
                HeaderLine(as_text(parameter.name), value, as_text(unit), _long_name(parameter), "parameter")
            )
    return Header(lines)


def _stated_values(parameter: Any) -> tuple[Any, Any]:
    """The values and their unit. Most have only one, which dlisio would be slow to shape into an array."""
    stated = parameter.attic["VALUES"]
    values = stated.value or []
    is_single = len(values) == 1 and isinstance(values[0], str | int | float)
    return values if is_single and parameter.dimension in ([], [1]) else np.ravel(
        parameter.values
    ), stated.units


def _long_name(item: Any) -> str:
    name = item.long_name
    return name.strip() if isinstance(name, str) else ""


def _dlis_column(channel: Any, data: Values, source: str) -> Column:
    name = as_text(channel.name)
    if data.dtype.names:  # a value with its error bounds
        data = data[data.dtype.names[0]]
    if data.dtype.kind == "c":
        warn(f"{source}: {name} is complex. Its real and imaginary parts alternate along its array.")
        data = np.stack([data.real, data.imag], axis=-1)
    elif data.ndim > 2:
        warn(f"{source}: {name} has shape {data.shape[1:]} at each depth, read as one flat array.")
    values = as_values(data)
    axis = _axis(channel.axis[0], values.shape[1]) if values.ndim == 2 and len(channel.axis) == 1 else None
    return Column(name, values, as_text(channel.units), _long_name(channel), axis=axis)


def _axis(axis: Any, count: int) -> Quantity | None:
    """Listed coordinates, carried on at the axis's spacing."""
    try:
        listed = Q(list(axis.coordinates), axis.attic["COORDINATES"].units)
        if len(listed) >= count:
            return Q(listed.magnitude[:count], listed.unit)
        step = Q(axis.spacing, axis.attic["SPACING"].units or listed.unit).m_as(listed.unit)
        more = listed.magnitude[-1] + step * np.arange(1, count - len(listed) + 1)
        return Q(np.r_[listed.magnitude, more], listed.unit)
    except (AttributeError, IndexError, KeyError, UnitError):
        return None


def _check_end(frame: Frame, low: Any, high: Any) -> None:
    """A file cut between two records reads without fault."""
    index = frame.columns[0].values if frame.columns else np.empty(0)
    if (
        isinstance(low, int | float)
        and isinstance(high, int | float)
        and len(index) > 1
        and index.dtype == float
    ):
        same_unit = np.isclose([index[0]] * 2, [low, high], rtol=1e-4).any()
        if same_unit and np.ptp(index) < 0.99 * abs(high - low):
            warn(
                f"{frame.source}: frame {frame.name} should run from {low} to {high}. "
                "Check that the file is whole."
            )
