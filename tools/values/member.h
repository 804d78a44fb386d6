/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One value out of a line of JSON. */
#ifndef VALUES_MEMBER_H
#define VALUES_MEMBER_H

#include "common/json.h"

/*
 * @path is as in "a.b", or a JSON Pointer. Gives the member as a new string, with a number's digits
 * as they are written. Or gives NULL, and sets @fault; and @is_absent if there is no such member.
 * A NULL @document is a line that is not JSON.
 */
char *read_member(struct json_object *document, const char *path, const char **fault,
		  bool *is_absent);

#endif
