// SPDX-License-Identifier: GPL-2.0
/* leddisplayctl setup, with a user who answers by what the simulator shows. */
#include <fcntl.h>
#include <signal.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include "kselftest_harness.h"
#include "random.h"
#include "rig.h"
#include "run.h"

#define FOLDER		"/etc/leddisplay/"
#define PORT		"/dev/ttyWIRE3"
#define MOST_ANSWERS	60

static struct run run;

struct user {
	struct rig_display *display;
	char spec[128];
	const char *plate;
	unsigned int digits;
	const char *label;
	const char *port;	/* if it is not PORT */
	bool keeps_files;
	/* It leaves the question that has these words unanswered. */
	const char *stops_at;
	/* For the scale: its port, and its frames with the weights that they stand for. */
	int scale_fd;
	struct load {
		const char *frame, *weight;
	} loads[2];

	size_t read;			/* of the output */
	unsigned int questions;		/* until a line has passed the check */
	unsigned int loads_shown;
	bool has_line;
};

FIXTURE(setup) {
	struct rig *rig;
	struct user user;
};

FIXTURE_SETUP(setup)
{
	make_mounts_private();
	cover_with_empty_folder("/tmp");
	mkdir(FOLDER, 0755);
	cover_with_empty_folder(FOLDER);
	ASSERT_EQ(0, chdir("/tmp"));
	unbind_serdev_buses();
	self->rig = rig_start(RIG_BARE_TTY, 0, NULL);
	ASSERT_NE(NULL, self->rig);
}

FIXTURE_TEARDOWN(setup)
{
	rig_stop(self->rig);
}

static void put_on_bench(struct rig *rig, struct user *user, struct wire_format format)
{
	user->label = "yard";
	user->display = rig_add_as(rig, NULL, user->spec);
	rig_lock(rig);
	user->display->format = format;
	rig_unlock(rig);
}

static bool has_ended(void)
{
	siginfo_t child = { };

	return !waitid(P_PID, run.pid, &child, WEXITED | WNOHANG | WNOWAIT) && child.si_pid;
}

/* NULL once it has ended. */
static const char *next_question(struct user *user)
{
	for (unsigned int waited = 0; waited < 20 * 1200 && !has_ended(); waited++) {
		ssize_t len = pread(run.out_fd, run.out, sizeof(run.out) - 1, 0);
		const char *frame = user->loads_shown ? user->loads[user->loads_shown - 1].frame :
							"";

		run.out[len] = '\0';
		if (len > user->read && !strcmp(run.out + len - 2, "> ")) {
			user->read = len;
			return (strrchr(run.out, '\n') ?: run.out - 1) + 1;
		}
		if (*frame)
			dprintf(user->scale_fd, "%s", frame);
		rig_sleep_ms(50);
	}

	return NULL;
}

static const char *lit(struct user *user)
{
	const char *text = rig_view(user->display)->text;

	return text + strspn(text, " ");
}

/* Whether all of @listed comes by, and nothing else. */
static bool sees_just(struct user *user, const char *listed)
{
	unsigned int seen = 0, count = 0;
	char texts[4][32];
	int used;

	while (count < 4 && sscanf(listed, " %31[^ ?]%n", texts[count], &used) == 1) {
		listed += used;
		count++;
	}
	for (int look = 0; look < 20; look++) {
		unsigned int i = 0;

		while (i < count && strcmp(texts[i], lit(user)))
			i++;
		seen |= 1 << i;
		rig_sleep_ms(500);
	}

	return seen == (1 << count) - 1;
}

static const char *answer_about_the_display(struct user *user, const char *question)
{
	static char text[64];

	if (strstr(question, "want to set up"))
		return "y";
	if (strstr(question, "plate") || strstr(question, "Which model"))
		return user->plate;
	if (strstr(question, "What is lit"))
		return lit(user);
	if (strstr(question, "in turn:")) {
		user->has_line = sees_just(user, strchr(question, ':') + 1);
		return user->has_line ? "YES\r" : " n";
	}
	if (strstr(question, "Its speed") || strstr(question, "Its format"))
		return "";
	if (strstr(question, "nothing but displays"))
		return "y";

	sprintf(text, "%u", strstr(question, "Its address") ? sim_address(user->display->sim) :
							      user->digits);
	return text;
}

