# SPDX-License-Identifier: GPL-2.0-only
"""Run a script in a Debian root that is made for it, and gone afterwards."""

import shutil

from lab.host import ROOT, attempt, run
from lab.kernels import debs


def run_in(suite, packages, work, script, log):
    """The root is this host's architecture. It has the folder as /work.

    The script has a PID namespace, so nothing outlives it and keeps a mount busy, as
    the sleep behind DKMS's progress dots would.
    """
    shutil.copy(ROOT / "tests/system" / script[0], work)
    listed = run(["apt-get", *debs.refresh(debs.host_arch()), "indextargets",
                  "--format",
                  "$(REPO_URI)", "Label: Debian-Security"]).split()
    sources = [f"deb {debs.mirror()} {suite} main",
               *(f"deb {uri} {suite}-security main" for uri in listed[:1])]
    # The host's way of reaching those sources: a proxy, or a snapshot's old dates.
    (work / "apt.conf").write_text(run([
        "apt-config", "dump", "--no-empty", "Acquire::http", "Acquire::https",
        "Acquire::Check-Date", "Acquire::Check-Valid-Until"]))
    done = attempt([
        "mmdebstrap", "--variant=apt", "--format=null", f"--aptopt={work}/apt.conf",
        "--dpkgopt=force-unsafe-io", f"--include={','.join(packages)}",
        f"--customize-hook=copy-in {work} /",
        '--customize-hook=unshare --pid --fork --mount-proc --root="$1" env -i '
        'PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin '
        f"HOME=/root sh /work/{' '.join(script)}", suite, "/dev/null", *sources])
    log.parent.mkdir(exist_ok=True)
    log.write_text(done.stdout)
    assert done.returncode == 0, done.stdout[-3000:]
    return done.stdout.splitlines()
