// SPDX-License-Identifier: GPL-2.0
/* What a feed reads besides a scale: a command, JSON and registers; and its file. */
#include <sys/stat.h>

#include "feed-fixture.h"
#include "network.h"
#include "slave.h"

#define FILE_PATH	"/tmp/scale.feed"
#define DASHES		"------"

TEST_F(tool, a_payload_may_bring_its_own_end)
{
	static const char payloads[] = "12\n\n13\0\n14\r\n\0\n";

	write_file("/tmp/payloads", payloads, sizeof(payloads) - 1);
	CTL(0, "feed --numbers --exec 'cat /tmp/payloads' scale");
	EXPECT_STREQ("14", rig_view(self->scale)->text);
	CTL(0, "feed --numbers --exec 'head -c 8 /tmp/payloads' scale");
	EXPECT_STREQ("13", rig_view(self->scale)->text);
	CTL(3, "feed --numbers --exec 'printf \"1\\n1\\0 2\\n\"' scale");
	EXPECT_STREQ(DASHES, rig_view(self->scale)->text);
	EXPECT_EQ(3, pipe_in("--numbers scale", "15\nunavailable\n"));
	EXPECT_STREQ(DASHES, rig_view(self->scale)->text);
}

TEST_F(tool, a_member_keeps_its_digits_or_takes_the_text_off)
{
	static const char *const values[][2] = {
		{ "18.4", "18.4" }, { "1.50", "1.50" }, { "\"-7\"", "-7" }, { "null", DASHES },
		{ "{}", DASHES }, { "NaN", DASHES }, { "1}} {{", DASHES }, { "1,", DASHES },
		{ "99999999999999999999", DASHES }, { "\"1\\u00002\"", DASHES },
	};
	char line[128];

	for (size_t i = 0; i < ARRAY_SIZE(values); i++) {
		sprintf(line, "\ufeff{\"DS\":{\"T\":1}}\r\n\n{\"DS\":{\"T\":%s}}\n", values[i][0]);
		EXPECT_EQ(strcmp(values[i][1], DASHES) ? 0 : 3,
			  pipe_in("--field DS.T scale", line));
		EXPECT_STREQ(values[i][1], rig_view(self->scale)->text) TH_LOG("%s", line);
	}
	EXPECT_EQ(0, pipe_in("--field a.1 scale", "{\"a\":[5,6]}\n"));
	EXPECT_STREQ("6", rig_view(self->scale)->text);
	EXPECT_EQ(3, pipe_in("--field a scale", "{\"b\":1}\n"));
	EXPECT_STREQ(DASHES, rig_view(self->scale)->text);
}

TEST_F(tool, a_command_that_dies_in_mid_line_has_not_said_it)
{
	CTL(1, "feed --exec 'printf \"12345\\n987\"; kill -9 $$' scale");
	EXPECT_FALSE(has_sent(self->rig, "987"));
	EXPECT_STREQ(DASHES, rig_view(self->scale)->text);
	CTL(0, "feed --exec 'printf 987' scale");
	EXPECT_STREQ("987", rig_view(self->scale)->text);
}

TEST_F(tool, a_command_is_judged_although_its_end_was_to_be_ignored)
{
	pid_t pid = fork();
	int status;

	if (!pid) {
		signal(SIGCHLD, SIG_IGN);
		execlp("leddisplayctl", "leddisplayctl", "feed", "--exec", "printf 12; exit 7",
		       "scale", NULL);
		_exit(127);
	}
	ASSERT_EQ(pid, waitpid(pid, &status, 0));
	EXPECT_EQ(1, WEXITSTATUS(status));
	EXPECT_FALSE(has_sent(self->rig, "12"));
	EXPECT_STREQ(DASHES, rig_view(self->scale)->text);
}

TEST_F(tool, a_feed_that_is_killed_takes_its_pipeline_along)
{
	write_text("/tmp/source", "echo $$ >/tmp/pid; echo 11; exec sleep 100\n");
	run_start(&run, "leddisplayctl feed --exec 'sh /tmp/source | cat' scale");
	SHOWS(self->scale, "11");
	kill(run.pid, SIGKILL);
	EXPECT_TRUE(RIG_WAIT(kill(rig_read_number("/tmp", "pid"), 0), 2000));
	EXPECT_EQ(-SIGKILL, run_finish(&run));
}

