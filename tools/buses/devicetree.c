// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading the device tree, as sysfs shows it. */
#include <dirent.h>
#include <endian.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "buses/devicetree.h"
#include "common/memory.h"
#include "common/path.h"
#include "common/words.h"

#define TREE_ROOT	"/sys/firmware/devicetree/base"
#define PIN_GROUP	"/leddisplay-uart"
#define PROPERTY_SIZE	512

/* A list of strings, ending in an empty one; just that if the property is missing. */
static const char *read_property(const char *node, const char *name, char strings[PROPERTY_SIZE])
{
	char *path = format_text("%s/%s", node, name);
	FILE *file = fopen(path, "re");
	size_t len = file ? fread(strings, 1, PROPERTY_SIZE - 2, file) : 0;

	strings[len] = '\0';
	strings[len + 1] = '\0';
	if (file)
		fclose(file);
	free(path);

	return strings;
}

static bool has_property(const char *node, const char *name)
{
	char *path = format_text("%s/%s", node, name);
	bool found = !access(path, F_OK);

	free(path);

	return found;
}

static bool compatible_ends_in(const char *node, const char *ending)
{
	char strings[PROPERTY_SIZE];

	for (const char *s = read_property(node, "compatible", strings); *s; s += strlen(s) + 1)
		if (strlen(s) >= strlen(ending) && !strcmp(s + strlen(s) - strlen(ending), ending))
			return true;

	return false;
}

static bool is_enabled(const char *node)
{
	char status[PROPERTY_SIZE];

	return !*read_property(node, "status", status) || !strncmp(status, "ok", 2);
}

/* The path of the next node in @folder, which is that of @node; or NULL. The caller frees it. */
static char *next_child(DIR *folder, const char *node)
{
	const struct dirent *entry;

	while (folder && (entry = readdir(folder)))
		if (entry->d_type == DT_DIR && *entry->d_name != '.')
			return format_text("%s/%s", node, entry->d_name);

	return NULL;
}

/* Visits the children of @node until @visit gives true, and says whether it has. */
static bool any_child(const char *node, bool (*visit)(const char *child, void *context),
		      void *context)
{
	DIR *folder = opendir(node);
	bool is_found = false;
	char *child;

	while (!is_found && (child = next_child(folder, node))) {
		is_found = visit(child, context);
		free(child);
	}
	if (folder)
		closedir(folder);

	return is_found;
}

/* A UART serves one child: the first that is enabled and has a compatible. */
static bool note_rival(const char *node, void *context)
{
	struct tree_bus *bus = context;

	if (!strcmp(node, bus->path) || !compatible_ends_in(node, "") || !is_enabled(node))
		return false;

	bus->rival = allocated(strdup(last_name(node)));
	bus->rival_is_bluetooth = strstr(bus->rival, "bluetooth") ||
				  compatible_ends_in(node, "-bt");
	return true;
}

static char *uart_of(const char *bus_node)
{
	return allocated(strndup(bus_node, strrchr(bus_node, '/') - bus_node));
}

static enum rs485_mode rs485_of(const char *uart)
{
	if (!has_property(uart, "linux,rs485-enabled-at-boot-time"))
		return RS485_OFF;

	return has_property(uart, "rs485-rts-active-low") ? RS485_INVERTED : RS485_ON;
}

enum rs485_mode tree_rs485(const char *bus_node)
{
	char *uart = uart_of(bus_node);
	enum rs485_mode mode = rs485_of(uart);

	free(uart);

	return mode;
}

/* Since Linux 6.5 a port and a controller lie between a tty and its UART. */
enum rs485_mode tree_rs485_of_tty(const char *tty)
{
	static const char *const ways[] = { "device", "device/..", "device/../.." };
	enum rs485_mode mode = RS485_OFF;

