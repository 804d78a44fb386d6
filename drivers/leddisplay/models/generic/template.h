/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A frame as a user describes it: fixed bytes, with slots for the text, codes and a checksum. */
#ifndef LEDD_TEMPLATE_H
#define LEDD_TEMPLATE_H

#include <linux/bitmap.h>

#include "common/checksum.h"
#include "models/model.h"

#define TEMPLATE_MAX_BYTES	128
#define TEMPLATE_MAX_TEXT	128
#define TEMPLATE_MAX_MAPPED	64
#define TEMPLATE_MAPPED_BYTES	3

/* As the file color counts them. */
enum { TEMPLATE_DEFAULT, TEMPLATE_RED, TEMPLATE_GREEN, TEMPLATE_YELLOW, TEMPLATE_COLORS };

enum template_slot { SLOT_TEXT, SLOT_COLOR, SLOT_BLINK, SLOT_OPEN, SLOT_CLOSE, SLOT_CHECK, SLOTS };

/* The option char-map. A text holds a character beyond ASCII as 80h plus its index here. */
struct template_map {
	u8 count;
	bool is_whole;		/* the display takes no character but these */
	u16 chars[TEMPLATE_MAX_MAPPED];
	struct {
		u8 len;
		u8 bytes[TEMPLATE_MAPPED_BYTES];
	} codes[TEMPLATE_MAX_MAPPED];
};

/**
 * struct ledd_template - the description
 * @len: how many of @bytes are used
 * @bytes: the fixed ones, with the address filled in
 * @slot_count: how many of @slots are used
 * @slots: in their order, each with the count of fixed bytes before it
 * @checksum: for SLOT_CHECK
 * @colors: for SLOT_COLOR
 * @blinks: for SLOT_BLINK
 * @ack: what the reply to a good frame starts with; empty if there is none
 * @nak: likewise for a damaged one
 * @map: the characters that are not sent as ASCII
 * @markers: the bytes that text cannot hold
 */
struct ledd_template {
	u8 len;
	u8 bytes[TEMPLATE_MAX_BYTES];
	u8 slot_count;
	struct {
		u8 kind;
		u8 at;
	} slots[SLOTS];
	struct ledd_checksum checksum;
	struct ledd_token colors[TEMPLATE_COLORS];
	struct ledd_token blinks[2];
	struct ledd_token ack;
	struct ledd_token nak;
	struct template_map map;
	DECLARE_BITMAP(markers, U8_MAX + 1);
};

/* What goes into the slots. */
struct template_filling {
	const u8 *text;
	unsigned int len;
	u8 color;
	bool blink;
};

/* For the rows of a model's table of options. */
#define TEMPLATE_BYTES(name, like)	name, .any_bytes = true, .syntax = (like)
#define TEMPLATE_TOKEN(name)	TEMPLATE_BYTES(name, "up to 16 bytes, with \\xNN and %1a to %3a")
#define TEMPLATE_FRAME \
	TEMPLATE_BYTES("frame", "up to 128 bytes, with \\xNN %1a-%3a %1h %2h %t %c %f %( %) %k")
#define TEMPLATE_CHECK		"check", .syntax = "KIND:FORM[:START]"
#define TEMPLATE_COLOR_CODES	TEMPLATE_BYTES("color-codes", "RED:GREEN:YELLOW[:DEFAULT]")
#define TEMPLATE_BLINK_CODES	TEMPLATE_BYTES("blink-codes", "OFF:ON")
#define TEMPLATE_CHAR_MAP	TEMPLATE_BYTES("char-map", "CHARACTER=BYTES:...")

/* template-options.c */
int ledd_template_read(struct ledd_template *template, const struct ledd_options *options,
		       struct ledd_reason *why);

/* template.c */
int ledd_template_configure(struct ledd_template *template, struct ledd_unit *unit,
			    const struct ledd_options *options, struct ledd_reason *why);
int ledd_template_check(const struct ledd_template *template, const u8 *text, unsigned int len,
			struct ledd_reason *why);
void ledd_template_fill(const struct ledd_template *template,
			const struct template_filling *filling, struct ledd_request *request);

/* The index of the character @c, or -1. */
static inline int template_map_find(const struct template_map *map, int c)
{
	int i = map->count;

	while (i-- && map->chars[i] != c)
		;

	return i;
}

/* Whether the display takes @byte for a character of the map. */
static inline bool template_map_has_code(const struct template_map *map, u8 byte)
{
	unsigned int i;

	for (i = 0; i < map->count; i++)
		if (map->codes[i].len == 1 && *map->codes[i].bytes == byte)
			return true;

	return false;
}

/* Its place among the slots, or -1. */
static inline int template_find(const struct ledd_template *template, enum template_slot kind)
{
	int i = template->slot_count;

	while (i-- && template->slots[i].kind != kind)
		;

	return i;
}

static inline bool template_has(const struct ledd_template *template, enum template_slot kind)
{
	return template_find(template, kind) >= 0;
}

#endif
