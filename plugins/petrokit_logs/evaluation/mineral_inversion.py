"""The volumes of several minerals and fluids from several logs."""

from itertools import cycle
from typing import TYPE_CHECKING, Annotated, Any

import attrs
import numpy as np

import petrokit as pk
from petrokit_logs.arguments import require
from petrokit_logs.core_calibration.apply_regression import on_one_grid, with_depths
from petrokit_logs.drawing import depth_axes, thinned
from petrokit_logs.evaluation.bounded_least_squares import is_solvable, solve_bounded

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LOGS = ("rhob", "nphi", "dt", "gr", "pef")
_POOR_FIT = 3.0

# Typical readings in the order of _LOGS, with the neutron on the limestone scale.
_KNOWN = {
    "quartz": (2.65, -0.04, 55.5, 15.0, 1.81),
    "calcite": (2.71, 0.0, 47.5, 10.0, 5.08),
    "dolomite": (2.87, 0.04, 43.5, 10.0, 3.14),
    "anhydrite": (2.98, -0.02, 50.0, 10.0, 5.05),
    "halite": (2.04, -0.03, 67.0, 5.0, 4.65),
    "water": (1.0, 1.0, 189.0, 0.0, 0.36),
}
_UNKNOWN = (None,) * len(_LOGS)

Share = Annotated[float, "v/v", pk.valid(0, 1)]
Error = pk.valid(1e-6)


@attrs.frozen(eq=False, repr=False)
class Component(pk.Result):
    """A mineral or fluid: what each log reads in it, and the bounds on its volume."""

    name: str
    _readings: dict[str, float | None]
    _lowest: float
    _highest: float
    _fluid: bool


@pk.model
def component(
    name: str,
    *,
    rhob: Annotated[float, "g/cm3", pk.valid(0, 8)] | None = None,
    nphi: Annotated[float, "v/v"] | None = None,
    dt: Annotated[float, "us/ft", pk.valid(10)] | None = None,
    gr: Annotated[float, "gAPI", pk.valid(0)] | None = None,
    pef: Annotated[float, "b/e", pk.valid(0)] | None = None,
    lowest: Share = 0.0,
    highest: Share = 1.0,
    is_fluid: bool | None = None,
) -> Component:
    """A mineral or fluid for `invert_minerals`, by what each log would read in it alone.

    Quartz, calcite, dolomite, anhydrite, halite and water have typical readings, which those given replace;
    their neutron is on the limestone scale. Clay varies too much for that: read it off a nearby shale.
    `is_fluid` says that it fills pores, and is true of water, brine, oil and gas unless given.

    Range: `lowest` and `highest` bound its share of the whole rock.
    Source: the usual chart-book values; the neutron readings are straight-line approximations.

    >>> pk.models.component("Shale", rhob=2.45, nphi=0.36, gr=120).name
    'Shale'
    """
    require(lowest <= highest, f"The lowest volume of {name} is above its highest. Swap them.")
    pairs = zip(_LOGS, (rhob, nphi, dt, gr, pef), _KNOWN.get(name.casefold(), _UNKNOWN), strict=True)
    readings = {log: typical if given is None else given for log, given, typical in pairs}
    in_pores = name.casefold() in ("water", "brine", "oil", "gas") if is_fluid is None else is_fluid
    return Component(name, readings, lowest, highest, in_pores)


