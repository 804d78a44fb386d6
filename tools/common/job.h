/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Work that has to wait, such as a name lookup or a Modbus exchange, on a thread of its own. */
#ifndef COMMON_JOB_H
#define COMMON_JOB_H

#include <pthread.h>

#include "common/loop.h"

/*
 * It begins a larger struct on the heap, which has all that @work may touch. So it needs no lock.
 * An owner that goes first sets @owner to NULL, and then @done has only to free it.
 */
struct job {
	void (*work)(struct job *job);	/* on the thread, where nothing may complain */
	void (*done)(struct job *job);	/* on the loop, and never within job_start() */
	void *owner;

	pthread_t thread;
	int fd;				/* readable once @work has returned; -1 with no thread */
	struct wake end;
};

void job_start(struct job *job, struct loop *loop);

#endif
