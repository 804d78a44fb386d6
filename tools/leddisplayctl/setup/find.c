// SPDX-License-Identifier: GPL-2.0-or-later
/* Which display it is, and where: by a scan, or from the user. Nothing is written here. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "setup/bench.h"
#include "setup/dialog.h"
#include "text/usage.h"

#define MAX_DIGITS	16

static const char *model_on_plate(const char *word)
{
	if (is_same_text(word, "ldn") || is_same_text(word, "ldw"))
		return "ldn-modbus";

	return is_same_text(word, "dnc") ? "dnc-modbus" : word;
}

/* @text is a model, and perhaps options. Gives NULL, or what is wrong. */
static const char *take_model(struct bench *bench, const char *text)
{
	size_t len = strcspn(text, BLANKS);

	bench->stated = bench_text(bench, "%s", text + len);

	return dry_model_facts(model_on_plate(pool_text(&bench->pool, text, len)), &bench->model);
}

static void ask_model(struct bench *bench, const char *question, bool has_replied)
{
	const char *refusal;

	do {
		refusal = take_model(bench, ask(NULL, "%s", question));
		if (!refusal && has_replied && !dry_model_is_modbus(bench->model.name))
			refusal = "this display has answered in Modbus, which that model does not";
		if (refusal)
			printf("No: %s. 'leddisplayctl models' lists them.\n", refusal);
	} while (refusal);
}

static const char *line_of_bus(struct bench *bench)
{
	return bench_text(bench, "%s %s",
			  (char *)pool_keep(&bench->pool, device_get(&bench->scan.bus, "baud")),
			  (char *)pool_keep(&bench->pool,
					    device_get(&bench->scan.bus, "word_format")));
}

static bool offer_find(struct scan *scan, unsigned int address, const char *kind)
{
	struct bench *bench = (struct bench *)scan;
	bool is_sign = has_word("bidisp3 guidance-sign", kind);

	printf("Something answers at address %u, at %s. %s\n", address, line_of_bus(bench),
	       "It could also be a meter or a drive.");
	if (!ask_yes("Is it the %s that you want to set up? Numbers will be written to it.",
		     is_sign && !bench->model.name ? bench_text(bench, "display, a %s,", kind) :
						     "display"))
		return false;

	note("found: address %u at %s, kind %s", address, line_of_bus(bench), kind);
	bench->address = address;
	if (bench->model.name)
		return true;

	/* Other makes refuse a read as SEM's do, and where those have a number, keep an address. */
	if (is_sign)
		take_model(bench, kind);
	else if (!strcmp(kind, "sem"))
		ask_model(bench, "Is LDN, LDW or DNC on its plate? Type that, or its model.",
			  true);
	else
		ask_model(bench, "Which model is it, such as dm36b06?", true);

	return true;
}

static bool is_found_by_scan(struct bench *bench)
{
	int err;

	printf("Looking on %s, at the usual settings first.\n", bench->port);
	if (!bench->model.name)
		puts("If your display never replies, press Ctrl-C and give --model.");
	bench->scan.take_find = offer_find;
	err = scan_run(&bench->scan);
	if (err == EINTR)
		die(EXIT_FAILED, "stopped");
	if (err)
		exit(device_report(&bench->scan.bus, err));

	return bench->scan.is_finished;
}

static void ask_setting(struct bench *bench, const char *name, const char *question,
			const char *otherwise)
{
	struct device *bus = &bench->scan.bus;
	int err;

	while ((err = device_set(bus, name, ask(otherwise, "%s", question)))) {
		if (err != EINVAL && err != ERANGE)
			exit(device_report(bus, err));
		printf("No: %s.\n", bus->reason);
	}
}

static void ask_where_it_is(struct bench *bench)
{
	puts("Such a display cannot be searched for. Read its menu, or take the factory's values.");
	ask_setting(bench, "baud", "Its speed?", bench_text(bench, "%u", bench->model.baud));
	ask_setting(bench, "word_format", "Its format?", bench->model.format);
	bench->address = ask_number(NULL, "Its address, or 0 for none?", 0, 255);
	if (!ask_yes("Is nothing but displays on this wire? Numbers will be written to it."))
		die(EXIT_FAILED, "nothing has been written");
	note("stated: address %u at %s", bench->address, line_of_bus(bench));
}

void find_display(struct bench *bench, const char *model)
{
	const char *refusal = model ? take_model(bench, model) : NULL;

	if (refusal)
		usage_error("--model: %s", refusal);

	if (model && !dry_model_is_modbus(bench->model.name)) {
		ask_where_it_is(bench);
	} else if (!is_found_by_scan(bench)) {
		puts("No display answers. Check its power and the wiring, and swap A and B.");
		if (model || !ask_yes("Is it one that does not speak Modbus?"))
			exit(EXIT_SILENT);
		ask_model(bench, "Which model is it, such as ldn-ascii?", false);
		ask_where_it_is(bench);
	}

	if (bench->model.varies_in_digits && !strcasestr(bench->stated, "digits"))
		bench->digits = ask_number(NULL, "How many digits does it have?", 1, MAX_DIGITS);
}
