// SPDX-License-Identifier: GPL-2.0-or-later
/* The reader of lines: each is a text, a number, JSON with the value in it, or pairs. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "feed/advice.h"
#include "readings/member.h"
#include "text/charset.h"

/* A held value is repeated so many times within a display's expire_ms. */
#define REPEATS_PER_EXPIRY	3

/* A change, and the memory that it points into. */
struct line_change {
	struct change change;
	char *text;
	char what[32];
};

static void forget_latest(struct feed *feed)
{
	free(feed->lines.latest);
	feed->lines.latest = NULL;
	feed->lines.is_held = false;
}

static void disown(struct feed *feed)
{
	if (!is_guarded(feed->setup))
		return;
	forget_latest(feed);
	displays_take_off(&feed->displays, NULL);
}

/* Gives NULL, or what is wrong with the line. Either way its text is to be freed. */
static const char *parse_line(struct feed *feed, const char *utf8, struct line_change *line)
{
	const struct feed_setup *setup = feed->setup;
	const char *fault = NULL;

	*line = (struct line_change){ .change.what = line->what };
	snprintf(line->what, sizeof(line->what), "line %lu", feed->lines.number);
	line->text = setup->field ? read_member(utf8, setup->field, &fault) :
				    allocated(strdup(utf8));
	if (fault)
		return fault;
	if (setup->pairs)
		return split_pairs(line->text, &line->change.pairs);
	/* The poller says why in place of the number. */
	if (setup->numbers && !is_decimal(line->text))
		return setup->polls ? utf8 : "it is no number";
	add_pair(&line->change.pairs, setup->property, line->text);

	return NULL;
}

static void note_expiry(struct feed *feed)
{
	for (size_t i = 0; feed->setup->reconnect && i < feed->displays.count; i++) {
		struct output *output = &feed->displays.outputs[i];
		long long expire_ms = output_is_open(output) ? output_expire_ms(output) : 0;

		if (expire_ms)
			feed->lines.displays[i].expire_ms = expire_ms;
	}
}

/* That the driver has it is no proof that the display will. */
static void keep_latest(struct feed *feed, const char *utf8)
{
	struct line_state *state = &feed->lines;

	forget_latest(feed);
	state->latest = allocated(strdup(utf8));
	state->latest_ms = now_ms();
	state->is_held = feed->setup->hold_ms;
	for (size_t i = 0; i < feed->displays.count; i++) {
		state->displays[i].has_missed_latest = !output_is_open(&feed->displays.outputs[i]);
		state->displays[i].has_dropped_latest = false;
	}
	note_expiry(feed);
	note_understood(feed);
}

static void refuse_line(struct feed *feed, const char *reason)
{
	char what[32];

	snprintf(what, sizeof(what), "%s %lu", feed->setup->polls ? "poll" : "line",
		 feed->lines.number);
	tell_of_refusal(feed, what, reason);
	disown(feed);
}

static void show_line(struct feed *feed, const char *utf8)
{
	struct line_change line;
	const char *fault = parse_line(feed, utf8, &line);

	if (fault)
		refuse_line(feed, fault);
	else if (line.change.pairs.count && displays_show(&feed->displays, &line.change))
		keep_latest(feed, utf8);
	else if (line.change.pairs.count)
		disown(feed);
	free(line.text);
}

/* Such a line is a message that was published, and may have brought its own line end. */
static bool is_payload(const struct feed *feed)
{
	return feed->setup->numbers || feed->setup->field;
}

static void take_line(void *context, const char *line, const char *fault)
{
	struct feed *feed = context;
	struct line_state *state = &feed->lines;
	/* JSON is UTF-8 in any locale. */
	char *utf8 = feed->setup->field ? allocated(strdup(line)) : from_locale(line);

	state->number++;
	/* A port's first line is the end of one, unless a pause came before it. */
	if (state->joined)
		state->joined = false;
	else if (fault || !utf8)
		refuse_line(feed, fault ?: "it is not in the locale's encoding");
	else if (!is_payload(feed) || utf8[strspn(utf8, " \t")])
		show_line(feed, utf8);
	free(utf8);
}

static void start_input(struct feed *feed)
{
	feed->lines.lines = (struct lines){
		.deliver = take_line, .context = feed,
		/* On a wire, a NUL is what a break leaves of a digit. */
		.may_end_in_nul = is_payload(feed) && !feed->input.path,
	};
	feed->lines.joined = feed->input.path;
}

