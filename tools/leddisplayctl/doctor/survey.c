// SPDX-License-Identifier: GPL-2.0-or-later
/* The set-up, as far as it is harmless. None of these files asks a display when it is read. */
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "common/charset.h"
#include "common/tcp.h"
#include "doctor/exam.h"
#include "doctor/survey.h"
#include "attach/attach.h"

static const char *const bus_files[] = {
	"port", "baud", "word_format", "rtu_timing", "frame_gap_us", "rx_latency_us",
	"response_timeout_ms", "retries", "local_echo", NULL
};

static const char *const display_files[] = {
	"status", "health", "has_text", "refresh_ms", "expire_ms", "message_ms", NULL
};

static void print_fact(const char *name, const char *value)
{
	if (!*value)
		return;

	printf("  %s: ", name);
	print_escaped(stdout, value);
	putchar('\n');
}

/* The rest of the first line that begins with @start. */
static void print_from_file(const char *name, const char *path, const char *start)
{
	FILE *file = fopen(path, "re");
	char line[256];

	if (!file)
		return;
	while (fgets(line, sizeof(line), file)) {
		if (!strncmp(line, start, strlen(start))) {
			char *value = line + strlen(start);

			value += *value == '"';
			value[strcspn(value, "\"\n")] = '\0';
			print_fact(name, value);
			break;
		}
	}
	fclose(file);
}

/* The link leads to VERSION/RELEASE/MACHINE. */
static void print_dkms_version(const struct utsname *kernel)
{
	char *link = format_text("/var/lib/dkms/leddisplay/kernel-%s-%s", kernel->release,
				 kernel->machine);
	char target[64] = "";

	if (readlink(link, target, sizeof(target) - 1) > 0)
		print_fact("module in DKMS", strtok(target, "/") ?: "");
	free(link);
}

void survey_system(void)
{
	struct utsname kernel = { };

	uname(&kernel);
	puts("system");
	printf("  leddisplayctl: " LEDDISPLAY_VERSION ", %zu bits\n", CHAR_BIT * sizeof(long));
	print_from_file("module", "/sys/module/leddisplay/initstate", "");
	print_dkms_version(&kernel);
	print_fact("kernel", kernel.release);
	print_fact("machine", kernel.machine);
	print_from_file("distribution", "/etc/os-release", "PRETTY_NAME=");
	print_from_file("board", "/sys/firmware/devicetree/base/model", "");
	print_from_file("board", "/sys/class/dmi/id/product_name", "");
}

/* By their makers' numbers, which are the same on each of a kind. */
void survey_adapters(void)
{
	struct udev_device **ttys = list_devices("tty");

	for (struct udev_device **tty = ttys; *tty; tty++) {
		struct udev_device *usb, *interface;

		usb = udev_device_get_parent_with_subsystem_devtype(*tty, "usb", "usb_device");
		interface = udev_device_get_parent_with_subsystem_devtype(*tty, "usb",
									  "usb_interface");
		if (!usb || !interface)
			continue;
		printf("adapter %s\n", udev_device_get_sysname(*tty));
		printf("  usb: %s:%s\n", attribute(usb, "idVendor"), attribute(usb, "idProduct"));
		print_fact("driver", udev_device_get_driver(interface) ?: "");
	}
	free_devices(ttys);
}

/* What the driver's parser does not take may be anything. */
static void print_options(const char *name, const char *line)
{
	char *options = dry_options_without_label(line);

	printf("  %s: ", name);
	print_text(stdout, options ?: "(refused)");
	putchar('\n');
	free(options);
}

static const char *kind_of_port(const char *port)
{
	if (!port)
		return "";
	if (is_tcp(port))
		return "a converter";

	return is_adapter_name(port) ? "a USB adapter" : "a tty";
}

static void survey_config(const struct config *config)
{
	static const char *const rs485_words[] = {
		[RS485_OFF] = "off", [RS485_ON] = "on", [RS485_INVERTED] = "inverted",
	};
	struct dry_bus *judge = dry_bus_new();

	print_fact("port", kind_of_port(config->settings[KEY_PORT].value));
	print_fact("rs485", rs485_words[config_rs485(config)]);
	for (enum config_key key = KEY_BAUD; key < KEY_DISPLAY; key++) {
		const char *name = config_property(key), *value = config->settings[key].value;

		if (value)
			print_fact(name, dry_bus_set(judge, name, value) ? "(refused)" : value);
	}
	for (size_t i = 0; i < config->num_displays; i++)
		print_options("display", config->displays[i].value);
	dry_bus_free(judge);
}

void survey_files(void)
{
	glob_t files = { };

	glob(CONFIG_FOLDER "*.conf", 0, NULL, &files);
	for (size_t i = 0; i < files.gl_pathc; i++) {
		struct config config = { };

		printf("conf %zu\n", i + 1);
		if (config_read(&config, files.gl_pathv[i]))
			survey_config(&config);
		else
			puts("  (cannot be read, or has a mistake)");
		config_free(&config);
	}
	globfree(&files);
}

static void survey_device(struct udev_device *device, const char *const *files)
{
	const char *folder = udev_device_get_syspath(device);
	char *pattern = format_text("%s/statistics/*", folder);
	glob_t statistics = { };

	for (; *files; files++)
		print_fact(*files, attribute(device, *files));

	glob(pattern, 0, NULL, &statistics);
	for (size_t i = 0; i < statistics.gl_pathc; i++) {
		const char *file = statistics.gl_pathv[i] + strlen(folder) + 1;

		print_fact(file, attribute(device, file));
	}
	globfree(&statistics);
	free(pattern);
}

void survey_buses(void)
{
	struct udev_device **buses = list_devices(BUS_CLASS);
	struct udev_device **displays = list_devices(DISPLAY_CLASS);

	for (struct udev_device **bus = buses; *bus; bus++) {
		printf("bus%u\n", device_number(*bus));
		survey_device(*bus, bus_files);
		for (struct udev_device **display = displays; *display; display++) {
			if (!is_on_bus(*display, *bus))
				continue;
			printf("display %u, on bus%u\n", device_number(*display),
			       device_number(*bus));
			print_options("options", attribute(*display, "options"));
			survey_device(*display, display_files);
		}
	}
	free_devices(displays);
	free_devices(buses);
}
