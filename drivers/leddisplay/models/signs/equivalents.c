// SPDX-License-Identifier: GPL-2.0-or-later
/* What word processors and input methods put in a text, and what a sign can show for it. */
#include <linux/kernel.h>
#include <linux/string.h>

#include "models/signs/equivalents.h"

struct range {
	u16 first;
	u16 last;
};

/* Not U+202E, which reverses digits for those who see the text elsewhere. */
static const struct range invisibles[] = {
	{ 0x00ad, 0x00ad },	/* soft hyphen */
	{ 0x061c, 0x061c },	/* Arabic letter mark */
	{ 0x200b, 0x200f },	/* zero-width spaces and joiners, direction marks */
	{ 0x202a, 0x202d },	/* direction embeddings */
	{ 0x2060, 0x2060 },	/* word joiner */
	{ 0x2066, 0x2069 },	/* direction isolates */
	{ 0xfe00, 0xfe0f },	/* variation selectors */
	{ 0xfeff, 0xfeff },	/* byte-order mark */
};

/* Pairs of a letter and that letter with the mark, as far as any sign has it. */
static const struct {
	u16 mark;
	const char *pairs;
} accents[] = {
	{ 0x0300, "aàeèiìoòuùüǜAÀEÈIÌOÒUÙ" },
	{ 0x0301, "aáeéiíoóuúüǘyýAÁEÉIÍOÓUÚYÝ" },
	{ 0x0302, "aâeêiîoôuûAÂEÊIÎOÔUÛ" },
	{ 0x0303, "aãnñoõAÃNÑOÕ" },
	{ 0x0304, "aāeēiīoōuūüǖ" },
	{ 0x0306, "ийИЙ" },
	{ 0x0308, "aäeëiïoöuüyÿеёAÄEËIÏOÖUÜYŸЕЁ" },
	{ 0x030a, "aåAÅ" },
	{ 0x030c, "aǎeěiǐoǒuǔüǚsšzžSŠZŽ" },
	{ 0x0327, "cçCÇ" },
};

/* The closest comes first. */
static const struct {
	struct range of;
	u16 chars[LEDD_EQUIVALENT_CHARS];
} equivalents[] = {
	{ { 0x00a2, 0x00a2 }, { 0xffe0 } },		/* cent, pound and yen */
	{ { 0x00a3, 0x00a3 }, { 0xffe1 } },
	{ { 0x00a5, 0x00a5 }, { 0xffe5 } },
	{ { 0xffe0, 0xffe0 }, { 0x00a2 } },
	{ { 0xffe1, 0xffe1 }, { 0x00a3 } },
	{ { 0xffe5, 0xffe5 }, { 0x00a5 } },
	{ { 0x00b5, 0x00b5 }, { 0x03bc } },		/* micro and mu */
	{ { 0x03bc, 0x03bc }, { 0x00b5 } },
	{ { 0x2126, 0x2126 }, { 0x03a9 } },		/* ohm */
	{ { 0x2103, 0x2103 }, { 0x00b0, 'C' } },
	{ { 0x2109, 0x2109 }, { 0x00b0, 'F' } },
	{ { 0x2000, 0x200a }, { ' ' } },
	{ { 0x205f, 0x205f }, { ' ' } },
	{ { 0x2015, 0x2015 }, { 0x2014 } },		/* GB2312's dash has had both codes */
	{ { 0x2010, 0x2015 }, { '-' } },
	{ { 0x02bc, 0x02bc }, { '\'' } },
	{ { 0x2018, 0x201b }, { '\'' } },
	{ { 0x2032, 0x2032 }, { '\'' } },
	{ { 0x201c, 0x201f }, { '"' } },
	{ { 0x2033, 0x2033 }, { '"' } },
	{ { 0x00ab, 0x00ab }, { '"' } },
	{ { 0x00bb, 0x00bb }, { '"' } },
	{ { 0x2026, 0x2026 }, { '.', '.', '.' } },
	{ { 0x2022, 0x2022 }, { 0x00b7 } },		/* bullet, and the middle dots */
	{ { 0x30fb, 0x30fb }, { 0x00b7 } },
};

static bool is_within(const struct range *range, int c)
{
	return c >= range->first && c <= range->last;
}

static bool is_invisible(int c)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(invisibles); i++)
		if (is_within(&invisibles[i], c))
			return true;

	return false;
}

/* Returns 0 if the two do not make one character. */
static int compose(int letter, int mark, struct ledd_reason *why)
{
	struct ledd_text pairs = { };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(accents); i++)
		if (accents[i].mark == mark)
			pairs = ledd_text(accents[i].pairs, strlen(accents[i].pairs));

	while (pairs.pos != pairs.end) {
		int plain = ledd_text_next(&pairs, why);
		int composed = ledd_text_next(&pairs, why);

		if (plain == letter)
			return composed;
	}

	return 0;
}

/* Like ledd_text_next(), with a letter's accents joined to it. -ENODATA at the end. */
int ledd_next_visible(struct ledd_text *text, struct ledd_reason *why)
{
	int c;

	do {
		c = text->pos < text->end ? ledd_text_next(text, why) : -ENODATA;
	} while (is_invisible(c));

	while (c > 0 && text->pos < text->end) {
		struct ledd_text rest = *text;
		int composed = compose(c, ledd_text_next(&rest, why), why);

		if (!composed)
			break;
		c = composed;
		*text = rest;
	}

	return c;
}

/* Up to LEDD_EQUIVALENT_CHARS characters, fewer ending in 0; NULL if there is no @nth way. */
const u16 *ledd_equivalent(int c, unsigned int nth)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(equivalents); i++)
		if (is_within(&equivalents[i].of, c) && !nth--)
			return equivalents[i].chars;

	return NULL;
}