	for (size_t i = 0; i < ARRAY_SIZE(ways) && !mode; i++) {
		char *uart = format_text("/sys/class/tty/%s/%s/of_node", tty, ways[i]);

		mode = rs485_of(uart);
		free(uart);
	}

	return mode;
}

/* A Raspberry Pi's /dev/serial0 is the UART of the alias "console", where there is one. */
static const char *alias_of_link(const char *link)
{
	if (strncmp(link, "serial", strlen("serial")) || strchr(link, '/'))
		return NULL;
	if (!strcmp(link, "serial0") && has_property(TREE_ROOT "/aliases", "console"))
		return "console";

	return link;
}

bool tree_gives_link(const char *bus_node, const char *link)
{
	const char *alias = alias_of_link(link);
	char *uart = uart_of(bus_node);
	char text[PROPERTY_SIZE];
	bool gives;

	if (alias)
		gives = !strcmp(read_property(TREE_ROOT "/aliases", alias, text),
				uart + strlen(TREE_ROOT));
	else
		gives = *link && !strcmp(read_property(uart, "symlink", text), link);
	free(uart);

	return gives;
}

static bool has_address(const char *node, unsigned int address)
{
	char bytes[PROPERTY_SIZE] = "";
	uint32_t reg;

	memcpy(&reg, read_property(node, "reg", bytes), sizeof(reg));

	return has_property(node, "reg") && be32toh(reg) == address;
}

static bool is_display_at(const char *node, void *address)
{
	return has_address(node, *(unsigned int *)address) && is_enabled(node);
}

bool tree_has_display(const char *bus_node, unsigned int address)
{
	return any_child(bus_node, is_display_at, &address);
}

static bool has_options(const char *node, void *address)
{
	DIR *folder = is_display_at(node, address) ? opendir(node) : NULL;
	const struct dirent *entry;
	bool found = false;

	if (!folder)
		return false;
	while (!found && (entry = readdir(folder)))
		found = !has_word(". .. compatible name phandle reg status", entry->d_name);
	closedir(folder);

	return found;
}

bool tree_has_options(const char *bus_node, unsigned int address)
{
	return any_child(bus_node, has_options, &address);
}

/* The Pi 5's pins have other functions behind these names. */
static bool is_pin_of_older_pi(const char *node)
{
	char function[PROPERTY_SIZE];

	return !strncmp(read_property(node, "function", function), "alt", strlen("alt"));
}

static void add_bus(struct tree *tree, const char *node)
{
	char *uart = uart_of(node);
	struct tree_bus bus = {
		.path = allocated(strdup(node)),
		.uart_is_disabled = !is_enabled(uart),
		.uart_is_mini = compatible_ends_in(uart, "bcm2835-aux-uart"),
	};

	bus.name = bus.path + strlen(TREE_ROOT);
	any_child(uart, note_rival, &bus);
	free(uart);

	tree->buses = allocated(reallocarray(tree->buses, tree->count + 1, sizeof(bus)));
	tree->buses[tree->count++] = bus;
}

static bool read_node(const char *node, void *context)
{
	const char *pins = strstr(node, PIN_GROUP);
	struct tree *tree = context;

	if (compatible_ends_in(node, "leddisplay-bus") && is_enabled(node))
		add_bus(tree, node);
	if (pins && is_pin_of_older_pi(node))
		tree->older_pi_uarts |= 1U << (atoi(pins + strlen(PIN_GROUP)) & 7);

	return any_child(node, read_node, tree);
}

void tree_read(struct tree *tree)
{
	*tree = (struct tree){
		.exists = !access(TREE_ROOT, F_OK),
		.is_pi5 = compatible_ends_in(TREE_ROOT, "brcm,bcm2712"),
	};
	read_node(TREE_ROOT, tree);
}

void tree_free(struct tree *tree)
{
	for (size_t i = 0; i < tree->count; i++) {
		free(tree->buses[i].path);
		free(tree->buses[i].rival);
	}
	free(tree->buses);
}
