// SPDX-License-Identifier: GPL-2.0
/*
 * The timed wire, for tests only. QEMU's UARTs have no character time, so this
 * module offers serial ports that do. Each line has a tty at the master's end
 * and a character device at the far end.
 */
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/tty_driver.h>
#include <linux/uaccess.h>
#include <linux/version.h>

#include "line.h"

struct wire {
	struct line line;
	struct miscdevice far_end;
	char name[24];
	struct device *node;	/* from the device tree, under serdev */
	atomic_t ttys;
};

static struct wire *wires[WIRE_COUNT];
static struct tty_driver *wire_driver;

static struct line *tty_line(struct tty_struct *tty)
{
	return &wires[tty->index]->line;
}

static int wire_tty_install(struct tty_driver *driver, struct tty_struct *tty)
{
	int err = tty_port_install(&tty_line(tty)->port, driver, tty);

	if (err)
		return err;

	/* Each test starts afresh. TTY_DRIVER_RESET_TERMIOS would act on a hang-up, too. */
	tty->termios = driver->init_termios;
	atomic_inc(&wires[tty->index]->ttys);

	return 0;
}

static void wire_tty_cleanup(struct tty_struct *tty)
{
	atomic_dec(&wires[tty->index]->ttys);
}

static int wire_tty_open(struct tty_struct *tty, struct file *file)
{
	return tty_port_open(tty->port, tty, file);
}

static void wire_tty_close(struct tty_struct *tty, struct file *file)
{
	tty_port_close(tty->port, tty, file);
}

static void wire_tty_hangup(struct tty_struct *tty)
{
	tty_port_hangup(tty->port);
}

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 6, 0)
static int wire_tty_write(struct tty_struct *tty, const u8 *data, int len)
#else
static ssize_t wire_tty_write(struct tty_struct *tty, const u8 *data, size_t len)
#endif
{
	return line_master_send(tty_line(tty), data, len);
}

static unsigned int wire_tty_chars_in_buffer(struct tty_struct *tty)
{
	return line_master_pending(tty_line(tty));
}

static void wire_tty_flush_buffer(struct tty_struct *tty)
{
	line_master_flush(tty_line(tty));
}

static unsigned int wire_tty_write_room(struct tty_struct *tty)
{
	return WIRE_BURST_MAX - wire_tty_chars_in_buffer(tty);
}

static void wire_tty_set_termios(struct tty_struct *tty, const struct ktermios *old)
{
	line_set_termios(tty_line(tty), tty, old);
}

static int wire_tty_get_serial(struct tty_struct *tty, struct serial_struct *serial)
{
	return line_get_serial(tty_line(tty), serial);
}

static int wire_tty_set_serial(struct tty_struct *tty, struct serial_struct *serial)
{
	return line_set_serial(tty_line(tty), serial);
}

static int wire_tty_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	struct line *line = tty_line(tty);
	void __user *mode = (void __user *)arg;

	if (cmd == TIOCGRS485 && line->uart.has_rs485)
		return copy_to_user(mode, &line->rs485, sizeof(line->rs485)) ? -EFAULT : 0;
	if (cmd == TIOCSRS485 && line->uart.has_rs485)
		return copy_from_user(&line->rs485, mode, sizeof(line->rs485)) ? -EFAULT : 0;

	return -ENOIOCTLCMD;
}

static const struct tty_operations wire_tty_ops = {
	.install = wire_tty_install,
	.cleanup = wire_tty_cleanup,
	.open = wire_tty_open,
	.close = wire_tty_close,
	.hangup = wire_tty_hangup,
	.write = wire_tty_write,
	.write_room = wire_tty_write_room,
	.chars_in_buffer = wire_tty_chars_in_buffer,
	.flush_buffer = wire_tty_flush_buffer,
	.set_termios = wire_tty_set_termios,
	.ioctl = wire_tty_ioctl,
	.get_serial = wire_tty_get_serial,
	.set_serial = wire_tty_set_serial,
};

static int wire_port_activate(struct tty_port *port, struct tty_struct *tty)
{
	wire_tty_set_termios(tty, NULL);

	return 0;
}

static const struct tty_port_operations wire_port_ops = {
	.activate = wire_port_activate,
};

static struct wire *file_wire(struct file *file)
{
	return container_of(file->private_data, struct wire, far_end);
}

static int wire_far_open(struct inode *inode, struct file *file)
{
	return line_connect(&file_wire(file)->line) ?: stream_open(inode, file);
}

static int wire_far_release(struct inode *inode, struct file *file)
{
	line_disconnect(&file_wire(file)->line);

	return 0;
}

/* Never blocks: a reader polls first. */
static ssize_t wire_far_read(struct file *file, char __user *buf, size_t len, loff_t *pos)
{
	struct wire_burst burst;

	if (len != sizeof(burst))
		return -EINVAL;
	if (!line_log_take(&file_wire(file)->line, &burst))
		return -EAGAIN;

	return copy_to_user(buf, &burst, len) ? -EFAULT : len;
}

static int wire_far_send(struct wire *wire, struct wire_burst __user *user)
{
	struct wire_burst burst;

	if (copy_from_user(&burst, user, sizeof(burst)))
		return -EFAULT;

	return line_far_send(&wire->line, &burst) ?:
	       copy_to_user(user, &burst, sizeof(burst)) ? -EFAULT : 0;
}

static __poll_t wire_far_poll(struct file *file, poll_table *wait)
{
	struct line *line = &file_wire(file)->line;

	poll_wait(file, &line->log_wait, wait);

	return line_log_ready(line) ? EPOLLIN : 0;
}

