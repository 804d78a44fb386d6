# SPDX-License-Identifier: GPL-2.0-or-later
obj-$(CONFIG_LEDDISPLAY) += leddisplay.o

ccflags-y += -I$(src)

leddisplay-y := module.o
leddisplay-y += probe/ldisc.o
leddisplay-$(if $(CONFIG_SERIAL_DEV_BUS),y) += probe/devicetree.o probe/serdev.o
leddisplay-y += frontend/catalog.o frontend/chardev.o frontend/class.o frontend/ioctl.o \
		frontend/sysfs.o
leddisplay-$(if $(CONFIG_HWMON),y) += frontend/hwmon.o
leddisplay-y += core/age.o core/bus.o core/change.o core/display.o core/display-access.o \
		core/display-jobs.o core/display-turns.o core/display-wake.o core/expiry.o \
		core/health.o core/hidden.o core/node.o core/part.o core/round.o core/send-off.o \
		core/settings.o core/stand-in.o core/sync.o core/ticket.o
leddisplay-y += models/options.o models/table.o models/unit.o models/unit-properties.o \
		models/unit-shown.o models/unit-start.o models/unit-state.o
leddisplay-y += models/generic/ascii.o models/generic/layout.o models/generic/modbus.o \
		models/generic/named.o models/generic/template.o \
		models/generic/template-options.o models/generic/text.o
leddisplay-y += models/sem/ascii.o models/sem/envelope.o models/sem/ldn-m1.o models/sem/modbus.o \
		models/sem/precia.o models/sem/service.o
leddisplay-y += models/segments/cells.o models/segments/panel.o models/segments/quantity.o \
		models/segments/segments.o
leddisplay-y += models/signs/bidisp3.o models/signs/bidisp3-fit.o models/signs/bidisp3-parts.o \
		models/signs/bidisp3-properties.o models/signs/charset.o \
		models/signs/equivalents.o models/signs/guidance-band.o \
		models/signs/guidance-defaults.o models/signs/guidance-dots.o \
		models/signs/guidance-properties.o models/signs/guidance-sign.o \
		models/signs/guidance-text.o models/signs/guidance-time.o models/signs/image.o
leddisplay-y += models/text/alpha.o models/text/am03127.o models/text/onbon-bx.o \
		models/text/text-properties.o models/text/text-sign.o
leddisplay-y += scheduler/leaving.o scheduler/raw.o scheduler/scheduler.o scheduler/serve.o
leddisplay-y += link/exchange.o link/frame.o link/link.o link/modbus.o link/receiver.o \
		link/rhythm.o link/timing.o link/transmit.o
leddisplay-y += link/framings/acked.o link/framings/alpha-ask.o link/framings/onbon.o \
		link/framings/one-way.o link/framings/rtu.o
leddisplay-y += port/line.o port/tty.o
leddisplay-y += common/checksum.o common/property.o common/reason.o common/text.o
