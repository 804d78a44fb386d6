# SPDX-License-Identifier: GPL-2.0
obj-$(CONFIG_LEDDISPLAY) += leddisplay.o

ccflags-y += -I$(src)

leddisplay-y := module.o
leddisplay-y += frontend/catalog.o frontend/chardev.o frontend/class.o frontend/ioctl.o \
		frontend/sysfs.o
leddisplay-$(if $(CONFIG_HWMON),y) += frontend/hwmon.o
leddisplay-y += core/display.o core/display-access.o core/display-jobs.o \
		core/display-properties.o core/display-sync.o core/devicetree.o core/master.o \
		core/master-properties.o core/node.o
leddisplay-y += models/options.o models/table.o
leddisplay-y += models/sem/ascii.o models/sem/cells.o models/sem/envelope.o models/sem/ldn-m1.o \
		models/sem/modbus.o models/sem/panel.o models/sem/precia.o models/sem/sem.o \
		models/sem/service.o
leddisplay-y += models/signs/bidisp3.o models/signs/bidisp3-properties.o models/signs/charset.o \
		models/signs/guidance-band.o models/signs/guidance-dots.o \
		models/signs/guidance-properties.o models/signs/guidance-sign.o \
		models/signs/guidance-text.o models/signs/image.o
leddisplay-y += bus/bus.o bus/raw.o bus/serve.o
leddisplay-y += link/line.o link/link.o link/modbus.o link/receiver.o
leddisplay-y += port/ldisc.o port/tty.o
leddisplay-$(if $(CONFIG_SERIAL_DEV_BUS),y) += port/serdev.o
leddisplay-y += common/property.o common/reason.o common/text.o
