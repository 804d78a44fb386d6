// SPDX-License-Identifier: GPL-2.0-or-later
/* Building a frame that is text. */
#include <linux/kernel.h>

#include "link/frame.h"

/* It needs one more byte than it adds, for a NUL. */
void ledd_request_print(struct ledd_request *request, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	request->len += vscnprintf((char *)request->bytes + request->len,
				   sizeof(request->bytes) - request->len, format, args);
	va_end(args);
}
