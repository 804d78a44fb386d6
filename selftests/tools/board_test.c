// SPDX-License-Identifier: GPL-2.0
/* A board at work: its sources, its holds, and what its displays do. */
#include "feed-fixture.h"
#include "network.h"
#include "random.h"

#define PATH		"/tmp/b.feed"
#define DASHES		"------"
#define MEMBER(name)	"[value " name "]\nfield = " name "\npartial = on\nhold = forever\n"
#define AT(name, place)	"[value " name "]\ninput = " SERVER "\nregister = " place "\n"

#define READS(display, file, wanted) \
	EXPECT_STREQ(wanted, await_file(display, file, wanted))

static const char *await_file(struct rig_display *display, const char *file, const char *wanted)
{
	return RIG_WAIT(!strcmp(wanted, rig_read(display->dir, file)), 5000) ?
	       wanted : rig_read(display->dir, file);
}

static void start_board(const char *text)
{
	write_text(PATH, text);
	run_start(&run, "leddisplayctl feed --reconnect --config " PATH);
}

static struct rig_display *add_matrix(struct rig *rig)
{
	struct rig_display *matrix = rig_add(rig, "bidisp3 2 label=matrix refresh-ms=0");

	if (run_whole(&run, "leddisplayctl set matrix area0/height=8 %s",
		      "area1/y=8 area1/height=8 area1/width=64 area1/show=1"))
		errx(EXIT_FAILURE, "%s", run.err);
	return matrix;
}

TEST_F(tool, a_ticking_clock_keeps_no_dead_value_lit)
{
	ASSERT_EQ(0, rig_write(self->scale->dir, "expire_ms", "600"));
	start_board("trust-clock = on\n[value n]\nhold = 3\n[show scale]\ntext = {n} {now:%S}\n");
	SHOWS(self->scale, DASHES);
	run_send(&run, "7\n");
	ASSERT_TRUE(RIG_WAIT(*rig_view(self->scale)->text == '7', 1000));
	EXPECT_FALSE(RIG_WAIT(*rig_view(self->scale)->text != '7', 2800));
	EXPECT_TRUE(RIG_WAIT(rig_shows(self->scale, DASHES), 300));
	EXPECT_FALSE(RIG_WAIT(!rig_shows(self->scale, DASHES), 3000));
	run_send(&run, "8\n");
	EXPECT_TRUE(run_prints(&run, "n is there"));
	EXPECT_PART("n is missing: its hold is over", run.err);
	run_stop(&run, SIGKILL);
	SHOWS(self->scale, DASHES);
}

TEST_F(tool, a_setting_is_sent_once_and_again_to_a_display_that_comes_back)
{
	start_board(MEMBER("n") "[show scale]\ntext = {n}\ncolor = green\n");
	run_send(&run, "{\"n\":5}\n");
	SHOWS(self->scale, "5");
	READS(self->scale, "shown_color", "green");
	rig_clear_log(self->rig);
	rig_sleep_ms(3000);
	EXPECT_EQ(0, rig_frames(self->rig));

	ASSERT_EQ(0, rig_write(self->scale->dir, "color", "red"));
	run_send(&run, "{\"n\":6}\n");
	SHOWS(self->scale, "6");
	EXPECT_STREQ("red", rig_read(self->scale->dir, "color"));

	rig_detach(self->rig);
	rig_power_cycle(self->scale);
	replug(self->rig, "");
	SHOWS(self->scale, "6");
	READS(self->scale, "shown_color", "green");
	run_stop(&run, SIGTERM);
	EXPECT_PART("has gone; waiting for it", run.err);
}

TEST_F(tool, no_green_outlives_its_test_under_anothers_text)
{
	start_board(MEMBER("n") "[show scale]\nwhen = n < 5 then color=green\nelse = color=red\n");
	run_send(&run, "{\"n\":1}\n");
	READS(self->scale, "color", "green");
	ASSERT_EQ(0, rig_write(self->scale->dir, "text", "11"));
	EXPECT_FALSE(RIG_WAIT(!rig_shows(self->scale, "11"), 1000));
	run_send(&run, "{\"n\":\"unavailable\"}\n");
	SHOWS(self->scale, DASHES);
	rig_write(self->scale->dir, "text", "12");
	SHOWS(self->scale, DASHES);
	run_stop(&run, SIGTERM);
	EXPECT_EQ(1, count_parts(run.err, "b.feed:5 sets nothing: n is not one number"));
}

