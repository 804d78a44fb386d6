// SPDX-License-Identifier: GPL-2.0-or-later
/* From a value to the change that each display gets. */
#include <errno.h>
#include <stdlib.h>

#include "readings/decimal.h"
#include "sinks/displays.h"

/* Whether @err says that the display cannot show this value, and may well show the next. */
static bool is_misfit(int err)
{
	return err == EINVAL || err == ERANGE || err == EILSEQ;
}

static void refuse(struct output *output, const struct change *change, const char *reason)
{
	output_refuse(output, change->what, reason);
	if (output->is_guarded)
		output_take_off(output, change->marks ? "" : NULL);
}

bool display_show(struct displays *displays, struct output *output, const struct change *change)
{
	struct pairs pairs = change->pairs;
	size_t place = find_pair(&pairs, output->property);
	char rounded[ROUNDED_SIZE];
	int err;

	if (!output_is_open(output))
		return true;

	if (change->marks && output->has_marks)
		add_pair(&pairs, "status", change->marks);
	/* The rules judge the number that would be read. */
	if (place < change->pairs.count) {
		const char *fault;

		pairs.values[place] = round_decimal(pairs.values[place], displays->decimals,
						    rounded);
		fault = rules_apply(displays->rules, pairs.values[place], change->is_stable,
				    &pairs);
		if (fault) {
			refuse(output, change, fault);
			return false;
		}
	}

	/* First, so that the fate of the value before cannot take this one off. */
	output_check(output);
	err = output_set(output, &pairs);
	if (err && !is_misfit(err) && !displays->may_lack_names)
		exit(device_report(&output->device, err));
	if (err)
		refuse(output, change, output->device.reason);

	return !err;
}

bool displays_show(struct displays *displays, const struct change *change)
{
	bool is_taken = false;

	for (size_t i = 0; i < displays->count; i++)
		is_taken |= display_show(displays, &displays->outputs[i], change);

	return is_taken;
}

void displays_take_off(struct displays *displays, const char *marks)
{
	for (size_t i = 0; i < displays->count; i++)
		output_take_off(&displays->outputs[i], marks);
}

void displays_check(struct displays *displays)
{
	for (size_t i = 0; i < displays->count; i++)
		output_check(&displays->outputs[i]);
}

long long displays_expire_ms(struct displays *displays)
{
	long long shortest = 0;

	for (size_t i = 0; i < displays->count; i++) {
		struct output *output = &displays->outputs[i];
		long long own = output_is_open(output) ? output_expire_ms(output) : 0;

		if (own && (!shortest || own < shortest))
			shortest = own;
	}

	return shortest;
}
