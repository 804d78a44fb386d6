// SPDX-License-Identifier: GPL-2.0-or-later
/* An errand is a job with a descriptor of its own, so that its display can be freed meanwhile. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/param.h>
#include <unistd.h>

#include "common/job.h"
#include "common/memory.h"
#include "displays/errand.h"

/* Asking a sign gets this fraction of the time. It is no more urgent once there are copies. */
#define WIRE_SHARE	100
#define MIN_PAUSE_MS	10000
#define MAX_PAUSE_MS	30000

struct errand {
	struct job job;
	int fd;
	char *names[LEDDISPLAY_MAX_VALUES];
	char *values[LEDDISPLAY_MAX_VALUES];
	int err;
	char *reason;
};

static void free_errand(struct errand *errand)
{
	for (size_t i = 0; i < ARRAY_SIZE(errand->names); i++) {
		free(errand->names[i]);
		free(errand->values[i]);
	}
	free(errand->reason);
	free(errand);
}

static void start_errand(struct display *display, struct errand *errand,
			 void (*work)(struct job *job), void (*done)(struct job *job))
{
	errand->job = (struct job){ work, done, display };
	errand->fd = fcntl(display->fd, F_DUPFD_CLOEXEC, 0);
	display->errand = &errand->job;
	job_start(&errand->job, display->loop);
}

/* Gives its display, or NULL if that has been freed. */
static struct display *end_errand(struct errand *errand)
{
	struct display *display = errand->job.owner;

	if (errand->fd >= 0)
		close(errand->fd);
	if (display)
		display->errand = NULL;

	return display;
}

static void give_command(struct job *job)
{
	struct errand *errand = (struct errand *)job;
	struct leddisplay_setting command = { errand->names[0], errand->values[0] };

	errand->err = set_texts(errand->fd, &command, 1, 0) ? errno : 0;
	errand->reason = dup_text(leddisplay_reason());
}

static void end_command(struct job *job)
{
	struct errand *errand = (struct errand *)job;
	struct display *display = end_errand(errand);

	if (display)
		display->listener->commanded(display->owner, errand->err, errand->reason);
	free_errand(errand);
}

void display_command(struct display *display, const char *name, const char *value)
{
	struct errand *errand = new_zeroed(sizeof(*errand));

	errand->names[0] = dup_text(name);
	errand->values[0] = dup_text(value);
	start_errand(display, errand, give_command, end_command);
}

static void ask_sign(struct job *job)
{
	struct errand *errand = (struct errand *)job;

	for (size_t i = 0; i < ARRAY_SIZE(errand->names); i++) {
		free(errand->values[i]);
		errand->values[i] = errand->names[i] ? get_text(errand->fd, errand->names[i], 0) :
						       NULL;
	}
}

/* False if one of them has to be asked for. An older module knows no such flag. */
static bool take_copies(struct display *display, struct errand *errand)
{
	bool is_whole = true;

	for (size_t i = 0; i < ARRAY_SIZE(errand->names); i++) {
		char *copy;

		if (!errand->names[i])
			continue;
		copy = get_text(display->fd, errand->names[i], LEDDISPLAY_GET_NO_FRAME);
		is_whole &= copy || (errno != ENODATA && errno != EINVAL);
		if (!copy)
			continue;
		free(errand->values[i]);
		errand->values[i] = copy;
	}

	return is_whole;
}

static void end_read(struct job *job)
{
	struct errand *errand = (struct errand *)job;
	struct display *display = end_errand(errand);

	if (display) {
		display->asking_took_ms = now_ms() - display->asked_ms;
		/* Again, since a write may have come while the sign was asked. */
		take_copies(display, errand);
		display->listener->read(display->owner, errand->values);
	}
	free_errand(errand);
}

static bool is_time_to_ask(const struct display *display, bool has_copies)
{
	int64_t pause_ms = MAX(display->asking_took_ms * WIRE_SHARE, has_copies ? MIN_PAUSE_MS : 0);

	return now_ms() - display->asked_ms >= MIN(pause_ms, MAX_PAUSE_MS);
}

void display_read(struct display *display, const char *const *names, size_t count)
{
	struct errand *errand = new_zeroed(sizeof(*errand));

	for (size_t i = 0; i < count; i++)
		if (display_access(display, names[i]) & LEDDISPLAY_PROP_READ)
			errand->names[i] = dup_text(names[i]);

	if (is_time_to_ask(display, take_copies(display, errand))) {
		display->asked_ms = now_ms();
		start_errand(display, errand, ask_sign, end_read);
		return;
	}
	display->listener->read(display->owner, errand->values);
	free_errand(errand);
}
