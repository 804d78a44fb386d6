// SPDX-License-Identifier: GPL-2.0-or-later
/* A scale's reading as JSON. */
#include "feed/as-json.h"

void put_reading(struct json_object *object, enum scale_result result,
		 const struct reading *reading)
{
	bool is_weight = result == SCALE_WEIGHT;

	put_text(object, "state", reading_state(result));
	put_text(object, "weight", is_weight ? reading->weight : NULL);
	put_text(object, "unit", is_weight ? reading->unit_name : NULL);
	put_bool(object, "stable", is_weight && reading->stable);
	put_bool(object, "net", is_weight && reading->net);
}

char *reading_as_json(int64_t time_us, enum scale_result result, const struct reading *reading)
{
	struct json_object *document = put_object(NULL, NULL);

	put_number(document, "time_us", time_us);
	put_reading(document, result, reading);

	return finish_json(document);
}
