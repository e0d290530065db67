# SPDX-License-Identifier: GPL-2.0-only
"""Which channel of which file is each of the panel's signals."""

import re
from typing import NamedTuple, Optional, Sequence

from auo_lvds.capture.samples import Source
from auo_lvds.errors import ToolError
from auo_lvds.trace.dump import WIRES

INVERTED = re.compile(r":(inverted|low)$")


class Probe(NamedTuple):
    source: Source
    at: int
    inverted: bool = False

    @property
    def names(self) -> list[str]:
        """A file's name stands for its one channel."""
        path, own = self.source.path, self.source.names[self.at]
        return [own, path.name, path.stem, str(path)] if len(self.source.names) == 1 \
            else [own]


def plain(name: str) -> str:
    return re.sub(r"[\s_-]", "", name).lower()


def assign(sources: Sequence[Source], wires: str) -> dict[str, Probe]:
    """Each signal's channel: the one that --wires gives, else one of its own name."""
    probes = [Probe(source, at) for source in sources
              for at in range(len(source.names))]
    if not probes:
        raise ToolError("it holds no levels: it has no channel")
    shown = [probe.names[:2][-1 if sources[1:] else 0] for probe in probes]
    listing = f"the file's channels are {', '.join(shown)}"

    def named(name: str) -> Optional[Probe]:
        found = [probe for probe in probes if plain(name) in map(plain, probe.names)]
        if len(found) > 1:
            raise ToolError(f"{len(found)} channels are called {name}: rename one, or "
                            "give its file's name")
        return found[0] if found else None

    known = {plain(wire): line for line, wire in WIRES.items()}
    given: dict[str, Probe] = {}
    taken = []
    for part in filter(None, wires.split(",")):
        wire, _, words = part.partition("=")
        name = INVERTED.sub("", words)
        if plain(wire) not in known or not name:
            raise ToolError(f"--wires has {part!a}: write SIGNAL=CHANNEL[:inverted], "
                            f"where the signals are {', '.join(WIRES.values())}")
        probe = named(name)
        if not probe:
            raise ToolError(f"there is no channel {name!a}: {listing}")
        if known[plain(wire)] in given or probe in taken:
            raise ToolError(f"--wires gives {wire} or {name} twice")
        taken.append(probe)
        given[known[plain(wire)]] = probe._replace(inverted=name != words)

    for line, wire in WIRES.items():
        probe = None if line in given else named(wire)
        if probe and probe not in taken:
            given[line] = probe
    if not given:
        raise ToolError("say which channel is which signal, as in --wires "
                        f"vdd={shown[0]}: {listing}")
    return given


def captures(sources: Sequence[Source],
             wirings: Sequence[str]) -> list[tuple[list[Source], str]]:
    """Divide the files into captures, each with its --wires."""
    if len(wirings) <= 1:
        wiring = "".join(wirings)
        # The files of one capture cannot share a channel, unless each has only one.
        names = [plain(name) for source in sources if len(source.names) > 1
                 for name in set(source.names)]
        if len(set(names)) < len(names):
            return [([source], wiring) for source in sources]
        return [(list(sources), wiring)]
    if len(wirings) == len(sources):
        return [([source], wiring) for source, wiring in zip(sources, wirings)]
    if any(len(source.names) > 1 for source in sources):
        raise ToolError(f"--wires is given {len(wirings)} times: give it once for each "
                        "file, in the order of the files")

    # There is a file for each channel, so each --wires names the files of its capture.
    groups = [[probe.source for probe in assign(sources, wiring).values()]
              for wiring in wirings]
    for source in sources:
        if sum(source in group for group in groups) != 1:
            raise ToolError(f"name {source.path.name} in exactly one --wires")
    return list(zip(groups, wirings))
