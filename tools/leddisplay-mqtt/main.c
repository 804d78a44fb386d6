// SPDX-License-Identifier: GPL-2.0-or-later
/* leddisplay-mqtt: the displays of this machine on an MQTT broker. */
#include <getopt.h>
#include <mosquitto.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "bridge.h"

static const char usage[] =
	"Usage: leddisplay-mqtt [OPTION]...\n"
	"Offer this machine's LED displays on an MQTT broker, and to Home Assistant.\n"
	"\n"
	"  --config FILE  read this instead of " CONFIG_FILE "\n"
	"  --check        check the file and exit\n"
	"  --help         print this and exit\n"
	"  --version      print the version and exit\n"
	"\n"
	"'man leddisplay-mqtt' describes the file.\n";

static const struct option options[] = {
	{ "config", required_argument, NULL, 'f' },
	{ "check", no_argument, NULL, 'c' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'v' },
	{ }
};

int main(int argc, char **argv)
{
	const char *path = CONFIG_FILE;
	static struct config config;
	bool only_checks = false;
	int option;

	while ((option = getopt_long(argc, argv, "", options, NULL)) != -1) {
		switch (option) {
		case 'f':
			path = optarg;
			break;
		case 'c':
			only_checks = true;
			break;
		case 'h':
			fputs(usage, stdout);
			return EXIT_SUCCESS;
		case 'v':
			puts("leddisplay-mqtt " LEDDISPLAY_VERSION);
			return EXIT_SUCCESS;
		default:
			die(EXIT_USAGE, "try 'leddisplay-mqtt --help'");
		}
	}
	if (optind < argc)
		die(EXIT_USAGE, "'%s' is no option; try 'leddisplay-mqtt --help'", argv[optind]);

	config_read(&config, path);
	if (only_checks) {
		printf("%s, port %d, %s TLS; topics under leddisplay/%s/\n", config.broker,
		       config.port, config.uses_tls ? "with" : "without", config.name);
		return EXIT_SUCCESS;
	}

	signal(SIGPIPE, SIG_IGN);
	mosquitto_lib_init();
	bridge_run(&config);
}
