/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What answers a dry display's frames. */
#ifndef LEDDISPLAYCTL_FAR_END_H
#define LEDDISPLAYCTL_FAR_END_H

#include "models/model.h"

/* Exits if that display cannot have that @width. */
void far_end_start(const struct ledd_unit *unit, unsigned int width);

/* @request has been sealed. Gives false if it gets no reply. */
bool far_end_answer(const struct ledd_request *request, struct ledd_reply *reply);

#endif
