// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading a template, and filling it. */
#include <stdio.h>

#include "common/words.h"
#include "views/template.h"

#define TOO_LONG	"a text has at most %d bytes"

/* Up to a field or the end. NULL at a mistake. */
static const char *parse_text(struct parser *parser, bool in_pair, bool *is_quoted)
{
	char text[LEDDISPLAY_TEXT_SIZE];
	size_t len = 0;

	for (; *parser->at; parser->at++) {
		char c = *parser->at;

		if (in_pair && c == '"') {
			*is_quoted = !*is_quoted;
			continue;
		}
		if ((in_pair && !*is_quoted && strchr(BLANKS, c)) ||
		    (c == '{' && parser->at[1] != c))
			break;
		if (c == '}' && parser->at[1] != c)
			return parser_fail(parser, "no '{' is open; write '}}' for a brace");
		if (len == sizeof(text) - 1)
			return parser_fail(parser, TOO_LONG, LEDDISPLAY_TEXT_SIZE - 1);

		parser->at += c == '{' || c == '}';
		text[len++] = c;
	}

	return pool_text(parser->pool, text, len);
}

const struct template *parse_template(struct parser *parser, bool in_pair)
{
	struct template *first = pool_new(parser->pool, sizeof(*first)), *piece = first;
	bool is_quoted = false;

	while ((piece->text = parse_text(parser, in_pair, &is_quoted)) && *parser->at == '{') {
		parser->at++;
		piece->field = parse_field(parser);
		if (!piece->field)
			return NULL;
		piece->next = pool_new(parser->pool, sizeof(*piece));
		piece = piece->next;
	}
	if (piece->text && is_quoted)
		return parser_expect(parser, "a closing double quote");

	return piece->text ? first : NULL;
}

char *fill_template(const struct template *template, struct scope *scope)
{
	char text[LEDDISPLAY_TEXT_SIZE], room[FIELD_SIZE];
	size_t len = 0;

	for (const struct template *piece = template; piece; piece = piece->next) {
		const char *field = piece->field ? spell_field(piece->field, scope, room) : "";

		if (!field)
			return NULL;
		len += snprintf(text + len, sizeof(text) - len, "%s%s", piece->text, field);
		if (len >= sizeof(text)) {
			scope_lacks(scope, TOO_LONG, LEDDISPLAY_TEXT_SIZE - 1);
			return NULL;
		}
	}

	return dup_text(text);
}
