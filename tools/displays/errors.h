/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What to say of a device's errno, and the exit code for it. */
#ifndef DISPLAYS_ERRORS_H
#define DISPLAYS_ERRORS_H

#include <stdbool.h>

#include "common/log.h"

struct display;
struct finding;

/* Gives the driver's @reason, or @err's own words if it is empty, and then what to try. */
enum exit_code report_error(const char *subject, int err, const char *reason);

/* For a device that was looked for as @name, with the library's errno and @reason. */
enum exit_code report_absence(const char *name, int err, const char *reason);

/*
 * For one that a search has not found. Gives EXIT_OK if it is to be waited for, which is told only
 * at the first search.
 */
enum exit_code judge_absence(const struct finding *finding, bool may_wait, bool is_first_search);

/* That it has gone. */
void tell_of_departure(const struct display *display, bool is_waited_for);

/* That it has fallen silent or answers again, if that is news. The caller keeps @is_told. */
void tell_of_silence_once(const struct display *display, bool *is_told);

#endif
