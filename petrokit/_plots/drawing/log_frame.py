"""Draws one well's columns on a page: depths, zones and tracks, with headers. Lengths are in inches."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import attrs
import numpy as np

from petrokit._plots.content import colours
from petrokit._plots.content.curve_styles import Column
from petrokit._plots.content.depth_bands import Band, class_bands, lanes_of, zone_bands
from petrokit._plots.content.depth_labels import DepthColumn, depth_columns
from petrokit._plots.content.log_sheet import Sheet
from petrokit._plots.drawing import log_tracks, track_headers
from petrokit._plots.drawing.log_tracks import draw_levels, draw_spans
from petrokit._plots.drawing.page import FONT_SIZE, LINE_HEIGHT, Lettering, Page, Pen, Surface
from petrokit._plots.drawing.text_fitting import fitted, spread, width_of, wrapped

_WIDTHS = {"curves": 1.25, "volumes": 1.25, "flag": 0.2, "text": 1.0, "lithology": 0.8}
_WIDEST_NAMES = 1.15  # a column of zones or of other intervals
_NARROWEST_TRACK = 0.7
_TICK = 0.04
_LONGEST_UNNAMED = 11  # down a long print, a name is repeated at least this often


@attrs.frozen
class Widths:
    """Of a sheet's columns. `zones` is zero where there is no such column."""

    depths: tuple[float, ...]
    zones: float
    tracks: tuple[float, ...]
    header: float  # the height that the headers need

    @property
    def total(self) -> float:
        return sum(self.depths) + self.zones + sum(self.tracks)


def widths_of(sheet: Sheet, step: float, room: float = math.inf) -> Widths:
    """Tracks are narrowed until all fits the `room`, or until they could no longer be read."""
    unit = fitted(sheet.index.unit, 0.7, FONT_SIZE)
    depths = tuple(
        0.14 + max(width_of(text, FONT_SIZE) for text in [fitted(name, 0.7, FONT_SIZE), unit, *labels])
        for name, _, labels in depth_columns(sheet, step)
    )
    names = [name for name, spans in zone_bands(sheet) if len(spans)]
    for squeeze in np.linspace(1, 0.3, 71).tolist():
        tracks = tuple(_track_width(column, squeeze) for column in sheet.columns)
        # In a panel, zones' names always wrap, to save room.
        zones = _names_width(names, 0.7 if sheet.zone_order else squeeze) if names else 0
        if sum(depths) + zones + sum(tracks) <= room:
            break
    return Widths(depths, zones, tracks, max(0.4, *map(track_headers.header_height, sheet.columns, tracks)))


def _track_width(column: Column, squeeze: float) -> float:
    if column.kind == "intervals":
        return _names_width([part.look.label for part in column.classes], squeeze) * column.width
    width = _WIDTHS[column.kind] * column.width
    return max(width * squeeze, _NARROWEST_TRACK) if column.kind in ("curves", "volumes") else width


def _names_width(names: list[str], squeeze: float) -> float:
    """Room for the longest name. A squeezed column wraps names, but still holds the longest word."""
    longest = max((width_of(name, FONT_SIZE) for name in names), default=0)
    word = max((width_of(word, FONT_SIZE - 0.5) for name in names for word in name.split()), default=0)
    return min(max(min(longest + 0.3, _WIDEST_NAMES) * squeeze, word + 0.29, 0.6), _WIDEST_NAMES)


class _BandLabel(NamedTuple):
    """The name beside one part of a zone or class. Labels sort from the top down."""

    down: float  # from the top of the tracks to the middle of the band
    edge: float  # the right edge of the band's lane, where the leader line starts
    lines: list[str]
    is_repeat: bool  # a thicker part of the same zone has a label too
    band_height: float

    @property
    def height(self) -> float:
        return (len(self.lines) + 0.5) * LINE_HEIGHT


