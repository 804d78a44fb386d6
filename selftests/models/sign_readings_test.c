// SPDX-License-Identifier: GPL-2.0
/*
 * The signs under the other readings of their manuals, and with faults between two frames. The
 * driver shows the right thing or reports an error, and writes no stored setting without end.
 */
#include "bidisp3.h"
#include "fault.h"
#include "guidance-sign.h"
#include "models.h"

#define TRIES		3
#define BIDISP3		"bidisp3 1 refresh-ms=200"
#define GUIDANCE	"guidance-sign 1 refresh-ms=200"
#define ROADWORKS	"Roadworks ahead, limit "

/* Judges what a sign shows after each frame, and has one fault happen at one of them. */
static struct watch {
	struct rig_display *display;
	char old[SIM_TEXT_MAX], new[SIM_TEXT_MAX];
	unsigned int wrong;
	enum fault { NO_FAULT, CUT_CABLE, RESTART, LOST_REPLY, FAILURE, FAULTS } fault;
	int frames_to_fault;
} watch;

static void watch_frame(struct rig *rig, const struct wire_burst *request, void *context)
{
	enum fault fault = watch.frames_to_fault-- ? NO_FAULT : watch.fault;
	struct rig_fault loss = {
		.lose_request = fault == RESTART,
		.lose_reply = fault == LOST_REPLY,
	};
	const char *shown;

	if (fault == CUT_CABLE)
		rig_mute(watch.display, true);
	if (fault == RESTART)
		rig_power_cycle(watch.display);
	if (fault == FAILURE)
		rig_refuse_next(watch.display, 1, 4);
	rig_serve_with_fault(rig, request, &loss);

	shown = rig_view(watch.display)->text;
	if (*shown && strcmp(shown, watch.old) && strcmp(shown, watch.new) && !watch.wrong++)
		ksft_print_msg("'%s' shows between '%s' and '%s'\n", shown, watch.old, watch.new);
}

static int write_watched(struct _test_data_model *self, const char *text, enum fault fault,
			 int frame)
{
	rig_lock(self->rig);
	watch = (struct watch){ self->display, .fault = fault, .frames_to_fault = frame };
	snprintf(watch.old, sizeof(watch.old), "%s", model_view(self)->text);
	snprintf(watch.new, sizeof(watch.new), "%s", text);
	rig_set_hook(self->rig, watch_frame, NULL);
	rig_unlock(self->rig);

	return model_write(self, "text", text);
}

static bool is_online(struct _test_data_model *self)
{
	return rig_contains(self->display->dir, "status", "online");
}

TEST_F_TIMEOUT(model, a_text_is_old_new_or_nothing_after_every_frame, 600)
{
	static const struct {
		const char *spec, *old, *new;
		unsigned int copies;
	} changes[] = {
		{ GUIDANCE, ROADWORKS "80", ROADWORKS "120", 1 },
		{ GUIDANCE, ROADWORKS "120", "80", 1 },
		{ GUIDANCE, "1234567", "7654", 9 },
		{ GUIDANCE " max-write-registers=5", "80", "12000", 1 },
		{ BIDISP3, "abcdefg", "gfedc", 30 },
		{ BIDISP3, "abcdefg", "agfedcb", 20 },
	};
	char old[SIM_TEXT_MAX], new[SIM_TEXT_MAX];

	for_each(change, changes) {
		USE(change->spec);
		repeat(old, change->old, change->copies);
		repeat(new, change->new, change->copies);
		for (enum fault fault = CUT_CABLE; fault < FAULTS; fault++) {
			bool happened = true;

			for (int frame = 0; happened; frame++) {
				int result;

				rig_set_hook(self->rig, NULL, NULL);
				EXPECT_TRUE(RIG_WAIT(is_online(self), 3000));
				SET("refresh_ms", "60000");
				SET("text", old);
				result = write_watched(self, new, fault, frame);
				rig_lock(self->rig);
				happened = watch.frames_to_fault < 0;
				watch.fault = NO_FAULT;
				rig_mute(self->display, false);
				rig_unlock(self->rig);

				SET("refresh_ms", "500");
				ASSERT_TRUE(RIG_WAIT(rig_shows(self->display,
							       result == -EREMOTEIO ? old : new),
						     5000))
					TH_LOG("%s: fault %d, frame %d", self->spec, fault, frame);
				EXPECT_EQ(0, watch.wrong);
			}
		}
		rig_set_hook(self->rig, NULL, NULL);
	}
}

