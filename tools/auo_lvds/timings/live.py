# SPDX-License-Identifier: GPL-2.0-only
"""The part of a text that its own language would read."""

import re

QUOTE = re.compile(r"(?m)^(?:> ?)+")
# A hunk's head, or without one a changed line of source.
PATCH = re.compile(r"(?m)^@@ -\d|^[-+](?:[ \t]+[.\w].*[;,{]$|\w+=|[Mm]odeline)")
# Whichever of these begins first hides the others' marks.
SPANS = re.compile(r"""
    (?P<string>"[^"\n]*")
  | (?P<cells>\#[a-z]+-cells\b)
  | (?P<modetests_index>\#\d+\ \d+x\d+\ \d)
  | (?P<prompt>[\w~\]]+[~\]]\#|:[~/][\w/]*\#)
  | (?P<path>[a-z]/\*[/.])
  | ^[ \t]*\#[ \t]*if[ \t]+0\b(?s:.*?)^[ \t]*\#[ \t]*(?:else|endif)\b
  | /\*(?s:.*?)(?:\*/|\Z)
  | //.*
  | \#.*
""", re.VERBOSE | re.MULTILINE)


def patched(text: str) -> str:
    """A patch, as the file that it leaves."""
    if not PATCH.search(text):
        return text
    lines = [line for line in text.split("\n")
             if not line.startswith(("-", "@@", "+++"))]
    return "\n".join(line.removeprefix("+") for line in lines)


def live(text: str) -> str:
    """Without a mail's quote marks, a patch's removed lines, or any comment."""
    return SPANS.sub(lambda span: span[0] if span.lastgroup else " ",
                     patched(QUOTE.sub("", text)))
