"""Rock types by the size of their pore throats, each with its own relation of permeability to porosity."""

from typing import TYPE_CHECKING, Annotated, Literal

import attrs
import numpy as np

import petrokit as pk
from petrokit_saturation_height.arguments import Permeability, Porosity, counted, require, require_same_length
from petrokit_saturation_height.natural_breaks import natural_breaks

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Method = Literal["fzi", "winland"]
Radius = Annotated[float, "um", pk.valid(0)]
_MOST_TYPES = 10
_FEWEST_PLUGS = 6  # for a fit of permeability
_MOST_DRAWN = 4000


@pk.model
def flow_zone_indicator(porosity: Porosity, permeability: Permeability) -> Annotated[pk.Array, "um"]:
    """The flow zone indicator, FZI, which rocks of one pore geometry share.

    0.0314 sqrt(k/φ) (1 - φ)/φ, with k in mD.

    Range: pores between grains.
    Source: Amaefule and others (1993).

    >>> print(f"{pk.models.flow_zone_indicator(0.2, 100):.5f}")
    2.80850 um
    """
    return np.asarray(0.0314 * np.sqrt(permeability / porosity) * (1 - porosity) / porosity)


@pk.model
def throat_radius_winland(porosity: Porosity, permeability: Permeability) -> Annotated[pk.Array, "um"]:
    """Winland's R35: the radius of the throats that mercury enters as it fills 35 % of the pores.

    log10 R35 = 0.732 + 0.588 log10 k - 0.864 log10 φ, with air permeability in mD and φ in percent.

    Range: pores between grains or crystals.
    Source: Winland, in Kolodzie (1980).

    >>> print(f"{pk.models.throat_radius_winland(0.2, 100):.5f}")
    6.08009 um
    """
    return np.asarray(10**0.732 * permeability**0.588 / (100 * porosity) ** 0.864)


def _indicator(method: str, porosity: pk.Array, permeability: pk.Array | float) -> pk.Array:
    model = flow_zone_indicator if method == "fzi" else throat_radius_winland
    return model.plain(porosity, np.asarray(permeability))


@attrs.frozen(eq=False, repr=False, kw_only=True)
class RockTypes(pk.Result):
    """`count` types, of which 1 has the largest throats. `types` gives each one's range and permeability."""

    method: str
    count: int = attrs.field(init=False)
    types: pk.Table = attrs.field(init=False)
    _boundaries: tuple[float, ...]  # µm, the largest first
    _intercepts: tuple[float, ...]
    _slopes: tuple[float, ...]

    def __attrs_post_init__(self) -> None:
        columns = {
            "ROCK_TYPE": np.arange(len(self._boundaries) + 1) + 1.0,
            "LOWEST": pk.Q([*self._boundaries, 0], "um"),
            "HIGHEST": pk.Q([np.nan, *self._boundaries], "um"),
            **({"INTERCEPT": list(self._intercepts), "SLOPE": list(self._slopes)} if self._slopes else {}),
        }
        object.__setattr__(self, "count", len(self._boundaries) + 1)
        object.__setattr__(self, "types", pk.Table(columns))

    def recipe(self) -> pk.Recipe:
        return pk.Recipe(
            "rock_types",
            self.method,
            boundaries=pk.Q(self._boundaries, "um") if self._boundaries else None,
            intercepts=self._intercepts or None,
            slopes=self._slopes or None,
        )


