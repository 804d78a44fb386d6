// SPDX-License-Identifier: GPL-2.0-or-later
/* The first line of a file as a source. Each read is a job, since a sensor's file may take long. */
#include <errno.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <linux/types.h>
#include <stdlib.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <sys/statfs.h>
#include <unistd.h>

#include "common/job.h"
#include "sources/source.h"
#include "values/lines.h"

#define WHAT		"its first line"
/* A file system may round its times up by so much. */
#define STAMP_SLACK_MS	2000

struct file_read {
	struct job job;
	char *path;
	int err;
	char bytes[LEDDISPLAY_TEXT_SIZE + 1];
	size_t len;
	int64_t modified_us;
	bool is_in_memory;
};

struct file_source {
	struct source source;
	struct file_read *read;		/* NULL unless one is under way */
	struct wake next;
	int64_t began_ms;
	bool has_line;			/* of this read */

	int64_t modified_us;		/* by the wall clock */
	int64_t modified_ms;		/* the same by now_ms(), if it @is_dated */
	bool is_dated;
	bool has_looked;
};

static void read_file(struct job *job)
{
	struct file_read *file = (struct file_read *)job;
	int fd = open(file->path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	struct statfs system = { };
	struct stat status = { };
	ssize_t len;

	/* The time first: a write in between then makes the line seem older, and never newer. */
	len = fd < 0 || fstat(fd, &status) ? -1 :
	      S_ISREG(status.st_mode) ? read(fd, file->bytes, sizeof(file->bytes)) : 0;
	file->err = len < 0 ? errno : S_ISREG(status.st_mode) ? 0 : EMEDIUMTYPE;
	file->len = MAX(len, 0);
	file->modified_us = status.st_mtim.tv_sec * 1000000LL + status.st_mtim.tv_nsec / 1000;
	if (fd < 0)
		return;

	fstatfs(fd, &system);
	file->is_in_memory = system.f_type == TMPFS_MAGIC || (__u32)system.f_type == RAMFS_MAGIC;
	close(fd);
}

/*
 * Each modification is put on the monotonic clock once, so that a later step of the wall clock
 * changes no hold.
 *
 * A Pi's clock starts where it stopped, so until it is set, a file from last week can look new. It
 * can still date what was surely written since boot: while we watched, or to memory.
 */
static void date_file(struct file_source *file, const struct file_read *read)
{
	int64_t age_ms = (wall_clock_us() - read->modified_us) / 1000;
	bool is_new = read->modified_us != file->modified_us;

	if (!is_new && file->is_dated)
		return;

	file->modified_us = read->modified_us;
	file->modified_ms = now_ms() - MAX(age_ms, 0);
	file->is_dated = age_ms > -STAMP_SLACK_MS &&
			 (file->source.setup->trusts_clock || wall_clock_is_set() ||
			  (is_new && (file->has_looked || read->is_in_memory)));
}

static void set_tap(struct file_source *file, const struct tap *tap, struct tapped_line *line)
{
	struct value value = { .what = WHAT, .modified_us = file->modified_us };
	const char *fault = NULL;

	if (tap->holds_from_modification && !file->is_dated)
		fault = "the file's age is unknown, since the clock is not set or is behind it";
	else if (tap->holds_from_modification && now_ms() - file->modified_ms >= tap->hold_ms)
		fault = "the file is older than its hold";
	else if (tap->holds_from_modification)
		value.came_ms = file->modified_ms;

	if (fault)
		source_miss_tap(&file->source, tap, WHAT, fault);
	else
		source_take_line(&file->source, tap, line, value);
}

static void take_line(void *context, const char *bytes, const char *fault)
{
	struct file_source *file = context;
	struct tapped_line line = { bytes };

	if (file->has_line)
		return;

	file->has_line = true;
	if (fault)
		source_miss(&file->source, WHAT, fault);
	for (const struct tap *tap = &file->source.setup->tap; tap && !fault; tap = tap->next)
		set_tap(file, tap, &line);
	json_object_put(line.document);
}

static void take_bytes(struct file_source *file, const struct file_read *read)
{
	struct lines lines = { .deliver = take_line, .context = file };

	date_file(file, read);
	file->has_line = false;
	for (size_t i = 0; i < read->len && !file->has_line; i++)
		lines_take(&lines, read->bytes[i]);
	lines_finish(&lines, false);
	/* An empty file, as touch makes it, has an empty line. */
	take_line(file, "", NULL);
}

static void take_read(struct file_source *file, const struct file_read *read)
{
	struct source *source = &file->source;
	int64_t age_ms = now_ms() - file->began_ms;
	int every_ms = source->setup->tap.every_ms;
	char *why = NULL;

	if (read->err)
		why = format_text("%s: %s", read->path,
				  read->err == EMEDIUMTYPE ? "Not a plain file" :
							     strerror(read->err));
	else if (age_ms >= STALL_MS && source_is_too_old(source, age_ms))
		why = dup_text(TOOK_TOO_LONG);

	if (why)
		source_miss(source, WHAT, why);
	else
		take_bytes(file, read);
	free(why);
	file->has_looked |= !read->err || read->err == ENOENT;

	for (const struct tap *tap = &source->setup->tap; tap; tap = tap->next)
		every_ms = MIN(every_ms, tap->every_ms);
	wake_after(&file->next, every_ms - age_ms);
}

static void end_read(struct job *job)
{
	struct file_read *read = (struct file_read *)job;
	struct file_source *file = job->owner;

	if (file) {
		file->read = NULL;
		take_read(file, read);
	}
	free(read->path);
	free(read);
}

static void start_read(void *context)
{
	struct file_source *file = context;

	file->began_ms = now_ms();
	file->read = new_zeroed(sizeof(*file->read));
	file->read->job = (struct job){ read_file, end_read, file };
	file->read->path = dup_text(file->source.setup->file);
	job_start(&file->read->job, file->source.loop);
}

static void open_file(struct source *source)
{
	struct file_source *file = (struct file_source *)source;

	source_begin(source);
	file->next = (struct wake){ source->loop, start_read, file };
	start_read(file);
}

static void close_file(struct source *source)
{
	struct file_source *file = (struct file_source *)source;

	wake_cancel(&file->next);
	if (file->read)
		file->read->job.owner = NULL;
}

const struct source_kind file_kind = { sizeof(struct file_source), open_file, close_file };
