/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Between UTF-8 and a sign's own character set. ASCII needs no table. */
#ifndef LEDD_CHARSET_H
#define LEDD_CHARSET_H

#include "models/model.h"

/* What a sign shows for a text that has expired. */
#define LEDD_DASHES	"----"

/**
 * struct ledd_charset - what a sign can show
 * @has: whether it has the code that the NLS table gave for a character beyond ASCII;
 *	NULL if it has none of them
 * @line_break: its bytes for a newline; NULL if it has no lines
 * @listed: characters that a user says it has. One beyond ASCII is 80h plus its index.
 * @listed_count: how many those are
 */
struct ledd_charset {
	bool (*has)(const u8 *code, int len);
	const char *line_break;
	const u16 *listed;
	u8 listed_count;
};

bool ledd_gb2312_has(const u8 *code, int len);
int ledd_charset_encode(const struct ledd_charset *charset, const struct ledd_access *access,
			const struct ledd_value *value, u8 *out, size_t size);
int ledd_charset_decode(const struct ledd_charset *charset, const struct ledd_access *access,
			const u8 *bytes, size_t len, struct ledd_value *value);

#endif
