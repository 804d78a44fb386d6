// SPDX-License-Identifier: GPL-2.0-or-later
/* Between a bus's pty and its converter. A frame goes out now or never. */
#include <errno.h>
#include <linux/sockios.h>
#include <modbus.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "buses/port-names.h"
#include "common/clock.h"
#include "common/pty.h"
#include "common/tcp.h"
#include "attach/relay.h"
#include "system/privilege.h"
#include "text/report.h"

#define RETRY_MS	500
/* A converter that has another client may accept, and then close. */
#define STEADY_MS	1000
/* A peer may hold its ACK back for 250 ms. */
#define MIN_TIMEOUT_MS	300
/* So often within a timeout, so that a longer time between two looks is a stall of ours. */
#define LOOKS		3
#define GATEWAY_S	2
#define CHUNK		4096

/* The thread's while it runs. */
static struct {
	char *url;
	int timeout_ms;
	int pty, socket, stop, back;
	pthread_t thread;
	int64_t connected_ms;
	int64_t looked_ms;	/* at the pty; what it holds has come since */
	atomic_bool has_lost;	/* frames that are yet to be made up for; others read it too */
	int64_t lost_ms;	/* the last of them */
	bool told_of_loss;
	/* The first @awaited of the bytes @sent are to be acknowledged by @due_ms, unless 0. */
	int64_t sent, awaited, due_ms;
} relay = { .socket = -1, .stop = -1, .back = -1 };

static void tell_of_loss(const char *reason)
{
	if (!relay.told_of_loss)
		complain("%s: %s; frames are dropped until it is back", relay.url, reason);
	relay.told_of_loss = true;
}

static void note_loss(void)
{
	relay.lost_ms = now_ms();
	relay.has_lost = true;
}

static void disconnect(void)
{
	if (relay.socket >= 0)
		close(relay.socket);
	relay.socket = -1;
}

static void drop_frames(void)
{
	char bytes[CHUNK];

	relay.looked_ms = now_ms();
	while (read(relay.pty, bytes, sizeof(bytes)) > 0)
		note_loss();
}

/* Asked after a read, since the stall may have come just before it. */
static bool was_held_up(void)
{
	return now_ms() - relay.looked_ms > relay.timeout_ms;
}

/* Gives NULL, or why not. */
static const char *connect_anew(void)
{
	const char *reason = NULL;

	relay.socket = tcp_connect(relay.url, &reason);
	relay.connected_ms = now_ms();
	relay.sent = 0;
	relay.due_ms = 0;

	return reason;
}

/* Whether or not it succeeds, what the driver has sent meanwhile is old. */
static const char *try_connect(void)
{
	const char *reason = connect_anew();

	drop_frames();

	return reason;
}

/* These three give NULL, or why the connection is lost. */
static const char *send_frames(void)
{
	char bytes[CHUNK];
	int64_t began_ms = now_ms();
	ssize_t len = read(relay.pty, bytes, sizeof(bytes)), sent;

	if (was_held_up()) {
		if (len > 0)
			note_loss();
		drop_frames();
		return NULL;
	}
	relay.looked_ms = began_ms;
	if (len <= 0)
		return NULL;
	sent = send(relay.socket, bytes, len, MSG_NOSIGNAL);
	if (sent != len)
		return strerror(sent < 0 ? errno : ENOBUFS);
	relay.sent += len;

	return NULL;
}

static const char *take_replies(void)
{
	char bytes[CHUNK];
	ssize_t len = read(relay.socket, bytes, sizeof(bytes));

	if (!len)
		return "the converter has closed the connection";
	/* It would confirm a newer frame, which is about to be dropped. */
	if (len > 0 && was_held_up())
		return NULL;
	if (len < 0 || write(relay.pty, bytes, len) < 0)
		return errno == EAGAIN ? NULL : strerror(errno);

	return NULL;
}

/* Not TCP_USER_TIMEOUT, which sends no reset: a converter for one client would stay taken. */
static const char *watch_unsent(void)
{
	int waiting = 0;

	ioctl(relay.socket, SIOCOUTQ, &waiting);
	if (relay.due_ms && relay.sent - waiting < relay.awaited)
		return now_ms() < relay.due_ms ? NULL : "a frame was not acknowledged in time";

	relay.awaited = relay.sent;
	relay.due_ms = waiting ? now_ms() + relay.timeout_ms : 0;

	return NULL;
}

static int wait_ms(void)
{
	int64_t left_ms = relay.due_ms - now_ms();
	int look_ms = relay.timeout_ms / LOOKS;

	if (relay.socket < 0)
		return RETRY_MS;
	if (relay.due_ms && left_ms < look_ms)
		return left_ms > 0 ? left_ms : 0;

	return look_ms;
}

