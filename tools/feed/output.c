// SPDX-License-Identifier: GPL-2.0-or-later
/* Changes, the commands that they wait for, and what becomes of them. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "displays/errand.h"
#include "displays/errors.h"
#include "displays/texts.h"
#include "feed/output.h"

static void enqueue(struct output *output, size_t place, struct change *change)
{
	output->queue = allocated(reallocarray(output->queue, output->queued + 1,
					       sizeof(*output->queue)));
	memmove(&output->queue[place + 1], &output->queue[place],
		(output->queued++ - place) * sizeof(*output->queue));
	output->queue[place] = change_hold(change);
}

/* The caller drops it. */
static struct change *dequeue(struct output *output)
{
	struct change *change = output->queue[0];

	memmove(output->queue, output->queue + 1, --output->queued * sizeof(*output->queue));

	return change;
}

void output_close(struct output *output)
{
	while (output->queued)
		change_drop(dequeue(output));
	free(output->queue);
	output->queue = NULL;
	display_free(output->display);
	output->display = NULL;
	output->set_ms = 0;
	output->told_of_silence = false;
	if (output->stage < FINISHED)
		output->stage = FEEDING;
}

long long output_expire_ms(struct output *output)
{
	return output->display ? text_expire_ms(output->display, output->setup->view.property) : 0;
}

/* A scale repeats itself many times a second, and the log need not. */
static void tell_once(struct output *output, char last[LEDDISPLAY_ERROR_SIZE], const char *what,
		      const char *reason)
{
	if (!strcmp(reason, last))
		return;

	snprintf(last, LEDDISPLAY_ERROR_SIZE, "%s", reason);
	complain("%s: %s is not shown: %s", output->display->title, what, reason);
}

void output_refuse(struct output *output, const char *what, const char *reason)
{
	output->any_refused = true;
	tell_once(output, output->last_complaint, what, reason);
}

static void take_one_off(struct output *output, const char *property, const char *marks)
{
	if (!is_change_taken(take_text_off(output->display, property, marks)))
		output_refuse(output, "the end of a value", output->display->reason);
}

static void take_all_off(struct output *output, const char *marks)
{
	const struct view *view = &output->setup->view;

	output->set_ms = 0;
	/* With pairs, the property may be another feed's. */
	if (!view->takes_pairs)
		take_one_off(output, view->property,
			     output->setup->source.scale ? marks ?: "" : NULL);
	for (size_t i = 0; i < output->num_texts; i++)
		if (view->takes_pairs || strcmp(output->texts[i], view->property))
			take_one_off(output, output->texts[i], NULL);
}

static void note_text(struct output *output, const char *spelling)
{
	char name[LEDDISPLAY_NAME_SIZE];

	if (!name_of_text(name, spelling))
		return;

	for (size_t i = 0; i < output->num_texts; i++)
		if (!strcmp(output->texts[i], name))
			return;
	if (output->num_texts < MAX_TEXTS && text_can_come_off(output->display, name) &&
	    (display_access(output->display, name) & LEDDISPLAY_PROP_WRITE))
		memcpy(output->texts[output->num_texts++], name, sizeof(name));
}

/* Otherwise the display may well show the next value, or another display this one. */
static bool is_hopeless(const struct feed_setup *setup, int err)
{
	return err != EINVAL && err != ERANGE && err != EILSEQ && !setup->view.takes_pairs &&
	       !setup->view.rules.count && setup->num_displays == 1;
}

/* The driver has answered @change with @err. */
static bool conclude(struct output *output, const struct change *change, int err,
		     const char *reason)
{
	/* Also if it is refused, since what is lit there is then out of date. */
	for (size_t i = 0; i < change->pairs.count; i++)
		note_text(output, change->pairs.names[i]);

	if (is_change_taken(err)) {
		output->set_ms = now_ms();
		output->last_complaint[0] = '\0';
		/* A plain line is not awaited, so that the driver tries it again if it can. */
		if (is_guarded(output->setup))
			display_await(output->display);
	} else if (is_hopeless(output->setup, err)) {
		output->verdict = report_error(output->display->title, err, reason);
		output->stage = BROKEN;
	} else {
		output_refuse(output, change->value.what, reason);
		if (is_guarded(output->setup))
			take_all_off(output, NULL);
	}

	return is_change_taken(err);
}

