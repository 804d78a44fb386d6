/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What fits a scale that has been heard, and the weight that its indicator showed. */
#ifndef LEDDISPLAYCTL_FITTING_H
#define LEDDISPLAYCTL_FITTING_H

#include "scale/find-line.h"

/* False unless @text is a weight, perhaps with its unit. */
bool read_shown(struct reading *shown, const char *text);

/* Whether that kind is of use. @shown has an empty weight if none is known. */
bool fit_is_usable(const struct trial *fit, const struct found_line *line,
		   const struct reading *shown);

/* The keys of a description that its frames do not show, as a new string. */
char *line_keys(const struct found_line *line);

#endif
