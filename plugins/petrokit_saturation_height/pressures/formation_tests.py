"""A table of formation tests, under any of the usual headings, put on vertical depth."""

import re
from typing import Annotated

import numpy as np

import petrokit as pk
from petrokit_saturation_height.arguments import GRAVITY, as_names, counted, listed, require
from petrokit_saturation_height.column_headings import (
    columns_of,
    how_to_state,
    is_in,
    matching,
    named,
    no_column,
    with_stated_unit,
    words_of,
)

FLUIDS = ("gas", "oil", "water")  # in the order in which they lie
_FLUID_WORDS = {"g": "gas", "condensate": "gas", "o": "oil", "w": "water", "brine": "water", "wtr": "water"}

_SUBSEA = r"tvd ?(m |ft )?(ss|msl)|ss ?tvd|sub ?sea|\bss\b|\bmsl\b|^elev(ation)?\b|^z\b"
_VERTICAL = r"tvd|vertical"
_FORMATION_PRESSURE = (
    r"(form|fm|pore|res|final|build).* p(res|\b)|pres\w* (form|fm)|^(fpres|ppore|pform|pf|fp|pp)\b"
)
_PRESSURE = r"pres|^p\b"
_OTHER_THAN_PRESSURE = (
    r"hyd|mud|annul|before|after|draw|grad|excess|over|normal|mob|qual|test n|tst|temp|err|std|initial|bubble"
)
# Units of pressure and depth that go together, for a table that leaves either out.
_PAIRS = (("bar", "m"), ("psi", "ft"), ("psi", "m"), ("MPa", "m"), ("kPa", "m"))
_USUAL_EQUIVALENT_DENSITY = (750, 2350)  # kg/m3: from somewhat depleted to nearly lithostatic


def _pressure_column(table: pk.Table, name: str | None) -> pk.Curve:
    if name:
        return named(table, name)
    by_unit = [column for column in matching(table, "", _OTHER_THAN_PRESSURE) if is_in(column, "bar")]
    found = (
        matching(table, _FORMATION_PRESSURE, _OTHER_THAN_PRESSURE.replace("|initial", ""))
        or matching(table, _PRESSURE, _OTHER_THAN_PRESSURE)
        or by_unit
    )
    found = [column for column in found if is_in(column, "bar")] or found
    if not found:
        raise no_column(table, "formation pressure", "Head it PRESSURE, or name it with pressure = '...'.")
    # The same pressure in a second unit is no rival.
    if rivals := [other.name for other in found[1:] if other.unit == found[0].unit]:
        pk.warn(f"{found[0].name} is taken as the formation pressure, and not {listed(rivals)}.")
    return found[0]


def _vertical_column(table: pk.Table) -> tuple[str, pk.Curve] | None:
    """The table's own TVDSS or else its TVD, with which of the two it is."""
    for kind, pattern in (("TVDSS", _SUBSEA), ("TVD", _VERTICAL)):
        for column in columns_of(table):
            said = f"{words_of(column)} {column.unit} {column.description}".casefold()
            is_rig_height = re.search(r"\b(r?kb|rt|df|ground|datum)\b", said) and "elev" in said
            if not column.is_text and column.valid and re.search(pattern, said) and not is_rig_height:
                return kind, column
    return None


def _along_the_well(table: pk.Table, well: pk.Well | None, vertical: bool) -> tuple[str, pk.Curve] | None:
    """The vertical depth at the table's measured depths, by the well's survey or its logs."""
    if table.depth is None:
        return None
    if well is not None and (len(well) or well.survey is not None):
        depth = with_stated_unit(table.depth, "m") or table.depth
        path = None if well.survey is None else well.survey.at(depth.quantity)
        for kind in ("TVDSS", "TVD"):
            if path is not None and kind in path.columns:
                return kind, path[kind]
            if kind in well.curves:
                return kind, pk.models.match_depths(well[kind], pk.Curve("TEST", depth.values, depth=depth))
    return ("TVD", table.depth) if vertical else None


def _with_units(pressure: pk.Curve, depth: pk.Curve) -> tuple[pk.Curve, pk.Curve]:
    """A missing unit is supplied where only one gives a usual pressure for the depth."""
    stated = with_stated_unit(pressure, "bar"), with_stated_unit(depth, "m")
    if stated[0] is not None and stated[1] is not None:
        return stated[0], stated[1]
    fitting = {}
    for pressure_unit, depth_unit in _PAIRS:
        p, z = stated[0] or pressure.with_unit(pressure_unit), stated[1] or depth.with_unit(depth_unit)
        density = np.nanmedian(p.to("Pa").values) / np.nanmedian(np.abs(z.to("m").values)) / GRAVITY
        if _USUAL_EQUIVALENT_DENSITY[0] < density < _USUAL_EQUIVALENT_DENSITY[1]:
            fitting[p.unit, z.unit] = p, z
    lacking, example = (pressure, "bar") if stated[0] is None else (depth, "m")
    if len(fitting) != 1:
        raise pk.UnitError(f"{lacking.name} has no unit. {how_to_state(lacking, example)}")
    p, z = next(iter(fitting.values()))
    taken = " and ".join(
        f"{c.name} in {c.unit}" for c, own in zip((p, z), stated, strict=True) if own is None
    )
    pk.warn(f"The tests lack a unit. Their values fit {taken}, so that is used. If not, give --unit.")
    return p, z


