// SPDX-License-Identifier: GPL-2.0-or-later
/* The Bidisp3's files. A property's id is its register, in area 0 if it has one. */
#include <linux/kernel.h>

#include "link/modbus.h"
#include "models/signs/bidisp3.h"
#include "models/signs/charset.h"
#include "models/unit.h"

#define MAX_BRIGHTNESS		100
#define COLOR_RED		1
#define COLOR_DEFAULT		4
#define DEGREES_A_STEP		90

/* Most texts end within this many characters, so reading starts with no more. */
#define SHORT_TEXT_CHARS	32U

static unsigned int index_of(const struct ledd_access *access)
{
	return access->prop->id + access->instance * AREA_SIZE;
}

static int register_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = ledd_image_peek(access, index_of(access), U16_MAX);

	return min_t(s64, value->number, 0);
}

static int put_register(const struct ledd_access *access, u16 value)
{
	ledd_image_put(access, index_of(access), U16_MAX, value);
	ledd_image_doubt(access, index_of(access));

	return 0;
}

static int register_set(const struct ledd_access *access, const struct ledd_value *value)
{
	return put_register(access, value->number);
}

static int color_set(const struct ledd_access *access, const struct ledd_value *value)
{
	return put_register(access, value->number == COLOR_DEFAULT ? COLOR_RED : value->number);
}

static int rotate_get(const struct ledd_access *access, struct ledd_value *value)
{
	int err = register_get(access, value);

	value->number *= DEGREES_A_STEP;
	return err;
}

static int rotate_set(const struct ledd_access *access, const struct ledd_value *value)
{
	u16 degrees = value->number;

	if (degrees % DEGREES_A_STEP)
		return ledd_fail(access->why, -EINVAL, "rotate is 0, 90, 180 or 270");

	return put_register(access, degrees / DEGREES_A_STEP);
}

static int max_brightness_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = MAX_BRIGHTNESS;
	return 0;
}

/* The display has both in tenths; hwmon wants thousandths. */
static int sensor_get(const struct ledd_access *access, struct ledd_value *value)
{
	int err = register_get(access, value);

	if (err)
		return err;

	/* This is how a sign bit would look, if the display does not use two's complement. */
	value->number = (s16)value->number * 100;
	if (value->number < access->prop->min)
		return ledd_fail(access->why, -EREMOTEIO, "the display reports an impossible %s",
				 access->prop->name);

	return 0;
}

static int version_get(const struct ledd_access *access, struct ledd_value *value)
{
	unsigned int index = index_of(access);
	unsigned int end = index == BIDISP_FIRMWARE ? BIDISP_LAYOUT : BIDISP_WIDTH;

	for (; index < end; index++) {
		int part = ledd_image_peek(access, index, U16_MAX);

		if (part < 0)
			return part;
		ledd_value_print(value, value->len ? ".%02d" : "%d", part);
	}

	return 0;
}

static bool latin9_has(const u8 *code, int len)
{
	return len == 1 && *code >= 0xa0;
}

static const struct ledd_charset latin9 = { .has = latin9_has };

static int text_get(const struct ledd_access *access, struct ledd_value *value)
{
	u8 text[BIDISP_TEXT_CHARS];
	unsigned int len;

	for (len = 0; len < BIDISP_TEXT_CHARS; len++) {
		int c = ledd_image_peek(access, index_of(access) + len, U8_MAX);

		if (c < 0)
			return c;
		if (!c)
			break;
		text[len] = c;
	}

	return ledd_charset_decode(&latin9, access, text, len, value);
}

/* The text and its terminator are the user's; what lies beyond is nobody's concern. */
void ledd_bidisp3_put_text(const struct ledd_access *access, const u8 *text, unsigned int len)
{
	unsigned int index = bidisp_area(access->instance) + AREA_TEXT, i;
	const struct ledd_image *image = to_image(access->unit);
	const struct ledd_held *held = &image->held[index];
	bool unchanged = true;

	ledd_image_release(access, index, BIDISP_TEXT_CHARS);
	for (i = 0; i <= len && i < BIDISP_TEXT_CHARS; i++) {
		u8 c = i < len ? text[i] : 0;

		unchanged &= held[i].value == c;
		ledd_image_put(access, index + i, U16_MAX, c);
	}

	/*
	 * A stale first character has the whole text sent. That would hide a long one
	 * for a moment, so its end stands for it when it is only repeated.
	 */
	if (ledd_image_is_blind(image))
		ledd_image_doubt(access, index);
	else if (unchanged)
		ledd_image_doubt(access, i > image->max_write ? index + i - 1 : index);
}

static int text_set(const struct ledd_access *access, const struct ledd_value *value)
{
	u8 text[BIDISP_TEXT_CHARS];
	int len;

	len = ledd_charset_encode(&latin9, access, value, text, sizeof(text));
	if (len < 0)
		return len;

	ledd_bidisp3_put_text(access, text, len);
	return 0;
}

