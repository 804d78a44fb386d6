// SPDX-License-Identifier: GPL-2.0-or-later
/* A serial port behind a converter, at tcp://HOST:PORT, as a source. */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/job.h"
#include "common/tcp.h"
#include "sources/stream.h"

struct connecting {
	struct job job;
	char *url;
	int fd;
	const char *reason;
	int64_t ended_ms;
};

struct converter {
	struct stream stream;
	struct connecting *attempt;	/* NULL unless one is under way */
};

static void connect_to_it(struct job *job)
{
	struct connecting *attempt = (struct connecting *)job;

	attempt->fd = tcp_connect(attempt->url, &attempt->reason);
	attempt->ended_ms = now_ms();
}

static void take_attempt(struct stream *stream, const struct connecting *attempt)
{
	struct source *source = &stream->source;

	if (attempt->fd < 0) {
		if (source_lacks_port(source, ENOTCONN, attempt->reason))
			source_retry(source);
		return;
	}

	input_adopt(&stream->input, &source->setup->port, attempt->fd);
	stream_start(stream, stream_lose_port);
	/* Its bytes have been gathering since then. */
	stream->looked_ms = attempt->ended_ms;
}

static void end_attempt(struct job *job)
{
	struct connecting *attempt = (struct connecting *)job;
	struct converter *converter = job->owner;

	if (converter) {
		converter->attempt = NULL;
		take_attempt(&converter->stream, attempt);
	} else if (attempt->fd >= 0) {
		close(attempt->fd);
	}
	free(attempt->url);
	free(attempt);
}

static void open_converter(struct source *source)
{
	struct converter *converter = (struct converter *)source;

	converter->attempt = new_zeroed(sizeof(*converter->attempt));
	*converter->attempt = (struct connecting){
		{ connect_to_it, end_attempt, converter }, dup_text(source->setup->port.path)
	};
	job_start(&converter->attempt->job, source->loop);
}

static void close_converter(struct source *source)
{
	struct converter *converter = (struct converter *)source;

	if (converter->attempt)
		converter->attempt->job.owner = NULL;
	stream_close(source);
}

const struct source_kind converter_kind = {
	sizeof(struct converter), open_converter, close_converter
};
