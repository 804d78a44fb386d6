// SPDX-License-Identifier: GPL-2.0
/* The gateway's Modbus TCP, with libmodbus as the PLC, and with clients that misbehave. */
#include <sys/stat.h>

#include "feed-fixture.h"
#include "gateway.h"
#include "network.h"

#define DASHES		"------"
#define DOOR		"modbus = 1502\n"
#define WEIGHT		DOOR "[unit 1]\ndisplay = scale\nvalue-type = long\npoint = 1\n"
#define WORDS(...)	((const uint16_t []){ __VA_ARGS__ })
/* Gives 0, or the exception. */
#define WRITE(first, ...) \
	write_words(plc, first, WORDS(__VA_ARGS__), ARRAY_SIZE(WORDS(__VA_ARGS__)))

enum { HEALTH, LAST_EXCEPTION, CONFIRMED, UPTIME };
enum { ABSENT, OK, UNCONFIRMED, UNKNOWN, EXPIRED, FAULT, REFUSING, OFFLINE, STALE };

static struct run gateway;
static modbus_t *plc;

static void start(const char *config)
{
	make_network_private();
	gateway_start(&gateway, config);
	plc = plc_dial(1);
}

static int exception_of(int result)
{
	return result < 0 ? errno - MODBUS_ENOBASE : 0;
}

static int write_words(modbus_t *modbus, int first, const uint16_t *words, int count)
{
	return exception_of(modbus_write_registers(modbus, first, count, words));
}

static int input(int place)
{
	uint16_t word;

	return modbus_read_input_registers(plc, place, 1, &word) == 1 ? word : -1;
}

static int holding(int place)
{
	uint16_t word;

	return modbus_read_registers(plc, place, 1, &word) == 1 ? word : -exception_of(-1);
}

static void send_number(int fd, uint16_t transaction, uint8_t unit, uint16_t number)
{
	uint8_t frame[32];

	send(fd, frame, make_write(frame, transaction, unit, 0, WORDS(0, number), 2), MSG_NOSIGNAL);
}

static bool is_closed(int fd, int ms)
{
	return poll(&(struct pollfd){ fd, POLLRDHUP }, 1, ms) > 0;
}

TEST_F(tool, a_weight_a_cut_cable_and_a_plc_that_stops)
{
	ASSERT_EQ(0, rig_write(self->scale->dir, "expire_ms", "3000"));
	start(WEIGHT);
	EXPECT_EQ(0, WRITE(0, 0, 12505, 2, 2, 0x0203));
	EXPECT_STREQ("1250.5", rig_view(self->scale)->text);
	EXPECT_EQ(SIM_GREEN, rig_view(self->scale)->color);
	EXPECT_TRUE(rig_view(self->scale)->blink);
	EXPECT_STREQ("online kg stable net", rig_read(self->scale->dir, "status"));
	EXPECT_EQ(1, rig_frames(self->rig));
	EXPECT_EQ(OK, input(HEALTH));

	rig_mute(self->scale, true);
	EXPECT_EQ(0x0b, WRITE(0, 0xffff, 0xfffb));
	EXPECT_EQ(OFFLINE, input(HEALTH));
	EXPECT_EQ(0x0b, input(LAST_EXCEPTION));
	EXPECT_EQ(0x0b, WRITE(2, 2));
	EXPECT_EQ(12505, holding(1));
	rig_mute(self->scale, false);
	SHOWS(self->scale, "-0.5");
	EXPECT_FALSE(rig_view(self->scale)->stable);

	SHOWS(self->scale, DASHES);
	EXPECT_TRUE(RIG_WAIT(input(HEALTH) == EXPIRED, 500));
	EXPECT_EQ(1, input(CONFIRMED));
	EXPECT_EQ(0, run_stop(&gateway, SIGTERM));
	EXPECT_PART("127.0.0.1: unit 1: exception 0B", gateway.err);
}

