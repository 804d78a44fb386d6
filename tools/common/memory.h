/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Memory, and the strings that live in it. Each of these aborts when it runs out. */
#ifndef COMMON_MEMORY_H
#define COMMON_MEMORY_H

#include <stdarg.h>
#include <stddef.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#define __printf(text, first)	__attribute((format(printf, text, first)))

/* Gives @memory, which is what a call has just allocated. */
void *allocated(void *memory);
void *new_zeroed(size_t size);

/* These give a new string. A copy of NULL is NULL. */
char *dup_text(const char *text);
__printf(1, 2)
char *format_text(const char *format, ...);
__printf(1, 0)
char *format_list(const char *format, va_list args);

/* Allocations that all end together, such as those for one file. A new one is all zeros. */
struct pool {
	void **blocks;
	size_t count;
};

/* Gives @memory, which is the pool's from now on. */
void *pool_keep(struct pool *pool, void *memory);
void *pool_new(struct pool *pool, size_t size);
char *pool_text(struct pool *pool, const char *text, size_t len);
void pool_free(struct pool *pool);

#endif
