// SPDX-License-Identifier: GPL-2.0-or-later
/* What the settings and counters of a bus and its displays give away. */
#include <stdlib.h>
#include <string.h>

#include "doctor/exam.h"
#include "setup/setup.h"

#define CHECK_THE_WIRE	"Check power and wiring, and swap A and B."

#define TELLING_REPLIES		20
#define SHORTEST_TIMEOUT_MS	5

static const struct finding
bus_present = { GOOD, "bus-present" },
console = { PROBLEM, "console",
	"Remove that console= from the kernel's command line (cmdline.txt on a Pi), and reboot." },
busy_line = { PROBLEM, "busy-line",
	"Look for a console or another master on the wire, and for missing bias resistors." },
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
stays_lit = { NOTE, "stays-lit", "Turn its own watchdog on, in its menu." },
may_be_cut = { NOTE, "may-be-cut",
	"Look at the sign. If a digit is missing, shorten the text, or widen its area." },
slow_wire = { PROBLEM, "slow-wire", "Raise the baud rate or expire_ms, or split the bus." },
long_timeout = { NOTE, "long-timeout" },
no_displays = { PROBLEM, "no-displays" },
no_replies = { PROBLEM, "no-replies" },
line_not_offered = { PROBLEM, "line-not-offered",
	"Give the bus the baud and format that the display's menu is set to." },
address_not_offered = { PROBLEM, "address-not-offered",
	"Give the display the address that its menu is set to." },
crosstalk = { PROBLEM, "crosstalk",
	"Turn a checksum on, in its menu and its options, or give it a line of its own." },
odd_label = { NOTE, "odd-label", "Rename it. Only double quotes are taken off a label." };

/* scan keeps to the bus's line while a display is in use on it. */
static bool line_is_in_use(const struct exam *exam, struct udev_device *bus)
{
	for (struct udev_device **display = exam->displays; *display; display++)
		if (is_on_bus(*display, bus) && is_in_use(*display))
			return true;

	return false;
}

static void tell_no_replies(struct exam *exam, struct udev_device *display, const char *title)
{
	const char *address = attribute(display, "address");
	struct udev_device *bus = bus_of(display);
	struct finding finding = no_replies;
	char *advice;

	if (line_is_in_use(exam, bus))
		advice = format_text("%s 'sudo leddisplayctl scan %s' finds its address.",
				     CHECK_THE_WIRE, udev_device_get_sysname(bus));
	else
		advice = format_text("%s 'sudo leddisplayctl scan --all-lines --address %s %s' %s",
				     CHECK_THE_WIRE, address, udev_device_get_sysname(bus),
				     "finds its speed and format. A plain scan finds its address.");
	finding.advice = advice;
	tell(exam, &finding, "%s has never replied at address %s", title, address);
	free(advice);
}

static void check_link(struct exam *exam, struct udev_device *display, const char *title)
{
	const char *status = attribute(display, "status");
	long long sent = attribute_number(display, "statistics/frames_sent");
	long long replies = attribute_number(display, "statistics/replies");
	long long damaged = attribute_number(display, "statistics/damaged_replies");
	long long missed = attribute_number(display, "statistics/timeouts") + damaged;

	if (has_word(status, "unconfirmed"))
		tell(exam, &unconfirmed, "%s never replies, by its protocol; frames sent: %lld",
		     title, sent);
	else if (!replies && damaged)
		tell(exam, &damaged_replies, "%s gives only damaged replies", title);
	else if (!replies && missed)
		tell_no_replies(exam, display, title);
	else if (has_word(status, "offline"))
		tell(exam, &went_silent, "%s is offline: %s", title,
		     attribute(display, "last_error"));
	else if (!replies)
		tell(exam, &untried, "%s has not been asked anything yet", title);
	else if (replies <= attribute_number(display, "statistics/exceptions"))
		tell(exam, &only_exceptions, "%s refuses every frame: %s", title,
		     attribute(display, "last_error"));
	else if (!strcmp(attribute(display, "health"), "refusing"))
		tell(exam, &refusing, "%s refuses what it should show: %s", title,
		     attribute(display, "last_error"));
	else if (missed > sent / 10)
		tell(exam, &unreliable, "%s is online, but missed %lld of %lld frames", title,
		     missed, sent);
	else
		tell(exam, &online, "%s is online", title);
}

static void check_label(struct exam *exam, struct udev_device *display, const char *title)
{
	const char *label = attribute(display, "label");

	for (struct udev_device **other = exam->displays; *label && *other != display; other++) {
		if (!strcmp(label, attribute(*other, "label"))) {
			tell(exam, &shared_label, "%s has the same label as display %s", title,
			     udev_device_get_sysname(*other));
			return;
		}
	}
}

static void tell_fault(struct exam *exam, struct udev_device *display, const char *title)
{
	struct finding finding = fault;
	char *advice = format_text("'leddisplayctl get %s' prints its fault/ files.",
				   udev_device_get_sysname(display));

	finding.advice = advice;
	tell(exam, &finding, "%s reports a fault", title);
	free(advice);
}

/* The driver refuses a text that would lose a digit in the usual fonts. */
static void check_widths(struct exam *exam, struct udev_device *display, const char *title)
{
	for (unsigned int area = 0;; area++) {
		char file[LEDDISPLAY_NAME_SIZE];

		snprintf(file, sizeof(file), "area%u/may_be_cut", area);
		if (!*attribute(display, file))
			return;
		if (attribute_number(display, file))
			tell(exam, &may_be_cut, "%s: area %u fits its text only in narrow fonts",
			     title, area);
	}
}

