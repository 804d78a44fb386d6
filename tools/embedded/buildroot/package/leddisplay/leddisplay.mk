# SPDX-License-Identifier: GPL-2.0-or-later

# It builds the checkout that this folder is in.
LEDDISPLAY_SITE = $(BR2_EXTERNAL_LEDDISPLAY_PATH)/../../..
LEDDISPLAY_SITE_METHOD = local
LEDDISPLAY_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = --exclude /build
LEDDISPLAY_LICENSE = GPL-2.0+, LGPL-2.1+ (library)
LEDDISPLAY_LICENSE_FILES = LICENSE tools/libleddisplay/COPYING
LEDDISPLAY_DEPENDENCIES = host-pkgconf gmp json-c libevent libmodbus udev

LEDDISPLAY_RUN = $(TARGET_MAKE_ENV) $(MAKE) -C $(@D) $(TARGET_CONFIGURE_OPTS) PREFIX=/usr

define LEDDISPLAY_BUILD_CMDS
	$(LEDDISPLAY_RUN) tools
endef

define LEDDISPLAY_INSTALL_TARGET_CMDS
	$(LEDDISPLAY_RUN) DESTDIR=$(TARGET_DIR) install-tools install-library
endef

$(eval $(kernel-module))
$(eval $(generic-package))
