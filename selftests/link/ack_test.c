// SPDX-License-Identifier: GPL-2.0
/* Replies other than Modbus's: behind an echo or noise, refusals, and those that come late. */
#include "fault.h"
#include "models.h"

#define ONBON	"onbon-bx 1 width=64 height=16 gap-ms=0 timeout-ms=1000"

static const char *const signs[] = { "am03127 1", ONBON };

static long count(struct _test_data_model *self, const char *name)
{
	return rig_statistic(self->display->dir, name);
}

TEST_F(model, a_reply_is_found_behind_an_echo_and_noise)
{
	static const struct wire_uart ports[] = {
		{ }, { .echo = 1 }, { .echo = 1, .latency_ms = 16 },
		{ .echo = 1, .fifo_trigger = 8, .fifo_idle_bits = 40 },
	};
	const struct rig_fault noise = { .before = { "\xff\xa5\x00", 3 } };

	for_each(sign, signs) {
		USE(*sign);
		for_each(port, ports) {
			rig_set_uart(self->rig, *port);
			rig_set_hook(self->rig, NULL, NULL);
			SET("text", "1");
			/* The request then holds the AM03127's reply. */
			SET("text", "TRACK 5");
			rig_inject(self->rig, noise);
			SET("text", "2");
			SET("text", "ACK NACK");
		}
		EXPECT_EQ(4 * ARRAY_SIZE(ports), rig_frames(self->rig));
		EXPECT_EQ(0, count(self, "timeouts"));
		READS("status", "online");
	}
}

TEST_F(model, an_echo_is_no_ack_even_where_it_holds_one)
{
	USE("am03127 1 timeout-ms=100");
	/* The driver has just seen that this port has no echo. */
	SET("text", "1");
	rig_mute(self->display, true);
	rig_set_uart(self->rig, (struct wire_uart){ .echo = 1, .latency_ms = 16 });
	SET_FAILS("text", "TRACK 5", ETIMEDOUT);
	READS("status", "offline");

	USE_AS("generic-text 1 num-chars=8 frame=\\x06%2a%t\\x0d ack=\\x06 timeout-ms=100", NULL);
	rig_set_uart(self->rig, (struct wire_uart){ .echo = 1 });
	SET_FAILS("text", "1", ETIMEDOUT);
}

static void echo_with_a_wrong_byte(struct rig *rig, const struct wire_burst *request, void *unused)
{
	struct wire_burst echo = *request;

	echo.data[1] ^= 1;
	rig_send_bytes(rig, 0, echo.data, echo.len);
}

TEST_F(model, nor_is_a_damaged_echo)
{
	USE("am03127 1 timeout-ms=200");
	SET("text", "1");
	rig_set_hook(self->rig, echo_with_a_wrong_byte, NULL);
	SET_FAILS("text", "TRACK 5", EBADMSG);
	SHOWS("1");
}

TEST_F(model, a_nack_is_repeated_and_never_passes_for_an_ack)
{
	USE("am03127 1 timeout-ms=300");
	rig_refuse_next(self->display, 1, 0);
	SET("text", "1");
	SHOWS("1");
	EXPECT_EQ(2, rig_frames(self->rig));
	EXPECT_EQ(1, count(self, "damaged_replies"));

	/* Nor does what is left of one after a long pause. */
	rig_refuse_next(self->display, 1, 0);
	rig_inject(self->rig, (struct rig_fault){ 1, .pause_after = 1, .pause_ns = 150 * MS });
	SET("text", "2");
	SHOWS("2");

	rig_refuse_next(self->display, 100, 0);
	SET_FAILS("text", "3", EBADMSG);
	BLAMES("answers that the frame is damaged");
	SHOWS("2");
	rig_refuse_next(self->display, 0, 0);
	EXPECT_TRUE(RIG_WAIT(rig_shows(self->display, "3"), 5000));
}

TEST_F(model, a_write_waits_a_second_for_its_ack)
{
	USE("am03127 1");
	rig_inject(self->rig, (struct rig_fault){ 1, .delay_ns = 950 * MS });
	SET("text", "1");
	EXPECT_EQ(0, count(self, "timeouts"));
	rig_inject(self->rig, (struct rig_fault){ 1, .delay_ns = 1100 * MS });
	SET("text", "2");
	EXPECT_EQ(1, count(self, "timeouts"));
}

