// SPDX-License-Identifier: GPL-2.0-or-later
/* Trying a line on the bus, and leaving nothing behind. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>

#include "setup/bench.h"

const char *bench_text(struct bench *bench, const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = format_list(format, args);
	va_end(args);

	return pool_keep(&bench->pool, text);
}

const char *bench_line(struct bench *bench, const char *options)
{
	return bench_text(bench, "%s %u%s%s%s", bench->model.name, bench->address,
			  bench->digits ? bench_text(bench, " digits=%u", bench->digits) : "",
			  bench->stated, options);
}

static void remove_display(struct bench *bench)
{
	if (!bench->line)
		return;

	/* Nobody must take a test number for a weight, and the next line may not reach it. */
	if (attribute_number(bench->display.udev, "has_text"))
		device_set(&bench->display, "expired", "1");
	bench->line = NULL;
	device_close(&bench->display);
	device_set(&bench->scan.bus, "delete_display", bench_text(bench, "%u", bench->address));
}

bool bench_use(struct bench *bench, const char *line)
{
	struct device *bus = &bench->scan.bus;
	struct udev_device *display;
	int err;

	remove_display(bench);
	err = device_set(bus, "new_display", line);
	if (err == EINVAL || err == ERANGE)
		return false;
	display = err ? NULL : display_at(bus->udev, bench->address);
	if (!display)
		exit(device_report(bus, err ?: ENODEV));

	device_open(&bench->display, display, O_RDWR);
	bench->line = line;

	return true;
}

int bench_show(struct bench *bench, const char *text)
{
	int err = device_set(&bench->display, "text", text);

	if (err && err != EREMOTEIO && err != ERANGE && err != EINVAL && err != EILSEQ)
		exit(device_report(&bench->display, err));

	return err;
}

void bench_close(struct bench *bench)
{
	struct device *bus = &bench->scan.bus;

	if (!bus->handle)
		return;

	remove_display(bench);
	device_set(bus, "word_format", bench->scan.format_before);
	device_set(bus, "baud", bench->scan.baud_before);
	scan_free(&bench->scan);
	bus->handle = NULL;
}
