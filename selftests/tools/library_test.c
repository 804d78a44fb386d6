// SPDX-License-Identifier: GPL-2.0
/* libleddisplay, on the real driver. */
#include <dirent.h>
#include <fcntl.h>
#include <leddisplay.h>
#include <poll.h>

#include "tool-fixture.h"

/* The call fails with that errno, and its reason has that part. */
#define EXPECT_FAILURE(err, part, has_failed) do {	\
	int seen = (has_failed) ? errno : 0;		\
							\
	EXPECT_EQ(err, seen);				\
	EXPECT_PART(part, leddisplay_reason());		\
} while (0)

/* Frees the string. */
static const char *taken(char *text)
{
	char *copy = rig_scratch();

	snprintf(copy, RIG_SCRATCH_SIZE, "%s", text ?: strerrorname_np(errno));
	free(text);

	return copy;
}

static int events(int fd, int timeout_ms)
{
	struct pollfd poller = { .fd = fd, .events = POLLIN };

	poll(&poller, 1, timeout_ms);

	return poller.revents;
}

static int count_entries(const char *path)
{
	DIR *folder = opendir(path);
	int count = 0;

	while (readdir(folder))
		count++;
	closedir(folder);

	return count;
}

TEST_F(tool, opens_by_label_number_and_path)
{
	static const char *const names[] = {
		"scale", "0", "/dev/leddisplay0", "/sys/class/leddisplay/0", "/tmp/link",
	};
	int descriptors = count_entries("/proc/self/fd");

	ASSERT_EQ(0, symlink("/dev/leddisplay0", "/tmp/link"));
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		struct leddisplay *display = leddisplay_open(names[i], 0);

		ASSERT_NE(NULL, display);
		EXPECT_STREQ("/dev/leddisplay0", leddisplay_path(display));
		EXPECT_STREQ("scale", leddisplay_label(display));
		EXPECT_STREQ("ldn-modbus", leddisplay_model(display));
		EXPECT_STREQ("ttyWIRE2", leddisplay_port(display));
		EXPECT_EQ(1, leddisplay_address(display));
		EXPECT_EQ(FD_CLOEXEC, fcntl(leddisplay_fd(display), F_GETFD));
		leddisplay_close(display);
	}
	leddisplay_close(NULL);
	EXPECT_EQ(descriptors, count_entries("/proc/self/fd"));
}

TEST_F(tool, opens_nothing_else)
{
	EXPECT_FAILURE(ENODEV, "there is no display 'gate'", !leddisplay_open("gate", 0));
	EXPECT_FAILURE(ENODEV, "there is no display ''", !leddisplay_open("", 0));
	EXPECT_FAILURE(ENODEV, "No such file", !leddisplay_open("/dev/leddisplay9", 0));
	EXPECT_FAILURE(ENOTTY, "is not a display", !leddisplay_open("/dev/null", 0));
	EXPECT_FAILURE(ENOTTY, "is not a display", !leddisplay_open(self->rig->bus_dev, 0));
	EXPECT_FAILURE(EINVAL, "unknown", !leddisplay_open("scale", 0x4));

	ASSERT_EQ(0, seteuid(NOBODY));
	EXPECT_FAILURE(EACCES, "join the dialout group", !leddisplay_open("scale", 0));
	ASSERT_EQ(0, seteuid(0));

	ASSERT_NE(NULL, rig_add(self->rig, "ldn-m1 2 digits=6 label=0"));
	EXPECT_FAILURE(ENOTUNIQ, "is both", !leddisplay_open("0", 0));
}

TEST_F(tool, lists_by_number)
{
	char **paths, text[32];

	for (int address = 2; address <= 12; address++) {
		sprintf(text, "ldn-m1 %d digits=6", address);
		ASSERT_NE(NULL, rig_add(self->rig, text));
	}
	paths = leddisplay_list();
	for (int i = 0; i < 12; i++) {
		sprintf(text, "/dev/leddisplay%d", i);
		EXPECT_STREQ(text, paths[i]);
	}
	EXPECT_EQ(NULL, paths[12]);
	free(paths);

	ASSERT_EQ(0, rig_detach(self->rig));
	paths = leddisplay_list();
	EXPECT_EQ(NULL, paths[0]);
	free(paths);
}

