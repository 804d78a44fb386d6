/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The fixture "tool": bus0 alone, on ttyWIRE2 at 19200 8E1, with display 0, a weighing display
 * labelled "scale". Each test has an empty /tmp of its own.
 */
#ifndef RIG_TOOL_FIXTURE_H
#define RIG_TOOL_FIXTURE_H

#include <signal.h>

#include "kselftest_harness.h"
#include "rig.h"
#include "run.h"

static struct run run;

/* Runs leddisplayctl to its end, and checks its exit code. */
#define CTL(code, ...)	EXPECT_RUN(code, "leddisplayctl " __VA_ARGS__)

FIXTURE(tool) {
	struct rig *rig;
	struct rig_display *scale;
};

FIXTURE_SETUP(tool)
{
	make_mounts_private();
	cover_with_empty_folder("/tmp");
	unbind_serdev_buses();
	self->rig = rig_start(RIG_LDISC, 19200, "8E1");
	ASSERT_NE(NULL, self->rig);
	self->scale = rig_add(self->rig, "ldn-modbus 1 value-type=str5 label=scale refresh-ms=0");
	ASSERT_NE(NULL, self->scale);
}

FIXTURE_TEARDOWN(tool)
{
	rig_stop(self->rig);
}

#endif
