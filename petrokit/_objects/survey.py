"""Survey: a well's path by minimum curvature, and the picks of a VSP along it."""

import copy
from functools import cached_property
from typing import TYPE_CHECKING, Any, cast

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError, UnitError, warn
from petrokit._base.names import counted
from petrokit._objects.curve import Curve
from petrokit._objects.depth_grid import DEPTH_TOLERANCE, as_length
from petrokit._objects.table import Table
from petrokit._objects.vsp_picks import checked_picks, distinct_sources
from petrokit._units.quantity import Array, Q, Quantity

if TYPE_CHECKING:
    import pandas

    from petrokit._models.known import SurveyModels

_REACH = 100.0  # metres that the path is carried on straight below the last station


def _angle(value: Any, what: str) -> Quantity:
    angle = value.quantity if isinstance(value, Curve) else Q(value)
    try:
        return angle.to("deg") if angle.unit else Q(angle.magnitude, "deg")
    except UnitError:
        raise UnitError(f"The survey's {what} is in {angle.unit}, which is not an angle.") from None


@attrs.frozen(init=False, eq=False, repr=False)
class Survey:
    """A well path from stations of measured depth, inclination and azimuth (bare angles are degrees).

    `tie_in` is the TVD, north and east of the first station. Without it the hole runs from the surface to
    that station as an arc that starts vertical. Given a row for every station, the path is made to pass
    through them all. `datum` is the height above sea level of depth zero, which
    TVDSS needs. `picks` are those of a VSP: see `with_picks`.

    >>> survey = pk.Survey(pk.Q([0, 1000], "m"), [0, 90], [90, 90], datum=pk.Q("25 m"))
    >>> print(survey.at(pk.Q([500, 1000], "m")))
    DEPTH [m]  TVD [m]  TVDSS [m]  NORTH [m]  EAST [m]  INCLINATION [deg]  AZIMUTH [deg]
          500   450.16     425.16          0    186.46                 45             90
         1000   636.62     611.62          0    636.62                 90             90
    """

    md: Quantity
    inclination: Quantity
    azimuth: Quantity
    tie_in: Quantity | None
    datum: Quantity | None
    picks: Table | None

    def __init__(
        self,
        md: Any,
        inclination: Any,
        azimuth: Any,
        *,
        tie_in: Any = None,
        datum: Any = None,
        picks: Table | None = None,
    ) -> None:
        self.__attrs_init__(
            as_length(md, "The survey's measured depth"),
            _angle(inclination, "inclination"),
            _angle(azimuth, "azimuth"),
            None if tie_in is None else as_length(tie_in, "The survey's tie-in"),
            None if datum is None else as_length(datum, "The datum"),
            None if picks is None else checked_picks(picks),
        )
        self._check()
        self._check_receivers()

    def _check(self) -> None:
        """Refuses stations that make no path, and warns of a bend too sharp to have been drilled."""
        md, inclination, azimuth = (
            np.asarray(q.magnitude) for q in (self.md, self.inclination, self.azimuth)
        )
        if md.ndim != 1 or not md.size or not md.shape == inclination.shape == azimuth.shape:
            raise PetrokitError("A survey needs one depth, inclination and azimuth for each station.")
        if self.tie_in is not None and np.shape(self.tie_in.magnitude) not in ((3,), (md.size, 3)):
            raise PetrokitError("The tie-in is three lengths: the TVD, north and east of the first station.")
        faults = {
            "has a value missing": ~np.isfinite(md + inclination + azimuth),
            "is not below the one before it": np.r_[False, np.diff(md) <= 0],
            "has an inclination outside 0 to 180 deg": (inclination < 0) | (inclination > 180),
            "has an azimuth outside -360 to 360 deg": np.abs(azimuth) > 360,
        }
        for fault, where in faults.items():
            if where.any():
                row = int(np.argmax(where))
                raise PetrokitError(
                    f"Survey station {row + 1} (MD {md[row]:g} {self.md.unit}) {fault}. "
                    "Correct it, and check that the columns are MD, inclination and azimuth."
                )
        knots, tangents, _ = self._knots
        doglegs = _dogleg(tangents[:-1], tangents[1:])
        if (doglegs > np.pi - 1e-6).any():
            raise PetrokitError(
                "The survey turns straight back on itself between two stations. Correct them."
            )
        severity = np.degrees(doglegs) * 30 / np.maximum(np.diff(knots), 5)
        if (severity > 40).any():
            warn(
                f"The survey bends by {severity.max():.0f} deg per 30 m near MD "
                f"{knots[1 + severity.argmax()]:.0f} m. Check that station."
            )

    def _check_receivers(self) -> None:
        """A VSP's receivers must lie along the known path."""
        if self.picks is None:
            return
        column = self.picks["receiver_md"]
        md = column.to("m").values
        covers = f"the survey, which covers {self.md[0]} to {self.md[-1]}"
        lost = np.isnan(locate(self, md)[0][:, 0]) | (md < min(0, self._knots[0][0]))
        if lost.any():
            raise PetrokitError(
                f"The receiver at {column.values[lost.argmax()]:g} {column.unit} is outside {covers}. "
                "Check the unit of receiver_md, and that the survey is this well's."
            )
        if md.max() > self._knots[0][-1] + DEPTH_TOLERANCE:
            warn(f"Some receivers are below {covers}. The path is taken to run straight on.")

    @cached_property
    def _knots(self) -> tuple[Array, Array, Array]:
        """MD, unit tangent and position (north, east, down) of each station, in metres."""
        md = self.md.m_as("m")
        inclination, azimuth = np.radians(self.inclination.magnitude), np.radians(self.azimuth.magnitude)
        level = np.sin(inclination)
        tangents = np.column_stack([level * np.cos(azimuth), level * np.sin(azimuth), np.cos(inclination)])
        if self.tie_in is not None and has_positions(self):
            return md, tangents, np.roll(self.tie_in.m_as("m"), -1, axis=1)
        start = np.array([0.0, 0.0, md[0]])
        if self.tie_in is not None:
            start = np.roll(self.tie_in.m_as("m"), -1)  # it is given with TVD first
        elif md[0] > 0:
            md, tangents, start = np.r_[0, md], np.vstack([[0, 0, 1], tangents]), np.zeros(3)
        steps = _chord(tangents[:-1], tangents[1:], np.diff(md))
        return md, tangents, start + np.vstack([np.zeros(3), np.cumsum(steps, axis=0)])

    def at(self, md: Any) -> Table:
        """The position and direction at measured depths, on the arc between stations.

        TVDSS is positive downwards, and is present where there is a datum. Below the last station the path
        runs straight for 100 m and is then null.
        """
        depth = as_length(md, "Measured depth")
        depth = Q(np.atleast_1d(depth.magnitude), depth.unit)
        positions, tangents = locate(self, depth.m_as("m"))
        north, east, down = (Q(np.round(column, 9) + 0, "m").to(depth.unit) for column in positions.T)
        subsea = {} if self.datum is None else {"TVDSS": down - self.datum.to(depth.unit)}
        level = np.hypot(tangents[:, 0], tangents[:, 1])
        azimuth = np.round(np.degrees(np.arctan2(tangents[:, 1], tangents[:, 0])), 9) % 360
        direction = {
            "INCLINATION": Q(np.degrees(np.arctan2(level, tangents[:, 2])), "deg"),
            "AZIMUTH": Q(azimuth, "deg"),
        }
        return Table({"TVD": down, **subsea, "NORTH": north, "EAST": east, **direction}, depth)

    @property
    def stations(self) -> Table:
        """The position and direction of each station."""
        return self.at(self.md)

    def with_datum(self, datum: Any) -> "Survey":
        """The same path with depth zero at this height above sea level."""
        return attrs.evolve(self, datum=datum)

    def with_picks(self, picks: Table) -> "Survey":
        """The same path with the picks of a VSP, one row a source and receiver.

        `source_x`, `source_y` and `source_z` are north, east and down from the path's own origin, which is
        the wellhead at depth zero. `receiver_md` places the receiver. `time` is the one-way travel time, and
        `slowness` its rate of change with measured depth; one of the two is needed. `gx`, `gy` and `gz`, the
        polarisation on the same axes, are optional.
        """
        survey = copy.copy(self)  # the path was checked, and its doubts were told
        object.__setattr__(survey, "picks", checked_picks(picks))
        survey._check_receivers()
        return survey

    @property
    def sources(self) -> Table | None:
        """The position of each source in the picks."""
        return None if self.picks is None else distinct_sources(self.picks)

    @property
    def receivers(self) -> Table | None:
        """The position and direction of the well at each receiver in the picks, from the top down."""
        if self.picks is None:
            return None
        md = self.picks["receiver_md"]
        return self.at(Q(np.unique(md.values), md.unit))

    @property
    def models(self) -> "SurveyModels":
        """The models declared on a Survey, with this one supplied."""
        from petrokit._models.namespace import Models

        return cast("SurveyModels", Models(self))

    def plot(self, path: Any = None) -> Any:
        """Draw the path in plan and section. Returns the figure, and saves it if given a file name."""
        from petrokit._plots import plot_survey

        return plot_survey(self, path)

    def to_pandas(self) -> "pandas.DataFrame":
        return self.stations.to_pandas()

    def __repr__(self) -> str:
        md = self.md.magnitude
        picks = "" if self.picks is None else f", {counted(len(self.picks), 'pick')}"
        return (
            f"<Survey of {counted(len(md), 'station')}, {md[0]:g} to {md[-1]:g} {self.md.unit}, "
            f"inclined up to {self.inclination.magnitude.max():.1f} deg{picks}>"
        )

    def _repr_html_(self) -> str:
        return self.stations._repr_html_()