TEST_F(tool, marks_go_with_their_weight)
{
	int port = plug_port();

	start_board("[value w]\nscale = st-gs\ninput = " PORT "\n" MEMBER("stop")
		    "[show scale]\ntext = {w}\nstatus = {w.status}\n"
		    "[show scale]\nif = stop = 1\ntext = StoP\n");
	ASSERT_TRUE(is_listening(port));
	run_send(&run, "{\"stop\":0}\n");
	dprintf(port, "ST,NT,+   1250kg\r\n");
	SHOWS(self->scale, "1250");
	EXPECT_TRUE(rig_view(self->scale)->stable && rig_view(self->scale)->net);
	run_send(&run, "{\"stop\":1}\n");
	SHOWS(self->scale, "StoP");
	EXPECT_STREQ("online", rig_read(self->scale->dir, "status"));
	rig_sleep_ms(2000);
	run_send(&run, "{\"stop\":0}\n");
	SHOWS(self->scale, DASHES);
	EXPECT_STREQ("online expired", rig_read(self->scale->dir, "status"));
	run_stop(&run, SIGTERM);
}

TEST_F(tool, what_the_driver_refuses_takes_only_its_own_text_off)
{
	struct rig_display *matrix = add_matrix(self->rig);

	start_board(MEMBER("a") MEMBER("b") MEMBER("c")
		    "[show matrix]\ntext = {a}\narea1/text = {b}\narea1/color = {c}\n"
		    "screen_on = 1\n");
	run_send(&run, "{\"a\":1,\"b\":2,\"c\":\"green\"}\n");
	READS(matrix, "area1/shown", "2");
	run_send(&run, "{\"a\":3,\"b\":4,\"c\":\"blue\"}\n");
	READS(matrix, "area1/expired", "1");
	READS(matrix, "shown", "3");
	run_send(&run, "{\"a\":\"\u4e2d\",\"c\":\"red\"}\n");
	READS(matrix, "area1/shown", "4");
	READS(matrix, "expired", "1");
	rig_sleep_ms(2000);
	run_stop(&run, SIGTERM);
	EXPECT_EQ(1, count_parts(run.err, "screen_on is not set"));
	EXPECT_EQ(1, count_parts(run.err, "area1/text is not shown"));
}

static void refuse_666(struct rig *rig, const struct wire_burst *request, void *display)
{
	if (memmem(request->data, request->len, "6\0006\0006", 5))
		rig_refuse_next(display, 1, 3);
	rig_serve(rig, request);
}

TEST_F(tool, what_the_display_refuses_comes_off_and_its_neighbour_stays)
{
	struct rig_display *matrix = add_matrix(self->rig);
	char line[32];

	rig_set_hook(self->rig, refuse_666, matrix);
	start_board(MEMBER("a") MEMBER("b") "[show matrix]\ntext = {a}\narea1/text = {b}\n");
	run_send(&run, "{\"a\":1,\"b\":2}\n");
	READS(matrix, "area1/shown", "2");
	run_send(&run, "{\"a\":3,\"b\":6666}\n");
	EXPECT_TRUE(run_prints(&run, "area1/text is not shown"));
	READS(matrix, "area1/expired", "1");
	READS(matrix, "shown", "3");

	rig_sleep_ms(1000);
	for (int count = 10; count < 60; count++) {
		sprintf(line, "{\"a\":%d}\n", count);
		run_send(&run, line);
		EXPECT_FALSE(RIG_WAIT(rig_contains(matrix->dir, "shown", "-"), 150));
		EXPECT_TRUE(rig_contains(matrix->dir, "area1/shown", "-"));
	}
	run_send(&run, "{\"b\":7}\n");
	READS(matrix, "area1/shown", "7");
	READS(matrix, "shown", "59");
	run_stop(&run, SIGTERM);
}

