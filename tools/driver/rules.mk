# SPDX-License-Identifier: GPL-2.0-or-later
#
# The parts of the driver that take no lock and touch no hardware, built for user space. The file
# that includes this sets DRIVER, SHIM and OUT, and builds PURE_SOURCES with PURE_CFLAGS.

PURE_SOURCES := $(SHIM)/kernel.c $(DRIVER)/core/settings.c $(DRIVER)/port/line.c \
	$(addprefix $(DRIVER)/link/,frame.c modbus.c receiver.c timing.c) \
	$(wildcard $(DRIVER)/common/*.c $(DRIVER)/link/framings/*.c) \
	$(wildcard $(DRIVER)/models/*.c $(DRIVER)/models/*/*.c)

PURE_CFLAGS := -funsigned-char -fno-strict-aliasing -Wno-pointer-sign -Wno-sign-compare \
	-Wno-type-limits -Wno-format-truncation -I$(OUT)/empty-headers -I$(DRIVER) \
	-I$(DRIVER)/../../include -include $(SHIM)/kernel.h

# kernel.h stands in for the kernel's headers, so these are empty. The C library needs the others.
$(OUT)/empty-headers: $(PURE_SOURCES)
	@mkdir -p $@/linux/sched
	@cd $@ && grep -rhoE --include='*.[ch]' --exclude='*.mod.c' 'linux/[a-z0-9_/]+\.h' \
		$(abspath $(DRIVER)) | sort -u | \
		grep -vE '/(errno|limits|ioctl|types|leddisplay)\.h' | \
		while read -r header; do [ -e $$header ] || : >$$header; done
	@touch $@

# For leddisplayctl alone: a display's core and its ioctls, and the simulator's displays for it to
# talk to. The objects have a folder of their own, since the walk builds these files too.
DRY_SOURCES := $(filter-out %/bus.c %/send-off.c %/settings.c,$(wildcard $(DRIVER)/core/*.c)) \
	$(addprefix $(DRIVER)/,frontend/catalog.c frontend/ioctl.c scheduler/serve.c)
FAR_END_SOURCES := $(filter-out $(addprefix tools/leddisplay-sim/,main.c describe.c panel% port.c scale%),\
	$(wildcard tools/leddisplay-sim/*.c))

DRY_OBJECTS := $(DRY_SOURCES:$(DRIVER)/%.c=$(OUT)/obj/dry/%.o) $(FAR_END_SOURCES:%.c=$(OUT)/obj/%.o)

$(OUT)/obj/$(SHIM)/dry-%.o: USER_CFLAGS += -DDRY_CORE

$(OUT)/obj/dry/%.o: $(DRIVER)/%.c | $(OUT)/empty-headers
	$(say) CC $@
	$(Q)mkdir -p $(@D)
	$(Q)$(CC) $(USER_CFLAGS) $(PURE_CFLAGS) -DDRY_CORE $(CPPFLAGS) $(CFLAGS) \
		-MMD -MP -c -o $@ $<
