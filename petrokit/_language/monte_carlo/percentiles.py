"""Monte Carlo: draws, and the percentiles and tornado that come of them."""

import hashlib
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from typing import IO, Any

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError
from petrokit._base.names import did_you_mean, listing
from petrokit._language.bound_script import Bound
from petrokit._language.check.checked import Output
from petrokit._language.monte_carlo.iterations import Sampler, Tally, without_numbers
from petrokit._language.monte_carlo.tornado import Bar, tornado
from petrokit._language.outcome import WHOLE_WELL, Row, Run
from petrokit._language.run.frame import Frame
from petrokit._objects.curve import Curve, derive
from petrokit._units.quantity import Array

LEVELS = (10, 50, 90)  # P10 is the low end
MOST_SAMPLES = 1_000_000
_IN_MEMORY = 8_000_000  # bytes of one curve's iterations; more go to a temporary file


def quantiles(label: str, samples: int, seed: int) -> Array:
    """Latin hypercube draws that depend on the label and the seed alone, not on the well or the worker."""
    random = np.random.default_rng([seed, *hashlib.sha256(label.upper().encode()).digest()[:8]])
    return np.clip((random.permutation(samples) + random.random(samples)) / samples, 1e-12, 1 - 1e-12)


def percentiles(values: Array) -> Array:
    """P10, P50 and P90 along the last axis, by the linear rule, without the nulls."""
    ordered = np.sort(values)
    last = np.maximum(np.count_nonzero(~np.isnan(ordered), axis=-1, keepdims=True) - 1, 0)
    places = last * np.array(LEVELS) / 100
    low, high = (np.take_along_axis(ordered, end(places).astype(int), -1) for end in (np.floor, np.ceil))
    return np.asarray(low + (high - low) * (places - np.floor(places)))


def percentile_rows(row: Row, outcomes: Array) -> list[Row]:
    figures = zip(LEVELS, percentiles(outcomes).tolist(), strict=True)
    return [row._replace(name=f"{row.name}.P{level}", value=value) for level, value in figures]


def check_options(samples: int, seed: int, curves: Sequence[str]) -> None:
    if not isinstance(samples, int | np.integer) or samples == 1 or not 0 <= samples <= MOST_SAMPLES:
        raise PetrokitError(
            f"The number of samples is a whole number from 2 to {MOST_SAMPLES:,}, not {samples}."
        )
    if not isinstance(seed, int | np.integer) or seed < 0:
        raise PetrokitError(f"The seed is a whole number of zero or more, not {seed}.")
    if curves and not samples:
        raise PetrokitError("Percentile curves need a number of samples: --samples 1000, or samples=1000.")


def sampled(
    bound: Bound, frame: Frame, values: list[Any], run: Run, samples: int, seed: int, names: Sequence[str]
) -> Run:
    """The central run with percentiles beside each reported number, percentile curves and a tornado."""
    outputs = list(_chosen(bound.checked.outputs, names))
    sampler = Sampler(bound, frame, values, outputs)
    tally = Tally(bound, frame, values, sampler.varying, samples)
    draws = {label: quantiles(label, samples, seed) for label in sampler.labels}
    with ExitStack() as stack:
        stores = [(o, stack.enter_context(tempfile.SpooledTemporaryFile(_IN_MEMORY))) for o in outputs]
        for turn in sampler.iterations(draws, samples):
            tally.add(turn)
            for output, store in stores:
                store.write(np.ascontiguousarray(frame.as_log(values[output.node.index])).data)
        curves = [
            curve for output, store in stores for curve in _curves(run.well[output.name], store, samples)
        ]
    outcomes, rows, spoiled = tally.outcomes(), [], list(_warnings_of_draws(sampler, run.warnings, samples))
    for row in run.report:
        rows.append(row)
        if not isinstance(row.value, str):
            rows += percentile_rows(row, outcomes.get((row.zone, row.name), np.array([row.value])))
    bars = list(_bars(sampler, Tally(bound, frame, values, sampler.varying, 2 * len(draws) + 1), run.report))
    return attrs.evolve(
        run,
        well=run.well.with_curves(*curves),
        outputs=(*run.outputs, *(curve.name for curve in curves)),
        report=tuple(rows),
        results={**run.results, **({"tornado": tornado(bars)} if bars else {})},
        notes=(
            *run.notes,
            f"Percentiles are of {samples:,} iterations with seed {seed}. P10 is the low end.",
        ),
        warnings=(*run.warnings, *spoiled, *_warnings(outcomes, bool(draws))),
        sums=list(tally.sums(run._sums, samples)),
    )


