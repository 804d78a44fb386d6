/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the configuration file says. */
#ifndef LEDDISPLAY_MQTT_CONFIG_H
#define LEDDISPLAY_MQTT_CONFIG_H

#include <stdint.h>

#include "common/clock.h"
#include "common/log.h"
#include "common/words.h"

#define CONFIG_FOLDER	"/etc/leddisplay/mqtt/"
#define CONFIG_FILE	CONFIG_FOLDER "config"

struct config {
	char *broker;		/* a host's name or address */
	int port;
	bool uses_tls;
	char *ca_file;		/* NULL for the system's authorities */
	char *cert_file, *key_file;	/* ours; both may be NULL */
	char *user;		/* may be NULL */
	char *password;		/* may be NULL */
	char *name;		/* HOST in the topics */
	char *discovery;	/* the prefix, or NULL for no announcements */
	int64_t forget_ms;
	char *allowed;		/* what may be set */
};

/* As in the file, and ending in NULL. */
extern const char *const config_keys[];

/* Exits with EXIT_USAGE, and says why, unless the file is sound. */
void config_read(struct config *config, const char *path);

#endif
