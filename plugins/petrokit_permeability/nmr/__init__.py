"""NMR: from echo trains or a vendor's bins to T2 distributions and fluid volumes."""

from petrokit_permeability.nmr import relaxation, t2_distribution, t2_inversion, volumes  # noqa: F401
