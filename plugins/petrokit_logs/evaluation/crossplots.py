"""The crossplots of the trade, each with the lines that it is read against."""

import base64
import io
from typing import TYPE_CHECKING, Annotated, Literal, NamedTuple

import attrs
import numpy as np

import petrokit as pk
from petrokit_logs.evaluation.porosity import Matrix, porosity_neutron

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MATRIX_DENSITY: dict[Matrix, float] = {"sandstone": 2.65, "limestone": 2.71, "dolomite": 2.87}
_DASHES = ("-", "--", "-.", ":")  # black lines stay clear of any colour scale

Porosity = Annotated[pk.Curve, "v/v", pk.curve("PHIE")]
Exponent = Annotated[float, pk.valid(1, 10)]


class _Guide(NamedTuple):
    label: str
    x: pk.Array
    y: pk.Array
    marks: tuple[str, ...] = ()  # one for each point; those that are not empty are written beside it


@attrs.frozen(eq=False, repr=False)
class Chart(pk.Result):
    """A crossplot with its guide lines."""

    _points: pk.Result
    _guides: tuple[_Guide, ...]
    _legend: str
    _corner: Literal["upper left", "upper right", "lower right"]

    def draw(self, figure: "Figure") -> None:
        from matplotlib.patheffects import withStroke

        self._points.draw(figure)
        axes = figure.axes[0]
        halo = [withStroke(linewidth=2.5, foreground="white")]
        for guide, dashes in zip(self._guides, _DASHES, strict=False):
            dots = "o" if guide.marks else ""
            axes.plot(guide.x, guide.y, color="black", ls=dashes, lw=1, marker=dots, ms=3, label=guide.label)
            for x, y, mark in zip(guide.x, guide.y, guide.marks, strict=False):
                axes.annotate(
                    mark, (x, y), (-3, 3), textcoords="offset points", ha="right", size=7, path_effects=halo
                )
        if self._guides:
            axes.legend(title=self._legend, title_fontsize=8, loc=self._corner, handlelength=3)

    def __repr__(self) -> str:
        return "<Chart: .plot('name.png') saves it>"

    def _repr_html_(self) -> str:
        """A notebook shows the picture, since there are no figures to list."""
        buffer = io.BytesIO()
        self.plot().savefig(buffer, format="png")
        data = base64.b64encode(buffer.getvalue()).decode("ascii")
        return f'<img alt="Crossplot" src="data:image/png;base64,{data}">'


@pk.model(pooled=True)
def crossplot_neutron_density(
    nphi: Annotated[pk.Curve, "v/v", pk.curve("NPHI")],
    rhob: Annotated[pk.Curve, "g/cm3", pk.curve("RHOB")],
    color: pk.Curve | None = None,
    *,
    where: pk.Curve | None = None,
    recorded: Matrix = "limestone",
    fluid: Annotated[float, "g/cm3", pk.valid(0.5, 1.5)] = 1.0,
    well: pk.Well | pk.Zone | None = None,
) -> Chart:
    """Density against neutron, with lines for clean sandstone, limestone and dolomite.

    Along a line, rhob = matrix (1 - φ) + fluid φ, with matrices of 2.65, 2.71 and 2.87 g/cm3, and the neutron
    reads as `porosity_neutron` says on the scale it was `recorded` on. Dots mark every 5 % of porosity.

    Range: liquid-filled rock. The lines are as approximate as `porosity_neutron`; dolomite varies by tool.
    Source: the density mixing law, and the neutron response of `porosity_neutron`.

    >>> nphi, rhob = pk.Q([0.16, 0.30], "v/v"), pk.Q([2.32, 2.50], "g/cm3")
    >>> figure = pk.models.crossplot_neutron_density(nphi, rhob).plot()
    """
    percent = np.arange(0, 41, 5)
    porosity = percent / 100
    marks = tuple("" if value % 10 else str(value) for value in percent)
    guides = tuple(
        _Guide(
            name,
            porosity_neutron(porosity, recorded, recorded=name).m_as("v/v"),
            matrix + (fluid - matrix) * porosity,
            marks,
        )
        for name, matrix in _MATRIX_DENSITY.items()
    )
    across = pk.models.trace(nphi, pk.Q(-0.05, "v/v"), pk.Q(0.6, "v/v"))
    down = pk.models.trace(rhob, pk.Q(3.0, "g/cm3"), pk.Q(1.8, "g/cm3"))
    points = pk.models.crossplot(across, down, color, where=where, well=well)
    return Chart(points, guides, f"Porosity in %; neutron on\nthe {recorded} scale", "upper left")


