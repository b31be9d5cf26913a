"""A field of 200 wells, LAS in to LAS out, against a plain lasio and numpy loop; and 2,000 against 200."""

import csv
import subprocess
import sys
import tempfile
from pathlib import Path

import lasio
import numpy as np
from harness import Ratio, best_of
from interpretation import SCRIPT, UNITS, assert_same_curves, by_hand, synthetic_well

import petrokit as pk

WELLS, ROWS = 200, 30_000
LOOPED = 10  # the peer has no start-up, and takes the same time for each well, so it is timed on these few
FEW, MANY, ZONES, PLUGS = 200, 2_000, 20, 20
# Runs a command. Prints its processor time, and its largest process's peak memory in kB (bytes on macOS).
MEASURE = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, capture_output=True); "
    "use = resource.getrusage(resource.RUSAGE_CHILDREN); print(use.ru_utime + use.ru_stime, use.ru_maxrss)"
)


def _seconds_and_megabytes(command):
    seconds, peak = map(float, subprocess.check_output([sys.executable, "-c", MEASURE, *command]).split())
    return seconds, peak / (1e6 if sys.platform == "darwin" else 1e3)


def _loop(paths, folder):
    folder.mkdir()
    for path in paths:
        las = lasio.read(path)
        for name, values in by_hand({name: las[name] for name in UNITS}).items():
            las.append_curve(name, values)
        las.write(str(folder / path.name), version=2)


def _command(root, paths, name):
    return [
        sys.executable,
        "-m",
        "petrokit",
        "run",
        root / "script.pk",
        *paths,
        "-o",
        root / name,
        "--no-html",
    ]


def _against_lasio():
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        (root / "script.pk").write_text(SCRIPT + "report NET = thickness(PAY)", encoding="utf-8")
        paths = [root / f"well{number}.las" for number in range(WELLS)]
        for number, path in enumerate(paths):
            synthetic_well(ROWS, number).write(path)
        ours = best_of(
            1, lambda: subprocess.run(_command(root, paths, "ours"), check=True, capture_output=True)
        )[0]
        theirs = best_of(1, lambda: _loop(paths[:LOOPED], root / "theirs"))[0] * WELLS / LOOPED
        for path in paths[:LOOPED:4]:
            found = (
                {c.mnemonic: c.data for c in lasio.read(root / side / path.name).curves}
                for side in ("ours", "theirs")
            )
            assert_same_curves(*found, tolerance=1e-5)  # lasio writes five decimals
        yield Ratio(
            f"{WELLS} wells of {ROWS:,} rows, LAS to LAS",
            f"lasio and numpy loop, from {LOOPED} wells",
            ours,
            theirs,
            0.1,
        )
        if sys.platform != "win32":
            peaks = [_seconds_and_megabytes(_command(root, paths[:n], f"first{n}"))[1] for n in (WELLS, 20)]
            yield Ratio(f"Peak memory of a process, {WELLS} wells", "20 wells", *peaks, 1.1, "MB")


def _with_shared_files(count, listed):
    """Runs `count` small wells. One file has the tops of `listed` wells, and one the core of half of them."""
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        (root / "script.pk").write_text("X = GR/2; report NET = thickness(GR < 60)", encoding="utf-8")
        tops, core = ["WELL,ZONE,TOP [m]"], ["WELL,DEPTH [m],CPOR [%]"]
        depth = pk.Q(1000.25 + np.arange(10 * ZONES) / 2, "m")
        for number in range(count):
            logs = {"GR": pk.Q(np.resize([30.0, 90.0], len(depth)), "gAPI")}
            pk.Well(f"W-{number}", depth, logs).write(root / "wells" / f"{number}.las")
        for number in range(listed):
            tops += [
                f"W-{number},Unit {zone},{1000 + 5 * zone + bool(zone) * number % 3}" for zone in range(ZONES)
            ]
            core += [f"W-{number},{1001 + 4 * plug},{10 + plug}" for plug in range(PLUGS) if number % 2]
        (root / "tops.csv").write_text("\n".join(tops), encoding="utf-8")
        (root / "core.csv").write_text("\n".join(core), encoding="utf-8")
        shared = ["--tops", root / "tops.csv", "--table", f"core={root / 'core.csv'}", "--jobs", "1"]
        cost = _seconds_and_megabytes([*_command(root, [root / "wells"], "out"), *shared])
        with (root / "out" / "report.csv").open(encoding="utf-8-sig") as stream:
            totals = {
                row["zone"]: float(row["value"]) for row in csv.DictReader(stream) if row["well"] == "FIELD"
            }
        assert len(totals) == ZONES + 1 and np.isclose(totals["ALL"], 50 * count)
        return cost


def _growth():
    (seconds, peak), (few_seconds, few_peak) = _with_shared_files(MANY, MANY), _with_shared_files(FEW, FEW)
    field = f"{MANY:,} wells with one tops and one core file"
    yield Ratio(f"Processor time a well, {field}", f"{FEW} wells", seconds / MANY, few_seconds / FEW, 1.1)
    yield Ratio(
        f"Peak memory, {field}", f"{FEW} wells, same files", peak, _with_shared_files(FEW, MANY)[1], 1.1, "MB"
    )
    # A shared file is parsed whole, so a longer one does cost memory.
    yield Ratio(f"Peak memory, {field}", f"{FEW} wells, files a tenth as long", peak, few_peak, None, "MB")


def run():
    yield from _against_lasio()
    if sys.platform != "win32":
        yield from _growth()
