// SPDX-License-Identifier: GPL-2.0-or-later
/* The guidance sign's files. A property's id and mask are its register and its bits there. */
#include <linux/bitmap.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "common/text.h"
#include "link/modbus.h"
#include "models/signs/guidance.h"
#include "models/unit.h"

static int bits_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = ledd_image_peek(access, access->prop->id, access->prop->mask);

	return min_t(s64, value->number, 0);
}

static int put_field(const struct ledd_access *access, unsigned int index, u16 mask, u16 field)
{
	ledd_image_put(access, index, mask, field);
	ledd_image_doubt(access, index);

	return 0;
}

static int bits_set(const struct ledd_access *access, const struct ledd_value *value)
{
	return put_field(access, access->prop->id, access->prop->mask, value->number);
}

static int brightness_set(const struct ledd_access *access, const struct ledd_value *value)
{
	put_field(access, SIGN_MANUAL, LOW_BYTE, true);
	return bits_set(access, value);
}

static int max_brightness_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = SIGN_MAX_LEVEL;
	return 0;
}

static int auto_brightness_get(const struct ledd_access *access, struct ledd_value *value)
{
	int err = bits_get(access, value);

	value->number = !value->number;
	return err;
}

static int auto_brightness_set(const struct ledd_access *access, const struct ledd_value *value)
{
	if (value->number)
		ledd_image_release(access, SIGN_LEVEL, 1);

	return put_field(access, SIGN_MANUAL, LOW_BYTE, !value->number);
}

static int blink_get(const struct ledd_access *access, struct ledd_value *value)
{
	int err = bits_get(access, value);

	value->number = value->number == EFFECT_FLASH;
	return err;
}

/* Turning it off leaves any other effect as it is. */
static int blink_set(const struct ledd_access *access, const struct ledd_value *value)
{
	u8 effect = ledd_image_merged(to_image(access->unit), access->state, SIGN_EFFECT) >> 8;

	if (value->number)
		effect = EFFECT_FLASH;
	else if (effect == EFFECT_FLASH || !effect || effect > SIGN_MAX_EFFECT)
		effect = EFFECT_IMMEDIATE;

	return put_field(access, SIGN_EFFECT, HIGH_BYTE, effect);
}

static int temperature_get(const struct ledd_access *access, struct ledd_value *value)
{
	int err = bits_get(access, value);

	value->number *= 1000;
	return err;
}

static int list_bytes(const struct ledd_access *access, unsigned int count,
		      struct ledd_value *value)
{
	unsigned int i;

	for (i = 0; i < count; i++) {
		int byte = sign_peek_byte(access, i);

		if (byte < 0)
			return byte;
		ledd_value_print(value, i ? " %d" : "%d", byte);
	}

	return 0;
}

static int hourly_get(const struct ledd_access *access, struct ledd_value *value)
{
	return list_bytes(access, SIGN_HOURS, value);
}

static int hourly_set(const struct ledd_access *access, const struct ledd_value *value)
{
	char *words = value->text;
	unsigned int hour = 0;
	const char *word;
	s64 level;
	int err = 0;

	strreplace(words, ',', ' ');
	strreplace(words, ';', ' ');
	while (!err && (word = ledd_text_word(&words))) {
		err = hour == SIGN_HOURS ? -EINVAL : ledd_text_integer(word, &level);
		if (!err && (level < 0 || level > SIGN_MAX_LEVEL))
			err = -ERANGE;
		if (!err)
			sign_put_byte(access, hour++, level);
	}
	if (err || hour < SIGN_HOURS)
		return ledd_fail(access->why, err ?: -EINVAL, "%s is %d levels from 0 to %d",
				 access->prop->name, SIGN_HOURS, SIGN_MAX_LEVEL);

	return 0;
}

static unsigned int test_modules(const struct ledd_access *access)
{
	u16 size = to_sign(access->unit)->held[SIGN_TEST_MODULES].value;

	return min((size >> 8) * (size & LOW_BYTE), SIGN_MAX_MODULES);
}

