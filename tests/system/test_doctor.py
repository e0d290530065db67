# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds doctor, on reports that BusyBox writes in a guest that has the fault."""

import gzip
import re
import shlex
from functools import cache

import pytest
from common import command

from auo_lvds.tree.reading import read
from lab.host import BUILD, ROOT, attempt
from lab.rig.session import LOAD
from lab.soc import guest, rehearsal
from lab.trees import dtc, mainline, overlays

pytestmark = pytest.mark.soc

TQ, PANEL = "imx8mp-tqma8mpql-mba8mpxl", "&{/panel-auo}"
REPORT = "sh sh /auo-lvds-report"
AS_NOBODY = "sh echo nobody:x:99:99::/:/bin/sh >/etc/passwd; su nobody /auo-lvds-report"
LIT, LIGHT = (LOAD, "on"), "/sys/class/backlight/panel-auo"
PRIVATE = """&{/} { serial-number = "SN-4711"; };
    &fec { local-mac-address = [02 11 22 33 44 55]; };"""


def report_of(name, tree, script, without=(), last=REPORT):
    root = read.parse(tree)
    controller = next(node for node in root.walk() if node.name in (
        "display-controller@32e90000", "display-controller@4ae30000"))
    log = guest.play(root, controller, [*script, last, "sleep 1"],
                     BUILD / f"results/doctor/{name}.log", without, "secret=4711",
                     {"auo-lvds-report": (ROOT / "tools/auo-lvds-report").read_bytes(),
                      "etc/passwd": b""})
    step = log.each(last)[0]
    assert step.result == 0 and not step.of("write"), "the report changed a register"
    return step.output + "\n"


def doctor(tmp_path, content):
    (tmp_path / "report").write_bytes(content if isinstance(content, bytes)
                                      else content.encode())
    return command("doctor", tmp_path / "report")


def tq(change=""):
    return dtc.amend(overlays.merged(TQ, "b140xw03"), PRIVATE + change)


def without_timing(tree):
    return dtc.build(dtc.source_of(tree) + PANEL + "{ /delete-node/ panel-timing; };")


@cache
def healthy():
    return report_of("healthy", tq(), LIT)


# The tree, the script, the modules that are left out, and the cause.
FAULTS = {
    "no-overlay": (lambda: overlays.base(TQ), [LOAD], (), "overlay was not applied"),
    "tree-error": (lambda: tq('&pwm2 { status = "disabled"; };'), [LOAD], (),
                   "tree has an error: .*pwms needs .*, which is disabled"),
    "not-loaded": (tq, [], (), "panel-auo-lvds is not loaded"),
    "no-encoder": (tq, [LOAD], ["fsl-ldb"],
                   r"\S*bridge@5c has no driver.* fsl-ldb.* CONFIG_DRM_FSL_LDB"),
    "no-controller": (tq, [LOAD], ["imx-lcdif"], "imx-lcdif.* CONFIG_DRM_IMX_LCDIF"),
    "no-pwm": (tq, [LOAD], ["pwm-imx27"],
               "/panel-auo waits for a supplier.*pwm@30670000 has no.* "
               "CONFIG_PWM_IMX27"),
    "no-expander-behind-a-rail": (
        lambda: overlays.merged("imx93-11x11-evk", "b140xw03"), [LOAD],
        ["gpio-pca953x"],
        "waits for a supplier.*gpio@22 has no driver.* CONFIG_GPIO_PCA953X"),
    "refused": (lambda: tq(PANEL + "{ pwms = <&pwm2 7 2000000 0>; };"), [LOAD], (),
                "probe of /panel-auo was refused: cannot get pwms"),
    "another-driver": (
        lambda: tq(PANEL + """{ width-mm = <309>; height-mm = <174>;
            compatible = "auo,b140xw03", "panel-lvds"; };"""),
        ["load /m/panel-lvds.ko", LOAD], (), "driver panel-lvds has /panel-auo"),
    "no-mode": (lambda: without_timing(tq(PANEL + '{ compatible = "auo,lvds-panel"; '
                                          '};')),
                [LOAD, "probe"], (), "connector has no mode"),
    "nobody-set-one": (tq, [*LIT, "off"], (),
                       "Nobody has set a mode on card0-LVDS"),
    "dpms": (tq, [*LIT, "dpms off"], (), "switched off by DPMS"),
    "brightness": (tq, [*LIT, f"write {LIGHT}/brightness 0"], (),
                   f"brightness is 0.* {LIGHT}/brightness"),
    "blanked": (tq, [*LIT, f"write {LIGHT}/bl_power 4"], (), "blanked.*bl_power"),
    "link-clock": (
        lambda: tq("&lvds_bridge { assigned-clock-rates; };"
                   "&media_blk_ctrl { assigned-clock-rates; };"),
        LIT, (), "link's bit clock is 69.3 MHz, and the mode needs 485.1"),
    "pixel-clock": (
        lambda: dtc.amend(overlays.merged("imx93-11x11-evk", "b140xw03"),
                          "&lcdif { assigned-clock-rates; };"),
        LIT, (), "pixel clock is 0 MHz, and the mode needs 71.143"),
}


