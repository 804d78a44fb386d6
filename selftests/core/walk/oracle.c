// SPDX-License-Identifier: GPL-2.0
/* The promises of Documentation/architecture.md, as checks. */
#include "oracle.h"

#define FRAMES_A_TURN	2
/* For a stand-in to get past the failing frames of a text. */
#define STAND_IN_MS	1000

enum { CONFIRMED, NO_WAY_BACK, NEVER_STALE, SETTLED, APART, FAILS_SAFE, FAIR, SENT_OFF };

const char *const invariants[INVARIANTS] = {
	[CONFIRMED] = "1: a write succeeds only after its value, or a newer one, was acknowledged",
	[NO_WAY_BACK] =
		"2: no text is sent over a newer one that was acknowledged, or kept; but once the last kept one is refused for good, none counts as kept",
	[NEVER_STALE] =
		"3: no frame lights a text whose time is up or that was taken back, nor what nobody wrote",
	[SETTLED] =
		"4: with the faults over, every writer has been told, the display shows what its files read, and dashes have a cause",
	[APART] =
		"5: a part that is refused, busy or silent neither fails nor holds up a write to another",
	[FAILS_SAFE] = "6: a stand-in holds from the expiry until a fresh text is acknowledged",
	[FAIR] = "7: a sound display gets its frame after at most one turn of its neighbour's",
	[SENT_OFF] = "8: an orderly end leaves dashes on each display that answers",
};

struct oracle oracle;

static void require(bool condition, int invariant)
{
	if (!condition && !oracle.broken)
		oracle.broken = invariants[invariant];
}

static bool is_text(int shown)
{
	return shown >= FIRST_TEXT && shown < FIRST_MESSAGE;
}

static struct text *text_of(int number)
{
	return &oracle.texts[number - FIRST_TEXT];
}

static bool is_older(int text, int ms)
{
	return machine.now >= ktime_add_ms(text_of(text)->written, ms);
}

static bool is_overdue(int text)
{
	return text_of(text)->is_over || (oracle.expire_ms && is_older(text, oracle.expire_ms));
}

static bool is_message_overdue(int message)
{
	return machine.now >=
	       ktime_add_ms(oracle.message_written[message - FIRST_MESSAGE], MESSAGE_MS);
}

void oracle_set_expiry(int ms)
{
	oracle.expire_ms = ms;
	oracle.may_dash = true;
}

void oracle_set_stand_in(bool is_on)
{
	oracle.has_stand_in = is_on;
	oracle.had_stand_in = true;
}

/* Adds to @change, since a descriptor's goes on. */
void oracle_begin(struct change *change, int about, bool waits, int level)
{
	change->waits = waits;
	if (about & TEXT) {
		oracle.last_text = oracle.last_text ? oracle.last_text + 1 : FIRST_TEXT;
		change->text = oracle.last_text;
		assert(change->text - FIRST_TEXT < MOST_WRITES);
		if (!waits)
			oracle.kept_until = change->text;
		text_of(change->text)->written = machine.now;
	}
	if (about & LEVEL) {
		change->level_write = ++oracle.level_writes;
		assert(change->level_write < MOST_WRITES);
		oracle.levels[change->level_write] = level;
	}
}

/* With no text under it, dashes follow it. */
void oracle_begin_message(struct change *change)
{
	oracle.last_message = oracle.last_message ? oracle.last_message + 1 : FIRST_MESSAGE;
	oracle.message_written[oracle.last_message - FIRST_MESSAGE] = machine.now;
	oracle.replaced = oracle.last_text;
	oracle.may_dash |= !oracle.last_text;
	*change = (struct change){ .message = oracle.last_message, .waits = true };
}

void oracle_end_message(void)
{
	oracle.message_ended = oracle.last_message;
}

void oracle_take_off(void)
{
	oracle.replaced = oracle.last_text;
	oracle.taken_off = oracle.last_text;
	oracle.may_dash = true;
}

void oracle_leave(bool is_final)
{
	oracle_end_message();
	oracle.may_dash |= is_final;
	for (int text = FIRST_TEXT; oracle.expire_ms && text <= oracle.last_text; text++)
		text_of(text)->is_over = true;
}

/* Under a stand-in, a colour is only noted for later. */
static bool is_level_acknowledged(int write)
{
	for (; write <= oracle.level_writes; write++)
		if (oracle.levels[write] == oracle.level_acknowledged)
			return true;

	return oracle.had_stand_in && oracle.level_acknowledged == RED;
}

/* A text under a message is only kept. A message, or the dashes of a user, are newer values. */
static void judge_success(const struct change *change)
{
	if (!change->waits)
		return;

	require(change->under || max(oracle.acknowledged, oracle.replaced) >= change->text,
		CONFIRMED);
	require(max(oracle.message_acknowledged, oracle.message_ended) >= change->message ||
		oracle.last_message > change->message, CONFIRMED);
	require(!change->level_write || is_level_acknowledged(change->level_write), CONFIRMED);
}

