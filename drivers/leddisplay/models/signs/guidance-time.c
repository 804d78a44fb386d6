// SPDX-License-Identifier: GPL-2.0-or-later
/* The guidance sign's clock and the time of its self-test, which it keeps in BCD. */
#include <linux/bcd.h>
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/time.h>

#include "link/modbus.h"
#include "models/signs/guidance.h"

#define FIRST_YEAR	2000
#define YEAR_DIGITS	4

enum { YEAR, MONTH, DAY, HOUR, MINUTE, SECOND, FIELDS };

/* Fills each ## of @pattern with a BCD byte; a _ skips a reserved one. */
static int format_bcd(const struct ledd_access *access, const char *pattern,
		      struct ledd_value *value)
{
	unsigned int position = 0;
	int byte;

	for (value->len = 0; *pattern; pattern++) {
		if (*pattern == '_') {
			position++;
		} else if (*pattern != '#') {
			value->text[value->len++] = *pattern;
		} else {
			byte = sign_peek_byte(access, position++);
			if (byte < 0)
				return byte;
			ledd_value_print(value, "%02x", byte);
			pattern++;
		}
	}

	return 0;
}

/* The fields from @field on, with or without their leading zeros and the seconds. */
static int parse(const struct ledd_access *access, const char *text, unsigned int field,
		 unsigned int *time)
{
	static const struct {
		char before[4];
		u8 least_digits;
		u8 most_digits;
	} forms[FIELDS] = {
		{ "", YEAR_DIGITS, YEAR_DIGITS }, { "-/.", 1, 2 }, { "-/.", 1, 2 },
		{ " t", 1, 2 }, { ":", 1, 2 }, { ":", 1, 2 },
	};
	const char *example = field == YEAR ? "2007-09-24 14:52:00, the year first" : "02:30:00";
	unsigned int digits;

	for (time[SECOND] = 0;; text++) {
		for (time[field] = 0, digits = 0; isdigit(*text); digits++)
			time[field] = time[field] * 10 + *text++ - '0';
		if (digits < forms[field].least_digits || digits > forms[field].most_digits)
			break;
		if (++field < FIELDS && *text && strchr(forms[field].before, *text)) {
			text += strspn(text + 1, " ");
			continue;
		}
		if (field < SECOND)
			break;

		/* A fraction of a second is more than the sign can use. */
		if (field == FIELDS && (*text == '.' || *text == ','))
			text += 1 + strspn(text + 1, "0123456789");
		if (*text)
			return ledd_fail(access->why, -EINVAL,
					 "%s is local time in 24 hours, with no time zone",
					 access->prop->name);
		if (time[HOUR] > 23 || time[MINUTE] > 59 || time[SECOND] > 59)
			return ledd_fail(access->why, -ERANGE, "a time is 00:00:00 to 23:59:59");
		return 0;
	}

	return ledd_fail(access->why, -EINVAL, "%s is written as %s", access->prop->name, example);
}

int ledd_sign_time_get(const struct ledd_access *access, struct ledd_value *value)
{
	return format_bcd(access, "##:##:_##", value);
}

int ledd_sign_time_set(const struct ledd_access *access, const struct ledd_value *value)
{
	unsigned int time[FIELDS];
	int err = parse(access, value->text, HOUR, time);

	if (err)
		return err;

	sign_put_byte(access, 0, bin2bcd(time[HOUR]));
	sign_put_byte(access, 1, bin2bcd(time[MINUTE]));
	sign_put_byte(access, 2, 0);
	sign_put_byte(access, 3, bin2bcd(time[SECOND]));

	return 0;
}

int ledd_sign_clock_get(const struct ledd_access *access, struct ledd_value *value)
{
	return format_bcd(access, "####-##-## ##:##:##_", value);
}

static bool is_real_date(unsigned int year, unsigned int month, unsigned int day)
{
	struct tm tm;

	time64_to_tm(mktime64(year, month, day, 0, 0, 0), 0, &tm);

	return tm.tm_mon + 1 == month && tm.tm_mday == day;
}

static void append_bcd(struct ledd_request *request, unsigned int high, unsigned int low)
{
	ledd_modbus_append(request, bin2bcd(high) << 8 | bin2bcd(low));
}

int ledd_sign_clock_command(const struct ledd_access *access, const struct ledd_value *value,
			    struct ledd_request *request)
{
	unsigned int time[FIELDS];
	int err = parse(access, value->text, YEAR, time);

	if (err)
		return err;
	if (time[YEAR] < FIRST_YEAR || !is_real_date(time[YEAR], time[MONTH], time[DAY]))
		return ledd_fail(access->why, -ERANGE,
				 "clock is a real date and time in the years %d to 9999",
				 FIRST_YEAR);

	sign_begin_command(access, request);
	append_bcd(request, time[YEAR] / 100, time[YEAR] % 100);
	append_bcd(request, time[MONTH], time[DAY]);
	append_bcd(request, time[HOUR], time[MINUTE]);
	append_bcd(request, time[SECOND], 0);

	return 0;
}
