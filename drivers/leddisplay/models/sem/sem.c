// SPDX-License-Identifier: GPL-2.0
/* The properties and the one-frame pass of every SEM model. */
#include <linux/kernel.h>
#include <linux/string.h>

#include "link/modbus.h"
#include "models/sem/sem.h"

static int text_get(const struct ledd_access *access, struct ledd_value *value)
{
	const struct sem_state *state = to_sem_state(access->state);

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
	struct sem_state *state = to_sem_state(access->state);

	if (value->len > sizeof(state->text))
		return ledd_fail(access->why, -ERANGE, "text is longer than %zu bytes",
				 sizeof(state->text));

	/* The same text again, to keep it from expiring, scrolls on undisturbed. */
	if (value->len != state->text_len || memcmp(value->text, state->text, value->len))
		access->state->scroll = (struct ledd_scroll){ };

	memcpy(state->text, value->text, value->len);
	state->text_len = value->len;
	state->has_text = true;

	return 0;
}

static int width_limit(const struct ledd_unit *unit)
{
	return unit->num_chars;
}

static int brightness_limit(const struct ledd_unit *unit)
{
	return to_sem_unit(unit)->max_brightness;
}

static int max_brightness_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = brightness_limit(access->unit);
	return 0;
}

/* The one-byte settings; a property's id is the offset of its member. */
static u8 *byte_of(const struct ledd_access *access)
{
	return (u8 *)to_sem_state(access->state) + access->prop->id;
}

static int byte_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = *byte_of(access);
	return 0;
}

static int byte_set(const struct ledd_access *access, const struct ledd_value *value)
{
	*byte_of(access) = value->number;
	return 0;
}

static int brightness_set(const struct ledd_access *access, const struct ledd_value *value)
{
	to_sem_state(access->state)->auto_brightness = false;
	return byte_set(access, value);
}

static int auto_brightness_set(const struct ledd_access *access, const struct ledd_value *value)
{
	if (value->number)
		to_sem_state(access->state)->brightness = brightness_limit(access->unit);
	return byte_set(access, value);
}

static int dp_limit(const struct ledd_unit *unit)
{
	const struct sem_unit *sem = to_sem_unit(unit);

	return BIT(sem->numeric ? min_t(u8, sem->width, SEM_DP_BYTE_DIGITS) : sem->width) - 1;
}

static int dp_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = to_sem_state(access->state)->points;
	return 0;
}

static int dp_set(const struct ledd_access *access, const struct ledd_value *value)
{
	to_sem_state(access->state)->points = value->number;
	return 0;
}

static const char *const colors[] = { "default", "red", "green", "yellow", NULL };

#define SETTING(member, kind, feature)					\
	.name = __stringify(member), .type = (kind), .needs = (feature),	\
	.id = offsetof(struct sem_state, member), .get = byte_get

const struct ledd_property ledd_sem_properties[] = {
	{ .name = "text", .type = LEDD_TEXT, .flags = LEDD_CONTENT, .limit = width_limit,
	  .get = text_get, .set = text_set },
	{ SETTING(brightness, LEDD_LEVEL, LEDD_HAS_BRIGHTNESS), .limit = brightness_limit,
	  .set = brightness_set },
	{ .name = "max_brightness", .type = LEDD_INT, .needs = LEDD_HAS_BRIGHTNESS,
	  .limit = brightness_limit, .get = max_brightness_get },
	{ SETTING(auto_brightness, LEDD_BOOL, LEDD_HAS_BRIGHTNESS), .set = auto_brightness_set },
	{ SETTING(blink, LEDD_BOOL, LEDD_HAS_ALARM), .set = byte_set },
	{ SETTING(alarm, LEDD_BOOL, LEDD_HAS_ALARM), .set = byte_set },
	{ SETTING(color, LEDD_ENUM, LEDD_HAS_COLOR), .choices = colors, .set = byte_set },
	{ .name = "dp", .type = LEDD_INT, .needs = LEDD_HAS_POINTS, .limit = dp_limit,
	  .get = dp_get, .set = dp_set },
	{ }
};

const struct ledd_folder ledd_sem_folders[] = {
	{ .properties = ledd_sem_properties },
	{ }
};

/* Adds the features that follow from the protocol's. */
static void derive_features(struct sem_unit *sem)
{
	struct ledd_unit *unit = &sem->unit;
	bool free_points = sem->dp_mode < SEM_DP_FIXED;

	if (sem->max_brightness)
		unit->features |= LEDD_HAS_BRIGHTNESS;
	if (!sem->numeric || (unit->features & LEDD_HAS_MARKS))
		unit->features |= LEDD_HAS_EXPIRY;
	if (!sem->numeric && free_points)
		unit->features |= LEDD_HAS_SCROLL;
	if (sem->numeric ? sem->dp_mode == SEM_DP_IN_BYTE : free_points && !sem->no_points)
		unit->features |= LEDD_HAS_POINTS;
}

static int sem_configure(struct ledd_unit *unit, struct ledd_state *base,
			 const struct ledd_options *options, struct ledd_reason *why)
{
	const struct sem_protocol *protocol = sem_protocol(to_sem_unit(unit));
	struct sem_state *state = to_sem_state(base);
	struct sem_unit *sem = to_sem_unit(unit);
	int err;

	err = ledd_options_check_range(options, LEDD_OPT_DIGITS, 1, protocol->max_digits, why) ?:
	      ledd_options_check_range(options, LEDD_OPT_DP_MODE, 0, protocol->max_dp_mode, why);
	if (err)
		return err;

	sem->dp_mode = ledd_option(options, LEDD_OPT_DP_MODE, protocol->dp_mode);
	sem->width = ledd_option(options, LEDD_OPT_DIGITS, protocol->digits);
	if (!sem->width)
		return ledd_fail(why, -EINVAL, "%s needs the option digits",
				 ledd_model_name(unit->model));

	err = protocol->configure(sem, options, why);
	if (err)
		return err;
	if (sem->dp_mode > sem->width)
		return ledd_fail(why, -EINVAL, "dp-mode %u puts the point beyond the %u digits",
				 sem->dp_mode, sem->width);

	derive_features(sem);
	unit->num_chars = sem->width;
	state->auto_brightness = true;
	state->brightness = sem->max_brightness;

	return 0;
}

/* Every change passes through here, and only a change does. */
static int sem_check(const struct ledd_unit *unit, struct ledd_state *state,
		     struct ledd_reason *why)
{
	to_sem_state(state)->written = true;

	return ledd_sem_check(unit, state, why);
}

static void sem_begin(struct ledd_unit *unit, const struct ledd_state *base, bool refresh)
{
	const struct sem_state *state = to_sem_state(base);
	struct sem_unit *sem = to_sem_unit(unit);

	/* A numeric frame without a text would have to make a number up. */
	sem->frame_due = sem->numeric ? state->has_text : state->written;
}

static int sem_next(struct ledd_unit *unit, const struct ledd_state *state,
		    struct ledd_request *request, struct ledd_reason *why)
{
	const struct sem_unit *sem = to_sem_unit(unit);

	if (!sem->frame_due)
		return 0;

	return ledd_sem_frame(sem, to_sem_state(state), request, why) ?: 1;
}

static bool sem_done(struct ledd_unit *unit, const struct ledd_state *state,
		     const struct ledd_reply *reply)
{
	if (reply && !ledd_modbus_is_exception(reply))
		to_sem_unit(unit)->frame_due = false;

	return false;
}

const struct ledd_model_ops ledd_sem_ops = {
	.configure = sem_configure,
	.check = sem_check,
	.begin = sem_begin,
	.next = sem_next,
	.done = sem_done,
};
