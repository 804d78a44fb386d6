// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading a sum, by recursive descent. */
#include "common/words.h"
#include "views/sum.h"

/* In the brackets of min() and max() a comma parts two sums. Elsewhere it may be a decimal one. */
enum comma { DECIMAL_COMMA, PARTING_COMMA };

static const struct sum *parse_terms(struct parser *parser, enum comma comma);

/* It takes operands that are NULL after a mistake. */
static const struct sum *make(struct parser *parser, struct sum sum)
{
	struct sum *made;

	if (parser->mistake || !count_term(parser))
		return NULL;

	made = pool_new(parser->pool, sizeof(*made));
	*made = sum;

	return made;
}

static const struct sum *close_bracket(struct parser *parser, const struct sum *sum)
{
	return !sum || take_sign(parser, ")") ? sum : parser_expect(parser, "')'");
}

static const struct sum *parse_number(struct parser *parser, enum comma comma)
{
	const char *start = parser->at, *end = start + strspn(start, NUMERALS);
	bool has_point = *end == '.' || (*end == ',' && comma == DECIMAL_COMMA);

	if (has_point && has_doubtful_comma(start))
		return parser_fail(parser, DOUBTFUL_COMMA);
	if (has_point && strspn(end + 1, NUMERALS))
		end += 1 + strspn(end + 1, NUMERALS);
	if (end - start > MAX_NUMBER_LEN)
		return parser_fail(parser, "a number has at most %d characters", MAX_NUMBER_LEN);
	parser->at = end;

	return make(parser, (struct sum){
		SUM_NUMBER, .number = pool_text(parser->pool, start, end - start)
	});
}

static const struct sum *parse_name(struct parser *parser, enum operation operation)
{
	int len = next_word_len(parser);
	struct sum sum = {
		operation,
		.variable = find_variable(parser->variables, parser->num_variables, parser->at, len)
	};

	if (!len)
		return parser_expect(parser, operation == SUM_VALUE ? "a name, a number or '('" :
								      "a name");
	if (spells_word("now", parser->at, len) || spells_word("time", parser->at, len))
		return parser_fail(parser, "the time is no number; %s",
				   "show it as {now:%H:%M}, and test it as time < 06:00");
	if (sum.variable == parser->num_variables)
		return parser_fail(parser, "there is no value '%.*s'", len < 64 ? len : 64,
				   parser->at);
	if (operation != SUM_VALUE &&
	    !note_use_of_time(parser,
			      operation == SUM_DAYS || parser->variables[sum.variable].is_file))
		return NULL;
	parser->at += len;

	if (*parser->at == '.' && operation == SUM_VALUE) {
		if (!parser->variables[sum.variable].is_scale)
			return parser_fail(parser,
					   "only a scale has .status, .unit, .stable and .net");
		parser->at++;
		len = next_word_len(parser);
		sum.aspect = find_aspect(parser->at, len);
		if (!sum.aspect)
			return parser_expect(parser, "status, unit, stable or net");
		parser->at += len;
	}

	return make(parser, sum);
}

static bool is_between_digits(const char *comma)
{
	return strspn(comma - 1, NUMERALS) && strspn(comma + 1, NUMERALS);
}

static const struct sum *parse_list(struct parser *parser, enum operation operation)
{
	const struct sum *sum = parse_terms(parser, PARTING_COMMA), *next;
	const char *doubtful = NULL;
	unsigned int count = 1;

	for (; sum && take_sign(parser, ","); count++) {
		if (is_between_digits(parser->at - 1))
			doubtful = parser->at - 1;
		next = parse_terms(parser, PARTING_COMMA);
		sum = make(parser, (struct sum){ operation, sum, next });
	}
	if (sum && count < 2)
		return parser_expect(parser, "',' and a second sum");
	if (!sum || !doubtful || count == 2)
		return sum;

	parser->at = doubtful;

	return parser_fail(parser, "write a point for decimals here, or a blank after the comma");
}

static const struct sum *parse_call(struct parser *parser, enum operation operation)
{
	const struct sum *inner;

	if (!take_sign(parser, "("))
		return parser_expect(parser, "'('");
	if (operation == SUM_MIN || operation == SUM_MAX)
		return close_bracket(parser, parse_list(parser, operation));
	if (operation != SUM_ABS)
		return close_bracket(parser, parse_name(parser, operation));

	inner = close_bracket(parser, parse_terms(parser, DECIMAL_COMMA));

	return make(parser, (struct sum){ SUM_ABS, inner });
}

static bool take_minus(struct parser *parser)
{
	return take_sign(parser, "-") || take_sign(parser, MINUS_SIGN);
}

static const struct sum *parse_unsigned(struct parser *parser, enum comma comma)
{
	static const struct {
		const char *name;
		enum operation operation;
	} functions[] = {
		{ "abs", SUM_ABS }, { "min", SUM_MIN }, { "max", SUM_MAX },
		{ "since", SUM_SINCE }, { "days", SUM_DAYS },
	};
	size_t len = next_word_len(parser);

	if (len == strspn(parser->at, NUMERALS) &&
	    (len || (*parser->at == '.' && strspn(parser->at + 1, NUMERALS))))
		return parse_number(parser, comma);
	if (take_sign(parser, "("))
		return close_bracket(parser, parse_terms(parser, DECIMAL_COMMA));
	if (take_word(parser, "weekday"))
		return note_use_of_time(parser, true) ? make(parser, (struct sum){ SUM_WEEKDAY }) :
							NULL;
	for (size_t i = 0; i < ARRAY_SIZE(functions); i++)
		if (take_word(parser, functions[i].name))
			return parse_call(parser, functions[i].operation);

	return parse_name(parser, SUM_VALUE);
}

static const struct sum *parse_factor(struct parser *parser, enum comma comma)
{
	bool is_negated = !take_sign(parser, "+") && take_minus(parser);
	const struct sum *sum = parse_unsigned(parser, comma);

	return is_negated ? make(parser, (struct sum){ SUM_NEGATE, sum }) : sum;
}

static const struct sum *parse_factors(struct parser *parser, enum comma comma)
{
	const struct sum *sum = parse_factor(parser, comma), *next;

	while (sum && (take_sign(parser, "*") || take_sign(parser, "/"))) {
		enum operation operation = parser->at[-1] == '*' ? SUM_MULTIPLY : SUM_DIVIDE;

		parser->divides |= operation == SUM_DIVIDE;
		next = parse_factor(parser, comma);
		sum = make(parser, (struct sum){ operation, sum, next });
	}

	return sum;
}

static const struct sum *parse_terms(struct parser *parser, enum comma comma)
{
	const struct sum *sum, *next;

	if (parser->nesting > MAX_NESTING)
		return parser_fail(parser, "at most %d brackets may be open", MAX_NESTING);

	parser->nesting++;
	sum = parse_factors(parser, comma);
	while (sum && (take_sign(parser, "+") || take_minus(parser))) {
		enum operation operation = parser->at[-1] == '+' ? SUM_ADD : SUM_SUBTRACT;

		next = parse_factors(parser, comma);
		sum = make(parser, (struct sum){ operation, sum, next });
	}
	parser->nesting--;

	return sum;
}

const struct sum *parse_sum(struct parser *parser)
{
	parser->divides = false;

	return parse_terms(parser, DECIMAL_COMMA);
}
