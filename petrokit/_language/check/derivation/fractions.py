"""Whether a pure number looks like a fraction, a percentage, or the result of a regression."""

import math

from petrokit._language.check.derivation.number import (
    By,
    Cancelled,
    Combination,
    Function,
    Like,
    Number,
    Plain,
    Power,
    Product,
    Reading,
    Stated,
    trait,
)
from petrokit._language.check.derivation.quantities import source


@trait
def hundreds(number: Number) -> float:
    """How many times the whole is multiplied by a written 100. NaN where only part of it is."""
    parts = [part for part, _ in number.origin.parts]
    match number.origin:
        case Product(powers=powers):
            pairs = list(zip(parts, powers, strict=True))
            count = 0.0
            for (part, power), (after, its_power) in zip(pairs, [*pairs[1:], pairs[0]], strict=True):
                if part.equals(100) and power == 1:
                    # 100/110 may be a ratio of two slownesses.
                    is_ratio = its_power == -1 and after.is_bare and not after.equals(100)
                    count += math.nan if is_ratio else 1
                else:
                    count += power * (1 if part.equals(100) else hundreds(part))
            return 0.0 if count < 0 else count
        case Power(exponent=exponent):
            return round(hundreds(parts[0]) * exponent, 9)
        case Combination():
            counts = {hundreds(part) for part in [part for part in parts if not part.is_bare] or parts}
            return counts.pop() if len(counts) == 1 else math.nan
        case Like() | Cancelled() | Stated(by=By.NOTHING):
            return hundreds(parts[0])
    return 0.0


@trait
def is_regression(number: Number) -> bool:
    """Whether it holds a weighted sum of logs, or a logarithm or exponential of one."""
    match number.origin:
        case Combination(lead=None):
            return True
        case Function() | Plain():
            return number.is_empirical
        case Product(parts=parts) | Power(parts=parts) | Combination(parts=parts) | Like(parts=parts):
            return any(is_regression(part) for part, _ in parts)
        case Stated(by=By.NOTHING):
            return is_regression(number.part)
    return False


@trait
def is_index(number: Number) -> bool:
    """Whether it places a log between two end points, as (2.65 - RHOB)/1.65 does, and so is a fraction."""
    match number.origin:
        case Product(parts=(above, below), powers=(1, -1)):
            is_offset = source(above.number).reading is Reading.OFFSET
            return is_offset and below.number.is_bare
        case Combination(verb="compare", parts=parts):
            return all(part.is_bare or is_index(part) for part, _ in parts) and not number.is_bare
        case Like() | Stated(by=By.NOTHING):
            return is_index(number.part)
    return False
