# SPDX-License-Identifier: GPL-2.0
# Out of tree there is no Kconfig to select the driver, and no installed header.
export CONFIG_LEDDISPLAY := m
subdir-ccflags-y := -I$(src)/include

obj-m += drivers/leddisplay/
