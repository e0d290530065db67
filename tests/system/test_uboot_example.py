# SPDX-License-Identifier: GPL-2.0-only
"""The U-Boot driver's example for the BeaglePlay."""

import re
import shutil

import project
import pytest

from auo_lvds.tree.reading import read
from lab.host import ROOT, run
from lab.kernels import sources
from lab.uboot import sandbox, tree

pytestmark = pytest.mark.slow

BOARD = "auo-beagleplay-b101uan02"
DTS = "ti/k3-am625-beagleplay.dts"


@pytest.fixture(params=["2025.01", "later"])
def nodes(request, tmp_path):
    """Later releases of U-Boot take their device trees from Linux."""
    if request.param == "later":
        top = sources.source(sources.NEWEST)
        board = top / "arch/arm64/boot/dts" / DTS
    else:
        top = tree.debian_source() / "dts/upstream"
        board = top / "src/arm64" / DTS
    text = run(["cpp", "-nostdinc", "-undef", "-P", "-x", "assembler-with-cpp",
                f"-I{top}/include", "-include", board,
                ROOT / f"u-boot/boards/{BOARD}.dtsi"])
    run(["dtc", "-q", "-@", "-o", tmp_path / "board.dtb"], stdin=text)
    root = read.parse((tmp_path / "board.dtb").read_bytes())
    return list(root.walk())


def find(nodes, compatible):
    return next(node for node in nodes if node.is_a(compatible))


def test_tidss_gets_the_serial_clock_which_it_can_set(nodes):
    dss = find(nodes, "ti,am625-dss")
    assert dss.strings("clock-names")[:2] == ["fck", "vp1"]
    provider, *clock = dss.cells("clocks")[3:6]
    assert dss.root.phandles[provider].is_a("ti,k2g-sci-clk")
    assert clock == [186, 0]


def far_port(port):
    """The port at the other end, which must point back."""
    endpoint = port.child("endpoint")
    remote = endpoint.target("remote-endpoint")
    assert remote.target("remote-endpoint") is endpoint
    return remote.parent


@pytest.mark.parametrize("link, pixels", [(0, "odd"), (1, "even")])
def test_each_link_leads_through_a_transmitter_to_the_first_port(nodes, link, pixels):
    ports = find(nodes, "auo,b101uan02").child("ports")
    assert ports and f"dual-lvds-{pixels}-pixels" in ports.child(f"port@{link}")
    oldi_ports = far_port(ports.child(f"port@{link}")).parent
    oldi = oldi_ports.parent
    assert oldi.name == f"oldi@{link}" and oldi.string("status") == "okay"
    assert oldi.target("ti,companion-oldi").name == f"oldi@{1 - link}"
    assert ("ti,secondary-oldi" in oldi) == (link == 1)
    source = far_port(oldi_ports.child("port@0"))
    assert source.name == "port@0"
    assert source.parent.parent is find(nodes, "ti,am625-dss")


@pytest.mark.long
def test_walk_through_builds_for_the_beagleplay(tmp_path):
    """The steps are those of u-boot.rst."""
    source, out = tmp_path / "u-boot", tmp_path / "out"
    cross = "CROSS_COMPILE=aarch64-linux-gnu-"
    run(["cp", "-alT", tree.debian_source(), source])
    project.made("u-boot", f"USRC={source}")
    shutil.copy(ROOT / f"u-boot/boards/{BOARD}.dtsi", source / "arch/arm/dts")
    wanted = (ROOT / f"u-boot/boards/{BOARD}.config").read_text()
    sandbox.configure(source, out, "am62x_beagleplay_a53_defconfig", wanted, cross)
    config = (out / ".config").read_text().splitlines()
    assert all(line in config for line in wanted.splitlines() if line[0] != "#")

    said = run(sandbox.make(source, out, cross, "W=1", f"{tree.FOLDER}/"))
    assert not re.search(rf"{tree.FOLDER}/\S+ warning", said), said
    run(sandbox.make(source, out, cross, "KCFLAGS=-pipe -g0", "u-boot", "dts/dt.dtb"))
    symbols = run(["aarch64-linux-gnu-nm", out / "u-boot"])
    assert all(f"_u_boot_list_2_driver_2_{name}\n" in symbols
               for name in ("auo_lvds", "tidss_drv", "regulator_fixed"))
    nodes = {node.string("compatible"): node
             for node in read.parse((out / "dts/dt.dtb").read_bytes()).walk()}
    assert nodes["ti,am625-dss"].string("status") == "okay"
    assert nodes["auo,b101uan02"].string("data-mapping") == "vesa-24"
    manual = (ROOT / "Documentation/u-boot.rst").read_text()
    assert f"{BOARD}.dtsi" in manual and f"{BOARD}.config" in manual
