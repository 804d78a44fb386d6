// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Precia Molen A+: a status block, then gross, tare and net. The display's
 * manual gives only the markers and the checksum; the rest is inferred.
 */
#include <linux/bitfield.h>
#include <linux/kernel.h>

#include "models/sem/envelope.h"
#include "models/table.h"

#define WEIGHT_DIGITS		6
#define MAX_WEIGHT		999999
#define MAX_DECIMALS		3

#define BLOCK_GROSS		1
#define BLOCK_TARE		2
#define BLOCK_NET		3
#define BLOCK_STATUS		4

/* The status block is four characters, each '0' plus a nibble of this word. */
#define STATUS_NEGATIVE		0xc000
#define STATUS_DECIMALS		0x0c00
#define STATUS_STABLE		0x0200
#define STATUS_OUT_OF_RANGE	0x0100
#define STATUS_OVER		0x0020
#define STATUS_UNDER		0x0010
#define STATUS_NET_SHOWN	0x0002

/* How often an expiry is sent, whose range bits are unconfirmed. */
#define EXPIRY_REPEATS		3

struct precia_state {
	struct seg_state seg;
	struct ledd_number tare;
};

#define tare_of(s)	(container_of(s, struct precia_state, seg.state)->tare)

static void put_status(struct ledd_request *request, u16 status)
{
	int shift;

	ledd_sem_printf(request, "%c%02d", ASCII_STX, BLOCK_STATUS);
	for (shift = 12; shift >= 0; shift -= 4)
		ledd_sem_printf(request, "%c", '0' + (status >> shift & 0xf));
}

static void put_weight(struct ledd_request *request, int block, u32 weight, int decimals, u8 marks)
{
	static const char *const units[] = {
		"   ", [LEDD_MARK_G] = " g ", [LEDD_MARK_KG] = "kg ", [LEDD_MARK_T] = " t ",
	};
	int whole = WEIGHT_DIGITS - decimals;
	char digits[12];

	snprintf(digits, sizeof(digits), "%0*u", WEIGHT_DIGITS, weight);
	ledd_sem_printf(request, "%c%02d%.*s.%s%s", ASCII_STX, block, whole, digits, digits + whole,
			units[marks & LEDD_MARK_UNIT]);
}

static u16 status_of(const struct ledd_number *net, bool has_tare, u8 marks)
{
	u16 status = FIELD_PREP(STATUS_DECIMALS, net->decimals);

	if (net->negative)
		status |= STATUS_NEGATIVE;
	if (marks & LEDD_MARK_STABLE)
		status |= STATUS_STABLE;
	/* There is no code for both. */
	if (marks & LEDD_MARK_OVER)
		status |= STATUS_OUT_OF_RANGE | STATUS_OVER;
	else if (marks & LEDD_MARK_UNDER)
		status |= STATUS_OUT_OF_RANGE | STATUS_UNDER;
	/* Otherwise the display would pick the gross weight, which is not the text. */
	if ((marks & LEDD_MARK_NET) || has_tare)
		status |= STATUS_NET_SHOWN;

	return status;
}

static int precia_encode(const struct seg_unit *seg, const struct seg_panel *panel,
			 struct ledd_request *request, struct ledd_reason *why)
{
	struct ledd_number net = panel->number, tare = tare_of(&panel->state->state);
	const struct sem_unit *sem = to_sem_unit(seg);
	s64 gross;

	if (tare.magnitude)
		ledd_number_pad(&net, tare.decimals);
	ledd_number_pad(&tare, net.decimals);
	net.negative = net.magnitude && (net.negative || (panel->marks & LEDD_MARK_MINUS));
	gross = tare.magnitude + (net.negative ? -net.magnitude : net.magnitude);

