// SPDX-License-Identifier: GPL-2.0-or-later
/* A bus's settings, as properties of a copy that is taken whole or not at all. */
#include <linux/kernel.h>

#include "core/settings.h"

#define MAX_GAP_US	10000000
#define MAX_RETRIES	255

static struct ledd_settings *settings_of(const struct ledd_access *access)
{
	return container_of((struct ledd_access *)access, struct ledd_settings, access);
}

/* A plain setting's id is the offset of its member. */
static s32 *member_of(const struct ledd_access *access)
{
	return (void *)settings_of(access) + access->prop->id;
}

static int member_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = *member_of(access);
	return 0;
}

static int member_set(const struct ledd_access *access, const struct ledd_value *value)
{
	*member_of(access) = value->automatic ? LEDD_LATENCY_AUTO : value->number;
	return 0;
}

static int baud_set(const struct ledd_access *access, const struct ledd_value *value)
{
	settings_of(access)->baud_chosen = true;
	return member_set(access, value);
}

static int format_get(const struct ledd_access *access, struct ledd_value *value)
{
	ledd_value_print(value, "%s", ledd_format_name(&settings_of(access)->link.line.format));
	return 0;
}

static int format_set(const struct ledd_access *access, const struct ledd_value *value)
{
	struct ledd_settings *settings = settings_of(access);

	settings->format_chosen = true;
	return ledd_format_parse(value->text, &settings->link.line.format, access->why);
}

static int latency_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = ledd_rx_latency_us(&settings_of(access)->link);
	return 0;
}

static const char *const timings[] = { "fixed", "scaled", NULL };
static const char *const echo_modes[] = { "auto", "on", "off", NULL };

#define MEMBER(file, kind, member) \
	.name = (file), .type = (kind), .id = offsetof(struct ledd_settings, member)
#define SETTING(file, kind, member) MEMBER(file, kind, member), .get = member_get, .set = member_set

static const struct ledd_property setting_properties[] = {
	{ MEMBER("baud", LEDD_INT, link.line.baud), .min = LEDD_MIN_BAUD, .max = LEDD_MAX_BAUD,
	  .get = member_get, .set = baud_set },
	{ .name = "word_format", .type = LEDD_WORDS, .get = format_get, .set = format_set },
	{ SETTING("rtu_timing", LEDD_ENUM, link.scaled_timing), .choices = timings },
	{ SETTING("frame_gap_us", LEDD_INT, link.frame_gap_us), .max = MAX_GAP_US },
	{ MEMBER("rx_latency_us", LEDD_LATENCY, link.rx_latency_us), .max = MAX_GAP_US,
	  .get = latency_get, .set = member_set },
	{ SETTING("response_timeout_ms", LEDD_INT, link.response_timeout_ms), .min = 1,
	  .max = LEDD_MAX_TIMEOUT_MS },
	{ SETTING("retries", LEDD_INT, retries), .max = MAX_RETRIES },
	{ SETTING("local_echo", LEDD_ENUM, link.local_echo), .choices = echo_modes },
	{ }
};

const struct ledd_folder ledd_settings_folders[] = {
	{ .properties = setting_properties },
	{ }
};
