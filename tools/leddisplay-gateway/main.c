// SPDX-License-Identifier: GPL-2.0-or-later
/* leddisplay-gateway: the displays of this machine, by Modbus TCP and HTTP. */
#include <err.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "common/log.h"
#include "common/options.h"
#include "events.h"
#include "identify.h"
#include "modbus-server.h"
#include "routes.h"
#include "units.h"

static const struct option_row options[] = {
	{ "config", 'f', "FILE", "read this instead of " GATEWAY_FILE },
	{ "check", 'c', NULL, "check the file and exit" },
	{ "help", 'h', NULL, "print this and exit" },
	{ "version", 'v', NULL, "print the version and exit" },
	{ }
};

static struct gateway_config config;
static struct loop *loop;

static void print_complaint(const char *message)
{
	warnx("%s", message);
}

static void describe_door(const struct door *door, void (*tell)(const char *line))
{
	char address[INET6_ADDRSTRLEN], *line;

	if (!door->port)
		return;

	line = format_text("%s at %s, port %u%s", door->key, spell_address(&door->address, address),
			   door->port, door == &config.http && !config.token ? ", read-only" : "");
	tell(line);
	free(line);
}

static void print_line(const char *line)
{
	puts(line);
}

static int open_or_exit(const struct door *door)
{
	int fd = door->port ? open_door(door) : -1;

	if (door->port && fd < 0)
		exit(EXIT_FAILED);

	return fd;
}

/* Only after the first search, or an early request would be told that there is no such display. */
static void start_listening(void)
{
	int64_t since_ms = now_ms();
	int http = open_or_exit(&config.http), modbus = open_or_exit(&config.modbus);

	if (http >= 0)
		http_server_start(loop, &config.http, http, since_ms, route_request);
	if (modbus >= 0)
		modbus_server_start(loop, &config.modbus, modbus, since_ms);
	describe_door(&config.http, print_complaint);
	describe_door(&config.modbus, print_complaint);
}

static void see_off(struct station *station)
{
	end_deliveries(station);
	forget_identity(station);
	events_note_departure(station);
}

static enum exit_code run(void)
{
	static const struct stations_listener listener = {
		start_listening, units_welcome, events_note_change, see_off,
	};
	struct rlimit descriptors;

	/* Each display, connection and waiting write has one. */
	if (!getrlimit(RLIMIT_NOFILE, &descriptors)) {
		descriptors.rlim_cur = descriptors.rlim_max;
		setrlimit(RLIMIT_NOFILE, &descriptors);
	}

	signal(SIGPIPE, SIG_IGN);
	loop = loop_new();
	if (!loop || !stations_start(loop, &listener))
		return EXIT_FAILED;
	units_start(&config);
	events_start(loop);
	routes_start(&config);
	loop_catch_signals(loop);
	loop_run(loop);

	for (struct station *station = first_station(); station; station = station->next)
		end_identity(station);

	return EXIT_OK;
}

int main(int argc, char **argv)
{
	const char *path = GATEWAY_FILE;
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
			puts("Usage: leddisplay-gateway [OPTION]...\n"
			     "Offer this machine's LED displays by Modbus TCP and HTTP.\n");
			describe_options(options, stdout);
			puts("\n'man leddisplay-gateway' describes the file.");
			return EXIT_OK;
		case 'v':
			puts("leddisplay-gateway " LEDDISPLAY_VERSION);
			return EXIT_OK;
		default:
			errx(EXIT_USAGE, "%s; try 'leddisplay-gateway --help'", error);
		}
	}
	if (optind < argc)
		errx(EXIT_USAGE, "'%s' is no option; try 'leddisplay-gateway --help'",
		     argv[optind]);

	error = gateway_config_read(&config, path);
	if (error)
		errx(EXIT_USAGE, "%s", error);
	if (!only_checks)
		return run();

	describe_door(&config.http, print_line);
	describe_door(&config.modbus, print_line);

	return EXIT_OK;
}