static const char *answer(struct user *user, const char *question)
{
	if (strstr(question, "Replace it"))
		return user->keeps_files ? "n" : "y";
	if (!user->has_line) {
		user->questions++;
		return answer_about_the_display(user, question);
	}

	if (strstr(question, "Is it gone"))
		return strpbrk(lit(user), "0123456789") ? "n" : "y";
	if (strstr(question, "power cut"))
		return "n";
	if (strstr(question, "Its label"))
		return user->label;
	if (strstr(question, "scale's port") && user->scale_fd)
		return ptsname(user->scale_fd);
	if (strstr(question, "indicator") && user->loads_shown < 2)
		return user->loads[user->loads_shown++].weight;

	return "";
}

static void converse(struct user *user, const char *flags)
{
	const char *question;

	run_start(&run, "leddisplayctl setup %s %s", flags, user->port ?: PORT);
	for (int i = 0; i < MOST_ANSWERS && (question = next_question(user)); i++) {
		if (user->stops_at && strstr(question, user->stops_at))
			return;
		dprintf(run.input, "%s\n", answer(user, question));
	}
}

static bool set_up_ends_with(struct user *user, const char *flags, int code)
{
	converse(user, flags);

	return run_ended_with(&run, code, run_finish(&run));
}

/* With the saved file, each number is either refused or lit with its value. */
static bool file_shows_no_wrong_number(struct user *user)
{
	static const char *const numbers[] = {
		"1", "98", "-4", "0.5", "-8.76", "321", "9876", "33000", "65535", "654321",
		"-40000",
	};
	unsigned int shown = 0, wrong = 0;
	static struct run attach;

	run_start(&attach, "leddisplayctl attach --config " FOLDER "yard.conf");
	if (!run_prints(&attach, "display"))
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++) {
		if (rig_write("/sys/class/leddisplay/0", "text", numbers[i]))
			continue;
		shown++;
		if (atof(lit(user)) != atof(numbers[i]))
			wrong += printf("# '%s' is lit for %s\n", lit(user), numbers[i]);
	}

	return !run_stop(&attach, SIGTERM) && shown && !wrong;
}

static void draw_sem(struct user *user, unsigned int address, bool is_dnc)
{
	user->plate = is_dnc ? "dnc" : PICK("LDN", "ldw");
	user->digits = is_dnc ? 2 + below(5) : 4 + below(5);
	sprintf(user->spec, "%s-modbus %u digits=%u value-type=%s dp-mode=%u",
		is_dnc ? "dnc" : "ldn", address, user->digits,
		PICK("int", "uint", "long", "ulong", "ilong", "iulong", "str1", "str2", "str3",
		     "str4", "str5", "str6", "str7", "str8"),
		below(MIN(user->digits, is_dnc ? 3 : 5)));
}

/* Each Modbus model in turn, and those with a long menu more often. */
static void draw_display(struct user *user, unsigned int turn)
{
	static const char *const others[] = {
		"ldn-m1", "led-485", "fema-b", "dm56a04", "dm36b06", "bidisp3", "guidance-sign",
	};
	unsigned int address = below(10) ? 1 + below(16) : 17 + below(231);
	const char *model = others[turn / 2 % ARRAY_SIZE(others)];

	if (turn % 2) {
		draw_sem(user, address, turn % 6 == 1);
		return;
	}

	user->plate = strcmp(model, "ldn-m1") ? model : "LDN";
	user->digits = 4 + below(3);
	sprintf(user->spec, "%s %u", model, address);
	if (turn / 2 % ARRAY_SIZE(others) < 3)
		sprintf(strchr(user->spec, '\0'), " digits=%u", user->digits);
	if (!strcmp(model, "fema-b") && below(2))
		strcat(user->spec, " value-type=ilong");
}

TEST_F_TIMEOUT(setup, ends_at_a_right_line_after_few_questions, 20000)
{
	const unsigned int displays = from_environment("LEDDISPLAY_DISPLAYS", 28);
	unsigned int by_questions[MOST_ANSWERS + 1] = { }, quick = 0;
	struct user *user = &self->user;

	TH_LOG("seed %u", seed_from_environment());
	for (unsigned int turn = 0; turn < displays; turn++) {
		struct wire_format format = { atoi(PICK("9600", "19200")), "8E1" };

		*user = (struct user){ };
		draw_display(user, turn);
		if (!below(5) && atoi(strchr(user->spec, ' ')) <= 16)
			format = (struct wire_format){ atoi(PICK("4800", "38400")), "8N2" };
		put_on_bench(self->rig, user, format);

		EXPECT_TRUE(set_up_ends_with(user, "", 0)) TH_LOG("%s", user->spec);
		EXPECT_TRUE(file_shows_no_wrong_number(user)) TH_LOG("%s: %s", user->spec, run.out);
		EXPECT_EQ(0, rig_counters(user->display).stored_writes) TH_LOG("%s", user->spec);
		by_questions[user->questions]++;
		quick += user->questions <= 6;

		rig_stop(self->rig);
		unlink(FOLDER "yard.conf");
		self->rig = rig_start(RIG_BARE_TTY, 0, NULL);
	}

	for (unsigned int i = 0; i <= MOST_ANSWERS; i++)
		if (by_questions[i])
			TH_LOG("%u questions: %u displays", i, by_questions[i]);
	EXPECT_LE(9 * displays, 10 * quick);
}

