// SPDX-License-Identifier: GPL-2.0
/* Whatever can signal "go" fails safe: a message's colour, an area's, and the light band. */
#include <fcntl.h>
#include <unistd.h>

#include "bidisp3.h"
#include "fault.h"
#include "guidance-sign.h"
#include "models.h"
#include "properties.h"

#define TURNS(condition)	EXPECT_TRUE(RIG_WAIT(condition, 1000))
#define AREA(number, offset)	rig_get_register(self->display, BIDISP3_AREA(number) + (offset))
#define END()			ASSERT_EQ(0, rig_write(self->rig->bus, "delete_display", "1"))

static const char *const colored[] = {
	"ldn-modbus 1 value-type=str5", "bidisp3 1", "am03127 1", "alpha 1",
};

TEST_F_TIMEOUT(model, a_message_has_its_own_colour_and_blinking, 120)
{
	for_each(spec, colored) {
		USE(*spec);
		READS("message_color", "keep");
		SET("color", "green");
		SET("text", "60");
		SET("message_color", "red");
		SET("message_blink", "1");
		SET("expire_color", "yellow");
		EXPECT_EQ(SIM_GREEN, model_view(self)->color);

		SET("message", "STOP");
		EXPECT_EQ(SIM_RED, model_view(self)->color);
		EXPECT_TRUE(model_view(self)->blink);
		READS("shown_color", "red");
		SET("message", "\n");
		SHOWS("60");
		TURNS(model_view(self)->color == SIM_GREEN && !model_view(self)->blink);

		SET("message", "STOP");
		SET("expired", "1");
		rig_sleep_ms(500);
		EXPECT_EQ(SIM_RED, model_view(self)->color);
		SET("message", "\n");
		TURNS(model_view(self)->color == SIM_YELLOW);
	}

	USE("ldn-modbus 1 message-color=RED message-blink=on");
	READS("message_color", "red");
	READS("message_blink", "1");
	REFUSES_SETUP("ldn-m1 2 digits=4 message-color=red", "cannot do message-color");
}

/* A hook: counts the frames after which the Bidisp3 is green beside another text than GO. */
static unsigned int wrong_greens;

static void watch_green(struct rig *rig, const struct wire_burst *request, void *display)
{
	rig_serve(rig, request);
	wrong_greens += rig_view(display)->color == SIM_GREEN && !rig_shows(display, "GO");
}

TEST_F(model, a_colour_with_a_frame_of_its_own_keeps_its_green_short)
{
	static const struct {
		const char *color, *text, *message_color, *message;
		unsigned int wrong_greens;	/* an ended message comes off ahead of all else */
	} cases[] = { { "green", "GO", "red", "STOP", 0 }, { "red", "STOP", "green", "GO", 1 } };

	for_each(each, cases) {
		USE("bidisp3 1");
		SET("text", each->text);
		SET("color", each->color);
		SET("message_color", each->message_color);
		SET("message_ms", "500");
		rig_set_hook(self->rig, watch_green, self->display);
		SET("message", each->message);
		TURNS(rig_contains(self->display->dir, "shown_color", each->message_color));
		TURNS(rig_contains(self->display->dir, "shown_color", each->color));
		rig_sleep_ms(200);
		SHOWS(each->text);
		EXPECT_EQ(each->wrong_greens, wrong_greens);
		rig_set_hook(self->rig, NULL, NULL);
	}
}

/* A hook: the Bidisp3 refuses its first area's colour. */
static void refuse_color(struct rig *rig, const struct wire_burst *request, void *display)
{
	rig_refuse_next(display, request->data[1] != READ_REGISTERS &&
			(request->data[2] << 8 | request->data[3]) == BIDISP3_AREA(0) + AREA_COLOR,
			0x03);
	rig_serve(rig, request);
}

TEST_F(model, a_green_stop_is_no_success)
{
	int fd;

	USE("bidisp3 1 message-color=red");
	SET("message", "STOP");
	wrong_greens = 0;
	rig_set_hook(self->rig, watch_green, self->display);
	fd = open(self->display->dev, O_WRONLY);
	EXPECT_EQ(0, rig_set(fd, "message", "GO", "message_color", "green"));
	close(fd);
	TURNS(model_view(self)->color == SIM_GREEN);
	EXPECT_EQ(0U, wrong_greens);

	rig_set_hook(self->rig, refuse_color, self->display);
	SET("message_color", "red");
	for (int i = 0; i < 2; i++) {
		SET_FAILS("message", "STOP", ETIMEDOUT);
		TURNS(rig_shows(self->display, "STOP"));
		EXPECT_TRUE(RIG_WAIT(rig_contains(self->display->dir, "health", "refusing"), 5000));
	}
	rig_set_hook(self->rig, NULL, NULL);
}

#define COLORS_BY_AREA	" expire-color-by-area=3-4=RED:5=keep"
#define OTHERS_BY_AREA	" expire-blink-by-area=3=1 expire-background-by-area=3-4=off"

