/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What to attach: from a configuration file, from flags, or from both. */
#ifndef LEDDISPLAYCTL_CONFIG_H
#define LEDDISPLAYCTL_CONFIG_H

#include <linux/leddisplay.h>
#include <stdbool.h>
#include <stddef.h>

#include "common/line-settings.h"
#include "text/report.h"

/* From KEY_BAUD to KEY_DISPLAY they are properties of the bus, and are set in this order. */
enum config_key {
	KEY_PORT,
	KEY_RS485,
	KEY_LOW_LATENCY,
	KEY_BAUD,
	KEY_FORMAT,
	KEY_RTU_TIMING,
	KEY_FRAME_GAP,
	KEY_RX_LATENCY,
	KEY_RESPONSE_TIMEOUT,
	KEY_RETRIES,
	KEY_LOCAL_ECHO,
	KEY_DISPLAY,
	KEY_SET,
};

struct config_entry {
	char *value;	/* UTF-8; NULL if it was not given */
	char *origin;	/* for messages: "yard.conf:3" or "--baud" */
};

/* A "set" line. */
struct config_change {
	char *origin;
	char *display;	/* a label or an address */
	char *names[LEDDISPLAY_MAX_VALUES];
	char *values[LEDDISPLAY_MAX_VALUES];
	size_t count;
};

struct config {
	struct config_entry settings[KEY_DISPLAY];
	struct config_entry *displays;
	size_t num_displays;
	struct config_change *changes;
	size_t num_changes;
	const char *path;	/* of its file, or NULL */
	char *error;	/* with its origin, after a call has returned false */
};

const char *config_property(enum config_key key);

/* RS485_OFF also where the key is not given. */
enum rs485_mode config_rs485(const struct config *config);

/* True also where the key is not given. */
bool config_low_latency(const struct config *config);

/* A setting that is already there is a mistake, unless it is to be replaced. */
bool config_add(struct config *config, const char *origin, const char *key, const char *value,
		bool replace);
bool config_read(struct config *config, const char *path);
/* The same for what that file would hold. It cuts @text up. */
bool config_parse(struct config *config, const char *path, char *text);

/* From the command line, so in the locale's encoding, and above the file. A mistake exits. */
void config_add_flag(struct config *config, const char *flag, const char *key, const char *value);
void config_set_port(struct config *config, const char *path);

/* Once the port and all settings are known: what follows from the kind of port. */
bool config_finish(struct config *config);

__printf(3, 4)
bool config_fail(struct config *config, const char *origin, const char *format, ...);
void config_free(struct config *config);

#endif
