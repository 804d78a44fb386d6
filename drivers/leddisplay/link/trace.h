/* SPDX-License-Identifier: GPL-2.0-or-later */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM leddisplay

#if !defined(LEDD_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define LEDD_TRACE_H

#include <linux/tracepoint.h>

DECLARE_EVENT_CLASS(leddisplay_bytes,
		    TP_PROTO(unsigned int bus, const u8 *bytes, size_t len),
		    TP_ARGS(bus, bytes, len),
		    TP_STRUCT__entry(__field(unsigned int, bus)
				     __dynamic_array(u8, bytes, len)),
		    TP_fast_assign(__entry->bus = bus;
				   memcpy(__get_dynamic_array(bytes), bytes, len);),
		    TP_printk("bus%u %s", __entry->bus,
			      __print_hex(__get_dynamic_array(bytes),
					  __get_dynamic_array_len(bytes)))
);

/* A frame sent. */
DEFINE_EVENT(leddisplay_bytes, leddisplay_tx,
	     TP_PROTO(unsigned int bus, const u8 *bytes, size_t len),
	     TP_ARGS(bus, bytes, len));

/* The reply to it. */
DEFINE_EVENT(leddisplay_bytes, leddisplay_rx,
	     TP_PROTO(unsigned int bus, const u8 *bytes, size_t len),
	     TP_ARGS(bus, bytes, len));

/* Anything else heard: echo, noise, and stray, damaged or partial frames. */
DEFINE_EVENT(leddisplay_bytes, leddisplay_drop,
	     TP_PROTO(unsigned int bus, const u8 *bytes, size_t len),
	     TP_ARGS(bus, bytes, len));

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH link
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
