# SPDX-License-Identifier: GPL-2.0

VM := selftests/vm
NEED := selftests/setup/need.sh

# The folder of kselftest_harness.h; by default, in the cached kernel source.
KSELFTEST ?= $(OUT)/kselftest

TEST_SOURCES := $(wildcard selftests/*/*_test.c)
TEST_PROGRAMS := $(patsubst %.c,$(OUT)/selftests/%,$(notdir $(TEST_SOURCES)))
INSTALL_SUITES := $(patsubst %_test.sh,%,$(notdir $(wildcard selftests/system/install*_test.sh)))
TEST_LIBRARY := $(call objects,selftests/lib/*.c) $(filter-out %/main.o,$(SIM_OBJECTS))
TEST_OBJECTS := $(call objects,$(TEST_SOURCES) selftests/lib/*.c selftests/bench/*.c)

$(TEST_OBJECTS): USER_CFLAGS += -Iselftests -Iselftests/lib -Iselftests/wire \
	-Itools/leddisplay-sim -isystem $(KSELFTEST) -Wno-sign-compare -Wno-missing-prototypes
$(TEST_OBJECTS): | $(KSELFTEST)

$(OUT)/kselftest:
	$(Q)mkdir -p $(@D)
	$(Q)harness=$$(selftests/setup/kernel.sh harness) && ln -sfn $$harness $@

# A suite's program is named without its folder.
$(foreach source,$(TEST_SOURCES),\
	$(eval $(OUT)/selftests/$(basename $(notdir $(source))): $(call objects,$(source))))

$(call objects,selftests/tools/scale*_test.c): USER_CFLAGS += -Itools -I$(DRIVER)
$(filter $(OUT)/selftests/scale%,$(TEST_PROGRAMS)): $(call objects,$(DRIVER)/common/checksum.c) \
	$(call objects,$(addprefix tools/,scales/*.c common/decimal.c sources/parity.c))

$(call objects,selftests/tools/library_test.c): USER_CFLAGS += -Itools/libleddisplay
$(OUT)/selftests/library_test: $(LIB_OBJECTS)

$(call objects,selftests/tools/rooms_test.c): USER_CFLAGS += -Itools -I$(DRIVER)
$(OUT)/selftests/rooms_test: $(FEED_OBJECTS) $(SHARED_OBJECTS) $(LIB_OBJECTS) $(PURE_OBJECTS) \
	$(call objects,$(SHIM)/nls.c $(SHIM)/properties.c)
$(OUT)/selftests/rooms_test: ROOM_LIBRARIES := $(FEED_LIBRARIES)

$(call objects,selftests/tools/sites_test.c): USER_CFLAGS += -Itools
$(call objects,selftests/tools/sites_test.c): Documentation/sites.md

$(TEST_PROGRAMS): $(TEST_LIBRARY)
	$(call link,$(ROOM_LIBRARIES) -lmodbus -ludev -lm -pthread)

$(OUT)/selftests/leddisplay-bench: $(call objects,selftests/bench/*.c) $(TEST_LIBRARY)
	$(call link,-lmodbus -ludev -lm -pthread)

$(OUT)/plc: $(call objects,selftests/system/plc.c selftests/lib/plc.c)
	$(call link,-lmodbus)

$(OUT)/careless: $(call objects,selftests/system/careless.c)
	$(call link)

# The walk of the core, and of a copy of the driver that the suite has broken on purpose.
WALKED_SOURCES := $(filter-out $(PURE_SOURCES),$(wildcard $(DRIVER)/core/*.c $(DRIVER)/scheduler/*.c))
WALK_OBJECTS := $(call objects,selftests/core/walk/*.c $(WALKED_SOURCES))
WALK_CFLAGS := $(PURE_CFLAGS) -include selftests/core/walk/kernel.h -Wno-unused-value \
	-Wno-unused-but-set-variable -Wno-unused-but-set-parameter -Wno-empty-body
WALK_HEAP := -Wl,--wrap=malloc,--wrap=calloc,--wrap=strdup,--wrap=free

$(WALK_OBJECTS): USER_CFLAGS += $(WALK_CFLAGS)
$(WALK_OBJECTS): | $(OUT)/empty-headers

$(OUT)/walk/core: $(WALK_OBJECTS) $(PURE_OBJECTS)
	$(call link,$(WALK_HEAP))

# BROKEN is the copy of one file of core/ or scheduler/.
$(OUT)/walk/broken: $(BROKEN) $(filter-out %/$(notdir $(BROKEN:.c=.o)),$(WALK_OBJECTS)) $(PURE_OBJECTS)
	$(Q)$(CC) $(USER_CFLAGS) $(WALK_CFLAGS) $(CFLAGS) -o $@ $^ $(WALK_HEAP)

.PHONY: module-wire module-kunit module-faults
module-wire module-kunit: module-%: module-sources
	+$(Q)$(call kbuild,selftests/$*)

module-faults: module-sources
	+$(Q)$(call kbuild,selftests/system/faults)

.PHONY: demo test test-debug test-sanitized test-kernels test-install selftests bench fuzz lint

##Try and test (each installs what it needs; none but selftests touches this machine's kernel)
demo: ## an emulated Raspberry Pi with simulated displays
	$(Q)selftests/demo/demo.sh

test: ## the suites, on Debian's stock kernel and on the emulated Pi
## SUITE="a b" picks suites, ARGS="-t name" a test, KERNEL=6.1-armhf a kernel;
## variables named LEDDISPLAY_* reach the tests
	$(Q)$(VM)/test.sh $(SUITE)

test-debug: ## the suites under KASAN, UBSAN, lockdep and kmemleak, and KUnit; builds a kernel once
	$(Q)KERNEL=debug $(VM)/test.sh $(SUITE)

test-sanitized: ## the suites of the tools and the bridge, under ASan and UBSan
	$(Q)SANITIZE=1 $(VM)/test.sh $(SUITE)

test-kernels: ## the selftests on Debian's stock, PREEMPT_RT and newest kernels; builds for amd64
	$(Q)$(VM)/test-kernels.sh

test-install: ## the packages and "make install" in a Debian machine with udev and systemd (slow)
## DEBIAN_SUITE=trixie picks the machine's release
	$(Q)$(VM)/test.sh $(or $(SUITE),$(INSTALL_SUITES))

# The suite suspend would freeze the whole board, and sites would set its clock.
BOARD_PROGRAMS := $(if $(SUITE),$(SUITE:%=$(OUT)/selftests/%_test),\
	$(filter-out %/suspend_test %/sites_test,$(TEST_PROGRAMS)))
selftests: $(BOARD_PROGRAMS) tools module-wire ## the selftests on this machine, after "make install"
	$(Q)$(VM)/on-board.sh $(MODULE_OUT)/selftests/wire/leddisplay-wire.ko $(BOARD_PROGRAMS)

bench: ## the driver against plain libmodbus, on the timed wire
	$(Q)selftests/bench/bench.sh

fuzz: ## the parsers and the models under libFuzzer, for SECONDS=60 each
	$(Q)$(NEED) clang libclang-rt-dev libevent-dev libgmp-dev libjson-c-dev libmodbus-dev libudev-dev
	$(Q)$(MAKE) -C selftests/fuzz

lint: ## checkpatch, shellcheck, ruff, mypy, sparse, W=1, dt-schema and lintian; FILES="a b" checks only those
	$(Q)selftests/lint/lint.sh $(FILES)
