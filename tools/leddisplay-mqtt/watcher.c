// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading a display's states: after each write, when they change, and now and then regardless. */
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/param.h>
#include <time.h>
#include <unistd.h>

#include "watcher.h"

#define LOOK_MS		1000
#define REPEAT_MS	10000
/* In a flood of writes, the states follow no faster than this. */
#define REST_MS		50
/* Some signs are read over the wire. Looking for others' writes gets this fraction of the time. */
#define WIRE_SHARE	100
#define MAX_PAUSE_MS	30000
#define STACK_SIZE	(256 * 1024)

#define SETTINGS	(STATE_BIT(SETTABLE_STATES) - 1)
#define ALL_STATES	(STATE_BIT(STATES) - 1)

struct orders {
	unsigned int written;
	bool must_wait;
	bool must_repeat;
};

struct watcher {
	struct leddisplay *display;
	int news_fd;

	/* The thread's own. */
	char *told[STATES];
	unsigned int owed;	/* to be told when next read, even if unchanged */
	int64_t read_at;
	int64_t owe_at;

	pthread_mutex_t lock;	/* covers all below, and is never held over the wire */
	pthread_cond_t wake;
	struct orders orders;
	int64_t repeat_at;
	bool must_stop;
	char *news[STATES];
};

/* Says whether @value is a change. */
static bool tell(struct watcher *watcher, enum state state, const char *value)
{
	bool is_new = !watcher->told[state] || strcmp(watcher->told[state], value);

	if (!is_new && !(watcher->owed & STATE_BIT(state)))
		return false;

	watcher->owed &= ~STATE_BIT(state);
	free(watcher->told[state]);
	watcher->told[state] = allocated(strdup(value));

	pthread_mutex_lock(&watcher->lock);
	free(watcher->news[state]);
	watcher->news[state] = allocated(strdup(value));
	pthread_mutex_unlock(&watcher->lock);
	eventfd_write(watcher->news_fd, 1);

	return is_new;
}

/* What a display lacks, or cannot say now, is not told. */
static bool read_state(struct watcher *watcher, enum state state)
{
	char *value = leddisplay_get(watcher->display, state_names[state]);
	bool is_new = value && tell(watcher, state, value);

	free(value);

	return is_new;
}

static void read_settings(struct watcher *watcher, unsigned int states)
{
	for (enum state state = 0; state < SETTABLE_STATES; state++)
		if (states & STATE_BIT(state))
			read_state(watcher, state);
}

static void read_availability(struct watcher *watcher)
{
	char *status = leddisplay_get(watcher->display, "status");

	if (status)
		tell(watcher, STATE_AVAILABILITY, after_prefix(status, OFFLINE) ? OFFLINE : ONLINE);
	free(status);
}

static void follow_write(struct watcher *watcher, const struct orders *orders)
{
	if (orders->must_wait && leddisplay_wait(watcher->display)) {
		watcher->owed |= STATE_BIT(STATE_ERROR);
		tell(watcher, STATE_ERROR, leddisplay_reason());
	}

	watcher->owed |= orders->written;
	read_settings(watcher, orders->written);
}

/* Availability comes last, so that a display that is back never has its old text. */
static void look(struct watcher *watcher, bool must_repeat)
{
	int64_t start = now_ms();
	bool health_is_new;

	if (must_repeat || start >= watcher->owe_at) {
		watcher->owed = ALL_STATES;
		watcher->owe_at = start + REPEAT_MS;
	}

	health_is_new = read_state(watcher, STATE_HEALTH);
	if (health_is_new || must_repeat || start >= watcher->read_at) {
		read_settings(watcher, SETTINGS);
		watcher->read_at = start + MIN((now_ms() - start) * WIRE_SHARE, MAX_PAUSE_MS);
	}
	read_availability(watcher);
}

/* Gives false when it is time to end. */
static bool await_orders(struct watcher *watcher, struct orders *orders)
{
	struct timespec deadline;
	bool must_stop;

	clock_gettime(CLOCK_MONOTONIC, &deadline);
	deadline.tv_sec += LOOK_MS / 1000;

	pthread_mutex_lock(&watcher->lock);
	if (!watcher->orders.written && !watcher->must_stop)
		pthread_cond_timedwait(&watcher->wake, &watcher->lock, &deadline);
	*orders = watcher->orders;
	watcher->orders = (struct orders){ };
	if (now_ms() >= watcher->repeat_at) {
		orders->must_repeat = true;
		watcher->repeat_at = NEVER;
	}
	must_stop = watcher->must_stop;
	pthread_mutex_unlock(&watcher->lock);

	return !must_stop;
}

static void *watch(void *context)
{
	struct watcher *watcher = context;
	struct orders orders = { };

	do {
		follow_write(watcher, &orders);
		look(watcher, orders.must_repeat);
		if (orders.written)
			usleep(REST_MS * 1000);
	} while (await_orders(watcher, &orders));

	leddisplay_close(watcher->display);
	for (enum state state = 0; state < STATES; state++) {
		free(watcher->told[state]);
		free(watcher->news[state]);
	}
	pthread_cond_destroy(&watcher->wake);
	pthread_mutex_destroy(&watcher->lock);
	free(watcher);

	return NULL;
}

struct watcher *watcher_start(struct leddisplay *display, int news_fd)
{
	struct watcher *watcher = allocated(calloc(1, sizeof(*watcher)));
	pthread_attr_t attributes;
	pthread_condattr_t clock;
	sigset_t all, before;
	pthread_t thread;
	int err;

	watcher->display = display;
	watcher->news_fd = news_fd;
	watcher->repeat_at = NEVER;
	pthread_mutex_init(&watcher->lock, NULL);
	pthread_condattr_init(&clock);
	pthread_condattr_setclock(&clock, CLOCK_MONOTONIC);
	pthread_cond_init(&watcher->wake, &clock);
	pthread_condattr_destroy(&clock);

	sigfillset(&all);
	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, STACK_SIZE);
	pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
	pthread_sigmask(SIG_BLOCK, &all, &before);
	err = pthread_create(&thread, &attributes, watch, watcher);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	if (err)
		die(EXIT_FAILURE, "cannot start a thread: %s", strerror(err));
	pthread_attr_destroy(&attributes);

	return watcher;
}

void watcher_stop(struct watcher *watcher)
{
	pthread_mutex_lock(&watcher->lock);
	watcher->must_stop = true;
	pthread_cond_signal(&watcher->wake);
	pthread_mutex_unlock(&watcher->lock);
}

void watcher_follow(struct watcher *watcher, unsigned int states, bool is_on_its_way)
{
	pthread_mutex_lock(&watcher->lock);
	watcher->orders.written |= states;
	watcher->orders.must_wait |= is_on_its_way;
	pthread_cond_signal(&watcher->wake);
	pthread_mutex_unlock(&watcher->lock);
}

void watcher_repeat(struct watcher *watcher, int delay_ms)
{
	pthread_mutex_lock(&watcher->lock);
	watcher->repeat_at = now_ms() + delay_ms;
	pthread_mutex_unlock(&watcher->lock);
}

void watcher_take(struct watcher *watcher, char *news[STATES])
{
	pthread_mutex_lock(&watcher->lock);
	memcpy(news, watcher->news, sizeof(watcher->news));
	memset(watcher->news, 0, sizeof(watcher->news));
	pthread_mutex_unlock(&watcher->lock);
}
