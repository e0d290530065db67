# SPDX-License-Identifier: GPL-2.0-only
"""The files in which people bring a tree."""

import gzip

import fitting
import pytest

from auo_lvds.errors import ToolError
from auo_lvds.tree.reading import read
from lab.trees import dtc

TREE = fitting.TREES / "nxp-imx8qm.dts"
FIT = '/dts-v1/; / { images { fdt-1 { type = "flat_dt"; data = [%s]; }; }; };'
MODELINE = 'Modeline "a" 71.0 1280 1328 1360 1440 800 803 809 823 %s\n'


def blob():
    return dtc.build(TREE.read_text(), f"-i{TREE.parent}")


def dump():
    return dtc.source_of(blob()).encode()


def contents(root):
    return {node.path: node.props for node in root.walk()}


@pytest.mark.parametrize("content", [
    lambda: gzip.compress(blob()), lambda: gzip.compress(dump()),
    lambda: blob() + bytes(4096),
    lambda: b"root@board:~# dtc -I fs /proc/device-tree\n" + dump() + b"root@board:~# ",
    lambda: b"<stdout>: Warning (unit_address_vs_reg): /soc: node has a reg\n" + dump(),
], ids=["gzip", "gzip-source", "padded", "prompt", "warnings"])
def test_reads_as_the_blob_does(tmp_path, content):
    (tmp_path / "tree").write_bytes(content())
    assert contents(read.load(str(tmp_path / "tree"))) == contents(read.parse(blob()))


def test_source_gets_the_phandles_that_dtc_gives():
    assert contents(read.load(str(TREE))) == contents(read.parse(blob()))


@pytest.mark.parametrize("content, cause", [
    (lambda: dtc.build(FIT % blob().hex()), "a FIT image.*dumpimage"),
    (lambda: dtc.build(FIT % blob().hex()) + bytes(20 << 20), "a FIT image"),
    (lambda: b"\xd7\xb7\xab\x1e" + bytes(60) + blob(), "an Android dtb.img"),
    (lambda: b"ANDROID!" + bytes(2040) + blob(), "an Android boot image"),
    (lambda: blob() + bytes(3) + blob(), r"holds 2 tree\(s\), at byte 0, \d+"),
    (lambda: b"a kernel" + blob(), r"holds 1 tree\(s\), at byte 8"),
    (lambda: dump() + b"$ dtc b.dtb\n" + dump(), "holds several trees"),
    (lambda: gzip.compress(blob())[:-20], "gzip data is cut short"),
    (lambda: gzip.compress(bytes(20 << 20)), "too large"),
    (lambda: b'/dts-v1/;\n/include/ "tree"\n', "includes are too many"),
    (lambda: b'/dts-v1/;\n/include/ "absent.dtsi"\n', "cannot read .*absent.dtsi"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_anything_else_is_named_for_what_it_is(tmp_path, content, cause):
    (tmp_path / "tree").write_bytes(content())
    with pytest.raises(ToolError, match=cause):
        read.load(str(tmp_path / "tree"))
