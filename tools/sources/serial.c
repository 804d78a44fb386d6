// SPDX-License-Identifier: GPL-2.0-or-later
/* A serial port as a source. Its return is announced, as that of a converter is not. */
#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "libleddisplay/internal.h"
#include "sources/stream.h"

struct serial {
	struct stream stream;
	struct leddisplay_monitor *monitor;	/* NULL unless it reconnects */
	int folder;				/* with that: inotify's descriptor, or -1 */
	struct wake uevents, links;
};

static void open_port(struct stream *stream)
{
	struct source *source = &stream->source;
	const char *reason = input_open_tty(&stream->input, &source->setup->port, false);
	int err = errno;

	if (reason) {
		/*
		 * No event says that a port is free. A lock can go without a close, inotify tells
		 * of a close before its lock goes, and each attempt of ours is a close too.
		 */
		if (source_lacks_port(source, err, reason) && err == EBUSY)
			source_retry(source);
		return;
	}

	if (source->has_begun)
		complain("%s is there", source->setup->port.path);
	source->told_of_end = false;
	wake_cancel(&source->opening);
	stream_start(stream, stream_lose_port);
}

static void take_events(void *context)
{
	struct serial *serial = context;
	char events[4096];

	leddisplay_monitor_drain(serial->monitor);
	while (read(serial->folder, events, sizeof(events)) > 0)
		continue;
	if (!serial->stream.input.is_open)
		open_port(&serial->stream);
}

/*
 * The port's folder is watched too, for a link to a pty, which has no uevent. A folder that is not
 * there, such as /dev/serial/by-id, is one that udev makes.
 */
static bool listen_for_port(struct serial *serial)
{
	struct source *source = &serial->stream.source;
	char *path;

	serial->monitor = new_monitor("tty");
	if (!serial->monitor)
		return false;
	serial->uevents = (struct wake){ source->loop, take_events, serial };
	serial->links = serial->uevents;
	wake_when_readable(&serial->uevents, leddisplay_monitor_fd(serial->monitor));

	path = dup_text(source->setup->port.path);
	serial->folder = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
	if (inotify_add_watch(serial->folder, dirname(path), IN_CREATE | IN_MOVED_TO) >= 0)
		wake_when_readable(&serial->links, serial->folder);
	free(path);

	return true;
}

static void open_serial(struct source *source)
{
	struct serial *serial = (struct serial *)source;

	if (source->setup->reconnect && !serial->monitor && !listen_for_port(serial))
		source_lacks_port(source, EMFILE, leddisplay_reason());
	else
		open_port(&serial->stream);
}

static void close_serial(struct source *source)
{
	struct serial *serial = (struct serial *)source;

	stream_close(source);
	wake_cancel(&serial->uevents);
	wake_cancel(&serial->links);
	if (serial->monitor && serial->folder >= 0)
		close(serial->folder);
	leddisplay_monitor_free(serial->monitor);
}

const struct source_kind serial_kind = { sizeof(struct serial), open_serial, close_serial };
