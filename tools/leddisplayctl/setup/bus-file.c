// SPDX-License-Identifier: GPL-2.0-or-later
/* Giving the display its place in a bus's file: a new one, or the one that has its port. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "attach/attach.h"
#include "common/key-file.h"
#include "setup/dialog.h"
#include "setup/files.h"

#define NAME_CHARS	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ" NUMERALS "_.-"
#define MAX_EXPIRY_MS	(24 * 3600 * 1000)

/* The port's file as it is, or an empty one. */
struct site {
	struct config config;
	struct dry_bus *dry;
	int replaced;		/* the display that has the new one's label, or -1 */
};

static void read_site(struct bench *bench, struct site *site)
{
	site->dry = dry_bus_new();
	if (bench->file && !config_read(&site->config, bench->file))
		die(EXIT_USAGE, "%s", site->config.error);

	for (size_t i = 0; i < site->config.num_displays; i++) {
		const struct config_entry *entry = &site->config.displays[i];
		const char *refusal = dry_bus_add(site->dry, entry->value);

		if (refusal)
			die(EXIT_USAGE, "%s: %s", entry->origin, refusal);
		printf("%s has: %s\n", bench->file, entry->value);
	}
}

/* It also names the files, and must not read as a display's number or as a bus. */
static bool is_good_label(const char *label)
{
	const char *after_bus = after_prefix(label, "bus");

	return !label[strspn(label, NAME_CHARS)] && !strchr(NUMERALS "_.-", *label) &&
	       strlen(label) < 64 && !(after_bus && !after_bus[strspn(after_bus, NUMERALS)]);
}

static const char *ask_label(struct bench *bench, const struct site *site)
{
	const char *question = site->config.num_displays ?
			       "Its label? A spare takes that of the display it replaces." :
			       "Its label, by which programs will name it?";
	const char *label;

	while (!is_good_label(label = ask(NULL, "%s", question)))
		puts("A label starts with a letter, and has only letters, digits and _.-");

	return bench_text(bench, "%s", label);
}

/* By how its name starts, in any spelling. */
static bool is_sites_choice(const char *option)
{
	static const char *const stems[] = {
		"expire", "message", "refresh", "scroll", "area", "band",
	};

	for (size_t i = 0; i < ARRAY_SIZE(stems); i++)
		if (!strncasecmp(option, stems[i], strlen(stems[i])))
			return true;

	return false;
}

/* What the site has chosen for that place holds for a spare too, if its model can do it. */
static const char *inherit(struct bench *bench, const char *line, const char *old_line)
{
	char *word = pool_keep(&bench->pool, dup_text(old_line)), *rest;

	for (; word && *word; word = rest) {
		const char *longer;

		rest = cut_word(word);
		if (!is_sites_choice(word))
			continue;
		longer = bench_text(bench, "%s %s", line, word);
		if (bench_use(bench, longer))
			line = longer;
		else
			printf("Warning: %s is left out: %s.\n", word, bench->scan.bus.reason);
	}

	return line;
}

static const char *ask_expiry(struct bench *bench, const char *line)
{
	puts("A live value should come off when its program dies. A fixed text needs 0 here.");
	for (;;) {
		long ms = ask_number("2000", "After how many ms with no write?", 0, MAX_EXPIRY_MS);
		const char *longer = ms ? bench_text(bench, "%s expire-ms=%ld", line, ms) : line;

		if (bench_use(bench, longer))
			return longer;
		printf("No: %s.\n", bench->scan.bus.reason);
	}
}

/* What the file leaves out is as the port has it. */
static const char *setting_of(const struct bench *bench, const struct site *site,
			      enum config_key key)
{
	return site->config.settings[key].value ?:
	       key == KEY_BAUD ? bench->scan.baud_before : bench->scan.format_before;
}

/* False if the display cannot join the others as it is set. */
static bool fits_in(struct bench *bench, const struct site *site, bool has_line)
{
	int neighbour = dry_bus_find(site->dry, bench_text(bench, "%u", bench->address));
	size_t others = site->config.num_displays - (site->replaced >= 0);

	if (neighbour >= 0 && neighbour != site->replaced)
		printf("Another display has address %u: %s\n", bench->address,
		       site->config.displays[neighbour].value);
	else if (others && !has_line)
		printf("The other displays on this wire run at %s %s.\n",
		       setting_of(bench, site, KEY_BAUD), setting_of(bench, site, KEY_FORMAT));
	else
		return true;

	puts("Set this one to their speed and format and to a free address, and run setup again.");

	return false;
}

