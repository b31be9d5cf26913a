"""Plugs from a laboratory's table, with a row a point or a column a plug."""

import re
from collections.abc import Iterator

import attrs
import numpy as np

import petrokit as pk
from petrokit_saturation_height.arguments import Names, Rows, as_names, counted, listed, require
from petrokit_saturation_height.capillary.equations import MERCURY
from petrokit_saturation_height.capillary.laboratory_fluids import Laboratory, shown_laboratory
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

_PRESSURE, _OTHER_PRESSURE = r"^pc|\bpc\b|pres", r"confin|stress|overburden|nob|closure|entry|displac|thresh"
_SATURATION = r"^s ?(w|hg|nw)|\bs(w|hg|nw)\b|\bsat|^value$"
_BULK_VOLUME = r"^(% )?bv|bulk vol"
_NOT_A_CURVE = r"incr|delta|\bd sw|resid|irr|\bswi\b|dist"
_POROSITY, _NOT_POROSITY = r"poro|\bc?por\b|\bphi|ø|φ", r"throat|size|sys"
_PERMEABILITY = r"perm|^c?k(a|air|h|l|g|hg|hl|inf|klink)?\b"
_PLUG = r"^(core )?(plug|sample|spl|specimen)( ?(no|nr|num|number|id|name))?$|^id$"
_OTHER_THAN_A_PLUG = r"rad|diam|height|^(step|point|no)\b|^j\b"
_FEWEST_POINTS = 4


@attrs.frozen(eq=False, kw_only=True)
class Plug:
    """One drainage curve, in order of pressure. What is not known is NaN."""

    name: str
    porosity: float  # v/v
    permeability: float  # mD
    tension: float  # the laboratory's σ cos θ, in dyn/cm
    pressure: pk.Array  # psi, as mercury would need
    filled: pk.Array  # the share of the pores that the water has left
    porosity_is_mercurys: bool = False  # and so counts the closure too
    closure: float = 0.0  # the share that was taken off

    @property
    def sw(self) -> pk.Array:
        return np.asarray(np.clip(1 - self.filled, 0, 1))


def _fractions(column: pk.Curve) -> pk.Array:
    """With no unit, values above 1.5 can only be percentages."""
    if is_in(column, "v/v"):
        return column.to("v/v").values
    is_percent = "%" in f"{column.name}{column.unit}" or np.nanmax(column.values) > 1.5
    return np.asarray(column.values / (100 if is_percent else 1))


def _porosity(table: pk.Table) -> pk.Array:
    """Where it is given twice, the column with more figures."""
    found = [_fractions(column) for column in matching(table, _POROSITY, _NOT_POROSITY)]
    alike = [values for values in found if np.allclose(values, found[0], atol=0.006, equal_nan=True)]
    values = max(alike, key=lambda values: len(np.unique(values)), default=np.full(len(table), np.nan))
    require(not np.any(values > 1), "The plugs' porosity is above 1. Check its unit.")
    return np.where(values > 0, values, np.nan)


def _permeability(table: pk.Table) -> pk.Array:
    for column in matching(table, _PERMEABILITY):
        values = (with_stated_unit(column, "mD") or column.with_unit("mD")).to("mD").values
        return np.where(values > 0, values, np.nan)
    return np.full(len(table), np.nan)


def _plug_names(table: pk.Table) -> Names:
    """By the plug's name, or else its depth; and by its well, if there are several."""
    found = matching(table, _PLUG, text=None) or ([] if table.depth is None else [table.depth])
    names = as_names(found[0]) if found else np.full(len(table), "1", dtype=object)
    # A name may stand only on its plug's first row.
    names = names[np.maximum.accumulate(np.where(names != "", np.arange(len(names)), 0))]
    for wells in matching(table, r"^well( name)?$", text=True)[:1]:
        if len(set(wells.values) - {""}) > 1:
            own = wells.values[np.maximum.accumulate(np.where(wells.values != "", np.arange(len(names)), 0))]
            names = own + " " + names
    return names


def _pressure_columns(table: pk.Table, name: str | None) -> list[pk.Curve]:
    by_unit = [column for column in matching(table, "", _OTHER_PRESSURE) if is_in(column, "psi")]
    found = [named(table, name)] if name else matching(table, _PRESSURE, _OTHER_PRESSURE) or by_unit
    if not found:
        raise no_column(table, "capillary pressure", "Head it PC, or name it with pressure = '...'.")
    return found


def _in_psi(pressure: pk.Curve) -> pk.Array:
    stated = with_stated_unit(pressure, "psi")
    if stated is None:
        raise pk.UnitError(f"{pressure.name} has no unit. {how_to_state(pressure, 'psi')}")
    # A capillary pressure is a difference, so a gauge's reading needs no atmosphere added.
    return stated.with_unit({"psig": "psi", "barg": "bar"}.get(stated.unit, stated.unit)).to("psi").values


def laboratory_of(table: pk.Table, pressure: str | None) -> Laboratory:
    columns = _pressure_columns(table, pressure)
    headings = [columns[0], *matching(table, _SATURATION)[:1]]
    return shown_laboratory(table, headings, float(np.nanmax(_in_psi(columns[0]))))


def _follows(pressure: pk.Array, values: pk.Array) -> float:
    """How steadily the values rise with pressure, from 1 down to -1."""
    known = np.isfinite(pressure + values)
    changes = np.diff(values[known][np.argsort(pressure[known], kind="stable")])
    return float(changes.sum() / np.abs(changes).sum()) if changes.any() else 0.0