TEST_F(tool, each_function_and_each_register)
{
	uint16_t words[6];

	start(DOOR "[unit 1]\ndisplay = scale\n[unit 255]\ndisplay = scale\ntext-order = swapped\n"
	      "value-type = ifloat\nfactor = 2\ndecimals = 1\n");
	EXPECT_EQ(1, modbus_write_register(plc, 0, -7));
	EXPECT_STREQ("-7", rig_view(self->scale)->text);
	EXPECT_EQ(6, modbus_write_and_read_registers(plc, 0, 1, (uint16_t[]){ 8 }, 1000, 6, words));
	EXPECT_STREQ("8", rig_view(self->scale)->text);
	EXPECT_TRUE(words[0] == OK && words[2] == 2 && words[4] == 0x0102 && words[5] == 0x0304);

	EXPECT_EQ(0, WRITE(100, '2' << 8 | '1', 0xb0 << 8 | 'C', 0, 'x'));
	EXPECT_STREQ("21oC", rig_view(self->scale)->text);
	EXPECT_EQ(0, WRITE(100, 'H' << 8 | 'I'));
	EXPECT_TRUE(holding(100) == ('H' << 8 | 'I') && !holding(101) && !holding(222));
	EXPECT_EQ(0, WRITE(300, 'S' << 8 | 't', 'o' << 8 | 'P'));
	EXPECT_EQ(0, WRITE(0, 9));
	EXPECT_STREQ("StoP", rig_view(self->scale)->text);
	EXPECT_EQ(0, WRITE(300, 0));
	EXPECT_STREQ("9", rig_view(self->scale)->text);
	EXPECT_EQ(0, WRITE(10, 100));
	EXPECT_EQ(rig_read_number(self->scale->dir, "max_brightness"),
		  rig_view(self->scale)->brightness);

	EXPECT_TRUE(holding(6) == -2 && holding(99) == -2 && holding(223) == -2 &&
		    holding(1006) == -2);
	EXPECT_EQ(2, WRITE(1000, 1));
	EXPECT_EQ(3, WRITE(1, 5));
	EXPECT_EQ(1, exception_of(modbus_write_bit(plc, 0, 1)));
	rig_sleep_ms(3000);
	EXPECT_LE(3, input(UPTIME));

	modbus_set_slave(plc, 255);
	EXPECT_EQ(0, WRITE(100, 'H' << 8 | 'I'));
	EXPECT_STREQ("IH", rig_view(self->scale)->text);
	EXPECT_EQ(0, WRITE(0, 0x3333, 0x4193));
	EXPECT_STREQ("36.8", rig_view(self->scale)->text);
	EXPECT_EQ(3, WRITE(0, 0, 0x7fc0));
	modbus_set_slave(plc, 2);
	EXPECT_EQ(0x0a, WRITE(0, 1));
	run_stop(&gateway, SIGTERM);
	EXPECT_PART("unit 1: display 0 (scale) has no expire_ms", gateway.err);
}

TEST_F(tool, a_refused_value_takes_the_last_one_off)
{
	static const struct {
		int exception, first, count;
		uint16_t words[8];
	} refusals[] = {
		{ 3, 0, 2, { 0x7fff, 0 } }, { 3, 0, 1 }, { 3, 1, 2 }, { 3, 0, 3, { 0, 1, 4 } },
		{ 3, 0, 5, { 0, 1, 0, 0, 4 } }, { 2, 0, 7 }, { 3, 101, 1, { '1' } }, { 2, 99, 2 },
		{ 3, 100, 1, { 0xb6b6 } }, { 0, 0, 2, { 0x8000, 0 } }, { 4, 0, 2, { 0, 6 } },
	};

	start(WEIGHT "invalid = 0x80000000\n");
	for (size_t i = 0; i < ARRAY_SIZE(refusals); i++) {
		ASSERT_EQ(0, WRITE(0, 0, 55, 0, 0, 1));
		rig_refuse_next(self->scale, refusals[i].exception == 4, 3);
		EXPECT_EQ(refusals[i].exception, write_words(plc, refusals[i].first,
							     refusals[i].words, refusals[i].count));
		EXPECT_STREQ(DASHES, rig_view(self->scale)->text) TH_LOG("case %zu", i);
		EXPECT_FALSE(rig_view(self->scale)->stable);
		EXPECT_EQ(refusals[i].exception, input(LAST_EXCEPTION));
	}

	ASSERT_EQ(0, WRITE(0, 0, 55));
	EXPECT_EQ(3, WRITE(2, 4));
	EXPECT_EQ(3, WRITE(10, 101));
	EXPECT_STREQ("5.5", rig_view(self->scale)->text);
	run_stop(&gateway, SIGTERM);
}

