"""A conversion by hand that is for other units than those that the line is fed."""

from itertools import combinations, product

from petrokit._language.check.advice import as_pure, give_unit, input_line, labelled
from petrokit._language.check.context import Context
from petrokit._language.check.derivation.constants import (
    MOST_FACTORS,
    constant,
    converted_by_hand,
    converts,
    factors,
    is_power_of_ten,
)
from petrokit._language.check.derivation.moved_by_hand import (
    rescaled_under_a_family_name,
)
from petrokit._language.check.derivation.number import By, Product, Stated, Term
from petrokit._language.check.derivation.quantities import (
    authors_unit,
    declared_by,
    multiplicands,
    source,
)
from petrokit._language.check.rules.rule import (
    Line,
    Meeting,
    Multiplied,
    rule,
)
from petrokit._language.check.working_units import FRACTION, PPM, has_customary_unit
from petrokit._language.errors import Fix
from petrokit._units.spellings import parse_unit, usual_units
from petrokit._units.unit import Unit


@rule(Multiplied, "warns", "PHIS = (DT/3.281 - 55.5)/133.5")
def converts_to_the_working_unit(context: Context, place: Multiplied) -> None:
    """DT/3.281 mends a file that is in us/m, but the curve has entered in us/ft already."""
    number, span = place.term
    curves = [term for term in number.origin.parts if not term.number.is_bare]
    if not isinstance(number.origin, Product) or len(curves) != 1 or len(number.origin.parts) != 2:
        return
    curve, name = curves[0]
    if not curve.unit.same(number.unit) or not has_customary_unit(curve.unit) or curve.is_pure:
        return
    if declared_by(curve) or curve.is_empirical or constant(curve) != 1 or converted_by_hand(number):
        return
    guesses = ["ppk"] if curve.unit == PPM else curve.family.guesses if curve.family else []
    for other in map(parse_unit, ["D", *guesses]):
        if other.fits(curve.unit) and converts(constant(number), other, curve.unit, 0.005):
            factor = next(term.span for term in number.origin.parts if term.number.is_bare)
            context.doubt(
                span,
                f"{span.brief} looks like a conversion from {other}, but {name.brief} is in {curve.unit} "
                "here, whatever its file holds.",
                f"Leave out the {factor.brief}",
                *[Fix("Or start with:", [[input_line(name, other)]])] if name.text.isidentifier() else [],
                Fix("If it is a pure factor, write:", [[labelled(factor, FRACTION)]]),
            )


def _unit_behind(term: Term) -> Unit | None:
    """The unit that a quantity's numbers are in, though it may have been taken as a pure number."""
    size, found = constant(term.number), multiplicands(term)
    behind = source(found[0][0].number).origin if [power for _, power in found] == [1] else None
    if isinstance(behind, Stated) and behind.by is By.IN and (unit := behind.written) is not None:
        converted = next((goal for goal in usual_units(unit) if converts(size, unit, goal)), None)
        return converted or (unit if 0.5 <= abs(size) <= 2 else None)
    return authors_unit(term.number) if size == 1 and not term.number.is_pure else None


@rule(Meeting, "warns", "X = (TVD in [ft]) - (DEPTH in [m])")
@rule(Multiplied, "warns", "X = (VP in [m/s])/(VS in [ft/s])")
def pure_numbers_in_two_units(context: Context, place: Meeting | Multiplied) -> None:
    """Once `in` has taken a unit off, nothing converts it."""
    if isinstance(place, Meeting):
        terms = list(place.terms)
    else:
        origin = place.term.number.origin
        terms = list(origin.parts) if isinstance(origin, Product) and origin.powers == (1, -1) else []
    known = [(term, unit) for term in terms[:MOST_FACTORS] if (unit := _unit_behind(term)) is not None]
    for (first, one), (second, other) in combinations(known, 2):
        is_pure = first.number.is_pure or second.number.is_pure
        if is_pure and one.fits(other) and not one.same(other):
            message = f"{first.span.brief} is in {one} and {second.span.brief} in {other}."
            context.doubt(first.span, message, "Neither is converted. Take both in one unit")
            return


@rule(Meeting, "warns", "input TVD [ft]; H = 8050*0.3048 - TVD")
def constant_converted_out_of_the_unit(context: Context, place: Meeting) -> None:
    """8050*0.3048 is in metres, and so does not belong beside a depth in feet."""
    for term in place.terms:
        if (unit := _unit_behind(term)) is None:
            continue
        for number, span in place.terms:
            sizes = [size for size in factors(number) if not is_power_of_ten(size)] if number.is_bare else []
            for goal in usual_units(unit) if sizes else ():
                if any(converts(size, unit, goal, 0.001) for size in sizes):
                    message = f"{span.brief} looks converted to {goal}, but {term.span.brief} is in {unit}."
                    context.doubt(span, message, give_unit("Give it its unit:", span, [goal, unit]))
                    return
        return


@rule(Line, "warns", "G = 1e6*RHOB/DTS^2")
def constant_converts_from_other_units(context: Context, place: Line) -> None:
    """1e6*RHOB/DTS^2 is in GPa if DTS is in us/m, and in no unit of the trade as DTS enters here."""
    number, found = place.term.number, multiplicands(place.term)
    own = authors_unit(number)
    logs = [(term, power) for term, power in found if term.number.family and not declared_by(term.number)]
    if own is None or constant(number) == 1 or not 0 < len(logs) <= 3 or [p for _, p in found] == [1]:
        return
    if any(rescaled_under_a_family_name(term.number) for term, _ in logs):
        return
    goals = usual_units(own)
    if any(converts(constant(number), unit, goal) for unit in (own, number.unit) for goal in goals):
        return
    for units in product(*(_may_be_written_for(term) for term, _ in logs)) if goals else ():
        changed = [(t, p, unit) for (t, p), unit in zip(logs, units, strict=True) if unit != t.number.unit]
        supposed = own
        for term, power, unit in changed:
            supposed = supposed * (unit / term.number.unit) ** power
        if goal := next((goal for goal in goals if converts(constant(number), supposed, goal, 0.002)), None):
            wants = " and ".join(f"{term.span.brief} in {unit}" for term, _, unit in changed)
            gets = " and ".join(str(term.number.unit) for term, _, _ in changed)
            message = f"The constant gives {goal} from {wants}, but the line is fed {gets}."
            fix = Fix("If it is written for that, write", [[as_pure(t.span, unit) for t, _, unit in changed]])
            context.doubt(place.term.span, message, fix, "If not, write [v/v] after the constant")
            return


def _may_be_written_for(log: Term) -> list[Unit]:
    unit, family = log.number.unit, log.number.family
    guesses = family.guesses if family and unit.dimensions and has_customary_unit(unit) else ()
    return list(dict.fromkeys([unit, *map(parse_unit, guesses)]))
