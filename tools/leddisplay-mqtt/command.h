/* SPDX-License-Identifier: GPL-2.0-or-later */
/* From a message's bytes to a change, with no I/O. */
#ifndef LEDDISPLAY_MQTT_COMMAND_H
#define LEDDISPLAY_MQTT_COMMAND_H

#include "common/pairs.h"
#include "names.h"

struct command {
	struct pairs pairs;
	unsigned int states;		/* the STATE_BIT() of each */
	struct json_object *document;	/* holds the values, if they came as JSON */
};

/*
 * @name is that of NAME/set, or NULL for several as JSON. @payload has a NUL after its @len bytes,
 * and must last as long as @command. Gives NULL, or the reason for a refusal as a new string.
 * Either way @command is to be freed.
 */
char *command_parse(struct command *command, const char *name, const char *payload, size_t len);
void command_free(struct command *command);

#endif
