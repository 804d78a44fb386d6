// SPDX-License-Identifier: GPL-2.0-or-later
/* The advice on an input that gives no reading. It never picks between two kinds. */
#include <stdio.h>

#include "scales/guess.h"

#define DESCRIBE_IT	"to describe it, run 'leddisplayctl scale --showing WEIGHT'"

static void name_kinds(char *out, const struct trial *fits, size_t count)
{
	char text[READING_TEXT_SIZE];

	for (size_t i = 0; i < count; i++) {
		out += sprintf(out, "%s--scale %s", i ? ", or " : "", fits[i].kind->name);
		if (is_reading(fits[i].result))
			out += sprintf(out, ", which reads %s",
				       reading_text(fits[i].result, &fits[i].reading, text));
	}
	stpcpy(out, count && is_reading(fits->result) ? ": compare with the indicator" : "");
}

static const char *why_unread(enum scale_result result)
{
	if (result == SCALE_NO_WEIGHT)
		return "a tare, a count or an error";
	if (result == SCALE_DOUBT)
		return "no frame is surely whole, or it is a ticket of numbers: " DESCRIBE_IT;

	return "not in its earlier shape: bytes are being lost, or else restart this";
}

void guess_input(const struct sample *heard, const struct scale_kind *expected,
		 char guess[GUESS_SIZE])
{
	struct sample sample = *heard;
	const char *format = sample_strip(&sample);
	enum scale_result own = expected ? sample_try(&sample, expected).result : SCALE_NOTHING;
	struct trial fits[NUM_BUILT_IN];
	size_t count = is_reading(own) ? 0 : sample_survey(&sample, SCALE_WEIGHT, fits);
	char *out = guess + strlen(sample_quote(heard, guess));

	out = stpcpy(out, "; ");
	if (format) {
		out += sprintf(out, "bit 7 is set as in %s: try --format %s%s", format, format,
			       count ? " and " : "");
		name_kinds(out, fits, count);
	} else if (count) {
		name_kinds(stpcpy(out, "that looks like "), fits, count);
	} else if (own > SCALE_NOISE) {
		sprintf(out, "that is %.200s, but %s", expected->name, why_unread(own));
	} else if (sample_survey(&sample, SCALE_NO_WEIGHT, fits) == 1 &&
		   fits->result == SCALE_NO_WEIGHT) {
		name_kinds(stpcpy(out, "that looks like "), fits, 1);
	} else if (sample_is_text(&sample)) {
		stpcpy(out, "no kind of scale sends that as a weight: " DESCRIBE_IT);
	} else {
		stpcpy(out, "that looks like a wrong line setting: check --baud and --format");
	}
}
