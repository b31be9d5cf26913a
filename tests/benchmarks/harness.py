"""What every benchmark shares. Each `bench_*.py` has a `run()` that yields `Ratio`s."""

import importlib
import os
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

PUBLIC_DATA = Path(os.environ.get("PETROKIT_DATA", Path(__file__).parents[3] / "shared" / "data"))


class Ratio(NamedTuple):
    """petrokit's cost beside a peer's, measured in one run after their results were checked equal."""

    task: str
    peer: str
    ours: float
    theirs: float
    at_most: float | None = None  # the target for ours / theirs
    unit: str = "s"


def best_of(repeats, function, clock=time.perf_counter):
    """The least time that `function` took, and its result."""
    times = []
    for _ in range(repeats):
        start = clock()
        result = function()
        times.append(clock() - start)
    return min(times), result


def in_turns(turns, repeats, *functions, clock=time.process_time):
    """Each function's best time. They take turns, so that a busy moment falls on all.

    Processor time suits work on one core of this process. Give `time.perf_counter` for any other.
    """
    return np.min([[best_of(repeats, one, clock)[0] for one in functions] for _ in range(turns)], axis=0)


def peer_module(module, package):
    """A peer that petrokit itself does not need; or None, with a word to say so."""
    try:
        return importlib.import_module(module)
    except ImportError:
        print(f"Skipped the rows against {package}, which is not installed.", file=sys.stderr)
        return None


def has_public_data(rows):
    if not PUBLIC_DATA.is_dir():
        print(f"Skipped {rows}: set PETROKIT_DATA to the folder of public well data.", file=sys.stderr)
    return PUBLIC_DATA.is_dir()


def python_command(folder, *arguments):
    """A function that runs Python with compiled bytecode, as after an install; a checkout may have none."""
    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder)}
    return partial(
        subprocess.run, [sys.executable, *arguments], check=True, capture_output=True, env=environment
    )
