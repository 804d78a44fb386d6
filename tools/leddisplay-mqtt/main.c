// SPDX-License-Identifier: GPL-2.0-or-later
/* leddisplay-mqtt: the displays of this machine on an MQTT broker. */
#include <err.h>
#include <mosquitto.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "bridge.h"
#include "common/options.h"

static const struct option_row options[] = {
	{ "config", 'f', "FILE", "read this instead of " CONFIG_FILE },
	{ "check", 'c', NULL, "check the file and exit" },
	{ "help", 'h', NULL, "print this and exit" },
	{ "version", 'v', NULL, "print the version and exit" },
	{ }
};

static void print_help(void)
{
	puts("Usage: leddisplay-mqtt [OPTION]...\n"
	     "Offer this machine's LED displays on an MQTT broker, and to Home Assistant.\n");
	describe_options(options, stdout);
	fputs("\n'man leddisplay-mqtt' describes the file.\nIts keys:", stdout);
	for (const char *const *key = config_keys; *key; key++)
		printf(" %s", *key);
	putchar('\n');
}

static void print_complaint(const char *message)
{
	warnx("%s", message);
}

int main(int argc, char **argv)
{
	const char *path = CONFIG_FILE;
	static struct config config;
	bool only_checks = false;
	char *error;
	int option;

	log_to(print_complaint);
	while ((option = read_option(options, argc, argv, &error))) {
		switch (option) {
		case 'f':
			path = optarg;
			break;
		case 'c':
			only_checks = true;
			break;
		case 'h':
			print_help();
			return EXIT_OK;
		case 'v':
			puts("leddisplay-mqtt " LEDDISPLAY_VERSION);
			return EXIT_OK;
		default:
			errx(EXIT_USAGE, "%s; try 'leddisplay-mqtt --help'", error);
		}
	}
	if (optind < argc)
		errx(EXIT_USAGE, "'%s' is no option; try 'leddisplay-mqtt --help'", argv[optind]);

	config_read(&config, path);
	if (only_checks) {
		printf("%s, port %d, %s TLS; topics under leddisplay/%s/\n", config.broker,
		       config.port, config.uses_tls ? "with" : "without", config.name);
		return EXIT_OK;
	}

	signal(SIGPIPE, SIG_IGN);
	mosquitto_lib_init();
	bridge_run(&config);
}
