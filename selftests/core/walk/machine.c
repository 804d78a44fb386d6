// SPDX-License-Identifier: GPL-2.0
/* Tasks as coroutines, and a heap, all in memory whose place never changes. */
#include <ucontext.h>

#define BLOCK_ALIGN	16
/* What a function may use below its frame's address. */
#define STACK_SLACK	512

struct block {
	size_t size;
	size_t is_used;
	char memory[];
};

struct machine machine;

static char heap[HEAP_SIZE] __attribute__((__aligned__(BLOCK_ALIGN)));
static char stacks[TASKS][STACK_SIZE];
static struct task_struct *running;
static void *walk_place[5];

void *__wrap_malloc(size_t size)
{
	struct block *block = (void *)heap;

	size = roundup(size, BLOCK_ALIGN);
	while ((char *)block < heap + machine.heap_used && (block->is_used || block->size != size))
		block = (void *)(block->memory + block->size);

	machine.heap_used = max(machine.heap_used, (size_t)(block->memory + size - heap));
	assert(machine.heap_used <= HEAP_SIZE);
	*block = (struct block){ size, true };

	return block->memory;
}

void *__wrap_calloc(size_t count, size_t size)
{
	return memset(__wrap_malloc(count * size), 0, count * size);
}

char *__wrap_strdup(const char *text)
{
	return memcpy(__wrap_malloc(strlen(text) + 1), text, strlen(text) + 1);
}

void __wrap_free(void *memory)
{
	struct block *block = container_of(memory, struct block, memory);

	if (!memory)
		return;
	assert(block->is_used);
	block->is_used = false;
	memset(memory, 0x6b, block->size);
}

/* Quicker than swapcontext(), which also asks the kernel for the signal mask. */
static __attribute__((__noinline__)) void jump(void **place)
{
	__builtin_longjmp(place, 1);
}

void task_sleep(const void *channel, ktime_t until)
{
	char *top = stacks[running - machine.tasks] + STACK_SIZE;

	running->sleeps_on = channel;
	running->sleeps_until = until;
	running->stack_used = top - (char *)__builtin_frame_address(0) + STACK_SLACK;
	if (!__builtin_setjmp(running->place))
		jump(walk_place);
}

static void task_main(void)
{
	for (;;) {
		task_sleep(running, KTIME_MAX);
		running->work(running->data);
		running->work = NULL;
		task_wake(machine.tasks);
	}
}

struct task_struct *task_start(enum task_id id, int (*work)(void *data), void *data)
{
	struct task_struct *task = &machine.tasks[id];

	assert(!task->work);
	task->work = work;
	task->data = data;
	task->is_killed = false;
	task->sleeps_on = NULL;

	return task;
}

void task_wake(const void *channel)
{
	for (enum task_id id = 0; id < TASKS; id++)
		if (machine.tasks[id].sleeps_on == channel)
			machine.tasks[id].sleeps_on = NULL;
}

void task_kill(enum task_id id)
{
	machine.tasks[id].is_killed = true;
	machine.tasks[id].sleeps_on = NULL;
}

void task_stop(enum task_id id)
{
	task_kill(id);
	while (machine.tasks[id].work)
		task_sleep(machine.tasks, KTIME_MAX);
}

bool task_is_killed(void)
{
	return running->is_killed;
}

static __attribute__((__noinline__)) void switch_to(struct task_struct *task, ucontext_t *fresh)
{
	running = task;
	if (__builtin_setjmp(walk_place))
		return;
	if (fresh)
		setcontext(fresh);
	jump(task->place);
}

void machine_reset(void)
{
	static ucontext_t fresh;

	machine = (struct machine){ .now = 1000 * NSEC_PER_SEC };
	for (enum task_id id = 0; id < TASKS; id++) {
		getcontext(&fresh);
		fresh.uc_stack = (stack_t){ .ss_sp = stacks[id], .ss_size = STACK_SIZE };
		makecontext(&fresh, task_main, 0);
		switch_to(&machine.tasks[id], &fresh);
	}
}

/* The bus's thread comes last, so that a writer hears its fate before the next frame. */
void machine_run(void)
{
	for (struct hrtimer *timer = machine.timers; timer; timer = timer->next) {
		if (timer->due <= machine.now) {
			timer->due = KTIME_MAX;
			timer->function(timer);
		}
	}

	for (int id = TASKS; id--;) {
		struct task_struct *task = &machine.tasks[id];

		if (task->work && (!task->sleeps_on || task->sleeps_until <= machine.now)) {
			switch_to(task, NULL);
			id = TASKS;
		}
	}
}

void machine_wait(ktime_t until)
{
	for (struct hrtimer *timer = machine.timers; timer; timer = timer->next)
		until = min(until, timer->due);
	for (enum task_id id = 0; id < TASKS; id++)
		if (machine.tasks[id].work)
			until = min(until, machine.tasks[id].sleeps_until);

	machine.now = max(machine.now, until);
	machine_run();
}

static void copy_memory(char *to_heap, char (*to_stacks)[STACK_SIZE], const char *from_heap,
			const char (*from_stacks)[STACK_SIZE])
{
	memcpy(to_heap, from_heap, machine.heap_used);
	for (enum task_id id = 0; id < TASKS; id++) {
		size_t used = machine.tasks[id].stack_used;

		memcpy(to_stacks[id] + STACK_SIZE - used, from_stacks[id] + STACK_SIZE - used,
		       used);
	}
}

void machine_save(struct saved_machine *saved)
{
	saved->machine = machine;
	copy_memory(saved->heap, saved->stacks, heap, stacks);
}

void machine_restore(const struct saved_machine *saved)
{
	machine = saved->machine;
	copy_memory(heap, stacks, saved->heap, saved->stacks);
}
