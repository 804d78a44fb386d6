// SPDX-License-Identifier: GPL-2.0
/* leddisplayctl with displays: list, get, set, feed, monitor and dots. */
#include <fcntl.h>
#include <glob.h>
#include <sys/stat.h>

#include "fault.h"
#include "tool-fixture.h"

TEST(help_and_usage)
{
	static const char *const commands[] = {
		"list", "get", "set", "feed", "monitor", "attach", "scan", "modbus", "dots",
		"doctor",
	};
	static const char *const mistakes[] = {
		"", "lsit", "--json list", "list --jsno", "list 0", "get", "set 0", "set 0 12",
		"dots --unit", "dots --unit 3 0",
	};

	CTL(0, "--version");
	EXPECT_STREQ("leddisplayctl " LEDDISPLAY_VERSION "\n", run.out);
	CTL(0, "--help");
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		EXPECT_PART(commands[i], run.out);
	CTL(0, "scan --help");
	EXPECT_PART("Usage: leddisplayctl scan", run.out);

	for (size_t i = 0; i < ARRAY_SIZE(mistakes); i++) {
		CTL(2, "%s", mistakes[i]);
		EXPECT_STREQ("", run.out);
		EXPECT_PART("--help'", run.err);
	}
}

#define SCALE_JSON "{\"display\":0,\"device\":\"/dev/leddisplay0\",\"bus\":0,\"address\":1,\"model\":\"ldn-modbus\",\"label\":\"scale\",\"status\":\"online kg\",\"health\":\"ok\",\"shown\":\"1\"}"
#define NARROW_JSON "{\"display\":1,\"device\":\"/dev/leddisplay1\",\"bus\":0,\"address\":7,\"model\":\"ldn-ascii\",\"label\":\"wąska\\\\ 门\",\"status\":\"unconfirmed\",\"health\":\"unconfirmed\",\"shown\":\"\"}"
#define BUS_JSON "{\"bus\":0,\"device\":\"/dev/leddisplay-bus0\",\"port\":\"ttyWIRE2\",\"baud\":19200,\"word_format\":\"8E1\"}"

TEST_F(tool, list)
{
	ASSERT_NE(NULL, rig_add(self->rig, "ldn-ascii 7 label=\"wąska\\ 门\""));
	ASSERT_EQ(0, rig_write(self->scale->dir, "text", "1"));
	ASSERT_EQ(0, rig_write(self->scale->dir, "status", "kg"));

	run.user = NOBODY;
	CTL(0, "list");
	EXPECT_STREQ("DISPLAY  BUS    ADDRESS  MODEL          LABEL      STATUS       SHOWN\n"
		     "0        bus0   1        ldn-modbus     scale      online kg    1\n"
		     "1        bus0   7        ldn-ascii      wąska\\ 门  unconfirmed\n"
		     "\n"
		     "BUS    PORT       BAUD     FORMAT\n"
		     "bus0   ttyWIRE2   19200    8E1\n", run.out);
	CTL(0, "list --json");
	EXPECT_STREQ("{\"displays\":[" SCALE_JSON "," NARROW_JSON "],\"buses\":[" BUS_JSON "]}\n",
		     run.out);

	ASSERT_EQ(0, rig_detach(self->rig));
	CTL(0, "list --json");
	EXPECT_STREQ("{\"displays\":[],\"buses\":[]}\n", run.out);
}

TEST_F(tool, naming)
{
	static const char *const names[] = {
		"0", "scale", "/dev/leddisplay0", "/sys/class/leddisplay/0/", "/tmp/link",
	};

	ASSERT_NE(NULL, rig_add(self->rig, "ldn-m1 2 digits=6"));
	ASSERT_EQ(0, symlink("/dev/leddisplay0", "/tmp/link"));
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		CTL(0, "get %s address", names[i]);
		EXPECT_STREQ("1\n", run.out);
	}
	CTL(0, "get BUS0 baud");
	EXPECT_STREQ("19200\n", run.out);

	CTL(5, "get 2 text");
	EXPECT_PART("there is no display or bus '2'", run.err);
	CTL(5, "get '' text");
	CTL(5, "get /dev/null text");
	CTL(5, "feed bus0");

	ASSERT_NE(NULL, rig_add(self->rig, "ldn-m1 3 digits=6 label=scale"));
	ASSERT_NE(NULL, rig_add(self->rig, "ldn-m1 4 digits=6 label=1"));
	CTL(2, "set scale text=1");
	EXPECT_PART("both /dev/leddisplay0 and /dev/leddisplay2", run.err);
	CTL(2, "set 1 text=1");
	EXPECT_EQ(0, rig_frames(self->rig));

	run.user = NOBODY;
	CTL(1, "get 0");
	EXPECT_PART("dialout", run.err);
}

