// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Nothing outlasts a connection: it starts clean, has no session, and takes QoS 0. So the broker
 * holds no command for us. It speaks MQTT 5, since before that a command does not tell that it is
 * retained, and a client cannot limit the size of what it is sent.
 */
#include <errno.h>
#include <netdb.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

#include "broker.h"
#include "names.h"

/* Since 2.1 it is part of mosquitto.h. */
#if LIBMOSQUITTO_VERSION_NUMBER < 2001000
#include <mqtt_protocol.h>
#endif

/* The least that libmosquitto takes. Twice this bounds the age of a command that was held up. */
#define KEEPALIVE_S	5
#define CONNECT_S	10
#define TICK_MS		1000
#define STALL_MS	4000
#define MAX_PACKET_SIZE	(256 * 1024)
#define MAX_UNSENT	256
#define SYSTEM_CAS	"/etc/ssl/certs"

static const struct config *config;
static struct mosquitto *client;
static const struct broker_listener *listener;
static struct wake readable, writable, tick;
static bool is_accepted;
static unsigned int unsent;
static int64_t served_at;
static char *failure;		/* the first of this connection */
static char *told_failure;	/* so that each new try does not repeat it in the log */

static bool fail(const char *reason)
{
	if (!failure)
		failure = allocated(strdup(reason));

	return false;
}

static bool succeeds(int result)
{
	if (result == MOSQ_ERR_KEEPALIVE || (result == MOSQ_ERR_ERRNO && errno == EINTR))
		return fail("it does not answer");

	return result ? fail(mosquitto_strerror(result)) : !failure;
}

static void on_connect(struct mosquitto *unused, void *context, int reason)
{
	is_accepted = !reason || fail(mosquitto_reason_string(reason));
}

/* The reason is the broker's or else the library's, whose own codes are lower. */
static void on_disconnect(struct mosquitto *unused, void *context, int reason)
{
	if (reason >= MQTT_RC_UNSPECIFIED)
		fail(mosquitto_reason_string(reason));
	else
		succeeds(reason ?: MOSQ_ERR_CONN_LOST);
}

static void on_subscribe(struct mosquitto *unused, void *context, int id, int count,
			 const int *results)
{
	if (count && *results >= MQTT_RC_UNSPECIFIED)
		complain("the broker refuses a subscription: %s",
			 mosquitto_reason_string(*results));
}

static void on_publish(struct mosquitto *unused, void *context, int id)
{
	unsent--;
}

/* What has waited while this process was stopped, or the machine slept, is no longer news. */
static bool has_stalled(void)
{
	return now_ms() - served_at > STALL_MS && !fail("this program was held up");
}

static void on_message(struct mosquitto *unused, void *context,
		       const struct mosquitto_message *message)
{
	if (!has_stalled())
		listener->take(message);
	/* A stray EAGAIN stops the library reading, and poll() cannot see what TLS holds. */
	errno = 0;
}

/* Only here does the library say what is wrong with a certificate. */
static void on_log(struct mosquitto *unused, void *context, int level, const char *text)
{
	if (level == MOSQ_LOG_ERR && !is_accepted)
		fail(text);
}

/* OpenSSL would ask a terminal for it. */
static int give_no_phrase(char *phrase, int size, int is_for_writing, void *context)
{
	return 0;
}

static bool prepare_client(void)
{
	char *id = format_text("leddisplay-%s", config->name);
	char *will = host_topic(config, state_names[STATE_AVAILABILITY]);
	const char *ca_folder = config->ca_file ? NULL : SYSTEM_CAS;
	bool is_ready;

	/* With a fixed ID, the last connection's will comes before this one's "online". */
	client = allocated(mosquitto_new(id, true, NULL));
	mosquitto_int_option(client, MOSQ_OPT_PROTOCOL_VERSION, MQTT_PROTOCOL_V5);
	mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
	mosquitto_connect_callback_set(client, on_connect);
	mosquitto_disconnect_callback_set(client, on_disconnect);
	mosquitto_subscribe_callback_set(client, on_subscribe);
	mosquitto_publish_callback_set(client, on_publish);
	mosquitto_message_callback_set(client, on_message);
	mosquitto_log_callback_set(client, on_log);

	is_ready = succeeds(mosquitto_will_set(client, will, strlen(OFFLINE), OFFLINE, 0, true)) &&
		   succeeds(mosquitto_username_pw_set(client, config->user, config->password));
	if (is_ready && config->uses_tls)
		is_ready = succeeds(mosquitto_tls_set(client, config->ca_file, ca_folder,
						      config->cert_file, config->key_file,
						      give_no_phrase));
	free(will);
	free(id);

	return is_ready;
}

static void on_alarm(int signal)
{
}

