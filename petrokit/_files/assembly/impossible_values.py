"""Values that a curve's family cannot take. Those far below it are undeclared nulls; the rest are counted."""

import re
from collections.abc import Iterator

import numpy as np

from petrokit._base.errors import warn
from petrokit._base.names import counted, listing
from petrokit._files.assembly.nulls import is_a_reading, warn_of_undeclared_null
from petrokit._objects.curve import Curve, contradicting_unit, derive
from petrokit._objects.display import number
from petrokit._units.families import Family
from petrokit._units.spellings import known_unit, parse_unit
from petrokit._units.unit import Unit

_MOST_NULL_VALUES = 5  # a curve that is mostly more negative values than this has its sign or its name wrong


def _possible_range(family: Family) -> tuple[float, float]:
    """In the working unit. Wider than the plausible range, since a tool in bad hole reads outside that."""
    low, high = family.plausible
    if family.log:
        return 0.0, 1000 * high
    if family.unit == "v/v" and low == 0:  # a share of something, not a tool's estimate of one
        return 0.0, 1.0
    return low / 2 if low > 0 else 2 * low, high + abs(high) / 2


def _null_limit(family: Family) -> float:
    """In the working unit: two track widths below the plausible range, and below zero."""
    width = 50.0 if family.log else abs(family.scale[1] - family.scale[0])
    if family.unit == "v/v":
        width = max(width, 0.5)
    return min(family.plausible[0] - 2 * width, -width)


def _units_in_question(curve: Curve) -> list[Unit]:
    """The units that the curve may be in. None for a depth, which may be an elevation."""
    family = curve.family
    if family is None or curve.is_text or family.name.endswith(" depth") or known_unit(curve.unit) is None:
        return []
    texts = [curve.unit, contradicting_unit(curve)] if curve.unit else family.guesses
    working = parse_unit(family.unit)
    return [unit for unit in (parse_unit(text) for text in texts if text) if unit.fits(working)]


def without_impossible_nulls(curves: list[Curve], source: str) -> list[Curve]:
    """The curves with null in place of each negative value far below anything that their families allow."""
    found = {curve.name: _nulls_by_family(curve) for curve in curves}
    # A file has one way to write null, so what is null in one curve is null in those of no family too.
    shared = sorted({null for nulls in found.values() if len(nulls) <= 2 for null in nulls if null < -9})
    names_by_null: dict[float, list[str]] = {}
    cleared = []
    for curve in curves:
        nulls = found[curve.name]
        if shared and not curve.is_text:
            present = [null for null in shared if null not in nulls and (curve.values == null).any()]
            nulls = nulls + [null for null in present if not is_a_reading(curve.values, null)]
        for null in nulls:
            names_by_null.setdefault(null, []).append(curve.name)
        values = np.where(np.isin(curve.values, nulls), np.nan, curve.values) if nulls else None
        cleared.append(curve if values is None else derive(curve, values=values))
    if names_by_null:
        names = [name for names in names_by_null.values() for name in names]
        warn_of_undeclared_null(sorted(names_by_null), names, source)
    return cleared


def _nulls_by_family(curve: Curve) -> list[float]:
    if curve.family is None or curve.is_text or not (curve.values < 0).any():
        return []
    if not (units := _units_in_question(curve)):
        return []
    working = parse_unit(curve.family.unit)
    # Where the unit is in doubt, a value must be out of range in every unit that the curve may be in.
    far, impossible = (
        min(0, *(working.convert(limit, unit) for unit in units))
        for limit in (_null_limit(curve.family), curve.family.plausible[0])
    )
    values, counts = np.unique(curve.values[curve.values < impossible], return_counts=True)
    is_null = values < far
    if is_null.sum() > _MOST_NULL_VALUES and 2 * counts[is_null].sum() > np.isfinite(curve.values).sum():
        return []
    is_null[:1000] |= np.array([_is_a_scaled_null(value) for value in values[:1000]], dtype=bool)
    return [float(value) for value in values[is_null]]


def _is_a_scaled_null(value: float) -> bool:
    """-999.25 or -999 after a change of unit, such as -9.9925 from percent."""
    return value == -99 or re.match(r"-9\.99+(25)?0*e", f"{value:.5e}") is not None


def warn_of_impossible_values(curves: list[Curve], source: str) -> None:
    """One warning for a file, which counts them in each curve."""
    if counts := [count for curve in curves for count in _count_impossible(curve)]:
        warn(
            f"{source} has impossible values: {listing(counts, 12)}. "
            "They stay as they are; check the units, or null or clip them in a script."
        )


def _count_impossible(curve: Curve) -> Iterator[str]:
    family = curve.family
    # A unit that is missing or in doubt has a warning of its own.
    if family is None or not curve.unit or not curve.valid or len(units := _units_in_question(curve)) != 1:
        return
    working = parse_unit(family.unit)
    low, high = _possible_range(family)
    slack = 0.0 if family.log else abs(family.scale[1] - family.scale[0]) / 100  # for rounding and noise
    for side, limit, margin, beyond in (("below", low, -slack, np.less), ("above", high, slack, np.greater)):
        if beyond(curve.values, working.convert(limit + margin, units[0])).any():
            own = working.convert(limit, units[0])
            count = counted(int(beyond(curve.values, own).sum()), "value")
            yield f"{curve.name} has {count} {side} {number(own)} {curve.unit}"
