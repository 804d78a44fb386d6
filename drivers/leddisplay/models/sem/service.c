// SPDX-License-Identifier: GPL-2.0-or-later
/* The LDN's service protocol: bare characters between the markers, the rightmost first. */
#include "models/sem/envelope.h"
#include "models/table.h"

static int service_configure(struct seg_unit *seg, struct ledd_options *options,
			     struct ledd_reason *why)
{
	if (seg->unit.address)
		return ledd_fail(why, -ERANGE, "ldn-service has no address, so reg must be 0");

	seg_free_all_points(seg);
	return ledd_sem_read_envelope(to_sem_unit(seg), options, why);
}

static int service_encode(const struct seg_unit *seg, const struct seg_panel *panel,
			  struct ledd_request *request, struct ledd_reason *why)
{
	const struct sem_unit *sem = to_sem_unit(seg);
	unsigned int digit;
	int err = 0;

	ledd_sem_open(sem, request);
	for (digit = 0; digit < seg->width && !err; digit++)
		err = ledd_sem_put_char(sem, request, seg_glyph(panel, digit),
					seg_has_point(panel, digit), why);
	ledd_sem_close(sem, request);

	return err;
}

static const struct seg_protocol service_protocol = { service_configure, service_encode };

static const struct ledd_option service_options[] = {
	SEM_LDN_DIGITS_OPTION,
	SEM_START_OPTION,
	SEM_END_OPTION,
	{ }
};

const struct ledd_model ledd_ldn_service = {
	SEG_MODEL(struct sem_unit, &service_protocol),
	.compatible = "sem,ldn-service",
	.summary = "SEM LDN and LDW with firmware A4, service protocol",
	.line = { 9600, { 8, 'N', 1 } },
	.framing = &ledd_one_way,
	.menu = { SEM_A4_BAUDS, SEM_A4_FORMATS },
	.options = LEDD_OPTIONS(service_options),
};
