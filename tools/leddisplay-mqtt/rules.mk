# SPDX-License-Identifier: GPL-2.0-or-later
#
# libmosquitto links OpenSSL, so nothing that is GPL-2.0-only may go into this program.

MQTT_OBJECTS := $(call objects,tools/leddisplay-mqtt/*.c)

.PHONY: mqtt mqtt-libraries
mqtt: $(OUT)/leddisplay-mqtt ## leddisplay-mqtt; MQTT=1 adds it to all and install

mqtt-libraries:
	$(Q)$(PKG_CONFIG) --exists libmosquitto || { \
		echo "leddisplay-mqtt needs libmosquitto. Install it:"; \
		echo "    sudo apt install libmosquitto-dev"; exit 1; } >&2

$(MQTT_OBJECTS): USER_CFLAGS += -Itools -Itools/libleddisplay
$(MQTT_OBJECTS): | mqtt-libraries

$(OUT)/leddisplay-mqtt: $(MQTT_OBJECTS) $(SHARED_OBJECTS) $(LIB_OBJECTS)
	$(call link,-levent_core -ljson-c -lmosquitto -ludev -pthread)
