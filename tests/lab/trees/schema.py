# SPDX-License-Identifier: GPL-2.0-only
"""Our bindings, as dt-schema sees them."""

import tempfile
from pathlib import Path

from lab.host import CACHE, ENV, ROOT, attempt, cached, digest, run
from lab.kernels import debs, sources

FOLDER = "Documentation/devicetree/bindings"
BINDINGS = sorted((ROOT / FOLDER).glob("display/panel/*.yaml"))
# What their names have in common, and no other binding that they refer to.
PREFIX = "auo,"
DEBIAN_VERSION = Path("/etc/debian_version")
# Debian 12's dt-schema is too old for 6.12's bindings, and Debian 13 has none.
# make in-tree imports this module on hosts that are not Debian.
OLD = DEBIAN_VERSION.exists() and DEBIAN_VERSION.read_text().startswith("12")
COMMON = ("panel-common", "panel-timing", "display-timings")
DUAL_PORTS = "display/lvds-dual-ports.yaml"
OWN_PORTS = """\
      properties:
        ports:
          $ref: /schemas/graph.yaml#/properties/ports
          patternProperties:
            "^port@[01]$":
              $ref: /schemas/graph.yaml#/$defs/port-base
              unevaluatedProperties: false
              properties:
                dual-lvds-odd-pixels: true
                dual-lvds-even-pixels: true
"""


def without_dual_ports(binding: str) -> str:
    """For a kernel that lacks the common schema."""
    return binding.replace(f"      $ref: /schemas/{DUAL_PORTS}#\n", OWN_PORTS)


def tools() -> list[str]:
    """What to put ahead of a command that uses dt-schema."""
    if OLD:
        return []
    top = debs.unpacked("arm64", "dt-schema", suite="sid")
    return ["env", f"PATH={top}/usr/bin:{ENV['PATH']}",
            f"PYTHONPATH={top}/usr/lib/python3/dist-packages"]


def folder() -> Path:
    """The bindings, those that they refer to, and all of them processed."""
    def fill(path: Path) -> None:
        archive, _ = sources.tarball("6.1" if OLD else sources.DEFAULT)
        top = archive.name.removesuffix(".tar.xz")
        run(["tar", "-C", path, "--strip-components=4", "--occurrence", "-xf", archive,
             *(f"{top}/{FOLDER}/display/panel/{name}.yaml" for name in COMMON)])
        for binding in BINDINGS:
            (path / "display/panel" / binding.name).write_text(
                without_dual_ports(binding.read_text()))
        run([*tools(), "dt-mk-schema", "-j", "-o", path / "processed.json", path])

    key = digest(*(binding.read_bytes() for binding in BINDINGS))
    return cached(CACHE / f"schema-{key}", fill)


def doc_validate(*bindings: Path) -> str:
    return run([*tools(), "dt-doc-validate", "-u", folder(), *bindings])


def examples(binding: Path) -> str:
    return run([*tools(), "dt-extract-example", binding])


def validate(dtb: bytes) -> list[str]:
    """The binding's errors for the panels of a device tree."""
    with tempfile.TemporaryDirectory() as work:
        Path(work, "tree.dtb").write_bytes(dtb)
        done = attempt([*tools(), "dt-validate", "-s", folder() / "processed.json",
                        "-l", PREFIX, "tree.dtb"], cwd=Path(work))
    if done.returncode:
        return [f"dt-validate failed: {done.stdout.splitlines()[-1]}"]
    # It also reports other nodes, whose bindings it was not given.
    lines = done.stdout.splitlines()
    return [line.partition("tree.dtb: ")[2] for at, line in enumerate(lines)
            if "tree.dtb: " in line and PREFIX in next(
                (s for s in lines[at + 1:] if "rom schema" in s or "tree.dtb" in s),
                "")]