/* A newer value may be among the lost bytes, so nothing vouches for the last. */
static void miss(struct feed *feed)
{
	disown(feed);
	start_input(feed);
}

/* The latest line wins, however late, unless it would have expired by now. */
static bool is_too_old(struct feed *feed, int64_t age_ms)
{
	long long expire_ms = displays_expire_ms(&feed->displays);

	return expire_ms && age_ms >= expire_ms;
}

/* False if it is a command, which acts once. */
static bool repeat(struct feed *feed, struct output *output, const struct change *change)
{
	if (output_is_command(output, change->pairs.names[0]))
		return false;
	display_show(&feed->displays, output, change);

	return true;
}

/* A display comes back without what was set at run time, and gets its "set" lines only later. */
static bool has_lapsed(struct feed *feed, size_t display, const struct pairs *latest)
{
	int64_t age_ms = now_ms() - feed->lines.latest_ms;
	long long own_ms = output_shortest_expire_ms(&feed->displays.outputs[display], latest);
	long long earlier_ms = feed->lines.displays[display].expire_ms;

	if (feed->lines.displays[display].has_dropped_latest)
		return true;
	if (feed->lines.is_held)
		return age_ms >= feed->setup->hold_ms;

	return (own_ms && age_ms >= own_ms) || (earlier_ms && age_ms >= earlier_ms);
}

static bool start_output(struct feed *feed, size_t display)
{
	struct output *output = &feed->displays.outputs[display];
	struct line_change line;

	if (feed->lines.latest) {
		if (!parse_line(feed, feed->lines.latest, &line) &&
		    !has_lapsed(feed, display, &line.change.pairs) &&
		    !repeat(feed, output, &line.change) &&
		    feed->lines.displays[display].has_missed_latest)
			output_refuse(output, "the latest line", "a command does not wait");
		free(line.text);
	}
	feed->lines.displays[display].has_missed_latest = false;
	note_expiry(feed);

	return output->set_ms;
}

static void watch_latest(struct feed *feed, size_t display, const struct change *latest)
{
	bool *has_dropped = &feed->lines.displays[display].has_dropped_latest;
	struct output *output = &feed->displays.outputs[display];
	long long expire_ms;

	if (!output->set_ms || *has_dropped)
		return;

	/* Remembered, since a display that is added again no longer knows of it. */
	*has_dropped = output_has_dropped(output, &latest->pairs);
	if (*has_dropped || !feed->lines.is_held)
		return;

	expire_ms = output_shortest_expire_ms(output, &latest->pairs);
	if (expire_ms && now_ms() - output->set_ms >= expire_ms / REPEATS_PER_EXPIRY)
		repeat(feed, output, latest);
}

static void check(struct feed *feed)
{
	struct line_change line;

	displays_check(&feed->displays);
	note_expiry(feed);
	if (feed->lines.is_held && now_ms() - feed->lines.latest_ms >= feed->setup->hold_ms)
		disown(feed);
	if (!feed->lines.latest || !(feed->lines.is_held || feed->setup->reconnect))
		return;

	if (!parse_line(feed, feed->lines.latest, &line))
		for (size_t i = 0; i < feed->displays.count; i++)
			watch_latest(feed, i, &line.change);
	free(line.text);
}

static void take(struct feed *feed, const char *bytes, size_t len)
{
	for (size_t i = 0; i < len; i++) {
		/* A program's lines get the driver's reasons; only a port needs more. */
		if (feed->input.path)
			note_byte(feed, bytes[i]);
		lines_take(&feed->lines.lines, bytes[i]);
	}
}

/* A program may take its time over a line. On a wire, bytes may have been lost meanwhile. */
static void take_gap(struct feed *feed)
{
	if (feed->input.path)
		lines_break(&feed->lines.lines);
}

static void take_pause(struct feed *feed)
{
	struct lines *lines = &feed->lines.lines;

	feed->lines.joined &= lines->len || lines->fault;
	lines_pause(lines);
	take_gap(feed);
}

static void end_input(struct feed *feed)
{
	lines_finish(&feed->lines.lines, input_may_be_cut(&feed->input));
	/* Status 0 proves nothing: a pipeline ends so when its first command is killed. */
	if (feed->lines.is_held)
		disown(feed);
}

const struct reader line_reader = {
	.start_input = start_input,
	.start_output = start_output,
	.take = take,
	.pause = take_pause,
	.gap = take_gap,
	.is_too_old = is_too_old,
	.miss = miss,
	.end_input = end_input,
	.check = check,
	.disown = disown,
};
