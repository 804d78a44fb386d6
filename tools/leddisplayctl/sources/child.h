/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A process whose standard output is the input. There is one at most. */
#ifndef LEDDISPLAYCTL_CHILD_H
#define LEDDISPLAYCTL_CHILD_H

struct child {
	void (*work)(const void *context);	/* ends the process */
	const void *context;
	const char *name;			/* for messages */
};

/* In a process group of its own. Gives the end of the pipe to read from. */
int child_start(const struct child *task);

/* As such work: @command is for sh. */
void run_command(const void *command);

/* Ends its whole group. Gives its exit status, or 128 and the signal that has ended it. */
int child_finish(void);

#endif