TEST_F(tool, set_is_one_change)
{
	CTL(0, "set scale text=12,5 'Status=kg stable' brightness=100%% auto-brightness=0");
	EXPECT_STREQ("", run.out);
	EXPECT_EQ(1, rig_frames(self->rig));
	EXPECT_STREQ("12.5", rig_view(self->scale)->text);
	EXPECT_TRUE(rig_view(self->scale)->stable);
	EXPECT_EQ(15, rig_view(self->scale)->brightness);

	CTL(3, "set scale status=t text=1234567");
	EXPECT_STREQ("leddisplayctl: display 0 (scale): text needs 7 digits, the display has 6\n",
		     run.err);
	CTL(3, "set scale text=1 weight=1");
	EXPECT_PART("get --describe", run.err);
	CTL(3, "set scale text=%04096d", 1);
	EXPECT_PART("longer than 4095 bytes", run.err);
	EXPECT_EQ(1, rig_frames(self->rig));

	CTL(0, "set scale text=-5");
	EXPECT_STREQ("-5", rig_view(self->scale)->text);
	CTL(0, "set bus0 'new_display=ldn-m1 2 digits=4'");
	EXPECT_STREQ("4", rig_read("/sys/class/leddisplay/1", "num_chars"));
}

TEST_F(tool, set_tells_a_refusal_from_silence)
{
	rig_refuse_next(self->scale, 1, 2);
	CTL(3, "set scale text=1");
	EXPECT_PART("menu", run.err);

	rig_inject(self->rig, (struct rig_fault){ .corrupt_reply = true });
	CTL(4, "set scale text=2");
	EXPECT_PART("only damaged replies from address 1", run.err);
	CTL(4, "set scale text=3");
	EXPECT_PART("offline", run.err);
	EXPECT_PART("leddisplayctl doctor", run.err);
}

#define RETRIES_JSON "{\"type\":\"int\",\"read\":true,\"write\":true,\"command\":false,\"min\":0,\"max\":255}"
#define ECHO_JSON "{\"type\":\"enum\",\"read\":true,\"write\":true,\"command\":false,\"choices\":[\"auto\",\"on\",\"off\"]}"

TEST_F(tool, get)
{
	CTL(0, "set scale text=12.5 blink=1 brightness=7 color=red");
	CTL(0, "get scale text Brightness");
	EXPECT_STREQ("text=12.5\nbrightness=7\n", run.out);
	CTL(0, "get --json scale text blink brightness color");
	EXPECT_STREQ("{\"text\":\"12.5\",\"blink\":true,\"brightness\":7,\"color\":\"red\"}\n",
		     run.out);
	CTL(0, "get scale");
	EXPECT_PART("\nmodel=ldn-modbus\n", run.out);
	EXPECT_PART("\nstatistics/frames_sent=1\n", run.out);

	CTL(0, "get --describe scale brightness color");
	EXPECT_STREQ("brightness                     rw-  int 0 to 15\n"
		     "color                          rw-  enum default red green yellow\n",
		     run.out);
	CTL(0, "get --describe --json bus0 retries local_echo");
	EXPECT_STREQ("{\"retries\":" RETRIES_JSON ",\"local_echo\":" ECHO_JSON "}\n", run.out);

	CTL(3, "get --json scale text 'no\033[2Jsuch'");
	EXPECT_STREQ("", run.out);
	EXPECT_PART("no property 'no\\x1b[2Jsuch'", run.err);
	CTL(3, "get bus0 new_display");
}

TEST_F(tool, get_from_a_sign)
{
	struct rig_display *sign = rig_add(self->rig, "guidance-sign 2");

	ASSERT_NE(NULL, sign);
	ASSERT_EQ(0, rig_write(sign->dir, "text", "慢 \"a\\\nb"));
	CTL(0, "get 1 text");
	EXPECT_STREQ("慢 \"a\\\nb\n", run.out);
	CTL(0, "get 1 text address");
	EXPECT_STREQ("text=慢 \"a\\\\\\nb\naddress=2\n", run.out);
	CTL(0, "get --json 1 text");
	EXPECT_STREQ("{\"text\":\"慢 \\\"a\\\\\\u000ab\"}\n", run.out);

	rig_mute(sign, true);
	CTL(4, "get 1");
	EXPECT_PART("\nstatus=offline", run.out);
}

