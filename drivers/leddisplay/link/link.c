// SPDX-License-Identifier: GPL-2.0
#include <linux/kernel.h>
#include <linux/sched.h>

#include "common/compat.h"
#include "link/link.h"
#include "link/modbus.h"
#include "port/port.h"

#define CREATE_TRACE_POINTS
#include "link/trace.h"

/*
 * What the slowest ports hold back: a BeagleBone's UART interrupts after 48
 * bytes or some 6 idle characters, and an FTDI adapter reports every 16 ms.
 */
#define FIFO_TRIGGER_CHARS	48
#define FIFO_IDLE_CHARS		6
#define USB_LATENCY_US		20000

/* A chunk this long may be a FIFO's first helping of a longer stream. */
#define FIFO_SMALLEST_TRIGGER	8

#define LONGEST_FRAME_CHARS	256
#define BROADCAST_TURNAROUND_MS	100
#define NO_ECHO_PROOF_MS	10000

/* Fewer unexplained bytes than this are line noise, not a damaged reply. */
#define DAMAGED_REPLY_BYTES	4
/* This many beyond an echo and a reply mean that somebody else is talking. */
#define BUSY_LINE_BYTES		32

u32 ledd_link_rx_latency_us(const struct ledd_link_settings *settings)
{
	if (settings->rx_latency_us != LEDD_LATENCY_AUTO)
		return settings->rx_latency_us;

	return USB_LATENCY_US +
	       ktime_to_us(ledd_line_chars(&settings->line, FIFO_TRIGGER_CHARS + FIFO_IDLE_CHARS));
}

static void update_timing(struct ledd_link *link)
{
	const struct ledd_link_settings *settings = &link->settings;
	const struct ledd_line *line = &settings->line;
	ktime_t latency = (s64)ledd_link_rx_latency_us(settings) * NSEC_PER_USEC;
	struct ledd_timing *timing = &link->timing;

	timing->frame_gap = max_t(ktime_t, ledd_line_t35(line, settings->scaled_timing),
				  (s64)settings->frame_gap_us * NSEC_PER_USEC);
	timing->byte_gap = ledd_line_t15(line, settings->scaled_timing) +
			   ledd_line_chars(line, 1) + latency;
	timing->stop = ledd_line_stop_time(line);
	if (settings->rx_latency_us == LEDD_LATENCY_AUTO)
		latency -= ledd_line_chars(line, FIFO_TRIGGER_CHARS);
	timing->delivery = latency;
	link->rx.ignore_echo = settings->local_echo == LEDD_ECHO_OFF;
}

static void account(struct ledd_receiver *rx, enum ledd_heard what, const u8 *bytes, size_t len)
{
	static const u8 counter[] = {
		[LEDD_HEARD_ECHO] = LEDD_ECHOES,
		[LEDD_HEARD_STRAY] = LEDD_STRAY_REPLIES,
		[LEDD_HEARD_PARTIAL] = LEDD_PARTIAL_FRAMES,
		[LEDD_HEARD_NOISE] = LEDD_NOISE_BYTES,
	};
	struct ledd_link *link = container_of(rx, struct ledd_link, rx);

	if (what == LEDD_HEARD_REPLY) {
		trace_leddisplay_rx(link->number, bytes, len);
		wake_up(&link->wait);
		return;
	}

	if (what == LEDD_HEARD_ECHO)
		link->no_echo_until = 0;
	trace_leddisplay_drop(link->number, bytes, len);
	atomic64_add(what == LEDD_HEARD_NOISE ? len : 1, &link->counters[counter[what]]);
}

/* The timer can run late, so a new byte makes this check as well. */
static void enforce_byte_gap(struct ledd_link *link, ktime_t now)
{
	lockdep_assert_held(&link->lock);

	if (now >= link->last_heard + link->timing.byte_gap)
		ledd_receiver_silence(&link->rx);
}

static enum hrtimer_restart byte_timer_expired(struct hrtimer *timer)
{
	struct ledd_link *link = container_of(timer, struct ledd_link, byte_timer);

	spin_lock(&link->lock);
	enforce_byte_gap(link, ktime_get());
	spin_unlock(&link->lock);

	return HRTIMER_NORESTART;
}

void ledd_link_receive(struct ledd_link *link, const u8 *bytes, size_t len)
{
	ktime_t now;

	spin_lock_bh(&link->lock);
	if (link->stopped || !len)
		goto unlock;

	now = ktime_get();
	enforce_byte_gap(link, now);
	link->last_heard = now;
	link->rx.rule_out_echo = link->settings.local_echo == LEDD_ECHO_AUTO &&
				 now >= link->reply_from && now < link->no_echo_until;
	ledd_receiver_feed(&link->rx, bytes, len);

	if (link->rx.len)
		hrtimer_start(&link->byte_timer, now + link->timing.byte_gap,
			      HRTIMER_MODE_ABS_SOFT);
	else
		hrtimer_try_to_cancel(&link->byte_timer);
unlock:
	spin_unlock_bh(&link->lock);
}

