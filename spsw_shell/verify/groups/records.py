"""The readers and the elastic spectrum, on nine real records."""

import math

from spsw_shell.formulas.design_spectrum import GRAVITY
from spsw_shell.motion.demand import read_motion
from spsw_shell.motion.spectra import elastic_spectrum
from spsw_shell.verify import Context, Findings, compare, published
from spsw_shell.verify.groups._records import find_record

TITLE = "Ground motions and their spectra"
ORDER = 70
MODELS = ()
COST = 2

SA_AT_ONE_SECOND = {
    "SCS052": ("Northridge, Sylmar Converter", 1.356),
    "ELC180": ("El Centro 1940", 0.486),
    "NIS000": ("Kobe, Nishi-Akashi", 0.306),
    "ABBAR": ("Manjil, Abbar", 0.354),
    "KJM000": ("Kobe, KJMA", 1.527),
    "TAZ000": ("Kobe, Takarazuka", 0.899),
    "HIK000": ("Kobe, HIK", 0.236),
    "TAF021": ("Kern County, Taft", 0.177),
    "PEL090": ("San Fernando, Hollywood", 0.249),
}


def check(context: Context) -> Findings:
    records = {name: read_motion(find_record(context, name)) for name in SA_AT_ONE_SECOND}
    velocity = elastic_spectrum(records["SCS052"], [0.9])[0] * GRAVITY * 0.9 / (2 * math.pi)
    rows = published(
        [compare("SCS052: Sv at 0.90 s", 2.26, velocity / 1000, tolerance=0.01, unit="m/s")]
    )
    for name, (event, expected) in SA_AT_ONE_SECOND.items():
        sa = float(elastic_spectrum(records[name], [1.0])[0])
        rows.append(compare(f"{name} ({event}): Sa at 1 s", expected, sa, tolerance=0.01, unit="g"))
    return Findings(
        method=(
            "Records from the PEER database, at 5% damping. They are not distributed with this "
            "project: `--records` names a folder whose file names hold the codes below. Sv is "
            "from the appendix of Gupta, Kharmale and Ghosh (2009). The Sa values are not "
            "published: they were computed from the same files beforehand, and check the readers."
        ),
        rows=rows,
        headline=f"{len(records)} real records",
    )