# A report takes ten seconds under emulation, so CI has only these faults.
IN_CI = ("no-pwm", "link-clock")


@pytest.mark.parametrize("fault", [
    pytest.param(name, marks=() if name in IN_CI else pytest.mark.slow)
    for name in FAULTS])
def test_first_cause(tmp_path, fault):
    tree, script, without, cause = FAULTS[fault]
    done = doctor(tmp_path, report_of(fault, tree(), script, without))
    assert done.returncode == 1 and re.match(f"cause: .*{cause}",
                                             done.stdout), done.stdout


def test_gap_that_is_outside(tmp_path):
    """The tree's check cannot know that this expander's bus is so slow."""
    tree = dtc.amend(overlays.merged("imx93-11x11-evk", "b140xw03"), """
        &lpi2c2 { clock-frequency = <400>; };
        &{/panel-auo} { enable-gpios = <&pcal6524 22 0>; };""")
    done = doctor(tmp_path, report_of("gap", tree, ["sleep 30000", *LIT, "off", "on"]))
    assert done.returncode == 1
    assert re.match(r"cause: A gap .*video to VDD \d+\.\d+ ms <= 50", done.stdout)


@pytest.mark.xdist_group("healthy")
def test_healthy_board(tmp_path):
    done = doctor(tmp_path, healthy())
    assert done.returncode == 0 and "measure VDD" in done.stdout
    assert "unknown" not in done.stdout
    for secret in ("4711", b"4711".hex(), "021122334455", "chosen", "mac-address"):
        assert secret not in healthy()


@pytest.mark.slow
def test_without_root_it_says_what_is_unknown_and_how_to_get_it(tmp_path):
    done = doctor(tmp_path, report_of("nobody", tq(), LIT, last=AS_NOBODY))
    assert done.returncode == 0
    assert re.search("(?m)^unknown: .*the clocks.* as root.*mount -t debugfs",
                     done.stdout)


def lost_line(text):
    return text.replace(text.splitlines(True)[40], "", 1)


@pytest.mark.xdist_group("healthy")
@pytest.mark.parametrize("change, refusal", [
    (lambda text: "# auo-lvds-report\n" + text.replace("\n", "\r\n") + "# ", None),
    (lambda text: "You wrote:\n" + re.sub("(?m)^", "> ", text), None),
    (lambda text: f"```\n{text}```\n".encode("utf-16"), None),
    (lambda text: gzip.compress(text.encode()), None),
    (lambda text: text.replace("\ndevice", "\n[  12.345678] eth0: up\ndevice", 1),
     None),
    (lambda text: text[:len(text) // 2], "cut short"),
    (lambda text: text[100:], "lacks the first line"),
    (lost_line, r"has \d+ lines, and \d+ were written"),
    (lambda text: re.sub("(.{60})", "\\1\n", text),
     r"line \d+ is damaged, or was wrapped"),
    (lambda text: text.replace("report 1", "report 2"), "format 2"),
    (lambda text: text + text, "2 reports"),
], ids=["terminal", "mail", "utf-16", "gzip", "console", "tail-lost", "head-lost",
        "line-lost", "wrapped", "later-format", "twice"])
def test_pasted_report_is_read_or_refused(tmp_path, change, refusal):
    done = doctor(tmp_path, change(healthy()))
    assert re.match(f"error: .*{refusal}" if refusal else "No cause", done.stdout)
    assert done.returncode == bool(refusal)


def test_without_a_file_it_reads_this_system():
    done = command("doctor")
    assert done.returncode == 1
    assert re.match("cause: .*(not booted with a device tree|not applied)", done.stdout)


def test_walk_through_ends_with_a_lit_panel(tmp_path):
    page = (ROOT / "Documentation/start.rst").read_text()
    (tmp_path / "board.dtb").write_bytes(mainline.as_shipped(TQ))
    (tmp_path / "board.config").write_bytes(
        (guest.newest().tree / ".config").read_bytes())
    [words] = re.findall(r"(?m)^ +\$ auo-lvds (overlay .*)", page)
    done = attempt([ROOT / "tools/auo-lvds", *shlex.split(words)], cwd=tmp_path)
    assert done.returncode == 0 and done.stdout.count(": ok\n") == 4
    tree = (tmp_path / "new.dtb").read_bytes()

    said = command("check", tmp_path / "new.dtb").stdout
    for option in re.findall(r"CONFIG_\w+", said):
        assert option in page
    run = rehearsal.rehearse(read.parse(tree), tmp_path / "log")
    assert run.problems == [] and len(run.report.wave.edges) == 20
    assert doctor(tmp_path, report_of("start", tree, LIT)).returncode == 0
