// SPDX-License-Identifier: GPL-2.0
/* Ordinary input to the two signs, in the spellings that people and their programs use. */
#include "guidance-sign.h"
#include "models.h"

/* NULL is a refusal. */
static const struct {
	const char *written, *on_bidisp3, *on_guidance_sign;
} texts[] = {
	{ "Don’t", "Don't", "Don’t" },
	{ "“Gate” „2“ «3»", "\"Gate\" \"2\" «3»", "“Gate” \"2“ \"3\"" },
	{ "8–10 8\u201110", "8-10 8-10", "8-10 8-10" },
	{ "Wait…", "Wait...", "Wait…" },
	{ "-5℃ 23℉", "-5°C 23°F", "-5℃ 23°F" },
	{ "5\u03bcg 5\u00b5g", "5\u00b5g 5\u00b5g", "5\u03bcg 5\u03bcg" },
	{ "¥5 ￥5 £5", "¥5 ¥5 £5", "￥5 ￥5 ￡5" },
	{ "12 m² 3 m³", "12 m² 3 m³", "12 m2 3 m3" },
	{ "10²", "10²", NULL },
	{ "10\u200b²", "10²", NULL },
	{ "x²\u200b5", "x²5", NULL },
	{ "10⁴", NULL, NULL },
	{ "1½", NULL, NULL },
	{ "cafe\u0301 u\u0308", "café ü", "café ü" },
	{ "S\u030c", "Š", NULL },
	{ "lu\u0308\u030c", NULL, "lǚ" },
	{ "1\u0301", NULL, NULL },
	{ "1\u2009250\u200akg", "1 250 kg", "1 250 kg" },
	{ "\u200e1\u200b2\u00ad3\u2060\u200f\u2066\ufe0f", "123", "123" },
	{ "\u202e12\u202c", NULL, NULL },
};

static void expect_shown(struct step step, const char *written, const char *shown)
{
	if (!shown) {
		step_refuse(step, "text", written, EILSEQ);
		return;
	}
	step_write(step, "text", written, 0);
	step_same(step, written, shown, model_view(step.self)->text);
}

TEST_F(model, a_character_that_a_sign_lacks_gets_its_equivalent)
{
	USE_WITH("bidisp3 1", "width=128");
	for_each(text, texts)
		expect_shown(STEP, text->written, text->on_bidisp3);
	expect_shown(STEP, "A\u30fbB\u2015C", "A·B-C");

	USE("guidance-sign 1");
	for_each(text, texts)
		expect_shown(STEP, text->written, text->on_guidance_sign);
	SET("text", "\u30fb\u2015\u00b7\u2014");
	for (int i = 0; i < 4; i++)
		HOLDS(SIGN_TEXT + i, i % 2 ? 0xa1aa : 0xa1a4);
}

TEST_F(model, an_equivalent_counts_at_its_own_length)
{
	char text[SIM_TEXT_MAX];

	USE("bidisp3 1");
	REFUSES("text", repeat(text, "…", 86), ERANGE);
	SET("text", repeat(text, "e\u0301", 256));
	SHOWS(repeat(text, "é", 256));
}

TEST_F(model, a_clock_is_taken_with_its_year_first)
{
	static const char *const same[] = {
		"2007-9-24 4:52:00", "2007-09-24 04:52", "2007/09/24 4:52", "2007.9.24  4:52:0",
		"2007-09-24T04:52:00", "2007-09-24 04:52:00.123456",
	};
	static const char *const refused[][2] = {
		{ "24/09/2007 14:52", "year first" }, { "09-10-11 14:52", "year first" },
		{ "2007-09-24", "14:52:00" }, { "2007-09-24 14", "14:52:00" },
		{ "2007-09-24 14:52:", "14:52:00" },
		{ "2007-09-24T14:52:00Z", "time zone" }, { "2007-09-24 14:52+02:00", "time zone" },
		{ "2007-09-24 14:52:00 CEST", "time zone" }, { "2007-09-24 2:52 PM", "24 hours" },
	};

	USE("guidance-sign 1");
	for_each(clock, same) {
		PUT(SIGN_YEAR, 0x2000);
		SET("clock", *clock);
		READS("clock", "2007-09-24 04:52:00");
	}
	for_each(clock, refused) {
		SET_FAILS("clock", (*clock)[0], EINVAL);
		BLAMES((*clock)[1]);
	}

	SET("self_test/time", "2:30:15");
	READS("self_test/time", "02:30:15");
	SET("self_test/time", "02:30");
	READS("self_test/time", "02:30:00");
	REFUSES("self_test/time", "0230", EINVAL);
}

TEST_F(model, lists_may_have_commas)
{
	static const char *const same[] = {
		"0-9:red, 10-19: green", "0-9:red,10-19:green", "0-4, 5-9 : red; 10-19:green;",
		"0-19:green 0-9:2/2:red",
	};
	char levels[SPEC_MAX];

	USE("guidance-sign 1");
	READS("band/segments", "0-167:off");
	for_each(segments, same) {
		SET("band/segments", "all:off");
		SET("band/segments", *segments);
		READS("band/segments", "0-9:red 10-19:green 20-175:off");
	}
	REFUSES("band/segments", "0-9:red, 10-19", EINVAL);

	SET("light/hourly_brightness", strcat(repeat(levels, "3, 4,", 11), "5,6"));
	READS("light/hourly_brightness", strcat(repeat(levels, "3 4 ", 11), "5 6"));
}

TEST_HARNESS_MAIN
