// SPDX-License-Identifier: GPL-2.0-or-later
/* No caller could go on without the memory, and the driver takes the number off when we die. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"

void *allocated(void *memory)
{
	if (!memory)
		abort();

	return memory;
}

void *new_zeroed(size_t size)
{
	return allocated(calloc(1, size));
}

char *dup_text(const char *text)
{
	return text ? allocated(strdup(text)) : NULL;
}

char *format_list(const char *format, va_list args)
{
	char *text;

	return allocated(vasprintf(&text, format, args) < 0 ? NULL : text);
}

char *format_text(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = format_list(format, args);
	va_end(args);

	return text;
}

void *pool_keep(struct pool *pool, void *memory)
{
	/* It has room up to the next power of two. */
	if (!(pool->count & (pool->count - 1)))
		pool->blocks = allocated(reallocarray(pool->blocks, 2 * pool->count ?: 1,
						      sizeof(*pool->blocks)));
	pool->blocks[pool->count++] = memory;

	return memory;
}

void *pool_new(struct pool *pool, size_t size)
{
	return pool_keep(pool, new_zeroed(size));
}

char *pool_text(struct pool *pool, const char *text, size_t len)
{
	return pool_keep(pool, allocated(strndup(text, len)));
}

void pool_free(struct pool *pool)
{
	while (pool->count)
		free(pool->blocks[--pool->count]);
	free(pool->blocks);
	pool->blocks = NULL;
}
