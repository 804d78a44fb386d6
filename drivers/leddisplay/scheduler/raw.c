// SPDX-License-Identifier: GPL-2.0-or-later
/* One Modbus exchange on behalf of user space, as a client that lives for just that. */
#include <linux/sched.h>
#include <linux/string.h>

#include "common/compat.h"
#include "link/modbus.h"
#include "scheduler/scheduler.h"

#define READ_PDU_LEN	5
#define MAX_READ_BITS	2000

struct raw_client {
	struct ledd_client client;
	struct ledd_scheduler *sched;
	/* The scheduler's thread owns these until the client is detached. */
	struct leddisplay_modbus *exchange;
	struct ledd_reason *why;
	int err;
	bool done;
};

static bool raw_prepare(struct ledd_client *client, struct ledd_request *request)
{
	struct raw_client *raw = container_of(client, struct raw_client, client);
	const struct leddisplay_modbus *exchange = raw->exchange;

	request->bytes[0] = exchange->address;
	memcpy(request->bytes + 1, exchange->request, exchange->request_len);
	request->len = 1 + exchange->request_len;
	request->flags = ledd_raw_only_reads(exchange) ? LEDD_IS_READ : 0;

	return !raw->done;
}

static void raw_complete(struct ledd_client *client, const struct ledd_outcome *outcome)
{
	struct raw_client *raw = container_of(client, struct raw_client, client);
	struct leddisplay_modbus *exchange = raw->exchange;
	int err = outcome->err;

	if (!err) {
		exchange->reply_len = outcome->reply->len;
		memcpy(exchange->reply, outcome->reply->pdu, outcome->reply->len);
	} else if (outcome->gave_up) {
		err = ledd_scheduler_explain(raw->sched, err, client->address, raw->why);
	} else {
		return;
	}

	raw->err = err;
	WRITE_ONCE(raw->done, true);
	ledd_schedule(raw->sched, client, LEDD_ROUTINE, KTIME_MAX);
}

static const struct ledd_client_ops raw_ops = {
	.prepare = raw_prepare,
	.complete = raw_complete,
};

int ledd_scheduler_exchange_raw(struct ledd_scheduler *sched, struct leddisplay_modbus *exchange,
				struct ledd_reason *why)
{
	struct raw_client raw = { .sched = sched, .exchange = exchange, .why = why };
	bool interrupted;

	if (exchange->address > MODBUS_MAX_ADDRESS || exchange->timeout_ms > LEDD_MAX_TIMEOUT_MS ||
	    !exchange->request_len || exchange->request_len > LEDDISPLAY_MAX_PDU ||
	    !exchange->request[0] || (exchange->request[0] & MODBUS_EXCEPTION))
		return ledd_fail(why, -EINVAL, "the raw Modbus request is malformed");

	ledd_client_init(&raw.client, &raw_ops, &ledd_rtu, exchange->address);
	raw.client.timeout_ms = exchange->timeout_ms;
	raw.client.no_retries = exchange->flags & LEDDISPLAY_MODBUS_ONCE;
	ledd_schedule(sched, &raw.client,
		      ledd_raw_only_reads(exchange) ? LEDD_READING : LEDD_URGENT, 0);
	ledd_scheduler_attach(sched, &raw.client);
	interrupted = wait_event_interruptible(sched->turn_over,
					       READ_ONCE(raw.done) || READ_ONCE(sched->stopped));
	ledd_scheduler_detach(sched, &raw.client);

	/* Not restarted: the request may have gone out, and may not be harmless twice. */
	if (interrupted && !raw.done)
		return ledd_fail(why, -EINTR, "interrupted by a signal");

	return raw.done ? raw.err : ledd_fail(why, -ENODEV, "the device is gone");
}

bool ledd_raw_only_reads(const struct leddisplay_modbus *exchange)
{
	return exchange->request[0] <= MODBUS_READ_INPUT_REGISTERS;
}

/* One that can neither change a device nor hold the line for longer than any other. */
bool ledd_raw_is_plain_read(const struct leddisplay_modbus *exchange)
{
	unsigned int count = get_unaligned_be16(exchange->request + 3);
	bool is_of_bits = exchange->request[0] < MODBUS_READ_REGISTERS;

	return ledd_raw_only_reads(exchange) && exchange->request_len == READ_PDU_LEN &&
	       exchange->address != MODBUS_BROADCAST && !exchange->timeout_ms && count &&
	       count <= (is_of_bits ? MAX_READ_BITS : MODBUS_MAX_READ);
}
