"""The picture of a pay summary: net pay and hydrocarbon thickness against each cut-off.

It is drawn on a matplotlib figure, or written as SVG for the report. Every quick look has this picture, and
matplotlib would be over a quarter of such a run.
"""

import html
import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

import petrokit as pk
from petrokit_logs.evaluation.pay_sums import TRIALS
from petrokit_logs.evaluation.zone_shares import WHOLE_WELL

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_TITLES = {"porosity": "Least porosity [v/v]", "vsh": "Most shale [v/v]", "sw": "Most water saturation [v/v]"}
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")  # Okabe and Ito's
_DARK, _GREY = "#262626", "#808080"
_MOST_CUTOFFS = 8  # marked on one axis; they may differ from zone to zone

# The SVG's layout, in hundredths of an inch from its top left corner.
_WIDTH, _HEIGHT = 900, 550
_PANEL_WIDTH, _PANEL_HEIGHT = 255, 220
_LEFTS, _TOPS = (72, 352, 632), (42, 280)


class SensitivityChart:
    """`curves` has, by zone and cut-off, the net and the hydrocarbon thickness at each trial, in `unit`."""

    def __init__(
        self, curves: dict[tuple[str, str], pk.Array], cutoffs: dict[str, set[float]], unit: str, basis: str
    ) -> None:
        self._curves, self._colours = curves, _colours_of_zones(curves)
        self._cutoffs = {name: sorted(values)[:_MOST_CUTOFFS] for name, values in cutoffs.items()}
        self._rows = (f"Net pay [{unit}]", f"Hydrocarbon thickness [{unit}]")
        self._title = f"Sensitivity to each cut-off (dashed), {basis} thickness"

    def draw(self, figure: "Figure") -> None:
        figure.set_size_inches(_WIDTH / 100, _HEIGHT / 100)
        # Fixed margins, since fitting them to the labels would take a third of the drawing.
        figure.set_layout_engine("none")
        margins = {"left": 0.08, "right": 0.985, "bottom": 0.09, "top": 0.925, "wspace": 0.1, "hspace": 0.07}
        grid = figure.subplots(2, 3, sharex="col", sharey="row", gridspec_kw=margins)
        for column, (cutoff, trials) in zip(grid.T, TRIALS.items(), strict=True):
            for zone, colour in self._colours.items():
                for axes, curve in zip(column, self._curves[zone, cutoff], strict=True):
                    axes.plot(trials, curve, color=colour, label=zone)
            for axes in column:
                axes.locator_params(nbins=5)
                for value in self._cutoffs[cutoff]:
                    axes.axvline(value, color=_GREY, linestyle="--", linewidth=0.8)
            column[1].set_xlabel(_TITLES[cutoff])
        for axes, label in zip(grid[:, 0], self._rows, strict=True):
            axes.set(ylabel=label, ylim=(0, None))
        grid[0, 0].legend(fontsize="small")
        figure.suptitle(self._title, fontsize="medium")

    def svg(self) -> str:
        parts = [_text(_WIDTH / 2, 24, self._title)]
        for row, (top, label) in enumerate(zip(_TOPS, self._rows, strict=True)):
            shown = np.hstack([self._curves[zone, name][row] for zone in self._colours for name in TRIALS])
            most = 1.05 * float(np.max(shown, where=np.isfinite(shown), initial=0)) or 1.0
            for left, cutoff in zip(_LEFTS, TRIALS, strict=True):
                parts += self._panel(row, cutoff, left, top, most)
            parts.append(f'<g transform="translate(18 {top + _PANEL_HEIGHT / 2}) rotate(-90)">')
            parts.append(_text(0, 0, label) + "</g>")
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{_HEIGHT}" '
            f'viewBox="0 0 {_WIDTH} {_HEIGHT}" font-family="DejaVu Sans,Verdana,sans-serif" font-size="12.5">'
            f'<rect width="100%" height="100%" fill="#fff"/>{"".join([*parts, *self._legend()])}</svg>'
        )

    def _panel(self, row: int, cutoff: str, left: float, top: float, most: float) -> Iterator[str]:
        right, bottom, trials = left + _PANEL_WIDTH, top + _PANEL_HEIGHT, TRIALS[cutoff]
        widest, margin = max([trials[-1], *self._cutoffs[cutoff]]), 10
        start, across, up = left + margin, (_PANEL_WIDTH - 2 * margin) / widest, _PANEL_HEIGHT / most
        for zone, colour in self._colours.items():
            points = np.column_stack([start + across * trials, bottom - up * self._curves[zone, cutoff][row]])
            yield _line(points[np.isfinite(points[:, 1])].tolist(), colour, 1.7)
        for x in (start + across * value for value in self._cutoffs[cutoff]):
            yield _line([(x, top), (x, bottom)], _GREY, dashes="4 2")
        yield _line([(left, top), (right, top), (right, bottom), (left, bottom), (left, top)])
        for value in _round_numbers(most):
            y = bottom - up * value
            yield _line([(left - 5, y), (left, y)])
            if left == _LEFTS[0]:
                yield _text(left - 8, y + 4.5, f"{value:g}", "end")
        for value in _round_numbers(widest):
            x = start + across * value
            yield _line([(x, bottom), (x, bottom + 5)])
            if top == _TOPS[-1]:
                yield _text(x, bottom + 19, f"{value:.1f}")
        if top == _TOPS[-1]:
            yield _text((left + right) / 2, bottom + 38, _TITLES[cutoff])

    def _legend(self) -> Iterator[str]:
        """In the first panel's top right corner, which is clear since pay falls as that cut-off rises."""
        right, pitch = _LEFTS[0] + _PANEL_WIDTH - 6, 15
        yield '<g font-size="10.4">'
        for line, (zone, colour) in enumerate(self._colours.items(), 1):
            y = _TOPS[0] + pitch * line
            yield _line([(right - 20, y), (right, y)], colour, 1.7)
            yield _text(right - 26, y + 3.5, zone if len(zone) <= 34 else f"{zone[:20]}…{zone[-13:]}", "end")
        yield "</g>"


