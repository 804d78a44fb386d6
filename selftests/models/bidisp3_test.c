// SPDX-License-Identifier: GPL-2.0
/* The Bidisp3: its register map, file by file, and what goes on the wire for a text. */
#include "bidisp3.h"
#include "models.h"

#define WORDS(...)	((const char *const []){ __VA_ARGS__, NULL })
#define AREA0(offset)	(BIDISP3_AREA(0) + (offset))
#define TEXT0		AREA0(AREA_TEXT)

/* For a panel of 64 by 16. */
static const struct attribute {
	const char *name;
	unsigned int offset;
	int min, max;
	const char *const *words;	/* for its values from 0, unless it is a number */
	const char *no_word;
} attributes[] = {
	{ "x", 0, 0, 63 },
	{ "y", 1, 0, 15 },
	{ "width", 2, 1, 64 },
	{ "height", 3, 1, 16 },
	{ "font", 4, 0, 2, WORDS("small", "large", "centered"), "bold" },
	{ "spacing", 5, 0, 8 },
	{ "halign", 6, 0, 2, WORDS("left", "right", "center"), "top" },
	{ "valign", 7, 0, 2, WORDS("top", "bottom", "center"), "left" },
	{ "fixed_width", 8, 0, 1, WORDS("0", "1"), "2" },
	{ "color", 9, 0, 3, WORDS("off", "red", "green", "yellow"), "blue" },
	{ "background", 10, 0, 3, WORDS("off", "red", "green", "yellow"), "blue" },
	{ "rotate", 11, 0, 3, WORDS("0", "90", "180", "270"), "45" },
	{ "scroll", 12, 0, 15 },
	{ "blink", 13, 0, 1, WORDS("0", "1"), "2" },
	{ "show", 15, 0, 1, WORDS("0", "1"), "2" },
};

static const char *spell(const struct attribute *attribute, int value)
{
	return attribute->words ? attribute->words[value] : decimal(value);
}

static char *area_file(char *file, unsigned int area, const char *name)
{
	sprintf(file, "area%u/%s", area, name);
	return file;
}

/* Neighbouring areas get different values, and the first four cover every word. */
static int value_for(const struct attribute *attribute, unsigned int area)
{
	return attribute->max - area % (attribute->max - attribute->min + 1);
}

TEST_F_TIMEOUT(model, every_attribute_reaches_its_register, 120)
{
	char file[SPEC_MAX];

	USE("bidisp3 1");
	for (unsigned int area = 0; area < BIDISP3_AREAS; area++) {
		for_each(attribute, attributes)
			SET(area_file(file, area, attribute->name),
			    spell(attribute, value_for(attribute, area)));
		SET(area_file(file, area, "text"), ((char[]){ 'A' + area, '\0' }));
	}

	for (unsigned int area = 0; area < BIDISP3_AREAS; area++) {
		for_each(attribute, attributes)
			HOLDS(500 + 500 * area + attribute->offset, value_for(attribute, area));
		HOLDS(550 + 500 * area, 'A' + area);
	}
	EXPECT_FALSE(rig_exists(self->display->dir, "area16"));
}

TEST_F_TIMEOUT(model, every_attribute_is_read_from_its_register, 120)
{
	char file[SPEC_MAX];

	USE("bidisp3 1");
	for (unsigned int area = 0; area < BIDISP3_AREAS; area++) {
		for_each(attribute, attributes) {
			PUT(500 + 500 * area + attribute->offset, value_for(attribute, area));
			READS(area_file(file, area, attribute->name),
			      spell(attribute, value_for(attribute, area)));
		}
		PUT(550 + 500 * area, 'A' + area);
		READS(area_file(file, area, "text"), ((char[]){ 'A' + area, '\0' }));
	}
	EXPECT_EQ(0, rig_counters(self->display).writes);
}