TEST_F(tool, sets_several_in_one_frame_or_none)
{
	struct leddisplay_setting change[] = { { "Status", "kg stable" }, { "text", "12.5" } };
	struct leddisplay *display = leddisplay_open("scale", 0);

	EXPECT_EQ(0, leddisplay_set_many(display, change, 2));
	EXPECT_STREQ("12.5", rig_view(self->scale)->text);
	EXPECT_STREQ("12.5", taken(leddisplay_get(display, "text")));
	EXPECT_STREQ("0", taken(leddisplay_get(display, "Expire-MS")));

	change[0].value = "t";
	change[1].value = "1234567";
	EXPECT_FAILURE(ERANGE, "text needs 7 digits", leddisplay_set_many(display, change, 2));
	EXPECT_PART("kg stable", taken(leddisplay_get(display, "status")));
	EXPECT_EQ(1, rig_frames(self->rig));
}

TEST_F(tool, refuses_with_a_reason)
{
	struct leddisplay *reader = leddisplay_open("scale", LEDDISPLAY_OPEN_READ_ONLY);
	struct leddisplay *display = leddisplay_open("scale", 0);
	struct leddisplay_setting many[40];
	char huge[4097] = "";

	memset(huge, '1', sizeof(huge) - 1);
	for (size_t i = 0; i < ARRAY_SIZE(many); i++)
		many[i] = (struct leddisplay_setting){ "text", "1" };

	EXPECT_FAILURE(EBADF, "not open for writing", leddisplay_set(reader, "text", "1"));
	EXPECT_FAILURE(ENOENT, "no property 'colour'", !leddisplay_get(display, "colour"));
	EXPECT_FAILURE(ENOENT, "no property '111", leddisplay_set(display, huge, "1"));
	EXPECT_FAILURE(ERANGE, "longer than 4095", leddisplay_set(display, "text", huge));
	EXPECT_FAILURE(EINVAL, "NULL", leddisplay_set(display, "text", NULL));
	EXPECT_FAILURE(EACCES, "model", leddisplay_set(display, "model", "x"));
	EXPECT_FAILURE(EINVAL, "1 to 32", leddisplay_set_many(display, NULL, 0));
	EXPECT_FAILURE(EINVAL, "1 to 32", leddisplay_set_many(display, many, 33));
	EXPECT_FAILURE(EINVAL, "1 to 32", leddisplay_set_many(display, many, 40));
	EXPECT_EQ(0, rig_frames(self->rig));
	EXPECT_EQ(0, leddisplay_set_many(display, many, 32));

	rig_refuse_next(self->scale, 1, 3);
	EXPECT_FAILURE(EREMOTEIO, "exception", leddisplay_set(display, "text", "2"));
}

static void *fail_otherwise(void *display)
{
	return leddisplay_get(display, "colour");
}

TEST_F(tool, each_thread_has_its_own_reason)
{
	struct leddisplay *display = leddisplay_open("scale", 0);
	pthread_t other;

	EXPECT_EQ(-1, leddisplay_set(display, "text", "1234567"));
	ASSERT_EQ(0, pthread_create(&other, NULL, fail_otherwise, display));
	pthread_join(other, NULL);
	EXPECT_PART("text needs 7 digits", leddisplay_reason());
}

static const char *described(struct leddisplay_prop **props, const char *name)
{
	char *line = rig_scratch();

	for (; *props; props++) {
		if (strcmp(leddisplay_prop_name(*props), name))
			continue;
		sprintf(line, "kind %d, access %u, %lld to %lld, '%s'",
			leddisplay_prop_kind(*props), leddisplay_prop_access(*props),
			(long long)leddisplay_prop_min(*props),
			(long long)leddisplay_prop_max(*props), leddisplay_prop_choices(*props));
		return line;
	}

	return "none";
}

TEST_F(tool, describes_properties)
{
	struct leddisplay_prop **props;

	ASSERT_NE(NULL, rig_add(self->rig, "bidisp3 2"));
	props = leddisplay_props(leddisplay_open("1", LEDDISPLAY_OPEN_READ_ONLY));
	ASSERT_NE(NULL, props);
	EXPECT_STREQ("kind 1, access 3, 0 to 1, ''", described(props, "area15/blink"));
	EXPECT_STREQ("kind 2, access 3, 0 to 100, ''", described(props, "brightness"));
	EXPECT_STREQ("kind 3, access 3, 0 to 2, 'left right center'",
		     described(props, "area0/halign"));
	EXPECT_STREQ("kind 4, access 3, 0 to 256, ''", described(props, "text"));
	EXPECT_PART("access 1,", described(props, "model"));
	EXPECT_PART("access 6,", described(props, "clear"));
	EXPECT_STREQ("none", described(props, "colour"));
	free(props);
}

