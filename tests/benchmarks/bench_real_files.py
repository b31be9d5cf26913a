"""Reading public files: LAS beside las-read-rs, and DLIS beside dlisio alone."""

import time
from functools import partial

import numpy as np
from harness import PUBLIC_DATA, Ratio, has_public_data, in_turns, peer_module

import petrokit as pk

# Every public file of over 2 MB that the peer can read. It fails on wrapped files, LAS 3.0 and Latin-1.
LARGE = ("volve/F12_logs.las", "volve/19SR_logs.las", "las_field/massape_7mp22.las", "las_field/f03_02.las")
SMALLER = "volve/19SR_cpi.las"  # 0.9 MB, where petrokit's checks of units and nulls weigh more


def _assert_same(well, columns, tolerance=0):
    """A peer leaves nulls as they are written."""
    for name, curve in well.curves.items():
        known = ~np.isnan(curve.values)
        np.testing.assert_allclose(curve.values[known], columns[name][known], rtol=tolerance, err_msg=name)


def _las(lasio_rs):
    def theirs(path):
        las = lasio_rs.read(str(path))
        return {name: np.asarray(las[name]) for name in las.keys()}  # noqa: SIM118 - it is no dict

    for name in (*LARGE, SMALLER):
        path = PUBLIC_DATA / name
        _assert_same(pk.read(path), theirs(path))
        times = in_turns(8, 2, partial(pk.read, path), partial(theirs, path))
        yield Ratio(f"read {path.name}", "las-read-rs, into numpy", *times, 0.8 if name in LARGE else None)


def _dlis(dlisio):
    def theirs(path, with_header=False):
        with dlisio.dlis.load(str(path)) as files:
            for file in files if with_header else ():
                [(channel.units, channel.long_name) for frame in file.frames for channel in frame.channels]
                [(parameter.values, parameter.long_name) for parameter in file.parameters]
            return [frame.curves(strict=False) for file in files for frame in file.frames]

    for path in sorted(PUBLIC_DATA.glob("binary/*.dlis")):
        well = pk.read(path)  # which also starts the reading process, as a field's first file does
        rows = next(frame for frame in theirs(path) if len(frame) == len(well))
        _assert_same(well, rows, tolerance=1e-6)
        peers = partial(theirs, path, with_header=True), partial(theirs, path)
        ours, whole, bare = in_turns(8, 2, partial(pk.read, path), *peers, clock=time.perf_counter)
        task = f"read {path.name}, after another DLIS"
        yield Ratio(task, "dlisio: curves, units and parameters", ours, whole, 1.5)
        yield Ratio(task, "dlisio: curves only", ours, bare, 1.5)


def run():
    if has_public_data("the reading of real files"):
        if lasio_rs := peer_module("lasio_rs", "las-read-rs"):
            yield from _las(lasio_rs)
        if dlisio := peer_module("dlisio", "dlisio"):
            yield from _dlis(dlisio)
