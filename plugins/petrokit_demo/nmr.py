"""The synthetic field's NMR echo trains, the same log as a vendor's bins, and a pressure build-up."""

from itertools import pairwise
from pathlib import Path

import numpy as np

import petrokit as pk
from petrokit_demo.labelling import write_labelled
from petrokit_demo.truth import CORE_SHIFT, CORED, FINE_STEP, LABEL, TOPS, UNCORED, truth

ECHO_SPACING, ECHOES = 0.9, 500  # ms, and their number
NOISE = 0.004  # v/v
RESOLUTION = 0.15  # m
BUILD_UP_PERMEABILITY = 240.0  # mD

_T2 = np.geomspace(0.3, 3000, 60)  # ms
_BIN_EDGES = (0, 1, 3, 10, 33, 100, 300, 1000, 1e4)  # ms
_BIN_NOISE = 0.1  # as a share of each fine bin
_SEEDS = {CORED: 1, UNCORED: 2}


def _peak(centre: pk.Array | float, width: float) -> pk.Array:
    shape = np.exp(-0.5 * (np.log10(_T2 / np.asarray(centre)[..., None]) / width) ** 2)
    return np.asarray(shape / shape.sum(axis=-1, keepdims=True))


def _distribution(name: str) -> tuple[pk.Array, pk.Curve]:
    """The depths over the oil zone, and the true T2 distribution of a flushed zone full of filtrate."""
    rock = truth(name)
    bound = rock.porosity * rock.swirr
    films = _peak(np.where(rock.shale, 2.5, 12.0), 0.22)
    # Relaxivity varies from bed to bed, so T2 alone does not give the permeability.
    beds = np.unique(rock.permeability, return_inverse=True)[1]
    pores = _peak(150 * 10 ** np.random.default_rng(0).normal(0, 0.13, beds.max() + 1)[beds], 0.2)
    fine = bound[:, None] * films + (rock.porosity - bound)[:, None] * pores
    tvdss = np.interp(rock.depth, rock.md, rock.tvdss)
    depth = rock.depth[(tvdss > TOPS["Oil"] - 2) & (tvdss < TOPS["Transition"] + 2)]
    return depth, pk.models.t2_distribution(rock.blur(fine, RESOLUTION, depth), t2=_T2)


def _well(name: str, depth: pk.Array, curves: list[pk.Curve]) -> pk.Well:
    return pk.Well(name, pk.Q(depth, "m"), curves, header={"FLD": "Synthetic turbidite", "COMP": LABEL})


def logged(name: str) -> pk.Well:
    """The raw echo trains."""
    depth, water = _distribution(name)
    echoes = pk.models.simulate_echoes(water, ECHO_SPACING, ECHOES, noise=NOISE, seed=_SEEDS[name])
    curve = pk.Curve(
        "ECHO", echoes.to("pu").values.round(1), "pu", description="CPMG echoes (synthetic)", axis=echoes.axis
    )
    return _well(name, depth, [curve])


def delivered(name: str) -> pk.Well:
    """The log as a vendor delivers it: eight coarse bins, with porosity, free fluid and T2LM."""
    depth, water = _distribution(name)
    noise = np.random.default_rng(_SEEDS[name]).lognormal(0, _BIN_NOISE, water.values.shape)
    water = pk.models.t2_distribution(water.values * noise, t2=_T2)
    curves = {
        f"CBP{number}": pk.models.porosity_nmr(water, above=low, below=high)
        for number, (low, high) in enumerate(pairwise(_BIN_EDGES), start=1)
    }
    curves |= {
        "TCMR": pk.models.porosity_nmr(water),
        "CMFF": pk.models.ffi_cutoff(water),
        "T2LM": pk.models.t2_log_mean(water),
    }
    return _well(name, depth, [pk.Curve(key, log.values.round(4), log.unit) for key, log in curves.items()])


def plugs() -> pk.Table:
    """Plugs at driller's depth, from beds thick enough for the tool to read alone."""
    rock = truth(CORED)
    reach = round(RESOLUTION / FINE_STEP)
    rows = np.flatnonzero(rock.sand & (rock.tvdss < TOPS["Transition"]))[::reach]
    near = rock.permeability[rows[:, None] + np.arange(-reach, reach + 1)]
    rows = rows[np.ptp(near, axis=1) == 0]
    measured = rock.permeability[rows] * 10 ** np.random.default_rng(4).normal(0, 0.1, len(rows))
    columns = {"CPERM": pk.Q(measured.round(3), "mD")}
    return pk.Table(columns, pk.Q((rock.md[rows] - CORE_SHIFT).round(2), "m"))


def build_up() -> pk.Table:
    """After 24 h at 400 m3/d of 1.1 cP oil, with a volume factor of 1.2, from 12 m of sand."""
    hours = np.geomspace(0.002, 36, 160)
    slope = pk.Q(400, "m3/d") * 1.2 * pk.Q(1.1, "cP") / (pk.Q(BUILD_UP_PERMEABILITY, "mD") * pk.Q(12, "m"))
    horner = np.log((24 + hours) / hours)
    afterflow = 9 * np.exp(-hours / 0.02)  # a stand-in for wellbore storage and skin
    bar = 256 - slope.m_as("bar") / (4 * np.pi) * (horner + afterflow)
    bar += np.random.default_rng(3).normal(0, 0.02, len(hours))
    return pk.Table({"TIME": pk.Q(hours.round(6), "h"), "PRESSURE": pk.Q(bar.round(3), "bar")})


def write(folder: Path) -> list[list[str]]:
    """Write the files, and return the arguments of `petrokit run` for them."""
    for name in (CORED, UNCORED):
        logged(name).write(folder / f"{name}_nmr.las")
        delivered(name).write(folder / f"{name}_nmr_bins.las")
    write_labelled(plugs(), folder / f"{CORED}_nmr_core.csv")
    write_labelled(build_up(), folder / f"{CORED}_build_up.csv")
    core = ["--tops", "tops.csv", "--table", f"core={CORED}_nmr_core.csv"]
    return [["nmr_log", f"{CORED}_nmr_bins.las", *core], ["nmr_permeability", f"{CORED}_nmr.las", *core]]
