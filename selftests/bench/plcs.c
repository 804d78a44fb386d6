// SPDX-License-Identifier: GPL-2.0
/* PLCs on loopback, the gateway, and four displays on the timed wire. */
#include <err.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/socket.h>
#include <unistd.h>

#include "bench.h"
#include "feed.h"
#include "gateway.h"
#include "plcs.h"

#define DISPLAYS	4
#define MAX_CLIENTS	32
#define MEASURE_MS	10000
#define BURST		8

struct site {
	struct rig *rig;
	struct rig_display *displays[DISPLAYS];
	struct run gateway;
	struct rig_meter updates;
	atomic_bool stop;
};

struct client {
	unsigned int number;
	pthread_t thread;
};

static struct site site;

static void start_site(void)
{
	char config[512] = "modbus = 1502\nhttp = 8080\n";
	static struct run ip;

	site = (struct site){ bench_start(RIG_SERDEV, 19200) };
	if (run_whole(&ip, "ip link set lo up") ||
	    !rig_add_scales(site.rig, site.displays, 1, DISPLAYS))
		exit(EXIT_FAILURE);
	for (unsigned int i = 0; i < DISPLAYS; i++)
		sprintf(config + strlen(config), "[unit %u]\ndisplay = %s\n", i + 1,
			strrchr(site.displays[i]->dir, '/') + 1);
	gateway_start(&site.gateway, config);
}

static void stop_site(void)
{
	run_stop(&site.gateway, SIGTERM);
	rig_stop(site.rig);
}

static void send_number(int fd, unsigned int unit, uint16_t number)
{
	uint8_t frame[32];

	send(fd, frame, make_write(frame, 0, unit, 0, &number, 1), MSG_NOSIGNAL);
}

static void await_success(int fd)
{
	int exception = take_reply(fd, 0);

	if (exception)
		errx(EXIT_FAILURE, "a request has got exception %d", exception);
}

static void *write_by_gateway(void *context)
{
	struct client *client = context;
	int fd = dial(MODBUS_AT);

	for (unsigned int i = 0; !site.stop; i++) {
		send_number(fd, 1 + client->number % DISPLAYS, i % 30000);
		await_success(fd);
		rig_meter_tick(&site.updates);
	}
	close(fd);

	return NULL;
}

static void *write_by_sysfs(void *context)
{
	struct client *client = context;

	for (unsigned int i = 0; !site.stop; i++) {
		if (rig_write_number(site.displays[client->number % DISPLAYS]->dir, "text",
				     i % 30000))
			errx(EXIT_FAILURE, "a write has failed");
		rig_meter_tick(&site.updates);
	}

	return NULL;
}

/* Half a request, or many whose replies are never read, in either protocol. */
static int dial_and_stall(unsigned int number)
{
	static const uint8_t read_text[] = { 0, 0, 0, 0, 0, 6, 1, 3, 0, 100, 0, 123 };
	int fd = dial(number % 4 < 2 ? MODBUS_AT : HTTP_AT);

	if (number % 4 == 0)
		send(fd, read_text, 9, 0);
	for (int i = 0; i < 200 && number % 4 == 1; i++)
		send(fd, read_text, sizeof(read_text), MSG_NOSIGNAL);
	if (number % 4 >= 2)
		dprintf(fd, "GET /api/events HTTP/1.1\r\n%s", number % 4 == 2 ? "" : "\r\n");

	return fd;
}

/* They come anew every few seconds, since the gateway closes them. */
static void *keep_stalling(void *context)
{
	unsigned int count = *(unsigned int *)context;
	int fds[MAX_CLIENTS];

	while (!site.stop) {
		for (unsigned int i = 0; i < count; i++)
			fds[i] = dial_and_stall(i);
		rig_sleep_ms(4000);
		for (unsigned int i = 0; i < count; i++)
			close(fds[i]);
	}

	return NULL;
}

