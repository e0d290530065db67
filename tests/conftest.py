# SPDX-License-Identifier: GPL-2.0-only
import itertools
import re
from dataclasses import replace
from pathlib import Path

import builds
import pytest

from lab.host import BUILD
from lab.kernels import kernel, modules
from lab.rig import session
from lab.uboot import sandbox
from lab.targets import coverage

OTHER_MODELS = ("b101uan02", "b116xtn04", "b154sw01")


def pytest_addoption(parser):
    parser.addoption("--results", type=Path, default=BUILD / "results/test")
    parser.addoption("--coverage", action="store_true")
    parser.addoption("--sanitizers", action="store_true")
    parser.addoption("--two-models", action="store_true",
                     help="of the five, one with one link and one with two")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    if config.getoption("two_models"):
        items[:] = [item for item in items if not hasattr(item, "callspec")
                    or item.callspec.params.get("model") not in OTHER_MODELS]
    seen = set()
    for item in items:
        if "play" in item.fixturenames:
            item.add_marker("board")
        if item.get_closest_marker("soc"):
            item.add_marker("more")
        if "watched" in item.fixturenames:
            item.add_marker("sanitized")
        # A boot costs half a second, so make test takes one case of each kind of fault.
        boots = {"new_log", "play"} & set(item.fixturenames)
        if boots and item.function in seen \
                and not item.get_closest_marker("every_case"):
            item.add_marker("more")
        seen.add(item.function)
    items.sort(key=lambda item: not item.get_closest_marker("long"))


@pytest.fixture
def results(request):
    folder = request.config.getoption("results")
    folder.mkdir(parents=True, exist_ok=True)
    return folder


@pytest.fixture
def new_log(request, results):
    """Names a log file for each guest that this test boots."""
    name = re.sub(r"[^\w.]+", "-", request.node.name).strip("-")
    count = itertools.count(1)
    return lambda: results / "logs" / f"{name}-{next(count)}.log"


@pytest.fixture
def watched(request):
    """Options for play(), under which the use of freed memory does not go unseen."""
    if request.config.getoption("sanitizers"):
        return {"on": kernel.build("debug")}
    return {"cmdline": session.WIPE_FREED}


@pytest.fixture
def build():
    """The build of the driver that play() loads. See builds.every_build."""
    return builds.OUT_OF_TREE


@pytest.fixture
def play(request, new_log, build):
    """Run a script on the virtual board.

    Each command must succeed; with "!" before it, fail; with "?", either.
    Unless the test says that it will look itself, there must be no violation,
    and no warning from the driver.
    """
    def run(board, *script, violations=False, warnings=False, **options):
        script = list(script)
        if request.config.getoption("coverage") and not {"on", "flags"} & set(options):
            options.update(on=kernel.build("hz100"), flags=[coverage.FLAG])
            if script[-1] not in ("poweroff", "reboot"):
                script.append("?" + coverage.DUMP)
        on = options.get("on") or kernel.build()
        if absent := modules.absent(on, board.modules):
            pytest.skip(f"{on.name} is older than the driver {absent[0]}")
        if build == builds.NO_OPTIONS and board.dimming == "pwms":
            # pwm-backlight's own probe would switch a splash off.
            kind = "gpio" if "pwm" in board.found else "pwm"
            board = replace(board, dimming=f"{kind}-backlight")
        if build != builds.OUT_OF_TREE:
            options["files"] = builds.files(build, on) | options.get("files", {})
        log = new_log()
        outcome = session.play(board, [s.lstrip("!?") for s in script], log,
                               **options)

        for line, step in zip(["", "", *script], outcome.log.steps):
            if not line.startswith("?"):
                assert bool(step.result) == line.startswith("!"), \
                    f"'{step.command}' gave {step.result}: {step.output}; {log}"
        assert violations or outcome.violations == [], log
        assert warnings or outcome.log.said(4) == [], log
        return outcome

    return run


@pytest.fixture
def u_boot(new_log):
    def play(board, *commands, violations=False, **options):
        done = sandbox.play(board, commands, new_log(), **options)
        assert violations or done.outcome.violations == []
        return done
    return play
