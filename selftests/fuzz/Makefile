# SPDX-License-Identifier: GPL-2.0
#
# The driver's parsers and models, built for user space under libFuzzer.

SECONDS ?= 60
SEED ?= 1

DRIVER := ../../drivers/leddisplay
OUT := ../../build/fuzz
FUZZERS := reply options display

SOURCES := kernel.c $(wildcard $(DRIVER)/common/*.c $(DRIVER)/models/*.c $(DRIVER)/models/*/*.c) \
	$(addprefix $(DRIVER)/link/,line.c modbus.c receiver.c)
OBJECTS := $(patsubst %.c,$(OUT)/obj/%.o,$(subst $(DRIVER),driver,$(SOURCES)))

CFLAGS := -std=gnu11 -g -O1 -Wall -Werror -Wno-pointer-sign -Wno-format -funsigned-char \
	-fsanitize=address,undefined -fno-sanitize-recover=all \
	-D_GNU_SOURCE -I$(OUT)/include -I$(DRIVER) -I../../include -include kernel.h

.SECONDARY:
.PHONY: all $(FUZZERS)
all: $(FUZZERS)

$(FUZZERS): %: $(OUT)/%
	@echo "  FUZZ    $@ for $(SECONDS) s"
	@mkdir -p $<.corpus
	@$< -max_total_time=$(SECONDS) -seed=$(SEED) -max_len=1500 -timeout=10 -dict=words.dict \
		-artifact_prefix=$<- $<.corpus 2>$<.log || { tail -n 40 $<.log; exit 1; }
	@tail -n 1 $<.log

$(FUZZERS:%=$(OUT)/%): $(OUT)/%: $(OUT)/obj/%.o $(OBJECTS)
	@clang $(CFLAGS) -fsanitize=fuzzer -o $@ $^

define compile
	@mkdir -p $(@D)
	@clang $(CFLAGS) -fsanitize=fuzzer-no-link -MMD -MP -c -o $@ $<
endef

$(OUT)/obj/driver/%.o: $(DRIVER)/%.c | $(OUT)/include
	$(compile)

$(OUT)/obj/%.o: %.c | $(OUT)/include
	$(compile)

# kernel.h stands in for the kernel's headers, so these are empty. The C library needs the others.
$(OUT)/include: $(SOURCES)
	@mkdir -p $@/linux
	@cd $@ && grep -rhoE 'linux/[a-z0-9_]+\.h' $(abspath $(DRIVER)) | sort -u | \
		grep -vE '/(errno|limits|ioctl|types)\.h' | xargs touch .

-include $(OBJECTS:.o=.d) $(FUZZERS:%=$(OUT)/obj/%.d)
