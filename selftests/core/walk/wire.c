// SPDX-License-Identifier: GPL-2.0
/* The far end: what each frame does to its display, and what the oracle hears of that. */
#include "world.h"

#define TIMEOUT_MS	100

#define READ_REGISTERS	0x03
#define WRITE_REGISTER	0x06

/* Of the frame on the wire, if it arrives. */
struct effect {
	size_t reply_len;
	int text;
	int level;
};

static unsigned int word_at(const u8 *bytes)
{
	return bytes[0] << 8 | bytes[1];
}

static bool is_for_neighbour(void)
{
	return driver.frame[0] == 1 + NEIGHBOUR;
}

static int frame_concerns(void)
{
	return world.panel->concerns(word_at(driver.frame + 2));
}

/* Gives the length of the reply. */
static size_t execute(u16 *registers, u8 *pdu)
{
	const u8 *frame = driver.frame;
	unsigned int first = word_at(frame + 2);
	unsigned int count = frame[1] == WRITE_REGISTER ? 1 : word_at(frame + 4);
	const u8 *data = frame + (frame[1] == WRITE_REGISTER ? 4 : 7);

	assert(first + count <= REGISTERS);
	memcpy(pdu, frame + 1, 5);
	for (unsigned int i = 0; i < count; i++) {
		if (frame[1] == READ_REGISTERS)
			put_unaligned_be16(registers[first + i], pdu + 2 + 2 * i);
		else
			registers[first + i] = word_at(data + 2 * i);
	}
	if (frame[1] == READ_REGISTERS)
		return 2 + (pdu[1] = 2 * count);
	if (world.panel->stored && !is_for_neighbour())
		world.panel->stored(registers, first);

	return 5;
}

/* Fills in the reply, and the registers as they would be. */
static struct effect try_frame(u16 *after, u8 *pdu)
{
	/* Reading the level back confirms it as well as a write does. */
	int about = driver.frame[1] != READ_REGISTERS || frame_concerns() == LEVEL ?
		    frame_concerns() : 0;
	size_t len = execute(memcpy(after, world.registers[SUBJECT], sizeof(*world.registers)),
			     pdu);

	return (struct effect){
		len, about & TEXT ? world.panel->text(after) : NOTHING,
		about & LEVEL ? world.panel->level(after) : 0,
	};
}

void driver_sends(void)
{
	u8 pdu[LEDDISPLAY_MAX_PDU];
	u16 after[REGISTERS];
	struct effect effect;

	if (is_for_neighbour()) {
		oracle_neighbour_served();
		return;
	}

	oracle_frame_ahead();
	effect = try_frame(after, pdu);
	if (!world.is_swapped)
		oracle_frame(effect.text, driver.frame[1] == READ_REGISTERS ? 0 : effect.level,
			     world.panel->padding);
}

static void answer(const u8 *pdu, size_t len)
{
	machine.now = ktime_add_ms(machine.now, len ? world.reply_ms : TIMEOUT_MS);
	driver_answer(pdu, len);
	machine_run();
}

static void serve_neighbour(void)
{
	u8 pdu[LEDDISPLAY_MAX_PDU];

	if (world_is_watched)
		printf("      %lld ms: the neighbour's frame\n",
		       machine.now / NSEC_PER_MSEC % 1000000);
	answer(pdu, execute(world.registers[NEIGHBOUR], pdu));
}

void wire_end_frame(enum outcome outcome)
{
	static const u8 exceptions[OUTCOMES] = { [REFUSED] = 2, [FAILING] = 4, [BUSY] = 6 };
	u8 pdu[LEDDISPLAY_MAX_PDU];
	u16 after[REGISTERS];
	struct effect effect = try_frame(after, pdu);
	size_t len = effect.reply_len;

	if (world_is_watched)
		printf("      %lld ms: function %u at %u, text %d, level %d: %s\n",
		       machine.now / NSEC_PER_MSEC % 1000000, driver.frame[1],
		       word_at(driver.frame + 2), effect.text, effect.level, event_names[outcome]);

	oracle_outcome(outcome, frame_concerns(), effect.text, effect.level, world.changes,
		       CHANGES);
	if (outcome == TAKEN || outcome == REPLY_LOST)
		memcpy(world.registers[SUBJECT], after, sizeof(after));
	if (exceptions[outcome]) {
		pdu[0] |= 0x80;
		pdu[1] = exceptions[outcome];
		len = 2;
	}
	if (outcome == REQUEST_LOST || outcome == REPLY_LOST)
		len = 0;

	answer(pdu, len);
}

enum outcome *wire_lasting_outcome(void)
{
	return &world.lasting[frame_concerns() == LEVEL];
}

/* One for the subject. */
void wire_await_frame(int ms)
{
	ktime_t until = ktime_add_ms(machine.now, ms);

	while (driver.frame_len ? is_for_neighbour() : machine.now < until) {
		if (driver.frame_len)
			serve_neighbour();
		else
			machine_wait(until);
	}
}

/* Each frame goes as the last of its kind did. It stops early if @awaited, a task, has ended. */
void wire_go_on(int ms, enum task_id awaited)
{
	ktime_t until = ktime_add_ms(machine.now, ms);

	while (machine.now < until && is_running(awaited)) {
		if (!driver.frame_len)
			machine_wait(until);
		else if (is_for_neighbour())
			serve_neighbour();
		else
			wire_end_frame(*wire_lasting_outcome());
	}
}
