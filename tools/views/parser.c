// SPDX-License-Identifier: GPL-2.0-or-later
/* Words, signs and mistakes. */
#include "common/words.h"
#include "views/parser.h"

#define WORD_LETTERS	NUMERALS "_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

void *parser_fail(struct parser *parser, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	if (!parser->mistake)
		parser->mistake = format_list(format, args);
	va_end(args);

	return NULL;
}

void *parser_expect(struct parser *parser, const char *what)
{
	int len = next_word_len(parser);

	if (!*parser->at)
		return parser_fail(parser, "expected %s, and not the end", what);

	/* One whole character. */
	while (!len || (parser->at[len] & 0xc0) == 0x80)
		len++;

	return parser_fail(parser, "expected %s, not '%.*s'", what, len < 64 ? len : 64,
			   parser->at);
}

bool count_term(struct parser *parser)
{
	return ++parser->terms <= MAX_TERMS ||
	       parser_fail(parser, "a line has at most %d names, numbers and signs", MAX_TERMS);
}

size_t next_word_len(struct parser *parser)
{
	parser->at += strspn(parser->at, BLANKS);

	return strspn(parser->at, WORD_LETTERS);
}

bool is_at_end(struct parser *parser)
{
	return !next_word_len(parser) && !*parser->at;
}

bool take_sign(struct parser *parser, const char *sign)
{
	const char *rest;

	parser->at += strspn(parser->at, BLANKS);
	rest = after_prefix(parser->at, sign);
	parser->at = rest ?: parser->at;

	return rest;
}

bool take_word(struct parser *parser, const char *word)
{
	size_t len = next_word_len(parser);
	bool is_there = spells_word(word, parser->at, len);

	parser->at += is_there ? len : 0;

	return is_there;
}

bool note_use_of_time(struct parser *parser, bool needs_clock)
{
	if (parser->has_no_time)
		parser_fail(parser, "the time would stand still between two values; use a board");
	parser->uses_of_time++;
	parser->uses_clock |= needs_clock;

	return !parser->has_no_time;
}

const char *judge_name(const char *name)
{
	static const char *const built_in[] = {
		"abs", "and", "days", "else", "max", "min", "now", "since", "then", "time",
		"weekday",
	};
	size_t len = strlen(name);

	if (name[strspn(name, WORD_LETTERS)] || !name[strspn(name, NUMERALS)] || len > MAX_NAME)
		return "a name is up to 47 of the letters A to Z, digits and '_', and no number";
	for (size_t i = 0; i < ARRAY_SIZE(built_in); i++)
		if (spells_word(built_in[i], name, len))
			return "that is a built-in word";

	return NULL;
}
