"""The columns of a log plot: which curves share one, and their scales, colours and styles."""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Literal, NamedTuple

import attrs
import numpy as np

from petrokit._objects.curve import Curve
from petrokit._plots.content import colours
from petrokit._plots.content.decimation import Samples
from petrokit._plots.content.layout import Trace
from petrokit._plots.content.patterns import Look
from petrokit._plots.content.pickling import with_new_fields_at_their_defaults
from petrokit._plots.content.scales import (
    MOST_OFF_SCALE,
    UNIT_SCALE,
    Scale,
    as_shown,
    customary_scale,
    fitted_scale,
    is_flag,
    stated_scale,
    widened,
)
from petrokit._units.quantity import Array, Q

# The colour and style that the trade expects.
_CUSTOMARY_STYLES = {
    "gamma ray": ("green", "line"),
    "spontaneous potential": ("purple", "line"),
    "caliper": ("black", "dashed"),
    "bit size": ("grey", "dashed"),
    "deep resistivity": ("black", "line"),
    "bulk density": ("red", "line"),
    "neutron porosity": ("blue", "line"),
    "photoelectric factor": ("purple", "dashed"),
    "T2 log mean": ("red", "line"),
    "shale volume": ("grey", "fill"),
    "sand fraction": ("orange", "fill"),
    "sand proportion": ("orange", "line"),
    "water saturation": ("green", "fill"),
    "core porosity": ("black", "points"),
    "core permeability": ("black", "points"),
}
# Their scales are widened together, so that crossover keeps its meaning.
_POROSITY_LOGS = ("bulk density", "neutron porosity", "density porosity", "sonic porosity")


@with_new_fields_at_their_defaults
@attrs.frozen(eq=False)
class Line:
    """A curve in the unit that it is shown in, with its look. `band` holds its P10 and P90."""

    curve: Curve
    samples: Samples
    scale: Scale = UNIT_SCALE
    colour: str = colours.BLACK
    style: str = "line"
    band: tuple[Curve, Curve] | None = None
    wraps: bool = False

    @property
    def values(self) -> Array:
        """Those of `samples`, from the top down."""
        return self.curve.values[self.samples.rows]

    @property
    def family(self) -> str:
        return self.curve.family.name if self.curve.family else ""


class Fill(NamedTuple):
    """The area between a line and another, or a place across the track, from 0 at its left to 1 at its right.

    With a `side`, 'left' or 'right', it is only where the line lies on that side of `to`.
    """

    line: Line
    to: Line | float
    look: Look
    side: str = ""


class Intervals(NamedTuple):
    """Where one class is found: rows of top and base. Its name is its look's label."""

    look: Look
    spans: Array


@with_new_fields_at_their_defaults
@attrs.frozen(eq=False)
class Column:
    """A track as it is drawn. `width` is in ordinary tracks.

    A flag or text has one line. Volumes have only `fills`, and lithology and other intervals only `classes`.
    """

    kind: Literal["curves", "flag", "text", "volumes", "lithology", "intervals"]
    lines: tuple[Line, ...]
    width: float = 1.0
    fills: tuple[Fill, ...] = ()
    classes: tuple[Intervals, ...] = ()
    title: str = ""  # where there is no line to name it

    @property
    def name(self) -> str:
        return self.title or ", ".join(line.curve.name for line in self.lines)

    def with_lines(self, change: Callable[[Line], Line]) -> "Column":
        """The column with each line changed, in its fills too. A fill to a value keeps that value."""
        changed = cache(change)

        def end_of(fill: Fill) -> Line | float:
            if isinstance(fill.to, Line):
                return changed(fill.to)
            value = np.asarray(fill.line.scale.value_at(fill.to))
            return fill.to if fill.to in (0, 1) else float(changed(fill.line).scale.place(value))

        fills = tuple(fill._replace(line=changed(fill.line), to=end_of(fill)) for fill in self.fills)
        return attrs.evolve(self, lines=tuple(map(changed, self.lines)), fills=fills)


