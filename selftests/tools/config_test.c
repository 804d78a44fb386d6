// SPDX-License-Identifier: GPL-2.0
/* One file for any bus: --check, "set" lines, warnings, and a bus of the device tree. */
#include <fcntl.h>
#include <sys/mount.h>

#include "samples/samples.h"
#include "tool-fixture.h"

#define CONFIG		"/tmp/yard.conf"
#define ATTACH		"attach --config " CONFIG
#define PORT		"port = /dev/ttyWIRE3\n"	/* the bare tty */
#define LINE		"baud = 19200\nformat = 8E1\n"
#define M1		"display = ldn-m1 1 digits=6\n"
#define A4		"display = ldn-modbus 1 value-type=str5 label=gate\n"
#define NEW_BUS		"/sys/class/leddisplay_bus/bus1"
#define DISPLAY(n)	"/sys/class/leddisplay/" #n
#define TREE		"/sys/firmware/devicetree/base"
#define UART		"/leddisplay-wire0"

static void write_config(const char *text)
{
	write_file(CONFIG, text, strlen(text));
}

static void write_config_for(struct rig *rig, const char *text)
{
	char whole[1024];

	sprintf(whole, "port = /dev/%s\n%s", rig_read(rig->bus, "port"), text);
	write_config(whole);
}

TEST_F(tool, the_first_format_gives_the_same_bus)
{
	static const char *const files[][3] = {
		{ NEW_BUS, "rtu_timing", "scaled" }, { NEW_BUS, "frame_gap_us", "2500" },
		{ NEW_BUS, "response_timeout_ms", "150" }, { NEW_BUS, "retries", "3" },
		{ NEW_BUS, "local_echo", "off" },
		{ DISPLAY(1), "model", "ldn-m1" }, { DISPLAY(1), "label", "scale" },
		{ DISPLAY(1), "expire_ms", "2000" },
		{ DISPLAY(2), "address", "2" }, { DISPLAY(2), "label", "gate #2; north" },
		{ DISPLAY(3), "model", "bidisp3" }, { DISPLAY(3), "label", "'lane'" },
		{ DISPLAY(4), "model", "guidance-sign" }, { DISPLAY(4), "label", "bus7" },
	};

	write_config(format_1);
	CTL(0, ATTACH " --check");
	EXPECT_STREQ("/dev/ttyWIRE3\n", run.out);
	EXPECT_PART("warning: the label bus7", run.err);
	EXPECT_RUN(0, "sh -c 'echo \"$(leddisplayctl " ATTACH " --check 2>&1)\"'");
	EXPECT_STREQ("/dev/ttyWIRE3\n", run.out);

	run_start(&run, "leddisplayctl " ATTACH);
	ASSERT_TRUE(run_prints(&run, "bus1: /dev/ttyWIRE3 at 19200 8E1, with 4 displays\n"));
	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		EXPECT_STREQ(files[i][2], rig_read(files[i][0], files[i][1]));
	EXPECT_PART("ldn-m1 1 digits=6 ", rig_read(DISPLAY(1), "options"));
	EXPECT_PART("ldn-modbus 2 digits=5 value-type=long dp-mode=1 ",
		    rig_read(DISPLAY(2), "options"));
	EXPECT_EQ(0, run_stop(&run, SIGTERM));
}

TEST_F(tool, check_finds_what_the_driver_would_refuse)
{
	static const struct {
		const char *text, *line, *part;
	} mistakes[] = {
		{ PORT "display = ldn-m2 1 digits=6\n", "conf:2: ", "ldn-m1" },
		{ PORT "display = ldn-m1 1 digts=6\n", "conf:2: ", "digits" },
		{ PORT "\ndisplay = ldn-m1 1\n", "conf:3: ", "digits" },
		{ PORT M1 M1, "conf:3: ", "address 1" },
		{ PORT "baud = 0\n", "conf:2: ", "baud" },
		{ PORT "retries = 256\n", "conf:2: ", "255" },
		{ PORT M1 "format = 7E1\n", "conf:2: ", "8 data bits" },
		{ PORT M1 "set = 2 text=1\n", "conf:3: ", "label or address '2'" },
		{ PORT M1 "set = 1 text=1234567\n", "conf:3: ", "7 digits" },
		{ PORT "display = am03127 1\nset = 1 text=a<b\n", "conf:3: ", "<" },
		{ PORT M1 "set = 1 britness=1\n", "conf:3: ", "britness" },
		{ PORT M1 "set = brightness=1\n", "conf:3: ", "NAME=VALUE" },
		{ PORT M1 "set = 1 text=\"1\n", "conf:3: ", "NAME=VALUE" },
		{ PORT A4 "display = bidisp3 2 label=gate\nset = gate text=1\n", ":4: ", "two" },
	};

	run.user = NOBODY;
	for (size_t i = 0; i < ARRAY_SIZE(mistakes); i++) {
		write_config(mistakes[i].text);
		CTL(2, ATTACH " --check");
		EXPECT_PART(mistakes[i].line, run.err);
		EXPECT_PART(mistakes[i].part, run.err);
		EXPECT_STREQ("", run.out);
	}

	write_config("; as in an INI file\n  ;baud = 0\nport = /dev/ttyS4\nset = 1 brightness=1\n");
	CTL(0, ATTACH " --check");
}

