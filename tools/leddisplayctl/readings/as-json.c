// SPDX-License-Identifier: GPL-2.0-or-later
/* A scale's reading as JSON. */
#include <time.h>

#include "readings/as-json.h"
#include "text/json.h"

void json_reading_members(enum scale_result result, const struct reading *reading)
{
	bool is_weight = result == SCALE_WEIGHT;

	json_string("state", reading_state(result));
	json_string_or_null("weight", is_weight ? reading->weight : NULL);
	json_string_or_null("unit", is_weight ? reading->unit_name : NULL);
	json_bool("stable", is_weight && reading->stable);
	json_bool("net", is_weight && reading->net);
}

void json_reading(enum scale_result result, const struct reading *reading)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	json_open_object(NULL);
	json_number("time_us", now.tv_sec * 1000000LL + now.tv_nsec / 1000);
	json_reading_members(result, reading);
	json_close_object();
}