@attrs.define
class Frame:
    """A sheet's place on a page. Its tracks run from `bottom` to `top`, and `left` moves as they are drawn.

    With a `gap` between the tracks and their headers, a depth label at the very top needs no moving.
    """

    page: Page
    sheet: Sheet
    widths: Widths
    step: float  # between depth labels
    left: float
    bottom: float
    top: float
    gap: float = 0.0

    def draw(self) -> None:
        """From left to right: depths, zones, and then the tracks."""
        depths, zones = depth_columns(self.sheet, self.step), zone_bands(self.sheet)
        for column, width in zip(depths, self.widths.depths, strict=True):
            self._add_depths(width, column, is_first=column is depths[0])
        if self.widths.zones:
            self._add_classes(self.widths.zones, "Zone", zones, lanes_of(zones))
        for track, width in zip(self.sheet.columns, self.widths.tracks, strict=True):
            self._add_column(width, track, zones, depths[0])

    def y(self, depth: Any) -> Any:
        """The height on the page of a depth."""
        return self.top - self._body * (depth - self.sheet.top) / (self.sheet.base - self.sheet.top)

    @property
    def _body(self) -> float:
        return self.top - self.bottom

    @property
    def _eaves(self) -> float:
        """The height of the foot of the headers."""
        return self.top + self.gap

    def _box(self, width: float, is_open: bool = False) -> float:
        """Outlines the next header and column, and gives their left edge. An open one has no top or base."""
        left, right, roof = self.left, self.left + width, self._eaves + self.widths.header
        self.left = right
        levels = {self._eaves, roof} | (set() if is_open else {self.bottom, self.top})
        sides = [[(x, self.bottom), (x, roof)] for x in (left, right)]
        sides += [[(left, y), (right, y)] for y in sorted(levels)]
        self.page.rules(sides, Pen(width=0.7, square_ends=True))
        return left

    def _track(self, left: float, width: float, label: str) -> Surface:
        return self.page.track(
            (left, self.bottom, width, self._body), (self.sheet.top, self.sheet.base), label
        )

    def _add_depths(self, width: float, column: DepthColumn, is_first: bool) -> None:
        left = self._box(width, is_open=bool(self.gap))
        head = "\n".join(fitted(text, 0.7, FONT_SIZE) for text in (column.name, self.sheet.index.unit))
        self.page.write(left + width / 2, self._eaves + 0.06, head, Lettering(across="center", up="bottom"))
        heights = self.y(column.places)
        for y, label in zip(heights, column.labels, strict=True):
            inside = y if self.gap else min(max(y, self.bottom + 0.07), self.top - 0.07)
            self.page.write(left + width / 2, inside, label, Lettering(across="center", up="center_baseline"))
        if self.gap or not is_first:
            # On the side away from the other column, so that no tick can be taken for one of that.
            x = left if is_first else left + width - _TICK
            self.page.rules([[(x, y), (x + _TICK, y)] for y in heights], Pen(width=0.6))

    def _add_classes(
        self,
        width: float,
        heading: str,
        classes: Sequence[Band],
        lanes: list[int],
        shades: Sequence[str] = (),
    ) -> None:
        """Bands of colour at the left, and beside them the names, moved apart where they would touch."""
        left = self._box(width)
        track = self._track(left, width, heading)
        title = "\n".join(wrapped(heading, width - 0.06, FONT_SIZE))
        self.page.write(left + width / 2, self._eaves + 0.06, title, Lettering(across="center", up="bottom"))
        lane_width = 0.14 / (max(lanes, default=0) + 1)
        labels: list[_BandLabel] = []
        # A print that may be read in grey names every part, if there is room to.
        is_sparse = self.sheet.has_heading and sum(len(spans) for _, spans in classes) < 3 * self._body
        for index, ((name, spans), lane) in enumerate(zip(classes, lanes, strict=True)):
            colour, edge = shades[index] if shades else colours.of_class(index), (lane + 1) * lane_width
            across = ((edge - lane_width) / width, edge / width)
            draw_spans(track, spans, colour, 0.14)
            draw_spans(track, spans, colour, across=across, layer=2)
            if self.sheet.has_heading and len(spans):  # in grey, two colours may look the same
                draw_levels(track, spans.ravel(), Pen(width=0.5), 3, across)
            lines = wrapped(name, width - 0.28, FONT_SIZE - 0.5, 3) if len(spans) else []
            # The thickest part is always named, and the others where the name fits inside them.
            for rank, (top, base) in enumerate(sorted(spans, key=lambda span: span[0] - span[1])):
                tall = self.y(top) - self.y(base)
                if rank == 0 or tall > (len(lines) + 1) * LINE_HEIGHT or is_sparse:
                    count = math.ceil(tall / _LONGEST_UNNAMED)
                    for depth in np.linspace(top, base, 2 * count + 1)[1::2]:
                        labels.append(_BandLabel(self.top - self.y(depth), edge, lines, rank > 0, tall))
        self._write_band_labels(left, labels)

    def _write_band_labels(self, left: float, labels: list[_BandLabel]) -> None:
        """As many as fit down the page: each name once before any is repeated, and the thickest first."""
        labels = sorted(labels, key=lambda label: (label.is_repeat, -label.band_height))
        fitting = np.cumsum([label.height for label in labels]) < self._body
        shown = sorted(label for label, fits in zip(labels, fitting, strict=True) if fits)
        centres = spread([label.down for label in shown], [label.height for label in shown], self._body)
        leaders = []
        for label, centre in zip(shown, centres, strict=True):
            text, y = "\n".join(label.lines), self.top - centre
            self.page.write(left + 0.26, y, text, Lettering(FONT_SIZE - 0.5, up="center", spacing=1.1))
            leaders.append([(left + label.edge, self.top - label.down), (left + 0.24, y)])
        self.page.rules(leaders, Pen(width=0.4))

    def _add_column(self, width: float, column: Column, zones: Sequence[Band], depths: DepthColumn) -> None:
        """A track with its header. Zones tint the background of curves."""
        if column.kind == "text":
            classes = class_bands(self.sheet, column.lines[0])
            self._add_classes(width, column.name, classes, [0] * len(classes))
            return
        if column.kind == "intervals":
            classes = [(look.label, spans) for look, spans in column.classes]
            shades = [look.colour for look, _ in column.classes]
            self._add_classes(width, column.name, classes, lanes_of(classes), shades)
            return
        left = self._box(width)
        track = self._track(left, width, column.name)
        y = self._eaves + self.widths.header - 0.02
        if column.kind == "flag":
            name, middle = fitted(column.name, self.widths.header - 0.1, FONT_SIZE), left + width / 2 + 0.008
            self.page.write(
                middle, self._eaves + 0.05, name, Lettering(upright=True, across="center", up="bottom")
            )
            log_tracks.draw_flag(track, column.lines[0])
        elif column.kind == "curves":
            draw_levels(track, depths.places, Pen(colours.RULE, 0.4), 0.6)
            if self.sheet.scale:
                fine = np.arange(self.sheet.top // self.step * self.step, self.sheet.base, self.step / 5)
                draw_levels(track, fine, Pen(colours.FAINT, 0.3), 0.55)
            for index, (_, spans) in enumerate(zones):
                draw_spans(track, spans, colours.of_class(index), 0.05, layer=0.5)
            _draw_tops(track, zones)
            log_tracks.draw_curves(track, column)
            for line in column.lines:
                y = track_headers.draw_curve_header(self.page, left, width, y, line)
            if column.lines[0].scale.log:
                track_headers.label_decades(self.page, left, width, self.bottom - 0.12, column.lines[0])
        else:
            log_tracks.draw_patterned(track, column)
            _draw_tops(track, zones)
            track_headers.draw_key(self.page, left, width, y, column)


def _draw_tops(track: Surface, zones: Sequence[Band]) -> None:
    draw_levels(track, sorted({edge for _, spans in zones for edge in spans.ravel()}), Pen("#555555", 0.5), 2)
