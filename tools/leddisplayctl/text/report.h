/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the tool prints. Only this program and its commands print, or exit. */
#ifndef LEDDISPLAYCTL_REPORT_H
#define LEDDISPLAYCTL_REPORT_H

#include <stdnoreturn.h>

#include "common/json.h"
#include "common/log.h"
#include "displays/errors.h"

/* For log_to(): one line on standard error. */
void print_complaint(const char *message);

__printf(2, 3)
noreturn void die(enum exit_code code, const char *format, ...);

/* On one line. Frees @document. */
void print_json(struct json_object *document);

#endif