TEST_F(tool, without_waiting_the_latest_wins)
{
	struct leddisplay *display = leddisplay_open("scale", LEDDISPLAY_OPEN_NO_WAIT);

	/* A frame now outlasts the calls. */
	ASSERT_EQ(0, rig_write(self->rig->bus, "baud", "1200"));
	EXPECT_EQ(0, leddisplay_set(display, "text", "1"));
	EXPECT_EQ(0, leddisplay_set(display, "text", "2"));
	EXPECT_FAILURE(ERANGE, "7 digits", leddisplay_set(display, "text", "1234567"));
	EXPECT_EQ(0, leddisplay_set(display, "text", "3"));
	EXPECT_EQ(0, rig_frames(self->rig));
	EXPECT_EQ(0, leddisplay_wait(display));
	EXPECT_STREQ("3", rig_view(self->scale)->text);
	EXPECT_GE(2, rig_frames(self->rig));

	rig_refuse_next(self->scale, 1, 3);
	EXPECT_EQ(0, leddisplay_set(display, "text", "4"));
	EXPECT_FAILURE(EREMOTEIO, "exception", leddisplay_wait(display));
	EXPECT_EQ(0, leddisplay_wait(display));
}

TEST_F(tool, a_poll_loop_learns_each_outcome)
{
	struct leddisplay *display = leddisplay_open("scale", LEDDISPLAY_OPEN_NO_WAIT);
	int descriptors = count_entries("/proc/self/fd"), fd;

	EXPECT_EQ(0, leddisplay_set(display, "text", "1"));
	fd = leddisplay_wait_begin(display);
	EXPECT_TRUE(events(fd, 5000) & POLLIN);
	EXPECT_STREQ("1", rig_view(self->scale)->text);
	EXPECT_EQ(0, leddisplay_wait_end(fd));

	rig_refuse_next(self->scale, 1, 3);
	EXPECT_EQ(0, leddisplay_set(display, "text", "2"));
	EXPECT_FAILURE(EREMOTEIO, "exception", leddisplay_wait_end(leddisplay_wait_begin(display)));

	rig_mute(self->scale, true);
	EXPECT_EQ(0, leddisplay_set(display, "text", "3"));
	fd = leddisplay_wait_begin(display);
	EXPECT_EQ(0, events(fd, 0));
	EXPECT_FAILURE(ETIMEDOUT, "no reply", leddisplay_wait_end(fd));
	EXPECT_FAILURE(EHOSTDOWN, "offline", leddisplay_set(display, "text", "4"));
	EXPECT_TRUE(RIG_WAIT(count_entries("/proc/self/fd") == descriptors, 1000));
}

TEST_F(tool, an_abandoned_wait_leaves_nothing)
{
	int descriptors = count_entries("/proc/self/fd");
	int threads = count_entries("/proc/self/task");
	struct leddisplay *display = leddisplay_open("scale", LEDDISPLAY_OPEN_NO_WAIT);
	sigset_t mask;

	rig_mute(self->scale, true);
	EXPECT_EQ(0, leddisplay_set(display, "text", "1"));
	EXPECT_EQ(0, close(leddisplay_wait_begin(display)));
	leddisplay_close(display);
	EXPECT_EQ(threads + 1, count_entries("/proc/self/task"));
	pthread_sigmask(SIG_SETMASK, NULL, &mask);
	EXPECT_FALSE(sigismember(&mask, SIGTERM));

	EXPECT_TRUE(RIG_WAIT(count_entries("/proc/self/task") == threads, 10000));
	EXPECT_EQ(descriptors, count_entries("/proc/self/fd"));
	rig_mute(self->scale, false);
	EXPECT_TRUE(RIG_WAIT(rig_shows(self->scale, "1"), 10000));
}

