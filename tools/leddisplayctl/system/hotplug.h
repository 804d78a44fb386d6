/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Being woken when a display or a serial port may have appeared. */
#ifndef LEDDISPLAYCTL_HOTPLUG_H
#define LEDDISPLAYCTL_HOTPLUG_H

/* From now on the descriptor is readable after such an event. @port may be NULL. */
int hotplug_listen(const char *port);

/* Call it before looking for the devices, so that no event falls in between. */
void hotplug_drain(void);

#endif
