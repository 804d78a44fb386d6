// SPDX-License-Identifier: GPL-2.0
/* One feed to several displays, a socket and a pty, none of which may hold up another. */
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include "feed-fixture.h"

#define SOCKET		"/tmp/weight"
#define COPY		"/tmp/copy"
#define EXIT_SIGN	"ldn-modbus 2 value-type=str5 label=exit"
#define DIALOUT		20
#define FULL		"--when '<=0 Text=FULL color=red'"
#define FEW		"--when '< 10.0 color=yellow'"
#define ELSE		"--when 'ELSE color=green'"

static int connect_client(void)
{
	struct sockaddr_un address = { AF_UNIX, SOCKET };
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

	RIG_WAIT(!connect(fd, (struct sockaddr *)&address, sizeof(address)), 2000);
	rig_sleep_ms(50);
	return fd;
}

static const char *waiting_in(int fd)
{
	static char text[4096];
	ssize_t len = read(fd, text, sizeof(text) - 1);

	text[len > 0 ? len : 0] = '\0';
	return text;
}

static void weigh(int grams)
{
	dprintf(run.input, "S S %10d g\r\n", grams);
}

TEST_F(tool, readers_that_stop_hold_nothing_up)
{
	struct rig_display *other = rig_add(self->rig, EXIT_SIGN);
	int client, reader;

	run_start(&run, "leddisplayctl feed --scale sics --publish " SOCKET " --copy-to " COPY
		  " scale exit");
	client = connect_client();
	reader = open(COPY, O_RDONLY | O_NOCTTY | O_NONBLOCK);
	ASSERT_LE(0, reader);

	/* More than a pipe, a socket and a pty hold. */
	for (int i = 1; i <= 6000; i++)
		weigh(i);
	SHOWS(self->scale, "6000");
	SHOWS(other, "6000");
	EXPECT_TRUE(run_prints(&run, "a client has stopped reading"));
	EXPECT_EQ(1, poll(&(struct pollfd){ client }, 1, 0));

	rig_sleep_ms(700);
	EXPECT_STREQ("", waiting_in(reader));
	weigh(7);
	rig_sleep_ms(50);
	EXPECT_STREQ("S S          7 g\r\n", waiting_in(reader));
	EXPECT_EQ(0, run_finish(&run));
	EXPECT_FALSE(rig_exists("/tmp", "weight"));
	EXPECT_NE(0, lstat(COPY, &(struct stat){ }));
}

TEST_F(tool, a_client_gets_each_reading_and_its_end)
{
	struct stat file;
	int client;

	ASSERT_EQ(0, rig_write(self->scale->dir, "expire_ms", "1000"));
	run_start(&run, "leddisplayctl feed --scale sics --publish " SOCKET " scale");
	weigh(11);
	SHOWS(self->scale, "11");
	client = connect_client();
	ASSERT_EQ(0, stat(SOCKET, &file));
	EXPECT_EQ(DIALOUT, file.st_gid);
	EXPECT_EQ(0660, file.st_mode & 0777);
	EXPECT_STREQ("", waiting_in(client));

	weigh(12);
	rig_sleep_ms(50);
	EXPECT_PART("\"state\":\"weight\",\"weight\":\"12\",\"unit\":\"g\",\"stable\":true,",
		    waiting_in(client));
	rig_sleep_ms(3000);
	EXPECT_EQ(1, count_parts(waiting_in(client), "\"state\":\"none\""));
	run_stop(&run, SIGTERM);
}

TEST_F(tool, only_what_a_dead_feed_has_left_is_replaced)
{
	const char *arguments = "--scale sics --publish " SOCKET " --copy-to " COPY " scale";
	static struct run first;

	run_start(&first, "leddisplayctl feed %s", arguments);
	close(connect_client());
	CTL(1, "feed %s", arguments);
	EXPECT_PART("in use", run.err);
	EXPECT_TRUE(rig_exists("/tmp", "weight"));
	CTL(1, "feed --scale sics --copy-to " COPY " scale");
	EXPECT_PART("in use", run.err);
	EXPECT_EQ(-SIGKILL, run_stop(&first, SIGKILL));
	ASSERT_EQ(0, lstat(SOCKET, &(struct stat){ }));
	ASSERT_EQ(0, lstat(COPY, &(struct stat){ }));
	CTL(0, "feed %s", arguments);

	write_file(SOCKET, "mine", 4);
	CTL(1, "feed --scale sics --publish " SOCKET " scale");
	EXPECT_PART(SOCKET, run.err);
	CTL(1, "feed --scale sics --copy-to " SOCKET " scale");
	EXPECT_PART(SOCKET, run.err);
	EXPECT_STREQ("mine", rig_read("/tmp", "weight"));
}

