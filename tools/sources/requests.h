/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The Modbus requests that a source's taps need, and whose turn it is. */
#ifndef SOURCES_REQUESTS_H
#define SOURCES_REQUESTS_H

#include "values/tap.h"

/* What one reply can hold. */
#define MAX_REGISTERS	125
#define TIMEOUT_S	1

struct request {
	unsigned int address, function, first, count;

	const struct tap **taps;
	size_t num_taps;
	int every_ms;		/* the shortest of theirs */
	int64_t asked_ms, due_ms;
	bool was_silent;
};

struct requests {
	struct request *list;
	size_t count;
	const struct tap **taps;	/* which those of the list point into */
	int64_t waited_until_ms;	/* for a silent device, the last time */
};

/* Registers of one device that lie together are one request. It has none that no tap names. */
void requests_plan(struct requests *requests, const struct tap *taps);
void requests_free(struct requests *requests);

/* It may not be due yet. */
struct request *requests_next(struct requests *requests);

/* At @now_ms, @request has had no reply for a whole timeout. */
void requests_note_silence(struct requests *requests, struct request *request, int64_t now_ms);

#endif