	if (net.decimals > MAX_DECIMALS)
		return ledd_fail(why, -ERANGE, "a Precia weight has at most %d decimals",
				 MAX_DECIMALS);
	if (net.has_point && !net.decimals)
		return ledd_fail(why, -ERANGE, "a Precia weight cannot end in a point");
	if (ledd_number_width(&net) > seg->width)
		return ledd_seg_refuse_width(ledd_number_width(&net), seg->width, why);
	if (tare.magnitude > MAX_WEIGHT || gross > MAX_WEIGHT)
		return ledd_fail(why, -ERANGE, "tare and text together need more than %d digits",
				 WEIGHT_DIGITS);

	ledd_sem_open(sem, request);
	if (seg->unit.address)
		ledd_sem_printf(request, "\t%02X", seg->unit.address);
	put_status(request, status_of(&net, tare.magnitude, panel->marks));
	put_weight(request, BLOCK_GROSS, abs(gross), net.decimals, panel->marks);
	put_weight(request, BLOCK_TARE, tare.magnitude, net.decimals, panel->marks);
	put_weight(request, BLOCK_NET, net.magnitude, net.decimals, panel->marks);
	ledd_sem_close(sem, request);

	return 0;
}

static int precia_configure(struct seg_unit *seg, struct ledd_options *options,
			    struct ledd_reason *why)
{
	ledd_sem_use_envelope(to_sem_unit(seg), ASCII_SOH, SEM_MARKER_WORD, SEM_CHECKSUM_XOR0);
	seg->sends_numbers = true;
	seg->numeric = true;
	seg->expiry_repeats = EXPIRY_REPEATS;
	seg->width = min_t(u8, seg->width, WEIGHT_DIGITS);
	seg->unit.features |= LEDD_HAS_MARKS;

	return 0;
}

static int tare_get(const struct ledd_access *access, struct ledd_value *value)
{
	const struct ledd_number *tare = &tare_of(access->state);
	int width = ledd_number_width(tare);
	int whole = width - tare->decimals;
	char digits[12];

	snprintf(digits, sizeof(digits), "%0*u", width, (u32)tare->magnitude);
	value->len = scnprintf(value->text, LEDDISPLAY_TEXT_SIZE, "%.*s%s%s", whole, digits,
			       tare->decimals ? "." : "", digits + whole);

	return 0;
}

static int tare_set(const struct ledd_access *access, const struct ledd_value *value)
{
	struct ledd_cells cells;

	if (ledd_cells_parse(&cells, value->text, value->len, access->why) || !cells.is_number)
		return ledd_fail(access->why, -EINVAL, "tare is a number");
	if ((cells.number.negative && cells.number.magnitude) ||
	    cells.number.magnitude > MAX_WEIGHT || cells.number.decimals > MAX_DECIMALS)
		return ledd_fail(access->why, -ERANGE,
				 "tare is not negative, and has at most %d digits and %d decimals",
				 WEIGHT_DIGITS, MAX_DECIMALS);

	cells.number.negative = false;
	tare_of(access->state) = cells.number;
	ledd_touch(access, SEG_TEXT_PART);

	return 0;
}

static const struct ledd_property precia_properties[] = {
	{ .name = "tare", .type = LEDD_WORDS, .flags = LEDD_OF_TEXT, .get = tare_get,
	  .set = tare_set },
	{ }
};

static const struct ledd_folder precia_folders[] = {
	{ .properties = ledd_seg_properties },
	{ .properties = precia_properties },
	{ }
};

static const struct seg_protocol precia_protocol = { precia_configure, precia_encode };

static const struct ledd_option precia_options[] = { SEM_LDN_DIGITS_OPTION, { } };

const struct ledd_model ledd_ldn_precia = {
	.unit_size = sizeof(struct sem_unit),
	.state_size = sizeof(struct precia_state),
	.ops = &ledd_seg_ops,
	.compatible = "sem,ldn-precia",
	.summary = "SEM LDN and LDW with firmware A4, Precia Molen A+",
	.line = { 9600, { 8, 'N', 1 } },
	.framing = &ledd_one_way,
	.menu = { "300 600 1200 2400 4800 9600 19200", SEM_A4_ASCII_FORMATS },
	.options = LEDD_OPTIONS(precia_options),
	.folders = precia_folders,
	.data = &precia_protocol,
};
