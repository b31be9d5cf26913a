"""Zone: a named depth interval, and a view of its well."""

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import TYPE_CHECKING, Any, cast

import attrs
import numpy as np
import numpy.typing as npt

from petrokit._base.errors import NotFoundError, PetrokitError, warn
from petrokit._base.names import listing, nearest
from petrokit._objects.curve import Curve, derive
from petrokit._objects.depth_grid import DEPTH_TOLERANCE, as_length, metres
from petrokit._objects.display import html_table, number
from petrokit._objects.thickness import thickness_curve, vertical_travel
from petrokit._units.quantity import Q, Quantity

if TYPE_CHECKING:
    import pandas

    from petrokit._models.known import ZoneModels
    from petrokit._objects.well import Well

ZONE_CALLED_ALL = "ALL (zone)"  # reports call the whole well ALL
_FILLER = {"fm", "formation", "gp", "group", "grp", "mbr", "member", "mb", "top"}


@attrs.frozen(init=False, eq=False, repr=False)
class Zone:
    """An interval of measured depth. Taken from `well.zones`, it is also a view of that well's curves.

    `parameters` override a script's `param` lines and supply models' arguments. A formation that the hole
    meets twice is one zone, whose `gaps` (pairs of top and base) lie outside it.
    """

    name: str
    top: Quantity
    base: Quantity
    parameters: Mapping[str, Any]
    gaps: tuple[tuple[Quantity, Quantity], ...]
    _well: "Well | None"

    def __init__(
        self,
        name: str,
        top: Any,
        base: Any,
        parameters: Mapping[str, Any] | None = None,
        *,
        gaps: Iterable[tuple[Any, Any]] = (),
        well: "Well | None" = None,
    ) -> None:
        start = as_length(top, f"The top of {name}")
        end = as_length(base, f"The base of {name}").to(start.unit)
        holes = tuple(
            (as_length(a, "A gap").to(start.unit), as_length(b, "A gap").to(start.unit)) for a, b in gaps
        )
        edges = [start, *(edge for hole in holes for edge in hole), end]
        if not all(upper.magnitude <= lower.magnitude for upper, lower in pairwise(edges)):
            raise PetrokitError(
                f"The zone {name} runs from {start} to {end}. Its base must lie below its top, "
                "in measured depth, with any gaps in order between them."
            )
        self.__attrs_init__(name, start, end, dict(parameters or {}), holes, well)

    @property
    def well(self) -> "Well":
        if self._well is None:
            raise PetrokitError(f"The zone {self.name} has no well. Take it from well.with_zones(...).zones.")
        return self._well

    @property
    def mask(self) -> npt.NDArray[np.bool_]:
        """Which of the well's samples lie in the zone. One on a shared boundary belongs to the zone below."""
        return zone_mask(self, metres(self.well.depth))

    @property
    def depth(self) -> Curve:
        return derive(self.well.depth, values=self.well.depth.values[self.mask])

    def __getitem__(self, name: str) -> Curve:
        curve = self.well[name]
        return derive(curve, values=curve.values[self.mask], depth=self.depth)

    def __contains__(self, name: str) -> bool:
        return name in self.well

    def gross(self, *, vertical: bool = False) -> Quantity:
        """The zone's thickness, logged or not, along the hole or vertically."""
        spans = np.array(intervals(self))
        if vertical:
            spans = vertical_travel(self.well, spans)
        unit = self.top.unit if self._well is None else self._well.depth.unit
        return Q(float(np.diff(spans).sum()), "m").to(unit)

    def sample_thickness(self, *, vertical: bool = False) -> Curve:
        """For every sample of the whole well, how much of the interval centred on it lies in the zone."""
        return thickness_curve(self.well, intervals(self), vertical)

    @property
    def models(self) -> "ZoneModels":
        """The models, with this zone's curves and parameters supplied."""
        from petrokit._models.namespace import Models

        return cast("ZoneModels", Models(self))

    def plot(self, path: Any = None, **options: Any) -> Any:
        """Draw the zone's logs; see `Well.plot`."""
        return self.well.plot(path, zone=self.name, **options)

    def to_pandas(self) -> "pandas.DataFrame":
        return self.well.to_pandas()[self.mask]

    def __repr__(self) -> str:
        parts = f" in {len(self.gaps) + 1} parts" if self.gaps else ""
        return f"<Zone {self.name}: {number(self.top.magnitude, 7)} to {self.base:.7g}{parts}>"

    def _repr_html_(self) -> str:
        return Zones([self])._repr_html_()


def intervals(zone: Zone) -> list[tuple[float, float]]:
    """The top and base of each part of the zone, in metres."""
    edges = [edge.m_as("m") for edge in (zone.top, *(edge for gap in zone.gaps for edge in gap), zone.base)]
    return list(zip(edges[::2], edges[1::2], strict=True))


def sample_bounds(zones: Iterable[Zone]) -> dict[str, list[tuple[float, float]]]:
    """For each part of each zone, the depths `start <= d < stop` of the samples that belong to it."""
    parts = {zone.name: intervals(zone) for zone in zones}
    tops = np.array([top for spans in parts.values() for top, _ in spans])

    def stop(base: float) -> float:
        # A sample on the base belongs to the zone that starts there or, if none does, to this one.
        below = tops[np.abs(tops - base) <= DEPTH_TOLERANCE]
        return float(below.min()) - DEPTH_TOLERANCE if below.size else base + DEPTH_TOLERANCE

    return {name: [(top - DEPTH_TOLERANCE, stop(base)) for top, base in parts[name]] for name in parts}


