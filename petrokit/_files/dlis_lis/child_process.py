"""Runs the DLIS and LIS readers in a process of their own, with caps on its memory and time.

On a damaged file dlisio's compiled code can crash, loop or allocate without bound, which would take a
notebook, a field run or the whole machine with it.
"""

import contextlib
import os
import pickle
import subprocess
import sys
from pathlib import Path

from petrokit._base.errors import FileError, PetrokitError, collect_warnings, warn
from petrokit._files.frame import Frame

# The child gets the parent's import path, so that it runs the same petrokit.
_CHILD = (
    "import pickle, sys; sys.path[:], *job = pickle.load(sys.stdin.buffer); "
    "from petrokit._files.dlis_lis.child_process import serve; serve(*job)"
)
# A value takes 1 to 4 bytes in the file and 8 in a curve, and is copied a few times on its way.
_BASE_MEMORY, _MEMORY_PER_BYTE = 1_500_000_000, 40
_BASE_SECONDS, _SECONDS_PER_BYTE = 120.0, 2e-6


def read_in_child(path: Path, kind: str) -> list[Frame]:
    """The frames of a file of this kind, DLIS or LIS. The child's warnings and errors are passed on."""
    size = path.stat().st_size
    memory, seconds = _BASE_MEMORY + _MEMORY_PER_BYTE * size, _BASE_SECONDS + _SECONDS_PER_BYTE * size
    refusal = f"{path.name} cannot be read as {kind}: dlisio"
    try:
        child = subprocess.run(
            [sys.executable, "-P", "-c", _CHILD],
            input=pickle.dumps((sys.path, kind, str(path), memory)),
            capture_output=True,
            check=False,
            timeout=seconds,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # its threads' buffers would fill the cap
        )
    except subprocess.TimeoutExpired:
        raise FileError(
            f"{refusal} was stopped at the limit of {seconds:,.0f} s for a file of this size. "
            "It is probably damaged. Get a fresh copy."
        ) from None
    if child.returncode:
        detail = child.stderr.decode(errors="replace").strip().rpartition("\n")[2][:200]
        raise FileError(
            f"{refusal} stopped ({detail or f'code {child.returncode}'}), "
            "as it can on a damaged file. Get a fresh copy."
        )
    outcome, warnings = pickle.loads(child.stdout)
    if isinstance(outcome, PetrokitError):
        raise outcome
    for message in warnings:
        warn(message)
    return list(outcome)


def serve(kind: str, path: str, memory: int) -> None:
    """The child's side: writes the frames or the error, and the warnings, to standard output."""
    with collect_warnings() as warnings:
        outcome = read_within(kind, Path(path), memory)
    pickle.dump((outcome, warnings), sys.stdout.buffer)


def read_within(kind: str, path: Path, memory: int) -> list[Frame] | PetrokitError:
    """Caps this process's memory for good, and reads the file. So it is only for a child."""
    from petrokit._files.dlis_lis.dlis import read_dlis
    from petrokit._files.dlis_lis.lis import read_lis

    _cap_memory(memory)
    try:
        return (read_dlis if kind == "DLIS" else read_lis)(path)
    except PetrokitError as error:
        if not isinstance(error.__cause__, MemoryError):
            return error
    return FileError(
        f"{path.name} cannot be read as {kind}: dlisio asked for more than the limit of "
        f"{memory / 1e9:.1f} GB of memory for a file of this size. It is probably damaged. Get a fresh copy."
    )


def _cap_memory(most: int) -> None:
    if sys.platform == "win32":
        return  # it has no such limit; the cap on time still holds
    import resource

    with contextlib.suppress(ValueError, OSError):  # macOS may refuse, as may a lower hard limit
        resource.setrlimit(resource.RLIMIT_AS, (most, resource.getrlimit(resource.RLIMIT_AS)[1]))
