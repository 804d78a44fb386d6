// SPDX-License-Identifier: GPL-2.0-or-later
/* What all kinds of source have in common. */
#include <stdlib.h>
#include <sys/param.h>

#include "sources/source.h"

#define RETRY_MS	1000

static void open_source(void *context)
{
	struct source *source = context;

	source->setup->kind->open(source);
}

struct source *source_new(struct loop *loop, const struct source_setup *setup,
			  const struct source_listener *listener, void *owner)
{
	struct source *source = new_zeroed(setup->kind->size);

	*source = (struct source){ setup, loop, listener, owner, { loop, open_source, source } };
	wake_after(&source->opening, 0);

	return source;
}

void source_free(struct source *source)
{
	if (!source)
		return;

	wake_cancel(&source->opening);
	source->setup->kind->close(source);
	free(source);
}

const char *source_name(const struct source_setup *setup)
{
	return setup->port.path ?: setup->file ?:
	       setup->command ? "the command" : "standard input";
}

void source_begin(struct source *source)
{
	if (!source->has_begun && source->listener->begin)
		source->listener->begin(source->owner);
	source->has_begun = true;
}

bool source_set(struct source *source, const struct tap *tap, struct value value)
{
	value.came_ms = value.came_ms ?: now_ms();
	if (tap->hold_ms)
		value.held_until_ms = value.came_ms + tap->hold_ms;
	if (!source->listener->set(source->owner, tap, &value))
		return false;

	source->held_until_ms = MAX(source->held_until_ms, value.held_until_ms);
	source->told_of_end = false;

	return true;
}

void source_miss_tap(struct source *source, const struct tap *tap, const char *what,
		     const char *reason)
{
	source->any_refused |= !!reason;
	source->listener->miss(source->owner, tap, what, reason);
}

void source_miss(struct source *source, const char *what, const char *reason)
{
	source->held_until_ms = 0;
	for (const struct tap *tap = &source->setup->tap; tap; tap = tap->next)
		source_miss_tap(source, tap, what, reason);
}

bool source_take_line(struct source *source, const struct tap *tap, struct tapped_line *line,
		      struct value value)
{
	const char *fault;
	char *text = tap_line(tap, line, &fault);
	bool is_taken;

	value.text = text;
	is_taken = text && source_set(source, tap, value);
	if (fault)
		source_miss_tap(source, tap, value.what, fault);
	free(text);

	return is_taken;
}

bool source_is_too_old(struct source *source, int64_t age_ms)
{
	long long expire_ms = source->listener->expire_ms(source->owner);

	return expire_ms && age_ms >= expire_ms;
}

void source_retry(struct source *source)
{
	wake_after(&source->opening, RETRY_MS);
}

static void tell_of_end(struct source *source, enum exit_code code)
{
	if (source->listener->end)
		source->listener->end(source->owner, code);
}

void source_end(struct source *source, enum exit_code code)
{
	/* Status 0 proves nothing: a pipeline ends so when its first command is killed. */
	if (now_ms() < source->held_until_ms)
		source_miss(source, NULL, NULL);

	if (source->setup->reconnect && source_is_ours(source->setup))
		source_retry(source);
	else
		tell_of_end(source, code);
}

bool source_lacks_port(struct source *source, int err, const char *reason)
{
	const char *path = source->setup->port.path;

	if (!source->setup->reconnect || !port_may_come(err)) {
		complain("%s: %s", path, reason);
		tell_of_end(source, port_exit_code(err));
		return false;
	}

	if (!source->has_begun)
		complain("waiting for %s: %s", path, reason);
	source_begin(source);

	return true;
}

void source_loses_port(struct source *source)
{
	source_miss(source, NULL, NULL);
	if (!source->told_of_end)
		complain("%s has gone%s", source->setup->port.path,
			 source->setup->reconnect ? "; waiting for it" : "");
	source->told_of_end = true;
	source_end(source, EXIT_MISSING);
}
