// SPDX-License-Identifier: GPL-2.0-or-later
/* What the status and the counters of a display give away. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "common/words.h"
#include "displays/display.h"
#include "survey/diagnosis.h"

#define CHECK_THE_WIRE	"Check power and wiring, and swap A and B."

static const struct remark
online = { GOOD, "online" },
damaged_replies = { PROBLEM, "damaged-replies",
	"Check baud rate, format, termination and ground, and that no two share an address." },
went_silent = { PROBLEM, "went-silent", "Check its power and its cable." },
only_exceptions = { PROBLEM, "only-exceptions",
	"Check that the model and its options match the display's menu." },
fault = { PROBLEM, "fault" },
shared_label = { PROBLEM, "shared-label",
	"Rename one: the link in /dev/leddisplay/by-label may lead to either." },
unreliable = { NOTE, "unreliable", "Check termination and ground, or raise response_timeout_ms." },
untried = { NOTE, "untried", "Write a text to it, and ask again." },
unconfirmed = { NOTE, "unconfirmed",
	"If it is dark or wrong, compare the address, speed and options with its menu." },
expired = { NOTE, "expired", "Check the program that should be writing its text." },
stale = { PROBLEM, "stale", "Do not go by what it shows, until it has taken a new text." },
refusing = { PROBLEM, "refusing", "Check the display, and any gateway on the way to it." },
may_be_cut = { NOTE, "may-be-cut",
	"Look at the sign. If a digit is missing, shorten the text, or widen its area." },
dark = { NOTE, "dark", "Unless that is meant, look for the program or the file that sets it." },
not_placed = { NOTE, "dark", "Give the area a width and a height, and write 1 to its show." },
no_replies = { PROBLEM, "no-replies" };

__printf(3, 4)
static void tell(const struct diagnosis *diagnosis, const struct remark *remark, const char *format,
		 ...)
{
	va_list args;
	char *message;

	va_start(args, format);
	message = format_list(format, args);
	va_end(args);
	diagnosis->tell(diagnosis->owner, remark, message);
	free(message);
}

/* scan keeps to the bus's line while a display is in use on it. */
static bool line_is_in_use(const struct diagnosis *diagnosis, struct udev_device *bus)
{
	for (struct udev_device **display = diagnosis->displays; *display; display++)
		if (is_on_bus(*display, bus) && is_in_use(*display))
			return true;

	return false;
}

static void tell_no_replies(const struct diagnosis *diagnosis, struct udev_device *display,
			    const char *title)
{
	const char *address = attribute(display, "address");
	struct udev_device *bus = bus_of(display);
	struct remark remark = no_replies;
	char *advice;

	if (line_is_in_use(diagnosis, bus))
		advice = format_text("%s 'sudo leddisplayctl scan %s' finds its address.",
				     CHECK_THE_WIRE, udev_device_get_sysname(bus));
	else
		advice = format_text("%s 'sudo leddisplayctl scan --all-lines --address %s %s' %s",
				     CHECK_THE_WIRE, address, udev_device_get_sysname(bus),
				     "finds its speed and format. A plain scan finds its address.");
	remark.advice = advice;
	tell(diagnosis, &remark, "%s has never replied at address %s", title, address);
	free(advice);
}

static void check_link(const struct diagnosis *diagnosis, struct udev_device *display,
		       const char *title)
{
	const char *status = attribute(display, "status");
	long long sent = attribute_number(display, "statistics/frames_sent");
	long long replies = attribute_number(display, "statistics/replies");
	long long damaged = attribute_number(display, "statistics/damaged_replies");
	long long missed = attribute_number(display, "statistics/timeouts") + damaged;

	if (has_word(status, "unconfirmed"))
		tell(diagnosis, &unconfirmed,
		     "%s never replies, by its protocol; frames sent: %lld", title, sent);
	else if (!replies && damaged)
		tell(diagnosis, &damaged_replies, "%s gives only damaged replies", title);
	else if (!replies && missed)
		tell_no_replies(diagnosis, display, title);
	else if (has_word(status, "offline"))
		tell(diagnosis, &went_silent, "%s is offline: %s", title,
		     attribute(display, "last_error"));
	else if (!replies)
		tell(diagnosis, &untried, "%s has not been asked anything yet", title);
	else if (replies <= attribute_number(display, "statistics/exceptions"))
		tell(diagnosis, &only_exceptions, "%s refuses every frame: %s", title,
		     attribute(display, "last_error"));
	else if (!strcmp(attribute(display, "health"), "refusing"))
		tell(diagnosis, &refusing, "%s refuses what it should show: %s", title,
		     attribute(display, "last_error"));
	else if (missed > sent / 10)
		tell(diagnosis, &unreliable, "%s is online, but missed %lld of %lld frames", title,
		     missed, sent);
	else
		tell(diagnosis, &online, "%s is online", title);
}

