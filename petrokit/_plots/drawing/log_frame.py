"""Draws a log plot: the frame, the headers, the depths and the zones. Lengths are in inches."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from petrokit._objects.display import number
from petrokit._objects.zone import intervals
from petrokit._plots.content import colours
from petrokit._plots.content.curve_styles import Column, Line
from petrokit._plots.content.log_sheet import Sheet
from petrokit._plots.content.scales import is_depth, round_step
from petrokit._plots.drawing import log_tracks
from petrokit._plots.drawing.text_fitting import fitted, spread, width_of, wrapped
from petrokit._units.quantity import Array, Q

_WIDTHS = {"curves": 1.25, "flag": 0.2, "text": 1.0}
_WIDEST_ZONES = 1.15
_MOST_CLASSES = 200
_MARGIN = 0.12
_TITLE = 0.36
_FOOT = 0.22
_ROW = 0.33  # one curve's part of a header
_HEIGHT = 11.0
_SIZE = 7.5  # points
_LEADING = 1.25 * _SIZE / 72

Named = tuple[str, Array]  # a zone or a class, and the top and base of each of its parts


def draw_sheet(figure: Figure, sheet: Sheet) -> None:
    step = round_step((sheet.base - sheet.top) / 22)
    first, last = math.ceil(sheet.top / step - 1e-9), math.floor(sheet.base / step + 1e-9)
    ticks = np.linspace(first * step, last * step, last - first + 1)
    depths = _depth_labels(sheet, ticks, step)
    depth_widths = [0.14 + max(width_of(text, _SIZE) for text in [*head, *labels]) for head, labels in depths]
    zones = _zones(sheet)
    longest = max((width_of(name, _SIZE) for name, spans in zones if len(spans)), default=0)
    zone_width = min(max(longest + 0.3, 0.6), _WIDEST_ZONES) if zones else 0
    widths = [_WIDTHS[column.kind] * column.width for column in sheet.columns]
    frame = _Frame(figure, sheet, sum(depth_widths) + zone_width + sum(widths), ticks)
    for (head, labels), width in zip(depths, depth_widths, strict=True):
        frame.add_depths(width, head, labels)
    if zones:
        frame.add_classes(zone_width, "Zone", zones, _lanes(zones))
    for column, width in zip(sheet.columns, widths, strict=True):
        frame.add_column(width, column, zones)


def _depth_labels(sheet: Sheet, ticks: Array, step: float) -> list[tuple[list[str], list[str]]]:
    """The heading and the labels of measured depth, and of vertical depth where there is a survey."""
    decimals = max(0, -math.floor(math.log10(step) + 1e-9))
    unit = fitted(sheet.index.unit, 0.7, _SIZE)
    survey = sheet.well.survey if sheet.well is not None and is_depth(sheet.index) else None
    name = "MD" if survey is not None else fitted(sheet.index.name, 0.7, _SIZE)
    columns = [([name, unit], [f"{tick + 0:.{decimals}f}" for tick in ticks])]
    if survey is not None:
        name = "TVD" if survey.datum is None else "TVDSS"
        vertical = survey.at(Q(ticks, sheet.index.unit))[name].values
        decimals += step < 20
        columns.append(([name, unit], ["" if np.isnan(tvd) else f"{tvd:.{decimals}f}" for tvd in vertical]))
    return columns


def _zones(sheet: Sheet) -> list[Named]:
    if sheet.well is None or not is_depth(sheet.index):
        return []
    zones = [
        (zone.name, np.clip(Q(intervals(zone), "m").m_as(sheet.index.unit), sheet.top, sheet.base))
        for zone in sheet.well.zones.values()
    ]
    # Those out of sight keep their places, so that a zone has one colour in every plot.
    zones = [(name, spans[np.diff(spans)[:, 0] > 1e-6]) for name, spans in zones]
    return zones if any(len(spans) for _, spans in zones) else []


def _edge(value: float) -> str:
    text = f"{value + 0:.6g}" if abs(value) >= 100 else f"{value + 0:.4g}"
    return text.replace("e+0", "e").replace("e-0", "e-").replace("-", "−")


class _Frame:
    """Adds columns from left to right."""

    def __init__(self, figure: Figure, sheet: Sheet, width: float, ticks: Array) -> None:
        self.figure, self.sheet, self.ticks = figure, sheet, ticks
        self.width = max(width, 3.0) + 2 * _MARGIN
        rows = max(len(c.lines) + any(n.curve.values.ndim > 1 for n in c.lines) for c in sheet.columns)
        flags = [column.lines[0].curve.name for column in sheet.columns if column.kind == "flag"]
        upright = min(max((width_of(name, _SIZE) for name in flags), default=0) + 0.11, 1.3)
        self.header = max(rows * _ROW + 0.04, upright, 0.4)
        notes = wrapped(sheet.footnote, self.width - 2 * _MARGIN, _SIZE) if sheet.footnote else []
        self.bottom = _FOOT + len(notes) * _LEADING + 0.05
        self.body = max(_HEIGHT - _TITLE - self.header - self.bottom, 8.0)
        self.top = self.bottom + self.body
        self.height = self.top + self.header + _TITLE
        self.left = _MARGIN
        self.first: Axes | None = None
        figure.set_layout_engine("none")
        figure.set_size_inches(self.width, self.height)
        self.page = figure.add_axes((0, 0, 1, 1), xlim=(0, self.width), ylim=(0, self.height), label="page")
        self.page.set_axis_off()
        span = f"{number(sheet.top, 6)} to {number(sheet.base, 6)} {fitted(sheet.index.unit, 0.5, 8)}"
        room = self.width - 2 * _MARGIN - width_of(span, 8) - 0.15
        y = self.height - _TITLE + 0.09
        self.write(_MARGIN, y, fitted(sheet.title, room, 11, True), size=11, weight="bold")
        self.write(self.width - _MARGIN, y, span, size=8, ha="right")
        self.write(_MARGIN, 0.07, "\n".join(notes), color="#555555", va="bottom")

    def write(self, x: float, y: float, text: str, size: float = _SIZE, **look: Any) -> None:
        if text:
            self.page.text(x, y, text, size=size, **look)

    def _y(self, depth: Any) -> Any:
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

    def add_classes(self, width: float, heading: str, classes: Sequence[Named], lanes: list[int]) -> None:
        """Bands of colour at the left, and beside them the names, moved apart where they would touch."""
        left = self._box(width)
        axes = self._axes(left, width, heading)
        self.write(
            left + width / 2, self.top + 0.06, fitted(heading, width - 0.06, _SIZE), ha="center", va="bottom"
        )
        lane_width = 0.14 / (max(lanes, default=0) + 1)
        labels = []
        for index, ((name, spans), lane) in enumerate(zip(classes, lanes, strict=True)):
            colour, edge = colours.of_class(index), (lane + 1) * lane_width
            log_tracks.draw_spans(axes, spans, colour, 0.14)
            log_tracks.draw_spans(
                axes, spans, colour, across=((edge - lane_width) / width, edge / width), zorder=2
            )
            lines = wrapped(name, width - 0.28, _SIZE - 0.5, 3) if len(spans) else []
            for rank, (top, base) in enumerate(sorted(spans, key=lambda span: span[0] - span[1])):
                tall = self._y(top) - self._y(base)
                if rank == 0 or tall > (len(lines) + 1) * _LEADING:
                    labels.append((rank > 0, -tall, self.top - self._y((top + base) / 2), edge, lines))
        labels.sort(key=lambda label: label[:2])
        fitting = np.cumsum([(len(label[4]) + 0.5) * _LEADING for label in labels]) < self.body
        shown = sorted(label[2:] for label, fits in zip(labels, fitting, strict=True) if fits)
        heights = [(len(lines) + 0.5) * _LEADING for _, _, lines in shown]
        centres = spread([wanted for wanted, _, _ in shown], heights, self.body)
        leaders = []
        for (wanted, edge, lines), centre in zip(shown, centres, strict=True):
            self.write(
                left + 0.26, self.top - centre, "\n".join(lines), _SIZE - 0.5, va="center", linespacing=1.1
            )
            leaders.append([(left + edge, self.top - wanted), (left + 0.24, self.top - centre)])
        self.page.add_collection(LineCollection(leaders, colors="black", linewidths=0.4))

    def add_column(self, width: float, column: Column, zones: Sequence[Named]) -> None:
        first = column.lines[0]
        if column.kind == "text":
            values = first.values if first.values.ndim == 1 else first.values[:, 0]
            names = sorted(set(values) - {""})[:_MOST_CLASSES]
            classes = [(name, first.samples.spans(values == name)) for name in names]
            clipped = [(name, np.clip(spans, self.sheet.top, self.sheet.base)) for name, spans in classes]
            self.add_classes(width, first.curve.name, clipped, [0] * len(clipped))
            return
        left = self._box(width)
        axes = self._axes(left, width, ", ".join(line.curve.name for line in column.lines))
        if column.kind == "flag":
            name = fitted(first.curve.name, self.header - 0.1, _SIZE)
            self.write(left + width / 2 + 0.008, self.top + 0.05, name, rotation=90, ha="center", va="bottom")
            log_tracks.draw_flag(axes, first)
            return
        _rule(axes, self.ticks, colours.RULE, 0.4, 0.6)
        for index, (_, spans) in enumerate(zones):
            log_tracks.draw_spans(axes, spans, colours.of_class(index), 0.05, zorder=0.5)
        _rule(axes, sorted({edge for _, spans in zones for edge in spans.ravel()}), "#555555", 0.5, 2)
        log_tracks.draw_curves(axes, column.lines)
        y = self.top + self.header - 0.02
        for line in column.lines:
            y = self._head(left, width, y, line)
        if first.scale.log:
            self._label_decades(left, width, first)

    def _head(self, left: float, width: float, y: float, line: Line) -> float:
        """A curve's name over a sample of its line, with its scale and unit below. Gives the next height."""
        curve, ends = line.curve, (line.scale.left, line.scale.right)
        name = curve.name + (" (P10–P90)" if line.band else "")
        self.write(left + width / 2, y - 0.125, fitted(name, width - 0.06, _SIZE), ha="center")
        across = np.linspace(left + 0.05, left + width - 0.05, 7)
        if curve.values.ndim > 1:
            place = (across[0], across[-1], y - 0.22, y - 0.16)
            self.page.imshow([np.arange(64)], extent=place, aspect="auto", cmap=log_tracks.ARRAY_COLOURS)
            self._scale(left, width, y - 0.34, log_tracks.amplitude_range(line), curve.unit)
            unit = "element" if curve.axis is None else curve.axis.unit
            self._scale(left, width, y - _ROW - 0.2, ends, unit)
            return y - 2 * _ROW
        look: Any = log_tracks.line_look(line) | {"lw": 1.3, "ms": 3}
        self.page.plot(across, np.full(7, y - 0.168), scalex=False, scaley=False, **look)
        self._scale(left, width, y - 0.29, ends, curve.unit or ("unit?" if curve.family else ""))
        return y - _ROW

    def _scale(self, left: float, width: float, y: float, ends: tuple[float, float], unit: str) -> None:
        texts = [_edge(ends[0]), _edge(ends[1])]
        needed = sum(width_of(text, _SIZE) for text in (*texts, unit[:8]))
        size = max(min(_SIZE - 0.5, _SIZE * (width - 0.24) / needed), 5)
        start, end = left + 0.04 + width_of(texts[0], size), left + width - 0.04 - width_of(texts[1], size)
        self.write(left + 0.04, y, texts[0], size)
        self.write(left + width - 0.04, y, texts[1], size, ha="right")
        unit = fitted(unit, end - start - 0.06, size)
        half = width_of(unit, size) / 2 + 0.03
        self.write(min(max(left + width / 2, start + half), end - half), y, unit, size, ha="center")

    def _label_decades(self, left: float, width: float, line: Line) -> None:
        values = log_tracks.decades(line.scale)
        places = width * line.scale.place(values)
        halves = np.array([width_of(_edge(value), 6) / 2 + 0.015 for value in values])
        inside = (places >= halves) & (places + halves <= width)
        stride = math.ceil(2 * halves[inside].max(initial=0.01) / abs(places[1] - places[0]))
        for place, value in zip(places[inside], values[inside], strict=True):
            if round(math.log10(value)) % stride == 0:
                self.write(left + place, self.bottom - 0.12, _edge(value), 6, ha="center", color="#555555")


def _rule(axes: Axes, depths: Any, colour: str, width: float, zorder: float) -> None:
    segments = [[(0, depth), (1, depth)] for depth in depths]
    axes.add_collection(
        LineCollection(segments, colors=colour, linewidths=width, zorder=zorder), autolim=False
    )


def _lanes(zones: Sequence[Named]) -> list[int]:
    """A group and the formations inside it go side by side."""
    lanes: list[int] = []
    for _, spans in zones:
        taken = {lane for lane, (_, other) in zip(lanes, zones, strict=False) if _overlap(spans, other)}
        lanes.append(min(set(range(len(taken) + 1)) - taken))
    return lanes


def _overlap(first: Array, second: Array) -> bool:
    shared = np.minimum(first[:, 1:], second[:, 1]) - np.maximum(first[:, :1], second[:, 0])
    return bool((shared > 1e-6).any())
