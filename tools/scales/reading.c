// SPDX-License-Identifier: GPL-2.0-or-later
/* A reading in words. */
#include <stdio.h>

#include "scales/reading.h"

const char *reading_state(enum scale_result result)
{
	static const char *const states[] = {
		[SCALE_WEIGHT] = "weight", [SCALE_OVER] = "over", [SCALE_UNDER] = "under",
	};

	return states[result] ?: "none";
}

const char *reading_text(enum scale_result result, const struct reading *reading,
			 char text[READING_TEXT_SIZE])
{
	if (result != SCALE_WEIGHT)
		return reading_state(result);

	snprintf(text, READING_TEXT_SIZE, "%s%s%s%s%s", reading->weight,
		 reading->unit_name ? " " : "", reading->unit_name ?: "",
		 reading->stable ? " stable" : "", reading->net ? " net" : "");

	return text;
}
