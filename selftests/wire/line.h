/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WIRE_LINE_H
#define WIRE_LINE_H

#include <linux/hrtimer.h>
#include <linux/list.h>
#include <linux/prandom.h>
#include <linux/serial.h>
#include <linux/spinlock.h>
#include <linux/tty.h>
#include <linux/wait.h>

#include "far-end.h"

struct line_burst;

struct line {
	struct tty_port port;
	struct hrtimer timer;
	wait_queue_head_t log_wait;

	spinlock_t lock;		/* covers all that follows */
	struct wire_uart uart;
	struct serial_rs485 rs485;	/* no lock: one program at a time sets it */
	struct wire_format format;
	bool flow_control;
	bool low_latency;
	struct wire_noise noise;
	ktime_t next_noise;
	struct rnd_state random;
	u32 bit_ns;
	u32 char_ns;
	u32 handover_ns;		/* from the start of a character */
	struct list_head bursts;	/* under way or still to come */
	struct line_burst *sending;	/* the master's, among them */
	unsigned int stuck;		/* bytes that a stalled UART has taken */
	u8 stuck_data[WIRE_BURST_MAX];
	struct list_head log;		/* over, and not yet read */
	bool logging;
	unsigned int fifo_level;
	ktime_t fifo_timeout;
};

void line_init(struct line *line);
void line_destroy(struct line *line);

void line_set_termios(struct line *line, struct tty_struct *tty, const struct ktermios *old);
size_t line_master_send(struct line *line, const u8 *data, size_t len);
unsigned int line_master_pending(struct line *line);
void line_master_flush(struct line *line);
int line_get_serial(struct line *line, struct serial_struct *serial);
int line_set_serial(struct line *line, const struct serial_struct *serial);

int line_connect(struct line *line);
void line_disconnect(struct line *line);
void line_set_uart(struct line *line, const struct wire_uart *uart);
int line_set_noise(struct line *line, const struct wire_noise *noise);
void line_get_state(struct line *line, struct wire_state *state);
int line_far_send(struct line *line, struct wire_burst *burst);
bool line_log_ready(struct line *line);
bool line_log_take(struct line *line, struct wire_burst *burst);

#endif
