# SPDX-License-Identifier: GPL-2.0

DTC ?= dtc
# dtc takes a Pi's "model" and "label" parameters and dormant fragments for mistakes.
DTC_FLAGS := -@ -Wno-model_is_string -Wno-label_is_string -Wno-unit_address_vs_reg

PI_OVERLAYS := $(patsubst dts-overlays/raspberry-pi/%-overlay.dts,$(OUT)/overlays/%.dtbo,\
	$(wildcard dts-overlays/raspberry-pi/*.dts))
BEAGLEBONE_OVERLAYS := $(patsubst dts-overlays/beaglebone/%.dts,$(OUT)/overlays/%.dtbo,\
	$(wildcard dts-overlays/beaglebone/*.dts))

define compile-overlay
	$(say) DTC $@
	$(Q)mkdir -p $(@D)
	$(Q)$(CPP) -nostdinc -undef -x assembler-with-cpp -o $(@:.dtbo=.dts) $<
	$(Q)$(DTC) $(DTC_FLAGS) -O dtb -o $@ $(@:.dtbo=.dts)
endef

.PHONY: overlays
overlays: $(PI_OVERLAYS) $(BEAGLEBONE_OVERLAYS) ## the device-tree overlays, in build/overlays

$(PI_OVERLAYS): $(OUT)/overlays/%.dtbo: dts-overlays/raspberry-pi/%-overlay.dts \
		dts-overlays/raspberry-pi/bus.dtsi
	$(compile-overlay)

$(BEAGLEBONE_OVERLAYS): $(OUT)/overlays/%.dtbo: dts-overlays/beaglebone/%.dts \
		$(wildcard dts-overlays/beaglebone/*)
	$(compile-overlay)