static long wire_far_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	void __user *user = (void __user *)arg;
	struct wire *wire = file_wire(file);
	struct wire_state state = {};
	struct wire_noise noise;
	struct wire_uart uart;
	struct tty_struct *tty;

	switch (cmd) {
	case WIRE_SEND:
		return wire_far_send(wire, user);
	case WIRE_SET_UART:
		if (copy_from_user(&uart, user, sizeof(uart)))
			return -EFAULT;
		line_set_uart(&wire->line, &uart);
		return 0;
	case WIRE_SET_NOISE:
		if (copy_from_user(&noise, user, sizeof(noise)))
			return -EFAULT;
		return line_set_noise(&wire->line, &noise);
	case WIRE_GET_STATE:
		line_get_state(&wire->line, &state);
		state.in_use = !!atomic_read(&wire->ttys);
		return copy_to_user(user, &state, sizeof(state)) ? -EFAULT : 0;
	case WIRE_HANG_UP:
		/* Only a USB adapter does this, and none is ever under serdev. */
		tty = wire->node ? NULL : tty_port_tty_get(&wire->line.port);
		if (!tty)
			return -ENXIO;
		tty_vhangup(tty);
		tty_kref_put(tty);
		return 0;
	default:
		return -ENOTTY;
	}
}

static const struct file_operations wire_far_fops = {
	.owner = THIS_MODULE,
	.open = wire_far_open,
	.release = wire_far_release,
	.read = wire_far_read,
	.poll = wire_far_poll,
	.unlocked_ioctl = wire_far_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};

static struct device *wire_find_node(const char *path)
{
	struct device_node *node = of_find_node_by_path(path);
	struct platform_device *pdev = node ? of_find_device_by_node(node) : NULL;

	of_node_put(node);

	return pdev ? &pdev->dev : NULL;
}

static struct device *wire_register_port(struct wire *wire, unsigned int index)
{
	struct tty_port *port = &wire->line.port;

	if (!wire->node)
		return tty_port_register_device(port, wire_driver, index, NULL);
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 8, 0)
	return tty_port_register_device_attr_serdev(port, wire_driver, index, wire->node,
						    NULL, NULL);
#else
	return tty_port_register_device_attr_serdev(port, wire_driver, index, wire->node,
						    wire->node, NULL, NULL);
#endif
}

static int wire_add(unsigned int index)
{
	struct wire *wire = kzalloc(sizeof(*wire), GFP_KERNEL);
	int err = 0;

	if (!wire)
		return -ENOMEM;

	snprintf(wire->name, sizeof(wire->name), "/leddisplay-wire%u", index);
	if (index < WIRE_FIRST_TTY) {
		wire->node = wire_find_node(wire->name);
		if (!wire->node)
			goto free_wire;
	}

	line_init(&wire->line);
	wire->line.port.ops = &wire_port_ops;
	wire->far_end.minor = MISC_DYNAMIC_MINOR;
	wire->far_end.name = kbasename(wire->name);
	wire->far_end.fops = &wire_far_fops;

	wires[index] = wire;
	err = PTR_ERR_OR_ZERO(wire_register_port(wire, index));
	if (err)
		goto destroy_line;

	err = misc_register(&wire->far_end);
	if (err)
		goto unregister_port;

	return 0;

unregister_port:
	tty_port_unregister_device(&wire->line.port, wire_driver, index);
destroy_line:
	wires[index] = NULL;
	line_destroy(&wire->line);
	put_device(wire->node);
free_wire:
	kfree(wire);

	return err;
}

static void wire_remove_all(void)
{
	unsigned int i;

	for (i = 0; i < WIRE_COUNT; i++) {
		struct wire *wire = wires[i];

		if (!wire)
			continue;
		misc_deregister(&wire->far_end);
		tty_port_unregister_device(&wire->line.port, wire_driver, i);
		line_destroy(&wire->line);
		put_device(wire->node);
		kfree(wire);
	}
	tty_unregister_driver(wire_driver);
	tty_driver_kref_put(wire_driver);
}

static int __init wire_init(void)
{
	unsigned int i;
	int err;

	wire_driver = tty_alloc_driver(WIRE_COUNT, TTY_DRIVER_REAL_RAW | TTY_DRIVER_DYNAMIC_DEV);
	if (IS_ERR(wire_driver))
		return PTR_ERR(wire_driver);

	wire_driver->driver_name = KBUILD_MODNAME;
	wire_driver->name = "ttyWIRE";
	wire_driver->type = TTY_DRIVER_TYPE_SERIAL;
	wire_driver->subtype = SERIAL_TYPE_NORMAL;
	wire_driver->init_termios = tty_std_termios;
	wire_driver->init_termios.c_cflag = B9600 | CS8 | CREAD | HUPCL | CLOCAL;
	wire_driver->init_termios.c_ispeed = 9600;
	wire_driver->init_termios.c_ospeed = 9600;
	tty_set_operations(wire_driver, &wire_tty_ops);

	err = tty_register_driver(wire_driver);
	if (err) {
		tty_driver_kref_put(wire_driver);
		return err;
	}

	for (i = 0; i < WIRE_COUNT && !err; i++)
		err = wire_add(i);
	if (err)
		wire_remove_all();

	return err;
}
module_init(wire_init);

static void __exit wire_exit(void)
{
	wire_remove_all();
}
module_exit(wire_exit);

MODULE_DESCRIPTION("Serial ports with character times, for testing leddisplay");
MODULE_LICENSE("GPL");
