"""Formation water: its resistivity, salinity and temperature."""

from typing import TYPE_CHECKING, Annotated

import attrs
import numpy as np

import petrokit as pk
from petrokit_logs.arguments import Porosity, Resistivity, Rt, Temperature, floats, require
from petrokit_logs.core_calibration.least_squares import is_determined, regress
from petrokit_logs.drawing import scatter_style, thinned
from petrokit_logs.evaluation.saturation import Exponent, Factor

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Ohms = Annotated[pk.Array, "ohm.m"]
FormationTemperature = Annotated[Temperature, pk.curve("TEMP")]
Depth = Annotated[pk.Array, "m"]

_CHART_TEMPERATURE = (75 - 32) / 1.8  # degC
_SATURATED = 300_000  # ppm; no NaCl solution holds more at a reservoir's temperature


@pk.model
def rw_arps(rw: Resistivity, measured_at: Temperature, temperature: FormationTemperature) -> Ohms:
    """The resistivity of water or mud filtrate at another temperature, after Arps.

    rw (measured_at + 21.5)/(temperature + 21.5), in degC.

    Range: NaCl solutions, from 0 to about 200 degC.
    Source: Arps (1953).

    >>> pk.models.rw_arps(0.07, pk.Q(20, "degC"), pk.Q(90, "degC"))
    <0.0260538 ohm.m>
    """
    return rw * (measured_at + 21.5) / (temperature + 21.5)


@pk.model
def rw_from_salinity(
    salinity: Annotated[pk.Array, "ppm", pk.valid(1, _SATURATED), pk.calibrated(500)],
    temperature: FormationTemperature,
) -> Ohms:
    """The resistivity of a sodium chloride solution.

    0.0123 + 3647.5/salinity^0.955 at 75 degF, with salinity in ppm by weight; then Arps's relation.

    Range: 500 to 100,000 ppm within a few percent, and up to saturation within about a tenth.
    Source: Bateman and Konen (1977), The Log Analyst 18.

    >>> pk.models.rw_from_salinity(pk.Q("110000 ppm"), pk.Q(89, "degC"))
    <0.0280166 ohm.m>
    """
    return rw_arps.plain(0.0123 + 3647.5 / salinity**0.955, floats(_CHART_TEMPERATURE), temperature)


@pk.model
def salinity_from_rw(rw: Resistivity, temperature: FormationTemperature) -> Annotated[pk.Array, "ppm"]:
    """The sodium chloride salinity of water of a given resistivity.

    The inverse of `rw_from_salinity`.

    Range: null where the water would conduct better than a saturated solution.
    Source: Bateman and Konen (1977), The Log Analyst 18.

    >>> print(f'{pk.models.salinity_from_rw(0.0280166, pk.Q(89, "degC")):.0f}')
    110000 ppm
    """
    cool = rw_arps.plain(rw, temperature, floats(_CHART_TEMPERATURE))
    salinity = (3647.5 / (cool - 0.0123)) ** (1 / 0.955)
    return np.where(salinity <= _SATURATED * (1 + 1e-9), salinity, np.nan)


@pk.model
def rw_apparent(rt: Rt, porosity: Porosity, a: Factor = 1.0, m: Exponent = 2.0) -> Ohms:
    """The water resistivity that would explain the logs if the rock held only water.

    Rwa = rt φ^m/a. It equals Rw in clean water-bearing rock, and is higher with hydrocarbons.

    Range: clean, porous rock.
    Source: Archie (1942).

    >>> pk.models.rw_apparent(0.75, 0.2)
    <0.03 ohm.m>
    """
    return floats(rt * porosity**m / a)


@pk.model
def temperature_from_gradient(
    tvd: Annotated[Depth, pk.curve("TVD")],
    gradient: Annotated[pk.Array, "delta_degC/km", pk.calibrated(5, 100)],
    *,
    reference_depth: Depth,
    reference_temperature: Temperature,
) -> Annotated[pk.Array, "degC"]:
    """Formation temperature on a straight geothermal gradient.

    reference_temperature + gradient (tvd - reference_depth). Both depths are vertical, from one datum.

    Range: gradients of 5 to 100 degC/km are usual; others give a warning.
    Source: steady conduction through uniform rock.

    >>> known = {"reference_depth": pk.Q("2800 m"), "reference_temperature": pk.Q(111, "degC")}
    >>> pk.models.temperature_from_gradient(pk.Q("3 km"), pk.Q("26 degC/km"), **known)
    <116.2 degC>
    """
    return reference_temperature + gradient * (tvd - reference_depth) / 1000