def columns_of(members: list[tuple[Trace, Line]], width: float) -> Iterable[Column]:
    """The columns of one track. Text, flags and a second array cannot share, so each gets its own."""
    numeric = [(trace, line) for trace, line in members if not line.curve.is_text]
    if all(is_flag(line.curve) and trace._left is None and not trace._style for trace, line in numeric):
        for trace, line in numeric:
            colour = colours.NAMED.get(trace._color or "", colours.BLUE)
            yield Column("flag", (attrs.evolve(line, colour=colour),), width)
    else:
        arrays = [member for member in numeric if member[1].curve.values.ndim > 1]
        for group in [[m for m in numeric if m not in arrays[1:]], *([array] for array in arrays[1:])]:
            yield Column("curves", _styled(group, _scales(group)), width)
    yield from (Column("text", (line,), width) for _, line in members if line.curve.is_text)


def _styled(members: list[tuple[Trace, Line]], scales: list[Scale]) -> tuple[Line, ...]:
    """Gives each line its scale, colour and style: the trace's, else the customary, else a spare one."""
    taken = {trace._color for trace, _ in members}
    usual: list[tuple[str | None, str]] = []
    # Versions of one log take their colours in order, so that a case has one colour in every track.
    first = members[0][1]
    are_versions = len(members) > 1 and all(
        line.family in (first.family, "") and line.curve.unit == first.curve.unit and line.style != "points"
        for _, line in members
    )
    for trace, line in members:
        colour, style = _CUSTOMARY_STYLES.get("" if are_versions else line.family, (None, line.style))
        if line.style == "points":
            colour, style = "black", "points"
        elif style == "fill" and (len(members) > 1 or trace._band):
            colour, style = None, "line"  # shading would hide the other curves
        usual.append((trace._color or (None if colour in taken else colour), trace._style or style))
        taken.add(colour)
    spare = [name for name in colours.NAMED if name not in taken] + list(colours.NAMED) * len(members)
    lines = []
    for (trace, line), scale, (colour, style) in zip(members, scales, usual, strict=True):
        band = trace._band and (as_shown(trace._band[0], trace), as_shown(trace._band[1], trace))
        shade = colours.NAMED[colour or spare.pop(0)]
        lines.append(attrs.evolve(line, scale=scale, colour=shade, style=style, band=band, wraps=trace._wrap))
    return tuple(lines)


def _scales(members: list[tuple[Trace, Line]]) -> list[Scale]:
    """Each member's scale. Curves that a reader will compare share one, unless a trace states edges."""
    groups: dict[object, list[int]] = {}
    for position, (trace, line) in enumerate(members):
        groups.setdefault(_scale_key(trace, line, members), []).append(position)
    scales: dict[int, Scale] = {}
    for positions in groups.values():
        group = [members[position] for position in positions]
        scales.update(zip(positions, _shared_scales(group), strict=True))
    # A T2 log mean is drawn over its distribution, on that one's scale of times.
    times = [
        (line.curve.axis, scales[at]) for at, (_, line) in enumerate(members) if line.curve.axis is not None
    ]
    for position, (trace, line) in enumerate(members):
        if line.family == "T2 log mean" and times and times[0][0].check("[time]"):
            axis, scale = times[0]
            left, right = Q([scale.left, scale.right], axis.unit).m_as(line.curve.unit or "ms")
            scales[position] = Scale(left, right, scale.log)
        if line.curve.values.ndim == 1:
            scales[position] = stated_scale(line.curve, trace, scales[position])
    return [scales[position] for position in range(len(members))]


def _scale_key(trace: Trace, line: Line, members: list[tuple[Trace, Line]]) -> object:
    """Curves with equal keys share a scale. A curve that shares with none is its own key."""
    if line.curve.values.ndim > 1:
        return line
    if line.family in _POROSITY_LOGS and trace._log is None and customary_scale(line.curve):
        return _POROSITY_LOGS
    if line.curve.family:
        return line.curve.unit, customary_scale(line.curve) or line.family, trace._log
    # A curve of no family joins one that has the same unit.
    for other_trace, other in members:
        if other.curve.family and other.curve.values.ndim == 1 and other.curve.unit == line.curve.unit != "":
            return _scale_key(other_trace, other, members)
    return (line.curve.unit, trace._log) if line.curve.unit else line


