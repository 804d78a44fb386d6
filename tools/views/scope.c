// SPDX-License-Identifier: GPL-2.0-or-later
/* Values and times, and why one is missing. */
#include <stdio.h>

#include "common/words.h"
#include "views/scope.h"

void set_wall_time(struct moment *moment, int64_t wall_us)
{
	time_t seconds = wall_us / 1000000;

	moment->wall_us = wall_us;
	tzset();
	localtime_r(&seconds, &moment->local);
}

bool scope_lacks(struct scope *scope, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(scope->lack, sizeof(scope->lack), format, args);
	va_end(args);

	return false;
}

void scope_is_due(struct scope *scope, int64_t at_ms)
{
	if (at_ms < scope->due_ms)
		scope->due_ms = at_ms;
}

const char *scope_text(struct scope *scope, size_t variable, enum aspect aspect)
{
	const char *text = scope->variables[variable].texts[aspect];

	if (!text)
		scope->lack[0] = '\0';

	return text;
}

/* The whole seconds in @ms, which change at the next one. */
static long count_seconds(struct scope *scope, int64_t ms)
{
	scope_is_due(scope, scope->moment.now_ms + 1000 - ms % 1000);

	return ms / 1000;
}

const struct tm *scope_clock(struct scope *scope)
{
	if (!scope->moment.is_clock_set) {
		scope_lacks(scope, "the clock has not been synchronised since boot");
		return NULL;
	}
	count_seconds(scope, scope->moment.wall_us / 1000);

	return &scope->moment.local;
}

bool scope_since(struct scope *scope, size_t place, long *seconds)
{
	const struct variable *variable = &scope->variables[place];
	int64_t ms = scope->moment.now_ms - variable->changed_ms;

	if (!scope_text(scope, place, ITSELF) || (variable->is_file && !scope_clock(scope)))
		return false;

	if (variable->is_file)
		ms = (scope->moment.wall_us - variable->modified_us) / 1000;
	else if (!variable->changed_ms)
		return scope_lacks(scope, "%s has not changed yet", variable->name);
	if (ms < 0)
		return scope_lacks(scope, "the file of %s is dated in the future", variable->name);
	*seconds = count_seconds(scope, ms);

	return true;
}

static bool is_leap_year(int year)
{
	return !(year % 4) && (year % 100 || !(year % 400));
}

static int days_in_month(int year, int month)
{
	static const unsigned char days[] = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };

	return days[month - 1] + (month == 2 && is_leap_year(year));
}

/* By the calendar alone, so summer time cannot shift it, and a 32-bit time_t cannot limit it. */
static long number_of_day(int year, int month, int day)
{
	long past = year - 1, days = past * 365 + past / 4 - past / 100 + past / 400 + day;

	while (--month)
		days += days_in_month(year, month);

	return days;
}

bool scope_days(struct scope *scope, size_t place, long *days)
{
	const char *text = scope_text(scope, place, ITSELF);
	const struct tm *today = text ? scope_clock(scope) : NULL;
	int year, month, day, len;

	if (!today)
		return false;

	/* A short year would be a guess, and so would one that comes last. */
	text += strspn(text, BLANKS);
	if (strspn(text, NUMERALS) != 4 ||
	    sscanf(text, "%4d-%2d-%2d %n", &year, &month, &day, &len) < 3 || text[len] ||
	    !year || month < 1 || month > 12 || day < 1 || day > days_in_month(year, month))
		return scope_lacks(scope, "%s is no date, such as 2026-03-01",
				   scope->variables[place].name);

	*days = number_of_day(today->tm_year + 1900, today->tm_mon + 1, today->tm_mday) -
		number_of_day(year, month, day);

	return true;
}
