/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reading a port, and noticing another program that reads it too. */
#ifndef SOURCES_RIVAL_H
#define SOURCES_RIVAL_H

#include <stdbool.h>
#include <sys/types.h>

/* Gives a descriptor for the next call, which may be -1. */
int rival_watch(const char *path);

/* As read(), which must not block. Sets @has_rival if another has read since the last call. */
ssize_t read_watched(int fd, int watch, char *bytes, size_t size, bool *has_rival);

#endif
