"""A core description, as intervals or as closely spaced rows, turned into a log of net sand."""

import re
from typing import Annotated

import attrs
import numpy as np

import petrokit as pk
from petrokit_logs.arguments import require
from petrokit_logs.core_calibration.apply_regression import Labels, labels_of
from petrokit_logs.core_calibration.depth_matching import Shift
from petrokit_logs.interpolation import DEPTH_TOLERANCE, metres
from petrokit_logs.thin_beds.lithology_names import classify

_CEMENT_CUTOFF = 0.5
_STEP = 0.01  # m; intervals are cut into slices this thick
_MAX_SPAN = 10_000  # m
_MAX_OVERLAP = 0.05  # m in all; less is the rounding of depths

# Headings, the likelier first. 'Top depth' and 'FACIES_CODE' match too, but 'net to gross' is no base.
_FILLER = frozenset(
    ["depth", "md", "core", "cored", "bed", "interval", "of", "m", "ft", "code", "name", "type", "class"]
)
_TOP, _BASE = ("top", "from", "start"), ("base", "bottom", "bot", "to", "end")
_LITHOLOGY = ("lithology", "lith", "litho", "lithofacies", "facies", "rock", "description")


@attrs.frozen(eq=False, repr=False, kw_only=True)
class CoreDescription(pk.Result):
    """The length described and the net sand in it, along the core. Without core, it is empty.

    `lithologies` says how each name was counted, and how much there is of it.
    """

    described: Annotated[pk.Quantity, "m"] | None = None
    sand: Annotated[pk.Quantity, "m"] | None = None
    lithologies: pk.Table | None = None
    _log: pk.Curve | None = None  # the share of each row that is net sand


Core = pk.Table | CoreDescription


def _column(core: pk.Table, words: tuple[str, ...]) -> pk.Curve | None:
    columns = [*([] if core.depth is None else [core.depth]), *core.columns.values()]
    for word in words:
        for column in columns:
            if set(re.findall(r"[a-z]+", column.name.casefold())) - _FILLER == {word}:
                return column
    return None


def _fractions(column: pk.Curve) -> pk.Array:
    values = column.to("v/v").values
    require(
        ~((values < 0) | (values > 1 + 1e-9)),
        f"The core's {column.name} must lie from 0 to 1. If it is in percent, head it '{column.name} [%]'.",
    )
    return values


def _in_metres(column: pk.Curve, well: pk.Well) -> pk.Array:
    require(not column.is_text, f"The core's {column.name} must hold depths, but holds text.")
    return np.asarray(pk.Q(column.values, column.unit or well.depth.unit).m_as("m"))


def _sliced(top: pk.Array, base: pk.Array, sand: pk.Array) -> tuple[pk.Array, pk.Array]:
    """The depth and the share of sand of even slices; null where under half of one is described."""
    first, last = np.floor(top.min() / _STEP + 1e-6), np.ceil(base.max() / _STEP - 1e-6)
    require((last - first) * _STEP < _MAX_SPAN, "The core's intervals span over 10 km. Check their depths.")
    edges = np.arange(first, last + 1) * _STEP
    ends = np.r_[top, base]
    order = np.argsort(ends)

    def in_each_slice(weights: pk.Array) -> pk.Array:
        # The running total grows, from each top to its base, at the rate of that interval's weight.
        rate = np.cumsum(np.r_[weights, -weights][order])[:-1]
        total = np.r_[0, np.cumsum(rate * np.diff(ends[order]))]
        return np.diff(np.interp(edges, ends[order], total))

    described = in_each_slice(np.ones(len(top)))
    twice = np.maximum(described - _STEP, 0)
    if twice.sum() > _MAX_OVERLAP:
        pk.warn(
            f"The core's intervals overlap by {twice.sum():.3g} m, most at {edges[twice.argmax()]:.2f} m. "
            "They are averaged there."
        )
    share = in_each_slice(sand) / np.where(described >= _STEP / 2 - DEPTH_TOLERANCE, described, np.nan)
    return edges[:-1] + _STEP / 2, share.round(6).clip(0, 1)


def row_thickness(depth: pk.Array) -> pk.Array:
    """Of the interval centred on each row, in metres."""
    thickness, placed = np.zeros(len(depth)), ~np.isnan(depth)
    if placed.any():
        thickness[placed] = pk.Well("", pk.Q(depth[placed], "m")).sample_thickness().values
    return thickness


