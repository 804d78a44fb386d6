// SPDX-License-Identifier: GPL-2.0-or-later
/* We end it ourselves, since message_ms is the site's own setting. */
#include <stdlib.h>

#include "common/memory.h"
#include "identify.h"

#define IDENTITY_MS	10000

void forget_identity(struct station *station)
{
	wake_cancel(&station->identity_end);
	free(station->identity);
	station->identity = NULL;
}

void end_identity(struct station *station)
{
	if (station->identity && display_reads(station->display, "message", station->identity))
		deliver(station, &(struct pairs){ { "message" }, { "" }, 1 }, NEVER);
	forget_identity(station);
}

static void end_in_time(void *station)
{
	end_identity(station);
}

struct delivery *identify(struct station *station, int64_t since_ms)
{
	struct delivery *delivery;

	if (!display_reads(station->display, "message", "") &&
	    !display_reads(station->display, "message", station->identity ?: ""))
		return NULL;

	forget_identity(station);
	station->identity = format_text("%u", leddisplay_address(station->display->handle));
	delivery = deliver(station, &(struct pairs){ { "message" }, { station->identity }, 1 },
			   since_ms);
	station->identity_end = (struct wake){ station->display->loop, end_in_time, station };
	wake_after(&station->identity_end, IDENTITY_MS);

	return delivery;
}
