"""A correlation panel: wells side by side, on one depth or levelled on a top, with their tops joined."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import attrs
import numpy as np

from petrokit._base.errors import NotFoundError, PetrokitError, collect_warnings, warn
from petrokit._base.names import listing
from petrokit._objects.depth_unit import readable_depth
from petrokit._objects.well import Well
from petrokit._objects.zone import Zone, intervals, match_zone, no_such_zone
from petrokit._plots.content.curve_styles import Line
from petrokit._plots.content.depth_axis import VerticalDepth, chosen_depth, scale_ratio, scale_text
from petrokit._plots.content.depth_range import as_depth
from petrokit._plots.content.layout import Trace, Track, VolumeTrack
from petrokit._plots.content.log_sheet import Sheet, View, plan_sheet
from petrokit._plots.content.scales import Scale, is_depth
from petrokit._plots.content.shadings import patterned_crossover
from petrokit._units.quantity import Array, Q

_MOST_WELLS = 30
_RELATIVE = "When flattened, top and base are distances below the top chosen: --top -20 --base 150."
_MARGIN = 0.15  # of a zone's thickness, shown above and below it

_PORES, _WATER = Trace("SW.porosity|PHIE|PHIT"), Trace("SW")
GAMMA_RAY, RESISTIVITY = (Track((Trace(name, wrap=True),), 0.6, optional=True) for name in ("GR", "RT"))
_CROSSOVER = patterned_crossover("RHOB", "NPHI")
_POROSITY_LOGS = Track((Trace("RHOB"), Trace("NPHI", style="dashed")), 0.6, _CROSSOVER, optional=True)
VOLUMES = VolumeTrack((Trace("VSH"), _PORES, _WATER), 0.7, optional=True, porosity=_PORES, saturation=_WATER)
PAY = Track((Trace("PAY|PAY_FLAG", color="green"),), optional=True)


class Tie(NamedTuple):
    """A zone in two wells that stand side by side: its top and base in each, as depths on the panel."""

    name: str
    left: Array
    right: Array


@attrs.frozen(eq=False)
class Panel:
    """A depth on the panel is a depth on a well's sheet, less that well's `datum`: zero, unless flattened."""

    title: str
    caption: str
    sheets: tuple[Sheet, ...]
    datums: tuple[float, ...]
    ties: tuple[tuple[Tie, ...], ...]  # for each gap between wells
    is_flattened: bool
    footnote: str

    def part(self, start: int, stop: int) -> "Panel":
        """Some of the wells, on the same depths and scales."""
        wells, gaps = slice(start, stop), slice(start, stop - 1)
        return attrs.evolve(self, sheets=self.sheets[wells], datums=self.datums[wells], ties=self.ties[gaps])


class _Member(NamedTuple):
    """A well, with the depth that runs down the panel."""

    well: Well
    vertical: VerticalDepth | None
    datum: float = 0.0

    def depths_of(self, zone: Zone) -> Array | None:
        """Its top and base on the panel, where the hole first meets it. None beyond the known path."""
        along: Array = Q(intervals(zone)[0], "m").m_as(self.well.depth.unit)
        if self.vertical is None:
            return along - self.datum
        return self.vertical.at(along) - self.datum if self.vertical.is_first_passage(along[:1])[0] else None

    def find(self, name: str) -> Array | None:
        found = match_zone(name, self.well.zones)
        return None if found is None else self.depths_of(self.well.zones[found])


def plan_panel(
    wells: Sequence[Well],
    tracks: Sequence[Track] | None,
    view: View,
    *,
    flatten: str | None = None,
    top: Any = None,
    base: Any = None,
    title: str = "",
) -> Panel:
    """A well that cannot take its place is left out, with a warning and a footnote."""
    refuse_too_many(len(wells))
    if view.zone is not None and (top is not None or base is not None):
        raise PetrokitError("Give a zone, or a top and a base, not both.")
    tracks = tracks or (GAMMA_RAY, RESISTIVITY, _POROSITY_LOGS, VOLUMES, PAY)
    left_out: dict[str, str] = {}
    members, depth = _members(wells, view.depth, left_out)
    if flatten is not None:
        members, flatten = _flattened(members, flatten, left_out)
    start, end = _range(members, tracks, depth, view.zone, top, base)
    sheets: list[Sheet] = []
    shown: list[_Member] = []
    for member in members:
        ends = start + member.datum, end + member.datum
        try:
            with collect_warnings() as said:
                sheets.append(
                    plan_sheet(tracks, member.well, *ends, view=View(depth=depth, scale=view.scale))
                )
        except PetrokitError as error:
            left_out[member.well.name] = str(error)
            continue
        shown.append(member)
        for message in said:
            warn(f"{member.well.name}: {message}")
    if not sheets:
        reasons = [f"{name}: {why}" for name, why in list(left_out.items())[:3]]
        raise PetrokitError(" ".join([*reasons, *[_RELATIVE] * bool(flatten and top is not None)]))
    notes = [f"{name} is left out. {why}" for name, why in left_out.items()]
    for note in notes:
        warn(note)
    notes = [note.partition(" Give ")[0] for note in notes]  # the print's reader has no use for the remedy
    for note in dict.fromkeys(sheet.footnote for sheet in sheets if sheet.footnote):
        notes.append(f"{listing(sheet.title for sheet in sheets if sheet.footnote == note)}: {note}")
    if depth == "MD":
        notes.insert(0, "Depths are along the hole, so in a deviated well beds look thicker than they are.")
    order = tuple(dict.fromkeys(name for member in shown for name in member.well.zones))
    sheets = [attrs.evolve(sheet, zone_order=order, has_heading=True) for sheet in _on_common_scales(sheets)]
    caption = f"{depth}, flattened on the top of {flatten}" if flatten else f"Hung on {depth}"
    if view.scale is not None:
        caption += f"; {scale_text(scale_ratio(view.scale), sheets[0].index.unit)}, printed at 100 %"
    ties = tuple(map(_ties, shown, shown[1:]))
    datums = tuple(member.datum for member in shown)
    return Panel(title, caption, tuple(sheets), datums, ties, flatten is not None, " ".join(notes))


def refuse_too_many(count: int) -> None:
    if not 0 < count <= _MOST_WELLS:
        raise PetrokitError(f"A panel holds 1 to {_MOST_WELLS} wells, not {count:,}. Pick some with --well.")


def _members(wells: Sequence[Well], depth: str | None, left_out: dict[str, str]) -> tuple[list[_Member], str]:
    """The wells in the first one's unit, and the depth that they are hung on."""
    left_out |= {
        well.name: "Its depths have no unit of length." for well in wells if not is_depth(well.depth)
    }
    wells = [well for well in wells if is_depth(well.depth)]
    unit = readable_depth(wells[0].depth).unit if wells else ""
    wells = [well if well.depth.unit == unit else well.to(unit) for well in wells]
    depth = depth or ("TVDSS" if all("TVDSS" in well for well in wells) else "MD")
    members = []
    for well in wells:
        try:
            members.append(_Member(well, chosen_depth(well, well.depth, depth)))
        except PetrokitError as error:
            left_out[well.name] = str(error)
    if not members:
        raise PetrokitError(f"No well can be drawn. {next(iter(left_out.values()))}")
    return members, depth.upper()


