// SPDX-License-Identifier: GPL-2.0
/* leddisplayctl metrics, against the files of the real module. */
#include <fcntl.h>
#include <glob.h>
#include <time.h>

#include "properties.h"
#include "tool-fixture.h"

#define SCALE	"{bus=\"bus0\",address=\"1\",label=\"scale\""

static void collect(struct __test_metadata *_metadata)
{
	run.user = NOBODY;
	CTL(0, "metrics");
	EXPECT_STREQ("", run.err);
}

/* Of the one sample that has that name and those labels; else -1. */
static double value_of(const char *sample)
{
	char start[256];
	const char *found;

	snprintf(start, sizeof(start), "\nleddisplay_%s ", sample);
	found = strstr(run.out, start);

	return found && !strstr(found + 1, start) ? strtod(found + strlen(start), NULL) : -1;
}

/* node_exporter drops the whole file for one sample that comes twice. */
static bool has_a_sample_twice(void)
{
	for (const char *line = run.out; *line; line = strchr(line, '\n') + 1) {
		const char *value = memrchr(line, ' ', strcspn(line, "\n"));
		char start[256];

		snprintf(start, sizeof(start), "\n%.*s ", (int)(value - line), line);
		if (*line != '#' && strstr(value, start))
			return true;
	}

	return false;
}

static void expect_statistics(struct __test_metadata *_metadata, const char *dir, const char *group,
			      const char *labels)
{
	glob_t files = { };
	char text[256];

	sprintf(text, "%s/statistics/*", dir);
	ASSERT_EQ(0, glob(text, 0, NULL, &files));
	for (size_t i = 0; i < files.gl_pathc; i++) {
		const char *name = basename(files.gl_pathv[i]);
		bool is_time = !strcmp(name, "slowest_reply_us");

		sprintf(text, "%s_%s_%s%s", group, is_time ? "slowest_reply" : name,
			is_time ? "seconds" : "total", labels);
		EXPECT_EQ(rig_statistic(dir, name),
			  (long)(value_of(text) * (is_time ? 1e6 : 1) + 0.5))
			TH_LOG("%s", text);
		EXPECT_TRUE(value_of(text) >= 0)
			TH_LOG("%s", text);
	}
	globfree(&files);
}

TEST_F(tool, has_every_statistic)
{
	ASSERT_EQ(0, rig_write(self->scale->dir, "text", "7531"));
	rig_refuse_next(self->scale, 1, 3);
	ASSERT_EQ(-EREMOTEIO, rig_write(self->scale->dir, "text", "2"));
	rig_send_bytes(self->rig, 0, "noise", 5);
	rig_sleep_ms(100);

	collect(_metadata);
	expect_statistics(_metadata, self->scale->dir, "display", SCALE "}");
	expect_statistics(_metadata, self->rig->bus, "bus", "{bus=\"bus0\"}");
	EXPECT_EQ(1, value_of("display_exceptions_total" SCALE "}"));
	EXPECT_EQ(1, value_of("display_info" SCALE ",model=\"ldn-modbus\"}"));
	EXPECT_PART("_info{bus=\"bus0\",port=\"ttyWIRE2\",baud=\"19200\",word_format=\"8E1\"} 1\n",
		    run.out);
	EXPECT_GE(60, labs((long)value_of("collected_timestamp_seconds") - time(NULL)));
	EXPECT_EQ(NULL, strstr(run.out, "\"7531"));
}

static void expect_health(struct __test_metadata *_metadata, struct rig_display *display,
			  const char *health)
{
	int fd = open(display->dev, O_RDONLY | O_CLOEXEC);
	struct leddisplay_property property;
	char sample[256];

	ASSERT_TRUE(RIG_WAIT(!strcmp(health, rig_read(display->dir, "health")), 5000));
	ASSERT_EQ(0, rig_find_property(fd, "health", &property));
	close(fd);

	collect(_metadata);
	for (char *words = property.choices, *word; (word = strsep(&words, " "));) {
		sprintf(sample, "display_health" SCALE ",health=\"%s\"}", word);
		EXPECT_EQ(!strcmp(word, health), value_of(sample))
			TH_LOG("%s", sample);
	}
}

TEST_F(tool, follows_health)
{
	expect_health(_metadata, self->scale, "unknown");
	ASSERT_EQ(0, rig_write(self->scale->dir, "text", "1"));
	expect_health(_metadata, self->scale, "ok");
	rig_mute(self->scale, true);
	ASSERT_EQ(-ETIMEDOUT, rig_write(self->scale->dir, "text", "2"));
	expect_health(_metadata, self->scale, "offline");
	ASSERT_EQ(0, rig_write(self->scale->dir, "expire_ms", "100"));
	expect_health(_metadata, self->scale, "stale");
}

TEST_F(tool, no_label_spoils_the_file)
{
	ASSERT_NE(NULL, rig_add(self->rig, "ldn-m1 2 digits=4 label=scale"));
	ASSERT_NE(NULL, rig_add(self->rig, "ldn-m1 3 digits=4"));
	ASSERT_NE(NULL, rig_add(self->rig, "ldn-m1 4 digits=4"));
	ASSERT_NE(NULL, rig_add(self->rig, "ldn-m1 5 digits=4 label=\"'ż' \\n{a=1},# \\\""));

	collect(_metadata);
	EXPECT_FALSE(has_a_sample_twice());
	EXPECT_EQ(5, value_of("displays"));
	EXPECT_EQ(0, value_of("display_replies_total{bus=\"bus0\",address=\"2\",label=\"scale\"}"));
	EXPECT_EQ(0, value_of("display_replies_total{bus=\"bus0\",address=\"4\",label=\"\"}"));
	EXPECT_PART("address=\"5\",label=\"'ż' \\\\n{a=1},# \\\\\"} 0\n", run.out);
}

TEST_F(tool, sends_nothing_and_counts_what_is_left)
{
	ASSERT_NE(NULL, rig_add(self->rig, "bidisp3 2 refresh-ms=0"));
	rig_sleep_ms(200);
	rig_clear_log(self->rig);
	collect(_metadata);
	EXPECT_EQ(0, rig_frames(self->rig));
	EXPECT_EQ(1, value_of("buses"));

	ASSERT_EQ(0, rig_detach(self->rig));
	collect(_metadata);
	EXPECT_EQ(0, value_of("buses"));
	EXPECT_EQ(0, value_of("displays"));
	EXPECT_EQ(NULL, strstr(run.out, "{"));
}

TEST_HARNESS_MAIN
