# SPDX-License-Identifier: GPL-2.0

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
DATADIR ?= $(PREFIX)/share
UDEVDIR ?= $(PREFIX)/lib/udev
UNITDIR ?= $(PREFIX)/lib/systemd/system
GENERATORDIR ?= $(PREFIX)/lib/systemd/system-generators
# Such as python3.11/dist-packages. With no Python, the module is left out.
PYTHON_SITE = $(shell python3 -c 'import site; print(*site.getsitepackages()[0].split("/")[-2:], \
	sep="/")' 2>/dev/null)
PYTHONDIR ?= $(addprefix $(PREFIX)/lib/,$(PYTHON_SITE))
MODULEDIR ?= /lib/modules/$(KVER)/updates
# The groups that own serial ports: openocd's rules give FTDI adapters to plugdev.
# A unit that names a missing group does not start.
PORT_GROUPS ?= dialout $(if $(DESTDIR),,$(shell getent group plugdev | cut -d: -f1))

# Each part is a list of SOURCE:DESTINATION, which serves install and uninstall alike.
into = $(foreach file,$2,$(file):$1/$(notdir $(file)))

module-files = $(call into,$(MODULEDIR),$(MODULE_OUT)/drivers/leddisplay/leddisplay.ko)
overlays-files = $(call into,$(DATADIR)/leddisplay/overlays,$(PI_OVERLAYS) $(BEAGLEBONE_OVERLAYS))
header-files = $(call into,$(PREFIX)/include/linux,include/uapi/linux/leddisplay.h)
library-files = $(call into,$(LIBDIR),$(LIBRARY))
library-dev-files = $(call into,$(PREFIX)/include,tools/libleddisplay/leddisplay.h) \
	tools/libleddisplay/libleddisplay.pc.in:$(LIBDIR)/pkgconfig/libleddisplay.pc \
	$(call into,$(LIBDIR),$(OUT)/libleddisplay.so)
python-files = $(if $(PYTHONDIR),$(call into,$(PYTHONDIR)/leddisplay,\
	tools/python/leddisplay/__init__.py tools/python/leddisplay/py.typed))
