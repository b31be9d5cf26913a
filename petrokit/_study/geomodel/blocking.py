"""Blocks of a well, by zone or by layer, and each curve's average over them."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError
from petrokit._objects.curve import Curve
from petrokit._objects.depth_grid import metres, sample_edges
from petrokit._objects.thickness import knows_vertical, vertical_travel
from petrokit._objects.well import Well
from petrokit._study.geomodel.averages import Average, block_means
from petrokit._study.geomodel.zone_codes import Interval, zone_intervals
from petrokit._units.quantity import Array

_MOST_LAYERS = 100_000  # in one zone
_SLIVER = 1e-6  # metres


class Block(NamedTuple):
    """Measured depths in metres. Layers count from 1 at the top of the zone."""

    top: float
    base: float
    zone: str
    layer: int


@attrs.frozen(kw_only=True)
class Layering:
    """A zone is cut into `count` equal layers, or into layers of `thickness` metres from its top."""

    count: int = 1
    thickness: float | None = None

    def blocks(self, well: Well) -> list[Block]:
        """Those that the logs reach."""
        tops, bases = sample_edges(metres(well.depth))
        logged = Interval(float(tops.min()), float(bases.max()), "")
        if not well.zones and self.thickness is None:
            raise PetrokitError(
                "It has no zones to block by. Give it tops, or give --layers a thickness: '2 m'."
            )
        found = [
            Block(float(top), float(base), part.zone, layer)
            for part in zone_intervals(well) or [logged]
            for layer, (top, base) in enumerate(pairwise(self._edges(part, well)), 1)
        ]
        return [
            block for block in found if min(block.base, logged.base) - max(block.top, logged.top) > _SLIVER
        ]

    def _edges(self, part: Interval, well: Well) -> Array:
        """Layers are measured vertically where the path is known, as a grid's are."""
        md = np.linspace(part.top, part.base, 2001)
        travel = vertical_travel(well, md) if knows_vertical(well) else md
        if np.isnan(travel).all() or np.nanmax(travel) - np.nanmin(travel) < _SLIVER:
            travel = md
        travel = _carried_on(md, travel)
        travel = travel - travel[0]
        if self.thickness is None:
            cuts = np.linspace(0, travel[-1], self.count + 1)[1:-1]
        elif travel[-1] / self.thickness > _MOST_LAYERS:
            raise PetrokitError(
                f"{part.zone or 'The well'} would have over {_MOST_LAYERS:,} layers. Use thicker."
            )
        else:
            cuts = np.arange(self.thickness, travel[-1] - _SLIVER, self.thickness)
        return np.asarray(np.r_[part.top, np.interp(cuts, travel, md), part.base])


def _carried_on(md: Array, travel: Array) -> Array:
    """Where a zone reaches beyond the known path, the hole goes on at its mean angle in the zone."""
    known = ~np.isnan(travel)
    slope = np.ptp(travel[known]) / np.ptp(md[known])
    inside = np.clip(md, md[known][0], md[known][-1])
    return np.asarray(np.interp(inside, md[known], travel[known]) + slope * (md - inside))


class Blocked:
    """The samples of a well cut at the blocks' edges, so that a sample on an edge is shared between two.

    With a `net` flag, properties are averaged over the net rock alone. A block is null where a curve is known
    over less than the share `coverage` of it.
    """

    def __init__(self, well: Well, blocks: Sequence[Block], net: Curve | None, coverage: float) -> None:
        self._count, self._coverage, self._net = len(blocks), coverage, net
        tops, bases = sample_edges(metres(well.depth))
        order = np.lexsort((bases, tops))
        starts, ends = np.array([block[:2] for block in blocks]).T
        edges = np.unique(np.r_[tops, bases, starts, ends])
        middles = (edges[:-1] + edges[1:]) / 2
        sample = order[np.maximum(np.searchsorted(tops[order], middles) - 1, 0)]
        block = np.maximum(np.searchsorted(starts, middles) - 1, 0)
        inside = (tops[sample] < middles) & (middles < bases[sample])
        inside &= (starts[block] < middles) & (middles < ends[block]) & (np.diff(edges) > _SLIVER / 1000)
        self._sample, self._block, self._length = sample[inside], block[inside], np.diff(edges)[inside]
        self._gross = ends - starts
        self.scant: dict[str, int] = {}  # by curve: how many blocks have some of it, but too little

    def _sum(self, lengths: Array) -> Array:
        return np.asarray(np.bincount(self._block, lengths, self._count), dtype=float)

    def _is_covered(self, known: Array, whole: Array) -> Array:
        return np.asarray((self._sum(known) >= self._coverage * whole - _SLIVER) & (self._sum(known) > 0))

    def averaged(self, curve: Curve, average: Average) -> Array:
        values, lengths, whole = curve.values[self._sample], self._length, self._gross
        is_good = np.ones(self._count, dtype=bool)
        # Flags and classes describe the whole block: the net flag's own fraction is the net to gross.
        if self._net is not None and not average.is_fraction and average.mean != "majority":
            flag = self._net.values[self._sample]
            is_good &= self._is_covered(lengths * ~np.isnan(flag), whole).astype(bool)
            lengths = lengths * np.nan_to_num(flag)
            whole = self._sum(lengths)
        weights = np.ones(len(values)) if average.weight is None else average.weight.values[self._sample]
        known = np.isfinite(values) & np.isfinite(weights) & (lengths > 0)
        is_good &= self._is_covered(lengths * known, whole).astype(bool)
        if scant := int((~is_good & (self._sum(lengths * known) > 0)).sum()):
            self.scant[curve.name] = scant
        weights = lengths * np.maximum(np.nan_to_num(weights), 0)
        # A block with no pores at all still has the saturation that its samples were given.
        weights = np.where((self._sum(weights * known) > 0)[self._block], weights, lengths)
        means = block_means(
            curve.name, average.mean, values[known], weights[known], self._block[known], self._count
        )
        return np.where(is_good, means, np.nan)
