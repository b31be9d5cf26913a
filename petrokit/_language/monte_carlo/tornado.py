"""The tornado chart: how far each distribution alone moves each reported number."""

import math
from typing import TYPE_CHECKING, NamedTuple

import attrs

from petrokit._language.outcome import WHOLE_WELL
from petrokit._models.result import Result
from petrokit._objects.table import Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_PANELS = 8
_MOST_BARS = 10


class Bar(NamedTuple):
    name: str
    zone: str
    unit: str
    parameter: str
    base: float
    at_p10: float
    at_p90: float

    @property
    def swing(self) -> float:
        swing = max(self[-3:]) - min(self[-3:])
        return 0.0 if math.isnan(sum(self[-3:])) else swing


@attrs.frozen(eq=False, repr=False)
class Tornado(Result):
    """`swings` has each reported number with one parameter at its P10 or P90, the rest at medians."""

    swings: Table
    _bars: list[Bar]

    def draw(self, figure: "Figure") -> None:
        panels: dict[tuple[str, str, str], list[Bar]] = {}
        for bar in self._bars:
            if bar.swing:
                panels.setdefault(bar[:3], []).append(bar)
        shown = list(panels.items())[:_MOST_PANELS]
        columns, tallest = min(2, len(shown)) or 1, min(_MOST_BARS, max(map(len, panels.values()), default=1))
        rows = math.ceil(len(shown) / columns) or 1
        figure.set_size_inches(9, 0.5 + rows * (1.0 + 0.25 * tallest))
        for place, ((name, zone, unit), bars) in enumerate(shown, 1):
            axes = figure.add_subplot(rows, columns, place)
            bars = sorted(bars, key=lambda bar: bar.swing)[-_MOST_BARS:]
            base, lines = bars[0].base, range(len(bars))
            for ends, colour, label, height in (
                ([bar.at_p10 for bar in bars], "C0", "parameter at its P10 (low)", 0.7),
                ([bar.at_p90 for bar in bars], "C1", "parameter at its P90 (high)", 0.5),
            ):
                axes.barh(lines, [end - base for end in ends], height, left=base, color=colour, label=label)
            axes.use_sticky_edges = False
            axes.axvline(base, color="black", linewidth=0.8)
            axes.set_yticks(lines, [bar.parameter[:30] for bar in bars])
            axes.set_ylim(len(bars) - tallest - 0.6, len(bars) - 0.4)
            axes.locator_params(axis="x", nbins=5)
            axes.set_xlabel(
                name + ("" if zone == WHOLE_WELL else f" in {zone}") + (f" [{unit}]" if unit else "")
            )
            if place == 1:
                figure.legend(
                    *axes.get_legend_handles_labels(), loc="outside upper center", ncols=2, frameon=False
                )
        if not shown:
            figure.text(0.5, 0.5, "No distribution alone moves a reported number.", ha="center")


def tornado(bars: list[Bar]) -> Tornado:
    columns = zip(Bar._fields, zip(*bars, strict=True), strict=True)
    return Tornado(Table({name.upper(): list(values) for name, values in columns}), bars)