TEST_F(tool, a_setting_goes_out_only_when_it_differs)
{
	struct rig_display *matrix = rig_add(self->rig, "bidisp3 2 label=matrix refresh-ms=0");

	start(DOOR "[unit 1]\ndisplay = matrix\nproperty = Area1/Text\n");
	ASSERT_EQ(0, WRITE(0, 5, 0, 2, 1, 0) ?: WRITE(10, 33));
	EXPECT_STREQ("5", rig_read(matrix->dir, "area1/shown"));
	EXPECT_STREQ("green", rig_read(matrix->dir, "area1/shown_color"));
	rig_clear_log(self->rig);
	for (int i = 0; i < 10; i++)
		ASSERT_EQ(0, WRITE(2, 2, 1, 0) ?: WRITE(10, 33));
	EXPECT_EQ(0, rig_frames(self->rig));

	ASSERT_EQ(0, rig_write(matrix->dir, "area1/color", "red"));
	EXPECT_EQ(0, WRITE(2, 2));
	EXPECT_STREQ("green", rig_read(matrix->dir, "area1/shown_color"));
	EXPECT_EQ(3, WRITE(0, 6, 0, 0, 0, 1));
	EXPECT_STREQ("1", rig_read(matrix->dir, "area1/expired"));
	run_stop(&gateway, SIGTERM);
}

TEST_F(tool, a_setting_that_is_still_on_its_way_is_not_taken_for_lit)
{
	uint8_t frames[64], *end = frames;
	int fd;

	start(WEIGHT);
	ASSERT_EQ(0, WRITE(0, 0, 10, 2));
	fd = dial(MODBUS_AT);
	rig_mute(self->scale, true);
	end += make_write(end, 1, 1, 2, WORDS(1), 1);
	end += make_write(end, 2, 1, 2, WORDS(1), 1);
	send(fd, frames, end - frames, 0);
	EXPECT_EQ(0x0b, take_reply(fd, 1));
	EXPECT_EQ(0x0b, take_reply(fd, 2));
	run_stop(&gateway, SIGTERM);
}

TEST_F(tool, it_outlives_an_unplug_and_the_drivers_reload)
{
	struct rig_display *plain = rig_add(self->rig, "ldn-m1 3 digits=6 label=plain");

	start(WEIGHT "[unit 3]\ndisplay = plain\n");
	modbus_set_slave(plc, 3);
	EXPECT_EQ(0, WRITE(0, 4, 0, 0, 0, 0));
	EXPECT_STREQ("4", rig_view(plain)->text);
	EXPECT_EQ(3, WRITE(2, 1));
	modbus_set_slave(plc, 1);
	ASSERT_EQ(0, WRITE(0, 0, 10, 2));

	rig_detach(self->rig);
	EXPECT_TRUE(RIG_WAIT(input(HEALTH) == ABSENT, 1000));
	EXPECT_EQ(0x0a, WRITE(0, 0, 20, 2));
	EXPECT_RUN(0, "rmmod leddisplay");
	EXPECT_RUN(0, "modprobe leddisplay");
	unbind_serdev_buses();
	rig_power_cycle(self->scale);
	replug(self->rig, "");
	EXPECT_TRUE(RIG_WAIT(input(HEALTH) != ABSENT, 3000));
	EXPECT_EQ(0, WRITE(0, 0, 30, 2));
	EXPECT_STREQ("3.0", rig_view(self->scale)->text);
	EXPECT_EQ(SIM_GREEN, rig_view(self->scale)->color);
	EXPECT_EQ(0, run_stop(&gateway, SIGTERM));
}

TEST_F(tool, a_life_counter)
{
	start(WEIGHT "life-counter = on\n");
	EXPECT_EQ(0, WRITE(5, 7));
	EXPECT_EQ(0, input(CONFIRMED));
	EXPECT_EQ(3, WRITE(0, 0, 11));
	EXPECT_TRUE(run_prints(&gateway, "needs a display with an expire_ms"));
	ASSERT_EQ(0, rig_write(self->scale->dir, "expire_ms", "2000"));
	EXPECT_EQ(3, WRITE(0, 0, 11, 0, 0, 0, 7));
	EXPECT_FALSE(has_sent(self->rig, "1.1") || has_sent(self->rig, "11"));

	EXPECT_EQ(0, WRITE(0, 0, 22, 0, 0, 0, 8));
	rig_sleep_ms(1500);
	EXPECT_EQ(0, WRITE(0, 0, 33, 0, 0, 0, 8));
	EXPECT_STREQ("3.3", rig_view(self->scale)->text);
	rig_sleep_ms(600);
	EXPECT_EQ(3, WRITE(0, 0, 44, 0, 0, 0, 8));
	EXPECT_STREQ(DASHES, rig_view(self->scale)->text);
	EXPECT_EQ(3, WRITE(0, 0, 44, 9, 0, 0, 9));
	EXPECT_EQ(9, holding(5));
	EXPECT_EQ(0, WRITE(0, 0, 55));
	run_stop(&gateway, SIGTERM);
}

