// SPDX-License-Identifier: GPL-2.0-or-later
/* Health and statistics in Prometheus's text format, from sysfs alone. */
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "commands/command.h"
#include "system/discover.h"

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
	const char *name;
	struct udev_device **devices;
};

static void describe(const char *name, const char *type, const char *help)
{
	printf("# HELP " PREFIX "%s %s\n# TYPE " PREFIX "%s %s\n", name, help, name, type);
}

static void print_label(const char *name, const char *utf8)
{
	printf(",%s=\"", name);
	for (; *utf8; utf8++) {
		if (strchr("\"\\\n", *utf8))
			putchar('\\');
		putchar(*utf8 == '\n' ? 'n' : *utf8);
	}
	putchar('"');
}

/* One that is going has lost these, and could then pass for another. */
static bool is_present(struct udev_device *device)
{
	return is_bus(device) ? *attribute(device, "port") :
				bus_of(device) && *attribute(device, "address");
}

/* A bus and an address are unique, which a label need not be. The brace stays open. */
static void begin_sample(const char *name, struct udev_device *device)
{
	printf(PREFIX "%s{bus=\"bus%u\"", name,
	       device_number(is_bus(device) ? device : bus_of(device)));
	if (is_bus(device))
		return;

	print_label("address", attribute(device, "address"));
	print_label("label", attribute(device, "label"));
}

static void print_count(const char *name, const char *help, const struct group *group)
{
	unsigned int count = 0;

	for (struct udev_device **device = group->devices; *device; device++)
		count += is_present(*device);
	describe(name, "gauge", help);
	printf(PREFIX "%s %u\n", name, count);
}

/* @files ends in NULL. */
static void print_info(const struct group *group, const char *const *files)
{
	char name[32];

	snprintf(name, sizeof(name), "%s_info", group->name);
	describe(name, "gauge", "Always 1; the labels say how it is set up.");
	for (struct udev_device **device = group->devices; *device; device++) {
		if (!is_present(*device))
			continue;
		begin_sample(name, *device);
		for (const char *const *file = files; *file; file++)
			print_label(*file, attribute(*device, *file));
		puts("} 1");
	}
}

static void print_health(const struct group *displays)
{
	describe("display_health", "gauge", "1 for the word in the display's file health, else 0.");
	for (struct udev_device **display = displays->devices; *display; display++) {
		for (size_t i = 0; i < ARRAY_SIZE(healths) && is_present(*display); i++) {
			begin_sample("display_health", *display);
			print_label("health", healths[i]);
			printf("} %d\n", !strcmp(healths[i], attribute(*display, "health")));
		}
	}
}

/* Nothing is printed for a file that this kind of device lacks. */
static void print_statistic(const struct group *group, const char *statistic, const char *suffix,
			    const char *help, bool is_time)
{
	bool is_described = false;
	char name[64], file[64];

	snprintf(name, sizeof(name), "%s_%s_%s", group->name, statistic, suffix);
	snprintf(file, sizeof(file), "statistics/%s%s", statistic, is_time ? "_us" : "");
	for (struct udev_device **device = group->devices; *device; device++) {
		long long number = attribute_number(*device, file);

		if (!is_present(*device) || !*attribute(*device, file))
			continue;
		if (!is_described)
			describe(name, is_time ? "gauge" : "counter", help);
		is_described = true;

		begin_sample(name, *device);
		if (is_time)
			printf("} %lld.%06lld\n", number / US_A_SECOND, number % US_A_SECOND);
		else
			printf("} %lld\n", number);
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

static enum exit_code metrics(int argc, char **argv)
{
	struct group buses = { "bus" }, displays = { "display" };

	any_option(argc, argv);
	expect_arguments(argc, 0, 0);

	describe("collected_timestamp_seconds", "gauge", "When these metrics were read.");
	printf(PREFIX "collected_timestamp_seconds %lld\n", (long long)time(NULL));

	buses.devices = list_devices(BUS_CLASS);
	displays.devices = list_devices(DISPLAY_CLASS);
	read_identities(&displays);

	print_count("displays", "How many displays the driver has.", &displays);
	print_info(&displays, (const char *const []){ "model", NULL });
	print_health(&displays);
	print_statistics(&displays);
	print_count("buses", "How many buses the driver has.", &buses);
	print_info(&buses, (const char *const []){ "port", "baud", "word_format", NULL });
	print_statistics(&buses);

	free_devices(displays.devices);
	free_devices(buses.devices);

	return EXIT_OK;
}

const struct command metrics_command = {
	.name = "metrics",
	.summary = "print health and statistics for Prometheus",
	.usage = "Usage: leddisplayctl metrics\n"
		 "Print the health and statistics of the displays and buses in Prometheus's text\n"
		 "format. It sends nothing, and needs no privilege.\n",
	.run = metrics,
};