TEST_F(model, every_range_ends_where_the_manual_says)
{
	char file[SPEC_MAX];

	USE("bidisp3 1");
	READS("width", "64");
	for_each(attribute, attributes) {
		area_file(file, 15, attribute->name);
		SET(file, spell(attribute, attribute->max));
		HOLDS(BIDISP3_AREA(15) + attribute->offset, attribute->max);
		SET(file, spell(attribute, attribute->min));
		HOLDS(BIDISP3_AREA(15) + attribute->offset, attribute->min);
		if (attribute->words) {
			REFUSES(file, attribute->no_word, EINVAL);
		} else {
			REFUSES(file, decimal(attribute->min - 1), ERANGE);
			REFUSES(file, decimal(attribute->max + 1), ERANGE);
		}
	}
	REFUSES("area15/rotate", "-90", ERANGE);
	REFUSES("area15/rotate", "360", ERANGE);
}

TEST_F(model, the_limits_are_those_of_the_panel)
{
	USE_WITH("bidisp3 1", "width=128");
	READS("width", "128");
	READS("height", "16");
	SET("area1/x", "127");
	SET("area1/width", "128");
	HOLDS(1000, 127);
	HOLDS(1002, 128);
	REFUSES("area1/x", "128", ERANGE);
	REFUSES("area1/width", "129", ERANGE);
}

TEST_F(model, versions_and_sensors_are_read)
{
	static const uint16_t versions[] = { 9, 7, 99, 1, 3 };

	USE("bidisp3 1");
	for_each(part, versions)
		PUT(part - versions, *part);
	READS("firmware_version", "9.07.99");
	READS("layout_version", "1.03");

	PUT(7, 234);
	PUT(8, 343);
	SENSES("temp1_input", "23400");
	SENSES("in0_input", "34300");
	PUT(7, -727);
	SENSES("temp1_input", "-72700");
	PUT(7, 2902);
	SENSES("temp1_input", "290200");
	/* -0.5 degrees, were the top bit a sign. */
	PUT(7, 0x8005);
	SENSES("temp1_input", "[EREMOTEIO]");
}

TEST_F(model, another_register_layout_is_left_alone)
{
	struct rig_display *panel = rig_add_as(self->rig, NULL, "bidisp3 1");

	ASSERT_NE(NULL, panel);
	rig_set_register(panel, BIDISP3_LAYOUT, 2);
	self->display = rig_add_as(self->rig, "bidisp3 1", NULL);
	ASSERT_NE(NULL, self->display);

	EXPECT_EQ(-EREMOTEIO, rig_write(self->display->dir, "clear", "1"));
	EXPECT_EQ(-EREMOTEIO, rig_write(self->display->dir, "text", "12"));
	BLAMES("layout");
	EXPECT_EQ(0, rig_counters(panel).writes);
}

TEST_F(model, global_settings_are_read_and_written)
{
	USE("bidisp3 1");
	PUT(100, 37);
	PUT(103, 1);
	READS("max_brightness", "100");
	READS("brightness", "37");
	READS("locate", "1");

	SET("locate", "0");
	HOLDS(103, 0);
	SET("locate", "1");
	HOLDS(103, 1);
	REFUSES("locate", "2", EINVAL);

	SET("text", "12");
	SET("brightness", "0");
	SHOWS("");
	READS("text", "12");
	SET("brightness", "100");
	HOLDS(100, 100);
	SET("brightness", "50%");
	HOLDS(100, 50);
	REFUSES("brightness", "-1", ERANGE);
	REFUSES("brightness", "101", ERANGE);
}

TEST_F(model, the_displays_own_files_are_area_0)
{
	USE("bidisp3 1");
	SET("text", "Gate 2");
	SET("color", "green");
	SET("blink", "1");
	READS("area0/text", "Gate 2");
	READS("area0/color", "green");
	READS("area0/blink", "1");
	SET("color", "default");
	READS("color", "red");
	HOLDS(509, 1);
}

TEST_F(model, brightness_is_saved_only_on_request)
{
	USE("bidisp3 1");
	SET("brightness", "40");
	EXPECT_EQ(0, rig_counters(self->display).stored_writes);
	SET("save_brightness", "1");
	SET("brightness", "70");
	rig_power_cycle(self->display);
	HOLDS(100, 40);

	SET("refresh_ms", "100");
	EXPECT_TRUE(RIG_WAIT(model_view(self)->brightness == 70, 1000));
	EXPECT_EQ(1, rig_counters(self->display).stored_writes);
}

