// SPDX-License-Identifier: GPL-2.0-or-later
/* The reader of a scale: from its bytes to its weight. */
#include <stdio.h>

#include "sources/advice.h"

/* What follows a weight at once, such as its tare, belongs to it. */
#define SAME_PRINT_MS	350
/* The next frame may be a reading again, and plain's waits for a pause. */
#define UNREAD_MS	500

/* A stream too is asked for again and again, since a scale that is switched off and on forgets. */
static void ask(void *context)
{
	struct stream *stream = context;
	const struct scale_kind *kind = stream->source.setup->scale;

	if (!kind->request_len)
		return;
	input_send(&stream->input, kind->request, kind->request_len);
	wake_after(&stream->frames.request, kind->poll_ms ?: PATIENCE_MS);
}

static void rest(void *context)
{
	struct stream *stream = context;

	/* Between two polls it is silent as it should be. */
	if (stream->source.setup->scale->poll_ms < PATIENCE_MS || !stream->frames.heard_ms)
		tell_of_silence(stream);
	scale_rest(&stream->frames.scale);
}

static void miss_weight(struct stream *stream, const char *reason)
{
	stream->frames.reading_ms = 0;
	wake_cancel(&stream->frames.unread);
	source_miss(&stream->source, "a frame", reason);
}

static void disown(struct stream *stream)
{
	miss_weight(stream, NULL);
}

static void give_up_unread(void *stream)
{
	disown(stream);
}

static void start(struct stream *stream)
{
	struct frame_state *frames = &stream->frames;
	struct loop *loop = stream->source.loop;

	frames->scale = (struct scale){
		stream->source.setup->scale, input_is_wire(&stream->input)
	};
	frames->reading_ms = 0;
	frames->unread = (struct wake){ loop, give_up_unread, stream };
	frames->silence = (struct wake){ loop, rest, stream };
	frames->request = (struct wake){ loop, ask, stream };
	wake_after(&frames->silence, PATIENCE_MS);
	ask(stream);
}

static void stop(struct stream *stream)
{
	wake_cancel(&stream->frames.unread);
	wake_cancel(&stream->frames.silence);
	wake_cancel(&stream->frames.request);
}

/* The scale goes on sending, so what is lit is no longer what it says. */
static void note_unread(struct frame_state *frames)
{
	if (frames->reading_ms && frames->heard_ms - frames->reading_ms >= SAME_PRINT_MS &&
	    !wake_is_set(&frames->unread))
		wake_after(&frames->unread, UNREAD_MS);
}

static void note_result(struct stream *stream, enum scale_result result,
			const struct reading *reading)
{
	struct frame_state *frames = &stream->frames;
	const struct source *source = &stream->source;

	if (!is_reading(result)) {
		if (result)
			note_unread(frames);
		return;
	}

	frames->unshown = result;
	frames->reading = *reading;
	frames->reading_ms = frames->heard_ms;
	frames->missed = false;
	wake_cancel(&frames->unread);
	note_understood(stream);
	if (source->listener->hear_reading)
		source->listener->hear_reading(source->owner, result, reading);
}

static void take(struct stream *stream, const char *bytes, size_t len)
{
	struct frame_state *frames = &stream->frames;
	struct reading reading = { };

	frames->heard_ms = now_ms();
	for (size_t i = 0; i < len; i++) {
		note_byte(stream, bytes[i]);
		note_result(stream, scale_take(&frames->scale, bytes[i], &reading), &reading);
	}
	wake_after(&frames->silence, PATIENCE_MS);
}

static void set_latest(struct stream *stream)
{
	struct frame_state *frames = &stream->frames;
	const struct reading *reading = &frames->reading;
	struct value value = { .marks = reading_state(frames->unshown) };
	char marks[sizeof("kg stable net")];

	if (!frames->unshown)
		return;

	if (frames->unshown == SCALE_WEIGHT) {
		snprintf(marks, sizeof(marks), "%s%s%s", reading->unit,
			 reading->stable ? " stable" : "", reading->net ? " net" : "");
		value = (struct value){
			reading->weight, reading->weight, marks, reading->stable,
			reading->unit_name ?: "",
		};
	}
	frames->unshown = SCALE_NOTHING;
	for (const struct tap *tap = &stream->source.setup->tap; tap; tap = tap->next)
		source_set(&stream->source, tap, value);

	if (!stream->source.setup->scale->poll_ms)
		wake_after(&frames->request, PATIENCE_MS);
}

static void take_pause(struct stream *stream)
{
	struct reading reading = { };
	enum scale_result result = scale_pause(&stream->frames.scale, &reading);

	note_result(stream, result, &reading);
	set_latest(stream);

	/* The scale has probably sent a newer weight than is lit, and sends no more. */
	if (result == SCALE_DOUBT)
		miss_weight(stream, "it may not be whole, to go by its shape");
	else if (stream->frames.missed)
		disown(stream);
	stream->frames.missed = false;
}

static void take_gap(struct stream *stream)
{
	scale_gap(&stream->frames.scale);
	stream->frames.missed = true;
}

static bool is_too_old(struct stream *stream, int64_t age_ms)
{
	return true;
}

static void lose(struct stream *stream)
{
	scale_lose(&stream->frames.scale);
	stream->frames.unshown = SCALE_NOTHING;
	stream->frames.missed = true;
}

static void finish(struct stream *stream, bool may_be_cut)
{
	struct advice *advice = &stream->advice;

	take_pause(stream);
	sample_pause(&advice->sample);
	if (!stream->input.port.path && !advice->any_understood && advice->sample.len) {
		tell_of_sample(stream);
		stream->source.any_refused = true;
	}
}

const struct reader frame_reader = {
	.start = start,
	.take = take,
	.pause = take_pause,
	.gap = take_gap,
	.is_too_old = is_too_old,
	.lose = lose,
	.disown = disown,
	.finish = finish,
	.caught_up = set_latest,
	.stop = stop,
};