TEST_F(tool, a_command_that_fails_loses_its_value_and_is_started_again)
{
	write_text("/tmp/value", "11\n");
	run_start(&run, "leddisplayctl feed --reconnect --hold 60 --exec '%s' scale",
		  "echo $$ >/tmp/pid; cat /tmp/value; exec sleep 100");
	SHOWS(self->scale, "11");
	write_text("/tmp/value", "12\n");
	kill(rig_read_number("/tmp", "pid"), SIGKILL);
	SHOWS(self->scale, DASHES);
	SHOWS(self->scale, "12");
	run_stop(&run, SIGTERM);
	EXPECT_PART("status 137; starting it again", run.err);
	EXPECT_TRUE(RIG_WAIT(kill(rig_read_number("/tmp", "pid"), 0), 2000));

	CTL(1, "feed --exec 'echo 5; exit 7' scale");
	EXPECT_STREQ(DASHES, rig_view(self->scale)->text);
}

TEST_F(tool, a_register_on_the_bus_needs_only_dialout)
{
	struct rig_display *counter = rig_add_as(self->rig, NULL, "bidisp3 2");

	ASSERT_EQ(0, chown(self->rig->bus_dev, 0, NOBODY) || chmod(self->rig->bus_dev, 0660));
	ASSERT_EQ(0, chown(self->scale->dev, 0, NOBODY) || chmod(self->scale->dev, 0660));
	run.user = NOBODY;
	rig_set_register(counter, 550, 65531);
	run_start(&run, "leddisplayctl feed --input bus0 --register 2:550 scale");
	SHOWS(self->scale, "-5");
	rig_mute(counter, true);
	SHOWS(self->scale, DASHES);
	rig_set_register(counter, 550, 7);
	rig_mute(counter, false);
	SHOWS(self->scale, "7");
	run_stop(&run, SIGTERM);
	EXPECT_EQ(1, count_parts(run.err, "is not shown"));

	CTL(5, "feed --input bus7 --register 2:550 scale");
	EXPECT_STREQ(DASHES, rig_view(self->scale)->text);
}

TEST_F(tool, each_value_type_on_a_tty)
{
	static const struct {
		const char *options;
		uint16_t first, second;
		const char *text;
	} cases[] = {
		{ "uint", 0xffff, 0, "65535" }, { "int --point 2", 0xfffb, 0, "-0.05" },
		{ "long", 1, 34464, "100000" }, { "iulong", 34465, 1, "100001" },
		{ "ilong --point 1", 0xfff6, 0xffff, "-1.0" }, { "float", 0x4193, 0x3333, "18.4" },
		{ "ifloat --decimals 2", 0x3333, 0x4193, "18.40" },
	};
	struct rig *line = rig_start(RIG_BARE_TTY, 0, NULL);
	struct rig_slave slave = { };

	rig_slave_start(&slave, line);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		slave.registers[8] = cases[i].first;
		slave.registers[9] = cases[i].second;
		run_start(&run, "leddisplayctl feed --input %s %s --value-type %s scale", line->tty,
			  "--baud 19200 --format 8E1 --register 1:8", cases[i].options);
		SHOWS(self->scale, cases[i].text);
		/* As a float, that is no number. */
		rig_lock(line);
		slave.registers[8] = 0xffff;
		slave.registers[9] = 0xffff;
		slave.off = !strstr(cases[i].options, "float");
		rig_unlock(line);
		SHOWS(self->scale, DASHES);
		run_stop(&run, SIGTERM);
		rig_sleep_ms(100);
		slave.off = false;
	}
	rig_slave_stop(&slave, line);
	rig_stop(line);
}

TEST_F(tool, a_register_by_modbus_tcp_outlasts_its_server)
{
	make_network_private();
	run_start(&run, "leddisplayctl feed --input " SERVER " %s scale",
		  "--register 255:100 --value-type long --every 100");
	for (int hangs = 0; hangs < 2; hangs++) {
		pid_t plc = start_plc(100000 + hangs);

		SHOWS(self->scale, hangs ? "100001" : "100000");
		kill(plc, hangs ? SIGSTOP : SIGKILL);
		SHOWS(self->scale, DASHES);
		kill_server(plc);
	}
	run_stop(&run, SIGTERM);
}

TEST_F(tool, a_register_that_waited_out_a_stall_is_not_shown)
{
	pid_t plc;

	make_network_private();
	ASSERT_EQ(0, rig_write(self->scale->dir, "expire_ms", "1000"));
	plc = start_plc(11111);
	kill(plc, SIGSTOP);
	run_start(&run, "leddisplayctl feed --input " SERVER " %s scale",
		  "--register 255:100 --value-type long");
	SHOWS(self->scale, DASHES);
	rig_sleep_ms(100);
	kill(run.pid, SIGSTOP);
	rig_sleep_ms(20);
	kill(plc, SIGCONT);
	rig_sleep_ms(2000);
	kill(plc, SIGSTOP);
	kill(run.pid, SIGCONT);
	EXPECT_TRUE(run_prints(&run, "has taken longer than"));
	EXPECT_FALSE(has_sent(self->rig, "11111"));
	run_stop(&run, SIGTERM);
	kill_server(plc);
}

