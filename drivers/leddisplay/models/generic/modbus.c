// SPDX-License-Identifier: GPL-2.0-or-later
/* A described Modbus display: a write for its number or its text, and one for each setting. */
#include <linux/kernel.h>
#include <linux/string.h>

#include "link/modbus.h"
#include "models/generic/generic.h"

static_assert((int)GENERIC_BRIGHTNESS == SEG_BRIGHTNESS && (int)GENERIC_BLINK == SEG_BLINK &&
	      (int)GENERIC_COLOR == SEG_COLOR);

#define to_modbus(s)	container_of(s, struct generic_modbus, seg)

static int read_decimals(struct generic_modbus *modbus, struct ledd_options *options,
			 struct ledd_reason *why)
{
	const struct generic_layout *layout = &modbus->layout;
	struct seg_unit *seg = &modbus->seg;

	if (!layout->number.count || layout->fields[GENERIC_POINT].mask)
		return ledd_option_is_set(options, "decimals") ?
		       ledd_fail(why, -EINVAL, "decimals needs number-reg, and no point-reg") : 0;

	seg->fixed_by = "the option decimals";
	seg->decimals = ledd_option_or(options, "decimals", 0);
	if (seg->decimals >= seg->width)
		return ledd_fail(why, -EINVAL, "decimals must be less than digits");

	return 0;
}

/* Settings that share a register share a frame, and so one fate. */
static unsigned int choose_part(struct seg_unit *seg, enum generic_field_id id)
{
	const struct generic_layout *layout = &to_modbus(seg)->layout;
	const struct generic_field *fields = layout->fields;
	enum generic_field_id other;

	if (!fields[id].mask || generic_span_has(layout->block, fields[id].reg))
		return SEG_TEXT_PART;

	for (other = 0; other < id; other++)
		if (fields[other].mask && fields[other].reg == fields[id].reg)
			return seg->part_of[other];

	return seg->unit.parts++;
}

static int modbus_configure(struct seg_unit *seg, struct ledd_options *options,
			    struct ledd_reason *why)
{
	struct generic_layout *layout = &to_modbus(seg)->layout;
	enum generic_field_id id;
	int err;

	err = ledd_generic_read_layout(layout, options, why);
	if (err)
		return err;

	seg->sends_numbers = layout->number.count;
	seg->numeric = !layout->text.count;
	if (seg->fills_zeros && seg->sends_numbers)
		return ledd_fail(why, -EINVAL, "zero-fill is for text-reg, with no number-reg");
	if (!seg->sends_numbers)
		seg_free_all_points(seg);

	seg->max_brightness = layout->fields[GENERIC_BRIGHTNESS].count;
	if (layout->fields[GENERIC_BLINK].mask)
		seg->unit.features |= LEDD_HAS_BLINK;
	if (layout->fields[GENERIC_COLOR].mask)
		seg->unit.features |= LEDD_HAS_COLOR;
	for (id = 0; id < GENERIC_SETTINGS; id++)
		seg->part_of[id] = choose_part(seg, id);

	return read_decimals(to_modbus(seg), options, why);
}

/* What the settings put in a register. The default colour is the first. */
static u16 settings_in(const struct generic_layout *layout, const struct seg_state *state, u16 reg)
{
	u8 color = seg_setting(state, SEG_COLOR);
	const u8 codes[GENERIC_SETTINGS] = {
		[GENERIC_BRIGHTNESS] = state->settings[SEG_BRIGHTNESS].value - 1,
		[GENERIC_BLINK] = seg_setting(state, SEG_BLINK),
		[GENERIC_COLOR] = color - !!color,
	};
	enum generic_field_id id;
	u16 value = 0;

	for (id = 0; id < GENERIC_SETTINGS; id++)
		if (layout->fields[id].mask && layout->fields[id].reg == reg)
			value |= generic_code(&layout->fields[id], codes[id]);

	return value;
}

static void start_write(const struct generic_modbus *modbus, struct generic_span span,
			struct ledd_request *request)
{
	u8 address = modbus->seg.unit.address;

	if (span.count == 1 && modbus->layout.function == MODBUS_WRITE_REGISTER)
		ledd_modbus_write_one(request, address, span.first);
	else
		ledd_modbus_write(request, address, span.first);
}

static int encode_number(const struct generic_modbus *modbus, const struct seg_panel *panel,
			 struct ledd_request *request, struct ledd_reason *why)
{
	const struct generic_layout *layout = &modbus->layout;
	const struct generic_field *point = &layout->fields[GENERIC_POINT];
	const struct generic_field *sign = &layout->fields[GENERIC_SIGN];
	const struct ledd_number *number = &panel->number;
	s64 value = number->negative && !sign->mask ? -number->magnitude : number->magnitude;
	unsigned int reg;

