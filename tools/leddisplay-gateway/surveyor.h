/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reading sysfs for a client. It can take long, so it is a job, and one runs at a time. */
#ifndef LEDDISPLAY_GATEWAY_SURVEYOR_H
#define LEDDISPLAY_GATEWAY_SURVEYOR_H

#include "common/job.h"
#include "common/json.h"

enum { OF_DISPLAYS = 1, OF_BUSES = 2, OF_METRICS = 4 };

struct survey {
	/* One that goes first sets the job's owner to NULL, and is not called. */
	struct job job;
	void (*done)(void *owner, struct survey *survey);
	unsigned int subjects;
	unsigned int *numbers;		/* of the only displays that it is of; NULL for all */
	size_t count;

	/* Its result has "displays", "buses" or both. It is freed unless @done takes it. */
	struct json_object *result;
	char *metrics;			/* both are NULL if sysfs cannot be searched */
	struct survey *next;
};

/* Takes over @numbers. It frees itself, after a @done that is never called within this call. */
struct survey *survey_new(struct loop *loop, unsigned int subjects, unsigned int *numbers,
			  size_t count, void (*done)(void *owner, struct survey *survey),
			  void *owner);

/* NULL if that display has gone, or is not ours to open. */
struct station *station_of_object(struct json_object *display);

/* Adds what only we know to a display's object: for how long it has had its health. */
void put_health_age(struct json_object *display);

#endif
