// SPDX-License-Identifier: GPL-2.0
/* What a program can learn with no frame: what is shown, its writes' result, the driver's copy. */
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include "fault.h"
#include "models.h"
#include "properties.h"

static const char *const families[] = {
	"ldn-m1 1 digits=4", "dm56a04 1", "bidisp3 1", "guidance-sign 1", "am03127 1",
	"alpha 1",
};

TEST_F_TIMEOUT(model, shown_follows_texts_messages_and_dashes, 120)
{
	for_each(family, families) {
		USE(*family);
		READS("shown", "");
		READS("shown_blink", "");
		SET("text", "12");
		READS("shown", "12");
		READS("shown_blink", "0");
		SET("message", "HALT");
		SET("text", "13");
		READS("shown", "HALT");
		SET("message", "\n");
		READS("shown", "13");
		SET("expire_blink", "1");
		SET("expired", "1");
		READS("shown", "----");
		EXPECT_TRUE(RIG_WAIT(rig_contains(self->display->dir, "shown_blink", "1"), 500));
		EXPECT_TRUE(model_view(self)->blink);
	}
}

TEST_F(model, it_is_the_text_as_it_was_fitted)
{
	static const struct {
		const char *spec, *text;
	} cases[] = {
		{ "ldn-m1 1 digits=4", "0012,500" },
		{ "ldn-m1 1 digits=4", "18°C" },
		{ "ldn-modbus 1 digits=5 value-type=long dp-mode=1", "-0.05" },
		{ "ldn-modbus 1 digits=5 value-type=long dp-mode=3", "12.5" },
		{ "ldn-modbus 1 digits=5 value-type=str1 dp-mode=3", "12.5" },
		{ "bidisp3 1", "Grüße" },
	};

	for_each(each, cases) {
		USE(each->spec);
		SET("text", each->text);
		READS("shown", model_view(self)->text);
	}

	USE("ldn-modbus 1 digits=6 value-type=long dp-mode=1");
	SET("text", "123");
	SET("dp", "4");
	SET("status", "minus");
	READS("shown", "-1.23");
	SHOWS("1.23");
	EXPECT_TRUE(model_view(self)->minus);

	USE("ldn-m1 1 digits=4");
	SET("text", "12");
	SET("brightness", "0");
	READS("shown", "");
}

TEST_F(model, it_stays_what_was_acknowledged_and_sends_nothing)
{
	USE("bidisp3 1");
	SET("area3/text", "7");
	SET("area3/color", "green");
	rig_refuse_next(self->display, 1, 0x03);
	SET_FAILS("area3/color", "yellow", EREMOTEIO);
	rig_sleep_ms(200);

	rig_clear_log(self->rig);
	READS("area3/shown", "7");
	READS("area3/shown_color", "green");
	READS("area2/shown", "");
	READS("area2/shown_color", "");
	EXPECT_EQ(0, rig_frames(self->rig));

	rig_mute(self->display, true);
	SET_FAILS("area3/text", "8", ETIMEDOUT);
	READS("area3/shown", "7");
	rig_mute(self->display, false);
	EXPECT_TRUE(RIG_WAIT(rig_contains(self->display->dir, "area3/shown", "8"), 3000));
	SET("clear", "1");
	READS("area3/shown", "");
}

TEST_F(model, a_number_that_cannot_come_off_is_still_shown)
{
	USE("dnc-modbus 1 value-type=int");
	SET("text", "12");
	SET("expired", "1");
	READS("shown", "12");
	SHOWS("12");
}

static int events(int fd, short wanted, int timeout_ms)
{
	struct pollfd poller = { .fd = fd, .events = wanted };

	poll(&poller, 1, timeout_ms);

	return poller.revents & wanted;
}

static bool file_changes(int fd, int timeout_ms)
{
	bool has_changed = events(fd, POLLPRI, timeout_ms);
	char text[64];

	return pread(fd, text, sizeof(text), 0) > 0 && has_changed;
}

