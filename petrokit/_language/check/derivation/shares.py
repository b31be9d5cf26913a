"""Tells a factor that only takes a share of a quantity from one that looks measured, and may hide a unit."""

import math

from petrokit._language.check.derivation.constants import MOST_FACTORS, constant, is_blend, raised
from petrokit._language.check.derivation.number import (
    By,
    Combination,
    Function,
    Input,
    Like,
    Literal,
    Number,
    Power,
    Product,
    Reading,
    Stated,
    Step,
    Term,
    is_stated,
    trait,
)
from petrokit._language.check.derivation.quantities import (
    family_behind,
    is_along_hole,
    is_depth,
    multiplicands,
    source,
)
from petrokit._units.spellings import candidate_units, customary_unit, parse_unit, usual_units
from petrokit._units.unit import Unit


def _is_counted(term: Term) -> bool:
    """Whether a bare factor comes of counting or of geometry: 2, 4/3, PI, COS(30), (1 + 0.25)."""
    if isinstance(term.number.origin, Literal) and abs(term.number.origin.value) == 1:
        return "." not in term.span.text  # 1.0*TVD is a gradient of 1 psi/ft
    return _is_counted_bare(term.number)


@trait
def _is_counted_bare(number: Number) -> bool:
    parts = number.origin.parts
    match number.origin:
        case Literal(value=value, is_pi=is_pi):
            return is_pi or abs(value) in (2, 3, 4)
        case Combination(verb="add"):
            return any(isinstance(part.origin, Literal) and part.equals(1) for part, _ in parts)
        case Function(name=name):
            return name in ("sin", "cos", "tan") or all(map(_is_counted, parts))
        case Product() | Like():  # but a name that holds 1 stands for some quantity
            return all(map(_is_counted, parts)) and not number.equals(1)
    return False


@trait
def measured_factors(number: Number) -> tuple[tuple[Term, float], ...]:
    """The factors that do not come of counting, each with its power: 0.433, or (TVD in [ft])."""
    parts = number.origin.parts
    match number.origin:
        case Product(powers=powers):
            found: list[tuple[Term, float]] = []
            for term, power in zip(parts, powers, strict=True):
                if term.number.is_bare or _stands_for_a_quantity(source(term.number)):
                    found += [] if _is_counted(term) else [(term, power)]
                else:
                    found += [(factor, own * power) for factor, own in measured_factors(term.number)]
            return tuple(found[:MOST_FACTORS])
        case Power(exponent=exponent):
            return tuple((factor, own * exponent) for factor, own in measured_factors(number.part))
        case Combination() if number.reading is Reading.PHYSICAL:
            # One term with no such factor shows what the unit of all is.
            each = [measured_factors(part) for part, _ in parts]
            return each[0] if all(each) else ()
        case Like(step=step) if step is not Step.OVERRIDDEN:
            return measured_factors(number.part)
    return ()


def _stands_for_a_quantity(pure: Number) -> bool:
    return is_stated(pure, By.NOTHING) or (is_stated(pure, By.IN) and bool(pure.part.unit.dimensions))


def size_of(number: Number) -> float:
    """The product of its measured factors."""
    sizes = [raised(constant(term.number), power) for term, power in measured_factors(number)]
    return float(f"{math.prod(sizes):.12g}")  # so that a tenth is 0.1 exactly


def is_round(size: float) -> bool:
    """Whether it has one significant digit, or its inverse has, as 0.1, 5 and 1/6 do."""
    return (
        any(math.isclose(x, float(f"{x:.0e}")) for x in (size, 1 / size))
        if 1e-300 < abs(size) < 1e300
        else False
    )


def is_plain_share(size: float) -> bool:
    """A gain near 1, or a round number not far from it."""
    return 0.5 <= size <= 2 or (0.1 <= size <= 10 and is_round(size))


def is_trade_kind(unit: Unit) -> bool:
    """Whether the trade has a unit for such a quantity, as it has none for a density times a depth."""
    is_single = [power for _, power in unit.factors] == [1]
    return is_single or bool(usual_units(unit) or candidate_units(unit) or customary_unit(unit))


def is_geometric(unit: Unit) -> bool:
    """Whether it is a length, an area or a volume. A darcy has an area's dimensions, but is none."""
    is_spatial = [name for name, _ in unit.dimensions] == ["[length]"]
    return is_spatial and not any(symbol.endswith("D") for symbol, _ in unit.factors)


def holds_depth(term: Term) -> bool:
    return any(_from_depth(source(part.number)) for part, _ in multiplicands(term))


def _from_depth(number: Number) -> bool:
    return is_depth(number) or (is_stated(number, By.INPUT, By.IN) and is_depth(number.part))


def is_share_of_uncustomary(term: Term) -> bool:
    """Whether the factors on a depth, pressure or velocity can only be meant as pure."""
    number, size = term.number, size_of(term.number)
    if holds_depth(term):  # nearly any factor could be a gradient
        return is_blend(number) and math.isclose(size, 0.5)
    if is_trade_kind(number.unit) or is_geometric(number.unit):
        return 0.1 <= size <= 2 or is_plain_share(size)
    return is_along_hole(number) and is_plain_share(size)  # a share of permeability-thickness, or the like


@trait
def holds_element(number: Number) -> bool:
    """Whether its % or ppm are those of a log of potassium, thorium, uranium or the like."""
    if number.unit.dimensions or number.is_pure:
        return False
    match number.origin:
        case Input() | Stated(by=By.FAMILY):
            family = family_behind(number)
            return family is not None and parse_unit(family.unit).scale != 1
        case Product(parts=parts) | Power(parts=parts) | Combination(parts=parts) | Like(parts=parts):
            return any(holds_element(part) for part, _ in parts)
    return False
