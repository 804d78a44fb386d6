// SPDX-License-Identifier: GPL-2.0
/* Finding a model, and the part of setting one up that is the same for all. */
#include <linux/kernel.h>
#include <linux/string.h>

#include "link/modbus.h"
#include "models/table.h"

#define LEDD_MODEL(model) &(model),
static const struct ledd_model *const models[] = { LEDD_MODELS };

const char *ledd_model_name(const struct ledd_model *model)
{
	const char *comma = strchr(model->compatible, ',');

	return comma ? comma + 1 : model->compatible;
}

/* By its short name or its compatible string. */
const struct ledd_model *ledd_model_find(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(models); i++)
		if (!strcasecmp(name, models[i]->compatible) ||
		    !strcasecmp(name, ledd_model_name(models[i])))
			return models[i];

	return NULL;
}

int ledd_unit_check_format(const struct ledd_unit *unit, const struct ledd_format *format,
			   struct ledd_reason *why)
{
	const struct ledd_model *model = unit->model;

	if (format->data_bits == 8)
		return 0;
	if (format->data_bits != 7 || !model->seven_bits)
		return ledd_fail(why, -EINVAL,
				 "%s%s needs 8 data bits, and word-format is " LEDD_FORMAT,
				 ledd_model_name(model), model->modbus ? ", like all Modbus," : "",
				 LEDD_FORMAT_ARGS(format));
	if (unit->needs_bit_7)
		return ledd_fail(why, -EINVAL,
				 "a start-marker or end-marker above 7F needs a word-format with 8 data bits");

	return 0;
}

/* Says whether @unit can share its line with @other. Ask it both ways round. */
int ledd_unit_check_neighbour(const struct ledd_unit *unit, const struct ledd_unit *other,
			      struct ledd_reason *why)
{
	if (!unit->model->modbus && !unit->address)
		return ledd_fail(why, -EINVAL,
				 "a display with no address (reg 0) takes every frame, so it must be alone on its bus");
	if (unit->address == other->address)
		return ledd_fail(why, -EBUSY, "address %u (reg) is already in use", unit->address);
	if (unit->lacks_start_marker && unit->end_marker != other->end_marker)
		return ledd_fail(why, -EINVAL,
				 "with start-marker none, every display on the bus needs the same end-marker");

	return 0;
}

/* @unit and @state are zeroed, and of the sizes that the model asks for. */
int ledd_model_configure(struct ledd_unit *unit, struct ledd_state *state,
			 const struct ledd_options *options, struct ledd_reason *why)
{
	const struct ledd_model *model = options->model;
	unsigned int max_address = model->modbus ? MODBUS_MAX_ADDRESS : U8_MAX;
	int err;

	if (options->address > max_address)
		return ledd_fail(why, -ERANGE, "the address (reg) of %s is 0 to %u",
				 ledd_model_name(model), max_address);

	unit->model = model;
	unit->address = options->address;
	unit->end_marker = LEDD_NO_MARKER;
	if (!model->modbus)
		unit->features = LEDD_HAS_REFRESH;
	else if (unit->address != MODBUS_BROADCAST)
		unit->features = LEDD_HAS_REFRESH | LEDD_HAS_REPLIES;

	err = model->ops->configure(unit, state, options, why);
	if (!(unit->features & LEDD_HAS_MARKS))
		unit->features |= LEDD_HAS_NO_MARKS;

	return err;
}
