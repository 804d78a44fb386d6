// SPDX-License-Identifier: GPL-2.0
#include <arpa/inet.h>
#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>

#include "gateway.h"

#define PATIENCE_S	20

void gateway_start(struct run *gateway, const char *config)
{
	write_text("/tmp/token", TOKEN "\r\n");
	chmod("/tmp/token", 0600);
	write_text(GATEWAY_CONFIG, config);
	run_start(gateway, "leddisplay-gateway --config " GATEWAY_CONFIG);
	if (!run_prints(gateway, ", port "))
		errx(EXIT_FAILURE, "the gateway does not start: %s", gateway->err);
}

int dial_from(const char *address, int port)
{
	struct sockaddr_in from = { AF_INET, 0, { inet_addr(address) } };
	struct sockaddr_in to = { AF_INET, htons(port), { htonl(INADDR_LOOPBACK) } };
	int fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
	struct timeval patience = { PATIENCE_S };

	if (setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof(patience)) ||
	    bind(fd, (struct sockaddr *)&from, sizeof(from)) ||
	    connect(fd, (struct sockaddr *)&to, sizeof(to)))
		err(EXIT_FAILURE, "port %d", port);
	return fd;
}

int dial(int port)
{
	return dial_from("127.0.0.1", port);
}

modbus_t *plc_dial(int unit)
{
	modbus_t *modbus = modbus_new_tcp("127.0.0.1", MODBUS_AT);

	if (!modbus || modbus_set_slave(modbus, unit) ||
	    modbus_set_response_timeout(modbus, PATIENCE_S, 0) || modbus_connect(modbus))
		err(EXIT_FAILURE, "unit %d", unit);
	return modbus;
}

size_t make_write(uint8_t *frame, uint16_t transaction, uint8_t unit, uint16_t first,
		  const uint16_t *words, size_t count)
{
	const uint8_t head[] = {
		transaction >> 8, transaction, 0, 0, 0, 7 + 2 * count, unit,
		16, first >> 8, first, 0, count, 2 * count,
	};
	uint8_t *end = mempcpy(frame, head, sizeof(head));

	for (size_t i = 0; i < count; i++) {
		*end++ = words[i] >> 8;
		*end++ = words[i];
	}
	return end - frame;
}

int take_reply(int fd, uint16_t transaction)
{
	uint8_t frame[MODBUS_TCP_MAX_ADU_LENGTH];

	if (recv(fd, frame, 6, MSG_WAITALL) != 6 || recv(fd, frame + 6, frame[5], MSG_WAITALL) < 3)
		return -1;
	if ((frame[0] << 8 | frame[1]) != transaction)
		errx(EXIT_FAILURE, "the reply is not that to request %u", transaction);
	return frame[7] & 0x80 ? frame[8] : 0;
}
