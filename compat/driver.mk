# SPDX-License-Identifier: GPL-2.0-only
# Kbuild fragment: apply the driver's compatibility headers, in a kernel's source
# or outside it.
#
#   auo-compat-dir  this folder
#   auo-objects     the objects to apply them to

auo-compat := $(auo-compat-dir)/panel-auo-lvds-compat.h
auo-stubs := kunit/visibility.h linux/align.h linux/devm-helpers.h linux/kstrtox.h
include $(auo-compat-dir)/features.mk
