/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The set-up, for a report that strangers will read. Only what is known to be harmless is
 * printed: no name, path or sentence that a user has chosen or that could quote one.
 */
#ifndef LEDDISPLAYCTL_SURVEY_H
#define LEDDISPLAYCTL_SURVEY_H

void survey_system(void);
void survey_adapters(void);
void survey_files(void);
void survey_buses(void);

#endif
