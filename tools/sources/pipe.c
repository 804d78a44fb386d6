// SPDX-License-Identifier: GPL-2.0-or-later
/* Standard input as a source. */
#include <unistd.h>

#include "sources/stream.h"

static void end_pipe(struct stream *stream)
{
	stream_finish(stream, false);
	source_end(&stream->source, stream->input.has_failed ? EXIT_FAILED : EXIT_OK);
}

static void open_pipe(struct source *source)
{
	input_adopt(&to_stream(source)->input, &source->setup->port, STDIN_FILENO);
	stream_start(to_stream(source), end_pipe);
}

const struct source_kind pipe_kind = { sizeof(struct stream), open_pipe, stream_close };