def _warnings_of_draws(sampler: Sampler, central: Sequence[str], samples: int) -> Iterator[str]:
    """What models said of some draws, and not of the central values."""
    known = [without_numbers(message) for message in central]
    for (span, kind), (example, times) in sampler.said.items():
        if not any(message.endswith(kind) for message in known):
            advice = " A null adds nothing to a sum, which lowers its percentiles. Narrow the distribution."
            place = f"{span.place}: " if span else ""
            said = example + advice if "null" in example else example
            yield f"{place}in {times:,} of {samples:,} iterations: {said}"


def _warnings(outcomes: dict[tuple[str, str], Array], has_draws: bool) -> Iterator[str]:
    if not has_draws:
        yield (
            "Nothing reported depends on a distribution, so every percentile is the value itself. "
            "Write, for example, param M = normal(2, 0.1)."
        )
    nulls = {f"{name} in {zone}": np.isnan(found) for (zone, name), found in outcomes.items()}
    if partly := [name for name, null in nulls.items() if null.any() and not null.all()]:
        yield f"These were null in some iterations, which their percentiles leave out: {listing(partly, 10)}."


def _chosen(outputs: list[Output], names: Iterable[str]) -> Iterator[Output]:
    numeric = {output.name.upper(): output for output in outputs if output.unit is not None}
    for name in dict.fromkeys(name.upper() for name in names):
        if name not in numeric:
            raise PetrokitError(
                f"The script has no output curve {name} in a stated unit.{did_you_mean(name, numeric)} "
                f"It has: {listing(numeric)}."
            )
        yield numeric[name]


def _curves(central: Curve, store: IO[bytes], samples: int) -> list[Curve]:
    rows = len(central)
    figures = np.empty((rows, len(LEVELS)))
    width = max(1, _IN_MEMORY // (8 * samples))
    for start in range(0, rows, width):
        block = np.empty((min(width, rows - start), samples))
        for turn in range(samples):
            store.seek(8 * (turn * rows + start))
            block[:, turn] = np.frombuffer(store.read(8 * len(block)))
        figures[start : start + width] = percentiles(block)
    return [
        derive(central, name=f"{central.name}_P{level}", values=figures[:, place].copy())
        for place, level in enumerate(LEVELS)
    ]


def _bars(sampler: Sampler, tally: Tally, rows: Sequence[Row]) -> Iterator[Bar]:
    """Each distribution at its own P10 and P90, with the others at their medians."""
    count = 2 * len(sampler.labels) + 1
    draws = {label: np.full(count, 0.5) for label in sampler.labels}
    for place, shares in enumerate(draws.values()):
        shares[2 * place : 2 * place + 2] = 0.1, 0.9
    for turn in sampler.iterations(draws, count):
        tally.add(turn)
    outcomes = tally.outcomes()
    whole = {row.name for row in rows if row.zone == WHOLE_WELL and row.value == row.value}
    for row in rows:
        if (row.zone, row.name) in outcomes and (row.zone == WHOLE_WELL or row.name not in whole):
            *ends, base = outcomes[row.zone, row.name].tolist()
            for place, label in enumerate(sampler.labels):
                yield Bar(row.name, row.zone, row.unit, label, base, *ends[2 * place : 2 * place + 2])
