// SPDX-License-Identifier: GPL-2.0
/* How a feed reads and adjusts its one value. */
#include <sys/stat.h>
#include <sys/time.h>

#include "feed-fixture.h"
#include "network.h"

#define DASHES	"------"
#define VALUE	"/tmp/value"

static void age_file(const char *path, int seconds)
{
	struct timeval then = { time(NULL) - seconds };

	utimes(path, (struct timeval []){ then, then });
}

TEST_F(tool, arithmetic_is_exact_and_rounds_once)
{
	static const char *const cases[][3] = {
		{ "--factor 0.0337 --decimals 0", "21480\n", "724" },
		{ "--factor 1,8 --offset 32 --decimals 1", "35.5 \u00b0C\n", "95.9" },
		{ "--factor 1e-3 --decimals 2", "41,005.0\n", "41.01" },
		{ "--factor 0.001 --decimals 2", "-2675\n", "-2.68" },
		{ "--factor 0.1 --offset 0.04 --decimals 0", "4.5\n", "0" },
		{ "--offset -1 --decimals 1", "0.96\n", "0.0" },
		{ "--factor 2 --decimals 0", "OFF\n", "OFF" },
		{ "--factor 2 --decimals 0 --when '>9 text=HI'", "5\n", "HI" },
		{ "--show '{value} L'", "12\n", "12 L" },
		{ "--show '{value / 60:1}h' --when '=0 text=0'", "90\n", "1.5h" },
		{ "--show '{6 / value:0}' --when '=0 text=End'", "0\n", "End" },
	};
	char options[128];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		sprintf(options, "%s scale", cases[i][0]);
		EXPECT_EQ(0, pipe_in(options, cases[i][1]));
		EXPECT_STREQ(cases[i][2], rig_view(self->scale)->text) TH_LOG("%s", options);
	}
}

TEST_F(tool, what_is_no_value_takes_the_text_off)
{
	static const char *const cases[][2] = {
		{ "--factor 2 --decimals 0", "1 of 2" }, { "--factor 2 --decimals 0", "1e999" },
		{ "--invalid 85 --invalid -127", "-127.00 C" }, { "--invalid Err", " ERR " },
		{ "--show '{value + 1}'", "OFF" }, { "--show '{6 / value:0}'", "0" },
	};
	char options[128], lines[32];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		sprintf(options, "%s scale", cases[i][0]);
		sprintf(lines, "3\n%s\n", cases[i][1]);
		EXPECT_EQ(3, pipe_in(options, lines));
		EXPECT_PART("line 2 is not shown", run.err);
		EXPECT_STREQ(DASHES, rig_view(self->scale)->text) TH_LOG("%s", options);
	}
}

TEST_F(tool, a_factor_puts_the_mark_of_the_old_unit_out)
{
	const char *frames = "ST,GS,+  18460kg\r\nST,GS,+  18460kg\r\n";

	EXPECT_EQ(0, pipe_in("--scale st-gs --offset -460 --decimals 0 scale", frames));
	EXPECT_STREQ("18000", rig_view(self->scale)->text);
	EXPECT_STREQ("online kg stable", rig_read(self->scale->dir, "status"));
	EXPECT_EQ(0, pipe_in("--scale st-gs --factor 0.001 --decimals 2 scale", frames));
	EXPECT_STREQ("18.46", rig_view(self->scale)->text);
	EXPECT_STREQ("online stable", rig_read(self->scale->dir, "status"));
}

