"""Rows of short decimals, read for all the numbers at once.

Each number is looked at through a window: the 16 characters that end with it. What is known of those is a
mask of 16 bits, whose lowest is the last character. So -12.5 has the digits 01101 and the point 00010.
"""

from typing import Any

import numpy as np

from petrokit._units.quantity import Array

# A float holds 15 digits and each of these powers exactly, so one division rounds as float() does.
_MOST_DIGITS = 15
_WINDOW = 16
_POWERS = np.array([10**power for power in range(_WINDOW)], dtype=float)
_DIVISORS = np.concatenate([_POWERS, -_POWERS])
_MARGIN = " " * (_WINDOW + 1)  # so that the first number has a whole window, and a place for its sign
_SPACE, _TAB, _NEWLINE, _MINUS, _POINT, _ZERO = b" \t\n-.0"


def read_decimals(text: str, width: int) -> Array | None:
    """The table, if each line is `width` numbers like -12.5 parted by blanks. Otherwise None."""
    if not text.isascii():
        return None
    raw = np.frombuffer(f"{_MARGIN}{text.rstrip(chr(_NEWLINE))}\n".encode(), np.uint8)
    newline = raw == _NEWLINE
    blank = newline | (raw == _SPACE)
    if "\t" in text:
        blank |= raw == _TAB
    lasts = _last_places(blank, int(newline.argmax()) + 1 - len(_MARGIN))
    if not _fill_their_lines(lasts, newline, width):
        return None

    every_window = np.ndarray(len(raw) - _WINDOW + 1, f"V{_WINDOW}", raw, strides=1)
    windows = every_window[lasts - (_WINDOW - 1)].view(np.uint8)
    values = windows - np.uint8(_ZERO)
    digits, point = _masks(values < 10), _masks(windows == _POINT)
    either = digits | point
    own = either & ~(either + 1)  # the unbroken run at the end; what stands before it is not this number's
    digits &= own
    point &= own
    lengths = np.bitwise_count(own)
    negative = raw.take(lasts - lengths) == _MINUS
    is_all_read = lengths.sum() + np.count_nonzero(negative) + np.count_nonzero(blank) == len(raw)
    counts = np.bitwise_count(digits)
    if not is_all_read or (point & (point - 1)).any() or counts.min() == 0 or counts.max() > _MOST_DIGITS:
        return None

    after = digits & (point - 1)  # those after the point, or all where there is none
    closed_up = values * _flags(after)
    closed_up[1:] += (values * _flags(digits ^ after))[:-1]  # those before the point move into its place
    table = _whole_numbers(closed_up)
    table /= _DIVISORS.take(np.bitwise_count(after) * (point != 0) + negative * np.uint8(_WINDOW))
    return table.reshape(-1, width)


def _last_places(blank: Any, line_length: int) -> Any:
    """The place of each number's last character. `line_length` is the first line's."""
    is_last = blank[len(_MARGIN) :] > blank[len(_MARGIN) - 1 : -1]
    if len(is_last) % line_length == 0:  # most files line their numbers up, which spares the search
        lines = is_last.reshape(-1, line_length)
        if (lines[1:] == lines[:-1]).all():
            starts = np.arange(len(_MARGIN) - 1, len(blank) - 1, line_length)
            return np.add.outer(starts, np.flatnonzero(lines[0])).ravel()
    return np.flatnonzero(is_last) + (len(_MARGIN) - 1)


def _fill_their_lines(lasts: Any, newline: Any, width: int) -> bool:
    """Whether each line holds `width` of the numbers that end at these places."""
    if len(lasts) != width * np.count_nonzero(newline):
        return False
    if newline[lasts[width - 1 :: width] + 1].all():
        return True
    line_ends = np.flatnonzero(newline)  # some lines end in blanks
    return bool(
        (lasts[width - 1 :: width] < line_ends).all() and (lasts[width::width] > line_ends[:-1]).all()
    )


def _masks(flags: Any) -> Any:
    return np.packbits(flags).view(">u2").astype(np.uint16)


def _flags(masks: Any) -> Any:
    return np.unpackbits(masks.astype(">u2").view(np.uint8))


def _whole_numbers(digits: Any) -> Array:
    """The number that each window of digits spells. It overwrites them.

    Neighbours are joined into pairs, then fours, then eights. Seen as one wider integer, two neighbours are
    `first + second * 2^bits`, and one product leaves `first * scale + second` in its upper half.
    """
    for bits, scale in ((8, 10), (16, 100), (32, 10_000)):
        digits = digits.view(f"<u{bits // 4}")
        digits *= (scale << bits) + 1
        digits >>= bits
    eights = digits.view("<i8")
    whole: Array = (eights[::2] * 10**8 + eights[1::2]).astype(float)
    return whole
