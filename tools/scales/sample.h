/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Some bytes of an unknown input, and what each kind of scale makes of them. */
#ifndef SCALES_SAMPLE_H
#define SCALES_SAMPLE_H

#include "scales/kind.h"

#define SAMPLE_SIZE	512
#define QUOTE_SIZE	192

struct sample {
	char bytes[SAMPLE_SIZE];
	bool pause_before[SAMPLE_SIZE + 1];
	size_t len;
	bool is_full;		/* more came than it holds */
	bool is_wire;
};

void sample_add(struct sample *sample, char byte);
void sample_pause(struct sample *sample);

/* If bit 7 is the parity or a stop bit of seven data bits: clears it, and gives that format. */
const char *sample_strip(struct sample *sample);

/* Whether most of it is ASCII, as little is at a wrong speed. */
bool sample_is_text(const struct sample *sample);
size_t sample_count(const struct sample *sample, char byte);

/* Its start, in printable ASCII and between quotes. */
const char *sample_quote(const struct sample *sample, char quote[QUOTE_SIZE]);

struct trial {
	const struct scale_kind *kind;
	enum scale_result result;	/* the last reading, or else the most that was found */
	struct reading reading;
	bool has_varied;		/* an earlier weight was another */
};

struct trial sample_try(const struct sample *sample, const struct scale_kind *kind);

/* The built-in kinds that get at least @least of it. Gives how many there are. */
size_t sample_survey(const struct sample *sample, enum scale_result least,
		     struct trial trials[NUM_BUILT_IN]);

/* Whether it has read the same number as @shown, whatever zeros end the two. */
bool trial_reads(const struct trial *trial, const struct reading *shown);

#endif