TEST_F(tool, a_busy_dead_or_deleted_display_holds_no_other_up)
{
	struct rig_display *other = rig_add(self->rig, EXIT_SIGN);
	char text[16];

	run_start(&run, "leddisplayctl feed --scale sics exit scale");
	/* Or its start would count against the first weight. */
	rig_sleep_ms(PAUSE_MS);
	rig_refuse_next(other, 1000, 6);
	for (int i = 10; i < 40; i++) {
		if (i == 20)
			rig_mute(other, true);
		if (i == 30)
			ASSERT_EQ(0, rig_write(self->rig->bus, "delete_display", "2"));
		weigh(i);
		sprintf(text, "%d", i);
		rig_sleep_ms(400);
		EXPECT_STREQ(text, rig_view(self->scale)->text);
	}
	EXPECT_EQ(5, run_finish(&run));
}

TEST_F(tool, only_its_own_display_waits_for_a_command)
{
	struct rig_display *sign = rig_add(self->rig, "bidisp3 2 label=gate");

	ASSERT_EQ(0, rig_write(sign->dir, "text", "6"));
	run_start(&run, "leddisplayctl feed --pairs gate scale");
	rig_sleep_ms(PAUSE_MS);
	rig_refuse_next(sign, 20, 6);
	run_send(&run, "clear=1\ntext=7\n");
	rig_sleep_ms(PAUSE_MS);
	EXPECT_STREQ("7", rig_view(self->scale)->text);
	EXPECT_STREQ("6", rig_view(sign)->text);
	/* The other has no such command. */
	EXPECT_EQ(3, run_finish(&run));
	EXPECT_STREQ("7", rig_view(sign)->text);
}

TEST_F(tool, no_line_is_lost_behind_a_command)
{
	struct rig_display *sign = rig_add(self->rig, "bidisp3 2 label=gate");

	run_start(&run, "leddisplayctl feed --pairs gate");
	rig_sleep_ms(PAUSE_MS);
	rig_refuse_next(sign, 20, 6);
	run_send(&run, "clear=1\ncolor=red\n");
	for (int i = 1; i <= 2000; i++)
		dprintf(run.input, "text=%d\n", i);
	EXPECT_EQ(0, run_finish(&run));
	EXPECT_STREQ("2000", rig_view(sign)->text);
	EXPECT_STREQ("red", rig_read(sign->dir, "color"));
}

TEST_F(tool, absent_labels_do_not_let_a_live_display_expire)
{
	char text[64], absent[256] = "";

	for (int address = 2; address < 42; address++) {
		sprintf(text, "ldn-modbus %d refresh-ms=0", address);
		ASSERT_NE(NULL, rig_add(self->rig, text));
	}
	for (int i = 0; i < 32; i++)
		sprintf(absent + strlen(absent), "a%d ", i);
	ASSERT_EQ(0, rig_write(self->scale->dir, "expire_ms", "1000"));
	run_start(&run, "leddisplayctl feed --reconnect --hold 60 %s scale", absent);
	run_send(&run, "11111\n");
	SHOWS(self->scale, "11111");

	for (int i = 0; i < 5; i++) {
		ASSERT_EQ(0, rig_write(self->rig->bus, "delete_display", "41"));
		ASSERT_EQ(0, rig_write(self->rig->bus, "new_display", text));
		rig_sleep_ms(600);
	}
	EXPECT_STREQ("11111", rig_view(self->scale)->text);
	run_stop(&run, SIGTERM);
}

TEST_F(tool, a_shared_label_is_warned_of_and_waited_out)
{
	struct rig_display *other = rig_add(self->rig, EXIT_SIGN);

	CTL(0, "attach --check --display 'bidisp3 1 label=a' --display 'bidisp3 2 label=a' /dev/x");
	EXPECT_PART("warning: two displays have the label a", run.err);
	EXPECT_STREQ("/dev/x\n", run.out);

	ASSERT_NE(NULL, rig_add(self->rig, "ldn-m1 3 digits=6 label=exit"));
	run_start(&run, "leddisplayctl feed --reconnect exit scale");
	run_send(&run, "5\n");
	SHOWS(self->scale, "5");
	EXPECT_TRUE(run_prints(&run, "two displays have that name"));
	ASSERT_EQ(0, rig_write(self->rig->bus, "delete_display", "3"));
	SHOWS(other, "5");
	EXPECT_EQ(0, run_finish(&run));
}

