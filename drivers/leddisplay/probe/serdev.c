// SPDX-License-Identifier: GPL-2.0-or-later
/* A UART that the device tree gives to the driver. */
#include <linux/fs.h>
#include <linux/major.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/serdev.h>
#include <linux/slab.h>
#include <linux/tty.h>

#include "common/compat.h"
#include "frontend/frontend.h"
#include "probe/probe.h"

#define TTY_MINORS		256
#define LOW_DENSITY_MAJOR	204	/* ttyAMA and many more share it */
#define IMX_MAJOR		207

struct serdev_port {
	struct ledd_port port;
	struct serdev_device *serdev;
	struct ledd_bus *bus;
};

static int serdev_port_write(struct ledd_port *port, const u8 *bytes, size_t len)
{
	struct serdev_port *sp = container_of(port, struct serdev_port, port);

	return serdev_device_write_buf(sp->serdev, bytes, len);
}

static LEDD_SERDEV_COUNT serdev_port_receive(struct serdev_device *serdev, const u8 *bytes,
					     size_t len)
{
	struct serdev_port *sp = serdev_device_get_drvdata(serdev);

	ledd_link_receive(&sp->bus->sched.link, bytes, len);

	return len;
}

static const struct serdev_device_ops serdev_client_ops = {
	.receive_buf = serdev_port_receive,
};

static struct tty_struct *find_tty_in(struct serdev_device *serdev, unsigned int major)
{
	bool has_gaps = major == TTY_MAJOR || major == LOW_DENSITY_MAJOR || major == IMX_MAJOR;
	unsigned int minor;

	/* tty0 is whichever virtual console is in front. */
	for (minor = major == TTY_MAJOR; minor < TTY_MINORS; minor++) {
		struct tty_struct *tty = tty_kopen_shared(MKDEV(major, minor));

		if (IS_ERR(tty) && !has_gaps)
			break;
		if (IS_ERR_OR_NULL(tty))
			continue;
		if (tty->port && tty->port->client_data == serdev->ctrl)
			return tty;
		tty_kref_put(tty);
	}

	return NULL;
}

/*
 * serdev can set neither two stop bits nor 7 data bits, and cannot tell which
 * baud rate the UART took, so the line is set on the tty behind it. That tty
 * has no device node and serdev does not name it, but while it is open it can
 * be looked up by number, and its port points back to the controller.
 */
static struct tty_struct *find_tty(struct serdev_device *serdev)
{
	struct tty_struct *tty = NULL;
	unsigned int major;

	for (major = TTY_MAJOR; major < CHRDEV_MAJOR_MAX && !tty; major++)
		if (major != TTYAUX_MAJOR)
			tty = find_tty_in(serdev, major);

	return tty;
}

static int serdev_port_probe(struct serdev_device *serdev)
{
	struct device *dev = &serdev->dev;
	struct serdev_port *sp;
	int err;

	sp = devm_kzalloc(dev, sizeof(*sp), GFP_KERNEL);
	if (!sp)
		return -ENOMEM;

	sp->serdev = serdev;
	sp->port.write = serdev_port_write;
	sp->bus = ledd_bus_alloc(&sp->port, &ledd_frontend, dev, NULL);
	if (IS_ERR(sp->bus))
		return PTR_ERR(sp->bus);

	serdev_device_set_drvdata(serdev, sp);
	serdev_device_set_client_ops(serdev, &serdev_client_ops);
	err = serdev_device_open(serdev);
	if (err)
		goto put_bus;

	sp->port.tty = find_tty(serdev);
	if (!sp->port.tty) {
		err = dev_err_probe(dev, -ENODEV, "cannot find the UART's tty to set its line\n");
		goto close;
	}

	/* User space is told of the bus once it has the tree's displays. */
	dev_set_uevent_suppress(&sp->bus->node.dev, true);
	err = ledd_bus_take_port(sp->bus) ?: ledd_devicetree_configure(sp->bus, dev_fwnode(dev)) ?:
	      ledd_bus_add(sp->bus);
	if (err)
		goto put_tty;

	ledd_devicetree_add_displays(sp->bus, dev_fwnode(dev));
	dev_set_uevent_suppress(&sp->bus->node.dev, false);
	kobject_uevent(&sp->bus->node.dev.kobj, KOBJ_ADD);

	return 0;

put_tty:
	tty_kref_put(sp->port.tty);
close:
	serdev_device_close(serdev);
put_bus:
	ledd_bus_put(sp->bus);
	return err;
}

static void serdev_port_remove(struct serdev_device *serdev)
{
	struct serdev_port *sp = serdev_device_get_drvdata(serdev);

	ledd_bus_send_off(sp->bus);
	ledd_bus_del(sp->bus);
	tty_kref_put(sp->port.tty);
	serdev_device_close(serdev);
	ledd_bus_put(sp->bus);
}

static const struct of_device_id serdev_port_of_match[] = {
	{ .compatible = "leddisplay-bus" },
	{ }
};
MODULE_DEVICE_TABLE(of, serdev_port_of_match);

static struct serdev_device_driver serdev_port_driver = {
	.driver = {
		.name = "leddisplay",
		.of_match_table = serdev_port_of_match,
	},
	.probe = serdev_port_probe,
	.remove = serdev_port_remove,
};

int ledd_serdev_register(void)
{
	return serdev_device_driver_register(&serdev_port_driver);
}

void ledd_serdev_unregister(void)
{
	serdev_device_driver_unregister(&serdev_port_driver);
}
