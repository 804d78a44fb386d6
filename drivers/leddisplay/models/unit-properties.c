// SPDX-License-Identifier: GPL-2.0-or-later
/* The properties that do not depend on a display's protocol. */
#include <linux/kernel.h>
#include <linux/string.h>

#include "common/text.h"
#include "models/unit.h"

const char *const ledd_link_names[] = { "unknown", "online", "offline", "unconfirmed", NULL };

const char *const ledd_health_names[] = {
	"stale", "offline", "refusing", "fault", "expired", "unknown", "unconfirmed", "ok", NULL
};

static const char *const condition_names[] = { "expired", "fault", NULL };

static const struct mark {
	const char *word;
	u8 mask;
	u8 bits;
} marks[] = {
	{ "g", LEDD_MARK_UNIT, LEDD_MARK_G },
	{ "kg", LEDD_MARK_UNIT, LEDD_MARK_KG },
	{ "t", LEDD_MARK_UNIT, LEDD_MARK_T },
	{ "minus", LEDD_MARK_MINUS, LEDD_MARK_MINUS },
	{ "stable", LEDD_MARK_STABLE, LEDD_MARK_STABLE },
	{ "net", LEDD_MARK_NET, LEDD_MARK_NET },
	{ "under", LEDD_MARK_UNDER, LEDD_MARK_UNDER },
	{ "over", LEDD_MARK_OVER, LEDD_MARK_OVER },
	{ }
};

static int status_get(const struct ledd_access *access, struct ledd_value *value)
{
	const struct ledd_state *state = access->state;
	const struct mark *mark;

	ledd_value_print(value, "%s%s%s", ledd_link_names[access->unit->link],
			 state->expired & BIT(0) ? " expired" : "",
			 access->unit->fault ? " fault" : "");
	for (mark = marks; mark->word; mark++)
		if ((state->marks & mark->mask) == mark->bits)
			ledd_value_print(value, " %s", mark->word);

	return 0;
}

static int add_mark(u8 *byte, const char *word, struct ledd_reason *why)
{
	const struct mark *mark = marks;
	struct ledd_quote quote;

	if (ledd_text_choice(ledd_link_names, word) >= 0 ||
	    ledd_text_choice(condition_names, word) >= 0)
		return 0;

	while (mark->word && strcmp(mark->word, word))
		mark++;
	if (!mark->word)
		return ledd_fail(why, -EINVAL,
				 "status takes g, kg, t, minus, stable, net, under and over, not %s",
				 ledd_quote(&quote, word));
	if ((*byte & mark->mask) && (*byte & mark->mask) != mark->bits)
		return ledd_fail(why, -EINVAL, "status takes only one of g, kg and t");

	*byte |= mark->bits;
	return 0;
}

static int status_set(const struct ledd_access *access, const struct ledd_value *value)
{
	char *words = value->text;
	const char *word;
	s64 raw;
	int err;

	ledd_touch(access, access->unit->text_part);
	err = ledd_text_integer(words, &raw);
	if (err != -EINVAL) {
		if (err || raw < 0 || raw > U8_MAX || (raw & LEDD_MARK_UNIT) > LEDD_MARK_T)
			return ledd_fail(access->why, -ERANGE,
					 "status as a number is a byte whose unit bits are 0 to 3");
		access->state->marks = raw;
		return 0;
	}

	access->state->marks = 0;
	while ((word = ledd_text_word(&words))) {
		err = add_mark(&access->state->marks, word, access->why);
		if (err)
			return err;
	}

	return 0;
}

/* A period's id is the offset of its member. */
static u32 *period_of(const struct ledd_access *access)
{
	return (void *)&access->state->periods + access->prop->id;
}

static int period_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = *period_of(access);
	return 0;
}

static int period_set(const struct ledd_access *access, const struct ledd_value *value)
{
	*period_of(access) = value->number;
	return 0;
}

int ledd_expire_ms_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = access->state->periods.expire_ms[access->instance];
	return 0;
}

int ledd_expire_ms_set(const struct ledd_access *access, const struct ledd_value *value)
{
	access->state->periods.expire_ms[access->instance] = value->number;
	return 0;
}

int ledd_expired_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = !!(access->state->expired & BIT(access->instance));
	return 0;
}

/* This and the message take effect after the rest of their change, whatever its order. */
int ledd_expired_set(const struct ledd_access *access, const struct ledd_value *value)
{
	if (!value->number)
		return ledd_fail(access->why, -EINVAL,
				 "expired takes only 1; the next text ends it");

	access->change->taken_off |= BIT(access->instance);
	return 0;
}

static int message_set(const struct ledd_access *access, const struct ledd_value *value)
{
	access->change->message = container_of(value, struct ledd_item, value);
	return 0;
}

