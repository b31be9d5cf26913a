"""Draws what stands above a track: its curves with their scales, or the key to its patterns."""

import math

import numpy as np

from petrokit._plots.content.curve_styles import Column, Line, amplitude_range
from petrokit._plots.content.outlines import blocks
from petrokit._plots.content.patterns import Look
from petrokit._plots.content.scales import decades
from petrokit._plots.drawing import log_tracks
from petrokit._plots.drawing.page import FONT_SIZE, QUIET, Lettering, Page, Pen
from petrokit._plots.drawing.text_fitting import fitted, width_of, wrapped

_CURVE_HEIGHT = 0.33  # one curve's part of a header
_KEY_HEIGHT = 0.135  # one row of a key
_KEY_FONT_SIZE = 6.5
_NARROW = 0.9  # a track that has been squeezed to fit
_SMALL = 6  # points


def header_height(column: Column, width: float) -> float:
    if column.kind == "flag":  # flags are narrow, so their names stand upright
        return min(width_of(column.lines[0].curve.name, FONT_SIZE) + 0.11, 1.3)
    if column.kind in ("volumes", "lithology"):
        rows = len(_key(column)) + len(_title(column, width))
        return _KEY_HEIGHT * (rows + (column.kind == "volumes")) + 0.08
    has_array = any(line.curve.values.ndim > 1 for line in column.lines)  # it has a colour scale too
    return max((len(column.lines) + has_array) * _CURVE_HEIGHT + 0.04, 0.4)


def _key(column: Column) -> list[Look]:
    return [*(fill.look for fill in column.fills), *(part.look for part in column.classes)]


def _title(column: Column, width: float) -> list[str]:
    return wrapped(column.title, width - 0.06, _KEY_FONT_SIZE, 3)


def draw_key(page: Page, left: float, width: float, y: float, column: Column) -> None:
    """From the height `y` down: the column's title, and a sample of each look beside its name."""
    for text in _title(column, width):
        y -= _KEY_HEIGHT
        page.write(left + width / 2, y, text, Lettering(_KEY_FONT_SIZE, across="center"))
    longest = max((width_of(look.label, _KEY_FONT_SIZE) for look in _key(column)), default=0)
    swatch = min(max(width - 0.09 - longest, 0.125), 0.2)
    for look in _key(column):
        y -= _KEY_HEIGHT
        low, high, start, end = y - 0.025, y + 0.09, left + 0.04, left + 0.04 + swatch
        page.paint(blocks(np.array([[low, high]]), look, (start, end)))
        page.rules([[(start, low), (end, low), (end, high), (start, high), (start, low)]], Pen(width=0.3))
        room = width - swatch - 0.09
        size = _size_to_fit(look.label, room, _KEY_FONT_SIZE)
        page.write(end + 0.03, y, fitted(look.label, room, size), Lettering(size))
    if column.kind == "volumes":
        _write_scale(page, left, width, y - _KEY_HEIGHT, (0, 1), "v/v")


def _size_to_fit(text: str, room: float, largest: float) -> float:
    return max(min(largest, 0.99 * largest * room / max(width_of(text, largest), 0.01)), 5)


def draw_curve_header(page: Page, left: float, width: float, y: float, line: Line) -> float:
    """A curve's name over a sample of its line, with its scale and unit below. Gives the next height."""
    curve, ends = line.curve, (line.scale.left, line.scale.right)
    name = curve.name + (" (P10–P90)" if line.band else "")
    unit = curve.unit or ("unit?" if curve.family else "")
    if width < _NARROW and curve.values.ndim == 1 and width_of(f"{name} {unit}", _SMALL) < width - 0.06:
        name, unit = f"{name} {unit}".strip(), ""  # there is no room for it between the scale's ends
    size = _size_to_fit(name, width - 0.06, FONT_SIZE) if width < _NARROW else FONT_SIZE
    page.write(left + width / 2, y - 0.125, fitted(name, width - 0.06, size), Lettering(size, "center"))
    across = np.linspace(left + 0.05, left + width - 0.05, 7)
    if curve.values.ndim > 1:
        place = (across[0], across[-1], y - 0.22, y - 0.16)
        page.image(np.arange(64.0)[None], place, (0, 63))
        _write_scale(page, left, width, y - 0.34, amplitude_range(line), curve.unit)
        unit = "element" if curve.axis is None else curve.axis.unit
        _write_scale(page, left, width, y - _CURVE_HEIGHT - 0.2, ends, unit)
        return y - 2 * _CURVE_HEIGHT
    pen = log_tracks.pen_of(line)
    page.line(across, np.full(7, y - 0.168), pen._replace(width=1.3, dot=pen.dot and 3))
    _write_scale(page, left, width, y - 0.29, ends, unit)
    return y - _CURVE_HEIGHT


def _scale_label(value: float) -> str:
    """A short number for the edge of a scale, with a true minus sign."""
    text = f"{value + 0:.6g}" if abs(value) >= 100 else f"{value + 0:.4g}"
    return text.replace("e+0", "e").replace("e-0", "e-").replace("-", "−")


def _write_scale(
    page: Page, left: float, width: float, y: float, ends: tuple[float, float], unit: str
) -> None:
    """The scale's two ends, and the unit in the room between them."""
    texts = [_scale_label(ends[0]), _scale_label(ends[1])]
    needed = sum(width_of(text, FONT_SIZE) for text in (*texts, unit[:8]))
    size = max(min(FONT_SIZE - 0.5, FONT_SIZE * (width - 0.24) / needed), 5)
    start, end = left + 0.04 + width_of(texts[0], size), left + width - 0.04 - width_of(texts[1], size)
    page.write(left + 0.04, y, texts[0], Lettering(size))
    page.write(left + width - 0.04, y, texts[1], Lettering(size, across="right"))
    unit = fitted(unit, end - start - 0.06, size)
    half = width_of(unit, size) / 2 + 0.03
    page.write(
        min(max(left + width / 2, start + half), end - half), y, unit, Lettering(size, across="center")
    )


def label_decades(page: Page, left: float, width: float, y: float, line: Line) -> None:
    """Below a logarithmic track."""
    values = decades(line.scale)
    places = width * line.scale.place(values)
    halves = np.array([width_of(_scale_label(value), 6) / 2 + 0.015 for value in values])
    inside = (places >= halves) & (places + halves <= width)
    # Every second or third decade, where the labels of all would touch.
    stride = math.ceil(2 * halves[inside].max(initial=0.01) / abs(places[1] - places[0]))
    for place, value in zip(places[inside], values[inside], strict=True):
        if round(math.log10(value)) % stride == 0:
            page.write(left + place, y, _scale_label(value), Lettering(6, across="center", colour=QUIET))
