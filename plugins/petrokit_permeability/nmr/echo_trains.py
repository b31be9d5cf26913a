"""Echo trains made ready to invert: timed, scaled, screened, stacked and rotated, with their noise."""

import attrs
import numpy as np

import petrokit as pk
from petrokit_permeability.arguments import Flags
from petrokit_permeability.nmr.bins import axis_times, require_rising

FEWEST_ECHOES = 16
_LARGEST_ECHO = 1.5  # v/v
_GAP = 1.5  # stacking does not reach across a step this many times the usual one
_TAIL_TERMS = 4
_USUAL_SPACING = (0.02, 30)  # ms


@attrs.frozen(eq=False)
class Trains:
    """Depths × echoes in the file's own unit, read a block at a time so that no whole copy is made."""

    channels: tuple[pk.Array, ...]
    scales: tuple[float, ...]  # to v/v
    times: pk.Array
    live: Flags
    stretch: pk.Array  # depths with the same number here have no gap between them
    depth: pk.Curve | None

    def block(self, rows: slice, stack: int) -> list[pk.Array]:
        """Each channel at the live depths among `rows`, as the mean of `stack` neighbours."""
        index = rows.start + np.flatnonzero(self.live[rows])
        totals = [channel[index, : len(self.times)] for channel in self.channels]
        count = np.ones(len(index))
        half = min(stack // 2, len(self.live))
        for offset in (*range(-half, 0), *range(1, half + 1)):
            other = np.clip(index + offset, 0, len(self.live) - 1)
            near = (other == index + offset) & self.live[other] & (self.stretch[other] == self.stretch[index])
            count += near
            for total, channel in zip(totals, self.channels, strict=True):
                total[near] += channel[other[near], : len(self.times)]
        for total, scale in zip(totals, self.scales, strict=True):
            total *= (scale / count)[:, None]
        return totals


def read_trains(
    echoes: pk.Curve,
    quadrature: pk.Curve | None,
    times: pk.Curve | None,
    echo_spacing: float | None,
    water_amplitude: float | None,
) -> Trains:
    curves = [echoes] if quadrature is None else [echoes, quadrature]
    if echoes.values.ndim == 1 and echoes.depth is not None and times is None:
        raise pk.PetrokitError(
            f"{echoes.name} has one value a depth, so it is not an array of echo trains. "
            "If it is a single train, give its times too."
        )
    scales = tuple(_scale(curve, water_amplitude) for curve in curves)
    channels = tuple(np.atleast_2d(curve.values) for curve in curves)
    if channels[0].shape != channels[-1].shape:
        raise pk.PetrokitError("The echoes and their quadrature channel must have the same shape.")
    length = channels[0].shape[1]
    all_times = _times(echoes, times, echo_spacing, length)
    # Files pad short trains with nulls.
    while length and np.isnan(channels[0][:, length - 1]).all():
        length -= 1
    length = length or len(all_times)
    if length < FEWEST_ECHOES:
        raise pk.PetrokitError(
            f"A train needs at least {FEWEST_ECHOES} echoes, but {echoes.name} has {length}. "
            "An array of trains has one row a depth."
        )
    spacing = float(np.median(np.diff(require_rising(all_times[:length], "echo times"))))
    if not _USUAL_SPACING[0] <= spacing <= _USUAL_SPACING[1]:
        pk.warn(f"Echoes {spacing:.3g} ms apart are unusual for rock. Check the unit of their times.")
    ranges = [np.ptp(channel[:, :length], axis=1) for channel in channels]
    live = np.sum(ranges, axis=0) > 0  # false for a null echo too
    if live.any():
        early = np.hypot.reduce([s * c[live, :4].mean(axis=1) for c, s in zip(channels, scales, strict=True)])
        if (size := float(np.median(np.abs(early)))) > _LARGEST_ECHO:
            raise pk.UnitError(
                f"The first echoes of {echoes.name} read as {100 * size:,.0f} % porosity. State their unit "
                f"(pk.Q(values, 'pu'), or --unit {echoes.name}=pu), or for an instrument's own units give "
                "water_amplitude=, its reading for a sample that is all water."
            )
    depth = echoes.depth if echoes.values.ndim == 2 else None
    return Trains(channels, scales, all_times[:length], live, _runs_between_gaps(depth, live), depth)


def _scale(curve: pk.Curve, water_amplitude: float | None) -> float:
    if curve.is_text:
        raise pk.PetrokitError(f"{curve.name} holds text, not echoes.")
    if water_amplitude is not None:
        return 1 / water_amplitude
    try:
        return float(pk.Q(1, curve.unit).m_as("v/v"))
    except pk.UnitError:
        raise pk.UnitError(
            f"{curve.name} is in {curve.unit}, which is not a porosity. Give water_amplitude=, "
            "the reading in that unit for a sample that is all water."
        ) from None


def _times(echoes: pk.Curve, times: pk.Curve | None, spacing: float | None, count: int) -> pk.Array:
    if times is not None:
        if spacing is not None:
            raise pk.PetrokitError("Give either times= or echo_spacing=, but not both.")
        if times.values.shape != (count,):
            raise pk.PetrokitError(
                f"There are {times.values.size:,} times for {count:,} echoes a train. "
                "An array of trains has one row a depth."
            )
        return np.asarray(times.values, dtype=float)
    own = axis_times(echoes)
    if spacing is not None:
        if own is not None and count > 1 and not np.isclose(own[1] - own[0], spacing, rtol=1e-3):
            pk.warn(
                f"{echoes.name} has echoes {own[1] - own[0]:g} ms apart, but {spacing:g} ms is used as given."
            )
        return spacing * np.arange(1.0, count + 1)
    if own is None:
        raise pk.PetrokitError(f"{echoes.name} does not know its echo times. Give echo_spacing= or times=.")
    return own


def _runs_between_gaps(depth: pk.Curve | None, live: Flags) -> pk.Array:
    if depth is None or len(depth) < 2:
        return np.zeros(len(live))
    steps = np.abs(np.diff(depth.values))
    return np.concatenate([[0.0], np.cumsum(steps > _GAP * np.median(steps))])


def rotate(real: pk.Array, imaginary: pk.Array, basis: pk.Array) -> tuple[pk.Array, pk.Array, pk.Array]:
    """The signal channel, the noise channel and the phase that was taken out, in radians.

    The phase is that of the train's smooth part, given by `basis`, so that noise hardly moves it.
    """
    smooth = real @ basis + 1j * (imaginary @ basis)
    phase = np.angle((smooth**2).sum(axis=1)) / 2
    upside_down = (smooth[:, 0] * np.exp(-1j * phase)).real < 0
    phase = np.where(upside_down, phase - np.copysign(np.pi, phase), phase)
    cos, sin = np.cos(phase)[:, None], np.sin(phase)[:, None]
    return cos * real + sin * imaginary, cos * imaginary - sin * real, phase


def tail_noise(trains: pk.Array, times: pk.Array) -> pk.Array:
    """The scatter of the later half of each train about a cubic, which follows any decay left there."""
    start = len(times) // 2
    scaled = np.interp(times[start:], (times[start], times[-1]), (-1, 1))
    trend, _ = np.linalg.qr(np.vander(scaled, _TAIL_TERMS))
    tail = trains[:, start:]
    scatter = np.einsum("ij,ij->i", tail, tail) - ((tail @ trend) ** 2).sum(axis=1)
    noise: pk.Array = np.sqrt(np.maximum(scatter, 0) / (len(scaled) - _TAIL_TERMS))
    return noise
