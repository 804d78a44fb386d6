// SPDX-License-Identifier: GPL-2.0-or-later
/* From labels to topics and IDs. */
#include <ctype.h>
#include <mosquitto.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "names.h"

const char *const state_names[STATES] = {
	[STATE_TEXT] = "text",
	[STATE_MESSAGE] = "message",
	[STATE_COLOR] = "color",
	[STATE_BLINK] = "blink",
	[STATE_BRIGHTNESS] = "brightness",
	[STATE_HEALTH] = "health",
	[STATE_SHOWN] = "shown",
	[STATE_PRESENCE] = "presence",
	[STATE_AVAILABILITY] = "availability",
	[STATE_ERROR] = "error",
};

char *topic_level(const char *text)
{
	bool is_valid = !mosquitto_validate_utf8(text, strlen(text));
	char *level = allocated(strdup(text));

	for (char *c = level; *c; c++)
		if (strchr("/+#", *c) || (!is_valid && !isprint((unsigned char)*c)))
			*c = '_';

	return level;
}

char *host_topic(const struct config *config, const char *rest)
{
	return format_text("leddisplay/%s/%s", config->name, rest);
}

char *display_topic(const struct config *config, const char *label, const char *rest)
{
	return format_text("leddisplay/%s/%s/%s", config->name, label, rest);
}

/* '_' and two hex digits stand for any other byte, which leaves "__" free to separate. */
static char *escape(const char *text)
{
	char *escaped = allocated(calloc(strlen(text) + 1, 3)), *end = escaped;

	for (const unsigned char *c = (const unsigned char *)text; *c; c++)
		end += sprintf(end, isalnum(*c) || *c == '-' ? "%c" : "_%02x", *c);

	return escaped;
}

char *device_id(const struct config *config, const char *label)
{
	char *host = escape(config->name), *display = escape(label);
	char *id = format_text("leddisplay__%s__%s", host, display);

	free(host);
	free(display);

	return id;
}

char *unescape_label(const char *text)
{
	char *bytes = allocated(calloc(1, strlen(text) + 1)), *label;
	const char *c = text;

	for (char *byte = bytes; *c && *c != '/'; byte++) {
		bool is_escaped = *c == '_' && isxdigit((unsigned char)c[1]) &&
				  isxdigit((unsigned char)c[2]);

		*byte = is_escaped ? strtol((char []){ c[1], c[2], '\0' }, NULL, 16) : *c;
		c += is_escaped ? 3 : 1;
	}
	label = topic_level(bytes);
	free(bytes);

	return label;
}
