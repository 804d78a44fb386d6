// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading a field, and spelling it. */
#include <stdio.h>
#include <stdlib.h>

#include "common/words.h"
#include "views/field.h"

/* Those of POSIX, less the newline and the tab, and with GNU's unpadded hours. */
#define TIME_LETTERS	"aAbBcCdDeFgGhHIjklmMpPrRsSTuUVwWxXyYzZ%"
#define MAX_TIME_FORMAT	64

struct duration {
	const char *name;
	unsigned int unit_s;	/* of its last part */
	unsigned int parts;
};

static const struct duration durations[] = {
	{ "m.ss", 1, 2 }, { "m:ss", 1, 2 }, { "h.mm", 60, 2 }, { "h:mm", 60, 2 },
	{ "h:mm:ss", 1, 3 },
};

struct template_field {
	const struct sum *sum;		/* NULL for the time */
	const char *time_format;
	const struct duration *duration;
	int decimals;			/* negative if it states none */
	bool has_plus;
	const char *fallback;
};

/* Up to the '|' or the '}'. */
static size_t format_len(const struct parser *parser)
{
	return strcspn(parser->at, "|}");
}

static bool parse_time_format(struct parser *parser, struct template_field *field)
{
	const char *end;

	if (!note_use_of_time(parser, true))
		return false;
	if (!take_sign(parser, ":") || !format_len(parser))
		return parser_expect(parser, "a format, as in {now:%H:%M}");
	if (format_len(parser) > MAX_TIME_FORMAT)
		return parser_fail(parser, "a time's format has at most %d bytes", MAX_TIME_FORMAT);

	field->time_format = pool_text(parser->pool, parser->at, format_len(parser));
	for (end = parser->at + format_len(parser); parser->at < end; parser->at++) {
		if (*parser->at != '%')
			continue;
		parser->at += 1 + (parser->at[1] && strchr("-_0^EO", parser->at[1]));
		if (parser->at == end || !strchr(TIME_LETTERS, *parser->at))
			return parser_fail(parser, "expected a letter of strftime, as in %%H");
	}

	return true;
}

static bool parse_format(struct parser *parser, struct template_field *field)
{
	size_t len;

	field->has_plus = take_sign(parser, "+");
	len = strcspn(parser->at, "|}" BLANKS);
	for (size_t i = 0; i < ARRAY_SIZE(durations); i++)
		if (spells_word(durations[i].name, parser->at, len))
			field->duration = &durations[i];

	/* Not 02, by which one would mean a width. */
	if ((len == 1 || (len == 2 && *parser->at != '0')) && strspn(parser->at, NUMERALS) == len)
		field->decimals = atoi(parser->at);
	if (!field->duration && (field->decimals < 0 || field->decimals > MAX_DECIMALS))
		return parser_fail(parser, "expected 0 to %d decimals, or one of %s", MAX_DECIMALS,
				   "m.ss, m:ss, h.mm, h:mm and h:mm:ss");
	parser->at += len;

	return true;
}

static bool parse_formatted_sum(struct parser *parser, struct template_field *field)
{
	field->sum = parse_sum(parser);
	if (!field->sum)
		return false;
	if (take_sign(parser, ":"))
		return parse_format(parser, field);
	if (!*parser->at || !strchr("|}", *parser->at))
		return parser_expect(parser, "a sign, ':', '|' or '}'");

	return !parser->divides ||
	       parser_fail(parser, "a sum with '/' needs its decimals; expected ':' and a number");
}

const struct template_field *parse_field(struct parser *parser)
{
	struct template_field *field = pool_new(parser->pool, sizeof(*field));

	field->decimals = -1;
	if (!count_term(parser) ||
	    !(take_word(parser, "now") ? parse_time_format : parse_formatted_sum)(parser, field))
		return NULL;

	if (take_sign(parser, "|")) {
		size_t len = strcspn(parser->at, "{}");

		field->fallback = pool_text(parser->pool, parser->at, len);
		parser->at += len;
	}

	return take_sign(parser, "}") ? field : parser_expect(parser, "'}'");
}

/* Rounded to seconds. A form with none drops them, as a clock does. */
static bool spell_duration(const struct duration *form, const mpq_t exact, char *text)
{
	unsigned long last[2];
	bool is_negative, fits;
	mpz_t count;

	mpz_init(count);
	round_to_whole(count, exact);
	mpz_tdiv_q_ui(count, count, form->unit_s);
	is_negative = mpz_sgn(count) < 0;
	mpz_abs(count, count);
	for (unsigned int i = 0; i < form->parts - 1; i++)
		last[i] = mpz_fdiv_q_ui(count, count, 60);

	fits = mpz_fits_ulong_p(count);
	text += sprintf(text, "%s%lu", is_negative ? "-" : "", mpz_get_ui(count));
	for (unsigned int i = form->parts - 1; i--; )
		text += sprintf(text, "%c%02lu", form->name[1], last[i]);
	mpz_clear(count);

	return fits;
}

static bool spell_number(const struct template_field *field, const struct amount *amount,
			 char *text)
{
	if (field->duration)
		return spell_duration(field->duration, amount->exact, text);

	return spell_amount(amount->exact, field->decimals < 0 ? amount->decimals : field->decimals,
			    text);
}

static const char *spell_sum(const struct template_field *field, struct scope *scope, char *room)
{
	struct amount amount;
	bool is_there;

	if (field->sum->operation == SUM_VALUE && field->decimals < 0 && !field->duration)
		return scope_text(scope, field->sum->variable, field->sum->aspect);

	mpq_init(amount.exact);
	is_there = work_out(field->sum, scope, &amount) &&
		   (spell_number(field, &amount, room + 1) ||
		    scope_lacks(scope, "a sum has too many digits"));
	mpq_clear(amount.exact);
	room[0] = '+';

	return !is_there ? NULL : field->has_plus && room[1] != '-' ? room : room + 1;
}

static const char *spell_time(const char *format, struct scope *scope, char *room)
{
	const struct tm *local = scope_clock(scope);

	if (!local)
		return NULL;
	if (strftime(room, FIELD_SIZE, format, local))
		return room;
	scope_lacks(scope, "the time cannot be spelled as '%s'", format);

	return NULL;
}

const char *spell_field(const struct template_field *field, struct scope *scope,
			char room[FIELD_SIZE])
{
	const char *text = field->sum ? spell_sum(field, scope, room) :
					spell_time(field->time_format, scope, room);

	return text ?: field->fallback;
}
