// SPDX-License-Identifier: GPL-2.0-or-later
/* When to say that an input is silent or not understood. */
#include "scales/guess.h"
#include "sources/advice.h"

static void drop_sample(struct advice *advice)
{
	advice->sample = (struct sample){ .is_wire = advice->sample.is_wire };
	advice->told_of_sample = false;
	wake_cancel(&advice->garbage);
}

static void end_patience(void *stream)
{
	tell_of_sample(stream);
}

void advice_start(struct stream *stream)
{
	stream->advice = (struct advice){
		.sample.is_wire = input_is_wire(&stream->input),
		.garbage = { stream->source.loop, end_patience, stream },
		.any_understood = stream->advice.any_understood,
	};
}

void note_byte(struct stream *stream, char byte)
{
	struct advice *advice = &stream->advice;
	bool was_empty = !advice->sample.len;

	sample_add(&advice->sample, byte);
	if (was_empty && advice->sample.len)
		wake_after(&advice->garbage, PATIENCE_MS);
}

void note_understood(struct stream *stream)
{
	stream->advice.any_understood = true;
	stream->advice.told_of_rival = false;
	drop_sample(&stream->advice);
}

void tell_of_sample(struct stream *stream)
{
	const struct source_setup *setup = stream->source.setup;
	struct advice *advice = &stream->advice;
	char guess[GUESS_SIZE];

	if (advice->told_of_sample || !advice->sample.len)
		return;
	advice->told_of_sample = true;

	guess_input(&advice->sample, setup->scale, guess);
	complain("%s: nothing to show in %s", source_name(setup), guess);
}

/* Once only, or a scale that sends at the press of a key would fill the log. */
void tell_of_silence(struct stream *stream)
{
	const struct source_setup *setup = stream->source.setup;

	if (!stream->advice.told_of_silence)
		complain("%s: nothing has come for %d s; check the cable and the scale's menu%s",
			 source_name(setup), PATIENCE_MS / 1000, setup->scale->request_len ? "" :
			 "; a scale that has to be asked needs a description with 'poll'");
	stream->advice.told_of_silence = true;
}

void tell_of_rival(struct stream *stream)
{
	if (!stream->advice.told_of_rival)
		complain(RIVAL_MESSAGE, source_name(stream->source.setup));
	stream->advice.told_of_rival = true;
	/* Any other advice would mislead. */
	drop_sample(&stream->advice);
	wake_cancel(&stream->frames.silence);
}
