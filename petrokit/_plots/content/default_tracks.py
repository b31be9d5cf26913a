"""The tracks that a well gets when no layout is given, chosen by family."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

import numpy as np

from petrokit._objects.curve import Curve
from petrokit._objects.family_lookup import preference
from petrokit._objects.well import Well
from petrokit._plots.content.layout import Trace, Track
from petrokit._plots.content.scales import is_flag, plot_family
from petrokit._units.families import Family

# The customary tracks from left to right, and the families in each.
_TRACKS = (
    ("gamma ray", "uranium-free gamma ray", "spontaneous potential", "caliper", "bit size"),
    ("deep resistivity", "medium resistivity", "shallow resistivity", "flushed-zone resistivity"),
    ("bulk density", "neutron porosity", "photoelectric factor"),
    ("compressional slowness", "shear slowness"),
    ("compressional velocity",),
    ("shear velocity",),
    ("T2 distribution", "T2 log mean"),
    ("NMR porosity", "free fluid", "bound fluid", "clay-bound water"),
    ("sand fraction",),
    ("shale volume", "sand proportion"),
    ("effective porosity", "total porosity", "bulk volume water", "core porosity"),
    ("water saturation", "flushed-zone saturation", "irreducible saturation"),
    ("permeability", "core permeability"),
    ("pore pressure",),
)
_TRACK_OF_FAMILY = {family: place for place, families in enumerate(_TRACKS) for family in families}
_POINT_FAMILIES = ("core porosity", "core permeability", "pore pressure")  # taken from the well's tables
_MOST_IN_TRACK = 4
_MOST_FLAGS = 6
_FEW_TRACKS = 3  # a plot with fewer is filled up with whatever else the well has
_FILLED_TO = 6
_MOST_CLASSES = 12  # more different texts than this are remarks, not facies


def automatic_tracks(well: Well, wanted: Sequence[str] = (), context: Collection[str] = ()) -> list[Track]:
    """The best curve of each customary family, or else every `wanted` curve with the logs behind it.

    For a report, `wanted` names the script's outputs and `context` the curves that it read. Flags come last,
    each in a narrow track of its own.
    """
    drawable = [curve for curve in well.curves.values() if _can_draw(curve)]
    named = {name.upper() for name in wanted}
    chosen = [curve for curve in drawable if curve.name.upper() in named]
    bands = _percentile_bands(chosen)
    chosen = [curve for curve in chosen if not any(curve in band for band in bands.values())]
    used = {name.upper() for name in context}
    behind = [curve for curve in drawable if curve.name.upper() in used - named]
    standard = [curve for curve in _best_of_families(drawable) if curve.name.upper() not in named]
    if chosen:
        # The three tracks by which any interpretation is judged, and what else the script read.
        standard = [curve for curve in standard if (_track_number(curve) or 0) < 3]
        standard += [curve for curve in behind if curve not in standard and _track_number(curve) is not None]
        flags = [curve for curve in chosen if is_flag(curve)]
    else:
        flags = [curve for curve in drawable if is_flag(curve)][:_MOST_FLAGS]
    logs = [curve for curve in [*chosen, *standard] if curve not in flags]
    places = {_track_number(curve) for curve in logs}
    points = [curve for curve in _table_points(well) if not chosen or _track_number(curve) in places]
    groups = _customary_groups(logs, points)
    groups += _other_groups(curve for curve in logs if _track_number(curve) is None)
    if not chosen and len(groups) < _FEW_TRACKS:
        rest = [curve for curve in drawable if curve not in logs and not is_flag(curve)]
        groups += _other_groups(rest)[: _FILLED_TO - len(groups)]
    groups += [[flag] for flag in flags]
    return [Track(tuple(Trace(curve, band=bands.get(curve.name)) for curve in group)) for group in groups]


def _can_draw(curve: Curve) -> bool:
    """Not empty curves, remarks, or depths such as TVD."""
    if not curve.valid:
        return False
    if curve.is_text:
        return curve.values.ndim == 1 and len(set(curve.values)) <= _MOST_CLASSES
    return not (curve.family and curve.family.name.endswith(" depth"))


def _is_t2(curve: Curve) -> bool:
    """An array along times that rise by a constant ratio is a T2 distribution; echoes rise by a step."""
    if curve.axis is None or not curve.axis.check("[time]"):
        return curve.family is not None and curve.family.name == "T2 distribution"
    times = np.asarray(curve.axis.magnitude)
    return len(times) > 2 and bool(times[0] > 0 and np.diff(times)[-1] > 3 * np.diff(times)[0])


def _track_number(curve: Curve) -> int | None:
    """Which of `_TRACKS` the curve belongs in. None if it has no customary place."""
    if curve.values.ndim > 1:
        return _TRACK_OF_FAMILY["T2 distribution"] if _is_t2(curve) else None
    family = plot_family(curve)
    return _TRACK_OF_FAMILY.get(family.name) if family else None


def _best_of_families(curves: list[Curve]) -> list[Curve]:
    """The preferred curve of each family that has a customary track, and one T2 distribution."""
    families: dict[str, Family] = {c.family.name: c.family for c in curves if c.family}
    best = []
    for family in (family for name, family in families.items() if name in _TRACK_OF_FAMILY):
        unlogged: Any = True  # then, for each depth, whether no curve chosen so far has a value
        for curve in _ranked(family, (curve for curve in curves if curve.values.ndim == 1)):
            # A second choice is shown too where another tool logged another part of the hole.
            if unlogged is True or np.mean(unlogged & ~np.isnan(curve.values)) > 0.2:
                best.append(curve)
                unlogged &= np.isnan(curve.values)
    return [*best, *[curve for curve in curves if curve.values.ndim > 1 and _is_t2(curve)][:1]]


def _ranked(family: Family, curves: Iterable[Curve]) -> list[Curve]:
    """Those of the curves that are in the family, best first."""
    members = (curve for curve in curves if curve.family and curve.family.name == family.name)
    return sorted(members, key=lambda curve: preference(curve, family))


def _table_points(well: Well) -> list[Curve]:
    """From each table, the best column of core porosity, of core permeability and of pressure."""
    points = []
    for table in well.tables.values():
        columns = [curve for curve in table.columns.values() if table.depth is not None and curve.valid]
        families = {c.family.name: c.family for c in columns if c.family and c.family.name in _POINT_FAMILIES}
        points += [_ranked(family, columns)[0] for family in families.values()]
    return points


def _percentile_bands(curves: list[Curve]) -> dict[str, tuple[Curve, Curve]]:
    """X_P10 and X_P90 become a band round X, or round X_P50."""
    by_name = {curve.name.upper(): curve for curve in curves if curve.values.ndim == 1}
    bands = {}
    for name, low in by_name.items():
        stem = name.removesuffix("_P10")
        middle = by_name.get(stem, by_name.get(f"{stem}_P50"))
        if stem != name and middle is not None and f"{stem}_P90" in by_name and not is_flag(middle):
            bands[middle.name] = low, by_name[f"{stem}_P90"]
    return bands


def _customary_groups(logs: list[Curve], points: list[Curve]) -> list[list[Curve]]:
    """The curves of each customary track. A crowded track is split, and each part shows its core points."""

    def order(curve: Curve) -> tuple[int, bool]:
        family = plot_family(curve)
        rank = list(_TRACK_OF_FAMILY).index(family.name) if family and curve.values.ndim == 1 else -1
        return rank, curve.family is None  # SW stands before its cases, such as SW_P50

    groups = []
    for place in range(len(_TRACKS)):
        members = sorted((curve for curve in logs if _track_number(curve) == place), key=order)
        cores = [curve for curve in points if _track_number(curve) == place]
        # One curve too many is squeezed in, since it would look lost in a track of its own.
        size = len(members) if len(members) == _MOST_IN_TRACK + 1 else _MOST_IN_TRACK
        parts = [members[start : start + size] for start in range(0, len(members), size)]
        if parts:
            groups += [part + cores for part in parts]
        elif cores:
            groups.append(cores)
    return groups


def _other_groups(curves: Iterable[Curve]) -> list[list[Curve]]:
    """Curves of one unit share a track, three at most. Text and arrays stand alone."""
    groups: list[list[Curve]] = []
    filling: dict[str, list[Curve]] = {}
    for curve in curves:
        if curve.is_text or curve.values.ndim > 1:
            groups.append([curve])
        elif curve.unit in filling and len(filling[curve.unit]) < (3 if curve.unit else 2):
            filling[curve.unit].append(curve)
        else:
            filling[curve.unit] = [curve]
            groups.append(filling[curve.unit])
    return groups
