"""Array channels, axes and repeated names, in a DLIS file built here from the RP66 V1 record layout."""

import os
import struct
import subprocess
import sys

import numpy as np
import pytest

import petrokit as pk
from petrokit._files.dlis_lis import child_process

FLOAT, BYTE, COUNT, IDENTIFIER, NAME = 2, 15, 18, 19, 23  # representation codes


def identifier(text):
    return bytes([len(text)]) + text.encode("latin-1")


def object_name(name, copy=0):
    return bytes([1, copy]) + identifier(name)


def attribute(code, *values, unit=""):
    pack = {FLOAT: struct.Struct(">f").pack, IDENTIFIER: identifier, NAME: bytes}.get(
        code, lambda n: bytes([n])
    )
    return bytes([0x2F, len(values), code]) + identifier(unit) + b"".join(map(pack, values))


def record(body, kind, explicit):
    padding = 16 + len(body) % 2
    segment = struct.pack(">HBB", 4 + len(body) + padding, 0x81 if explicit else 0x01, kind)
    segment += body + bytes([padding]) * padding
    return struct.pack(">HBB", 4 + len(segment), 0xFF, 1) + segment


def object_set(title, kind, labels, objects):
    template = b"".join(b"\x30" + identifier(label) for label in labels)
    body = b"".join(b"\x70" + name + b"".join(attributes) for name, *attributes in objects)
    return record(b"\xf0" + identifier(title) + template + body, kind, True)


def dlis_bytes(echoes=None):
    def channel(name, unit, size=1, *axis):
        units = attribute(IDENTIFIER, unit)
        return (
            name,
            attribute(BYTE, FLOAT),
            units,
            (size > 1 and echoes) or attribute(COUNT, size),
            attribute(NAME, *axis),
        )

    fine = [object_name("DEPT"), object_name("GR"), object_name("GR", 1), object_name("ECHO")]
    coarse = [object_name("DEPT", 1), object_name("DT")]
    channels = [channel(name, unit) for name, unit in zip(fine, ("m", "gAPI", "gAPI"), strict=False)]
    channels += [
        channel(fine[3], "pu", 3, object_name("T")),
        channel(coarse[0], "m"),
        channel(coarse[1], "µs/ft"),
    ]
    frames = [
        (object_name(name), attribute(NAME, *names), attribute(IDENTIFIER, "BOREHOLE-DEPTH"))
        for name, names in (("FINE", fine), ("COARSE", coarse))
    ]
    axis = (object_name("T"), attribute(FLOAT, 0.5, unit="ms"), attribute(FLOAT, 250, unit="us"))
    rows = [
        ("FINE", 1, 100, 50.1, 60, 3, 2, 1),
        ("FINE", 2, 100.1, -999.25, 61, 6, 5, 4),
        ("COARSE", 1, 100, 90),
    ]
    return b"".join(
        [
            b"   1V1.00RECORD 8192".ljust(80),
            object_set("FILE-HEADER", 0, ["ID"], [(object_name("0"), attribute(IDENTIFIER, "synthetic"))]),
            object_set("ORIGIN", 1, ["WELL-NAME"], [(object_name("O"), attribute(IDENTIFIER, "Ø-1"))]),
            object_set("AXIS", 2, ["COORDINATES", "SPACING"], [axis]),
            object_set("CHANNEL", 3, ["REPRESENTATION-CODE", "UNITS", "DIMENSION", "AXIS"], channels),
            object_set("FRAME", 4, ["CHANNELS", "INDEX-TYPE"], frames),
            *(
                record(object_name(name) + struct.pack(f">B{len(values)}f", number, *values), 0, False)
                for name, number, *values in rows
            ),
        ]
    )


def test_arrays_repeated_names_and_frames(file):
    path = file("w.dlis", dlis_bytes())
    well = pk.read(path)
    assert (well.name, list(well.curves), well.depth.values.tolist()) == (
        "Ø-1",
        ["GR", "GR_2", "ECHO"],
        [100, 100.1],
    )
    np.testing.assert_array_equal(well["GR"].values, [50.1, np.nan])
    assert well["ECHO"].values.tolist() == [[3, 2, 1], [6, 5, 4]]
    assert well["ECHO"].axis.m_as("ms").tolist() == [0.5, 0.75, 1]
    assert well.tables["COARSE"]["DT"].unit == "us/ft"
    assert list(pk.read(path, frame=2).curves) == ["DT"]


