// SPDX-License-Identifier: GPL-2.0-or-later
/* Bidisp3: a matrix with 16 text areas, kept in step by sending only what changed. */
#include <linux/kernel.h>
#include <linux/string.h>

#include "link/modbus.h"
#include "models/signs/bidisp3.h"
#include "models/table.h"

#define IDENTITY_SIZE		BIDISP_TEMPERATURE
#define GLOBALS_SIZE		(BIDISP_AREA0 - BIDISP_BRIGHTNESS)
#define KNOWN_LAYOUT		1

static u16 power_on_value(const struct bidisp *bidisp, unsigned int area, unsigned int offset)
{
	switch (offset) {
	case AREA_WIDTH:
		return area ? 0 : bidisp->held[BIDISP_WIDTH].value;
	case AREA_HEIGHT:
		return area ? 0 : bidisp->held[BIDISP_HEIGHT].value;
	case AREA_SHOW:
		return !area;
	case AREA_SPACING:
	case AREA_COLOR:
		return 1;
	default:
		return 0;
	}
}

/*
 * The display does not report a power cycle. But one that lost anything also
 * lost every register written before that, so it is enough to read back the
 * oldest one that differs from its power-on value. Returns 0 if there is none.
 */
static unsigned int choose_witness(const struct bidisp *bidisp, const struct ledd_state *state)
{
	unsigned int area, offset, witness = 0;
	u64 oldest = U64_MAX;

	for (area = 0; area < BIDISP_AREAS; area++) {
		for (offset = 0; offset <= AREA_TEXT; offset++) {
			unsigned int index = bidisp_area(area) + offset;
			const struct ledd_held *held = &bidisp->held[index];

			if (wanted_of(state)[index].owned && held->known == U16_MAX &&
			    !ledd_image_stale_bits(&bidisp->image, state, index) &&
			    held->value != power_on_value(bidisp, area, offset) &&
			    bidisp->written_in[area][offset] < oldest) {
				oldest = bidisp->written_in[area][offset];
				witness = index;
			}
		}
	}

	return witness;
}

static void bidisp_begin(struct ledd_unit *unit, const struct ledd_pass *pass, bool refresh,
			 ktime_t now)
{
	bool is_unwatched = !pass->state->periods.refresh_ms;
	struct ledd_span span = ledd_bidisp3_span(pass->part);
	struct bidisp *bidisp = to_bidisp(unit);
	struct ledd_image *image = &bidisp->image;

	ledd_image_begin(image, pass->state, span);
	if (pass->part == PART_CHECK)
		bidisp->is_checking = refresh;
	if (place_of(pass->part) != PART_TEXT || !wanted_of(pass->state)[span.index].owned)
		return;

	/*
	 * After an unnoticed power cycle, a changed first character would show on its own.
	 * Any other would show nothing, and for good if there is no refresh to notice.
	 * Nor would a text show without its area's size.
	 */
	if (ledd_image_last_stale(image, pass->state, span.index,
				  is_unwatched ? BIDISP_TEXT_CHARS : 1) >= 0) {
		ledd_image_forget(image, span.index, BIDISP_TEXT_CHARS);
		bidisp->wants_witness |= is_unwatched && !ledd_image_is_blind(image);
	}
}

/*
 * An area is hidden while its text changes in more than one frame. A zero for
 * the first character would not do: replacing that cuts the text off behind it.
 */
static bool veil(struct bidisp *bidisp, const struct ledd_state *state, unsigned int area,
		 struct ledd_request *request)
{
	unsigned int show = bidisp_area(area) + AREA_SHOW, text = show + 1, first = text;
	struct ledd_image *image = &bidisp->image;
	int last = ledd_image_last_stale(image, state, text, BIDISP_TEXT_CHARS);
	bool is_hidden = bidisp->held[show].known && !bidisp->held[show].value;

	if (last < 0)
		return false;
	while (!ledd_image_stale_bits(image, state, first))
		first++;
	if (last - first < image->max_write ||
	    (is_hidden && (first != text || image->guarded)))
		return false;

	if (!wanted_of(state)[show].owned && !(bidisp->veiled & BIT(area))) {
		if (ledd_image_read_first(image, state, show, 1, request))
			return true;
		/* If it cannot be asked, area 0 is taken to be shown, and others left alone. */
		if (!bidisp->held[show].known && area)
			return false;
	}
	if (!is_hidden && (!wanted_of(state)[show].owned || wanted_of(state)[show].value))
		bidisp->veiled |= BIT(area);

