// SPDX-License-Identifier: GPL-2.0-or-later
/* libevent, set up as our programs need it. */
#include <errno.h>
#include <event2/event.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "common/log.h"
#include "common/loop.h"

static const int endings[] = { SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM };

struct loop {
	struct event_base *base;
	struct event *signals[ARRAY_SIZE(endings)];
	int caught;
};

/* libevent would print by itself. */
static void pass_to_log(int severity, const char *message)
{
	complain("%s", message);
}

struct loop *loop_new(void)
{
	struct event_config *config = allocated(event_config_new());
	struct event_base *base;
	struct loop *loop;

	event_set_log_callback(pass_to_log);
	/* That rules epoll out, which takes no plain file for standard input. */
	event_config_require_features(config, EV_FEATURE_FDS);
	event_config_set_flag(config, EVENT_BASE_FLAG_IGNORE_ENV | EVENT_BASE_FLAG_NO_CACHE_TIME |
				      EVENT_BASE_FLAG_PRECISE_TIMER);
	base = event_base_new_with_config(config);
	if (!base)
		complain("cannot wait for events: %s", strerror(errno));
	event_config_free(config);
	if (!base)
		return NULL;

	loop = new_zeroed(sizeof(*loop));
	loop->base = base;

	return loop;
}

struct event_base *loop_base(struct loop *loop)
{
	return loop->base;
}

static void take_signal(int number, short what, void *context)
{
	struct loop *loop = context;

	loop->caught = loop->caught ?: number;
	loop_stop(loop);
}

void loop_catch_signals(struct loop *loop)
{
	for (size_t i = 0; i < ARRAY_SIZE(endings); i++) {
		struct sigaction action;

		/* What nohup or the shell has us ignore stays ignored. */
		if (sigaction(endings[i], NULL, &action) || action.sa_handler == SIG_IGN)
			continue;
		loop->signals[i] = allocated(evsignal_new(loop->base, endings[i], take_signal,
							  loop));
		event_add(loop->signals[i], NULL);

		/* It must also end a write to a pipe that nobody reads. */
		sigaction(endings[i], NULL, &action);
		action.sa_flags &= ~SA_RESTART;
		sigaction(endings[i], &action, NULL);
	}
}

void loop_run(struct loop *loop)
{
	event_base_dispatch(loop->base);
}

void loop_stop(struct loop *loop)
{
	event_base_loopbreak(loop->base);
}

int loop_free(struct loop *loop)
{
	int caught;

	/* For a signal that has come since it stopped. */
	event_base_loop(loop->base, EVLOOP_NONBLOCK);
	caught = loop->caught;
	for (size_t i = 0; i < ARRAY_SIZE(endings); i++)
		if (loop->signals[i])
			event_free(loop->signals[i]);
	event_base_free(loop->base);
	free(loop);

	return caught;
}

static void make_call(int fd, short what, void *context)
{
	struct wake *wake = context;

	wake->call(wake->owner);
}

static void add_event(struct wake *wake, int fd, short what, const struct timeval *delay)
{
	wake_cancel(wake);
	wake->event = allocated(event_new(wake->loop->base, fd, what, make_call, wake));
	/* With poll() behind it, only memory can be lacking. */
	if (event_add(wake->event, delay))
		allocated(NULL);
}

void wake_after(struct wake *wake, int64_t ms)
{
	ms = MAX(ms, 0);
	add_event(wake, -1, 0, &(struct timeval){ ms / 1000, ms % 1000 * 1000 });
}

void wake_soon(struct wake *wake)
{
	if (!wake->event)
		wake_after(wake, 0);
	event_active(wake->event, EV_TIMEOUT, 1);
}

void wake_when_readable(struct wake *wake, int fd)
{
	add_event(wake, fd, EV_READ | EV_PERSIST, NULL);
}

void wake_when_writable(struct wake *wake, int fd)
{
	add_event(wake, fd, EV_WRITE | EV_PERSIST, NULL);
}

void wake_cancel(struct wake *wake)
{
	if (wake->event)
		event_free(wake->event);
	wake->event = NULL;
}

bool wake_is_set(const struct wake *wake)
{
	return wake->event && event_pending(wake->event, EV_TIMEOUT | EV_READ | EV_WRITE, NULL);
}
