"""The correlation panel that opens a field's report.

Wells run in other processes, or in an earlier run, so each leaves an extract with what the panel needs.
"""

import base64
import json
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._language.outcome import Run
from petrokit._objects.curve import Curve
from petrokit._objects.depth_unit import readable_depth
from petrokit._objects.well import Well
from petrokit._objects.zone import Zone, intervals
from petrokit._plots.content import panel
from petrokit._plots.content.depth_axis import vertical_depth
from petrokit._plots.content.layout import Trace, Track, curve_of
from petrokit._plots.content.log_sheet import View
from petrokit._plots.content.scales import as_shown, is_depth
from petrokit._plots.report.log_pages import intervals_of, main_flag, volume_track
from petrokit._plots.report.markup import Markup, tag
from petrokit._units.quantity import Array, Q

_MOST_WELLS = 9
_WELLS_A_PICTURE = 3  # more would be too small to read on paper
_MOST_ROWS = 60_000


def panel_extract(run: Run) -> str:
    """The few curves of a panel, with the well's zones, as JSON. Empty for a well that has no such logs."""
    well, flag = run.well, main_flag(run)
    if not len(well) or not is_depth(well.depth):
        return ""
    index = readable_depth(well.depth)
    with collect_warnings():  # the well's own page has given them
        results = [curve_of(trace, None) for track in volume_track(run) for trace in track._traces]
        logs = [well[name] for name in ("GR", *(() if results else ("RT",))) if name in well]
        shown = [as_shown(c, Trace(c)) for c in [*logs, *results] if c.values.ndim == 1 and not c.is_text]
        path = vertical_depth(well, index, "TVDSS")
    if not shown:
        return ""
    rows = slice(None, None, len(well) // _MOST_ROWS + 1)
    subsea = None if path is None else np.interp(index.values, path.along, path.down, np.nan, np.nan)
    close_up = intervals_of(run)[0][:2]
    return json.dumps(
        {
            "name": well.name,
            "index": [index.name, index.unit, _packed(index.values[rows])],
            "subsea": None if subsea is None else _packed(subsea[rows]),
            "curves": [
                [c.name, c.unit, _packed(c.values[rows])] for c in [*shown, *([flag] if flag else [])]
            ],
            "flag": flag.name if flag else "",
            "zones": {name: intervals(zone) for name, zone in well.zones.items()},
            "close_up": None if None in close_up else list(Q(close_up, well.depth.unit).m_as("m")),
        }
    )


def _packed(values: Array) -> str:
    with np.errstate(over="ignore"):
        return base64.b64encode(zlib.compress(values.astype("<f4").tobytes(), 1)).decode("ascii")


def _unpacked(text: str) -> Array:
    return np.frombuffer(zlib.decompress(base64.b64decode(text)), "<f4").astype(float)


@attrs.frozen
class _Extract:
    well: Well
    flag: str
    close_up: list[float] | None  # in metres along the hole

    @classmethod
    def read(cls, text: str) -> "_Extract":
        given = json.loads(text)
        name, unit, values = given["index"]
        curves = {own.upper(): Curve(own, _unpacked(data), in_unit) for own, in_unit, data in given["curves"]}
        if given["subsea"]:
            curves["TVDSS"] = Curve("TVDSS", _unpacked(given["subsea"]), unit)
        zones = [Zone(zone, Q(a, "m"), Q(b, "m")) for zone, spans in given["zones"].items() for a, b in spans]
        well = Well(given["name"], Curve(name, _unpacked(values), unit), curves.values(), zones=zones)
        return cls(well, given["flag"], given["close_up"])

    def interest(self) -> Counter[str]:
        """For each zone, the metres of the main flag in it, or else of the close-up."""
        depth = Q(self.well.depth.values, self.well.depth.unit).m_as("m")
        if self.flag:
            counts = self.well[self.flag].values == 1
        else:
            top, base = self.close_up or (depth.min(), depth.max())
            counts = (depth >= top) & (depth <= base)
        step = np.ptp(depth) / len(depth)
        return Counter({name: step * counts[zone.mask].sum() for name, zone in self.well.zones.items()})


def field_panel(extracts: Iterable[str], well_count: int) -> Iterator[Markup]:
    """Flattened on the zone with most of the script's main flag. With no zones in common, hung on depth."""
    from petrokit._plots.drawing.correlation_panel import draw_panel, panel_width
    from petrokit._plots.drawing.svg_page import svg_tag

    with collect_warnings():  # the panel's footnote has those that matter
        try:
            members = [_Extract.read(text) for text in islice(filter(None, extracts), _MOST_WELLS)]
            if len(members) < 2:
                return
            whole, caption = _planned(members)
        except PetrokitError as error:
            yield tag("p", f"The wells could not be drawn side by side. {error}", kind="facts")
            return
    if well_count > len(members):
        caption += (
            f" It has {len(members)} of the {well_count:,} wells; the command petrokit plot draws any others."
        )
    # Each picture starts with the last well of the one before, so that every top can be followed.
    starts = range(0, max(len(whole.sheets) - 1, 1), _WELLS_A_PICTURE - 1)
    parts = [whole.part(start, start + _WELLS_A_PICTURE) for start in starts]
    width = max(map(panel_width, parts))  # so that a browser shrinks them all alike
    for part in parts:
        image = svg_tag(partial(draw_panel, part, least_width=width), "Correlation panel")
        yield tag("figure", Markup(image), tag("figcaption", caption) if part is parts[-1] else "")


def _planned(members: list[_Extract]) -> tuple[panel.Panel, str]:
    wells = [member.well for member in members]
    flags = list(dict.fromkeys(member.flag for member in members if member.flag))
    tracks: list[Track] = [panel.GAMMA_RAY, panel.RESISTIVITY, panel.VOLUMES]
    tracks += [Track((Trace(name, color="green"),), optional=True) for name in flags]
    interest = sum((member.interest() for member in members if member.flag or not flags), Counter[str]())
    shared = [name for name, _ in interest.most_common() if sum(name in list(w.zones) for w in wells) > 1]
    if not shared:
        return panel.plan_panel(wells, tracks, View()), "The wells side by side."
    zone = shared[0]
    why = f"the zone with the most {' or '.join(flags)}" if flags else "the zone with the most results"
    return panel.plan_panel(wells, tracks, View(zone=zone), flatten=zone), f"Flattened on {zone}, {why}."
