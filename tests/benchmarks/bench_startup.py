"""Start-up time, as whole processes."""

import tempfile
import time
from pathlib import Path

import numpy as np
from harness import Ratio, in_turns, python_command
from interpretation import synthetic_well


def run():
    with tempfile.TemporaryDirectory() as folder:
        path, well = Path(folder, "small.las"), synthetic_well(200)
        well.write(path)
        commands = [
            ("-c", "import numpy"),
            ("-c", "import petrokit"),
            ("-c", "import petrokit; petrokit.Well"),
            ("-m", "petrokit", "eval", path, "VSH = (GR - 20)/100"),
        ]
        runs = [python_command(folder, *command) for command in commands]
        printed = runs[-1]().stdout.decode().splitlines()
        assert np.isclose(float(printed[1].split(",")[1]), (well["GR"].values[0] - 20) / 100)
        peer, imported, loaded, evaluated = in_turns(12, 1, *runs, clock=time.perf_counter)
    yield Ratio("`import petrokit`", "`import numpy`", imported, peer, 4)
    yield Ratio("The same, and loading units and objects at first use", "`import numpy`", loaded, peer)
    yield Ratio("`petrokit eval`, 200 rows", "`import numpy`", evaluated, peer, 7)