TEST_F(tool, a_value_that_dies_while_its_display_is_silent_is_not_lit_afterwards)
{
	start_board(MEMBER("n") "[show scale]\ntext = {n}\n");
	run_send(&run, "{\"n\":5}\n");
	SHOWS(self->scale, "5");
	rig_mute(self->scale, true);
	run_send(&run, "{\"n\":6}\n");
	EXPECT_TRUE(run_prints(&run, "does not answer"));
	run_send(&run, "{\"n\":null}\n");
	rig_sleep_ms(100);
	rig_mute(self->scale, false);
	SHOWS(self->scale, DASHES);
	run_stop(&run, SIGTERM);
}

TEST_F(tool, registers_that_lie_together_are_one_request)
{
	struct plc *plc = plc_new();

	plc->counts = true;
	make_network_private();
	run_plc(plc);
	start_board(AT("c", "1:13") "every = 100\n" AT("a", "1:10") AT("far", "1:15")
		    AT("b", "1:11") "value-type = ulong\n" AT("odd", "1:10") "bit = 0\n"
		    "[show scale]\ntext = {c - a}\n");
	SHOWS(self->scale, "0");
	EXPECT_FALSE(RIG_WAIT(!rig_shows(self->scale, "0"), 3000));
	run_stop(&run, SIGTERM);

	EXPECT_EQ(1, plc->connections);
	EXPECT_LT(30, plc->requests);
	for (int i = 0; i < PLC_SIZE; i++)
		EXPECT_EQ(i >= 10 && i <= 15 && i != 14, plc->was_read[i]);
}

TEST_F(tool, silent_devices_behind_a_gateway_take_no_others_value_off)
{
	struct plc *plc = plc_new();

	memset(&plc->is_silent[2], true, 3);
	plc->holding[0] = 42;
	make_network_private();
	run_plc(plc);
	start_board(AT("live", "1:0") AT("x", "2:0") AT("y", "3:0") AT("z", "4:0")
		    "[show scale]\ntext = {live}{x|}{y|}{z|}\n");
	/* Each must first be found to be silent. */
	EXPECT_TRUE(run_prints(&run, "z is missing: " SERVER ": Connection timed out"));
	SHOWS(self->scale, "42");
	EXPECT_FALSE(RIG_WAIT(!rig_shows(self->scale, "42"), 10000));
	memset(plc->is_silent, false, sizeof(plc->is_silent));
	EXPECT_TRUE(run_prints(&run, "z is there"));
	run_stop(&run, SIGTERM);
}

TEST_F(tool, each_run_of_a_silent_device_goes_missing_whatever_its_hold)
{
	struct plc *plc = plc_new();

	make_network_private();
	run_plc(plc);
	start_board(AT("a", "1:0") "hold = forever\n" AT("b", "1:10") "hold = forever\n"
		    AT("c", "1:20") "hold = forever\n[show scale]\ntext = {a|n}{b|n}{c|n}\n");
	SHOWS(self->scale, "0");
	plc->is_silent[1] = true;
	EXPECT_TRUE(RIG_WAIT(rig_shows(self->scale, "nnn"), 7000));
	run_stop(&run, SIGTERM);
}

TEST_F(tool, a_band_keeps_no_old_segment)
{
	struct rig_display *road = rig_add(self->rig, "guidance-sign 4 label=road");

	start_board(MEMBER("n") "[show road]\nband/segments = 0-{n}:green\n");
	run_send(&run, "{\"n\":9}\n");
	EXPECT_TRUE(RIG_WAIT(rig_contains(road->dir, "band/shown", "0-9:green"), 5000));
	run_send(&run, "{\"n\":3}\n");
	EXPECT_TRUE(RIG_WAIT(rig_contains(road->dir, "band/shown", "0-3:green"), 5000));
	run_stop(&run, SIGTERM);
}

TEST_F(tool, a_flood_does_not_keep_the_board_from_being_shown)
{
	start_board("[value n]\nexec = yes 5\nhold = 1\n[show scale]\ntext = {n}\n");
	SHOWS(self->scale, "5");
	run_stop(&run, SIGTERM);
}

