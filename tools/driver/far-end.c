// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A sign that the driver reads from is played by the simulator. Any other display only has to
 * acknowledge, so that also one which a user has described gets its replies.
 */
#include "driver/far-end.h"
#include "leddisplay-sim/sim.h"
#include "link/modbus.h"
#include "models/table.h"

/* The function, the first register, and the count or the value. */
#define RECEIPT_LEN	5

static struct sim_display *sign;

bool far_end_start(const struct ledd_unit *unit, unsigned int width,
		   char reason[LEDDISPLAY_ERROR_SIZE])
{
	const char *model = ledd_model_name(unit->model);
	char error[SIM_ERROR_MAX], spec[128];
	int len;

	if (!unit->model->ops->query) {
		snprintf(reason, LEDDISPLAY_ERROR_SIZE, "%s is not asked for its width", model);
		return !width;
	}

	len = snprintf(spec, sizeof(spec), "%s %u", model, unit->address);
	if (unit->model == &ledd_guidance_sign)
		len += sprintf(spec + len, " max-write-registers=%u", MODBUS_MAX_WRITE);
	if (width)
		sprintf(spec + len, " width=%u", width);

	sign = sim_create(spec, error);
	if (!sign)
		strscpy(reason, error, LEDDISPLAY_ERROR_SIZE);

	return sign;
}

bool far_end_answer(const struct ledd_request *request, struct ledd_reply *reply)
{
	u8 frame[SIM_FRAME_MAX];
	size_t len;

	if (sign) {
		len = sim_feed_frame(sign, 0, request->bytes, request->len, frame);
		return len && request->framing->open(frame, len, reply);
	}

	if (request->framing == &ledd_rtu) {
		reply->len = RECEIPT_LEN;
		memcpy(reply->pdu, request->bytes + 1, reply->len);
	} else if (request->framing == &ledd_acked) {
		reply->len = request->ack.len;
		memcpy(reply->pdu, request->ack.bytes, reply->len);
	} else {
		/* In the other protocols, zeros are no error. */
		reply->len = sizeof(reply->pdu);
		memset(reply->pdu, 0, reply->len);
	}

	return true;
}
