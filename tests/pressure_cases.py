"""Random wells of formation tests with a known truth, and the contact finder's record on them.

`python tests/pressure_cases.py COUNT FIRST_SEED` prints the table in docs/validation.md.
"""

import sys
import warnings
from typing import NamedTuple

import numpy as np

import petrokit as pk

KINDS = ("contact", "three fluids", "barrier and contact", "two wells", "tight", "one fluid", "barrier")
BAR_PER_M = 0.0980665


class Case(NamedTuple):
    table: pk.Table
    level: float  # the free-water level, or NaN where the tests do not reach one
    barriers: int


def case(kind, seed):
    random = np.random.default_rng([KINDS.index(kind), seed])
    count, span, top = random.integers(12, 36), random.uniform(60, 250), random.uniform(1500, 4000)
    depth = top + np.sort(random.uniform(0, span, count))
    gas, oil, water = BAR_PER_M * random.uniform([0.1, 0.55, 0.98], [0.3, 0.86, 1.15])
    level = np.quantile(depth, random.uniform(0.6 if kind in KINDS[1:3] else 0.3, 0.8))
    lighter = gas if kind != "three fluids" and random.random() < 0.3 else oil
    pressure = 0.11 * top + np.maximum(lighter * (depth - level), water * (depth - level))
    if kind in ("one fluid", "barrier"):
        level, pressure = np.nan, 0.11 * top + random.choice([gas, oil, water]) * (depth - top)
    if kind == "three fluids":
        pressure += (oil - gas) * np.maximum(np.quantile(depth, random.uniform(0.2, 0.35)) - depth, 0)
    if "barrier" in kind:
        above = depth < np.quantile(depth, random.uniform(0.2, 0.35))
        pressure += above * random.choice([-1, 1]) * 10 ** random.uniform(np.log10(0.5), 1)

    mobility = 10 ** random.normal(0.6 if kind == "tight" else 1.7, 0.9, count)
    pressure += random.normal(0, 10 ** random.uniform(-2, -0.9), count)  # a gauge good to 0.01 to 0.13 bar
    pressure += 10 ** random.uniform(-1, 0.3) / mobility * random.lognormal(0, 0.7, count)  # supercharging
    pressure += (random.random(count) < 0.04) * random.choice([-3, 2, 25], count) * random.random(count)
    columns = {"TVDSS": pk.Q(depth, "m"), "MOBILITY": pk.Q(mobility, "mD/cP")}
    if kind == "two wells":
        well = random.integers(0, 2, count)
        pressure += random.normal(0, 0.1, 2)[well]
        columns["WELL"] = np.array(["A", "B"])[well]
    return Case(pk.Table({**columns, "PRESSURE": pk.Q(pressure, "bar")}), level, int("barrier" in kind))


def record(kind, seeds, with_mobility=True):
    """Counts of cases, and the errors in metres of the levels that were given."""
    counts = dict.fromkeys(("level given", "within its error", "false barrier", "missed barrier"), 0)
    misses = []
    for seed in seeds:
        table, level, barriers = case(kind, seed)
        columns = [column for column in table.columns.values() if with_mobility or column.name != "MOBILITY"]
        with warnings.catch_warnings(action="ignore", category=pk.PetrokitWarning):
            found = pk.models.find_fluid_contacts(pk.Table(columns))
        miss = abs(found.free_water_level.m_as("m") - level)
        counts["level given"] += bool(np.isfinite(found.free_water_level.magnitude))
        counts["within its error"] += bool(miss <= found.free_water_level_error.m_as("m"))
        counts["false barrier"] += len(found.barriers) > barriers
        counts["missed barrier"] += len(found.barriers) < barriers
        misses += [miss] * bool(np.isfinite(miss))
    return counts, misses


if __name__ == "__main__":
    count, first = map(int, sys.argv[1:3])
    for kind, with_mobility in [*((kind, True) for kind in KINDS), ("contact", False), ("one fluid", False)]:
        counts, misses = record(kind, range(first, first + count), with_mobility)
        errors = np.percentile(misses, [50, 95, 100]).round(1) if misses else ""
        print(
            kind,
            "" if with_mobility else "(no mobility)",
            counts,
            "median, P95 and worst miss:",
            errors,
            flush=True,
        )
