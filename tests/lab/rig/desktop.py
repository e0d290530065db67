# SPDX-License-Identifier: GPL-2.0-only
"""A small Debian arm64 system on a disk, with systemd, udev and Weston."""

import re
import shutil
from pathlib import Path
from typing import Sequence

from lab.host import CACHE, cached, digest, run, run_long
from lab.kernels import debs, modules
from lab.kernels.kernel import Kernel
from lab.rig import initramfs, qemu, session
from lab.rig.board import Board
from lab.trees import dtc

SUITE = "bookworm"
PACKAGES = ("base-files", "coreutils", "dash", "grep", "kmod", "libdrm-tests", "mount",
            "ncurses-base", "systemd", "udev", "util-linux", "weston")
# Weston draws with pixman here, and needs none of this.
LEFT_OUT = ("./usr/share/doc", "./usr/share/locale", "./usr/share/man", "*/dri",
            "*/libLLVM*", "*/libz3*", "*/libav*", "*/libicudata*")
DISK_DRIVERS = ("virtio_mmio", "virtio_blk", "crc32c_generic", "ext4")
FILES = {
    "etc/passwd": "root:x:0:0::/root:/bin/sh\n",
    "etc/group": "root:x:0:\n",
    "etc/machine-id": "0123456789abcdef" * 2 + "\n",
    "etc/modules-load.d/board.conf": "vboard\nuinput\n",
    "etc/systemd/system/script.target": "[Unit]\nRequires=basic.target\n"
    "Wants=script.service\n",
    "etc/systemd/system/script.service": "[Unit]\nAfter=basic.target\n"
    "[Service]\nExecStart=/run/script/init\nWorkingDirectory=/run/script\n",
}


def base() -> Path:
    """The packages' files. Their scripts cannot run here, and nothing needs them."""
    def fill(path: Path) -> None:
        store, root = path / "debs", path / "root"
        (store / "partial").mkdir(parents=True)
        run_long("Downloading a desktop for arm64", [
            "apt-get", *debs.refresh("arm64", SUITE), f"-oDir::Cache::Archives={store}",
            "-dy", "--no-install-recommends", "install", *PACKAGES],
            Path(f"{path}.log"))
        for name in ("bin", "sbin", "lib"):
            (root / "usr" / name).mkdir(parents=True)
            (root / name).symlink_to(f"usr/{name}")
        for deb in store.glob("*.deb"):
            run(["sh", "-c", 'dpkg --fsys-tarfile "$0" | tar -x "$@"', deb, "-C", root,
                 "--keep-directory-symlink", *(f"--exclude={n}" for n in LEFT_OUT)])
        shutil.rmtree(store)

    return cached(CACHE / f"desktop-{digest(*PACKAGES, *LEFT_OUT)}", fill) / "root"


def dkms_build(root: Path, on: Kernel) -> Path:
    """From the package's sources, with the line that its dkms.conf gives DKMS."""
    source = next(root.glob("usr/src/panel-auo-lvds-*"))
    line = re.findall(r'MAKE\[0\]="make -C \S+ M=\S+ (.*)"',
                      (source / "dkms.conf").read_text())[0]
    run(on.make(f"M={source}", *line.split()))
    return source / "panel-auo-lvds.ko"


def install(work: Path, on: Kernel, deb: Path, board: Board) -> Path:
    """Returns a disk that has our package, and the modules that the board needs."""
    root, disk = work / "root", work / "disk.img"
    run(["cp", "-a", base(), root])
    run(["dpkg", "-x", deb, root])
    built = modules.build(on) | {"panel-auo-lvds": dkms_build(root, on)}
    folder = root / "usr/lib/modules" / on.name
    folder.mkdir(parents=True)
    for name in modules.with_needs(built, [*session.HELPERS, *board.modules, "vboard",
                                           "uinput", "evdev", "panel-auo-lvds"]):
        (folder / f"{name}.ko").write_bytes(modules.content(built[name]))
    run(["depmod", "-b", root, on.name])

    options = {"etc/modprobe.d/board.conf": f"options vboard {board.arguments}\n"}
    for name, text in (FILES | options).items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    run(["mke2fs", "-q", "-t", "ext4", "-d", root, disk, "1G"])
    shutil.rmtree(root)
    return disk


def boot(disk: Path, on: Kernel, board: Board, script: Sequence[str],
         log: Path) -> session.Outcome:
    """The script runs as a service, once udev has loaded what the tree asks for."""
    built = modules.build(on)
    names = modules.with_needs(built, DISK_DRIVERS)
    start = f"""#!/bin/sh
        for name in {" ".join(names)}; do insmod /m/$name.ko; done
        cp /bin/sh /bin/mount; mkdir -p /dev /proc /root; /bin/mount -t proc none /proc
        mount -t devtmpfs none /dev; mount -t ext4 /dev/vda /root
        mount -t tmpfs none /root/run; mkdir /root/run/script
        cp /runner /root/run/script/init; cp /script /root/run/script
        exec switch_root /root /lib/systemd/systemd"""
    files = {f"m/{name}.ko": modules.content(built[name]) for name in names}
    files |= {"init": start.encode(), "runner": initramfs.init("arm64")}
    return session.judge(board, qemu.boot(
        [*qemu.virt(memory_mb=1024), "-drive", f"if=none,id=d,format=raw,file={disk}",
         "-device", "virtio-blk-device,drive=d"], on,
        dtc.build(session.virt_source(1) + board.source), script, files, log,
        "console=ttyAMA0 systemd.unit=script.target systemd.show_status=0", 900))
