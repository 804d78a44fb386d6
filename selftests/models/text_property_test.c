// SPDX-License-Identifier: GPL-2.0
/*
 * No text becomes a tag or a code: the sign shows it letter for letter and with nothing else
 * changed, or the write was refused. LEDDISPLAY_SEED picks another run.
 */
#include "am03127-template.h"
#include "models.h"
#include "random.h"

#define TEXTS_PER_SIGN	150
#define MOST_PIECES	5

/* Each family's codes, whole and in pieces, and characters that could be folded into them. */
static const struct piece {
	const char *written, *shown;
} pieces[] = {
	{ "A" },
	{ "<" }, { ">" }, { "<CB>" }, { "<BA>" }, { "<E>" }, { "<ID01>" }, { "<U00>" }, { "CB" },
	{ "ID01" }, { "E" }, { "ACK" }, { "NACK" }, { "\\" }, { "\\C1" }, { "\\n" }, { "C1" },
	{ "Z" }, { "[" }, { "%t" }, { "%c" }, { "%s%n" }, { "x02" }, { "~" }, { "{" }, { "1" },
	{ "." }, { "," }, { "a b" }, { "E$" }, { "\001" }, { "\003" }, { "\004" }, { "\0071" },
	{ "\010I" }, { "\020a" }, { "\033 a" }, { "\0341" }, { "\014" }, { "\177" }, { "\rx" },
	{ "\nx" }, { "\xc2\x9b" }, { "\xa5" }, { "\xc0\xbc" },
	{ "\uff1c", "<" }, { "\uff1e", ">" }, { "\uff3c", "\\" }, { "\uff5e", "~" },
	{ "\u2212", "-" }, { "\u200bx", "x" }, { "é" }, { "°" }, { "ü" },
};

static const struct {
	const char *spec, *sim_spec;
	bool has_full_width;	/* forms of its own, which the test's C library may not draw */
} signs[] = {
	{ "alpha 1 num-chars=99", "alpha 1" },
	{ "alpha 1 num-chars=99 erase", "alpha 1" },
	{ "am03127 1 num-chars=99", "am03127 1" },
	{ "onbon-bx 1 width=1024 height=16 gap-ms=0", "onbon-bx 1 width=1024 gap-ms=0", true },
	{ "generic-text 1 num-chars=99 " AM03127_FRAME AM03127_CODES, "am03127 1" },
};

static bool is_ascii(const char *text)
{
	while (*text > 0 && *text < 0x7f)
		text++;
	return !*text;
}

static void make_text(char *written, char *shown, bool has_full_width)
{
	for (int count = 1 + below(MOST_PIECES); count;) {
		/* Half of them are a letter, or hardly any text would be accepted. */
		const struct piece *piece = &pieces[below(2) ? below(ARRAY_SIZE(pieces)) : 0];

		if (has_full_width && !is_ascii(piece->written) && piece->written[1])
			continue;
		written = stpcpy(written, piece->written);
		shown = stpcpy(shown, piece->shown ?: piece->written);
		count--;
	}
}

TEST_F_TIMEOUT(model, no_text_becomes_a_tag_or_a_code, 300)
{
	TH_LOG("seed %u", seed_from_environment());
	ASSERT_EQ(0, rig_write(self->rig->bus, "baud", "115200"));

	for_each(sign, signs) {
		char written[128], shown[128], lit[128] = "start";
		unsigned int accepted = 0;

		USE_AS(sign->spec, sign->sim_spec);
		SET("color", "green");
		SET("text", lit);
		for (int i = 0; i < TEXTS_PER_SIGN; i++) {
			const struct sim_view *view;
			int result;

			make_text(written, shown, sign->has_full_width);
			result = model_write(self, "text", written);
			accepted += !result;
			if (!result)
				stpcpy(lit, shown);

			view = model_view(self);
			ASSERT_TRUE((!result || result == -EILSEQ) && !strcmp(lit, view->text) &&
				    view->color == SIM_GREEN && !view->blink && !view->alarm &&
				    !view->scrolls && !rig_counters(self->display).refused)
				TH_LOG("%s: \"%s\" gave %d, and shows \"%s\"", sign->spec, written,
				       result, view->text);
		}
		EXPECT_GT(accepted, TEXTS_PER_SIGN / 4);
		EXPECT_LT(accepted, TEXTS_PER_SIGN);
	}
}

TEST_HARNESS_MAIN
