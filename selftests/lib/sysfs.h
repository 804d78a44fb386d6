/* SPDX-License-Identifier: GPL-2.0 */
/* A file is named by its folder and its path there, as ("/sys/class/leddisplay/0", "area1/x"). */
#ifndef RIG_SYSFS_H
#define RIG_SYSFS_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Each gives 0 or -errno. The value goes in one write(), with no newline added. */
int rig_write(const char *dir, const char *file, const char *value);
int rig_write_bytes(const char *dir, const char *file, const void *value, size_t len);
int rig_write_number(const char *dir, const char *file, long value);

/* Without the final newline. A failure gives its name in brackets, as "[ENOENT]". */
const char *rig_read(const char *dir, const char *file);
/* LONG_MIN unless the file holds one number. */
long rig_read_number(const char *dir, const char *file);
long rig_statistic(const char *dir, const char *name);
bool rig_contains(const char *dir, const char *file, const char *part);
bool rig_exists(const char *dir, const char *file);
/* A descriptor or -errno. */
int rig_open(const char *dir, const char *file, int flags);

/* A write on a thread of its own. The strings must outlast it. */
struct rig_writer {
	const char *dir, *file, *value;
	pthread_t thread;
	int result;
	atomic_llong returned_ns;	/* 0 while it is blocked */
};

void rig_write_start(struct rig_writer *writer, const char *dir, const char *file,
		     const char *value);
int rig_write_finish(struct rig_writer *writer);

#define RIG_SCRATCH_SIZE	4097

/* Memory for a returned string or view, which is reused at the thread's fourth call. */
void *rig_scratch(void);

#endif