TEST_F(model, clear_forgets_all_that_was_written)
{
	USE("bidisp3 1 refresh-ms=100");
	SET("text", "19");
	SET("area3/x", "7");
	SET("clear", "1");
	rig_sleep_ms(300);
	SHOWS("");
	READS("area3/x", "0");

	SET("text", "18");
	SHOWS("18");
	rig_power_cycle(self->display);
	EXPECT_TRUE(RIG_WAIT(rig_shows(self->display, "18"), 1000));
	HOLDS(2000, 0);
}

TEST_F_TIMEOUT(model, restore_resets_one_area, 120)
{
	char file[SPEC_MAX];

	USE("bidisp3 1");
	for (unsigned int area = 0; area < BIDISP3_AREAS; area++)
		SET(area_file(file, area, "scroll"), "5");
	rig_clear_log(self->rig);

	for (unsigned int area = 0; area < BIDISP3_AREAS; area++) {
		HOLDS(BIDISP3_AREA(area) + AREA_SCROLL, 5);
		SET(area_file(file, area, "restore"), "1");
		WROTE(514 + 500 * area, 1);
		READS(area_file(file, area, "scroll"), "0");
	}

	SET("text", "19");
	SET("area0/restore", "1");
	SET("text", "18");
	SHOWS("18");
}

TEST_F(model, worked_frame_byte_for_byte)
{
	USE("bidisp3 1");
	SET("area1/text", "5€");
	SENT("01 10 04 1A 00 03 06 00 35 00 A4 00 00 1F E2");
}

TEST_F(model, text_is_iso_8859_15)
{
	static const char *const lacking[] = {
		"¤", "½", "ł", "中", "\xa4", "a\tb", "a\nb", "\xc2\x85",
	};
	static const char text[] = "€ŠšŽžŒœŸ ¡°ßÀÿ~";

	USE("bidisp3 1");
	SET("text", text);
	SHOWS(text);
	READS("text", text);
	for_each(character, lacking)
		REFUSES("text", *character, EILSEQ);

	SET("text", "\xef\xbb\xbf\u2212１２\u00a0t\r\n");
	SHOWS("-12 t");
	SET("text", "\n");
	SHOWS("");
}

TEST_F(model, only_what_changed_is_sent)
{
	USE_WITH("bidisp3 1 refresh-ms=60000", "width=128");
	SET("text", "Trucks loaded today: 17");
	WROTE(TEXT0, 24);
	SET("text", "Trucks loaded today: 18");
	WROTE(TEXT0 + 22, 1);
	SET("text", "Trucks");
	WROTE(TEXT0 + 6, 1);
	SHOWS("Trucks");
	SET("text", "Trucks loaded");
	SHOWS("Trucks loaded");
	rig_clear_log(self->rig);

	SET("area0/color", "green");
	WROTE(AREA0(AREA_COLOR), 1);
}

TEST_F(model, the_longest_text_and_a_shorter_one_after_it)
{
	char text[SIM_TEXT_MAX];

	USE("bidisp3 1");
	READS("num_chars", "256");
	SET("text", repeat(text, "abc€", 64));
	WROTE(AREA0(AREA_SHOW), 1, TEXT0, 123, TEXT0 + 123, 123, TEXT0 + 246, 10,
	      AREA0(AREA_SHOW), 1);
	SHOWS(text);
	READS("text", text);
	REFUSES("text", strcat(text, "d"), ERANGE);

	SET("text", "xy");
	SHOWS("xy");
	READS("text", "xy");
	SET("text", "xyc€a");
	SHOWS("xyc€a");
}

TEST_F(model, an_unnoticed_power_cycle_never_shows_part_of_a_number)
{
	USE("bidisp3 1 refresh-ms=60000");
	SET("text", "19");
	rig_power_cycle(self->display);
	SET("text", "29");
	SHOWS("29");

	rig_power_cycle(self->display);
	SET("text", "28");
	EXPECT_TRUE(rig_shows(self->display, "") || rig_shows(self->display, "28"));
	SET("refresh_ms", "100");
	EXPECT_TRUE(RIG_WAIT(rig_shows(self->display, "28"), 300));
}

