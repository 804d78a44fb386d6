/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Every difference between kernel versions. The names carry the driver's
 * prefix because stable trees backport the upstream ones.
 */
#ifndef LEDD_COMPAT_H
#define LEDD_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/types.h>
#include <linux/version.h>

#define LEDD_KERNEL_SINCE(major, minor) (LINUX_VERSION_CODE >= KERNEL_VERSION(major, minor, 0))

#if LEDD_KERNEL_SINCE(6, 12)
#include <linux/hex.h>
#include <linux/unaligned.h>
#else
#include <asm/unaligned.h>
#endif

/* The device that a class's callbacks are given. */
#if LEDD_KERNEL_SINCE(6, 2)
#define LEDD_CLASS_DEVICE const struct device
#else
#define LEDD_CLASS_DEVICE struct device
#endif

/* The flags and the count that a line discipline receives. */
#if LEDD_KERNEL_SINCE(6, 6)
#define LEDD_TTY_FLAG u8
#define LEDD_TTY_COUNT size_t
#else
#define LEDD_TTY_FLAG char
#define LEDD_TTY_COUNT int
#endif

/* What serdev's receive_buf() returns. */
#if LEDD_KERNEL_SINCE(6, 9)
#define LEDD_SERDEV_COUNT size_t
#elif LEDD_KERNEL_SINCE(6, 8)
#define LEDD_SERDEV_COUNT ssize_t
#else
#define LEDD_SERDEV_COUNT int
#endif

static inline void ledd_hrtimer_setup(struct hrtimer *timer,
				      enum hrtimer_restart (*function)(struct hrtimer *),
				      clockid_t clock, enum hrtimer_mode mode)
{
#if LEDD_KERNEL_SINCE(6, 13)
	hrtimer_setup(timer, function, clock, mode);
#else
	hrtimer_init(timer, clock, mode);
	timer->function = function;
#endif
}

#endif
