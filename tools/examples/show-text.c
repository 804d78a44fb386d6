// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Show a weight and its marks as one change, with libleddisplay.
 *
 *	cc -o show-text show-text.c $(pkg-config --cflags --libs libleddisplay)
 *	./show-text yard 1250.5 "kg stable"
 */
#include <err.h>
#include <leddisplay.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
	struct leddisplay_setting change[] = { { .name = "text" }, { .name = "status" } };
	struct leddisplay *display;

	if (argc != 4)
		errx(2, "usage: show-text DISPLAY WEIGHT MARKS");
	change[0].value = argv[2];
	change[1].value = argv[3];

	/* The change returns when the display has both. */
	display = leddisplay_open(argv[1], 0);
	if (!display || leddisplay_set_many(display, change, 2))
		errx(EXIT_FAILURE, "%s", leddisplay_reason());

	printf("the %s at address %u on %s shows %s\n", leddisplay_model(display),
	       leddisplay_address(display), leddisplay_port(display), argv[2]);
	leddisplay_close(display);

	return EXIT_SUCCESS;
}
