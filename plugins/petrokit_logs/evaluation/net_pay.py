"""Cut-offs, and the sums and averages of the rock that passes them."""

from functools import reduce
from typing import TYPE_CHECKING, Annotated, Any

import attrs
import numpy as np

import petrokit as pk
from petrokit_logs.arguments import Flag, Fraction, Proportion, floats, require
from petrokit_logs.evaluation.pay_sums import ROUNDING, TRIALS, CountedRock, Sums, Sweep
from petrokit_logs.evaluation.sensitivity_chart import SensitivityChart
from petrokit_logs.evaluation.zone_shares import WHOLE_WELL, zone_shares

if TYPE_CHECKING:
    from matplotlib.figure import Figure

AnyPorosity = Annotated[Fraction, pk.curve("PHIE"), pk.nullable]
AnyVsh = Annotated[Fraction, pk.curve("VSH"), pk.nullable]
AnySw = Annotated[Fraction, pk.curve("SW"), pk.nullable]


def passes_cutoffs(*margins: pk.Array) -> pk.Array:
    """1 where no margin is negative and 0 where any is, even beside a null; otherwise null."""
    least, least_known = reduce(np.minimum, margins), reduce(np.fmin, margins)
    return np.where(least_known < -ROUNDING, 0, np.where(np.isnan(least), np.nan, 1))


@pk.model
def flag_reservoir(
    porosity: AnyPorosity, vsh: AnyVsh, porosity_cutoff: Proportion, vsh_cutoff: Proportion
) -> Flag:
    """Flag of reservoir rock: porous enough and clean enough.

    1 where porosity >= porosity_cutoff and vsh <= vsh_cutoff. A sample that fails one test is 0 even if the
    other log is null.

    Range: null where a null log leaves it undecided.
    Source: Worthington and Cosentino (2005).

    >>> pk.models.flag_reservoir([0.15, 0.1, np.nan], [0.5, 0.2, 0.2], 0.15, 0.5).magnitude
    array([ 1.,  0., nan])
    """
    return passes_cutoffs(porosity - porosity_cutoff, vsh_cutoff - vsh)


@pk.model
def flag_pay(
    porosity: AnyPorosity,
    vsh: AnyVsh,
    sw: AnySw,
    porosity_cutoff: Proportion,
    vsh_cutoff: Proportion,
    sw_cutoff: Proportion,
) -> Flag:
    """Flag of pay: reservoir rock that holds enough hydrocarbon.

    1 where `flag_reservoir` is and sw <= sw_cutoff.

    Range: null where a null log leaves it undecided.
    Source: Worthington and Cosentino (2005).

    >>> pk.models.flag_pay(0.2, 0.1, [0.3, 0.7], 0.1, 0.5, 0.6).magnitude
    array([1., 0.])
    """
    return passes_cutoffs(porosity - porosity_cutoff, vsh_cutoff - vsh, sw_cutoff - sw)


Key = tuple[str, str, str]  # zone, kind of rock, basis of thickness


def _figures(rows: list[Sums], unit: str) -> dict[str, pk.Quantity]:
    """The summary's columns: thicknesses as they are, and each sum divided by its weight."""
    total = {name: np.array([row[name] for row in rows]) for name in rows[0]}

    def mean(name: str) -> pk.Array:
        return floats(total[name] / np.where(total[f"{name} weight"] > 0, total[f"{name} weight"], np.nan))

    def length(values: pk.Array) -> pk.Quantity:
        return pk.Q(np.round(values, 9) + 0, "m").to(unit)

    figures = {
        "GROSS": length(total["gross"]),
        "NET": length(total["net"]),
        "UNKNOWN": length(np.maximum(total["gross"] - total["net"] - total["non_net"], 0)),
        "NET_TO_GROSS": pk.Q(total["net"] / np.where(total["gross"] > 0, total["gross"], np.nan), "v/v"),
        "POROSITY": pk.Q(mean("porosity"), "v/v"),
        "VSH": pk.Q(mean("vsh"), "v/v"),
        "SW": pk.Q(mean("sw"), "v/v"),
        "PORE_THICKNESS": length(total["porosity"]),
        "HYDROCARBON_THICKNESS": length(total["sw weight"] - total["sw"]),
    }
    if total["k weight"].any():
        figures["K_ARITHMETIC"] = pk.Q(mean("k"), "mD")
        figures["K_GEOMETRIC"] = pk.Q(np.exp(mean("log_k")), "mD")
        figures["K_HARMONIC"] = pk.Q(1 / mean("inverse_k"), "mD")
    return figures


