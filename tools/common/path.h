/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef COMMON_PATH_H
#define COMMON_PATH_H

#include <string.h>

/* What follows the last slash. Only glibc has a basename() that leaves its argument alone. */
static inline const char *last_name(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

#endif
