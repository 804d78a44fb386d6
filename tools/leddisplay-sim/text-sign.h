/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the signs that show text share. */
#ifndef LEDDISPLAY_SIM_TEXT_SIGN_H
#define LEDDISPLAY_SIM_TEXT_SIGN_H

#include "display.h"

#define USEC_PER_MSEC	1000

/* text-sign.c */
void sim_text_put(struct sim_view *view, unsigned int character);
void sim_text_put_gb2312(struct sim_view *view, const uint8_t *pair);
void sim_text_finish(struct sim_view *view);
bool sim_text_refuses(struct sim_display *display);

#endif