TEST_F(tool, values_share_a_command_and_end_with_it)
{
	write_text("/tmp/source", "echo $$ >>/tmp/pids; echo '{\"a\":1,\"b\":2}'; exec sleep 99\n");
	write_text(PATH, MEMBER("a") "exec = exec sh /tmp/source\n" MEMBER("b")
		   "exec = exec sh /tmp/source\n[show scale]\ntext = {a + b}\n");
	run_start(&run, "leddisplayctl feed --config " PATH);
	SHOWS(self->scale, "3");
	ASSERT_LT(0, rig_read_number("/tmp", "pids"));
	kill(rig_read_number("/tmp", "pids"), SIGKILL);
	SHOWS(self->scale, DASHES);
	EXPECT_EQ(-SIGTERM, run_stop(&run, SIGTERM));
	EXPECT_PART("b is missing: its source has ended", run.err);
}

TEST_F(tool, a_board_needs_its_displays_once_each)
{
	write_text(PATH, "[show scale absent]\ntext = 1\n");
	CTL(5, "feed --config " PATH);
	write_text(PATH, "[show scale]\ntext = 1\n[show 0]\ntext = 2\n");
	CTL(2, "feed --config " PATH);
	EXPECT_PART("are one display", run.err);
	EXPECT_EQ(0, rig_frames(self->rig));
}

TEST_F(tool, doctor_and_the_journal_know_a_board)
{
	const char *board =
		"[value f]\nfile = /tmp/absent\n[value p]\ninput = /dev/absent\nhold = 1\n"
		"[show gate]\ntext = {now:%H:%M}\n[show scale none]\narea1/text = {f}\n";

	ASSERT_NE(NULL, rig_add(self->rig, "am03127 6 label=gate"));
	cover_with_empty_folder("/etc");
	EXPECT_RUN(0, "mkdir -p /etc/leddisplay /etc/systemd/system/multi-user.target.wants");
	write_text("/etc/systemd/system/multi-user.target.wants/leddisplay-feed@a.service", "");
	write_text("/etc/leddisplay/a.feed", board);
	write_text("/etc/leddisplay/b.feed", "[show gate]\ntext = {x}\n");
	CTL(1, "doctor");
	EXPECT_PART("there is no /tmp/absent", run.out);
	EXPECT_PART("there is no /dev/absent", run.out);
	EXPECT_PART("there is no display 'none'", run.out);
	EXPECT_PART("'scale' has no area1/text", run.out);
	EXPECT_PART("expire_ms of display 'gate' is 0", run.out);
	EXPECT_PART("'gate': pages or a clock", run.out);
	EXPECT_PART("b.feed:2:9: there is no value 'x'", run.out);

	start_board(board);
	EXPECT_TRUE(run_prints(&run, "p is missing: nothing has come yet"));
	EXPECT_PART("f is missing: /tmp/absent: No such file", run.err);
	EXPECT_PART("(gate): pages or a clock", run.err);
	run_stop(&run, SIGTERM);
}

/*
 * Random boards. Each text names its section and the values that it shows, so what is lit tells
 * what it needs. The oracle reads that, and works no board out.
 */
#define VALUES		4
#define SECTIONS	5
#define AREAS		2
#define MISSING		(-1)

struct drawn {
	int condition, limit, tested;	/* places of values, or MISSING */
	int shown, spare;		/* the second has a fallback */
	int area;
};

