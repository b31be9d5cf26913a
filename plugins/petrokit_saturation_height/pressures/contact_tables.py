"""The lines, contacts and barriers that were found, as tables in the tests' own units."""

from typing import NamedTuple

import numpy as np

import petrokit as pk
from petrokit_saturation_height.arguments import Names
from petrokit_saturation_height.pressures.contact_uncertainty import Average, Contact
from petrokit_saturation_height.pressures.formation_tests import FLUIDS
from petrokit_saturation_height.pressures.robust_lines import BAR_PER_M, OIL, WATER, Tests

SURE = 0.9  # the least probability of a contact that gets a number, and of a fluid that gets no doubt
_POSSIBLE = 0.2  # the least that is mentioned
CONTACT_NAMES = {OIL: "gas-oil contact", WATER: "free-water level"}


class Units(NamedTuple):
    """The tests' own units, in which results are given."""

    depth: str
    pressure: str

    def depths(self, metres: object) -> pk.Quantity:
        return pk.Q(np.round(pk.Q(metres, "m").m_as(self.depth), 8), self.depth)

    def steps(self, bars: object) -> pk.Quantity:
        return pk.Q(bars, "bar").to({"psig": "psi", "barg": "bar"}.get(self.pressure, self.pressure))

    def gradients(self, bars_per_metre: object) -> pk.Quantity:
        return pk.Q(bars_per_metre, "bar/m").to(f"{self.steps(0).unit}/{self.depth}")


class Found(NamedTuple):
    line: int  # the one above it
    fluid: int  # the one below it
    contact: Contact


def possible_contacts(average: Average) -> list[Found]:
    """Every possible contact, with those under the most tests first."""
    lines, found = average.best.lines, []
    for line in np.argsort(-np.bincount(lines.grouping.line, lines.kept), kind="stable").tolist():
        for fluid in range(lines.fluid(line) + 1, WATER + 1):
            contact = average.contact(line, fluid)
            below = average.best.contact_below(line)
            is_the_oils = below and below.contact_share > 0.5 and lines.fluid(below.lower) < fluid
            if contact and contact.probability > _POSSIBLE and not is_the_oils:
                found.append(Found(line, fluid, contact))
    return found


def lines_table(average: Average, tests: Tests, wells: Names, units: Units) -> pk.Table:
    lines = average.best.lines
    numbers = range(len(lines.grouping.kinds))
    own = [(lines.grouping.line == line) & (lines.kept | ~lines.kept.any()) for line in numbers]
    top, base = ([tests.depth[rows][end] for rows in own] for end in (0, -1))
    gradient, error = lines.gradient, lines.gradient_error
    return pk.Table(
        {
            "LINE": [line + 1 for line in numbers],
            "FLUID": [FLUIDS[lines.fluid(line)] for line in numbers],
            "FLUID_PROBABILITY": [round(average.chance_of_fluid(line), 3) for line in numbers],
            **({"WELLS": [", ".join(dict.fromkeys(wells[rows])) for rows in own]} if any(wells) else {}),
            "TESTS": [rows.sum() for rows in own],
            "TOP": units.depths(top),
            "BASE": units.depths(base),
            "PRESSURE_AT_TOP": pk.Q([lines.at(n, top[n]) for n in numbers], "bar").to(units.pressure),
            "GRADIENT": units.gradients(gradient),
            "GRADIENT_ERROR": units.gradients(error),
            "FLUID_DENSITY": pk.Q(gradient / BAR_PER_M, "g/cm3"),
            "FLUID_DENSITY_ERROR": pk.Q(error / BAR_PER_M, "g/cm3"),
        }
    )


def contacts_table(found: list[Found], units: Units) -> pk.Table:
    ordered = sorted(found, key=lambda one: one.contact.depth)
    sure = [one.contact.depth if one.contact.probability >= SURE else np.nan for one in ordered]
    return pk.Table(
        {
            "CONTACT": np.array([CONTACT_NAMES[one.fluid] for one in ordered], dtype=object),
            "LINE_ABOVE": [one.line + 1.0 for one in ordered],
            "LEVEL": units.depths(sure),
            "SHALLOWEST": units.depths([one.contact.shallowest for one in ordered]),
            "DEEPEST": units.depths([one.contact.deepest for one in ordered]),
            "PROBABILITY": [round(one.contact.probability, 3) for one in ordered],
        }
    )


def barriers_table(average: Average, units: Units) -> pk.Table:
    barriers = [one for one in average.best.boundaries if one.contact_share <= 0.5]
    barriers.sort(key=lambda one: one.top)
    steps = [one.lines.step(one.upper, one.lower, (one.top + one.base) / 2) for one in barriers]
    return pk.Table(
        {
            "LINE_ABOVE": [one.upper + 1.0 for one in barriers],
            "LINE_BELOW": [one.lower + 1.0 for one in barriers],
            "TOP": units.depths([min(one.top, one.base) for one in barriers]),
            "BASE": units.depths([max(one.top, one.base) for one in barriers]),
            "STEP": units.steps([float(step) for step, _ in steps]),
            "STEP_ERROR": units.steps([float(error) for _, error in steps]),
            "PROBABILITY": [round(average.chance_of_barrier(one), 3) for one in barriers],
        }
    )
