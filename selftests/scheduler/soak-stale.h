/* SPDX-License-Identifier: GPL-2.0 */
/* The soak test's messages and second areas, and its watch on what has expired. */
#ifndef SELFTESTS_SOAK_STALE_H
#define SELFTESTS_SOAK_STALE_H

#include "bidisp3.h"
#include "guidance-sign.h"
#include "soak.h"

#define COUNT_REGISTER	(BIDISP3_AREA(1) + AREA_TEXT)

/* Any error of the wire's will do for the green. */
static bool turn_green(const char *dir, const char *color, const char *stand_in)
{
	bool is_safe = !rig_write(dir, stand_in, "red");

	rig_write(dir, color, "green");
	return is_safe;
}

static bool set_periods(struct subject *subject)
{
	const char *dir = subject->display->dir;

	if (subject->expires && rig_exists(dir, "expire_color") &&
	    !turn_green(dir, "color", "expire_color"))
		return false;
	/* A long text must scroll, or it would lose digits. */
	if (subject->model->is_patched && subject->model->filler)
		rig_write(dir, "area0/scroll", "1");
	if (subject->model->is_patched && !turn_green(dir, "area1/color", "area1/expire_color"))
		return false;
	if (subject->model->has_band && rig_write_number(dir, "band/expire_ms", EXPIRE_MS))
		return false;

	return !rig_write_number(dir, "message_ms", MESSAGE_MS) &&
	       (!subject->model->is_patched ||
		!rig_write_number(dir, "area1/expire_ms", EXPIRE_MS));
}

/* One at a time of each kind on a display. Any error will do. */
static void write_aside(struct soak *soak, struct subject *subject, struct aside *aside,
			const char *file, const char *text)
{
	bool is_ours;
	int result;

	rig_lock(soak->rig);
	is_ours = aside->ended_ns != INT64_MAX && !soak->reloading && !subject->is_orphan;
	if (is_ours)
		aside->ended_ns = INT64_MAX;
	rig_unlock(soak->rig);
	if (!is_ours)
		return;

	result = rig_write(subject->display->dir, file, text);
	rig_lock(soak->rig);
	aside->ended_ns = rig_now_ns();
	soak->messages += !result && aside == &subject->message;
	soak->counts += !result && aside == &subject->count;
	rig_unlock(soak->rig);
}

static bool shows_count(struct subject *subject)
{
	return subject->model->is_patched &&
	       isdigit(rig_get_register(subject->display, COUNT_REGISTER) & 0x7f);
}

/* Of the text, if it can expire. */
static bool has_green_text(struct subject *subject)
{
	return subject->expires && rig_view(subject->display)->color == SIM_GREEN;
}

static bool has_green_band(struct subject *subject)
{
	return subject->model->has_band && sim_sign_segment(subject->display->sim, 5) == SIM_GREEN;
}

static bool shows_green(struct subject *subject)
{
	return has_green_text(subject) || has_green_band(subject) ||
	       (subject->model->is_patched &&
		rig_get_register(subject->display, BIDISP3_AREA(1) + AREA_COLOR) == SIM_GREEN);
}

static bool is_older(int64_t ended_ns, unsigned int ms)
{
	return ended_ns && rig_now_ns() - ended_ns > ms * MS;
}

/* Of what has been written since the driver was loaded. A write is no younger than its end. */
static bool shows_expired_text(struct subject *subject)
{
	const char *text = rig_view(subject->display)->text;
	unsigned int value = subject->expires ? find_value(subject, text) : 0;

	if (!strcmp(text, MESSAGE) && is_older(subject->message.ended_ns, MESSAGE_MS))
		return true;
	if (shows_count(subject) && is_older(subject->count.ended_ns, EXPIRE_MS))
		return true;
	if (has_green_band(subject) && is_older(subject->band.ended_ns, EXPIRE_MS))
		return true;

	return value && value + AGES > subject->written &&
	       is_older(subject->ended_ns[value % AGES], EXPIRE_MS);
}

/* The rig's lock holds the displays still, and reading health does not need the wire. */
static void check_health(struct soak *soak)
{
	rig_lock(soak->rig);
	for_each_subject(s, soak) {
		soak->green_sightings += shows_green(s);
		if (soak->reloading || !shows_expired_text(s))
			continue;
		soak->expired_sightings++;
		if (!strcmp(rig_read(s->display->dir, "health"), "ok"))
			violation(soak, s, "is ok with an expired text lit");
	}
	rig_unlock(soak->rig);
}

/* After an unload that began at @start_ns. A frame with no reply cannot be known to be lost. */
static void check_send_off(struct soak *soak, struct subject *subject, int64_t start_ns)
{
	const char *text = rig_view(subject->display)->text;

	if (!subject->was_online ||
	    MAX(subject->power_back_ns, subject->failing_until_ns) > start_ns)
		return;

	soak->sent_off++;
	if (shows_count(subject) ||
	    (subject->expires && (find_value(subject, text) || !strcmp(text, MESSAGE))))
		violation(soak, subject, "was left lit");
	if (shows_green(subject))
		violation(soak, subject, "was left green");
}

#endif