def _flattened(members: list[_Member], name: str, left_out: dict[str, str]) -> tuple[list[_Member], str]:
    """The wells that have the top, and its full name."""
    names = list(dict.fromkeys(zone for member in members for zone in member.well.zones))
    levelled, found = [], []
    for member in members:
        if (depths := member.find(name)) is None:
            left_out[member.well.name] = f"It has no top of {name} to flatten on."
        else:
            levelled.append(member._replace(datum=float(depths[0])))
            found.append(member.well.zones[name].name)
    if not levelled:
        raise NotFoundError(no_such_zone(name, names))
    return levelled, " or ".join(dict.fromkeys(found))


def _range(
    members: list[_Member], tracks: Sequence[Track], depth: str, zone: str | None, top: Any, base: Any
) -> tuple[float, float]:
    """A zone with a margin, or the depths given, or else those that were evaluated, or else logged."""
    if zone is not None:
        spans = [depths for member in members if (depths := member.find(zone)) is not None]
        if not spans:
            raise NotFoundError(no_such_zone(zone, {name for m in members for name in m.well.zones}))
        start, end = float(np.min(spans)), float(np.max(spans))
        margin = _MARGIN * max(end - start, 1)
        return start - margin, end + margin
    logged: list[tuple[float, float]] = []
    evaluated: list[tuple[float, float]] = []
    for member in members if top is None or base is None else ():
        try:
            with collect_warnings():  # they are given when the well is planned in earnest
                sheet = plan_sheet(tracks, member.well, view=View(depth=depth))
        except PetrokitError:
            continue
        has_volumes = any(column.kind == "volumes" for column in sheet.columns)
        (evaluated if has_volumes else logged).append((sheet.top - member.datum, sheet.base - member.datum))
    own, index = evaluated or logged or [(0, 1)], members[0].well.depth
    start, end = as_depth(top, index, "top", np.min(own)), as_depth(base, index, "base", np.max(own))
    if start >= end:
        hint = f" {_RELATIVE}" * any(member.datum for member in members)
        raise PetrokitError(f"The top of the panel, {start:g}, does not lie above its base, {end:g}.{hint}")
    return start, end


def _ties(left: _Member, right: _Member) -> tuple[Tie, ...]:
    """Zones are joined only where their names agree, but for case."""
    others = {name.casefold(): zone for name, zone in right.well.zones.items()}
    ties = []
    for name, zone in left.well.zones.items():
        if name.casefold() in others:
            here, there = left.depths_of(zone), right.depths_of(others[name.casefold()])
            if here is not None and there is not None:
                ties.append(Tie(name, here, there))
    return tuple(ties)


def _on_common_scales(sheets: list[Sheet]) -> list[Sheet]:
    """Each curve on the widest scale that it has in any well, so that the wells can be compared by eye."""
    keys: dict[Line, object] = {}
    for sheet in sheets:
        seen: Counter[object] = Counter()
        for line in (line for column in sheet.columns if column.kind == "curves" for line in column.lines):
            scale = line.scale
            kind = (
                line.family or line.curve.name.upper(),
                line.curve.unit,
                scale.log,
                scale.left < scale.right,
            )
            seen[kind] += 1  # a layout may show one curve twice, on two scales
            keys[line] = kind, seen[kind]
    edges: dict[object, list[float]] = {}
    for line, key in keys.items():
        edges.setdefault(key, []).extend((line.scale.left, line.scale.right))

    def rescaled(line: Line) -> Line:
        if line not in keys:
            return line
        low, high = min(edges[keys[line]]), max(edges[keys[line]])
        left, right = (low, high) if line.scale.left < line.scale.right else (high, low)
        return attrs.evolve(line, scale=Scale(left, right, line.scale.log))

    return [
        attrs.evolve(s, columns=tuple(column.with_lines(rescaled) for column in s.columns)) for s in sheets
    ]