/* The start of a text arrives unconfirmed, and is refused when it is sent again. */
static void miss_then_refuse(struct rig *rig, const struct wire_burst *request, void *context)
{
	struct rig_fault fault = {};
	int *pieces = context;

	if (request->len > 200 && (*pieces)++)
		rig_refuse_next(rig->displays, 1, 3);
	else
		fault.lose_reply = request->len > 200;
	rig_serve_with_fault(rig, request, &fault);
}

TEST_F(model, no_part_of_a_first_text_stays_when_it_is_taken_back)
{
	char text[SIM_TEXT_MAX];
	int pieces = 0;

	USE("bidisp3 1");
	rig_set_hook(self->rig, miss_then_refuse, &pieces);
	SET_FAILS("text", repeat(text, "x", 200), EREMOTEIO);
	EXPECT_TRUE(RIG_WAIT(rig_shows(self->display, "----"), 1000));

	SET("area1/show", "1");
	pieces = 0;
	SET_FAILS("area1/text", text, EREMOTEIO);
	READS("area1/text", "");
	HOLDS(BIDISP3_AREA(1) + AREA_SHOW, 1);
	rig_set_hook(self->rig, NULL, NULL);
}

/* The last word is what last_error must mention, if the sign cannot do all that is asked. */
static const struct reading {
	const char *spec, *options, *blame;
} readings[] = {
	{ BIDISP3, "" },
	{ BIDISP3, "chars-from-20" },
	{ BIDISP3, "restore-keeps-text" },
	{ BIDISP3, "areas=11" },
	{ BIDISP3, "refuse-function=3", "exception 01" },
	{ BIDISP3, "refuse-function=16", "exception 01" },
	{ BIDISP3, "refuse-read=100", "exception 02" },
	{ BIDISP3, "ignore-write=100", "register 100" },
	{ BIDISP3, "ignore-write=513", "register 513" },
	{ GUIDANCE, "" },
	{ GUIDANCE, "read-back=shown" },
	{ GUIDANCE, "read-back=zeros", "does not read its text back" },
	{ GUIDANCE, "read-back=ones", "does not read its text back" },
	{ GUIDANCE, "read-back=refused", "does not read its text back" },
	{ GUIDANCE, "pieces=after-start" },
	{ GUIDANCE, "pieces=refused", "exception 02" },
	{ GUIDANCE, "pieces=ignored", "max-write-registers" },
	{ GUIDANCE, "watchdog-unit=tenths" },
	{ GUIDANCE, "watchdog-unit=none" },
	{ GUIDANCE, "no-line-break" },
	{ GUIDANCE, "no-virtual-link" },
	{ GUIDANCE, "band-read-back=whole" },
	{ GUIDANCE, "band-read-back=low-first" },
	{ GUIDANCE, "volatile-settings" },
	{ GUIDANCE, "refuse-function=3" },
	{ GUIDANCE, "refuse-read=0x1003" },
	{ GUIDANCE, "refuse-read=0x1081" },
	{ GUIDANCE, "ignore-write=0x1003", "1003H" },
	{ GUIDANCE, "refuse-write=0x1003", "exception 04" },
};