static bool is_at(const struct config_entry *entry, unsigned long number)
{
	return entry->origin && strtoul(strrchr(entry->origin, ':') + 1, NULL, 10) == number;
}

static bool has_new_rs485(const struct bench *bench, const struct site *site)
{
	const char *mode = bench->config.settings[KEY_RS485].value;

	return mode && strcmp(mode, site->config.settings[KEY_RS485].value ?: "");
}

/* The file with what is outdated made a comment, so that nothing of the user's is lost. */
static const char *old_text(struct bench *bench, const struct site *site, bool has_line)
{
	const struct config *config = &site->config;
	char *error, *text = key_file_load(bench->file, &error), *kept;
	unsigned long number = 0;
	size_t size, len;
	FILE *out;

	if (!text)
		die(EXIT_FAILED, "%s", error);

	out = allocated(open_memstream(&kept, &size));
	for (const char *line = text; *line; line += len) {
		bool is_outdated = site->replaced >= 0 &&
				   is_at(&config->displays[site->replaced], number + 1);

		number++;
		is_outdated |= !has_line && (is_at(&config->settings[KEY_BAUD], number) ||
					     is_at(&config->settings[KEY_FORMAT], number));
		is_outdated |= has_new_rs485(bench, site) &&
			       is_at(&config->settings[KEY_RS485], number);
		len = strcspn(line, "\r\n");
		fprintf(out, "%s%.*s\n", is_outdated ? "# " : "", (int)len, line);
		len += line[len] == '\r';
		len += line[len] == '\n';
	}
	fclose(out);
	free(text);

	return pool_keep(&bench->pool, kept);
}

/* A "set" line may name the old display by its address, or a file that the spare lacks. */
static bool is_sound(struct bench *bench, const char *path, const char *text)
{
	struct config config = { };
	bool is = config_parse(&config, path, pool_keep(&bench->pool, dup_text(text))) &&
		  attach_check(&config, true);

	if (!is)
		printf("\n%s\nThat would be refused, and is not saved: %s\n", text, config.error);
	config_free(&config);

	return is;
}

static bool save_line(struct bench *bench, const struct site *site, const char *label,
		      const char *line)
{
	const char *baud = pool_keep(&bench->pool, device_get(&bench->scan.bus, "baud"));
	const char *format = pool_keep(&bench->pool, device_get(&bench->scan.bus, "word_format"));
	bool has_line = bench->file && is_same_text(setting_of(bench, site, KEY_BAUD), baud) &&
			is_same_text(setting_of(bench, site, KEY_FORMAT), format);
	const char *path = bench->file ?: bench_text(bench, CONFIG_FOLDER "%s.conf", label);
	const char *rs485 = bench->config.settings[KEY_RS485].value, *text;

	if (!fits_in(bench, site, has_line))
		return false;

	text = bench->file ? old_text(bench, site, has_line) :
			     bench_text(bench, "port = %s\n", bench->port);
	if (has_new_rs485(bench, site))
		text = bench_text(bench, "%srs485 = %s\n", text, rs485);
	if (!has_line)
		text = bench_text(bench, "%sbaud = %s\nformat = %s\n", text, baud, format);
	text = bench_text(bench, "%sdisplay = %s label=%s\n", text, line, label);
	if (!is_sound(bench, path, text) || !save_file(path, text))
		return false;
	bench->file = path;

	return true;
}

const char *save_display(struct bench *bench)
{
	const char *line = bench->line, *label;
	struct site site = { };
	bool is_saved;

	read_site(bench, &site);
	label = ask_label(bench, &site);
	site.replaced = dry_bus_find(site.dry, label);
	if (site.replaced >= 0)
		line = inherit(bench, line, site.config.displays[site.replaced].value);
	else
		line = ask_expiry(bench, line);
	is_saved = save_line(bench, &site, label, line);

	dry_bus_free(site.dry);
	config_free(&site.config);

	return is_saved ? label : NULL;
}
