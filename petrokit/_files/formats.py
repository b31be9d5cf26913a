"""Which format a file is in, by its content and not its name."""

import re
from pathlib import Path

from petrokit._base.errors import FileError
from petrokit._base.output import PathLike
from petrokit._base.text_decoding import opened, read_text
from petrokit._files.frame import MOST_BYTES, MOST_TABLE_BYTES, Frame, Options, check_lines
from petrokit._files.las.reader import count_of_las_sections, read_las
from petrokit._files.tables.delimiters import Grid, split_text
from petrokit._files.tables.text import read_text_table

_FOREIGN = {
    b"%PDF": "a PDF document. Export its table as CSV",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file. Save it as xlsx or CSV",
    b"\x1f\x8b": "compressed with gzip. Unpack it first",
    b"7z\xbc\xaf": "an archive. Unpack it first",
    b"Rar!": "an archive. Unpack it first",
    b"\x89PNG": "a picture. Use the digital log",
    b"\xff\xd8\xff": "a picture. Use the digital log",
    b"II*\x00": "a picture. Use the digital log",
    b"MM\x00*": "a picture. Use the digital log",
    b"MATLAB": "a MATLAB file. Export its table as CSV",
    b"\x89HDF": "an HDF5 file. Export its table as CSV",
    b"PAR1": "a Parquet file. Load it with pandas and use pk.Well.from_pandas",
    b"version https://git-lfs": "a Git LFS pointer, not the data. Run git lfs pull",
}


def read_frames(path: PathLike, options: Options) -> list[Frame]:
    """Every frame, sheet or data set of a file in any format. Slow imports wait until their format is met."""
    kind, source = _binary_kind(path), Path(path).name
    if kind == "xlsx":
        from petrokit._files.tables.xlsx import read_workbook

        return read_workbook(Path(path), options)
    if kind:
        from petrokit._files.dlis_lis.child_process import read_in_child

        return read_in_child(Path(path), kind)
    text = _text(path)
    suffix = Path(path).suffix.lower()
    if suffix == ".json" or re.match(r'\s*(\[\s*)?\{\s*"|\s*\[\s*\]\s*$', text[:1000]):
        from petrokit._files.json_log import read_json

        return read_json(_table_sized(text, source), source)
    check_lines(text, source)
    if count_of_las_sections(text) > (suffix != ".las"):
        return read_las(text, source, options)
    if suffix == ".las":
        raise FileError(
            f"{source} is not a LAS file: it has no ~V, ~C or ~A section. If it is a table, "
            "name it .csv or .txt."
        )
    return [read_text_table(_table_sized(text, source), source, options)]


def read_grid(path: PathLike) -> Grid:
    """The cells of a text table, or of a workbook's first sheet that is more than a column of notes."""
    if _binary_kind(path) == "xlsx":
        from petrokit._files.tables.xlsx import read_grids

        return max(read_grids(Path(path)).values(), key=lambda grid: len(grid.rows[0].cells) > 1)
    text, source = _text(path), Path(path).name
    check_lines(text, source)
    return split_text(_table_sized(text, source), source)


def _text(path: PathLike) -> str:
    text = read_text(path, limit=MOST_BYTES)
    if not text or text.isspace():
        raise FileError(f"{path} is empty.")
    if re.match(r"\s*<(!doctype|html|\?xml)", text[:1000], re.IGNORECASE):
        raise FileError(f"{path} is a web page or XML, not a well file. Download or export the data again.")
    return text


def _table_sized(text: str, source: str) -> str:
    if len(text) > MOST_TABLE_BYTES:
        raise FileError(
            f"{source} is larger than the limit of {MOST_TABLE_BYTES:,} bytes for a table. Split it."
        )
    return text


def _binary_kind(path: PathLike) -> str | None:
    """xlsx, DLIS or LIS by the first bytes; None for text. Other known kinds of file are refused."""
    if isinstance(path, str | Path) and Path(path).is_fifo():
        return None  # it can be read only once
    with opened(path, limit=MOST_BYTES) as stream:
        head = stream.read(512)
    for start, what in _FOREIGN.items():
        if head.startswith(start):
            raise FileError(f"{path} is {what}.")
    if head.startswith(b"LASF"):
        raise FileError(f"{path} is a lidar point cloud, which shares the name LAS with well logs.")
    if head.startswith(b"PK\x03\x04"):
        return "xlsx"
    if re.search(rb"V1\.\d\dRECORD", head[:200]):
        return "DLIS"
    # LIS opens with a reel, tape or file header record, which a 12-byte tape mark may precede.
    for at in (0, 12):
        record = head[at : at + 6]
        if len(record) == 6 and record[0] < 2 and record[4] in (128, 130, 132) and not record[5]:
            return "LIS"
    return None
