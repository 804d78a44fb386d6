/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What stands between braces in a template: a value, a sum or the time, and its form. */
#ifndef VIEWS_FIELD_H
#define VIEWS_FIELD_H

#include "views/sum.h"

struct template_field;

/* From behind the '{' to behind the '}'. NULL at a mistake. */
const struct template_field *parse_field(struct parser *parser);

#define FIELD_SIZE	256

/* Gives its text, which may be in @room, or NULL if it is missing. */
const char *spell_field(const struct template_field *field, struct scope *scope,
			char room[FIELD_SIZE]);

#endif
