/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A board's values as they are now: their sources, their holds, and the log of what is missing. */
#ifndef BOARD_VALUES_H
#define BOARD_VALUES_H

#include "board/setup.h"

struct board_values;

/* @changed is woken whenever one may have changed. Both must outlast it. */
struct board_values *board_values_new(const struct board_setup *setup, struct wake *changed);
void board_values_free(struct board_values *values);

/* Ends the holds that are over, and gives @scope the variables, the time and when a hold ends. */
void board_values_look(struct board_values *values, struct scope *scope);

#endif