TEST_F(model, a_late_reply_confirms_no_newer_value)
{
	struct rig_writer first;

	for_each(sign, signs) {
		USE(*sign);
		rig_inject(self->rig, (struct rig_fault){ 1, .delay_ns = 1500 * MS });
		rig_write_start(&first, self->display->dir, "text", "1");
		ASSERT_TRUE(RIG_WAIT(rig_shows(self->display, "1"), 500));
		rig_inject(self->rig, (struct rig_fault){ 1, .lose_request = true });
		SET("text", "2");
		SHOWS("2");
		EXPECT_EQ(0, rig_write_finish(&first));
		EXPECT_EQ(3, rig_frames(self->rig));
	}
}

TEST_F(model, nor_another_signs_while_modbus_goes_on)
{
	struct rig_display *other = rig_add(self->rig, "am03127 2");
	struct rig_display *scale = rig_add(self->rig, "ldn-m1 3 digits=4 refresh-ms=0");
	struct rig_writer first, second;

	USE("am03127 1");
	ASSERT_TRUE(other && scale);
	rig_mute(other, true);
	rig_inject(self->rig, (struct rig_fault){ 1, .delay_ns = 1500 * MS });
	rig_write_start(&first, self->display->dir, "text", "1");
	ASSERT_TRUE(RIG_WAIT(rig_shows(self->display, "1"), 500));
	rig_write_start(&second, other->dir, "text", "2");

	EXPECT_EQ(0, rig_write(scale->dir, "text", "3"));
	EXPECT_EQ(2, rig_frames(self->rig));
	EXPECT_EQ(0, rig_write_finish(&first));
	EXPECT_EQ(-ETIMEDOUT, rig_write_finish(&second));
	EXPECT_EQ(0, rig_statistic(other->dir, "replies"));
}

TEST_F(model, a_message_whose_reply_was_lost_is_not_ok_once_its_time_is_up)
{
	static const char *const displays[] = { "am03127 1", ONBON, "ldn-m1 1 digits=4" };
	struct rig_writer message;

	ASSERT_EQ(0, rig_write(self->rig->bus, "response_timeout_ms", "1000"));
	for_each(display, displays) {
		USE(*display);
		SET("text", "1");
		SET("message_ms", "200");
		rig_inject(self->rig, (struct rig_fault){ 1, .lose_reply = true });
		rig_write_start(&message, self->display->dir, "message", "GO");
		rig_sleep_ms(400);
		SHOWS("GO");
		READS("health", "expired");
		rig_sleep_ms(1200);
		READS("health", "stale");
		EXPECT_EQ(-ETIMEDOUT, rig_write_finish(&message));
		EXPECT_TRUE(RIG_WAIT(rig_contains(self->display->dir, "health", "ok"), 5000));
		SHOWS("1");
	}
}

TEST_F(model, an_onbon_cards_errors)
{
	USE_WITH("onbon-bx 1 width=64 height=16 gap-ms=0 timeout-ms=100", "card-type=0x5a");
	SET("text", "1");

	/* Busy, and a bad CRC. */
	rig_refuse_next(self->display, 5, 0x03);
	SET("text", "2");
	rig_refuse_next(self->display, 1, 0x05);
	SET("text", "3");
	rig_inject(self->rig, (struct rig_fault){ 1, .corrupt_reply = true });
	SET("text", "4");
	SHOWS("4");
	EXPECT_EQ(2, count(self, "damaged_replies"));

	rig_refuse_next(self->display, 1, 0x0c);
	SET_FAILS("text", "5", EREMOTEIO);
	BLAMES("error 0C, no such font");
	READS("text", "4");
	SHOWS("4");
}

static void answer_as_card_1(struct rig *rig, const struct wire_burst *request, void *unused)
{
	static const char done[] = "\xa5\xa5\xa5\xa5\xa5\xa5\xa5\xa5\x00\x80\x01\0\0\0\0\0\0\0"
				   "\xfe\x02\x05\x00\xa0\0\0\0\0\x64\xdc\x5a";

	rig_send_bytes(rig, request->end_ns + 2 * MS, done, sizeof(done) - 1);
}

TEST_F(model, an_onbon_cards_reply_names_its_address)
{
	rig_set_hook(self->rig, answer_as_card_1, NULL);
	USE_AS(ONBON, NULL);
	SET("text", "1");
	USE_AS("onbon-bx 2 width=64 height=16 timeout-ms=100", NULL);
	SET_FAILS("text", "1", ETIMEDOUT);
	EXPECT_GE(rig_statistic(self->rig->bus, "stray_replies"), 3);
}

TEST_HARNESS_MAIN
