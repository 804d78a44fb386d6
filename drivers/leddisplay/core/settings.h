/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What users can set on a bus. */
#ifndef LEDD_SETTINGS_H
#define LEDD_SETTINGS_H

#include "common/property.h"
#include "link/timing.h"

/* A copy of a bus's settings, for its properties to work on. */
struct ledd_settings {
	struct ledd_access access;
	struct ledd_link_settings link;
	s32 retries;
	/* Until somebody chooses them, the first display does. */
	bool baud_chosen;
	bool format_chosen;
};

extern const struct ledd_folder ledd_settings_folders[];

#endif
