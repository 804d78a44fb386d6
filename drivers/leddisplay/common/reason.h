/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The sentence that goes with an errno. */
#ifndef LEDD_REASON_H
#define LEDD_REASON_H

#include <linux/compiler.h>
#include <linux/errno.h>
#include <linux/types.h>
#include <uapi/linux/leddisplay.h>

/* With room for a list of what is valid. The ioctls hand out only its start. */
struct ledd_reason {
	char text[2 * LEDDISPLAY_ERROR_SIZE];
};

/* A user's word, cut short and escaped, so that it can be put in a sentence. */
struct ledd_quote {
	char text[32];
};

__printf(2, 3) void ledd_explain(struct ledd_reason *why, const char *format, ...);
void ledd_explain_word(struct ledd_reason *why, const char *word);
const char *ledd_quote(struct ledd_quote *quote, const char *word);

/* A macro, so that the compiler sees which errno comes back. */
#define ledd_fail(why, err, ...) (ledd_explain(why, __VA_ARGS__), (err))

static inline int ledd_out_of_memory(struct ledd_reason *why)
{
	return ledd_fail(why, -ENOMEM, "out of memory");
}

#endif
