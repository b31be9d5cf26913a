"""Bytes to text, for every file that a person may have saved."""

import codecs
import os
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, AnyStr

from petrokit._base.errors import FileError, warn
from petrokit._base.names import did_you_mean
from petrokit._base.output import PathLike

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 1 << 16
_CONTROLS = bytes([*range(0x09), *range(0x0E, 0x1A), *range(0x1B, 0x20)])
_PLAIN = bytes(range(128)) + "µ°º²³±·\xa0".encode("cp1252")  # the signs of units raise no doubt


@contextmanager
def opened(path: PathLike, *, limit: int) -> Iterator[IO[bytes]]:
    """The file, open for reading. `limit` is the most bytes to accept."""
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise FileError(f"Give the path of a file, not {path!r:.60}.")
    file = Path(path)
    try:
        if file.is_dir():
            raise FileError(f"{file} is a folder. Name a file in it.")
        with file.open("rb") as stream:
            _check_size(file, os.fstat(stream.fileno()).st_size, limit)
            yield stream
    except FileNotFoundError:
        others: list[str] = []
        with suppress(OSError):
            others = [other.name for other in file.parent.iterdir()]
        hint = " Download it first." if "://" in str(path) else did_you_mean(file.name, others)
        raise FileError(f"There is no file {path}.{hint}") from None
    except OSError as error:
        raise FileError(f"Cannot read {file}: {error.strerror or error}.") from None


def _check_size(file: PathLike, size: int, limit: int) -> None:
    if size > limit:
        raise FileError(f"{file} is larger than the limit of {limit:,} bytes for this kind of file.")


def read_text(path: PathLike, *, limit: int) -> str:
    """The file's text with `\\n` line ends. `limit` is the most bytes to accept."""
    with opened(path, limit=limit) as stream:
        data = stream.read(os.fstat(stream.fileno()).st_size)
        while more := stream.read(max(_SAMPLE, len(data) // 8)):  # a pipe has no size
            data += more
            _check_size(path, len(data), limit)
    encoding = _wide_or_marked(data)
    if encoding is None and b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n")  # cheaper before decoding
    text = _decode(data, encoding, path)
    del data  # a large file is not held twice
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    # DOS programs end a file with Ctrl-Z, and copies of tapes are padded with zeros.
    text = text.rstrip("\x1a\x00").lstrip("\ufeff")
    if text.endswith("\x1a\n"):
        text = text[:-2]
    sample = text[:_SAMPLE]
    if _count_of_controls(sample) > max(2, len(sample) // 50):
        raise FileError(f"{path} is not text: it holds binary data. Check that it is the file you meant.")
    if text.isascii():
        return text
    head, tail = _head_and_plain_tail(text)
    return unicodedata.normalize("NFC", head) + tail  # macOS writes é as e and an accent


def _count_of_controls(text: str) -> int:
    data = text.encode()
    return len(data) - len(data.translate(None, _CONTROLS))


def _head_and_plain_tail(whole: AnyStr) -> tuple[AnyStr, AnyStr]:
    """A log's letters are all in its header. The megabytes of ASCII below need no slow decoding."""
    tail = whole[_SAMPLE:]
    return (whole[:_SAMPLE], tail) if tail.isascii() else (whole, whole[:0])


def encoding_of(data: bytes) -> str:
    """The encoding that `read_text` takes these bytes to be in. Coding in it keeps a byte-order mark."""
    for mark, name in _MARKS:
        if data.startswith(mark) and name != "utf-8-sig":
            return name + ("-le" if mark.startswith(b"\xff") else "-be")
    wide = _wide_or_marked(data)
    if wide not in (None, "utf-8-sig"):
        return str(wide)
    with suppress(UnicodeDecodeError):
        data.decode("utf-8")
        return "utf-8"
    data = data.removeprefix(codecs.BOM_UTF8)
    return "utf-8" if _is_damaged_utf8(data) else _code_page(data[:_SAMPLE])


def _is_damaged_utf8(data: bytes) -> bool:
    """If most of what is not ASCII decodes well, it is damaged UTF-8 rather than a code page."""
    mixed = data[:_SAMPLE].decode("utf-8", errors="replace")
    return len(mixed) - len(mixed.encode("ascii", errors="ignore")) > 2 * mixed.count("\ufffd")


def _wide_or_marked(data: bytes) -> str | None:
    """The encoding that a byte-order mark names, or UTF-16 where every other byte is zero. Else None."""
    if marked := next((name for mark, name in _MARKS if data.startswith(mark)), None):
        return marked
    even, odd = data[:2000:2], data[1:2000:2]
    for zeros, letters, name in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.6 * len(zeros) and letters.count(0) < 0.05 * len(letters):
            return name
    return None


def _decode(data: bytes, encoding: str | None, path: PathLike) -> str:
    """In the encoding found; else as UTF-8, or failing that in a Windows code page, with a warning."""
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding not in (None, "utf-8-sig"):
            raise FileError(f"{path} starts as {encoding} text but is damaged or cut short.") from None
    data = data.removeprefix(codecs.BOM_UTF8)
    if _is_damaged_utf8(data):
        warn(f"{Path(path).name} is UTF-8 with some stray bytes, which are read as \ufffd.")
        return data.decode("utf-8", errors="replace")
    page = _code_page(data[:_SAMPLE])
    head, tail = _head_and_plain_tail(data)
    text = head.decode(page, errors="replace") + tail.decode("ascii")
    letters = head.translate(None, _PLAIN)[:200].decode(page, errors="replace")
    if letters and not _count_of_controls(text[:_SAMPLE]):
        warn(
            f"{Path(path).name} is not UTF-8, so it was read as Windows-{page[2:]}. If letters such as "
            f"'{''.join(dict.fromkeys(letters))[:6]}' are wrong, save it as UTF-8."
        )
    return text


def _code_page(sample: bytes) -> str:
    """Cyrillic fills whole words with high bytes; Western accents stand among plain letters."""
    in_words = sum(map(len, re.findall(rb"(?<![A-Za-z\xc0-\xff])[\xc0-\xff]{2,}+(?![A-Za-z])", sample)))
    as_unit = len(re.findall(rb"[./]\xec\s", sample))  # м, the metre
    among_latin = len(re.findall(rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]", sample))
    return "cp1251" if in_words + as_unit > 2 * among_latin else "cp1252"
