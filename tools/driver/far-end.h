/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What answers a dry display's frames. */
#ifndef DRIVER_FAR_END_H
#define DRIVER_FAR_END_H

#include "models/model.h"

/* Exits if that display cannot have that @width. */
bool far_end_start(const struct ledd_unit *unit, unsigned int width,
		   char reason[LEDDISPLAY_ERROR_SIZE]);

/* @request has been sealed. Gives false if it gets no reply. */
bool far_end_answer(const struct ledd_request *request, struct ledd_reply *reply);

#endif
