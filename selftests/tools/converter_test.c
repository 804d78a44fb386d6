// SPDX-License-Identifier: GPL-2.0
/* Ports named tcp://: a bus and a scale behind an RS485-to-Ethernet converter. */
#include "feed-fixture.h"
#include "network.h"

#define FAR		"/sys/class/leddisplay/1"
#define FAR_BUS		"/sys/class/leddisplay_bus/bus1"
#define ATTACH		"leddisplayctl attach --baud 19200 --format 8E1 "

static struct run holder;

static struct rig *start_far_line(void)
{
	make_network_private();
	cover_with_empty_folder("/run");

	return rig_start(RIG_BARE_TTY, 0, NULL);
}

TEST_F(tool, a_bus_waits_for_its_converter_and_outlasts_it)
{
	struct rig *line = start_far_line();
	struct rig_display *sign = rig_add_as(line, NULL, "ldn-m1 1 digits=6");
	pid_t converter;

	run_start(&holder, ATTACH "--display 'ldn-m1 1 digits=6 expire-ms=60000' " SERVER);
	ASSERT_TRUE(run_prints(&holder, "with 1 display"));
	EXPECT_PART("Connection refused; frames are dropped", holder.err);
	EXPECT_EQ(500, rig_read_number(FAR_BUS, "response_timeout_ms"));

	for (int round = 0; round < 2; round++) {
		EXPECT_NE(0, rig_write(FAR, "text", "11111"));
		EXPECT_NE(0, rig_write(FAR, "text", round ? "22222" : "33333"));
		converter = start_converter(line->tty);
		SHOWS(sign, round ? "22222" : "33333");
		rig_sleep_ms(PAUSE_MS);
		EXPECT_EQ(0, rig_write(FAR, "text", "4"));
		if (!round)
			kill_server(converter);
	}
	EXPECT_FALSE(has_sent(line, "1111"));
	EXPECT_TRUE(has_sent(line, "2222"));

	CTL(1, "attach " SERVER);
	EXPECT_PART("is in use", run.err);
	CTL(0, "scan --address 1 " SERVER);
	EXPECT_EQ(0, run_stop(&holder, SIGTERM));
	EXPECT_STREQ("------", rig_view(sign)->text);
	kill_server(converter);
	rig_stop(line);
}

TEST_F(tool, the_relay_has_no_privilege)
{
	struct rig *line = start_far_line();
	struct rig_display *sign = rig_add_as(line, NULL, "ldn-m1 1 digits=6");
	pid_t converter = start_converter(line->tty);

	run_start(&holder, ATTACH "%s --set 'set=1 text=12' " SERVER,
		  "--display 'ldn-m1 1 digits=6 expire-ms=60000'");
	ASSERT_TRUE(run_prints(&holder, "with 1 display"));
	EXPECT_STREQ("12", rig_view(sign)->text);
	EXPECT_STREQ("", holder.err);

	EXPECT_RUN(0, "sh -c 'cat /proc/%d/task/*/status'", holder.pid);
	EXPECT_EQ(2, count_parts(run.out, "Uid:\t65534\t65534\t65534\t65534\n"));
	EXPECT_EQ(2, count_parts(run.out, "Gid:\t65534\t65534\t65534\t65534\n"));
	EXPECT_EQ(2, count_parts(run.out, "CapPrm:\t0000000000000000\n"));
	EXPECT_EQ(2, count_parts(run.out, "NoNewPrivs:\t1\n"));

	EXPECT_EQ(0, run_stop(&holder, SIGTERM));
	EXPECT_STREQ("------", rig_view(sign)->text);
	kill_server(converter);
	rig_stop(line);
}

TEST_F(tool, a_frame_that_is_not_acknowledged_never_arrives)
{
	struct rig *line = start_far_line();
	struct rig_display *sign = rig_add_as(line, NULL, "ldn-ascii 0");
	pid_t converter = start_converter(line->tty);

	run_start(&holder, ATTACH "--display 'ldn-ascii 0 refresh-ms=0 expire-ms=60000' " SERVER);
	ASSERT_TRUE(run_prints(&holder, "with 1 display"));
	ASSERT_EQ(0, rig_write(FAR, "text", "11111"));
	SHOWS(sign, "11111");

	set_loopback(false);
	ASSERT_EQ(0, rig_write(FAR, "text", "22222"));
	rig_sleep_ms(800);
	set_loopback(true);
	rig_sleep_ms(5000);
	EXPECT_FALSE(has_sent(line, "22222"));
	EXPECT_TRUE(run_prints(&holder, "not acknowledged in time"));

	/* The reset was lost with the link, so this converter still has its old client. */
	kill_server(converter);
	converter = start_converter(line->tty);
	rig_sleep_ms(2000);
	ASSERT_EQ(0, rig_write(FAR, "text", "33333"));
	SHOWS(sign, "33333");
	EXPECT_EQ(0, run_stop(&holder, SIGTERM));
	SHOWS(sign, "------");
	kill_server(converter);
	rig_stop(line);
}