static int module_rates_get(const struct ledd_access *access, struct ledd_value *value)
{
	return access->live ? list_bytes(access, test_modules(access), value) : -ENODATA;
}

static int faulty_segments_get(const struct ledd_access *access, struct ledd_value *value)
{
	unsigned int count = sign_segments(to_sign(access->unit)), segment;
	DECLARE_BITMAP(faulty, SIGN_MAX_SEGMENTS) = { };

	if (!access->live)
		return -ENODATA;

	for (segment = 0; segment < count; segment++)
		__assign_bit(segment, faulty,
			     ledd_image_peek(access, SIGN_SEGMENT_FAULTS + segment / 16,
					     BIT(segment % 16)));
	ledd_value_print(value, "%*pbl", count, faulty);

	return 0;
}

static int test_command(const struct ledd_access *access, const struct ledd_value *value,
			struct ledd_request *request)
{
	sign_begin_command(access, request);
	ledd_modbus_append(request, value->number);
	request->flags |= LEDD_ONLY_ONCE;

	return 0;
}

static int text_limit(const struct ledd_unit *unit)
{
	return unit->num_chars;
}

/* How many registers a property's value spans. */
unsigned int ledd_sign_registers_of(const struct ledd_access *access)
{
	const struct sign *sign = to_sign(access->unit);

	switch (access->prop->id) {
	case SIGN_TEST_TIME:
		return 2;
	case SIGN_CLOCK:
		return SIGN_CLOCK_REGISTERS;
	case SIGN_MODULE_FAULT_RATES:
		return DIV_ROUND_UP(test_modules(access), 2);
	case SIGN_SEGMENT_FAULTS:
		return DIV_ROUND_UP(sign_segments(sign), 16);
	case SIGN_TEXT:
		return sign_words(sign);
	case SIGN_BAND:
		return DIV_ROUND_UP(sign_segments(sign), SEGMENTS_A_REGISTER);
	case SIGN_HOURLY:
		return SIGN_HOURS / 2;
	default:
		return 1;
	}
}

const char *const ledd_sign_picture_stand_ins[] = { "0", "keep", NULL };
static const char *const interval_units[] = { "day", "hour", "minute", NULL };

#define FIELD(file, kind, index, bits) \
	.name = (file), .type = (kind), .id = (index), .mask = (bits)
#define LIVE(file, kind, index, bits) FIELD(file, kind, index, bits), .flags = LEDD_LIVE
#define SETTING(file, kind, index, bits) \
	LIVE(file, kind, index, bits), .get = bits_get, .set = bits_set
#define READING(file, index, bits, highest) \
	LIVE(file, LEDD_INT, index, bits), .max = (highest), .needs = LEDD_HAS_REPLIES, \
	.get = bits_get
#define WORDS(file, index) LIVE(file, LEDD_WORDS, index, 0)
#define START(file, index) \
	FIELD(file, LEDD_BOOL, index, 0), .flags = LEDD_COMMAND, .command = test_command
#define TEXT \
	FIELD("text", LEDD_TEXT, SIGN_TEXT, 0), .flags = LEDD_LIVE | LEDD_CONTENT, \
	.limit = text_limit, .get = ledd_sign_text_get, .set = ledd_sign_text_set

