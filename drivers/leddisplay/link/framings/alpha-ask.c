// SPDX-License-Identifier: GPL-2.0-or-later
/* The one request that an Alpha sign is asked to answer. The reply's content is its error byte. */
#include <linux/kernel.h>
#include <linux/string.h>

#include "common/checksum.h"
#include "link/frame.h"

/* NULs, then SOH 000 STX E*, the byte, ETX, the sum from STX to ETX, and EOT. */
#define HEAD		"\001000\002E*"
#define HEAD_LEN	(sizeof(HEAD) - 1)
#define STX_AT		4
#define ETX_AT		(HEAD_LEN + 1)
#define SUM_AT		(ETX_AT + 1)
#define BARE_LEN	(SUM_AT + LEDD_CHECKSUM_MAX_LEN + 1)
#define ETX		0x03
#define EOT		0x04

/* The manual has 20, and a 4120C sends 26. Any beyond these count as noise. */
#define MOST_NULS	32

static size_t count_nuls(const u8 *at, size_t len)
{
	size_t nuls = 0;

	while (nuls < min_t(size_t, len, MOST_NULS) && !at[nuls])
		nuls++;

	return nuls;
}

static size_t alpha_stray_len(const u8 *at, size_t len)
{
	return ledd_one_way.stray_len(at, len);
}

static size_t alpha_reply_len(const struct ledd_request *sent)
{
	return MOST_NULS + BARE_LEN;
}

static size_t alpha_announced_len(const struct ledd_request *sent, const u8 *at, size_t len,
				  bool silent)
{
	size_t nuls = count_nuls(at, len);

	/* A line that is let go of may give a NUL, which starts nothing. */
	if (nuls == len || memcmp(at + nuls, HEAD, min(len - nuls, HEAD_LEN)))
		return 0;

	return nuls + BARE_LEN;
}

static bool alpha_open(const u8 *at, size_t len, struct ledd_reply *reply)
{
	const u8 *bare = at + len - BARE_LEN;
	u8 sum[LEDD_CHECKSUM_MAX_LEN];

	ledd_checksum_spell((struct ledd_checksum){ LEDD_SUM, LEDD_AS_HEX4 }, bare + STX_AT,
			    SUM_AT - STX_AT, sum);
	if (bare[ETX_AT] != ETX || memcmp(bare + SUM_AT, sum, sizeof(sum)) || at[len - 1] != EOT)
		return false;

	reply->len = 1;
	reply->pdu[0] = bare[HEAD_LEN];
	return true;
}

/* The errors are those of earlier frames, so it has no objections to explain. */
static void alpha_judge(const struct ledd_request *request, struct ledd_reply *reply)
{
	reply->verdict = LEDD_TAKEN;
}

const struct ledd_framing ledd_alpha_ask = {
	.max_address = U8_MAX,
	.is_anonymous = true,
	.stray_len = alpha_stray_len,
	.reply_len = alpha_reply_len,
	.announced_len = alpha_announced_len,
	.open = alpha_open,
	.judge = alpha_judge,
};
