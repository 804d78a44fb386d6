/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The fixture "port": each test runs under serdev and under the line discipline, at 19200 8E1
 * with default settings and one display, to which nothing has been written.
 */
#ifndef RIG_BOTH_PORTS_H
#define RIG_BOTH_PORTS_H

#include "kselftest_harness.h"
#include "rig.h"

FIXTURE(port) {
	struct rig *rig;
	struct rig_display *scale;
};

FIXTURE_VARIANT(port) {
	enum rig_port port;
};

FIXTURE_VARIANT_ADD(port, serdev) { RIG_SERDEV };
FIXTURE_VARIANT_ADD(port, ldisc) { RIG_LDISC };

FIXTURE_SETUP(port)
{
	self->rig = rig_start(variant->port, 19200, "8E1");
	ASSERT_NE(NULL, self->rig);
	self->scale = rig_add(self->rig, "ldn-m1 1 digits=6");
	ASSERT_NE(NULL, self->scale);
}

FIXTURE_TEARDOWN(port)
{
	rig_stop(self->rig);
}

#endif