static const struct ledd_property display_properties[] = {
	{ TEXT },
	{ LIVE("blink", LEDD_BOOL, SIGN_EFFECT, HIGH_BYTE), .get = blink_get, .set = blink_set },
	{ LIVE("brightness", LEDD_LEVEL, SIGN_LEVEL, LOW_BYTE), .max = SIGN_MAX_LEVEL,
	  .get = bits_get, .set = brightness_set },
	{ .name = "max_brightness", .type = LEDD_INT, .max = SIGN_MAX_LEVEL,
	  .get = max_brightness_get },
	{ LIVE("auto_brightness", LEDD_BOOL, SIGN_MANUAL, LOW_BYTE), .get = auto_brightness_get,
	  .set = auto_brightness_set },
	{ SETTING("screen_on", LEDD_BOOL, SIGN_SCREEN_ON, LOW_BYTE) },
	{ SETTING("watchdog_s", LEDD_INT, SIGN_WATCHDOG, U16_MAX), .max = U16_MAX },
	/* The whole register, since the sign may refuse the read that half of one would take. */
	{ SETTING("virtual_link", LEDD_BOOL, SIGN_VIRTUAL_LINK, U16_MAX) },
	{ FIELD("clock", LEDD_WORDS, SIGN_CLOCK, 0), .flags = LEDD_LIVE | LEDD_COMMAND,
	  .get = ledd_sign_clock_get, .command = ledd_sign_clock_command },
	{ FIELD("temperature", LEDD_INT, SIGN_TEMPERATURE, LOW_BYTE), .max = 255000,
	  .flags = LEDD_LIVE | LEDD_SENSOR, .needs = LEDD_HAS_REPLIES, .get = temperature_get },
	{ }
};

static const struct ledd_property area_properties[] = {
	{ TEXT },
	{ SETTING("effect", LEDD_INT, SIGN_EFFECT, HIGH_BYTE), .max = SIGN_MAX_EFFECT },
	{ SETTING("interval", LEDD_INT, SIGN_EFFECT, LOW_BYTE), .max = U8_MAX },
	{ SETTING("font", LEDD_INT, SIGN_FONT, HIGH_BYTE), .min = 1, .max = 4 },
	{ SETTING("font_size", LEDD_INT, SIGN_FONT, LOW_BYTE), .max = 5 },
	{ SETTING("picture", LEDD_INT, SIGN_PICTURE, HIGH_BYTE), .max = U8_MAX },
	{ SETTING("picture_type", LEDD_INT, SIGN_PICTURE, LOW_BYTE), .max = U8_MAX },
	{ READING("state", SIGN_TEXT_STATUS, LOW_BYTE, 1) },
	{ LEDD_EXPIRE_MS },
	{ LEDD_EXPIRED },
	{ LEDD_EXPIRE_BLINK },
	{ LEDD_STAND_IN("expire_picture", LEDD_BACKDROP, ledd_sign_picture_stand_ins) },
	{ LEDD_SHOWN_TEXT },
	{ LEDD_SHOWN_BLINK },
	{ }
};

static const struct ledd_property band_properties[] = {
	{ FIELD("segments", LEDD_WORDS, SIGN_BAND, 0), .flags = LEDD_LIVE | LEDD_CONTENT,
	  .get = ledd_sign_band_get, .set = ledd_sign_band_set },
	{ READING("state", SIGN_BAND_STATUS, LOW_BYTE, 1) },
	{ LEDD_EXPIRE_MS },
	{ LEDD_EXPIRED },
	{ LEDD_STAND_IN("expire_color", LEDD_COLOR, ledd_sign_band_colors) },
	{ .name = "shown", .type = LEDD_WORDS, .flags = LEDD_SHOWN, .get = ledd_sign_band_shown },
	{ }
};

static const struct ledd_property light_properties[] = {
	{ WORDS("hourly_brightness", SIGN_HOURLY), .get = hourly_get, .set = hourly_set },
	{ SETTING("lamp_threshold", LEDD_INT, SIGN_LAMP_THRESHOLD, LOW_BYTE),
	  .max = SIGN_MAX_LEVEL },
	{ SETTING("current_red", LEDD_INT, SIGN_CURRENTS, HIGH_BYTE), .max = 63 },
	{ SETTING("current_green", LEDD_INT, SIGN_CURRENTS, LOW_BYTE), .max = 63 },
	{ }
};