@attrs.frozen(eq=False, repr=False, kw_only=True)
class MineralVolumes(pk.Result):
    """`volumes` has a column for each component, in the order given, and `porosity` is the fluids' sum.

    `misfit` is the root mean square of (rebuilt - measured)/error over the logs at each depth, and `rmse` is
    that over all `n` depths. `logs` gives each log's own bias and error.
    """

    components: str
    n: int
    rmse: float
    volumes: Annotated[pk.Curve, "v/v"]
    porosity: Annotated[pk.Curve, "v/v"]
    misfit: Annotated[pk.Curve, ""]
    logs: pk.Table
    _parts: tuple[Component, ...]

    def draw(self, figure: "Figure") -> None:
        figure.set_size_inches(9, 7)
        stack, misfit = figure.subplots(1, 2, sharey=True, width_ratios=[3, 1])
        index = self.misfit.depth or pk.Curve("row", np.arange(len(self.misfit)))
        solved = np.flatnonzero(~np.isnan(self.misfit.values))
        rows = np.arange(solved[0], solved[-1] + 1)
        rows = rows[thinned(len(rows))]
        edges = np.cumsum(np.pad(self.volumes.values[rows], ((0, 0), (1, 0))), axis=1)
        colours = {False: cycle(["C4", "C7", "C3", "C1", "C6"]), True: cycle(["C5", "C2", "C0"])}
        for i, part in enumerate(self._parts):
            style: dict[str, Any] = {
                "facecolor": next(colours[part._fluid]),
                "label": part.name,
                "linewidth": 0,
            }
            stack.fill_betweenx(index.values[rows], edges[:, i], edges[:, i + 1], **style)
        depth_axes(stack, "Volume [v/v]", index)
        stack.set_xlim(0, 1)
        misfit.plot(self.misfit.values[rows], index.values[rows], color="0.2", linewidth=0.6)
        misfit.axvline(1, color="C1", linestyle="--", linewidth=0.8)
        misfit.set(xlabel="Misfit [log errors]", xlim=(0, 2 * _POOR_FIT))
        figure.legend(loc="outside upper center", ncols=len(self._parts), frameon=False)


def _cross_section(pef: pk.Array, rhob: pk.Array) -> pk.Array:
    """Photoelectric absorption for each cm3, which mixes by volume as the factor itself does not."""
    return pef * (rhob + 0.1883) / 1.0704


def _responses(components: tuple[Component, ...], logs: list[str]) -> pk.Array:
    for part in components:
        missing = " and ".join(log for log in logs if part._readings[log] is None)
        require(not missing, f"The component {part.name} has no {missing}. Give it, or leave that log out.")
    table = np.array([[part._readings[log] for part in components] for log in logs], dtype=float)
    if "pef" in logs:
        table[-1] = _cross_section(table[-1], table[0])
    return table


