/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a display's core and its ioctls use of the kernel, beyond kernel.h. There is one task, so
 * locks have nothing to do, and whoever would sleep does the work of the bus's thread instead.
 */
#ifndef LEDDISPLAYCTL_CORE_KERNEL_H
#define LEDDISPLAYCTL_CORE_KERNEL_H

#include <fcntl.h>
#include <search.h>

#define ERESTARTSYS			512
#define S64_MAX				INT64_MAX
#define READ_ONCE(object)		(object)
#define WRITE_ONCE(object, value)	((object) = (value))
#define ALIGN(size, to)			roundup(size, to)
#define clamp(value, low, high)		min(max(value, low), high)
#define PTR_ERR_OR_ZERO(pointer)	(IS_ERR(pointer) ? PTR_ERR(pointer) : 0)
#define IS_REACHABLE(option)		0

#define kvmalloc			kmalloc
#define kcalloc(count, size, flags)	calloc(count, size)
#define kvcalloc			kcalloc
#define array_size(count, size)		((count) * (size))
#define struct_size(head, tail, count)	(sizeof(*(head)) + (count) * sizeof(*(head)->tail))
#define array_index_nospec(index, size)	(index)

#define KMEM_CACHE(type, flags)		NULL
#define kmem_cache_zalloc(cache, flags)	calloc(1, sizeof(struct ledd_display))
#define kmem_cache_free(cache, memory)	free(memory)
#define kmem_cache_destroy(cache)

#define __user
#define copy_from_user(to, from, size)	(!memcpy(to, from, size))
#define copy_to_user			copy_from_user
#define put_user(value, to)		(*(to) = (value), 0)
#define memdup_user(from, size)		memcpy(allocated(malloc(size)), from, size)
#define vmemdup_user			memdup_user

#define FMODE_WRITE			1

struct file {
	void *private_data;
	unsigned int f_flags;
	unsigned int f_mode;
};

struct file_operations;

struct device {
};

struct device_attribute {
};

struct notifier_block {
};

struct timerqueue_node {
};

struct timerqueue_head {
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

#define atomic64_t			s64
#define atomic64_read(counter)		(*(counter))
#define atomic64_set(counter, value)	(*(counter) = (value))
#define atomic64_inc(counter)		(++*(counter))

struct mutex {
};

#define DEFINE_MUTEX(lock)		struct mutex lock
#define mutex_init(lock)		((void)(lock))
#define mutex_lock			mutex_init
#define mutex_unlock			mutex_init
#define mutex_lock_interruptible(lock)	0
#define lockdep_assert_held(lock)

#define spinlock_t			struct mutex
#define spin_lock_init			mutex_init
#define spin_lock			mutex_lock
#define spin_unlock			mutex_unlock

/* The clock stands still, unless a writer has to wait for it. */
extern ktime_t dry_now;

#define ktime_get()			dry_now
#define ktime_get_boottime		ktime_get
#define ktime_mono_to_any(time, clock)	(time)

/* Gives the display its next turn, however far off that is. */
void dry_take_turn(void);

#define wait_queue_head_t		char
#define init_waitqueue_head(queue)
#define wake_up_all(queue)
#define fatal_signal_pending(task)	false
#define freezing(task)			false
#define wait_event_interruptible(queue, condition) \
	({ (void)(queue); while (!(condition)) dry_take_turn(); 0; })
#define wait_event_killable_timeout(queue, condition, timeout) \
	wait_event_interruptible(queue, condition)

/* No timer need run, since each turn and each read looks at the clock. */
enum hrtimer_restart { HRTIMER_NORESTART };

struct hrtimer {
};

struct work_struct {
};

#define ledd_hrtimer_setup(timer, callback, clock, mode) ((void)(callback))
#define hrtimer_start(timer, time, mode) ((void)(timer))
#define hrtimer_cancel(timer)		((void)(timer))
#define hrtimer_try_to_cancel		hrtimer_cancel
#define INIT_WORK(work, callback)	((void)(callback))
#define schedule_work(work)		((void)(work))
#define cancel_work_sync		schedule_work

#endif