@attrs.frozen(eq=False, repr=False, kw_only=True)
class PickettFit(pk.Result):
    """The water line of a Pickett plot. `rmse` is in decades of resistivity; a fixed `m` has no error."""

    rw: Annotated[pk.Quantity, "ohm.m"]
    rw_error: Annotated[pk.Quantity, "ohm.m"]
    m: float
    m_error: float
    n: int
    r2: float
    rmse: float
    _a: float
    _rt: pk.Array
    _porosity: pk.Array
    _wet: pk.Array

    def draw(self, figure: "Figure") -> None:
        figure.set_size_inches(9, 5.5)
        axes = figure.add_subplot(xscale="log", yscale="log")
        for rows, label, colour in ((self._wet == 0, "other", "0.65"), (self._wet == 1, "fitted", "C0")):
            if count := int(rows.sum()):
                x, y = (values[rows][thinned(count)] for values in (self._rt, self._porosity))
                axes.scatter(x, y, color=colour, label=label, **scatter_style(len(rows)))
        ends = np.array([0.01, 1])
        wet = self._a * self.rw.magnitude / ends**self.m
        for sw, style in ((1, "-"), (0.5, "--"), (0.25, ":")):
            label = f"Sw = {sw:g} (n = 2)" if sw < 1 else "Sw = 1"
            axes.plot(wet / sw**2, ends, style, color="C1", label=label)
        axes.set(xlim=(wet[1] / 1.5, max(np.percentile(self._rt, 99.5) * 2, wet[1] * 1000)), ylim=(0.01, 1))
        axes.set(xlabel="Rt [ohm.m]", ylabel="Porosity [v/v]")
        axes.set_title(f"Rw {self.rw:.3g}, m {self.m:.2f}, from {self.n:,} samples", fontsize="medium")
        axes.legend(markerscale=2)


@pk.model
def fit_pickett(
    rt: Rt,
    porosity: Porosity,
    *,
    where: Annotated[pk.Array, ""] | None = None,
    a: Annotated[float, pk.valid(0.01, 100)] = 1.0,
    m: Annotated[float, pk.valid(1, 10)] | None = None,
) -> PickettFit:
    """Water resistivity and the cementation exponent from the water line of a Pickett plot.

    Least squares of log rt = log(a rw) - m log φ, over the samples that `where` picks as clean and
    water-bearing. Give `m` to fix it and fit rw alone.

    Range: m needs a wide spread of porosity; noise in porosity over a narrow one makes it too low.
    Source: Pickett (1966).

    >>> porosity = np.array([0.1, 0.15, 0.2, 0.3])
    >>> fit = pk.models.fit_pickett(0.05 / porosity**1.9, porosity)
    >>> fit.rw, round(fit.m, 6)
    (<0.05 ohm.m>, 1.9)
    """
    flag = np.ones(()) if where is None else where
    rt, porosity, flag = (np.ravel(values) for values in np.broadcast_arrays(rt, porosity, flag))
    known = (rt > 0) & (porosity > 0)
    rt, porosity, wet = rt[known], porosity[known], np.nan_to_num(flag[known]) != 0
    x, y = -np.log10(porosity[wet])[:, None], np.log10(rt[wet])
    require(
        len(y) >= 4, f"A Pickett fit needs 4 samples with rt and porosity, and has {len(y)}. Check where."
    )
    if m is None:
        require(is_determined(x), "Porosity does not vary, so m cannot be fitted. Give m.")
        line = regress(x, y)
        slope, slope_error = float(line.terms[1]), float(line.errors[1])
        if not 1.3 <= slope <= 3:
            pk.warn(f"The Pickett fit gives m = {slope:z.2f}. Pick cleaner water-bearing rock, or give m.")
    else:
        line, slope, slope_error = regress(x[:, :0], y - m * x[:, 0]), m, 0.0
    fitted, rw = line.terms[0] + slope * x[:, 0], 10 ** line.terms[0] / a
    return PickettFit(
        rw=pk.Q(rw, "ohm.m"),
        rw_error=pk.Q(rw * np.log(10) * line.errors[0], "ohm.m"),
        m=slope,
        m_error=slope_error,
        n=len(y),
        r2=pk.r_squared(y, fitted),
        rmse=pk.rms(y - fitted),
        a=a,
        rt=rt,
        porosity=porosity,
        wet=floats(wet),
    )
