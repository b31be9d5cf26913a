"""Draws a log plot: the frame, the headers, the depths and the zones. Lengths are in inches."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from petrokit._objects.display import number
from petrokit._objects.vertical_depth import index_kind
from petrokit._plots.content import colours
from petrokit._plots.content.curve_styles import Column, Line, amplitude_range
from petrokit._plots.content.depth_bands import Band, class_bands, lanes_of, zone_bands
from petrokit._plots.content.log_sheet import Sheet
from petrokit._plots.content.scales import decades, is_depth, round_step
from petrokit._plots.drawing import log_tracks
from petrokit._plots.drawing.text_fitting import fitted, spread, width_of, wrapped
from petrokit._units.quantity import Array, Q

_WIDTHS = {"curves": 1.25, "flag": 0.2, "text": 1.0}
_WIDEST_ZONES = 1.15
_MARGIN = 0.12
_TITLE_HEIGHT = 0.36
_FOOT_HEIGHT = 0.22
_HEADING_HEIGHT = 0.33  # one curve's part of a header
_PAGE_HEIGHT = 11.0
_FONT_SIZE = 7.5  # points
_LINE_HEIGHT = 1.25 * _FONT_SIZE / 72


class _BandLabel(NamedTuple):
    """The name beside one part of a zone or class. Labels sort from the top down."""

    down: float  # from the top of the tracks to the middle of the band
    edge: float  # the right edge of the band's lane, where the leader line starts
    lines: list[str]
    is_repeat: bool  # a thicker part of the same zone has a label too
    band_height: float

    @property
    def height(self) -> float:
        return (len(self.lines) + 0.5) * _LINE_HEIGHT


def draw_sheet(figure: Figure, sheet: Sheet) -> None:
    """Sizes the figure to the sheet, and draws from left to right: depths, zones, and then the tracks."""
    step = round_step((sheet.base - sheet.top) / 22)  # depth labels stand half an inch apart or more
    first, last = math.ceil(sheet.top / step - 1e-9), math.floor(sheet.base / step + 1e-9)
    ticks = np.linspace(first * step, last * step, last - first + 1)
    depths = _depth_labels(sheet, ticks, step)
    depth_widths = [
        0.14 + max(width_of(text, _FONT_SIZE) for text in [*head, *labels]) for head, labels in depths
    ]
    zones = zone_bands(sheet)
    longest = max((width_of(name, _FONT_SIZE) for name, spans in zones if len(spans)), default=0)
    zone_width = min(max(longest + 0.3, 0.6), _WIDEST_ZONES) if zones else 0
    widths = [_WIDTHS[column.kind] * column.width for column in sheet.columns]
    frame = _Frame(figure, sheet, sum(depth_widths) + zone_width + sum(widths), ticks)
    for (head, labels), width in zip(depths, depth_widths, strict=True):
        frame.add_depths(width, head, labels)
    if zones:
        frame.add_classes(zone_width, "Zone", zones, lanes_of(zones))
    for column, width in zip(sheet.columns, widths, strict=True):
        frame.add_column(width, column, zones)


def _depth_labels(sheet: Sheet, ticks: Array, step: float) -> list[tuple[list[str], list[str]]]:
    """The heading and the labels of measured depth, and of vertical depth where there is a survey."""
    decimals = max(0, -math.floor(math.log10(step) + 1e-9))
    unit = fitted(sheet.index.unit, 0.7, _FONT_SIZE)
    is_measured = is_depth(sheet.index) and index_kind(sheet.index) == "MD"
    survey = sheet.well.survey if is_measured and sheet.well is not None else None
    name = "MD" if survey is not None else fitted(sheet.index.name, 0.7, _FONT_SIZE)
    columns = [([name, unit], [f"{tick + 0:.{decimals}f}" for tick in ticks])]
    if survey is not None:
        name = "TVD" if survey.datum is None else "TVDSS"
        vertical = survey.at(Q(ticks, sheet.index.unit))[name].values
        if step < 20:  # vertical depths are not round, and close ones would look alike
            decimals += 1
        columns.append(([name, unit], ["" if np.isnan(tvd) else f"{tvd:.{decimals}f}" for tvd in vertical]))
    return columns


def _scale_label(value: float) -> str:
    """A short number for the edge of a scale, with a true minus sign."""
    text = f"{value + 0:.6g}" if abs(value) >= 100 else f"{value + 0:.4g}"
    return text.replace("e+0", "e").replace("e-0", "e-").replace("-", "−")


def _heading_rows(column: Column) -> int:
    """One for each curve, and one more for an array's colour scale."""
    has_array = any(line.curve.values.ndim > 1 for line in column.lines)
    return len(column.lines) + (1 if has_array else 0)


