// SPDX-License-Identifier: GPL-2.0-or-later
/* The traffic guidance sign: identifying it, verifying it, and the order of its frames. */
#include <linux/kernel.h>
#include <linux/string.h>

#include "link/modbus.h"
#include "models/signs/guidance.h"
#include "models/table.h"

#define MAX_READ		120
/* A band command with one block. */
#define LEAST_MAX_WRITE		5

#define BAND_TAIL		(SIGN_BAND + SIGN_LISTED_SEGMENTS / SEGMENTS_A_REGISTER)

/* Where each block of the image starts, in the image and on the sign. */
static const struct {
	u16 index;
	u16 address;
} blocks[] = {
	{ SIGN_WATCHDOG, 0x1000 },
	{ SIGN_TEST_MODULES, 0x1080 },
	{ SIGN_TEXT_TEST, 0x1100 },
	{ SIGN_BAND_TEST, 0x1200 },
	{ SIGN_TEXT_STATUS, 0x1900 },
	{ SIGN_TEMPERATURE, 0x4001 },
};

/* Each part's registers, and how far a frame that starts there may go. */
static const struct {
	struct ledd_span span;
	unsigned int reach;
} parts[SIGN_PARTS] = {
	[SIGN_PART_LINK] =		{ { SIGN_VIRTUAL_LINK, SIGN_MANUAL } },
	[SIGN_PART_WATCHDOG] =		{ { SIGN_WATCHDOG, SIGN_VIRTUAL_LINK } },
	[SIGN_PART_LEVEL] =		{ { SIGN_MANUAL, SIGN_SCREEN_ON } },
	[SIGN_PART_SCREEN] =		{ { SIGN_SCREEN_ON, SIGN_TEST_TIME }, SIGN_SETTINGS_END },
	[SIGN_PART_TEST_TIME] =		{ { SIGN_TEST_TIME, SIGN_TEST_INTERVAL },
					  SIGN_SETTINGS_END },
	[SIGN_PART_TEST_INTERVAL] =	{ { SIGN_TEST_INTERVAL, SIGN_SETTINGS_END } },
	[SIGN_PART_TEXT_TEST] =		{ { SIGN_TEXT_TEST_UNIT, SIGN_TEXT_FAULT_RATE } },
	[SIGN_PART_BAND_TEST] =		{ { SIGN_BAND_TEST_UNIT, SIGN_BAND_FAULT_RATE } },
	[SIGN_PART_LAMP] =		{ { SIGN_LAMP_THRESHOLD, SIGN_CURRENTS }, SIGN_HOURLY },
	[SIGN_PART_CURRENTS] =		{ { SIGN_CURRENTS, SIGN_HOURLY } },
	[SIGN_PART_HOURLY] =		{ { SIGN_HOURLY, SIGN_REGISTERS } },
	[SIGN_PART_MESSAGE] =		{ { SIGN_EFFECT, SIGN_BAND_STATUS } },
	[SIGN_PART_BAND] =		{ { SIGN_BAND, SIGN_TEMPERATURE } },
};

static u16 sign_address(unsigned int index)
{
	unsigned int block = ARRAY_SIZE(blocks) - 1;

	while (blocks[block].index > index)
		block--;

	return blocks[block].address + index - blocks[block].index;
}

static unsigned int sign_part_of(unsigned int index)
{
	enum sign_part part = 0;

	while (part < SIGN_PART_BAND &&
	       (index < parts[part].span.index || index >= parts[part].span.end))
		part++;

	return part;
}

static struct ledd_role sign_role(const struct ledd_unit *unit, unsigned int part)
{
	if (part == SIGN_PART_CHECK)
		return (struct ledd_role){ LEDD_CHECK };
	if (part == SIGN_PART_MESSAGE)
		return (struct ledd_role){
			LEDD_CONTENTS, BIT(0), 0, BIT(LEDD_BLINK) | BIT(LEDD_BACKDROP)
		};
	if (part == SIGN_PART_BAND)
		return (struct ledd_role){
			LEDD_CONTENTS, BIT(SIGN_BAND_TEXT), 0, BIT(LEDD_COLOR), SIGN_BAND_TEXT
		};
	if (part == SIGN_PART_BEYOND_BAND)
		return (struct ledd_role){ LEDD_CONTENTS };

