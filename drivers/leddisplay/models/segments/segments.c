// SPDX-License-Identifier: GPL-2.0-or-later
/* The files and the passes of every 7-segment model. */
#include <linux/crc16.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "models/segments/segments.h"

static int text_get(const struct ledd_access *access, struct ledd_value *value)
{
	const struct seg_state *state = to_seg_state(access->state);

	if (access->state->expired) {
		value->len = access->unit->num_chars;
		memset(value->text, '-', value->len);
	} else {
		value->len = state->text_len;
		memcpy(value->text, state->text, value->len);
	}

	return 0;
}

static int text_set(const struct ledd_access *access, const struct ledd_value *value)
{
	struct seg_state *state = to_seg_state(access->state);

	if (value->len > sizeof(state->text))
		return ledd_fail(access->why, -ERANGE, "text is longer than %zu bytes",
				 sizeof(state->text));

	memcpy(state->text, value->text, value->len);
	state->text_len = value->len;
	ledd_touch(access, SEG_TEXT_PART);

	return 0;
}

static int width_limit(const struct ledd_unit *unit)
{
	return unit->num_chars;
}

static int brightness_limit(const struct ledd_unit *unit)
{
	return to_seg_unit(unit)->max_brightness;
}

static int max_brightness_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = brightness_limit(access->unit);
	return 0;
}

/* A setting's property has its id. */
static int setting_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = to_seg_state(access->state)->settings[access->prop->id].value;
	return 0;
}

static int setting_set(const struct ledd_access *access, const struct ledd_value *value)
{
	struct seg_state *state = to_seg_state(access->state);

	state->settings[access->prop->id] = (struct seg_setting){ value->number, true };
	ledd_touch(access, to_seg_unit(access->unit)->part_of[access->prop->id]);

	return 0;
}

static int brightness_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = seg_level(to_seg_state(access->state));
	return 0;
}

static int brightness_set(const struct ledd_access *access, const struct ledd_value *value)
{
	struct seg_state *state = to_seg_state(access->state);

	if (state->is_dark || !value->number)
		ledd_touch(access, SEG_TEXT_PART);
	state->auto_brightness = false;
	state->is_dark = !value->number;

	return state->is_dark ? 0 : setting_set(access, value);
}

/* Only displays of one frame have it. */
static int auto_brightness_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = to_seg_state(access->state)->auto_brightness;
	return 0;
}

static int auto_brightness_set(const struct ledd_access *access, const struct ledd_value *value)
{
	struct seg_state *state = to_seg_state(access->state);

	state->auto_brightness = value->number;
	if (value->number) {
		state->settings[SEG_BRIGHTNESS].value = brightness_limit(access->unit);
		state->is_dark = false;
	}
	ledd_touch(access, SEG_TEXT_PART);

	return 0;
}

static int dp_limit(const struct ledd_unit *unit)
{
	return to_seg_unit(unit)->free_points;
}

static int dp_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = to_seg_state(access->state)->points;
	return 0;
}

static int dp_set(const struct ledd_access *access, const struct ledd_value *value)
{
	to_seg_state(access->state)->points = value->number;
	ledd_touch(access, SEG_TEXT_PART);
	return 0;
}

static const char *const colors[] = { "default", "red", "green", "yellow", NULL };

#define SETTING(file, kind, setting, feature)					\
	.name = (file), .type = (kind), .needs = (feature), .id = (setting),	\
	.get = setting_get, .set = setting_set

const struct ledd_property ledd_seg_properties[] = {
	{ .name = "text", .type = LEDD_TEXT, .flags = LEDD_CONTENT, .limit = width_limit,
	  .get = text_get, .set = text_set },
	{ .name = "brightness", .type = LEDD_LEVEL, .needs = LEDD_HAS_BRIGHTNESS,
	  .id = SEG_BRIGHTNESS, .limit = brightness_limit, .get = brightness_get,
	  .set = brightness_set },
	{ .name = "max_brightness", .type = LEDD_INT, .needs = LEDD_HAS_BRIGHTNESS,
	  .limit = brightness_limit, .get = max_brightness_get },
	{ .name = "auto_brightness", .type = LEDD_BOOL, .needs = LEDD_HAS_OWN_LEVEL,
	  .get = auto_brightness_get, .set = auto_brightness_set },
	{ SETTING("blink", LEDD_BOOL, SEG_BLINK, LEDD_HAS_BLINK) },
	{ SETTING("alarm", LEDD_BOOL, SEG_ALARM, LEDD_HAS_ALARM) },
	{ SETTING("color", LEDD_ENUM, SEG_COLOR, LEDD_HAS_COLOR), .choices = colors },
	{ .name = "dp", .type = LEDD_INT, .flags = LEDD_OF_TEXT, .needs = LEDD_HAS_POINTS,
	  .limit = dp_limit, .get = dp_get, .set = dp_set },
	{ }
};