/* Every system has C.UTF-8, and a copy that names another encoding does for a legacy locale. */
static void make_latin1_locale(struct __test_metadata *_metadata)
{
	static char bytes[1 << 20];
	size_t len = read(open("/usr/lib/locale/C.utf8/LC_CTYPE", O_RDONLY), bytes, sizeof(bytes));
	char *name;

	ASSERT_GT(sizeof(bytes), len);
	name = memmem(bytes, len, "UTF-8", sizeof("UTF-8"));
	ASSERT_NE(NULL, name);
	memcpy(name, "L1", sizeof("L1"));
	ASSERT_EQ(0, mkdir("/tmp/latin", 0755));
	write_file("/tmp/latin/LC_CTYPE", bytes, len);
	setenv("LOCPATH", "/tmp", 1);
	setenv("LC_ALL", "latin", 1);
}

TEST_F(tool, text_in_the_locale)
{
	struct rig_display *matrix = rig_add(self->rig, "bidisp3 2 label=entrée");

	ASSERT_NE(NULL, matrix);
	setenv("LC_ALL", "C", 1);
	CTL(0, "set entrée text=Süd");
	EXPECT_STREQ("Süd", rig_view(matrix)->text);
	CTL(3, "set 1 text=caf\xe9");
	EXPECT_PART("locale", run.err);

	make_latin1_locale(_metadata);
	CTL(0, "set entr\351e text=caf\xe9");
	EXPECT_STREQ("café", rig_view(matrix)->text);
	CTL(0, "get 1 text");
	EXPECT_STREQ("caf\xe9\n", run.out);
	CTL(0, "get --json 1 text");
	EXPECT_STREQ("{\"text\":\"café\"}\n", run.out);

	run_start(&run, "leddisplayctl feed 1");
	run_send(&run, "20\xb0\n");
	EXPECT_EQ(0, run_finish(&run));
	EXPECT_STREQ("20°", rig_view(matrix)->text);
}

TEST_F(tool, feed_takes_any_line_end)
{
	static const struct {
		const char *input, *shown;
	} steps[] = {
		{ "\ufeff1\n", "1" }, { "2\r\n", "2" }, { "3\r", "3" }, { "\n", "3" },
		{ "4\n\r", "4" }, { "5", "4" }, { "6\n", "56" }, { "\n", "" },
	};

	run_start(&run, "leddisplayctl feed scale");
	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		run_send(&run, steps[i].input);
		rig_sleep_ms(100);
		EXPECT_TRUE(RIG_WAIT(rig_shows(self->scale, steps[i].shown), 5000))
			TH_LOG("step %zu", i);
	}
	EXPECT_EQ(0, run_finish(&run));
	EXPECT_STREQ("", run.err);

	run_start(&run, "leddisplayctl feed scale");
	run_send(&run, "6\n7");
	EXPECT_EQ(0, run_finish(&run));
	EXPECT_STREQ("7", rig_view(self->scale)->text);
}

TEST_F(tool, feed_refuses_a_line_that_was_cut_off)
{
	run_start(&run, "leddisplayctl feed scale");
	run_send(&run, "1240\n");
	EXPECT_TRUE(RIG_WAIT(rig_shows(self->scale, "1240"), 5000));
	run_send(&run, "12");
	EXPECT_EQ(3, run_finish(&run));
	EXPECT_STREQ("1240", rig_view(self->scale)->text);
	EXPECT_PART("line 2 is not shown: it has no line end", run.err);
}

TEST_F(tool, feed_reports_the_displays_refusal_while_it_runs)
{
	rig_refuse_next(self->scale, 1, 2);
	run_start(&run, "leddisplayctl feed scale");
	run_send(&run, "1\n");
	EXPECT_TRUE(RIG_WAIT(rig_contains(self->scale->dir, "last_error", "exception 02"), 5000));
	run_send(&run, "2\n");
	EXPECT_TRUE(run_prints(&run, "a line is not shown: the display refused"));
	EXPECT_EQ(3, run_finish(&run));
}

TEST_F(tool, feed_shows_the_latest)
{
	char lines[2000] = "", *end = lines;

	ASSERT_EQ(0, rig_write(self->rig->bus, "baud", "1200"));
	for (int i = 1; i <= 200; i++)
		end += sprintf(end, "%d\n", i);
	run_start(&run, "leddisplayctl feed scale");
	run_send(&run, lines);
	EXPECT_EQ(0, run_finish(&run));
	EXPECT_STREQ("200", rig_view(self->scale)->text);
	EXPECT_GT(20, rig_frames(self->rig));
}