def _curves(
    table: pk.Table, pressure: str | None, saturation: str | None
) -> Iterator[tuple[str, Rows, pk.Curve, pk.Curve]]:
    """Each plug's name, its rows, and its columns of pressure and saturation."""
    pressures = _pressure_columns(table, pressure)
    found = [named(table, saturation)] if saturation else matching(table, _SATURATION, _NOT_A_CURVE)
    volumes = [] if saturation else matching(table, _BULK_VOLUME, _NOT_A_CURVE)
    properties = [
        *matching(table, f"{_PLUG}|{_POROSITY}|{_PERMEABILITY}", text=None),
        *[table.depth] * bool(table.depth),
    ]
    is_by_row = any(len(set(as_names(column)) - {""}) < len(table) / 2 for column in properties if column)
    side_by_side, own_pressure = [], pressures[0]
    for column in [] if is_by_row or saturation or volumes else columns_of(table):
        if column in pressures:
            own_pressure = column
        elif column.is_text or re.search(_OTHER_THAN_A_PLUG, words_of(column)):
            continue
        elif abs(_follows(own_pressure.values, column.values)) > 0.5:
            side_by_side.append((column.name, np.arange(len(table)), own_pressure, column))
    # Sw beside mercury saturation is one plug, said twice.
    is_one_plug = len(found) == 2 and np.allclose(sum(map(_fractions, found)), 1, atol=0.02)
    if len(side_by_side) > is_one_plug * 2:
        yield from side_by_side
        return
    if not (found or volumes):
        raise no_column(table, "saturation", "Head it SW or SHG, or name it with saturation = '...'.")
    names = _plug_names(table)
    column = min([*found[:1], *volumes[:1]], key=columns_of(table).index)
    for name in dict.fromkeys(names):
        yield name, np.flatnonzero(names == name), pressures[0], column


def _drainage(pressure: pk.Array, values: pk.Array) -> Rows:
    """The rows of the first drainage, in order of pressure. What follows the highest is withdrawal."""
    rows = np.flatnonzero((pressure > 0) & np.isfinite(values))
    if len(rows) and (peak := int(pressure[rows].argmax())) >= _FEWEST_POINTS - 1:
        is_in_order = np.mean(np.diff(pressure[rows[: peak + 1]]) >= 0) > 0.9
        rows = rows[: peak + 1] if is_in_order else rows
    return rows[np.argsort(pressure[rows], kind="stable")]


def _first_known(*candidates: pk.Array) -> float:
    values = np.concatenate(candidates)
    return float(next(iter(values[np.isfinite(values)]), np.nan))


def read_plugs(
    table: pk.Table,
    plugs: pk.Table | None,
    pressure: str | None,
    saturation: str | None,
    laboratory: Laboratory,
) -> list[Plug]:
    """`plugs` gives porosity and permeability by name, where the table of curves does not."""
    porosity, permeability = _porosity(table), _permeability(table)
    extra = pk.Table({}) if plugs is None else plugs
    extra_names, extra_porosity, extra_permeability = (
        _plug_names(extra),
        _porosity(extra),
        _permeability(extra),
    )
    found, unusable, repeated = [], [], []
    for name, rows, pressures, column in _curves(table, pressure, saturation):
        psi, values = _in_psi(pressures)[rows], _fractions(column)[rows]
        used = _drainage(psi, values)
        if len(used) < _FEWEST_POINTS or abs(direction := _follows(psi[used], values[used])) < 0.5:
            unusable.append(name)
            continue
        if np.count_nonzero(psi[used[-1] + 1 :][1:] > psi[used[-1] + 1 :][:-1]) >= _FEWEST_POINTS - 1:
            repeated += [name] * bool(used[-1] == used.max())
        own = extra_names == name
        pores = _first_known(porosity[rows], extra_porosity[own])
        filled = values[used] if direction > 0 else 1 - values[used]
        is_volume = bool(re.search(_BULK_VOLUME, words_of(column)))
        from_mercury = is_volume and bool(np.isnan(pores))
        if is_volume:
            require(direction > 0, f"{column.name} falls as the pressure rises. Give saturation instead.")
            pores = filled.max() if from_mercury else pores  # mercury fills nearly all the pores
            filled = filled / pores
        require(
            filled.min() > -0.1 and filled.max() < 1.3,
            f"{column.name} of plug {name} is not a saturation from 0 to 1. {how_to_state(column, '%')}",
        )
        flow = _first_known(permeability[rows], extra_permeability[own])
        tension = laboratory.tension_of(rows, psi)
        require(tension > 0, f"Plug {name} has no throat radii. Give the laboratory's fluids.")
        mercury = psi[used] * MERCURY / tension
        found.append(
            Plug(
                name=name,
                porosity=pores,
                permeability=flow,
                tension=tension,
                pressure=mercury,
                filled=filled,
                porosity_is_mercurys=from_mercury,
            )
        )
    why = f"a curve needs {_FEWEST_POINTS} points, with a saturation that changes one way as pressure rises"
    require(found, f"No plug can be used: {why}.")
    if unusable:
        pk.warn(f"Left out {counted(len(unusable), 'plug')} ({listed(unusable)}): {why}.")
    if repeated:
        pk.warn(
            f"The pressure starts again in plug {listed(repeated)}, and only the first run is used. "
            "If the others are plugs of their own, name them in a column PLUG."
        )
    return found
