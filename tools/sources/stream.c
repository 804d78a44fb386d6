// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Bytes carry no time: all that is known is that they came since the last look. So the input is
 * looked at often, and a long time between two looks is a stall of ours, whatever caused it.
 */
#include <sys/param.h>

#include "sources/advice.h"

#define LOOK_MS		250
#define FULL_MS		10

/* An adapter that had to wait for room hands over its own old bytes only afterwards. */
#define DEAF_MS		100

/* Another reader is seen only when it gets a byte, which need not be in every frame. */
#define RIVAL_MS	3000

/* More than a pipe or a tty holds, and still an end to a flood. */
#define MAX_CHUNKS	32

static void drop_bytes(struct stream *stream)
{
	stream->reader->lose(stream);
	stream->pause_at_ms = now_ms() + PAUSE_MS;
}

/* After each read, since the stall may have come just before it. */
static void notice_stall(struct stream *stream)
{
	int64_t now = now_ms(), age_ms = stream->looked_ms ? now - stream->looked_ms : 0;

	if (!stream->source.setup->takes_any_age)
		stream->looked_ms = now;
	if (age_ms < STALL_MS || !input_is_live(&stream->input) ||
	    !stream->reader->is_too_old(stream, age_ms))
		return;

	complain("held up for %lld ms; what %s has sent meanwhile is not shown", (long long)age_ms,
		 source_name(stream->source.setup));
	stream->hear_at_ms = now_ms() + DEAF_MS;
	/* The reader may be holding a frame for the pause after it. */
	if (stream->pause_at_ms != NEVER)
		drop_bytes(stream);
}

static void notice_rival(struct stream *stream)
{
	if (!stream->input.has_rival)
		return;

	tell_of_rival(stream);
	stream->hear_at_ms = now_ms() + RIVAL_MS;
	drop_bytes(stream);
	stream->reader->disown(stream);
}

static void pass_bytes_on(const struct source *source, const char *bytes, size_t len)
{
	if (source->listener->hear_bytes)
		source->listener->hear_bytes(source->owner, bytes, len);
}

static void take_bytes(struct stream *stream, const char *bytes, size_t len)
{
	if (stream->hear_at_ms != NEVER) {
		drop_bytes(stream);
		return;
	}

	if (stream->pause_at_ms <= now_ms() && input_is_live(&stream->input))
		stream->reader->gap(stream);
	stream->pause_at_ms = now_ms() + PAUSE_MS;
	stream->reader->take(stream, bytes, len);
	pass_bytes_on(&stream->source, bytes, len);
}

static bool is_full(const struct source *source)
{
	return source->listener->is_full && source->listener->is_full(source->owner);
}

/* False at the end. */
static bool take_what_waits(struct stream *stream)
{
	for (int chunks = 0; chunks < MAX_CHUNKS && !is_full(&stream->source); chunks++) {
		char bytes[INPUT_CHUNK];
		ssize_t len = input_read(&stream->input, bytes);

		notice_stall(stream);
		notice_rival(stream);
		if (len <= 0)
			return !len;
		take_bytes(stream, bytes, len);
	}

	return true;
}

static void await_next_look(struct stream *stream)
{
	if (!wake_is_set(&stream->bytes))
		wake_when_readable(&stream->bytes, stream->input.fd);
	wake_after(&stream->next_look,
		   MIN(LOOK_MS, MIN(stream->pause_at_ms, stream->hear_at_ms) - now_ms()));
}

static void stop_listening(struct stream *stream)
{
	wake_cancel(&stream->bytes);
	wake_cancel(&stream->next_look);
	wake_cancel(&stream->advice.garbage);
	if (stream->reader && stream->reader->stop)
		stream->reader->stop(stream);
}

/* A time counts only if it was up before the look began: our own delay is no pause of theirs. */
static void look(void *context)
{
	struct stream *stream = context;
	int64_t began_ms = now_ms();

	/* That is a stall like any other, and is dealt with as one afterwards. */
	if (is_full(&stream->source)) {
		wake_cancel(&stream->bytes);
		wake_after(&stream->next_look, FULL_MS);
		return;
	}

	if (!take_what_waits(stream)) {
		stop_listening(stream);
		stream->end(stream);
		return;
	}

	if (stream->reader->caught_up)
		stream->reader->caught_up(stream);
	if (stream->hear_at_ms <= began_ms)
		stream->hear_at_ms = NEVER;
	if (stream->pause_at_ms <= began_ms) {
		stream->pause_at_ms = NEVER;
		stream->reader->pause(stream);
		sample_pause(&stream->advice.sample);
	}
	await_next_look(stream);
}

void stream_start(struct stream *stream, void (*end)(struct stream *stream))
{
	struct source *source = &stream->source;

	/* What a pipe holds at the first look has no known age, but a port was just emptied. */
	stream->looked_ms = source_is_ours(source->setup) ? now_ms() : 0;
	source_begin(source);

	stream->reader = source->setup->scale ? &frame_reader : &line_reader;
	stream->end = end;
	stream->bytes = (struct wake){ source->loop, look, stream };
	stream->next_look = stream->bytes;
	stream->pause_at_ms = now_ms() + PAUSE_MS;
	stream->hear_at_ms = NEVER;
	advice_start(stream);
	stream->reader->start(stream);
	await_next_look(stream);
}

void stream_close(struct source *source)
{
	stop_listening(to_stream(source));
	input_close(&to_stream(source)->input);
}

void stream_finish(struct stream *stream, bool has_failed)
{
	stream->reader->finish(stream, has_failed || input_may_be_cut(&stream->input));
	stream_close(&stream->source);
	pass_bytes_on(&stream->source, NULL, 0);
}

void stream_lose_port(struct stream *stream)
{
	stream_finish(stream, true);
	source_loses_port(&stream->source);
}
