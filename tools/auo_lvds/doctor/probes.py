# SPDX-License-Identifier: GPL-2.0-only
"""Find why a device of the display pipeline has no driver."""

import re
from functools import cache
from typing import Optional

from auo_lvds.doctor.codes import Code
from auo_lvds.doctor.findings import Finding
from auo_lvds.doctor.pipeline import Pipeline, with_suppliers
from auo_lvds.doctor.report import Report
from auo_lvds.tree.hardware import drivers
from auo_lvds.tree.reading.fdt import Node

OURS = drivers.OURS.module
# "pin MX8MP_IOMUXC_SAI5_RXC already requested by 30c20000.sai; cannot claim for panel"
PAD_TAKEN = re.compile(r"pin (\S+) already requested by (\S+); cannot claim for (\S+)")


def other_driver(pipeline: Pipeline) -> Optional[Finding]:
    device = pipeline.device
    if device and device.driver not in (None, OURS):
        return pipeline.finding(Code.OTHER_DRIVER, f"it is bound to {device.driver}, "
                                "which does not follow the panel's datasheet")
    return None


def unbound_devices(pipeline: Pipeline) -> dict[str, Node]:
    """By name: the pipeline's own, and then the suppliers that they wait for.

    A node without a device waits for its bus, or needs no driver.
    """
    waiting = with_suppliers(pipeline.nodes, lambda node: not pipeline.is_bound(node))
    return {device.name: node for node in waiting
            if (device := pipeline.device_of(node))
            and not node.is_a(*drivers.DRIVERLESS)}


@cache
def words_of(name: str) -> frozenset[str]:
    return frozenset(re.split("[-_]", name.lower()))


def is_absent(report: Report, node: Node, driver: drivers.Driver) -> bool:
    """Whether the report shows that this driver is neither loaded nor built in."""
    if not report.has("drivers"):
        return False
    if driver is drivers.OURS:
        return OURS not in report.loaded
    if report.format == 1:
        return False
    # A built-in driver has no module. Its name is like its module's or its device's.
    names = [words_of(driver.module),
             words_of(node.string("compatible").rpartition(",")[2])]
    return not any(loaded <= name or name <= loaded
                   for loaded in map(words_of, report.loaded) for name in names)


def how_to_load(report: Report, driver: drivers.Driver) -> str:
    kernel = f"Linux {report.kernel}" if report.kernel else "the board's kernel"
    if driver is drivers.OURS:
        return f"Install the module for {kernel}, and run: modprobe {OURS}"
    return (f"Load the module {driver.module}. If {kernel} lacks it, build a kernel "
            f"with {drivers.spell_out(driver.options)}.")


def role_of(pipeline: Pipeline, node: Node) -> str:
    return "" if node in pipeline.nodes else "the display waits for this supplier, but "


def pad_taken(pipeline: Pipeline, unbound: dict[str, Node]) -> Optional[Finding]:
    for message in pipeline.report.messages:
        found = PAD_TAKEN.search(message.text)
        if found and found[3] in unbound:
            pad, owner, node = found[1], found[2], unbound[found[3]]
            return Finding(Code.PAD_TAKEN, node.path, f"{role_of(pipeline, node)}its "
                           f"pad {pad} was already requested by {owner}")
    return None


def probe_failed(pipeline: Pipeline, unbound: dict[str, Node]) -> Optional[Finding]:
    """The first failure in the log, because later ones can follow from it."""
    last_error: dict[str, str] = {}
    for message in pipeline.report.messages:
        if message.device not in unbound or message.device in pipeline.report.deferred:
            continue
        if message.is_probe_failure:
            node = unbound[message.device]
            said = last_error.get(message.device, message.text)
            return Finding(Code.PROBE_FAILED, node.path,
                           f'{role_of(pipeline, node)}its probe failed: "{said}"')
        if message.is_error:
            last_error[message.device] = message.text
    return None


def not_loaded(pipeline: Pipeline, unbound: dict[str, Node]) -> Optional[Finding]:
    report = pipeline.report
    # Only a driver that is loaded can defer a probe or fail it.
    probed = {*report.deferred,
              *(each.device for each in report.messages if each.is_probe_failure)}
    for name, node in unbound.items():
        driver = drivers.driver_of(node)
        if driver and name not in probed and is_absent(report, node, driver):
            return Finding(Code.DRIVER_NOT_LOADED, node.path,
                           f"{role_of(pipeline, node)}its driver, {driver.module}, is "
                           "not loaded", how_to_load(report, driver))
    return None


def unexplained(pipeline: Pipeline, unbound: dict[str, Node]) -> Finding:
    """Name a device that does not just wait for another, if there is one."""
    report = pipeline.report
    for name, node in reversed(unbound.items()):
        if name in report.deferred:
            continue
        fix = Code.DEVICE_UNBOUND.fix
        if driver := drivers.driver_of(node):
            fix = f"Its driver is the module {driver.module}. {fix}"
        return Finding(Code.DEVICE_UNBOUND, node.path,
                       f"{role_of(pipeline, node)}no driver is bound to its "
                       f'compatible "{node.string("compatible")}", and the reason is '
                       "unknown", fix)
    with_reason = [name for name in unbound if report.deferred[name]]
    name = (with_reason or list(unbound))[-1]
    reason = f'"{report.deferred[name]}"' if with_reason else "the reason is unknown"
    return Finding(Code.PROBE_DEFERRED, unbound[name].path,
                   f"its probe is deferred: {reason}")


def missing_driver(pipeline: Pipeline) -> Optional[Finding]:
    unbound = unbound_devices(pipeline)
    if not unbound:
        return None
    for step in (pad_taken, not_loaded, probe_failed):
        if found := step(pipeline, unbound):
            return found
    # A node with no device, such as a channel of a bound encoder, shows nothing wrong.
    if set(pipeline.nodes).isdisjoint(unbound.values()) and pipeline.connectors:
        return None
    return unexplained(pipeline, unbound)
