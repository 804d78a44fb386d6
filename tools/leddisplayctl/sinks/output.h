/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * One display that is fed. Its descriptor does not block, so values are taken as fast as they
 * come and the driver sends the latest at each turn. A queue would show ever older numbers.
 */
#ifndef LEDDISPLAYCTL_OUTPUT_H
#define LEDDISPLAYCTL_OUTPUT_H

#include <stdint.h>

#include "readings/lines.h"
#include "system/device.h"

/* More than any display has. */
#define MAX_TEXTS	64

struct output {
	const char *name;	/* as the user gave it */
	const char *property;	/* takes the text */
	bool is_guarded;	/* a value that it refuses takes the one before off */
	bool takes_pairs;	/* so @property may be another feed's */

	struct device device;	/* its fd is -1 while the display is away */
	bool has_marks;
	bool any_taken;
	bool any_refused;
	bool offline;
	int64_t set_ms;		/* of the value that it has from us; 0 if it has none */
	/* The texts that it has been given, which are ours to take off. */
	char texts[MAX_TEXTS][LEDDISPLAY_NAME_SIZE];
	size_t num_texts;
	char last_complaint[LEDDISPLAY_ERROR_SIZE];
	unsigned long long exceptions;
	char last_refusal[LEDDISPLAY_ERROR_SIZE];
	int waiter;		/* for the fate of a value, so that no other display waits */
	bool is_waiting;
	bool is_overtaken;	/* a newer value was set since the waiter began */
};

static inline bool output_is_open(const struct output *output)
{
	return output->device.fd >= 0;
}

/* Exits if the display cannot be opened. The second gives the reason instead, or NULL. */
void output_open(struct output *output);
const char *output_try_open(struct output *output, struct udev_device **displays);
void output_close(struct output *output);

/* When its descriptor is ready. False if the display has gone. */
bool output_read_status(struct output *output);

/* Whether that property acts once instead of holding a value. */
bool output_is_command(struct output *output, const char *name);

/* Of the property that is fed, as it is now. 0 is never. */
long long output_expire_ms(struct output *output);
/* The same among the texts of @pairs, and whether one of those has come off, by whichever cause. */
long long output_shortest_expire_ms(struct output *output, const struct pairs *pairs);
bool output_has_dropped(struct output *output, const struct pairs *pairs);

/* Whether the property that is fed is one that can come off. */
bool output_can_expire(struct output *output);

/*
 * Sets @pairs as one change. Gives 0, or an errno with its reason in the device. A display that
 * has gone is not this call's to report: its descriptor says so.
 */
int output_set(struct output *output, const struct pairs *pairs);

/* Each text that it has been given, as its expiry would. @marks may be NULL, which leaves them. */
void output_take_off(struct output *output, const char *marks);

/* Says that @what, such as "line 3", is not shown, unless the one before had the same reason. */
void output_refuse(struct output *output, const char *what, const char *reason);

/* Deals with the exceptions that the display has answered with since. It never waits. */
void output_check(struct output *output);

/* Waits until the display has the last value. Gives 0 or an errno. */
int output_await(struct output *output);

/* Reports @err, which is output_await()'s, and gives the exit code for this display. */
enum exit_code output_verdict(struct output *output, int err);

#endif