	return (struct ledd_role){ LEDD_SETTING, 0, sign_address(parts[part].span.index) };
}

static void sign_copy(const struct ledd_unit *unit, unsigned int part, struct ledd_state *to,
		      const struct ledd_state *from)
{
	if (part >= SIGN_PART_BAND)
		ledd_sign_band_copy(to_sign(unit), part == SIGN_PART_BEYOND_BAND, to, from);
	else
		ledd_image_copy(parts[part].span, to, from);
}

/* Shortens a span to end at the last register that a user has asked for. */
static struct ledd_span owned_part(const struct ledd_state *state, unsigned int index,
				   unsigned int end)
{
	if (index >= SIGN_BAND && index < SIGN_TEMPERATURE && ledd_sign_band_is_filled(state))
		return (struct ledd_span){ index, end };

	while (end > index && !wanted_of(state)[end - 1].owned)
		end--;

	return (struct ledd_span){ index, end };
}

static unsigned int band_end(const struct sign *sign)
{
	unsigned int end = SIGN_BAND + DIV_ROUND_UP(sign_segments(sign), SEGMENTS_A_REGISTER);

	return sign->tail_unreadable ? min_t(unsigned int, end, BAND_TAIL) : end;
}

/* A refresh reads the fault bytes, and no more of the rest than users have written. */
static struct ledd_span check_span(const struct sign *sign, const struct ledd_state *state,
				   enum sign_check check)
{
	struct ledd_span span;

	switch (check) {
	case SIGN_CHECK_GENERAL:
		return (struct ledd_span){ SIGN_WATCHDOG, SIGN_TEST_MODULES };
	case SIGN_CHECK_GEOMETRY:
		return (struct ledd_span){ SIGN_TEST_MODULES, SIGN_TEXT_TEST };
	case SIGN_CHECK_TEXT:
		if (sign_is_opaque(sign))
			return (struct ledd_span){ SIGN_TEXT_STATUS, SIGN_EFFECT };
		/* The effect is always read, since blink must leave any other one alone. */
		span = owned_part(state, SIGN_FONT, ledd_sign_message_end(sign, state));
		return (struct ledd_span){ SIGN_TEXT_STATUS, span.end };
	case SIGN_CHECK_BAND:
		if (!sign_segments(sign))
			return (struct ledd_span){ };
		span = owned_part(state, SIGN_BAND, min_t(unsigned int, band_end(sign), BAND_TAIL));
		return (struct ledd_span){ SIGN_BAND_STATUS, span.end };
	case SIGN_CHECK_BAND_TAIL:
		return owned_part(state, BAND_TAIL, max_t(unsigned int, band_end(sign), BAND_TAIL));
	case SIGN_CHECK_SETTINGS:
		return owned_part(state, SIGN_WATCHDOG, SIGN_SETTINGS_END);
	case SIGN_CHECK_TEXT_TEST:
		return owned_part(state, SIGN_TEXT_TEST_UNIT, SIGN_TEXT_FAULT_RATE);
	case SIGN_CHECK_BAND_TEST:
		return owned_part(state, SIGN_BAND_TEST_UNIT, SIGN_BAND_FAULT_RATE);
	default:
		return owned_part(state, SIGN_LAMP_THRESHOLD, SIGN_REGISTERS);
	}
}

static void plan_checks(struct sign *sign)
{
	enum sign_check check;

	for (check = 0; check < SIGN_CHECKS; check++)
		if (check > SIGN_CHECK_GEOMETRY || !sign->held[SIGN_WORDS].known)
			sign->check[check] = 0;
}

static void sign_begin(struct ledd_unit *unit, const struct ledd_pass *pass, bool refresh,
		       ktime_t now)
{
	struct sign *sign = to_sign(unit);

	ledd_image_begin(&sign->image, pass->state, parts[pass->part].span);
	if (pass->part == SIGN_PART_MESSAGE)
		ledd_sign_message_begin(sign, pass->state, refresh);
	if (pass->part == SIGN_PART_CHECK && refresh)
		plan_checks(sign);
	/* Segments that cannot be verified are repeated. */
	if (pass->part == SIGN_PART_BAND && refresh && sign->tail_unreadable)
		ledd_image_forget(&sign->image, BAND_TAIL, SIGN_TEMPERATURE - BAND_TAIL);
}

