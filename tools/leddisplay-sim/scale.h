/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Simulated scales, which send what is on their platform. */
#ifndef LEDDISPLAY_SIM_SCALE_H
#define LEDDISPLAY_SIM_SCALE_H

#include <stdatomic.h>
#include <stdbool.h>

#define SIM_SCALE_FRAME_MAX	64
#define SIM_LOAD_FORM \
	"a load is a weight of up to six digits, or over or under, then perhaps g, kg, t or lb, and net"

struct sim_load {
	long count;		/* the weight without its point */
	int decimals;
	const char *unit;
	int range;		/* 1 above it, -1 below */
	bool net;
	bool moving;
};

struct sim_scale_kind {
	const char *name;
	/* Gives the frame's length, which is 0 if the kind has none for that load. */
	int (*frame)(const struct sim_load *load, char frame[SIM_SCALE_FRAME_MAX]);
	const char *request;	/* without which it sends nothing */
	bool answers_once;	/* to each request */
};

const struct sim_scale_kind *sim_scale_find_kind(const char *name);

bool sim_load_parse(struct sim_load *load, const char *text);

/* The weight's digits and point, without the sign. */
const char *sim_load_digits(const struct sim_load *load, char text[SIM_SCALE_FRAME_MAX]);

/*
 * Settles on each of @loads, which ends in NULL, or with none on each line of standard input, and
 * stays on the last until @stopping. @pty_link is NULL for a real port.
 */
void sim_scale_play(const struct sim_scale_kind *kind, int port, const char *pty_link, char **loads,
		    const atomic_bool *stopping);

#endif
