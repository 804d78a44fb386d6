// SPDX-License-Identifier: GPL-2.0-or-later
/* Frames that a model builds whole, and that get no reply. */
#include <linux/limits.h>

#include "link/frame.h"

/* A Modbus neighbour's reply may still come late. */
static size_t one_way_stray_len(const u8 *at, size_t len)
{
	return ledd_rtu.stray_len(at, len);
}

const struct ledd_framing ledd_one_way = {
	.max_address = U8_MAX,
	.stray_len = one_way_stray_len,
};
