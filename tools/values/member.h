/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Taking one member out of a line of JSON. */
#ifndef VALUES_MEMBER_H
#define VALUES_MEMBER_H

/*
 * @path is names, or places in an array from 0, with points between them. Gives the value as a new
 * string, a number with its digits as written; or NULL, and then sets @fault.
 */
char *read_member(const char *line, const char *path, const char **fault);

#endif