const struct ledd_folder ledd_seg_folders[] = {
	{ .properties = ledd_seg_properties },
	{ }
};

static int seg_configure(struct ledd_unit *unit, struct ledd_state *base,
			 struct ledd_options *options, struct ledd_reason *why)
{
	struct seg_state *state = to_seg_state(base);
	struct seg_unit *seg = to_seg_unit(unit);
	int err;

	unit->parts = 1;
	seg->width = ledd_option(options, "digits");
	seg->fills_zeros = ledd_option(options, "zero-fill");
	err = seg_protocol(seg)->configure(seg, options, why);
	if (err)
		return err;

	unit->features |= LEDD_HAS_EXPIRY;
	if (seg->max_brightness)
		unit->features |= LEDD_HAS_BRIGHTNESS;
	if (!seg->numeric && (seg->sends_numbers || !seg->fixed_by))
		unit->features |= LEDD_HAS_SCROLL;
	if (seg->free_points)
		unit->features |= LEDD_HAS_POINTS;

	if (seg->numeric && !(unit->features & LEDD_HAS_MARKS))
		seg->expiry_repeats = 1;

	unit->lacks_dashes = seg->expiry_repeats;
	unit->num_chars = seg->width;
	unit->text_offset = offsetof(struct seg_state, scrolls);
	unit->text_size = unit->model->state_size - unit->text_offset;
	state->auto_brightness = true;
	state->settings[SEG_BRIGHTNESS].value = seg->max_brightness;

	return 0;
}

/* The first of the settings that make up a part other than the text's. */
static enum seg_setting_id setting_of(const struct seg_unit *seg, unsigned int part)
{
	return (const u8 *)memchr(seg->part_of, part, SEG_SETTINGS) - seg->part_of;
}

static struct ledd_role seg_role(const struct ledd_unit *unit, unsigned int part)
{
	const struct seg_unit *seg = to_seg_unit(unit);
	struct ledd_role role = { LEDD_CONTENTS, BIT(0) };
	enum seg_setting_id id;

	if (part != SEG_TEXT_PART)
		role = (struct ledd_role){
			LEDD_SETTING, 0,
			seg_protocol(seg)->setting_address(seg, setting_of(seg, part))
		};
	for (id = SEG_BLINK; id < SEG_SETTINGS; id++)
		if (seg->part_of[id] == part)
			role.stand_ins |= BIT(id - SEG_BLINK);

	return role;
}

static void seg_copy(const struct ledd_unit *unit, unsigned int part, struct ledd_state *to,
		     const struct ledd_state *from)
{
	const size_t start = offsetof(struct seg_state, written);
	enum seg_setting_id id;

	for (id = 0; id < SEG_SETTINGS; id++)
		if (to_seg_unit(unit)->part_of[id] == part)
			to_seg_state(to)->settings[id] = to_seg_state(from)->settings[id];
	if (part != SEG_TEXT_PART)
		return;

	memcpy((u8 *)to + start, (const u8 *)from + start, unit->model->state_size - start);
	/* Scrolling may have been turned off since, and an older text may need it. */
	if (to_seg_state(from)->scrolls && !to->periods.scroll_step_ms)
		to->periods.scroll_step_ms = from->periods.scroll_step_ms;
}

/* Every change passes through here, and only a change does. */
static int seg_check(const struct ledd_unit *unit, struct ledd_state *state,
		     const struct ledd_change *change, struct ledd_reason *why)
{
	to_seg_state(state)->written = true;

	return ledd_seg_check(to_seg_unit(unit), to_seg_state(state), why);
}

static int seg_spell(const struct ledd_access *access, struct ledd_value *value)
{
	const struct seg_state *state = to_seg_state(access->state);

	if (state->is_dark)
		return 0;
	if (access->state->expired && !access->unit->lacks_dashes)
		return text_get(access, value);

	return access->state->written ?
	       ledd_seg_spell_fitted(to_seg_unit(access->unit), state, value, access->why) : 0;
}

/* When a text that scrolls takes its next step. */
static ktime_t seg_due(const struct ledd_unit *unit, const struct ledd_state *state)
{
	if (!to_seg_state(state)->scrolls || state->expired)
		return KTIME_MAX;

	return to_seg_unit(unit)->stepped + state->periods.scroll_step_ms * (s64)NSEC_PER_MSEC;
}

