"""A small synthetic turbidite field with a known truth, which `petrokit demo` writes and interprets."""

from pathlib import Path

from petrokit_demo import conventional, elastic, nmr, saturation_height, study, vsp
from petrokit_demo.truth import CORE_SHIFT, CORED, LABEL, UNCORED

__all__ = ["write_field"]

_README = f"""{LABEL}.

{CORED} is vertical and cored; {UNCORED} is deviated and has no core. Both cross the same laminated turbidite.

study.toml                  what belongs to each well; parameters.csv has its values by well and zone
SYN-?.las                   logs, blurred to the resolution of ordinary tools
SYN-?_survey.csv            well paths
tops.csv                    the seal, and the oil, transition and water zones
{CORED}_core.csv              core plugs, {CORE_SHIFT} m shallower than log depth
{CORED}_description.csv       the core's beds every 0.05 m, on the same depths as the plugs
{conventional.SAND_FIT}           the sand proportion fitted to that core, as the cored well's run saves it
{UNCORED}_true_beds.csv         the true beds of the uncored well, only to measure each method's error
SYN-?_nmr.las               NMR echo trains over the oil zone
SYN-?_nmr_bins.las          the same log as a vendor's bins and volumes
{CORED}_nmr_core.csv          plugs from beds thick enough for the NMR tool
{CORED}_build_up.csv          a pressure build-up
SYN-?_elastic.las           porosity, shale volume and saturation, and a shear log in {CORED}
SYN-?_pressures.csv         formation pressures
{CORED}_dry_plugs.csv         velocities of dry plugs against pressure
{CORED}_capillary.csv         mercury injection, a column a plug
SYN-?_permeability.las      a permeability log
formation_tests.csv         many more formation pressures, of both wells, some of them tight
{saturation_height.STUDY}            a study of the wells with their porosity, permeability and saturation
{UNCORED}_vsp_picks.csv         times and polarisations of a multi-offset VSP
"""


def write_field(folder: Path) -> list[list[str]]:
    """Write the field's files. Returns each workflow's arguments for `petrokit run`, relative to `folder`."""
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    parts = conventional, nmr, elastic, saturation_height, vsp
    runs = [run for part in parts for run in part.write(folder)]
    study.write(folder)
    (folder / "README.txt").write_text(_README, encoding="utf-8")
    return runs
