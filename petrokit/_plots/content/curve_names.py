"""Finds the curves that a layout names."""

import numpy as np

from petrokit._base.errors import NotFoundError, PetrokitError, collect_warnings
from petrokit._base.names import did_you_mean, listing
from petrokit._objects.curve import Curve
from petrokit._objects.table import Table
from petrokit._objects.well import Well
from petrokit._units.quantity import Array
from petrokit._units.spellings import known_unit

_POROSITIES = ("effective porosity", "total porosity")
_SAME_VOLUME = 0.003  # the mean misfit that rounding and resampling can explain


def find_curve(name: Curve | str, well: Well | None) -> Curve:
    """A name is a curve of the well, `table.COLUMN`, `*.COLUMN` in any table, or `SW.porosity`.

    `A|B` is the first of several that the well has.
    """
    if isinstance(name, Curve):
        return name
    if well is None:
        raise PetrokitError(f"'{name}' names a curve, so a well is needed. Call this on well.models.")
    if "|" in name and name not in well:
        for choice in name.split("|"):
            try:
                return find_curve(choice.strip(), well)
            except NotFoundError:
                continue
        raise NotFoundError(f"There is none of {listing(name.split('|'))}.")
    prefix, dot, column = name.partition(".")
    if not dot or name in well:
        return well[name]
    for known, table in well.tables.items():
        if known.casefold() == prefix.casefold() or (prefix == "*" and _has_points(table, column)):
            return table[column]
    if prefix == "*":
        raise NotFoundError(f"No table has {column}. Give --table NAME=FILE.")
    if column.casefold() == "porosity":
        return porosity_of(well[prefix], well)
    raise NotFoundError(
        f"There is no table '{prefix}'.{did_you_mean(prefix, well.tables)} Give --table {prefix}=FILE."
    )


def porosity_of(saturation: Curve, well: Well) -> Curve:
    """The porosity whose pores a saturation is a share of. With any other, its fluid volumes would be wrong.

    That is one from the same script or file; among those, one that it was computed from, and then one that
    gives the well's bulk volume water. Between equals, effective porosity comes first, except for SWT.
    """
    candidates = [c for c in well.curves.values() if c.family and c.family.name in _POROSITIES and c.valid]
    if not candidates:
        return well["PHIE"]  # raises, with the names that there are
    water = well.curves.find("BVW")
    usual = _POROSITIES[saturation.name.upper().startswith("SWT")]

    def rank(porosity: Curve) -> tuple[bool, ...]:
        return (
            porosity.provenance.source == saturation.provenance.source,
            porosity.name in saturation.provenance.inputs.values(),
            # A script's saturation could match another interpretation's water by chance.
            water is not None
            and water.provenance.source == saturation.provenance.source
            and _gives(porosity, saturation, water),
            porosity.family is not None and porosity.family.name == usual,
        )

    return well[max(candidates, key=rank).name]


def _gives(porosity: Curve, saturation: Curve, water: Curve) -> bool:
    if any(curve.is_text or curve.values.ndim > 1 for curve in (porosity, saturation, water)):
        return False
    with collect_warnings():
        misfit = np.abs(fractions(porosity) * fractions(saturation) - fractions(water))
    misfit = misfit[~np.isnan(misfit)]
    return bool(misfit.size and misfit.mean() < _SAME_VOLUME)


def fractions(curve: Curve) -> Array:
    """The values in v/v. Those with no known unit are taken as they stand."""
    return curve.to("v/v").values if curve.unit and known_unit(curve.unit) else curve.values


def _has_points(table: Table, column: str) -> bool:
    return table.depth is not None and column in table and bool(table[column].valid)
