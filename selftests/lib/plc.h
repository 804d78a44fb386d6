/* SPDX-License-Identifier: GPL-2.0 */
/* A Modbus TCP server on the loopback address, by libmodbus, for one client at a time. */
#ifndef RIG_PLC_H
#define RIG_PLC_H

#include <stdbool.h>
#include <stdint.h>
#include <stdnoreturn.h>

#define PLC_REGISTER	100

/* The two holding registers from PLC_REGISTER have @value, its high word first. */
noreturn void plc_serve(int port, uint32_t value);

#define PLC_SIZE	512

/* Memory that the server shares with the test that has forked it. */
struct plc {
	uint16_t holding[PLC_SIZE], input[PLC_SIZE];
	uint8_t coils[PLC_SIZE], discrete[PLC_SIZE];
	bool closes;		/* the connection, after each reply */
	bool counts;		/* each holding register goes up by one at each request */
	uint8_t is_silent[256];	/* by unit */

	unsigned int connections, requests;
	uint8_t was_read[PLC_SIZE];	/* by any function */
};

struct plc *plc_new(void);
noreturn void plc_run(struct plc *plc, const char *host, int port);

#endif
