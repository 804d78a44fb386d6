// SPDX-License-Identifier: GPL-2.0-or-later
/* A thread for each job. They are few, and a pool would let a slow one hold up another. */
#include <signal.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "common/job.h"

/* Enough for a name lookup, and 32 bits have room for one for each display. */
#define STACK_SIZE	(512 * 1024)

static void *run(void *context)
{
	struct job *job = context;

	job->work(job);
	eventfd_write(job->fd, 1);

	return NULL;
}

static void finish(void *context)
{
	struct job *job = context;

	wake_cancel(&job->end);
	if (job->fd >= 0) {
		pthread_join(job->thread, NULL);
		close(job->fd);
	}
	job->done(job);
}

/* The thread inherits the mask, and so takes none of the program's signals. */
static bool start_thread(struct job *job)
{
	pthread_attr_t attributes;
	sigset_t all, before;
	int err;

	sigfillset(&all);
	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, STACK_SIZE);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	err = pthread_create(&job->thread, &attributes, run, job);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	pthread_attr_destroy(&attributes);

	return !err;
}

void job_start(struct job *job, struct loop *loop)
{
	job->end = (struct wake){ loop, finish, job };
	job->fd = eventfd(0, EFD_CLOEXEC);
	if (job->fd >= 0 && start_thread(job)) {
		wake_when_readable(&job->end, job->fd);
		return;
	}

	/* With no thread to be had, it is better done here than not at all. */
	if (job->fd >= 0)
		close(job->fd);
	job->fd = -1;
	job->work(job);
	wake_after(&job->end, 0);
}
