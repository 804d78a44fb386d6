/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A source sets a value, or says that it is missing. It knows nothing of displays. */
#ifndef SOURCES_SOURCE_H
#define SOURCES_SOURCE_H

#include "common/log.h"
#include "common/loop.h"
#include "scales/kind.h"
#include "sources/input.h"
#include "values/tap.h"
#include "values/value.h"

/* What has waited for less than this is never too old. */
#define STALL_MS	1000
#define TOOK_TOO_LONG	"the read has taken longer than the value may be shown"

enum modbus_form { FORM_UNSTATED, FORM_TCP, FORM_RTU };

struct source_setup {
	const struct source_kind *kind;
	struct port port;		/* for a register, its path may also name a bus */
	const char *command;
	const char *file;
	bool polls;			/* registers */
	enum modbus_form modbus;
	bool reconnect;
	bool trusts_clock;

	/* How bytes are read: as a scale's frames, or else as lines. */
	const struct scale_kind *scale;
	struct scale_kind described;	/* that scale, if a file describes it */
	bool takes_any_age;		/* what has waited out a stall of ours still counts */

	struct tap tap;			/* the first */
};

/* None may free the source. All but @set, @miss and @expire_ms may be NULL. */
struct source_listener {
	/* Once, before any value: its input is ours, or is being waited for. */
	void (*begin)(void *owner);
	/* Whether any use could be made of it. */
	bool (*set)(void *owner, const struct tap *tap, const struct value *value);
	/* Nothing vouches for its last value any more. @what was refused, if there is a @reason. */
	void (*miss)(void *owner, const struct tap *tap, const char *what, const char *reason);
	/* For good. It comes with no @begin if the input could not be opened. */
	void (*end)(void *owner, enum exit_code code);
	/* The age at which a value would no longer be shown, or 0. */
	long long (*expire_ms)(void *owner);
	/* Whether so many values are waiting that no more are to be read for now. */
	bool (*is_full)(void *owner);

	/* Each of a scale's readings, while @set gets only the last of a batch. */
	void (*hear_reading)(void *owner, enum scale_result result, const struct reading *reading);
	/* The input as it comes, and a @len of 0 at its end. */
	void (*hear_bytes)(void *owner, const char *bytes, size_t len);
};

/* Each kind's own struct begins with this. */
struct source {
	const struct source_setup *setup;
	struct loop *loop;
	const struct source_listener *listener;
	void *owner;

	struct wake opening;
	int64_t held_until_ms;
	bool has_begun;
	bool told_of_end;
	bool any_refused;
};

struct source_kind {
	size_t size;			/* of its own struct, which starts as zeros */
	/* On the loop: at first, and again after source_retry(). It calls source_begin(). */
	void (*open)(struct source *source);
	/* Once, at any moment, and perhaps with no @open before it. */
	void (*close)(struct source *source);
};

extern const struct source_kind pipe_kind, serial_kind, converter_kind, command_kind, register_kind,
				file_kind;

/* @setup must outlast it. The listener is called only from the loop. */
struct source *source_new(struct loop *loop, const struct source_setup *setup,
			  const struct source_listener *listener, void *owner);
/* It takes NULL. */
void source_free(struct source *source);

/* For messages. */
const char *source_name(const struct source_setup *setup);

/* Whether we open it ourselves, and so can open it again. */
static inline bool source_is_ours(const struct source_setup *setup)
{
	return setup->kind != &pipe_kind;
}

/* The rest is for the kinds. The first four pass on to the listener. */
void source_begin(struct source *source);
/* The tap's hold counts from @value's came_ms, or from now if that is 0. */
bool source_set(struct source *source, const struct tap *tap, struct value value);
void source_miss_tap(struct source *source, const struct tap *tap, const char *what,
		     const char *reason);
/* For all of its taps. */
void source_miss(struct source *source, const char *what, const char *reason);

/* Sets the tap's part of @line, with the rest of @value, or misses it. As source_set(). */
bool source_take_line(struct source *source, const struct tap *tap, struct tapped_line *line,
		      struct value value);

/* Whether a value that has waited for @age_ms, in a stall of ours, would have expired. */
bool source_is_too_old(struct source *source, int64_t age_ms);

/* The input has ended. With reconnect it is tried again, and otherwise @code is the verdict. */
void source_end(struct source *source, enum exit_code code);
void source_retry(struct source *source);

/* These two are for a port, and say so in the log. The first tells whether to wait for it. */
bool source_lacks_port(struct source *source, int err, const char *reason);
void source_loses_port(struct source *source);

#endif
