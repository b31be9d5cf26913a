"""Runs the DLIS and LIS readers in a process of their own.

dlisio's compiled code can crash on a damaged file, which would take a notebook or a field run with it.
"""

import pickle
import subprocess
import sys
from pathlib import Path

from petrokit._base.errors import FileError, PetrokitError, collect_warnings, warn
from petrokit._files.frame import Frame

_CHILD = (
    "import pickle, sys; sys.path[:], *job = pickle.load(sys.stdin.buffer); "
    "from petrokit._files.dlis_lis.child_process import serve; serve(*job)"
)


def read_apart(path: Path, kind: str) -> list[Frame]:
    job = pickle.dumps((sys.path, kind, str(path)))
    child = subprocess.run([sys.executable, "-P", "-c", _CHILD], input=job, capture_output=True, check=False)
    if child.returncode:
        detail = child.stderr.decode(errors="replace").strip().rpartition("\n")[2][:200]
        raise FileError(
            f"{path.name} cannot be read as {kind}: dlisio stopped ({detail or f'code {child.returncode}'}), "
            "as it can on a damaged file. Get a fresh copy."
        )
    outcome, doubts = pickle.loads(child.stdout)
    if isinstance(outcome, PetrokitError):
        raise outcome
    for message in doubts:
        warn(message)
    return list(outcome)


def serve(kind: str, path: str) -> None:
    from petrokit._files.dlis_lis.dlis import read_dlis
    from petrokit._files.dlis_lis.lis import read_lis

    outcome: list[Frame] | PetrokitError
    with collect_warnings() as doubts:
        try:
            outcome = (read_dlis if kind == "DLIS" else read_lis)(Path(path))
        except PetrokitError as error:
            outcome = error
    pickle.dump((outcome, doubts), sys.stdout.buffer)