static void draw_board(struct drawn *drawn)
{
	FILE *file = fopen(PATH, "w");

	for (int i = 0; i < VALUES; i++)
		fprintf(file, "[value v%d]\nfield = v%d\npartial = on\nhold = 2\n", i, i);
	fputs("[show matrix]\narea0/color = red\narea1/color = red\n", file);

	for (int i = 0; i < SECTIONS; i++) {
		struct drawn *own = &drawn[i];

		own->condition = below(2) ? (int)below(VALUES) : MISSING;
		own->limit = below(10);
		own->tested = below(3) ? MISSING : (int)below(VALUES);
		own->shown = below(VALUES);
		own->spare = below(VALUES);
		own->area = below(AREAS);

		fprintf(file, "[show matrix]\narea%d/text = %c{v%d + 0}{v%d + 0|x}\n", own->area,
			'A' + i, own->shown, own->spare);
		if (!below(3))
			fputs("seconds = 0.7\n", file);
		if (own->condition != MISSING)
			fprintf(file, "if = v%d >= %d\n", own->condition, own->limit);
		if (own->tested != MISSING)
			fprintf(file, "when = v%d > 4 then area%d/color=green\nelse =\n",
				own->tested, own->area);
	}
	fclose(file);
}

static bool may_be_lit(const char *text, int area, const struct drawn *drawn, const int *values)
{
	const struct drawn *own = &drawn[*text - 'A'];

	return own->area == area && values[own->shown] != MISSING &&
	       text[1] == '0' + values[own->shown] &&
	       text[2] == (values[own->spare] == MISSING ? 'x' : '0' + values[own->spare]) &&
	       (own->condition == MISSING || values[own->condition] >= own->limit) &&
	       (own->tested == MISSING || values[own->tested] != MISSING);
}

static bool may_be_green(int area, const struct drawn *drawn, const int *values)
{
	for (int i = 0; i < SECTIONS; i++)
		if (drawn[i].area == area && drawn[i].tested != MISSING &&
		    values[drawn[i].tested] > 4)
			return true;
	return false;
}

/* One value changes, turns into null or a word, or falls silent. The others are repeated. */
static void take_step(int *values)
{
	int chosen = below(VALUES), fate = below(12);

	values[chosen] = fate < 3 ? MISSING : (int)below(10);
	if (fate < 2)
		dprintf(run.input, "{\"v%d\":%s}\n", chosen, fate ? "null" : "\"unavailable\"");
	for (int round = 0; round < (fate == 2 ? 6 : 1); round++) {
		for (int i = 0; i < VALUES; i++)
			if (values[i] != MISSING)
				dprintf(run.input, "{\"v%d\":%d}\n", i, values[i]);
		rig_sleep_ms(400);
	}
}

TEST_F_TIMEOUT(tool, no_text_stays_lit_that_needs_a_missing_value, 1200)
{
	static const char *const texts[AREAS] = { "shown", "area1/shown" };
	static const char *const colors[AREAS] = { "shown_color", "area1/shown_color" };
	struct rig_display *matrix = add_matrix(self->rig);
	unsigned int lit = 0, off = 0, green = 0;

	TH_LOG("seed %u", seed_from_environment());
	for (int board = 0; board < 20; board++) {
		int values[VALUES] = { MISSING, MISSING, MISSING, MISSING };
		struct drawn drawn[SECTIONS];

		draw_board(drawn);
		run_start(&run, "leddisplayctl feed --config " PATH);
		for (int step = 0; step < 30; step++) {
			take_step(values);
			for (int area = 0; area < AREAS; area++) {
				const char *text = rig_read(matrix->dir, texts[area]);
				bool is_lit = *text >= 'A' && *text < 'A' + SECTIONS;
				bool is_green = rig_contains(matrix->dir, colors[area], "green");

				off += !is_lit;
				lit += is_lit;
				green += is_lit && is_green;
				ASSERT_TRUE(!is_lit ||
					    (may_be_lit(text, area, drawn, values) &&
					     (!is_green || may_be_green(area, drawn, values))))
					TH_LOG("step %d: %s with %d %d %d %d\n%s", step, text,
					       values[0], values[1], values[2], values[3],
					       rig_read("/tmp", "b.feed"));
			}
		}
		ASSERT_EQ(-SIGTERM, run_stop(&run, SIGTERM)) TH_LOG("%s", run.err);
		CTL(0, "set matrix expired=1 area1/expired=1");
	}
	TH_LOG("%u lit, of which %u green; %u off", lit, green, off);
	EXPECT_TRUE(lit > 200 && off > 200 && green > 20);
}

TEST_HARNESS_MAIN
