// SPDX-License-Identifier: GPL-2.0
/*
 * A half-duplex serial line on which characters take time, and the receive
 * FIFO of the UART at its master's end.
 */
#include <linux/math64.h>
#include <linux/slab.h>
#include <linux/tty_flip.h>
#include <linux/version.h>

#include "line.h"

#define LINE_MIN_BAUD	50
#define LINE_MAX_BAUD	921600
#define LINE_GARBLED	0xfe
#define LINE_TX_FIFO	32
#define NOISE_STEPS	64
#define LINE_USB_PACKET	62	/* an FTDI's 64 bytes, less its two of status */

struct line_burst {
	struct list_head node;
	u32 char_ns;
	u32 handover_ns;
	unsigned int heard;	/* characters that the master's receiver is done with */
	bool gives_way;
	struct wire_burst wire;
};

static ktime_t burst_char_start(const struct line_burst *burst, unsigned int index)
{
	return burst->wire.start_ns + (s64)index * burst->char_ns;
}

static ktime_t burst_next_event(const struct line_burst *burst)
{
	if (burst->heard == burst->wire.len)
		return burst->wire.end_ns;

	return burst_char_start(burst, burst->heard) + burst->handover_ns;
}

static bool bursts_overlap(const struct line_burst *a, const struct line_burst *b)
{
	return a != b && a->wire.start_ns < b->wire.end_ns && b->wire.start_ns < a->wire.end_ns;
}

static void burst_garble(struct line_burst *burst, const struct line_burst *other)
{
	unsigned int i;

	for (i = 0; i < burst->wire.len; i++) {
		if (burst_char_start(burst, i) < other->wire.end_ns &&
		    burst_char_start(burst, i + 1) > other->wire.start_ns) {
			burst->wire.data[i] = LINE_GARBLED;
			burst->wire.collided = true;
		}
	}
}

static struct line_burst *line_next_burst(struct line *line)
{
	struct line_burst *burst, *next = NULL;

	list_for_each_entry(burst, &line->bursts, node)
		if (!next || burst_next_event(burst) < burst_next_event(next))
			next = burst;

	return next;
}

/* Characters that only join others in a FIFO need no timer, which is dear in an emulator. */
static bool burst_fills_fifo(const struct line *line, const struct line_burst *burst)
{
	return line->uart.fifo_trigger > line->fifo_level && !line->uart.latency_ms &&
	       (u64)line->uart.fifo_idle_bits * line->bit_ns > burst->char_ns &&
	       !burst->wire.from_master && !burst->gives_way;
}

static void line_arm(struct line *line)
{
	unsigned int room = line->uart.fifo_trigger - line->fifo_level;
	ktime_t when = line->next_noise, timeout = line->fifo_timeout;
	struct line_burst *burst;

	list_for_each_entry(burst, &line->bursts, node) {
		if (!burst_fills_fifo(line, burst)) {
			when = min(when, burst_next_event(burst));
		} else if (burst->heard < burst->wire.len) {
			unsigned int last = min(burst->heard + room, burst->wire.len) - 1;

			when = min(when, burst_char_start(burst, last) + burst->handover_ns);
			if (burst_next_event(burst) < timeout)
				timeout = KTIME_MAX;
		}
	}
	when = min(when, timeout);
	if (when != KTIME_MAX)
		hrtimer_start(&line->timer, when, HRTIMER_MODE_ABS);
}

static struct line_burst *line_add_burst(struct line *line, ktime_t start)
{
	struct line_burst *burst = kzalloc(sizeof(*burst), GFP_ATOMIC);

	if (!burst)
		return NULL;

	burst->char_ns = line->char_ns;
	burst->handover_ns = line->handover_ns;
	burst->wire.format = line->format;
	burst->wire.start_ns = max(start, ktime_get());
	list_add_tail(&burst->node, &line->bursts);

	return burst;
}

/* Moves one burst that gives way behind one that it overlaps. False if there is none. */
static bool line_make_way(struct line *line)
{
	struct line_burst *burst, *other;

	list_for_each_entry(burst, &line->bursts, node) {
		if (!burst->gives_way || burst->heard)
			continue;
		list_for_each_entry(other, &line->bursts, node) {
			if (bursts_overlap(burst, other)) {
				burst->wire.start_ns = other->wire.end_ns;
				burst->wire.end_ns = burst_char_start(burst, burst->wire.len);
				return true;
			}
		}
	}

	return false;
}

