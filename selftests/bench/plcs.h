/* SPDX-License-Identifier: GPL-2.0 */
/* The measurements of the gateway, each beside the same through sysfs. */
#ifndef BENCH_PLCS_H
#define BENCH_PLCS_H

struct beside_sysfs {
	double sysfs, gateway;
};

/* Confirmed writes a second, by so many clients to four displays, while so many others stall. */
struct beside_sysfs gateway_updates(unsigned int busy, unsigned int stalled);

/* The worst time from the end of a write to the start of its frame, on an idle wire. */
struct beside_sysfs request_to_frame_ms(void);

struct gateway_memory {
	long resident_kib, growth_kib;
};

/* With 32 busy clients, and 32 that stall. */
struct gateway_memory gateway_memory(unsigned int requests);

#endif