	ledd_image_write(image, state, show, 1, request);
	ledd_image_zero(image, show, request);
	ledd_image_guard(image, request);

	return true;
}

static bool sync_text(struct bidisp *bidisp, const struct ledd_state *state, unsigned int area,
		      struct ledd_request *request)
{
	unsigned int text = bidisp_area(area) + AREA_TEXT;
	struct ledd_image *image = &bidisp->image;

	if (!wanted_of(state)[text].owned) {
		if (!(bidisp->touched & BIT(area)))
			return false;

		/* The area's first text has been taken back, and may be there in part. */
		ledd_image_write(image, state, text, 1, request);
		ledd_image_zero(image, text, request);
		return true;
	}

	return veil(bidisp, state, area, request) ||
	       ledd_image_sync(image, state, (struct ledd_span){ text, text + BIDISP_TEXT_CHARS },
			       0, request);
}

/* Shows the area again if the veil hid it. */
static bool unveil(struct bidisp *bidisp, const struct ledd_state *state, unsigned int area,
		   struct ledd_request *request)
{
	unsigned int show = bidisp_area(area) + AREA_SHOW;

	if (!(bidisp->veiled & BIT(area)))
		return false;

	bidisp->held[show].value = true;
	bidisp->held[show].known = 0;
	ledd_image_write(&bidisp->image, state, show, 1, request);
	return true;
}

static int next_of_part(struct bidisp *bidisp, const struct ledd_pass *pass,
			struct ledd_request *request, struct ledd_reason *why)
{
	unsigned int area = area_of(pass->part), base = bidisp_area(area), reach = 0;
	struct ledd_span span = ledd_bidisp3_span(pass->part);
	const struct ledd_state *state = pass->state;
	struct ledd_image *image = &bidisp->image;

	switch (place_of(pass->part)) {
	case PART_TEXT:
		/* The text may have been written before the display told its size. */
		if (ledd_image_last_stale(image, state, span.index, BIDISP_TEXT_CHARS) >= 0 &&
		    ledd_bidisp3_check_fit(bidisp, state, area, why))
			return -EREMOTEIO;
		return sync_text(bidisp, state, area, request) ||
		       unveil(bidisp, state, area, request) ||
		       ledd_image_bring(image, state, base + AREA_SHOW, 0, request);
	case PART_SHOW:
		/* An area is hidden first and shown last, lest its old text be uncovered. */
		if (wanted_of(state)[span.index].value &&
		    ledd_image_stale_bits(image, state, span.index) &&
		    (!pass->is_late ||
		     ledd_image_last_stale(image, state, base + AREA_TEXT, BIDISP_TEXT_CHARS) >= 0))
			return -EAGAIN;
		break;
	case AREA_PARTS:
		break;
	default:
		/* Writing the font resets the spacing, so the spacing goes in a later frame. */
		reach = base + (span.index < base + AREA_SPACING ? AREA_SPACING : AREA_RESTORE);
	}

	return ledd_image_report_loss(image, span, why) ?:
	       ledd_image_sync(image, state, span, reach, request) ||
	       (span.index == base + AREA_FONT &&
		ledd_image_bring(image, state, base + AREA_SPACING, base + AREA_RESTORE, request));
}

static int check_layout(const struct ledd_unit *unit, struct ledd_reason *why)
{
	const struct ledd_held *layout = &to_image(unit)->held[BIDISP_LAYOUT];

	if (!layout->known || layout->value == KNOWN_LAYOUT)
		return 0;

	return ledd_fail(why, -EREMOTEIO,
			 "the display has register layout %u.%02u, and the driver knows only %d",
			 layout[0].value, layout[1].value, KNOWN_LAYOUT);
}

/* An area that is too small for its number is no reason to refuse a change of another. */
static int bidisp_check(const struct ledd_unit *unit, struct ledd_state *state,
			const struct ledd_change *change, struct ledd_reason *why)
{
	int err = check_layout(unit, why);
	unsigned int part;

	for (part = PART_AREA0; change && part < PARTS && !err; part++)
		if (test_bit(part, change->parts))
			err = ledd_bidisp3_check_fit(to_bidisp(unit), state, area_of(part), why);

	return err;
}

/* The reads of a refresh. Without one, the first part that has something to send makes them. */
static bool next_check(struct bidisp *bidisp, const struct ledd_pass *pass,
		       struct ledd_request *request)
{
	bool is_check = pass->part == PART_CHECK;
	struct ledd_image *image = &bidisp->image;

