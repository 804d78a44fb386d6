// SPDX-License-Identifier: GPL-2.0
/* leddisplayctl with buses: attach and its configuration file, scan and modbus. */
#include <fcntl.h>
#include <iconv.h>
#include <linux/serial.h>
#include <sys/file.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include "fault.h"
#include "tool-fixture.h"

#define CONFIG		"/tmp/yard.conf"
#define PORT		"/dev/ttyWIRE3"		/* the bare tty */
#define NEW_BUS		"/sys/class/leddisplay_bus/bus1"
#define NEW_DISPLAY	"/sys/class/leddisplay/1"

static void write_config(const char *text)
{
	write_file(CONFIG, text, strlen(text));
}

static void write_config_in(const char *encoding, const char *text)
{
	iconv_t converter = iconv_open(encoding, "UTF-8");
	char bytes[2048], *in = (char *)text, *out = bytes;
	size_t left = strlen(text), room = sizeof(bytes);

	iconv(converter, &in, &left, &out, &room);
	iconv_close(converter);
	write_file(CONFIG, bytes, out - bytes);
}

TEST_F(tool, attach_by_flags_until_unplugged)
{
	struct rig *adapter = rig_start(RIG_BARE_TTY, 0, NULL);
	struct rig_display *display;
	static struct run holder;
	int rival;

	ASSERT_NE(NULL, adapter);
	display = rig_add_as(adapter, NULL, "ldn-m1 5 digits=6");
	/* It outwaits a program that has the port for a moment. */
	rival = open(PORT, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	ASSERT_EQ(0, flock(rival, LOCK_EX));
	run_start(&holder, "leddisplayctl attach " PORT " --baud 28800 --format 8o2 --rs485=off %s",
		  "--set retries=5 --display 'ldn-m1 5 digits=6' --display 'dnc-modbus 6'");
	rig_sleep_ms(1000);
	close(rival);
	ASSERT_TRUE(run_prints(&holder, "bus1: " PORT " at 28800 8O2, with 2 displays\n"));
	EXPECT_STREQ("5", rig_read(NEW_BUS, "retries"));
	EXPECT_EQ(0, rig_write(NEW_DISPLAY, "text", "123.4"));
	EXPECT_STREQ("123.4", rig_view(display)->text);
	EXPECT_EQ(28800, rig_frame(adapter, 0)->burst.format.baud);

	CTL(1, "attach --baud 300 " PORT);
	EXPECT_PART("is in use", run.err);
	ASSERT_EQ(0, chmod(PORT, 0666));
	run.user = NOBODY;
	EXPECT_NE(0, run_whole(&run, "stty -F " PORT " 9600"));
	EXPECT_PART("busy", run.err);
	EXPECT_EQ(0, chmod(PORT, 0600));
	EXPECT_STREQ("28800", rig_read(NEW_BUS, "baud"));

	ASSERT_EQ(0, rig_hang_up(adapter));
	EXPECT_EQ(0, run_finish(&holder));
	EXPECT_PART("unplugged", holder.err);
	EXPECT_FALSE(rig_exists(NEW_BUS, "baud"));
	rig_stop(adapter);
}

TEST_F(tool, attach_waits_for_a_port_and_leaves_its_rs485_mode_as_it_was)
{
	const __u32 boards = SER_RS485_ENABLED | SER_RS485_RTS_AFTER_SEND;
	struct rig *adapter = rig_start(RIG_BARE_TTY, 0, NULL);
	struct serial_rs485 mode = { .flags = boards };
	int fd = open(PORT, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	int opens = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
	char events[8][sizeof(struct inotify_event)];

	rig_set_uart(adapter, (struct wire_uart){ .has_rs485 = true });
	ASSERT_EQ(0, ioctl(fd, TIOCSRS485, &mode));
	ASSERT_EQ(0, flock(fd, LOCK_EX));
	ASSERT_LE(0, inotify_add_watch(opens, PORT, IN_OPEN | IN_CLOSE));
	run_start(&run, "leddisplayctl attach --wait " PORT);
	rig_sleep_ms(4000);
	/* Each open would raise RTS under the program that has the port. */
	EXPECT_EQ(sizeof(events[0]), read(opens, events, sizeof(events)));
	close(opens);
	EXPECT_EQ(0, run_stop(&run, SIGTERM));
	EXPECT_PART("waiting until it is free", run.err);

	run_start(&run, "leddisplayctl attach --wait --rs485 " PORT);
	rig_sleep_ms(10000);
	ASSERT_EQ(0, flock(fd, LOCK_UN));
	ASSERT_TRUE(run_prints(&run, "with 0 displays"));
	ASSERT_EQ(0, ioctl(fd, TIOCGRS485, &mode));
	EXPECT_EQ(SER_RS485_ENABLED | SER_RS485_RTS_ON_SEND, mode.flags);
	EXPECT_EQ(0, run_stop(&run, SIGTERM));
	ASSERT_EQ(0, ioctl(fd, TIOCGRS485, &mode));
	EXPECT_EQ(boards, mode.flags);
	close(fd);
	rig_stop(adapter);
}

TEST_F(tool, the_rs485_mode_is_put_back_after_a_hang_up)
{
	struct rig *adapter = rig_start(RIG_BARE_TTY, 0, NULL);
	int fd = open(PORT, O_RDWR | O_NOCTTY | O_CLOEXEC);
	struct serial_rs485 mode = { };

	rig_set_uart(adapter, (struct wire_uart){ .has_rs485 = true });
	ASSERT_EQ(0, ioctl(fd, TIOCSRS485, &mode));
	run_start(&run, "leddisplayctl attach --rs485 " PORT);
	ASSERT_TRUE(run_prints(&run, "with 0 displays"));
	ASSERT_EQ(0, ioctl(fd, TIOCGRS485, &mode));
	EXPECT_TRUE(mode.flags & SER_RS485_ENABLED);
	close(fd);
	ASSERT_EQ(0, rig_hang_up(adapter));
	EXPECT_EQ(0, run_finish(&run));
	fd = open(PORT, O_RDWR | O_NOCTTY | O_CLOEXEC);
	ASSERT_EQ(0, ioctl(fd, TIOCGRS485, &mode));
	EXPECT_EQ(0, mode.flags);
	close(fd);
	rig_stop(adapter);
}

TEST_F(tool, attach_asks_for_low_latency_and_puts_it_back)
{
	struct serial_struct serial = { .flags = ASYNC_LOW_LATENCY };
	struct rig *adapter = rig_start(RIG_BARE_TTY, 0, NULL);
	int fd;

	ASSERT_NE(NULL, adapter);
	rig_set_uart(adapter, (struct wire_uart){ .latency_ms = 16 });
	run_start(&run, "leddisplayctl attach " PORT);
	ASSERT_TRUE(run_prints(&run, "with 0 displays"));
	EXPECT_TRUE(rig_wire_state(adapter).low_latency);
	EXPECT_EQ(0, run_stop(&run, SIGTERM));
	EXPECT_FALSE(rig_wire_state(adapter).low_latency);

	EXPECT_NE(0, run_whole(&run, "leddisplayctl attach --display 'ldn-m1 1' " PORT));
	EXPECT_FALSE(rig_wire_state(adapter).low_latency);
	CTL(2, "attach --set low-latency=fast " PORT);
	EXPECT_PART("on or off", run.err);

	write_config("port = " PORT "\nlow-latency = off\n");
	run_start(&run, "leddisplayctl attach --config " CONFIG);
	ASSERT_TRUE(run_prints(&run, "with 0 displays"));
	EXPECT_FALSE(rig_wire_state(adapter).low_latency);
	EXPECT_EQ(0, run_stop(&run, SIGTERM));

	/* Somebody else's choice stays. */
	fd = open(PORT, O_RDWR | O_NOCTTY);
	ASSERT_EQ(0, ioctl(fd, TIOCSSERIAL, &serial));
	close(fd);
	run_start(&run, "leddisplayctl attach " PORT);
	ASSERT_TRUE(run_prints(&run, "with 0 displays"));
	EXPECT_EQ(0, run_stop(&run, SIGTERM));
	EXPECT_TRUE(rig_wire_state(adapter).low_latency);
	rig_stop(adapter);
}

TEST_F(tool, low_latency_is_put_back_after_a_signal_or_a_hang_up)
{
	static const int signals[] = { SIGHUP, SIGINT, SIGTERM };
	struct rig *adapter = rig_start(RIG_BARE_TTY, 0, NULL);

	ASSERT_NE(NULL, adapter);
	rig_set_uart(adapter, (struct wire_uart){ .latency_ms = 16 });
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++) {
		signal(signals[i], SIG_DFL);
		rig_clear_log(adapter);
		run_start(&run, "leddisplayctl modbus read --timeout 2000 " PORT " 9 0");
		ASSERT_TRUE(RIG_WAIT(rig_frames(adapter), 10000));
		EXPECT_TRUE(rig_wire_state(adapter).low_latency);
		EXPECT_EQ(-signals[i], run_stop(&run, signals[i]));
		EXPECT_FALSE(rig_wire_state(adapter).low_latency);
	}

	run_start(&run, "leddisplayctl attach " PORT);
	ASSERT_TRUE(run_prints(&run, "with 0 displays"));
	ASSERT_EQ(0, rig_hang_up(adapter));
	EXPECT_EQ(0, run_finish(&run));
	EXPECT_FALSE(rig_wire_state(adapter).low_latency);
	rig_stop(adapter);
}

TEST_F(tool, flags_go_above_the_file_and_a_signal_detaches)
{
	int other_user = open(PORT, O_RDWR | O_NOCTTY | O_CLOEXEC);

	ASSERT_LE(0, other_user);
	write_config("port = /dev/absent\nbaud = 1200\nrtu-timing = scaled\nframe-gap-us = 5000\n"
		     "rx-latency-us = 0\nresponse-timeout-ms = 70\nlocal-echo = off\n"
		     "display = ldn-m1 1 digits=6\n");
	run_start(&run, "leddisplayctl attach --baud 4800 --display 'dnc-modbus 2' --config %s %s",
		  CONFIG, PORT);
	ASSERT_TRUE(run_prints(&run, "at 4800 8N1, with 2 displays"));
	EXPECT_STREQ("scaled", rig_read(NEW_BUS, "rtu_timing"));
	EXPECT_STREQ("5000", rig_read(NEW_BUS, "frame_gap_us"));
	EXPECT_STREQ("0", rig_read(NEW_BUS, "rx_latency_us"));
	EXPECT_STREQ("70", rig_read(NEW_BUS, "response_timeout_ms"));
	EXPECT_STREQ("off", rig_read(NEW_BUS, "local_echo"));
	EXPECT_STREQ("ldn-m1", rig_read(NEW_DISPLAY, "model"));

	EXPECT_EQ(0, run_stop(&run, SIGTERM));
	EXPECT_FALSE(rig_exists(NEW_BUS, "baud"));
}

#define PLAIN(end) \
	"# Süd" end "port = " PORT end "baud = 38400" end "format = 8E1" end "" end \
	"display = ldn-m1 1 digits=6 label=\"Süd #1\" # gate" end

TEST_F(tool, a_file_reads_the_same_however_it_is_saved)
{
	static const struct {
		const char *encoding, *text;
	} files[] = {
		{ "UTF-8", PLAIN("\n") },
		{ "UTF-8", "\ufeff" PLAIN("\r\n") },
		{ "UTF-8", PLAIN("\r") },
		{ "UTF-16LE", "\ufeff" PLAIN("\r\n") },
		{ "UTF-16BE", "\ufeff" PLAIN("\n") },
		{ "UTF-16LE", PLAIN("\r\n") },
		{ "UTF-32LE", "\ufeff" PLAIN("\r\n") },
		{ "UTF-8", "\tDISPLAY=LDN-M1 1 DIGITS=6 LABEL=\"Süd #1\"\n"
			   "Port\u00a0= \"" PORT "\"\x20\n"
			   "Current_Speed\t=\t38400\nWORD-FORMAT=8e1\nRS485 = No" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		write_config_in(files[i].encoding, files[i].text);
		run_start(&run, "leddisplayctl attach --config " CONFIG);
		EXPECT_TRUE(run_prints(&run, "bus1: " PORT " at 38400 8E1, with 1 display\n"))
			TH_LOG("file %zu", i);
		EXPECT_STREQ("Süd #1", rig_read(NEW_DISPLAY, "label"));
		EXPECT_EQ(0, run_stop(&run, SIGTERM));
	}
}

TEST_F(tool, check_prints_the_port_or_the_line_of_a_mistake)
{
	static const struct {
		const char *text, *message;
	} mistakes[] = {
		{ "\r\n\r\nbuad = 9600\r\n", "conf:3: there is no setting 'buad'" },
		{ "#\nbaud 9600\n", "conf:2: expected 'key = value'" },
		{ "baud = 19,200\n", "conf:1: baud is a number" },
		{ "format = 8X1\n", "conf:1: format is 7 or 8" },
		{ "port =\n", "conf:1: port is a full path" },
		{ "format = 8N1\nword_format = 8E1\n", "conf:2: word_format is already set, at " },
		{ "display = ldn-m1 digits=6\n", "conf:1: display is a model, an address" },
		{ "display = bidisp3 1 label=\"a\n", "conf:1: display is a model, an address" },
		{ "# \xfc\ndisplay = bidisp3 1 label=S\374d\n", "conf:2: this is not UTF-8" },
		{ "", "conf: there is no line 'port" },
	};

	run.user = NOBODY;
	write_config("port = /dev/serial/by-id/absent\n");
	CTL(0, "attach --config " CONFIG " --check");
	EXPECT_STREQ("/dev/serial/by-id/absent\n", run.out);
	EXPECT_STREQ("", run.err);

	for (size_t i = 0; i < ARRAY_SIZE(mistakes); i++) {
		write_config(mistakes[i].text);
		CTL(2, "attach --config " CONFIG " --check");
		EXPECT_PART(mistakes[i].message, run.err);
	}

	write_file(CONFIG, "\xff\xfe#\0\n\0\0\xd8", 8);
	CTL(2, "attach --config " CONFIG " --check");
	EXPECT_PART("conf:2: this is not text", run.err);
	CTL(2, "attach --config /dev/zero --check");
	EXPECT_PART("at most 1 MiB", run.err);
	CTL(2, "attach --config /tmp/absent.conf --check");
}

TEST_F(tool, attach_fails_whole)
{
	write_config("port = " PORT "\ndisplay = ldn-m1 1 digits=6\ndisplay = ldn-m1 2\n");
	CTL(3, "attach --config " CONFIG);
	EXPECT_PART("yard.conf:3: ", run.err);
	EXPECT_PART("digits", run.err);
	EXPECT_FALSE(rig_exists(NEW_BUS, "baud"));

	CTL(3, "attach --baud 2000000 " PORT);
	EXPECT_PART("--baud: ttyWIRE3 cannot do 2000000 baud", run.err);
	CTL(3, "attach --rs485 " PORT);
	EXPECT_PART("has no RS485 mode", run.err);
	CTL(5, "attach /dev/ttyUSB99");
	CTL(5, "attach /dev/null");

	ASSERT_EQ(0, chmod(PORT, 0666));
	run.user = NOBODY;
	CTL(1, "attach " PORT);
	EXPECT_PART("Operation not permitted; only root", run.err);
	EXPECT_EQ(0, chmod(PORT, 0600));
	CTL(1, "modbus read bus0 1 0");
	EXPECT_PART("join the dialout group", run.err);
}

TEST_F(tool, attach_follows_the_ldisc_parameter)
{
	ASSERT_EQ(0, rig_detach(self->rig));
	ASSERT_EQ(0, system("rmmod leddisplay && modprobe leddisplay ldisc=28"));
	run_start(&run, "leddisplayctl attach %s", self->rig->tty);
	EXPECT_TRUE(run_prints(&run, "with 0 displays"));
	EXPECT_EQ(0, run_stop(&run, SIGTERM));
	EXPECT_EQ(0, system("rmmod leddisplay && modprobe leddisplay"));
}

TEST_F(tool, scan_finds_displays_and_changes_none)
{
	struct rig_display *others[] = {
		rig_add_as(self->rig, NULL, "bidisp3 3"),
		rig_add_as(self->rig, NULL, "guidance-sign 4"),
		rig_add_as(self->rig, NULL, "dnc-modbus 247"),
	};

	ASSERT_EQ(0, rig_write(self->scale->dir, "text", "12"));
	CTL(0, "scan --timeout 5 bus0");
	EXPECT_STREQ("ADDRESS  BAUD     FORMAT  KIND\n"
		     "1        19200    8E1     sem\n"
		     "3        19200    8E1     bidisp3\n"
		     "4        19200    8E1     guidance-sign\n"
		     "247      19200    8E1     sem\n", run.out);
	EXPECT_STREQ("", run.err);
	EXPECT_EQ(1, rig_frames_to(self->rig, 2));
	EXPECT_STREQ("12", rig_view(self->scale)->text);
	for (size_t i = 0; i < ARRAY_SIZE(others); i++)
		EXPECT_EQ(0, rig_counters(others[i]).writes);

	CTL(4, "scan --address 5-6,9 --json 0");
	EXPECT_STREQ("[]\n", run.out);
	EXPECT_PART("nothing answers", run.err);
	EXPECT_PART("or try other addresses", run.err);
	rig_inject(self->rig, (struct rig_fault){ .corrupt_reply = true });
	CTL(4, "scan --address 3 bus0");
	EXPECT_PART("address 3: a damaged reply", run.err);
	CTL(2, "scan --address 9-5 bus0");
	CTL(2, "scan --format 7E1 bus0");
}

TEST_F(tool, scan_tries_every_line_of_a_port)
{
	struct rig *adapter = rig_start(RIG_BARE_TTY, 0, NULL);
	struct rig_display *display;

	ASSERT_NE(NULL, adapter);
	display = rig_add_as(adapter, NULL, "ldn-m1 2 digits=6");
	rig_lock(adapter);
	display->format = (struct wire_format){ 33600, "8O1" };
	rig_unlock(adapter);

	CTL(0, "scan --all-lines --address 2 --timeout 5 --json " PORT);
	EXPECT_STREQ("[{\"address\":2,\"baud\":33600,\"word_format\":\"8O1\",\"kind\":\"sem\"}]\n",
		     run.out);
	EXPECT_EQ(52, rig_frames(adapter));
	EXPECT_FALSE(rig_exists(NEW_BUS, "baud"));
	rig_stop(adapter);
}

TEST_F(tool, scan_tries_the_likeliest_first_and_can_stop)
{
	struct rig *adapter = rig_start(RIG_BARE_TTY, 0, NULL);
	struct rig_display *display = rig_add_as(adapter, NULL, "ldn-m1 16 digits=6");

	rig_lock(adapter);
	display->format = (struct wire_format){ 19200, "8N1" };
	rig_unlock(adapter);

	CTL(0, "scan --all-lines --first --timeout 5 " PORT);
	EXPECT_PART("16       19200    8N1     sem\n", run.out);
	EXPECT_EQ(5 * 16, rig_frames(adapter));
	rig_stop(adapter);
}

TEST_F(tool, scan_puts_the_line_back)
{
	int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
	char bar[4096] = "";

	CTL(0, "scan --baud 2000000,9600 --format 8N1 --address 1 bus0");
	EXPECT_PART("passing over 2000000 8N1", run.err);
	EXPECT_PART("1        9600     8N1     sem\n", run.out);

	ASSERT_EQ(0, unlockpt(terminal));
	run.terminal = ptsname(terminal);
	run_start(&run, "leddisplayctl scan --baud 4800 --format 8N2 --address 2-11 bus0");
	ASSERT_TRUE(RIG_WAIT(rig_frames_to(self->rig, 4), 5000));
	EXPECT_EQ(1, run_stop(&run, SIGINT));
	EXPECT_EQ(0, rig_frames_to(self->rig, 11));
	EXPECT_STREQ("19200", rig_read(self->rig->bus, "baud"));
	EXPECT_STREQ("8E1", rig_read(self->rig->bus, "word_format"));

	EXPECT_LT(0, read(terminal, bar, sizeof(bar) - 1));
	EXPECT_PART("\r[######........................]  20% 4800 8N2, address 4", bar);
}

TEST_F(tool, scan_spares_displays_that_it_would_disturb)
{
	ASSERT_EQ(0, rig_write(self->scale->dir, "text", "12"));
	CTL(3, "scan --all-lines bus0");
	EXPECT_PART("display 0 (scale) is in use at 19200 8E1", run.err);

	ASSERT_EQ(0, rig_write(self->rig->bus, "delete_display", "1"));
	ASSERT_NE(NULL, rig_add(self->rig, "ldn-ascii 0"));
	CTL(3, "scan bus0");
	EXPECT_PART("display 0 has no address", run.err);
	EXPECT_EQ(1, rig_frames(self->rig));
}

TEST_F(tool, scan_passes_over_a_broadcast_address)
{
	ASSERT_EQ(0, rig_write(self->rig->bus, "new_display", "guidance-sign 0"));
	CTL(0, "scan --address 1-2 bus0");
	EXPECT_PART("sem", run.out);
}

TEST_F(tool, modbus)
{
	struct rig_display *matrix = rig_add_as(self->rig, NULL, "bidisp3 2");
	struct rig_display *sign = rig_add_as(self->rig, NULL, "guidance-sign 3");

	CTL(0, "modbus write bus0 2 0550 104 0x69");
	EXPECT_STREQ("hi", rig_view(matrix)->text);
	CTL(0, "modbus read bus0 2 0x226 2");
	EXPECT_STREQ("0x0226 0x0068 104\n0x0227 0x0069 105\n", run.out);
	CTL(0, "modbus read --json /dev/leddisplay-bus0 2 551");
	EXPECT_STREQ("{\"address\":2,\"register\":551,\"values\":[105]}\n", run.out);

	CTL(0, "modbus write --single bus0 3 0x1000 77");
	EXPECT_PART("03 06 10 00 00 4D", rig_frame_hex(self->rig, -1));
	EXPECT_EQ(77, rig_get_register(sign, 0x1000));
	CTL(0, "modbus write --single -- bus0 0 9 -2");
	EXPECT_PART("00 06 00 09 FF FE", rig_frame_hex(self->rig, -1));

	CTL(3, "modbus read --input bus0 1 0");
	EXPECT_PART("01 04 00 00 00 01", rig_frame_hex(self->rig, -1));
	EXPECT_PART("exception 01: illegal function", run.err);
	CTL(4, "modbus read --timeout 10 bus0 9 0");
	EXPECT_PART("no reply from address 9", run.err);
}

TEST_F(tool, a_port_serves_whether_or_not_it_is_a_bus)
{
	struct rig *adapter = rig_start(RIG_BARE_TTY, 0, NULL);
	struct rig *uart;

	CTL(0, "scan --all-lines --address 1 --timeout 5");
	CTL(0, "scan --address 1 %s", self->rig->tty);
	EXPECT_PART("1        19200    8E1     sem\n", run.out);
	CTL(2, "modbus read --baud 300 %s 1 0", self->rig->tty);

	ASSERT_NE(NULL, adapter);
	rig_add_as(adapter, NULL, "bidisp3 2");
	CTL(0, "modbus read --baud 4800 --format 8O1 " PORT " 2 3");
	EXPECT_STREQ("0x0003 0x0001 1\n", run.out);
	EXPECT_EQ(4800, rig_frame(adapter, 0)->burst.format.baud);
	EXPECT_FALSE(rig_exists(NEW_BUS, "baud"));
	rig_stop(adapter);

	uart = rig_start(RIG_SERDEV, 19200, "8E1");
	ASSERT_NE(NULL, uart);
	rig_add_as(uart, NULL, "bidisp3 2");
	CTL(0, "modbus read /dev/%s 2 3", rig_read(uart->bus, "port"));
	CTL(2, "scan");
	EXPECT_PART("several buses", run.err);
	rig_stop(uart);
}

TEST_F(tool, modbus_mistakes_send_nothing)
{
	static const char *const mistakes[] = {
		"peek bus0 1 0", "read bus0 0 0", "read bus0 248 0", "read bus0 1 0 126",
		"read bus0 1 65535 2", "write bus0 1 0", "write bus0 1 0 65536",
		"write bus0 1 0 1.5", "write --single bus0 1 0 1 2",
	};

	for (size_t i = 0; i < ARRAY_SIZE(mistakes); i++)
		CTL(2, "modbus %s", mistakes[i]);
	EXPECT_EQ(0, rig_frames(self->rig));
}

TEST_HARNESS_MAIN
