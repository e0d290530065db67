# SPDX-License-Identifier: GPL-2.0-only
"""sigrok's session files: a zip of settings, logic samples and analogue ones."""

import configparser
import re
import zipfile
import zlib
from pathlib import Path
from typing import Iterator, Sequence

import numpy as np

from auo_lvds.capture.samples import Block, Floats, Source, hertz
from auo_lvds.errors import ToolError

MAX_UNPACKED = 1 << 30
MAX_METADATA = 1 << 16
BLOCK_SAMPLES = 1 << 18
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError)


class Session(Source):
    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            with zipfile.ZipFile(path) as archive:
                self.members = archive.infolist()
                device = self.settings(archive)
        except DAMAGE as error:
            raise ToolError(f"the zip archive is damaged: {error}") from error

        self.size = sum(member.file_size for member in self.members)
        if self.size > MAX_UNPACKED:
            raise ToolError(f"it unpacks to {self.size >> 20} MiB, and the limit is "
                            f"{MAX_UNPACKED >> 20}: capture at a lower rate")
        self.step_s = 1 / hertz(device.get("samplerate", ""))
        self.logic = device.get("capturefile", "logic-1")
        width = device.get("unitsize", "1")
        if not width.isdecimal() or not 0 < int(width) <= 64:
            raise ToolError(f"its unitsize is {width!a}")
        self.width = int(width)

        # Each is its kind, and its number from 1.
        self.channels: list[tuple[str, int]] = []
        self.names = []
        for key, name in device.items():
            if match := re.fullmatch(r"(probe|analog)(\d+)", key):
                if match[1] == "probe" and not 0 < int(match[2]) <= 8 * self.width:
                    raise ToolError(f"its {key} lies outside its samples")
                self.channels.append((match[1], int(match[2])))
                self.names.append(name)

    @staticmethod
    def settings(archive: zipfile.ZipFile) -> dict[str, str]:
        parser = configparser.ConfigParser(interpolation=None, strict=False)
        try:
            with archive.open("metadata") as file:
                parser.read_string(file.read(MAX_METADATA).decode(errors="replace"))
            return dict(parser["device 1"])
        except (KeyError, configparser.Error) as error:
            raise ToolError("it is a zip archive, but not a sigrok session. From any "
                            "other program, export CSV or VCD") from error

    def pieces(self, stem: str, width: int) -> Iterator[tuple[Floats, bytes]]:
        """The members of one stream are numbered, and do not sort as text."""
        def number(member: zipfile.ZipInfo) -> int:
            return int(member.filename[len(stem) + 1:] or 0)

        members = [member for member in self.members
                   if re.fullmatch(rf"{re.escape(stem)}(-\d+)?", member.filename)]
        count = 0
        try:
            with zipfile.ZipFile(self.path) as archive:
                for member in sorted(members, key=number):
                    with archive.open(member) as file:
                        while data := file.read(BLOCK_SAMPLES * width):
                            if len(data) % width:
                                raise ToolError(
                                    f"{member.filename} ends inside a sample")
                            self.unpacked += len(data)
                            first, count = count, count + len(data) // width
                            yield np.arange(first, count) * self.step_s, data
        except DAMAGE as error:
            raise ToolError(f"the zip archive is damaged: {error}") from error

    def bits(self, data: bytes, probe: int) -> Floats:
        byte, bit = divmod(probe - 1, 8)
        return np.frombuffer(data, np.uint8)[byte::self.width] >> bit & 1

    def blocks(self, channels: Sequence[int]) -> Iterator[Block]:
        self.unpacked = 0
        probes = {at: self.channels[at][1] for at in channels
                  if self.channels[at][0] == "probe"}
        if probes:
            for ticks, data in self.pieces(self.logic, self.width):
                yield Block(ticks, {at: self.bits(data, probe)
                                    for at, probe in probes.items()},
                            self.unpacked / self.size)

        for at in sorted(set(channels) - set(probes)):
            for ticks, data in self.pieces(f"analog-1-{self.channels[at][1]}", 4):
                yield Block(ticks, {at: np.frombuffer(data, "<f4")},
                            self.unpacked / self.size)
