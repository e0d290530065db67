# SPDX-License-Identifier: GPL-2.0-only
"""The device trees of a kernel's boards, compiled with symbols."""

import re
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import Callable

from auo_lvds.errors import ToolError
from auo_lvds.tree.hardware import devices
from auo_lvds.tree.planning import sites
from auo_lvds.tree.reading import compiled, read
from auo_lvds.tree.reading.fdt import Node
from lab.host import CACHE, JOBS, cached, run
from lab.kernels import sources
from lab.trees import dtc

ARCHES = ("arm", "arm64")


def preprocess(source: Path, series: str = sources.DEFAULT) -> str:
    """With the kernel's headers for device trees."""
    prefixes = sources.debian_source(series) / "scripts/dtc/include-prefixes"
    return run(["cpp", "-nostdinc", "-undef", "-D__DTS__", "-P", "-w", "-I", prefixes,
                "-x", "assembler-with-cpp", source])


@cache
def compiler(series: str) -> str:
    """A kernel's own dtc."""
    top = sources.debian_source(series)
    return str(cached(CACHE / f"{top.name}-dtc", lambda path: run(
        ["make", "-C", top, f"O={path}", f"-j{JOBS}", "CONFIG_DTC=y", "allnoconfig",
         "scripts_dtc"])) / "scripts/dtc/dtc")


@cache
def files(series: str) -> dict[str, Path]:
    top = sources.debian_source(series)
    return {path.name: path for arch in ARCHES
            for path in sorted((top / f"arch/{arch}/boot/dts").rglob("*.dts*"))}


@cache
def composites(series: str) -> dict[str, list[str]]:
    """The device trees that a Makefile makes of a base and overlays."""
    text = "".join(
        (folder / "Makefile").read_text()
        for folder in sorted({path.parent for path in files(series).values()})
        if (folder / "Makefile").exists()).replace("\\\n", " ")
    found: dict[str, list[str]] = {}
    for name, parts in re.findall(r"(?m)^(\S+)-dtbs\s*[:+]?=(.*)", text):
        found.setdefault(name, []).extend(Path(part).name for part in parts.split())
    return found


def parts(name: str, series: str) -> list[str]:
    """The source files of a device tree: its base, then its overlays."""
    base, *overlays = composites(series).get(name, [f"{name}.dtb"])
    base = base.removesuffix(".dtb")
    return [*([f"{name}.dts"] if base == name else parts(base, series)),
            *(overlay.replace(".dtbo", ".dtso") for overlay in overlays)]


def compile_part(path: Path, series: str, symbols: bool = True) -> bytes:
    """A few of a later kernel's trees are beyond the host's dtc."""
    source, options = preprocess(path, series), [f"-i{path.parent}"]
    if symbols:
        options.append("-@")
    try:
        return dtc.build(source, *options)
    except ToolError:
        return dtc.build(source, *options, tool=compiler(series))


@cache
def tree(name: str, series: str = sources.DEFAULT) -> bytes:
    base, *overlays = (compile_part(files(series)[part], series)
                       for part in parts(name, series))
    return compiled.apply(base, *overlays) if overlays else base


def as_shipped(name: str, series: str = sources.DEFAULT) -> bytes:
    """Without symbols, which a kernel's build adds only where it has overlays."""
    return compile_part(files(series)[f"{name}.dts"], series, symbols=False)


def simple_panels(series: str) -> dict[str, str]:
    """The bus format of each entry of panel-simple whose connector is LVDS."""
    text = (sources.debian_source(series)
            / "drivers/gpu/drm/panel/panel-simple.c").read_text()
    formats = {name: "".join(re.findall(r"MEDIA_BUS_FMT_(\w+)", body))
               for name, body in re.findall(
                   r"(?s)struct panel_desc (\w+) = \{(.*?)\n\};", text)
               if "CONNECTOR_LVDS" in body}
    return {compatible: formats[name] for compatible, name in re.findall(
        r'\.compatible = "([^"]+)",\s*\.data = &(\w+)', text) if name in formats}


def suspects(series: str, compatibles: set[str]) -> list[str]:
    """The device trees that include a file which names one of these."""
    texts = {name: path.read_text(errors="replace")
             for name, path in files(series).items()}
    includes = {name: {Path(part).name for part in re.findall(
        r'include/?\s+["<]([^">]+)', text)} for name, text in texts.items()}
    hit = {name for name, text in texts.items()
           if compatibles.intersection(re.findall(r'"([^"\n]+)"', text))}
    while more := {name for name in texts if includes[name] & hit} - hit:
        hit |= more
    names = {*composites(series), *(n[:-4] for n in texts if n.endswith(".dts"))}
    return sorted(name for name in names if hit.intersection(parts(name, series))
                  and all(part in texts for part in parts(name, series)))


def collected(name: str, series: str, compatibles: set[str],
              wanted: Callable[[Node], bool]) -> list[Path]:
    """Of the trees that name one of the compatibles, the wanted ones, as .dtb files."""
    def fill(folder: Path) -> None:
        def keep(board: str) -> None:
            blob = tree(board, series)
            if wanted(read.parse(blob)):
                (folder / f"{board}.dtb").write_bytes(blob)

        with ThreadPoolExecutor(JOBS) as pool:
            list(pool.map(keep, suspects(series, compatibles)))

    found = sorted(cached(CACHE / f"{sources.debian_source(series).name}-{name}-trees",
                          fill).glob("*.dtb"))
    if not found:
        raise ToolError(f"found none of the {name} device trees in the kernel's source")
    return found


@cache
def lvds_panels(series: str) -> set[str]:
    return {"panel-lvds", *simple_panels(series)}


def has_lvds_panel(root: Node, series: str) -> bool:
    return any(node.is_a(*lvds_panels(series)) and not node.disabled_at
               for node in root.walk())


def with_lvds_panel(series: str = sources.NEWEST) -> list[Path]:
    """Every device tree that has an enabled LVDS panel."""
    return collected("lvds", series, lvds_panels(series),
                     lambda root: has_lvds_panel(root, series))


def with_unfinished_panel(series: str = sources.NEWEST) -> list[Path]:
    """The others that record a panel's wiring, as in a node that is disabled."""
    def wanted(root: Node) -> bool:
        return not has_lvds_panel(root, series) and any(
            site.described for site in sites.every(root))

    encoders = {name for name, row in devices.DEVICES.items()
                if row.sends is devices.Signal.LVDS and not row.needs_panel_lvds}
    return collected("unfinished", series, encoders, wanted)
