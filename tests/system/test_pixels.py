# SPDX-License-Identifier: GPL-2.0-only
"""The driver on 32-bit ARM, under mainline's Exynos display driver."""

import pytest
from common import every_panel

from auo_lvds.sheets import PANELS
from lab.rig import ktap
from lab.targets import screenshot

pytestmark = pytest.mark.slow

# The upper two thirds of modetest's SMPTE pattern, from the left.
BARS = [(192, 192, 192), (192, 192, 0), (0, 192, 192), (0, 192, 0),
        (192, 0, 192), (192, 0, 0), (0, 0, 192)]


@every_panel
def test_screenshot(new_log, model):
    from PIL import Image  # Only make test-all installs it.

    log = new_log()
    assert screenshot.shoot(model, log.with_suffix(".png"), log).said(4) == []
    image = Image.open(log.with_suffix(".png")).convert("RGB")
    width, height = PANELS[model].modes[0][1::2][:2]

    assert image.size == (width, height)
    for y in (0, height * 6 // 9 - 1):
        assert [image.getpixel((x, y)) for x in range(width)] == \
            [BARS[x * 7 // width] for x in range(width)]
    assert image.getpixel((0, height - 1)) == (0, 33, 76)
    assert image.getpixel((width - 1, height - 1)) == (19, 19, 19)


def test_kunit_on_32_bits(new_log, results):
    log = new_log()
    guest = screenshot.shoot("b140xw03", log.with_suffix(".png"), log, [ktap.LOAD])
    assert ktap.save(guest, results / "kunit-arm.ktap") == (ktap.SUITES, [])
