/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Addresses of the gateway's listeners and peers. One of IPv4 is kept as IPv6 maps it. */
#ifndef GATEWAY_ADDRESS_H
#define GATEWAY_ADDRESS_H

#include <netinet/in.h>
#include <stdbool.h>
#include <sys/socket.h>

struct network {
	struct in6_addr address;
	unsigned int bits;
	struct network *next;
};

/* Numbers only, with no brackets. */
bool read_address(const char *text, struct in6_addr *address);
/* An address, or a network's first with a slash and a length. */
bool read_network(const char *text, struct network *network);

bool is_in_networks(const struct in6_addr *address, const struct network *networks);
bool is_loopback(const struct in6_addr *address);

/* All zeros if the socket has none any more. */
struct in6_addr peer_of(int fd);
const char *spell_address(const struct in6_addr *address, char text[INET6_ADDRSTRLEN]);

/* Gives its size. */
socklen_t make_socket_address(const struct in6_addr *address, unsigned int port,
			      struct sockaddr_storage *made);

#endif