static double measure(void *(*write)(void *client), unsigned int busy, unsigned int stalled)
{
	struct client clients[MAX_CLIENTS];
	pthread_t staller;
	double rate;

	site.stop = false;
	pthread_create(&staller, NULL, keep_stalling, &stalled);
	for (unsigned int i = 0; i < busy; i++) {
		clients[i].number = i;
		pthread_create(&clients[i].thread, NULL, write, &clients[i]);
	}
	rig_sleep_ms(1000);
	rate = rig_meter_rate(&site.updates, MEASURE_MS);

	site.stop = true;
	for (unsigned int i = 0; i < busy; i++)
		pthread_join(clients[i].thread, NULL);
	pthread_join(staller, NULL);

	return rate;
}

struct beside_sysfs gateway_updates(unsigned int busy, unsigned int stalled)
{
	struct beside_sysfs rates;

	start_site();
	rates.sysfs = measure(write_by_sysfs, busy, 0);
	rates.gateway = measure(write_by_gateway, busy, stalled);
	stop_site();

	return rates;
}

struct beside_sysfs request_to_frame_ms(void)
{
	double worst_ms[2] = { };
	int fd;

	start_site();
	fd = dial(MODBUS_AT);
	for (unsigned int i = 0; i < DISPLAYS; i++)
		rig_write(site.displays[i]->dir, "refresh_ms", "0");

	for (unsigned int i = 0; i < 400; i++) {
		int64_t sent_ns, delay_ns;

		rig_sleep_ms(13);
		rig_clear_log(site.rig);
		sent_ns = rig_now_ns();
		if (i % 2) {
			send_number(fd, 1, i);
			await_success(fd);
		} else if (rig_write_number(site.displays[0]->dir, "text", i)) {
			errx(EXIT_FAILURE, "a write has failed");
		}
		delay_ns = rig_frame(site.rig, 0)->burst.start_ns - sent_ns;
		worst_ms[i % 2] = MAX(worst_ms[i % 2], (double)delay_ns / MS);
	}
	close(fd);
	stop_site();

	return (struct beside_sysfs){ worst_ms[0], worst_ms[1] };
}

/* Of each client's eight, one is a write, which waits for the wire, and the rest are reads. */
static void send_requests(const int *fds, unsigned int count)
{
	static const uint8_t read_inputs[] = { 0, 0, 0, 0, 0, 6, 1, 4, 0, 0, 0, 6 };

	for (unsigned int sent = 0; sent < count; sent += MAX_CLIENTS * BURST) {
		for (unsigned int i = 0; i < MAX_CLIENTS; i++) {
			uint8_t frames[BURST * 16], *end = frames;

			end += make_write(end, 0, 1 + i % DISPLAYS, 0, &(uint16_t){ sent % 30000 },
					  1);
			for (int j = 1; j < BURST; j++)
				end = mempcpy(end, read_inputs, sizeof(read_inputs));
			send(fds[i], frames, end - frames, MSG_NOSIGNAL);
		}
		for (unsigned int i = 0; i < MAX_CLIENTS * BURST; i++)
			await_success(fds[i / BURST]);
	}
}

struct gateway_memory gateway_memory(unsigned int requests)
{
	unsigned int stalled = MAX_CLIENTS;
	struct gateway_memory memory;
	int fds[MAX_CLIENTS];
	char folder[32];
	pthread_t staller;
	long before;

	start_site();
	for (unsigned int i = 0; i < MAX_CLIENTS; i++)
		fds[i] = dial(MODBUS_AT);
	pthread_create(&staller, NULL, keep_stalling, &stalled);

	send_requests(fds, requests / 10);
	before = resident_kib(site.gateway.pid);
	send_requests(fds, requests);
	memory.growth_kib = resident_kib(site.gateway.pid) - before;
	sprintf(folder, "/proc/%d", site.gateway.pid);
	memory.resident_kib = atol(strstr(rig_read(folder, "status"), "VmHWM:") + strlen("VmHWM:"));

	site.stop = true;
	pthread_join(staller, NULL);
	for (unsigned int i = 0; i < MAX_CLIENTS; i++)
		close(fds[i]);
	stop_site();

	return memory;
}
