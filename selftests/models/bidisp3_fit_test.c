// SPDX-License-Identifier: GPL-2.0
/* A Bidisp3 never has part of a number, judged by the dots that the simulator draws. */
#include <fcntl.h>
#include <sys/param.h>
#include <unistd.h>

#include "bidisp3.h"
#include "models.h"
#include "properties.h"
#include "random.h"

TEST_F(model, a_still_text_keeps_every_digit)
{
	USE("bidisp3 1");
	READS("width", "64");
	REFUSES("text", "ACTUAL 1234567 pcs", ERANGE);
	BLAMES("79 pixels");
	REFUSES("message", "ACTUAL 1234567 pcs", ERANGE);
	SET("text", "A long text with no digits");
	SET("text", "Gate 2 is open today");
	READS("area0/may_be_cut", "0");
	REFUSES("area0/halign", "right", ERANGE);
	REFUSES("area0/height", "6", ERANGE);
	SET("text", "Line 1: 1111");
	READS("area0/may_be_cut", "1");

	/* The area now reaches beyond the panel, and its right end with it. */
	SET("text", "12");
	SET("area0/x", "8");
	REFUSES("area0/halign", "right", ERANGE);
	SET("area0/scroll", "1");
	SET("text", "ACTUAL 1234567 pcs");
}

static const char *random_text(void)
{
	char *text = rig_scratch(), *end = text;

	for (unsigned int words = 1 + below(3); words--;) {
		if (below(2))
			end += sprintf(end, "%s%u%s", PICK("", "", "-", "+", "."),
				       below(1U << (1 + below(20))), PICK("", "", ".5", ",11"));
		for (unsigned int letters = below(2) * below(5); letters--;)
			*end++ = ' ' + below('~' - ' ' + 1);
		end = stpcpy(end, PICK(" ", " ", "", "  ", "é", " kg"));
	}

	return text;
}

static int change_at_random(int fd)
{
	switch (below(16)) {
	case 0:
		return rig_set(fd, "area0/x", decimal(below(2) * below(64)), "area0/width",
			       decimal(64 - below(2) * below(48)));
	case 1:
		return rig_set(fd, "area0/y", decimal(below(2) * below(12)), "area0/height",
			       decimal(16 - below(2) * below(12)));
	case 2:
		return rig_set(fd, "area0/halign", PICK("left", "right", "center"));
	case 3:
		return rig_set(fd, "area0/valign", PICK("top", "bottom", "center"));
	case 4:
		return rig_set(fd, "area0/font", PICK("small", "small", "large", "centered"));
	case 5:
		return rig_set(fd, "area0/rotate", PICK("0", "0", "0", "90", "180", "180", "270"));
	case 6:
		return rig_set(fd, "area0/spacing", decimal(below(3)), "area0/fixed_width",
			       decimal(below(2)));
	case 7:
		return rig_set(fd, "area0/scroll", PICK("0", "0", "0", "1"));
	case 8:
		return rig_set(fd, "text", "no digit");
	default:
		return rig_set(fd, "text", random_text());
	}
}

TEST_F_TIMEOUT(model, whatever_its_text_and_its_area, 600)
{
	unsigned int seed = seed_from_environment(), taken = 0, refused = 0;
	int fd;

	USE("bidisp3 1");
	READS("width", "64");
	fd = open(self->display->dev, O_WRONLY);
	for (int i = 0; i < 3000; i++) {
		int result = change_at_random(fd);

		ASSERT_TRUE(!result || result == -ERANGE);
		ASSERT_EQ(0U, sim_bidisp3_dots_cut(self->display->sim, 0))
			TH_LOG("seed %u, change %d: \"%s\"", seed, i, model_view(self)->text);
		taken += !result && strpbrk(model_view(self)->text, "0123456789");
		refused += !!result;
	}
	close(fd);
	TH_LOG("seed %u: %u changes with digits taken, %u refused", seed, taken, refused);
	EXPECT_GT(MIN(taken, refused), 300U);

	/* The judge does see a cut. */
	PUT(BIDISP3_AREA(0) + AREA_SCROLL, 0);
	PUT(BIDISP3_AREA(0) + AREA_TEXT, '8');
	PUT(BIDISP3_AREA(0) + AREA_WIDTH, 3);
	EXPECT_GT(sim_bidisp3_dots_cut(self->display->sim, 0), 0U);
}

TEST_HARNESS_MAIN
