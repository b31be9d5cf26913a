"""From picks to the rows of the inversion: a polarisation, a direction along the well, and its slowness."""

from itertools import pairwise
from typing import Any

import attrs
import numpy as np
import numpy.typing as npt

import petrokit as pk
from petrokit_vsp.christoffel import direction, unit

Index = npt.NDArray[np.intp]

SOURCE = ("source_x", "source_y", "source_z")
FEWEST_SOURCES = 20  # 15 parameters, and some to spare for judging the noise

_SAME_LEVEL = 0.5  # m
_CORNER = np.cos(np.radians(15))
_NEAR_SOURCE = 0.35  # a level this long, as a share of its distance, is no longer a point to the wave
_THINNEST = 0.05  # sources whose spread is this narrow for its length are one line
_ASKEW = 35.0  # degrees between polarisation and straight ray, at the median


@attrs.frozen(eq=False)
class Rows:
    """One row a source and level, in order of level. Lengths are in m, and slowness in s/km."""

    polarisation: pk.Array
    tangent: pk.Array
    slowness: pk.Array
    md: pk.Array
    level: Index
    source: Index
    position: pk.Array  # of the source
    polarisation_gain: pk.Array  # the variance of each row for unit variance in the picks
    time_gain: pk.Array  # likewise; zero where the slowness was given

    def __len__(self) -> int:
        return len(self.md)

    def __getitem__(self, which: Any) -> "Rows":
        parts = {name: value[which] for name, value in attrs.asdict(self, recurse=False).items()}
        parts["level"] = np.unique(parts["level"], return_inverse=True)[1]
        return Rows(**parts)

    @property
    def n_sources(self) -> int:
        return len(np.unique(self.source))

    @property
    def starts(self) -> Index:
        """The first row of each level."""
        return np.flatnonzero(np.diff(self.level, prepend=-1))


def well_path(survey: pk.Survey, md: pk.Array) -> tuple[pk.Array, pk.Array]:
    """Positions (north, east, down) and unit tangents."""
    at = survey.at(pk.Q(md, "m"))
    positions = np.column_stack([at[name].values for name in ("NORTH", "EAST", "TVD")])
    return positions, direction(at["INCLINATION"].values, at["AZIMUTH"].values)


def rows_from_picks(
    survey: pk.Survey, picks: pk.Table | None, top: float | None, base: float | None, aperture: float
) -> Rows:
    """The rows of the receivers between two depths. Raises if they cannot support an inversion."""
    picks = survey.picks if picks is None else survey.with_picks(picks).picks
    if picks is None:
        raise pk.PetrokitError("There are no picks. Give --table picks=FILE, or picks= in Python.")
    if "gx" not in picks.columns:
        raise pk.PetrokitError("The picks have no polarisation. Add the columns gx, gy and gz.")
    given = "slowness" in picks.columns and (picks["slowness"].valid > 0 or "time" not in picks.columns)
    arrival = picks["slowness"].to("us/m").values / 1000 if given else picks["time"].to("ms").values
    md = picks["receiver_md"].to("m").values
    g = np.column_stack([picks[name].values for name in ("gx", "gy", "gz")])
    keep = _usable(md, arrival, g, top, base)
    shots = np.column_stack([picks[name].to("m").values for name in SOURCE])[keep]
    depths, receiver = np.unique(md[keep], return_inverse=True)
    positions, tangents = well_path(survey, depths)
    rays = positions[receiver] - shots
    level = np.cumsum(np.diff(depths, prepend=depths[0]) > _SAME_LEVEL).astype(np.intp)[receiver]
    ones = np.ones(len(shots))
    forwards = _away_from_source(unit(g[keep]), unit(rays))
    rows = Rows(
        forwards,
        tangents[receiver],
        arrival[keep],
        md[keep],
        level,
        _source_numbers(shots),
        shots,
        ones,
        0 * ones,
    )
    if given:
        rows = rows[np.argsort(level, kind="stable")]
    else:
        levels = [(depths[a], depths[b]) for a, b in _levels(positions, aperture)]
        rows = _slowness_from_times(rows, rays, levels)
        if (longest := max(last - first for first, last in levels)) > 1.01 * aperture:
            pk.warn(
                f"The receivers' spacing makes times be differenced over up to {longest:.0f} m, more than "
                "the aperture. The errors leave out any change in the rock or the wave over that length."
            )
    if fault := why_too_few_sources(rows):
        raise pk.PetrokitError(fault)
    return rows


def why_too_few_sources(rows: Rows) -> str:
    """Why these sources cannot fix an anisotropy in three dimensions, if they cannot."""
    first = np.unique(rows.source, return_index=True)[1]
    if len(first) < FEWEST_SOURCES:
        return (
            f"There are too few sources: {len(first)} usable, where 15 parameters and their errors need at "
            f"least {FEWEST_SOURCES}. Add sources at other offsets and azimuths."
        )
    plan = rows.position[first, :2]
    length, width = np.linalg.svd(plan - plan.mean(axis=0), compute_uv=False)
    if width <= _THINNEST * length:
        return (
            "The sources lie on a single line, which shows the rock in one plane and cannot fix an axis. "
            "Add lines at other azimuths: the axis needs two or three, and all 15 parameters need five."
        )
    return ""


