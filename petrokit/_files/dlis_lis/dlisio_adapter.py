"""What the DLIS and LIS readers share: opening a file with dlisio, and converting what it gives."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from petrokit._base.errors import FileError, import_extra, warn
from petrokit._files.frame import Frame, Values, library_faults, text_values
from petrokit._files.numbers import spelled

# What moves six digits before the point, for numbers from 1e5 down to 1e-13. Others get the null.
_SIX_DIGITS = np.array([np.nan, *(10**power for power in range(19))], dtype=float)


@contextmanager
def open_with_dlisio(path: Path, kind: str) -> Iterator[tuple[Any, Any]]:
    """dlisio's module for this format, and the file's logical files."""
    dlisio = import_extra("dlisio", "formats", f"Reading {kind}")
    module = getattr(dlisio, kind.lower())

    def warn_of_breach(message: str) -> None:
        warn(f"{path.name} breaks the {kind} standard. {' '.join(message.split())[:300]}")

    dlisio.common.set_encodings(["latin1"])  # tried after UTF-8
    handler = dlisio.common.ErrorHandler(major=warn_of_breach)
    with library_faults(path.name, kind), module.load(str(path), error_handler=handler) as files:
        yield module, files


def frames_with_rows(frames: list[Frame], source: str) -> list[Frame]:
    """The frames that hold data, under distinct names that a script can write."""
    named: dict[str, Frame] = {}
    for frame in filter(len, frames):
        name = frame.name if frame.name[:1].isalpha() else f"frame_{frame.name}"
        name = f"{name}_{len(named) + 1}" if name in named else name
        named[name] = attrs.evolve(frame, name=name)
    if not named:
        raise FileError(f"{source} holds no curve data: it is only a header, or was cut short.")
    return list(named.values())


def as_text(value: Any) -> str:
    if isinstance(value, float | np.floating):
        return spelled(float(f"{value:.7g}"))
    text = value.decode("latin-1") if isinstance(value, bytes) else "" if value is None else str(value)
    return text.strip(" \0")


def as_values(data: Values) -> Values:
    """A channel as floats or text, with one value or one flat array for each depth."""
    if data.ndim > 1:
        data = data.reshape(len(data), int(np.prod(data.shape[1:])))
        data = data[:, 0] if data.shape[1] == 1 else data
    if data.dtype.kind not in "biuf":
        return text_values([as_text(value) for value in data.ravel()]).reshape(data.shape)
    with np.errstate(all="ignore"):
        return _as_shortest_decimals(data) if data.dtype == np.float32 else data.astype(float)


def _as_shortest_decimals(single: Values) -> Values:
    """Single-precision values as the decimals that they stand for: 2.35, not 2.3499999046."""
    single = np.ascontiguousarray(single)
    exact = values = single.astype(float)
    exponent = np.floor(np.log10(np.abs(exact)))
    scale = _SIX_DIGITS.take(np.where((exponent > -14) & (exponent < 6), 6 - exponent, 0).astype(np.intp))
    for more in (1000, 100, 10, 1):
        rounded = np.rint(exact * (scale * more)) / (scale * more)
        values = np.where(rounded.astype(np.float32) == single, rounded, values)
    return values