TEST_F(tool, feed_goes_on_after_a_refused_line)
{
	char long_line[5000] = "";

	memset(long_line, ' ', sizeof(long_line) - 1);
	long_line[0] = '9';
	run_start(&run, "leddisplayctl feed scale");
	run_send(&run, "1234567\n1234568\n5\n");
	run_send(&run, long_line);
	run_send(&run, "9\n");
	ASSERT_EQ(4, write(run.input, "6\0007\n", 4));
	EXPECT_EQ(3, run_finish(&run));
	EXPECT_STREQ("5", rig_view(self->scale)->text);
	EXPECT_PART("line 1 is not shown: text needs 7 digits", run.err);
	EXPECT_EQ(NULL, strstr(run.err, "line 2"));
	EXPECT_PART("line 4 is not shown: it is too long", run.err);
	EXPECT_PART("line 5 is not shown: it has a NUL", run.err);
}

TEST_F(tool, feed_outlasts_a_silent_display)
{
	rig_mute(self->scale, true);
	run_start(&run, "leddisplayctl feed scale");
	run_send(&run, "1\n");
	EXPECT_TRUE(run_prints(&run, "does not answer"));
	run_send(&run, "2\n");
	rig_mute(self->scale, false);
	EXPECT_TRUE(run_prints(&run, "answers again"));
	EXPECT_TRUE(RIG_WAIT(rig_shows(self->scale, "2"), 1000));

	rig_mute(self->scale, true);
	run_send(&run, "3\n");
	EXPECT_EQ(4, run_finish(&run));
	EXPECT_PART("no reply from address 1", run.err);
}

TEST_F(tool, feed_ends_with_its_display)
{
	run_start(&run, "leddisplayctl feed scale");
	run_send(&run, "1\n");
	ASSERT_TRUE(RIG_WAIT(rig_shows(self->scale, "1"), 5000));
	ASSERT_EQ(0, rig_hang_up(self->rig));
	EXPECT_TRUE(run_prints(&run, "No such device"));
	EXPECT_EQ(5, run_finish(&run));
}

TEST_F(tool, monitor)
{
	run.user = NOBODY;
	run_start(&run, "leddisplayctl monitor");
	ASSERT_TRUE(run_prints(&run, " present display 0 (scale): unknown\n"));
	ASSERT_NE(NULL, rig_add(self->rig, "ldn-m1 2 digits=6"));
	EXPECT_TRUE(run_prints(&run, " add     display 1: unknown\n"));
	ASSERT_EQ(0, rig_write(self->scale->dir, "text", "1"));
	EXPECT_TRUE(run_prints(&run, " status  display 0 (scale): online\n"));
	ASSERT_EQ(0, rig_write(self->scale->dir, "status", "net"));
	EXPECT_TRUE(run_prints(&run, " status  display 0 (scale): online net\n"));
	ASSERT_EQ(0, rig_write(self->rig->bus, "delete_display", "1"));
	EXPECT_TRUE(run_prints(&run, " remove  display 0 (scale)\n"));
	ASSERT_EQ(0, rig_write("/sys/class/leddisplay/1", "text", "1"));
	EXPECT_TRUE(run_prints(&run, " status  display 1: online\n"));
	EXPECT_EQ(0, run_stop(&run, SIGINT));

	CTL(1, "monitor --frames");
	EXPECT_PART("needs root", run.err);
}

TEST_F(tool, monitor_follows_what_is_shown)
{
	struct rig_display *sign;

	ASSERT_EQ(0, rig_write(self->scale->dir, "text", "1"));
	run.user = NOBODY;
	run_start(&run, "leddisplayctl monitor --shown");
	ASSERT_TRUE(run_prints(&run, " shown   display 0 (scale): shown=1\n"));
	ASSERT_EQ(0, rig_write(self->scale->dir, "color", "green"));
	EXPECT_TRUE(run_prints(&run, " shown   display 0 (scale): shown_color=green\n"));

	sign = rig_add(self->rig, "bidisp3 2");
	ASSERT_NE(NULL, sign);
	ASSERT_EQ(0, rig_write(self->rig->bus, "delete_display", "1"));
	EXPECT_TRUE(run_prints(&run, " remove  display 0 (scale)\n"));
	ASSERT_EQ(0, rig_write(sign->dir, "area12/text", "a\\b"));
	EXPECT_TRUE(run_prints(&run, " shown   display 1: area12/shown=a\\\\b\n"));
	EXPECT_EQ(0, run_stop(&run, SIGINT));

	run_start(&run, "leddisplayctl monitor --shown --json");
	EXPECT_TRUE(run_prints(&run, "\"property\":\"area12/shown_blink\",\"value\":\"0\"}\n"));
	EXPECT_EQ(0, run_stop(&run, SIGINT));
}