static void line_extend_burst(struct line *line, struct line_burst *burst,
			      const u8 *data, size_t len)
{
	u8 mask = GENMASK(burst->wire.format.word[0] - '1', 0);
	struct line_burst *other;

	while (len--)
		burst->wire.data[burst->wire.len++] = *data++ & mask;
	burst->wire.end_ns = burst_char_start(burst, burst->wire.len);
	if (burst->wire.from_master && !line->uart.echo)
		burst->heard = burst->wire.len;

	while (line_make_way(line))
		;
	list_for_each_entry(other, &line->bursts, node) {
		if (line->uart.four_wire && burst->wire.from_master != other->wire.from_master)
			continue;
		if (bursts_overlap(burst, other)) {
			burst_garble(burst, other);
			burst_garble(other, burst);
		}
	}
	line_arm(line);
}

static void line_drain_fifo(struct line *line)
{
	line->fifo_level = 0;
	line->fifo_timeout = KTIME_MAX;
	tty_flip_buffer_push(&line->port);
}

/* An adapter's timer runs all the time, whether or not there is anything to report. */
static ktime_t line_next_report(struct line *line, ktime_t when)
{
	u64 period = (line->low_latency ? 1 : line->uart.latency_ms) * (u64)NSEC_PER_MSEC;

	return (div64_u64(when, period) + 1) * period;
}

/* The FIFO's bytes wait in the flip buffer, which hides them until a push. */
static void line_receive(struct line *line, u8 byte, ktime_t when)
{
	unsigned int trigger = line->uart.latency_ms ? LINE_USB_PACKET : line->uart.fifo_trigger;

	if (!tty_port_initialized(&line->port))
		return;

	tty_insert_flip_char(&line->port, byte, TTY_NORMAL);
	if (line->uart.latency_ms)
		line->fifo_timeout = min(line->fifo_timeout, line_next_report(line, when));
	else
		line->fifo_timeout = when + (s64)line->uart.fifo_idle_bits * line->bit_ns;
	if (++line->fifo_level >= trigger)
		line_drain_fifo(line);
}

/* At random, each of a period's steps is as likely as any other to bring the next noise. */
static u32 line_noise_interval_us(struct line *line)
{
	u32 steps = 1;

	if (!line->noise.at_random)
		return line->noise.period_us;

	while (prandom_u32_state(&line->random) % NOISE_STEPS)
		steps++;

	return steps * (line->noise.period_us / NOISE_STEPS);
}

static void line_make_noise(struct line *line)
{
	struct line_burst *burst = line_add_burst(line, 0);

	line->next_noise = ktime_add_us(line->next_noise, line_noise_interval_us(line));
	if (!burst)
		return;

	burst->gives_way = line->noise.in_gaps;
	line_extend_burst(line, burst, line->noise.data, line->noise.len);
}

static void line_retire(struct line *line, struct line_burst *burst)
{
	if (burst == line->sending)
		line->sending = NULL;

	if (line->logging) {
		list_move_tail(&burst->node, &line->log);
		wake_up_interruptible(&line->log_wait);
	} else {
		list_del(&burst->node);
		kfree(burst);
	}
}

static enum hrtimer_restart line_tick(struct hrtimer *timer)
{
	struct line *line = container_of(timer, struct line, timer);
	ktime_t now = ktime_get();
	struct line_burst *burst;
	unsigned long flags;
	bool sent = false;

	spin_lock_irqsave(&line->lock, flags);
	while ((burst = line_next_burst(line)) && burst_next_event(burst) <= now) {
		ktime_t when = burst_next_event(burst);

		if (burst->heard < burst->wire.len) {
			line_receive(line, burst->wire.data[burst->heard++], when);
		} else {
			sent |= burst->wire.from_master;
			line_retire(line, burst);
		}
	}
	if (line->fifo_timeout <= now)
		line_drain_fifo(line);
	if (line->next_noise <= now)
		line_make_noise(line);
	line_arm(line);
	spin_unlock_irqrestore(&line->lock, flags);

	if (sent)
		tty_port_tty_wakeup(&line->port);

	return HRTIMER_NORESTART;
}

