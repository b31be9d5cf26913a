"""The picks of a VSP: one row a source and receiver, checked and put under fixed names."""

import numpy as np

from petrokit._base.errors import PetrokitError, UnitError
from petrokit._base.names import listing
from petrokit._objects.curve import Curve
from petrokit._objects.table import Table, all_columns
from petrokit._units.quantity import Q

SOURCE = ("source_x", "source_y", "source_z")
_PLACE = (*SOURCE, "receiver_md")
_POLARISATION = ("gx", "gy", "gz")
_ARRIVAL = {"time": "s", "slowness": "us/m"}


def checked_picks(table: Table) -> Table:
    """The table with its known columns first and in lower case. Other columns are kept as they are."""
    if not isinstance(table, Table):
        raise PetrokitError(f"Picks are a Table, not a {type(table).__name__}. Read them with pk.read_table.")
    given = {column.name.lower().replace(" ", "_"): column for column in all_columns(table)}
    if len(given) < len(all_columns(table)):
        raise PetrokitError("Two columns of the picks have one name, but for case or spaces. Rename one.")
    missing = [name for name in _PLACE if name not in given]
    if not given.keys() & _ARRIVAL.keys():
        missing.append("time")
    if given.keys() & set(_POLARISATION):
        missing += [name for name in _POLARISATION if name not in given]
    if missing:
        raise PetrokitError(
            f"The picks have no {', '.join(missing)}. Name the columns {', '.join(_PLACE)}, time (or "
            f"slowness), and gx, gy, gz for a polarisation. There are: {listing(given)}."
        )
    if not len(table):
        raise PetrokitError("The table of picks has no rows.")
    kinds = dict.fromkeys(_PLACE, "m") | _ARRIVAL | dict.fromkeys(_POLARISATION, "")
    known = {name: _numbers(name, given[name], unit) for name, unit in kinds.items() if name in given}
    for name in _PLACE:
        if (null := np.isnan(known[name].values)).any():
            raise PetrokitError(f"Pick {null.argmax() + 1} has no {name}. Fill it in, or drop the row.")
    if len({known[name].unit for name in _POLARISATION if name in known}) > 1:
        raise UnitError("The picks' gx, gy and gz differ in unit. Give all three in one unit, or in none.")
    return Table([*known.values(), *(column for name, column in given.items() if name not in known)])


def _numbers(name: str, column: Curve, like: str) -> Curve:
    """The column under its fixed name. It must hold numbers, in a unit that converts to `like`."""
    if column.is_text or column.values.ndim > 1:
        raise PetrokitError(f"The picks' {name} must hold one number a row. Look for text in that column.")
    if like:
        column.to(like)  # refuses a missing unit, or one of the wrong kind
    return Curve(name, column.values, column.unit, provenance=column.provenance)


def distinct_sources(picks: Table) -> Table:
    """Each source position once, in the order of its first pick."""
    unit = picks["source_x"].unit
    positions = np.column_stack([picks[name].to(unit).values for name in SOURCE])
    first = np.sort(np.unique(positions, axis=0, return_index=True)[1])
    return Table({name: Q(values, unit) for name, values in zip(SOURCE, positions[first].T, strict=True)})