def _is_elevation(depth: pk.Array, pressure: pk.Array) -> bool:
    """The pressure's trend outranks the sign, since a reservoir on land may lie above sea level."""
    steps = np.diff(pressure[np.unique(depth, return_index=True)[1]])
    rises = steps[steps != 0] > 0
    if len(rises) >= 3 and not 0.2 < rises.mean() < 0.8:
        return bool(rises.mean() < 0.5)
    return bool(np.median(depth) < 0)


def _fluid_names(column: pk.Curve) -> list[str]:
    """gas, oil or water; and '' for anything less sure, such as `oil?` or `oil/water`."""
    words = [text.strip().casefold() for text in column.values]
    return [word if word in FLUIDS else _FLUID_WORDS.get(word, "") for word in words]


@pk.model
def formation_tests(
    pressures: pk.Table,
    *,
    pressure: str | None = None,
    datum: Annotated[float, "m"] | None = None,
    vertical: bool = False,
    well: pk.Well | None = None,
    survey: pk.Survey | None = None,
) -> pk.Table:
    """Formation tests on vertical depth, as the columns TVDSS or TVD, PRESSURE, MOBILITY, FLUID and WELL.

    Columns are found by their headings; `pressure` names that one. The depth is the table's TVDSS, or else
    comes from the survey or the well's TVDSS curve, or else is TVD. `datum`, the height of depth zero above
    sea level, turns TVD into TVDSS. `vertical` takes measured depth as TVD.

    Range: a row a test. Rows with no depth, or no pressure above zero, are left out.
    Source: none; this only reads the table.

    >>> tests = pk.Table({"tvd_rkb_m": [2025.0, 2035.0], "pressure_bar": [210.0, 210.7]})
    >>> print(pk.models.formation_tests(tests, datum=pk.Q(25, "m")))
    TVDSS [m]  PRESSURE [bar]
         2000             210
         2010           210.7
    """
    require(len(pressures), "The table of pressures has no rows for this well.")
    if survey is not None and (well is None or well.survey is None):
        well = pk.Well("", pk.Q([], "m"), survey=survey)
    own = _vertical_column(pressures)
    sources = [own] if own and own[0] == "TVDSS" else [own, _along_the_well(pressures, well, vertical)]
    known = [source for source in sources if source is not None]
    if not known:
        fix = (
            "Head it TVDSS or TVD; or give the well's --survey; or, for a vertical well, set vertical = TRUE."
        )
        raise no_column(pressures, "vertical depth", fix)
    kind, depth = max(known, key=lambda source: source[0] == "TVDSS")
    measured, depth = _with_units(_pressure_column(pressures, pressure), depth)

    used = np.isfinite(depth.values) & (measured.values > 0)
    require(used.any(), f"No test has both a vertical depth and a {measured.name} above zero.")
    if lost := np.count_nonzero((measured.values > 0) & ~used):
        pk.warn(f"Left out {counted(lost, 'test')} with no vertical depth.")
    down = depth.values[used]
    if _is_elevation(down, measured.values[used]):
        down = -down
    if kind == "TVD" and datum is not None:
        kind, down = "TVDSS", down - pk.Q(datum, "m").m_as(depth.unit)

    columns = [pk.Curve(kind, down, depth.unit), pk.Curve("PRESSURE", measured.values[used], measured.unit)]
    for mobility in matching(pressures, r"\bmob|\bddm\b")[:1]:
        values = mobility.to("mD/cP").values if is_in(mobility, "mD/cP") else mobility.values
        columns.append(pk.Curve("MOBILITY", values[used], "mD/cP"))
    for fluid in matching(pressures, r"fluid|phase", text=True)[:1]:
        columns.append(pk.Curve("FLUID", np.array(_fluid_names(fluid), dtype=object)[used]))
    for names in matching(pressures, r"^(well ?(bore)? ?(name|id)?|uwi|borehole)$", text=None)[:1]:
        columns.append(pk.Curve("WELL", as_names(names)[used]))
    return pk.Table(columns)