@attrs.frozen(eq=False, repr=False, kw_only=True)
class RockTypeFit(RockTypes):
    """Rock types from `n` plugs. `basis` says how the boundaries were set.

    The errors of permeability are in decades: `cv_rmse` on plugs left out, and `rmse_untyped` with one fit
    for all. The types come from permeability itself, so both hold only where the type is known some other
    way.
    """

    basis: str
    n: int
    rmse: float
    cv_rmse: float
    rmse_untyped: float
    plugs: pk.Table

    def draw(self, figure: "Figure") -> None:
        """The plugs by type, with the boundaries and each type's fit."""
        figure.set_size_inches(8, 5.5)
        axes, shown = figure.subplots(), slice(None, None, self.n // _MOST_DRAWN + 1)
        porosity, permeability, own = (
            self.plugs[name].values[shown] for name in ("POROSITY", "PERMEABILITY", "ROCK_TYPE")
        )
        for number in range(1, self.count + 1):
            rows, colour = own == number, f"C{number - 1}"
            count = np.count_nonzero(self.plugs["ROCK_TYPE"].values == number)
            label = f"type {number}: {counted(count, 'plug')}"
            axes.plot(
                porosity[rows], permeability[rows], "o", color=colour, markersize=3, alpha=0.6, label=label
            )
            if rows.any():
                span = np.linspace(porosity[rows].min(), porosity[rows].max())
                axes.plot(span, perm_from_rock_type.plain(self, span, np.array(number)), color=colour)
        axes.set(yscale="log", xlabel="Porosity [v/v]", ylabel="Permeability [mD]")
        axes.set(xlim=(0, axes.get_xlim()[1]), ylim=axes.get_ylim())
        span, power = np.linspace(0.002, axes.get_xlim()[1], 200), 0.5 if self.method == "fzi" else 0.588
        for boundary in self._boundaries:
            axes.plot(
                span,
                (boundary / _indicator(self.method, span, 1.0)) ** (1 / power),
                "--",
                color="0.5",
                lw=0.7,
            )
        name = "FZI" if self.method == "fzi" else "Winland's R35"
        axes.set_title(
            f"{name} parted at {', '.join(f'{b:.3g}' for b in self._boundaries)} µm", fontsize="medium"
        )
        axes.legend(fontsize="small", loc="lower right")


@pk.model
def rock_types(
    method: Method,
    *,
    boundaries: tuple[Radius, ...] = (),
    intercepts: tuple[float, ...] = (),
    slopes: tuple[float, ...] = (),
) -> RockTypes:
    """Rock types from their boundaries in flow zone indicator or Winland's radius. Type 1 is the best rock.

    Each type's permeability in mD, if wanted, is log10 k = intercept + slope log10 φ, with φ a fraction.

    Range: any.
    Source: the saved form of `fit_rock_types`.

    >>> pk.models.rock_types("winland", boundaries=pk.Q([0.5, 2, 10], "um")).count
    4
    """
    require(
        len(set(boundaries)) == len(boundaries) < _MOST_TYPES,
        f"Give under {_MOST_TYPES} boundaries, all different.",
    )
    require(
        len(intercepts) == len(slopes) and len(slopes) in (0, len(boundaries) + 1),
        f"Give an intercept and a slope for each of the {len(boundaries) + 1} types, the best rock's first.",
    )
    ordered = tuple(sorted(boundaries, reverse=True))
    return RockTypes(method=method, boundaries=ordered, intercepts=intercepts, slopes=slopes)


@pk.model
def rock_type(types: RockTypes, porosity: Porosity, permeability: Permeability) -> Annotated[pk.Array, ""]:
    """The number of the rock type that a porosity and a permeability belong to.

    A value on a boundary goes to the better rock, and rock with no pores to the poorest.

    Range: that of the types' indicator.
    Source: see `fit_rock_types`.

    >>> types = pk.models.rock_types("winland", boundaries=pk.Q([0.5, 2, 10], "um"))
    >>> pk.models.rock_type(types, 0.2, 100)
    <2>
    """
    indicator = np.where(porosity == 0, 0, _indicator(types.method, porosity, permeability))
    number = 1 + (indicator[..., None] < np.array(types._boundaries)).sum(axis=-1)
    return np.where(np.isnan(indicator), np.nan, number)


@pk.model
def perm_from_rock_type(
    types: RockTypes, porosity: Porosity, rock_type: Annotated[pk.Array, "", pk.curve("ROCK_TYPE")]
) -> Annotated[pk.Array, "mD"]:
    """Permeability from porosity, by the fit of each sample's rock type.

    Range: the porosities of that type's plugs. It gives their geometric mean.
    Source: see `fit_rock_types`.

    >>> types = pk.models.rock_types("fzi", boundaries=pk.Q([2], "um"), intercepts=[6, 4], slopes=[3, 3])
    >>> pk.models.perm_from_rock_type(types, 0.1, 2)
    <10 mD>
    """
    require(types._slopes, "These rock types have no fit of permeability. Make them with fit_rock_types.")
    is_known = np.isin(rock_type, np.arange(types.count) + 1)
    if unknown := np.count_nonzero(~is_known & ~np.isnan(rock_type)):
        pk.warn(
            f"The rock type is not one of 1 to {types.count} at {counted(unknown, 'sample')}, giving null."
        )
    index = np.where(is_known, rock_type - 1, 0).astype(int)
    permeability = 10 ** np.array(types._intercepts)[index] * porosity ** np.array(types._slopes)[index]
    return np.where(is_known, permeability, np.nan)


@pk.model(pooled=True)
def fit_rock_types(
    porosity: Porosity,
    permeability: Permeability,
    *,
    method: Method = "fzi",
    boundaries: tuple[Radius, ...] = (),
    count: Annotated[int, pk.valid(1, _MOST_TYPES)] | None = None,
) -> RockTypeFit:
    """Rock types from plugs, by flow zone indicator or Winland's radius, and a permeability fit for each.

    Give the `boundaries`, or the `count` of types, or neither. Found boundaries leave the least scatter of
    the indicator's logarithm within the types. With no count, it takes the groups that the plugs fall into;
    or, if they form a continuum, the fewest types that account for 90 % of the scatter.

    Range: a type needs six plugs for a fit of its own, or it takes the overall one.
    Source: Amaefule and others (1993); Kolodzie (1980); Fisher (1958) for the boundaries.

    >>> porosity = np.tile(np.linspace(0.1, 0.3, 10), 2)
    >>> permeability = np.repeat([1e4, 100], 10) * porosity**3 * (1 + 0.2 * np.sin(np.arange(20)))
    >>> pk.models.fit_rock_types(porosity, permeability).count
    2
    """
    require(count is None or not boundaries, "Give boundaries or count, not both.")
    require_same_length(porosity=porosity, permeability=permeability)
    used = (porosity > 0) & (porosity < 1) & (permeability > 0)
    porosity, permeability = porosity[used], permeability[used]
    require(
        len(porosity) >= _FEWEST_PLUGS,
        f"Rock types need {_FEWEST_PLUGS} plugs with porosity and permeability, and have {len(porosity)}.",
    )
    indicator, basis = _indicator(method, porosity, permeability), "as given"
    if not boundaries:
        breaks, basis = natural_breaks(np.log10(indicator), count, _FEWEST_PLUGS)
        boundaries = tuple(float(f"{10**one:.6g}") for one in breaks)
    types = rock_types.plain(method, boundaries=boundaries)
    number = rock_type.plain(types, porosity, permeability)

    # The regression matches its points by depth, for which the row's number serves.
    columns = {"PERMEABILITY": pk.Q(permeability, "mD"), "LOG_POROSITY": np.log10(porosity)}
    names = np.array([f"Rock type {one:.0f}" for one in number])
    plugs = pk.Table({**columns, "TYPE": names}, pk.Q(np.arange(len(number)) + 1.0, "m"))
    fit = pk.models.fit_regression(
        plugs["PERMEABILITY"], plugs["LOG_POROSITY"], logarithmic=True, by=plugs["TYPE"]
    )
    row_of = {name: row for row, name in enumerate(fit.coefficients["GROUP"].values)}
    rows = [row_of.get(f"Rock type {one + 1}", 0) for one in range(types.count)]
    figures = {"POROSITY": pk.Q(porosity, "v/v"), "PERMEABILITY": columns["PERMEABILITY"]}
    return RockTypeFit(
        method=method,
        boundaries=types._boundaries,
        intercepts=tuple(fit.coefficients["C0"].values[rows].tolist()),
        slopes=tuple(fit.coefficients["C1"].values[rows].tolist()),
        basis=basis,
        n=len(number),
        rmse=float(fit.rmse.magnitude),
        cv_rmse=float(fit.cv_rmse.magnitude),
        rmse_untyped=float(fit.coefficients["RMSE"].values[0]),
        plugs=pk.Table({**figures, "INDICATOR": pk.Q(indicator, "um"), "ROCK_TYPE": number}),
    )