def _shared_scales(group: list[tuple[Trace, Line]]) -> list[Scale]:
    """The customary scales, widened if need be, or else one scale a unit that is fitted to the data."""
    lines = [line for _, line in group]
    if lines[0].curve.values.ndim > 1:
        return [_axis_scale(lines[0].curve)]
    seen = [line.curve.values[line.samples.inside] for line in lines]
    family = next((line.curve.family for line in lines if line.curve.family), None)
    log = next((trace._log for trace, _ in group if trace._log is not None), bool(family and family.log))
    own = [customary_scale(line.curve) for line in lines]
    if family and (any(own) and log == family.log) and (family.log or _keeps_its_scale(family.name)):
        members = []
        for line, scale, values in zip(lines, own, seen, strict=True):
            alike = (s for s, o in zip(own, lines, strict=True) if s and o.curve.unit == line.curve.unit)
            members.append(
                (scale or next(alike, Scale(*family.scale, log)), values, line.curve.family or family)
            )
        # A curve that wraps needs no wider scale, unless most of it lies beyond an edge.
        if scales := widened(members, 0.5 if all(trace._wrap for trace, _ in group) else MOST_OFF_SCALE):
            return scales
    # A fitted scale runs the way that the customary one does.
    reverse = [bool(scale and scale.left > scale.right) for scale in own]
    by_unit = {
        line.curve.unit: np.concatenate(
            [values for values, other in zip(seen, lines, strict=True) if other.curve.unit == line.curve.unit]
        )
        for line in lines
    }
    flipped = {line.curve.unit for line, flip in zip(lines, reverse, strict=True) if flip}
    return [fitted_scale(by_unit[line.curve.unit], log, line.curve.unit in flipped) for line in lines]


def _keeps_its_scale(family: str) -> bool:
    """Pressures and velocities vary too little in one interval to be read on a fixed scale."""
    return not family.endswith(("pressure", "velocity", "temperature", "depth"))


def _axis_scale(curve: Curve) -> Scale:
    """From the first column of an array to its last; logarithmic where the steps grow, as T2 bins do."""
    if curve.axis is None:
        return Scale(curve.first_index, curve.first_index + max(curve.values.shape[1] - 1, 1))
    axis = np.asarray(curve.axis.magnitude)
    steps = np.abs(np.diff(axis))
    return Scale(float(axis[0]), float(axis[-1]), bool(axis.min() > 0 and steps.max() > 3 * steps.min()))


def amplitude_range(line: Line) -> tuple[float, float]:
    """The values at the ends of an array's colour scale."""
    values = line.curve.values[line.samples.inside[:: max(1, len(line.samples.inside) // 5000)]]
    present = values[~np.isnan(values)]
    low, high = np.quantile(present, [0.005, 0.995]) if present.size else (0, 1)
    low = 0 if abs(low) < high / 2 else low  # noise about zero is no reason to start elsewhere
    low, high = float(f"{low:.2g}"), float(f"{high:.2g}")
    return (low, high) if high > low else (low, low + (abs(low) or 1))


def crossover_pair(lines: tuple[Line, ...]) -> tuple[Line, Line] | None:
    """A track's density and neutron, if they are on one depth index and neutron has its reversed scale."""
    plain = [line for line in lines if line.style != "points" and line.curve.values.ndim == 1]
    density = next((line for line in plain if line.family in ("bulk density", "density porosity")), None)
    neutron = next((line for line in plain if line.family == "neutron porosity"), None)
    if density is None or neutron is None or density.samples is not neutron.samples:
        return None
    return (density, neutron) if neutron.scale.left > neutron.scale.right else None