TEST_F(tool, what_has_waited_out_a_stall_is_not_lit)
{
	int old, new;

	start(WEIGHT);
	old = dial(MODBUS_AT);
	ASSERT_EQ(0, WRITE(0, 0, 10));
	kill(gateway.pid, SIGSTOP);
	new = dial(MODBUS_AT);
	for (int i = 0; i < 100; i++)
		send_number(old, i, 1, 7777);
	send_number(new, 0, 1, 7777);
	rig_sleep_ms(1500);
	kill(gateway.pid, SIGCONT);

	for (int i = 0; i < 100; i++)
		ASSERT_EQ(6, take_reply(old, i));
	EXPECT_EQ(6, take_reply(new, 0));
	SHOWS(self->scale, DASHES);
	EXPECT_FALSE(has_sent(self->rig, "77"));
	send_number(old, 0, 1, 20);
	EXPECT_EQ(0, take_reply(old, 0));
	EXPECT_EQ(0, WRITE(0, 0, 30));
	run_stop(&gateway, SIGTERM);
}

TEST_F(tool, a_client_that_always_sends_ahead_gets_each_reply_in_order)
{
	int fd;

	start(WEIGHT);
	fd = dial(MODBUS_AT);
	for (int i = 0; i < 1030; i++) {
		if (i < 1000)
			send_number(fd, i, 1, i);
		if (i == 1000)
			shutdown(fd, SHUT_WR);
		if (i >= 30)
			ASSERT_EQ(0, take_reply(fd, i - 30));
	}
	EXPECT_STREQ("99.9", rig_view(self->scale)->text);
	EXPECT_TRUE(is_closed(fd, 1000));
	run_stop(&gateway, SIGTERM);
}

TEST_F_TIMEOUT(tool, bad_neighbours_hold_nobody_up, 120)
{
	static const uint8_t read_text[] = { 0, 0, 0, 0, 0, 6, 1, 3, 0, 100, 0, 123 };
	struct rig *other = rig_start(RIG_SERDEV, 19200, "8E1");
	struct rig_display *sign = rig_add(other, "bidisp3 1 label=sign");
	int half, deaf, garbage, silent, cleared;
	struct rig_writer clearer;

	ASSERT_EQ(0, rig_write(other->bus, "response_timeout_ms", "10000"));
	start(WEIGHT "[unit 2]\ndisplay = sign\nvalue-type = long\n");
	half = dial(MODBUS_AT);
	deaf = dial(MODBUS_AT);
	garbage = dial(MODBUS_AT);
	silent = dial(MODBUS_AT);
	cleared = dial(MODBUS_AT);
	ASSERT_EQ(0, rig_write(sign->dir, "text", "1"));
	rig_mute(sign, true);
	rig_write_start(&clearer, sign->dir, "clear", "1");
	rig_sleep_ms(100);

	send_number(cleared, 1, 2, 1);
	send(half, read_text, 9, 0);
	dprintf(garbage, "GET / HTTP/1.1\r\n\r\n");
	for (int i = 0; i < 5000; i++)
		send(deaf, read_text, sizeof(read_text), MSG_DONTWAIT | MSG_NOSIGNAL);
	EXPECT_EQ(0, WRITE(0, 0, 10));
	EXPECT_FALSE(is_closed(half, 0));
	EXPECT_EQ(0, clearer.returned_ns);
	EXPECT_TRUE(is_closed(garbage, 1000) && is_closed(deaf, 1000) && is_closed(half, 6000));
	EXPECT_EQ(6, take_reply(cleared, 1));

	rig_write_finish(&clearer);
	send_number(silent, 2, 2, 2);
	EXPECT_EQ(0, WRITE(0, 0, 20));
	EXPECT_EQ(0x0b, take_reply(silent, 2));
	run_stop(&gateway, SIGTERM);
	EXPECT_PART("127.0.0.1: it does not read its replies", gateway.err);
	rig_stop(other);
}

TEST_F(tool, a_refusal_takes_the_value_off_although_its_client_has_gone)
{
	int fd;

	start(WEIGHT);
	ASSERT_EQ(0, WRITE(0, 0, 10));
	rig_refuse_next(self->scale, 1, 3);
	fd = dial(MODBUS_AT);
	send_number(fd, 0, 1, 20);
	send(fd, "no header", 9, 0);
	close(fd);
	SHOWS(self->scale, DASHES);
	EXPECT_EQ(0, run_stop(&gateway, SIGTERM));
}

