/* SPDX-License-Identifier: GPL-2.0-or-later */
/* feed --preview. @pairs are its operands, as in made=12, and end in NULL. */
#ifndef LEDDISPLAYCTL_PREVIEW_H
#define LEDDISPLAYCTL_PREVIEW_H

#include "board/setup.h"
#include "feed/setup.h"

void preview_board(const struct board_setup *setup, char **pairs);
void preview_feed(const struct feed_setup *setup, char **pairs);

#endif
