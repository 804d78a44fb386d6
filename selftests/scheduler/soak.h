/* SPDX-License-Identifier: GPL-2.0 */
/* The soak test's displays and writers, and what each display may show. */
#ifndef SELFTESTS_SOAK_H
#define SELFTESTS_SOAK_H

#include <ctype.h>
#include <stdatomic.h>
#include <sys/param.h>

#include "kselftest_harness.h"
#include "rig.h"

#define DISPLAYS	31
#define WRITERS		8
#define FIRST_ADDRESS	64
#define TEXT_MAX	160
#define HISTORY		12
#define EXPIRE_MS	4000
#define PATIENCE_NS	(10 * SECOND)
#define LEVELS		4
#define MESSAGE		"HALT"
#define MESSAGE_MS	500
#define AGES		64

#define for_each_subject(s, soak) \
	for (__auto_type s = (soak)->subjects; (s) < (soak)->subjects + DISPLAYS; (s)++)
#define for_each_writer(w, soak) \
	for (__auto_type w = (soak)->writers; (w) < (soak)->writers + WRITERS; (w)++)

struct model {
	const char *name;
	const char *options;
	int filler;		/* blanks between two copies of the number, for two frames */
	uint16_t level_register;	/* where its brightness has a frame of its own */
	bool only_numbers;
	bool is_patched;	/* it is sent only the characters that change */
	bool is_acked;		/* it answers, though not by Modbus */
	bool has_band;
};

static const struct model models[] = {
	{ "ldn-m1", "digits=6" },
	{ "ldn-modbus", "value-type=long dp-mode=1", .only_numbers = true },
	{ "ldn-modbus", "value-type=str5" },
	{ "dnc-modbus", "digits=6" },
	{ "bidisp3", "", .level_register = 100, .is_patched = true },
	{ "guidance-sign", "", .level_register = 0x1002, .has_band = true },
	{ "guidance-sign", "", .filler = 24, .level_register = 0x1002 },
	{ "ldn-ascii", "checksum=lrc8" },
	{ "bidisp3", "", .filler = 114, .level_register = 100, .is_patched = true },
	{ "dm36b06", "", .level_register = 9 },
	{ "alpha", "refresh-ms=1000" },
	{ "am03127", "timeout-ms=100", .is_acked = true },
	{ "onbon-bx", "width=64 height=16 timeout-ms=100 gap-ms=0", .is_acked = true },
};

/* What a display does with writes to its brightness, for as long as it likes. */
enum quirk { TAKES, REFUSES, IGNORES, IS_BUSY, QUIRKS };

/* A Modbus request, for the report of a violation. */
struct exchange {
	unsigned int frame;
	uint8_t start[9];
	const char *fate;
};

/* A message, a count in a second area, or a light band. */
struct aside {
	int64_t ended_ns;	/* its last write; INT64_MAX during one, and 0 before any */
};

/* A display's values are numbered from 1 in the order in which their writes begin. */
struct subject {
	struct rig_display *display;
	/* Hears what that takes, and never loses power: no patch can tell that the display has. */
	struct sim_display *twin;
	const struct model *model;
	char spec[80];
	unsigned int address;
	bool expires;
	bool has_fallback;		/* a value was confirmed since the driver was loaded */
	bool is_orphan;			/* its writer died, and none comes until it has dashes */
	unsigned int written;		/* the latest value */
	unsigned int floor;		/* the oldest that may be the driver's last, or 0 */
	unsigned int confirmed;		/* the oldest that it may still show */
	unsigned int received;		/* the newest that it has shown */
	unsigned long frames_seen;
	struct exchange history[HISTORY];
	unsigned int exchanges;
	uint8_t exception;
	int64_t failing_until_ns;	/* it gives that exception */
	int64_t power_back_ns;
	enum quirk quirk;
	bool is_being_dimmed;
	unsigned int levels_had;	/* a bit for each since that write began */
	int64_t expiry_ns;		/* at the latest */
	int64_t ended_ns[AGES];		/* the writes of its last values; 0 until then */
	struct aside message, count, band;
	bool was_online;		/* when the driver was about to be unloaded */
};

struct soak;

struct writer {
	struct soak *soak;
	pthread_t thread;
	unsigned int seed;
	struct subject *subject;	/* while a write is under way */
	unsigned int value;
	unsigned int floor;		/* the oldest value whose write overlaps it */
	int64_t begun_ns;
};

