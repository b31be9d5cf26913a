"""A well-known formula shows itself by its constants, and with them the units that it is written for."""

from collections.abc import Iterator

from petrokit._language.check.advice import as_pure
from petrokit._language.check.context import Context
from petrokit._language.check.derivation.constants import (
    bare_values,
    coefficient,
    constant,
    converted_by_hand,
    converts,
    factors,
)
from petrokit._language.check.derivation.fractions import hundreds, is_index
from petrokit._language.check.derivation.moved_by_hand import (
    moved_to_absolute_zero,
    rescaled_under_a_family_name,
)
from petrokit._language.check.derivation.number import (
    By,
    Combination,
    Function,
    Input,
    Number,
    Power,
    Product,
    Stated,
    Step,
    Term,
    is_stated,
    is_step,
    trait,
    walk,
)
from petrokit._language.check.derivation.quantities import authors_unit, is_fraction, source
from petrokit._language.check.rules.rule import Line, rule
from petrokit._language.check.working_units import FRACTION, PERCENT, PPM
from petrokit._language.errors import Fix
from petrokit._models.known_formulas import KnownFormula, Mark, known_formulas
from petrokit._units.spellings import parse_unit
from petrokit._units.unit import Unit

_MOST_MARKS = 200
_PPK = parse_unit("ppk")


@trait
def _marks(number: Number) -> frozenset[Mark]:
    """The constants in it, each with the part that it plays, and the units of its quantities."""
    parts = [part for part, _ in number.origin.parts]
    found = {("", abs(size)) for size in bare_values(number)}
    match number.origin:
        case Input() | Stated() if not is_stated(number, By.NOTHING, By.OFFSET):
            return frozenset({(f"[{number.unit}]", 1.0)})
        case Power(exponent=exponent):
            found.add(("^", abs(exponent)))
        case Product(powers=powers):
            divisors = [part for part, power in zip(parts, powers, strict=True) if power < 0]
            found |= {("/", abs(size)) for part in divisors for size in bare_values(part)}
        case Combination(verb="add"):
            found |= {("+", abs(size)) for part in parts for size in bare_values(part)}
    everything = frozenset(found).union(*map(_marks, parts))
    return everything if len(everything) <= _MOST_MARKS else frozenset(found)


def _occurrences(term: Term, formula: KnownFormula) -> Iterator[Term]:
    """The smallest expressions with all the formula's constants. Those of earlier lines were met there."""

    def holds(number: Number) -> bool:
        return not number.is_bare and formula.is_among(_marks(number))

    for found in walk(term, lambda number: holds(number) and not is_step(number, Step.NAMED)):
        if holds(found.number) and not any(holds(part) for part, _ in found.number.origin.parts):
            yield found


def _as_quantity(term: Term) -> tuple[Term, Unit | None] | None:
    """The quantity that a term stands for, and the unit that the formula gets it in, where that is known."""
    number, behind = term.number, source(term.number)
    if unit := rescaled_under_a_family_name(number) or moved_to_absolute_zero(number):
        return term, unit
    if isinstance(behind.origin, Stated) and behind.origin.by is By.IN:
        return (behind.origin.parts[0], behind.origin.written) if behind.origin.written else None
    if number.is_pure:
        if hundreds(number) == 1:
            return term, PERCENT
        return (
            (term, FRACTION) if is_fraction(number) or is_index(number) or number.unit == FRACTION else None
        )
    if behind.unit.is_temperature:  # in a sum it has become a distance from its scale's zero
        return term, authors_unit(behind)
    if number.unit == PPM and converts(constant(number), PPM, _PPK):
        return term, _PPK
    if (unit := converted_by_hand(number)) is not None:
        return term, unit
    is_whole = isinstance(behind.origin, Input | Stated) or is_step(number, Step.PER_LENGTH)
    return (term, authors_unit(number)) if is_whole else None


def _quantities(root: Term) -> Iterator[tuple[Term, Unit | None]]:
    def enter(number: Number) -> bool:
        if number is root.number:
            return True
        term = Term(number, root.span)
        is_another_quantity = (
            is_step(number, Step.NAMED) and not number.is_pure and coefficient(term) is not None
        )
        return not (
            number.is_bare or _as_quantity(term) or is_another_quantity or _is_ratio_of_fractions(number)
        )

    for term in walk(root, enter):
        if term is not root and not term.number.is_bare and (found := _as_quantity(term)):
            yield found


