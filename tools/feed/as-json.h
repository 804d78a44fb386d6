/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A scale's reading as JSON. */
#ifndef FEED_AS_JSON_H
#define FEED_AS_JSON_H

#include "common/json.h"
#include "scales/reading.h"

void put_reading(struct json_object *object, enum scale_result result,
		 const struct reading *reading);

/* A whole document with its time, as a new string. */
char *reading_as_json(int64_t time_us, enum scale_result result, const struct reading *reading);

#endif
