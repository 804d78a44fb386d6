// SPDX-License-Identifier: GPL-2.0-or-later
/* Nothing is repeated here: when a PLC stops writing, the display's expiry runs. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "callers.h"
#include "common/log.h"
#include "displays/texts.h"
#include "units.h"

struct unit {
	const struct unit_setup *setup;
	uint16_t holding[HOLDING_SIZE];
	uint16_t last_exception, confirmed;
	char complaint[LEDDISPLAY_ERROR_SIZE];

	unsigned long writes;
	unsigned long latest_value;	/* the serial of the last write that had one */
	uint16_t sent[BRIGHTNESS_AT + 1];	/* the last of each setting that has gone out */
	unsigned int acknowledged;	/* a bit for each of those that the display has */
	unsigned long visit;		/* of that display */

	bool has_life;
	int64_t life_changed_ms;	/* 0 until it has */
};

/* The pairs of one write, and the room for what they point to. */
struct draft {
	struct pairs pairs;
	char color[LEDDISPLAY_NAME_SIZE], blink[LEDDISPLAY_NAME_SIZE], off[LEDDISPLAY_NAME_SIZE];
	char percent[16];
};

static struct unit *units[MAX_UNITS];
static int64_t started_ms;

void units_start(const struct gateway_config *config)
{
	started_ms = now_ms();
	for (size_t i = 0; i < MAX_UNITS; i++) {
		if (!config->units[i])
			continue;
		units[i] = new_zeroed(sizeof(*units[i]));
		units[i]->setup = config->units[i];
	}
}

static struct station *station_of(const struct unit *unit)
{
	const char *unused;

	return find_station(unit->setup->display, &unused);
}

void units_welcome(struct station *station)
{
	for (size_t i = 0; i < MAX_UNITS; i++)
		if (units[i] && station_of(units[i]) == station &&
		    !text_expire_ms(station->display, units[i]->setup->property))
			complain("unit %zu: %s has no expire_ms for %s, so %s", i,
				 station->display->title, units[i]->setup->property,
				 units[i]->setup->has_life_counter ?
					 "its life counter refuses all" :
					 "a value stays lit if the PLC stops");
}

/* Marks are the display's, and go with its first text alone. */
static const char *marks_to_clear(const struct unit *unit)
{
	return strcmp(unit->setup->property, "text") ? NULL : "";
}

static uint16_t word_for(const struct exchange *exchange, unsigned int place)
{
	return exchange->request.words[place - exchange->request.write.first];
}

static void keep_registers(struct unit *unit, const struct modbus_request *request)
{
	struct span span = request->write;

	if (span.first >= TEXT_AT)
		memset(&unit->holding[span.first], 0, MAX_WRITE * sizeof(*unit->holding));
	/* The life counter was kept when it came, and may be newer by now. */
	for (unsigned int i = 0; i < span.count; i++)
		if (span.first + i != LIFE_AT)
			unit->holding[span.first + i] = request->words[i];
}

static void accept_write(struct unit *unit, struct exchange *exchange)
{
	keep_registers(unit, &exchange->request);
	unit->last_exception = 0;
	unit->confirmed++;
	for (unsigned int place = 0; place < ARRAY_SIZE(unit->sent); place++)
		if ((exchange->settings & 1 << place) && exchange->visit == unit->visit &&
		    unit->sent[place] == word_for(exchange, place))
			unit->acknowledged |= 1 << place;
	exchange->is_done = true;
}

static void end_taking_off(void *owner, enum fate fate, const char *reason)
{
	struct exchange *exchange = owner;

	exchange->is_done = true;
	exchange->done(exchange);
}

/* PLC programs often ignore exceptions, so the number before must not stay lit. */
static bool begin_taking_off(struct unit *unit, struct exchange *exchange)
{
	struct station *station = station_of(unit);
	struct draft draft = { };
	struct delivery *delivery;

	/* The driver keeps the value for a silent display, and a newer one has taken its place. */
	if (!station || exchange->exception == NO_ANSWER || exchange->serial != unit->latest_value)
		return false;
	add_taking_off(station->display, &draft.pairs, unit->setup->property, marks_to_clear(unit),
		       draft.off);
	if (!draft.pairs.count)
		return false;

	delivery = deliver(station, &draft.pairs, NEVER);
	delivery->done = end_taking_off;
	delivery->owner = exchange;

	return true;
}

