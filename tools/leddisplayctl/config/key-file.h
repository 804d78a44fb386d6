/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The syntax that all our files share: lines of "key = value". */
#ifndef LEDDISPLAYCTL_KEY_FILE_H
#define LEDDISPLAYCTL_KEY_FILE_H

/* Both give NULL, or as a new string what is wrong and where. @origin is as in "yard.conf:3". */
typedef char *(*key_taker)(void *context, const char *origin, const char *key, const char *value);
char *key_file_read(const char *path, key_taker take, void *context);

/* Its two steps. The first gives the file as a new string in UTF-8, or else sets @error. */
char *key_file_load(const char *path, char **error);
char *key_file_parse(const char *path, char *text, key_taker take, void *context);

#endif
