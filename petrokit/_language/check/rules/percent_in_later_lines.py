"""A name that the script has converted, met later by bare numbers that may not expect it."""

from collections import defaultdict
from collections.abc import Iterator

from petrokit._language.check.advice import give_unit, take_as_pure
from petrokit._language.check.context import Context, Hidden
from petrokit._language.check.derivation.constants import bare_values, constant, converted_by_hand
from petrokit._language.check.derivation.fractions import hundreds, is_regression
from petrokit._language.check.derivation.number import By, Number, Term, is_stated
from petrokit._language.check.derivation.quantities import (
    authors_unit,
    family_behind,
    multiplicands,
    source,
    written_unit,
)
from petrokit._language.check.rules.labels import loses_label
from petrokit._language.check.rules.rule import Hiding, Script, rule
from petrokit._language.check.working_units import FRACTION, PERCENT, has_customary_unit
from petrokit._language.errors import Span
from petrokit._models.arguments import LARGEST_FRACTION


def _was_a_fraction(number: Number) -> bool:
    """Whether `input` or a [%] on the left made percent of what a calculator shows as a fraction."""
    named = source(number)
    if named.unit != PERCENT or not is_stated(named, By.LEFT, By.INPUT):
        return False
    before = named.part
    if before.unit == PERCENT:
        return _was_a_fraction(before) if is_stated(named, By.INPUT) else False
    is_converted = named.node is not before.node and not hundreds(before)
    return is_converted and not is_regression(before) and written_unit(before) != PERCENT


@rule(Hiding, "warns", "input PHIE [%]; PHIZ = PHIE/(1 - PHIE)")
def fraction_beside_percent(context: Context, place: Hiding) -> None:
    """1 - PHIE and PHIE > 0.1 are written for a fraction."""
    number, span = place.term
    found = multiplicands(place.term)
    if number.unit != PERCENT or len(found) != 1 or not _was_a_fraction(found[0][0].number):
        return
    sizes = [abs(size) for other, _ in place.beside for size in bare_values(other)]
    if sizes and max(sizes) <= 1 and constant(number) == 1 and family_behind(found[0][0].number) is not None:
        bare = next(other.span for other in place.beside if bare_values(other.number))
        message = f"{found[0][0].span.brief} is in % here, so {bare.brief} beside it is {max(sizes):g} %."
        context.doubt(span, message, give_unit("Write", bare, [PERCENT, FRACTION]))


def _plain_uses(context: Context, script: Script) -> Iterator[Hidden]:
    """Wherever a quantity's numbers were used without its unit."""
    yield from context.hidden
    for statement, term, result in script.lines:
        if statement.kind != "let" and loses_label(Term(result, term.span), statement.target.name):
            yield Hidden(statement.span, term, ())


def _shows_percent(use: Hidden, power: float) -> bool:
    """Whether the bare numbers are of the size that percent needs: PHIE - 10, 0.52*PHIE or 100 - 3*PHIE."""
    if power != 1:
        return False
    slope = abs(constant(use.term.number))
    intercept = max((abs(constant(other.number)) for other in use.beside), default=0)
    return intercept > LARGEST_FRACTION if slope == 1 else slope < max(1, 0.06 * intercept)


@rule(Script, "warns", "PHIE [%] = (2.65 - RHOB)/1.65; UCS = 135.9*EXP(-4.8*PHIE)")
def percent_reaches_another_formula(context: Context, place: Script) -> None:
    """A [%] on the left says how to write a curve out, and an `input` is there for one formula."""
    uses: dict[str, dict[Span, Term | None]] = defaultdict(dict)  # by name and statement: None if sound
    for use in _plain_uses(context, place):
        for term, power in multiplicands(use.term):
            if _was_a_fraction(term.number) and "%" in dict(use.term.number.unit.factors):
                by_statement = uses[term.span.text.upper()]
                doubt = None if _shows_percent(use, power) else term
                by_statement[use.statement] = doubt or by_statement.get(use.statement)
    for by_statement in uses.values():
        for statement, doubt in by_statement.items():
            is_its_one_use = len(by_statement) == 1 and doubt and is_stated(source(doubt.number), By.INPUT)
            is_settled = context.is_doubted(statement) or statement in context.recognised
            if doubt is not None and not is_its_one_use and not is_settled:
                message = f"{doubt.span.brief} is in % here, and this line's numbers may be for a fraction."
                context.doubt(doubt.span, message, take_as_pure(doubt, [FRACTION, PERCENT]))


@rule(Script, "warns", "COND = 1/RT; X = LOG(COND)")
def family_converted_the_name(context: Context, place: Script) -> None:
    """COND = 1/RT is stored in its family's mS/m, and its author's calculator shows S/m."""
    for use in _plain_uses(context, place):
        for term, _ in multiplicands(use.term):
            named = source(term.number)
            if (
                not is_stated(named, By.FAMILY)
                or not named.unit.dimensions
                or not has_customary_unit(named.unit)
            ):
                continue
            before = named.part
            if not before.unit.fits(named.unit):  # plain numbers were given the family's unit
                continue
            own = converted_by_hand(before, named.unit) or authors_unit(before)
            is_converted = (
                own and own.fits(named.unit) and not own.same(named.unit) and named.node is not before.node
            )
            if own and is_converted and written_unit(before) is None:
                message = (
                    f"{term.span.brief} was worked out in {own}, but is in its family's {named.unit} here."
                )
                context.doubt(term.span, message, take_as_pure(term, [own, named.unit]))
