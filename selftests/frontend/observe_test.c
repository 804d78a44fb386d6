// SPDX-License-Identifier: GPL-2.0
/* Watching a bus from outside: statistics, tracepoints, uevents and poll(). */
#include <fcntl.h>
#include <linux/netlink.h>
#include <poll.h>
#include <sys/socket.h>

#include "both-ports.h"
#include "fault.h"

#define TRACING	"/sys/kernel/tracing"

TEST_F(port, statistics)
{
	static const struct {
		const char *name;
		long bus, scale;
	} expected[] = {
		{ "frames_sent", 8, 7 }, { "replies", 5, 4 }, { "exceptions", 1, 1 },
		{ "timeouts", 2, 2 }, { "damaged_replies", 1, 1 }, { "retries", 3, 3 },
	};
	struct rig_display *other = rig_add(self->rig, "ldn-m1 2 digits=6 refresh-ms=0");
	const char *dir = self->scale->dir;

	ASSERT_NE(NULL, other);
	ASSERT_EQ(0, rig_write(dir, "refresh_ms", "0"));
	EXPECT_EQ(0, rig_write(other->dir, "text", "1"));
	EXPECT_EQ(0, rig_write(dir, "text", "1"));
	rig_inject(self->rig, (struct rig_fault){ .times = 2, .lose_reply = true });
	EXPECT_EQ(0, rig_write(dir, "text", "2"));
	rig_inject(self->rig, (struct rig_fault){ .times = 1, .corrupt_reply = true });
	EXPECT_EQ(0, rig_write(dir, "text", "3"));
	rig_refuse_next(self->scale, 1, 4);
	EXPECT_EQ(-EREMOTEIO, rig_write(dir, "text", "4"));
	rig_sleep_ms(100);

	for (size_t i = 0; i < ARRAY_SIZE(expected); i++) {
		EXPECT_EQ(expected[i].bus, rig_statistic(self->rig->bus, expected[i].name))
			TH_LOG("%s", expected[i].name);
		EXPECT_EQ(expected[i].scale, rig_statistic(dir, expected[i].name))
			TH_LOG("%s", expected[i].name);
	}
}

TEST_F(port, noise_on_an_idle_bus_is_counted)
{
	rig_sleep_until(rig_send_bytes(self->rig, 0, "hello", 5) + 200 * MS);
	EXPECT_EQ(5, rig_statistic(self->rig->bus, "noise_bytes"));
}

/* Linux 6.1 leaves out the blank after every sixteenth byte. */
static const char *without_blanks(const char *text)
{
	char *copy = rig_scratch(), *end = copy;

	for (; *text; text++)
		if (*text != ' ')
			*end++ = *text;
	*end = '\0';

	return copy;
}

TEST_F(port, tracepoints)
{
	const char *trace, *sent;

	ASSERT_EQ(0, rig_write(TRACING, "events/leddisplay/enable", "1"));
	close(rig_open(TRACING, "trace", O_WRONLY | O_TRUNC));
	EXPECT_EQ(0, rig_write(self->scale->dir, "text", "123.4"));
	EXPECT_EQ(0, rig_write(TRACING, "events/leddisplay/enable", "0"));

	trace = without_blanks(rig_read(TRACING, "trace"));
	sent = strstr(trace, "leddisplay_tx");
	ASSERT_NE(NULL, sent);
	EXPECT_NE(NULL, strcasestr(sent, without_blanks(rig_frame_hex(self->rig, 0))));
	ASSERT_NE(NULL, strstr(sent, "leddisplay_rx"));
	EXPECT_NE(NULL, strcasestr(strstr(sent, "leddisplay_rx"), "011000000005000a"));
}

/* Sysfs signals a change once, until the file is read again. */
static bool status_changes(int fd, int timeout_ms)
{
	struct pollfd poller = { .fd = fd, .events = POLLPRI };
	bool changed = poll(&poller, 1, timeout_ms) == 1;
	char words[64];

	return pread(fd, words, sizeof(words), 0) > 0 && changed;
}

