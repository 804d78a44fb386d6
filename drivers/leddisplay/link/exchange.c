// SPDX-License-Identifier: GPL-2.0-or-later
/* Sends one frame, and waits for its reply or its end. */
#include <linux/kernel.h>

#include "link/link.h"

#define NO_ECHO_PROOF_MS	60000

/* Fewer unexplained bytes than this are line noise, not a damaged reply. */
#define DAMAGED_REPLY_BYTES	4
/* This many beyond an echo and a reply mean that somebody else is talking. */
#define BUSY_LINE_BYTES		32

/* Lone bytes are what an unbiased line gives, however many come in a timeout. */
static size_t damaged_bytes(const struct ledd_link *link)
{
	return link->rx.unexplained - min(link->rx.unexplained, link->lone_bytes);
}

/* For an exchange that is over. Damage counts only where it may be what is left of an echo. */
static bool had_no_echo(const struct ledd_link *link)
{
	const struct ledd_receiver *rx = &link->rx;

	return !rx->echoed && !rx->ignore_echo && !rx->like_echo &&
	       min(damaged_bytes(link), link->echo.bytes) < DAMAGED_REPLY_BYTES;
}

static void trust_no_echo(struct ledd_link *link)
{
	link->echo.is_known = false;
	link->echo.absent_until = ktime_add_ms(ktime_get(), NO_ECHO_PROOF_MS);
}

/* A reply that has come damaged will not come again. */
static ktime_t wait_ends(const struct ledd_link *link)
{
	if (!ledd_link_heard_damaged_reply(link))
		return link->reply_until;

	return min(link->reply_until, link->last_heard + link->timing.frame_gap);
}

static int await_reply(struct ledd_link *link, unsigned int timeout_ms)
{
	const struct ledd_line *line = &link->settings.line;
	struct ledd_receiver *rx = &link->rx;
	size_t len = ledd_receiver_reply_len(rx);

	link->reply_until = link->sent_until + ledd_line_t35(line, link->settings.scaled_timing) +
			    ms_to_ktime(timeout_ms) +
			    ledd_line_chars(line, len ?: LEDD_LONGEST_FRAME_CHARS) +
			    (len ? link->timing.delivery : link->timing.byte_gap);

	while (rx->listening && !link->stopped && ktime_get() < wait_ends(link))
		ledd_link_sleep_until(link, wait_ends(link));
	if (rx->listening)
		ledd_link_catch_up(link);
	if (rx->listening)
		ledd_receiver_silence(rx);
	rx->listening = false;

	if (link->stopped)
		return -ENODEV;

	if (rx->found == LEDD_REPLY) {
		if (had_no_echo(link))
			trust_no_echo(link);
		return 0;
	}

	if (rx->unexplained)
		ledd_rhythm_blame(&link->rhythm, ktime_get());
	if (damaged_bytes(link) > rx->sent.len + len + BUSY_LINE_BYTES)
		return -EBUSY;

	return rx->has_misfit || damaged_bytes(link) >= DAMAGED_REPLY_BYTES ? -EBADMSG : -ETIMEDOUT;
}

static int await_sent(struct ledd_link *link)
{
	unsigned int rest_ms = link->rx.sent.framing->broadcast_rest_ms;

	while (!link->stopped && ktime_get() < link->sent_until)
		ledd_link_sleep_until(link, link->sent_until);
	if (rest_ms)
		link->hold_until = ktime_add_ms(link->sent_until, rest_ms);

	return link->stopped ? -ENODEV : 0;
}

/* The longest silence that a neighbour leaves is the one right after its next message. */
static void await_neighbour(struct ledd_link *link, unsigned int timeout_ms)
{
	size_t enough = link->rx.unexplained + link->rx.len + DAMAGED_REPLY_BYTES;
	ktime_t limit = ktime_add_ms(ktime_get(), timeout_ms);

	while (!link->stopped && ktime_get() < limit &&
	       link->rx.unexplained + link->rx.len < enough)
		ledd_link_sleep_until(link, ktime_get() + link->timing.frame_gap);
}

/* The clock alone cannot end this wait, since the echo may be waiting for a CPU. */
static void await_echo(struct ledd_link *link)
{
	/* No less than by default, since a tight rx_latency_us must not hide an echo. */
	ktime_t deadline = link->sent_until +
			   max(link->timing.delivery, ledd_chunk_interval(&link->settings.line, 0));

	while (link->rx.listening && !link->stopped && ktime_get() < deadline)
		ledd_link_sleep_until(link, deadline);
	ledd_link_catch_up(link);
	link->echo.over_by = ktime_get();
}

/*
 * All that came back could be the reply, or the port's echo of the request. A
 * read is harmless, and settles which by its own echo or the lack of one. The
 * device need not answer it: the copy has just shown that the line works.
 */
static bool prove_no_echo(struct ledd_link *link, unsigned int timeout_ms)
{
	bool echoed_before = link->echo.is_known;
	struct ledd_request probe = link->rx.sent;
	int err;

	link->echo.absent_until = 0;
	probe.framing->probe(&probe);
	if (damaged_bytes(link) >= DAMAGED_REPLY_BYTES)
		await_neighbour(link, timeout_ms);
	if (ledd_link_transmit(link, &probe, timeout_ms))
		return false;

	atomic64_inc(&link->counters[LEDD_FRAMES_SENT]);
	await_echo(link);
	err = await_reply(link, timeout_ms);
	/* What is wrong with an answer to the read says nothing of the request. */
	link->rx.has_misfit = false;
	if (err == -ENODEV || !had_no_echo(link))
		return false;

	/*
	 * An echo that stops now may have stopped after the copy, with the converter's
	 * power. So the request must be redone, and then be proved by itself.
	 */
	if (echoed_before) {
		link->echo.is_known = false;
		return false;
	}
	trust_no_echo(link);

	return true;
}

/* Whatever else was on the line, unless the device has answered with something different. */
static bool hinges_on_echo(const struct ledd_link *link)
{
	return link->rx.found == LEDD_REPLY_OR_ECHO && !link->rx.has_misfit &&
	       link->settings.local_echo == LEDD_ECHO_AUTO && link->rx.sent.framing->probe;
}

/**
 * ledd_link_exchange() - send a frame and wait for its reply, if it has one
 * @link: the link, which only one thread may use at a time
 * @request: the frame
 * @timeout_ms: how much later than the earliest possible moment a reply may come
 * @reply: receives the reply, for its framing to judge
 *
 * Return: 0; -ETIMEDOUT; -EBADMSG if only damaged bytes or a reply that does
 * not fit came; -EBUSY if the line is never silent; -EIO if the port does not
 * send; -ENODEV once stopped.
 */
int ledd_link_exchange(struct ledd_link *link, const struct ledd_request *request,
		       unsigned int timeout_ms, struct ledd_reply *reply)
{
	int err;

	reply->len = 0;

	spin_lock_bh(&link->lock);
	err = ledd_link_transmit(link, request, timeout_ms);
	if (err)
		goto unlock;

	if (!ledd_is_answered(request->framing, request->address)) {
		err = await_sent(link);
		goto unlock;
	}

	err = await_reply(link, timeout_ms);
	*reply = link->rx.reply;
	if (hinges_on_echo(link) && prove_no_echo(link, timeout_ms))
		err = 0;
unlock:
	spin_unlock_bh(&link->lock);

	return err;
}