static int command(const struct ledd_access *access, const struct ledd_value *value,
		   struct ledd_request *request)
{
	ledd_modbus_write(request, access->unit->address,
			  to_image(access->unit)->address(index_of(access)));
	ledd_modbus_append(request, value->number);

	return 0;
}

/* Each time wears the display's memory. */
static int save_command(const struct ledd_access *access, const struct ledd_value *value,
			struct ledd_request *request)
{
	command(access, value, request);
	request->flags |= LEDD_ONLY_ONCE;

	return 0;
}

/* clear and restore reset registers behind the image's back. The text's age stays. */
static void reset(const struct ledd_access *access, unsigned int index, unsigned int count)
{
	ledd_image_release(access, index, count);
	ledd_image_forget(to_image(access->unit), index, count);
	if (index <= BIDISP_AREA0) {
		to_image(access->unit)->text_replaced = false;
		access->state->is_message = false;
	}
}

static int cleared(const struct ledd_access *access, const struct ledd_value *value)
{
	if (value->number) {
		reset(access, BIDISP_BRIGHTNESS, BIDISP_REGISTERS - BIDISP_BRIGHTNESS);
		to_bidisp(access->unit)->veiled = 0;
		to_bidisp(access->unit)->touched = 0;
	}

	return 0;
}

static int restored(const struct ledd_access *access, const struct ledd_value *value)
{
	unsigned int index = bidisp_area(access->instance);
	bool had_text = wanted_of(access->state)[index + AREA_TEXT].owned;

	if (!value->number)
		return 0;

	reset(access, index, AREA_SIZE);
	to_bidisp(access->unit)->veiled &= ~BIT(access->instance);
	/* The manual promises only that the parameters are reset. */
	if (had_text)
		ledd_bidisp3_put_text(access, NULL, 0);

	return 0;
}

/* Until the display has been identified, the largest one's. */
static int size_of(const struct ledd_unit *unit, enum bidisp_register index, int largest)
{
	return to_image(unit)->held[index].value ?: largest;
}

static int width_limit(const struct ledd_unit *unit)
{
	return size_of(unit, BIDISP_WIDTH, BIDISP_MAX_WIDTH);
}

static int height_limit(const struct ledd_unit *unit)
{
	return size_of(unit, BIDISP_HEIGHT, BIDISP_MAX_HEIGHT);
}

static int x_limit(const struct ledd_unit *unit)
{
	return width_limit(unit) - 1;
}

static int y_limit(const struct ledd_unit *unit)
{
	return height_limit(unit) - 1;
}

/* How many characters to have read in all: as many as were, if the text has ended. */
static unsigned int chars_to_read(const struct ledd_held *text, unsigned int have_read)
{
	unsigned int i;

	for (i = 0; i < min_t(unsigned int, have_read, BIDISP_TEXT_CHARS); i++)
		if (!(u8)text[i].value)
			return 0;

	return have_read ? BIDISP_TEXT_CHARS : SHORT_TEXT_CHARS;
}

int ledd_bidisp3_query(struct ledd_unit *unit, struct ledd_query *query,
		       struct ledd_request *request)
{
	unsigned int index = index_of(&query->access), count = 1;
	struct ledd_image *image = to_image(unit);

	if (query->access.prop->get == text_get)
		count = chars_to_read(&image->held[index], query->cursor);
	else if (query->access.prop->get == version_get)
		count = BIDISP_WIDTH - index;

	return ledd_image_fetch(image, &query->cursor, index, count, request);
}

static const char *const fonts[] = { "small", "large", "centered", NULL };
static const char *const haligns[] = { "left", "right", "center", NULL };
static const char *const valigns[] = { "top", "bottom", "center", NULL };
static const char *const colors[] = { "off", "red", "green", "yellow", NULL };
static const char *const colors_or_default[] = { "off", "red", "green", "yellow", "default", NULL };
static const char *const colors_or_keep[] = { "off", "red", "green", "yellow", "keep", NULL };

#define REGISTER(file, kind, index) .name = (file), .type = (kind), .id = (index)
#define READING(file, kind, index) \
	REGISTER(file, kind, index), .flags = LEDD_LIVE, .needs = LEDD_HAS_REPLIES
#define SENSOR(file, index) \
	REGISTER(file, LEDD_INT, index), .flags = LEDD_LIVE | LEDD_SENSOR, \
	.needs = LEDD_HAS_REPLIES, .get = sensor_get
#define SETTING(file, kind, index) \
	REGISTER(file, kind, index), .flags = LEDD_LIVE, .get = register_get, .set = register_set