static const struct ledd_property self_test_properties[] = {
	{ WORDS("time", SIGN_TEST_TIME), .get = ledd_sign_time_get, .set = ledd_sign_time_set },
	{ SETTING("interval_unit", LEDD_ENUM, SIGN_TEST_INTERVAL, HIGH_BYTE), .min = 1,
	  .choices = interval_units },
	{ SETTING("interval", LEDD_INT, SIGN_TEST_INTERVAL, LOW_BYTE), .max = 59 },
	{ START("text_start", SIGN_TEXT_TEST) },
	{ SETTING("text_unit", LEDD_INT, SIGN_TEXT_TEST_UNIT, LOW_BYTE), .min = 1, .max = 2 },
	{ READING("text_fault_rate", SIGN_TEXT_FAULT_RATE, U16_MAX, 100) },
	{ WORDS("module_fault_rates", SIGN_MODULE_FAULT_RATES), .needs = LEDD_HAS_REPLIES,
	  .get = module_rates_get },
	{ START("band_start", SIGN_BAND_TEST) },
	{ SETTING("band_unit", LEDD_INT, SIGN_BAND_TEST_UNIT, LOW_BYTE), .min = 1, .max = 2 },
	{ READING("band_fault_rate", SIGN_BAND_FAULT_RATE, U16_MAX, 100) },
	{ WORDS("faulty_segments", SIGN_SEGMENT_FAULTS), .needs = LEDD_HAS_REPLIES,
	  .get = faulty_segments_get },
	{ }
};

static const struct ledd_property fault_properties[] = {
	{ READING("text_bits", SIGN_TEXT_STATUS, HIGH_BYTE, U8_MAX) },
	{ READING("text_software", SIGN_TEXT_FAULTS, HIGH_BYTE, U8_MAX) },
	{ READING("text_hardware", SIGN_TEXT_FAULTS, LOW_BYTE, U8_MAX) },
	{ READING("band_bits", SIGN_BAND_STATUS, HIGH_BYTE, U8_MAX) },
	{ READING("band_software", SIGN_BAND_FAULTS, HIGH_BYTE, U8_MAX) },
	{ READING("band_hardware", SIGN_BAND_FAULTS, LOW_BYTE, U8_MAX) },
	{ }
};

static const struct ledd_property geometry_properties[] = {
	{ READING("text_units", SIGN_TEXT_UNITS, LOW_BYTE, U8_MAX) },
	{ READING("band_units", SIGN_BAND_UNITS, LOW_BYTE, U8_MAX) },
	{ READING("fixed_units", SIGN_FIXED_UNITS, LOW_BYTE, U8_MAX) },
	{ READING("test_modules_x", SIGN_TEST_MODULES, HIGH_BYTE, U8_MAX) },
	{ READING("test_modules_y", SIGN_TEST_MODULES, LOW_BYTE, U8_MAX) },
	{ READING("text_words", SIGN_WORDS, U16_MAX, U16_MAX) },
	{ READING("text_modules_x", SIGN_TEXT_MODULES, HIGH_BYTE, U8_MAX) },
	{ READING("text_modules_y", SIGN_TEXT_MODULES, LOW_BYTE, U8_MAX) },
	{ READING("band_fault_threshold", SIGN_BAND_THRESHOLD, LOW_BYTE, U8_MAX) },
	{ READING("band_segments", SIGN_SEGMENTS, U16_MAX, U16_MAX) },
	{ READING("band_blocks", SIGN_BAND_BLOCKS, LOW_BYTE, U8_MAX) },
	{ READING("band_modules", SIGN_BAND_MODULES, HIGH_BYTE, U8_MAX) },
	{ READING("band_module_dots", SIGN_BAND_MODULES, LOW_BYTE, U8_MAX) },
	{ }
};

const struct ledd_folder ledd_sign_folders[] = {
	{ .properties = display_properties },
	{ .name = "area", .instances = 1, .properties = area_properties },
	{ .name = "band", .properties = band_properties, .first = SIGN_BAND_TEXT },
	{ .name = "light", .properties = light_properties },
	{ .name = "self_test", .properties = self_test_properties },
	{ .name = "fault", .properties = fault_properties },
	{ .name = "geometry", .properties = geometry_properties },
	{ }
};
