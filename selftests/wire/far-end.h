/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The far end of the timed wire, as user space sees it.
 *
 * Wire N joins the port ttyWIRE<N> to /dev/leddisplay-wire<N>. WIRE_SEND
 * there puts a burst on the line. Reading gives each burst, from
 * either end, once its last stop bit is over. Closing resets the wire.
 */
#ifndef WIRE_FAR_END_H
#define WIRE_FAR_END_H

#include <linux/ioctl.h>
#include <linux/types.h>

enum {
	WIRE_EMPTY_BUS,		/* serdev, a bus node with no children */
	WIRE_POPULATED_BUS,	/* serdev, a bus node with children */
	WIRE_FIRST_TTY,		/* from here on, no device tree is needed */
	WIRE_COUNT = WIRE_FIRST_TTY + 2
};

#define WIRE_BURST_MAX	512

struct wire_format {
	__u32 baud;
	char word[4];	/* as "8E1" */
};

/*
 * Characters sent back to back. Times are CLOCK_MONOTONIC. A sender sets
 * start_ns (a time in the past means now), len and data, and gets end_ns back.
 */
struct wire_burst {
	__s64 start_ns;
	__s64 end_ns;
	struct wire_format format;
	__u32 len;
	__u8 from_master;
	__u8 collided;	/* the characters that overlapped are garbled */
	__u8 padding[2];
	__u8 data[WIRE_BURST_MAX];
};

/* The master's hardware. All zeros is an ideal UART. */
struct wire_uart {
	__u16 fifo_trigger;	/* bytes that raise an interrupt */
	__u16 fifo_idle_bits;	/* silence that hands over fewer */
	__u16 latency_ms;	/* a USB adapter's timer does instead; 1 with ASYNC_LOW_LATENCY */
	__u16 start_delay_us;	/* a frame waits so long in its buffer */
	__u16 longest_write;	/* it takes no more bytes at a time */
	__u16 dma_fifo;		/* all of a frame counts as unsent, until the rest fits this FIFO */
	__u8 buffer_size;	/* it takes none while so many wait for the transmitter */
	__u8 four_wire;		/* what it sends collides with nothing */
	__u8 echo;		/* it hears what it sends */
	__u8 mini;		/* it drops parity and the second stop bit */
	__u8 has_rs485;		/* it keeps an RS485 mode, which changes nothing */
	__u8 stalled;		/* it takes bytes and does not send them */
	__u8 cannot_flush;	/* it sends them when the stall is over, as usb-serial does */
};

/* Bytes from a third party, again and again. All zeros is none. */
struct wire_noise {
	__u32 period_us;
	__u8 in_gaps;		/* they wait for the line, and do not collide */
	__u8 len;
	__u8 data[25];
	__u8 at_random;		/* and period_us is the mean, of a fixed sequence */
	__u32 seed;		/* which picks that sequence */
};

struct wire_state {
	struct wire_format format;
	__u8 in_use;		/* a tty exists for the port */
	__u8 flow_control;
	__u8 low_latency;
	__u8 padding;
};

#define WIRE_SET_UART	_IOW('w', 0xe0, struct wire_uart)
#define WIRE_GET_STATE	_IOR('w', 0xe1, struct wire_state)
#define WIRE_HANG_UP	_IO('w', 0xe2)
#define WIRE_SEND	_IOWR('w', 0xe3, struct wire_burst)
#define WIRE_SET_NOISE	_IOW('w', 0xe4, struct wire_noise)

#endif