/* Makes the reads that are due, up to and including @last. */
static bool next_check(struct sign *sign, const struct ledd_state *state, enum sign_check last,
		       struct ledd_request *request)
{
	enum sign_check check;

	for (check = 0; check <= last; check++) {
		struct ledd_span span;

		if (sign->check[check] == LEDD_FETCHED)
			continue;

		span = check_span(sign, state, check);
		if (ledd_image_fetch(&sign->image, &sign->check[check], span.index,
				     span.end - span.index, request)) {
			sign->frame = SIGN_FRAME_CHECK;
			if (check == SIGN_CHECK_GEOMETRY)
				request->flags |= LEDD_IS_GUARD;
			return true;
		}
	}

	return false;
}

/*
 * The screen is turned on last, lest an old text be uncovered. With its virtual
 * link on the sign refuses all else, so that is turned off first and on last too.
 */
static bool must_wait(const struct sign *sign, const struct ledd_pass *pass)
{
	return (pass->part == SIGN_PART_LINK || pass->part == SIGN_PART_SCREEN) &&
	       wanted_of(pass->state)[parts[pass->part].span.index].value &&
	       (!pass->is_late || sign_message_is_stale(sign, pass->state));
}

static bool is_being_unlinked(const struct sign *sign, const struct ledd_state *state)
{
	return !wanted_of(state)[SIGN_VIRTUAL_LINK].value &&
	       ledd_image_stale_bits(&sign->image, state, SIGN_VIRTUAL_LINK);
}

static int next_setting(struct sign *sign, const struct ledd_pass *pass,
			struct ledd_request *request, struct ledd_reason *why)
{
	struct ledd_span span = parts[pass->part].span;
	unsigned int reach = max(parts[pass->part].reach, span.end);
	const struct ledd_state *state = pass->state;
	struct ledd_image *image = &sign->image;
	int err = ledd_image_report_loss(image, span, why);

	if (err || ledd_image_last_stale(image, state, span.index, span.end - span.index) < 0)
		return err;
	if (must_wait(sign, pass))
		return -EAGAIN;
	if (pass->part == SIGN_PART_LINK)
		return ledd_image_sync(image, state, span, reach, request);
	if (next_check(sign, state, SIGN_CHECK_GEOMETRY, request) ||
	    ledd_image_read_first(image, state, span.index, reach - span.index, request))
		return 1;

	ledd_sign_fill_in(sign, state, span.index, reach);
	/* The mode and the level go in one frame. */
	if (pass->part == SIGN_PART_LEVEL)
		ledd_image_write(image, state, span.index, span.end - span.index, request);
	else
		ledd_image_sync(image, state, span, reach, request);

	return 1;
}

/* Nothing is sent before the sign has been asked for its size. */
static int sign_next(struct ledd_unit *unit, const struct ledd_pass *pass,
		     struct ledd_request *request, struct ledd_reason *why)
{
	struct ledd_span span = parts[pass->part].span;
	const struct ledd_state *state = pass->state;
	struct sign *sign = to_sign(unit);

	sign->frame = SIGN_FRAME_IMAGE;
	if (pass->part == SIGN_PART_CHECK)
		return next_check(sign, state, SIGN_CHECKS - 1, request);
	if (pass->part == SIGN_PART_BEYOND_BAND)
		return ledd_sign_band_check_size(sign, state, why);
	if (!ledd_image_is_owned(&sign->image, state, span.index, span.end - span.index) &&
	    !(pass->part == SIGN_PART_BAND && ledd_sign_band_is_filled(state)))
		return 0;

	if (pass->part != SIGN_PART_LINK && sign->is_linked && is_being_unlinked(sign, state))
		return -EAGAIN;
	if (pass->part == SIGN_PART_BAND)
		return next_check(sign, state, SIGN_CHECK_GEOMETRY, request) ||
		       ledd_sign_band_next(sign, state, request);
	if (pass->part != SIGN_PART_MESSAGE)
		return next_setting(sign, pass, request, why);

