"""Rows of short decimals, read a character place at a time for all the numbers at once."""

import numpy as np

from petrokit._units.quantity import Array

# A float holds 15 digits and each of these powers exactly, so one division rounds as float() does.
_MOST_DIGITS = 15
_POWERS = np.array([10**power for power in range(_MOST_DIGITS + 1)], dtype=float)
_MARGIN = _MOST_DIGITS + 2
_SPACE, _TAB, _NEWLINE, _MINUS, _POINT, _ZERO = b" \t\n-.0"


def read_decimals(text: str, width: int) -> Array | None:
    """The table, if each line is `width` numbers like -12.5 parted by blanks. Otherwise None."""
    if not text.isascii():
        return None
    # The margin of blanks lets every number be read backwards from its end without leaving the array.
    raw = np.frombuffer(f"{' ' * _MARGIN}{text.rstrip(chr(_NEWLINE))}\n".encode(), np.uint8)
    newline = raw == _NEWLINE
    blank = newline | (raw == _SPACE) | (raw == _TAB)
    edges = np.flatnonzero(blank[1:] != blank[:-1]) + 1
    starts, ends, line_ends = edges[::2], edges[1::2], np.flatnonzero(newline)
    if len(starts) != width * len(line_ends):
        return None
    if (ends[width - 1 :: width] > line_ends).any() or (starts[width::width] < line_ends[:-1]).any():
        return None

    negative = raw.take(starts) == _MINUS
    lengths = ends - starts - negative
    longest = int(lengths.max())
    if longest > _MOST_DIGITS + 1:
        return None
    sizes, places = lengths.astype(np.uint8), ends - _MARGIN
    whole = np.zeros(len(sizes))
    digits, points, decimals = np.zeros((3, len(sizes)), np.uint8)
    # From the leftmost place to the last. A place before a number's start is masked to zero.
    for back in range(longest, 0, -1):
        character = raw[_MARGIN - back :].take(places) * (sizes >= back).view(np.uint8)
        digit = character - np.uint8(_ZERO)
        is_digit, is_point = (digit < 10).view(np.uint8), (character == _POINT).view(np.uint8)
        whole *= 1 + 9 * is_digit
        whole += digit * is_digit
        decimals += points & is_digit
        digits += is_digit
        points += is_point
    if (digits + points != sizes).any() or points.max() > 1:
        return None
    if digits.min() == 0 or digits.max() > _MOST_DIGITS:
        return None
    whole /= _POWERS.take(decimals)
    whole *= 1 - 2 * negative.view(np.int8)
    return whole.reshape(-1, width)