bool output_is_command(const struct output *output, const struct change *change)
{
	return change->pairs.count == 1 &&
	       (display_access(output->display, change->pairs.names[0]) & LEDDISPLAY_PROP_COMMAND);
}

/* For anything but a command. */
static bool carry_out(struct output *output, const struct change *change)
{
	struct pairs pairs;

	if (!change || !change->value.text) {
		take_all_off(output, change ? change->value.marks : NULL);
		return true;
	}

	/* First, so that the fate of the value before cannot take this one off. */
	display_check(output->display);
	pairs = change->pairs;
	add_marks(output->display, &pairs, change->value.marks);

	return conclude(output, change, display_set(output->display, &pairs),
			output->display->reason);
}

static void start_command(struct output *output)
{
	const struct pairs *pairs = &output->queue[0]->pairs;

	display_command(output->display, pairs->names[0], pairs->values[0]);
}

bool output_show(struct output *output, struct change *change)
{
	if (!output->display || output->stage == BROKEN)
		return true;
	if (!output->queued && !(change && output_is_command(output, change)))
		return carry_out(output, change);

	enqueue(output, output->queued, change);
	if (output->queued == 1)
		start_command(output);

	return true;
}

void output_take_off(struct output *output)
{
	output_show(output, NULL);
}

static bool has_expired(struct output *output, const struct change *change)
{
	long long expire_ms = texts_expire_ms(output->display, &change->pairs);

	return !output->setup->source.takes_any_age && expire_ms &&
	       now_ms() - change->value.came_ms >= expire_ms;
}

void output_end_command(struct output *output, int err, const char *reason)
{
	struct change *change = dequeue(output);

	conclude(output, change, err, reason);
	change_drop(change);

	while (output->queued && output->stage != BROKEN) {
		change = output->queue[0];
		if (change && output_is_command(output, change)) {
			start_command(output);
			return;
		}

		dequeue(output);
		if (change && has_expired(output, change)) {
			output_refuse(output, change->value.what, "it expired behind a command");
			carry_out(output, NULL);
		} else {
			carry_out(output, change);
		}
		change_drop(change);
	}
}

static void take_last_result(struct output *output, int err, const char *reason)
{
	output->stage = FINISHED;
	if (!err) {
		output->verdict = output->any_refused ? EXIT_REFUSED : EXIT_OK;
		return;
	}

	output->verdict = report_error(output->display->title, err, reason);
	/* What is lit is the value before. */
	if (is_guarded(output->setup)) {
		take_all_off(output, NULL);
		display_await(output->display);
		output->stage = CLEARING;
	}
}

static void take_failure(struct output *output, int err, const char *reason)
{
	if (!display_has_refused(output->display, err))
		return;

	output->any_refused |= err == EREMOTEIO;
	tell_once(output, output->last_refusal, "a line", reason);
	if (!is_guarded(output->setup) || !output->set_ms)
		return;

	/* Behind a command that is under way, but ahead of the newer lines in the queue. */
	if (output->display->errand)
		enqueue(output, 1, NULL);
	else
		take_all_off(output, NULL);
}

void output_take_result(struct output *output, int err, const char *reason)
{
	if (output->stage == AWAITING)
		take_last_result(output, err, reason);
	else if (output->stage == CLEARING)
		output->stage = FINISHED;
	else if (output->stage == FEEDING && err)
		take_failure(output, err, reason);
}

void output_finish(struct output *output)
{
	if (output->stage != FEEDING || output->queued)
		return;

	output->stage = AWAITING;
	display_await(output->display);
}