/* libmosquitto 2.1 replaces the errno of a failed connection by EBADF, so we try once more. */
static int recover_errno(int result)
{
	struct addrinfo hints = { .ai_socktype = SOCK_STREAM }, *found;
	int cause = errno, fd;
	char port[8];

	snprintf(port, sizeof(port), "%d", config->port);
	if (result == MOSQ_ERR_ERRNO && cause == EBADF &&
	    !getaddrinfo(config->broker, port, &hints, &found)) {
		fd = socket(found->ai_family, found->ai_socktype | SOCK_CLOEXEC, 0);
		cause = fd < 0 || connect(fd, found->ai_addr, found->ai_addrlen) ? errno : EAGAIN;
		close(fd);
		freeaddrinfo(found);
	}
	errno = cause;

	return result;
}

/*
 * Only the library's blocking call tries each of a host's addresses, and nothing else is to be
 * done meanwhile. The alarm ends the wait for one that is silent.
 */
static bool open_connection(void)
{
	struct itimerval patience = { { CONNECT_S }, { CONNECT_S } }, off = { };
	struct sigaction interrupt = { .sa_handler = on_alarm };
	mosquitto_property *limit = NULL;
	bool is_open;

	sigaction(SIGALRM, &interrupt, NULL);
	setitimer(ITIMER_REAL, &patience, NULL);
	is_open = succeeds(mosquitto_property_add_int32(&limit, MQTT_PROP_MAXIMUM_PACKET_SIZE,
							MAX_PACKET_SIZE)) &&
		  succeeds(recover_errno(mosquitto_connect_bind_v5(client, config->broker,
								   config->port, KEEPALIVE_S, NULL,
								   limit)));
	setitimer(ITIMER_REAL, &off, NULL);
	mosquitto_property_free_all(&limit);

	return is_open;
}

static void watch_unsent(void)
{
	if (!mosquitto_want_write(client))
		wake_cancel(&writable);
	else if (!wake_is_set(&writable))
		wake_when_writable(&writable, mosquitto_socket(client));
}

static bool exchange(bool is_ready)
{
	struct pollfd socket = { mosquitto_socket(client) };

	if (has_stalled())
		return false;
	served_at = now_ms();

	/* A TLS handshake advances only by reading, whichever way it waits. */
	if (is_ready && !succeeds(mosquitto_loop_read(client, 1)))
		return false;
	if (mosquitto_want_write(client) && !succeeds(mosquitto_loop_write(client, 1)))
		return false;
	if (!succeeds(mosquitto_loop_misc(client)))
		return false;

	/* In a TLS handshake the library takes a closed socket for a slow one. */
	return is_accepted || poll(&socket, 1, 0) <= 0 || fail("it has closed the connection");
}

static void serve(bool is_ready)
{
	bool was_accepted = is_accepted;

	if (!exchange(is_ready)) {
		loop_stop(tick.loop);
		return;
	}

	if (is_accepted != was_accepted)
		loop_stop(tick.loop);
	listener->tend();
	watch_unsent();
}

static void on_ready(void *unused)
{
	serve(true);
}

static void on_tick(void *unused)
{
	wake_after(&tick, TICK_MS);
	serve(false);
}

bool broker_connect(struct loop *loop, const struct config *wanted,
		    const struct broker_listener *told)
{
	config = wanted;
	listener = told;
	if (!prepare_client() || !open_connection())
		return false;

	served_at = now_ms();
	readable = (struct wake){ loop, on_ready };
	writable = readable;
	tick = (struct wake){ loop, on_tick };
	wake_when_readable(&readable, mosquitto_socket(client));
	wake_after(&tick, TICK_MS);
	watch_unsent();
	loop_run(loop);
	if (failure)
		return false;

	complain("connected to %s, port %d", config->broker, config->port);
	free(told_failure);
	told_failure = NULL;

	return true;
}

/* With no goodbye, so that the broker publishes the will. */
void broker_close(void)
{
	wake_cancel(&readable);
	wake_cancel(&writable);
	wake_cancel(&tick);
	mosquitto_destroy(client);
	if (!told_failure || strcmp(told_failure, failure))
		complain("%s, port %d: %s", config->broker, config->port, failure);
	free(told_failure);
	told_failure = failure;
	failure = NULL;
	is_accepted = false;
	unsent = 0;
}

void broker_subscribe(char *filter)
{
	succeeds(mosquitto_subscribe_v5(client, NULL, filter, 0, MQTT_SUB_OPT_NO_LOCAL |
					MQTT_SUB_OPT_RETAIN_AS_PUBLISHED, NULL));
	free(filter);
	watch_unsent();
}

void broker_publish(char *topic, const char *payload, bool retain)
{
	unsent++;
	if (mosquitto_publish(client, NULL, topic, strlen(payload), payload, 0, retain))
		unsent--;
	free(topic);
	watch_unsent();
}

bool broker_is_behind(void)
{
	return unsent >= MAX_UNSENT;
}