static void line_set_format(struct line *line, unsigned int baud, tcflag_t cflag)
{
	unsigned int bits = tty_get_frame_size(cflag);
	unsigned int stop_bits = cflag & CSTOPB ? 2 : 1;
	char parity = cflag & PARODD ? 'O' : 'E';

	line->format.baud = baud;
	line->format.word[0] = '0' + tty_get_char_size(cflag);
	line->format.word[1] = cflag & PARENB ? parity : 'N';
	line->format.word[2] = '0' + stop_bits;
	line->flow_control = cflag & CRTSCTS;
	line->bit_ns = NSEC_PER_SEC / baud;
	line->char_ns = div_u64((u64)bits * NSEC_PER_SEC, baud);
	/* A UART is done with a character in the middle of its first stop bit. */
	line->handover_ns = line->char_ns - stop_bits * line->bit_ns + line->bit_ns / 2;
}

void line_set_termios(struct line *line, struct tty_struct *tty, const struct ktermios *old)
{
	unsigned int baud = tty_get_baud_rate(tty);

	if (baud < LINE_MIN_BAUD || baud > LINE_MAX_BAUD)
		baud = old ? tty_termios_baud_rate(old) : 9600;
	tty_encode_baud_rate(tty, baud, baud);

	spin_lock_irq(&line->lock);
	if (line->uart.mini)
		tty->termios.c_cflag &= ~(PARENB | PARODD | CSTOPB);
	line_set_format(line, baud, tty->termios.c_cflag);
	spin_unlock_irq(&line->lock);
}

/* A UART empties on time, while with PREEMPT_RT our timer waits its turn in a thread. */
static void line_end_sending(struct line *line)
{
	if (line->sending && line->sending->wire.end_ns <= ktime_get())
		line->sending = NULL;
}

static size_t line_transmit(struct line *line, const u8 *data, size_t len)
{
	ktime_t start = ktime_add_us(ktime_get(), line->uart.start_delay_us);

	line_end_sending(line);
	if (!line->sending)
		line->sending = line_add_burst(line, start);
	if (!line->sending)
		return 0;

	len = min_t(size_t, len, WIRE_BURST_MAX - line->sending->wire.len);
	line->sending->wire.from_master = true;
	line_extend_burst(line, line->sending, data, len);

	return len;
}

/* As with real ports, what has reached the transmitter's FIFO counts as sent. */
static unsigned int burst_pending(const struct line *line, const struct line_burst *burst)
{
	s64 elapsed = ktime_get() - burst->wire.start_ns;
	u64 taken;

	if (elapsed < 0)
		return burst->wire.len;

	taken = (line->uart.dma_fifo ?: LINE_TX_FIFO) + div_u64(elapsed, burst->char_ns);
	if (taken >= burst->wire.len)
		return 0;

	return line->uart.dma_fifo ? burst->wire.len : burst->wire.len - taken;
}

static unsigned int line_pending(struct line *line)
{
	line_end_sending(line);

	return line->stuck + (line->sending ? burst_pending(line, line->sending) : 0);
}

size_t line_master_send(struct line *line, const u8 *data, size_t len)
{
	unsigned long flags;

	if (!len)
		return 0;

	spin_lock_irqsave(&line->lock, flags);
	len = min_not_zero(len, (size_t)line->uart.longest_write);
	if (line->uart.buffer_size)
		len = min_t(size_t, len, max(line->uart.buffer_size - (int)line_pending(line), 0));
	if (line->uart.stalled) {
		len = min_t(size_t, len, WIRE_BURST_MAX - line->stuck);
		memcpy(line->stuck_data + line->stuck, data, len);
		line->stuck += len;
	} else if (len) {
		len = line_transmit(line, data, len);
	}
	spin_unlock_irqrestore(&line->lock, flags);

	return len;
}

unsigned int line_master_pending(struct line *line)
{
	unsigned long flags;
	unsigned int len;

	spin_lock_irqsave(&line->lock, flags);
	len = line_pending(line);
	spin_unlock_irqrestore(&line->lock, flags);

	return len;
}

void line_master_flush(struct line *line)
{
	spin_lock_irq(&line->lock);
	if (!line->uart.cannot_flush)
		line->stuck = 0;
	spin_unlock_irq(&line->lock);
}

/* Only an adapter has these. */
int line_get_serial(struct line *line, struct serial_struct *serial)
{
	serial->flags = READ_ONCE(line->low_latency) ? ASYNC_LOW_LATENCY : 0;

	return READ_ONCE(line->uart.latency_ms) ? 0 : -ENOTTY;
}

