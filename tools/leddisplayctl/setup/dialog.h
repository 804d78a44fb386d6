/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Questions on standard output, and their answers from standard input. */
#ifndef LEDDISPLAYCTL_DIALOG_H
#define LEDDISPLAYCTL_DIALOG_H

#include <stdbool.h>

#include "common/memory.h"

/*
 * These exit on a signal, and at the end of the input. An answer has no blanks around it, and lasts
 * until the next. An empty one is @otherwise; if that is NULL, the question is asked again.
 */
__printf(2, 3)
const char *ask(const char *otherwise, const char *format, ...);
__printf(1, 2)
bool ask_yes(const char *format, ...);
long ask_number(const char *otherwise, const char *question, long min, long max);

/* Until it is called with NULL, @step runs every two seconds while an answer is awaited. */
void while_asking(void (*step)(void *context), void *context);

/* What has been tried and seen, for the report. It must hold no name of the user's. */
__printf(1, 2)
void note(const char *format, ...);
const char *all_notes(void);

#endif