TEST_F(model, with_no_refresh_a_text_still_shows_after_a_power_cycle)
{
	USE("bidisp3 1 refresh-ms=0");
	SET("text", "19");
	rig_power_cycle(self->display);
	SET("text", "18");
	SHOWS("18");

	USE("bidisp3 1 refresh-ms=0");
	SET("area1/width", "20");
	SET("area1/text", "19");
	SET("area1/show", "1");
	rig_power_cycle(self->display);
	SET("area1/text", "18");
	HOLDS(BIDISP3_AREA(1) + AREA_WIDTH, 20);
	HOLDS(BIDISP3_AREA(1) + AREA_TEXT, '1');
	HOLDS(BIDISP3_AREA(1) + AREA_SHOW, 1);
}

TEST_F(model, clear_and_restore_do_not_stop_the_expiry)
{
	static const char *const cases[][2] = {
		{ "clear", "" }, { "area0/restore", "" }, { "area0/restore", "restore-keeps-text" },
	};

	for_each(test, cases) {
		USE_WITH("bidisp3 1 expire-ms=500", (*test)[1]);
		SET("text", "120");
		SET((*test)[0], "1");
		EXPECT_TRUE(RIG_WAIT(rig_shows(self->display, ""), 100));
		rig_sleep_ms(600);
		SHOWS("----");
		READS("status", "online expired");
	}
}

TEST_F(model, a_long_text_leaves_its_area_as_shown_or_hidden_as_it_was)
{
	char text[SIM_TEXT_MAX];

	USE("bidisp3 1");
	PUT(BIDISP3_AREA(2) + AREA_SHOW, 1);
	SET("area1/text", repeat(text, "x", 200));
	SET("area2/text", text);
	SET("area3/show", "1");
	SET("area3/text", text);
	HOLDS(BIDISP3_AREA(1) + AREA_SHOW, 0);
	HOLDS(BIDISP3_AREA(2) + AREA_SHOW, 1);
	HOLDS(BIDISP3_AREA(3) + AREA_SHOW, 1);
}

TEST_F(model, the_centre_may_be_british)
{
	USE("bidisp3 1");
	SET("area0/font", "centred");
	SET("area0/halign", "Centre");
	READS("area0/font", "centered");
	READS("area0/halign", "center");
}

TEST_F(model, spacing_survives_a_font_change_and_a_replay)
{
	USE("bidisp3 1");
	SET("area0/font", "large");
	READS("area0/spacing", "2");

	SET("area0/spacing", "5");
	SET("area0/font", "small");
	HOLDS(AREA0(AREA_SPACING), 5);
	SET("area0/font", "centered");
	HOLDS(AREA0(AREA_SPACING), 5);

	/* This spacing is the power-on one, so only the font's reset calls for sending it. */
	SET("area1/spacing", "1");
	SET("area1/font", "large");
	SET("area2/font", "large");

	rig_power_cycle(self->display);
	SET("refresh_ms", "200");
	rig_sleep_ms(600);
	HOLDS(AREA0(AREA_FONT), 2);
	HOLDS(AREA0(AREA_SPACING), 5);
	HOLDS(BIDISP3_AREA(1) + AREA_FONT, 1);
	HOLDS(BIDISP3_AREA(1) + AREA_SPACING, 1);
	HOLDS(BIDISP3_AREA(2) + AREA_SPACING, 2);
}

/* Whichever register the driver watches, it must be one that a power cycle changes. */
TEST_F(model, a_power_cycle_is_noticed_whatever_was_set)
{
	static const struct {
		const char *file, *value;
		uint16_t address, held;
	} settings[] = {
		{ "area9/text", "7", 5050, '7' }, { "area4/show", "1", 2515, 1 },
		{ "area0/show", "0", 515, 0 }, { "area0/width", "32", 502, 32 },
		{ "brightness", "20", 100, 20 },
	};

	for_each(setting, settings) {
		USE("bidisp3 1 refresh-ms=200");
		SET("text", "\n");
		SET("color", "red");
		SET(setting->file, setting->value);
		rig_power_cycle(self->display);
		rig_sleep_ms(400);
		HOLDS(setting->address, setting->held);
	}
}

TEST_HARNESS_MAIN
