// SPDX-License-Identifier: GPL-2.0-or-later
/* A feed's loop, and the coming and going of its displays and its input. */
#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>

#include "feed/advice.h"
#include "feed/listen.h"
#include "sinks/copy.h"
#include "sinks/publish.h"
#include "system/hotplug.h"
#include "system/tcp.h"

enum { POLL_INPUT, POLL_HOTPLUG, POLL_CLIENT, POLL_DISPLAYS };

static size_t count_open(const struct feed *feed)
{
	size_t count = 0;

	for (size_t i = 0; i < feed->displays.count; i++)
		count += output_is_open(&feed->displays.outputs[i]);

	return count;
}

/* Its return is announced, as that of a converter or a command is not. */
static bool is_on_tty(const struct feed *feed)
{
	return feed->input.path && !is_tcp(feed->input.path);
}

/* Gives NULL, or with errno the reason. */
static const char *open_input(struct feed *feed)
{
	const char *reason = input_open(&feed->input);

	/*
	 * No event says that a port is free. A lock can go without a close, inotify tells of a
	 * close before its lock goes, and each attempt of ours is a close too.
	 */
	if (reason && (errno == EBUSY || !is_on_tty(feed)))
		timer_start(&feed->timers, TIMER_RETRY);
	if (!reason) {
		timer_stop(&feed->timers, TIMER_RETRY);
		listen_start(feed);
	}

	return reason;
}

/* A command that has ended well has had its say, and a value not held lasts until it expires. */
static void lose_input(struct feed *feed)
{
	const char *name = input_name(&feed->input), *next = "";
	int status = feed->input.child_status;

	if (feed->setup->reconnect && !is_on_tty(feed))
		timer_start(&feed->timers, TIMER_RETRY);
	if (!feed->input.path && !status)
		return;

	feed->reader->disown(feed);
	if (feed->setup->reconnect)
		next = feed->input.path ? "; waiting for it" : "; starting it again";
	/* The poller has said why. */
	if (!feed->told_of_end && !feed->input.path && !feed->setup->polls)
		complain("%s has ended with status %d%s", name, status, next);
	if (feed->input.path && (is_on_tty(feed) || !feed->told_of_end))
		complain("%s has gone%s", name, next);
	feed->told_of_end = true;
}

static void lose_display(struct feed *feed, struct output *output)
{
	if (feed->setup->reconnect) {
		complain("%s has gone; waiting for it", output->device.title);
	} else {
		enum exit_code code = report_error(output->device.title, ENODEV, "");

		if (count_open(feed) == 1)
			exit(code);
	}
	output_close(output);
}

/* With @is_doubtful, what is lit there may be anybody's old value. */
static void start_display(struct feed *feed, size_t display, bool is_doubtful)
{
	struct output *output = &feed->displays.outputs[display];

	if (output->is_guarded)
		tell_of_expiry(feed, output);
	if (!feed->reader->start_output(feed, display) && is_doubtful && output->is_guarded)
		output_take_off(output, feed->setup->kind ? "" : NULL);
}

/* One scan serves all names, since the displays that are there get nothing meanwhile. */
static void look_for_displays(struct feed *feed)
{
	struct udev_device **displays = list_devices(DISPLAY_CLASS);

	for (size_t i = 0; i < feed->displays.count; i++) {
		struct output *output = &feed->displays.outputs[i];

		if (output_is_open(output) || output_try_open(output, displays))
			continue;
		complain("%s is there", output->device.title);
		start_display(feed, i, true);
	}
	free_devices(displays);
}

static void look_for_devices(struct feed *feed)
{
	hotplug_drain();
	if (count_open(feed) < feed->displays.count)
		look_for_displays(feed);
	if (is_on_tty(feed) && feed->input.fd < 0 && !open_input(feed))
		complain("%s is there", feed->input.path);
}

static void open_devices(struct feed *feed)
{
	const struct feed_setup *setup = feed->setup;
	struct udev_device **displays = setup->reconnect ? list_devices(DISPLAY_CLASS) : NULL;
	const char *reason;

	for (size_t i = 0; i < feed->displays.count; i++) {
		struct output *output = &feed->displays.outputs[i];

		*output = (struct output){
			setup->displays[i], setup->property, is_guarded(setup), setup->pairs,
			.device.fd = -1,
		};
		reason = setup->reconnect ? output_try_open(output, displays) : NULL;
		if (reason)
			complain("waiting for display '%s': %s", output->name, reason);
		if (!setup->reconnect)
			output_open(output);
	}
	if (displays)
		free_devices(displays);

	/* Before any display is touched: they may be another feed's, which has the port. */
	reason = open_input(feed);
	if (reason && !setup->reconnect)
		input_give_up(&feed->input, reason);
	if (reason)
		complain("waiting for %s: %s", feed->input.path, reason);
	if (setup->socket_path)
		publish_open(setup->socket_path);
	if (setup->copy_path)
		copy_open(setup->copy_path);

	/* Not doubtful for a pipe: a script may run one feed for each weight. */
	for (size_t i = 0; i < feed->displays.count; i++)
		if (output_is_open(&feed->displays.outputs[i]))
			start_display(feed, i, input_is_ours(&feed->input));
}

