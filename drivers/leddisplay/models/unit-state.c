// SPDX-License-Identifier: GPL-2.0-or-later
/* What can be done to the state of any model: changing, copying and expiring it. */
#include <linux/kernel.h>
#include <linux/string.h>

#include "models/unit.h"

static void expire(const struct ledd_access *access)
{
	access->state->expired |= BIT(access->instance);
	if (!access->instance) {
		access->state->is_message = false;
		ledd_touch(access, access->unit->text_part);
	}
	if (access->unit->model->ops->expire)
		access->unit->model->ops->expire(access);
}

void ledd_unit_expire(struct ledd_unit *unit, struct ledd_state *state, unsigned int text)
{
	expire(&(struct ledd_access){ .instance = text, .unit = unit, .state = state });
}

static int check(const struct ledd_unit *unit, struct ledd_state *draft, struct ledd_change *change)
{
	const struct ledd_model_ops *ops = unit->model->ops;
	int err = ops->check ? ops->check(unit, draft, change, &change->why) : 0;

	if (err && change->count == 1)
		change->failed = 0;

	return err;
}

/* Changes @draft but for any message, and checks it as a whole. */
int ledd_unit_apply(struct ledd_unit *unit, struct ledd_state *draft, struct ledd_change *change)
{
	struct ledd_access access = { .unit = unit, .state = draft };
	int err = ledd_change_apply(change, &access);

	if (err)
		return err;

	draft->written |= change->texts;
	draft->expired &= ~change->texts;
	if ((change->texts | change->taken_off) & BIT(0))
		draft->is_taken_off = change->taken_off & BIT(0);
	change->texts &= ~change->taken_off;
	for (access.instance = 0; change->taken_off >> access.instance; access.instance++)
		if (change->taken_off & BIT(access.instance))
			expire(&access);

	/* The driver's own settings are no reason to start writing to a display. */
	if (ledd_change_is_local(change) && !(draft->written & BIT(0)))
		return 0;

	return check(unit, draft, change);
}

/* What struct ledd_state itself has of the texts in @texts. */
static void copy_common(u16 texts, struct ledd_state *to, const struct ledd_state *from)
{
	to->written = (to->written & ~texts) | (from->written & texts);
	to->expired = (to->expired & ~texts) | (from->expired & texts);
	if (!(texts & BIT(0)))
		return;

	to->marks = from->marks;
	to->is_taken_off = from->is_taken_off;
	to->is_message = from->is_message;
}

void ledd_unit_copy(const struct ledd_unit *unit, unsigned int part, struct ledd_role role,
		    struct ledd_state *to, const struct ledd_state *from)
{
	copy_common(role.text, to, from);
	unit->model->ops->copy(unit, part, to, from);
}

/* The first text, without the settings that travel with it, its marks or its expiry. */
void ledd_unit_copy_characters(const struct ledd_unit *unit, struct ledd_state *to,
			       const struct ledd_state *from)
{
	to->written = (to->written & ~BIT(0)) | (from->written & BIT(0));
	memcpy((u8 *)to + unit->text_offset, (const u8 *)from + unit->text_offset, unit->text_size);
}

/* With its marks and its expiry. */
void ledd_unit_copy_text(const struct ledd_unit *unit, struct ledd_state *to,
			 const struct ledd_state *from)
{
	copy_common(BIT(0), to, from);
	ledd_unit_copy_characters(unit, to, from);
}

static int put_message(struct ledd_unit *unit, struct ledd_state *draft, struct ledd_change *change)
{
	static const struct ledd_state bare = { .written = BIT(0), .is_message = true };
	const struct ledd_access access = {
		.prop = ledd_text_property(unit), .unit = unit, .state = draft, .change = change,
		.why = &change->why,
	};
	int err;

	copy_common(BIT(0), draft, &bare);
	memset((u8 *)draft + unit->text_offset, 0, unit->text_size);
	err = access.prop->set(&access, &change->message->value) ?: check(unit, draft, change);
	if (err)
		change->failed = change->message - change->items;

	return err;
}

/* Puts the change's message in place of the first text; without one, that of @covered. */
int ledd_unit_cover(struct ledd_unit *unit, struct ledd_state *draft,
		    const struct ledd_state *covered, struct ledd_change *change)
{
	if (change->message && change->message->value.len)
		return put_message(unit, draft, change);

	ledd_unit_copy_text(unit, draft, covered);

	return change->message ? 0 : check(unit, draft, change);
}
