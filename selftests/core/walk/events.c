// SPDX-License-Identifier: GPL-2.0
/* Plays events to the driver, and tells the oracle what comes of them. */
#include "world.h"

#define EXPIRE_MS	2000
#define REFRESH_MS	1000
#define REPLY_MS	10
/* After an event, time runs on to the next frame if that comes within this. */
#define NEXT_FRAME_MS	350
#define GO_ON_MS	1100
/* Longer than a display takes to go offline, and than any orderly end. */
#define PATIENCE_MS	120000

const char *const event_names[EVENTS] = {
	"the frame is taken", "the request is lost", "the reply is lost", "the frame is refused",
	"the display is failing", "the display is busy", "write a text", "write the setting",
	"write both", "write a text without waiting", "kill a writer", "go on so for a second",
	"switch expiry", "switch refresh", "write a message", "end the message",
	"take the text off", "switch the stand-in", "write a text on the descriptor",
	"write the setting on the descriptor", "fsync the descriptor", "write to the neighbour",
	"sleep",
};

const char *const start_names[STARTS] = {
	"just added", "lit", "lit, with an expiry", "offline, with a newer text kept",
};

bool world_is_watched;
struct world world;

/* The message that the file of that name reads, or 0. */
static int read_message(void)
{
	static char text[LEDDISPLAY_TEXT_SIZE];

	return !oracle.last_message || driver_get("message", text) ? 0 : atoi(text);
}

static void spell_text(char text[160], int number)
{
	sprintf(text, world.panel->padding ? "%d%*d" : "%d", number, world.panel->padding + 3,
		number);
	/* The second copy is in letters, since digits that far out would be refused. */
	for (char *at = text + strcspn(text, " "); *at; at++)
		*at = *at == ' ' ? '_' : *at + 'a' - '0';
}

static int set_values(struct change *change, int about, enum way way)
{
	static const char *const colors[] = { [RED + 1] = "green", "yellow" };
	const char *pairs[5] = { }, **pair = pairs;
	char text[160], level[8];

	if (about & TEXT) {
		change->under = change->message ? 0 : read_message();
		spell_text(text, change->message ?: change->text);
		*pair++ = change->message ? "message" : "text";
		*pair++ = text;
	}
	if (about & LEVEL) {
		snprintf(level, sizeof(level), "%d", world.level);
		*pair++ = world.panel->setting;
		*pair++ = panel_has_color(world.panel) ? colors[world.level] : level;
	}

	return driver_set(SUBJECT, pairs, way);
}

static void tell_oracle(struct change *change, int result)
{
	change->result = result;
	if (world_is_watched)
		printf("      the writer of%s%s%s gets: %s\n", change->text ? " a text" : "",
		       change->message ? " a message" : "", change->level_write ? " a setting" : "",
		       result == -ERESTARTSYS ? "a signal" : strerror(-result));
	oracle_end(change);
}

static int write_change(void *data)
{
	struct change *change = data;
	int about = (change->text || change->message ? TEXT : 0) |
		    (change->level_write ? LEVEL : 0);
	int result = set_values(change, about, change->waits ? WAITING : CLOSING);

	change->is_still_hidden = change->under && read_message();
	tell_oracle(change, result);

	return 0;
}

enum task_id world_free_writer(void)
{
	enum task_id id = TASK_WRITER;

	while (id < TASKS && is_running(id))
		id++;

	return id;
}

/* The change of a writer that is free, emptied; or NULL. */
static struct change *new_change(void)
{
	enum task_id id = world_free_writer();

	if (id >= TASKS)
		return NULL;

	return memset(&world.changes[id - TASK_WRITER], 0, sizeof(struct change));
}

static bool start_writer(int (*work)(void *data), struct change *change)
{
	task_start(TASK_WRITER + (change - world.changes), work, change);
	machine_run();

	return true;
}

static void begin(struct change *change, int about, bool waits)
{
	int lowest = panel_has_color(world.panel) ? RED + 1 : 1;

	if (about & LEVEL)
		world.level = world.level < lowest || world.level == world.panel->levels ?
			      lowest : world.level + 1;
	oracle_begin(change, about, waits, world.level);
}

static bool write_values(int about, bool waits)
{
	struct change *change = new_change();

	if (change)
		begin(change, about, waits);

	return change && start_writer(write_change, change);
}

static bool write_message(void)
{
	struct change *change = new_change();

	if (change)
		oracle_begin_message(change);

	return change && start_writer(write_change, change);
}

void world_operate(int (*work)(void *data), void *data)
{
	task_start(TASK_OPERATOR, work, data);
	machine_run();
}

static int write_on_descriptor(void *about)
{
	struct change *change = &world.changes[DESCRIPTOR];

	/* A setting that has been left alone fails no later change. */
	if (oracle.is_level_doubtful)
		change->level_write = 0;
	begin(change, (long)about, false);
	set_values(change, (long)about, ON_DESCRIPTOR);

	return 0;
}

/*
 * fsync() answers for all that has been written on the descriptor since the last. Only its success
 * is judged. A failure may be that of any write so far, even of one since it began.
 */
static int sync_descriptor(void *data)
{
	struct change *change = data;
	int result = driver_fsync();

	if (!result)
		tell_oracle(change, result);
	else
		world.changes[DESCRIPTOR] = (struct change){ };

	return 0;
}

static bool start_fsync(void)
{
	struct change *written = &world.changes[DESCRIPTOR];
	struct change *change = written->text || written->level_write ? new_change() : NULL;

	if (!change)
		return false;

	*change = *written;
	change->waits = true;
	*written = (struct change){ };

	return start_writer(sync_descriptor, change);
}

static int set_pair(void *pair)
{
	int err = driver_set(SUBJECT, pair, CLOSING);

	assert(!err || err == -EHOSTDOWN || world.is_swapped);
	return 0;
}

