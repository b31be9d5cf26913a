"""Thomas and Stieber's reading of porosity against shale volume: how the shale lies in a sand."""

from typing import TYPE_CHECKING, Annotated

import attrs
import numpy as np
import numpy.typing as npt

import petrokit as pk
from petrokit_logs.arguments import Fraction, Proportion, Vsh, require
from petrokit_logs.drawing import scatter_style, thinned

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FractionLog = Annotated[pk.Curve, "v/v"]
EndPoint = Annotated[Proportion, pk.nullable]

_PURE = 0.1  # rock within this much of no shale, or of all shale, gives an end point
_MIN_SAMPLES = 5
_MIN_SAND = 0.1  # in less, the sand's own porosity is mostly noise
_SCATTER = 0.03  # v/v; a porosity this near the diagram is not counted as outside it


@attrs.frozen(eq=False, repr=False, kw_only=True)
class ThomasStieber(pk.Result):
    """The three shale volumes are fractions of the whole rock, and add up to vsh.

    `sand_fraction` is one less the laminated volume, and `laminae_porosity` the total porosity of that sand.
    The two end points are those used (medians, if they vary). `outside` is the share of samples that lie
    over 0.03 of porosity outside the diagram.
    """

    sand_porosity: Annotated[pk.Quantity, "v/v"]
    shale_porosity: Annotated[pk.Quantity, "v/v"]
    outside: Annotated[pk.Quantity, "v/v"]
    laminated: FractionLog
    dispersed: FractionLog
    structural: FractionLog
    sand_fraction: FractionLog
    laminae_porosity: FractionLog
    _points: pk.Array  # rows of shale volume and total porosity

    def draw(self, figure: "Figure") -> None:
        figure.set_size_inches(9, 6)
        axes = figure.add_subplot(xlabel="Shale volume [v/v]", ylabel="Total porosity [v/v]")
        rows = np.flatnonzero(~np.isnan(self._points).any(axis=0))
        vsh, porosity = self._points[:, rows[thinned(len(rows))]]
        axes.scatter(vsh, porosity, **scatter_style(len(rows)))
        sand, shale = self.sand_porosity.m_as("v/v"), self.shale_porosity.m_as("v/v")
        highest = 0.5
        if not np.isnan(sand + shale):
            _draw_diagram(axes, sand, shale)
            highest = sand + (1 - sand) * shale + 0.05
        axes.set(xlim=(-0.02, 1.02), ylim=(0, highest))
        axes.set_title(f"Thomas-Stieber: clean sand {sand:.3f}, shale {shale:.3f}", fontsize="medium")


def _draw_diagram(axes: "Axes", sand: float, shale: float) -> None:
    clean, pure_shale = np.array([0, sand]), np.array([1, shale])
    pores_full = np.array([sand, sand * shale])
    grains_replaced = np.array([1 - sand, sand + (1 - sand) * shale])
    sides = (
        ("laminated", pure_shale, "-"),
        ("dispersed", pores_full, "--"),
        ("structural", grains_replaced, "-."),
    )
    for name, corner, dashes in sides:
        axes.plot(*np.transpose([clean, corner]), color="black", linestyle=dashes, linewidth=1.2, label=name)
    # Laminae of shale move any sand straight towards the shale point.
    for fraction in (1.0, 0.75, 0.5, 0.25):
        corners = pure_shale + fraction * (np.array([pores_full, clean, grains_replaced]) - pure_shale)
        if fraction < 1:
            axes.plot(
                *corners.T, color="0.3", linewidth=0.6, label="equal net/gross" if fraction == 0.5 else None
            )
        axes.annotate(f"N/G {fraction:g}", tuple(corners[0]), (2, -11), textcoords="offset points", size=8)
    axes.plot(*np.transpose([pores_full, pure_shale, grains_replaced]), color="0.3", linewidth=0.6)
    axes.legend(loc="upper left", fontsize="small", handlelength=3)