@pk.model
def invert_minerals(
    *components: Component,
    rhob: Annotated[pk.Curve, "g/cm3"] | None = None,
    nphi: Annotated[pk.Curve, "v/v"] | None = None,
    dt: Annotated[pk.Curve, "us/ft"] | None = None,
    gr: Annotated[pk.Curve, "gAPI"] | None = None,
    pef: Annotated[pk.Curve, "b/e"] | None = None,
    rhob_error: Annotated[float, "g/cm3", Error] = 0.025,
    nphi_error: Annotated[float, "v/v", Error] = 0.02,
    dt_error: Annotated[float, "us/ft", Error] = 3.0,
    gr_error: Annotated[float, "gAPI", Error] = 8.0,
    pef_error: Annotated[float, "b/e", Error] = 0.25,
) -> MineralVolumes:
    """The volumes of minerals and fluids that best explain the logs given, at every depth at once.

    Each log is the volume-weighted sum of the components' readings (the photoelectric factor through its
    product with electron density). The volumes minimise the squared misfits, each divided by its log's error,
    stay within their bounds, and add up to exactly 1. A depth with a null log is solved from the others if
    they are enough, and is otherwise null.

    Range: at most one more component than logs. The linear neutron and sonic responses are approximate.
    Source: the linear form of Mayer and Sibbit (1980), SPE 9341.

    >>> parts = [pk.models.component(name) for name in ("calcite", "dolomite", "water")]
    >>> pk.models.invert_minerals(*parts, rhob=[2.4], nphi=[0.208]).volumes.values.round(3)
    array([[0.6, 0.2, 0.2]])
    """
    offered = zip(_LOGS, (rhob, nphi, dt, gr, pef), strict=True)
    given = {name: log for name, log in offered if log is not None}
    names = tuple(part.name for part in components)
    require(len(names) >= 2 and given, "Give at least two components, and logs by name: rhob = RHOB, ….")
    require(len({name.casefold() for name in names}) == len(names), "Two components have the same name.")
    require(pef is None or rhob is not None, "The photoelectric factor can be used only with rhob.")
    require(all(log.values.ndim == 1 for log in given.values()), "Each log needs one value a depth.")
    lowest, highest = np.array([(part._lowest, part._highest) for part in components]).T
    require(
        lowest.sum() <= 1 + 1e-9 and highest.sum() >= 1 - 1e-9,
        "The components' bounds do not let their volumes add up to 1. Widen them.",
    )
    errors = np.array([rhob_error, nphi_error, dt_error, gr_error, pef_error])
    errors[-1] = _cross_section(errors[-1], np.array(2.5))
    errors = errors[[name in given for name in _LOGS], None]
    responses = _responses(components, list(given)) / errors
    require(
        is_solvable(responses),
        f"{', '.join(given)} cannot tell {', '.join(names)} apart. That takes {len(names) - 1} logs, "
        "and no component may read as a mixture of the others. Add a log, or drop a component.",
    )
    curves = with_depths(list(given.values()), None)
    readings = on_one_grid(curves).T.copy()
    if pef is not None:
        readings[-1] = _cross_section(readings[-1], readings[0])
    readings /= errors
    volumes = _solve_where_logged(responses, readings, lowest, highest)
    residuals = responses @ volumes - readings
    solved = ~np.isnan(volumes[0])
    require(solved.any(), f"No depth has enough of {', '.join(given)} to solve for {len(names)} components.")
    misfit = np.sqrt(np.nansum(residuals**2, axis=0) / np.sum(~np.isnan(residuals), axis=0))
    if poor := int(np.count_nonzero(misfit > _POOR_FIT)):
        pk.warn(
            f"invert_minerals: the misfit is over {_POOR_FIT:g} log errors at {poor:,} of {solved.sum():,} "
            "depths. A component may be missing there, or the hole bad."
        )
    depth = curves[0].depth
    pores = volumes[[part._fluid for part in components]].sum(axis=0)
    return MineralVolumes(
        components=", ".join(names),
        n=int(solved.sum()),
        rmse=pk.rms(misfit[solved]),
        volumes=pk.Curve("VOLUMES", volumes.T, "v/v", depth=depth, description=", ".join(names)),
        porosity=pk.Curve("PHIT", np.where(solved, pores, np.nan), "v/v", depth=depth),
        misfit=pk.Curve("MISFIT", misfit, "", depth=depth),
        logs=_log_table(given, residuals * errors),
        parts=components,
    )


def _solve_where_logged(
    responses: pk.Array, readings: pk.Array, lowest: pk.Array, highest: pk.Array
) -> pk.Array:
    present = ~np.isnan(readings)
    codes = (2 ** np.arange(len(present))) @ present
    volumes = np.full((responses.shape[1], len(codes)), np.nan)
    for code in np.unique(codes):
        depths = np.flatnonzero(codes == code)
        logs = present[:, depths[0]]
        if is_solvable(responses[logs]):
            volumes[:, depths] = solve_bounded(responses[logs], readings[logs][:, depths], lowest, highest)
    return volumes


def _log_table(given: dict[str, pk.Curve], residuals: pk.Array) -> pk.Table:
    known = [row[~np.isnan(row)] for row in residuals]
    return pk.Table(
        {
            "LOG": ["U" if name == "pef" else name.upper() for name in given],
            "UNIT": ["b/cm3" if name == "pef" else log.unit for name, log in given.items()],
            "BIAS": [row.mean() if len(row) else np.nan for row in known],
            "RMSE": [pk.rms(row) for row in known],
        }
    )


@pk.model
def component_volume(result: MineralVolumes, name: str) -> Annotated[pk.Curve, "v/v"]:
    """One component's volume from `invert_minerals`, by name.

    The column of `result.volumes` for that component.

    Range: 0 to 1 of the whole rock.
    Source: see `invert_minerals`.

    >>> parts = pk.models.component("quartz"), pk.models.component("water")
    >>> pk.models.component_volume(pk.models.invert_minerals(*parts, rhob=[2.32]), "quartz").values
    array([0.8])
    """
    names = [part.name.casefold() for part in result._parts]
    require(name.casefold() in names, f"There is no component '{name}'. There are: {result.components}.")
    values = result.volumes.values[:, names.index(name.casefold())]
    return pk.Curve(f"V{name.upper()}", values, "v/v", depth=result.volumes.depth)
