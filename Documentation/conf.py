# SPDX-License-Identifier: GPL-2.0-only
import subprocess

project = "panel-auo-lvds"
author = "panel-auo-lvds contributors"
copyright = author
release = subprocess.check_output(["sh", "../packaging/version"], text=True).strip()
highlight_language = "none"