@pk.model(pooled=True)
def crossplot_pickett(
    rt: Annotated[pk.Curve, "ohm.m", pk.curve("RT")],
    porosity: Porosity,
    color: pk.Curve | None = None,
    *,
    rw: Annotated[float, "ohm.m", pk.valid(1e-4, 1e3)] | None = None,
    a: Annotated[float, pk.valid(0.01, 100)] = 1.0,
    m: Exponent = 2.0,
    n: Exponent = 2.0,
    where: pk.Curve | None = None,
    well: pk.Well | pk.Zone | None = None,
) -> Chart:
    """Porosity against resistivity on logarithmic axes, with lines of equal water saturation.

    Given `rw`, the lines are rt = a rw / (φ^m Sw^n) for Sw of 100, 50, 25 and 10 %. `fit_pickett` finds rw
    and m from the water-bearing points.

    Range: clean rock, where Archie's equation holds; porosity from 1 %.
    Source: Pickett (1966).

    >>> rt, porosity = pk.Q([1.2, 45], "ohm.m"), pk.Q([0.2, 0.24], "v/v")
    >>> figure = pk.models.crossplot_pickett(rt, porosity, rw=0.05).plot()
    """
    ends = np.array([0.01, 1.0])
    guides: tuple[_Guide, ...] = ()
    legend, lowest = "", 0.1
    if rw is not None:
        saturations = (1, 0.5, 0.25, 0.1)
        guides = tuple(_Guide(f"Sw {100 * sw:g} %", a * rw / (ends**m * sw**n), ends) for sw in saturations)
        legend = f"Rw {rw:.3g} ohm.m\na {a:.3g}, m {m:.3g}, n {n:.3g}"
        lowest = min(lowest, 10 ** np.floor(np.log10(a * rw)))  # the water line meets φ = 1 at a rw
    highest = max(1000, 10 ** np.ceil(np.log10(np.nanquantile(np.r_[rt.values, 1], 0.95).clip(1))))
    across = pk.models.trace(rt, pk.Q(lowest, "ohm.m"), pk.Q(highest, "ohm.m"), log=True)
    up = pk.models.trace(porosity, *pk.Q(ends, "v/v"), log=True)
    return Chart(
        pk.models.crossplot(across, up, color, where=where, well=well), guides, legend, "upper right"
    )


@pk.model(pooled=True)
def crossplot_porosity_permeability(
    porosity: Porosity,
    permeability: Annotated[pk.Curve, "mD", pk.curve("PERM")],
    color: pk.Curve | None = None,
    *,
    where: pk.Curve | None = None,
    well: pk.Well | pk.Zone | None = None,
) -> Chart:
    """Permeability on a logarithmic axis against porosity, with lines of equal pore-throat size.

    The lines are Winland's log R35 = 0.732 + 0.588 log k - 0.864 log φ (µm, mD, %) at 0.1, 0.5, 2 and 10 µm.
    Either curve may be core and the other a log.

    Range: the lines were fitted to air permeability in sandstones and carbonates with intergranular pores.
    Source: Kolodzie (1980).

    >>> porosity, permeability = pk.Q([12, 24], "%"), pk.Q([0.8, 450], "mD")
    >>> figure = pk.models.crossplot_porosity_permeability(porosity, permeability).plot()
    """
    fraction = np.linspace(0.002, 1, 500)
    guides = tuple(
        _Guide(
            f"{radius:g} µm",
            fraction,
            10 ** ((np.log10(radius) - 0.732 + 0.864 * np.log10(100 * fraction)) / 0.588),
        )
        for radius in (10, 2, 0.5, 0.1)
    )
    across = pk.models.trace(porosity, pk.Q(0, "v/v"))
    points = pk.models.crossplot(
        across, pk.models.trace(permeability, log=True), color, where=where, well=well
    )
    return Chart(points, guides, "Winland R35", "lower right")
