# SPDX-License-Identifier: GPL-2.0-only
"""The files in which people bring a device tree."""

import gzip
import struct

import fitting
import pytest

from auo_lvds.errors import ToolError
from auo_lvds.tree.reading import limits, read
from lab.trees import dtc

TREE = fitting.TREES / "nxp-imx8qm.dts"
FIT = '/dts-v1/; / { images { fdt-1 { type = "flat_dt"; data = [%s]; }; }; };'


def blob():
    return dtc.build(TREE.read_text(), f"-i{TREE.parent}")


def dump():
    return dtc.source_of(blob()).encode()


def contents(root):
    return {node.path: node.props for node in root.walk()}


@pytest.mark.parametrize("content", [
    lambda: gzip.compress(blob()), lambda: gzip.compress(dump()),
    lambda: blob() + bytes(5 << 20),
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
    (lambda: blob() + bytes(3) + blob(), r"a device tree at byte 0, \d+"),
    (lambda: b"a kernel" + blob(), "a device tree at byte 8:"),
    (lambda: dump() + b"$ dtc b.dtb\n" + dump(), "holds several device trees"),
    (lambda: gzip.compress(blob())[:-20], "gzip data is cut short"),
    (lambda: gzip.compress(bytes(20 << 20)), "too large"),
    (lambda: b'/dts-v1/;\n/include/ "tree"\n', "maximum of 64 includes"),
    (lambda: b'/dts-v1/;\n#include "soc.dtsi"\n', "preprocessor.*DTC_FLAGS=-@"),
    (lambda: b'#include "som.dtsi"\n/ { };\n', "preprocessor.*DTC_FLAGS=-@"),
    (lambda: b'/dts-v1/;\n/include/ "absent.dtsi"\n', "cannot read .*absent.dtsi"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_anything_else_is_named_for_what_it_is(tmp_path, content, cause):
    (tmp_path / "tree").write_bytes(content())
    with pytest.raises(ToolError, match=cause):
        read.load(str(tmp_path / "tree"))


END_NODE = struct.pack(">I", 2)
# With no value, and the first name of the strings block.
PROPERTY = struct.pack(">III", 3, 0, 0)


def begin_node(name):
    return struct.pack(">I", 1) + name + bytes(4 - len(name) % 4)


def raw_blob(structure, name=b"a"):
    """dtc would refuse most of these."""
    body = begin_node(b"") + structure + END_NODE + struct.pack(">I", 9)
    strings = name + b"\0"
    header = struct.pack(">10I", 0xd00dfeed, 56 + len(body) + len(strings), 56,
                         56 + len(body), 40, 17, 16, 0, len(strings), len(body))
    return header + bytes(16) + body + strings


def nested(depth, name=b"a"):
    return raw_blob(begin_node(name) * depth + END_NODE * depth)


def siblings(count):
    return raw_blob(b"".join(begin_node(b"n%d" % at) + END_NODE for at in range(count)))


def as_source(body):
    return b"/dts-v1/; / { %s };" % body


REFUSED = {
    "deep-blob": (lambda: nested(5000), "maximum is 32 levels"),
    "deep-source": (lambda: as_source(b"a {" * 5000), "maximum is 32 levels"),
    "wide-blob": (lambda: siblings(60000), "maximum of 20000 nodes"),
    "wide-source": (lambda: as_source(b"".join(b"n%d{};" % at for at in range(60000))),
                    "maximum of 20000 nodes"),
    "properties": (lambda: as_source(b"a;" * 100001), "maximum of 100000 properties"),
    "long-name": (lambda: raw_blob(PROPERTY, b"a" * 256), "maximum of 255 characters"),
    "long-path": (lambda: nested(5, b"a" * 250), "maximum of 1024 characters"),
    "long-number": (lambda: as_source(b"a = <%s>;" % (b"9" * 20000)), "too long"),
    "large-blob": (lambda: raw_blob(PROPERTY, b"a" * (5 << 20)), "too large"),
    "large-source": (lambda: as_source(b" " * (5 << 20)), "too large"),
    "node-name": (lambda: nested(1, b"a}; b {"), "not a node name"),
    "two-addresses": (lambda: as_source(b"a@1@2 { };"), "not a node name"),
    "property-name": (lambda: raw_blob(PROPERTY, b'x,y = /incbin/("f"); z'),
                      "not a property name"),
    "symbol": (lambda: raw_blob(begin_node(b"__symbols__") + PROPERTY + END_NODE,
                                b"a-b"), "not a label name"),
    "label": (lambda: as_source(b"1a: a { };"), "not a label name"),
    "open-string": (lambda: as_source(b'a = "b;'), "has no end"),
    "open-comment": (lambda: as_source(b"") + b" /* / { a; };", "outside a node"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_limits_and_names(tmp_path, case):
    content, cause = REFUSED[case]
    (tmp_path / "tree").write_bytes(content())
    with pytest.raises(ToolError, match=cause):
        read.load(str(tmp_path / "tree"))


def test_device_tree_at_the_limits_is_read():
    assert len(read.parse(siblings(limits.MAX_NODES)).children) == limits.MAX_NODES
    assert len(list(read.parse(nested(limits.MAX_DEPTH)).walk())) == 33


@pytest.mark.parametrize("inner, cause", [("a/" * 40, "32 levels"),
                                          ("a b", "not a node name")])
def test_directory_has_the_same_limits(tmp_path, inner, cause):
    (tmp_path / "compatible").write_bytes(b"example,board\0")
    (tmp_path / inner).mkdir(parents=True)
    with pytest.raises(ToolError, match=cause):
        read.load(str(tmp_path))


def test_label_comes_from_the_symbols_or_the_source():
    with_symbols = read.parse(dtc.build(TREE.read_text(), "-@", f"-i{TREE.parent}"))
    roots = (with_symbols, read.load(str(TREE)), read.parse(blob()))
    assert [root.child("regulator-lcd").label for root in roots] == ["vdd", "vdd", None]
