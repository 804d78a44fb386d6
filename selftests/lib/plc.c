// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <modbus.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "plc.h"

/* Places in a request. */
enum { UNIT = 6, FIRST = 8, COUNT = 10 };

struct plc *plc_new(void)
{
	struct plc *plc = mmap(NULL, sizeof(*plc), PROT_READ | PROT_WRITE,
			       MAP_SHARED | MAP_ANONYMOUS, -1, 0);

	if (plc == MAP_FAILED)
		err(EXIT_FAILURE, "a PLC's memory");
	return plc;
}

static void note_request(struct plc *plc, const uint8_t *request)
{
	int first = MODBUS_GET_INT16_FROM_INT8(request, FIRST);
	int end = first + MODBUS_GET_INT16_FROM_INT8(request, COUNT);

	plc->requests++;
	for (int i = first; i < end && i < PLC_SIZE; i++)
		plc->was_read[i] = true;
	for (int i = 0; i < PLC_SIZE && plc->counts; i++)
		plc->holding[i]++;
}

void plc_run(struct plc *plc, const char *host, int port)
{
	modbus_mapping_t map = {
		.nb_bits = PLC_SIZE, .tab_bits = plc->coils,
		.nb_input_bits = PLC_SIZE, .tab_input_bits = plc->discrete,
		.nb_registers = PLC_SIZE, .tab_registers = plc->holding,
		.nb_input_registers = PLC_SIZE, .tab_input_registers = plc->input,
	};
	modbus_t *modbus = modbus_new_tcp(host, port);
	int listener = modbus_tcp_listen(modbus, 1), len;
	uint8_t request[MODBUS_TCP_MAX_ADU_LENGTH];

	if (listener < 0)
		err(EXIT_FAILURE, "cannot serve port %d", port);

	while (modbus_tcp_accept(modbus, &listener) >= 0) {
		plc->connections++;
		while ((len = modbus_receive(modbus, request)) > 0) {
			note_request(plc, request);
			if (!plc->is_silent[request[UNIT]])
				modbus_reply(modbus, request, len, &map);
			if (plc->closes)
				break;
		}
		modbus_close(modbus);
	}
	err(EXIT_FAILURE, "accepting at port %d", port);
}

void plc_serve(int port, uint32_t value)
{
	struct plc *plc = plc_new();

	plc->holding[PLC_REGISTER] = value >> 16;
	plc->holding[PLC_REGISTER + 1] = value;
	plc_run(plc, "127.0.0.1", port);
}
