"""JSON Well Log Format: a list of log sets, each with a header, curve definitions and rows."""

import json
from typing import Any

import numpy as np

from petrokit._base.errors import FileError
from petrokit._base.names import counted
from petrokit._files.frame import Column, Frame, check_cells, check_width, text_values
from petrokit._objects.header import Header

_HEADER = {
    "well": "WELL",
    "wellbore": "WELL",
    "operator": "COMP",
    "field": "FLD",
    "country": "CTRY",
    "serviceCompany": "SRVC",
    "date": "DATE",
    "runNumber": "RUN",
    "elevation": "ELEV",
}


def read_json(text: str, source: str) -> list[Frame]:
    try:
        logs = json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        raise FileError(
            f"{source}, line {error.lineno}: the JSON is damaged or cut short ({error.msg})."
        ) from None
    except (RecursionError, ValueError):
        raise FileError(
            f"{source} is nested too deeply, or has too long a number, to be a well log."
        ) from None
    logs = logs if isinstance(logs, list) else [logs]
    if not logs or not all(
        isinstance(log, dict) and _is_list_of(log.get("curves"), dict) and log["curves"] for log in logs
    ):
        raise FileError(f"{source} is JSON, but not JSON Well Log Format: that lists 'curves' and 'data'.")
    return [_frame(log, source, number) for number, log in enumerate(logs, 1)]


def _is_list_of(value: Any, kind: type) -> bool:
    return isinstance(value, list) and all(isinstance(item, kind) for item in value)


def _frame(log: dict[str, Any], source: str, number: int) -> Frame:
    header = log["header"] if isinstance(log.get("header"), dict) else {}
    curves, rows = log["curves"], log.get("data") or []
    check_width(len(curves), source)
    if header.get("dataUri") and not rows:
        raise FileError(f"{source} keeps its data in another file. Export it with the data inside.")
    if not _is_list_of(rows, list):
        raise FileError(f"{source}: 'data' must be a list of rows.")
    for place, row in enumerate(rows, 1):
        if len(row) != len(curves):
            raise FileError(
                f"{source}, data row {place}: {counted(len(row), 'value')} for {len(curves)} curves."
            )
    columns = [_column(curve, [row[n] for row in rows], source) for n, curve in enumerate(curves)]
    lines = {mnemonic: header[key] for key, mnemonic in _HEADER.items() if header.get(key) is not None}
    return Frame(source, columns, str(header.get("name") or f"log{number}"), Header(lines), indexed=True)


def _column(curve: dict[str, Any], cells: list[Any], source: str) -> Column:
    """A curve's definition and its cells. A null row of an array curve is null in every element."""
    name, unit, description = (str(curve.get(key) or "") for key in ("name", "unit", "description"))
    if str(curve.get("valueType")).strip().lower() in ("string", "datetime"):
        return Column(
            name, text_values(["" if cell is None else str(cell) for cell in cells]), unit, description
        )
    width = next((len(cell) for cell in cells if isinstance(cell, list)), None)
    if width is not None:
        check_cells(width * len(cells), source)
        cells = [[None] * width if cell is None else cell for cell in cells]
    try:
        values = np.array(cells, dtype=float)
    except (ValueError, TypeError, OverflowError):
        values = None
    if values is None or values.ndim > 2 or width == 0:
        raise FileError(f"{source}: {name} must hold a number, or an array of one length, in every row.")
    return Column(name, values[:, 0] if width == 1 else values, unit, description)
