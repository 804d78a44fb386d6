# SPDX-License-Identifier: GPL-2.0
#
# "make help" lists the targets. Each folder's rules.mk builds what is in it.

VERSION := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)

# Yocto names the kernel's source KERNEL_SRC, and the folder that it was built in O.
NAMED_KDIR := $(or $(KDIR),$(KERNEL_SRC),$(KERNEL_PATH))
release-in = $(shell sed -n 's/.*UTS_RELEASE "\(.*\)"/\1/p' \
	$1/include/generated/utsrelease.h 2>/dev/null)
KVER ?= $(or $(if $(KERNEL_SRC)$(KERNEL_PATH),$(KERNEL_VERSION)),\
	$(if $(NAMED_KDIR),$(call release-in,$(or $(O),$(NAMED_KDIR)))),$(shell uname -r))
KDIR ?= $(or $(NAMED_KDIR),/lib/modules/$(KVER)/build)

# The virtual machines' builds set these to a folder for each target.
OUT := build
MODULE_OUT := $(OUT)/module

# MQTT=1 adds leddisplay-mqtt, which alone needs libmosquitto.
MQTT :=
with-mqtt = $(if $(filter 1,$(MQTT)),$1)

ifeq ($(V),1)
Q :=
say := @:
else
Q := @
say := @printf '  %-7s %s\n'
endif

MAKEFLAGS += --no-print-directory --no-builtin-rules
.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all module modules modules_install module-sources clean help

# A recipe for a module has none of the tools' libraries.
.DEFAULT_GOAL := $(if $(KERNEL_SRC)$(KERNEL_PATH),modules,all)

##Build
all: module tools $(call with-mqtt,mqtt) ## the module for the running kernel (or KVER=, KDIR=), and the tools

# Before 6.13 kbuild writes beside a module's sources, so it gets a tree of links.
module-sources:
	$(Q)mkdir -p $(MODULE_OUT)
	$(Q)find $(MODULE_OUT) -xtype l -delete
	$(Q)find Kbuild drivers include selftests -type f \
		\( -name '*.[ch]' -o -name Kbuild -o -name Makefile \) ! -name '*.mod.c' | \
		while read -r file; do \
			link=$(MODULE_OUT)/$$file; \
			[ -L $$link ] || { mkdir -p $${link%/*} && ln -s $(CURDIR)/$$file $$link; }; \
		done

# $(call kbuild,FOLDER[,TARGET]): build the modules of that folder's Kbuild.
kbuild = $(MAKE) -C $(KDIR) M=$(abspath $(MODULE_OUT)/$1) $(KBUILD_FLAGS) $(or $2,modules)

# The package that follows kernel upgrades, by the release's form: BeagleBoard's, then
# Raspberry Pi's and Debian's. Any other has only its own version's.
headers-package = $(shell echo '$(KVER)' | sed -E \
	-e 's/^([0-9]+\.[0-9]+)\.[0-9]+-(bone(-rt)?).*/bbb.io-headers-\1-\2/; t' \
	-e 's/^[0-9.]+(\+rpt|-rpi[0-9]+|\+deb[0-9.+]+|\+bpo|-[0-9]+)-//; s/^/linux-headers-/')

module: module-sources ## the module alone
	$(Q)test -d $(KDIR) || { \
		echo "No kernel headers in $(KDIR). Install them:"; \
		echo "    sudo apt install $(headers-package)"; \
		echo "and reboot if that brings a newer kernel, or name a build folder with KDIR=."; \
		$(if $(findstring -v8,$(KVER)),echo "32-bit Raspberry Pi OS cannot build for" \
			"this 64-bit kernel: see Documentation/installing.md.";) \
		exit 1; } >&2
	+$(Q)$(call kbuild,.)

modules: module ## the same, by the kernel's name for it

modules_install: module ## the kernel's own way to install it (INSTALL_MOD_PATH=, MODLIB=)
	+$(Q)$(call kbuild,.,modules_install)

include tools/rules.mk
include tools/leddisplay-mqtt/rules.mk
include dts-overlays/rules.mk
include install.mk
include selftests/rules.mk

##Other
clean: ## remove build/; kernels stay in ~/.cache/leddisplay
	$(Q)rm -rf build

help: ## this list
	@awk '/^include / { while ((getline line <$$2) > 0) show(line); next } { show($$0) } \
	function show(line) { \
		if (line ~ /^##[A-Z]/) printf "%s%s:\n", n++ ? "\n" : "", substr(line, 3); \
		else if (line ~ /^## /) printf "%17s%s\n", "", substr(line, 4); \
		else if (split(line, part, /:.* #[#] /) == 2 && line ~ /^[a-z]/) \
			printf "  %-14s %s\n", part[1], part[2]; \
	}' Makefile
