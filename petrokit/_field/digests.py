"""Digests, by which a later run knows whether anything has changed."""

import hashlib
from pathlib import Path


def digest_of(*parts: object) -> str:
    """Of the parts' reprs."""
    return hashlib.sha256(repr(parts).encode("utf-8", "replace")).hexdigest()


def file_digest(path: Path) -> str | None:
    """Of the contents. None for what is absent, unreadable, or like a pipe can be read only once."""
    try:
        if not path.is_file():
            return None
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError:
        return None