TEST_F(tool, the_first_rule_that_holds_adds_to_the_change)
{
	static const struct {
		const char *line, *text;
		enum sim_color color;
	} cases[] = {
		{ "0.4\n", "FULL", SIM_RED }, { "-1\n", "FULL", SIM_RED },
		{ "9,4\n", "9", SIM_YELLOW }, { "1e1\n", "10", SIM_GREEN },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_EQ(0, pipe_in("--decimals 0 " FULL " " FEW " " ELSE " scale",
				     cases[i].line));
		EXPECT_STREQ(cases[i].text, rig_view(self->scale)->text);
		EXPECT_EQ(cases[i].color, rig_view(self->scale)->color);
	}
	EXPECT_EQ(ARRAY_SIZE(cases), rig_frames(self->rig));

	EXPECT_EQ(0, pipe_in("--scale sics --when 'moving color=red' " ELSE " scale",
			     "S D 12 kg\r\n"));
	EXPECT_EQ(SIM_RED, rig_view(self->scale)->color);
}

TEST_F(tool, a_rule_reads_a_number_as_the_driver_does)
{
	const char *arguments = "--when '>30 color=red' " ELSE " gate";
	struct rig_display *sign = rig_add(self->rig, "bidisp3 2 label=gate");
	static const char *const cases[][2] = {
		{ "35.5 °C\n", "red" }, { "29,5°C\n", "green" }, { "42%\n", "red" },
		{ "-42%\n", "green" }, { "41,000.5\n", "red" }, { "none\n", "green" },
		{ "1 000 kg\n", "red" }, { "3 e9\n", "green" }, { "4e1 t\n", "red" },
		{ "\ufeff12\n", "green" }, { "\ufeff35\n", "red" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_EQ(0, pipe_in(arguments, cases[i][0])) TH_LOG("%s", run.err);
		EXPECT_STREQ(cases[i][1], rig_read(sign->dir, "color")) TH_LOG("%s", cases[i][0]);
	}

	EXPECT_EQ(3, pipe_in(arguments, "35 of 40\n"));
	EXPECT_PART("not one number", run.err);
	EXPECT_EQ(1, rig_read_number(sign->dir, "expired"));
	EXPECT_STREQ("red", rig_read(sign->dir, "color"));
}

TEST_F(tool, a_rule_that_one_display_refuses_takes_its_text_off)
{
	struct rig_display *numbers = rig_add(self->rig, "ldn-modbus 2 value-type=long label=exit");

	run_start(&run, "leddisplayctl feed " FULL " " ELSE " exit scale");
	run_send(&run, "1\n");
	SHOWS(numbers, "1");
	run_send(&run, "0\n");
	SHOWS(self->scale, "FULL");
	SHOWS(numbers, "======");
	EXPECT_EQ(3, run_finish(&run));
}

TEST_F(tool, a_value_never_becomes_a_pair)
{
	struct rig_display *matrix = rig_add(self->rig, "bidisp3 2 label=gate");

	EXPECT_EQ(0, pipe_in("--field a --when 'else color=green' gate",
			     "{\"a\":\"1\\\" color=red $(x)\"}\n"));
	EXPECT_STREQ("1\" color=red $(x)", rig_view(matrix)->text);
	EXPECT_STREQ("green", rig_read(matrix->dir, "color"));
}

TEST_F(tool, pairs_lose_the_texts_that_they_have_set_and_no_other)
{
	struct rig_display *board = rig_add(self->rig, "bidisp3 2 label=gate");

	ASSERT_EQ(0, rig_write(board->dir, "text", "7"));
	CTL(1, "feed --pairs --exec 'echo Area1/Text=42; echo area2/text=43; exit 1' gate");
	EXPECT_EQ(1, rig_read_number(board->dir, "area1/expired"));
	EXPECT_EQ(1, rig_read_number(board->dir, "area2/expired"));
	EXPECT_EQ(0, rig_read_number(board->dir, "expired"));
	CTL(1, "feed --pairs --exec 'echo area0/text=8; exit 1' gate");
	EXPECT_EQ(1, rig_read_number(board->dir, "expired"));
}

TEST_HARNESS_MAIN
