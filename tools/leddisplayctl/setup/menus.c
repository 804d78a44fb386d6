// SPDX-License-Identifier: GPL-2.0-or-later
/* Finding how a display's menu is set, from what it lights. The check has the last word. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "setup/bench.h"
#include "setup/dialog.h"

#define MAX_TYPES	8
#define NO_POINT	(-1)
#define FEMA_IN_32_BITS	" value-type=ilong point-reg=2:0-5 block=0:4"

/* What the user sees, with no leading zeros. */
struct sight {
	char digits[32];	/* with the sign; empty if it is no number */
	int decimals;		/* or NO_POINT */
};

static struct sight ask_sight(struct bench *bench, const char *text)
{
	const char *answer = ask("", "What is lit? Type it with any point, or Enter if no number.");
	struct sight sight = { .decimals = NO_POINT };
	size_t len = 0;

	if (answer[strspn(answer, NUMERALS "-., ")] || strlen(answer) >= sizeof(sight.digits))
		answer = "";
	note("%s: sent %s, lit '%s'", bench->line, text, answer);

	for (; *answer; answer++) {
		if (*answer == '.' || *answer == ',')
			sight.decimals = 0;
		else if (*answer != ' ' && sight.decimals != NO_POINT)
			sight.decimals++;
		if (strchr("-123456789", *answer) ||
		    (*answer == '0' && strpbrk(sight.digits, NUMERALS)))
			sight.digits[len++] = *answer;
	}

	return sight;
}

/*
 * SEM's firmware A4 reads its registers as one of 14 value types. A probe sends a text as one of
 * them, and has what each type of its family would light of that. The probe's point is behind its
 * last digit, where no fixed point can be, so the same look tells the dp-mode.
 */
struct probe {
	const char *type, *text;
	const char *lit[MAX_TYPES];
};

struct family {
	const char *types[MAX_TYPES + 1];
	struct probe probes[4];
};

static const struct family strings = {
	{ "str5", "str6", "str7", "str8", "str1", "str2", "str3", "str4" }, {
		{ "str5", "1234.", { "1234", "2143", "4321", "3412", "24", "42", "13", "31" } },
		{ "str5", "123.", { "123", "213", "321", "312", "2", "2", "13", "31" } },
		{ "str5", "12.", { "12", "21", "21", "12", "2", "2", "1", "1" } },
	}
};

static const struct family words = {
	{ "int", "uint" }, {
		{ "int", "1.", { "1", "1" } },
		{ "int", "-1.", { "-1", "65535" } },
	}
};

static const struct family double_words = {
	{ "long", "ulong", "ilong", "iulong" }, {
		{ "long", "1.", { "1", "1", "65536", "65536" } },
		{ "long", "-1.", { "-1", "4294967295", "-1", "4294967295" } },
		{ "ilong", "1.", { "65536", "65536", "1", "1" } },
	}
};

struct narrowing {
	const struct family *family;
	bool is_out[MAX_TYPES];
	bool has_seen_point;	/* or that there is none */
	int decimals;
};

/* False if the display refuses a frame of that length. */
static bool takes(struct bench *bench, const char *type, const char *text)
{
	return bench_use(bench, bench_text(bench, "%s %u digits=8 value-type=%s dp-mode=1",
					   bench->model.name, bench->address, type)) &&
	       !bench_show(bench, text);
}

/* Empty for an overflow. A fixed point has zeros in front of it. */
static const char *expected(const struct bench *bench, const struct narrowing *narrowing,
			    const char *lit)
{
	size_t with_zeros = narrowing->has_seen_point ? narrowing->decimals + 1 + (*lit == '-') : 0;

	return strlen(lit) <= bench->digits && with_zeros <= bench->digits ? lit : "";
}

static bool is_telling(const struct bench *bench, const struct narrowing *narrowing,
		       const struct probe *probe)
{
	const char *first = NULL;

	for (size_t i = 0; narrowing->family->types[i]; i++) {
		const char *lit = expected(bench, narrowing, probe->lit[i]);

		if (narrowing->is_out[i])
			continue;
		first = first ?: lit;
		if (strcmp(lit, first) || (*lit && !narrowing->has_seen_point))
			return true;
	}

	return false;
}

