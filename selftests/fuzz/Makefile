# SPDX-License-Identifier: GPL-2.0
#
# The driver's parsers and models, and those of the tools for lines, scales, boards
# and Modbus TCP, built for user space under libFuzzer.

SECONDS ?= 60
SEED ?= 1

DRIVER := ../../drivers/leddisplay
SHIM := ../../tools/driver
OUT := ../../build/fuzz
FUZZERS := reply options display signs feed scale board modbus

.DEFAULT_GOAL := all
include $(SHIM)/rules.mk

OBJECTS := $(patsubst ../../%.c,$(OUT)/obj/top/%.o,$(PURE_SOURCES))

CTL := ../../tools
ctl_objects = $(patsubst ../../%.c,$(OUT)/obj/top/%.o,$(wildcard $(addprefix $(CTL)/,$1)))
FEED_OBJECTS := $(call ctl_objects,common/decimal.c common/memory.c common/pairs.c common/words.c \
	values/lines.c)
SCALE_OBJECTS := $(call ctl_objects,scales/*.c)
# Reading a board's file names the kinds of source, so those come along.
PURE_USERS := $(call ctl_objects,values/number.c driver/properties.c)
BOARD_OBJECTS := $(filter-out $(PURE_USERS),$(call ctl_objects,\
	$(addsuffix /*.c,board buses common displays feed libleddisplay scales sources values views)))
GATEWAY_OBJECTS := $(call ctl_objects,leddisplay-gateway/modbus-frame.c \
	leddisplay-gateway/register-map.c)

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
	@clang $(CFLAGS) -fsanitize=fuzzer -o $@ $^ $(LIBRARIES)

$(OUT)/feed: $(FEED_OBJECTS)
$(OUT)/scale: $(SCALE_OBJECTS)
$(OUT)/board: $(BOARD_OBJECTS) $(PURE_USERS)
$(OUT)/modbus: $(GATEWAY_OBJECTS) $(BOARD_OBJECTS) $(PURE_USERS)
$(OUT)/board $(OUT)/modbus: LIBRARIES := -levent_core -lgmp -ljson-c -lmodbus -ludev
$(addprefix $(OUT)/obj/,board.o feed.o modbus.o scale.o) $(BOARD_OBJECTS) $(GATEWAY_OBJECTS) \
	$(PURE_USERS): CFLAGS += -I$(CTL) -I$(DRIVER) -I../../include/uapi -isystem /usr/include/modbus \
	-DLEDDISPLAY_VERSION='""'
$(OUT)/obj/board.o $(OUT)/obj/modbus.o $(BOARD_OBJECTS) $(GATEWAY_OBJECTS): PURE_CFLAGS :=

define compile
	@mkdir -p $(@D)
	@clang $(CFLAGS) -fsanitize=fuzzer-no-link -MMD -MP -c -o $@ $<
endef

$(OUT)/obj/top/%.o: ../../%.c | $(OUT)/empty-headers
	$(compile)

$(OUT)/obj/%.o: %.c | $(OUT)/empty-headers
	$(compile)

-include $(OBJECTS:.o=.d) $(BOARD_OBJECTS:.o=.d) $(GATEWAY_OBJECTS:.o=.d) $(PURE_USERS:.o=.d) \
	$(FUZZERS:%=$(OUT)/obj/%.d)
