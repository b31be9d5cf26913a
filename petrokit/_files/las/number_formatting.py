"""Columns of numbers as fixed-width text, a whole column at a time.

Each number becomes a whole number and a count of decimals, and numpy peels off the digits. That is many times
faster than formatting them one by one.
"""

from fractions import Fraction
from functools import cache

import numpy as np
import numpy.typing as npt

from petrokit._units.quantity import Array

Characters = npt.NDArray[np.uint8]  # one row for each place in the field, one column for each value
Integers = npt.NDArray[np.int64]

EXACT = 17  # significant digits that tell any two floats apart
_MOST_DECIMALS = 38
_SMALLEST, _LARGEST = 1e-20, 1e15  # beyond these a number needs an exponent


def decimals_of(values: Array) -> int | None:
    """The fewest decimals that hold every value exactly, if 15 digits can."""
    known = values[~np.isnan(values)]
    largest = float(np.abs(known).max(initial=0))
    sample = known[:: max(1, len(known) // 100)]
    for decimals in range(16):
        scale = 10.0**decimals
        if largest * scale >= _LARGEST:
            break
        if all((np.rint(part * scale) / scale == part).all() for part in (sample, known)):
            return decimals
    return None


def format_column(values: Array, null: str, digits: int = EXACT) -> Characters:
    """The values aligned right: exactly if they are short decimals, else to `digits` significant digits."""
    missing = np.isnan(values)
    size = np.where(missing, 0, np.abs(values))
    extreme = np.zeros(0, dtype=np.intp)
    if (fixed := decimals_of(values)) is not None:
        whole = np.rint(size * 10.0**fixed).astype(np.int64) * (1 if fixed else 10)
        decimals = np.full(len(size), fixed or 1, dtype=np.uint8)
    else:
        extreme = np.flatnonzero((size >= _LARGEST) | ((size < _SMALLEST) & (size > 0)))
        size[extreme] = 0
        whole, decimals = _significant_digits(size, digits)
    spelled = [repr(value) for value in values[extreme].tolist()]
    least = max([len(null) if missing.any() else 0, *map(len, spelled)])
    field = _digit_characters(whole, decimals, values < 0, least)
    if missing.any():
        np.copyto(field, _right_aligned([null], len(field)), where=missing)
    if spelled:
        field[:, extreme] = _right_aligned(spelled, len(field))
    return field


def _right_aligned(texts: list[str], width: int) -> Characters:
    joined = "".join(text.rjust(width) for text in texts).encode("ascii")
    return np.frombuffer(joined, dtype=np.uint8).reshape(len(texts), width).T


@cache
def _powers_of_ten() -> tuple[Array, Array]:
    """Each power as the nearest float, and what that float leaves out."""
    exact = [10**power for power in range(_MOST_DECIMALS + 1)]
    return np.array(exact, dtype=float), np.array([float(n - Fraction(float(n))) for n in exact])


def _split_in_halves(values: Array) -> tuple[Array, Array]:
    """Two floats of 26 bits each that sum to the value, so that products of them are exact."""
    spread = values * (2**27 + 1)
    high = spread - (spread - values)
    return high, values - high


def _significant_digits(size: Array, digits: int) -> tuple[Integers, npt.NDArray[np.uint8]]:
    """Each value as a whole number of that many digits, and how many of them are decimals."""
    powers, remainders = _powers_of_ten()
    # The nudge keeps a value just under a power of ten from losing a digit to the logarithm's rounding.
    exponent = np.floor(np.log10(np.where(size > 0, size, 10.0 ** (digits - 2) * 2)) - 1e-12).astype(np.intp)
    decimals = np.clip(digits - 1 - exponent, 1, _MOST_DECIMALS)
    scale = powers[decimals]
    product = size * scale
    whole = np.rint(product)
    if digits < EXACT:
        return whole.astype(np.int64), decimals.astype(np.uint8)
    # A float holds under 17 digits, so the product's rounding error is recovered (Dekker, 1971).
    (a, b), (c, d) = _split_in_halves(size), _split_in_halves(scale)
    error = ((a * c - product) + a * d + b * c) + b * d + size * remainders[decimals]
    return whole.astype(np.int64) + np.rint(product - whole + error).astype(np.int64), decimals.astype(
        np.uint8
    )


def _digit_characters(
    whole: Integers, decimals: npt.NDArray[np.uint8], negative: npt.NDArray[np.bool_], least: int
) -> Characters:
    """The characters of whole numbers with a decimal point and a sign put in, at least `least` wide."""
    count = max(len(str(whole.max(initial=0))), int(decimals.max(initial=0)) + 1)
    width = max(count + 1 + bool(negative.any()), least)
    digits = np.zeros((width + 1, len(whole)), dtype=np.uint8)  # from the right, after one spare row
    for first in range(0, min(count, 19), 9):
        higher = whole // 10**9
        rest, whole = (whole - higher * 10**9).astype(np.uint32), higher
        for place in range(first, min(first + 9, count)):
            tens = rest // 10
            digits[place + 1], rest = rest - tens * 10, tens
    places = np.arange(width, dtype=np.uint8)[:, None]
    field = digits[1:] * (places < decimals) + digits[:-1] * (places > decimals)
    last = np.maximum(((field > 0) * places).max(axis=0), decimals + 1)
    # Arithmetic on bytes, since it is several times faster than np.where.
    field += (places <= last) * np.uint8(ord("0") - ord(" ")) + np.uint8(ord(" "))
    field -= (places == decimals) * np.uint8(ord("0") - ord("."))
    field += ((places == last + 1) & negative) * np.uint8(ord("-") - ord(" "))
    return field[::-1]
