// SPDX-License-Identifier: GPL-2.0-or-later
/* Listening, admitting, and making room. */
#include <errno.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "callers.h"
#include "common/clock.h"
#include "common/log.h"
#include "common/tcp.h"

#define BACKLOG		128
#define SEND_BUFFER	(64 * 1024)
/* A peer that has vanished is noticed after 90 s. */
#define IDLE_S		60
#define PROBE_S		10
#define PROBES		3

#define LOG_LINES	10
#define LOG_PERIOD_MS	10000

int open_door(const struct door *door)
{
	struct sockaddr_storage address;
	socklen_t size = make_socket_address(&door->address, door->port, &address);
	int fd = socket(address.ss_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0), err;
	char text[INET6_ADDRSTRLEN];

	if (fd >= 0) {
		set_socket_option(fd, SOL_SOCKET, SO_REUSEADDR, 1);
		/* At boot, the address may come later than we do. */
		set_socket_option(fd, IPPROTO_IP, IP_FREEBIND, 1);
		if (!bind(fd, (struct sockaddr *)&address, size) && !listen(fd, BACKLOG))
			return fd;
	}

	err = errno;
	complain("%s: cannot listen at %s, port %u: %s%s", door->key,
		 spell_address(&door->address, text), door->port, strerror(err),
		 err == EACCES ? "; only its unit may take a port below 1024" : "");
	if (fd >= 0)
		close(fd);

	return -1;
}

static size_t count_from(const struct callers *callers, const struct in6_addr *peer)
{
	size_t count = 0;

	for (const struct caller *each = callers->first; each; each = each->next)
		count += !peer || IN6_ARE_ADDR_EQUAL(&each->peer, peer);

	return count;
}

/*
 * Of the peer that has the most, the one that has been silent for longest. A PLC that reconnects
 * without closing thus loses its own dead connections, and nobody else loses any.
 */
static struct caller *least_missed(const struct callers *callers)
{
	struct caller *found = NULL;
	size_t most = 0;

	for (struct caller *each = callers->first; each; each = each->next) {
		size_t count = count_from(callers, &each->peer);

		if (count > most || (count == most && each->active_ms <= found->active_ms)) {
			found = each;
			most = count;
		}
	}

	return found;
}

static void tune(int fd)
{
	set_socket_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
	set_socket_option(fd, SOL_SOCKET, SO_SNDBUF, SEND_BUFFER);
	set_socket_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
	set_socket_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, IDLE_S);
	set_socket_option(fd, IPPROTO_TCP, TCP_KEEPINTVL, PROBE_S);
	set_socket_option(fd, IPPROTO_TCP, TCP_KEEPCNT, PROBES);
}

bool admit_caller(struct callers *callers, struct caller *caller, int fd)
{
	const struct door *door = callers->door;

	caller->peer = peer_of(fd);
	if (IN6_IS_ADDR_UNSPECIFIED(&caller->peer))
		return false;
	if (door->allowed && !is_in_networks(&caller->peer, door->allowed)) {
		log_refusal(&caller->peer, "it is not in %s-allow", door->key);
		return false;
	}

	if (count_from(callers, NULL) == callers->most) {
		struct caller *idle = least_missed(callers);

		log_refusal(&idle->peer, "%s has %zu connections, so an idle one is closed",
			    door->key, callers->most);
		callers->drop(idle);
	}

	tune(fd);
	caller->active_ms = now_ms();
	caller->next = callers->first;
	callers->first = caller;

	return true;
}

void remove_caller(struct callers *callers, struct caller *caller)
{
	struct caller **place = &callers->first;

	while (*place && *place != caller)
		place = &(*place)->next;
	if (*place)
		*place = caller->next;
}

static bool may_log(void)
{
	static int64_t period_ends_ms;
	static unsigned int count;

	if (now_ms() >= period_ends_ms) {
		period_ends_ms = now_ms() + LOG_PERIOD_MS;
		count = 0;
	}
	if (count == LOG_LINES)
		complain("further refusals are not logged for up to %d s", LOG_PERIOD_MS / 1000);
	count += count <= LOG_LINES;

	return count <= LOG_LINES;
}

void log_refusal(const struct in6_addr *peer, const char *format, ...)
{
	char address[INET6_ADDRSTRLEN], *reason;
	va_list args;

	if (!may_log())
		return;

	va_start(args, format);
	reason = format_list(format, args);
	va_end(args);
	for (char *c = reason; *c; c++)
		if ((unsigned char)*c < ' ' || *c == 0x7f)
			*c = '?';
	complain("%s: %s", spell_address(peer, address), reason);
	free(reason);
}