def _usable(md: pk.Array, arrival: pk.Array, g: pk.Array, top: float | None, base: float | None) -> Index:
    inside = (md >= (-np.inf if top is None else top - 1e-6)) & (
        md <= (np.inf if base is None else base + 1e-6)
    )
    if not inside.any():
        raise pk.PetrokitError(
            f"No receiver lies between top and base. They are at {md.min():g} to {md.max():g} m."
        )
    keep = inside & np.isfinite(arrival) & (np.linalg.norm(g, axis=1) > 0)
    if not keep.any():
        raise pk.PetrokitError("No pick has both a polarisation and a time or slowness. Check the columns.")
    if lost := int(inside.sum() - keep.sum()):
        pk.warn(f"Picks with no polarisation, or no time or slowness, are left out: {lost:,}.")
    return np.flatnonzero(keep)


def _source_numbers(shots: pk.Array) -> Index:
    order = np.lexsort(shots.T)
    number = np.zeros(len(shots), dtype=np.intp)
    number[order[1:]] = np.cumsum(np.abs(np.diff(shots[order], axis=0)).max(axis=1) > 1e-6)
    return number


def _away_from_source(g: pk.Array, rays: pk.Array) -> pk.Array:
    """Polarisations with the sign that points away from the source."""
    cosine = np.nan_to_num(np.sum(g * rays, axis=1))
    askew = np.degrees(np.arccos(min(1, np.median(np.abs(cosine)))))
    frames = (
        "Sources and polarisations must both have x north, y east and z down, with sources measured from the "
        "wellhead and the geophones oriented."
    )
    if askew > _ASKEW:
        raise pk.PetrokitError(
            f"The polarisations are {askew:.0f} deg from the line between source and receiver, at the "
            f"median: too far for a direct P wave. {frames}"
        )
    g = np.where(cosine[:, None] < 0, -g, g)
    # Refraction steepens or flattens a ray, but seldom turns it in plan. Near the vertical only this shows
    # a mirrored or turned frame.
    plan = np.nan_to_num(rays[:, :2])
    reach = np.linalg.norm(g[:, :2], axis=1) @ np.linalg.norm(plan, axis=1)
    if np.sum(g[:, :2] * plan) < 0.5 * reach and np.median(np.linalg.norm(plan, axis=1)) > 0.1:
        raise pk.PetrokitError(f"In plan, the polarisations do not point away from their sources. {frames}")
    return g


def _levels(positions: pk.Array, aperture: float) -> list[tuple[int, int]]:
    """The first and last receiver of each level: neighbours on a nearly straight stretch of the well.

    Levels share a receiver only at a corner, so that their errors are independent.
    """
    legs = np.diff(positions, axis=0)
    if not len(legs):
        return []
    lengths = np.linalg.norm(legs, axis=1)
    usual = float(np.sort(lengths)[(len(lengths) - 1) // 2])
    joined = (lengths <= max(aperture, 1.5 * usual)) & (lengths > 0.01 * usual)
    straight = np.sum(legs[:-1] * legs[1:], axis=1) > _CORNER * lengths[:-1] * lengths[1:]
    breaks = np.flatnonzero(~(straight & joined[:-1] & joined[1:])) + 1
    levels = []
    for first, last in pairwise([0, *breaks.tolist(), len(legs)]):
        if joined[first]:
            count = last - first + 1
            each = 1 + int(aperture / lengths[first:last].mean() + 1e-3)
            parts = np.array_split(np.arange(first, last + 1), min(-(-count // each), count // 2))
            levels += [(int(part[0]), int(part[-1])) for part in parts]
    return levels


def _slowness_from_times(picks: Rows, rays: pk.Array, levels: list[tuple[float, float]]) -> Rows:
    """The slope of time against depth for each source at each level. `picks.slowness` holds the times."""
    members = [np.flatnonzero((picks.md >= top) & (picks.md <= base)) for top, base in levels]
    level = np.repeat(np.arange(len(levels)), [len(rows) for rows in members])
    index = np.concatenate([np.empty(0, dtype=np.intp), *members])
    order = np.lexsort((picks.md[index], picks.source[index], level))
    index, level = index[order], level[order]
    new = (np.diff(level, prepend=-1) != 0) | (np.diff(picks.source[index], prepend=-1) != 0)
    starts, group = np.flatnonzero(new), np.cumsum(new) - 1

    def total(values: pk.Array) -> pk.Array:
        return np.add.reduceat(values, starts, axis=0)

    md = picks.md[index]
    length = np.maximum.reduceat(md, starts) - md[starts]
    good = (length > 0) & (length < _NEAR_SOURCE * np.linalg.norm(rays[index[starts]], axis=1))
    if not good.any():
        raise pk.PetrokitError(
            "Times give a slowness only where one source was recorded at two or more neighbouring receivers, "
            "much closer to each other than to the source. Add such receivers, or a slowness column."
        )
    if unused := len(picks) - len(np.unique(index[good[group]])):
        pk.warn(f"Picks with no near neighbour to difference their time with are left out: {unused:,}.")
    centre = total(md) / total(np.ones(len(md)))
    offset = md - centre[group]
    spread = np.where(good, total(offset**2), 1)
    slope = offset / spread[group]
    # The slope is a weighted mean over the legs. Polarisation and direction take the same weights, so that
    # the curvature of the wavefront and of the well cancel to first order.
    leg = np.where(np.r_[new[1:], True], 0, -np.cumsum(slope) * np.diff(md, append=md[-1]))
    share = (leg + np.r_[0, leg[:-1]]) / 2
    chord = total(slope[:, None] * rays[index])[good]
    first = index[starts][good]
    return Rows(
        unit(total(share[:, None] * picks.polarisation[index])[good]),
        unit(chord),
        total(slope * picks.slowness[index])[good] / np.linalg.norm(chord, axis=1),
        centre[good],
        np.unique(level[starts][good], return_inverse=True)[1],
        picks.source[first],
        picks.position[first],
        total(share**2)[good],
        1 / spread[good],
    )