TEST_F(tool, set_lines_give_starting_values)
{
	struct rig *adapter = rig_start(RIG_BARE_TTY, 0, NULL);
	struct rig_display *gate, *late;

	ASSERT_NE(NULL, adapter);
	gate = rig_add_as(adapter, NULL, "ldn-modbus 1 value-type=str5");
	late = rig_add_as(adapter, NULL, "ldn-m1 2 digits=6");
	rig_mute(late, true);
	write_config(PORT LINE "set = \"late one\" text=7\n" A4
		     "display = ldn-m1 2 digits=6 label=\"late one\"\n"
		     "SET = gate Brightness=3\tstatus=\"kg stable\"\nset = 0x1 text=0\n");
	run_start(&run, "leddisplayctl " ATTACH);
	ASSERT_TRUE(run_prints(&run, "with 2 displays"));
	EXPECT_PART("warning: " CONFIG ":4: display 2 (late one): no reply", run.err);
	EXPECT_STREQ("0", rig_view(gate)->text);
	EXPECT_EQ(3, rig_view(gate)->brightness);
	EXPECT_TRUE(rig_view(gate)->stable);

	rig_mute(late, false);
	EXPECT_TRUE(RIG_WAIT(rig_shows(late, "7"), 10000));
	EXPECT_EQ(0, run_stop(&run, SIGTERM));

	write_config(PORT LINE A4 "set = gate brightness=999\n");
	CTL(3, ATTACH);
	EXPECT_PART("conf:5: ", run.err);
	EXPECT_FALSE(rig_exists(NEW_BUS, "baud"));
	rig_stop(adapter);
}