TEST_F(tool, peers_and_their_dead_connections)
{
	int quiet;

	start("modbus-allow = 127.0.0.1, 127.0.0.64/28\n" WEIGHT);
	quiet = dial_from("127.0.0.79", MODBUS_AT);
	for (int i = 0; i < 300; i++) {
		int fd = dial_from("127.0.0.64", MODBUS_AT);

		send_number(fd, i, 1, i);
		ASSERT_EQ(0, take_reply(fd, i));
	}
	send_number(quiet, 0, 1, 1);
	EXPECT_EQ(0, take_reply(quiet, 0));

	rig_sleep_ms(10000);
	for (int i = 0; i < 100; i++) {
		int fd = dial_from("127.0.0.80", MODBUS_AT);

		send_number(fd, 0, 1, 2);
		ASSERT_EQ(-1, take_reply(fd, 0));
		close(fd);
	}
	EXPECT_STREQ("0.1", rig_view(self->scale)->text);
	run_stop(&gateway, SIGTERM);
	EXPECT_EQ(10, count_parts(gateway.err, "127.0.0.80: it is not in modbus-allow"));
}

TEST_F(tool, its_file_is_closed_by_default)
{
	static const char *const mistakes[][2] = {
		{ "", "neither http nor modbus" }, { "http = 0.0.0.0:80", "http-allow must say" },
		{ "modbus = [::]:502\nhttp-allow = ::1\n[unit 1]\ndisplay = a",
		  "modbus-allow must" },
		{ "http = signs:80", ":1:8: expected PORT or" },
		{ "http = ::1:80", "expected PORT" },
		{ "http = 0", "the port is" }, { "http = 80\nhttp = 81", ":2:1: http is already" },
		{ "http-allow = 10.0.0.0/33", "expected an address" },
		{ "http-allow = ,", "an address" },
		{ "token-file = short", "32 characters or more" },
		{ "token-file = open", "chmod 600" },
		{ "token-file = none", "/tmp/none: No such" }, { "hosts = a:80", "with no port" },
		{ "properties = text clear", "clear is a command" },
		{ "port = 1", "no key 'port'" },
		{ "properties = txet", "no display has" }, { DOOR, "need each other" },
		{ DOOR "[unit 256]", "0 to 255" },
		{ DOOR "[unit 1]", ":2: a unit needs a display" },
		{ WEIGHT "[unit 1]", "already at" }, { WEIGHT "factor = 2", "need --decimals" },
		{ WEIGHT "exec = true", "a unit has no key 'exec'" },
		{ WEIGHT "invalid = x", "can hold" },
		{ WEIGHT "text-order = low", "normal or swapped" },
		{ WEIGHT "property = color", "expected a text" },
		{ "http-allow = 192.0.2.10/2", "a network's first" },
		{ WEIGHT "property = health", "only be read" },
	};

	write_text("/tmp/short", "secret\n");
	write_text("/tmp/open", TOKEN);
	ASSERT_EQ(0, chmod("/tmp/short", 0600) ?: chmod("/tmp/open", 0644));
	for (size_t i = 0; i < ARRAY_SIZE(mistakes); i++) {
		write_text(GATEWAY_CONFIG, mistakes[i][0]);
		EXPECT_RUN(2, "leddisplay-gateway --config " GATEWAY_CONFIG "%s",
			   i % 2 ? " --check" : "");
		EXPECT_PART(mistakes[i][1], run.err);
	}

	write_text(GATEWAY_CONFIG, "http = 80\n" TOKEN "\n");
	EXPECT_RUN(2, "leddisplay-gateway --check --config " GATEWAY_CONFIG);
	EXPECT_EQ(NULL, strstr(run.err, TOKEN));
	write_text(GATEWAY_CONFIG,
		   "\ufeffHTTP=80\r\nModbus = [::1]:502 # x\r\n[Unit 0]\r\nDisplay=a");
	EXPECT_RUN(0, "leddisplay-gateway --check --config " GATEWAY_CONFIG);
	EXPECT_STREQ("http at 127.0.0.1, port 80, read-only\nmodbus at ::1, port 502\n", run.out);
}

TEST_F(tool, doctor_knows_its_units)
{
	cover_with_empty_folder("/etc");
	EXPECT_RUN(0, "mkdir -p /etc/leddisplay/gateway");
	write_text("/etc/leddisplay/gateway/config", WEIGHT "[unit 2]\ndisplay = none\n");
	CTL(1, "doctor");
	EXPECT_PART("unit 1: expire_ms of display 'scale' is 0", run.out);
	EXPECT_PART("unit 2: there is no display 'none'", run.out);
	write_text("/etc/leddisplay/gateway/config", "http = 0.0.0.0:80\n");
	CTL(1, "doctor");
	EXPECT_PART("http-allow must say", run.out);
}

TEST_HARNESS_MAIN
