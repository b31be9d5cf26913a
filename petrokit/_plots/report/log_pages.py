"""Which tracks and which depths each of a report's log plots shows."""

import math
from collections.abc import Sequence

import attrs
import numpy as np

from petrokit._language.outcome import Run
from petrokit._objects.curve import Curve
from petrokit._objects.display import number
from petrokit._objects.well import Well
from petrokit._plots.content.curve_names import porosity_of
from petrokit._plots.content.default_tracks import automatic_tracks
from petrokit._plots.content.layout import Trace, Track, VolumeTrack, curve_of, name_of
from petrokit._plots.content.log_sheet import has_value
from petrokit._plots.content.scales import is_flag, plot_family
from petrokit._plots.content.shadings import patterned_crossover

_TRACKS_A_PAGE = 7
_FLAGS_A_PAGE = 12
_CLOSE_UP = {"m": 250, "ft": 800}  # as much as one page shows bed by bed
_FLAG_COLOURS = {
    "RESERVOIR": "orange",
    "PAY": "green",
    "POSSIBLE_PAY": "sky",
    "COAL": "black",
    "BAD_HOLE": "red",
}
_POROSITIES = ("effective porosity", "total porosity")
# What earns a track its place on the first page, from the strongest claim down.
_FIRST_PAGE = (
    *_POROSITIES,
    "water saturation",
    "deep resistivity",
    "bulk density",
    "neutron porosity",
    "permeability",
    "shale volume",
)

Interval = tuple[float, float, str]  # top, base and caption


def report_tracks(run: Run) -> list[Track]:
    """The script's outputs beside the logs behind them, with a volume track if it gave a saturation."""
    constants = {curve.name for curve in constant_outputs(run)}
    outputs = [name for name in run.outputs if name not in constants]
    well = attrs.evolve(run.well, curves=[c for c in run.well.curves.values() if c.name not in constants])
    tracks = automatic_tracks(well, outputs, tuple(run.inputs.values()))
    flags = [track for track in tracks if _is_flag(track)]
    logs = [_legible_in_grey(track, well) for track in tracks if track not in flags]
    return [*logs, *volume_track(run), *_coloured(flags)]


def _legible_in_grey(track: Track, well: Well) -> Track:
    """A track's second log is dashed, and its crossover has a pattern."""
    curves = [curve_of(trace, None) for trace in track._traces]
    logs = [c for c in curves if c.depth is well.depth and c.values.ndim == 1 and not c.is_text]
    traces = [
        attrs.evolve(trace, style="dashed") if curve in logs[1:2] else trace
        for trace, curve in zip(track._traces, curves, strict=True)
    ]
    by_family = {curve.family.name: curve for curve in reversed(logs) if curve.family}
    pair = [by_family[name] for name in ("bulk density", "neutron porosity") if name in by_family]
    return Track(tuple(traces), shadings=patterned_crossover(*pair) if len(pair) == 2 else ())


def _coloured(flags: list[Track]) -> list[Track]:
    """The customary flags first, in their colours, and then the others."""
    known = list(_FLAG_COLOURS)
    names = {flag: name_of(flag._traces[0]).upper() for flag in flags}
    ordered = sorted(flags, key=lambda flag: known.index(names[flag]) if names[flag] in known else len(known))
    return [Track((attrs.evolve(flag._traces[0], color=_FLAG_COLOURS.get(names[flag])),)) for flag in ordered]


def volume_track(run: Run) -> list[Track]:
    """One, or none if the script gave no porosity and saturation."""
    saturation = _output_of_family(run, "water saturation")
    if saturation is None or not any(_output_of_family(run, family) for family in _POROSITIES):
        return []
    shale = _output_of_family(run, "shale volume")
    pores, water = Trace(porosity_of(saturation, run.well)), Trace(saturation)
    solids = [] if shale is None else [Trace(shale)]
    return [VolumeTrack((*solids, pores, water), optional=True, porosity=pores, saturation=water)]


def _output_of_family(run: Run, family: str) -> Curve | None:
    """The first, if it has values and a unit that leaves no doubt."""
    plain = (c for c in _outputs(run) if c.valid and c.values.ndim == 1 and c.unit in ("v/v", "%"))
    return next((curve for curve in plain if curve.family and curve.family.name == family), None)


def _outputs(run: Run) -> list[Curve]:
    return [run.well.curves[name] for name in run.outputs if name in run.well.curves]


def constant_outputs(run: Run) -> list[Curve]:
    """Those with one value throughout, of which a track would say nothing."""
    return [curve for curve in _outputs(run) if curve.valid > 1 and len(_extremes(curve)) == 1]


def _extremes(curve: Curve) -> set[object]:
    if curve.is_text:
        return set(curve.values.ravel()) - {""}
    return {np.nanmin(curve.values), np.nanmax(curve.values)}


def constant_text(curve: Curve) -> str:
    """'RW = 0.03 ohm.m'."""
    return f"{curve.name} = {number(_extremes(curve).pop(), 4)} {curve.unit}".rstrip()