TEST_F(model, it_wakes_pollers_but_not_for_a_refresh_or_a_repeat)
{
	int own, other, color;

	USE("bidisp3 1 refresh-ms=100");
	own = rig_open(self->display->dir, "area1/shown", O_RDONLY);
	other = rig_open(self->display->dir, "shown", O_RDONLY);
	color = rig_open(self->display->dir, "shown_color", O_RDONLY);
	file_changes(own, 0);
	file_changes(other, 0);
	file_changes(color, 0);

	SET("area1/text", "1");
	EXPECT_TRUE(file_changes(own, 100));
	SET("area1/text", "1");
	EXPECT_FALSE(file_changes(own, 500));
	EXPECT_FALSE(file_changes(other, 0));
	SET("area1/expire_ms", "100");
	EXPECT_TRUE(file_changes(own, 500));
	SET("color", "green");
	EXPECT_TRUE(file_changes(color, 100));
	close(own);
	close(other);
	close(color);
}

static int open_watching(struct _test_data_model *self, uint32_t watches)
{
	int fd = open(self->display->dev, O_RDWR | O_NONBLOCK);

	return rig_ioctl(fd, LEDDISPLAY_WATCH, &watches) ?: fd;
}

static struct leddisplay_result last;

static int result_of(int fd)
{
	return rig_ioctl(fd, LEDDISPLAY_GET_RESULT, &last) ?: last.result;
}

static int await_result(int fd)
{
	return events(fd, POLLOUT, 10000) ? result_of(fd) : -1;
}

TEST_F(model, a_descriptor_can_ask_to_be_woken_by_what_is_shown)
{
	int plain, watching;
	char line[64];

	USE("ldn-m1 1 digits=4");
	SET("text", "1");
	plain = open_watching(self, 0);
	watching = open_watching(self, LEDDISPLAY_WATCH_SHOWN);
	EXPECT_FALSE(events(watching, POLLIN, 0));
	SET("text", "2");
	EXPECT_FALSE(events(plain, POLLIN, 0));
	EXPECT_TRUE(events(watching, POLLIN, 0));
	EXPECT_EQ(strlen("online\n"), read(watching, line, sizeof(line)));
	EXPECT_FALSE(events(watching, POLLIN, 0));
	EXPECT_EQ(-EINVAL, rig_ioctl(plain, LEDDISPLAY_WATCH, &(uint32_t){ 4 }));
	close(plain);
	close(watching);
}

TEST_F(model, and_by_the_result_of_its_writes)
{
	int plain, fd;

	USE("ldn-m1 1 digits=4");
	ASSERT_EQ(0, rig_write(self->rig->bus, "baud", "1200"));
	plain = open_watching(self, 0);
	fd = open_watching(self, LEDDISPLAY_WATCH_RESULT);
	EXPECT_EQ(0, await_result(fd));

	EXPECT_EQ(0, rig_set(plain, "text", "1"));
	EXPECT_EQ(0, rig_set(fd, "text", "2"));
	EXPECT_TRUE(events(plain, POLLOUT, 0));
	EXPECT_FALSE(events(fd, POLLOUT, 0));
	EXPECT_EQ(EINPROGRESS, result_of(fd));
	EXPECT_EQ(0, await_result(fd));
	EXPECT_STREQ("", last.error);
	SHOWS("2");

	/* As for a writer that waits, exception 04 is a refusal. It is told once. */
	rig_refuse_next(self->display, 1, 0x04);
	EXPECT_EQ(0, rig_set(fd, "text", "3"));
	EXPECT_EQ(EREMOTEIO, await_result(fd));
	EXPECT_NE(NULL, strstr(last.error, "04"));
	EXPECT_EQ(0, result_of(fd));

	rig_mute(self->display, true);
	EXPECT_EQ(0, rig_set(fd, "text", "4"));
	EXPECT_EQ(ETIMEDOUT, await_result(fd));
	EXPECT_STREQ("no reply from address 1", last.error);
	rig_mute(self->display, false);
	EXPECT_TRUE(RIG_WAIT(!result_of(fd), 5000));
	SHOWS("4");

	ASSERT_EQ(0, rig_write(self->rig->bus, "delete_display", "1"));
	EXPECT_TRUE(events(fd, POLLHUP, 0));
	EXPECT_EQ(-ENODEV, result_of(fd));
	close(plain);
	close(fd);
}

