/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A text with fields in it. It is read once, so a value's text can never become part of one. */
#ifndef VIEWS_TEMPLATE_H
#define VIEWS_TEMPLATE_H

#include "views/field.h"

/* A text, and then a field. Only the last has none, and no @next. */
struct template {
	const char *text;
	const struct template_field *field;
	struct template *next;
};

/* Up to the end; or @in_pair, up to a blank outside braces and double quotes. NULL at a mistake. */
const struct template *parse_template(struct parser *parser, bool in_pair);

/* A new string, or NULL if it needs something that is missing. */
char *fill_template(const struct template *template, struct scope *scope);

#endif