static struct user *bench_has(FIXTURE_DATA(setup) * self, const char *spec, const char *plate)
{
	self->user = (struct user){ .plate = plate, .digits = 6 };
	sprintf(self->user.spec, "%s", spec);
	put_on_bench(self->rig, &self->user, (struct wire_format){ 9600, "8N1" });

	return &self->user;
}

TEST_F_TIMEOUT(setup, writes_the_file_and_a_report_with_no_name, 300)
{
	struct user *user = bench_has(self, "ldn-modbus 3 value-type=ilong dp-mode=3", "LDN");

	ASSERT_TRUE(set_up_ends_with(user, "", 0));
	EXPECT_STREQ("port = " PORT "\nbaud = 9600\nformat = 8N1\n"
		     "display = ldn-modbus 3 digits=6 value-type=ilong dp-mode=3 expire-ms=2000 label=yard",
		     rig_read(FOLDER, "yard.conf"));
	EXPECT_EQ(NULL, strpbrk(lit(user), "0123456789"));
	EXPECT_RUN(0, "cat leddisplay-report.txt");
	EXPECT_PART("== Doctor ==", run.out);
	EXPECT_PART("1234.00  -1.23  0.05  70.00: right", run.out);
	EXPECT_EQ(NULL, strstr(run.out, "yard"));
}

TEST_F_TIMEOUT(setup, writes_to_nothing_unconfirmed, 300)
{
	struct user *user = bench_has(self, "dm36b06 1", "dm36b06");

	user->stops_at = "want to set up";
	converse(user, "--address 1-2");
	run_send(&run, "\nperhaps\nn\nn\n");
	EXPECT_EQ(4, run_finish(&run));
	EXPECT_EQ(0, rig_counters(user->display).writes);
	for (unsigned int i = 0; i < rig_frames(self->rig); i++)
		EXPECT_EQ(0, strncmp(rig_frame_hex(self->rig, i) + 3, "03", 2));
	EXPECT_FALSE(rig_exists(FOLDER, "yard.conf"));
}

TEST_F_TIMEOUT(setup, says_when_it_cannot, 300)
{
	struct user *user = bench_has(self, "ldn-modbus 1 digits=4 value-type=str5", "LDN");

	/* Miscounted, so every line overflows. */
	EXPECT_TRUE(set_up_ends_with(user, "", 3));
	EXPECT_PART("cannot find options", run.out);
	EXPECT_FALSE(rig_exists(FOLDER, "yard.conf"));
	EXPECT_TRUE(rig_exists("/tmp", "leddisplay-report.txt"));
}

TEST_F_TIMEOUT(setup, a_signal_leaves_the_bus_as_it_was, 300)
{
	struct user *user;

	rig_stop(self->rig);
	self->rig = rig_start(RIG_SERDEV, 38400, "8O1");
	ASSERT_NE(NULL, self->rig);
	user = bench_has(self, "ldn-m1 1 digits=6", "LDN");
	/* The only one, so it is found. */
	user->port = "";
	user->stops_at = "in turn";
	converse(user, "");
	EXPECT_STREQ("123456", lit(user));
	EXPECT_EQ(1, run_stop(&run, SIGINT));
	EXPECT_STREQ("------", lit(user));
	EXPECT_STREQ("38400", rig_read(self->rig->bus, "baud"));
	EXPECT_STREQ("8O1", rig_read(self->rig->bus, "word_format"));
	EXPECT_FALSE(rig_exists("/sys/class/leddisplay", "0"));

	ASSERT_EQ(0, rig_write(self->rig->bus, "new_display", "ldn-m1 2 digits=6"));
	EXPECT_RUN(1, "leddisplayctl setup bus0");
	EXPECT_PART("has displays", run.err);
}

#define OLD_SITE	"# Yard\r\nport = " PORT "\r\nbaud = 19200\r\nformat = 8E1\r\n" \
			"display = ldn-modbus 7 label=yard expire-ms=5000 expire-color=red\r\n"