TEST_F(port, status_wakes_pollers)
{
	const char *dir = self->scale->dir;
	int fd = rig_open(dir, "status", O_RDONLY);

	ASSERT_LE(0, fd);
	status_changes(fd, 0);
	EXPECT_EQ(0, rig_write(dir, "text", "1"));
	EXPECT_TRUE(status_changes(fd, 100));
	EXPECT_EQ(0, rig_write(dir, "text", "2"));
	EXPECT_FALSE(status_changes(fd, 2500));

	rig_mute(self->scale, true);
	EXPECT_TRUE(status_changes(fd, 2500));
	EXPECT_STREQ("offline", rig_read(dir, "status"));
	rig_mute(self->scale, false);
	EXPECT_TRUE(status_changes(fd, 2500));
	EXPECT_STREQ("online", rig_read(dir, "status"));

	EXPECT_EQ(0, rig_write(dir, "expire_ms", "500"));
	EXPECT_TRUE(status_changes(fd, 1000));
	EXPECT_STREQ("online expired", rig_read(dir, "status"));
	close(fd);
}

/* The displays' events of the next 100 ms, each as its action and a blank. */
static const char *display_uevents(int fd)
{
	static const char subsystem[] = "SUBSYSTEM=leddisplay";
	char *actions = rig_scratch(), *end = actions;
	char event[2048];
	ssize_t len;

	rig_sleep_ms(100);
	*end = '\0';
	while ((len = recv(fd, event, sizeof(event), MSG_DONTWAIT)) > 0)
		if (memmem(event, len, subsystem, sizeof(subsystem)))
			end += sprintf(end, "%.*s ", (int)strcspn(event, "@"), event);

	return actions;
}

TEST_F(port, uevents)
{
	struct sockaddr_nl kernel = { .nl_family = AF_NETLINK, .nl_groups = 1 };
	int fd = socket(AF_NETLINK, SOCK_DGRAM, NETLINK_KOBJECT_UEVENT);
	struct rig_display *display;

	ASSERT_EQ(0, bind(fd, (struct sockaddr *)&kernel, sizeof(kernel)));
	display = rig_add(self->rig, "ldn-m1 2 digits=6");
	ASSERT_NE(NULL, display);
	EXPECT_STREQ("add ", display_uevents(fd));
	EXPECT_EQ(0, rig_write(display->dir, "text", "1"));
	EXPECT_STREQ("change ", display_uevents(fd));
	EXPECT_EQ(0, rig_write(display->dir, "text", "2"));
	EXPECT_STREQ("", display_uevents(fd));
	rig_mute(display, true);
	EXPECT_EQ(-ETIMEDOUT, rig_write(display->dir, "text", "3"));
	rig_sleep_ms(5000);
	EXPECT_STREQ("change ", display_uevents(fd));
	EXPECT_EQ(0, rig_write(self->rig->bus, "delete_display", "2"));
	EXPECT_STREQ("remove ", display_uevents(fd));
	close(fd);
}

TEST_F(port, a_flickering_health_is_a_few_uevents_a_second_and_the_last_is_true)
{
	struct sockaddr_nl kernel = { .nl_family = AF_NETLINK, .nl_groups = 1 };
	int fd = socket(AF_NETLINK, SOCK_DGRAM, NETLINK_KOBJECT_UEVENT);
	int display = open(self->scale->dev, O_WRONLY | O_NONBLOCK);
	static const char healthy[] = "LEDDISPLAY_HEALTH=ok";
	unsigned int count = 0;
	bool is_ok = false;
	char event[2048];
	ssize_t len;

	ASSERT_EQ(0, bind(fd, (struct sockaddr *)&kernel, sizeof(kernel)));
	ASSERT_EQ(0, rig_write(self->scale->dir, "expire_ms", "1"));
	for (int64_t until = rig_now_ns() + SECOND; rig_now_ns() < until; rig_sleep_ms(2))
		ASSERT_EQ(1, write(display, "1", 1));
	ASSERT_EQ(0, rig_write(self->scale->dir, "expire_ms", "0"));
	ASSERT_EQ(0, rig_write(self->scale->dir, "text", "2"));
	rig_sleep_ms(400);

	for (; (len = recv(fd, event, sizeof(event), MSG_DONTWAIT)) > 0; count++)
		is_ok = memmem(event, len, healthy, sizeof(healthy));
	EXPECT_GE(count, 4U);
	EXPECT_LE(count, 10U);
	EXPECT_TRUE(is_ok);
	close(display);
	close(fd);
}

TEST_HARNESS_MAIN
