// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads a description of registers, and refuses one that could show a wrong number. */
#include <linux/kernel.h>
#include <linux/string.h>

#include "common/text.h"
#include "link/modbus.h"
#include "models/generic/layout.h"

static const struct field_rule {
	const char *name;
	u8 fewest_codes;
	u8 most_codes;
	const char *codes;	/* what they stand for */
} rules[GENERIC_FIELDS] = {
	[GENERIC_BRIGHTNESS] = { "brightness-reg", 1, U8_MAX, "1 to 255 codes, one a level" },
	[GENERIC_BLINK] = { "blink-reg", 2, 2, "two codes, for off and on" },
	[GENERIC_COLOR] = { "color-reg", 3, 3, "three codes, for red, green and yellow" },
	[GENERIC_POINT] = { "point-reg", 1, U8_MAX, "1 to 255 codes, for 0, 1, 2... decimals" },
	[GENERIC_SIGN] = { "sign-reg", 0, 0, "no codes" },
};

static bool take_mark(const char **text, char mark)
{
	bool is_there = **text == mark;

	*text += is_there;
	return is_there;
}

static bool take_word(const char **text, u16 *word)
{
	size_t len = strcspn(*text, "/:-");
	char digits[16];
	s64 number;

	if (len >= sizeof(digits))
		return false;
	strscpy(digits, *text, len + 1);
	*text += len;
	if (ledd_text_integer(digits, &number) || number > U16_MAX)
		return false;

	*word = number;
	return true;
}

/* A named display's option can be taken away with "none". */
static const char *description(const struct ledd_options *options, const char *name)
{
	const char *text = ledd_option_string(options, name);

	return text && strcasecmp(text, "none") ? text : NULL;
}

static int read_span(struct generic_span *span, const struct ledd_options *options,
		     const char *name, struct ledd_reason *why)
{
	const char *text = description(options, name);
	u16 count;

	if (!text)
		return 0;
	if (!take_word(&text, &span->first) || !take_mark(&text, ':') ||
	    !take_word(&text, &count) || *text)
		return ledd_fail(why, -EINVAL, "%s is REG:COUNT, as in 0x70:6", name);
	if (!count || count > MODBUS_MAX_WRITE || span->first + count > U16_MAX + 1)
		return ledd_fail(why, -ERANGE, "%s is 1 to %d registers, up to 0xffff", name,
				 MODBUS_MAX_WRITE);

	span->count = count;
	return 0;
}

/* Returns how many there are, or -1. */
static int take_codes(const char **text, struct generic_field *field)
{
	int count = 1;
	u16 last;

	if (!take_word(text, field->codes))
		return -1;
	if (take_mark(text, '-')) {
		if (!take_word(text, &last))
			return -1;
		field->step = last < *field->codes ? -1 : 1;
		return 1 + abs(last - *field->codes);
	}

	while (count < GENERIC_LISTED_CODES && take_mark(text, ':'))
		if (!take_word(text, &field->codes[count++]))
			return -1;

	return count;
}

/* Off and on, or every count of decimals that the digits and the mask have room for. */
static int default_codes(struct generic_field *field, enum generic_field_id id, unsigned int digits)
{
	int count = 1;

	field->step = 1;
	if (id != GENERIC_POINT)
		return id == GENERIC_BLINK ? 2 : 0;

	while (count < digits && !(generic_code(field, count) & ~field->mask))
		count++;

	return count;
}

static int check_codes(const struct generic_field *field, const char *name, struct ledd_reason *why)
{
	unsigned int i, earlier;

	for (i = 0; i < field->count; i++) {
		if (generic_code(field, i) & ~field->mask)
			return ledd_fail(why, -ERANGE, "a code of %s does not fit its mask", name);
		for (earlier = 0; earlier < i; earlier++)
			if (generic_code(field, earlier) == generic_code(field, i))
				return ledd_fail(why, -EINVAL, "%s has a code twice", name);
	}

	return 0;
}

static int read_field(struct generic_field *field, enum generic_field_id id,
		      const struct ledd_options *options, struct ledd_reason *why)
{
	const struct field_rule *rule = &rules[id];
	const char *text = description(options, rule->name);
	int count = -1;

	if (!text)
		return 0;

	field->mask = U16_MAX;
	if (take_word(&text, &field->reg) &&
	    (!take_mark(&text, '/') || take_word(&text, &field->mask)) && field->mask)
		count = take_mark(&text, ':') ?
			take_codes(&text, field) :
			default_codes(field, id, ledd_option(options, "digits"));
	if (count < 0 || *text)
		return ledd_fail(why, -EINVAL,
				 "%s is REG[/MASK][:CODES], with a range such as 1-8 or a list of up to %d such as 0:2:3",
				 rule->name, GENERIC_LISTED_CODES);
	if (count < rule->fewest_codes || count > rule->most_codes)
		return ledd_fail(why, -EINVAL, "%s takes %s", rule->name, rule->codes);

	field->count = count;
	return check_codes(field, rule->name, why);
}

static int refuse_overlap(const char *name, const char *other, struct ledd_reason *why)
{
	return ledd_fail(why, -EINVAL, "%s overlaps %s", name, other);
}