/* A hook: each of a Bidisp3's first two texts has an exception of its own. */
static void refuse_by_area(struct rig *rig, const struct wire_burst *request, void *display)
{
	unsigned int first = request->data[2] << 8 | request->data[3];

	rig_refuse_next(display, first == 550 || first == 1050, first == 550 ? 0x02 : 0x03);
	rig_serve(rig, request);
}

TEST_F(model, each_writer_gets_its_own_reason)
{
	int first, second;

	USE("bidisp3 1");
	first = open_watching(self, LEDDISPLAY_WATCH_RESULT);
	second = open_watching(self, LEDDISPLAY_WATCH_RESULT);
	rig_set_hook(self->rig, refuse_by_area, self->display);
	EXPECT_EQ(0, rig_set(first, "area0/text", "1"));
	EXPECT_EQ(0, rig_set(second, "area1/text", "2"));
	EXPECT_EQ(EREMOTEIO, await_result(second));
	EXPECT_NE(NULL, strstr(last.error, "03"));
	EXPECT_EQ(-ERANGE, rig_set(second, "brightness", "101"));
	EXPECT_EQ(EREMOTEIO, await_result(first));
	EXPECT_NE(NULL, strstr(last.error, "02"));
	close(first);
	close(second);
}

TEST_F(model, a_later_setting_does_not_confirm_a_text_that_expired_unsent)
{
	int fd;

	USE("ldn-modbus 1 digits=4 value-type=str1 expire-ms=2000");
	fd = open_watching(self, 0);
	/* The setting follows before the expiry, and after it. */
	for (int pause_ms = 0; pause_ms <= 2500; pause_ms += 2500) {
		SET("text", "1");
		rig_refuse_next(self->display, 28, 0x06);
		EXPECT_EQ(0, rig_set(fd, "text", "777"));
		rig_sleep_ms(pause_ms);
		EXPECT_EQ(0, rig_set(fd, "color", "green"));
		EXPECT_EQ(ETIMEDOUT, fsync(fd) ? errno : 0);
		ASSERT_TRUE(RIG_WAIT(rig_shows(self->display, "----"), 5000));

		/* It has been told. */
		EXPECT_EQ(0, rig_set(fd, "color", "red"));
		EXPECT_EQ(0, fsync(fd));
	}
	close(fd);
}

static const char *copy_of(int fd, const char *name)
{
	struct leddisplay_values *values = rig_values(name, "");
	int err;

	values->flags = LEDDISPLAY_GET_NO_FRAME;
	err = rig_ioctl(fd, LEDDISPLAY_GET, values);

	return err ? strerrorname_np(-err) : values->values->text;
}

TEST_F(model, the_drivers_copy_is_read_with_no_frame)
{
	struct leddisplay_values *values;
	int fd;

	USE_WITH("bidisp3 1", "width=64");
	SET("text", "12");
	SET("area1/font", "large");
	READS("area2/spacing", "1");
	fd = open_watching(self, 0);
	rig_sleep_ms(100);
	rig_clear_log(self->rig);
	EXPECT_STREQ("12", copy_of(fd, "text"));
	EXPECT_STREQ("large", copy_of(fd, "area1/font"));
	EXPECT_STREQ("1", copy_of(fd, "area2/spacing"));
	EXPECT_STREQ("64", copy_of(fd, "width"));
	EXPECT_STREQ("ENODATA", copy_of(fd, "area3/font"));
	EXPECT_EQ(0, rig_frames(self->rig));
	READS("last_error", "");

	values = rig_values("text", "1");
	values->flags = LEDDISPLAY_GET_NO_FRAME;
	EXPECT_EQ(-EINVAL, rig_ioctl(fd, LEDDISPLAY_SET, values));
	close(fd);
}

TEST_HARNESS_MAIN