static void serve(bool has_replies)
{
	const char *reason = has_replies ? take_replies() : NULL;

	reason = reason ?: send_frames() ?: watch_unsent();
	if (reason) {
		tell_of_loss(reason);
		disconnect();
		note_loss();
		return;
	}
	if (now_ms() - relay.connected_ms < STEADY_MS)
		return;

	if (relay.told_of_loss)
		complain("%s is connected", relay.url);
	relay.told_of_loss = false;
	if (relay.has_lost && now_ms() - relay.lost_ms >= STEADY_MS) {
		eventfd_write(relay.back, 1);
		relay.has_lost = false;
	}
}

static void *run(void *unused)
{
	for (;;) {
		struct pollfd fds[] = {
			{ relay.stop, POLLIN }, { relay.socket, POLLIN }, { relay.pty, POLLIN },
		};

		poll(fds, relay.socket < 0 ? 1 : ARRAY_SIZE(fds), wait_ms());
		if (fds[0].revents || (fds[2].revents & POLLHUP))
			return NULL;
		if (relay.socket < 0)
			try_connect();
		else
			serve(fds[1].revents);
	}
}

/* Signals are the main thread's. */
static void start_thread(void)
{
	sigset_t all, before;

	relay.stop = eventfd(0, EFD_CLOEXEC);
	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, &before);
	if (relay.stop < 0 || relay.back < 0 || pthread_create(&relay.thread, NULL, run, NULL))
		die(EXIT_FAILED, "cannot start the relay to %s", relay.url);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
}

static void stop_thread(void)
{
	eventfd_write(relay.stop, 1);
	pthread_join(relay.thread, NULL);
	close(relay.stop);
}

/* The last frame may be the dashes of a display that never replies, and a reset would drop it. */
static void finish(void)
{
	struct linger orderly = { };

	if (relay.stop < 0)
		return;
	stop_thread();
	if (relay.socket < 0 || send_frames())
		return;
	while (!watch_unsent() && relay.due_ms)
		poll(NULL, 0, 5);
	if (!relay.due_ms)
		setsockopt(relay.socket, SOL_SOCKET, SO_LINGER, &orderly, sizeof(orderly));
}

const char *relay_open(const char *url, int timeout_ms)
{
	static char path[PTY_PATH_SIZE];

	relay.url = dup_text(url);
	relay.timeout_ms = timeout_ms > MIN_TIMEOUT_MS ? timeout_ms : MIN_TIMEOUT_MS;
	relay.pty = pty_open(path);
	relay.back = eventfd(0, EFD_CLOEXEC);
	relay.looked_ms = now_ms();
	if (relay.pty < 0 || !note_converter(path, url))
		exit(EXIT_FAILED);
	/* Now, so that it runs after the port has been taken back, which sends the last frames. */
	atexit(finish);

	return path;
}

void relay_start(bool may_wait)
{
	const char *reason;

	if (!relay.url)
		return;

	drop_privileges();
	/* The bus's first frames are waiting. They count unless this has taken too long. */
	reason = connect_anew();
	if (reason && !may_wait)
		die(EXIT_MISSING, "%s: %s", relay.url, reason);
	if (reason)
		tell_of_loss(reason);
	if (reason || was_held_up())
		drop_frames();
	relay.looked_ms = now_ms();
	start_thread();
}

bool relay_has_lost_frames(void)
{
	return relay.has_lost || poll(&(struct pollfd){ relay.back, POLLIN }, 1, 0) > 0;
}

int relay_back_fd(void)
{
	return relay.back;
}

/* An exception is an answer too: the gateway's own, if the display is silent. */
static bool speaks_modbus_tcp(unsigned int address)
{
	modbus_t *modbus = allocated(modbus_new_tcp(NULL, 0));
	uint16_t value;
	bool answers;

	modbus_set_socket(modbus, relay.socket);
	modbus_set_slave(modbus, address);
	modbus_set_response_timeout(modbus, GATEWAY_S, 0);
	answers = modbus_read_registers(modbus, 0, 1, &value) == 1 ||
		  (errno >= EMBXILFUN && errno <= EMBXGTAR);
	modbus_free(modbus);

	return answers;
}

bool relay_check_mode(unsigned int address)
{
	bool is_there;

	if (!relay.url)
		return false;

	/* A gateway has lost its place in what we have sent, so it gets a new connection. */
	stop_thread();
	disconnect();
	poll(NULL, 0, RETRY_MS);
	is_there = !try_connect();
	if (is_there && speaks_modbus_tcp(address))
		complain("%s is in its Modbus gateway mode; set it to raw, or 'transparent'",
			 relay.url);
	drop_frames();
	start_thread();

	return is_there;
}
