"""From echo trains to T2 distributions, for a whole well at once."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import attrs
import numpy as np

import petrokit as pk
from petrokit_permeability.arguments import counted, depth_axis, per_depth, require_positive
from petrokit_permeability.nmr.bins import as_distribution, bin_times, log_edges, log_mean, make_bins
from petrokit_permeability.nmr.echo_trains import Trains, read_trains, rotate, tail_noise
from petrokit_permeability.nmr.nonnegative_ridge import Kernel

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_BLOCK_ECHOES, _BLOCK_DEPTHS = 1_200_000, 1000  # a block's limits, which bound the working memory
_PER_UNIT_SQUARED = 1e4  # alpha weighs amplitudes in p.u.
_LEAST_NOISE = 1e-4  # of the train's rms, for synthetic trains that have none
_PHASE_DIRECTIONS = 4
_POOR_MISFIT = 1.5
_CLEARLY = 8  # standard deviations
_MOST_POROSITY = 1.1  # a water tank, with noise


@attrs.frozen(eq=False, repr=False)
class T2Inversion(pk.Result):
    """A T2 distribution for each train. A single train gives curves of one row.

    `misfit` is the rms residual over the noise, near 1 for a good fit. `phase` is the angle taken out of
    quadrature data. `n` trains were inverted; `mean_porosity` and `mean_t2lm` are of their mean distribution.
    """

    distribution: Annotated[pk.Curve, "v/v"]
    t2: Annotated[pk.Quantity, "ms"]
    porosity: Annotated[pk.Curve, "v/v"]
    t2lm: Annotated[pk.Curve, "ms"]
    alpha: Annotated[pk.Curve, ""]
    noise: Annotated[pk.Curve, "v/v"]
    misfit: Annotated[pk.Curve, ""]
    phase: Annotated[pk.Curve, "deg"] | None
    n: int
    mean_porosity: Annotated[pk.Quantity, "v/v"]
    mean_t2lm: Annotated[pk.Quantity, "ms"]
    _example: tuple[int, pk.Array, pk.Array, pk.Array] | None  # a row, its times, its echoes and their fit

    def draw(self, figure: "Figure") -> None:
        """One train with its fit and its distribution, beside the distributions along depth."""
        whole_log = len(self.distribution) > 1
        figure.set_size_inches(9, 6 if whole_log else 3.6)
        if self._example is None:
            figure.text(0.5, 0.5, "No train could be inverted.", ha="center")
            return
        row, times, echoes, fit = self._example
        axes = figure.subplot_mosaic("AC;BC" if whole_log else "AB")
        t2, depth = bin_times(self.distribution), self.distribution.depth
        edges = np.exp(log_edges(t2))
        if depth:
            place = f" at {depth.values[row]:.6g} {depth.unit}"
        else:
            place = f" of row {row + 1}" if whole_log else ""
        axes["A"].plot(times, 100 * echoes, color="0.65", lw=0.5, label="Echoes")
        axes["A"].plot(times, 100 * fit, color="C1", label=f"Fit, misfit {self.misfit.values[row]:.2f}")
        axes["A"].set(xlabel="Time [ms]", ylabel="Amplitude [p.u.]", title=f"Echo train{place}")
        axes["A"].axhline(0, color="0.3", lw=0.5)
        axes["B"].stairs(100 * self.distribution.values[row], edges, fill=True, color="C0")
        axes["B"].axvline(self.t2lm.values[row], color="C1", label=f"T2LM {self.t2lm.values[row]:.3g} ms")
        axes["B"].set(xscale="log", xlabel="T2 [ms]", ylabel="Bin porosity [p.u.]", xlim=edges[[0, -1]])
        axes["B"].set_title(f"Porosity {100 * self.porosity.values[row]:.1f} p.u.")
        axes["B"].margins(y=0.2)
        axes["A"].legend(loc="upper right")
        axes["B"].legend(loc="upper right")
        if whole_log:
            image, depths = 100 * self.distribution.values, depth_axis(axes["C"], self.distribution)
            # Only the logged stretch, in depth order, and no more rows than the picture has.
            rows = np.flatnonzero(np.isfinite(self.porosity.values))
            rows = np.arange(max(rows[0] - 1, 0), min(rows[-1] + 2, len(depths)))
            rows = rows[np.argsort(depths[rows])][:: 1 + len(rows) // 2000]
            top = np.nanpercentile(image, 99.8)
            mesh = axes["C"].pcolormesh(t2, depths[rows], image[rows], vmin=0, vmax=top, rasterized=True)
            axes["C"].plot(
                self.t2lm.values[rows], depths[rows], color="white", lw=0.5, alpha=0.7, label="T2LM"
            )
            axes["C"].axhline(depths[row], color="C1", lw=1, ls="--", label="Train shown")
            axes["C"].legend(loc="lower left", facecolor="0.25", labelcolor="white")
            axes["C"].set(xscale="log", xlabel="T2 [ms]", title="T2 distribution", xlim=t2[[0, -1]])
            axes["C"].grid(False)
            figure.colorbar(mesh, ax=axes["C"], label="Bin porosity [p.u.]")


@pk.model
def t2_inversion(
    echoes: Annotated[pk.Curve, pk.curve("ECHO")],
    times: Annotated[pk.Curve, "ms"] | None = None,
    *,
    echo_spacing: Annotated[float, "ms"] | None = None,
    quadrature: pk.Curve | None = None,
    bins: int = 64,
    shortest: Annotated[float, "ms"] | None = None,
    longest: Annotated[float, "ms"] | None = None,
    t2: Sequence[Annotated[float, "ms"]] | None = None,
    alpha: Annotated[pk.Array, ""] | None = None,
    noise: Annotated[pk.Array, "v/v"] | None = None,
    stack: Annotated[int, pk.valid(1, 1001)] = 1,
    wait_time: Annotated[float, "ms"] | None = None,
    t1_t2: float = 1.65,
    hydrogen_index: Annotated[pk.Array, "", pk.valid(0.01, 2)] | None = None,
    water_amplitude: float | None = None,
) -> T2Inversion:
    """T2 distributions from CPMG echo trains: one train, or depths × echoes.

    Minimises |(K f - g)/σ|² + α |f|² with f ≥ 0 and in p.u., where K = exp(-t/T2). The times t are `times`,
    multiples of `echo_spacing`, or the curve's own axis. The bins are `t2`, or `bins` log-spaced ones from
    `shortest` (the echo spacing) to `longest` (three times the last echo). `stack` averages an odd number of
    depths first. With `quadrature`, the signal is rotated into one channel and σ comes from the other;
    otherwise σ comes from the train's tail, unless `noise` (after stacking) is given. Without `alpha`,
    each depth gets its own from its noise. `wait_time` corrects for polarisation, with T1 = `t1_t2` T2, and
    the distribution is divided by `hydrogen_index`. Echoes in an instrument's own units need
    `water_amplitude`, its reading for a sample that is all water.

    Range: 16 echoes or more. A train that is constant, has a null, or fails to converge gives null.
    Source: Butler, Reeds and Dawson (1981) for the solver; MacKay (1992) for α.

    >>> times = pk.Q(np.arange(1, 501), "ms")
    >>> fit = pk.models.t2_inversion(pk.Q(20 * np.exp(-times.m_as("ms") / 50), "pu"), times)
    >>> print(f"{fit.mean_porosity:.2f}, {fit.mean_t2lm:.0f}")
    0.20 v/v, 50 ms
    """
    require_positive(echo_spacing=echo_spacing, wait_time=wait_time, t1_t2=t1_t2)
    require_positive(water_amplitude=water_amplitude)
    if stack % 2 == 0:
        raise pk.PetrokitError(
            f"stack must be odd, to keep the log on depth. Give {stack - 1} or {stack + 1}."
        )
    trains = read_trains(echoes, quadrature, times, echo_spacing, water_amplitude)
    if t2 is None:
        shortest = float(trains.times[1] - trains.times[0]) if shortest is None else shortest
        longest = 3 * float(trains.times[-1]) if longest is None else longest
    grid = make_bins(t2, bins, shortest, longest)
    if grid[-1] < trains.times[0]:
        raise pk.PetrokitError(
            "Every bin has decayed by the first echo. Check the units of the times and bins."
        )
    polarised = 1 if wait_time is None else -np.expm1(-wait_time / (t1_t2 * grid))
    kernel = Kernel(np.exp(-trains.times[:, None] / grid) * polarised)

    count = len(trains.live)
    given = {"alpha": alpha, "noise": noise, "hydrogen_index": hydrogen_index}
    logs = {name: per_depth(value, count, name) for name, value in given.items() if value is not None}
    for name, value in logs.items():
        if np.any(value <= 0):
            raise pk.PetrokitError(
                f"{name} must be above zero. Leave it out to have it chosen from the echoes."
            )
    recorded = ~np.isnan(trains.channels[0][:, : len(trains.times) : 8]).all(axis=1)
    if dead := np.count_nonzero(recorded & ~trains.live):
        pk.warn(
            f"t2_inversion: null at {counted(dead, 'depth')} where the train is constant or has null echoes."
        )
    elif not recorded.any():
        pk.warn(f"t2_inversion: {echoes.name} is null at every depth.")
    trains = attrs.evolve(trains, live=trains.live & np.isfinite(sum(logs.values())))
    amplitudes, found = _invert(trains, kernel, stack, logs.get("alpha"), logs.get("noise"))
    return _result(trains, kernel, stack, grid, amplitudes, found, logs.get("hydrogen_index", np.ones(count)))


def _signal_and_noise(
    trains: Trains, kernel: Kernel, rows: slice, stack: int
) -> tuple[pk.Array, pk.Array, pk.Array]:
    """The signal, the channel that shows its noise, and its phase."""
    channels = trains.block(rows, stack)
    if len(channels) == 1:
        return channels[0], channels[0], np.zeros(len(channels[0]))
    return rotate(channels[0], channels[1], kernel.basis[:, :_PHASE_DIRECTIONS])


def _invert(
    trains: Trains, kernel: Kernel, stack: int, alpha: pk.Array | None, noise: pk.Array | None
) -> tuple[pk.Array, dict[str, pk.Array]]:
    count, length = len(trains.live), len(trains.times)
    amplitudes = np.full((count, kernel.matrix.shape[1]), np.nan)
    found = {name: np.full(count, np.nan) for name in ("alpha", "noise", "misfit", "phase")}
    size = int(np.clip(_BLOCK_ECHOES // length, 1, _BLOCK_DEPTHS))
    raised = failed = inverted = 0
    for start in range(0, count, size):
        block = slice(start, start + size)
        rows = start + np.flatnonzero(trains.live[block])
        if not rows.size:
            continue
        signal, quiet, phase = _signal_and_noise(trains, kernel, block, stack)
        energy = np.einsum("ij,ij->i", signal, signal)
        least = _LEAST_NOISE * np.sqrt(energy / length)
        sigma = np.maximum(tail_noise(quiet, trains.times), least) if noise is None else noise[rows]
        data = signal @ kernel.basis
        del signal, quiet
        weight = _PER_UNIT_SQUARED * sigma**2
        ridge = kernel.ridge_for(data, sigma) if alpha is None else alpha[rows] * weight
        raised += int(np.count_nonzero(ridge < kernel.least_ridge))
        ridge = np.maximum(ridge, kernel.least_ridge)
        fitted, converged = kernel.solve(data, ridge)
        outside = np.maximum(energy - (data**2).sum(axis=1), 0)
        residual = outside + ((fitted @ kernel.matrix.T - data) ** 2).sum(axis=1)
        failed += int(np.count_nonzero(~converged))
        negative = data[:, 0] < -_CLEARLY * sigma
        inverted += int(np.count_nonzero(negative))
        kept = converged & ~negative
        amplitudes[rows[kept]] = fitted[kept]
        figures = (ridge / weight, sigma, np.sqrt(residual / length) / sigma, np.degrees(phase))
        for whole, values in zip(found.values(), figures, strict=True):
            whole[rows[kept]] = values[kept]
    if raised:
        pk.warn(
            f"t2_inversion: alpha is too small for the noise at {counted(raised, 'depth')}, and was raised."
        )
    if inverted:
        pk.warn(
            f"t2_inversion: null at {counted(inverted, 'depth')} where the signal is negative. "
            "Echoes that are not rotated need their quadrature= channel."
        )
    if failed:
        pk.warn(
            f"t2_inversion: null at {counted(failed, 'depth')} that did not converge. Try a larger alpha."
        )
    return amplitudes, found


def _result(
    trains: Trains,
    kernel: Kernel,
    stack: int,
    t2: pk.Array,
    amplitudes: pk.Array,
    found: dict[str, pk.Array],
    hydrogen_index: pk.Array,
) -> T2Inversion:
    amplitudes /= hydrogen_index[:, None]
    if (impossible := amplitudes.sum(axis=1) > _MOST_POROSITY).any():
        amplitudes[impossible] = np.nan
        pk.warn(
            f"t2_inversion: null at {counted(impossible.sum(), 'depth')} with porosity above 100 %. "
            "Check the echoes' unit, or water_amplitude."
        )
    scatter = 4 / np.sqrt(len(trains.times))  # of the misfit itself, in a short train
    if poor := np.count_nonzero(found["misfit"] > _POOR_MISFIT + scatter):
        pk.warn(
            f"t2_inversion: the fit is well outside the noise at {counted(poor, 'depth')}; see misfit. "
            "Check the echoes' phase and times, the range of the bins, and alpha."
        )
    porosity = amplitudes.sum(axis=1)
    good = np.flatnonzero(np.isfinite(porosity))
    example, mean = None, np.full(len(t2), np.nan)
    if good.size:
        mean = np.add.reduce(amplitudes, axis=0, where=np.isfinite(porosity)[:, None]) / good.size
        row = int(good[np.argsort(porosity[good])[3 * good.size // 4]])  # typical of the better rock
        train = _signal_and_noise(trains, kernel, slice(row, row + 1), stack)[0][0]
        example = (row, trains.times, train, kernel.decays @ amplitudes[row] * hydrogen_index[row])

    def log(name: str, values: pk.Array, unit: str) -> pk.Curve:
        return pk.Curve(name, values, unit, depth=trains.depth)

    return T2Inversion(
        distribution=as_distribution(amplitudes, t2, trains.depth),
        t2=pk.Q(t2, "ms"),
        porosity=log("PHI_NMR", porosity, "v/v"),
        t2lm=log("T2LM", log_mean(amplitudes, t2), "ms"),
        alpha=log("ALPHA", found["alpha"], ""),
        noise=log("NOISE", found["noise"], "v/v"),
        misfit=log("MISFIT", found["misfit"], ""),
        phase=log("PHASE", found["phase"], "deg") if len(trains.channels) > 1 else None,
        n=good.size,
        mean_porosity=pk.Q(mean.sum(), "v/v"),
        mean_t2lm=pk.Q(log_mean(mean, t2), "ms"),
        example=example,
    )
