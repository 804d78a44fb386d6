// SPDX-License-Identifier: GPL-2.0-or-later
/* Makes a unit from its options, and judges its neighbours. */
#include <linux/kernel.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "common/text.h"
#include "models/unit.h"

/* A label becomes the name of a link, and a variable in a uevent. */
static int check_label(const char *label, struct ledd_reason *why)
{
	struct ledd_text text = ledd_text(label, strlen(label));

	if (text.end - text.pos >= LEDDISPLAY_LABEL_SIZE)
		return ledd_fail(why, -ERANGE, "label is longer than %d bytes",
				 LEDDISPLAY_LABEL_SIZE - 1);

	while (text.pos < text.end) {
		int c = ledd_text_next(&text, why);

		if (c < 0 || ledd_is_control(c) || c == '/' || c == '"')
			return ledd_fail(why, -EINVAL,
					 "label is UTF-8 with no slash, quote or control character");
	}

	return *label == '.' ? ledd_fail(why, -EINVAL, "label cannot start with a dot") : 0;
}

static int configure(struct ledd_unit *unit, struct ledd_state *state, struct ledd_options *options,
		     struct ledd_reason *why)
{
	const struct ledd_model *model = unit->model;
	int err;

	/* A broadcast is never repeated. */
	if (ledd_is_broadcast(model->framing, unit->address))
		ledd_option_or(options, "refresh-ms", 0);
	else
		unit->features = LEDD_HAS_REFRESH;
	unit->framing = model->framing;
	unit->markers.needs_8_bits = model->framing->name ?: ledd_model_name(model);

	err = ledd_options_complete(options, why) ?:
	      model->ops->configure(unit, state, options, why);
	if (ledd_unit_is_answered(unit))
		unit->features |= LEDD_HAS_REPLIES;
	unit->link = ledd_unit_is_answered(unit) ? LEDD_UNKNOWN : LEDD_UNCONFIRMED;
	unit->health = ledd_unit_is_answered(unit) ? LEDD_IS_UNKNOWN : LEDD_IS_UNCONFIRMED;
	if (!(unit->features & LEDD_HAS_MARKS))
		unit->features |= LEDD_HAS_NO_MARKS;

	return err ?: ledd_unit_start(unit, state, options, why);
}

/* @state is zeroed and of the model's size, and becomes the first one. Gives an ERR_PTR(). */
struct ledd_unit *ledd_unit_new(struct ledd_options *options, struct ledd_state *state,
				struct ledd_reason *why)
{
	const char *label = ledd_option_string(options, "label") ?: "";
	struct ledd_unit *unit = kvzalloc(options->model->unit_size, GFP_KERNEL);
	int err;

	if (!unit)
		return ERR_PTR(ledd_out_of_memory(why));

	unit->model = options->model;
	unit->address = options->address;
	err = check_label(label, why) ?: configure(unit, state, options, why);
	if (!err) {
		unit->label = kstrdup(label, GFP_KERNEL);
		unit->options = ledd_options_spell(options);
		if (unit->label && unit->options)
			return unit;
		err = ledd_out_of_memory(why);
	}
	ledd_unit_free(unit);

	return ERR_PTR(err);
}

void ledd_unit_free(struct ledd_unit *unit)
{
	kfree(unit->label);
	kfree(unit->options);
	kvfree(unit);
}

int ledd_unit_check_format(const struct ledd_unit *unit, const struct ledd_format *format,
			   struct ledd_reason *why)
{
	if (format->data_bits == 8 || (format->data_bits == 7 && !unit->markers.needs_8_bits))
		return 0;

	return ledd_fail(why, -EINVAL, "%s needs 8 data bits, and word-format is %s",
			 unit->markers.needs_8_bits ?: ledd_model_name(unit->model),
			 ledd_format_name(format));
}

/* A display that waits for LF is content with CR LF, but not the other way round. */
static bool ends_like(const struct ledd_markers *frame, const struct ledd_markers *awaited)
{
	return (awaited->end > U8_MAX ? frame->end : (u8)frame->end) == awaited->end;
}

static int check_beside(const struct ledd_unit *unit, const struct ledd_unit *other,
			struct ledd_reason *why)
{
	const struct ledd_markers *ours = &unit->markers, *theirs = &other->markers;

	if (ours->lacks_address)
		return ledd_fail(why, -EINVAL,
				 "a display with no address in its frames (reg 0, or none in its prefix) takes every frame, so it must be alone on its bus");
	if (unit->address == other->address)
		return ledd_fail(why, -EBUSY, "address %u (reg) is already in use", unit->address);
	if (ours->start && ours->start_len <= theirs->start_len &&
	    !memcmp(ours->start, theirs->start, ours->start_len))
		return ledd_fail(why, -EINVAL,
				 "the prefix or start-marker of address %u also starts the frames for address %u",
				 unit->address, other->address);
	if (ours->lacks_start && (!theirs->end || !ends_like(theirs, ours)))
		return ledd_fail(why, -EINVAL,
				 "with start-marker none, every display on the bus needs the same end-marker");

	return 0;
}

int ledd_units_check_sharing(const struct ledd_unit *unit, const struct ledd_unit *other,
			     struct ledd_reason *why)
{
	return check_beside(unit, other, why) ?: check_beside(other, unit, why);
}

/* It is allowed, since the display's own watchdog may do the rest. */
bool ledd_unit_may_stay_lit(const struct ledd_unit *unit, const struct ledd_state *state,
			    struct ledd_reason *why)
{
	if (!unit->lacks_dashes || !state->periods.expire_ms[0])
		return false;

	ledd_explain(why,
		     "%s at address %u cannot show dashes, so an expired number may stay lit",
		     ledd_model_name(unit->model), unit->address);
	return true;
}

/* It is allowed, since it is how displays leave the factory and goes wrong only by chance. */
bool ledd_unit_may_overhear(const struct ledd_unit *unit, const struct ledd_unit *other,
			    struct ledd_reason *why)
{
	if (!unit->markers.lacks_checksum || unit->model == other->model)
		return false;

	ledd_explain(why,
		     "address %u has no checksum, and may take part of a frame for address %u for its own",
		     unit->address, other->address);
	return true;
}