TEST_F_TIMEOUT(model, every_reading_shows_the_text_or_gives_an_error, 600)
{
	char long_text[SIM_TEXT_MAX];
	const char *const texts[] = { "80", long_text, "120" };

	for_each(reading, readings) {
		bool is_bidisp3 = !strcmp(reading->spec, BIDISP3), blamed = !reading->blame;
		unsigned int failures;
		unsigned long stored;

		USE_WITH(reading->spec, reading->options);
		/* For the log of a step that fails. */
		snprintf(self->spec, SPEC_MAX, "%s %s", reading->spec, reading->options);
		repeat(long_text, is_bidisp3 ? ROADWORKS "now " : ROADWORKS "120 ",
		       is_bidisp3 ? 5 : 2);
		failures = !!model_write(self, "blink", "1");
		failures += !!model_write(self, "brightness", "9");

		for_each(text, texts) {
			int result;

			rig_sleep_ms(1000);
			blamed = blamed ||
				 rig_contains(self->display->dir, "last_error", reading->blame);
			result = write_watched(self, *text, NO_FAULT, 0);
			failures += !!result;
			if (!result)
				SHOWS(*text);
			else
				EXPECT_EQ(-EREMOTEIO, result);
			EXPECT_TRUE(RIG_WAIT(rig_shows(self->display, result ? watch.old : *text),
					     500));
			EXPECT_EQ(0, watch.wrong);
			rig_set_hook(self->rig, NULL, NULL);
		}

		EXPECT_TRUE(blamed)
			step_log(STEP, "expected a mention of", reading->blame);
		if (!reading->blame) {
			EXPECT_EQ(0, failures);
			READS("last_error", "");
		}

		rig_sleep_ms(1000);
		stored = rig_counters(self->display).stored_writes;
		EXPECT_LE(stored, 2 * TRIES);
		rig_sleep_ms(1500);
		EXPECT_EQ(stored, rig_counters(self->display).stored_writes);
	}
}

TEST_F(model, what_a_sign_lacks_is_an_error)
{
	USE_WITH("bidisp3 1", "areas=11");
	SET("area10/text", "7");
	SET_FAILS("area11/text", "7", EREMOTEIO);
	SET("text", "120");

	USE_WITH("guidance-sign 1", "no-line-break");
	SET("text", "120");
	SET_FAILS("text", "1\n2", EREMOTEIO);
	SHOWS("120");
}

TEST_F(model, the_band_is_right_however_it_reads_back)
{
	static const char *const ways[] = { "band-read-back=whole", "band-read-back=low-first" };

	for_each(way, ways) {
		USE_WITH(GUIDANCE, *way);
		SET("band/segments", "0:red 1:green 175:yellow");
		rig_power_cycle(self->display);
		rig_sleep_ms(1000);
		HOLDS(SIGN_BAND, 0x1200);
		HOLDS(SIGN_BAND + 175 / 4, 0x0003);
	}
}

TEST_F(model, defaults_stand_in_for_what_cannot_be_read)
{
	static const char *const ways[] = { "read-back=refused", "read-back=ones" };

	for_each(way, ways) {
		USE_WITH(GUIDANCE, *way);
		PUT(SIGN_TEXT, '7' << 8);
		SET("area0/font_size", "2");
		SHOWS("7");
		SET("text", "120");
		SET("blink", "0");
		SHOWS("120");
		HOLDS(SIGN_EFFECT, 0x0100);
		HOLDS(SIGN_FONT, 0x0102);
		HOLDS(SIGN_PICTURE, 0);

		rig_sleep_ms(1500);
		rig_power_cycle(self->display);
		EXPECT_TRUE(RIG_WAIT(rig_shows(self->display, "120"), 500));
	}

	USE("guidance-sign 1");
	PUT(SIGN_CURRENTS, 0xffff);
	SET("light/current_red", "30");
	HOLDS(SIGN_CURRENTS, 30 << 8 | 25);
}

TEST_F(model, a_default_replaces_only_the_half_that_needs_it)
{
	USE("guidance-sign 1");
	PUT(SIGN_FONT, 0x0003);
	SET("text", "120");
	HOLDS(SIGN_FONT, 0x0103);
}

TEST_F(model, an_empty_text_is_sent_to_a_sign_that_reads_as_zeros)
{
	USE_WITH("guidance-sign 1", "read-back=zeros");
	PUT(SIGN_TEXT, '7' << 8);
	SHOWS("7");
	SET("text", "\n");
	SHOWS("");
}

TEST_F(model, a_long_text_that_is_repeated_stays_lit)
{
	char text[SIM_TEXT_MAX];

	USE("bidisp3 1 refresh-ms=60000");
	SET("text", repeat(text, "x", 200));
	rig_clear_log(self->rig);
	SET("text", text);
	EXPECT_EQ(1, rig_frames(self->rig));
	SHOWS(text);
}

