# SPDX-License-Identifier: GPL-2.0-only
"""The part of a text that its own language would read."""

import re

QUOTE = re.compile(r"(?m)^(?:> ?){1,20}")
# A hunk's head, or without one a changed line of source.
PATCH = re.compile(r"(?m)^@@ -\d|^[-+](?:[ \t]+[.\w].*[;,{]$|\w+=|[Mm]odeline)")
DIRECTIVE = r"""
    ^[ \t]*\#[ \t]*(?P<directive>ifdef|ifndef|if|elif|else|endif)\b
    (?:[ \t]+(?P<constant>[01])(?=[ \t]*(?:$|/[/*])))?      # the 0 of "#if 0"
"""
DIRECTIVES = re.compile(DIRECTIVE, re.VERBOSE | re.MULTILINE)
# Whichever of these begins first hides the others' marks.
SPANS = re.compile(DIRECTIVE + r"""
  | (?P<kept> "[^"\n]*"
    | \#[a-z]+-cells\b
    | \#\d+\ \d+x\d+\ \d                    # modetest's index: #0 1280x800 59.91
    | [\w~\]][~\]]\# | :[~/][\w/]*\#        # a prompt: root@board:~#
    | [a-z]/\*[/.] )                        # a path: /sys/class/drm/*/modes
  | /\*(?s:.*?)(?:\*/|\Z)
  | //.*
  | \#.*
  | ^[ \t]*;[ \t]*\w.*                      # a comment in Allwinner's FEX
""", re.VERBOSE | re.MULTILINE)
FEX_SECTION = re.compile(r"(?m)^(?=\[lcd\d)")
FEX_UNUSED = re.compile(r"(?m)^lcd_used ?= ?0\b")


def patched(text: str) -> str:
    """A patch, as the file that it leaves."""
    if not PATCH.search(text):
        return text
    lines = [line for line in text.split("\n")
             if not line.startswith(("-", "@@", "+++"))]
    return "\n".join(line.removeprefix("+") for line in lines)


def end_of_branch(text: str, at: int, ends: tuple[str, ...]) -> int:
    """Where the next of these directives starts, outside any nested #if."""
    depth = 0
    for match in DIRECTIVES.finditer(text, at):
        if not depth and match["directive"] in ends:
            return match.start()
        if match["directive"].startswith("if"):
            depth += 1
        elif match["directive"] == "endif":
            depth -= 1
    return len(text)


def without_comments(text: str) -> str:
    """And without the branches that "#if 0" and "#if 1" leave out.

    Under any other condition, all the branches stay.
    """
    parts, at = [], 0
    # For each open #if, whether one of its branches is known to have been taken.
    taken: list[bool] = []
    while span := SPANS.search(text, at):
        parts += [text[at:span.start()], span["kept"] or " "]
        at, directive = span.end(), span["directive"]
        if not directive:
            continue
        if directive.startswith("if"):
            taken.append(False)
        if not span["constant"]:
            line_end = text.find("\n", at)
            at = len(text) if line_end < 0 else line_end
        if not taken:
            continue
        if directive == "endif":
            taken.pop()
        elif taken[-1]:
            at = end_of_branch(text, at, ("endif",))
        elif span["constant"] == "0":
            at = end_of_branch(text, at, ("elif", "else", "endif"))
        elif span["constant"] == "1":
            taken[-1] = True
    return "".join([*parts, text[at:]])


def live(text: str) -> str:
    """Without a mail's quote marks, a patch's removed lines, or any comment.

    White space is cut to single characters, so that no pattern is slow on it.
    """
    text = without_comments(patched(QUOTE.sub("", text)))
    lines = (" ".join(line.split()) for line in text.split("\n"))
    sections = FEX_SECTION.split("\n".join(filter(None, lines)))
    return "".join(section for section in sections if not FEX_UNUSED.search(section))