def _colours_of_zones(curves: dict[tuple[str, str], pk.Array]) -> dict[str, str]:
    """Those that are shown: the zones with the most pay, and the whole well."""
    paying = {zone: curve[0].max() for (zone, _), curve in curves.items() if curve[0].max() > 0}
    zones = [zone for zone in paying if zone != WHOLE_WELL]
    most = sorted(zones, key=lambda zone: -paying[zone])[: len(_COLOURS)]
    every = list(dict.fromkeys(zone for zone, _ in curves if zone != WHOLE_WELL))
    # A zone keeps its colour from well to well, while there are colours enough.
    order = every if len(every) <= len(_COLOURS) else [zone for zone in zones if zone in most]
    return {zone: _COLOURS[i] for i, zone in enumerate(order) if zone in most} | {WHOLE_WELL: _DARK}


def _round_numbers(most: float) -> list[float]:
    """Three to six of them, evenly spaced from 0 to no more than `most`."""
    decade = 10.0 ** math.floor(math.log10(most / 6))
    step = next(decade * factor for factor in (1, 2, 5, 10, 20) if most / (decade * factor) < 6)
    return [step * count for count in range(int(most / step + 1e-9) + 1)]


def _line(points: list[tuple[float, float]], colour: str = "#000", width: float = 1, dashes: str = "") -> str:
    listed = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    look = f'stroke="{colour}" stroke-width="{width}"' + f' stroke-dasharray="{dashes}"' * bool(dashes)
    return f'<polyline points="{listed}" fill="none" stroke-linejoin="round" {look}/>'


def _text(x: float, y: float, text: str, anchor: str = "middle") -> str:
    shown = html.escape("".join(c if c.isprintable() else " " for c in text))  # zones' names come from files
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{shown}</text>'
