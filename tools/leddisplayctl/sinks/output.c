// SPDX-License-Identifier: GPL-2.0-or-later
/* Setting a display's values without waiting, and reporting what goes wrong with it, once. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "sinks/output.h"
#include "system/clock.h"
#include "text/names.h"
#include "text/path.h"

#define OPEN_FLAGS	(O_RDWR | O_NONBLOCK)

/* Unlike attribute_number(), it reads anew each time. */
static long long get_number(struct output *output, const char *name, long long fallback)
{
	char *text;
	long long number = device_try_get(&output->device, name, &text) ? fallback :
			   strtoll(text, NULL, 10);

	free(text);

	return number;
}

/* The file that goes with the property, such as area1/expired; "" if that cannot expire. */
static const char *sibling(const char *property, const char *file, char name[LEDDISPLAY_NAME_SIZE])
{
	const char *own = last_name(property);

	if (strcmp(own, "text") && strcmp(property, "band/segments"))
		return "";
	snprintf(name, LEDDISPLAY_NAME_SIZE, "%.*s%s", (int)(own - property), property, file);

	return name;
}

static bool is_message(const char *property)
{
	return !strcmp(property, "message");
}

/* The driver's name for it. False if it is too long. */
static bool name_of_text(char name[LEDDISPLAY_NAME_SIZE], const char *spelling)
{
	if (!property_name(name, spelling, strlen(spelling)))
		return false;
	/* The same text, and not every display has area0/expired. */
	if (!strcmp(name, "area0/text"))
		memcpy(name, "text", sizeof("text"));

	return true;
}

static long long expire_ms_of(struct output *output, const char *property)
{
	char name[LEDDISPLAY_NAME_SIZE];

	if (is_message(property))
		return get_number(output, "message_ms", 0) ?: get_number(output, "expire_ms", 0);

	return get_number(output, sibling(property, "expire_ms", name), 0);
}

long long output_expire_ms(struct output *output)
{
	return expire_ms_of(output, output->property);
}

/* An empty message is the end of one, and has no life of its own. */
static bool names_lit_text(char name[LEDDISPLAY_NAME_SIZE], const struct pairs *pairs, size_t i)
{
	return name_of_text(name, pairs->names[i]) && (*pairs->values[i] || !is_message(name));
}

long long output_shortest_expire_ms(struct output *output, const struct pairs *pairs)
{
	char name[LEDDISPLAY_NAME_SIZE];
	long long shortest = 0;

	for (size_t i = 0; i < pairs->count; i++) {
		long long own = names_lit_text(name, pairs, i) ? expire_ms_of(output, name) : 0;

		if (own && (!shortest || own < shortest))
			shortest = own;
	}

	return shortest;
}

static bool has_come_off(struct output *output, const char *property)
{
	char name[LEDDISPLAY_NAME_SIZE], *message;
	bool is_over;

	if (!is_message(property))
		return get_number(output, sibling(property, "expired", name), 0);

	is_over = !device_try_get(&output->device, property, &message) && !*message;
	free(message);

	return is_over;
}

bool output_has_dropped(struct output *output, const struct pairs *pairs)
{
	char name[LEDDISPLAY_NAME_SIZE];

	for (size_t i = 0; i < pairs->count; i++)
		if (names_lit_text(name, pairs, i) && has_come_off(output, name))
			return true;

	return false;
}

static unsigned long long count_exceptions(struct output *output)
{
	return get_number(output, "statistics/exceptions", output->exceptions);
}

static void note_status(struct output *output, const char *status)
{
	bool offline = has_word(status, "offline");

	if (offline && !output->offline)
		complain("%s does not answer; it gets the latest line when it does",
			 output->device.title);
	if (!offline && output->offline)
		complain("%s answers again", output->device.title);
	output->offline = offline;
}

static bool can_set(struct output *output, const char *name)
{
	char *path = format_text("%s/%s", udev_device_get_syspath(output->device.udev), name);
	struct stat file;
	bool writable = !stat(path, &file) && (file.st_mode & 0200);

	free(path);

	return writable;
}

static bool can_expire(struct output *output, const char *property)
{
	char name[LEDDISPLAY_NAME_SIZE];

	return is_message(property) ||
	       (*sibling(property, "expired", name) && can_set(output, name));
}

bool output_can_expire(struct output *output)
{
	return can_expire(output, output->property);
}

static void start(struct output *output)
{
	output->any_taken = false;
	output->has_marks = can_set(output, "status");
	output->exceptions = count_exceptions(output);
	note_status(output, attribute(output->device.udev, "status"));
}

void output_open(struct output *output)
{
	device_open(&output->device, find_device(output->name, DISPLAY), OPEN_FLAGS);
	start(output);
}

const char *output_try_open(struct output *output, struct udev_device **displays)
{
	bool is_shared;
	struct udev_device *udev = pick_display(displays, output->name, &is_shared);
	int err;

	if (is_shared)
		return "two displays have that name";
	err = udev ? device_try_open(&output->device, udev, OPEN_FLAGS) : ENODEV;

	/* One that is being removed can still be opened. */
	if (!err && !output_read_status(output))
		err = ENODEV;
	if (!err) {
		start(output);
		return NULL;
	}
	if (udev)
		output_close(output);

	return err == EACCES ? "Permission denied; join the dialout group" : strerror(err);
}

/*
 * The errno that the waiter has found, unless that was about an older value. After another
 * exception it may have been about the newer one, and a refusal is told only once.
 */
static int join_waiter(struct output *output)
{
	int fate;

	if (!output->is_waiting)
		return 0;
	fate = leddisplay_wait_end(output->waiter) ? errno : 0;
	output->is_waiting = false;

	return output->is_overtaken && count_exceptions(output) == output->exceptions ? 0 : fate;
}

