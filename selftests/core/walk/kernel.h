/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What core/ and scheduler/ use of the kernel beyond what the models do. Tasks run one at a time
 * and switch only where they would sleep, so a spinlock has nothing to do.
 */
#ifndef WALK_KERNEL_H
#define WALK_KERNEL_H

#include "../../../tools/driver/core-basics.h"
#include "machine.h"

#define HZ				1000
#define msecs_to_jiffies(ms)		(ms)
#define __acquires(lock)
#define __releases(lock)
#define pr_err(...)
#define dev_warn(...)
#define dev_warn_ratelimited(...)

/* machine.c has the allocator. */
#define kvcalloc(count, size, flags)	calloc(count, size)

#define load_nls(name)			((struct nls_table *)NULL)
#define unload_nls(table)

#define spinlock_t			bool
#define spin_lock_init(lock)
#define spin_lock(lock)			(*(lock) = true)
#define spin_unlock(lock)		(*(lock) = false)

struct mutex {
	bool is_held;
};

#define lockdep_assert_held(lock)	assert(*(bool *)(lock))
#define mutex_init(lock)		((lock)->is_held = false)
#define mutex_trylock(lock)		((lock)->is_held ? false : (mutex_lock(lock), true))
#define mutex_lock_interruptible(lock)	(mutex_lock(lock), 0)

static inline void mutex_lock(struct mutex *lock)
{
	while (lock->is_held)
		task_sleep(lock, KTIME_MAX);
	lock->is_held = true;
}

static inline void mutex_unlock(struct mutex *lock)
{
	lock->is_held = false;
	task_wake(lock);
}

/* Every signal kills. */
#define fatal_signal_pending(task)	task_is_killed()
#define wake_up				task_wake
#define wake_up_all			task_wake

#define wait_until(queue, condition, until) ({			\
	ktime_t end = (until);					\
	while (!(condition) && ktime_get() < end)		\
		task_sleep(&(queue), end);			\
	!(condition);						\
})
#define wait_event(queue, condition)	wait_until(queue, condition, KTIME_MAX)
#define wait_event_timeout(queue, condition, ms) \
	wait_until(queue, condition, ktime_add_ms(ktime_get(), ms))
#define wait_event_interruptible(queue, condition) \
	(wait_event(queue, (condition) || task_is_killed()), (condition) ? 0 : -ERESTARTSYS)
#define wait_event_killable_timeout(queue, condition, ms) \
	wait_until(queue, (condition) || task_is_killed(), ktime_add_ms(ktime_get(), ms))

#define DEFINE_WAIT(name)		void *name
#define prepare_to_wait(queue, wait, state) (*(wait) = (queue))
#define finish_wait(queue, wait)
#define schedule_hrtimeout(until, mode)	task_sleep(wait, time_or_never(until))

static inline ktime_t time_or_never(const ktime_t *time)
{
	return time ? *time : KTIME_MAX;
}

#define kthread_run(work, data, ...)	task_start(TASK_BUS, work, data)
#define kthread_should_stop()		task_is_killed()
#define kthread_stop(task)		task_stop(TASK_BUS)
#define sched_set_fifo_low(task)

#define ktime_get()			(machine.now)

#define ledd_hrtimer_setup(timer, callback, clock, mode) \
	(*(timer) = (struct hrtimer){ callback, KTIME_MAX, machine.timers }, \
	 machine.timers = (timer))
#define hrtimer_start(timer, time, mode) ((timer)->due = (time))
#define hrtimer_cancel(timer)		((timer)->due = KTIME_MAX)

/* It runs at once. */
struct work_struct {
	void (*function)(struct work_struct *work);
};

#define INIT_WORK(work, callback)	((work)->function = (callback))
#define schedule_work(work)		((work)->function(work))
#define cancel_work_sync(work)

struct notifier_block {
	int (*notifier_call)(struct notifier_block *notifier, unsigned long event, void *data);
};

enum { NOTIFY_DONE };
enum { PM_HIBERNATION_PREPARE, PM_SUSPEND_PREPARE, PM_RESTORE_PREPARE, PM_POST_SUSPEND };

#define register_pm_notifier(notifier)	(machine.pm_notifier = (notifier))
#define unregister_pm_notifier(notifier)
#define register_reboot_notifier(notifier) ((void)(notifier))
#define unregister_reboot_notifier(notifier)

/* A sorted list does for two clients. */
struct timerqueue_node {
	ktime_t expires;
	bool is_queued;
	struct timerqueue_node *next;
};

struct timerqueue_head {
	struct timerqueue_node *first;
};

#define timerqueue_init(node)
#define timerqueue_init_head(head)
#define timerqueue_node_queued(node)	((node)->is_queued)
#define timerqueue_getnext(head)	((head)->first)

static inline void timerqueue_add(struct timerqueue_head *head, struct timerqueue_node *node)
{
	struct timerqueue_node **link = &head->first;

	while (*link && (*link)->expires <= node->expires)
		link = &(*link)->next;
	node->next = *link;
	node->is_queued = true;
	*link = node;
}

static inline void timerqueue_del(struct timerqueue_head *head, struct timerqueue_node *node)
{
	struct timerqueue_node **link = &head->first;

	while (*link != node)
		link = &(*link)->next;
	*link = node->next;
	node->is_queued = false;
}

#endif
