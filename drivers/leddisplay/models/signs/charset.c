// SPDX-License-Identifier: GPL-2.0-or-later
/* Text into a sign's own character set, and back. */
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/nls.h>
#include <linux/string.h>

#include "common/text.h"
#include "models/signs/charset.h"
#include "models/signs/equivalents.h"

#define REPLACEMENT_CHARACTER	0xfffd
#define SUPERSCRIPT_TWO		0x00b2
#define SUPERSCRIPT_THREE	0x00b3

/* The kernel's table is GBK, which fills gaps in GB2312's rows with codes that the sign lacks. */
bool ledd_gb2312_has(const u8 *code, int len)
{
	static const struct {
		u16 first;
		u16 last;
	} ranges[] = {
		{ 0xa1a1, 0xa1fe }, { 0xa2b1, 0xa2e2 }, { 0xa2e5, 0xa2ee }, { 0xa2f1, 0xa4f3 },
		{ 0xa5a1, 0xa5f6 }, { 0xa6a1, 0xa6b8 }, { 0xa6c1, 0xa6d8 }, { 0xa7a1, 0xa7c1 },
		{ 0xa7d1, 0xa7f1 }, { 0xa8a1, 0xa8ba }, { 0xa8c5, 0xa8e9 }, { 0xa9a4, 0xa9ef },
		{ 0xb0a1, 0xd7f9 }, { 0xd8a1, 0xf7fe },
	};
	unsigned int i;
	u16 pair;

	if (len != 2 || code[1] < 0xa1)
		return false;

	pair = code[0] << 8 | code[1];
	for (i = 0; i < ARRAY_SIZE(ranges); i++)
		if (pair >= ranges[i].first && pair <= ranges[i].last)
			return true;

	return false;
}

static int refuse_missing_table(const struct ledd_access *access)
{
	return ledd_fail(access->why, -ENOPKG,
			 "text beyond ASCII needs the kernel module nls_%s, which cannot be loaded",
			 access->unit->model->charset);
}

/* Returns the length of the sign's own code for @c, or 0 if it has none. */
static int own_code(const struct ledd_charset *charset, struct nls_table *nls, int c, u8 *code)
{
	unsigned int i;

	for (i = 0; c > '~' && i < charset->listed_count; i++) {
		if (charset->listed[i] == c) {
			*code = 0x80 + i;
			return 1;
		}
	}

	if (charset->has && c > '~' && c <= MAX_WCHAR_T) {
		int len = nls->uni2char(c, code, NLS_MAX_CHARSET_SIZE);

		if (len > 0 && charset->has(code, len))
			return len;
	}

	*code = ledd_text_narrow(c);
	return ledd_text_narrow(c) <= '~';
}

static int equivalent_code(const struct ledd_charset *charset, struct nls_table *nls,
			   const u16 *chars, u8 *code)
{
	int i, len = 0;

	for (i = 0; i < LEDD_EQUIVALENT_CHARS && chars[i]; i++) {
		int used = own_code(charset, nls, chars[i], code + len);

		if (!used)
			return 0;
		len += used;
	}

	return len;
}

/* Only in a unit can a power be a plain digit: m2 is still m², but 102 is not 10². */
static bool is_power_of_unit(int before, int c, struct ledd_text rest)
{
	struct ledd_reason unused;
	int after = ledd_text_narrow(ledd_next_visible(&rest, &unused));

	return (c == SUPERSCRIPT_TWO || c == SUPERSCRIPT_THREE) &&
	       before <= '~' && isalpha(before) && (after < '0' || after > '9');
}

/* Returns the length of the code for @c, which stands between @before and @rest. */
static int encode_char(const struct ledd_charset *charset, const struct ledd_access *access,
		       int before, int c, struct ledd_text rest, u8 *code)
{
	struct nls_table *nls = access->unit->nls;
	const u16 *chars;
	unsigned int nth;
	int len;

	if (c == '\n' && charset->line_break)
		return strscpy((char *)code, charset->line_break, NLS_MAX_CHARSET_SIZE);
	if (ledd_is_control(c))
		return ledd_text_refuse(c, access->why);
	/* Whether the sign has a character of its own takes the table to tell. */
	if (charset->has && c > '~' && !nls)
		return refuse_missing_table(access);

	len = own_code(charset, nls, c, code);
	for (nth = 0; !len && (chars = ledd_equivalent(c, nth)); nth++)
		len = equivalent_code(charset, nls, chars, code);
	if (len)
		return len;
	if (!is_power_of_unit(before, c, rest))
		return ledd_text_refuse(c, access->why);

	*code = '2' + c - SUPERSCRIPT_TWO;
	return 1;
}

/* Returns how many bytes of @out the text takes. */
int ledd_charset_encode(const struct ledd_charset *charset, const struct ledd_access *access,
			const struct ledd_value *value, u8 *out, size_t size)
{
	struct ledd_text text = ledd_text(value->text, value->len);
	u8 code[LEDD_EQUIVALENT_CHARS * NLS_MAX_CHARSET_SIZE];
	size_t needed = 0;
	int before, c;

	for (before = 0; (c = ledd_next_visible(&text, access->why)) != -ENODATA; before = c) {
		int len;

		if (c < 0)
			return c;
		if (c == '\r' && text.pos < text.end && *text.pos == '\n')
			continue;

		len = encode_char(charset, access, before, c, text, code);
		if (len < 0)
			return len;
		if (needed + len <= size)
			memcpy(out + needed, code, len);
		needed += len;
	}

	if (needed > size)
		return ledd_fail(access->why, -ERANGE,
				 "text needs %zu bytes in the display's character set, the display has %zu",
				 needed, size);

	return needed;
}

/* Stops at a zero. What the sign holds may be anything, so bad codes become U+FFFD. */
int ledd_charset_decode(const struct ledd_charset *charset, const struct ledd_access *access,
			const u8 *bytes, size_t len, struct ledd_value *value)
{
	size_t break_len = charset->line_break ? strlen(charset->line_break) : 0;
	const u8 *end = bytes + strnlen((const char *)bytes, len);
	struct nls_table *nls = access->unit->nls;

	for (value->len = 0; bytes < end;) {
		wchar_t c = *bytes;
		int used = 1;

		if (break_len && end - bytes >= break_len &&
		    !memcmp(bytes, charset->line_break, break_len)) {
			c = '\n';
			used = break_len;
		} else if (c >= 0x80 && c - 0x80 < charset->listed_count) {
			c = charset->listed[c - 0x80];
		} else {
			if (c >= 0x80 && !nls)
				return refuse_missing_table(access);
			if (c >= 0x80)
				used = nls->char2uni(bytes, end - bytes, &c);
			if (used <= 0 || ledd_is_control(c))
				c = REPLACEMENT_CHARACTER;
		}
		bytes += max(used, 1);

		used = utf32_to_utf8(c, (u8 *)value->text + value->len,
				     LEDDISPLAY_TEXT_SIZE - 1 - value->len);
		value->len += max(used, 0);
	}

	return 0;
}
