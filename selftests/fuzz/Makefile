# SPDX-License-Identifier: GPL-2.0
#
# The driver's parsers and models, and those of the tools for lines and scales,
# built for user space under libFuzzer.

SECONDS ?= 60
SEED ?= 1

DRIVER := ../../drivers/leddisplay
SHIM := ../../tools/driver
OUT := ../../build/fuzz
FUZZERS := reply options display signs feed scale

.DEFAULT_GOAL := all
include $(SHIM)/rules.mk

OBJECTS := $(patsubst ../../%.c,$(OUT)/obj/top/%.o,$(PURE_SOURCES))

CTL := ../../tools
ctl_objects = $(patsubst ../../%.c,$(OUT)/obj/top/%.o,$(wildcard $(addprefix $(CTL)/,$1)))
FEED_OBJECTS := $(call ctl_objects,common/decimal.c common/memory.c common/pairs.c common/words.c \
	values/lines.c)
SCALE_OBJECTS := $(call ctl_objects,scales/*.c)
CTL_OBJECTS := $(FEED_OBJECTS) $(SCALE_OBJECTS)

CFLAGS = -std=gnu11 -g -O1 -Wall -Werror -Wno-unknown-warning-option -Wno-c2x-extensions \
	-D_GNU_SOURCE -fsanitize=address,undefined -fno-sanitize-recover=all $(PURE_CFLAGS)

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

$(OUT)/feed: $(FEED_OBJECTS)
$(OUT)/scale: $(SCALE_OBJECTS)
$(OUT)/obj/feed.o $(OUT)/obj/scale.o $(CTL_OBJECTS): CFLAGS += -I$(CTL) -I$(DRIVER) \
	-I../../include/uapi
$(CTL_OBJECTS): PURE_CFLAGS :=

define compile
	@mkdir -p $(@D)
	@clang $(CFLAGS) -fsanitize=fuzzer-no-link -MMD -MP -c -o $@ $<
endef

$(OUT)/obj/top/%.o: ../../%.c | $(OUT)/empty-headers
	$(compile)

$(OUT)/obj/%.o: %.c | $(OUT)/empty-headers
	$(compile)

-include $(OBJECTS:.o=.d) $(CTL_OBJECTS:.o=.d) $(FUZZERS:%=$(OUT)/obj/%.d)
