/* SPDX-License-Identifier: GPL-2.0 */
/* The driver with its writers, two displays and a clock around it. */
#ifndef WALK_WORLD_H
#define WALK_WORLD_H

#include "driver.h"
#include "oracle.h"

#define WRITERS	(TASKS - TASK_WRITER)

/* The first are the outcomes of the subject's frame that is on the wire. */
enum event {
	WRITE_TEXT = OUTCOMES,
	WRITE_LEVEL,
	WRITE_BOTH,
	WRITE_WITHOUT_WAITING,
	KILL_WRITER,
	GO_ON,
	SWITCH_EXPIRY,
	SWITCH_REFRESH,

	/* Those so far are the plain ones, which are walked further than all together. */
	PLAIN_EVENTS,
	WRITE_MESSAGE = PLAIN_EVENTS,
	END_MESSAGE,
	TAKE_OFF,
	SWITCH_STAND_IN,
	TEXT_ON_DESCRIPTOR,
	LEVEL_ON_DESCRIPTOR,
	FSYNC,
	WRITE_TO_NEIGHBOUR,
	SLEEP,
	EVENTS
};

enum start { NEW, LIT, LIT_WITH_EXPIRY, KEPT_OFFLINE, STARTS };

/* How a sequence goes on once its events are over. */
enum ending {
	FAULTS_END,
	FAULTS_LAST,
	LEVEL_FAULTS_LAST,
	TEXT_FAULTS_LAST,
	NEIGHBOUR_IS_BUSY,
	SUBJECT_IS_SWAPPED,
	DRIVER_LEAVES,
	DRIVER_LEAVES_SLOWLY,
	DRIVER_LEAVES_AMID_FAULTS,
	ENDINGS
};

/* Behind those of the writers. */
enum { DESCRIPTOR = WRITERS, CHANGES };

struct world {
	const struct panel *panel;
	u16 registers[PLACES][REGISTERS];
	enum outcome lasting[2];	/* what last became of a text's frame, and of a level's */
	int reply_ms;
	bool is_swapped;		/* so the oracle no longer knows what its frames mean */
	struct change changes[CHANGES];
	enum event last_write;		/* to the subject */
	int level;			/* the last that was written */
	bool refreshes;
	int text_read, level_read;
};

struct saved_world {
	struct world world;
	struct oracle oracle;
	struct driver driver;
	struct saved_machine machine;
};

extern struct world world;
extern const char *const event_names[EVENTS], *const start_names[STARTS];
extern const char *const ending_names[ENDINGS];
/* Whether each frame and each result is printed. */
extern bool world_is_watched;

/* wire.c: */
void wire_end_frame(enum outcome outcome);
enum outcome *wire_lasting_outcome(void);
void wire_await_frame(int ms);
void wire_go_on(int ms, enum task_id awaited);

/* events.c. A step gives false, and changes nothing, if it cannot happen now or tells nothing. */
void world_start(const struct panel *panel, enum start start);
bool world_step(enum event event);
bool world_play(enum event event);
enum task_id world_free_writer(void);
void world_operate(int (*work)(void *data), void *data);
void world_send_off(int (*work)(void *data), bool is_final);
void world_save(struct saved_world *saved);
void world_restore(const struct saved_world *saved);

/* endings.c. Likewise. */
bool world_end(enum ending ending);

static inline bool is_running(enum task_id id)
{
	return machine.tasks[id].work;
}

static inline bool is_settled(void)
{
	return !is_running(TASK_OPERATOR) && !is_running(TASK_WRITER) &&
	       !is_running(TASK_WRITER + 1);
}

static inline int subject_text(void)
{
	return world.panel->text(world.registers[SUBJECT]);
}

static inline int subject_level(void)
{
	return world.panel->level(world.registers[SUBJECT]);
}

#endif