#define ATTRIBUTE(file, kind, offset) SETTING(file, kind, BIDISP_AREA0 + (offset))
#define COMMAND(file, index, frame) \
	REGISTER(file, LEDD_BOOL, index), .flags = LEDD_COMMAND, .command = (frame)
#define TEXT \
	REGISTER("text", LEDD_TEXT, BIDISP_AREA0 + AREA_TEXT), .max = BIDISP_TEXT_CHARS, \
	.flags = LEDD_LIVE | LEDD_CONTENT, .get = text_get, .set = text_set

static const struct ledd_property display_properties[] = {
	{ TEXT },
	{ REGISTER("color", LEDD_ENUM, BIDISP_AREA0 + AREA_COLOR), .flags = LEDD_LIVE,
	  .choices = colors_or_default, .get = register_get, .set = color_set },
	{ ATTRIBUTE("blink", LEDD_BOOL, AREA_BLINK) },
	{ SETTING("brightness", LEDD_LEVEL, BIDISP_BRIGHTNESS), .max = MAX_BRIGHTNESS },
	{ .name = "max_brightness", .type = LEDD_INT, .max = MAX_BRIGHTNESS,
	  .get = max_brightness_get },
	{ SETTING("locate", LEDD_BOOL, BIDISP_LOCATE) },
	{ COMMAND("save_brightness", BIDISP_SAVE_BRIGHTNESS, save_command) },
	{ COMMAND("clear", BIDISP_CLEAR, command), .set = cleared },
	{ READING("width", LEDD_INT, BIDISP_WIDTH), .max = BIDISP_MAX_WIDTH, .get = register_get },
	{ READING("height", LEDD_INT, BIDISP_HEIGHT), .max = BIDISP_MAX_HEIGHT,
	  .get = register_get },
	{ READING("firmware_version", LEDD_WORDS, BIDISP_FIRMWARE), .get = version_get },
	{ READING("layout_version", LEDD_WORDS, BIDISP_LAYOUT), .get = version_get },
	{ SENSOR("temperature", BIDISP_TEMPERATURE), .min = -72700, .max = 290200 },
	{ SENSOR("voltage", BIDISP_VOLTAGE), .max = 34300 },
	{ }
};

static const struct ledd_property area_properties[] = {
	{ TEXT },
	{ ATTRIBUTE("x", LEDD_INT, AREA_X), .limit = x_limit },
	{ ATTRIBUTE("y", LEDD_INT, AREA_Y), .limit = y_limit },
	{ ATTRIBUTE("width", LEDD_INT, AREA_WIDTH), .min = 1, .limit = width_limit },
	{ ATTRIBUTE("height", LEDD_INT, AREA_HEIGHT), .min = 1, .limit = height_limit },
	{ ATTRIBUTE("font", LEDD_ENUM, AREA_FONT), .choices = fonts },
	{ ATTRIBUTE("spacing", LEDD_INT, AREA_SPACING), .max = 8 },
	{ ATTRIBUTE("halign", LEDD_ENUM, AREA_HALIGN), .choices = haligns },
	{ ATTRIBUTE("valign", LEDD_ENUM, AREA_VALIGN), .choices = valigns },
	{ ATTRIBUTE("fixed_width", LEDD_BOOL, AREA_FIXED_WIDTH) },
	{ ATTRIBUTE("color", LEDD_ENUM, AREA_COLOR), .choices = colors },
	{ ATTRIBUTE("background", LEDD_ENUM, AREA_BACKGROUND), .choices = colors },
	{ REGISTER("rotate", LEDD_INT, BIDISP_AREA0 + AREA_ROTATE), .flags = LEDD_LIVE, .max = 270,
	  .get = rotate_get, .set = rotate_set },
	{ ATTRIBUTE("scroll", LEDD_INT, AREA_SCROLL), .max = 15 },
	{ ATTRIBUTE("blink", LEDD_BOOL, AREA_BLINK) },
	{ ATTRIBUTE("show", LEDD_BOOL, AREA_SHOW) },
	{ COMMAND("restore", BIDISP_AREA0 + AREA_RESTORE, command), .set = restored },
	{ LEDD_EXPIRE_MS },
	{ LEDD_EXPIRED },
	{ LEDD_EXPIRE_COLOR },
	{ LEDD_EXPIRE_BLINK },
	{ LEDD_STAND_IN("expire_background", LEDD_BACKDROP, colors_or_keep) },
	{ .name = "may_be_cut", .type = LEDD_BOOL, .get = ledd_bidisp3_may_be_cut },
	{ LEDD_SHOWN_TEXT },
	{ LEDD_SHOWN_COLOR },
	{ LEDD_SHOWN_BLINK },
	{ }
};

const struct ledd_folder ledd_bidisp3_folders[] = {
	{ .properties = display_properties },
	{ .name = "area", .instances = BIDISP_AREAS, .properties = area_properties },
	{ }
};
