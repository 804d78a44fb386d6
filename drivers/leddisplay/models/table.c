// SPDX-License-Identifier: GPL-2.0
/* Finding a model, and the part of setting one up that is the same for all. */
#include <linux/kernel.h>
#include <linux/string.h>

#include "link/modbus.h"
#include "models/table.h"

const struct ledd_model *const ledd_models[] = {
	&ledd_ldn_m1,
	&ledd_ldn_modbus,
	&ledd_ldn_ascii,
	&ledd_ldn_siwarex,
	&ledd_ldn_precia,
	&ledd_ldn_signboard,
	&ledd_ldn_service,
	&ledd_dnc_modbus,
	&ledd_dnc_ascii,
	&ledd_bidisp3,
	&ledd_guidance_sign,
};

const unsigned int ledd_model_count = ARRAY_SIZE(ledd_models);

const char *ledd_model_name(const struct ledd_model *model)
{
	const char *comma = strchr(model->compatible, ',');

	return comma ? comma + 1 : model->compatible;
}

/* By its short name or its compatible string. */
const struct ledd_model *ledd_model_find(const char *name)
{
	unsigned int i;

	for (i = 0; i < ledd_model_count; i++)
		if (!strcasecmp(name, ledd_models[i]->compatible) ||
		    !strcasecmp(name, ledd_model_name(ledd_models[i])))
			return ledd_models[i];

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
				 "%s%s needs 8 data bits, and word-format is %s",
				 ledd_model_name(model), model->modbus ? ", like all Modbus," : "",
				 ledd_format_name(format));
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