#define PRESENT_JSON ",\"event\":\"present\",\"display\":0,\"label\":\"scale\",\"status\":\"unknown\"}\n"

TEST_F(tool, monitor_frames)
{
	char expected[256];
	glob_t instances;

	run_start(&run, "leddisplayctl monitor --frames --json");
	ASSERT_TRUE(run_prints(&run, PRESENT_JSON));
	ASSERT_EQ(0, rig_write(self->scale->dir, "brightness", "9"));
	ASSERT_EQ(0, rig_write(self->scale->dir, "text", "123456"));
	EXPECT_GT(rig_frame(self->rig, 1)->burst.len, 16);
	EXPECT_TRUE(run_prints(&run, "\"rx\",\"bus\":0,\"bytes\":\"01 10 00 00 00 05 "));
	sprintf(expected, ",\"event\":\"tx\",\"bus\":0,\"bytes\":\"%s\"}\n",
		rig_frame_hex(self->rig, 1));
	EXPECT_NE(NULL, strcasestr(run.out, expected));
	EXPECT_GT(60, llabs(atoll(strrchr(run.out, '{') + strlen("{\"time_us\":")) / 1000000 -
			    time(NULL)));

	rig_send_bytes(self->rig, 0, "hi", 2);
	EXPECT_TRUE(run_prints(&run, ",\"event\":\"drop\",\"bus\":0,\"bytes\":\"68"));
	EXPECT_EQ(0, run_stop(&run, SIGTERM));
	EXPECT_EQ(GLOB_NOMATCH, glob("/sys/kernel/tracing/instances/leddisplayctl-*", 0, NULL,
				     &instances));
}

TEST_F(tool, dots)
{
	struct rig_display *sign = rig_add_as(self->rig, NULL, "guidance-sign 2");

	/* Text modules 2 by 2, and three of the band; 6 dots each. */
	ASSERT_NE(NULL, sign);
	rig_set_register(sign, 0x1082, 0x0202);
	rig_set_register(sign, 0x1086, 0x0306);
	rig_lock(self->rig);
	sim_set_dot(sign->sim, SIM_TEXT_SHOWN_DOTS, 1, 0, 1);
	sim_set_dot(sign->sim, SIM_TEXT_SHOWN_DOTS, 4, 5, 10);
	sim_set_dot(sign->sim, SIM_BAND_FAULT_DOTS, 3, 1, 15);
	rig_unlock(self->rig);
	ASSERT_EQ(0, rig_write(self->rig->bus, "new_display", "guidance-sign 2"));

	CTL(0, "dots --width 3 1");
	EXPECT_STREQ("1   2\n1.. ...\n... ...\n\n3   4\n... ...\n... ..a\n", run.out);
	CTL(0, "dots --band --faults --width 6 1");
	EXPECT_STREQ("1      2      3\n...... ...... .f....\n", run.out);
	CTL(0, "dots --band --faults --module 3 --count 2 --json 1");
	EXPECT_STREQ("[{\"module\":3,\"dots\":[0,15]}]\n", run.out);

	CTL(3, "dots --module 5 1");
	EXPECT_PART("modules 1 to 4", run.err);
	CTL(3, "dots scale");
	rig_mute(sign, true);
	CTL(4, "dots --module 1 1");
}

TEST_F(tool, a_lack_of_descriptors_is_not_blamed_on_the_display)
{
	static const char *const names[] = {
		"scale", "/dev/leddisplay0", "/sys/class/leddisplay/0"
	};
	unsigned int failures = 0;

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		for (int most = 4; most < 10; most++) {
			if (!run_whole(&run, "sh -c 'ulimit -n %d; leddisplayctl get %s text'",
				       most, names[i]))
				continue;
			EXPECT_PART("Too many open files", run.err) TH_LOG("%s", names[i]);
			failures++;
		}
	}
	EXPECT_LT(0, failures);
}

TEST_HARNESS_MAIN