void output_close(struct output *output)
{
	join_waiter(output);
	output->set_ms = 0;
	device_close(&output->device);
	output->device = (struct device){ .fd = -1 };
	output->offline = false;
}

bool output_read_status(struct output *output)
{
	char *status = leddisplay_read_status(output->device.handle);

	if (status)
		note_status(output, status);
	else if (errno == ENODEV)
		return false;
	else if (errno != EAGAIN)
		exit(report_error(output->device.title, errno, ""));
	free(status);

	return true;
}

bool output_is_command(struct output *output, const char *name)
{
	struct leddisplay_prop **props = leddisplay_props(output->device.handle);
	bool is_command = false;

	for (struct leddisplay_prop **prop = props; prop && *prop; prop++)
		if (is_same_name(leddisplay_prop_name(*prop), name))
			is_command = leddisplay_prop_access(*prop) & LEDDISPLAY_ACCESS_COMMAND;
	free(props);

	return is_command;
}

static int transfer(struct output *output, const struct pairs *pairs)
{
	struct leddisplay_setting settings[ARRAY_SIZE(pairs->names)];
	struct device *device = &output->device;
	int err;

	for (size_t i = 0; i < pairs->count; i++)
		settings[i] = (struct leddisplay_setting){ pairs->names[i], pairs->values[i] };
	err = device_result(device, leddisplay_set_many(device->handle, settings, pairs->count));

	/* The driver keeps the values for an offline display. */
	if (err && err != EHOSTDOWN && err != ENODEV)
		return err;
	output->any_taken = true;

	return 0;
}

static void note_text(struct output *output, const char *spelling)
{
	char name[LEDDISPLAY_NAME_SIZE];

	if (!name_of_text(name, spelling))
		return;

	for (size_t i = 0; i < output->num_texts; i++)
		if (!strcmp(output->texts[i], name))
			return;
	if (output->num_texts < MAX_TEXTS && can_expire(output, name) && can_set(output, name))
		memcpy(output->texts[output->num_texts++], name, sizeof(name));
}

int output_set(struct output *output, const struct pairs *pairs)
{
	int err = transfer(output, pairs);

	/* Also if it is refused, since what is lit there is then out of date. */
	for (size_t i = 0; i < pairs->count; i++)
		note_text(output, pairs->names[i]);
	if (!err) {
		output->set_ms = now_ms();
		output->is_overtaken = true;
		output->last_complaint[0] = '\0';
	}

	return err;
}

static void take_text_off(struct output *output, const char *property, const char *marks)
{
	char name[LEDDISPLAY_NAME_SIZE];
	struct pairs pairs = { };

	if (!can_expire(output, property))
		return;

	if (is_message(property)) {
		add_pair(&pairs, "message", "");
	} else {
		add_pair(&pairs, sibling(property, "expired", name), "1");
		if (marks && output->has_marks)
			add_pair(&pairs, "status", marks);
	}
	if (transfer(output, &pairs))
		output_refuse(output, "the end of a value", output->device.reason);
}

void output_take_off(struct output *output, const char *marks)
{
	output->set_ms = 0;
	if (!output_is_open(output))
		return;

	if (!output->takes_pairs)
		take_text_off(output, output->property, marks);
	for (size_t i = 0; i < output->num_texts; i++)
		if (output->takes_pairs || strcmp(output->texts[i], output->property))
			take_text_off(output, output->texts[i], NULL);
}

/* A scale repeats itself many times a second, and the log need not. */
void output_refuse(struct output *output, const char *what, const char *reason)
{
	output->any_refused = true;
	if (!strcmp(reason, output->last_complaint))
		return;

	snprintf(output->last_complaint, sizeof(output->last_complaint), "%s", reason);
	complain("%s: %s is not shown: %s", output->device.title ?: output->name, what, reason);
}

/* No call waits for the display, so its refusal of a value is found only later. */
static bool notice_exception(struct output *output)
{
	unsigned long long exceptions = count_exceptions(output);
	const char *reason = output->device.reason;

	if (exceptions == output->exceptions)
		return false;
	output->exceptions = exceptions;

	device_fetch_reason(&output->device);
	if (strstr(reason, "exception") && strcmp(reason, output->last_refusal)) {
		snprintf(output->last_refusal, sizeof(output->last_refusal), "%s", reason);
		complain("%s: a line is not shown: %s", output->device.title, reason);
	}

	return true;
}

static bool is_fate_known(const struct output *output)
{
	struct pollfd waiter = { .fd = output->waiter, .events = POLLIN };

	return output->is_waiting && poll(&waiter, 1, 0) > 0;
}

/* An exception may also have meant "busy", or have answered somebody else. */
void output_check(struct output *output)
{
	if (!output_is_open(output))
		return;

	if (is_fate_known(output) && join_waiter(output))
		output_take_off(output, NULL);
	if (output->is_waiting || !notice_exception(output) || !output->is_guarded ||
	    !output->set_ms)
		return;

	output->is_overtaken = false;
	output->waiter = leddisplay_wait_begin(output->device.handle);
	output->is_waiting = output->waiter >= 0;
	if (!output->is_waiting)
		output_take_off(output, NULL);
}

int output_await(struct output *output)
{
	int err = join_waiter(output);

	return output->any_taken && leddisplay_wait(output->device.handle) ? errno : err;
}

enum exit_code output_verdict(struct output *output, int err)
{
	if (err) {
		device_fetch_reason(&output->device);
		return device_report(&output->device, err);
	}

	return output->any_refused ? EXIT_REFUSED : EXIT_OK;
}
