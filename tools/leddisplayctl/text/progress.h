/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A progress bar on standard error, if that is a terminal. */
#ifndef LEDDISPLAYCTL_PROGRESS_H
#define LEDDISPLAYCTL_PROGRESS_H

void progress_show(unsigned int done, unsigned int total, const char *caption);

/* Before anything else is printed. */
void progress_hide(void);

#endif