@attrs.frozen(eq=False, repr=False, kw_only=True)
class PaySummary(pk.Result):
    """`zones` has a row for each zone, kind of rock (reservoir, pay) and basis (measured, vertical).

    `sensitivity` gives each zone's pay as one cut-off varies and the others stay, in vertical thickness if
    the path is known.
    """

    zones: pk.Table
    sensitivity: pk.Table
    _unit: str
    _basis: str
    _sums: dict[Key, Sums]
    _curves: dict[Key, pk.Array]  # by zone, cut-off and basis: net and hydrocarbon thickness at each trial
    _cutoffs: dict[str, set[float]]

    def draw(self, figure: "Figure") -> None:
        self._chart().draw(figure)

    def _repr_svg_(self) -> str:
        return self._chart().svg()

    def _chart(self) -> SensitivityChart:
        shown = {key[:2]: curve for key, curve in self._curves.items() if key[2] == self._basis}
        curves = {key: floats(pk.Q(curve, "m").m_as(self._unit)) for key, curve in shown.items()}
        return SensitivityChart(curves, self._cutoffs, self._unit, self._basis)


def _summary(
    sums: dict[Key, Sums], curves: dict[Key, pk.Array], cutoffs: dict[str, set[float]], unit: str
) -> PaySummary:
    names: dict[str, Any] = dict(
        zip(("ZONE", "ROCK", "BASIS"), map(list, zip(*sums, strict=True)), strict=True)
    )
    basis = "vertical" if "vertical" in names["BASIS"] else "measured"
    shown = {key[:2]: curve for key, curve in curves.items() if key[2] == basis}
    net, hydrocarbon = pk.Q(np.hstack(list(shown.values())), "m").m_as(unit)
    sensitivity = {
        "ZONE": [zone for zone, cutoff in shown for _ in TRIALS[cutoff]],
        "CUTOFF": [cutoff for _, cutoff in shown for _ in TRIALS[cutoff]],
        "VALUE": pk.Q(np.concatenate([TRIALS[cutoff] for _, cutoff in shown]), "v/v"),
        "NET": pk.Q(net, unit),
        "HYDROCARBON_THICKNESS": pk.Q(hydrocarbon, unit),
    }
    return PaySummary(
        zones=pk.Table(names | _figures(list(sums.values()), unit)),
        sensitivity=pk.Table(sensitivity),
        unit=unit,
        basis=basis,
        sums=sums,
        curves=curves,
        cutoffs=cutoffs,
    )


