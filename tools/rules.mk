# SPDX-License-Identifier: GPL-2.0-or-later

CFLAGS ?= -O2 -g
ifeq ($(origin CC),default)
CC := $(if $(CROSS_COMPILE),$(CROSS_COMPILE)gcc,cc)
endif
PKG_CONFIG ?= $(or $(shell command -v $(CROSS_COMPILE)pkg-config),pkg-config)
MODBUS_CFLAGS ?= $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags libmodbus))

USER_CFLAGS = -std=gnu11 -Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers \
	-Wmissing-prototypes $(WERROR) \
	-D_GNU_SOURCE -DLEDDISPLAY_VERSION='"$(VERSION)"' -Iinclude/uapi $(MODBUS_CFLAGS)

objects = $(patsubst %.c,$(OUT)/obj/%.o,$(wildcard $1))

DRIVER := drivers/leddisplay
SHIM := tools/driver
include tools/driver/rules.mk

PURE_OBJECTS := $(call objects,$(PURE_SOURCES))
SIM_OBJECTS := $(call objects,tools/leddisplay-sim/*.c)
LIB_OBJECTS := $(call objects,tools/libleddisplay/*.c)
# The rooms that every program has, and those that the tool and the gateway have besides.
SHARED_OBJECTS := $(call objects,tools/common/*.c tools/displays/*.c)
FEED_OBJECTS := $(call objects,$(patsubst %,tools/%/*.c,\
	board buses feed gateway scales sources survey values views))
CTL_OBJECTS := $(call objects,tools/leddisplayctl/*.c tools/leddisplayctl/*/*.c $(SHIM)/*.c)
GATEWAY_OBJECTS := $(call objects,tools/leddisplay-gateway/*.c)
FEED_LIBRARIES := -levent_core -lgmp -ljson-c -lmodbus -ludev -pthread
EXAMPLES := $(patsubst tools/examples/%.c,$(OUT)/examples/%,$(wildcard tools/examples/*.c))
LIBRARY := $(OUT)/libleddisplay.so.1
TOOLS := $(OUT)/leddisplayctl $(OUT)/leddisplay-sim
GATEWAY := $(OUT)/leddisplay-gateway

# $(call link,LIBRARIES)
define link
	$(say) LD $@
	$(Q)mkdir -p $(@D)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $1
endef

.PHONY: tools gateway libraries
tools: $(TOOLS) $(GATEWAY) $(LIBRARY) $(EXAMPLES) ## the three programs, libleddisplay and the examples
gateway: $(GATEWAY)

libraries:
	$(Q)$(PKG_CONFIG) --exists gmp json-c libevent_core libevent_extra libmodbus libudev || { \
		echo "The tools need GMP, json-c, libevent, libmodbus and libudev. Install them:"; \
		echo "    sudo apt install pkgconf libevent-dev libgmp-dev libjson-c-dev \\"; \
		echo "        libmodbus-dev libudev-dev"; \
		exit 1; } >&2

$(OUT)/obj/%.o: %.c dkms.conf | libraries
	$(say) CC $@
	$(Q)mkdir -p $(@D)
	$(Q)$(CC) $(USER_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

# What includes the driver's headers.
PURE_USERS := $(sort $(PURE_OBJECTS) \
	$(call objects,$(SHIM)/*.c tools/values/number.c tools/leddisplayctl/commands/models.c))

$(SHARED_OBJECTS) $(FEED_OBJECTS) $(CTL_OBJECTS) $(GATEWAY_OBJECTS): \
	USER_CFLAGS += -Itools -I$(DRIVER)
$(CTL_OBJECTS): USER_CFLAGS += -Itools/leddisplayctl
$(LIB_OBJECTS): USER_CFLAGS += -fPIC
$(call objects,tools/examples/*.c): USER_CFLAGS += -Itools/libleddisplay
$(PURE_USERS): USER_CFLAGS += $(PURE_CFLAGS)
$(PURE_USERS): | $(OUT)/empty-headers

# It stays loaded, since a thread of leddisplay_wait_begin() may outlive a dlclose().
LIB_LDFLAGS := -shared -Wl,-soname,$(notdir $(LIBRARY)),-z,defs,-z,nodelete

$(LIBRARY): $(LIB_OBJECTS) tools/libleddisplay/libleddisplay.map
	$(say) LD $@
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) $(LIB_LDFLAGS) -Wl,--version-script,$(filter %.map,$^) \
		-o $@ $(LIB_OBJECTS) -ludev -pthread

# Our own programs link the library's objects, so that they run from here with nothing installed.
$(OUT)/leddisplayctl: $(CTL_OBJECTS) $(FEED_OBJECTS) $(SHARED_OBJECTS) $(LIB_OBJECTS) \
		$(PURE_OBJECTS) $(DRY_OBJECTS)
	$(call link,$(FEED_LIBRARIES))

$(call objects,tools/leddisplay-gateway/page.c): $(wildcard tools/leddisplay-gateway/page/*)

$(GATEWAY): $(GATEWAY_OBJECTS) $(FEED_OBJECTS) $(SHARED_OBJECTS) $(LIB_OBJECTS) $(PURE_OBJECTS) \
		$(call objects,$(SHIM)/nls.c $(SHIM)/properties.c)
	$(call link,-levent_extra $(FEED_LIBRARIES))

$(OUT)/leddisplay-sim: $(SIM_OBJECTS)
	$(call link,-lmodbus -pthread)

$(OUT)/examples/%: $(OUT)/obj/tools/examples/%.o $(LIB_OBJECTS)
	$(call link,-ludev -pthread)

-include $(shell find $(OUT)/obj -name '*.d' 2>/dev/null)
