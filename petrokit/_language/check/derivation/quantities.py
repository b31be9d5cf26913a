"""What the quantities in an expression are, and what its author can be taken to know of their units."""

from petrokit._language.check.derivation.constants import MOST_FACTORS, bare_values, coefficient, constant
from petrokit._language.check.derivation.number import (
    By,
    Combination,
    Input,
    Like,
    Number,
    Power,
    Product,
    Reading,
    Stated,
    Step,
    Term,
    is_step,
    trait,
)
from petrokit._language.check.working_units import METRE, has_customary_unit, kind_of
from petrokit._units.families import Family
from petrokit._units.unit import PURE, Unit


def uncustomary(term: Term) -> tuple[Term, ...]:
    """The quantities in it, such as a pressure, whose unit no bare number can be taken to share."""
    found = _uncustomary(term.number)
    return (term,) if found is True else found or ()


@trait
def _uncustomary(number: Number) -> tuple[Term, ...] | bool:
    """True where the number is such a quantity itself, so that whatever names it is the thing to blame."""
    parts = number.origin.parts
    match number.origin:
        case Input(span=span):
            return () if has_customary_unit(number.unit) else (Term(number, span),)
        case Stated(by=By.BRACKET, written=Unit() as written) if written.dimensions:
            # Is 10 [ppg] in a formula for ppg, or in one for the customary g/cm3?
            return not (has_customary_unit(number.unit) and written.same(number.unit))
        case Stated(by=By.FAMILY | By.BRACKET):
            return not has_customary_unit(number.unit)
        case Product():  # but for those whose units have cancelled
            symbols = dict(number.unit.factors).keys()
            kept = [term for term in parts if symbols & dict(term.number.unit.factors)]
            return tuple(found for term in kept for found in uncustomary(term))[:MOST_FACTORS]
        case Power(exponent=exponent) if exponent:
            return uncustomary(parts[0])
        case Combination(lead=Term() as lead):
            return uncustomary(lead)
        case Like(step=Step.SETTLED):
            return ()
        case Like(step=Step.NAMED | Step.PER_LENGTH):
            return bool(uncustomary(parts[0]))
        case Like(step=Step.ASSIGNED):
            is_derived = [power for _, power in number.unit.factors] not in ([], [1])
            is_new_kind = is_derived and bool(kind_of(number.unit)) and coefficient(parts[0]) is None
            return is_new_kind or uncustomary(parts[0])  # V = 1/DT is a velocity, whatever DT is in
        case Like():
            return uncustomary(parts[0])
    return ()


@trait
def authors_unit(number: Number) -> Unit | None:
    """The unit in which the author's own calculator would show this, or None where that depends on a file.

    It differs from the number's unit after `VP = 304.8/DT`, which is in km/s to its author and is stored in
    its family's m/s.
    """
    if not number.unit.dimensions:
        return number.unit
    parts = [part for part, _ in number.origin.parts]
    found: Unit | None = number.unit
    match number.origin:
        case Stated(by=By.FAMILY, written=written) if not has_customary_unit(number.unit):
            found = written or (authors_unit(parts[0]) if script_sets_unit(parts[0]) else None)
        case Stated(by=By.BRACKET, written=Unit() as written):
            found = written if written.same(number.unit) else None
        case Input():
            found = number.unit if has_customary_unit(number.unit) else None
        case Product(powers=powers):
            found = PURE
            for part, power in zip(parts, powers, strict=True):
                own = authors_unit(part)
                found = None if own is None or found is None else found * own**power
                if found is not None and not 1e-200 < found.scale < 1e200:
                    return None
        case Power(exponent=exponent):
            own = authors_unit(parts[0])
            is_simple = own is None or own.same(parts[0].unit)
            found = own and (number.unit if is_simple else own**exponent if abs(exponent) < 10 else None)
        case Combination(lead=Term(lead), joined=joined):
            found = authors_unit(lead)
            if not all(found and (own := authors_unit(part)) and own.same(found) for part, _ in joined):
                return None
            found = number.unit if found and found.same(lead.unit) else found
        case Like(step=step) if step is not Step.SETTLED:
            own = authors_unit(parts[0])
            found = number.unit if own and own.same(parts[0].unit) else own
    return found if found is not None and found.fits(number.unit) else None


@trait
def script_sets_unit(number: Number) -> bool:
    """Whether the script itself chose the unit of a quantity in it: on the left, by `input`, or by hand."""
    parts = [part for part, _ in number.origin.parts]
    match number.origin:
        case _ if not number.unit.dimensions:
            return False
        case Stated(by=By.FAMILY, written=written):
            return not has_customary_unit(number.unit) and (bool(written) or script_sets_unit(parts[0]))
        case Stated(by=By.LEFT | By.INPUT | By.HAND):
            return True
        case Stated(by=By.OFFSET) | Product() | Power() | Combination() | Like():
            return any(map(script_sets_unit, parts))
    return False


@trait
def declared_by(number: Number) -> By | None:
    """INPUT or LEFT, where the script named the unit that this is in."""
    match number.origin:
        case Stated(by=By.LEFT | By.HAND):
            return By.LEFT
        case Stated(by=By.INPUT):
            return By.INPUT
        case Stated(by=By.OFFSET) | Like():
            return declared_by(number.part)
        case Combination(lead=Term(lead)):
            return declared_by(lead)
        case Product(parts=parts) if number.unit is not PURE:
            if all(declared_by(part) is By.INPUT for part, _ in parts if not part.is_pure):
                return By.INPUT
    return None


