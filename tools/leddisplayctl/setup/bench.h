/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The port that setup works on, and the one display that it is trying there. */
#ifndef LEDDISPLAYCTL_BENCH_H
#define LEDDISPLAYCTL_BENCH_H

#include "driver/dry-bus.h"
#include "scan/scan.h"

struct bench {
	struct scan scan;	/* with the bus */
	struct pool pool;
	const char *port;	/* as a file should name it */
	struct config config;	/* the flags, above the file that has this port already */
	const char *file;	/* that file, or NULL */

	/* What is known of the display. */
	struct model_facts model;
	const char *stated;	/* the options that the user has given, each after a blank */
	unsigned int address;
	unsigned int digits;	/* 0 if the model needs no count */

	const char *line;	/* of the display that is on the bus, or NULL */
	struct device display;
};

/* port.c: @name is NULL to look for one. It is closed at any exit. */
void bench_open(struct bench *bench, const char *name);

/* bench.c */
void bench_close(struct bench *bench);
__printf(2, 3)
const char *bench_text(struct bench *bench, const char *format, ...);

/* Puts that line on the bus in place of the last. False if the driver refuses it. */
bool bench_use(struct bench *bench, const char *line);

/* Gives 0, EREMOTEIO if the display refuses the text, or the driver's own refusal. Or it exits. */
int bench_show(struct bench *bench, const char *text);

/* The known facts, and then @options, as a line. */
const char *bench_line(struct bench *bench, const char *options);

/* find.c: leaves the bus at the display's speed. @model is what the user has said, or NULL. */
void find_display(struct bench *bench, const char *model);

/* menus.c: whether a line has been found that passes the check. It is then in use. */
bool find_options(struct bench *bench);

/* checks.c */
bool shows_numbers_rightly(struct bench *bench, const char *line);
void check_failures(struct bench *bench);

#endif
