// SPDX-License-Identifier: GPL-2.0
/* The ways in which a sequence goes on once its events are over. */
#include "world.h"

/* Longer than a display may be busy, and than the time between two probes. */
#define FAULTS_LAST_MS	5500
#define CALM_MS		3200
/* A miss of another frame, its address's rest, and the text's own frames. */
#define QUICK_MS	700
#define WRITE_EVERY_MS	250
#define BUSY_WRITES	12
/* Two such frames outlast the time that silent displays get. */
#define SLOW_REPLY_MS	2500

const char *const ending_names[ENDINGS] = {
	"the faults end", "the faults last for a while", "only the setting goes on failing",
	"only the text goes on failing, and is still written",
	"the last write is repeated, beside a busy neighbour",
	"the display is swapped for an unknown one, beside a busy neighbour", "the driver leaves",
	"the driver leaves, on a slow wire", "the driver leaves, and the faults last",
};

static void end_faults(void)
{
	world.lasting[0] = TAKEN;
	world.lasting[1] = TAKEN;
}

static int read_files(void *unused)
{
	static char text[LEDDISPLAY_TEXT_SIZE];

	world.text_read = GARBAGE;
	if (!driver_get("text", text))
		world.text_read = *text == '-' ? DASHES : atoi(text);

	if (driver_get(world.panel->setting, text))
		world.level_read = 0;
	else if (panel_has_color(world.panel))
		world.level_read = RED + !strcmp(text, "green") + 2 * !strcmp(text, "yellow");
	else
		world.level_read = atoi(text);

	return 0;
}

static void calm_down(void)
{
	end_faults();
	wire_go_on(CALM_MS, TASK_BUS);
	world_play(FSYNC);
	world_operate(read_files, NULL);
	wire_go_on(CALM_MS, TASK_OPERATOR);
	if (world_is_watched)
		printf("      it shows %d at level %d; the files read %d and %d\n", subject_text(),
		       subject_level(), world.text_read, world.level_read);

	oracle_calm(is_settled(), subject_text(), world.text_read, subject_level(),
		    world.level_read);
}

/*
 * Once whatever ailed the text is over, each new one gets through at once. A display that has
 * been sent nothing but its setting cannot be told from one that is off.
 */
static void write_beside_a_failing_level(void)
{
	if (world.lasting[0] != TAKEN || !oracle.acknowledged) {
		world.lasting[0] = TAKEN;
		wire_go_on(CALM_MS, TASK_BUS);
		world_play(WRITE_WITHOUT_WAITING);
		wire_go_on(CALM_MS, TASK_BUS);
	}

	for (int i = 0; i < 3 && world_free_writer() < TASKS; i++) {
		enum task_id id = world_free_writer();

		world_play(WRITE_TEXT);
		wire_go_on(QUICK_MS + 10 * world.panel->padding, id);
		oracle_quick(!is_running(id) && !world.changes[id - TASK_WRITER].result);
	}
}

static void write_a_failing_text(void)
{
	world.lasting[1] = TAKEN;
	for (int ms = 0; ms < 2 * FAULTS_LAST_MS; ms += WRITE_EVERY_MS) {
		world_play(WRITE_WITHOUT_WAITING);
		wire_go_on(WRITE_EVERY_MS, TASK_BUS);
		if (ms >= CALM_MS)
			oracle_lapsed(subject_level());
	}
}

/* Both displays have a write waiting whenever a frame ends. */
static void keep_both_busy(void)
{
	wire_await_frame(CALM_MS);
	for (int i = 0; i < BUSY_WRITES; i++) {
		if (world.last_write && !world.is_swapped)
			world_play(world.last_write);
		world_play(WRITE_TO_NEIGHBOUR);
		wire_go_on(1, TASK_BUS);
	}
}

/* It is away for long enough to be asked who it is. Its writers are not judged. */
static void swap_subject(void)
{
	world.lasting[0] = REQUEST_LOST;
	world.lasting[1] = REQUEST_LOST;
	world_play(WRITE_BOTH);
	wire_go_on(CALM_MS, TASK_BUS);
	world.panel->replace(world.registers[SUBJECT]);
	world.is_swapped = true;
	end_faults();
	keep_both_busy();
}

static int send_off(void *unused)
{
	driver_send_off();
	return 0;
}

static bool tells_something(enum ending ending)
{
	switch (ending) {
	case FAULTS_LAST:
	case DRIVER_LEAVES_AMID_FAULTS:
		return world.lasting[0] || world.lasting[1];
	case LEVEL_FAULTS_LAST:
		return world.lasting[1];
	case TEXT_FAULTS_LAST:
		/* A silent display goes offline, and gets no stand-in either. */
		return oracle.has_stand_in && oracle.expire_ms && world.lasting[0] >= REFUSED;
	case SUBJECT_IS_SWAPPED:
		return world.panel->replace;
	case DRIVER_LEAVES:
	case DRIVER_LEAVES_SLOWLY:
		return oracle.expire_ms;
	default:
		return true;
	}
}

bool world_end(enum ending ending)
{
	if (!tells_something(ending))
		return false;

	switch (ending) {
	case FAULTS_LAST:
		wire_go_on(FAULTS_LAST_MS, TASK_BUS);
		break;
	case LEVEL_FAULTS_LAST:
		write_beside_a_failing_level();
		break;
	case TEXT_FAULTS_LAST:
		write_a_failing_text();
		break;
	case NEIGHBOUR_IS_BUSY:
		keep_both_busy();
		return true;
	case SUBJECT_IS_SWAPPED:
		swap_subject();
		return true;
	case DRIVER_LEAVES_SLOWLY:
		world.reply_ms = SLOW_REPLY_MS;
		__attribute__((__fallthrough__));
	case DRIVER_LEAVES:
		end_faults();
		__attribute__((__fallthrough__));
	case DRIVER_LEAVES_AMID_FAULTS:
		world_send_off(send_off, true);
		oracle_left(is_settled() || !oracle.expire_ms, DASHES);
		return true;
	default:
		break;
	}
	calm_down();

	return true;
}