@trait
def written_unit(number: Number) -> Unit | None:
    """The unit in the brackets of `900 [kg/m3]`, which has since entered in g/cm3."""
    match number.origin:
        case Stated(by=By.BRACKET, written=written):
            return written
        case Like(step=Step.ALONG_DEPTH | Step.INTEGRAND):
            return None
        case Like(step=Step.DRAWN, parts=parts):
            return written_unit(parts[-1].number)
        case Stated(by=By.FAMILY) | Like():
            return written_unit(number.part)
        case Combination(lead=Term(lead), verb=verb) if verb != "add":
            return written_unit(lead)
    return None


@trait
def is_fraction(number: Number) -> bool:
    """Whether it is a porosity, a saturation or the like in v/v, or a sum of such."""
    match number.origin:
        case Input() | Stated(by=By.LEFT | By.FAMILY | By.BRACKET):
            return number.unit.symbol == "v/v"
        case Combination(parts=parts):
            varying = [part for part, _ in parts if not part.is_bare]
            return number.is_pure and bool(varying) and all(map(is_fraction, varying))
        case Like():
            return is_fraction(number.part)
    return False


@trait
def is_depth(number: Number) -> bool:
    """Whether it is a place along the hole or below a datum, and not a distance between two."""
    match number.origin:
        case Input(is_depth=found):
            return found
        case Stated(by=By.FAMILY):
            return number.unit == METRE
        case Combination(verb="add", parts=parts, signs=signs):
            return sum(sign for (part, _), sign in zip(parts, signs, strict=True) if is_depth(part)) == 1
        case Combination(joined=joined):
            return any(is_depth(part) for part, _ in joined)
        case Like():
            return is_depth(number.part)
    return False


@trait
def is_along_hole(number: Number) -> bool:
    """Whether its metres are a depth's or a thickness's, and so are shown in the well's depth unit."""
    parts = [part for part, _ in number.origin.parts]
    match number.origin:
        case Input(along_hole=found):
            return found
        case Stated(by=By.FAMILY):
            return number.unit == METRE
        case Product() if not number.unit.dimensions and any(part.unit.dimensions for part in parts):
            return False
        case Like():
            return not is_step(number, Step.SETTLED) and is_along_hole(parts[0])
        case Product() | Power() | Combination():
            return any(map(is_along_hole, parts))
    return False


@trait
def mixes_units(number: Number) -> bool:
    """Whether a sum in it converted one of its curves, which plain arithmetic would not have done."""
    match number.origin:
        case Combination(lead=Term(lead), joined=joined):
            moved = [part for part, _ in joined if not part.unit.same(lead.unit)]
            is_mixed = any(not part.node.is_constant for part in moved)
            return (is_mixed and authors_unit(number) is None) or (
                (is_mixed and not number.unit.dimensions) or any(mixes_units(part) for part, _ in joined)
            )
        case Like():
            return not is_step(number, Step.ASSIGNED) and mixes_units(number.part)
        case Product(parts=parts) | Power(parts=parts):
            return any(mixes_units(part) for part, _ in parts)
    return False


def multiplicands(term: Term) -> tuple[tuple[Term, float], ...]:
    """The quantities that it is a product of, each with its power. A sum stands for its leading term."""
    found = _multiplicands(term.number)
    return ((term, 1.0),) if found is None else found


@trait
def _multiplicands(number: Number) -> tuple[tuple[Term, float], ...] | None:
    """None where the number is no product, and so is one quantity itself."""
    parts = number.origin.parts
    match number.origin:
        case _ if number.is_bare:
            return ()
        case Product(powers=powers):
            pairs = zip(parts, powers, strict=True)
            return tuple((t, own * power) for part, power in pairs for t, own in multiplicands(part))[
                :MOST_FACTORS
            ]
        case Power(exponent=exponent):
            return tuple((term, own * exponent) for term, own in multiplicands(parts[0]))
        case Combination(lead=Term() as lead) if number.reading is Reading.PHYSICAL:
            return multiplicands(lead)
        case Like():
            return _multiplicands(number.part)
    return None


@trait
def source(number: Number) -> Number:
    """What it is, behind any names, signs and smoothing."""
    return source(number.part) if isinstance(number.origin, Like) else number


@trait
def family_behind(number: Number) -> Family | None:
    """The family of the curve that it is, or that it only adds to."""
    match number.origin:
        case _ if number.family is not None:
            return number.family
        case Like() | Stated(by=By.OFFSET | By.INPUT):
            return family_behind(number.part)
        case Combination(lead=Term(lead)):
            return family_behind(lead)
    return None


def sizes_in(term: Term) -> tuple[float, ...]:
    """The values of a bare term, or the coefficient of one that only weighs fractions: 35 for 35*VSH."""
    if term.number.is_bare:
        return bare_values(term.number)
    weighs_fractions = all(is_fraction(part.number) and power == 1 for part, power in multiplicands(term))
    return (constant(term.number),) if weighs_fractions else ()
