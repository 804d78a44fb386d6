// SPDX-License-Identifier: GPL-2.0
/* The LDN's service protocol: bare characters between the markers, the rightmost first. */
#include "models/sem/envelope.h"
#include "models/table.h"

static int service_configure(struct sem_unit *sem, const struct ledd_options *options,
			     struct ledd_reason *why)
{
	if (sem->unit.address)
		return ledd_fail(why, -ERANGE, "ldn-service has no address, so reg must be 0");

	return ledd_sem_read_envelope(sem, options, why);
}

static int service_encode(const struct sem_unit *sem, const struct sem_panel *panel,
			  struct ledd_request *request, struct ledd_reason *why)
{
	unsigned int digit;
	int err = 0;

	ledd_sem_open(sem, request);
	for (digit = 0; digit < sem->width && !err; digit++)
		err = ledd_sem_put_char(sem, request, sem_glyph(sem, panel, digit),
					sem_has_point(panel, digit), why);
	ledd_sem_close(sem, request);

	return err;
}

static const struct sem_protocol service_protocol = {
	SEM_LDN_PROTOCOL,
	.configure = service_configure,
	.encode = service_encode,
};

const struct ledd_model ledd_ldn_service = {
	SEM_MODEL,
	.compatible = "sem,ldn-service",
	.line = { 9600, { 8, 'N', 1 } },
	.options = LEDD_OPTION(DIGITS) | LEDD_OPTION(START_MARKER) | LEDD_OPTION(END_MARKER),
	.folders = ledd_sem_folders,
	.data = &service_protocol,
};
