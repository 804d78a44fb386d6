/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What to say of a device's errno, and the exit code for it. */
#ifndef DISPLAYS_ERRORS_H
#define DISPLAYS_ERRORS_H

#include "common/log.h"

/* Gives the driver's @reason, or @err's own words if it is empty, and then what to try. */
enum exit_code report_error(const char *subject, int err, const char *reason);

/* For a device that was looked for as @name, with the library's errno and @reason. */
enum exit_code report_absence(const char *name, int err, const char *reason);

#endif
