// SPDX-License-Identifier: GPL-2.0-or-later
/* Drawing a guidance sign's dot maps. */
#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "commands/command.h"
#include "common/json.h"
#include "system/device.h"
#include "text/progress.h"

/* The sign says how many dots a module has, but not how they are arranged. */
#define DEFAULT_WIDTH		8
#define BAND_MODULES_ACROSS	8
#define MAX_UNIT		2

struct map {
	struct device sign;
	struct leddisplay_dots request;	/* with module 0 for all */
	unsigned int width;		/* of a module, in dots */
	bool json;
	struct leddisplay_dots *modules;
	unsigned int count;
	unsigned int across;
};

static unsigned int read_size(struct map *map, const char *name)
{
	char *property = format_text("geometry/%s", name);
	char *text = device_get(&map->sign, property);
	unsigned int number = strtoul(text, NULL, 10);

	free(property);
	free(text);

	return number;
}

static void measure(struct map *map)
{
	if (map->request.module) {
		map->across = 1;
		map->count = 1;
	} else if (map->request.flags & LEDDISPLAY_DOTS_BAND) {
		map->across = BAND_MODULES_ACROSS;
		map->count = read_size(map, "band_modules");
	} else {
		map->across = read_size(map, "text_modules_x");
		map->count = map->across * read_size(map, "text_modules_y");
	}
	if (!map->count)
		die(EXIT_REFUSED, "%s reports no such modules; try --module", map->sign.title);
}

static void fetch(struct map *map)
{
	map->modules = allocated(calloc(map->count, sizeof(*map->modules)));
	for (unsigned int i = 0; i < map->count; i++) {
		struct leddisplay_dots *module = &map->modules[i];

		*module = map->request;
		module->module = map->request.module ?: i + 1;
		progress_show(i, map->count, "reading the modules");
		if (ioctl(map->sign.fd, LEDDISPLAY_GET_DOTS, module)) {
			int err = errno;

			progress_hide();
			device_fetch_reason(&map->sign);
			exit(device_report(&map->sign, err));
		}
	}
	progress_hide();
	if (!map->modules[0].count)
		die(EXIT_REFUSED, "%s does not give a module's size; try --count", map->sign.title);
}

static void print_as_json(const struct map *map)
{
	struct json_object *document = put_array(NULL, NULL);

	for (unsigned int i = 0; i < map->count; i++) {
		struct json_object *module = put_object(document, NULL), *dots;

		put_number(module, "module", map->modules[i].module);
		dots = put_array(module, "dots");
		for (unsigned int dot = 0; dot < map->modules[i].count; dot++)
			put_number(dots, NULL, map->modules[i].dots[dot]);
	}
	print_json(document);
}

static char dot_symbol(const struct leddisplay_dots *module, unsigned int dot)
{
	return dot < module->count ? ".123456789abcdef"[module->dots[dot] & 0xf] : ' ';
}

/* Side by side, each under its number. */
static void draw_modules(const struct leddisplay_dots *modules, unsigned int count,
			 unsigned int width)
{
	int column = width < 3 ? 4 : width + 1;

	for (unsigned int i = 0; i < count; i++)
		printf("%-*u", i + 1 < count ? column : 0, modules[i].module);
	putchar('\n');

	for (unsigned int first = 0; first < modules[0].count; first += width) {
		for (unsigned int i = 0; i < count; i++) {
			printf("%*s", i ? column - width : 0, "");
			for (unsigned int dot = first; dot < first + width; dot++)
				putchar(dot_symbol(&modules[i], dot));
		}
		putchar('\n');
	}
}

static void draw(const struct map *map)
{
	for (unsigned int first = 0; first < map->count; first += map->across) {
		unsigned int left = map->count - first;

		if (first)
			putchar('\n');
		draw_modules(map->modules + first, left < map->across ? left : map->across,
			     map->width);
	}
}

static void read_options(struct map *map, int argc, char **argv)
{
	int option;

	while ((option = next_option(argc, argv))) {
		if (option == 'b')
			map->request.flags |= LEDDISPLAY_DOTS_BAND;
		else if (option == 'f')
			map->request.flags |= LEDDISPLAY_DOTS_FAULTS;
		else if (option == 'c')
			map->request.count = parse_number("--count", optarg, 1,
							  LEDDISPLAY_MAX_DOTS);
		else if (option == 'm')
			map->request.module = parse_number("--module", optarg, 1, UINT8_MAX);
		else if (option == 'u')
			map->request.unit = parse_number("--unit", optarg, 1, MAX_UNIT);
		else if (option == 'w')
			map->width = parse_number("--width", optarg, 1, LEDDISPLAY_MAX_DOTS);
		map->json |= option == 'j';
	}
	expect_arguments(argc, 1, 1);
}

static enum exit_code dots(int argc, char **argv)
{
	struct map map = { .request.unit = 1, .width = DEFAULT_WIDTH };

	read_options(&map, argc, argv);
	device_open(&map.sign, find_device(argv[optind], DISPLAY), O_RDONLY);
	if (strcmp(attribute(map.sign.udev, "model"), "guidance-sign"))
		die(EXIT_REFUSED, "%s: only a guidance-sign has dot maps", map.sign.title);

	measure(&map);
	fetch(&map);
	if (map.json)
		print_as_json(&map);
	else
		draw(&map);
	free(map.modules);
	device_close(&map.sign);

	return EXIT_OK;
}

static const struct option_row options[] = {
	{ "faults", 'f', NULL, "which are faulty, not which are lit" },
	{ "band", 'b', NULL, "the light band, not the text unit" },
	{ "unit", 'u', "N", "unit 1 or 2 (default: 1)" },
	{ "module", 'm', "N", "only this module" },
	{ "count", 'c', "N", "the dots of a module (default: the sign's figure)" },
	{ "width", 'w', "N", "the dots in a module's row (default: 8)" },
	{ "json", 'j', NULL, "print JSON" },
	{ }
};

const struct command dots_command = {
	.name = "dots",
	.summary = "draw a guidance sign's dot maps",
	.usage = "Usage: leddisplayctl dots [OPTION]... DISPLAY\n"
		 "Draw which dots of a guidance sign are lit, module by module. A dot is '.' for\n"
		 "0, or else the sign's four bits as a hex digit.\n",
	.options = options,
	.run = dots,
};