/* A field may lie in the number's own registers, above the bits that any value needs. */
static int check_reach(const struct generic_layout *layout, enum generic_field_id id,
		       unsigned int digits, struct ledd_reason *why)
{
	const struct generic_field *field = &layout->fields[id];
	bool is_low = layout->type->low_word_first == (field->reg == layout->number.first);
	u64 lowest_bit = (u64)BIT(__ffs(field->mask)) << (is_low ? 0 : 16), beyond = 1;

	if (layout->type->lowest && !layout->fields[GENERIC_SIGN].mask)
		return ledd_fail(why, -EINVAL,
				 "a negative number would reach into %s; give a sign-reg or an unsigned value-type",
				 rules[id].name);

	while (digits--)
		beyond *= 10;
	if (min_t(u64, beyond - 1, layout->type->highest) >= lowest_bit)
		return ledd_fail(why, -EINVAL, "a number of so many digits could reach into %s",
				 rules[id].name);

	return 0;
}

static int check_field(const struct generic_layout *layout, enum generic_field_id id,
		       unsigned int digits, struct ledd_reason *why)
{
	const struct generic_field *field = &layout->fields[id];
	enum generic_field_id other;

	if (id >= GENERIC_SETTINGS && !layout->number.count)
		return ledd_fail(why, -EINVAL, "%s needs number-reg", rules[id].name);
	if (generic_span_has(layout->text, field->reg))
		return refuse_overlap(rules[id].name, "text-reg", why);
	for (other = 0; other < id; other++)
		if (layout->fields[other].reg == field->reg &&
		    (layout->fields[other].mask & field->mask))
			return refuse_overlap(rules[id].name, rules[other].name, why);

	return generic_span_has(layout->number, field->reg) ? check_reach(layout, id, digits, why) :
							      0;
}

/* Adds a register at either end. */
static void grow(struct generic_span *span, const struct generic_field *field)
{
	if (!field->mask)
		return;

	if (field->reg + 1 == span->first)
		span->first--;
	else if (field->reg != span->first + span->count)
		return;
	span->count++;
}

/* A number, its point and its sign travel in one write, or the display would show another. */
static int find_block(struct generic_layout *layout, struct ledd_reason *why)
{
	const struct generic_field *fields = layout->fields;
	struct generic_span *block = &layout->block, number = layout->number;
	bool is_given = block->count;
	enum generic_field_id id;

	if (!number.count)
		return is_given ? ledd_fail(why, -EINVAL, "block needs number-reg") : 0;

	if (!is_given) {
		*block = number;
		grow(block, &fields[GENERIC_POINT]);
		grow(block, &fields[GENERIC_SIGN]);
		grow(block, &fields[GENERIC_POINT]);
	}
	if (!generic_span_has(*block, number.first) ||
	    !generic_span_has(*block, number.first + number.count - 1))
		return ledd_fail(why, -EINVAL, "block must hold all of number-reg");

	for (id = GENERIC_POINT; id <= GENERIC_SIGN; id++)
		if (fields[id].mask && !generic_span_has(*block, fields[id].reg))
			return ledd_fail(why, -EINVAL,
					 "%s must go in one write with number-reg: next to it, or within a block that names every register to write",
					 rules[id].name);

	if (layout->text.count && (generic_span_has(*block, layout->text.first) ||
				   generic_span_has(layout->text, block->first)))
		return refuse_overlap("text-reg", is_given ? "block" : "number-reg", why);

	return 0;
}

static int read_registers(struct generic_layout *layout, const struct ledd_options *options,
			  struct ledd_reason *why)
{
	enum generic_field_id id;
	int err;

	layout->type = seg_number_type(ledd_option(options, "value-type"));
	layout->chars_per_reg = ledd_option(options, "chars-per-reg");
	layout->function = ledd_option(options, "function");
	layout->number.first = ledd_option(options, "number-reg");
	if (ledd_option_is_set(options, "number-reg"))
		layout->number.count = layout->type->registers;

	if (layout->function != MODBUS_WRITE_REGISTER && layout->function != MODBUS_WRITE_REGISTERS)
		return ledd_fail(why, -EINVAL, "function is 6 or 16");
	if (layout->number.first + layout->number.count > U16_MAX + 1)
		return ledd_fail(why, -ERANGE, "number-reg has no room for a second register");

	err = read_span(&layout->block, options, "block", why) ?:
	      read_span(&layout->text, options, "text-reg", why);
	for (id = 0; id < GENERIC_FIELDS && !err; id++)
		err = read_field(&layout->fields[id], id, options, why);

	return err;
}

/* @layout is zeroed. */
int ledd_generic_read_layout(struct generic_layout *layout, const struct ledd_options *options,
			     struct ledd_reason *why)
{
	unsigned int digits = ledd_option(options, "digits");
	enum generic_field_id id;
	int err;

	err = read_registers(layout, options, why);
	if (err)
		return err;

	if (!layout->number.count && !layout->text.count)
		return ledd_fail(why, -EINVAL, "the display needs number-reg, text-reg or both");
	if (layout->text.count && layout->text.count * layout->chars_per_reg < digits)
		return ledd_fail(why, -EINVAL, "text-reg holds %u characters, and digits is %u",
				 layout->text.count * layout->chars_per_reg, digits);

	for (id = 0; id < GENERIC_FIELDS && !err; id++)
		if (layout->fields[id].mask)
			err = check_field(layout, id, digits, why);

	return err ?: find_block(layout, why);
}
