/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the core uses of the kernel, and is the same in every program that runs it. */
#ifndef DRIVER_CORE_BASICS_H
#define DRIVER_CORE_BASICS_H

#include <search.h>

#define ERESTARTSYS			512
#define READ_ONCE(object)		(object)
#define WRITE_ONCE(object, value)	((object) = (value))
#define ALIGN(size, to)			roundup(size, to)
#define clamp(value, low, high)		min(max(value, low), high)
#define PTR_ERR_OR_ZERO(pointer)	(IS_ERR(pointer) ? PTR_ERR(pointer) : 0)
#define kvmalloc			kmalloc
#define kzalloc				kvzalloc

#define freezing(task)			false
#define wait_queue_head_t		char
#define init_waitqueue_head(queue)
#define ktime_get_boottime		ktime_get
#define ktime_mono_to_any(time, clock)	(time)
#define hrtimer_try_to_cancel		hrtimer_cancel

#define atomic64_t			s64
#define atomic64_read(counter)		(*(counter))
#define atomic64_set(counter, value)	(*(counter) = (value))
#define atomic64_inc(counter)		(++*(counter))

struct device {
};

struct list_head {
	struct list_head *next, *prev;
};

#define LIST_HEAD(ring)			struct list_head ring = { &(ring), &(ring) }
#define INIT_LIST_HEAD(ring)		(*(ring) = (struct list_head){ ring, ring })
#define list_empty(ring)		((ring)->next == (ring))
#define list_add(link, ring)		insque(link, ring)
#define list_add_tail(link, ring)	insque(link, (ring)->prev)
#define list_del(link)			remque(link)
#define list_del_init(link)		(remque(link), INIT_LIST_HEAD(link))
#define list_move_tail(link, ring)	(remque(link), list_add_tail(link, ring))

#define list_first_entry(ring, type, member) container_of((ring)->next, type, member)
#define list_first_entry_or_null(ring, type, member) \
	(list_empty(ring) ? NULL : list_first_entry(ring, type, member))

#define owner_after(link, cursor, member) container_of((link)->next, typeof(*(cursor)), member)

#define list_for_each_entry(cursor, ring, member)					\
	for (cursor = owner_after(ring, cursor, member); &cursor->member != (ring);	\
	     cursor = owner_after(&cursor->member, cursor, member))

#define list_for_each_entry_safe(cursor, ahead, ring, member)				\
	for (cursor = owner_after(ring, cursor, member);				\
	     &cursor->member != (ring) && (ahead = owner_after(&cursor->member, cursor, member)); \
	     cursor = ahead)

#endif
