/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The character devices of leddisplay: /dev/leddisplayN and /dev/leddisplay-busN.
 *
 * Every structure has one layout on 32 and 64 bits. Members named "reserved"
 * and flag bits not defined here must be zero, so that they can be given a
 * meaning later. Strings end in a NUL.
 */
#ifndef _UAPI_LINUX_LEDDISPLAY_H
#define _UAPI_LINUX_LEDDISPLAY_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define LEDDISPLAY_NAME_SIZE	48
#define LEDDISPLAY_LABEL_SIZE	64
#define LEDDISPLAY_CHOICES_SIZE	128
#define LEDDISPLAY_ERROR_SIZE	160
#define LEDDISPLAY_TEXT_SIZE	4096
#define LEDDISPLAY_MAX_VALUES	32
#define LEDDISPLAY_MAX_DOTS	1016
#define LEDDISPLAY_MAX_PDU	253

/**
 * struct leddisplay_info - which display or bus this is
 * @number: N of /dev/leddisplayN or /dev/leddisplay-busN
 * @bus: the number of the bus
 * @address: the display's address; 0 for a bus
 * @num_properties: how many properties LEDDISPLAY_GET_PROPERTY lists
 * @model: the display's model; empty for a bus
 * @label: the display's label, or the name of a bus's port
 * @reserved: zero
 */
struct leddisplay_info {
	__u32 number;
	__u32 bus;
	__u32 address;
	__u32 num_properties;
	char model[LEDDISPLAY_NAME_SIZE];
	char label[LEDDISPLAY_LABEL_SIZE];
	__u32 reserved[8];
};

#define LEDDISPLAY_TYPE_BOOL	1
#define LEDDISPLAY_TYPE_INT	2
#define LEDDISPLAY_TYPE_ENUM	3
#define LEDDISPLAY_TYPE_TEXT	4

#define LEDDISPLAY_PROP_READ	0x1
#define LEDDISPLAY_PROP_WRITE	0x2
/* Writing acts once. A command is set alone, and always waits for its answer. */
#define LEDDISPLAY_PROP_COMMAND	0x4

/**
 * struct leddisplay_property - describes one property
 * @index: in: from 0 to num_properties - 1
 * @type: LEDDISPLAY_TYPE_*
 * @flags: LEDDISPLAY_PROP_*
 * @reserved: zero
 * @min: the lowest number
 * @max: the highest number; for text, the most characters, or 0 if not stated
 * @name: the path of its sysfs file, such as "text" or "area3/font"
 * @choices: an enumeration's words, between blanks; the first stands for @min
 */
struct leddisplay_property {
	__u32 index;
	__u32 type;
	__u32 flags;
	__u32 reserved[5];
	__s64 min;
	__s64 max;
	char name[LEDDISPLAY_NAME_SIZE];
	char choices[LEDDISPLAY_CHOICES_SIZE];
};

#define LEDDISPLAY_VALUE_NUMBER	0x1

/**
 * struct leddisplay_value - one property's value
 * @name: in: the property
 * @flags: LEDDISPLAY_VALUE_NUMBER if @number holds the value
 * @reserved: zero
 * @number: the value of a property that is not text
 * @text: the value as sysfs spells it. Setting uses it unless @flags says
 *	otherwise; getting always fills it.
 */
struct leddisplay_value {
	char name[LEDDISPLAY_NAME_SIZE];
	__u32 flags;
	__u32 reserved[3];
	__s64 number;
	char text[LEDDISPLAY_TEXT_SIZE];
};

/* Give the driver's copy of a sign's property, instead of asking the sign. */
#define LEDDISPLAY_GET_NO_FRAME	0x1
/* Fail with EAGAIN, instead of waiting for another change or a command to the display. */
#define LEDDISPLAY_SET_AT_ONCE	0x2

/**
 * struct leddisplay_values - the argument of LEDDISPLAY_GET and LEDDISPLAY_SET
 * @count: in: how many @values follow, 1 to LEDDISPLAY_MAX_VALUES
 * @flags: in: zero, or that call's LEDDISPLAY_GET_NO_FRAME or LEDDISPLAY_SET_AT_ONCE
 * @failed: out, on failure: the index of the value at fault, or @count
 * @reserved: zero
 * @error: out, on failure: the reason, as a sentence
 * @values: the properties
 */
