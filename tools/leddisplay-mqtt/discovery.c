// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Home Assistant deletes a device whose announcement is taken back, so a replug must not do that.
 * The broker's retained announcements tell which displays went while this program was not running.
 */
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

#include "announcement.h"
#include "discovery.h"
#include "names.h"

/* It is the same under any prefix. */
#define BIRTH_TOPIC	"homeassistant/status"
/* The broker decides how many there are. */
#define MAX_DEVICES	4096

struct device {
	LIST_ENTRY(device) link;
	char *topic;
	char *label;
	int64_t forget_at;	/* NEVER while its display is here */
	bool absence_is_told;
};

static LIST_HEAD(, device) devices = LIST_HEAD_INITIALIZER(devices);
static unsigned int device_count;

static char *device_topic(const struct config *config, const char *label, const char *ending)
{
	char *id = device_id(config, label);
	char *topic = format_text("%s/device/%s%s", config->discovery, id, ending);

	free(id);

	return topic;
}

static struct device *find(const char *topic)
{
	struct device *device;

	LIST_FOREACH(device, &devices, link)
		if (!strcmp(device->topic, topic))
			break;

	return device;
}

static void note(const char *topic, const char *label, int64_t forget_at)
{
	struct device *device = find(topic);

	if (!device) {
		device = allocated(calloc(1, sizeof(*device)));
		device->topic = allocated(strdup(topic));
		device->label = allocated(strdup(label));
		LIST_INSERT_HEAD(&devices, device, link);
		device_count++;
	}
	device->forget_at = forget_at;
	device->absence_is_told = false;
}

void discovery_subscribe(const struct config *config)
{
	struct device *device;

	if (!config->discovery)
		return;

	LIST_FOREACH(device, &devices, link)
		device->absence_is_told = false;
	broker_subscribe(format_text(BIRTH_TOPIC));
	broker_subscribe(format_text("%s/device/+/config", config->discovery));
}

void discovery_announce(const struct config *config, const char *label, struct leddisplay *display)
{
	char *payload = config->discovery ? announcement(config, label, display) : NULL, *topic;

	if (!payload)
		return;

	topic = device_topic(config, label, "/config");
	note(topic, label, NEVER);
	broker_publish(topic, payload, true);
	free(payload);
}

void discovery_miss(const struct config *config, const char *label)
{
	char *topic;

	if (!config->discovery)
		return;

	topic = device_topic(config, label, "/config");
	note(topic, label, now_ms() + config->forget_ms);
	free(topic);
}

void discovery_tend_the_missing(void (*tell_absence)(const char *label))
{
	struct device *device, *next;
	int64_t now = now_ms();

	for (device = LIST_FIRST(&devices); device && !broker_is_behind(); device = next) {
		next = LIST_NEXT(device, link);
		if (device->forget_at != NEVER && !device->absence_is_told) {
			tell_absence(device->label);
			device->absence_is_told = true;
		}
		if (now < device->forget_at)
			continue;

		broker_publish(device->topic, "", true);
		LIST_REMOVE(device, link);
		device_count--;
		free(device->label);
		free(device);
	}
}

bool discovery_take(const struct config *config, const struct mosquitto_message *message)
{
	char *ours;

	if (!config->discovery || !message->payloadlen)
		return false;
	if (!strcmp(message->topic, BIRTH_TOPIC))
		return !strcmp(message->payload, ONLINE);

	ours = device_topic(config, "", "");
	if (message->retain && after_prefix(message->topic, ours) && !find(message->topic) &&
	    device_count < MAX_DEVICES) {
		char *label = unescape_label(after_prefix(message->topic, ours));

		note(message->topic, label, now_ms() + config->forget_ms);
		free(label);
	}
	free(ours);

	return false;
}
