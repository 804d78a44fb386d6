/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Other ways to write a character that a sign lacks. */
#ifndef LEDD_EQUIVALENTS_H
#define LEDD_EQUIVALENTS_H

#include "common/text.h"

#define LEDD_EQUIVALENT_CHARS	3

int ledd_next_visible(struct ledd_text *text, struct ledd_reason *why);
const u16 *ledd_equivalent(int c, unsigned int nth);

#endif