static void set(const char *name, const char *value)
{
	world_operate(set_pair, (const char *[]){ name, value, NULL });
}

static void set_period(const char *name, int ms)
{
	char number[16];

	snprintf(number, sizeof(number), "%d", ms);
	set(name, number);
}

static int write_to_neighbour(void *unused)
{
	oracle_neighbour_written();
	assert(!driver_set(NEIGHBOUR, (const char *[]){ "text", "7", NULL }, CLOSING));

	return 0;
}

/* Each display's frames go as they last did. The neighbour has an expiry, and always answers. */
void world_send_off(int (*work)(void *data), bool is_final)
{
	bool is_owed = oracle.expire_ms && !world.lasting[0] && !world.lasting[1];

	oracle_leave(is_final);
	world_operate(work, NULL);
	wire_go_on(PATIENCE_MS, TASK_OPERATOR);
	oracle_left(!is_running(TASK_OPERATOR), neighbour_panel.text(world.registers[NEIGHBOUR]));
	if (is_owed)
		oracle_left(true, subject_text());
}

static int suspend(void *unused)
{
	driver_suspend();
	return 0;
}

static int resume(void *unused)
{
	driver_resume();
	return 0;
}

static void sleep_a_while(void)
{
	world_send_off(suspend, false);
	if (oracle.broken)
		return;

	wire_go_on(GO_ON_MS, TASK_BUS);
	world_operate(resume, NULL);
}

static bool kill_writer(void)
{
	for (enum task_id id = TASK_WRITER; id < TASKS; id++) {
		if (is_running(id)) {
			task_kill(id);
			machine_run();
			return true;
		}
	}

	return false;
}

/* Gives false if the event is none of those. */
static bool write_to_subject(enum event event)
{
	switch (event) {
	case WRITE_TEXT:
	case WRITE_WITHOUT_WAITING:
		return write_values(TEXT, event == WRITE_TEXT);
	case WRITE_LEVEL:
		return write_values(LEVEL, true);
	case WRITE_BOTH:
		return write_values(TEXT | LEVEL, true);
	case WRITE_MESSAGE:
		return write_message();
	case TAKE_OFF:
		oracle_take_off();
		set("expired", "1");
		return true;
	case TEXT_ON_DESCRIPTOR:
		world_operate(write_on_descriptor, (void *)TEXT);
		return true;
	case LEVEL_ON_DESCRIPTOR:
		world_operate(write_on_descriptor, (void *)LEVEL);
		return true;
	default:
		return false;
	}
}

/* Unlike a step, it lets no time pass afterwards. */
bool world_play(enum event event)
{
	if (write_to_subject(event)) {
		world.last_write = event;
		return true;
	}

	switch (event) {
	case KILL_WRITER:
		return kill_writer();
	case GO_ON:
		wire_go_on(GO_ON_MS, TASK_BUS);
		return true;
	case SWITCH_EXPIRY:
		oracle_set_expiry(oracle.expire_ms ? 0 : EXPIRE_MS);
		set_period("expire_ms", oracle.expire_ms);
		return true;
	case SWITCH_REFRESH:
		world.refreshes = !world.refreshes;
		set_period("refresh_ms", world.refreshes * REFRESH_MS);
		return true;
	case END_MESSAGE:
		if (oracle.message_ended == oracle.last_message)
			return false;
		oracle_end_message();
		set("message", "");
		return true;
	case SWITCH_STAND_IN:
		if (!panel_has_color(world.panel))
			return false;
		oracle_set_stand_in(!oracle.has_stand_in);
		set("expire_color", oracle.has_stand_in ? "red" : "keep");
		return true;
	case FSYNC:
		return start_fsync();
	case WRITE_TO_NEIGHBOUR:
		world_operate(write_to_neighbour, NULL);
		return true;
	case SLEEP:
		sleep_a_while();
		return true;
	default:
		if ((int)event >= OUTCOMES || !driver.frame_len)
			return false;
		*wire_lasting_outcome() = (enum outcome)event;
		wire_end_frame((enum outcome)event);
		return true;
	}
}

bool world_step(enum event event)
{
	if (!world_play(event))
		return false;

	wire_await_frame(NEXT_FRAME_MS);
	return true;
}

void world_start(const struct panel *panel, enum start start)
{
	world = (struct world){ .panel = panel, .refreshes = true, .reply_ms = REPLY_MS };
	oracle = (struct oracle){ };
	if (panel->preset)
		panel->preset(world.registers[SUBJECT]);
	driver_start((const char *[]){ panel->line, neighbour_panel.line });
	set_period("message_ms", MESSAGE_MS);
	if (start == NEW)
		return;

	if (start == LIT_WITH_EXPIRY) {
		world_step(SWITCH_EXPIRY);
		world_step(SWITCH_STAND_IN);
	}
	world_step(panel_has_color(panel) ? WRITE_BOTH : WRITE_TEXT);
	wire_go_on(GO_ON_MS, TASK_WRITER);
	assert(!world.changes->result && oracle.acknowledged);
	if (start != KEPT_OFFLINE)
		return;

	world.lasting[0] = REQUEST_LOST;
	world.lasting[1] = REQUEST_LOST;
	world_step(WRITE_TEXT);
	wire_go_on(PATIENCE_MS, TASK_WRITER);
	assert(world.changes->result == -ETIMEDOUT);
}

void world_save(struct saved_world *saved)
{
	saved->world = world;
	saved->oracle = oracle;
	saved->driver = driver;
	machine_save(&saved->machine);
}

void world_restore(const struct saved_world *saved)
{
	world = saved->world;
	oracle = saved->oracle;
	driver = saved->driver;
	machine_restore(&saved->machine);
}