/* Sleeps on an hrtimer with no slack. Called and returns with the lock held. */
static void sleep_until(struct ledd_link *link, ktime_t deadline)
	__must_hold(&link->lock)
{
	DEFINE_WAIT(wait);

	prepare_to_wait(&link->wait, &wait, TASK_IDLE);
	spin_unlock_bh(&link->lock);
	schedule_hrtimeout(&deadline, HRTIMER_MODE_ABS);
	finish_wait(&link->wait, &wait);
	spin_lock_bh(&link->lock);
}

/* Silence counts only once the port has nothing more to hand over. Drops the lock, too. */
static void catch_up(struct ledd_link *link)
	__must_hold(&link->lock)
{
	spin_unlock_bh(&link->lock);
	ledd_port_catch_up(link->port);
	spin_lock_bh(&link->lock);
}

static ktime_t silent_at(const struct ledd_link *link)
{
	const struct ledd_timing *timing = &link->timing;
	ktime_t at = max(link->last_heard + timing->stop, link->sent_until) + timing->frame_gap;

	if (link->rx.len >= FIFO_SMALLEST_TRIGGER)
		at = max(at, link->last_heard + timing->byte_gap);

	return max(at, link->hold_until);
}

static int await_silence(struct ledd_link *link)
{
	ktime_t limit = max(ktime_get(), silent_at(link)) +
			ms_to_ktime(link->settings.response_timeout_ms) +
			ledd_line_chars(&link->settings.line, LONGEST_FRAME_CHARS);

	while (!link->stopped) {
		ktime_t now = ktime_get();

		if (now >= silent_at(link))
			catch_up(link);
		if (now >= silent_at(link))
			return 0;
		if (link->last_heard > limit)
			return -EBUSY;
		sleep_until(link, silent_at(link));
	}

	return -ENODEV;
}

/* Waits until a frame may start. Gives -EBUSY if the line never falls silent. */
int ledd_link_await_silence(struct ledd_link *link)
{
	int err;

	spin_lock_bh(&link->lock);
	err = await_silence(link);
	spin_unlock_bh(&link->lock);

	return err;
}

static int transmit(struct ledd_link *link, const struct ledd_request *request)
	__must_hold(&link->lock)
{
	const struct ledd_line *line = &link->settings.line;
	const struct ledd_request *frame = &link->rx.sent;
	ktime_t duration;
	int err;

	err = await_silence(link);
	if (err)
		return err;

	ledd_receiver_expect(&link->rx, request);
	duration = ledd_line_chars(line, frame->len);
	link->reply_from = ktime_get() + duration +
			   ledd_line_chars(line, ledd_receiver_reply_len(&link->rx));

	/* A port may spin until the frame is out. Only this thread changes rx.sent. */
	spin_unlock_bh(&link->lock);
	trace_leddisplay_tx(link->number, frame->bytes, frame->len);
	err = ledd_port_send(link->port, frame->bytes, frame->len);
	spin_lock_bh(&link->lock);

	/* Nobody can tell when in that call the frame began, so assume the latest. */
	link->sent_until = ktime_get() + duration;
	if (err)
		link->rx.listening = false;

	return err;
}

/* The port may sleep, so these two drop the lock. */
static bool is_sending(struct ledd_link *link)
	__must_hold(&link->lock)
{
	bool sending;

	spin_unlock_bh(&link->lock);
	sending = ledd_port_is_sending(link->port);
	spin_lock_bh(&link->lock);

	return sending;
}

static int check_sent(struct ledd_link *link)
	__must_hold(&link->lock)
{
	int err;

	spin_unlock_bh(&link->lock);
	err = ledd_port_check_sent(link->port);
	spin_lock_bh(&link->lock);

	return err;
}

static int await_reply(struct ledd_link *link, unsigned int timeout_ms)
{
	const struct ledd_line *line = &link->settings.line;
	struct ledd_receiver *rx = &link->rx;
	size_t len = ledd_receiver_reply_len(rx);
	ktime_t deadline;

	deadline = link->sent_until + ledd_line_t35(line, link->settings.scaled_timing) +
		   ms_to_ktime(timeout_ms) + ledd_line_chars(line, len ?: LONGEST_FRAME_CHARS) +
		   (len ? link->timing.delivery : link->timing.byte_gap);

	while (rx->listening && !link->stopped && ktime_get() < deadline)
		sleep_until(link, deadline);
	if (rx->listening)
		catch_up(link);
	if (rx->listening)
		ledd_receiver_silence(rx);
	rx->listening = false;

	if (link->stopped)
		return -ENODEV;

	if (!rx->echoed && !rx->ignore_echo && rx->verdict != LEDD_REPLY_OR_ECHO &&
	    rx->unexplained < DAMAGED_REPLY_BYTES)
		link->no_echo_until = ktime_add_ms(ktime_get(), NO_ECHO_PROOF_MS);

	if (rx->verdict == LEDD_REPLY) {
		/* The reply shows that the estimate was too late. */
		if (link->last_heard >= link->reply_from)
			link->sent_until = min(link->sent_until, link->last_heard);
		return 0;
	}
	if (check_sent(link))
		return -EIO;
	if (rx->unexplained > rx->sent.len + len + BUSY_LINE_BYTES)
		return -EBUSY;

	return rx->unexplained >= DAMAGED_REPLY_BYTES ? -EBADMSG : -ETIMEDOUT;
}

