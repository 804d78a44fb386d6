// SPDX-License-Identifier: GPL-2.0-or-later
/* When to say that an input is silent or not understood. */
#include <stdio.h>
#include <string.h>

#include "feed/advice.h"
#include "scales/guess.h"

static void drop_sample(struct feed *feed)
{
	feed->sample = (struct sample){ .is_wire = feed->sample.is_wire };
	feed->told_of_sample = false;
	timer_stop(&feed->timers, TIMER_GARBAGE);
}

void advice_start(struct feed *feed)
{
	feed->sample.is_wire = input_is_wire(&feed->input);
	drop_sample(feed);
	feed->told_of_silence = false;
	feed->told_of_rival = false;
}

void note_byte(struct feed *feed, char byte)
{
	bool was_empty = !feed->sample.len;

	sample_add(&feed->sample, byte);
	if (was_empty && feed->sample.len)
		timer_start(&feed->timers, TIMER_GARBAGE);
}

void note_understood(struct feed *feed)
{
	feed->any_understood = true;
	feed->last_complaint[0] = '\0';
	feed->told_of_end = false;
	feed->told_of_rival = false;
	drop_sample(feed);
}

void tell_of_refusal(struct feed *feed, const char *what, const char *reason)
{
	struct output *first = feed->displays.outputs;

	feed->any_refused = true;
	if (!strncmp(reason, feed->last_complaint, sizeof(feed->last_complaint) - 1))
		return;

	snprintf(feed->last_complaint, sizeof(feed->last_complaint), "%s", reason);
	complain("%s: %s is not shown: %s", feed->displays.count != 1 ? input_name(&feed->input) :
		 first->device.title ?: first->name, what, reason);
}

void tell_of_expiry(struct feed *feed, struct output *output)
{
	if (!output_can_expire(output))
		complain("%s: %s cannot be taken off, so a value there can stay lit",
			 output->device.title, output->property);
	else if (input_is_ours(&feed->input) && !output_expire_ms(output))
		complain("%s has no expire_ms, so %s falls silent", output->device.title,
			 feed->setup->kind ? "a weight stays lit if the scale" :
					     "a value stays lit if its source");
}

void tell_of_sample(struct feed *feed)
{
	char guess[GUESS_SIZE];

	if (feed->told_of_sample || !feed->sample.len)
		return;
	feed->told_of_sample = true;

	guess_input(&feed->sample, feed->setup->kind, guess);
	complain("%s: nothing to show in %s", input_name(&feed->input), guess);
}

/* Once only, or a scale that sends at the press of a key would fill the log. */
void tell_of_silence(struct feed *feed)
{
	if (!feed->told_of_silence)
		complain("%s: nothing has come for %d s; check the cable and the scale's menu%s",
			 input_name(&feed->input), PATIENCE_MS / 1000,
			 feed->setup->kind->request_len ? "" :
			 "; a scale that has to be asked needs a description with 'poll'");
	feed->told_of_silence = true;
}

void tell_of_rival(struct feed *feed)
{
	if (!feed->told_of_rival)
		complain(RIVAL_MESSAGE, input_name(&feed->input));
	feed->told_of_rival = true;
	/* Any other advice would mislead. */
	drop_sample(feed);
	timer_stop(&feed->timers, TIMER_SILENCE);
}