TEST_F(tool, attach_warns_of_what_is_unlikely_to_work)
{
	static const char *const files[][2] = {
		{ PORT M1, "give both baud and format" },
		{ PORT LINE "display = ldn-m1 1 digits=6 label='gate'\n", "'gate'" },
		{ PORT LINE "display = ldn-m1 1 digits=6 label=bus0\n", "bus0" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		write_config(files[i][0]);
		run_start(&run, "leddisplayctl " ATTACH);
		EXPECT_TRUE(run_prints(&run, "with 1 display"));
		EXPECT_EQ(0, run_stop(&run, SIGTERM));
		EXPECT_PART("warning: ", run.err);
		EXPECT_PART(files[i][1], run.err);
	}

	write_config(PORT LINE M1);
	run_start(&run, "leddisplayctl " ATTACH);
	EXPECT_TRUE(run_prints(&run, "with 1 display"));
	EXPECT_EQ(0, run_stop(&run, SIGTERM));
	EXPECT_STREQ("", run.err);
}

TEST_F(tool, a_file_is_applied_to_a_bus_of_the_tree)
{
	struct rig *uart = rig_start(RIG_SERDEV, 0, NULL);
	struct rig_display *gate;
	int fd;

	ASSERT_NE(NULL, uart);
	gate = rig_add_as(uart, NULL, "ldn-modbus 1 value-type=str5");
	write_config_for(uart, LINE A4 "set = gate brightness=3 text=0 expire_ms=60000\n"
			 "set = gate status=stable\n");
	CTL(0, ATTACH);
	EXPECT_PART("at 19200 8E1, with 1 display\n", run.out);
	EXPECT_STREQ("0", rig_view(gate)->text);
	EXPECT_EQ(3, rig_view(gate)->brightness);

	/* The second time, neither an open file nor the live weight suffers. */
	fd = open("/dev/leddisplay1", O_WRONLY | O_CLOEXEC);
	ASSERT_EQ(4, write(fd, "1250", 4));
	EXPECT_TRUE(rig_view(gate)->stable);
	ASSERT_EQ(0, rig_write(DISPLAY(1), "status", "minus"));
	CTL(0, ATTACH);
	EXPECT_STREQ("", run.err);
	EXPECT_STREQ("1250", rig_view(gate)->text);
	EXPECT_STREQ("online minus", rig_read(DISPLAY(1), "status"));
	EXPECT_EQ(4, write(fd, "1260", 4));
	close(fd);

	write_config_for(uart, "baud = 4800\n" M1 "display = ldn-m2 2\n");
	CTL(3, ATTACH);
	write_config_for(uart, "retries = 9\nbaud = 2000000\n" M1);
	CTL(3, ATTACH);
	write_config_for(uart, "rs485 = on\n" M1);
	CTL(3, ATTACH);
	EXPECT_PART("conf:2: the device tree sets", run.err);
	EXPECT_STREQ("19200", rig_read(uart->bus, "baud"));
	EXPECT_STREQ("2", rig_read(uart->bus, "retries"));
	EXPECT_STREQ("1260", rig_read(DISPLAY(1), "text"));

	write_config_for(uart, "rs485 = off\ndisplay = ldn-m1 5 digits=6 label=gate\n");
	CTL(0, ATTACH);
	EXPECT_PART("address 1 is replaced", run.err);
	EXPECT_STREQ("5", rig_read(DISPLAY(1), "address"));
	EXPECT_FALSE(rig_exists(DISPLAY(2), "address"));

	write_config_for(uart, "format = 7E1\ndisplay = dnc-ascii 5\n");
	CTL(0, ATTACH);
	write_config_for(uart, "display = dnc-ascii 6 label=\n");
	CTL(0, ATTACH);
	EXPECT_STREQ("5", rig_read(DISPLAY(1), "address"));
	rig_stop(uart);
}

TEST_F(tool, a_starting_text_replaces_what_a_sign_had_before_the_boot)
{
	struct rig *uart = rig_start(RIG_SERDEV, 19200, "8E1");
	struct rig_display *sign;

	ASSERT_NE(NULL, uart);
	sign = rig_add(uart, "bidisp3 1");
	ASSERT_NE(NULL, sign);
	rig_set_register(sign, 550, '7');
	write_config_for(uart, "set = 1 text=CLOSED\n");
	CTL(0, ATTACH);
	EXPECT_STREQ("CLOSED", rig_view(sign)->text);
	rig_stop(uart);
}

TEST_F(tool, the_trees_own_displays_stand)
{
	struct rig *uart = rig_start(RIG_POPULATED, 0, NULL);

	ASSERT_NE(NULL, uart);
	write_config_for(uart, "display = LDN-Modbus 7 dp_mode=1 value-type=long digits=5\n"
			 "display = ldn-m1 4 digits=4\nset = scale scroll_step_ms=300\n");
	CTL(0, ATTACH " --check");
	CTL(0, ATTACH);
	EXPECT_EQ(NULL, strstr(run.err, "replaced"));
	EXPECT_STREQ("300", rig_read(DISPLAY(1), "scroll_step_ms"));
	EXPECT_STREQ("4", rig_read(DISPLAY(4), "address"));

	/* The tree names address 4 but gives it no options, as a Pi's overlay does address 1. */
	write_config_for(uart, "display = ldn-m1 4 digits=5\n");
	CTL(0, ATTACH);
	EXPECT_PART("digits=5", rig_read(DISPLAY(4), "options"));

	write_config_for(uart, "display = ldn-m1 2 digits=4\n");
	CTL(3, ATTACH);
	EXPECT_PART("conf:2: the device tree has another display there: ldn-m1 2 ", run.err);
	CTL(2, ATTACH " --check");
	EXPECT_PART("digits=6", rig_read(DISPLAY(1), "options"));
	rig_stop(uart);
}

TEST_F(tool, a_uart_answers_to_the_boards_names)
{
	struct rig *uart = rig_start(RIG_SERDEV, 0, NULL);

	ASSERT_NE(NULL, uart);
	cover_with_empty_folder(TREE);
	EXPECT_RUN(0, "mkdir -p " TREE "/aliases " TREE UART "/displays");
	write_file(TREE "/aliases/serial0", UART, sizeof(UART));
	write_file(TREE UART "/symlink", "bone/uart/4", sizeof("bone/uart/4"));
	CTL(0, "attach /dev/serial0");
	CTL(0, "attach /dev/bone/uart/4");
	CTL(5, "attach /dev/serial1");
	CTL(5, "attach /dev/bone/uart/1");
	CTL(0, "attach --match /dev/ttyS9 --match %s /dev/serial0", uart->bus_dev);
	CTL(5, "attach --match /dev/leddisplay-bus0 /dev/serial0");
	CTL(0, "attach --match /dev/ttyS9 /dev/ttyS9");

	/* On a Pi 5 this one decides, and may be the debug connector. */
	write_file(TREE "/aliases/console", "/debug", sizeof("/debug"));
	CTL(5, "attach /dev/serial0");
	EXPECT_EQ(0, umount(TREE));
	rig_stop(uart);
}

TEST_HARNESS_MAIN