def zone_mask(zone: Zone, depth: npt.NDArray[np.float64]) -> npt.NDArray[np.bool_]:
    """Which of these depths, in metres, lie in the zone."""
    inside = np.zeros(len(depth), dtype=bool)
    for start, stop in sample_bounds(zone.well.zones.values())[zone.name]:
        inside |= (depth >= start) & (depth < stop)
    return inside


def _joined(parts: list[Zone]) -> Zone:
    """The parts of one name as one zone, with gaps where they do not touch."""
    first, *later = sorted(parts, key=lambda zone: zone.top.m_as("m"))
    if not later:
        return first
    base, gaps, parameters = first.base, list(first.gaps), dict(first.parameters)
    for part in later:
        if part.top.m_as("m") > base.m_as("m") + DEPTH_TOLERANCE:
            gaps.append((base, part.top))
        gaps += part.gaps
        base = max(base, part.base, key=lambda depth: depth.m_as("m"))
        parameters |= part.parameters
    return Zone(first.name, first.top, base, parameters, gaps=gaps)


def _plain(name: str) -> str:
    """A name without case, punctuation or filler words: 'Hugin Fm. Top' is 'hugin'."""
    words = re.findall(r"[^\W_]+", name.casefold())
    return " ".join([word for word in words if word not in _FILLER] or words)


def match_zone(name: str, names: Iterable[str]) -> str | None:
    """The name meant: exact, else ignoring case, punctuation and filler words, else the start of just one."""
    names, wanted = list(names), _plain(name)
    if name in names:
        return name
    if name.upper() == "ALL" and ZONE_CALLED_ALL in names and "ALL" not in names:
        return ZONE_CALLED_ALL
    if not wanted:
        return None
    for found in (
        [other for other in names if other.casefold() == name.casefold()],
        [other for other in names if _plain(other).replace(" ", "") == wanted.replace(" ", "")],
        # 'Sand 1' is not the start of 'Sand 10'.
        [other for other in names if re.match(re.escape(wanted) + r"(?!(?<=\d)\d)", _plain(other))],
    ):
        if len(found) > 1:
            raise PetrokitError(f"'{name}' could be any of these zones: {listing(found)}. Write one in full.")
        if found:
            return found[0]
    return None


def no_such_zone(name: str, names: Iterable[str]) -> str:
    """The message for a name that matches no zone."""
    by_plain = {_plain(other): other for other in names}
    if not by_plain:
        return f"There is no zone '{name}': the well has no zones. Give --tops FILE, or tops= in Python."
    if closest := nearest(_plain(name), by_plain, count=1, cutoff=0.5):
        return f"There is no zone '{name}'. The nearest name is '{by_plain[closest[0]]}'."
    return f"There is no zone '{name}'. The well has {listing(by_plain.values())}, and none is near it."


class Zones(Mapping[str, Zone]):
    """A well's zones from the top down, found by a loose match of the name."""

    # In a run on part of a well: the tops and bases, in metres, of the only rock that has thickness.
    _limits: tuple[tuple[float, float], ...] | None = None

    def __init__(self, zones: Iterable[Zone]) -> None:
        parts: dict[str, list[Zone]] = {}
        for zone in zones:
            if not isinstance(zone, Zone):
                raise PetrokitError("Zones are made with pk.Zone(name, top, base).")
            if zone.name == "ALL":
                warn(
                    f"ALL stands for the whole well in reports, so the zone ALL is called {ZONE_CALLED_ALL}."
                )
                zone = Zone(ZONE_CALLED_ALL, zone.top, zone.base, zone.parameters, gaps=zone.gaps)
            parts.setdefault(zone.name, []).append(zone)
        self._by_name = {
            zone.name: _in_well(zone, None)
            for zone in sorted(map(_joined, parts.values()), key=lambda zone: zone.top.m_as("m"))
        }
        self._well: Well | None = None

    def seen_from(self, well: "Well | None") -> "Zones":
        """A well keeps zones that do not point back at it, so that its memory is freed at once."""
        view = object.__new__(Zones)
        view._by_name, view._well, view._limits = self._by_name, well, self._limits
        return view

    def __getitem__(self, name: str) -> Zone:
        if found := name if name in self._by_name else match_zone(name, self._by_name):
            return _in_well(self._by_name[found], self._well)
        raise NotFoundError(no_such_zone(name, self._by_name))

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_name)

    def __len__(self) -> int:
        return len(self._by_name)

    def __repr__(self) -> str:
        return f"<Zones {listing(self)}>"

    def _repr_html_(self) -> str:
        rows = [
            [
                z.name,
                f"{z.top:.7g}",
                f"{z.base:.7g}",
                ", ".join(f"{k} = {v}" for k, v in z.parameters.items()),
            ]
            for z in self.values()
        ]
        return html_table(["zone", "top", "base", "parameters"], rows)


def limited_to(zones: Zones, spans: Iterable[tuple[float, float]]) -> Zones:
    """The zones of a well in which only these stretches of hole, in metres, count towards a thickness."""
    view = zones.seen_from(None)
    view._limits = tuple(spans)
    return view


def _in_well(zone: Zone, well: "Well | None") -> Zone:
    """The zone as a view of a well, or of none. Its depths are not checked again."""
    view = object.__new__(Zone)
    view.__attrs_init__(zone.name, zone.top, zone.base, zone.parameters, zone.gaps, well)
    return view
