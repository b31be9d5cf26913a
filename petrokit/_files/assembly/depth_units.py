"""The unit of a depth column in a file that goes with a well."""

import re

from petrokit._base.errors import UnitError, warn
from petrokit._files.frame import Column
from petrokit._files.tables.depth_headings import parse_depth_heading
from petrokit._objects.curve import Curve
from petrokit._units.quantity import Q, Quantity
from petrokit._units.spellings import is_blank, known_unit
from petrokit._units.unit import LENGTH


def column_length(column: Column, stated: str | None, log: Curve | None, source: str) -> Quantity:
    """The column as lengths. One with no unit is in that of the well's index `log`, with a warning."""
    text = stated or column.unit
    if is_blank(text):
        text = unit_in_name(column.name) or assumed_unit(column.name, log, source)
    unit = known_unit(text, "m")
    if unit is None or unit.dimensions != LENGTH:
        raise UnitError(f"{source}: {column.name} is in '{text}', which is not a length. Write m or ft.")
    return Q(column.values, unit.symbol)


def unit_in_name(name: str) -> str:
    """The unit of `top_ft`, `TopFt` or `Depth mMD`."""
    heading = parse_depth_heading(name)
    match = re.search(r"[_ ](m|ft)$", name.lower())
    return heading.unit if heading.is_about_depth else match[1] if match else ""


def assumed_unit(name: str, log: Curve | None, source: str) -> str:
    """The unit for a depth that states none: the well's, with a warning."""
    fix = f"head the column '{name} [m]' or '{name} [ft]', or state its unit with --unit (units= in Python)"
    if log is None:
        warn(f"{source}: {name} has no unit, so m is used. To be certain, {fix}.")
        return "m"
    if log.unit not in ("m", "ft"):
        raise UnitError(
            f"{source}: {name} has no unit, and the well's depth is in {log.unit or 'none either'}. "
            f"Please {fix}."
            + (" Or give --depth-unit m or ft, which then holds for both." if log.unit == "0.1in" else "")
        )
    warn(f"{source}: {name} has no unit, so the well's is used: {log.unit}.")
    return log.unit
