"""The sums behind a pay summary. Each sample is judged once, and a zone then adds up only its own rows."""

import numpy as np

import petrokit as pk
from petrokit_logs.evaluation.zone_shares import ZoneShares

ROUNDING = 1e-9  # 15 % passes a cut-off of 0.15, however it was rounded
TRIALS = {"porosity": np.arange(41) / 100, "vsh": np.arange(51) / 50, "sw": np.arange(51) / 50}

Sums = dict[str, float]


def _averaged(logs: dict[str, pk.Array]) -> dict[str, pk.Array]:
    """What each sample adds, for each metre of it, to the sum and to the weight of each average.

    Each average has its own weight, so that nulls do not dilute it.
    """
    porosity, k = logs["porosity"], logs["permeability"]
    terms = {}
    for name, weights, values in (
        ("porosity", 1, porosity),
        ("vsh", 1, logs["vsh"]),
        ("sw", porosity, logs["sw"]),
        ("k", 1, k),
        ("log_k", 1, np.log(np.maximum(k, 1e-300))),
        ("inverse_k", 1, 1 / np.maximum(k, 1e-300)),
    ):
        weighted = weights * values
        null = np.isnan(weighted)
        terms[name], terms[f"{name} weight"] = np.where(null, 0, weighted), np.where(null, 0.0, weights)
    return terms


class CountedRock:
    """Reservoir or pay, ready to be summed over any zone."""

    def __init__(self, flag: pk.Array, logs: dict[str, pk.Array]) -> None:
        self._net, self._is_non_net = np.flatnonzero(flag == 1), flag == 0
        terms = _averaged({name: log[self._net] for name, log in logs.items()})
        self._names, self._terms = ["net", *terms], np.array([np.ones(len(self._net)), *terms.values()])

    def sums(self, zone: ZoneShares) -> Sums:
        """Everything that adds across wells."""
        inside, net = zone.among(self._net)
        totals = np.einsum("ij,j", self._terms[:, inside], net).tolist()
        non_net = float(zone.shares[self._is_non_net[zone.rows]].sum())
        return {"gross": zone.gross, "non_net": non_net, **dict(zip(self._names, totals, strict=True))}


class Sweep:
    """Net and hydrocarbon thickness at each trial value of one cut-off, with the others held."""

    def __init__(self, name: str, logs: dict[str, pk.Array], others_pass: pk.Array) -> None:
        self._rows = np.flatnonzero((others_pass == 1) & ~np.isnan(logs[name]))
        self._hydrocarbon = logs["porosity"][self._rows] * (1 - logs["sw"][self._rows])
        # The trials are put in order from the strictest, so that a sample passes all after its first.
        self._sign = sign = -1 if name == "porosity" else 1
        self._limits = sign * TRIALS[name][::sign] + ROUNDING
        self._first_passed = np.searchsorted(self._limits, sign * logs[name][self._rows])

    def thicknesses(self, zone: ZoneShares) -> pk.Array:
        (inside, net), trials = zone.among(self._rows), len(self._limits)
        amounts = (net, net * self._hydrocarbon[inside])
        gained = [np.bincount(self._first_passed[inside], amount, trials)[:trials] for amount in amounts]
        return np.cumsum(gained, axis=1, dtype=float)[:, :: self._sign]
