// SPDX-License-Identifier: GPL-2.0
#include "fault.h"

void rig_serve_with_fault(struct rig *rig, const struct wire_burst *request,
			  const struct rig_fault *fault)
{
	unsigned int sent = fault->lose_first_bytes;
	struct wire_burst reply;
	int64_t at;

	if (fault->lose_request || !rig_answer(rig, request, &reply) || fault->lose_reply)
		return;

	if (fault->corrupt_reply)
		reply.data[reply.len - 3] ^= 0x10;

	at = reply.start_ns + fault->delay_ns + sent * wire_char_ns(reply.format);
	if (fault->before.len)
		at = rig_send_bytes(rig, at, fault->before.bytes, fault->before.len) +
		     fault->before.gap_ns;
	if (fault->pause_after > sent && fault->pause_after < reply.len) {
		at = rig_send_bytes(rig, at, reply.data + sent, fault->pause_after - sent) +
		     fault->pause_ns;
		sent = fault->pause_after;
	}
	at = rig_send_bytes(rig, at, reply.data + sent, reply.len - sent);
	if (fault->after.len)
		rig_send_bytes(rig, at + fault->after.gap_ns, fault->after.bytes, fault->after.len);
}

static void fault_hook(struct rig *rig, const struct wire_burst *request, void *context)
{
	struct rig_fault *fault = context;

	rig_serve_with_fault(rig, request, fault);
	if (fault->times && !--fault->times)
		rig_set_hook(rig, NULL, NULL);
}

void rig_inject(struct rig *rig, struct rig_fault fault)
{
	static struct rig_fault injected;

	rig_lock(rig);
	injected = fault;
	rig_set_hook(rig, fault_hook, &injected);
	rig_unlock(rig);
}
