// SPDX-License-Identifier: GPL-2.0
/*
 * Text and other values through every model, and a display that answers anything, refuses
 * frames and loses them.
 * The input is a model, a line of options, then for each step a property and a line.
 */
#include "input.h"
#include "link/modbus.h"
#include "models/table.h"
#include "models/unit.h"

/* More than it takes to fill the largest sign. */
#define MAX_FRAMES	2000

struct display {
	struct ledd_unit *unit;
	struct ledd_state *state;
	struct input input;
	ktime_t now;
	struct ledd_reason why;
};

/* A character set of one or two bytes, which is all that matters here. */
static int to_code(wchar_t c, u8 *out, int room)
{
	*out = c > U8_MAX ? c >> 8 : c;
	out[1] = c;

	return c > U8_MAX ? 2 : 1;
}

static int from_code(const u8 *bytes, int len, wchar_t *c)
{
	*c = len > 1 ? get_unaligned_be16(bytes) : 0;

	return len > 1 ? 2 : -EINVAL;
}

static struct nls_table charset = { to_code, from_code };

static void check_frame(const struct ledd_unit *unit, const struct ledd_request *request)
{
	assert(request->len && request->len <= LEDD_MAX_FRAME);
	if (unit->framing == &ledd_rtu)
		assert(request->bytes[0] == unit->address &&
		       request->len <= 1 + LEDDISPLAY_MAX_PDU);
	else if (!strncmp(unit->model->compatible, "sem,", 4))
		assert(memchr(request->bytes, (u8)unit->markers.end, request->len) ==
		       request->bytes + request->len - 1);
}

/* Gives true if the pass or the query may go on. Past the input's end every frame is taken. */
static bool answer(struct display *display, const struct ledd_pass *pass,
		   const struct ledd_request *request)
{
	static const enum ledd_verdict verdicts[16] = {
		[1] = LEDD_BUSY, LEDD_FAILING, LEDD_REFUSED, LEDD_REFUSED, LEDD_DAMAGED
	};
	struct ledd_reply reply = { .pdu = { request->bytes[1] } };
	struct ledd_unit *unit = display->unit;
	u8 fate = take_byte(&display->input);

	check_frame(unit, request);
	reply.verdict = verdicts[fate % ARRAY_SIZE(verdicts)];
	reply.code = fate / ARRAY_SIZE(verdicts);
	if (!ledd_unit_is_answered(unit)) {
		reply.verdict = reply.verdict == LEDD_DAMAGED ? LEDD_DAMAGED : LEDD_TAKEN;
	} else if (reply.verdict == LEDD_TAKEN && unit->framing == &ledd_rtu &&
		   request->bytes[1] != MODBUS_WRITE_REGISTERS &&
		   request->bytes[1] != MODBUS_WRITE_REGISTER) {
		reply.len = 2 + 2 * get_unaligned_be16(request->bytes + 4);
		assert(reply.len <= LEDDISPLAY_MAX_PDU);
		take_bytes(&display->input, reply.pdu + 2, reply.len - 2);
	}

	return unit->model->ops->done(unit, pass, &reply) ||
	       (reply.verdict != LEDD_REFUSED && reply.verdict != LEDD_FAILING);
}

/* A pass ends, and a state of 7 segments that passes the check can be sent. */
static void run_pass(struct display *display, const struct ledd_pass *pass)
{
	const struct ledd_model_ops *ops = display->unit->model->ops;
	struct ledd_request request;
	int frames = 0, ret;

	do {
		ret = ops->next(display->unit, pass, &request, &display->why);
		assert(++frames < MAX_FRAMES);
	} while (ret == -ESTALE || (ret > 0 && answer(display, pass, &request)));

	assert(ret >= 0 || !ops->sends_all ||
	       ops->check(display->unit, display->state, NULL, &display->why));
}

/* Between them, the parts hold all that the frames are made of. */
static void run_round(struct display *display, bool refresh)
{
	struct ledd_unit *unit = display->unit;
	struct ledd_state *snapshot = calloc(1, unit->model->state_size);
	struct ledd_pass pass = { snapshot };

	display->now += NSEC_PER_SEC;
	snapshot->periods = display->state->periods;
	memcpy(snapshot->stand_ins, display->state->stand_ins, sizeof(snapshot->stand_ins));
	for (pass.part = 0; pass.part < unit->parts; pass.part++) {
		ledd_unit_copy(unit, pass.part, unit->model->ops->role(unit, pass.part), snapshot,
			       display->state);
		unit->model->ops->begin(unit, &pass, refresh, display->now);
	}
	assert(!memcmp(snapshot, display->state, sizeof(*snapshot)));

	for (int way = 0; way < 2; way++, pass.is_late = true)
		for (pass.part = 0; pass.part < unit->parts; pass.part++)
			run_pass(display, &pass);
	free(snapshot);
}

