// SPDX-License-Identifier: GPL-2.0
/* Calls the core as the front ends and the probes do, and stands in for the link. */
#include "core/bus.h"
#include "core/display.h"
#include "driver.h"
#include "models/table.h"

#define MOST_ITEMS	2

struct driver driver;

static int node_init(struct ledd_node *node, const struct ledd_shape *shape, struct device *parent)
{
	if (!(shape->features & LEDD_IS_BUS))
		driver.displays[!!driver.displays[SUBJECT]] = node;
	return 0;
}

static int node_add(struct ledd_node *node)
{
	return 0;
}

static void node_announce(struct ledd_node *node, const struct ledd_news *news)
{
}

static void node_leave(struct ledd_node *node)
{
}

static const struct ledd_frontend frontend = {
	node_init, node_add, node_announce, node_leave, node_leave,
};

const char *ledd_port_name(const struct ledd_port *port)
{
	return "walk";
}

int ledd_port_set_line(struct ledd_port *port, const struct ledd_line *line,
		       struct ledd_reason *why)
{
	return 0;
}

void ledd_link_init(struct ledd_link *link, struct ledd_port *port, unsigned int number,
		    const struct ledd_link_settings *settings)
{
	link->settings = *settings;
}

void ledd_link_configure(struct ledd_link *link, const struct ledd_link_settings *settings)
{
	link->settings = *settings;
}

void ledd_link_settings(struct ledd_link *link, struct ledd_link_settings *settings)
{
	*settings = link->settings;
}

void ledd_link_set_line(struct ledd_link *link, const struct ledd_line *line)
{
}

void ledd_link_stop(struct ledd_link *link)
{
}

/* Those whom the last reply has woken get to run. */
int ledd_link_await_silence(struct ledd_link *link)
{
	task_sleep(link, machine.now);
	return 0;
}

int ledd_link_exchange(struct ledd_link *link, const struct ledd_request *request,
		       unsigned int timeout_ms, struct ledd_reply *reply)
{
	driver.frame = request->bytes;
	driver.frame_len = request->len;
	driver.reply = reply;
	driver_sends();
	while (driver.frame_len)
		task_sleep(&driver, KTIME_MAX);

	return driver.result;
}

void driver_answer(const u8 *pdu, size_t len)
{
	memcpy(driver.reply->pdu, pdu, len);
	driver.reply->len = len;
	driver.result = len ? 0 : -ETIMEDOUT;
	driver.frame_len = 0;
	task_wake(&driver);
}

static void add_display(const char *line)
{
	struct ledd_options options;
	struct ledd_reason why;
	char words[128];

	strscpy(words, line, sizeof(words));
	assert(!ledd_options_parse(&options, words, &why));
	mutex_lock(&driver.bus->config_lock);
	assert(!ledd_bus_add_display(driver.bus, &options, &why));
	mutex_unlock(&driver.bus->config_lock);
}

static int start(void *data)
{
	const char *const *lines = data;

	ledd_buses_init();
	driver.bus = ledd_bus_alloc(NULL, &frontend, NULL, NULL);
	assert(!ledd_bus_add(driver.bus));
	for (enum place place = 0; place < PLACES; place++)
		add_display(lines[place]);
	driver.descriptor = malloc(sizeof(*driver.descriptor));
	ledd_ticket_init(driver.descriptor);

	return 0;
}

void driver_start(const char *const lines[PLACES])
{
	driver = (struct driver){ };
	machine_reset();
	task_start(TASK_OPERATOR, start, (void *)lines);
	machine_run();
}

static const struct ledd_property *find_property(enum place place, const char *name)
{
	const struct ledd_folder *folders[] = {
		to_display(driver.displays[place])->unit->model->folders, ledd_unit_folders,
	};

	for (size_t i = 0; i < ARRAY_SIZE(folders); i++)
		for (const struct ledd_property *prop = folders[i]->properties; prop->name; prop++)
			if (*prop->name == *name && !strcmp(prop->name, name))
				return prop;
	abort();
}

int driver_set(enum place place, const char *const *pairs, enum way way)
{
	struct ledd_item items[MOST_ITEMS] = { };
	struct ledd_change change = { .items = items };
	char texts[MOST_ITEMS][160];
	struct ledd_ticket ticket;
	int err;

	for (; *pairs; pairs += 2, change.count++) {
		struct ledd_item *item = &items[change.count];
		long len = strscpy(texts[change.count], pairs[1], sizeof(*texts));

		item->prop = find_property(place, pairs[0]);
		assert(!ledd_value_parse(item->prop, texts[change.count], len, &item->value,
					 &change.why));
	}

	ledd_ticket_init(&ticket);
	if (way != WAITING)
		change.ticket = way == CLOSING ? &ticket : driver.descriptor;
	err = ledd_node_set(driver.displays[place], &change);
	ledd_display_drop_ticket(to_display(driver.displays[place]), &ticket);

	return err;
}

int driver_fsync(void)
{
	struct ledd_reason why;

	return ledd_display_await(to_display(driver.displays[SUBJECT]), driver.descriptor, &why);
}

int driver_get(const char *name, char text[LEDDISPLAY_TEXT_SIZE])
{
	struct ledd_item item = { .prop = find_property(SUBJECT, name), .value.text = text };
	struct ledd_reason why;

	return ledd_node_get(driver.displays[SUBJECT], &item, &why);
}

void driver_send_off(void)
{
	ledd_bus_send_off(driver.bus);
}

void driver_suspend(void)
{
	machine.pm_notifier->notifier_call(machine.pm_notifier, PM_SUSPEND_PREPARE, NULL);
}

void driver_resume(void)
{
	machine.pm_notifier->notifier_call(machine.pm_notifier, PM_POST_SUSPEND, NULL);
}
