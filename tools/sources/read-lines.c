// SPDX-License-Identifier: GPL-2.0-or-later
/* The reader of lines: each is a text, a number, or JSON with the value in it. */
#include <stdio.h>
#include <string.h>

#include "common/words.h"
#include "sources/advice.h"

static bool has_payloads(const struct source_setup *setup)
{
	for (const struct tap *tap = &setup->tap; tap; tap = tap->next)
		if (takes_payloads(tap))
			return true;

	return false;
}

static void set_line(struct stream *stream, const char *what, const char *bytes)
{
	struct tapped_line line = { bytes };

	for (const struct tap *tap = &stream->source.setup->tap; tap; tap = tap->next) {
		struct value value = { .what = what };

		if ((!takes_payloads(tap) || bytes[strspn(bytes, BLANKS)]) &&
		    source_take_line(&stream->source, tap, &line, value))
			note_understood(stream);
	}
	json_object_put(line.document);
}

static void take_line(void *context, const char *line, const char *fault)
{
	struct stream *stream = context;
	char what[32];

	snprintf(what, sizeof(what), "line %lu", ++stream->lines.number);
	/* A port's first line is the end of one, unless a pause came before it. */
	if (stream->lines.joined)
		stream->lines.joined = false;
	else if (fault)
		source_miss(&stream->source, what, fault);
	else
		set_line(stream, what, line);
}

static void start(struct stream *stream)
{
	stream->lines.lines = (struct lines){
		.deliver = take_line, .context = stream,
		/* On a wire, a NUL is what a break leaves of a digit. */
		.may_end_in_nul = has_payloads(stream->source.setup) && !stream->input.port.path,
	};
	stream->lines.joined = stream->input.port.path;
}

static void disown(struct stream *stream)
{
	source_miss(&stream->source, NULL, NULL);
}

/* A newer value may be among the lost bytes, so nothing vouches for the last. */
static void lose(struct stream *stream)
{
	disown(stream);
	start(stream);
}

/* The latest line wins, however late, unless it would have expired by now. */
static bool is_too_old(struct stream *stream, int64_t age_ms)
{
	return source_is_too_old(&stream->source, age_ms);
}

static void take(struct stream *stream, const char *bytes, size_t len)
{
	for (size_t i = 0; i < len; i++) {
		/* A program's lines get the driver's reasons; only a port needs more. */
		if (stream->input.port.path)
			note_byte(stream, bytes[i]);
		lines_take(&stream->lines.lines, bytes[i]);
	}
}

/* A program may take its time over a line. On a wire, bytes may have been lost meanwhile. */
static void take_gap(struct stream *stream)
{
	if (stream->input.port.path)
		lines_break(&stream->lines.lines);
}

static void take_pause(struct stream *stream)
{
	struct lines *lines = &stream->lines.lines;

	stream->lines.joined &= lines->len || lines->fault;
	lines_pause(lines);
	take_gap(stream);
}

static void finish(struct stream *stream, bool may_be_cut)
{
	lines_finish(&stream->lines.lines, may_be_cut);
}

const struct reader line_reader = {
	.start = start,
	.take = take,
	.pause = take_pause,
	.gap = take_gap,
	.is_too_old = is_too_old,
	.lose = lose,
	.disown = disown,
	.finish = finish,
};
