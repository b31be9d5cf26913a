import gc
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick",
    derandomize=True,
    max_examples=50,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("quick")

# The tests already fill every core, so numpy's idle threads would only spin. It reads this as it loads.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.pop("COLUMNS", None)  # printed tables would be fitted to it

# A shell makes its background jobs ignore Ctrl-C, which the commands that tests stop would inherit.
if threading.current_thread() is threading.main_thread():
    signal.signal(signal.SIGINT, signal.default_int_handler)

PUBLIC_DATA = Path(os.environ.get("PETROKIT_DATA", Path(__file__).parents[2] / "shared" / "data"))


def pytest_collection_finish():
    """What has been imported stays to the end, and searching it for garbage again and again is slow."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(scope="session")
def data():
    """The folder of public well files, which their licences keep out of the repository."""
    if not PUBLIC_DATA.is_dir():
        pytest.skip("the public well files are absent; set PETROKIT_DATA to their folder")
    return PUBLIC_DATA


@pytest.fixture(scope="session")
def petrokit():
    """Runs the command in a process of its own. No mistake of a user's may end in a traceback."""

    def run(*arguments, cwd=None, status=0, env=None):
        command = [sys.executable, "-m", "petrokit", *map(str, arguments)]
        environment = {**os.environ, "PYTHONIOENCODING": "utf-8", **(env or {})}
        done = subprocess.run(
            command, cwd=cwd, capture_output=True, env=environment, encoding="utf-8", errors="replace"
        )
        assert "Traceback" not in done.stderr and "unexpectedly" not in done.stderr, done.stderr
        assert done.returncode == status, done.stderr
        return done

    return run