static bool carries_stand_in(const struct seg_unit *seg, const struct seg_state *state)
{
	enum seg_setting_id id;

	for (id = SEG_BLINK; id < SEG_SETTINGS; id++)
		if (seg->part_of[id] == SEG_TEXT_PART && state->state.standing[0][id - SEG_BLINK])
			return true;

	return false;
}

/* Where no frame is sure to take the text off, silence lets the display's watchdog fire. */
static bool has_frame(const struct seg_unit *seg, const struct seg_state *state)
{
	if (!state->state.expired)
		return state->state.written || (state->written && !seg->numeric);
	if (!seg->expiry_repeats)
		return true;

	/* A made-up number may go only under marks that are sure to cover it. */
	return state->state.written && seg->expired_passes < seg->expiry_repeats &&
	       ((seg->unit.features & LEDD_HAS_MARKS) || carries_stand_in(seg, state));
}

static void seg_begin(struct ledd_unit *unit, const struct ledd_pass *pass, bool refresh,
		      ktime_t now)
{
	const struct ledd_state *base = pass->state;
	const struct seg_state *state = to_seg_state(base);
	struct seg_unit *seg = to_seg_unit(unit);
	u16 crc;

	if (pass->part != SEG_TEXT_PART)
		return;

	/* The same text again, to keep it from expiring, scrolls on undisturbed. */
	crc = state->scrolls ? crc16(U16_MAX, state->text, state->text_len) : 0;
	if (seg->text_crc != crc || now >= seg_due(unit, base)) {
		seg->position = seg->text_crc == crc ? seg->position + 1 : 0;
		seg->text_crc = crc;
		seg->stepped = now;
	}

	if (!base->expired || seg->told_marks != base->marks ||
	    memcmp(seg->told, base->standing[0], sizeof(seg->told)))
		seg->expired_passes = 0;
	seg->told_marks = base->marks;
	memcpy(seg->told, base->standing[0], sizeof(seg->told));
	seg->frame_due = has_frame(seg, state);
}

/* Until then the display keeps its own. */
static bool is_chosen(const struct seg_unit *seg, const struct seg_state *state, unsigned int part)
{
	enum seg_setting_id id;

	for (id = 0; id < SEG_SETTINGS; id++)
		if (seg->part_of[id] == part &&
		    (state->settings[id].is_chosen ||
		     (id >= SEG_BLINK && state->state.stood_in[id - SEG_BLINK])))
			return true;

	return false;
}

static int seg_next(struct ledd_unit *unit, const struct ledd_pass *pass,
		    struct ledd_request *request, struct ledd_reason *why)
{
	const struct seg_state *state = to_seg_state(pass->state);
	struct seg_unit *seg = to_seg_unit(unit);

	if (pass->part != SEG_TEXT_PART)
		return is_chosen(seg, state, pass->part) &&
		       seg_protocol(seg)->next_setting(seg, state, setting_of(seg, pass->part),
						       request);

	return seg->frame_due ? ledd_seg_frame(seg, state, request, why) ?: 1 : 0;
}

static bool seg_done(struct ledd_unit *unit, const struct ledd_pass *pass,
		     const struct ledd_reply *reply)
{
	bool is_taken = reply->verdict == LEDD_TAKEN;
	struct seg_unit *seg = to_seg_unit(unit);

	if (pass->part != SEG_TEXT_PART) {
		seg_protocol(seg)->setting_done(seg, to_seg_state(pass->state),
						setting_of(seg, pass->part), reply);
		return false;
	}

	seg->frame_due = !is_taken;
	seg->expired_passes += is_taken && pass->state->expired && seg->expiry_repeats;
	seg->is_overwritten |= ledd_may_have_arrived(reply);
	return false;
}

static void seg_forget(struct ledd_unit *unit)
{
	struct seg_unit *seg = to_seg_unit(unit);

	if (seg_protocol(seg)->forget_settings)
		seg_protocol(seg)->forget_settings(seg);
}

/* There is no going back to what the display showed before the first frame. */
static bool seg_can_restore(const struct ledd_unit *unit, const struct ledd_state *state)
{
	const struct seg_unit *seg = to_seg_unit(unit);

	return !seg->is_overwritten || has_frame(seg, to_seg_state(state));
}

const struct ledd_model_ops ledd_seg_ops = {
	.sends_all = true,
	.configure = seg_configure,
	.role = seg_role,
	.copy = seg_copy,
	.check = seg_check,
	.spell = seg_spell,
	.due = seg_due,
	.begin = seg_begin,
	.next = seg_next,
	.done = seg_done,
	.forget = seg_forget,
	.can_restore = seg_can_restore,
};