TEST_F(tool, a_pointer_and_partial_messages)
{
	static const char *const cases[][3] = {
		{ "/VINDRIKTNING/PM2.5", "{\"VINDRIKTNING\":{\"PM2.5\":17}}\n", "17" },
		{ "/a~1b/~0/1", "{\"a/b\":{\"~\":[1,2]}}\n", "2" },
		{ "/a/b", "{\"a\":{\"b\":3},\"/a/b\":4}\n", "4" },
		{ "a.b --partial", "{\"a\":{\"b\":5}}\n{\"c\":1}\n{\"a\":{}}\n", "5" },
		{ "a.b --partial", "{\"a\":{\"b\":6}}\n{\"a\":{\"b\":null}}\n", DASHES },
		{ "/a/b --partial", "{\"a\":{\"b\":7}}\n{\"a\":null}\n", DASHES },
		{ "a --partial", "{\"a\":8}\noffline\n", DASHES },
	};
	char options[128];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		bool is_off = !strcmp(cases[i][2], DASHES);

		sprintf(options, "--field %s scale", cases[i][0]);
		EXPECT_EQ(is_off ? 3 : 0, pipe_in(options, cases[i][1]));
		EXPECT_STREQ(cases[i][2], rig_view(self->scale)->text) TH_LOG("%s", options);
	}
}

TEST_F(tool, a_register_that_stands_for_no_value)
{
	static const char *const spellings[] = { "0x8000", "8000h", "-32768" };
	struct plc *plc = plc_new();

	make_network_private();
	run_plc(plc);
	for (size_t i = 0; i < ARRAY_SIZE(spellings); i++) {
		plc->holding[5] = 217;
		run_start(&run,
			  "leddisplayctl feed --input %s --register 1:5 --point 1 %s %s scale",
			  SERVER, "--invalid 0x7fff --invalid", spellings[i]);
		SHOWS(self->scale, "21.7");
		plc->holding[5] = 0x8000;
		SHOWS(self->scale, DASHES);
		plc->holding[5] = 219;
		SHOWS(self->scale, "21.9");
		run_stop(&run, SIGTERM);
	}
	EXPECT_FALSE(has_sent(self->rig, "3276"));
}

TEST_F(tool, bits_and_coils)
{
	static const char *const cases[][2] = {
		{ "1:7 --bit 15", "1" }, { "1:7 --bit 14", "0" }, { "1:7 --coil", "1" },
		{ "1:7 --coil --input-register", "0" }, { "1:7 --value-type ulong --bit 31", "1" },
		{ "1:8 --coil", "0" }, { "1:8 --coil --input-register", "1" },
	};
	struct plc *plc = plc_new();

	plc->holding[7] = 0x8000;
	plc->coils[7] = 1;
	plc->discrete[8] = 1;
	make_network_private();
	run_plc(plc);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		run_start(&run, "leddisplayctl feed --input " SERVER " --register %s scale",
			  cases[i][0]);
		SHOWS(self->scale, cases[i][1]) TH_LOG("%s", cases[i][0]);
		run_stop(&run, SIGTERM);
	}
}

TEST_F(tool, a_server_that_closes_after_each_reply_loses_no_poll)
{
	struct plc *plc = plc_new();

	plc->closes = true;
	plc->holding[0] = 42;
	make_network_private();
	run_plc(plc);
	run_start(&run, "leddisplayctl feed --input " SERVER " --register 1:0 --every 100 scale");
	EXPECT_TRUE(RIG_WAIT(plc->connections > 10, 5000));
	EXPECT_STREQ("42", rig_view(self->scale)->text);
	run_stop(&run, SIGTERM);
	EXPECT_EQ(NULL, strstr(run.err, "is not shown")) TH_LOG("%s", run.err);
}

