/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A source that gives bytes, and the two readers that make values of them. */
#ifndef SOURCES_STREAM_H
#define SOURCES_STREAM_H

#include "scales/sample.h"
#include "scales/scale.h"
#include "sources/source.h"
#include "values/lines.h"

/* How long an input may be silent, or not understood, before that is told. */
#define PATIENCE_MS	3000

struct stream;

/* The last two may be NULL. */
struct reader {
	void (*start)(struct stream *stream);
	void (*take)(struct stream *stream, const char *bytes, size_t len);
	/* Nothing has come for a while. */
	void (*pause)(struct stream *stream);
	/* There may have been a pause, which went unseen. */
	void (*gap)(struct stream *stream);
	/* Whether bytes that may be so old are to be dropped, and the news that some were. */
	bool (*is_too_old)(struct stream *stream, int64_t age_ms);
	void (*lose)(struct stream *stream);
	/* Nothing vouches for the last value any more. */
	void (*disown)(struct stream *stream);
	/* No more bytes will come. */
	void (*finish)(struct stream *stream, bool may_be_cut);

	/* All that was waiting has been taken. */
	void (*caught_up)(struct stream *stream);
	/* It cancels its wakes. */
	void (*stop)(struct stream *stream);
};

extern const struct reader frame_reader, line_reader;

struct frame_state {
	struct scale scale;
	enum scale_result unshown;	/* the latest of the readings that have come together */
	struct reading reading;
	int64_t reading_ms;		/* of the last; 0 once it has come off */
	int64_t heard_ms;		/* of the last byte */
	bool missed;			/* bytes may be lost, and no reading has come since */
	struct wake unread, silence, request;
};

struct line_state {
	struct lines lines;
	bool joined;			/* the port may be in the middle of a line */
	unsigned long number;
};

struct advice {
	struct sample sample;		/* what has come since anything was understood */
	struct wake garbage;
	bool told_of_sample;
	bool told_of_silence;
	bool told_of_rival;
	bool any_understood;
};

struct stream {
	struct source source;
	struct input input;
	const struct reader *reader;
	void (*end)(struct stream *stream);

	struct wake bytes, next_look;
	int64_t looked_ms;		/* at the input; 0 while its bytes' age does not matter */
	int64_t pause_at_ms;		/* unless more comes; NEVER once it has been taken */
	int64_t hear_at_ms;		/* until then all is dropped; NEVER unless it is deaf */

	struct advice advice;
	struct frame_state frames;
	struct line_state lines;
};

static inline struct stream *to_stream(struct source *source)
{
	return (struct stream *)source;
}

/* Once its input is open. @end is called when that has ended, and calls stream_finish(). */
void stream_start(struct stream *stream, void (*end)(struct stream *stream));

/* Hands on the last bytes, and closes the input. @has_failed says that they may be cut off. */
void stream_finish(struct stream *stream, bool has_failed);

/* As such an @end, for a port. */
void stream_lose_port(struct stream *stream);

/* As a kind's @close, or a part of that. */
void stream_close(struct source *source);

#endif