def has_positions(survey: Survey) -> bool:
    """Whether every station's position is given, and not computed from the angles."""
    return survey.tie_in is not None and np.ndim(survey.tie_in.magnitude) == 2


def _dogleg(first: Array, second: Array) -> Array:
    """The angle in radians between unit tangents, row by row."""
    # From the chord, since arccos loses all precision on a nearly straight hole.
    angle: Array = 2 * np.arcsin(np.minimum(np.linalg.norm(second - first, axis=1) / 2, 1))
    return angle


def _chord(first: Array, second: Array, length: Array) -> Array:
    """Minimum curvature: the straight step across a circular arc of this length between two tangents."""
    half = _dogleg(first, second) / 2
    ratio = np.sinc(half / np.pi) / np.cos(half)  # tan(x)/x, and 1 at zero
    chord: Array = (first + second) * (length * ratio / 2)[:, None]
    return chord


def locate(survey: Survey, md: Array) -> tuple[Array, Array]:
    """Positions (north, east, down) and unit tangents at measured depths, all in metres."""
    knots, tangents, positions = survey._knots
    knots, tangents = np.r_[knots, knots[-1] + _REACH], np.vstack([tangents, tangents[-1]])
    leg = np.clip(np.searchsorted(knots, md, side="right") - 1, 0, len(knots) - 2)
    run = md - knots[leg]
    share = np.clip(run / np.diff(knots)[leg], 0, 1)
    turn = _dogleg(tangents[:-1], tangents[1:])[leg] / np.pi
    # Along an arc the tangent turns at a steady rate. With sinc, this holds for a straight leg too.
    weights = [(part * np.sinc(part * turn) / np.sinc(turn))[:, None] for part in (1 - share, share)]
    tangent = weights[0] * tangents[leg] + weights[1] * tangents[leg + 1]
    position = positions[leg] + _chord(tangents[leg], tangent, run)
    if has_positions(survey):  # spread over each leg the amount by which its arc misses the next station
        misses = np.diff(positions, axis=0) - _chord(tangents[:-2], tangents[1:-1], np.diff(knots[:-1]))
        position += np.vstack([misses, np.zeros(3)])[leg] * share[:, None]
    # Above a tie-in the path is known only where the hole was still vertical.
    vertical_start = abs(positions[0, 2] - knots[0]) < 0.05 and tangents[0, 2] > 0.999
    unknown = (md > knots[-1] + DEPTH_TOLERANCE) | ((run < -DEPTH_TOLERANCE) & (not vertical_start))
    position[unknown] = tangent[unknown] = np.nan
    return position, tangent