def _warn_if_bed_tops(depth: pk.Array) -> None:
    """A list of bed tops looks like rows at depths, but for its uneven steps."""
    steps = np.diff(np.unique(depth[~np.isnan(depth)]))
    if steps.size and np.mean(np.abs(steps / np.median(steps) - 1) > 0.25) > 0.25:
        pk.warn(
            "The core's depths are unevenly spaced, and each is taken as the middle of its bed. "
            "If they are the tops of beds, add a column BASE."
        )


def _lithologies(names: Labels, shares: dict[str, float], thickness: pk.Array, unit: str) -> pk.Table:
    counted = ["no core" if np.isnan(share) else "sand" if share else "not sand" for share in shares.values()]
    totals = pk.Q([np.nansum(thickness[names == name]).round(6) for name in shares], "m")
    return pk.Table({"NAME": list(shares), "COUNTED_AS": counted, "THICKNESS": totals.to(unit)})


@pk.model
def describe_core(
    sand_names: str = "", shift: Shift = 0.0, *, core: pk.Table | None = None, well: pk.Well
) -> CoreDescription:
    """Net sand along a core, from its description. The models that compare logs with core take the result.

    `core` has intervals (TOP and BASE) or a row every 0.05 m or so (DEPTH). Its rock is in LITHOLOGY, as
    names or codes, or in SAND, as 1 or 0. A CEMENT of 50 % or more rules sand out. Names such as 'shaly
    sandstone', 'sandy mudstone' and 'no core' are understood; for others, list all the sands in
    `sand_names`, parted by commas. `shift` is added to the core's depths.

    Range: depths with no unit take the well's. What lies between intervals is unknown, not shale.
    Source: the core count of Franco Filho (2003).

    >>> depths = {"TOP": pk.Q([10, 11.5, 12], "m"), "BASE": pk.Q([11.5, 12, 14], "m")}
    >>> beds = pk.Table({**depths, "LITHOLOGY": ["Silty sandstone", "No core", "Sandy shale"]})
    >>> core = pk.Well("A", pk.Q([0, 20], "m")).models.describe_core(core=beds)
    >>> core.described, core.sand
    (<3.5 m>, <1.5 m>)
    """
    if core is None:
        return CoreDescription()
    top, base = _column(core, _TOP) or core.depth, _column(core, _BASE)
    flagged = "SAND" in core.columns and not sand_names.strip()
    rock = core["SAND"] if flagged else _column(core, _LITHOLOGY)
    if top is None or rock is None or (base is None and core.depth is None):
        raise pk.PetrokitError(
            "The core description needs TOP and BASE, or a depth column; and a column LITHOLOGY of names, or "
            f"a column SAND: 1 for sandstone, 0 for other rock. It has: {', '.join(core.columns)}."
        )
    names = np.array([]) if flagged else labels_of(rock.values)
    shares = classify(list(dict.fromkeys(names)), sand_names)
    sand = _fractions(rock) if flagged else np.array([shares[name] for name in names])
    if "CEMENT" in core.columns:
        cemented = _fractions(core["CEMENT"]) >= _CEMENT_CUTOFF - 1e-9  # a blank cell records no cement
        sand = np.where(cemented, 0, sand)

    if base is None:
        depth = metres(rock)
        thickness = row_thickness(depth)
        if not flagged:
            _warn_if_bed_tops(depth)
    else:
        tops, bases = _in_metres(top, well), _in_metres(base, well)
        thickness = bases - tops
        if (upturned := np.flatnonzero(thickness < 0)).size:
            raise pk.PetrokitError(
                f"The core's interval from {top.values[upturned[0]]:.8g} to {base.values[upturned[0]]:.8g} "
                f"has its {base.name} above its {top.name}. Correct that row."
            )
        if count := int(np.count_nonzero(np.isnan(thickness) & ~np.isnan(sand))):
            pk.warn(f"{count:,} of the core's intervals lack a top or a base, and are left out.")
        rows = (thickness > 0) & ~np.isnan(sand)
        require(rows.any(), "The core description has no interval with a top, a base and a kind of rock.")
        depth, sand = _sliced(tops[rows], bases[rows], sand[rows])

    known, each = ~np.isnan(sand), row_thickness(depth)
    return CoreDescription(
        described=pk.Q(each[known].sum().round(6), "m"),
        sand=pk.Q((each[known] @ sand[known]).round(6), "m"),
        lithologies=None if flagged else _lithologies(names, shares, thickness, well.depth.unit),
        log=pk.Curve("PARN", sand, "v/v", depth=pk.Curve("DEPTH", depth + shift, "m")),
    )


def core_sand(core: Core | None, well: pk.Well) -> pk.Curve | None:
    """The share of each row of the core that is net sand; None if there is no core."""
    described = core if isinstance(core, CoreDescription) else describe_core.plain(core=core, well=well)
    return described._log
