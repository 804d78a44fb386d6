// SPDX-License-Identifier: GPL-2.0-or-later
/* The frames that bring a sign's registers to what users have asked for. */
#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "common/compat.h"
#include "link/modbus.h"
#include "models/signs/image.h"

/* Says which registers hold the first text. */
void ledd_image_place_text(struct ledd_image *image, unsigned int index, unsigned int count)
{
	image->text = index;
	image->unit.text_offset = LEDD_IMAGE_STATE_SIZE(index);
	image->unit.text_size = count * sizeof(struct ledd_wanted);
}

static void put_field(struct ledd_wanted *wanted, u16 mask, u16 field)
{
	wanted->value = (wanted->value & ~mask) | (field << __ffs(mask) & mask);
	wanted->owned |= mask;
}

/* What a pass is to bring a register to. */
static struct ledd_wanted goal(const struct ledd_image *image, const struct ledd_state *state,
			       unsigned int index)
{
	struct ledd_wanted wanted = wanted_of(state)[index];
	enum ledd_stand_in id;

	for (id = 0; id < LEDD_STAND_INS; id++) {
		const struct ledd_field *field = &image->stand_ins[id];
		unsigned int area;

		if (!state->stood_in[id] || index < field->index ||
		    (index - field->index) % image->area_size)
			continue;

		area = (index - field->index) / image->area_size;
		if ((state->stood_in[id] & BIT(area)) &&
		    (state->standing[area][id] || !(wanted.owned & field->mask)))
			put_field(&wanted, field->mask,
				  field->codes[ledd_setting(state, area, id, 0)]);
	}

	return wanted;
}

/* Makes the bits of @mask the user's, holding @field. */
void ledd_image_put(const struct ledd_access *access, unsigned int index, u16 mask, u16 field)
{
	put_field(&wanted_of(access->state)[index], mask, field);
	ledd_touch(access, to_image(access->unit)->part_of(index));
}

/* Hands registers back to the sign, in a command or beside a write to the same part. */
void ledd_image_release(const struct ledd_access *access, unsigned int index, unsigned int count)
{
	for (; count--; index++)
		wanted_of(access->state)[index].owned = 0;
}

/* A field as just read from the sign; else as written; else perhaps as last read; else -ENODATA. */
int ledd_image_peek(const struct ledd_access *access, unsigned int index, u16 mask)
{
	const struct ledd_wanted *wanted = &wanted_of(access->state)[index];
	const struct ledd_held *held = &to_image(access->unit)->held[index];

	if (!access->live && (wanted->owned & mask) == mask)
		return (wanted->value & mask) >> __ffs(mask);
	if (access->live || (access->takes_last_read && (held->known & mask) == mask))
		return (held->value & mask) >> __ffs(mask);

	return -ENODATA;
}

void ledd_image_copy(struct ledd_span span, struct ledd_state *to, const struct ledd_state *from)
{
	memcpy(&wanted_of(to)[span.index], &wanted_of(from)[span.index],
	       (span.end - span.index) * sizeof(struct ledd_wanted));
}

/* There is no going back to a text of the sign's own. */
bool ledd_image_can_restore(const struct ledd_unit *unit, const struct ledd_state *state)
{
	const struct ledd_image *image = to_image(unit);

	return !image->text_replaced || wanted_of(state)[image->text].owned;
}

/* Doubts take effect only between passes, or a quick writer could keep one from ending. */
void ledd_image_begin(struct ledd_image *image, const struct ledd_state *state,
		      struct ledd_span span)
{
	unsigned int i;

	image->unreadable = false;
	image->guarded = false;

	for (i = span.index; i < span.end; i++) {
		struct ledd_held *held = &image->held[i];

		if (held->doubted) {
			struct ledd_wanted wanted = goal(image, state, i);
			u16 confirm = wanted.owned & ~(held->value ^ wanted.value);

			*held = (struct ledd_held){ held->value, held->known & ~confirm };
		}
		held->may_ride = true;
	}
}

void ledd_image_forget(struct ledd_image *image, unsigned int index, unsigned int count)
{
	for (; count--; index++)
		image->held[index].known = 0;
}

/* The user's bits that the sign does not hold, or may not. */
u16 ledd_image_stale_bits(const struct ledd_image *image, const struct ledd_state *state,
			  unsigned int index)
{
	struct ledd_wanted wanted = goal(image, state, index);
	const struct ledd_held *held = &image->held[index];

	return wanted.owned & (~held->known | (held->value ^ wanted.value));
}