def _is_ratio_of_fractions(number: Number) -> bool:
    """FFI/BVI is the same in percent."""
    match number.origin:
        case Product(parts=(above, below), powers=(1, -1)):
            return is_fraction(above.number) and is_fraction(below.number)
    return False


def _is_converted_there(root: Term, unit: Unit, wanted: Unit) -> bool:
    """Whether another factor sees to it, as in 0.433*RHOB*TVD*3.281 or PERM/100/PHIE."""
    if unit.dimensions:
        sizes = [size**power for size in factors(root.number) for power in (1, -1)]
        return any(converts(size, unit, wanted) for size in sizes) and not unit.is_temperature
    products = walk(root, lambda number: number is root.number or not _as_quantity(Term(number, root.span)))
    parts = [part for n, _ in products if not n.is_pure or hundreds(n) != 1 for part, _ in n.origin.parts]
    return any(part.equals(size) for part in parts for size in (100, 0.01))


@rule(Line, "warns", "K = 0.136*PHIE^4.4/SW^2")
def written_for_other_units(context: Context, place: Line) -> None:
    """Plugins supply the formulas, in a file called formulas.toml."""
    is_plain = any(use.statement == place.statement.span for use in context.hidden[-50:])
    marks = _marks(place.term.number)
    if place.term.number.is_bare or not any(role == "" for role, _ in marks):
        return
    for formula in (formula for formula in known_formulas() if formula.is_among(marks)):
        for found in _occurrences(place.term, formula):
            wrong = [
                (term, unit, wanted)
                for term, unit in _quantities(found)
                for wanted in formula.units
                if _is_of_kind(unit or term.number.unit, wanted)
                and not (unit and (unit.same(wanted) or _is_converted_there(found, unit, wanted)))
                # A quantity in % that keeps its unit to the end is converted, and so is right.
                and (
                    is_plain or term.number.unit != PERCENT or not is_stated(place.result, By.LEFT, By.FAMILY)
                )
            ]
            if wrong:
                _warn(context, found, formula, wrong)
            else:
                context.recognised.add(place.statement.span)
            _check_logarithms(context, found, formula)


def _is_of_kind(unit: Unit, wanted: Unit) -> bool:
    """A porosity is no salinity, though both are pure numbers."""
    if not wanted.dimensions:
        return not unit.dimensions and (unit.scale < 0.005) == (
            wanted.scale < 0.005 or wanted.symbol == "w/w"
        )
    return unit.fits(wanted) and 1e-4 < unit.scale / wanted.scale < 1e4


def _warn(
    context: Context, found: Term, formula: KnownFormula, wrong: list[tuple[Term, Unit | None, Unit]]
) -> None:
    by_name = {term.span.text.upper(): (term.span, unit, wanted) for term, unit, wanted in wrong}.values()
    wants = " and ".join(f"{span.brief} in {wanted}" for span, _, wanted in by_name)
    gets = " and ".join(dict.fromkeys(str(unit) for _, unit, _ in by_name if unit))
    instead = f"not in {gets}" if gets else "and nothing here asks for that"
    message = f"These are the constants of {formula.name}, which is written for {wants}, {instead}."
    fixes: list[str | Fix] = [Fix("Write", [[as_pure(span, wanted) for span, _, wanted in by_name]])]
    if formula.model:
        fixes.append(f"Or call the model {formula.model}, which takes any units")
    context.doubt(found.span, message, *fixes)


def _check_logarithms(context: Context, found: Term, formula: KnownFormula) -> None:
    wrong = {"LOG": "log", "LN": "log10"}.get(formula.logarithm)
    for number, span in walk(found, lambda number: not is_step(number, Step.NAMED)) if wrong else ():
        if isinstance(number.origin, Function) and number.origin.name == wrong:
            message = f"These are the constants of {formula.name}, which is written with {formula.logarithm}."
            context.doubt(span, message, "LOG is to base 10, and LN is natural")
