"""Runs the DLIS and LIS readers in a process of their own, with caps on its memory and time.

On a damaged file dlisio's compiled code can crash, loop or allocate without bound, which would take a
notebook, a field run or the whole machine with it. The process takes far longer to start than a file takes
to read, so it waits a while for the next file. Each file has its own caps.
"""

import atexit
import contextlib
import os
import pickle
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

from petrokit._base.errors import FileError, PetrokitError, collect_warnings, warn
from petrokit._files.frame import Frame

# The child gets the parent's import path, so that it runs the same petrokit.
_CHILD = (
    "import pickle, sys; sys.path[:], idle = pickle.load(sys.stdin.buffer); "
    "from petrokit._files.dlis_lis.child_process import serve; serve(idle)"
)
# A value takes 1 to 4 bytes in the file and 8 in a curve, and is copied a few times on its way.
_BASE_MEMORY, _MEMORY_PER_BYTE = 1_500_000_000, 40
_BASE_SECONDS, _SECONDS_PER_BYTE = 120.0, 2e-6
_IDLE_SECONDS = 30.0

Answer = tuple[list[Frame] | PetrokitError, list[str]]  # and the warnings


class _Child:
    """The parent's handle on one process."""

    def __init__(self) -> None:
        self.started_with = _CHILD, list(sys.path)
        self.has_timed_out = False
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115 - `stop` closes it; a pipe could fill up
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _CHILD],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # its threads' buffers would fill the cap
        )
        self._unsent = pickle.dumps(([str(Path(folder).absolute()) for folder in sys.path], _IDLE_SECONDS))

    def ask(self, job: tuple[str, str, int], seconds: float) -> Answer | None:
        """None if the process ended, or was ended, without an answer."""
        process = self._process
        assert process.stdin and process.stdout
        limit = threading.Timer(seconds, self._time_out)
        limit.start()
        try:
            process.stdin.write(self._unsent + pickle.dumps(job))
            process.stdin.flush()
            self._unsent = b""
            answer: Answer = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(5)  # for its exit code
            return None
        finally:
            limit.cancel()
        return answer

    def _time_out(self) -> None:
        self.has_timed_out = True
        self._process.kill()

    def last_words(self) -> str:
        self._errors.seek(0)
        said = self._errors.read().decode(errors="replace").strip().rpartition("\n")[2][:200]
        return said or f"code {self._process.returncode}"

    def stop(self) -> None:
        with contextlib.suppress(OSError), self._errors, self._process:  # which closes its pipes, and waits
            self._process.kill()


# By the parent's process id, since a forked copy of the parent must not speak to the same child.
_waiting: dict[int, _Child] = {}


@atexit.register
def stop_waiting_child() -> None:
    if child := _waiting.pop(os.getpid(), None):
        child.stop()


def read_in_child(path: Path, kind: str) -> list[Frame]:
    """The frames of a file of this kind, DLIS or LIS. The child's warnings and errors are passed on."""
    child = _waiting.pop(os.getpid(), None)
    if child and child.started_with != (_CHILD, sys.path):
        child.stop()
    elif child:
        try:
            return _read_with(child, path, kind)
        except PetrokitError:
            # It may have stopped waiting, or an earlier file may have harmed it. So a new one decides.
            if child.has_timed_out:
                raise
    return _read_with(_Child(), path, kind)


def _read_with(child: _Child, path: Path, kind: str) -> list[Frame]:
    """The child is kept for the next file only if this one was read."""
    is_kept = False
    try:
        size = path.stat().st_size
        memory, seconds = _BASE_MEMORY + _MEMORY_PER_BYTE * size, _BASE_SECONDS + _SECONDS_PER_BYTE * size
        answer = child.ask((kind, str(path.absolute()), memory), seconds)
        refusal = f"{path.name} cannot be read as {kind}: dlisio"
        if child.has_timed_out:
            raise FileError(
                f"{refusal} was stopped at the limit of {seconds:,.0f} s for a file of this size. "
                "It is probably damaged. Get a fresh copy."
            )
        if answer is None:
            raise FileError(
                f"{refusal} stopped ({child.last_words()}), as it can on a damaged file. Get a fresh copy."
            )
        outcome, warnings = answer
        if isinstance(outcome, PetrokitError):
            raise outcome
        is_kept = _waiting.setdefault(os.getpid(), child) is child
    finally:
        if not is_kept:
            child.stop()
    for message in warnings:
        warn(message)
    return outcome


def serve(idle_seconds: float) -> None:
    """The child's side: answers each job on standard input, until that ends or none comes for a while."""
    with contextlib.suppress(OSError):
        os.chdir(tempfile.gettempdir())  # Windows would not let the user's folder be moved meanwhile
    while True:
        idle = threading.Timer(idle_seconds, os._exit, [0])
        idle.start()
        try:
            kind, path, memory = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        finally:
            idle.cancel()
        with collect_warnings() as warnings:
            pickle.dump((read_within(kind, Path(path), memory), warnings), sys.stdout.buffer, protocol=5)
        sys.stdout.buffer.flush()


def read_within(kind: str, path: Path, memory: int) -> list[Frame] | PetrokitError:
    """Caps this process's memory from now on, and reads the file. So it is only for a child."""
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
