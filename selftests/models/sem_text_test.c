// SPDX-License-Identifier: GPL-2.0
/* The text rules of the 7-segment models. Above all, a number is never shown as another. */
#include <fcntl.h>
#include <unistd.h>

#include "models.h"

/* One for each way in which characters and points travel. */
static const char *const four_digits[] = {
	"ldn-m1 1 digits=4",
	"ldn-modbus 1 digits=4 value-type=str7 dp-mode=1",
	"ldn-ascii 1 digits=4",
	"ldn-service 0 digits=4",
};

struct spelling {
	const char *written, *shown;
};

static void use_as_written(struct step step, const char *spec)
{
	step_use(step, spec, strncmp(spec, "ldn-m1", 6) ? "keep-zeros" : "");
}

TEST_F(model, other_spellings_give_the_same_frame)
{
	static const char *const spellings[] = {
		"-12.4\n", "-12.4\r\n", "\xef\xbb\xbf-12.4", "-12,4", "  -12.4  ", "\u221212.4",
		"\u00a0-12.4", "－１２．４",
	};
	char frame[RIG_SCRATCH_SIZE];

	for_each(spec, four_digits) {
		USE(*spec);
		SET("text", "-12.4");
		snprintf(frame, sizeof(frame), "%s", rig_frame_hex(self->rig, -1));
		for_each(spelling, spellings) {
			rig_clear_log(self->rig);
			SET("text", *spelling);
			SENT(frame);
		}
		SHOWS("-12.4");
	}
}

TEST_F(model, an_empty_line_clears_and_an_empty_write_is_harmless)
{
	int fd;

	USE("ldn-m1 1 digits=4");
	SET("text", "123.4");
	READS("text", "123.4");

	fd = rig_open(self->display->dir, "text", O_WRONLY);
	ASSERT_GE(fd, 0);
	EXPECT_EQ(0, write(fd, "", 0));
	close(fd);
	SHOWS("123.4");

	SET("text", "\n");
	SHOWS("");
	READS("text", "");
}

TEST_F(model, what_fits_four_cells)
{
	static const struct spelling fitting[] = {
		{ "8.8.8.8.", "8.8.8.8." }, { ".5", ".5" }, { "1..2", "1. .2" }, { "-0.5", "-0.5" },
		{ "-999", "-999" }, { "37.10", "37.10" }, { "21°C", "21oC" },
		{ "Łódź", "Lodz" }, { "A b", "A b" }, { "On  ", "On  " }, { "0", "0" },
		{ "21℃", "21oC" }, { "70℉", "70oF" },
	};

	for_each(spec, four_digits) {
		use_as_written(STEP, *spec);
		for_each(text, fitting) {
			SET("text", text->written);
			SHOWS(text->shown);
		}
	}
}

TEST_F(model, what_does_not_fit_changes_nothing)
{
	static const char *const too_long[] = { "-1000", "12345", "1.2345", "abcde", "....." };
	static const char *const no_text[] = {
		"\xc2", "1\xff", "\xc0\xb1", "\xed\xa0\x80", "1\0032", "\0021", "1\t2", "1\n2",
		"1\r2", "\x1b", "\x7f", "中",
	};

	for_each(spec, four_digits) {
		USE(*spec);
		SET("text", "42");
		for_each(text, too_long)
			REFUSES("text", *text, ERANGE);
		for_each(text, no_text)
			REFUSES("text", *text, EILSEQ);
		EXPECT_EQ(-EILSEQ, rig_write_bytes(self->display->dir, "text", "1\0002", 3));
		EXPECT_EQ(1, rig_frames(self->rig));
		SHOWS("42");
	}
}

TEST_F(model, last_error_counts_the_digits)
{
	USE("ldn-m1 1 digits=6");
	REFUSES("text", "1234567", ERANGE);
	READS("last_error", "text needs 7 digits, the display has 6");
}

TEST_F(model, a_shorter_text_leaves_nothing_over)
{
	static const char *const specs[] = {
		"ldn-m1 1 digits=6", "ldn-modbus 1 value-type=str1", "ldn-ascii 1", "ldn-siwarex 1",
		"ldn-service 0",
	};

	for_each(spec, specs) {
		USE(*spec);
		SET("text", "abcdef");
		SHOWS("abcdef");
		SET("text", "123");
		SHOWS("123");
		EXPECT_EQ(2, rig_frames(self->rig));
	}
}

TEST_F(model, a_marker_is_never_sent_as_text)
{
	USE("ldn-ascii 1 start-marker=40 end-marker=23");
	SET("text", "1");
	REFUSES("text", "1@2", EILSEQ);
	REFUSES("text", "1#", EILSEQ);
	REFUSES("text", "1＃", EILSEQ);

	/* B1h is '1' with its point. */
	USE("ldn-service 0 end-marker=b1");
	SET("text", "2.5");
	EXPECT_NE(0, model_write(self, "text", "1.5"));
	SHOWS("2.5");
}

TEST_F(model, each_numeric_type_takes_its_whole_range_and_no_more)
{
	static const struct {
		const char *type, *min, *max, *below, *above;
	} types[] = {
		{ "int", "-32768", "32767", "-32769", "32768" },
		{ "uint", "0", "65535", "-1", "65536" },
		{ "long", "-2147483648", "2147483647", "-2147483649", "2147483648" },
		{ "ilong", "-2147483648", "2147483647", "-2147483649", "2147483648" },
		{ "ulong", "0", "4294967295", "-1", "4294967296" },
		{ "iulong", "0", "4294967295", "-1", "4294967296" },
	};
	char spec[SPEC_MAX];

	for_each(type, types) {
		sprintf(spec, "ldn-modbus 1 digits=11 value-type=%s", type->type);
		USE(spec);
		SET("text", type->min);
		SHOWS(type->min);
		SET("text", type->max);
		SHOWS(type->max);
		REFUSES("text", type->below, ERANGE);
		REFUSES("text", type->above, ERANGE);
		REFUSES("text", "18446744073709551617", ERANGE);
	}
}

