// SPDX-License-Identifier: GPL-2.0-or-later
/* The coming and going of a feed's displays, and the end of the feed, which waits for them. */
#include <errno.h>
#include <string.h>
#include <sys/param.h>

#include "displays/errors.h"
#include "displays/texts.h"
#include "feed/repeat.h"
#include "feed/state.h"

/* Not at once, since its owner may free the feed, and this is within one of its calls. */
void feed_end(struct feed *feed, enum exit_code code)
{
	if (feed->phase == OVER)
		return;

	feed->phase = OVER;
	feed->verdict = code;
	wake_after(&feed->ending, 0);
}

static void finish_output(struct feed *feed, struct output *output)
{
	if (output->display) {
		output_finish(output);
	} else if (output->stage != FINISHED && !(feed->setup->source.reconnect && feed->latest)) {
		complain("the input has ended, and there is no display '%s'", output->name);
		output->verdict = EXIT_MISSING;
		output->stage = FINISHED;
	}
}

void feed_review(struct feed *feed)
{
	enum exit_code gravest = EXIT_OK;
	bool is_finished = feed->phase == FINISHING;

	for (struct output *output = feed->outputs; output->name; output++) {
		if (output->stage == BROKEN)
			feed_end(feed, output->verdict);
		if (feed->phase == FINISHING)
			finish_output(feed, output);
		is_finished &= output->stage == FINISHED;
		/* The graver failure has the higher code. */
		gravest = MAX(gravest, output->verdict);
	}

	if (is_finished)
		feed_end(feed, feed->verdict ?: gravest ?:
			       feed->any_refused ? EXIT_REFUSED : EXIT_OK);
}

static bool has_any_display(const struct feed *feed)
{
	for (const struct output *output = feed->outputs; output->name; output++)
		if (output->display)
			return true;

	return false;
}

static void lose_display(void *context)
{
	struct output *output = context;
	struct feed *feed = output->feed;
	bool reconnect = feed->setup->source.reconnect;

	tell_of_departure(output->display, reconnect);
	if (reconnect)
		finder_look(feed->finder);
	output_close(output);

	if (!reconnect && !has_any_display(feed))
		feed_end(feed, EXIT_MISSING);
	feed_review(feed);
}

static void take_news(void *context)
{
	struct output *output = context;

	tell_of_silence_once(output->display, &output->told_of_silence);
	display_check(output->display);
	repeat_if_due(output, output->feed->latest);
	feed_review(output->feed);
}

static void take_result(void *context, int err, const char *reason)
{
	struct output *output = context;

	output_take_result(output, err, reason);
	feed_review(output->feed);
}

static void end_command(void *context, int err, const char *reason)
{
	struct output *output = context;

	output_end_command(output, err, reason);
	feed_review(output->feed);
}

static const struct display_listener display_listener = {
	.go = lose_display,
	.news = take_news,
	.result = take_result,
	.commanded = end_command,
};

static void tell_of_expiry(const struct feed_setup *setup, struct output *output)
{
	const char *title = output->display->title;

	if (!text_can_come_off(output->display, setup->view.property))
		complain("%s: %s cannot be taken off, so a value there can stay lit", title,
			 setup->view.property);
	else if (source_is_ours(&setup->source) && !output_expire_ms(output))
		complain("%s has no expire_ms, so %s falls silent", title,
			 setup->source.scale ? "a weight stays lit if the scale" :
					       "a value stays lit if its source");
}

void feed_start_output(struct feed *feed, struct output *output, bool is_doubtful)
{
	if (is_guarded(feed->setup))
		tell_of_expiry(feed->setup, output);
	repeat_for_newcomer(output, feed->latest);
	if (is_guarded(feed->setup) && is_doubtful && !output->set_ms)
		output_take_off(output);
}

static void name_the_absent(void *owner, struct search *search)
{
	struct feed *feed = owner;

	for (struct output *output = feed->outputs; output->name; output++)
		if (!output->display && output->stage == FEEDING)
			search_name(search, output->name, output);
}

static void welcome(struct feed *feed, struct output *output, struct display *display)
{
	output->display = display;
	display_listen(display, feed->loop, &display_listener, output);
	tell_of_silence_once(output->display, &output->told_of_silence);
	if (feed->phase != SEARCHING)
		complain("%s is there", display->title);
	if (feed->phase == RUNNING || feed->phase == FINISHING)
		feed_start_output(feed, output, true);
}

static void miss_display(struct feed *feed, const struct finding *finding)
{
	enum exit_code code = judge_absence(finding, feed->setup->source.reconnect,
					    feed->phase == SEARCHING);

	if (code)
		feed_end(feed, code);
}

static void take_findings(void *owner, struct finding *findings, size_t count)
{
	struct feed *feed = owner;

	for (struct finding *each = findings; each < findings + count; each++) {
		if (feed->phase == OVER)
			return;
		if (each->display)
			welcome(feed, each->tag, each->display);
		else
			miss_display(feed, each);
		each->display = NULL;
	}

	if (feed->phase == SEARCHING) {
		feed->phase = STARTING;
		wake_after(&feed->found, 0);
	}
	feed_review(feed);
}

const struct finder_listener feed_finder_listener = { name_the_absent, take_findings };
