"""Makes text fit its place, whatever a file calls its curves and zones."""

import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from PIL import ImageFont

_LONGEST = 300  # characters; no label has room for more
_EM = 2048  # the font's own units, at which nothing is rounded


@cache
def _font(bold: bool) -> ImageFont.FreeTypeFont:
    """matplotlib's own font, found without the time that importing it takes."""
    package = find_spec("matplotlib")
    assert package is not None and package.origin is not None
    name = "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"
    with (Path(package.origin).parent / "mpl-data" / "fonts" / "ttf" / name).open("rb") as file:
        return ImageFont.truetype(file, _EM)


@lru_cache(maxsize=4096)
def _advance(character: str, bold: bool) -> float:
    """A character's width at a font size of 1. Chinese and the like come from other fonts, and are square."""
    return 1.0 if unicodedata.east_asian_width(character) in "WF" else _font(bold).getlength(character) / _EM


@lru_cache(maxsize=4096)
def width_of(text: str, size: float, bold: bool = False) -> float:
    """In inches, with a little to spare for hinting."""
    return 1.04 * sum(_advance(character, bold) for character in text) * size / 72


def fitted(text: str, inches: float, size: float, bold: bool = False) -> str:
    """One line, cut in the middle if it must be: names often differ only at their ends."""
    text = "".join(character if character.isprintable() else " " for character in text)
    if len(text) <= _LONGEST and width_of(text, size, bold) <= inches:
        return text
    for kept in range(min(len(text) - 1, _LONGEST), 1, -1):
        short = text[: kept - kept // 2] + "…" + text[len(text) - kept // 2 :]
        if width_of(short, size, bold) <= inches:
            return short
    return "…"


def wrapped(text: str, inches: float, size: float, most_lines: int = 2) -> list[str]:
    """The text in lines. What is left over joins the last line, which is then cut to fit."""
    lines: list[str] = []
    for word in text.split():
        if lines and (len(lines) == most_lines or width_of(f"{lines[-1]} {word}", size) <= inches):
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return [fitted(line, inches, size) for line in lines] or [""]


def spread(wanted: Sequence[float], heights: Sequence[float], room: float) -> list[float]:
    """Centres from 0 to `room` for labels in order, as near those wanted as they can be without touching.

    Labels that would touch are joined into a block, which sits at the mean of the places that they ask of it.
    """
    blocks: list[tuple[float, int, float]] = []  # sum of the tops that its labels ask of it, count, height
    for centre, height in zip(wanted, heights, strict=True):
        blocks.append((centre - height / 2, 1, height))
        while len(blocks) > 1 and _top(blocks[-2], room) + blocks[-2][2] > _top(blocks[-1], room):
            (asked, count, tall), (asked_above, count_above, tall_above) = blocks.pop(), blocks.pop()
            blocks.append((asked_above + asked - count * tall_above, count_above + count, tall_above + tall))
    centres: list[float] = []
    for block in blocks:
        top = _top(block, room)
        for height in heights[len(centres) : len(centres) + block[1]]:
            centres.append(top + height / 2)
            top += height
    return centres


def _top(block: tuple[float, int, float], room: float) -> float:
    asked, count, height = block
    return min(max(asked / count, 0), room - height)
