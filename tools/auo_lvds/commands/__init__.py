# SPDX-License-Identifier: GPL-2.0-only
"""One module for each subcommand, with SUMMARY, EXAMPLE, add_arguments and run."""