static void check_label(const struct diagnosis *diagnosis, struct udev_device *display,
			const char *title)
{
	const char *label = attribute(display, "label");

	for (struct udev_device **other = diagnosis->displays; *label && *other != display;
	     other++) {
		if (!strcmp(label, attribute(*other, "label"))) {
			tell(diagnosis, &shared_label, "%s has the same label as display %s", title,
			     udev_device_get_sysname(*other));
			return;
		}
	}
}

static void tell_fault(const struct diagnosis *diagnosis, struct udev_device *display,
		       const char *title)
{
	struct remark remark = fault;
	char *advice = format_text("'leddisplayctl get %s' prints its fault/ files.",
				   udev_device_get_sysname(display));

	remark.advice = advice;
	tell(diagnosis, &remark, "%s reports a fault", title);
	free(advice);
}

/* The driver refuses a text that would lose a digit in the usual fonts. */
static void check_widths(const struct diagnosis *diagnosis, struct udev_device *display,
			 const char *title)
{
	for (unsigned int area = 0;; area++) {
		char file[LEDDISPLAY_NAME_SIZE];

		snprintf(file, sizeof(file), "area%u/may_be_cut", area);
		if (!*attribute(display, file))
			return;
		if (attribute_number(display, file))
			tell(diagnosis, &may_be_cut,
			     "%s: area %u fits its text only in narrow fonts", title, area);
	}
}

char *copy_of(struct leddisplay *node, const char *folder, const char *file)
{
	char name[LEDDISPLAY_NAME_SIZE];

	snprintf(name, sizeof(name), "%s%s", folder, file);

	return node ? get_text(leddisplay_fd(node), name, LEDDISPLAY_GET_NO_FRAME) : NULL;
}

/* -1 if it has no such file, or the driver would have to ask the display. */
static long long known_number(struct leddisplay *node, const char *folder, const char *file)
{
	char *text = copy_of(node, folder, file);
	long long number = text ? atoll(text) : -1;

	free(text);

	return number;
}

/* Every area but the first starts hidden and with no size, though a restart may find it set. */
static void check_area(const struct diagnosis *diagnosis, struct leddisplay *node,
		       const char *title, const char *folder)
{
	static const char *const files[] = { "show", "width", "height" };

	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		long long number = known_number(node, folder, files[i]);

		if (!number)
			tell(diagnosis, &dark, "%s: %stext is not lit, since %s%s is 0", title,
			     folder, folder, files[i]);
		else if (number < 0 && strcmp(folder, "area0/"))
			tell(diagnosis, &not_placed, "%s: %stext may not be lit: %s%s is not set",
			     title, folder, folder, files[i]);
	}
}

static void check_darkness(const struct diagnosis *diagnosis, struct udev_device *display,
			   const char *title)
{
	static const char *const switches[] = { "brightness", "screen_on" };
	struct leddisplay *node = open_node(display, O_RDONLY);
	char folder[16], *text;

	for (size_t i = 0; i < ARRAY_SIZE(switches); i++)
		if (!known_number(node, "", switches[i]) &&
		    (i || !attribute_number(display, "auto_brightness")))
			tell(diagnosis, &dark, "%s is dark, since its %s is 0", title, switches[i]);

	for (unsigned int area = 0;; area++) {
		snprintf(folder, sizeof(folder), "area%u/", area);
		text = copy_of(node, folder, "shown");
		if (!text)
			break;
		if (*text)
			check_area(diagnosis, node, title, folder);
		free(text);
	}
	leddisplay_close(node);
}

void diagnose(const struct diagnosis *diagnosis, struct udev_device *display)
{
	const char *status = attribute(display, "status"), *health = attribute(display, "health");
	char *title = device_title(display);

	check_link(diagnosis, display, title);
	check_label(diagnosis, display, title);
	check_widths(diagnosis, display, title);
	check_darkness(diagnosis, display, title);
	if (has_word(status, "fault"))
		tell_fault(diagnosis, display, title);
	if (!strcmp(health, "stale"))
		tell(diagnosis, &stale, "%s may still show a text that has expired", title);
	else if (has_word(status, "expired") || !strcmp(health, "expired"))
		tell(diagnosis, &expired, "%s has a text that has expired", title);
	free(title);
}