TEST_F(tool, a_file_in_either_form_and_any_spelling)
{
	static const char *const files[] = {
		"exec = echo '{\"a\":2.55}'\nfield = a\ndecimals = 1\nnumbers = off\n",
		"\ufeffExec=echo 2,6 # a comment\r\nDECIMALS = \"1\"\r\nDisplay = 0\r\nnumbers=Yes",
		"# released\nOPTIONS=--dec 1 \\\n    --exec 'echo 2.6'  \t\r\n",
		"LABEL=wrong\nLABEL=\"sc\"ale\r\nOTHER=1\nOPTIONS=\"--exec \\\"echo 2.6\\\"\"\r\n",
	};

	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		ASSERT_EQ(0, rig_write(self->scale->dir, "text", "0"));
		write_text(FILE_PATH, files[i]);
		CTL(0, "feed --config " FILE_PATH " --check");
		EXPECT_STREQ(i == 1 ? "0\n" : "scale\n", run.out);
		EXPECT_STREQ("0", rig_view(self->scale)->text);
		CTL(0, "feed --config " FILE_PATH);
		EXPECT_STREQ("2.6", rig_view(self->scale)->text) TH_LOG("%s", files[i]);
	}
}

TEST_F(tool, released_abbreviations_keep_their_meaning)
{
	write_text(FILE_PATH, "OPTIONS=--inp /dev/x --f 7E1 --re --pr text --b 9600 --s sics\n");
	CTL(0, "feed --check --config " FILE_PATH);
	EXPECT_STREQ("", run.err);
	CTL(0, "feed --check --i /dev/x --in /dev/x --inpu /dev/x --r --pa --d 1 scale");
	CTL(0, "feed --h");
	write_text(FILE_PATH, "inp = /dev/x\n");
	CTL(2, "feed --check --config " FILE_PATH);
}

TEST_F(tool, a_check_warns_of_a_file_with_no_source)
{
	write_text(FILE_PATH, "numbers = on\n");
	CTL(0, "feed --check --config " FILE_PATH);
	EXPECT_PART("neither input nor exec", run.err);
	EXPECT_STREQ("scale\n", run.out);
}

TEST_F(tool, the_units_variables_are_defaults_for_its_file)
{
	const char *check = "LABEL=a:b OPTIONS=--input=/dev/x leddisplayctl feed --check --config";

	write_text(FILE_PATH, "# empty\n");
	EXPECT_RUN(0, "env CREDENTIALS_DIRECTORY=/tmp %s " FILE_PATH, check);
	EXPECT_STREQ("a:b\n", run.out);
	EXPECT_STREQ("", run.err);
	EXPECT_RUN(0, "env %s " FILE_PATH, check);
	EXPECT_STREQ("scale\n", run.out);
	write_text(FILE_PATH, "LABEL=own\nOPTIONS=--exec true\n");
	EXPECT_RUN(0, "env CREDENTIALS_DIRECTORY=/tmp %s " FILE_PATH, check);
	EXPECT_STREQ("own\n", run.out);
}

