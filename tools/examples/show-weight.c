// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Show a weight and its marks as one change, so that neither is seen without the other.
 *
 *	show-weight /dev/leddisplay0 1250.5 "kg stable"
 */
#include <err.h>
#include <fcntl.h>
#include <linux/leddisplay.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

static void add_value(struct leddisplay_values *change, const char *name, const char *text)
{
	struct leddisplay_value *value = &change->values[change->count++];

	snprintf(value->name, sizeof(value->name), "%s", name);
	if (snprintf(value->text, sizeof(value->text), "%s", text) >= LEDDISPLAY_TEXT_SIZE)
		errx(EXIT_FAILURE, "%s is too long", name);
}

int main(int argc, char **argv)
{
	struct leddisplay_values *change;
	struct leddisplay_info info;
	int fd;

	if (argc != 4)
		errx(2, "usage: show-weight DEVICE WEIGHT MARKS");

	fd = open(argv[1], O_RDWR);
	if (fd < 0 || ioctl(fd, LEDDISPLAY_GET_INFO, &info))
		err(EXIT_FAILURE, "%s", argv[1]);

	/* Zeroed, as the reserved members must be. */
	change = calloc(1, sizeof(*change) + 2 * sizeof(change->values[0]));
	if (!change)
		err(EXIT_FAILURE, "calloc");
	add_value(change, "text", argv[2]);
	add_value(change, "status", argv[3]);

	/* This returns when the display has both. */
	if (ioctl(fd, LEDDISPLAY_SET, change))
		err(EXIT_FAILURE, "%s", change->error);
	printf("the %s at address %u shows %s\n", info.model, info.address, argv[2]);

	free(change);
	close(fd);

	return EXIT_SUCCESS;
}
