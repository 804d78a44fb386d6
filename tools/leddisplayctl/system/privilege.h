/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Giving up root. */
#ifndef LEDDISPLAYCTL_PRIVILEGE_H
#define LEDDISPLAYCTL_PRIVILEGE_H

/* For good, and before any thread is started. Open descriptors keep what they allow. */
void drop_privileges(void);

#endif