/* A display may show an overflow as the number's last digits, so any unknown sight can be one. */
static void narrow(const struct bench *bench, struct narrowing *narrowing,
		   const struct probe *probe, struct sight sight)
{
	const char *const *types = narrowing->family->types;
	bool is_known = false;

	for (size_t i = 0; types[i]; i++)
		is_known |= !narrowing->is_out[i] && !strcmp(sight.digits, probe->lit[i]);
	for (size_t i = 0; types[i]; i++)
		narrowing->is_out[i] |= is_known ? strcmp(sight.digits, probe->lit[i]) :
						   *expected(bench, narrowing, probe->lit[i]);
	if (is_known && !narrowing->has_seen_point) {
		narrowing->has_seen_point = true;
		narrowing->decimals = sight.decimals;
	}
}

static bool find_sem_modbus(struct bench *bench)
{
	struct narrowing narrowing = { .decimals = NO_POINT };
	const struct family *family;

	/* Every type of A4 takes two registers, and firmware M1.14 never does. */
	if (!takes(bench, "long", "0")) {
		bench->model.name = "ldn-m1";
		return shows_numbers_rightly(bench, bench_line(bench, ""));
	}

	family = takes(bench, "str1", "000") ? &strings :
		 takes(bench, "int", "0") ? &words : &double_words;
	narrowing.family = family;
	for (const struct probe *probe = family->probes; probe->type; probe++)
		if (is_telling(bench, &narrowing, probe) && takes(bench, probe->type, probe->text))
			narrow(bench, &narrowing, probe, ask_sight(bench, probe->text));

	for (size_t i = 0; family->types[i]; i++) {
		const char *options = bench_text(bench, " value-type=%s dp-mode=%d",
						 family->types[i], narrowing.decimals + 1);

		if (!narrowing.is_out[i] &&
		    shows_numbers_rightly(bench, bench_line(bench, options)))
			return true;
	}

	return false;
}

/* Each try has a number of its own, since a frame that is ignored leaves the last one lit. */
static bool find_sem_ascii(struct bench *bench)
{
	static const char *const checksums[] = {
		"", " checksum=xor0", " checksum=lrc8", " checksum=xor1",
	};
	const char *const layouts[] = {
		"", " end-marker=crlf", " config-bytes=3",
		strcmp(bench->model.name, "dnc-ascii") ? " dp-mode=1" : " dp-mode=0",
	};

	for (size_t i = 0; i < ARRAY_SIZE(layouts) * ARRAY_SIZE(checksums); i++) {
		const char *text = bench_text(bench, "%zu", 12 + i);
		const char *options = bench_text(bench, "%s%s", layouts[i / ARRAY_SIZE(checksums)],
						 checksums[i % ARRAY_SIZE(checksums)]);
		struct sight sight;

		if (!bench_use(bench, bench_line(bench, options)) || bench_show(bench, text))
			continue;
		sight = ask_sight(bench, text);
		if (strcmp(sight.digits, text))
			continue;

		if (sight.decimals > 0 && !strstr(bench->line, "dp-mode"))
			options = bench_text(bench, "%s dp-mode=%d", options, sight.decimals + 1);
		if (shows_numbers_rightly(bench, bench_line(bench, options)))
			return true;
	}

	return false;
}

bool find_options(struct bench *bench)
{
	const char *model = bench->model.name;

	if (has_word("ldn-modbus dnc-modbus", model) && !*bench->stated)
		return find_sem_modbus(bench);
	if (has_word("ldn-ascii dnc-ascii", model))
		return find_sem_ascii(bench);
	if (shows_numbers_rightly(bench, bench_line(bench, "")))
		return true;

	return !strcmp(model, "fema-b") && !*bench->stated &&
	       shows_numbers_rightly(bench, bench_line(bench, FEMA_IN_32_BITS));
}
