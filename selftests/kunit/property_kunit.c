// SPDX-License-Identifier: GPL-2.0
/* Values as users spell them. */
#include <kunit/test.h>

#include "common/property.c"
#include "common/reason.c"
#include "common/text.c"

static const char *const units[] = { "day", "hour", NULL };
static const struct ledd_property level = { .name = "level", .type = LEDD_LEVEL, .max = 4 };
static const struct ledd_property count = { .name = "count", .type = LEDD_INT, .max = 255 };
static const struct ledd_property flag = { .name = "flag", .type = LEDD_BOOL };
static const struct ledd_property unit = {
	.name = "unit", .type = LEDD_ENUM, .min = 1, .choices = units
};

/* The number, or an error. */
static int read_value(const struct ledd_property *prop, const char *text)
{
	struct ledd_value value;
	struct ledd_reason why;
	char bytes[32];

	strscpy(bytes, text, sizeof(bytes));

	return ledd_value_parse(prop, bytes, strlen(bytes), &value, &why) ?:
	       ledd_value_resolve(prop, ledd_property_max(prop, NULL), &value, &why) ?:
	       value.number;
}

static void spellings_and_ranges(struct kunit *test)
{
	static const struct {
		const struct ledd_property *prop;
		const char *text;
		int result;
	} cases[] = {
		{ &count, "\xef\xbb\xbf 12 \r\n", 12 },
		{ &count, "１２", 12 },
		{ &count, "010", 10 },
		{ &count, "0X1f", 31 },
		{ &count, "256", -ERANGE },
		{ &count, "−1", -ERANGE },
		{ &count, "18446744073709551617", -ERANGE },
		{ &count, "1.5", -EINVAL },
		{ &count, "1 2", -EINVAL },
		{ &count, "50%", -EINVAL },
		{ &count, "\n", -EINVAL },
		{ &level, "0%", 0 },
		{ &level, "1%", 1 },
		{ &level, "50 %", 2 },
		{ &level, "100%", 4 },
		{ &level, "101%", -ERANGE },
		{ &level, "%", -EINVAL },
		{ &flag, " ON\n", 1 },
		{ &flag, "no", 0 },
		{ &flag, "2", -EINVAL },
		{ &unit, "Hour\r\n", 2 },
		{ &unit, "hours", -EINVAL },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++)
		KUNIT_EXPECT_EQ_MSG(test, read_value(cases[i].prop, cases[i].text), cases[i].result,
				    "%s = %s", cases[i].prop->name, cases[i].text);
}

static void a_choice_out_of_range_reads_as_its_number(struct kunit *test)
{
	static const char *const spelt[] = { "0", "day", "hour", "3" };
	char *text = kunit_kmalloc(test, LEDDISPLAY_TEXT_SIZE, GFP_KERNEL);
	unsigned int i;

	KUNIT_ASSERT_NOT_NULL(test, text);
	for (i = 0; i < ARRAY_SIZE(spelt); i++) {
		struct ledd_value value = { .number = i, .text = text };

		ledd_value_spell(&unit, &value);
		KUNIT_EXPECT_STREQ(test, text, spelt[i]);
	}
}

static void a_quote_stays_text(struct kunit *test)
{
	struct ledd_quote quote;

	KUNIT_EXPECT_STREQ(test, ledd_quote(&quote, "a\033[2J\n"), "'a?[2J?'");
	KUNIT_EXPECT_EQ(test,
			strlen(ledd_quote(&quote, "0123456789012345678901234567890123456789")),
			sizeof(quote.text) - 1);
}

static struct kunit_case property_cases[] = {
	KUNIT_CASE(spellings_and_ranges),
	KUNIT_CASE(a_choice_out_of_range_reads_as_its_number),
	KUNIT_CASE(a_quote_stays_text),
	{ }
};

static struct kunit_suite property_suite = {
	.name = "leddisplay-property",
	.test_cases = property_cases,
};

kunit_test_suite(property_suite);