static void check_display(struct exam *exam, struct udev_device *display)
{
	const char *status = attribute(display, "status"), *health = attribute(display, "health");
	char *title = device_title(display);

	set_subject(exam, "display %u", device_number(display));
	check_link(exam, display, title);
	check_label(exam, display, title);
	check_widths(exam, display, title);
	if (has_word(status, "fault"))
		tell_fault(exam, display, title);
	if (!strcmp(health, "stale"))
		tell(exam, &stale, "%s may still show a text that has expired", title);
	else if (has_word(status, "expired") || !strcmp(health, "expired"))
		tell(exam, &expired, "%s has a text that has expired", title);
	free(title);
}

static void check_concerns(struct exam *exam, struct udev_device *bus)
{
	static const struct finding *const findings[] = {
		[CONCERN_LINE] = &line_not_offered, [CONCERN_ADDRESS] = &address_not_offered,
		[CONCERN_CROSSTALK] = &crosstalk, [CONCERN_LABEL] = &odd_label,
		[CONCERN_STAYS_LIT] = &stays_lit, [CONCERN_PACE] = &slow_wire,
	};
	struct concern *concerns;
	size_t count = setup_concerns(bus, &concerns);

	/* Labels are compared across all buses instead. */
	for (size_t i = 0; i < count; i++)
		if (concerns[i].kind != CONCERN_SHARED_LABEL)
			tell(exam, findings[concerns[i].kind], "%s: %s",
			     udev_device_get_sysname(bus), concerns[i].text);
	free(concerns);
}

/* A display that has not replied enough may be slower than any that has. */
static bool knows_all_replies(const struct exam *exam, struct udev_device *bus)
{
	bool has_any = false;

	for (struct udev_device **display = exam->displays; *display; display++) {
		if (!is_on_bus(*display, bus) ||
		    has_word(attribute(*display, "status"), "unconfirmed"))
			continue;
		if (attribute_number(*display, "statistics/replies") < TELLING_REPLIES)
			return false;
		has_any = true;
	}

	/* A stray one came after its timeout, and is not in the figure. */
	return has_any && !attribute_number(bus, "statistics/stray_replies");
}

/* Each lost frame costs timeouts, so on a noisy wire a long one costs most of the speed. */
static void check_timeout(struct exam *exam, struct udev_device *bus)
{
	long long slowest_us = attribute_number(bus, "statistics/slowest_reply_us");
	long long sent = attribute_number(bus, "statistics/frames_sent");
	long long missed = attribute_number(bus, "statistics/timeouts") +
			   attribute_number(bus, "statistics/damaged_replies");
	long long enough_ms = SHORTEST_TIMEOUT_MS + 2 * slowest_us / 1000;
	struct finding finding = long_timeout;
	char *advice;

	if (!*attribute(bus, "statistics/slowest_reply_us") || missed <= sent / 50 ||
	    !knows_all_replies(exam, bus) ||
	    2 * enough_ms > attribute_number(bus, "response_timeout_ms"))
		return;

	advice = format_text("Set response_timeout_ms to %lld, and a lost frame costs less time.",
			     enough_ms);
	finding.advice = advice;
	tell(exam, &finding,
	     "%s has lost %lld of %lld frames, and its slowest reply was %lld us late",
	     udev_device_get_sysname(bus), missed, sent, slowest_us);
	free(advice);
}

static void tell_no_displays(struct exam *exam, const char *bus)
{
	struct finding finding = no_displays;
	char *advice = format_text("'sudo leddisplayctl scan %s' finds them. %s", bus,
				   "If one was described, 'sudo dmesg' says why it failed.");

	finding.advice = advice;
	tell(exam, &finding, "%s has no displays", bus);
	free(advice);
}

bool bus_is_console(struct udev_device *bus)
{
	return file_has("/sys/class/tty/console/active", has_word, attribute(bus, "port"));
}

void check_bus(struct exam *exam, struct udev_device *bus)
{
	const char *name = udev_device_get_sysname(bus), *port = attribute(bus, "port");
	long long busy = attribute_number(bus, "statistics/busy_line");
	bool has_displays = false;

	set_subject(exam, "%s", name);
	tell(exam, &bus_present, "%s is on %s at %s %s", name, port, attribute(bus, "baud"),
	     attribute(bus, "word_format"));
	if (bus_is_console(bus))
		tell(exam, &console, "%s: %s is also the kernel's console", name, port);
	if (busy) {
		struct finding finding = busy_line;

		/* Once long ago is history, not the reason for a dark display. */
		if (busy <= attribute_number(bus, "statistics/frames_sent") / 10)
			finding.level = NOTE;
		tell(exam, &finding, "%s: frames held up by a line never silent: %lld", name,
		     busy);
	}
	check_adapter(exam, bus);
	check_concerns(exam, bus);
	check_timeout(exam, bus);

	for (struct udev_device **display = exam->displays; *display; display++) {
		if (is_on_bus(*display, bus)) {
			check_display(exam, *display);
			has_displays = true;
		}
	}
	if (!has_displays)
		tell_no_displays(exam, name);
}
