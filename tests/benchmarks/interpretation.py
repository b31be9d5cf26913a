"""One 12-equation interpretation, as a script and as hand-written numpy, and synthetic logs to run it on."""

import numpy as np

import petrokit as pk

SCRIPT = """
param GR_SHALE = 120
param RHO_MATRIX = 2.65
param RW = 0.03
param M = 2
IGR = CLIP((GR - 20)/(GR_SHALE - 20), 0, 1)
VSH = 0.083*(2^(3.7*IGR) - 1)
PHID = (RHO_MATRIX - RHOB)/(RHO_MATRIX - 1)
PHIS = (DT - 55.5)/(189 - 55.5)
PHIT = (14.5*NPHI + 50.5*PHID)/65
PHIE = MAX(PHIT - 0.1*VSH, 0.001)
SW = MIN(1, SQRT(RW/(PHIE^M*RT)))
BVW = PHIE*SW
PERM = ALOG(8*PHIE - 9*VSH + 2)
DRDN = (RHOB - 2.00)/0.05 - (0.45 - NPHI)/0.03
PARN = IF(DRDN > 0, 0, CLIP(0.83101 + 0.75903*PHID - 1.07435*VSH, 0, 1))
PAY = PHIE >= 0.1 and VSH <= 0.5 and SW <= 0.6
"""
UNITS = {"GR": "gAPI", "RHOB": "g/cm3", "NPHI": "v/v", "DT": "us/ft", "RT": "ohm.m"}
STEP = 0.1524


def by_hand(logs, gr_shale=120, rho_matrix=2.65, rw=0.03, m=2):
    """It keeps nulls through its two conditions, as it must to give the same curves. It checks nothing."""
    gr, rhob, nphi, dt, rt = (logs[name] for name in UNITS)
    igr = np.clip((gr - 20) / (gr_shale - 20), 0, 1)
    vsh = 0.083 * (2 ** (3.7 * igr) - 1)
    phid = (rho_matrix - rhob) / (rho_matrix - 1)
    phis = (dt - 55.5) / (189 - 55.5)
    phit = (14.5 * nphi + 50.5 * phid) / 65
    phie = np.maximum(phit - 0.1 * vsh, 0.001)
    sw = np.minimum(1, np.sqrt(rw / (phie**m * rt)))
    bvw = phie * sw
    perm = 10 ** (8 * phie - 9 * vsh + 2)
    drdn = (rhob - 2.00) / 0.05 - (0.45 - nphi) / 0.03
    parn = np.where(drdn > 0, 0, np.clip(0.83101 + 0.75903 * phid - 1.07435 * vsh, 0, 1))
    pay = np.where(np.isnan(sw), np.nan, (phie >= 0.1) & (vsh <= 0.5) & (sw <= 0.6))
    parn[np.isnan(drdn)] = np.nan
    names = ("IGR", "VSH", "PHID", "PHIS", "PHIT", "PHIE", "SW", "BVW", "PERM", "DRDN", "PARN", "PAY")
    return dict(zip(names, (igr, vsh, phid, phis, phit, phie, sw, bvw, perm, drdn, parn, pay), strict=True))


def fused_loop(gr, rhob, nphi, dt, rt, gr_shale, rho_matrix, rw, m):
    """The same in one pass, for numba to compile. Its parameters are arguments, as a script's can be set."""
    out = np.empty((12, len(gr)))
    for i in range(len(gr)):
        igr = np.minimum(np.maximum((gr[i] - 20) / (gr_shale - 20), 0), 1)
        vsh = 0.083 * (np.exp2(3.7 * igr) - 1)
        phid = (rho_matrix - rhob[i]) / (rho_matrix - 1)
        phis = (dt[i] - 55.5) / (189 - 55.5)
        phit = (14.5 * nphi[i] + 50.5 * phid) / 65
        phie = np.maximum(phit - 0.1 * vsh, 0.001)
        sw = np.minimum(1, np.sqrt(rw / ((phie * phie if m == 2 else phie**m) * rt[i])))
        perm = np.exp(np.log(10) * (8 * phie - 9 * vsh + 2))
        drdn = (rhob[i] - 2.00) / 0.05 - (0.45 - nphi[i]) / 0.03
        parn = np.minimum(np.maximum(0.83101 + 0.75903 * phid - 1.07435 * vsh, 0), 1)
        parn = np.nan if np.isnan(drdn) else 0 if drdn > 0 else parn
        pay = np.nan if np.isnan(sw) else 1.0 * ((phie >= 0.1) & (vsh <= 0.5) & (sw <= 0.6))
        out[0, i], out[1, i], out[2, i], out[3, i], out[4, i], out[5, i] = igr, vsh, phid, phis, phit, phie
        out[6, i], out[7, i], out[8, i], out[9, i], out[10, i], out[11, i] = (
            sw,
            phie * sw,
            perm,
            drdn,
            parn,
            pay,
        )
    return out


def synthetic_well(rows, seed=0):
    """Beds of sand and shale with noise, to four decimals, and 1 % of the rows null."""
    rng = np.random.default_rng(seed)
    shale = np.repeat(rng.random(rows // 20 + 1), 20)[:rows]

    def log(sand, clay, noise):
        values = (sand + (clay - sand) * shale + rng.normal(0, noise, rows)).round(4)
        values[rows // 2 : rows // 2 + rows // 100] = np.nan
        return values

    logs = [log(25, 115, 4), log(2.2, 2.5, 0.02), log(0.22, 0.36, 0.01), log(85, 100, 2), log(30, 3, 0.3)]
    curves = [pk.Curve(name, values, unit) for (name, unit), values in zip(UNITS.items(), logs, strict=True)]
    return pk.Well(f"SYNTHETIC-{seed}", pk.Q(1000 + STEP * np.arange(rows), "m"), curves)


def assert_same_curves(ours, theirs, tolerance=1e-9):
    for name, values in theirs.items():
        if name in ("PARN", "PAY"):  # a sample within rounding of a cut-off may fall on either side
            assert np.mean(~np.isclose(ours[name], values, atol=tolerance, equal_nan=True)) < 2e-4, name
        else:
            np.testing.assert_allclose(ours[name], values, rtol=tolerance, atol=tolerance, err_msg=name)
