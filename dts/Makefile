# SPDX-License-Identifier: GPL-2.0-only
# The overlays include no kernel header, so cpp and dtc are all that they need.

DTC ?= dtc
DTC_CPP ?= cpp
OVERLAY_DIR ?= /usr/share/panel-auo-lvds/overlays

overlays := $(patsubst %.dtso,%.dtbo,$(wildcard *.dtso))

.PHONY: dtbs dtbs_install
.DELETE_ON_ERROR:

dtbs: $(overlays)

dtbs_install: $(overlays)
	install -D -m 644 -t $(DESTDIR)$(OVERLAY_DIR) $^

# Half a graph cannot be checked, so that is left to "auo-lvds check".
%.dtbo: %.dtso $(wildcard *.dtsi */*.dtsi)
	@command -v $(DTC) >/dev/null || { echo "No $(DTC): install device-tree-compiler." >&2; exit 1; }
	@command -v $(firstword $(DTC_CPP)) >/dev/null || { echo "No $(firstword $(DTC_CPP)): install cpp, the C preprocessor." >&2; exit 1; }
	@echo "  DTC     $@"
	@$(DTC_CPP) -nostdinc -undef -x assembler-with-cpp -o .$@.d $<
	@$(DTC) -@ -Wno-graph_endpoint -Wno-graph_port -Wno-graph_child_address -I dts -O dtb -o $@ .$@.d
	@rm .$@.d