static int message_get(const struct ledd_access *access, struct ledd_value *value)
{
	struct ledd_access text = *access;

	text.prop = ledd_text_property(access->unit);

	return access->state->is_message ? text.prop->get(&text, value) : 0;
}

static int message_limit(const struct ledd_unit *unit)
{
	return ledd_property_max(ledd_text_property(unit), unit);
}

static u8 *stand_in_of(const struct ledd_access *access)
{
	unsigned int row = access->prop->mask == LEDD_MESSAGE_ROW ? LEDD_MESSAGE_ROW :
								    access->instance;

	return &access->state->stand_ins[row][access->prop->id];
}

int ledd_stand_in_get(const struct ledd_access *access, struct ledd_value *value)
{
	u8 stand_in = *stand_in_of(access);

	value->number = stand_in == LEDD_NO_STAND_IN ? ledd_property_max(access->prop, NULL) :
			stand_in - 1;
	return 0;
}

int ledd_stand_in_set(const struct ledd_access *access, const struct ledd_value *value)
{
	bool is_kept = !strcmp(access->prop->choices[value->number], "keep");

	*stand_in_of(access) = is_kept ? LEDD_NO_STAND_IN : value->number + 1;
	return 0;
}

static int health_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = access->unit->health;
	return 0;
}

static int model_get(const struct ledd_access *access, struct ledd_value *value)
{
	ledd_value_print(value, "%s", ledd_model_name(access->unit->model));
	return 0;
}

static int address_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = access->unit->address;
	return 0;
}

static int label_get(const struct ledd_access *access, struct ledd_value *value)
{
	ledd_value_print(value, "%s", access->unit->label);
	return 0;
}

static int options_get(const struct ledd_access *access, struct ledd_value *value)
{
	ledd_value_print(value, "%s", access->unit->options);
	return 0;
}

static int has_text_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = !!(access->state->written & ~access->unit->lights);
	return 0;
}

static int num_chars_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = access->unit->num_chars;
	return 0;
}

#define PERIOD(member, feature)								\
	.name = __stringify(member), .type = LEDD_INT, .flags = LEDD_LOCAL, .max = S32_MAX,	\
	.needs = (feature), .id = offsetof(struct ledd_periods, member),			\
	.get = period_get, .set = period_set

#define FOR_MESSAGE(file, setting, feature, words) \
	LEDD_STAND_IN(file, setting, words), .needs = (feature), .mask = LEDD_MESSAGE_ROW

#define STATUS(feature) \
	.name = "status", .type = LEDD_WORDS, .flags = LEDD_OF_TEXT, .needs = (feature), \
	.get = status_get

static const struct ledd_property unit_properties[] = {
	{ STATUS(LEDD_HAS_MARKS), .set = status_set },
	{ STATUS(LEDD_HAS_NO_MARKS) },
	{ PERIOD(refresh_ms, LEDD_HAS_REFRESH) },
	{ LEDD_EXPIRE_MS },
	{ PERIOD(scroll_step_ms, LEDD_HAS_SCROLL) },
	{ .name = "model", .type = LEDD_WORDS, .get = model_get },
	{ .name = "address", .type = LEDD_INT, .max = U8_MAX, .get = address_get },
	{ .name = "label", .type = LEDD_TEXT, .get = label_get },
	{ .name = "num_chars", .type = LEDD_INT, .max = U16_MAX, .get = num_chars_get },
	{ .name = "options", .type = LEDD_TEXT, .get = options_get },
	{ .name = "has_text", .type = LEDD_BOOL, .flags = LEDD_OF_TEXT, .get = has_text_get },
	{ .name = "health", .type = LEDD_ENUM, .choices = ledd_health_names, .get = health_get },
	{ LEDD_EXPIRED },
	{ LEDD_EXPIRE_COLOR },
	{ LEDD_STAND_IN("expire_alarm", LEDD_ALARM, ledd_switch_stand_ins),
	  .needs = LEDD_HAS_ALARM },
	{ LEDD_EXPIRE_BLINK },
	{ .name = "message", .type = LEDD_TEXT, .limit = message_limit, .get = message_get,
	  .set = message_set },
	{ PERIOD(message_ms, 0) },
	{ FOR_MESSAGE("message_color", LEDD_COLOR, LEDD_HAS_COLOR, ledd_color_stand_ins) },
	{ FOR_MESSAGE("message_blink", LEDD_BLINK, LEDD_HAS_BLINK, ledd_switch_stand_ins) },
	{ LEDD_SHOWN_TEXT },
	{ LEDD_SHOWN_COLOR },
	{ LEDD_SHOWN_BLINK },
	{ }
};

const struct ledd_folder ledd_unit_folders[] = {
	{ .properties = unit_properties },
	{ }
};