	if (is_check ? bidisp->is_checking : bidisp->wants_witness) {
		bidisp->witness = choose_witness(bidisp, pass->state);
		bidisp->check_witness = bidisp->witness ? 0 : LEDD_FETCHED;
		bidisp->checker = pass->part;
		bidisp->wants_witness = false;
	}
	if (is_check && bidisp->is_checking &&
	    (!bidisp->witness ||
	     ledd_image_is_owned(image, pass->state, BIDISP_BRIGHTNESS, GLOBALS_SIZE)))
		bidisp->check_globals = 0;
	bidisp->is_checking &= !is_check;

	return (pass->part == bidisp->checker &&
		ledd_image_fetch(image, &bidisp->check_witness, bidisp->witness, 1, request)) ||
	       (is_check && ledd_image_fetch(image, &bidisp->check_globals, BIDISP_BRIGHTNESS,
					     GLOBALS_SIZE, request));
}

static int bidisp_next(struct ledd_unit *unit, const struct ledd_pass *pass,
		       struct ledd_request *request, struct ledd_reason *why)
{
	struct bidisp *bidisp = to_bidisp(unit);
	int err;

	if (pass->part != PART_CHECK &&
	    !ledd_image_is_owned(&bidisp->image, pass->state, ledd_bidisp3_span(pass->part).index,
				 1))
		return place_of(pass->part) == PART_TEXT &&
		       next_of_part(bidisp, pass, request, why);

	if (ledd_image_fetch(&bidisp->image, &bidisp->identify, 0, IDENTITY_SIZE, request)) {
		request->flags |= LEDD_IS_GUARD;
		return 1;
	}

	err = check_layout(unit, why);
	/* It is asked again once a round, in case the right one has come back. */
	if (err && pass->part == PART_CHECK)
		bidisp->identify = 0;
	if (err)
		return err;

	return next_check(bidisp, pass, request) ? 1 : next_of_part(bidisp, pass, request, why);
}

static void forget_settings(struct bidisp *bidisp)
{
	ledd_image_forget(&bidisp->image, BIDISP_BRIGHTNESS, BIDISP_REGISTERS - BIDISP_BRIGHTNESS);
}

static bool read_contradicts(const struct ledd_image *image, const struct ledd_reply *reply)
{
	const struct ledd_held *held = &image->held[image->flight.index];
	unsigned int i;

	for (i = 0; i < image->flight.count; i++)
		if ((held[i].value ^ ledd_modbus_register(reply, i)) & held[i].known)
			return true;

	return false;
}

/*
 * Overwriting a terminator makes the display zero the next register. So nothing
 * is known beyond the terminator, nor beyond a register that may be one.
 */
static void forget_beyond_text(struct ledd_image *image, unsigned int text)
{
	unsigned int len = 0;

	while (len < BIDISP_TEXT_CHARS && image->held[text + len].known == U16_MAX)
		if (!image->held[text + len++].value)
			break;

	ledd_image_forget(image, text + len, BIDISP_TEXT_CHARS - len);
}

static bool bidisp_done(struct ledd_unit *unit, const struct ledd_pass *pass,
			const struct ledd_reply *reply)
{
	bool accepted = reply->verdict == LEDD_TAKEN;
	struct bidisp *bidisp = to_bidisp(unit);
	struct ledd_image *image = &bidisp->image;
	unsigned int area = (image->flight.index - BIDISP_AREA0) / AREA_SIZE;
	unsigned int offset = (image->flight.index - BIDISP_AREA0) % AREA_SIZE;
	unsigned int end = offset + image->flight.count;
	bool is_area = image->flight.index >= BIDISP_AREA0;
	bool carry_on;

	if (is_area && accepted && !image->flight.is_write) {
		bool agrees = !read_contradicts(image, reply);

		if (!agrees)
			forget_settings(bidisp);
		if (!agrees || image->flight.cursor == &bidisp->check_witness)
			ledd_image_witness(image, agrees);
	}

	if (ledd_image_may_be_gone(image, reply))
		bidisp->identify = 0;
	carry_on = ledd_image_done(image, pass->state, reply);
	/* A text must not fail over a read that was only a precaution. The check tries it again. */
	if (!accepted && image->flight.cursor == &bidisp->check_witness &&
	    bidisp->checker != PART_CHECK) {
		bidisp->checker = PART_CHECK;
		carry_on = true;
	}
	if (!is_area)
		return carry_on;

	if (offset >= AREA_TEXT)
		forget_beyond_text(image, bidisp_area(area) + AREA_TEXT);
	if (!image->flight.is_write)
		return carry_on;

	if (offset >= AREA_TEXT && !image->flight.zeroed && ledd_may_have_arrived(reply))
		bidisp->touched |= BIT(area);
	else if (offset >= AREA_TEXT && image->flight.zeroed && accepted)
		bidisp->touched &= ~BIT(area);
	if (offset == AREA_SHOW && !accepted)
		ledd_image_forget(image, image->flight.index, 1);
	if (offset == AREA_SHOW && accepted && !image->flight.is_guard)
		bidisp->veiled &= ~BIT(area);
	if (end == AREA_FONT + 1 && ledd_may_have_arrived(reply))
		ledd_image_forget(image, bidisp_area(area) + AREA_SPACING, 1);
	for (bidisp->writes++; offset < end && offset <= AREA_TEXT; offset++)
		bidisp->written_in[area][offset] = bidisp->writes;

	return carry_on;
}

