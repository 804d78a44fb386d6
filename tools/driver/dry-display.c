// SPDX-License-Identifier: GPL-2.0-or-later
/* Stands in for what lies around a display's core: its device, its bus's thread and the link. */
#include <locale.h>

#include "core/bus.h"
#include "driver/dry-display.h"
#include "driver/far-end.h"
#include "frontend/frontend.h"
#include "models/table.h"

/* To the core, a time of 0 means "at once" or "never yet". */
ktime_t dry_now = NSEC_PER_SEC;

static struct ledd_scheduler scheduler;
static struct ledd_display *display;
static frame_listener *hear;

static int node_init(struct ledd_node *node, const struct ledd_shape *shape, struct device *parent)
{
	node->catalog = ledd_catalog_get(shape);

	return node->catalog ? 0 : -ENOMEM;
}

static int node_add(struct ledd_node *node)
{
	return 0;
}

static void node_announce(struct ledd_node *node, const struct ledd_news *news)
{
}

static const struct ledd_frontend frontend = { node_init, node_add, node_announce };

const struct attribute_group **ledd_sysfs_groups(struct ledd_catalog *catalog)
{
	return calloc(1, sizeof(struct attribute_group *));
}

/* The ioctls come here only for a bus. */
bool ledd_raw_is_plain_read(const struct leddisplay_modbus *exchange)
{
	return false;
}

int ledd_bus_exchange(struct ledd_bus *bus, struct leddisplay_modbus *exchange)
{
	return -ENOTTY;
}

/* With one client, the scheduler has only to remember when that is due. */
void ledd_client_init(struct ledd_client *client, const struct ledd_client_ops *ops,
		      const struct ledd_framing *framing, u8 address)
{
	*client = (struct ledd_client){ ops, framing, address, .due = KTIME_MAX };
}

void ledd_schedule(struct ledd_scheduler *sched, struct ledd_client *client, enum ledd_queue queue,
		   ktime_t due)
{
	client->due = due;
}

void ledd_scheduler_attach(struct ledd_scheduler *sched, struct ledd_client *client)
{
}

void ledd_scheduler_detach(struct ledd_scheduler *sched, struct ledd_client *client)
{
}

void ledd_scheduler_set_leaving(struct ledd_scheduler *sched, struct ledd_client *client,
				bool is_leaving)
{
}

void ledd_link_settings(struct ledd_link *link, struct ledd_link_settings *settings)
{
	*settings = link->settings;
}

int ledd_link_exchange(struct ledd_link *link, const struct ledd_request *request,
		       unsigned int timeout_ms, struct ledd_reply *reply)
{
	struct ledd_request sent = *request;
	bool has_reply;

	if (sent.framing->seal)
		sent.framing->seal(&sent);
	hear(sent.bytes, sent.len);

	has_reply = far_end_answer(&sent, reply);
	if (ledd_is_answered(sent.framing, sent.address))
		return has_reply ? 0 : -ETIMEDOUT;
	reply->len = 0;

	return 0;
}

void dry_take_turn(void)
{
	assert(display->client.due != KTIME_MAX);
	dry_now = max(dry_now, display->client.due);
	ledd_scheduler_serve(&scheduler, &display->client, &(struct ledd_turn){ });
}

static void send_what_is_due(void)
{
	while (display->client.due <= dry_now)
		dry_take_turn();
}

/* The kernel's letters have one case each, also where the user's are Turkish. */
static locale_t leave_locale(void)
{
	static locale_t plain;

	plain = plain ?: allocated(newlocale(LC_ALL_MASK, "C", NULL));

	return uselocale(plain);
}

static struct ledd_display *allocate(char *line, struct ledd_reason *why)
{
	static const struct ledd_property new_display = { .type = LEDD_TEXT };
	struct ledd_node bus = { .frontend = &frontend };
	struct ledd_options options;
	struct ledd_value value;
	int err;

	err = ledd_node_check_size(&bus, strlen(line));
	if (err)
		return ERR_PTR(ledd_node_recall(&bus, err, why));

	err = ledd_value_parse(&new_display, line, strlen(line), &value, why) ?:
	      ledd_options_parse(&options, value.text, why);

	return err ? ERR_PTR(err) : ledd_display_alloc(&scheduler, &bus, &options, why);
}

struct ledd_display *dry_display_new(const char *line, struct ledd_reason *why)
{
	char *words = dup_text(line);
	locale_t locale = leave_locale();
	struct ledd_display *new = allocate(words, why);

	uselocale(locale);
	free(words);

	return new;
}

void dry_display_free(struct ledd_display *judged)
{
	judged->node.ops->release(&judged->node);
}

static int call_ioctl(struct ledd_display *called, unsigned long request, void *argument)
{
	struct ledd_file opened = { .node = &called->node };
	struct file file = { .private_data = &opened, .f_mode = FMODE_WRITE };
	locale_t locale = leave_locale();
	int err = ledd_ioctl(&file, request, (unsigned long)argument);

	if (called == display)
		send_what_is_due();
	uselocale(locale);

	return -err;
}

static bool is_ascii(const struct leddisplay_values *values)
{
	for (unsigned int i = 0; i < values->count; i++)
		for (const char *c = values->values[i].text; *c; c++)
			if (*c & 0x80)
				return false;

	return true;
}

/* For a display that is offline the core checks a change and keeps it, and waits for nothing. */
int dry_display_judge(struct ledd_display *judged, struct leddisplay_values *values)
{
	struct ledd_unit *unit = judged->unit;
	int err;

	unit->link = LEDD_OFFLINE;
	unit->nls = unit->model->charset ? load_nls(unit->model->charset) : NULL;
	err = call_ioctl(judged, LEDDISPLAY_SET, values);
	/* With no table of its characters here, only the driver can tell. */
	if (err == EILSEQ && unit->model->charset && !unit->nls && !is_ascii(values))
		err = 0;

	/* The next display may need another. */
	unload_nls(unit->nls);
	unit->nls = NULL;

	return err == EHOSTDOWN ? 0 : err;
}

int dry_display_add(const char *line, unsigned int width, frame_listener *listener,
		    char reason[LEDDISPLAY_ERROR_SIZE])
{
	struct ledd_reason why = { };

	display = dry_display_new(line, &why);
	if (IS_ERR(display)) {
		strscpy(reason, why.text, LEDDISPLAY_ERROR_SIZE);
		return -PTR_ERR(display);
	}
	if (!far_end_start(display->unit, width, reason))
		return -1;

	hear = listener;
	ledd_display_add(display);
	send_what_is_due();

	return 0;
}

int dry_display_ioctl(unsigned long request, void *argument)
{
	return call_ioctl(display, request, argument);
}
