# SPDX-License-Identifier: GPL-2.0-or-later
SUMMARY = "Driver for industrial LED displays on RS485"
LICENSE = "GPL-2.0-or-later"
LIC_FILES_CHKSUM = "file://LICENSE;md5=b234ee4d69f5fce4486a80fdaf4a4263"

inherit module externalsrc

EXTERNALSRC = "${LEDDISPLAY_SOURCE}"
EXTRA_OEMAKE += "-C ${S} OUT=${B}"
MODULES_MODULE_SYMVERS_LOCATION = "module"
RPROVIDES:${PN} += "kernel-module-leddisplay"
