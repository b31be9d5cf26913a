"""Array channels, axes and repeated names, in a DLIS file built here from the RP66 V1 record layout."""

import struct

import numpy as np
import pytest

import petrokit as pk
from petrokit._files.dlis_lis import child_process
from petrokit._files.dlis_lis.dlis import read_dlis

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


def dlis_bytes():
    def channel(name, unit, size=1, *axis):
        units = attribute(IDENTIFIER, unit)
        return name, attribute(BYTE, FLOAT), units, attribute(COUNT, size), attribute(NAME, *axis)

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
        read_dlis(file("w.dlis", dlis_bytes()[:size]))


def test_a_crash_in_dlisio_is_a_refusal(file, monkeypatch):
    monkeypatch.setattr(child_process, "_CHILD", "import os; os._exit(139)")
    with pytest.raises(pk.FileError, match=r"dlisio stopped \(code 139\)"):
        pk.read(file("w.dlis", dlis_bytes()))


def test_damage_raises_only_petrokit_errors(file):
    random, refused = np.random.default_rng(3), 0
    for _ in range(150):
        damaged = bytearray(dlis_bytes())
        damaged[random.integers(80, len(damaged))] = random.integers(256)
        try:
            read_dlis(file("w.dlis", bytes(damaged)))
        except pk.PetrokitError:
            refused += 1
    assert 0 < refused < 150
