"""A guess is never printed as a unit: a result in which one may have hidden leaves the script with none.

Later lines still see the unit that the arithmetic gave, so no script is refused for this.
"""

from petrokit._language.check.arithmetic.empirical import as_calculated
from petrokit._language.check.context import Context
from petrokit._language.check.derivation.constants import coefficient, constant, is_modest
from petrokit._language.check.derivation.moved_by_hand import (
    moved_to_absolute_zero,
)
from petrokit._language.check.derivation.number import (
    By,
    Literal,
    Number,
    Plain,
    Term,
    is_stated,
)
from petrokit._language.check.derivation.quantities import authors_unit, family_behind, multiplicands, source
from petrokit._language.check.derivation.shares import (
    holds_depth,
    holds_element,
    is_geometric,
    is_plain_share,
    is_round,
    is_share_of_uncustomary,
    is_trade_kind,
    measured_factors,
    size_of,
)
from petrokit._language.check.rules.rule import Line, Shown, rule
from petrokit._language.check.working_units import has_customary_unit
from petrokit._units.families import Family
from petrokit._units.spellings import has_two_meanings
from petrokit._units.unit import PURE


def loses_label(term: Term, name: str) -> bool:
    """Whether the unit that arithmetic gives the term, as the result `name`, is likely to be made up."""
    number = term.number
    if number.is_pure:
        return False
    if has_two_meanings(name) and is_stated(named := source(number), By.FAMILY):
        return not named.part.unit.fits(named.unit) and not named.node.is_constant
    if number.unit.is_temperature:
        return moved_to_absolute_zero(number) is not None
    factors = measured_factors(number)
    if authors_unit(number) is None:  # here a doubt is a warning too, so the label goes only if it is absurd
        is_odd = any(not is_modest(own := constant(f.number)) and not is_round(own) for f, _ in factors)
        is_absurd = is_odd or not (is_trade_kind(number.unit) or is_geometric(number.unit))
        return bool(factors) and is_absurd and not is_share_of_uncustomary(term)
    if not factors and not coefficient(term):
        return False
    if holds_element(number):
        is_mean = not factors and (factor := coefficient(term)) is not None and factor.power < 0
        return not (is_mean or _is_named_after(term, name) or 0.8 <= abs(constant(number)) <= 1.25)
    if not is_trade_kind(number.unit):
        return bool(factors) or not (is_geometric(number.unit) or len(number.unit.factors) > 1)
    if not factors or holds_depth(term):
        return bool(factors)
    return not _is_share(term, name)


def _is_share(term: Term, name: str) -> bool:
    """Whether the factors on a quantity of a known unit leave it the same kind of quantity."""
    factors, size = measured_factors(term.number), size_of(term.number)
    families = [family_behind(part.number) for part, power in multiplicands(term) if not part.number.is_pure]
    family = families[0] if len(families) == 1 else None
    if _is_named_after(term, name) and is_modest(size):
        return True
    if family is not None and any(_is_reference(factor, family) for factor, power in factors if power < 0):
        return False
    if not has_customary_unit(term.number.unit) and 0.1 <= size <= 2:  # of a velocity, pressure or modulus
        return True
    spans_decades = family is not None and family.log and len(factors) == 1  # as a permeability does
    return is_plain_share(size) or (spans_decades and is_modest(size))


def _is_reference(divisor: Term, family: Family) -> bool:
    """Whether it could be a value of the same log, as in RT/R0 and RHOB/2.65, which are pure ratios."""
    size, (low, high) = constant(divisor.number), family.plausible
    is_count = isinstance(divisor.number.origin, Literal) and size.is_integer() and size <= 10
    return low <= size <= high and not is_count


def _is_named_after(term: Term, name: str) -> bool:
    """As RHOB_C is after RHOB."""
    stems = [part.span.text.upper() for part, _ in multiplicands(term) if not part.number.is_pure]
    return len(stems) == 1 and len(stems[0]) > 1 and name.upper().startswith(stems[0])


@rule(Shown, "corrects", "K = 4*PHIE^4*T2LM^2")
def made_up_label(context: Context, place: Shown) -> Number | None:
    if not loses_label(place.term, place.name):
        return None
    return Number(as_calculated(context, place.term).number.node, PURE, Plain((place.term,)))


@rule(Line, "notes", "OBG = 0.433*RHOB")
def label_left_off(context: Context, place: Line) -> None:
    statement, name = place.statement, place.statement.target.name
    if statement.kind in ("output", "report") and loses_label(Term(place.result, place.term.span), name):
        context.note(
            statement.span, f"{name} has no unit, since its bare numbers may hide one. Put one on the left."
        )
