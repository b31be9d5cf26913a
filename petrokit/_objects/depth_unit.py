"""A whole well in another unit of depth, and the unit in which depths are shown."""

from typing import TYPE_CHECKING

import attrs

from petrokit._base.errors import UnitError, collect_warnings
from petrokit._objects.curve import Curve
from petrokit._objects.depth_grid import length_unit
from petrokit._objects.survey import Survey
from petrokit._objects.table import Table
from petrokit._objects.zone import Zone
from petrokit._units.quantity import Quantity
from petrokit._units.spellings import known_unit, parse_unit
from petrokit._units.unit import LENGTH

if TYPE_CHECKING:
    from petrokit._objects.well import Well

TENTHS_OF_AN_INCH = "0.1in"  # how DLIS and LIS count depth; no one reads it
_DEPTH_UNITS = ("m", "ft", TENTHS_OF_AN_INCH)


def as_depth_unit(text: str) -> str:
    unit = known_unit(text, "m") if isinstance(text, str) else None
    if unit is None or unit.dimensions != LENGTH:
        raise UnitError(f"The depth unit must be a length, such as m or ft, not {text!r}.")
    return unit.symbol


def well_in_unit(well: "Well", text: str) -> "Well":
    unit = as_depth_unit(text)
    sources = {*_DEPTH_UNITS, length_unit(well.depth).symbol} - {"in", "mm", "cm"}  # those are hole sizes

    def curve_in_unit(curve: Curve) -> Curve:
        is_hole_size = curve.family is not None and curve.family.unit == "in"
        return curve.to(unit) if curve.unit in sources and not (curve.is_text or is_hole_size) else curve

    def table_in_unit(table: Table) -> Table:
        depth = table.depth
        own = None if depth is None else known_unit(depth.unit)
        if depth is not None and own is not None and own.dimensions == LENGTH:
            depth = depth.to(unit)
        return Table(map(curve_in_unit, table.columns.values()), depth)

    survey = well.survey
    if survey is not None:
        with collect_warnings():  # the path is the same, and its doubts were told
            survey = Survey(
                survey.md.to(unit),
                survey.inclination,
                survey.azimuth,
                tie_in=_converted(survey.tie_in, unit),
                datum=_converted(survey.datum, unit),
                picks=None if survey.picks is None else table_in_unit(survey.picks),
            )
    return attrs.evolve(
        well,
        depth=well.depth.to(unit),
        curves=list(map(curve_in_unit, well.curves.values())),
        zones=[Zone(z.name, z.top.to(unit), z.base, z.parameters, gaps=z.gaps) for z in well.zones.values()],
        survey=survey,
        tables={name: table_in_unit(table) for name, table in well.tables.items()},
    )


def _converted(length: Quantity | None, unit: str) -> Quantity | None:
    return None if length is None else length.to(unit)


def readable_depth(depth: Curve) -> Curve:
    """An index as it is printed and plotted: in metres, if it is in tenths of an inch."""
    return depth.to("m") if depth.unit == TENTHS_OF_AN_INCH else depth


def readable_figure(value: float | str, unit: str) -> tuple[float | str, str]:
    """The same for a reported figure, such as a thickness or a permeability-thickness."""
    own = known_unit(unit) if TENTHS_OF_AN_INCH in unit else None
    if own is None or isinstance(value, str):
        return value, unit
    power = dict(own.factors).get(TENTHS_OF_AN_INCH, 0)
    shown = own / parse_unit(TENTHS_OF_AN_INCH) ** power * parse_unit("m") ** power
    return float(own.convert(value, shown)), shown.symbol