TEST_F(model, a_numeric_type_takes_decimal_text_exactly)
{
	static const struct spelling numbers[] = {
		{ "-0.5", "-0.5" }, { "-999", "-999" }, { "0.05", "0.05" }, { "007", "7" },
		{ ".5", "0.5" }, { "+12", "12" }, { " 1,5 ", "1.5" }, { "37.10", "37.10" },
	};

	USE("ldn-modbus 1 digits=4 dp-mode=1");
	for_each(number, numbers) {
		SET("text", number->written);
		SHOWS(number->shown);
	}
	HOLDS(2, 3710);

	REFUSES("text", "-1000", ERANGE);
	REFUSES("text", "12345", ERANGE);
	REFUSES("text", "-.005", ERANGE);
	REFUSES("text", "\n", ERANGE);
	REFUSES("text", "abc", EINVAL);
	REFUSES("text", "1.2.3", EINVAL);
	REFUSES("text", "1e3", EINVAL);
	REFUSES("text", "0x10", EINVAL);
}

TEST_F(model, a_fixed_point_is_filled_but_never_rounded)
{
	static const char *const specs[] = {
		"ldn-modbus 1 digits=5 dp-mode=3",
		"ldn-modbus 1 digits=5 dp-mode=3 value-type=str5",
		"ldn-ascii 1 digits=5 dp-mode=3",
	};
	static const struct spelling numbers[] = {
		{ "12", "12.00" }, { "1.5", "1.50" }, { "-0.05", "-0.05" }, { ".5", "0.50" },
		{ "123.45", "123.45" },
	};

	for_each(spec, specs) {
		USE(*spec);
		for_each(number, numbers) {
			SET("text", number->written);
			SHOWS(number->shown);
		}
		REFUSES("text", "1000", ERANGE);
		REFUSES("text", "1.234", ERANGE);
		BLAMES("Fn16");
	}

	SET("text", "A.bc");
	SHOWS("A.bc");
	REFUSES("text", "Abc", ERANGE);
}

TEST_F(model, a_point_that_cannot_be_sent_is_refused)
{
	USE("ldn-modbus 1");
	SET("text", "15");
	REFUSES("text", "1.5", ERANGE);
	BLAMES("Fn16");

	USE("dnc-modbus 1 value-type=int dp-mode=0");
	REFUSES("text", "1.5", ERANGE);
	BLAMES("1.6");

	/* CONFIGDP reaches eight digits. */
	USE("ldn-modbus 1 digits=10 value-type=ulong dp-mode=1");
	SET("text", "1.2345678");
	SHOWS("1.2345678");
	REFUSES("text", "1.23456789", ERANGE);
}

TEST_F(model, a_sign_is_sent_once)
{
	USE("ldn-ascii 0 digits=4 status-byte");
	SET("status", "minus");
	SET("text", "-9");
	SENT("02 30 30 2D 39 03");
	SET("text", "9");
	SENT("02 30 38 39 03");
}

TEST_F(model, every_latin_block_loses_its_accents)
{
	USE("ldn-m1 1 digits=4");
	SET("text", "\u0227\u1e02\u1ebd\u1ef9");
	SHOWS("aBey");
}

TEST_F(model, room_is_left_for_what_the_display_adds)
{
	USE("dnc-modbus 1 status-byte");
	REFUSES("text", "-.5", ERANGE);
	SET("text", ".5");
	SHOWS("0.5");
	REFUSES("status", "minus", ERANGE);

	USE("ldn-ascii 1 digits=4 dp-mode=3");
	SET("text", "-.5");
	SHOWS("-0.50");
}

TEST_F(model, long_text_scrolls_only_when_asked_and_numbers_never)
{
	static const char *const windows[] = { "bcdE", "cdEF", "Abcd" };

	USE("ldn-m1 1 digits=4");
	READS("scroll_step_ms", "0");
	REFUSES("text", "AbcdEF", ERANGE);

	SET("scroll_step_ms", "100");
	REFUSES("text", "12345", ERANGE);
	REFUSES("text", "-12.345", ERANGE);
	SET("text", "AbcdEF");
	SHOWS("Abcd");
	READS("text", "AbcdEF");
	for_each(window, windows)
		EXPECT_TRUE(RIG_WAIT(rig_shows(self->display, *window), 2000));

	SET("text", "12");
	rig_clear_log(self->rig);
	rig_sleep_ms(500);
	SHOWS("12");
	EXPECT_EQ(0, rig_frames(self->rig));
}

TEST_F(model, scrolling_keeps_its_pace)
{
	USE("ldn-ascii 1 digits=4 scroll-step-ms=200");
	READS("scroll_step_ms", "200");
	SET("text", "HELLO tHErE");
	rig_sleep_ms(500);
	SHOWS("LLO ");
}

TEST_F(model, a_time_that_does_not_fit_gets_a_hint)
{
	USE("ldn-m1 1 digits=4");
	REFUSES("text", "12:34", ERANGE);
	BLAMES("write 12.34");
}

TEST_HARNESS_MAIN
