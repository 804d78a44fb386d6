// SPDX-License-Identifier: GPL-2.0-or-later
/* The checks of hardware.md, with the user as the eyes. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "setup/bench.h"
#include "setup/dialog.h"

#define COUNTING	"1234567890123456"
#define ON_A_SIGN	6

/*
 * With the counting number, these show a wrong count of digits, a lost sign or point, and swapped
 * registers. Of each row, the first that the driver takes is shown.
 */
static const char *const rows[][5] = {
	{ "-1.23", "-1.2", "-12", "-1" }, { "0.05", "0.5" }, { "70000", "40000", "70", "7" },
};

struct round {
	struct bench *bench;
	const char *texts[1 + ARRAY_SIZE(rows)];
	const char *listed;	/* as they should look */
	size_t count, next;
	bool is_refused;	/* by the display itself */
};

static bool add_text(struct round *round, const char *text)
{
	struct bench *bench = round->bench;
	int err = bench_show(bench, text);
	char *shown;

	round->is_refused |= err == EREMOTEIO;
	if (err)
		return round->is_refused;

	shown = device_get(&bench->display, "shown");
	round->listed = bench_text(bench, "%s  %s", round->listed, shown);
	round->texts[round->count++] = text;
	free(shown);

	return true;
}

static void add_texts(struct round *round)
{
	struct bench *bench = round->bench;
	size_t len = attribute_number(bench->display.udev, "num_chars");

	if (len > strlen(COUNTING))
		len = ON_A_SIGN;
	while (len && !add_text(round, pool_text(&bench->pool, COUNTING, len)))
		len--;

	for (size_t row = 0; row < ARRAY_SIZE(rows) && !round->is_refused; row++) {
		for (const char *const *text = rows[row]; *text && !add_text(round, *text); text++)
			if (text == rows[row])
				printf("It cannot show %s: %s.\n", *text, bench->display.reason);
	}
}

static void show_next(void *context)
{
	struct round *round = context;

	bench_show(round->bench, round->texts[round->next++ % round->count]);
}

bool shows_numbers_rightly(struct bench *bench, const char *line)
{
	struct round round = { bench, .listed = "" };
	bool is_right;

	printf("Trying: %s\n", line);
	if (!bench_use(bench, line)) {
		printf("The driver refuses that: %s.\n", bench->scan.bus.reason);
		return false;
	}
	add_texts(&round);
	if (round.is_refused || !round.count) {
		printf("That is refused: %s.\n", bench->display.reason);
		note("%s: %s", line, bench->display.reason);
		return false;
	}

	show_next(&round);
	while_asking(show_next, &round);
	is_right = ask_yes("Watch it. Does it show just these, in turn:%s  ?", round.listed);
	while_asking(NULL, NULL);
	note("%s:%s: %s", line, round.listed, is_right ? "right" : "wrong");

	return is_right;
}

static void check(const char *name, const char *question, const char *advice)
{
	bool is_so = ask_yes("%s", question);

	note("%s: %s", name, is_so ? "yes" : "no");
	if (!is_so)
		printf("Warning: %s\n", advice);
}

static void show_any_number(struct bench *bench)
{
	if (bench_show(bench, "7"))
		bench_show(bench, "0");
}

void check_failures(struct bench *bench)
{
	show_any_number(bench);
	device_set(&bench->display, "expired", "1");
	check("an expired number comes off",
	      "Its number has expired. Is it gone, for dashes, bars or darkness?",
	      "an old number will stay lit. Set the display's watchdog, or a value type for text.");

	if (!ask_yes("Will you try a power cut and a cut cable too? That takes two minutes."))
		return;
	show_any_number(bench);
	check("the number is back after a power cut",
	      "Switch it off and on. Is the number back within ten seconds?",
	      "after a power cut it is empty until the next write.");
	check("the number comes off with the cable cut",
	      "Pull the RS485 cable for a minute, and put it back. Did the number come off?",
	      "with a cut cable an old number stays lit. Set the display's watchdog, if it has one.");
}
