// SPDX-License-Identifier: GPL-2.0-or-later
/* Puts a frame on the line: waits for silence, feeds the port, and works out when it is done. */
#include <linux/kernel.h>

#include "link/link.h"
#include "link/trace.h"
#include "port/port.h"

#define POLL_MS			1

/*
 * A port that hands over this many bytes at once has sat on the first for about
 * T3.5, and may be sitting on more.
 */
#define TELLING_CHUNK		4

/* A reply is allowed for until it is this many timeouts late, as after any miss. */
#define LEFTOVER_TIMEOUTS	3

/* The port may sleep, or spin until a frame is out, so these drop the lock. */
static size_t port_unsent(struct ledd_link *link)
	__must_hold(&link->lock)
{
	size_t unsent;

	spin_unlock_bh(&link->lock);
	unsent = ledd_port_unsent(link->port);
	spin_lock_bh(&link->lock);

	return unsent;
}

static int port_write(struct ledd_link *link, const u8 *bytes, size_t len)
	__must_hold(&link->lock)
{
	int taken;

	spin_unlock_bh(&link->lock);
	taken = link->port->write(link->port, bytes, len);
	spin_lock_bh(&link->lock);

	return taken;
}

static void port_discard(struct ledd_link *link)
	__must_hold(&link->lock)
{
	spin_unlock_bh(&link->lock);
	ledd_port_discard(link->port);
	spin_lock_bh(&link->lock);
}

/*
 * Bytes that have left the port's buffer since the last look are in its
 * transmitter. Nobody can tell when they got there, so assume the latest.
 */
static void follow_port(struct ledd_link *link)
{
	size_t unsent = port_unsent(link);

	/* cdc-acm counts whole buffers, so it may report more than it has. */
	if (unsent >= link->unsent)
		return;

	link->sent_until = max(link->sent_until, ktime_get()) +
			   ledd_line_chars(&link->settings.line, link->unsent - unsent);
	link->unsent = unsent;
}

/* At @time, @left bytes of the frame were still to be sent. */
static ktime_t earliest_reply(const struct ledd_link *link, ktime_t time, size_t left)
{
	return time + ledd_line_chars(&link->settings.line,
				      left + ledd_receiver_reply_len(&link->rx));
}

/*
 * A look that began at @time has found @left bytes not yet in the transmitter.
 * A UART that sends by DMA counts a whole transfer until its end, so a port is
 * only known to be late once the frame should be over.
 */
static void note_held_back(struct ledd_link *link, ktime_t time, size_t left)
{
	if (time > link->started + ledd_line_chars(&link->settings.line, link->rx.sent.len))
		link->reply_from = max(link->reply_from, earliest_reply(link, time, left));
	/* The look drops the lock, and what came since may be the real reply. */
	if (link->last_heard < time)
		ledd_receiver_not_sent_yet(&link->rx);
}

/* Gives the port @len more bytes, and waits until its buffer is empty. */
static int drain(struct ledd_link *link, const u8 *bytes, size_t len, unsigned int timeout_ms)
{
	ktime_t limit = ktime_add_ms(ktime_get(), timeout_ms) + link->timing.delivery +
			ledd_line_chars(&link->settings.line, link->unsent + len);

	while (!link->stopped) {
		int taken = len ? port_write(link, bytes, len) : 0;
		/* Read first, so that time spent off the CPU does not count against the port. */
		ktime_t now = ktime_get(), next_look = ktime_add_ms(now, POLL_MS);

		if (taken > 0) {
			link->unsent += taken;
			bytes += taken;
			len -= taken;
		}
		follow_port(link);
		if (!len && !link->unsent)
			return 0;
		note_held_back(link, now, link->unsent + len);
		if (taken > 0 && len)
			continue;
		if (taken < 0 || (!taken && now > limit)) {
			port_discard(link);
			follow_port(link);
			return -EIO;
		}
		ledd_link_sleep_until(link, len ? next_look : max(next_look, link->sent_until));
	}

	return -ENODEV;
}

/*
 * What a stalled port could not discard goes out whenever it recovers. No frame
 * may queue up behind that, or be confirmed by the reply to it.
 */
static int await_leftovers(struct ledd_link *link)
{
	unsigned int timeout_ms = link->settings.response_timeout_ms;
	int err;

	if (!link->unsent)
		return 0;

	err = drain(link, NULL, 0, timeout_ms);
	if (!err)
		link->hold_until = ktime_add_ms(link->sent_until, LEFTOVER_TIMEOUTS * timeout_ms);

	return err;
}

static ktime_t silent_at(const struct ledd_link *link)
{
	const struct ledd_timing *timing = &link->timing;
	ktime_t at = max(link->last_heard + timing->stop, link->sent_until) + timing->frame_gap;

	if (min(link->last_chunk, link->rx.len) >= TELLING_CHUNK)
		at = max(at, link->last_heard +
			     min(timing->byte_gap,
				 ledd_chunk_interval(&link->settings.line, link->last_chunk)));

	return max(at, link->hold_until);
}

/* Only the wait that the frame follows needs to @make_sure that no byte is on its way to us. */
static int await_silence(struct ledd_link *link, bool make_sure)
{
	int err = await_leftovers(link);
	ktime_t limit;

	if (err)
		return err;

	limit = max(ktime_get(), silent_at(link)) +
		ms_to_ktime(link->settings.response_timeout_ms) +
		ledd_line_chars(&link->settings.line, LEDD_LONGEST_FRAME_CHARS);

	while (!link->stopped) {
		ktime_t now = ktime_get();

		if (make_sure && now >= silent_at(link))
			ledd_link_catch_up(link);
		if (now >= silent_at(link))
			return 0;
		if (link->last_heard > limit)
			return -EBUSY;
		ledd_link_sleep_until(link, silent_at(link));
	}

	return -ENODEV;
}

/*
 * Waits until a frame may start. Gives -EBUSY if the line never falls silent,
 * and -EIO if the port is stuck with an earlier frame.
 */
int ledd_link_await_silence(struct ledd_link *link)
{
	ktime_t start, dodged;
	int err;

	spin_lock_bh(&link->lock);
	/* Once a turn, so that no rhythm can keep the bus waiting for good. */
	start = max(ktime_get(), silent_at(link));
	dodged = ledd_rhythm_dodge(&link->rhythm, start, link->exchange_time,
				   link->timing.frame_gap);
	if (dodged > start)
		link->hold_until = dodged;
	err = await_silence(link, false);
	spin_unlock_bh(&link->lock);

	return err;
}

/* On success the frame is in the transmitter, and will be over by link->sent_until. */
int ledd_link_transmit(struct ledd_link *link, const struct ledd_request *request,
		       unsigned int timeout_ms)
{
	/* Only this thread changes it, so it can be read while the lock is dropped. */
	const struct ledd_request *frame = &link->rx.sent;
	int err;

	/* The port's last user may have left some, too. */
	if (!link->started && !link->unsent)
		link->unsent = port_unsent(link);
	err = await_silence(link, true);
	if (err)
		return err;

	ledd_receiver_expect(&link->rx, request);
	link->lone_bytes = 0;
	link->echo.bytes = 0;
	link->echo.over_by = KTIME_MAX;
	link->started = ktime_get();
	link->reply_from = earliest_reply(link, link->started, frame->len);

	trace_leddisplay_tx(link->number, frame->bytes, frame->len);
	err = drain(link, frame->bytes, frame->len, timeout_ms);
	if (err)
		link->rx.listening = false;

	return err;
}