/* Whether one has gone. */
static bool serve_displays(struct feed *feed, const struct pollfd *fds)
{
	bool any_news = false, any_lost = false;

	for (size_t i = 0; i < feed->displays.count; i++) {
		if (!fds[i].revents)
			continue;
		any_news = true;
		if (!output_read_status(&feed->displays.outputs[i])) {
			lose_display(feed, &feed->displays.outputs[i]);
			any_lost = true;
		}
	}
	if (any_news)
		feed->reader->check(feed);

	return any_lost;
}

static void wait_and_serve(struct feed *feed, int hotplug_fd)
{
	struct pollfd fds[POLL_DISPLAYS + MAX_DISPLAYS] = {
		[POLL_INPUT] = { feed->input.fd, POLLIN },
		[POLL_HOTPLUG] = { hotplug_fd, POLLIN },
		[POLL_CLIENT] = { publish_fd(), POLLIN },
	};
	size_t count = feed->displays.count;
	bool any_lost, is_due;

	for (size_t i = 0; i < count; i++) {
		fds[POLL_DISPLAYS + i].fd = feed->displays.outputs[i].device.fd;
		fds[POLL_DISPLAYS + i].events = POLLIN;
	}
	if (poll(fds, POLL_DISPLAYS + count, timers_wait_ms(&feed->timers)) < 0 && errno != EINTR)
		die(EXIT_FAILED, "cannot wait: %s", strerror(errno));

	if (fds[POLL_CLIENT].revents)
		publish_accept();
	any_lost = serve_displays(feed, fds + POLL_DISPLAYS);
	if (feed->input.fd >= 0 && !listen_now(feed)) {
		copy_drop();
		if (input_is_ours(&feed->input))
			lose_input(feed);
		any_lost |= is_on_tty(feed);
	}
	if (!feed->setup->reconnect)
		return;

	is_due = timer_take(&feed->timers, TIMER_RETRY, now_ms());
	if (is_due && !is_on_tty(feed))
		open_input(feed);
	/* A device's return can have been announced before its loss was seen. */
	if ((is_due && is_on_tty(feed)) || any_lost || fds[POLL_HOTPLUG].revents)
		look_for_devices(feed);
}

/* After the end of the input. Gives the errno with which the last value has fared. */
static int await_last_value(struct feed *feed, struct output *output, int hotplug_fd)
{
	bool can_replay = feed->setup->reconnect && feed->lines.latest;

	for (;;) {
		int err;

		while (can_replay && !output_is_open(output))
			wait_and_serve(feed, hotplug_fd);
		err = output_is_open(output) ? output_await(output) : ENODEV;
		if (err != ENODEV || !can_replay)
			return err;
		lose_display(feed, output);
		look_for_devices(feed);
	}
}

static enum exit_code finish_display(struct feed *feed, struct output *output, int hotplug_fd)
{
	int err = await_last_value(feed, output, hotplug_fd);
	enum exit_code code;

	if (!output_is_open(output)) {
		complain("the input has ended, and there is no display '%s'", output->name);
		return EXIT_MISSING;
	}

	code = output_verdict(output, err);
	/* What is lit is the value before. */
	if (err && output->is_guarded) {
		output_take_off(output, feed->setup->kind ? "" : NULL);
		output_await(output);
	}

	return code;
}

static enum exit_code input_verdict(const struct feed *feed)
{
	if (feed->input.path || (feed->setup->polls && feed->input.child_status == EXIT_MISSING))
		return EXIT_MISSING;

	return feed->input.child_status ? EXIT_FAILED : EXIT_OK;
}

enum exit_code feed_run(const struct feed_setup *setup)
{
	struct output *outputs = allocated(calloc(setup->num_displays, sizeof(*outputs)));
	struct feed feed = {
		.setup = setup, .reader = setup->kind ? &frame_reader : &line_reader,
		.input = setup->input,
		.displays = {
			.rules = &setup->rules, .decimals = setup->decimals,
			.may_lack_names = setup->pairs || setup->rules.count ||
					  setup->num_displays > 1,
			.outputs = outputs, .count = setup->num_displays,
		},
	};
	enum exit_code code = EXIT_OK;
	int hotplug_fd = -1;

	if (setup->reconnect)
		hotplug_fd = hotplug_listen(is_on_tty(&feed) ? setup->input.path : NULL);
	open_devices(&feed);
	while (feed.input.fd >= 0 || (setup->reconnect && input_is_ours(&feed.input)))
		wait_and_serve(&feed, hotplug_fd);

	/* The graver failure has the higher code. */
	for (size_t i = 0; i < setup->num_displays; i++) {
		enum exit_code own = finish_display(&feed, &outputs[i], hotplug_fd);

		code = own > code ? own : code;
	}
	for (size_t i = 0; i < setup->num_displays; i++)
		output_close(&outputs[i]);
	free(outputs);
	free(feed.lines.latest);

	return input_verdict(&feed) ?: code ?: feed.any_refused ? EXIT_REFUSED : EXIT_OK;
}
