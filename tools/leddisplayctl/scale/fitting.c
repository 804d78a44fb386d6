// SPDX-License-Identifier: GPL-2.0-or-later
/* Holding a kind of scale against what the user has seen. */
#include <stdio.h>
#include <string.h>

#include "common/memory.h"
#include "scale/fitting.h"

bool read_shown(struct reading *shown, const char *text)
{
	struct field rest = field_of(text);
	struct number number;
	bool is_number = take_number(&rest, &number);

	skip_blanks(&rest);
	take_unit(&rest, shown);
	if (!is_number || field_len(rest))
		return false;
	spell_weight(shown, &number);

	return true;
}

bool fit_is_usable(const struct trial *fit, const struct found_line *line,
		   const struct reading *shown)
{
	const struct scale_kind *asker = line->asked_as;

	/* It would not ask a scale that has to be asked. */
	if (asker && (fit->kind->request_len != asker->request_len ||
		      memcmp(fit->kind->request, asker->request, asker->request_len)))
		return false;

	return !*shown->weight || trial_reads(fit, shown);
}

static void put_request(FILE *out, const struct scale_kind *asker)
{
	char spelt[sizeof("\\xNN")];

	fputs("poll = ", out);
	for (size_t i = 0; i < asker->request_len; i++) {
		picture_spell_byte(spelt, asker->request[i]);
		fputs(*spelt == ' ' ? "\\x20" : spelt, out);
	}
	fprintf(out, "\npoll-ms = %d\n", UNHURRIED_POLL_MS);
}

char *line_keys(const struct found_line *line)
{
	size_t len;
	char *keys;
	FILE *out = allocated(open_memstream(&keys, &len));

	if (line->asked_as)
		put_request(out, line->asked_as);
	if (line->baud)
		fprintf(out, "baud = %u\n", line->baud);
	if (line->format)
		fprintf(out, "format = %s\n", line->format);
	fclose(out);

	return keys;
}