tools-files = $(call into,$(BINDIR),$(TOOLS)) \
	$(call into,$(DATADIR)/man/man1,$(wildcard $(TOOLS:$(OUT)/%=tools/%/*.1))) \
	tools/leddisplayctl/leddisplayctl.bash:$(DATADIR)/bash-completion/completions/leddisplayctl \
	tools/udev/70-leddisplay.rules.in:$(UDEVDIR)/rules.d/70-leddisplay.rules \
	tools/udev/99-zz-leddisplay-attach.rules.in:$(UDEVDIR)/rules.d/99-zz-leddisplay-attach.rules \
	tools/udev/leddisplay-grant.sh:$(UDEVDIR)/leddisplay-grant \
	tools/udev/leddisplay-match.sh:$(UDEVDIR)/leddisplay-match \
	tools/systemd/leddisplay-generator.sh:$(GENERATORDIR)/leddisplay-generator \
	tools/systemd/leddisplay-metrics.service.in:$(UNITDIR)/leddisplay-metrics.service \
	tools/systemd/leddisplay-metrics.timer:$(UNITDIR)/leddisplay-metrics.timer \
	tools/systemd/leddisplay-attach@.service.in:$(UNITDIR)/leddisplay-attach@.service \
	tools/systemd/leddisplay-feed@.service.in:$(UNITDIR)/leddisplay-feed@.service
mqtt-files = $(call into,$(BINDIR),$(OUT)/leddisplay-mqtt) \
	$(call into,$(DATADIR)/man/man1,tools/leddisplay-mqtt/leddisplay-mqtt.1) \
	tools/leddisplay-mqtt/leddisplay-mqtt.service.in:$(UNITDIR)/leddisplay-mqtt.service
gateway-files = $(call into,$(BINDIR),$(GATEWAY)) \
	$(call into,$(DATADIR)/man/man1,tools/leddisplay-gateway/leddisplay-gateway.1) \
	tools/leddisplay-gateway/leddisplay-gateway.service.in:$(UNITDIR)/leddisplay-gateway.service

PARTS := module tools gateway overlays header library library-dev python mqtt
WANTED_PARTS := $(filter-out mqtt,$(PARTS)) $(call with-mqtt,mqtt)
installed-files = $(foreach part,$(PARTS),$(foreach pair,$($(part)-files),\
	$(DESTDIR)$(lastword $(subst :, ,$(pair)))))

# Tell the running system, unless this is a staged install. udev and systemd may be absent.
define announce
	$(Q)[ -n "$(DESTDIR)" ] || { depmod $(KVER) && ldconfig; }
	$(Q)[ -n "$(DESTDIR)" ] || [ ! -d /run/systemd/system ] || systemctl daemon-reload
	$(Q)[ -n "$(DESTDIR)" ] || [ ! -S /run/udev/control ] || \
		{ udevadm control --reload && udevadm trigger --subsystem-match=leddisplay \
			--subsystem-match=leddisplay_bus; }
endef

.PHONY: install uninstall deb header library library-dev python $(PARTS:%=install-%)

library: $(LIBRARY)
library-dev: $(OUT)/libleddisplay.so

$(OUT)/libleddisplay.so: $(LIBRARY)
	$(Q)ln -sf $(<F) $@

$(PARTS:%=install-%): install-%: %
	$(Q)set -e; for pair in $($*-files); do \
		from=$${pair%%:*} to=$(DESTDIR)$${pair#*:}; \
		printf '  %-7s %s\n' INSTALL $$to; \
		install -D -m $$([ -x $$from ] && echo 755 || echo 644) $$from $$to; \
		[ ! -L $$from ] || ln -sf $$(readlink $$from) $$to; \
		case $$from in *.in | *.sh) \
			sed -i 's|@BINDIR@|$(BINDIR)|g; s|@UDEVDIR@|$(UDEVDIR)|g' $$to; \
			sed -i 's|@PORT_GROUPS@|$(strip $(PORT_GROUPS))|; s|@UNITDIR@|$(UNITDIR)|' $$to; \
			sed -i 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@VERSION@|$(VERSION)|' $$to; \
		esac; \
	done

##Install
install: $(WANTED_PARTS:%=install-%) ## the module, tools, gateway, udev rules, overlays and libraries (PREFIX=, DESTDIR=)
	$(Q)install -d $(DESTDIR)/etc/leddisplay
	$(announce)

uninstall: ## remove what install put there
	$(Q)[ -n "$(DESTDIR)" ] || [ ! -d /run/systemd/system ] || \
		systemctl stop 'leddisplay-metrics.*' 'leddisplay-mqtt*' 'leddisplay-gateway*' \
			'leddisplay-feed@*' 'leddisplay-attach@*'
	$(Q)rm -f $(installed-files) $(DESTDIR)/var/lib/prometheus/node-exporter/leddisplay.prom
	$(Q)rm -rf $(PYTHONDIR:%=$(DESTDIR)%/leddisplay/__pycache__)
	$(Q)rmdir $(addprefix $(DESTDIR)$(DATADIR)/leddisplay,/overlays /) \
		$(PYTHONDIR:%=$(DESTDIR)%/leddisplay) $(DESTDIR)/etc/leddisplay 2>/dev/null || true
	$(announce)

deb: ## Debian packages, with the module under DKMS, in build/deb
	$(Q)$(NEED) build-essential debhelper device-tree-compiler dh-dkms dh-python \
		libevent-dev libgmp-dev libjson-c-dev libmodbus-dev libudev-dev pkgconf python3 libmosquitto-dev
	$(Q)rm -rf $(OUT)/deb
	$(Q)mkdir -p $(OUT)/deb/source
	$(Q)cp -a $(filter-out build,$(wildcard *)) $(OUT)/deb/source
	$(Q)cd $(OUT)/deb/source && env -u MAKEFLAGS -u MAKELEVEL \
		DEB_BUILD_OPTIONS="noautodbgsym $(if $(Q),terse)" dpkg-buildpackage -b -us -uc
	$(Q)rm -r $(OUT)/deb/source
