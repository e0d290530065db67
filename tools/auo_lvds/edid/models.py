# SPDX-License-Identifier: GPL-2.0-only
"""Which of the supported models an EDID belongs to.

Many panels share each ID, and the name may be missing or a notebook maker's own.
"""

from typing import Optional

from auo_lvds.edid.facts import Facts
from auo_lvds.sheets import PANELS, Mode

# The maker, the product code and the first timing of the EDID in each datasheet.
DATASHEET_EDIDS = {
    ("AUO", 0x22d8, Mode(157600, 1920, 2100, 1200, 1250)): "b101uan02",
    ("AUO", 0x405c, Mode(72800, 1366, 1528, 768, 793)): "b116xtn04",
    ("AUO", 0x223e, Mode(107800, 1600, 1970, 900, 912)): "b140rw02",
    ("AUO", 0x303c, Mode(69300, 1366, 1436, 768, 803)): "b140xw03",
    ("LEN", 0x4053, Mode(122000, 1680, 1904, 1050, 1066)): "b154sw01",
}


def by_name(panel: Facts) -> Optional[str]:
    return next((model for model in PANELS if model in panel.name.lower()), None)


def by_id_and_timing(panel: Facts) -> Optional[str]:
    if not panel.modes:
        return None
    return DATASHEET_EDIDS.get((panel.maker, panel.product, panel.modes[0]))
