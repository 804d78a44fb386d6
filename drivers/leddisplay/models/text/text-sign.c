// SPDX-License-Identifier: GPL-2.0-or-later
/* The passes of every text sign. */
#include <linux/kernel.h>
#include <linux/string.h>

#include "models/text/text-sign.h"

/* A sign that is not refreshed may have missed a frame, or have been off since. */
#define TRUST_MS		10000U

/* No reply tells of a lost frame, and no refresh may follow it. */
#define UNANSWERED_DASHES	3

static int text_configure(struct ledd_unit *unit, struct ledd_state *state,
			  struct ledd_options *options, struct ledd_reason *why)
{
	struct text_sign *sign = to_text_sign(unit);
	int err;

	sign->charset = text_protocol(sign)->charset;
	sign->columns = ledd_option(options, "num-chars");
	err = text_protocol(sign)->configure(sign, options, why);
	if (err)
		return err;

	unit->parts = TEXT_PARTS;
	unit->text_part = TEXT_PART;
	unit->text_offset = offsetof(struct text_state, len);
	unit->text_size = sizeof(struct text_state) - unit->text_offset;
	unit->features |= LEDD_HAS_EXPIRY;
	if (sign->max_brightness)
		unit->features |= LEDD_HAS_BRIGHTNESS;

	return 0;
}

static struct ledd_role text_role(const struct ledd_unit *unit, unsigned int part)
{
	static const struct ledd_role roles[TEXT_PARTS] = {
		[TEXT_UPKEEP_PART] = { LEDD_CHECK },
		[TEXT_PART] = { LEDD_CONTENTS, BIT(0), 0, BIT(LEDD_BLINK) | BIT(LEDD_COLOR) },
		[TEXT_LEVEL_PART] = { LEDD_SETTING, 0, LEDD_NO_REGISTER },
	};

	return roles[part];
}

static void text_copy(const struct ledd_unit *unit, unsigned int part, struct ledd_state *to,
		      const struct ledd_state *from)
{
	const size_t start = offsetof(struct text_state, color);

	if (part == TEXT_LEVEL_PART)
		to_text_state(to)->level = to_text_state(from)->level;
	if (part == TEXT_PART)
		memcpy((u8 *)to + start, (const u8 *)from + start,
		       sizeof(struct text_state) - start);
}

static int text_spell(const struct ledd_access *access, struct ledd_value *value)
{
	return to_text_state(access->state)->is_dark ? 0 : access->prop->get(access, value);
}

static void make_face(const struct text_sign *sign, const struct text_state *state,
		      struct text_face *face)
{
	*face = (struct text_face){
		.color = ledd_setting(&state->state, 0, LEDD_COLOR, state->color),
		.blink = ledd_setting(&state->state, 0, LEDD_BLINK, state->blink),
		.is_dashes = state->state.expired,
	};
	if (state->is_dark)
		return;

	if (face->is_dashes) {
		face->len = ledd_text_sign_dashes(sign, face->text);
	} else {
		face->len = state->len;
		face->scrolls = state->len > sign->columns;
		memcpy(face->text, state->text, state->len);
	}
}

/*
 * The core stops refreshing after a round with no frame, so a sign that is spared
 * one keeps its own time. A watchdog must hear of another period at once.
 */
static ktime_t text_due(const struct ledd_unit *unit, const struct ledd_state *state)
{
	const struct text_sign *sign = to_text_sign(unit);

	if (!sign->holds_face)
		return KTIME_MAX;
	if (text_protocol(sign)->has_watchdog && sign->expire_ms != state->periods.expire_ms[0])
		return 0;

	return sign->is_sparing && state->periods.refresh_ms ?
	       ktime_add_ms(sign->face_sent, state->periods.refresh_ms) : KTIME_MAX;
}

/* Any write begins a round, and one to a setting is no reason to repeat the text. */
static bool is_repeat_due(const struct text_sign *sign, const struct ledd_state *state, ktime_t now)
{
	unsigned int ms = state->periods.refresh_ms;

	if (sign->is_written)
		ms = min_not_zero(TRUST_MS, ms);

	return ms && now >= ktime_add_ms(sign->face_sent, ms);
}