struct leddisplay_values {
	__u32 count;
	__u32 flags;
	__u32 failed;
	__u32 reserved[5];
	char error[LEDDISPLAY_ERROR_SIZE];
	struct leddisplay_value values[];
};

/* POLLOUT is withheld while this descriptor's changes have no result. */
#define LEDDISPLAY_WATCH_RESULT	0x1
/* POLLIN also comes with a change of "health", or of any file named "shown...". */
#define LEDDISPLAY_WATCH_SHOWN	0x2

/**
 * struct leddisplay_result - what became of a descriptor's changes that did not wait
 * @result: 0, the errno that fsync() would give, or EINPROGRESS in place of its wait
 * @reserved: zero
 * @error: the reason for that errno, as a sentence; or empty
 */
struct leddisplay_result {
	__s32 result;
	__u32 reserved[7];
	char error[LEDDISPLAY_ERROR_SIZE];
};

/* The light band instead of the text unit. */
#define LEDDISPLAY_DOTS_BAND	0x1
/* Which dots are faulty instead of which are lit. */
#define LEDDISPLAY_DOTS_FAULTS	0x2

/**
 * struct leddisplay_dots - one module of a guidance sign's dot map
 * @flags: in: LEDDISPLAY_DOTS_*
 * @unit: in: 1 or 2
 * @module: in: from 1
 * @count: in: how many dots to read, or 0 for the sign's own figure; out: how many
 * @reserved: zero
 * @dots: out: a byte for each dot, holding the sign's four bits
 */
struct leddisplay_dots {
	__u32 flags;
	__u32 unit;
	__u32 module;
	__u32 count;
	__u32 reserved[4];
	__u8 dots[LEDDISPLAY_MAX_DOTS];
};

/* Do not repeat a request that gets no answer. */
#define LEDDISPLAY_MODBUS_ONCE	0x1

/**
 * struct leddisplay_modbus - one raw Modbus exchange
 * @flags: in: LEDDISPLAY_MODBUS_*
 * @address: in: 1 to 247, or 0 to broadcast
 * @timeout_ms: in: replaces the bus's response_timeout_ms, unless 0
 * @request_len: in: 1 to LEDDISPLAY_MAX_PDU
 * @reply_len: out: 0 after a broadcast
 * @reserved: zero
 * @request: in: the function code and its data
 * @reply: out: likewise. An exception is a reply like any other.
 */
struct leddisplay_modbus {
	__u32 flags;
	__u32 address;
	__u32 timeout_ms;
	__u32 request_len;
	__u32 reply_len;
	__u32 reserved[3];
	__u8 request[256];
	__u8 reply[256];
};

#define LEDDISPLAY_IOCTL_TYPE	0xBD

/* On both devices. Setting needs a descriptor that is open for writing. */
#define LEDDISPLAY_GET_INFO	_IOR(LEDDISPLAY_IOCTL_TYPE, 0x00, struct leddisplay_info)
#define LEDDISPLAY_GET_PROPERTY	_IOWR(LEDDISPLAY_IOCTL_TYPE, 0x01, struct leddisplay_property)
#define LEDDISPLAY_GET		_IOWR(LEDDISPLAY_IOCTL_TYPE, 0x02, struct leddisplay_values)
#define LEDDISPLAY_SET		_IOWR(LEDDISPLAY_IOCTL_TYPE, 0x03, struct leddisplay_values)

/* On a display. */
#define LEDDISPLAY_GET_DOTS	_IOWR(LEDDISPLAY_IOCTL_TYPE, 0x10, struct leddisplay_dots)
#define LEDDISPLAY_WATCH	_IOW(LEDDISPLAY_IOCTL_TYPE, 0x11, __u32)
#define LEDDISPLAY_GET_RESULT	_IOR(LEDDISPLAY_IOCTL_TYPE, 0x12, struct leddisplay_result)

/* On a bus, open for writing. */
#define LEDDISPLAY_MODBUS	_IOWR(LEDDISPLAY_IOCTL_TYPE, 0x20, struct leddisplay_modbus)

/* On a tty that has the line discipline: the number of its bus. */
#define LEDDISPLAY_TTY_GET_BUS	_IOR(LEDDISPLAY_IOCTL_TYPE, 0x30, __u32)

#endif /* _UAPI_LINUX_LEDDISPLAY_H */
