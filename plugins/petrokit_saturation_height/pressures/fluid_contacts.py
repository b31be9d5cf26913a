"""Gradients, barriers and contacts from formation tests."""

from typing import TYPE_CHECKING, Annotated

import attrs
import numpy as np

import petrokit as pk
from petrokit_saturation_height.arguments import Names, counted, listed, require
from petrokit_saturation_height.pressures.contact_tables import (
    CONTACT_NAMES,
    SURE,
    Found,
    Units,
    barriers_table,
    contacts_table,
    lines_table,
    possible_contacts,
)
from petrokit_saturation_height.pressures.contact_uncertainty import Average
from petrokit_saturation_height.pressures.formation_tests import FLUIDS, formation_tests
from petrokit_saturation_height.pressures.line_grouping import group_into_lines
from petrokit_saturation_height.pressures.pressure_plot import draw_pressures
from petrokit_saturation_height.pressures.robust_lines import (
    BAR_PER_M,
    DENSITY_SPREAD,
    GAS,
    OIL,
    USUAL_DENSITY,
    WATER,
    Lines,
    Tests,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FEWEST_TESTS, _MOST_TESTS = 3, 2000
_KNOWN_DENSITY_SPREAD = 0.005  # g/cm3
_POSSIBLE_DENSITY, _LOOSE_DENSITY = (-0.02, 1.35), 0.06  # g/cm3
_LEAST_KEPT, _MOST_SCATTER = 0.6, 1.0  # of the tests; bar


@attrs.frozen(eq=False, repr=False, kw_only=True)
class FluidContacts(pk.Result):
    """What the tests show, in their own units. `summary` says it in words.

    Depths are on the `reference`, TVDSS or TVD. A contact that the tests do not fix is null. Its error is the
    half-width of a range that holds it with 95 % probability. Each density is that of the fluid's best-tested
    line. `lines`, `contacts` and `barriers` list all that was found, and `tests` says what became of each.
    """

    summary: str
    reference: str
    free_water_level: pk.Quantity
    free_water_level_error: pk.Quantity
    gas_oil_contact: pk.Quantity
    gas_oil_contact_error: pk.Quantity
    gas_density: Annotated[pk.Quantity, "g/cm3"]
    oil_density: Annotated[pk.Quantity, "g/cm3"]
    water_density: Annotated[pk.Quantity, "g/cm3"]
    lines: pk.Table
    contacts: pk.Table
    barriers: pk.Table
    tests: pk.Table
    _excess_gradient: float  # in the tests' units

    def draw(self, figure: "Figure") -> None:
        """Pressure against depth, beside pressure less one gradient, which shows the small steps."""
        draw_pressures(self, figure)


def _why_no_level(average: Average, tests: Tests, found: list[Found], units: Units) -> str:
    lines = average.best.lines
    for one in found:
        if one.fluid == WATER:
            ends = units.depths([one.contact.shallowest, one.contact.deepest]).magnitude
            return (
                f"there may be one from {ends[0]:.0f} to {ends[1]:.0f} {units.depth}, but its probability is "
                f"only {one.contact.probability:.0%}"
            )
    fluids = sorted({kind % 3 for kind in lines.grouping.kinds})
    shallowest, deepest = (units.depths(tests.depth[lines.kept | ~lines.kept.any()][end]) for end in (0, -1))
    name = "probably " * (average.chance_of_fluid(0) < SURE) + FLUIDS[fluids[0]]
    if fluids == [WATER]:
        return f"the good tests are all in one fluid, {name}, up to {shallowest:.1f}"
    if len(fluids) == 1:
        return f"the good tests are all in one fluid, {name}, down to {deepest:.1f}"
    if WATER not in fluids:
        return f"no water gradient is seen, down to {deepest:.1f}"
    return "the water's line does not meet the hydrocarbon's between their tests, so they are not connected"


def _warn_of_doubts(lines: pk.Table, fit: Lines) -> None:
    density, names = lines["FLUID_DENSITY"].values, lines["FLUID"].values
    impossible = density[(density < _POSSIBLE_DENSITY[0]) | (density > _POSSIBLE_DENSITY[1])]
    faults = [f"a gradient is that of {one:.2f} g/cm3" for one in impossible[:1]]
    if fit.kept.mean() < _LEAST_KEPT:
        faults.append(f"only {fit.kept.sum()} of {len(fit.kept)} fit")
    elif (scatter := pk.rms(fit.residual[fit.kept])) > _MOST_SCATTER:
        faults.append(f"they scatter by {scatter:.2g} bar")
    doubtful = (lines["FLUID_PROBABILITY"].values < SURE) | (
        lines["FLUID_DENSITY_ERROR"].values > _LOOSE_DENSITY
    )
    if faults:
        pk.warn(
            f"The tests do not lie on lines of reservoir fluids: {', and '.join(faults)}. Check the units, "
            "that depths are vertical, and that these are not mud pressures."
        )
    elif doubtful.any():
        which = listed([f"line {line + 1} ({names[line]})" for line in np.flatnonzero(doubtful)])
        pk.warn(f"The tests do not fix the fluid of {which}, so what is usual has decided it.")


@pk.model(pooled=True)
def find_fluid_contacts(
    pressures: pk.Table,
    *,
    top: Annotated[float, "m"] | None = None,
    base: Annotated[float, "m"] | None = None,
    use_labels: bool = True,
    water_density: Annotated[float, "g/cm3", pk.valid(0.8, 1.4)] | None = None,
    excess_density: Annotated[float, "g/cm3", pk.valid(0, 3)] | None = None,
) -> FluidContacts:
    """Pressure gradients, fluid densities, barriers and contacts, from the tests of one well or several.

    It finds which tests lie on which line. Lines of one fluid share a gradient unless the tests demand two.
    Tight tests count for less, and are expected to read high. A contact's uncertainty covers the other likely
    groupings too. `top` and `base` pick tests by vertical depth. A column of fluid names is believed, unless
    `use_labels` is false. `water_density` holds that gradient, and `excess_density` sets the one that the
    plot takes off. The table needs a vertical depth; `formation_tests` gives it one.

    Range: static pressures of one date, with two good tests or more on each line.
    Source: hydrostatics; the groupings are weighed by Bayesian model averaging.

    >>> depth = np.arange(2000.0, 2100, 10)
    >>> pressure = 210 + np.maximum(0.07 * (depth - 2055), 0.1 * (depth - 2055))
    >>> tests = pk.Table({"TVDSS": pk.Q(depth, "m"), "PRESSURE": pk.Q(pressure, "bar")})
    >>> print(f"{pk.models.find_fluid_contacts(tests).free_water_level:.0f}")
    2055 m
    """
    table = formation_tests.plain(pressures)
    reference = next(iter(table.columns))
    units = Units(table[reference].unit, table["PRESSURE"].unit)
    depth = table[reference].to("m").values
    rows = np.lexsort((table["PRESSURE"].values, depth))
    rows = rows[depth[rows] >= (-np.inf if top is None else top)]
    rows = rows[depth[rows] <= (np.inf if base is None else base)]
    require(
        len(np.unique(depth[rows])) >= _FEWEST_TESTS,
        f"A gradient needs tests at {_FEWEST_TESTS} depths, and there are {len(np.unique(depth[rows]))}.",
    )
    require(
        len(rows) <= _MOST_TESTS, f"There are {len(rows):,} tests. Give a row a test, not a gauge record."
    )

    def column(name: str, otherwise: object) -> Names:
        return np.asarray(
            table.columns[name].values[rows] if name in table.columns else [otherwise] * len(rows)
        )

    wells, labels = column("WELL", ""), column("FLUID" if use_labels else "", "")
    usual, spread = np.tile(USUAL_DENSITY, 2), np.tile(DENSITY_SPREAD, 2)
    if water_density is not None:
        usual[WATER::3], spread[WATER::3] = water_density, _KNOWN_DENSITY_SPREAD
    tests = Tests(
        depth=depth[rows],
        pressure=table["PRESSURE"].to("bar").values[rows],
        mobility=column("MOBILITY", np.nan).astype(float),
        well=np.unique(wells, return_inverse=True)[1],
        fluid=np.array([FLUIDS.index(label) if label else -1 for label in labels]),
        usual_gradient=usual * BAR_PER_M,
        gradient_spread=spread * BAR_PER_M,
    )
    if reference == "TVD" and tests.well.any():
        pk.warn("The depths are TVD, so the wells are taken to share one datum. If they do not, give TVDSS.")
    chosen = [pk.Curve(own.name, own.values[rows], own.unit) for own in table.columns.values()]
    return _result(Average(group_into_lines(tests)), tests, chosen, wells, units, excess_density)


def _result(
    average: Average,
    tests: Tests,
    columns: list[pk.Curve],
    wells: Names,
    units: Units,
    excess_density: float | None,
) -> FluidContacts:
    lines, found, reference = average.best.lines, possible_contacts(average), columns[0].name
    line_table, barriers = lines_table(average, tests, wells, units), barriers_table(average, units)
    _warn_of_doubts(line_table, lines)
    by_size = np.argsort(-line_table["TESTS"].values, kind="stable").tolist()

    def density(fluid: int) -> pk.Quantity:
        own = (lines.gradient[line] for line in by_size if lines.fluid(line) == fluid)
        return pk.Q(next(own, np.nan) / BAR_PER_M, "g/cm3")

    said, levels = [], {}
    for fluid, name in CONTACT_NAMES.items():
        sure = [one.contact for one in found if one.fluid == fluid and one.contact.probability >= SURE]
        levels[fluid] = units.depths([sure[0].depth, sure[0].error] if sure else [np.nan] * 2)
        if sure:
            at, top, base = units.depths([sure[0].depth, sure[0].shallowest, sure[0].deepest]).magnitude
            said.append(
                f"{name.capitalize()} at {at:.1f} {units.depth} {reference} ({top:.1f} to {base:.1f})."
            )
        elif fluid == WATER:
            said.append(f"No free-water level: {_why_no_level(average, tests, found, units)}.")
            pk.warn(said[-1])
        if len(sure) > 1:
            every = listed([f"{units.depths(one.depth):.1f}" for one in sure])
            pk.warn(f"There is more than one {name}: {every}. The first, under the most tests, is reported.")
    left_out = counted(np.count_nonzero(~lines.kept), "test")
    said.append(
        f"{counted(len(line_table), 'line')}, {counted(len(barriers), 'barrier')}, {left_out} left out."
    )

    excess = lines.gradient[by_size[0]] if excess_density is None else excess_density * BAR_PER_M
    outcome = {
        "LINE": lines.grouping.line + 1.0,
        **({"WELL_OFFSET": units.steps(lines.well_offset)} if tests.well.any() else {}),
        "RESIDUAL": units.steps(lines.residual),
        "STATUS": np.where(lines.kept, "used", np.where(lines.residual > 0, "too high", "too low")),
    }
    return FluidContacts(
        summary=" ".join(said),
        reference=reference,
        free_water_level=levels[WATER][0],
        free_water_level_error=levels[WATER][1],
        gas_oil_contact=levels[OIL][0],
        gas_oil_contact_error=levels[OIL][1],
        gas_density=density(GAS),
        oil_density=density(OIL),
        water_density=density(WATER),
        lines=line_table,
        contacts=contacts_table(found, units),
        barriers=barriers,
        tests=pk.Table({**{column.name: column for column in columns}, **outcome}),
        excess_gradient=float(units.gradients(excess).magnitude),
    )
