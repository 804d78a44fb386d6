// SPDX-License-Identifier: GPL-2.0-or-later
/* The kinds of scale that need no file. */
#include <assert.h>

#include "common/memory.h"
#include "scales/finders.h"
#include "scales/line.h"

#define IS_CODE \
	"# This kind is code, which reads more than a picture can. Here is one of its frames.\n"

#define CONDEC_STATUS	"{ =stable|Z=stable|M|O=over|I=skip}"
#define ST_GS_UNIT	"{ g=g|kg=kg| t=t|lb=lb}"

#define TOLEDO_LEN	18
#define TOLEDO_FRAME(more_bits) \
	"# The * is status byte A with no decimals; + is one decimal, and a comma two.\n" \
	"frame = \\x02*{bits:01=net|02=minus|04=over|!08=stable|10=kg" more_bits "}" \
	"{bits:01=g|02=t|10=skip}{weight:6}{any:6}\\r\n"

static const struct built_in {
	const char *name;
	const char *description;

	/* For those that are code. */
	const struct frame_finder *finder;
	size_t longest;
	const char *request;
	const char *variant_of;
} built_ins[] = {
	{
		"condec",
		"# Condec, as Rice Lake's indicators send it. An LF may follow.\n"
		"frame = \\x02{weight:8}{K=kg|L=lb|T=t| =g}{G|N=net}" CONDEC_STATUS "\\r\n",
	}, {
		"plain",
		IS_CODE "frame = {weight:9} {g =g|kg=kg|lb=lb}\\r\\n\n",
		&plain_finder, MAX_LINE_LEN,
	}, {
		"ranger-a",
		"# Rinstrum's Ranger A\n"
		"frame = \\x02{weight:8}{G=stable|N=stable+net|M|O=over|U=under|E=skip}\\x03\n",
	}, {
		"ranger-d",
		"# Rinstrum's Ranger D\n"
		"frame = \\x02{weight:8}\\x03\n",
	}, {
		"sics",
		IS_CODE "frame = S {S=stable|D} {weight:10} {g=g|kg=kg|lb=lb}\\r\\n\n"
		"frame = S {+=over|-=under|I}\\r\\n\n"
		"poll = SI\\r\\n\n",
		&sics_finder, MAX_LINE_LEN, "SIR\r\n",
	}, {
		"st-gs",
		IS_CODE "frame = {ST=stable|US|OL=over},{GS|NT=net|TR=skip},{weight:8}"
		ST_GS_UNIT "\\r\\n\n",
		&st_gs_finder, MAX_LINE_LEN,
	}, {
		"toledo",
		IS_CODE TOLEDO_FRAME("|40=skip"),
		&toledo_finder, TOLEDO_LEN,
	}, {
		"toledo-8217",
		"# Mettler Toledo's 8217. A weight that moves is answered with the status.\n"
		"frame = \\x02{weight:6}{N=stable+net|=stable}\\r\n"
		"frame = \\x02?{bits:02=over|04=under}\\r\n"
		"poll = W\n"
		"baud = 9600\n"
		"format = 7E1\n",
	}, {
		"toledo-brasil",
		IS_CODE TOLEDO_FRAME(""),
		&toledo_brasil_finder, TOLEDO_LEN, .variant_of = "toledo",
	}, {
		"yaohua",
		"# Yaohua's XK3190, with the checksum in either of its forms\n"
		"frame = \\x02{(}{+|-=minus}{weight:6}{decimals:4}{)}{check:xor:hex}\\x03\n"
		"frame = \\x02{(}{+|-=minus}{weight:6}{decimals:4}{)}{check:xor:nibbles}\\x03\n",
	}, {
		/* A form that only one order had would be advised for a scale of the other. */
		"yaohua-forward",
		"# Yaohua's XK3190, in reading order. \\x3d is an equals sign.\n"
		"frame = \\x3d{weight:8}\n"
		"frame = {weight:8}\\x3d\n"
		"frame = \\x3d{weight:7}\n"
		"frame = {weight:7}\\x3d\n"
		"fixed-length = on\n",
	}, {
		"yaohua-reversed",
		"# Yaohua's XK3190, last character first. \\x3d is an equals sign.\n"
		"frame = \\x3d{weight:8:reversed}\n"
		"frame = {weight:8:reversed}\\x3d\n"
		"frame = \\x3d{weight:7:reversed}\n"
		"frame = {weight:7:reversed}\\x3d\n"
		"fixed-length = on\n",
	},
};

static_assert(ARRAY_SIZE(built_ins) == NUM_BUILT_IN, "NUM_BUILT_IN counts them");

static struct scale_kind kinds[NUM_BUILT_IN];

const struct scale_kind *built_in_kind(size_t index)
{
	const struct built_in *built_in = &built_ins[index];
	struct scale_kind *kind = &kinds[index];

	if (kind->name)
		return kind;

	kind->name = built_in->name;
	kind->finder = built_in->finder;
	kind->longest = built_in->longest;
	kind->variant_of = built_in->variant_of;
	kind->request_len = stpcpy(kind->request, built_in->request ?: "") - kind->request;
	if (!kind->finder && !description_parse(&(struct description){ kind },
						built_in->description))
		assert(!"a built-in description is well formed");

	return kind;
}

const struct scale_kind *scale_find_kind(const char *name)
{
	for (size_t i = 0; i < NUM_BUILT_IN; i++)
		if (is_word(field_of(name), built_ins[i].name))
			return built_in_kind(i);

	return NULL;
}

const char *built_in_description(const struct scale_kind *kind)
{
	return built_ins[kind - kinds].description;
}