@pytest.mark.parametrize("size", [40, 80, 200, -5])
def test_a_file_cut_short_is_refused(file, size):
    with pytest.raises(pk.FileError, match="cut short"):
        child_process.read_in_child(file("w.dlis", dlis_bytes()[:size]), "DLIS")


def test_a_crash_in_dlisio_is_a_refusal(file, monkeypatch):
    monkeypatch.setattr(child_process, "_CHILD", "import os; os._exit(139)")
    with pytest.raises(pk.FileError, match=r"dlisio stopped \(code 139\)"):
        pk.read(file("w.dlis", dlis_bytes()))


def test_a_child_that_hangs_is_stopped(file, monkeypatch):
    monkeypatch.setattr(child_process, "_CHILD", "import time; time.sleep(60)")
    monkeypatch.setattr(child_process, "_BASE_SECONDS", 0.2)
    with pytest.raises(pk.FileError, match="stopped at the limit"):
        pk.read(file("w.dlis", dlis_bytes()))


capped = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap on memory")


@capped
def test_a_huge_allocation_is_refused_at_the_cap(file):
    """One row of an array channel that claims 500 million elements would take 2 GB."""
    size = attribute(COUNT, 3)
    claimed = size[:-1] + (0xC0000000 | 500_000_000).to_bytes(4)
    with pytest.raises(pk.FileError, match=r"more than the limit of 1\.5 GB of memory"):
        pk.read(file("w.dlis", dlis_bytes(echoes=claimed)))


@capped
def test_damage_raises_only_petrokit_errors(file):
    """A child for each file would take minutes, so one capped child reads them all."""
    random, paths = np.random.default_rng(3), []
    for number in range(150):
        damaged = bytearray(dlis_bytes())
        damaged[random.integers(80, len(damaged))] = random.integers(256)
        paths.append(str(file(f"{number}.dlis", bytes(damaged))))
    program = (
        "import pathlib, sys; from petrokit._files.dlis_lis.child_process import read_within\n"
        "for path in sys.argv[1:]: print(type(read_within('DLIS', pathlib.Path(path), 10**9)).__name__)"
    )
    child = subprocess.run(
        [sys.executable, "-W", "ignore", "-c", program, *paths],
        capture_output=True,
        text=True,
        timeout=300,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
    )
    outcomes = child.stdout.split()
    assert (len(outcomes), set(outcomes)) == (150, {"list", "FileError"}), child.stderr


def waiting_process():
    return child_process._waiting[os.getpid()]._process


def test_one_child_reads_file_after_file_but_none_follows_a_damaged_one(file, monkeypatch):
    pk.read(file("a.dlis", dlis_bytes()))
    first = waiting_process()
    monkeypatch.chdir(file("b.dlis", dlis_bytes()).parent)
    pk.read("b.dlis")
    assert waiting_process() is first
    with pytest.raises(pk.FileError, match="cut short"):
        pk.read(file("c.dlis", dlis_bytes()[:200]))
    assert first.poll() is not None and not child_process._waiting


def test_a_child_that_has_waited_long_enough_ends_and_is_replaced(file, monkeypatch):
    child_process.stop_waiting_child()
    monkeypatch.setattr(child_process, "_IDLE_SECONDS", 0.5)
    rows = len(pk.read(file("w.dlis", dlis_bytes())))
    assert waiting_process().wait(30) == 0
    assert len(pk.read(file("w.dlis", dlis_bytes()))) == rows


@capped
def test_a_child_that_is_used_again_has_each_files_own_caps(file, monkeypatch):
    import resource
    import signal

    path = file("w.dlis", dlis_bytes())
    for cap in (1_200_000_000, 1_400_000_000):
        monkeypatch.setattr(child_process, "_BASE_MEMORY", cap)
        pk.read(path)
        assert (
            resource.prlimit(waiting_process().pid, resource.RLIMIT_AS)[0] == cap + 40 * path.stat().st_size
        )
    waiting_process().send_signal(signal.SIGSTOP)
    monkeypatch.setattr(child_process, "_BASE_SECONDS", 0.2)
    with pytest.raises(pk.FileError, match="stopped at the limit"):
        pk.read(path)
