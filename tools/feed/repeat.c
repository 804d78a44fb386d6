// SPDX-License-Identifier: GPL-2.0-or-later
/* A line is never repeated once it has come off, or would have. */
#include "displays/texts.h"
#include "feed/repeat.h"

static void note_expiry(struct output *output)
{
	if (output->setup->source.reconnect)
		output->expire_ms = output_expire_ms(output) ?: output->expire_ms;
}

void repeat_note_line(struct output *output)
{
	output->has_missed_latest = !output->display;
	output->has_dropped_latest = false;
	note_expiry(output);
}

/* A display comes back without what was set at run time, and gets its "set" lines only later. */
static bool has_lapsed(struct output *output, const struct change *latest)
{
	long long own_ms = texts_expire_ms(output->display, &latest->pairs);
	int64_t age_ms = now_ms() - latest->value.came_ms;

	if (output->has_dropped_latest)
		return true;
	if (latest->value.held_until_ms)
		return now_ms() >= latest->value.held_until_ms;

	return (own_ms && age_ms >= own_ms) || (output->expire_ms && age_ms >= output->expire_ms);
}

void repeat_for_newcomer(struct output *output, struct change *latest)
{
	if (latest && !has_lapsed(output, latest)) {
		if (!output_is_command(output, latest))
			output_show(output, latest);
		else if (output->has_missed_latest)
			output_refuse(output, "the latest line", "a command does not wait");
	}
	output->has_missed_latest = false;
	note_expiry(output);
}

void repeat_if_due(struct output *output, struct change *latest)
{
	bool is_held = latest && now_ms() < latest->value.held_until_ms;
	long long expire_ms;

	note_expiry(output);
	if (!latest || !output->set_ms || output->queued || output->has_dropped_latest ||
	    !(is_held || output->setup->source.reconnect))
		return;

	/* Remembered, since a display that is added again no longer knows of it. */
	output->has_dropped_latest = any_text_is_off(output->display, &latest->pairs);
	if (output->has_dropped_latest || !is_held || output_is_command(output, latest))
		return;

	expire_ms = texts_expire_ms(output->display, &latest->pairs);
	if (expire_ms && now_ms() - output->set_ms >= expire_ms / REPEATS_PER_EXPIRY)
		output_show(output, latest);
}
