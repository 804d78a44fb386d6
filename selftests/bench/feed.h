/* SPDX-License-Identifier: GPL-2.0 */
/* The measurements of leddisplayctl's feed and scan. Each ends the program if it fails. */
#ifndef BENCH_FEED_H
#define BENCH_FEED_H

#include <sys/types.h>

/* What a process has besides its files. */
long resident_kib(pid_t pid);

/* The worst of a hundred readings, for the first of two displays. */
double scale_to_frame_ms(void);

/* The most by which any of eight displays trails a 10 Hz scale, at 57600 baud. */
long readings_behind(void);

/* With a display, a socket's client and a pty that nobody reads. */
long feed_growth_kib(unsigned int readings);

struct crowd_result {
	double start_s;		/* until the first frame */
	double delay_ms;	/* the most by which an event puts a frame off */
};

/* A feed to 64 labels, half of which are absent, among 247 displays. */
struct crowd_result feed_in_a_crowd(void);

/* The longest over the models' factory lines, for a display at address 16. */
double first_find_s(void);

#endif