class _Frame:
    """The page of a log plot, to which columns are added from left to right.

    Heights are measured from the foot of the page. The tracks run from `bottom` to `top`, which are `body`
    apart, and their headers stand above them.
    """

    def __init__(self, figure: Figure, sheet: Sheet, width: float, ticks: Array) -> None:
        self.figure, self.sheet, self.ticks = figure, sheet, ticks
        self.width = max(width, 3.0) + 2 * _MARGIN
        rows = max(map(_heading_rows, sheet.columns))
        flags = [column.lines[0].curve.name for column in sheet.columns if column.kind == "flag"]
        # Flags are narrow, so their names stand upright, and need height.
        upright = min(max((width_of(name, _FONT_SIZE) for name in flags), default=0) + 0.11, 1.3)
        self.header = max(rows * _HEADING_HEIGHT + 0.04, upright, 0.4)
        notes = wrapped(sheet.footnote, self.width - 2 * _MARGIN, _FONT_SIZE) if sheet.footnote else []
        self.bottom = _FOOT_HEIGHT + len(notes) * _LINE_HEIGHT + 0.05
        self.body = max(_PAGE_HEIGHT - _TITLE_HEIGHT - self.header - self.bottom, 8.0)
        self.top = self.bottom + self.body
        self.height = self.top + self.header + _TITLE_HEIGHT
        self.left = _MARGIN  # where the next column starts
        self.first: Axes | None = None  # the others share its depths, so that they zoom together
        figure.set_layout_engine("none")
        figure.set_size_inches(self.width, self.height)
        # One set of axes covers the page in inches, for all the text and outlines.
        self.page = figure.add_axes((0, 0, 1, 1), xlim=(0, self.width), ylim=(0, self.height), label="page")
        self.page.set_axis_off()
        span = f"{number(sheet.top, 6)} to {number(sheet.base, 6)} {fitted(sheet.index.unit, 0.5, 8)}"
        room = self.width - 2 * _MARGIN - width_of(span, 8) - 0.15
        y = self.height - _TITLE_HEIGHT + 0.09
        self.write(_MARGIN, y, fitted(sheet.title, room, 11, True), size=11, weight="bold")
        self.write(self.width - _MARGIN, y, span, size=8, ha="right")
        self.write(_MARGIN, 0.07, "\n".join(notes), color="#555555", va="bottom")

    def write(self, x: float, y: float, text: str, size: float = _FONT_SIZE, **look: Any) -> None:
        if text:
            self.page.text(x, y, text, size=size, **look)

    def _y(self, depth: Any) -> Any:
        """The height on the page of a depth."""
        return self.top - self.body * (depth - self.sheet.top) / (self.sheet.base - self.sheet.top)

    def _box(self, width: float) -> float:
        """Outlines the next header and column, and gives their left edge."""
        left, right, roof = self.left, self.left + width, self.top + self.header
        self.left = right
        sides = [[(x, self.bottom), (x, roof)] for x in (left, right)]
        sides += [[(left, y), (right, y)] for y in (self.bottom, self.top, roof)]
        self.page.add_collection(LineCollection(sides, colors="black", linewidths=0.7, capstyle="projecting"))
        return left

    def _axes(self, left: float, width: float, label: str) -> Axes:
        """A column's own axes: from 0 to 1 across, and in depth down."""
        place = (left / self.width, self.bottom / self.height, width / self.width, self.body / self.height)
        axes = self.figure.add_axes(place, sharey=self.first, label=label, zorder=-1, autoscale_on=False)
        axes.set_axis_off()
        axes.set(xlim=(0, 1), ylim=(self.sheet.base, self.sheet.top))
        self.first = self.first or axes
        return axes

    def add_depths(self, width: float, head: list[str], labels: list[str]) -> None:
        middle = self._box(width) + width / 2
        self.write(middle, self.top + 0.06, "\n".join(head), ha="center", va="bottom")
        for y, label in zip(self._y(self.ticks), labels, strict=True):
            inside = min(max(y, self.bottom + 0.07), self.top - 0.07)
            self.write(middle, inside, label, ha="center", va="center_baseline")

    def add_classes(self, width: float, heading: str, classes: Sequence[Band], lanes: list[int]) -> None:
        """Bands of colour at the left, and beside them the names, moved apart where they would touch."""
        left = self._box(width)
        axes = self._axes(left, width, heading)
        self.write(
            left + width / 2,
            self.top + 0.06,
            fitted(heading, width - 0.06, _FONT_SIZE),
            ha="center",
            va="bottom",
        )
        lane_width = 0.14 / (max(lanes, default=0) + 1)
        labels: list[_BandLabel] = []
        for index, ((name, spans), lane) in enumerate(zip(classes, lanes, strict=True)):
            colour, edge = colours.of_class(index), (lane + 1) * lane_width
            log_tracks.draw_spans(axes, spans, colour, 0.14)
            log_tracks.draw_spans(
                axes, spans, colour, across=((edge - lane_width) / width, edge / width), zorder=2
            )
            lines = wrapped(name, width - 0.28, _FONT_SIZE - 0.5, 3) if len(spans) else []
            # The thickest part is always named, and the others where the name fits inside them.
            for rank, (top, base) in enumerate(sorted(spans, key=lambda span: span[0] - span[1])):
                tall = self._y(top) - self._y(base)
                if rank == 0 or tall > (len(lines) + 1) * _LINE_HEIGHT:
                    labels.append(
                        _BandLabel(self.top - self._y((top + base) / 2), edge, lines, rank > 0, tall)
                    )
        self._write_band_labels(left, labels)

    def _write_band_labels(self, left: float, labels: list[_BandLabel]) -> None:
        """As many as fit down the page: each name once before any is repeated, and the thickest first."""
        labels = sorted(labels, key=lambda label: (label.is_repeat, -label.band_height))
        fitting = np.cumsum([label.height for label in labels]) < self.body
        shown = sorted(label for label, fits in zip(labels, fitting, strict=True) if fits)
        centres = spread([label.down for label in shown], [label.height for label in shown], self.body)
        leaders = []
        for label, centre in zip(shown, centres, strict=True):
            text = "\n".join(label.lines)
            self.write(left + 0.26, self.top - centre, text, _FONT_SIZE - 0.5, va="center", linespacing=1.1)
            leaders.append([(left + label.edge, self.top - label.down), (left + 0.24, self.top - centre)])
        self.page.add_collection(LineCollection(leaders, colors="black", linewidths=0.4))

    def add_column(self, width: float, column: Column, zones: Sequence[Band]) -> None:
        """A track of curves, a flag or a text curve, with its header. Zones tint the curves' background."""
        first = column.lines[0]
        if column.kind == "text":
            classes = class_bands(self.sheet, first)
            self.add_classes(width, first.curve.name, classes, [0] * len(classes))
            return
        left = self._box(width)
        axes = self._axes(left, width, ", ".join(line.curve.name for line in column.lines))
        if column.kind == "flag":
            name = fitted(first.curve.name, self.header - 0.1, _FONT_SIZE)
            self.write(left + width / 2 + 0.008, self.top + 0.05, name, rotation=90, ha="center", va="bottom")
            log_tracks.draw_flag(axes, first)
            return
        _horizontal_rules(axes, self.ticks, colours.RULE, 0.4, 0.6)
        for index, (_, spans) in enumerate(zones):
            log_tracks.draw_spans(axes, spans, colours.of_class(index), 0.05, zorder=0.5)
        _horizontal_rules(
            axes, sorted({edge for _, spans in zones for edge in spans.ravel()}), "#555555", 0.5, 2
        )
        log_tracks.draw_curves(axes, column.lines)
        y = self.top + self.header - 0.02
        for line in column.lines:
            y = self._add_heading(left, width, y, line)
        if first.scale.log:
            self._label_decades(left, width, first)

    def _add_heading(self, left: float, width: float, y: float, line: Line) -> float:
        """A curve's name over a sample of its line, with its scale and unit below. Gives the next height."""
        curve, ends = line.curve, (line.scale.left, line.scale.right)
        name = curve.name + (" (P10–P90)" if line.band else "")
        self.write(left + width / 2, y - 0.125, fitted(name, width - 0.06, _FONT_SIZE), ha="center")
        across = np.linspace(left + 0.05, left + width - 0.05, 7)
        if curve.values.ndim > 1:
            place = (across[0], across[-1], y - 0.22, y - 0.16)
            self.page.imshow([np.arange(64)], extent=place, aspect="auto", cmap=log_tracks.ARRAY_COLOURS)
            self._write_scale(left, width, y - 0.34, amplitude_range(line), curve.unit)
            unit = "element" if curve.axis is None else curve.axis.unit
            self._write_scale(left, width, y - _HEADING_HEIGHT - 0.2, ends, unit)
            return y - 2 * _HEADING_HEIGHT
        look: Any = log_tracks.line_look(line) | {"lw": 1.3, "ms": 3}
        self.page.plot(across, np.full(7, y - 0.168), scalex=False, scaley=False, **look)
        self._write_scale(left, width, y - 0.29, ends, curve.unit or ("unit?" if curve.family else ""))
        return y - _HEADING_HEIGHT

    def _write_scale(self, left: float, width: float, y: float, ends: tuple[float, float], unit: str) -> None:
        """The scale's two ends, and the unit in the room between them."""
        texts = [_scale_label(ends[0]), _scale_label(ends[1])]
        needed = sum(width_of(text, _FONT_SIZE) for text in (*texts, unit[:8]))
        size = max(min(_FONT_SIZE - 0.5, _FONT_SIZE * (width - 0.24) / needed), 5)
        start, end = left + 0.04 + width_of(texts[0], size), left + width - 0.04 - width_of(texts[1], size)
        self.write(left + 0.04, y, texts[0], size)
        self.write(left + width - 0.04, y, texts[1], size, ha="right")
        unit = fitted(unit, end - start - 0.06, size)
        half = width_of(unit, size) / 2 + 0.03
        self.write(min(max(left + width / 2, start + half), end - half), y, unit, size, ha="center")

    def _label_decades(self, left: float, width: float, line: Line) -> None:
        """Below a logarithmic track."""
        values = decades(line.scale)
        places = width * line.scale.place(values)
        halves = np.array([width_of(_scale_label(value), 6) / 2 + 0.015 for value in values])
        inside = (places >= halves) & (places + halves <= width)
        # Every second or third decade, where the labels of all would touch.
        stride = math.ceil(2 * halves[inside].max(initial=0.01) / abs(places[1] - places[0]))
        for place, value in zip(places[inside], values[inside], strict=True):
            if round(math.log10(value)) % stride == 0:
                self.write(
                    left + place, self.bottom - 0.12, _scale_label(value), 6, ha="center", color="#555555"
                )


def _horizontal_rules(axes: Axes, depths: Any, colour: str, width: float, zorder: float) -> None:
    segments = [[(0, depth), (1, depth)] for depth in depths]
    axes.add_collection(
        LineCollection(segments, colors=colour, linewidths=width, zorder=zorder), autolim=False
    )
