// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading, comparing and spelling addresses. */
#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "common/words.h"
#include "gateway/address.h"

#define ALL_BITS	128
#define IPV4_AT		12

static struct in6_addr map_ipv4(struct in_addr ipv4)
{
	struct in6_addr address = { .s6_addr = { [10] = 0xff, 0xff } };

	memcpy(&address.s6_addr[IPV4_AT], &ipv4, sizeof(ipv4));

	return address;
}

bool read_address(const char *text, struct in6_addr *address)
{
	struct in_addr ipv4;

	if (inet_pton(AF_INET, text, &ipv4) != 1)
		return inet_pton(AF_INET6, text, address) == 1;
	*address = map_ipv4(ipv4);

	return true;
}

bool read_network(const char *text, struct network *network)
{
	char *copy = dup_text(text), *length = copy, *address = strsep(&length, "/");
	bool is_sound = read_address(address, &network->address);
	size_t digits = length ? strspn(length, NUMERALS) : 0;

	network->bits = ALL_BITS;
	if (length) {
		is_sound &= digits && digits <= 3 && !length[digits];
		network->bits = atoi(length) + (strchr(address, ':') ? 0 : 8 * IPV4_AT);
	}
	free(copy);

	/* With a slip such as /2 for /32, it would let a part of the whole world in. */
	for (unsigned int bit = network->bits; bit < ALL_BITS; bit++)
		is_sound &= !(network->address.s6_addr[bit / 8] & 0x80 >> bit % 8);

	return is_sound && network->bits <= ALL_BITS;
}

bool is_in_networks(const struct in6_addr *address, const struct network *network)
{
	for (; network; network = network->next) {
		const uint8_t *ours = network->address.s6_addr, *its = address->s6_addr;
		unsigned int bytes = network->bits / 8, rest = network->bits % 8;

		if (!memcmp(ours, its, bytes) &&
		    (!rest || !((ours[bytes] ^ its[bytes]) >> (8 - rest))))
			return true;
	}

	return false;
}

bool is_loopback(const struct in6_addr *address)
{
	return IN6_IS_ADDR_V4MAPPED(address) ? address->s6_addr[IPV4_AT] == IN_LOOPBACKNET :
					       IN6_IS_ADDR_LOOPBACK(address);
}

struct in6_addr peer_of(int fd)
{
	union {
		struct sockaddr any;
		struct sockaddr_in ipv4;
		struct sockaddr_in6 ipv6;
	} peer = { };
	socklen_t size = sizeof(peer);

	if (getpeername(fd, &peer.any, &size))
		return in6addr_any;

	return peer.any.sa_family == AF_INET ? map_ipv4(peer.ipv4.sin_addr) : peer.ipv6.sin6_addr;
}

const char *spell_address(const struct in6_addr *address, char text[INET6_ADDRSTRLEN])
{
	if (IN6_IS_ADDR_V4MAPPED(address))
		return inet_ntop(AF_INET, &address->s6_addr[IPV4_AT], text, INET6_ADDRSTRLEN);

	return inet_ntop(AF_INET6, address, text, INET6_ADDRSTRLEN);
}

socklen_t make_socket_address(const struct in6_addr *address, unsigned int port,
			      struct sockaddr_storage *made)
{
	struct sockaddr_in6 ipv6 = { AF_INET6, htons(port), .sin6_addr = *address };
	struct sockaddr_in ipv4 = { AF_INET, htons(port) };

	if (!IN6_IS_ADDR_V4MAPPED(address)) {
		memcpy(made, &ipv6, sizeof(ipv6));
		return sizeof(ipv6);
	}
	memcpy(&ipv4.sin_addr, &address->s6_addr[IPV4_AT], sizeof(ipv4.sin_addr));
	memcpy(made, &ipv4, sizeof(ipv4));

	return sizeof(ipv4);
}
