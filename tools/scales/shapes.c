// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A frame that has lost a byte can still read as a weight, and most kinds have no checksum. So a
 * frame counts if it has the shape of the last that counted, or of the one just before it. But a
 * fault can repeat, so what a lost or doubled byte makes of a fixed shape never counts.
 */
#include <string.h>

#include "common/bytes.h"
#include "scales/shapes.h"

/* Kern puts blanks in the place of the unit while the weight moves. */
static bool is_same(const struct shape *a, const struct shape *b)
{
	return a->width == b->width && a->point == b->point && a->end == b->end &&
	       (a->unit == b->unit || !a->unit || !b->unit);
}

/* Another unit or range leaves the width, or else the number's end, where it was. */
static bool could_be_damaged(const struct shape *shape, const struct shape *whole)
{
	bool is_unit_cut = shape->unit_name && whole->unit_name &&
			   shape->unit_name != whole->unit_name &&
			   strstr(whole->unit_name, shape->unit_name);

	return whole->is_fixed && shape->width != whole->width &&
	       (shape->end != whole->end || (shape->point == whole->point && is_unit_cut));
}

/* A lost or doubled byte would change the width. Another unit or range need not. */
static bool is_rescaled(const struct shape *shape, const struct shape *usual)
{
	return usual->is_fixed && shape->width == usual->width && shape->unit && usual->unit;
}

/*
 * Some scales give a minus a column more. So does a byte too many, but a doubled blank leaves the
 * weight right, a doubled digit shows, and two loads that are joined do not stay the same.
 */
static bool has_added_minus(const struct shapes *shapes, const struct shape *shape,
			    const char *weight)
{
	if (*weight != '-' || shape->width != shapes->fixed.width + 1 ||
	    shape->point != shapes->fixed.point + 1 || strcmp(weight, shapes->latest_weight))
		return false;

	for (weight++; is_digit(*weight); weight++)
		if (weight[0] == weight[1])
			return false;

	return true;
}

static bool counts(const struct shapes *shapes, const struct shape *shape, enum standing standing,
		   const char *weight)
{
	if (standing == IS_WHOLE)
		return true;
	if ((could_be_damaged(shape, &shapes->fixed) && !has_added_minus(shapes, shape, weight)) ||
	    (standing == MAY_BE_PART && could_be_damaged(shape, &shapes->usual)))
		return false;

	return is_same(shape, &shapes->usual) || is_rescaled(shape, &shapes->usual) ||
	       shapes->repeats > 1;
}

enum scale_result hold_frame(struct shapes *shapes, enum scale_result result,
			     const struct reading *reading, unsigned int outlasts)
{
	shapes->held = result;
	shapes->held_outlasts = outlasts;
	if (result == SCALE_WEIGHT)
		shapes->held_reading = *reading;

	return SCALE_DOUBT;
}

enum scale_result vet_frame(struct shapes *shapes, struct shape shape, enum standing standing,
			    enum scale_result result, const struct reading *reading)
{
	const char *weight = result == SCALE_WEIGHT ? reading->weight : "";
	bool is_first = !shapes->latest.width, is_counted;

	shapes->repeats = is_same(&shape, &shapes->latest) ? shapes->repeats + 1 : 1;
	shapes->latest = shape;
	shapes->held = SCALE_NOTHING;
	is_counted = counts(shapes, &shape, standing, weight);
	memcpy(shapes->latest_weight, weight, strlen(weight) + 1);

	if (is_counted) {
		shapes->usual = shape;
		if (shapes->repeats > 1 && !shapes->fixed.is_fixed)
			shapes->fixed = shape;
		return result;
	}

	/* If no other follows to measure it by, it came at a key, perhaps with its tare. */
	if (is_first && standing == LOOKS_WHOLE)
		return hold_frame(shapes, result, reading, 1);

	return SCALE_DOUBT;
}

void shapes_note(struct shapes *shapes, enum scale_result result)
{
	if (result == SCALE_DOUBT) {
		shapes->in_doubt = true;
	} else if (is_reading(result)) {
		shapes->in_doubt = false;
		shapes->held = SCALE_NOTHING;
	} else if (result && shapes->held && !shapes->held_outlasts--) {
		/* Or it could be of any age when a pause comes at last. */
		shapes->held = SCALE_NOTHING;
	}
}

enum scale_result settle_doubt(struct shapes *shapes, struct reading *reading)
{
	enum scale_result result = shapes->in_doubt ? SCALE_DOUBT : SCALE_NOTHING;

	if (shapes->held) {
		result = shapes->held;
		*reading = shapes->held_reading;
		shapes->usual = shapes->latest;
	}
	shapes->in_doubt = false;

	return result;
}