@pk.model
def summarize_pay(
    porosity: AnyPorosity,
    vsh: AnyVsh,
    sw: AnySw,
    porosity_cutoff: Proportion,
    vsh_cutoff: Proportion,
    sw_cutoff: Proportion,
    *,
    permeability: Annotated[pk.Array, "mD", pk.valid(0)] | None = None,
    not_pay: Annotated[Flag, pk.nullable] | None = None,
    well: pk.Well,
) -> PaySummary:
    """Net reservoir and net pay by zone, with their averages and their sensitivity to each cut-off.

    A sample stands for the interval centred on it, and counts in a zone by its overlap. Cut-offs are
    inclusive, and may differ by zone. Porosity, shale and permeability are averaged by thickness, and Sw by
    pore volume. Rock that is unlogged, or that a null leaves undecided, is UNKNOWN, and stays in the gross.
    The row ALL runs from the first sample to the last, so zones that reach beyond the log add up to more.
    Rock flagged in `not_pay`, such as possible pay, may be reservoir but is never pay.

    Range: vertical thickness needs a survey or a TVD curve, and is not corrected for the dip of the beds.
    Source: Worthington and Cosentino (2005).

    >>> well = pk.Well("A", pk.Q([100, 101, 102], "m"))
    >>> summary = well.models.summarize_pay([0.2, 0.2, 0.05], 0.1, [0.2, 0.9, 1], 0.1, 0.5, 0.6)
    >>> summary.zones["ROCK"].values, summary.zones["NET"].values
    (array(['reservoir', 'pay'], dtype=object), array([2., 1.]))
    """
    given = {"porosity": porosity, "vsh": vsh, "sw": sw, "permeability": permeability}
    cutoffs = {"porosity": porosity_cutoff, "vsh": vsh_cutoff, "sw": sw_cutoff}
    require(
        all(
            v is None or v.shape in ((), (len(well),)) for v in [*given.values(), *cutoffs.values(), not_pay]
        ),
        "summarize_pay takes curves of the whole well, and reports every zone. Call it on the well.",
    )
    logs = {name: np.broadcast_to(np.nan if v is None else v, len(well)) for name, v in given.items()}
    margins = {name: (cutoffs[name] - logs[name]) * (-1 if name == "porosity" else 1) for name in cutoffs}
    allowed = np.zeros(()) if not_pay is None else -floats(not_pay == 1)
    flags = {
        "reservoir": passes_cutoffs(margins["porosity"], margins["vsh"]),
        "pay": passes_cutoffs(allowed, *margins.values()),
    }
    others = {
        name: passes_cutoffs(allowed, *(m for other, m in margins.items() if other != name))
        for name in margins
    }
    rocks = {name: CountedRock(flag, logs) for name, flag in flags.items()}
    sweeps = {name: Sweep(name, logs, others[name]) for name in cutoffs}
    sums: dict[Key, Sums] = {}
    curves: dict[Key, pk.Array] = {}
    for basis in ("measured", "vertical") if "TVD" in well else ("measured",):
        for zone in zone_shares(well, basis == "vertical"):
            if (flags["reservoir"][zone.unknown] == 1).any():
                pk.warn("The well's path does not cover all its reservoir, so vertical net is too low.")
            sums |= {(zone.name, name, basis): rock.sums(zone) for name, rock in rocks.items()}
            curves |= {(zone.name, name, basis): sweep.thicknesses(zone) for name, sweep in sweeps.items()}
    used = {name: set(np.unique(values[~np.isnan(values)])) for name, values in cutoffs.items()}
    return _summary(sums, curves, used, well.depth.unit)


@pk.model
def combine_pay(*summaries: PaySummary) -> PaySummary:
    """Several wells' pay summaries as one, by adding the sums and only then dividing.

    Zones of the same name are added. Vertical thickness is kept only if every well has it.

    Range: the averages are weighted by the wells' thickness, not by the area that each stands for.
    Source: see `summarize_pay`.

    >>> wells = [pk.Well("A", pk.Q([0, step], "ft")) for step in (25, 10)]
    >>> first = wells[0].models.summarize_pay(0.195, 0, 0.25, 0.1, 0.5, 0.6)
    >>> second = wells[1].models.summarize_pay(0.165, 0, 0.30, 0.1, 0.5, 0.6)
    >>> pk.models.combine_pay(first, second).zones["PORE_THICKNESS"].quantity[1]
    <13.05 ft>
    """
    require(summaries, "combine_pay needs at least one result of summarize_pay.")
    bases = {"measured", min(summary._basis for summary in summaries)}
    sums: dict[Key, Sums] = {}
    curves: dict[Key, pk.Array] = {}
    for summary in summaries:
        for key, row in summary._sums.items():
            if key[2] in bases:
                sums[key] = {name: value + sums.get(key, {}).get(name, 0) for name, value in row.items()}
        curves |= {
            key: curve + curves.get(key, 0) for key, curve in summary._curves.items() if key[2] in bases
        }
    used = {name: set().union(*(summary._cutoffs[name] for summary in summaries)) for name in TRIALS}
    in_order = dict(sorted(sums.items(), key=lambda item: (item[0][2], item[0][0] == WHOLE_WELL)))
    return _summary(in_order, curves, used, summaries[0]._unit)
