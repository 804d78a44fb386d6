/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A scale's reading as JSON, through text/json.h. */
#ifndef LEDDISPLAYCTL_AS_JSON_H
#define LEDDISPLAYCTL_AS_JSON_H

#include "scales/reading.h"

/* A whole document, with the present time. */
void json_reading(enum scale_result result, const struct reading *reading);

/* Within an object that is open. */
void json_reading_members(enum scale_result result, const struct reading *reading);

#endif
