// SPDX-License-Identifier: GPL-2.0-or-later
/* Modbus registers as a source. Each read is a job, so a silent device holds nothing up. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/job.h"
#include "sources/register-reader.h"
#include "sources/tty.h"

/* The same one does the opening and then each read. Between those it is the source's. */
struct poll_job {
	struct job job;
	struct register_reader reader;
	const char *reason;
};

struct poller {
	struct source source;
	struct input tty;
	struct poll_job *job;		/* NULL while there is no port */
	bool is_polling;		/* so the job is its thread's */
	struct requests requests;
	struct request *request;	/* the one that is under way, or is to come next */
	struct wake next;
	int64_t began_ms;
	unsigned long number;		/* of the polls that have ended */
};

static void open_reader(struct job *job)
{
	struct poll_job *poll = (struct poll_job *)job;

	poll->reason = reader_open(&poll->reader);
}

static void read_register(struct job *job)
{
	struct poll_job *poll = (struct poll_job *)job;

	poll->reason = reader_read(&poll->reader);
}

static void free_job(struct poll_job *poll)
{
	reader_close(&poll->reader);
	free(poll);
}

static void close_poller(struct source *source)
{
	struct poller *poller = (struct poller *)source;

	wake_cancel(&poller->next);
	if (poller->is_polling)
		poller->job->job.owner = NULL;
	else if (poller->job)
		free_job(poller->job);
	poller->job = NULL;
	input_close(&poller->tty);
	requests_free(&poller->requests);
}

/* The number, or else why there is none. */
static void tell(struct poller *poller, const struct tap *tap, const char *number,
		 const char *reason)
{
	struct source *source = &poller->source;
	char what[32], *why = reason ? format_text("%s: %s", source_name(source->setup), reason) :
				       NULL;

	snprintf(what, sizeof(what), "poll %lu", poller->number + 1);
	if (why)
		source_miss_tap(source, tap, what, why);
	else
		source_set(source, tap, (struct value){ number, what });
	free(why);
}

static void lose_port(struct poller *poller, const char *reason)
{
	for (const struct tap *tap = &poller->source.setup->tap; tap; tap = tap->next)
		tell(poller, tap, NULL, reason);
	close_poller(&poller->source);
	source_end(&poller->source, EXIT_MISSING);
}

static void await_next_request(struct poller *poller)
{
	poller->request = requests_next(&poller->requests);
	wake_after(&poller->next, poller->request->due_ms - now_ms());
}

static void take_words(struct poller *poller, const struct poll_job *poll)
{
	struct request *request = poller->request;
	int64_t age_ms = now_ms() - poller->began_ms;
	const char *reason = poll->reason;

	if (poll->reader.is_gone) {
		lose_port(poller, reason);
		return;
	}

	/* We may have been stopped while the reply was waiting. */
	if (!reason && age_ms >= STALL_MS && source_is_too_old(&poller->source, age_ms))
		reason = TOOK_TOO_LONG;
	for (size_t i = 0; i < request->num_taps; i++) {
		const struct tap *tap = request->taps[i];
		const uint16_t *words = &poll->reader.words[tap->reg.first - request->first];
		char number[ROUNDED_SIZE];

		tell(poller, tap, number, reason ?: tap_registers(tap, words, number));
	}

	poller->number++;
	request->was_silent = false;
	if (poll->reader.was_silent)
		requests_note_silence(&poller->requests, request, now_ms());
	await_next_request(poller);
}

static void take_opening(struct poller *poller, struct poll_job *poll)
{
	const struct port *port = &poller->source.setup->port;
	const char *reason = poll->reason;

	if (!reason && !poll->reader.bus && !poll->reader.modbus)
		reason = input_open_tty(&poller->tty, port, false);
	if (reason) {
		lose_port(poller, reason);
		return;
	}

	if (poller->tty.is_open) {
		tty_mark_nothing(poller->tty.tty);
		reader_use_tty(&poll->reader, fcntl(poller->tty.fd, F_DUPFD_CLOEXEC, 0),
			       port->baud);
	}
	await_next_request(poller);
}

static void end_job(struct job *job)
{
	struct poll_job *poll = (struct poll_job *)job;
	struct poller *poller = job->owner;

	if (!poller) {
		free_job(poll);
		return;
	}

	poller->is_polling = false;
	if (job->work == open_reader)
		take_opening(poller, poll);
	else
		take_words(poller, poll);
}

static void start_job(struct poller *poller, void (*work)(struct job *job))
{
	poller->job->job = (struct job){ work, end_job, poller };
	poller->is_polling = true;
	poller->began_ms = now_ms();
	job_start(&poller->job->job, poller->source.loop);
}

static void start_poll(void *context)
{
	struct poller *poller = context;

	poller->request->asked_ms = now_ms();
	poller->request->due_ms = poller->request->asked_ms + poller->request->every_ms;
	poller->job->reader.request = *poller->request;
	start_job(poller, read_register);
}

static void open_poller(struct source *source)
{
	struct poller *poller = (struct poller *)source;

	source_begin(source);
	poller->next = (struct wake){ source->loop, start_poll, poller };
	poller->job = new_zeroed(sizeof(*poller->job));
	poller->job->reader.path = dup_text(source->setup->port.path);
	poller->job->reader.form = source->setup->modbus;
	requests_plan(&poller->requests, &source->setup->tap);
	start_job(poller, open_reader);
}

const struct source_kind register_kind = { sizeof(struct poller), open_poller, close_poller };