def _end_point(
    given: pk.Array | None, porosity: pk.Array, pure: npt.NDArray[np.bool_], rock: str
) -> pk.Array:
    """The porosity that was given; where there is none, the median of the purest rock in the logs."""
    given = np.asarray(np.nan) if given is None else given
    if not np.isnan(given).any() or not porosity.size:
        return given
    if pure.sum() < _MIN_SAMPLES:
        fault = f"the logs have too little {rock} to show its porosity"
    elif not 0 < (found := np.median(porosity[pure])) < 1:
        fault = f"the {rock} has a porosity of {found:.3f}, which no rock has"
    else:
        return np.where(np.isnan(given), found, given)
    pk.warn(f"Thomas-Stieber is null: {fault}. Check the logs, or give that porosity.")
    return given


def _median(values: pk.Array) -> pk.Quantity:
    known = values[~np.isnan(values)]
    return pk.Q(float(np.median(known)) if known.size else np.nan, "v/v")


@pk.model
def thomas_stieber(
    porosity: Annotated[Fraction, pk.curve("PHIT")],
    vsh: Vsh,
    sand_porosity: EndPoint | None = None,
    shale_porosity: EndPoint | None = None,
    *,
    well: pk.Well | None = None,
) -> ThomasStieber:
    """Laminated, dispersed and structural shale from total porosity and shale volume, with the crossplot.

    With φs and φsh the total porosities of clean sand and of shale, laminated shale gives
    φ = (1 - V) φs + V φsh, dispersed φs - V (1 - φsh), and structural φs + V φsh. Rock below the laminated
    line is solved as laminated and dispersed, and rock above it as laminated and structural. An end point
    that is null or left out is the median porosity where vsh is under 0.1, or over 0.9.

    Range: one sand and one shale, with porosity lowered by shale alone. Cement reads as dispersed shale,
    and gas or a washout as structural; both raise the sand fraction. Rock outside the diagram takes the
    volumes at its edge, at the same vsh.
    Source: Thomas and Stieber (1975).

    >>> shale = pk.models.thomas_stieber([0.26, 0.12, 0.32], 0.2, sand_porosity=0.3, shale_porosity=0.1)
    >>> shale.sand_fraction.values.round(6), shale.laminae_porosity.values.round(6)
    (array([0.8, 1. , 1. ]), array([0.3 , 0.12, 0.32]))
    """
    porosity, vsh = np.broadcast_arrays(np.atleast_1d(porosity), vsh)
    known = ~np.isnan(porosity + vsh)
    sand = _end_point(sand_porosity, porosity[known], vsh[known] < _PURE, "clean sand")
    shale = _end_point(shale_porosity, porosity[known], vsh[known] > 1 - _PURE, "pure shale")
    require(
        ~((sand <= 0) | (sand >= 1)), "The porosity of clean sand must lie between 0 and 1. Check its unit."
    )

    # Shale that leaves the laminae for the pores lowers porosity by 1 - φs; for the grains, raises it by φs.
    excess = porosity - ((1 - vsh) * sand + vsh * shale)
    # Neither kind can exceed the shale that there is, nor the pores or grains that there are to replace.
    dispersed = np.clip(-excess / (1 - sand), 0, np.minimum(vsh, (1 - vsh) * sand / (1 - sand)))
    structural = np.clip(excess / sand, 0, np.minimum(vsh, (1 - vsh) * (1 - sand) / sand))
    laminated = vsh - dispersed - structural
    own_porosity = (porosity - laminated * shale) / np.where(
        laminated <= 1 - _MIN_SAND, 1 - laminated, np.nan
    )
    unexplained = np.abs(excess + dispersed * (1 - sand) - structural * sand)
    solved = unexplained[~np.isnan(unexplained)]

    def curve(name: str, values: pk.Array) -> pk.Curve:
        depth = well.depth if well is not None and len(well) == len(values) else None
        return pk.Curve(name, values, "v/v", depth=depth)

    return ThomasStieber(
        sand_porosity=_median(sand),
        shale_porosity=_median(shale),
        outside=pk.Q(float(np.mean(solved > _SCATTER)) if solved.size else np.nan, "v/v"),
        laminated=curve("VSH_LAMINATED", laminated),
        dispersed=curve("VSH_DISPERSED", dispersed),
        structural=curve("VSH_STRUCTURAL", structural),
        sand_fraction=curve("SAND_THOMAS_STIEBER", 1 - laminated),
        laminae_porosity=curve("PHI_LAMINAE", np.clip(own_porosity, 0, 1)),
        points=np.array([vsh, porosity]),
    )