static void bidisp_forget(struct ledd_unit *unit)
{
	struct bidisp *bidisp = to_bidisp(unit);

	forget_settings(bidisp);
	ledd_image_excuse_losses(&bidisp->image);
	bidisp->identify = ledd_image_is_blind(&bidisp->image) ? LEDD_FETCHED : 0;
	bidisp->check_globals = LEDD_FETCHED;
	bidisp->check_witness = LEDD_FETCHED;
}

static void bidisp_expire(const struct ledd_access *access)
{
	ledd_bidisp3_put_text(access, (const u8 *)LEDD_DASHES, strlen(LEDD_DASHES));
}

static const struct ledd_field stand_ins[LEDD_STAND_INS] = {
	[LEDD_BLINK] = { BIDISP_AREA0 + AREA_BLINK, U16_MAX, { 0, 1 } },
	[LEDD_COLOR] = { BIDISP_AREA0 + AREA_COLOR, U16_MAX, { 1, 1, 2, 3 } },
	[LEDD_BACKDROP] = { BIDISP_AREA0 + AREA_BACKGROUND, U16_MAX, { 0, 1, 2, 3 } },
};

static int bidisp_configure(struct ledd_unit *unit, struct ledd_state *state,
			    struct ledd_options *options, struct ledd_reason *why)
{
	struct bidisp *bidisp = to_bidisp(unit);
	struct ledd_image *image = &bidisp->image;

	unit->features |= LEDD_HAS_EXPIRY | LEDD_HAS_BLINK | LEDD_HAS_COLOR;
	unit->num_chars = BIDISP_TEXT_CHARS;
	unit->parts = PARTS;
	unit->text_part = PART_AREA0 + PART_TEXT;
	image->address = ledd_bidisp3_address;
	image->part_of = ledd_bidisp3_part_of;
	image->held = bidisp->held;
	image->size = BIDISP_REGISTERS;
	image->stand_ins = stand_ins;
	image->area_size = AREA_SIZE;
	ledd_image_place_text(image, bidisp_area(0) + AREA_TEXT, BIDISP_TEXT_CHARS);
	image->max_read = MODBUS_MAX_READ;
	image->max_write = MODBUS_MAX_WRITE;
	bidisp_forget(unit);

	return 0;
}

static const struct ledd_option bidisp_options[] = {
	{ "expire-ms-by-area", .syntax = "AREAS=MS:..." },
	{ "expire-color-by-area", .syntax = "AREAS=COLOR:..." },
	{ "expire-blink-by-area", .syntax = "AREAS=0|1:..." },
	{ "expire-background-by-area", .syntax = "AREAS=COLOR:..." },
	{ }
};

static const struct ledd_model_ops bidisp_ops = {
	.configure = bidisp_configure,
	.role = ledd_bidisp3_role,
	.copy = ledd_bidisp3_copy,
	.check = bidisp_check,
	.expire = bidisp_expire,
	.begin = bidisp_begin,
	.next = bidisp_next,
	.query = ledd_bidisp3_query,
	.done = bidisp_done,
	.forget = bidisp_forget,
	.can_restore = ledd_image_can_restore,
};

const struct ledd_model ledd_bidisp3 = {
	.compatible = "bidisp3",
	.summary = "Bidisp3 matrix with 16 text areas, Modbus RTU",
	.line = { 19200, { 8, 'E', 1 } },
	.framing = &ledd_rtu,
	.options = LEDD_OPTIONS(bidisp_options),
	.charset = "iso8859-15",
	.unit_size = sizeof(struct bidisp),
	.state_size = LEDD_IMAGE_STATE_SIZE(BIDISP_REGISTERS),
	.folders = ledd_bidisp3_folders,
	.ops = &bidisp_ops,
};