	/* Once a message has gone, it may be due to be read back. */
	if (next_check(sign, state, sign->message_tries ? SIGN_CHECK_TEXT : SIGN_CHECK_GEOMETRY,
		       request))
		return 1;

	return ledd_sign_message_next(sign, state, request, why);
}

static int sign_query(struct ledd_unit *unit, struct ledd_query *query,
		      struct ledd_request *request)
{
	struct sign *sign = to_sign(unit);
	unsigned int index, count;

	if (query->dots)
		return ledd_sign_dots_next(sign, query, request);

	index = query->access.prop->id;
	count = ledd_sign_registers_of(&query->access);
	/* The band's tail is read apart, since the sign may refuse it. */
	if (index == SIGN_BAND && (sign->tail_unreadable || query->cursor < BAND_TAIL - index))
		count = min_t(unsigned int, count, BAND_TAIL - index);

	sign->frame = SIGN_FRAME_IMAGE;
	return ledd_image_fetch(&sign->image, &query->cursor, index, count, request);
}

/* Tells the core what it needs of the registers as last seen. */
static void publish(struct sign *sign)
{
	struct ledd_unit *unit = &sign->image.unit;
	const struct ledd_held *held = sign->held;

	sign->has_told_size |= held[SIGN_WORDS].known && held[SIGN_BAND_MODULES].known;
	unit->num_chars = 2 * sign_words(sign);
	unit->watchdog_ms = held[SIGN_WATCHDOG].value * MSEC_PER_SEC;
	unit->fault = (held[SIGN_TEXT_STATUS].value & HIGH_BYTE) || held[SIGN_TEXT_FAULTS].value ||
		      (held[SIGN_BAND_STATUS].value & HIGH_BYTE) || held[SIGN_BAND_FAULTS].value;
}

/* Nobody asked for a check or for the band's tail, so their refusal fails nothing. */
static bool shrug_off_refusal(struct sign *sign, u8 exception)
{
	const struct ledd_image *image = &sign->image;
	bool is_tail = image->flight.index >= BAND_TAIL && image->flight.index < SIGN_TEMPERATURE;

	if (is_tail && exception == MODBUS_ILLEGAL_ADDRESS)
		sign->tail_unreadable = true;
	else if (sign->frame != SIGN_FRAME_CHECK)
		return false;

	*image->flight.cursor = LEDD_FETCHED;
	return true;
}

static bool take_reply(struct sign *sign, const struct ledd_state *state,
		       const struct ledd_reply *reply)
{
	bool accepted = reply->verdict == LEDD_TAKEN;
	struct ledd_image *image = &sign->image;
	bool owes_blank = !wanted_of(state)[SIGN_TEXT].value &&
			  ledd_image_stale_bits(image, state, SIGN_TEXT);
	bool carry_on;

	if (ledd_image_may_be_gone(image, reply))
		sign->check[SIGN_CHECK_GEOMETRY] = 0;
	if (sign->frame == SIGN_FRAME_BAND) {
		ledd_sign_band_done(sign, state, reply);
		return false;
	}
	if (sign->frame == SIGN_FRAME_DOTS) {
		if (accepted)
			ledd_sign_dots_done(sign, reply);
		return false;
	}

	if (sign->frame == SIGN_FRAME_MESSAGE)
		return ledd_sign_message_done(sign, state, reply);

	if (image->flight.cursor == &sign->check[SIGN_CHECK_TEXT])
		ledd_sign_judge_mirror(sign, state, reply);
	carry_on = ledd_image_done(image, state, reply);
	/* No read confirms an empty text: a sign that does not repeat its own may read as zeros. */
	if (owes_blank && (sign->frame == SIGN_FRAME_CHECK || image->flight.is_preparatory))
		sign->held[SIGN_TEXT].value = U16_MAX;
	if (accepted)
		publish(sign);

	return carry_on || (reply->verdict == LEDD_REFUSED && !image->flight.is_write &&
			    shrug_off_refusal(sign, reply->code));
}

