// SPDX-License-Identifier: GPL-2.0-or-later
/* Whether the gateway's file is sound, and each of its units has a display that expires. */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "doctor/exam.h"
#include "gateway/config.h"

static const struct remark
bad_gateway = { PROBLEM, "bad-gateway", "'man leddisplay-gateway' describes the file." },
unread = { NOTE, "gateway-unread", "Ask again as root to have it checked." },
no_display = { PROBLEM, "unit-display-missing", "'leddisplayctl list' shows the labels." },
no_expiry = { NOTE, "unit-no-expiry", "Give it expire-ms, or a value outlives its PLC." };

static void check_unit(struct exam *exam, const struct unit_setup *unit)
{
	char *file = format_text("%.*sexpire_ms", unit->folder_len, unit->property);
	bool is_shared;
	struct udev_device *display = pick_display(exam->displays, unit->display, &is_shared);
	struct remark remark = no_expiry;

	/* It then refuses every write. */
	if (unit->has_life_counter)
		remark.level = PROBLEM;
	if (!display)
		tell(exam, &no_display, "the gateway's unit %u: there is %s display '%s'",
		     unit->number, is_shared ? "more than one" : "no", unit->display);
	else if (!attribute_number(display, file))
		tell(exam, &remark, "the gateway's unit %u: %s of display '%s' is 0", unit->number,
		     file, unit->display);
	udev_device_unref(display);
	free(file);
}

void check_gateway(struct exam *exam)
{
	struct gateway_config config = { };
	char *error;

	set_subject(exam, "gateway");
	if (access(GATEWAY_FILE, R_OK)) {
		if (errno == EACCES)
			tell(exam, &unread, GATEWAY_FILE " is not ours to read");
		return;
	}

	error = gateway_config_read(&config, GATEWAY_FILE);
	if (error)
		tell(exam, &bad_gateway, "%s", error);
	for (size_t i = 0; i < ARRAY_SIZE(config.units) && !error; i++)
		if (config.units[i])
			check_unit(exam, config.units[i]);
	free(error);
	gateway_config_free(&config);
}