TEST_F(tool, a_frame_that_waited_out_a_stall_is_dropped)
{
	struct rig *line = start_far_line();
	struct rig_display *sign = rig_add_as(line, NULL, "ldn-ascii 0");
	pid_t converter = start_converter(line->tty);

	run_start(&holder, ATTACH "--display 'ldn-ascii 0 refresh-ms=0 expire-ms=60000' " SERVER);
	ASSERT_TRUE(run_prints(&holder, "with 1 display"));
	/* An idle bus is no stall. */
	rig_sleep_ms(1000);
	ASSERT_EQ(0, rig_write(FAR, "text", "11111"));
	SHOWS(sign, "11111");

	kill(holder.pid, SIGSTOP);
	rig_sleep_ms(100);
	EXPECT_EQ(0, rig_write(FAR, "text", "22222"));
	rig_sleep_ms(1000);
	kill(holder.pid, SIGCONT);
	rig_sleep_ms(PAUSE_MS);
	EXPECT_EQ(0, rig_write(FAR, "text", "33333"));
	SHOWS(sign, "33333");
	EXPECT_FALSE(has_sent(line, "22222"));
	EXPECT_EQ(0, run_stop(&holder, SIGTERM));
	kill_server(converter);
	rig_stop(line);
}

TEST_F(tool, a_sign_that_is_sent_only_changes_gets_what_it_has_missed)
{
	static const struct {
		const char *file, *value, *shown;
	} changes[] = { { "text", "42", "42" }, { "expire_ms", "1", "----" } };
	struct rig *line = start_far_line();
	struct rig_display *sign = rig_add_as(line, NULL, "alpha 0");
	pid_t converter = start_converter(line->tty);

	run_start(&holder, ATTACH "--display 'alpha 0' " SERVER);
	ASSERT_TRUE(run_prints(&holder, "with 1 display"));
	ASSERT_EQ(0, rig_write(FAR, "text", "41"));
	SHOWS(sign, "41");
	for (size_t i = 0; i < ARRAY_SIZE(changes); i++) {
		kill_server(converter);
		ASSERT_EQ(0, rig_write(FAR, changes[i].file, changes[i].value));
		rig_sleep_ms(4000);
		EXPECT_FALSE(rig_shows(sign, changes[i].shown));
		converter = start_converter(line->tty);
		EXPECT_TRUE(RIG_WAIT(rig_shows(sign, changes[i].shown), 3000));
	}
	EXPECT_EQ(0, run_stop(&holder, SIGTERM));
	kill_server(converter);
	rig_stop(line);
}

TEST_F(tool, scan_and_modbus_reach_a_converter)
{
	struct rig *line = start_far_line();
	pid_t converter;

	rig_add_as(line, NULL, "bidisp3 2");
	CTL(5, "modbus read " SERVER " 2 3");
	converter = start_converter(line->tty);
	CTL(0, "modbus read " SERVER " 2 3");
	EXPECT_STREQ("0x0003 0x0001 1\n", run.out);
	CTL(0, "scan --first " SERVER);
	EXPECT_PART("bidisp3", run.out);
	CTL(2, "scan --all-lines " SERVER);
	CTL(4, "modbus read " SERVER " 9 3");
	EXPECT_EQ(NULL, strstr(run.err, "gateway"));
	CTL(2, "attach --check tcp://host");
	CTL(2, "attach --check tcp://host:65536");
	CTL(2, "attach --check --rs485 " SERVER);
	CTL(0, "attach --check 'TCP://[::1]:4001'");
	CTL(0, "attach --match tcp:// " SERVER);
	CTL(5, "attach --match tcp:// /dev/ttyUSB0");
	kill_server(converter);
	rig_stop(line);
}

TEST_F(tool, the_gateway_mode_is_named)
{
	struct rig *line = start_far_line();
	pid_t gateway = start_plc(0);

	run_start(&holder, ATTACH "--display 'bidisp3 1' " SERVER);
	rig_sleep_ms(5000);
	EXPECT_TRUE(run_prints(&holder, "is in its Modbus gateway mode"));
	EXPECT_EQ(0, run_stop(&holder, SIGTERM));
	CTL(4, "modbus read " SERVER " 1 0");
	EXPECT_PART("gateway mode", run.err);
	kill_server(gateway);
	rig_stop(line);
}

TEST_F(tool, a_scale_behind_a_converter)
{
	static const char frame[] = "ST,+00123.45 kg\r\n";
	struct rig *line = start_far_line();

	run_start(&run, "leddisplayctl feed --reconnect --scale st-gs --input " SERVER " scale");
	ASSERT_TRUE(run_prints(&run, "waiting for " SERVER));
	for (int round = 0; round < 2; round++) {
		pid_t converter = start_converter(line->tty);
		struct wire_burst burst = { .format = { 19200, "8E1" }, .len = strlen(frame) };

		memcpy(burst.data, frame, burst.len);
		for (int i = 0; i < 20; i++) {
			rig_send(line, &burst);
			rig_sleep_ms(100);
		}
		EXPECT_STREQ("123.45", rig_view(self->scale)->text);
		kill_server(converter);
		SHOWS(self->scale, "------");
	}
	run_stop(&run, SIGTERM);
	CTL(2, "feed --scale st-gs --baud 9600 --input " SERVER " scale");
	rig_stop(line);
}

TEST_HARNESS_MAIN