def _is_flag(track: Track) -> bool:
    return not isinstance(track, VolumeTrack) and is_flag(curve_of(track._traces[0], None))


def _claim(track: Track) -> int:
    """The lower, the stronger."""
    if isinstance(track, VolumeTrack):
        return _FIRST_PAGE.index("water saturation")
    families = {family.name for trace in track._traces if (family := plot_family(curve_of(trace, None)))}
    return next((at for at, name in enumerate(_FIRST_PAGE) if name in families), len(_FIRST_PAGE))


def pages_of(tracks: Sequence[Track]) -> list[list[Track]]:
    """As few pages as stay legible on paper, each led by the first track.

    The first keeps porosity, saturation and the flags together. Flags are narrow.
    """
    flags = [track for track in tracks if _is_flag(track)]
    wide = [track for track in tracks if track not in flags]
    ranked = sorted(flags, key=lambda flag: not _is_pay(curve_of(flag._traces[0], None)))
    first = {*wide[:1], *sorted(wide[1:], key=_claim)[: _TRACKS_A_PAGE - 1], *ranked[:_FLAGS_A_PAGE]}
    rest, more_flags = ([track for track in kind if track not in first] for kind in (wide, flags))
    parts = np.array_split(range(len(rest)), math.ceil(len(rest) / (_TRACKS_A_PAGE - 1))) if rest else []
    later = [[rest[at] for at in part] for part in parts]
    later += [more_flags[at : at + 2 * _FLAGS_A_PAGE] for at in range(0, len(more_flags), 2 * _FLAGS_A_PAGE)]
    return (
        [[track for track in tracks if track in first], *(wide[:1] + page for page in later)]
        if tracks
        else []
    )


def _is_pay(curve: Curve) -> bool:
    return curve.name.upper() in ("PAY", "PAY_FLAG", "NET_PAY")


def main_flag(run: Run) -> Curve | None:
    """The script's pay, or else the last of its flags that is ever true."""
    flags = [curve for curve in _outputs(run) if is_flag(curve) and (curve.values == 1).any()]
    # Where a script looks for pay and finds none, its other flags, such as bad hole, are no guide.
    if any(map(_is_pay, _outputs(run))):
        flags = [flag for flag in flags if _is_pay(flag)] or [
            flag for flag in flags if "PAY" in flag.name.upper() or "RES" in flag.name.upper()
        ]
    return flags[-1] if flags else None


def intervals_of(run: Run) -> Sequence[Interval | tuple[None, None, str]]:
    """The depths to plot: perhaps a close-up of where the work was done, and then all that has any output.

    The close-up is the first of these that covers under 40 % of the whole: the zones with parameters of their
    own, the depths at which every output has values, and the stretch with most of the main flag. Failing
    those, it is the depths at which every output has values, if that leaves out a fair part.
    """
    depth = run.well.depth.values
    spans = [(logged.min(), logged.max()) for c in _outputs(run) if (logged := depth[has_value(c)]).size]
    if not spans:
        return [(None, None, "")]
    tops, bases = np.array(spans).T
    first, last = tops.min(), bases.max()
    shared = (tops.max(), bases.min(), "Where every output has values.")
    choices = [(choice, 0.4) for choice in [*_tuned_zones(run), shared, *_most_flagged(run)]]
    for (top, base, caption), largest_share in [*choices, (shared, 0.75)]:
        top, base = max(top, first), min(base, last)
        if 0 < base - top < largest_share * (last - first):
            margin = 0.04 * (base - top)
            top, base = top - margin, base + margin
            top, base = (round(top), round(base)) if margin > 1 else (top, base)
            close_up = max(top, first), min(base, last), caption
            return [close_up, (first, last, "All the depths with any output.")]
    return [(first, last, "")]


def _tuned_zones(run: Run) -> list[Interval]:
    """From the first to the last zone for which the user set a parameter."""
    tuned = {row.zone for row in run.parameters if row.origin != "script"}
    zones = [zone for name, zone in run.well.zones.items() if name in tuned]
    ends = [end.m_as(run.well.depth.unit) for zone in zones for end in (zone.top, zone.base)]
    return [(min(ends), max(ends), "The zones that have parameters of their own.")] if ends else []


def _most_flagged(run: Run) -> list[Interval]:
    """The page's length of hole with most of the main flag."""
    flag, depth = main_flag(run), run.well.depth
    if flag is None or depth.unit not in _CLOSE_UP:
        return []
    length, flagged = _CLOSE_UP[depth.unit], np.sort(depth.values[flag.values == 1])
    ends = np.searchsorted(flagged, flagged + length, "right")
    start = np.argmax(ends - np.arange(len(flagged)))
    middle = (flagged[start] + flagged[ends[start] - 1]) / 2
    caption = f"The {length} {depth.unit} with the most {flag.name}."
    return [(middle - length / 2, middle + length / 2, caption)]