static void refuse_write(struct unit *unit, struct exchange *exchange, enum exception exception,
			 const char *reason)
{
	/* A PLC repeats itself at every scan. */
	if (strcmp(reason, unit->complaint))
		log_refusal(&exchange->peer, "unit %u: exception %02X: %s", unit->setup->number,
			    exception, reason);
	snprintf(unit->complaint, sizeof(unit->complaint), "%s", reason);

	exchange->exception = exception;
	unit->last_exception = exception;
	unit->acknowledged &= ~exchange->settings;
	exchange->is_done = !begin_taking_off(unit, exchange);
}

static void end_write(void *owner, enum fate fate, const char *reason)
{
	static const enum exception exceptions[] = {
		[BAD_VALUE] = BAD_DATA, [REFUSED] = DEVICE_FAILURE, [SILENT] = NO_ANSWER,
		[ABSENT] = NO_PATH, [TOO_OLD] = DEVICE_BUSY,
	};
	struct exchange *exchange = owner;
	struct unit *unit = units[exchange->request.unit];

	if (fate == SHOWN) {
		unit->complaint[0] = '\0';
		accept_write(unit, exchange);
	} else {
		refuse_write(unit, exchange, exceptions[fate], reason);
	}
	if (exchange->is_done)
		exchange->done(exchange);
}

/*
 * A setting may be kept in EEPROM, so it goes only if it differs from what the display has
 * acknowledged. Others may have written it since, so the driver's copy must also read @copy.
 */
static void add_setting(struct exchange *exchange, const struct station *station,
			struct draft *draft, unsigned int place, const char *name,
			const char *value, const char *copy)
{
	struct unit *unit = units[exchange->request.unit];
	bool is_there = (unit->acknowledged & 1 << place) && !station->display->attempts &&
			unit->sent[place] == word_for(exchange, place);
	char *own = is_there ? get_text(station->display->fd, name, LEDDISPLAY_GET_NO_FRAME) : NULL;

	if (!own || strcmp(own, copy)) {
		add_pair(&draft->pairs, name, value);
		exchange->settings |= 1 << place;
		unit->acknowledged &= ~(1 << place);
		unit->sent[place] = word_for(exchange, place);
	}
	free(own);
}

static void add_look(struct exchange *exchange, const struct station *station, struct draft *draft,
		     unsigned int place, const char *value)
{
	const struct unit_setup *setup = units[exchange->request.unit]->setup;
	char *name = place == COLOR_AT ? draft->color : draft->blink;

	snprintf(name, LEDDISPLAY_NAME_SIZE, "%.*s%s", setup->folder_len, setup->property,
		 place == COLOR_AT ? "color" : "blink");
	if (value)
		add_setting(exchange, station, draft, place, name, value, value);
}

static void add_brightness(struct exchange *exchange, const struct station *station,
			   struct draft *draft, int percent)
{
	/* As the driver rounds it. Only 0% is dark. */
	long long level = (percent * display_number(station->display, "max_brightness") + 50) / 100;
	char copy[24];

	snprintf(copy, sizeof(copy), "%lld", level ?: !!percent);
	snprintf(draft->percent, sizeof(draft->percent), "%d%%", percent);
	add_setting(exchange, station, draft, BRIGHTNESS_AT, "brightness", draft->percent, copy);
}

static void make_draft(struct exchange *exchange, const struct station *station,
		       const struct wish *wish, struct draft *draft)
{
	const struct unit *unit = units[exchange->request.unit];
	const char *property = unit->setup->property;

	if (wish->has_no_value) {
		add_taking_off(station->display, &draft->pairs, property, marks_to_clear(unit),
			       draft->off);
	} else {
		if (wish->text)
			add_pair(&draft->pairs, property, wish->text);
		/* A display with no marks takes a zero, and the driver refuses all else there. */
		if (wish->marks && *wish->marks)
			add_pair(&draft->pairs, "status", wish->marks);
		else if (wish->marks || wish->text)
			add_marks(station->display, &draft->pairs, marks_to_clear(unit));
	}

	if (wish->message)
		add_pair(&draft->pairs, "message", wish->message);
	add_look(exchange, station, draft, COLOR_AT, wish->color);
	add_look(exchange, station, draft, BLINK_AT, wish->blink);
	if (wish->percent >= 0)
		add_brightness(exchange, station, draft, wish->percent);
}

static void take_life_counter(struct unit *unit, const struct exchange *exchange)
{
	uint16_t count = word_for(exchange, LIFE_AT);

	if (unit->has_life && count != unit->holding[LIFE_AT])
		unit->life_changed_ms = exchange->since_ms;
	unit->holding[LIFE_AT] = count;
	unit->has_life = true;
}

