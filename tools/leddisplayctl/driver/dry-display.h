/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * One display with no kernel and no port: the driver's own ioctls, core and model, and a far end
 * that takes every frame. A program can have one, and keeps it to its end.
 */
#ifndef LEDDISPLAYCTL_DRY_DISPLAY_H
#define LEDDISPLAYCTL_DRY_DISPLAY_H

#include <linux/leddisplay.h>
#include <stddef.h>

/* Is given each frame, whole as on the wire. */
typedef void frame_listener(const unsigned char *bytes, size_t len);

/*
 * As writing @line to new_display. @width is what a Bidisp3 says of itself, or 0 for the
 * simulator's default. Gives 0, or an errno and its @reason.
 */
int dry_display_add(const char *line, unsigned int width, frame_listener *listener,
		    char reason[LEDDISPLAY_ERROR_SIZE]);

/* As ioctl() on its device, but gives 0 or an errno. All that is then due has been sent. */
int dry_display_ioctl(unsigned long request, void *argument);

#endif