TEST_F(tool, mistakes_are_named_and_change_nothing)
{
	static const char *const mistakes[][2] = {
		{ "\nfeild = a", "feed:2: there is no setting 'feild'" },
		{ "hold = 1\nhold = 2", "feed:2: hold is already set" },
		{ "config = /x", "no setting" }, { "numbers = maybe", "on or off" },
		{ "scale = sics\nhold = 5", "--hold would keep" },
		{ "publish = /tmp/x", "--scale" },
		{ "input = bus0\nregister = 1:0\nhold = 5", "none of" },
		{ "register = 1:0", "needs --input" }, { "register = 100", "ADDRESS:REGISTER" },
		{ "input = bus0\nregister = 0:1", "1 to 247" }, { "point = 1", "for --register" },
		{ "input = /dev/x\nexec = true", "one source" }, { "input = tcp://x", "HOST:PORT" },
		{ "when = =0 color=red", "needs an 'else'" }, { "when = big text=1", "a rule is" },
		{ "when = else text=1\nwhen = =0 text=2", "follow 'else'" },
		{ "when = stable text=1", "for --scale" }, { "OPTIONS=--nothing", "no option" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(mistakes); i++) {
		write_text(FILE_PATH, mistakes[i][0]);
		CTL(2, "feed --config " FILE_PATH " %s", i % 2 ? "--check" : "");
		EXPECT_PART(mistakes[i][1], run.err);
	}
	EXPECT_EQ(0, rig_frames(self->rig));
}

TEST_F(tool, a_check_refuses_the_oversights_with_which_a_feed_still_runs)
{
	static const char *const oversights[][2] = {
		{ "OPTIONS=--exec 'echo 5'\ndisplay = exit\n", "'display' has no effect" },
		{ "bogus = 1\nOPTIONS=--exec 'echo 5'\n", "'bogus' has no effect" },
		{ "OPTIONS=--exec 'echo 4' --exec 'echo 5'\n", "--exec is given twice" },
		{ "exec = echo 5\nwhen = >9 colour=red\nwhen = else color=green\n", "'colour'" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(oversights); i++) {
		ASSERT_EQ(0, rig_write(self->scale->dir, "text", "0"));
		write_text(FILE_PATH, oversights[i][0]);
		CTL(2, "feed --check --config " FILE_PATH);
		EXPECT_PART(oversights[i][1], run.err);
		CTL(0, "feed --config " FILE_PATH);
		EXPECT_PART(oversights[i][1], run.err);
		EXPECT_STREQ("5", rig_view(self->scale)->text);
	}

	CTL(2, "feed --check --field a --field b scale");
	write_text(FILE_PATH, "TZ=UTC\nOPTIONS=--exec true --field a\n");
	CTL(0, "feed --check --field b --config " FILE_PATH);
	EXPECT_STREQ("", run.err);
}

TEST_F(tool, a_rule_for_another_area_than_the_values_is_warned_of)
{
	CTL(0, "feed --check --property area3/text --when 'else color=red' gate");
	EXPECT_PART("write area3/color", run.err);
	CTL(0, "feed --check --property area3/text --when 'else Area3/Color=red brightness=1' 0");
	EXPECT_STREQ("", run.err);
	CTL(0, "feed --check --property area0/text --when 'else color=red' gate");
	EXPECT_STREQ("", run.err);
}

TEST_F(tool, doctor_reads_the_feeds_files)
{
	cover_with_empty_folder("/etc");
	EXPECT_RUN(0, "mkdir -p /etc/leddisplay /etc/systemd/system/multi-user.target.wants");
	write_text("/etc/leddisplay/a.feed", "input = /dev/absent\ndisplay = scale\ndisplay = b\n");
	run_whole(&run, "leddisplayctl doctor");
	EXPECT_EQ(NULL, strstr(run.out, "/dev/absent"));
	EXPECT_PART("a.feed does not start at boot", run.out);

	write_text("/etc/systemd/system/multi-user.target.wants/leddisplay-feed@a.service", "");
	write_text("/etc/leddisplay/b.feed", "\nhold = x\n");
	CTL(1, "doctor");
	EXPECT_PART("there is no /dev/absent", run.out);
	EXPECT_PART("expire_ms of display 'scale' is 0", run.out);
	EXPECT_PART("there is no display 'b'", run.out);
	EXPECT_PART("b.feed:2: --hold is a number", run.out);

	write_text("/etc/leddisplay/a.feed", "input = /dev/absent\nregister = 1:0\n");
	CTL(1, "doctor");
	EXPECT_PART("there is no /dev/absent", run.out);
	write_text("/etc/leddisplay/a.feed", "input = bus7\nregister = 1:0\n");
	CTL(1, "doctor");
	EXPECT_PART("there is no bus7", run.out);
	write_text("/etc/leddisplay/a.feed", "input = bus0\nregister = 1:0\n");
	CTL(1, "doctor");
	EXPECT_EQ(NULL, strstr(run.out, "there is no bus0"));

	chmod("/etc/leddisplay/b.feed", 0600);
	run.user = NOBODY;
	CTL(1, "doctor");
	EXPECT_PART("b.feed is not ours to read", run.out);
}

TEST_F(tool, coils)
{
	struct rig_slave slave = { };

	rig_slave_start(&slave, self->rig);
	CTL(0, "modbus write --coils bus0 1 19 1 0 1 1 0 0 1 1 1 0");
	EXPECT_PART("01 0F 00 13 00 0A 02 CD 01", rig_frame_hex(self->rig, -1));
	CTL(0, "modbus write --coils --single bus0 1 20 1");
	EXPECT_PART("01 05 00 14 FF 00", rig_frame_hex(self->rig, -1));
	CTL(0, "modbus read --coils --json bus0 1 19 10");
	EXPECT_PART("[1,1,1,1,0,0,1,1,1,0]", run.out);
	CTL(2, "modbus write --coils bus0 1 0 2");
	CTL(2, "modbus read --coils bus0 1 0 2001");
	rig_slave_stop(&slave, self->rig);
}

TEST_HARNESS_MAIN