static void get(struct display *display, struct ledd_access access)
{
	struct ledd_value value = { .text = malloc(LEDDISPLAY_TEXT_SIZE) };
	struct ledd_query query = { access };
	struct ledd_request request;
	int frames = 0;

	access.live = (access.prop->flags & LEDD_LIVE) &&
		      (access.unit->features & LEDD_HAS_REPLIES);
	while (access.live && access.unit->model->ops->query(access.unit, &query, &request) > 0) {
		assert(++frames < MAX_FRAMES);
		if (!answer(display, &(struct ledd_pass){ display->state }, &request))
			access.live = false;
	}
	if (!access.prop->get(&access, &value))
		ledd_value_spell(access.prop, &value);
	free(value.text);
}

static void set(struct display *display, struct ledd_access access)
{
	const struct ledd_model *model = display->unit->model;
	const struct ledd_property *prop = access.prop;
	struct ledd_request request;
	struct ledd_change change = { };
	struct ledd_value value;
	size_t len;
	char *line = take_line(&display->input, &len);
	int err;

	access.change = &change;
	access.state = memcpy(malloc(model->state_size), display->state, model->state_size);
	if (access.unit->features & LEDD_HAS_MARKS)
		access.state->marks = take_byte(&display->input) & ~BIT(2);

	err = ledd_value_parse(prop, line, len, &value, access.why) ?:
	      ledd_value_resolve(prop, ledd_property_max(prop, access.unit), &value, access.why);
	if (!err && prop->command)
		err = prop->command(&access, &value, &request);
	if (!err && prop->set)
		err = prop->set(&access, &value);
	/* Or its writer would hear of no part. */
	assert(err || prop->command || (prop->flags & LEDD_LOCAL) || change.taken_off ||
	       !bitmap_empty(change.parts, access.unit->parts));
	if (change.taken_off)
		ledd_unit_expire(access.unit, access.state, access.instance);
	if (prop->flags & LEDD_CONTENT)
		access.state->written |= BIT(access.instance);
	if (!err && model->ops->check)
		err = model->ops->check(access.unit, access.state, &change, access.why);
	if (!err)
		memcpy(display->state, access.state, model->state_size);
	free(access.state);
	free(line);
}

static void step(struct display *display)
{
	const struct ledd_folder *folder = display->unit->model->folders;
	struct ledd_access access = {
		.unit = display->unit, .state = display->state, .why = &display->why
	};
	u8 action = take_byte(&display->input);
	u8 skip;

	for (skip = take_byte(&display->input) % 8; skip && folder[1].properties; skip--)
		folder++;
	access.prop = folder->properties;
	for (skip = take_byte(&display->input) % 32; skip && access.prop[1].name; skip--)
		access.prop++;
	access.instance = folder->first + (action >> 4) % (folder->instances ?: 1);
	if (access.prop->needs & ~display->unit->features)
		return;

	if (action & BIT(0) && access.prop->get)
		get(display, access);
	else if (ledd_property_is_writable(access.prop))
		set(display, access);
	if (action & BIT(1))
		run_round(display, action & BIT(2) && display->unit->features & LEDD_HAS_REFRESH);
}

int fuzz_one_input(const u8 *data, size_t size)
{
	struct display display = { .input = { data, size } };
	const struct ledd_model *model = ledd_models[take_byte(&display.input) % ledd_model_count];
	struct ledd_options options;
	char *words, *line;
	size_t len;

	words = take_line(&display.input, &len);
	assert(asprintf(&line, "%s %s", model->compatible, words) > 0);
	display.state = calloc(1, model->state_size);

	if (!ledd_options_parse(&options, line, &display.why))
		display.unit = ledd_unit_new(&options, display.state, &display.why);
	if (!IS_ERR_OR_NULL(display.unit)) {
		display.unit->nls = &charset;
		if (display.unit->features & LEDD_HAS_SCROLL)
			display.state->periods.scroll_step_ms = take_byte(&display.input) & 1;
		while (display.input.left)
			step(&display);
		ledd_unit_free(display.unit);
	}

	free(display.state);
	free(line);
	free(words);

	return 0;
}