/* NULL if it needs none, or has changed in time. */
static const char *judge_life(const struct unit *unit, struct station *station)
{
	long long expire_ms;

	if (!unit->setup->has_life_counter)
		return NULL;
	expire_ms = text_expire_ms(station->display, unit->setup->property);
	if (!expire_ms)
		return "a life counter needs a display with an expire_ms";

	return unit->life_changed_ms && now_ms() - unit->life_changed_ms <= expire_ms ? NULL :
	       "the life counter in register 5 has not changed in time";
}

static void send_wish(struct unit *unit, struct exchange *exchange, const struct wish *wish)
{
	const char *reason;
	struct station *station = find_station(unit->setup->display, &reason);
	struct draft draft = { };
	struct delivery *delivery;

	reason = station ? judge_life(unit, station) : reason;
	if (reason) {
		refuse_write(unit, exchange, station ? BAD_DATA : NO_PATH, reason);
		return;
	}

	if (unit->visit != station->visit)
		unit->acknowledged = 0;
	unit->visit = station->visit;
	exchange->visit = station->visit;
	make_draft(exchange, station, wish, &draft);
	if (draft.pairs.count) {
		delivery = deliver(station, &draft.pairs, exchange->since_ms);
		delivery->done = end_write;
		delivery->owner = exchange;
	} else if (station->display->is_offline) {
		refuse_write(unit, exchange, NO_ANSWER, "the display is offline");
	} else {
		accept_write(unit, exchange);
	}
}

static void begin_write(struct unit *unit, struct exchange *exchange)
{
	const struct modbus_request *request = &exchange->request;
	const char *reason = "the request is malformed, or reads a register that is not there";
	enum exception exception = exchange->exception;
	struct wish wish;

	exchange->serial = ++unit->writes;
	if (touches_value(request->write))
		unit->latest_value = exchange->serial;
	if (!exception)
		exception = read_wish(unit->setup, request->write, request->words, &wish, &reason);
	if (!exchange->exception && exception != BAD_ADDRESS && covers(request->write, LIFE_AT))
		take_life_counter(unit, exchange);

	if (exception)
		refuse_write(unit, exchange, exception, reason);
	else if (request->write.first == LIFE_AT)
		exchange->is_done = true;
	else
		send_wish(unit, exchange, &wish);
}

void begin_exchange(struct exchange *exchange)
{
	const struct modbus_request *request = &exchange->request;
	struct unit *unit = units[request->unit];

	exchange->exception = unit ? request->malformation : NO_PATH;
	if (!exchange->exception && request->read.count &&
	    !can_be_read(request->read, request->reads_inputs))
		exchange->exception = BAD_ADDRESS;

	if (unit && request->write.count) {
		begin_write(unit, exchange);
		return;
	}

	exchange->is_done = true;
	if (exchange->exception)
		log_refusal(&exchange->peer, "unit %u, function %u: exception %02X%s",
			    request->unit, request->function, exchange->exception,
			    unit ? "" : ": the file has no such unit");
}

static void read_inputs(const struct unit *unit, uint16_t inputs[INPUTS])
{
	const struct station *station = station_of(unit);
	char *health = station ? leddisplay_get(station->display->handle, "health") : NULL;

	inputs[HEALTH_AT] = health_code(health ?: "");
	inputs[EXCEPTION_AT] = unit->last_exception;
	inputs[CONFIRMED_AT] = unit->confirmed;
	inputs[UPTIME_AT] = (now_ms() - started_ms) / 1000;
	inputs[FIRST_PROBE_AT] = 0x0102;
	inputs[SECOND_PROBE_AT] = 0x0304;
	free(health);
}

size_t answer_exchange(const struct exchange *exchange, uint8_t frame[MAX_FRAME])
{
	const struct modbus_request *request = &exchange->request;
	const struct unit *unit = units[request->unit];
	unsigned int first = request->read.first;
	uint16_t inputs[INPUTS];

	if (exchange->exception || !request->read.count)
		return make_reply(request, exchange->exception, NULL, frame);
	if (!request->reads_inputs && first < INPUTS_AT)
		return make_reply(request, NO_EXCEPTION, &unit->holding[first], frame);

	read_inputs(unit, inputs);

	return make_reply(request, NO_EXCEPTION, &inputs[first % INPUTS_AT], frame);
}
