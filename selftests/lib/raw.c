// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "raw.h"

int rig_raw(struct rig *rig, uint8_t address, const void *request, size_t len,
	    uint8_t reply[LEDDISPLAY_MAX_PDU])
{
	struct leddisplay_modbus exchange = { .address = address, .request_len = len };
	int fd = open(rig->bus_dev, O_RDWR | O_CLOEXEC);
	int result;

	if (fd < 0)
		return -errno;

	memcpy(exchange.request, request, len);
	result = ioctl(fd, LEDDISPLAY_MODBUS, &exchange) ? -errno : (int)exchange.reply_len;
	close(fd);
	if (reply && result > 0)
		memcpy(reply, exchange.reply, result);

	return result;
}

void rig_append_crc(uint8_t *frame, size_t len)
{
	uint16_t crc = 0xffff;

	for (size_t bit = 0; bit < 8 * len; bit++)
		crc = crc >> 1 ^ ((crc ^ frame[bit / 8] >> bit % 8) & 1 ? 0xa001 : 0);
	frame[len] = crc;
	frame[len + 1] = crc >> 8;
}
