// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <threads.h>
#include <unistd.h>

#include "clock.h"
#include "sysfs.h"

void *rig_scratch(void)
{
	static thread_local union {
		char bytes[RIG_SCRATCH_SIZE];
		max_align_t alignment;
	} slots[4];
	static thread_local unsigned int next;

	return &slots[next++ % 4];
}

int rig_open(const char *dir, const char *file, int flags)
{
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "%s/%s", dir, file);
	fd = open(path, flags | O_CLOEXEC);

	return fd < 0 ? -errno : fd;
}

int rig_write_bytes(const char *dir, const char *file, const void *value, size_t len)
{
	int fd = rig_open(dir, file, O_WRONLY);
	ssize_t written;
	int result = 0;

	if (fd < 0)
		return fd;

	written = write(fd, value, len);
	if (written < 0)
		result = -errno;
	else if ((size_t)written != len)
		result = -EMSGSIZE;
	close(fd);

	return result;
}

int rig_write(const char *dir, const char *file, const char *value)
{
	return rig_write_bytes(dir, file, value, strlen(value));
}

int rig_write_number(const char *dir, const char *file, long value)
{
	char text[24];

	snprintf(text, sizeof(text), "%ld", value);

	return rig_write(dir, file, text);
}

const char *rig_read(const char *dir, const char *file)
{
	int fd = rig_open(dir, file, O_RDONLY);
	char *text = rig_scratch();
	ssize_t len = fd;

	if (fd >= 0) {
		len = read(fd, text, RIG_SCRATCH_SIZE - 1);
		if (len < 0)
			len = -errno;
		close(fd);
	}

	if (len < 0)
		sprintf(text, "[%s]", strerrorname_np(-len));
	else
		text[len - (len && text[len - 1] == '\n')] = '\0';

	return text;
}

long rig_read_number(const char *dir, const char *file)
{
	const char *text = rig_read(dir, file);
	char *end;
	long value = strtol(text, &end, 0);

	return end == text || *end ? LONG_MIN : value;
}

long rig_statistic(const char *dir, const char *name)
{
	char file[64];

	snprintf(file, sizeof(file), "statistics/%s", name);

	return rig_read_number(dir, file);
}

bool rig_contains(const char *dir, const char *file, const char *part)
{
	return strstr(rig_read(dir, file), part);
}

bool rig_exists(const char *dir, const char *file)
{
	int fd = rig_open(dir, file, O_PATH);

	if (fd >= 0)
		close(fd);

	return fd >= 0;
}

static void *writer_thread(void *data)
{
	struct rig_writer *writer = data;

	writer->result = rig_write(writer->dir, writer->file, writer->value);
	writer->returned_ns = rig_now_ns();

	return NULL;
}

void rig_write_start(struct rig_writer *writer, const char *dir, const char *file,
		     const char *value)
{
	*writer = (struct rig_writer){ .dir = dir, .file = file, .value = value };
	if (pthread_create(&writer->thread, NULL, writer_thread, writer))
		errx(EXIT_FAILURE, "cannot start a writer");
}

int rig_write_finish(struct rig_writer *writer)
{
	pthread_join(writer->thread, NULL);

	return writer->result;
}