void oracle_end(const struct change *change)
{
	int about = (change->text || change->message ? TEXT : 0) |
		    (change->level_write ? LEVEL : 0);

	switch (-change->result) {
	case 0:
		judge_success(change);
		break;
	case EREMOTEIO:
		require(change->turned_down & (about ?: TEXT), APART);
		if (change->is_still_hidden && change->text > oracle.taken_off)
			text_of(change->text)->is_withdrawn = true;
		/* If it was the setting that was refused, a text that may be lit is kept. */
		else if (change->level_write)
			oracle.kept_until = max(oracle.kept_until, change->text);
		break;
	case ETIMEDOUT:
	case EHOSTDOWN:
	case ERESTARTSYS:
		if (change->text > oracle.kept) {
			oracle.kept = change->text;
			oracle.kept_until = oracle.last_text;
		}
		break;
	default:
		require(change->result == -ENODEV, SETTLED);
	}
}

static bool has_lapsed(int for_ms)
{
	return is_text(oracle.lit) && oracle.expire_ms &&
	       is_older(oracle.lit, oracle.expire_ms + for_ms);
}

static bool wants_red(void)
{
	return oracle.has_stand_in && (has_lapsed(0) || oracle.lit == DASHES);
}

/* A text of several frames may go on to its end, though a newer one has been kept since. */
void oracle_frame(int would_show, int would_set, bool takes_several)
{
	if (would_set && wants_red())
		require(would_set == RED, FAILS_SAFE);

	require(would_show != GARBAGE &&
		would_show <= (is_text(would_show) ? oracle.last_text : oracle.last_message),
		NEVER_STALE);
	if (would_show < FIRST_TEXT || oracle.broken)
		return;

	if (!is_text(would_show)) {
		require(!is_message_overdue(would_show) &&
			(would_show > oracle.message_ended || takes_several), NEVER_STALE);
		return;
	}

	require(would_show >= oracle.acknowledged, NO_WAY_BACK);
	require(would_show >= oracle.kept || takes_several, NO_WAY_BACK);
	require(!is_overdue(would_show) && !text_of(would_show)->is_withdrawn &&
		would_show > oracle.taken_off, NEVER_STALE);
}

/* @text and @level are what the frame would make the display show, if it is about them. */
void oracle_outcome(enum outcome outcome, int about, int text, int level, struct change *changes,
		    size_t count)
{
	if (outcome == TAKEN) {
		if (text >= FIRST_MESSAGE)
			oracle.message_acknowledged = max(oracle.message_acknowledged, text);
		else
			oracle.acknowledged = max(oracle.acknowledged, text);
		oracle.lit = text ?: oracle.lit;
		oracle.level_acknowledged = level ?: oracle.level_acknowledged;
		oracle.is_level_doubtful &= !level || (level != RED && wants_red());
		return;
	}

	oracle.is_level_doubtful |= about & LEVEL;
	if (outcome != REFUSED && outcome != FAILING)
		return;

	oracle.may_dash = true;
	for (size_t i = 0; i < count; i++)
		changes[i].turned_down |= about;

	/* A piece of a long text does not say whose it is, nor a message what it hides. */
	if (outcome == REFUSED && (!is_text(text) ? (about & TEXT) || oracle.last_message :
				   text >= oracle.kept && text <= oracle.kept_until))
		oracle.kept = 0;
}

void oracle_neighbour_written(void)
{
	oracle.neighbour_waits = true;
}

void oracle_frame_ahead(void)
{
	oracle.frames_ahead += oracle.neighbour_waits;
	require(oracle.frames_ahead <= FRAMES_A_TURN, FAIR);
}

void oracle_neighbour_served(void)
{
	oracle.neighbour_waits = false;
	oracle.frames_ahead = 0;
}

/* A text was written to a display that takes texts, whatever it does with its setting. */
void oracle_quick(bool has_returned)
{
	require(has_returned, APART);
}

/* The display answers, and takes its setting, whatever it does with its text. */
void oracle_lapsed(int level)
{
	if (oracle.has_stand_in && has_lapsed(STAND_IN_MS) && !oracle.is_level_doubtful)
		require(level == RED, FAILS_SAFE);
}

/* @level is 0 until the display has been given one. One that failed may be left alone. */
void oracle_calm(bool is_settled, int shown, int read, int level, int level_read)
{
	require(is_settled && shown == read && !oracle.neighbour_waits, SETTLED);
	require(shown != DASHES || oracle.may_dash, SETTLED);
	if (shown == DASHES && oracle.has_stand_in)
		require(oracle.is_level_doubtful || level == RED, FAILS_SAFE);
	else
		require(!level || oracle.is_level_doubtful || level == (level_read ?: RED),
			SETTLED);
	if (shown < FIRST_TEXT)
		return;

	require(is_text(shown) && !is_overdue(shown), NEVER_STALE);
	require(shown >= max(oracle.acknowledged, oracle.kept), NO_WAY_BACK);
}

void oracle_left(bool has_left, int shown)
{
	require(has_left, SETTLED);
	require(shown == DASHES, SENT_OFF);
}