TEST_F(tool, poll_follows_the_status)
{
	struct leddisplay *display = leddisplay_open("scale", LEDDISPLAY_OPEN_NO_WAIT);

	EXPECT_EQ(0, events(leddisplay_fd(display), 0));
	EXPECT_STREQ("EAGAIN", taken(leddisplay_read_status(display)));
	EXPECT_EQ(0, leddisplay_set(display, "text", "1"));
	EXPECT_EQ(POLLIN, events(leddisplay_fd(display), 5000));
	EXPECT_STREQ("online", taken(leddisplay_read_status(display)));
	EXPECT_EQ(0, events(leddisplay_fd(display), 0));
}

TEST_F(tool, an_unplugged_display_stays_gone)
{
	struct leddisplay *display = leddisplay_open("scale", LEDDISPLAY_OPEN_NO_WAIT);
	int fd;

	rig_mute(self->scale, true);
	EXPECT_EQ(0, leddisplay_set(display, "text", "1"));
	fd = leddisplay_wait_begin(display);
	ASSERT_EQ(0, rig_detach(self->rig));
	EXPECT_FAILURE(ENODEV, "gone", leddisplay_wait_end(fd));
	EXPECT_FAILURE(ENODEV, "no display", !leddisplay_open("scale", 0));

	rig_mute(self->scale, false);
	ASSERT_EQ(0, rig_attach(self->rig, 19200, "8E1"));
	ASSERT_TRUE(rig_declare(self->scale, "ldn-modbus 1 value-type=str5 label=scale"));
	EXPECT_TRUE(events(leddisplay_fd(display), 0) & POLLHUP);
	EXPECT_FAILURE(ENODEV, "gone", leddisplay_set(display, "text", "2"));
	EXPECT_FAILURE(ENODEV, "gone", !leddisplay_get(display, "text"));
	EXPECT_FAILURE(ENODEV, "gone", leddisplay_wait(display));
	EXPECT_FAILURE(ENODEV, "No such device", !leddisplay_props(display));
	EXPECT_FAILURE(ENODEV, "No such device", !leddisplay_read_status(display));
	EXPECT_STREQ("scale", leddisplay_label(display));
	leddisplay_close(display);

	EXPECT_EQ(0, leddisplay_set(leddisplay_open("scale", 0), "text", "3"));
	EXPECT_STREQ("3", rig_view(self->scale)->text);
}

static bool wakes(struct leddisplay_monitor *monitor)
{
	bool is_woken = events(leddisplay_monitor_fd(monitor), 1000);

	rig_sleep_ms(100);
	leddisplay_monitor_drain(monitor);

	return is_woken;
}

TEST_F(tool, a_monitor_wakes_for_coming_health_and_going)
{
	int descriptors = count_entries("/proc/self/fd");
	struct leddisplay_monitor *monitor = leddisplay_monitor_new();

	leddisplay_monitor_free(monitor);
	leddisplay_monitor_free(NULL);
	EXPECT_EQ(descriptors, count_entries("/proc/self/fd"));

	monitor = leddisplay_monitor_new();
	ASSERT_NE(NULL, monitor);
	EXPECT_FALSE(wakes(monitor));
	ASSERT_NE(NULL, rig_add(self->rig, "ldn-m1 2 digits=6 refresh-ms=0"));
	EXPECT_TRUE(wakes(monitor));

	ASSERT_EQ(0, rig_write(self->scale->dir, "text", "1"));
	EXPECT_TRUE(wakes(monitor));
	ASSERT_EQ(0, rig_write(self->scale->dir, "text", "2"));
	EXPECT_FALSE(wakes(monitor));
	ASSERT_EQ(0, rig_write(self->scale->dir, "expired", "1"));
	EXPECT_TRUE(wakes(monitor));

	ASSERT_EQ(0, rig_write(self->rig->bus, "delete_display", "2"));
	EXPECT_TRUE(wakes(monitor));
	leddisplay_monitor_free(monitor);
}

TEST_F(tool, the_example_shows_a_weight)
{
	EXPECT_RUN(0, "show-text scale 1250.5 'kg stable'");
	EXPECT_STREQ("1250.5", rig_view(self->scale)->text);
	EXPECT_RUN(1, "show-text scale 1234567 kg");
	EXPECT_PART("text needs 7 digits", run.err);
}

TEST_HARNESS_MAIN
