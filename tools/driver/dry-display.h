/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Displays with no kernel and no port: the driver's own ioctls, core and model. Any number can have
 * changes judged. One can also have a far end that takes every frame, and lasts to the end.
 */
#ifndef DRIVER_DRY_DISPLAY_H
#define DRIVER_DRY_DISPLAY_H

#include <linux/leddisplay.h>
#include <stddef.h>

struct ledd_display;
struct ledd_reason;

/* As writing @line to new_display. Gives an ERR_PTR() if that is refused. */
struct ledd_display *dry_display_new(const char *line, struct ledd_reason *why);
void dry_display_free(struct ledd_display *judged);

/* As LEDDISPLAY_SET, but it sends nothing. Gives 0 or an errno. */
int dry_display_judge(struct ledd_display *judged, struct leddisplay_values *values);

/* Is given each frame, whole as on the wire. */
typedef void frame_listener(const unsigned char *bytes, size_t len);

/*
 * Makes the one with a far end. @width is what a Bidisp3 says of itself, or 0 for the simulator's
 * default. Gives 0; or a @reason with the driver's errno, or with -1 if the far end cannot be so.
 */
int dry_display_add(const char *line, unsigned int width, frame_listener *listener,
		    char reason[LEDDISPLAY_ERROR_SIZE]);

/* As ioctl() on its device, but gives 0 or an errno. All that is then due has been sent. */
int dry_display_ioctl(unsigned long request, void *argument);

#endif