TEST_F(model, a_setting_that_does_not_stick_gets_a_few_tries)
{
	USE_WITH(GUIDANCE, "ignore-write=0x4003");
	for (int round = 1; round <= 2; round++) {
		SET("light/current_red", "30");
		for (int i = 0; i < 20; i++) {
			SET("text", decimal(i));
			rig_sleep_ms(150);
		}
		EXPECT_EQ(round * TRIES, rig_counters(self->display).stored_writes);
		BLAMES("4003H");
	}
	READS("light/current_red", "25");

	USE_WITH(BIDISP3, "locate-s=1");
	SET("text", "120");
	SET("locate", "1");
	rig_clear_log(self->rig);
	rig_sleep_ms(8000);
	WROTE(BIDISP3_LOCATE, 1, BIDISP3_LOCATE, 1);
	BLAMES("register 103");
}

TEST_F(model, a_kept_setting_that_is_refused_holds_up_no_text)
{
	USE_WITH(GUIDANCE, "refuse-write=0x4003");
	rig_mute(self->display, true);
	EXPECT_NE(0, model_write(self, "light/current_red", "30"));
	rig_mute(self->display, false);
	ASSERT_TRUE(RIG_WAIT(rig_counters(self->display).stored_writes, 3000));

	SET("text", "120");
	SHOWS("120");
	rig_sleep_ms(5000);
	EXPECT_EQ(TRIES, rig_counters(self->display).stored_writes);
	BLAMES("4003H");
}

static void lose_writes(struct rig *rig, const struct wire_burst *request, void *context)
{
	if (request->data[1] == READ_REGISTERS)
		rig_serve(rig, request);
}

TEST_F(model, a_setting_that_never_arrives_is_an_error)
{
	USE("guidance-sign 1");
	rig_set_hook(self->rig, lose_writes, NULL);
	SET_FAILS("light/current_red", "30", EREMOTEIO);
	BLAMES("4003H");
}

TEST_F(model, power_cycles_use_up_no_tries)
{
	static const char *const signs[][2] = {
		{ BIDISP3, "" }, { GUIDANCE, "volatile-settings" },
	};

	for_each(sign, signs) {
		USE_WITH((*sign)[0], (*sign)[1]);
		SET("blink", "1");
		SET("brightness", "9");
		SET("text", "120");
		for (int i = 0; i < 3 * TRIES; i++) {
			rig_sleep_ms(700);
			rig_power_cycle(self->display);
		}
		rig_sleep_ms(700);
		SHOWS("120");
		EXPECT_TRUE(model_view(self)->blink);
		EXPECT_EQ(9, model_view(self)->brightness);
		READS("last_error", "");
	}
}

TEST_F(model, a_command_is_repeated_only_if_that_is_harmless)
{
	static const struct {
		const char *spec, *file, *value;
		bool may_repeat;
	} commands[] = {
		{ "bidisp3 1", "save_brightness", "1" },
		{ "bidisp3 1", "clear", "1", true },
		{ "bidisp3 1", "area0/restore", "1", true },
		{ "guidance-sign 1", "self_test/text_start", "1" },
		{ "guidance-sign 1", "self_test/band_start", "1" },
		{ "guidance-sign 1", "clock", "2007-09-24 14:52:00", true },
	};

	for_each(command, commands) {
		USE(command->spec);
		rig_sleep_ms(300);
		rig_clear_log(self->rig);

		rig_refuse_next(self->display, 1, 5);
		SET(command->file, command->value);
		EXPECT_EQ(1, rig_frames(self->rig));

		/* A busy sign has not acted. */
		rig_refuse_next(self->display, 2, 6);
		SET(command->file, command->value);
		EXPECT_EQ(1, rig_counters(self->display).writes);

		rig_inject(self->rig, (struct rig_fault){ .times = 1, .delay_ns = 250 * MS });
		SET_FAILS(command->file, command->value, command->may_repeat ? 0 : ETIMEDOUT);
		if (!command->may_repeat)
			BLAMES("may have acted");
		rig_sleep_ms(1000);
		EXPECT_EQ(2 + command->may_repeat, rig_counters(self->display).writes);
	}
}

TEST_HARNESS_MAIN
