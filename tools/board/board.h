/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A board on a loop. It runs until it is freed, unless it cannot have its displays. */
#ifndef BOARD_BOARD_H
#define BOARD_BOARD_H

#include "board/setup.h"

/* @setup must outlast it. When it is over, the loop calls @end, which may free it. */
struct board *board_new(struct loop *loop, const struct board_setup *setup,
			void (*end)(void *owner, enum exit_code code), void *owner);

/* At any moment. What is lit stays until it expires. */
void board_free(struct board *board);

#endif