/* The last register in the range that has stale bits, or -1. */
int ledd_image_last_stale(const struct ledd_image *image, const struct ledd_state *state,
			  unsigned int index, unsigned int count)
{
	while (count--)
		if (ledd_image_stale_bits(image, state, index + count))
			return index + count;

	return -1;
}

bool ledd_image_is_owned(const struct ledd_image *image, const struct ledd_state *state,
			 unsigned int index, unsigned int count)
{
	while (count--)
		if (goal(image, state, index + count).owned)
			return true;

	return false;
}

/* What to write: the user's bits, and the sign's own in the rest of the register. */
u16 ledd_image_merged(const struct ledd_image *image, const struct ledd_state *state,
		      unsigned int index)
{
	struct ledd_wanted wanted = goal(image, state, index);

	return (wanted.value & wanted.owned) | (image->held[index].value & ~wanted.owned);
}

/* Reads as much of a range as one frame holds. */
void ledd_image_read(struct ledd_image *image, unsigned int index, unsigned int count,
		     struct ledd_request *request)
{
	count = min(count, image->max_read);
	image->flight = (struct ledd_flight){ .index = index, .count = count };
	ledd_modbus_read(request, image->unit.address, image->address(index), count);
}

/* Reads a range, a frame at a time. @cursor starts at 0 and must outlive the frame. */
bool ledd_image_fetch(struct ledd_image *image, unsigned int *cursor, unsigned int index,
		      unsigned int count, struct ledd_request *request)
{
	if (*cursor >= count) {
		*cursor = LEDD_FETCHED;
		return false;
	}

	ledd_image_read(image, index + *cursor, count - *cursor, request);
	image->flight.cursor = cursor;
	return true;
}

/*
 * Reads what must be known before a range is written: the bits that are to be
 * left alone, and whether there is any change at all, since a write may wear
 * the sign's memory.
 */
bool ledd_image_read_first(struct ledd_image *image, const struct ledd_state *state,
			   unsigned int index, unsigned int count, struct ledd_request *request)
{
	unsigned int first = UINT_MAX, last = 0, i;
	bool changes = false;

	if (ledd_image_is_blind(image) || image->unreadable)
		return false;

	for (i = index; i < index + count; i++)
		changes |= ledd_image_stale_bits(image, state, i) & image->held[i].known;

	for (i = index; i < index + count; i++) {
		if ((u16)~(image->held[i].known | (changes ? goal(image, state, i).owned : 0))) {
			first = min(first, i);
			last = i;
		}
	}
	if (first == UINT_MAX)
		return false;

	ledd_image_read(image, first, last - first + 1, request);
	image->flight.is_preparatory = true;
	return true;
}

/* Adds registers to a write that has been started. */
void ledd_image_append(struct ledd_image *image, const struct ledd_state *state,
		       unsigned int index, unsigned int count, struct ledd_request *request)
{
	image->flight = (struct ledd_flight){ .index = index, .count = count, .is_write = true };
	for (; count--; index++)
		ledd_modbus_append(request, ledd_image_merged(image, state, index));
}

void ledd_image_write(struct ledd_image *image, const struct ledd_state *state,
		      unsigned int index, unsigned int count, struct ledd_request *request)
{
	ledd_modbus_write(request, image->unit.address, image->address(index));
	ledd_image_append(image, state, index, count, request);
}

/* Puts 0 in place of one register of the write just built. */
void ledd_image_zero(struct ledd_image *image, unsigned int index, struct ledd_request *request)
{
	unsigned int from_end = image->flight.index + image->flight.count - index;

	put_unaligned_be16(0, request->bytes + request->len - 2 * from_end);
	image->flight.zeroed = index;
}

/*
 * Writes the next stale registers of a part. One frame runs from the first to the
 * last that it can, so that a change appears all at once: also into the parts that
 * follow, up to before @reach, but never across a register that no user has written.
 */