TEST_F(model, each_area_has_its_stand_ins)
{
	static const char *const areas[] = { "area3", "area4", "area5" };
	char file[32];

	USE("bidisp3 1 expire-ms-by-area=3=500:4-5=60000" COLORS_BY_AREA OTHERS_BY_AREA);
	READS("area3/expire_ms", "500");
	READS("area4/expire_color", "red");
	READS("expire_color", "keep");
	for_each(area, areas) {
		sprintf(file, "%s/color", *area);
		SET(file, "green");
		sprintf(file, "%s/background", *area);
		SET(file, "green");
		sprintf(file, "%s/text", *area);
		SET(file, "77");
	}
	TURNS(AREA(3, AREA_COLOR) == SIM_RED && AREA(3, AREA_FLASH) && !AREA(3, AREA_BACKGROUND));
	TURNS(rig_contains(self->display->dir, "area3/shown_color", "red"));
	EXPECT_EQ(SIM_GREEN, AREA(4, AREA_COLOR));
	SET("area3/expire_ms", "0");
	SET("area3/text", "78");
	TURNS(AREA(3, AREA_COLOR) == SIM_GREEN && !AREA(3, AREA_FLASH) &&
	      AREA(3, AREA_BACKGROUND) == SIM_GREEN);

	END();
	EXPECT_EQ(SIM_GREEN, AREA(3, AREA_COLOR));
	EXPECT_EQ(SIM_RED, AREA(4, AREA_COLOR));
	EXPECT_EQ(0, AREA(4, AREA_BACKGROUND));
	EXPECT_EQ(SIM_GREEN, AREA(5, AREA_COLOR));

	REFUSES_SETUP("bidisp3 2 expire-ms-by-area=16=5", "areas from 0 to 15");
	REFUSES_SETUP("bidisp3 2 expire-ms-by-area=500", "areas from 0 to 15");
	REFUSES_SETUP("bidisp3 2 expire-color-by-area=1=blue", "yellow");
}

static unsigned int count_segments(struct _test_data_model *self, enum sim_color color)
{
	unsigned int count = 0;

	rig_lock(self->rig);
	for (unsigned int i = 0; i < sim_sign_segments(self->display->sim); i++)
		count += sim_sign_segment(self->display->sim, i) == color;
	rig_unlock(self->rig);

	return count;
}

TEST_F(model, the_band_expires_as_a_text_does)
{
	USE("guidance-sign 1 refresh-ms=1000");
	READS("band/expire_color", "off");
	READS("band/shown", "");
	SET("text", "A1");
	SET("band/segments", "0-9:green 170:green");
	READS("band/shown", "0-9,170:green");
	SET("band/expire_ms", "500");
	TURNS(!count_segments(self, SIM_GREEN));
	READS("band/expired", "1");
	READS("health", "expired");
	SHOWS("A1");

	SET("band/expire_color", "red");
	TURNS(count_segments(self, SIM_RED) == 176);
	SET("band/expire_ms", "0");
	SET("band/segments", "0-4:green");
	SET("band/expire_color", "yellow");
	READS("band/shown", "0-4:green 5-175:red");
	READS("health", "ok");
	rig_power_cycle(self->display);
	EXPECT_TRUE(RIG_WAIT(count_segments(self, SIM_RED) == 171, 3000));

	SET("band/expired", "1");
	EXPECT_EQ(176U, count_segments(self, SIM_YELLOW));
	READS("band/shown", "0-175:yellow");
	REFUSES("band/expire_color", "keep", EINVAL);
}

TEST_F(model, a_band_that_cannot_be_turned_off_is_stale)
{
	USE("guidance-sign 1 band-expire-ms=500");
	SET("band/segments", "0-175:green");
	READS("has_text", "0");
	rig_mute(self->display, true);
	EXPECT_TRUE(RIG_WAIT(rig_contains(self->display->dir, "health", "stale"), 2000));
	READS("band/shown", "0-175:green");
	rig_mute(self->display, false);
	EXPECT_TRUE(RIG_WAIT(!count_segments(self, SIM_GREEN), 5000));
}

TEST_F(model, an_orderly_end_includes_the_band_and_the_picture)
{
	USE("guidance-sign 1 band-expire-ms=60000 band-expire-color=red area-expire-picture=0");
	SET("expire_ms", "60000");
	SET("text", "GO");
	SET("area0/picture", "7");
	SET("band/segments", "0-9:green");
	END();
	EXPECT_EQ(176U, count_segments(self, SIM_RED));
	EXPECT_EQ(0, rig_get_register(self->display, SIGN_PICTURE) >> 8);
}

TEST_F(model, a_broadcast_turns_off_as_much_of_the_band_as_it_has_lit)
{
	USE_AS("guidance-sign 0 band-expire-ms=1000", "guidance-sign 5");
	SET("band/segments", "3-9:green");
	TURNS(count_segments(self, SIM_GREEN) == 7);
	EXPECT_TRUE(RIG_WAIT(!count_segments(self, SIM_GREEN), 2000));
	EXPECT_EQ(0, rig_counters(self->display).refused);
}

TEST_HARNESS_MAIN
