/* SPDX-License-Identifier: GPL-2.0 */
/* A computer whose memory, tasks and clock can be saved, and put back as they were. */
#ifndef WALK_MACHINE_H
#define WALK_MACHINE_H

#define HEAP_SIZE	(384 * 1024)
#define STACK_SIZE	(64 * 1024)

enum task_id { TASK_BUS, TASK_OPERATOR, TASK_WRITER, TASKS = TASK_WRITER + 2 };

enum hrtimer_restart { HRTIMER_NORESTART };

struct hrtimer {
	enum hrtimer_restart (*function)(struct hrtimer *timer);
	ktime_t due;
	struct hrtimer *next;
};

struct task_struct {
	int (*work)(void *data);	/* NULL once it has ended */
	void *data;
	bool is_killed;
	const void *sleeps_on;		/* NULL if it can run */
	ktime_t sleeps_until;
	void *place[5];			/* for __builtin_longjmp() */
	size_t stack_used;
};

struct machine {
	ktime_t now;
	struct hrtimer *timers;
	struct notifier_block *pm_notifier;
	struct task_struct tasks[TASKS];
	size_t heap_used;
};

struct saved_machine {
	struct machine machine;
	char heap[HEAP_SIZE];
	char stacks[TASKS][STACK_SIZE];
};

extern struct machine machine;

/* The linker puts these in place of the C library's, for the driver and for the walk. */
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
char *__wrap_strdup(const char *text);
void __wrap_free(void *memory);

struct task_struct *task_start(enum task_id id, int (*work)(void *data), void *data);
void task_kill(enum task_id id);
void task_wake(const void *channel);

/* For tasks. */
void task_sleep(const void *channel, ktime_t until);
void task_stop(enum task_id id);
bool task_is_killed(void);

/* For the walk. Running takes no time; waiting ends early when a task or a timer is due. */
void machine_reset(void);
void machine_run(void);
void machine_wait(ktime_t until);
void machine_save(struct saved_machine *saved);
void machine_restore(const struct saved_machine *saved);

#endif