static void begin_text(struct text_sign *sign, const struct ledd_state *state, bool refresh,
		       ktime_t now)
{
	bool repeats = !sign->is_sparing || refresh || is_repeat_due(sign, state, now);
	struct text_face face;

	make_face(sign, to_text_state(state), &face);
	sign->holds_face &= !memcmp(&face, &sign->face, sizeof(face)) && text_has_face(state);
	sign->face = face;
	sign->expire_ms = state->periods.expire_ms[0];
	sign->frames_due = 0;
	sign->has_sent_face = false;
	sign->is_written = false;

	if (!text_has_face(state) || (sign->holds_face && !repeats))
		return;

	sign->frames_due = face.is_dashes && !sign->holds_face &&
			   !ledd_unit_is_answered(&sign->unit) ? UNANSWERED_DASHES : 1;
	sign->holds_face = false;
	sign->face_sent = now;
}

static void text_begin(struct ledd_unit *unit, const struct ledd_pass *pass, bool refresh,
		       ktime_t now)
{
	struct text_sign *sign = to_text_sign(unit);

	if (pass->part == TEXT_PART)
		begin_text(sign, pass->state, refresh, now);
	else if (pass->part == TEXT_UPKEEP_PART && text_protocol(sign)->begin_upkeep)
		text_protocol(sign)->begin_upkeep(sign, now);
}

static int text_next(struct ledd_unit *unit, const struct ledd_pass *pass,
		     struct ledd_request *request, struct ledd_reason *why)
{
	struct text_sign *sign = to_text_sign(unit);
	const struct text_protocol *protocol = text_protocol(sign);
	u8 level = to_text_state(pass->state)->level;

	sign->in_upkeep = pass->part != TEXT_LEVEL_PART && text_has_face(pass->state) &&
			  protocol->next_upkeep && protocol->next_upkeep(sign, pass, request);
	if (sign->in_upkeep)
		return 1;

	if (pass->part == TEXT_PART && sign->frames_due)
		protocol->encode(sign, &sign->face, request);
	else if (pass->part == TEXT_LEVEL_PART && level && level != sign->held_level)
		protocol->encode_level(sign, level, request);
	else
		return 0;

	return 1;
}

static bool text_done(struct ledd_unit *unit, const struct ledd_pass *pass,
		      const struct ledd_reply *reply)
{
	struct text_sign *sign = to_text_sign(unit);
	bool is_taken = reply->verdict == LEDD_TAKEN;

	if (sign->in_upkeep) {
		text_protocol(sign)->upkeep_done(sign, pass, reply);
	} else if (pass->part == TEXT_LEVEL_PART) {
		sign->held_level = is_taken ? to_text_state(pass->state)->level : 0;
	} else {
		sign->frames_due -= is_taken;
		sign->has_sent_face |= is_taken;
		sign->holds_face = !sign->frames_due;
		sign->is_overwritten |= ledd_may_have_arrived(reply);
		if (text_protocol(sign)->has_watchdog)
			unit->watchdog_ms = sign->face.is_dashes || !sign->expire_ms ? 0 :
					    max_t(u32, sign->expire_ms, MSEC_PER_SEC);
	}

	return false;
}

static void text_forget(struct ledd_unit *unit)
{
	struct text_sign *sign = to_text_sign(unit);

	sign->holds_face = false;
	sign->held_level = 0;
	if (text_protocol(sign)->forget_upkeep)
		text_protocol(sign)->forget_upkeep(sign);
}

/* There is no going back to what the sign showed before the first frame. */
static bool text_can_restore(const struct ledd_unit *unit, const struct ledd_state *state)
{
	return !to_text_sign(unit)->is_overwritten || text_has_face(state);
}

const struct ledd_model_ops ledd_text_sign_ops = {
	.sends_all = true,
	.configure = text_configure,
	.role = text_role,
	.copy = text_copy,
	.spell = text_spell,
	.due = text_due,
	.begin = text_begin,
	.next = text_next,
	.done = text_done,
	.forget = text_forget,
	.can_restore = text_can_restore,
};
