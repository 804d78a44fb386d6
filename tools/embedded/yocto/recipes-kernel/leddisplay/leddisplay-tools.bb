# SPDX-License-Identifier: GPL-2.0-or-later
SUMMARY = "Tools and library for the leddisplay driver"
LICENSE = "GPL-2.0-or-later & LGPL-2.1-or-later"
LIC_FILES_CHKSUM = "file://LICENSE;md5=b234ee4d69f5fce4486a80fdaf4a4263 \
    file://tools/libleddisplay/COPYING;md5=4fbd65380cdd255951079008b364516c"
DEPENDS = "gmp json-c libevent libmodbus udev"
RRECOMMENDS:${PN} = "kernel-module-leddisplay"

inherit externalsrc pkgconfig

EXTERNALSRC = "${LEDDISPLAY_SOURCE}"
EXTRA_OEMAKE = "-C ${S} OUT=${B} PREFIX=${prefix} LIBDIR=${libdir}"
FILES:${PN} += "${datadir}/bash-completion ${prefix}/lib/systemd ${prefix}/lib/udev"

do_compile() {
	oe_runmake tools
}

do_install() {
	oe_runmake DESTDIR=${D} install-tools install-library install-library-dev install-header
}
