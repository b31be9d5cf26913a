"""A path from stations that give their positions and no angles."""

import numpy as np

from petrokit._base.errors import PetrokitError, warn
from petrokit._objects.survey import Survey
from petrokit._units.quantity import Array, Q, Quantity

_ROUNDING = 0.35  # metres: positions may be given to the nearest foot
_SHORTEST_CHORD = 0.8  # of the length along the hole, which a right-angled bend makes 0.9


def survey_through(md: Quantity, tvd: Array, north: Array | None, east: Array | None, source: str) -> Survey:
    """The path through each station's position, given in metres."""
    along = md.m_as("m")
    steps = np.diff(along)
    if len(along) < 2 or not (steps > 0).all():
        raise PetrokitError("A survey of positions needs two stations or more, each below the one before.")
    if north is None or east is None:
        level = np.sqrt(np.maximum(steps**2 - np.diff(tvd) ** 2, 0))
        north, east = np.r_[0, np.cumsum(level)], np.zeros(len(along))
        warn(f"{source} has no angles or offsets. Its TVD is used, and the hole is drawn as if it ran north.")
    elif np.hypot(north[0], east[0]) > abs(along[0]) + 100:  # map coordinates, not offsets
        north, east = north - north[0], east - east[0]
    chords = np.diff(np.column_stack([north, east, tvd]), axis=0)
    straight = np.linalg.norm(chords, axis=1)
    if (
        impossible := (straight > 1.01 * steps + _ROUNDING) | (straight < _SHORTEST_CHORD * steps - _ROUNDING)
    ).any():
        at = int(np.argmax(impossible))
        raise PetrokitError(
            f"The stations at MD {md[at]} and {md[at + 1]} are {steps[at]:.1f} m apart along the hole, but "
            f"{straight[at]:.1f} m by their positions. Check the units of MD, TVD and the offsets."
        )
    to_north, to_east, down = _directions(chords / np.maximum(straight, 1e-9)[:, None], steps).T
    inclination = np.degrees(np.arctan2(np.hypot(to_north, to_east), down))
    azimuth = np.degrees(np.arctan2(to_east, to_north)) % 360
    return Survey(md, inclination, azimuth, tie_in=Q(np.column_stack([tvd, north, east]), "m"))


def _directions(legs: Array, steps: Array) -> Array:
    """At each station, between the directions of the legs on its two sides, and nearer the shorter's."""
    between = legs[:-1] * steps[1:, None] + legs[1:] * steps[:-1, None]
    is_vertical = np.hypot(legs[:, 0], legs[:, 1]) < 1e-9
    between[is_vertical[:-1] | is_vertical[1:]] = (0, 0, 1)  # the kick-off
    if not len(between):
        return np.vstack([legs, legs])
    between /= np.maximum(np.linalg.norm(between, axis=1), 1e-9)[:, None]
    # An arc's two ends are mirror images in its chord.
    first, last = (2 * (legs[end] @ between[end]) * legs[end] - between[end] for end in (0, -1))
    return np.vstack([first, between, last])