	if (point->mask && number->decimals >= point->count)
		return ledd_fail(why, -ERANGE, "point-reg has codes for at most %u decimals",
				 point->count - 1);
	if (value < layout->type->lowest || value > layout->type->highest)
		return ledd_fail(why, -ERANGE,
				 "the digits make %lld, and the value-type holds %lld to %lld",
				 value, layout->type->lowest, layout->type->highest);

	start_write(modbus, layout->block, request);
	for (reg = layout->block.first; generic_span_has(layout->block, reg); reg++) {
		u16 word = settings_in(layout, panel->state, reg);

		if (generic_span_has(layout->number, reg))
			word |= seg_number_word(layout->type, value, reg - layout->number.first);
		if (point->mask && point->reg == reg)
			word |= generic_code(point, number->decimals);
		if (number->negative && sign->reg == reg)
			word |= sign->mask;
		ledd_modbus_append(request, word);
	}

	return 0;
}

static int encode_text(const struct generic_modbus *modbus, const struct seg_panel *panel,
		       struct ledd_request *request, struct ledd_reason *why)
{
	const struct generic_layout *layout = &modbus->layout;
	unsigned int room = layout->text.count * layout->chars_per_reg, len, i;
	u8 chars[2 * MODBUS_MAX_WRITE] = { };

	len = ledd_seg_spell(panel, panel->width, chars);
	if (len > room)
		return ledd_fail(why, -ERANGE,
				 "text takes %u characters with its blanks and points, and text-reg holds %u",
				 len, room);

	ledd_seg_fill_zeros(&modbus->seg, panel, chars, len);
	start_write(modbus, layout->text, request);
	for (i = 0; i < room; i += layout->chars_per_reg)
		ledd_modbus_append(request, layout->chars_per_reg == 1 ?
					    chars[i] : chars[i] << 8 | chars[i + 1]);

	return 0;
}

static int modbus_encode(const struct seg_unit *seg, const struct seg_panel *panel,
			 struct ledd_request *request, struct ledd_reason *why)
{
	if (panel->is_number)
		return encode_number(to_modbus(seg), panel, request, why);

	return encode_text(to_modbus(seg), panel, request, why);
}

static u16 setting_address(const struct seg_unit *seg, enum seg_setting_id id)
{
	return to_modbus(seg)->layout.fields[id].reg;
}

/* A register outside the block may be EEPROM, so it is written only when it must be. */
static bool next_setting(struct seg_unit *seg, const struct seg_state *state,
			 enum seg_setting_id id, struct ledd_request *request)
{
	struct generic_modbus *modbus = to_modbus(seg);
	u16 reg = setting_address(seg, id), value = settings_in(&modbus->layout, state, reg);

	if ((modbus->known & BIT(id)) && modbus->held[id] == value)
		return false;

	start_write(modbus, (struct generic_span){ reg, 1 }, request);
	ledd_modbus_append(request, value);
	return true;
}

/* A write that seems to have failed may have acted. */
static void setting_done(struct seg_unit *seg, const struct seg_state *state,
			 enum seg_setting_id id, const struct ledd_reply *reply)
{
	struct generic_modbus *modbus = to_modbus(seg);

	if (reply->verdict == LEDD_REFUSED)
		return;

	modbus->held[id] = settings_in(&modbus->layout, state, setting_address(seg, id));
	modbus->known &= ~BIT(id);
	modbus->known |= (reply->verdict == LEDD_TAKEN) << id;
}

static void forget_settings(struct seg_unit *seg)
{
	to_modbus(seg)->known = 0;
}

const struct seg_protocol ledd_generic_modbus_protocol = {
	.configure = modbus_configure,
	.encode = modbus_encode,
	.setting_address = setting_address,
	.next_setting = next_setting,
	.setting_done = setting_done,
	.forget_settings = forget_settings,
};

static const char *const value_types[] = { SEG_NUMBER_TYPE_NAMES, NULL };

#define FIELD	"REG[/MASK][:CODES]"

const struct ledd_option ledd_generic_modbus_options[] = {
	{ SEG_DIGITS(SEG_MAX_DIGITS) },
	{ "number-reg", .max = U16_MAX },
	{ "value-type", .preset = "int", .choices = value_types },
	{ "point-reg", .syntax = FIELD },
	{ "decimals", .max = SEG_MAX_DIGITS - 1 },
	{ "sign-reg", .syntax = "REG[/MASK]" },
	{ "block", .syntax = "REG:COUNT" },
	{ "text-reg", .syntax = "REG:COUNT" },
	{ "chars-per-reg", .preset = "2", .min = 1, .max = 2 },
	{ SEG_ZERO_FILL },
	{ "brightness-reg", .syntax = FIELD },
	{ "blink-reg", .syntax = FIELD },
	{ "color-reg", .syntax = FIELD },
	{ "function", .preset = "6", .min = MODBUS_WRITE_REGISTER, .max = MODBUS_WRITE_REGISTERS },
	{ }
};

static_assert(ARRAY_SIZE(ledd_generic_modbus_options) - 1 + LEDD_COMMON_OPTIONS <=
	      LEDD_MAX_OPTIONS);
