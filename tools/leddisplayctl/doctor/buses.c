// SPDX-License-Identifier: GPL-2.0-or-later
/* What the settings and counters of a bus and its displays give away. */
#include <stdlib.h>
#include <string.h>

#include "doctor/exam.h"
#include "attach/attach.h"

#define TELLING_REPLIES		20
#define SHORTEST_TIMEOUT_MS	5

static const struct remark
bus_present = { GOOD, "bus-present" },
console = { PROBLEM, "console",
	"Remove that console= from the kernel's command line (cmdline.txt on a Pi), and reboot." },
busy_line = { PROBLEM, "busy-line",
	"Look for a console or another master on the wire, and for missing bias resistors." },
stays_lit = { NOTE, "stays-lit", "Turn its own watchdog on, in its menu." },
slow_wire = { PROBLEM, "slow-wire", "Raise the baud rate or expire_ms, or split the bus." },
long_timeout = { NOTE, "long-timeout" },
no_displays = { PROBLEM, "no-displays" },
line_not_offered = { PROBLEM, "line-not-offered",
	"Give the bus the baud and format that the display's menu is set to." },
address_not_offered = { PROBLEM, "address-not-offered",
	"Give the display the address that its menu is set to." },
crosstalk = { PROBLEM, "crosstalk",
	"Turn a checksum on, in its menu and its options, or give it a line of its own." },
odd_label = { NOTE, "odd-label", "Rename it. Only double quotes are taken off a label." };

static void pass_on(void *exam, const struct remark *remark, const char *message)
{
	tell(exam, remark, "%s", message);
}

static void check_display(struct exam *exam, struct udev_device *display)
{
	set_subject(exam, "display %u", device_number(display));
	diagnose(&(struct diagnosis){ exam->displays, pass_on, exam }, display);
}

static void check_concerns(struct exam *exam, struct udev_device *bus)
{
	static const struct remark *const findings[] = {
		[CONCERN_LINE] = &line_not_offered, [CONCERN_ADDRESS] = &address_not_offered,
		[CONCERN_CROSSTALK] = &crosstalk, [CONCERN_LABEL] = &odd_label,
		[CONCERN_STAYS_LIT] = &stays_lit, [CONCERN_PACE] = &slow_wire,
	};
	struct concern *concerns;
	size_t count = attach_concerns(bus, &concerns);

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
	struct remark finding = long_timeout;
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
	struct remark finding = no_displays;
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
		struct remark finding = busy_line;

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
