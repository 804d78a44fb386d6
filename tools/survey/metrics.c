// SPDX-License-Identifier: GPL-2.0-or-later
/* Health and statistics in Prometheus's text format, from sysfs alone. */
#include <string.h>
#include <time.h>

#include "common/memory.h"
#include "survey/metrics.h"

#define PREFIX		"leddisplay_"
#define US_A_SECOND	1000000

static const char *const healths[] = {
	"stale", "offline", "refusing", "fault", "expired", "unknown", "unconfirmed", "ok",
};

/* Each has the name of its file in statistics/. */
static const struct counter {
	const char *name;
	const char *help;
} counters[] = {
	{ "frames_sent", "Frames sent, repeats included." },
	{ "replies", "Replies received." },
	{ "exceptions", "Replies that were an exception or an error." },
	{ "timeouts", "Frames that got no reply." },
	{ "damaged_replies", "Frames that got only a damaged reply." },
	{ "retries", "Frames that were sent again." },
	{ "partial_frames", "Replies that were cut off." },
	{ "stray_replies", "Sound frames that nobody waited for." },
	{ "noise_bytes", "Bytes that belonged to no frame." },
	{ "echoes", "Frames that the port handed back." },
	{ "busy_line", "Frames held up by a line that was never silent." },
};

/* The buses, or the displays. */
struct group {
	FILE *out;
	const char *name;
	struct udev_device **devices;
};

static void describe(FILE *out, const char *name, const char *type, const char *help)
{
	fprintf(out, "# HELP " PREFIX "%s %s\n# TYPE " PREFIX "%s %s\n", name, help, name, type);
}

static void print_label(FILE *out, const char *name, const char *utf8)
{
	fprintf(out, ",%s=\"", name);
	for (; *utf8; utf8++) {
		if (strchr("\"\\\n", *utf8))
			fputc('\\', out);
		fputc(*utf8 == '\n' ? 'n' : *utf8, out);
	}
	fputc('"', out);
}

/* One that is going has lost these, and could then pass for another. */
static bool is_present(struct udev_device *device)
{
	return is_bus(device) ? *attribute(device, "port") :
				bus_of(device) && *attribute(device, "address");
}

/* A bus and an address are unique, which a label need not be. The brace stays open. */
static void begin_sample(FILE *out, const char *name, struct udev_device *device)
{
	fprintf(out, PREFIX "%s{bus=\"bus%u\"", name,
		device_number(is_bus(device) ? device : bus_of(device)));
	if (is_bus(device))
		return;

	print_label(out, "address", attribute(device, "address"));
	print_label(out, "label", attribute(device, "label"));
}

static void print_count(const char *name, const char *help, const struct group *group)
{
	FILE *out = group->out;
	unsigned int count = 0;

	for (struct udev_device **device = group->devices; *device; device++)
		count += is_present(*device);
	describe(out, name, "gauge", help);
	fprintf(out, PREFIX "%s %u\n", name, count);
}

/* @files ends in NULL. */
static void print_info(const struct group *group, const char *const *files)
{
	FILE *out = group->out;
	char name[32];

	snprintf(name, sizeof(name), "%s_info", group->name);
	describe(out, name, "gauge", "Always 1; the labels say how it is set up.");
	for (struct udev_device **device = group->devices; *device; device++) {
		if (!is_present(*device))
			continue;
		begin_sample(out, name, *device);
		for (const char *const *file = files; *file; file++)
			print_label(out, *file, attribute(*device, *file));
		fputs("} 1\n", out);
	}
}

static void print_health(const struct group *displays)
{
	FILE *out = displays->out;

	describe(out, "display_health", "gauge",
		 "1 for the word in the display's file health, else 0.");
	for (struct udev_device **display = displays->devices; *display; display++) {
		for (size_t i = 0; i < ARRAY_SIZE(healths) && is_present(*display); i++) {
			begin_sample(out, "display_health", *display);
			print_label(out, "health", healths[i]);
			fprintf(out, "} %d\n", !strcmp(healths[i], attribute(*display, "health")));
		}
	}
}

/* Nothing is printed for a file that this kind of device lacks. */
static void print_statistic(const struct group *group, const char *statistic, const char *suffix,
			    const char *help, bool is_time)
{
	FILE *out = group->out;
	bool is_described = false;
	char name[64], file[64];

	snprintf(name, sizeof(name), "%s_%s_%s", group->name, statistic, suffix);
	snprintf(file, sizeof(file), "statistics/%s%s", statistic, is_time ? "_us" : "");
	for (struct udev_device **device = group->devices; *device; device++) {
		long long number = attribute_number(*device, file);

		if (!is_present(*device) || !*attribute(*device, file))
			continue;
		if (!is_described)
			describe(out, name, is_time ? "gauge" : "counter", help);
		is_described = true;

		begin_sample(out, name, *device);
		if (is_time)
			fprintf(out, "} %lld.%06lld\n", number / US_A_SECOND, number % US_A_SECOND);
		else
			fprintf(out, "} %lld\n", number);
	}
}

static void print_statistics(const struct group *group)
{
	for (size_t i = 0; i < ARRAY_SIZE(counters); i++)
		print_statistic(group, counters[i].name, "total", counters[i].help, false);
	print_statistic(group, "slowest_reply", "seconds",
			"How much later than the earliest possible moment the slowest reply came.",
			true);
}

/* Read at once, so that every sample of a display has the same labels even if it then goes. */
static void read_identities(const struct group *displays)
{
	for (struct udev_device **display = displays->devices; *display; display++) {
		attribute(*display, "label");
		attribute(*display, "health");
		attribute(*display, "address");
	}
}

void write_metrics(FILE *out, struct udev_device **all_displays, struct udev_device **all_buses)
{
	struct group buses = { out, "bus", all_buses }, displays = { out, "display", all_displays };

	describe(out, "collected_timestamp_seconds", "gauge", "When these metrics were read.");
	fprintf(out, PREFIX "collected_timestamp_seconds %lld\n", (long long)time(NULL));
	read_identities(&displays);

	print_count("displays", "How many displays the driver has.", &displays);
	print_info(&displays, (const char *const []){ "model", NULL });
	print_health(&displays);
	print_statistics(&displays);
	print_count("buses", "How many buses the driver has.", &buses);
	print_info(&buses, (const char *const []){ "port", "baud", "word_format", NULL });
	print_statistics(&buses);
}