TEST_F_TIMEOUT(setup, a_spare_takes_the_old_ones_place, 600)
{
	struct user *user = bench_has(self, "ldn-m1 1 digits=6", "LDN");

	write_text(FOLDER "site.conf", OLD_SITE);
	user->keeps_files = true;
	EXPECT_TRUE(set_up_ends_with(user, "", 3));
	EXPECT_RUN(0, "cat " FOLDER "site.conf");
	EXPECT_STREQ(OLD_SITE, run.out);

	*user = (struct user){ user->display, .plate = "LDN", .digits = 6, .label = "yard" };
	EXPECT_TRUE(set_up_ends_with(user, "", 0));
	EXPECT_PART("expire-color=red is left out", run.out);
	EXPECT_PART("attach --config " FOLDER "site.conf", run.out);
	EXPECT_STREQ("# Yard\nport = " PORT "\n# baud = 19200\n# format = 8E1\n"
		     "# display = ldn-modbus 7 label=yard expire-ms=5000 expire-color=red\n"
		     "baud = 9600\nformat = 8N1\ndisplay = ldn-m1 1 digits=6 expire-ms=5000 label=yard",
		     rig_read(FOLDER, "site.conf"));
}

TEST_F_TIMEOUT(setup, a_spare_must_share_its_neighbours_line, 300)
{
	write_text(FOLDER "site.conf", OLD_SITE "display = bidisp3 2\n");
	EXPECT_TRUE(set_up_ends_with(bench_has(self, "ldn-m1 1 digits=6", "LDN"), "", 3));
	EXPECT_PART("other displays on this wire run at 19200 8E1", run.out);
	EXPECT_EQ(NULL, strstr(rig_read(FOLDER, "site.conf"), "ldn-m1"));
}

TEST_F_TIMEOUT(setup, tries_the_options_of_a_display_with_no_replies, 3000)
{
	static const char *const specs[][2] = {
		{ "ldn-ascii 0", "ldn-ascii" },
		{ "ldn-ascii 5 checksum=lrc8 dp-mode=3", "ldn-ascii" },
		{ "ldn-ascii 1 end-marker=crlf", "ldn-ascii" },
		{ "ldn-ascii 2 config-bytes=3 checksum=xor0", "ldn-ascii" },
		{ "led-485-ascii 4 digits=6", "led-485-ascii" }, { "alpha 1", "alpha" },
	};
	char flags[64];

	for (size_t i = 0; i < ARRAY_SIZE(specs); i++) {
		struct user *user = bench_has(self, specs[i][0], NULL);

		sprintf(flags, "--model %s", specs[i][1]);
		EXPECT_TRUE(set_up_ends_with(user, flags, 0)) TH_LOG("%s", user->spec);
		EXPECT_EQ(0, rig_counters(user->display).erasures);
		EXPECT_PART(specs[i][1], rig_read(FOLDER, "yard.conf"));
		rig_mute(user->display, true);
		unlink(FOLDER "yard.conf");
	}
}

static struct user *bench_has_scale(FIXTURE_DATA(setup) * self)
{
	struct user *user = bench_has(self, "dm36b06 1", "dm36b06");

	user->scale_fd = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
	unlockpt(user->scale_fd);

	return user;
}

TEST_F_TIMEOUT(setup, finds_a_scales_kind_by_two_loads, 600)
{
	struct user *user = bench_has_scale(self);

	user->loads[0] = (struct load){ "\0021   38720    00\r\n", "38720" };
	user->loads[1] = (struct load){ "\0021+  18440 38720\r\n", "-18440 lb" };
	EXPECT_TRUE(set_up_ends_with(user, "", 0));
	EXPECT_EQ(2, user->loads_shown);
	EXPECT_PART("scale = toledo\n", rig_read(FOLDER, "yard.feed"));
	EXPECT_RUN(0, "leddisplayctl feed --check --config " FOLDER "yard.feed");
}

TEST_F_TIMEOUT(setup, describes_a_scale_so_that_both_loads_read, 600)
{
	struct user *user = bench_has_scale(self);

	user->loads[0] = (struct load){ "<P3;  1250.5;S>\r\n", "1250,5" };
	user->loads[1] = (struct load){ "<P3;   -20.0;S>\r\n", "-20.0" };
	EXPECT_TRUE(set_up_ends_with(user, "", 0));
	EXPECT_PART("frame = <P3;{weight:8};S>", rig_read(FOLDER, "yard.scale"));
	EXPECT_RUN(0, "leddisplayctl feed --check --config " FOLDER "yard.feed");
}

TEST_HARNESS_MAIN