/* A port that still has the frame at its computed end is late, so it may only now begin. */
static int await_sent(struct ledd_link *link, unsigned int timeout_ms)
{
	ktime_t duration = ledd_line_chars(&link->settings.line, link->rx.sent.len);
	ktime_t limit = ktime_add_ms(link->sent_until, timeout_ms);

	while (!link->stopped) {
		if (ktime_get() < link->sent_until)
			sleep_until(link, link->sent_until);
		else if (link->sent_until < limit && is_sending(link))
			link->sent_until = ktime_get() + 2 * duration;
		else
			break;
	}
	if (link->rx.sent.modbus)
		link->hold_until = ktime_add_ms(link->sent_until, BROADCAST_TURNAROUND_MS);

	return link->stopped ? -ENODEV : check_sent(link);
}

/*
 * All that came back could be the reply, or the port's echo of the request. A
 * read is harmless and its reply is unlike it, so it settles which.
 */
static bool prove_no_echo(struct ledd_link *link, u8 address, unsigned int timeout_ms)
{
	struct ledd_request probe;

	link->no_echo_until = 0;
	ledd_modbus_read(&probe, address, 0, 1);
	if (!transmit(link, &probe)) {
		atomic64_inc(&link->counters[LEDD_FRAMES_SENT]);
		await_reply(link, timeout_ms);
	}

	return link->no_echo_until;
}

/**
 * ledd_link_exchange() - send a frame and wait for its reply, if it has one
 * @link: the link, which only one thread may use at a time
 * @request: the frame
 * @timeout_ms: how much later than the earliest possible moment a reply may come
 * @reply: receives the reply, which may be an exception
 *
 * Return: 0; -ETIMEDOUT; -EBADMSG if only damaged bytes came; -EBUSY if the
 * line is never silent; -EIO if the port does not send; -ENODEV once stopped.
 */
int ledd_link_exchange(struct ledd_link *link, const struct ledd_request *request,
		       unsigned int timeout_ms, struct ledd_reply *reply)
{
	int err;

	reply->len = 0;

	spin_lock_bh(&link->lock);
	err = transmit(link, request);
	if (err)
		goto unlock;

	if (!ledd_request_is_answered(request)) {
		err = await_sent(link, timeout_ms);
		goto unlock;
	}

	err = await_reply(link, timeout_ms);
	*reply = link->rx.reply;
	if (err == -ETIMEDOUT && link->rx.verdict == LEDD_REPLY_OR_ECHO &&
	    link->settings.local_echo == LEDD_ECHO_AUTO &&
	    prove_no_echo(link, request->bytes[0], timeout_ms))
		err = 0;
unlock:
	spin_unlock_bh(&link->lock);

	return err;
}

void ledd_link_settings(struct ledd_link *link, struct ledd_link_settings *settings)
{
	spin_lock_bh(&link->lock);
	*settings = link->settings;
	spin_unlock_bh(&link->lock);
}

/* Takes every setting but the line, which is the port's to report. */
void ledd_link_configure(struct ledd_link *link, const struct ledd_link_settings *settings)
{
	struct ledd_line line;

	spin_lock_bh(&link->lock);
	line = link->settings.line;
	link->settings = *settings;
	link->settings.line = line;
	update_timing(link);
	spin_unlock_bh(&link->lock);
}

/* What was heard at another speed says nothing, so the silence starts anew. */
void ledd_link_set_line(struct ledd_link *link, const struct ledd_line *line)
{
	spin_lock_bh(&link->lock);
	link->settings.line = *line;
	link->last_heard = ktime_get();
	update_timing(link);
	spin_unlock_bh(&link->lock);
}

void ledd_link_init(struct ledd_link *link, struct ledd_port *port, unsigned int number,
		    const struct ledd_link_settings *settings)
{
	link->port = port;
	link->number = number;
	link->settings = *settings;
	link->last_heard = ktime_get();
	link->rx.heard = account;
	update_timing(link);
	spin_lock_init(&link->lock);
	init_waitqueue_head(&link->wait);
	ledd_hrtimer_setup(&link->byte_timer, byte_timer_expired, CLOCK_MONOTONIC,
			   HRTIMER_MODE_ABS_SOFT);
}

/* Ends the exchange under way, and every later one, with -ENODEV. */
void ledd_link_stop(struct ledd_link *link)
{
	spin_lock_bh(&link->lock);
	link->stopped = true;
	spin_unlock_bh(&link->lock);

	wake_up(&link->wait);
	hrtimer_cancel(&link->byte_timer);
}