static bool sign_done(struct ledd_unit *unit, const struct ledd_pass *pass,
		      const struct ledd_reply *reply)
{
	struct sign *sign = to_sign(unit);

	/* What has overtaken the end of the virtual link waits for it, and has not failed. */
	if (reply->verdict != LEDD_DAMAGED && pass->part != SIGN_PART_LINK)
		sign->is_linked = reply->code == MODBUS_ILLEGAL_FUNCTION;

	return take_reply(sign, pass->state, reply) ||
	       (reply->code == MODBUS_ILLEGAL_FUNCTION && pass->part > SIGN_PART_CHECK &&
		is_being_unlinked(sign, pass->state));
}

static void sign_forget(struct ledd_unit *unit)
{
	struct sign *sign = to_sign(unit);

	ledd_image_forget(&sign->image, 0, SIGN_REGISTERS);
	ledd_image_excuse_losses(&sign->image);
	sign->tail_unreadable = false;
	sign->hides_pieces = false;
	sign->misreads = 0;
	sign->misreads_told = false;
	if (!ledd_image_is_blind(&sign->image))
		plan_checks(sign);
}

static void sign_expire(const struct ledd_access *access)
{
	if (access->instance == SIGN_BAND_TEXT)
		ledd_sign_band_expire(access);
	else
		ledd_sign_put_text(access, (const u8 *)LEDD_DASHES, strlen(LEDD_DASHES));
}

static const struct ledd_field stand_ins[LEDD_STAND_INS] = {
	[LEDD_BLINK] = { SIGN_EFFECT, HIGH_BYTE, { EFFECT_IMMEDIATE, EFFECT_FLASH } },
	[LEDD_BACKDROP] = { SIGN_PICTURE, HIGH_BYTE, { 0 } },
};

static int sign_configure(struct ledd_unit *unit, struct ledd_state *state,
			  struct ledd_options *options, struct ledd_reason *why)
{
	struct sign *sign = to_sign(unit);
	struct ledd_image *image = &sign->image;
	enum sign_check check;

	unit->features |= LEDD_HAS_EXPIRY | LEDD_HAS_BLINK;
	unit->parts = SIGN_PARTS;
	unit->text_part = SIGN_PART_MESSAGE;
	unit->lights = BIT(SIGN_BAND_TEXT);
	image->address = sign_address;
	image->part_of = sign_part_of;
	image->held = sign->held;
	image->size = SIGN_REGISTERS;
	image->stand_ins = stand_ins;
	image->area_size = SIGN_REGISTERS;
	ledd_image_place_text(image, SIGN_TEXT, SIGN_TEXT_WORDS);
	image->max_read = MAX_READ;
	image->max_write = ledd_option(options, "max-write-registers");

	/* A band has no dashes, and is turned off unless users choose a colour. */
	state->stand_ins[SIGN_BAND_TEXT][LEDD_COLOR] = SIGN_BAND_OFF + 1;

	for (check = 0; check < SIGN_CHECKS; check++)
		sign->check[check] = LEDD_FETCHED;
	sign_forget(unit);
	publish(sign);

	return 0;
}

static const struct ledd_option sign_options[] = {
	{ "max-write-registers", .preset = "16", .min = LEAST_MAX_WRITE, .max = MODBUS_MAX_WRITE },
	{ "band-expire-ms", .max = S32_MAX },
	{ "band-expire-color", .choices = ledd_sign_band_colors },
	{ "area-expire-picture", .choices = ledd_sign_picture_stand_ins },
	{ }
};

static const struct ledd_model_ops sign_ops = {
	.configure = sign_configure,
	.role = sign_role,
	.copy = sign_copy,
	.expire = sign_expire,
	.begin = sign_begin,
	.next = sign_next,
	.query = sign_query,
	.done = sign_done,
	.forget = sign_forget,
	.can_restore = ledd_image_can_restore,
};

const struct ledd_model ledd_guidance_sign = {
	.compatible = "guidance-sign",
	.summary = "traffic sign with text and a light band, Modbus RTU",
	.line = { 9600, { 8, 'N', 2 } },
	.framing = &ledd_rtu,
	.has_dots = true,
	.options = LEDD_OPTIONS(sign_options),
	.charset = "cp936",
	.unit_size = sizeof(struct sign),
	.state_size = LEDD_IMAGE_STATE_SIZE(SIGN_BAND_FILL + 1),
	.folders = ledd_sign_folders,
	.ops = &sign_ops,
};
