// SPDX-License-Identifier: GPL-2.0-or-later
/* Listens to the line: takes what the port hears, and learns from it what the port is like. */
#include <linux/kernel.h>
#include <linux/sched.h>

#include "common/compat.h"
#include "link/link.h"
#include "port/port.h"

#define CREATE_TRACE_POINTS
#include "link/trace.h"

static bool is_strict(const struct ledd_link *link)
{
	return !link->settings.rx_latency_us;
}

static void update_timing(struct ledd_link *link)
{
	ledd_timing_compute(&link->timing, &link->settings);
	link->rx.ignore_echo = link->settings.local_echo == LEDD_ECHO_OFF;
}

/* A reply also shows that the frame is over, unless it is too early to be that frame's. */
static void note_reply(struct ledd_link *link)
{
	ktime_t earliest = link->reply_from +
			   ledd_line_t35(&link->settings.line, link->settings.scaled_timing);

	link->rx.reply.late_us = ktime_to_us(max_t(ktime_t, link->last_heard - earliest, 0));
	link->exchange_time = link->last_heard - link->started;
	link->outruns_wire = link->last_heard < link->reply_from;
	if (!link->outruns_wire)
		link->sent_until = min(link->sent_until, link->last_heard);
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
		note_reply(link);
		wake_up(&link->wait);
		return;
	}

	if (what == LEDD_HEARD_ECHO) {
		link->echo.is_known = true;
		link->echo.absent_until = 0;
	}
	trace_leddisplay_drop(link->number, bytes, len);
	atomic64_add(what == LEDD_HEARD_NOISE ? len : 1, &link->counters[counter[what]]);
}

static enum hrtimer_restart byte_timer_expired(struct hrtimer *timer)
{
	struct ledd_link *link = container_of(timer, struct ledd_link, byte_timer);
	ktime_t now;

	spin_lock(&link->lock);
	now = ktime_get();
	/* The rest of a reply may be waiting for a CPU. Its bytes set the timer again. */
	if (now >= link->last_heard + link->timing.byte_gap &&
	    (is_strict(link) || !link->rx.listening || !ledd_port_is_behind(link->port)))
		ledd_receiver_silence(&link->rx);
	spin_unlock(&link->lock);

	return HRTIMER_NORESTART;
}

/* @len bytes have ended a silence. */
static void note_burst(struct ledd_link *link, ktime_t now, size_t len)
{
	ktime_t ours_until = link->sent_until;

	if (len == 1)
		link->lone_bytes++;

	if (link->rx.listening)
		ours_until = link->started + link->exchange_time + link->timing.frame_gap;
	if (now > ours_until)
		ledd_rhythm_beat(&link->rhythm, now, ledd_line_chars(&link->settings.line, len));
}

/* A damaged echo begins like a reply too, and the real one may follow that. */
bool ledd_link_heard_damaged_reply(const struct ledd_link *link)
{
	const struct ledd_receiver *rx = &link->rx;

	return rx->listening && rx->found == LEDD_NO_REPLY &&
	       (rx->echoed || rx->ignore_echo || link->last_heard < link->echo.absent_until) &&
	       link->last_heard >= link->reply_from && ledd_receiver_has_damaged_reply(rx);
}

void ledd_link_receive(struct ledd_link *link, const u8 *bytes, size_t len)
{
	ktime_t now;

	spin_lock_bh(&link->lock);
	if (link->stopped || !len)
		goto unlock;

	now = ktime_get();
	/* The timer can run late. So can this call, which only a strict link takes for a gap. */
	if (is_strict(link) && now >= link->last_heard + link->timing.byte_gap)
		ledd_receiver_silence(&link->rx);
	if (now >= link->last_heard + link->timing.frame_gap)
		note_burst(link, now, len);
	/* The tty cuts a chunk in two where one of its buffers ends. */
	if (2 * (now - link->last_heard) > ledd_line_chars(&link->settings.line, 1))
		link->last_chunk = 0;
	link->last_chunk += len;
	link->last_heard = now;

	/* A FIFO keeps an echo for as long as other bytes follow it, so whole chunks count. */
	if (now - ledd_line_chars(&link->settings.line, link->last_chunk) < link->echo.over_by)
		link->echo.bytes = max(link->echo.bytes + len, link->last_chunk);
	/* A lone copy of the request that comes before a reply could is none. */
	link->rx.rule_out_echo = link->settings.local_echo == LEDD_ECHO_AUTO &&
				 now < link->echo.absent_until &&
				 (now >= link->reply_from || link->outruns_wire);
	ledd_receiver_feed(&link->rx, bytes, len);
	if (ledd_link_heard_damaged_reply(link))
		wake_up(&link->wait);

	if (link->rx.len)
		hrtimer_start(&link->byte_timer, now + link->timing.byte_gap,
			      HRTIMER_MODE_ABS_SOFT);
	else
		hrtimer_try_to_cancel(&link->byte_timer);
unlock:
	spin_unlock_bh(&link->lock);
}

/* Sleeps on an hrtimer with no slack. Called and returns with the lock held. */
void ledd_link_sleep_until(struct ledd_link *link, ktime_t deadline)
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
void ledd_link_catch_up(struct ledd_link *link)
	__must_hold(&link->lock)
{
	spin_unlock_bh(&link->lock);
	ledd_port_catch_up(link->port);
	spin_lock_bh(&link->lock);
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
	link->rx.sent.framing = &ledd_one_way;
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