TEST_F(tool, a_register_behind_a_raw_converter)
{
	struct rig *line = rig_start(RIG_BARE_TTY, 0, NULL);
	struct rig_display *counter = rig_add_as(line, NULL, "bidisp3 2");
	const char *feed = "leddisplayctl feed --input " SERVER " --register 2:550";
	static struct run attach;
	pid_t converter;

	make_network_private();
	cover_with_empty_folder("/run");
	rig_set_register(counter, 550, 77);
	converter = start_converter(line->tty);
	run_start(&run, "%s scale", feed);
	EXPECT_TRUE(run_prints(&run, "needs --modbus rtu"));
	run_stop(&run, SIGTERM);

	run_start(&run, "%s --modbus RTU scale", feed);
	SHOWS(self->scale, "77");
	rig_mute(counter, true);
	SHOWS(self->scale, DASHES);
	rig_set_register(counter, 550, 78);
	rig_mute(counter, false);
	SHOWS(self->scale, "78");
	run_stop(&run, SIGTERM);

	/* As at boot, the bus comes after the feed. The converter serves one client. */
	run_start(&run, "%s scale", feed);
	SHOWS(self->scale, DASHES);
	run_start(&attach, "leddisplayctl attach --baud 19200 --format 8E1 " SERVER);
	SHOWS(self->scale, "78");
	run_stop(&run, SIGTERM);
	run_stop(&attach, SIGTERM);
	kill_server(converter);
	rig_stop(line);
}

TEST_F(tool, a_file_is_read_again_and_again)
{
	write_text(VALUE, "\ufeff21500\r\n7\r\n");
	run_start(&run, "leddisplayctl feed --file " VALUE " --factor 0.001 --decimals 1 scale");
	SHOWS(self->scale, "21.5");
	unlink(VALUE);
	SHOWS(self->scale, DASHES);
	ASSERT_EQ(0, mkfifo(VALUE, 0600));
	EXPECT_TRUE(run_prints(&run, "Not a plain file"));
	unlink(VALUE);
	write_text(VALUE, "-50");
	SHOWS(self->scale, "-0.1");
	run_stop(&run, SIGTERM);
}

TEST_F(tool, a_files_hold_counts_from_its_modification)
{
	write_text(VALUE, "11\n");
	age_file(VALUE, 5);
	run_start(&run, "leddisplayctl feed --file " VALUE " --hold 3 scale");
	SHOWS(self->scale, DASHES);
	write_text("/tmp/new", "12\n");
	age_file("/tmp/new", -3600);
	rename("/tmp/new", VALUE);
	EXPECT_TRUE(run_prints(&run, "age is unknown"));
	EXPECT_FALSE(has_sent(self->rig, "11") || has_sent(self->rig, "12"));

	write_text(VALUE, "13\n");
	rig_sleep_ms(2500);
	EXPECT_STREQ("13", rig_view(self->scale)->text);
	rig_sleep_ms(1000);
	EXPECT_STREQ(DASHES, rig_view(self->scale)->text);
	age_file(VALUE, 0);
	SHOWS(self->scale, "13");
	run_stop(&run, SIGTERM);
}

TEST_F(tool, options_that_do_not_go_together)
{
	static const char *const mistakes[][2] = {
		{ "--factor 2", "need --decimals" }, { "--offset 1/3 --decimals 1", "is a number" },
		{ "--bit 1", "for --register" }, { "--partial", "--field" },
		{ "--file /x --exec true", "one source" }, { "--every 100", "--file" },
		{ "--input bus0 --register 1:0 --bit 16", "0 to 15" },
		{ "--input bus0 --register 1:0 --coil --point 1", "--coil goes" },
		{ "--input bus0 --register 1:0 --invalid 32768", "can hold" },
		{ "--input bus0 --register 1:0 --point 1 --invalid -3276.8", "can hold" },
		{ "--input " SERVER " --register 255:0 --modbus rtu", "1 to 247" },
		{ "--show '{weight}'", "no value 'weight'" },
		{ "--show '{now:%H}'", "stand still" },
		{ "--show x --pairs", "--pairs goes" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(mistakes); i++) {
		CTL(2, "feed --check %s scale", mistakes[i][0]);
		EXPECT_PART(mistakes[i][1], run.err);
	}
	write_text("/tmp/a.feed", "exec = true\nshow = No. #{value}\n");
	CTL(2, "feed --check --config /tmp/a.feed");
	EXPECT_PART("a.feed:2: ' #' starts a comment", run.err);
	CTL(0, "feed --check --fi a --pr text --input /dev/x --b 9600 scale");
}

TEST_HARNESS_MAIN
