"""Which curve stands for a family's mnemonic, and which might when none does."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from petrokit._base.names import listing
from petrokit._objects.curve import Curve, derive, heading
from petrokit._units.families import Family, built_in_family, family_of, units_that_fit
from petrokit._units.recognition import (
    Recognised,
    is_relative_scale,
    recognise,
    recognise_by_name,
    suits_unit,
)

if TYPE_CHECKING:
    from petrokit._objects.table import Table


def is_recognised(curve: Curve) -> bool:
    """Whether the curve owes its family to recognition.toml, and not to a mnemonic or to whoever made it."""
    if curve.family is None or family_of(curve.name) is not None:
        return False
    found = recognise(curve.name, curve.unit, curve.description)
    return found is not None and found.family.name == curve.family.name


def as_called(curve: Curve, name: str) -> Curve:
    """The curve as a script sees it under this name.

    A recognised curve has its family only where it stands for one of the family's mnemonics. Under its own
    name it enters like any unknown curve, so recognising more names changes no script's numbers.
    """
    return derive(curve, family=None) if family_of(name) is None and is_recognised(curve) else curve


def preference(curve: Curve, family: Family) -> tuple[int, bool, int]:
    """Sorts a family's curves, best first.

    Built-in mnemonics lead, a plugin's follow, and recognised curves come last. So neither a plugin nor a
    newly recognised name displaces the curve that a script already finds.
    """
    if is_recognised(curve) and (found := recognise(curve.name, curve.unit, curve.description)):
        return 1, not curve.valid, found.rank
    name = curve.name.upper()
    if name in family.mnemonics:
        return 0, not curve.valid, family.mnemonics.index(name)
    return 0, not curve.valid, len(family.mnemonics) + (built_in_family(name) is None)


def best_of_family(curves: Iterable[Curve], family: Family) -> Curve | None:
    """The family's best curve. Failing any, one that is named like one but lacks the family's unit."""
    curves = list(curves)
    members = [curve for curve in curves if curve.family and curve.family.name == family.name]
    if members:
        return min(members, key=lambda curve: preference(curve, family))
    ranked = []
    for curve in curves:
        found = None if curve.family or not curve.valid else _named_like(curve)
        if found is not None and found.family.name == family.name:
            if is_relative_scale(family, curve.unit):
                ranked.append((found.rank, curve))
            elif unit := implied_unit(curve):
                ranked.append((found.rank, derive(curve, unit=unit, family=family)))
    return min(ranked, key=lambda pair: pair[0])[1] if ranked else None


def _named_like(curve: Curve) -> Recognised | None:
    if curve.is_text or curve.values.ndim > 1:
        return None
    # With no unit, a short name says too little: C1 may be a caliper or methane.
    is_telling = len(curve.name) > 2 or bool(curve.unit)
    return recognise_by_name(curve.name if is_telling else "", curve.description)


def implied_unit(curve: Curve) -> str:
    """The one unit that fits a curve with none, if it is named like a family's. Otherwise nothing.

    The curve does not keep that unit: to a script that calls it by its own name, it is a plain number.
    """
    found = None if curve.unit or curve.family else _named_like(curve)
    fitting = units_that_fit(found.family, curve.values[:: max(1, len(curve) // 2000)]) if found else []
    return fitting[0] if len(fitting) == 1 else ""


def likely_curves(name: str, curves: Iterable[Curve], tables: Mapping[str, "Table"]) -> str:
    """Sentences that name what could stand for a missing curve, each starting with a space. Or nothing."""
    family, text = family_of(name), ""
    if family is not None and family.name == "measured depth":
        return " The well's index is not a measured depth."
    if family is not None and (likely := _likely(curves, family)):
        text += (
            f" Likely: {listing(map(heading, likely), 6)}. If one is right, give --map "
            f"{name}={_as_argument(likely[0].name)} (mapping= in Python)."
        )
    elsewhere = {key: found for key, table in tables.items() if (found := table.columns.find(name))}
    if elsewhere:
        places = listing((f"{curve.name} in {key}" for key, curve in elsewhere.items()), 6)
        key, curve = next(iter(elsewhere.items()))
        text += (
            f" There is {places}, on other depths. If that is a frame or sheet of the file, give "
            f"--frame {_as_argument(key)} (frame= in Python); a script reaches it as {key}.{curve.name}."
        )
    return text


def _likely(curves: Iterable[Curve], family: Family) -> list[Curve]:
    """Curves of no family whose name points to this one, or else whose unit and values do."""
    unknown = [c for c in curves if c.family is None and c.valid and not c.is_text and c.values.ndim == 1]

    def is_named(curve: Curve) -> bool:
        found = _named_like(curve)
        return found is not None and found.family.name == family.name

    def looks_like(curve: Curve) -> bool:
        if not suits_unit(family, curve.unit) or is_relative_scale(family, curve.unit):
            return suits_unit(family, curve.unit)
        return family.unit in units_that_fit(family, curve.to(family.unit).values)

    named = [curve for curve in unknown if is_named(curve)]
    # Any fraction looks like a porosity, so a unit says something only where few curves have it.
    alike = [curve for curve in unknown if curve not in named and looks_like(curve)]
    return named + alike if len(alike) <= (1 if family.unit == "v/v" else 4) else named


def _as_argument(name: str) -> str:
    return name if name.replace("_", "").isalnum() else f"'{name}'"