/* Covered by the rig's lock. */
struct soak {
	struct rig *rig;
	struct subject subjects[DISPLAYS];
	struct writer writers[WRITERS];
	struct rig_display *refuser, *changeling;
	pthread_t neighbours;
	/* Covers the neighbours' folders: after a reload, those numbers are other displays'. */
	pthread_mutex_t neighbours_lock;
	atomic_uint mischiefs;
	struct wire_burst heard[HISTORY];	/* the last frames, with their damage */
	unsigned int seed;
	atomic_bool calm;
	bool reloading;
	unsigned int faults, power_cycles, exceptions, reloads, deaths, orphans_dashed;
	unsigned int confirmed, failed, violations, levels_confirmed, levels_failed, quirks;
	unsigned int messages, counts, expired_sightings, sent_off, green_sightings;
	int64_t longest_settling_ns;
};

static unsigned int random_below(unsigned int *seed, unsigned int limit)
{
	return rand_r(seed) % limit;
}

/* Scattered, so that a mixture of two values, or another display's, is not a value too. */
static void value_text(const struct subject *subject, unsigned int value, char text[TEXT_MAX])
{
	unsigned int number = 100000 + (value * 104729ULL + subject->address * 7919) % 900000;
	int len = sprintf(text, "%u.%02u", number / 100, number % 100);

	if (subject->model->filler)
		sprintf(text + len, "%*s%u", subject->model->filler, "", number);
}

/* The value that has this text, or 0. */
static unsigned int find_value(const struct subject *subject, const char *shown)
{
	char text[TEXT_MAX];

	for (unsigned int value = isdigit(*shown) ? subject->written : 0; value; value--) {
		value_text(subject, value, text);
		if (!strcmp(text, shown))
			return value;
	}

	return 0;
}

/* A display with no replies has no history, and may have misread its neighbours' frames. */
static void print_last_frames(const struct soak *soak)
{
	for (unsigned int i = 1; i <= HISTORY; i++) {
		unsigned int frame = rig_frames(soak->rig) + i;
		const struct wire_burst *burst = &soak->heard[frame % HISTORY];
		char hex[3 * 48 + 1] = "";

		for (unsigned int at = 0; at < MIN(burst->len, 48); at++)
			sprintf(hex + 3 * at, " %02X", burst->data[at]);
		ksft_print_msg("  heard:%s\n", hex);
	}
}

static void violation(struct soak *soak, const struct subject *subject, const char *what)
{
	if (soak->violations++ >= 20)
		return;

	ksft_print_msg("frame %u: %s %u %s: shows \"%s\", written %u, received %u\n",
		       rig_frames(soak->rig), subject->model->name, subject->address, what,
		       rig_view(subject->display)->text, subject->written, subject->received);
	if (!subject->exchanges)
		print_last_frames(soak);
	for (unsigned int i = 0; i < HISTORY; i++) {
		const struct exchange *past = &subject->history[(subject->exchanges + i) % HISTORY];
		const uint8_t *bytes = past->start;

		if (past->fate)
			ksft_print_msg("  frame %u: function %u, %u+%u, data %02X%02X: %s\n",
				       past->frame, bytes[1], bytes[2] << 8 | bytes[3], bytes[5],
				       bytes[7], bytes[8], past->fate);
	}
}

static bool is_dashes(const struct sim_view *view)
{
	return view->message == SIM_OUT_OF_RANGE ||
	       (view->message != SIM_WATCHDOG && view->text[0] &&
		!view->text[strspn(view->text, "-")]);
}

static void observe(struct soak *soak, struct subject *subject)
{
	unsigned long frames = rig_counters(subject->display).writes;
	const struct sim_view *view;
	unsigned int value;

	if (frames == subject->frames_seen)
		return;
	subject->frames_seen = frames;
	if (subject->twin) {
		struct sim_view twins;

		sim_get_view(subject->twin, rig_now_us(), &twins);
		subject->received = MAX(subject->received, find_value(subject, twins.text));
	}

	view = rig_view(subject->display);
	subject->levels_had |= view->brightness <= LEVELS ? 1 << view->brightness : 0;
	if (!view->text[0] || view->message == SIM_WATCHDOG)
		return;

	/* Dashes also replace a first value that may have arrived before it was refused. */
	if (is_dashes(view) && (subject->expires || (subject->exception && !subject->has_fallback)))
		return;

	if (subject->expires && !strcmp(view->text, MESSAGE))
		return;

	value = find_value(subject, view->text);
	subject->received = MAX(subject->received, value);
	if (!value)
		violation(soak, subject, "shows what nobody wrote");
	else if (value < subject->confirmed)
		violation(soak, subject, "went back to an older value");
}

#endif
