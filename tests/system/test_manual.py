# SPDX-License-Identifier: GPL-2.0-only
"""The README and the manual say what the product really does."""

import re
import shutil
import sys

import project
import pytest

from auo_lvds.doctor import codes as doctor_codes
from auo_lvds.tree.checking import codes as check_codes
from auo_lvds.tree.reading import read
from lab.host import ROOT, run
from lab.kernels import modules, sources
from lab.soc import rehearsal
from lab.trees import dtc

MANUAL = ROOT / "Documentation"
# For example: dev_err_probe(dev, ret, "cannot get %s\n", name)
LOG_CALL = re.compile(r"""
    \bdev_(?:err|warn|notice|info)\w*\(  # the function
    [^";]*                               # the device, and an error number
    "((?:[^"\\]|\\")*)\\n"               # the format
""", re.VERBOSE)


def section(title):
    """The text of one top-level section of the troubleshooting page."""
    text = (MANUAL / "troubleshooting.rst").read_text()
    body = text.partition(f"\n{title}\n{'-' * len(title)}\n")[2]
    return re.split(r"\n---+\n", body)[0]


def terms(text):
    """The literals that head the entries of a definition list."""
    return [term for line in re.findall(r"(?m)^(``.*``)\n   \S", text)
            for term in re.findall(r"``(.+?)``", line)]


@pytest.mark.parametrize("title, catalogue", [
    ("Finding codes of check and overlay", check_codes.Code),
    ("Finding codes of doctor", doctor_codes.Code)], ids=["check", "doctor"])
def test_troubleshooting_lists_exactly_the_finding_codes(title, catalogue):
    assert sorted(terms(section(title))) == sorted(map(str, catalogue))


def test_troubleshooting_lists_exactly_the_drivers_messages():
    files = [*(ROOT / modules.DRIVER).glob("*.[ch]"), *ROOT.glob("compat/*.[ch]")]
    source = "".join(path.read_text() for path in files)
    formats = LOG_CALL.findall(source)
    assert len(formats) == len(re.findall(r"\bdev_(?:err|warn|notice|info)", source))

    patterns = {re.sub(r"%(llu|pe|[dsu])", ".+", re.escape(text.replace('\\"', '"')))
                for text in formats if text != "%s%s"}  # That one names a good EDID.
    listed = terms(section("The driver's messages"))
    assert [pattern for pattern in patterns
            if not any(re.fullmatch(pattern, term) for term in listed)] == []
    assert [term for term in listed
            if not any(re.fullmatch(pattern, term) for pattern in patterns)] == []


def test_troubleshooting_lists_each_reason_not_to_use_an_edid():
    source = (ROOT / modules.DRIVER / "edid.c").read_text()
    reasons = set(re.findall(r'\[AUO_LVDS_EDID_\w+\] = "(.*)"', source))
    page = " ".join(section("The driver's messages").split())
    assert {reason for reason in reasons if f"``{reason}``" not in page} == \
        {"good", "not read"}


def test_every_page_that_a_file_names_exists():
    for path in project.files():
        for name in re.findall(rb"[\w-]+\.rst\b", path.read_bytes()):
            assert (MANUAL / name.decode()).exists(), path


def test_readmes_links_lead_to_files():
    for page in ("README.md", "CONTRIBUTING.md"):
        links = re.findall(r"\]\((.*?)\)", (ROOT / page).read_text())
        assert links and [link for link in links if not (ROOT / link).exists()] == []


def shown_commands(text):
    """Each command after a "$ " prompt, and the output that is shown for it."""
    return [(command, [line[3:] for line in output.splitlines()]) for command, output
            in re.findall(r"(?m)^   \$ (.*)\n((?:   (?!\$ ).*\n)*)", text)]


def copy_boards(folder):
    linux, boards = sources.debian_source(), "arch/arm64/boot/dts/freescale"
    shutil.copytree(linux / boards, folder / "linux" / boards)
    (folder / "linux/include").symlink_to(linux / "include")
    return folder / "linux" / boards


def follow_getting_started(folder):
    """Run steps 2 to 4 as they are written, and compare the output that they show."""
    copy_boards(folder)
    page = (MANUAL / "getting-started.rst").read_text()
    steps = shown_commands(page[page.index("\n2. "):page.index("\n5. ")])

    script = [f"linux={folder}/linux", f"PATH={ROOT}/tools:$PATH",
              *(command for command, _ in steps)]
    printed = run(["bash", "-eo", "pipefail", "-c", "exec 2>&1;" + ";".join(script)],
                  cwd=folder)
    shown = "\n".join(line for _, output in steps for line in output)
    assert shown.count(": ok") == 8
    assert re.fullmatch(re.escape(shown).replace(re.escape("..."), "(?s:.*)"),
                        printed.strip()), printed
    return (folder / "new.dtb").read_bytes()


def test_getting_started_shows_its_commands_real_output(tmp_path):
    assert b"auo,b140xw03" in follow_getting_started(tmp_path)


@pytest.mark.soc
def test_getting_started_ends_with_a_panel_that_powers_on(tmp_path, new_log):
    root = read.parse(follow_getting_started(tmp_path))
    rehearsed = rehearsal.rehearse(root, new_log())
    assert rehearsed.problems == [] and len(rehearsed.report.wave.edges) == 20


@pytest.mark.soc
def test_steps_for_a_board_that_describes_no_panel(tmp_path, new_log):
    page = (MANUAL / "device-tree.rst").read_text().partition("_unwired-board:")[2]
    before, after = re.findall(r"code-block:: none\n((?:\n|   .*\n)+)", page)[:2]
    boards = copy_boards(tmp_path)
    source = boards / "imx8mm-phyboard-polis-rdk.dts"

    def compiled_with(text):
        source.write_text(source.read_text() + text)
        return dtc.build(run(["cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp",
                              f"-I{tmp_path}/linux/include", source]), "-@")

    (boards / "board.dtb").write_bytes(compiled_with(before))
    run([sys.executable, "-B", ROOT / "tools/auo-lvds",
         *shown_commands(page)[0][0].split()[1:]], cwd=boards)
    root = read.parse(compiled_with(after))
    rehearsed = rehearsal.rehearse(root, new_log())
    assert rehearsed.problems == rehearsed.unchecked_pads == []
    assert len(rehearsed.report.wave.edges) == 16

    del rehearsed.board.chain.stages[1].node.props["samsung,esc-clock-frequency"]
    assert "esc-clock-frequency" in str(rehearsal.rehearse(root, new_log()).misfits)