int line_set_serial(struct line *line, const struct serial_struct *serial)
{
	if (!READ_ONCE(line->uart.latency_ms))
		return -ENOTTY;

	spin_lock_irq(&line->lock);
	line->low_latency = serial->flags & ASYNC_LOW_LATENCY;
	spin_unlock_irq(&line->lock);

	return 0;
}

int line_far_send(struct line *line, struct wire_burst *wire)
{
	struct line_burst *burst;

	if (!wire->len || wire->len > WIRE_BURST_MAX)
		return -EINVAL;

	spin_lock_irq(&line->lock);
	burst = line_add_burst(line, wire->start_ns);
	if (burst) {
		line_extend_burst(line, burst, wire->data, wire->len);
		wire->end_ns = burst->wire.end_ns;
	}
	spin_unlock_irq(&line->lock);

	return burst ? 0 : -ENOMEM;
}

bool line_log_ready(struct line *line)
{
	return !list_empty_careful(&line->log);
}

bool line_log_take(struct line *line, struct wire_burst *wire)
{
	struct line_burst *burst;

	spin_lock_irq(&line->lock);
	burst = list_first_entry_or_null(&line->log, struct line_burst, node);
	if (burst)
		list_del(&burst->node);
	spin_unlock_irq(&line->lock);
	if (!burst)
		return false;

	*wire = burst->wire;
	kfree(burst);

	return true;
}

void line_set_uart(struct line *line, const struct wire_uart *uart)
{
	spin_lock_irq(&line->lock);
	line->uart = *uart;
	if (!uart->stalled && line->stuck) {
		line_transmit(line, line->stuck_data, line->stuck);
		line->stuck = 0;
	}
	spin_unlock_irq(&line->lock);
}

int line_set_noise(struct line *line, const struct wire_noise *noise)
{
	int err = 0;

	spin_lock_irq(&line->lock);
	if (noise->len > sizeof(noise->data) ||
	    (u64)noise->period_us * NSEC_PER_USEC < (u64)noise->len * line->char_ns) {
		err = -EINVAL;
	} else {
		line->noise = *noise;
		prandom_seed_state(&line->random, noise->period_us + noise->seed);
		line->next_noise = noise->len ? ktime_get() : KTIME_MAX;
		line_arm(line);
	}
	spin_unlock_irq(&line->lock);

	return err;
}

void line_get_state(struct line *line, struct wire_state *state)
{
	spin_lock_irq(&line->lock);
	state->format = line->format;
	state->flow_control = line->flow_control;
	state->low_latency = line->low_latency;
	spin_unlock_irq(&line->lock);
}

static void line_reset(struct line *line)
{
	struct line_burst *burst, *next;

	list_splice_init(&line->log, &line->bursts);
	list_for_each_entry_safe(burst, next, &line->bursts, node)
		kfree(burst);
	INIT_LIST_HEAD(&line->bursts);
	line->sending = NULL;
	line->stuck = 0;
	line->uart = (struct wire_uart){};
	line->low_latency = false;
	line->next_noise = KTIME_MAX;
}

int line_connect(struct line *line)
{
	bool busy;

	spin_lock_irq(&line->lock);
	busy = line->logging;
	line->logging = true;
	spin_unlock_irq(&line->lock);

	return busy ? -EBUSY : 0;
}

void line_disconnect(struct line *line)
{
	spin_lock_irq(&line->lock);
	line->logging = false;
	line_reset(line);
	spin_unlock_irq(&line->lock);
	tty_port_tty_wakeup(&line->port);
}

void line_init(struct line *line)
{
	tty_port_init(&line->port);
	init_waitqueue_head(&line->log_wait);
	spin_lock_init(&line->lock);
	INIT_LIST_HEAD(&line->bursts);
	INIT_LIST_HEAD(&line->log);
	line->fifo_timeout = KTIME_MAX;
	line->next_noise = KTIME_MAX;
	line_set_format(line, 9600, CS8);
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
	hrtimer_init(&line->timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	line->timer.function = line_tick;
#else
	hrtimer_setup(&line->timer, line_tick, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
#endif
}

void line_destroy(struct line *line)
{
	hrtimer_cancel(&line->timer);
	line_reset(line);
	tty_port_destroy(&line->port);
}