bool ledd_image_sync(struct ledd_image *image, const struct ledd_state *state, struct ledd_span own,
		     unsigned int reach, struct ledd_request *request)
{
	unsigned int first = own.index, last, i;

	while (first < own.end && !ledd_image_stale_bits(image, state, first))
		first++;
	if (first == own.end)
		return false;

	reach = min(max(reach, own.end), first + image->max_write);
	last = first;
	for (i = first; i < reach && goal(image, state, i).owned; i++) {
		if (i >= own.end && !image->held[i].may_ride)
			break;
		if (ledd_image_stale_bits(image, state, i))
			last = i;
	}

	ledd_image_write(image, state, first, last - first + 1, request);
	image->flight.has_riders = last >= own.end;
	return true;
}

/* Sends a register of another part, without which this one would not look as it should. */
bool ledd_image_bring(struct ledd_image *image, const struct ledd_state *state, unsigned int index,
		      unsigned int reach, struct ledd_request *request)
{
	if (!image->held[index].may_ride ||
	    !ledd_image_sync(image, state, (struct ledd_span){ index, index + 1 }, reach, request))
		return false;

	image->flight.has_riders = true;
	return true;
}

static void take_read(struct ledd_image *image, const struct ledd_state *state, unsigned int index,
		      u16 value)
{
	struct ledd_held *held = &image->held[index];

	held->value = value;
	held->known = U16_MAX;
	if (held->tried && ledd_image_stale_bits(image, state, index)) {
		held->tried = false;
		held->lost = true;
		held->may_ride = false;
	}
}

static void take_write(struct ledd_image *image, const struct ledd_state *state, unsigned int index)
{
	struct ledd_held *held = &image->held[index];
	bool is_zeroed = index && index == image->flight.zeroed;

	held->value = is_zeroed ? 0 : ledd_image_merged(image, state, index);
	held->known = U16_MAX;
	held->tried = !is_zeroed;
	held->doubted = false;
}

static void take_failed_write(struct ledd_image *image, const struct ledd_state *state,
			      unsigned int index, enum ledd_verdict verdict)
{
	struct ledd_held *held = &image->held[index];

	/* It may have taken effect all the same. A busy sign gets it again with no more asking. */
	if (verdict == LEDD_BUSY)
		held->doubted = true;
	else
		held->known &= ~goal(image, state, index).owned;
	held->tried = verdict == LEDD_DAMAGED;
	held->may_ride = false;
}

/* Learns from the reply to the frame last built. Returns whether an objection is harmless. */
bool ledd_image_done(struct ledd_image *image, const struct ledd_state *state,
		     const struct ledd_reply *reply)
{
	const struct ledd_flight *flight = &image->flight;
	bool is_taken = reply->verdict == LEDD_TAKEN;
	unsigned int i;

	for (i = 0; i < flight->count; i++) {
		unsigned int index = flight->index + i;

		if (flight->is_write && index == image->text && ledd_may_have_arrived(reply))
			image->text_replaced |= !!wanted_of(state)[index].owned;

		if (is_taken && flight->is_write)
			take_write(image, state, index);
		else if (is_taken)
			take_read(image, state, index, ledd_modbus_register(reply, i));
		else if (flight->is_write)
			take_failed_write(image, state, index, reply->verdict);
	}

	image->guarded = is_taken && flight->is_guard;
	if (is_taken && flight->cursor)
		*flight->cursor += flight->count;
	if (flight->is_preparatory && reply->verdict == LEDD_REFUSED) {
		image->unreadable = true;
		return true;
	}

	/* Each part now goes alone, which shows the one at fault. */
	return flight->has_riders;
}

/* The sign has been away, which explains whatever it has lost. */
void ledd_image_excuse_losses(struct ledd_image *image)
{
	unsigned int i;

	for (i = 0; i < image->size; i++) {
		image->held[i].tried = false;
		image->held[i].lost = false;
	}
}

/* Takes a read of what only a power cycle erases. One that never agrees proves nothing. */
void ledd_image_witness(struct ledd_image *image, bool agrees)
{
	if (image->witness_agreed && !agrees) {
		ledd_image_excuse_losses(image);
		image->unit.has_restarted = true;
	}
	image->witness_agreed = agrees;
}

/* For a model's next(): whether the sign has been found to lack a setting that it was sent. */
int ledd_image_report_loss(struct ledd_image *image, struct ledd_span span, struct ledd_reason *why)
{
	int err = 0;

	for (; span.index < span.end; span.index++) {
		u16 address = image->address(span.index);

		if (image->held[span.index].lost)
			err = ledd_fail(why, -ESTALE, "the sign does not keep register %u (%04XH)",
					address, address);
		image->held[span.index].lost = false;
	}

	return err;
}
