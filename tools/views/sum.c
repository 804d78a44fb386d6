// SPDX-License-Identifier: GPL-2.0-or-later
/* Working a sum out. */
#include <sys/param.h>

#include "views/sum.h"

static bool take_value(const struct sum *sum, struct scope *scope, struct amount *amount)
{
	const char *text = scope_text(scope, sum->variable, sum->aspect);

	if (!text)
		return false;

	return read_amount(text, amount) == ONE_NUMBER ||
	       scope_lacks(scope, "%s is not one number", scope->variables[sum->variable].name);
}

static bool take_count(const struct sum *sum, struct scope *scope, struct amount *amount)
{
	long count;

	if (sum->operation == SUM_WEEKDAY) {
		if (!scope_clock(scope))
			return false;
		count = scope->moment.local.tm_wday ?: 7;
	} else if (!(sum->operation == SUM_DAYS ? scope_days : scope_since)(scope, sum->variable,
									    &count)) {
		return false;
	}
	mpq_set_si(amount->exact, count, 1);
	amount->decimals = 0;

	return true;
}

/* Leaves the result in @first. */
static bool combine(enum operation operation, struct amount *first, const struct amount *second)
{
	first->decimals = operation == SUM_MULTIPLY ? first->decimals + second->decimals :
						      MAX(first->decimals, second->decimals);

	switch (operation) {
	case SUM_ADD:
		mpq_add(first->exact, first->exact, second->exact);
		break;
	case SUM_SUBTRACT:
		mpq_sub(first->exact, first->exact, second->exact);
		break;
	case SUM_MULTIPLY:
		mpq_mul(first->exact, first->exact, second->exact);
		break;
	case SUM_DIVIDE:
		if (!mpq_sgn(second->exact))
			return false;
		mpq_div(first->exact, first->exact, second->exact);
		break;
	default:
		if (mpq_cmp(second->exact, first->exact) < 0 ? operation == SUM_MIN :
							       operation != SUM_MIN)
			mpq_set(first->exact, second->exact);
	}

	return true;
}

static bool work_out_both(const struct sum *sum, struct scope *scope, struct amount *amount)
{
	struct amount second;
	bool is_there;

	mpq_init(second.exact);
	is_there = work_out(sum->first, scope, amount) && work_out(sum->second, scope, &second) &&
		   (combine(sum->operation, amount, &second) ||
		    scope_lacks(scope, "it divides by zero"));
	mpq_clear(second.exact);

	return is_there;
}

bool work_out(const struct sum *sum, struct scope *scope, struct amount *amount)
{
	switch (sum->operation) {
	case SUM_NUMBER:
		return read_amount(sum->number, amount) == ONE_NUMBER;
	case SUM_VALUE:
		return take_value(sum, scope, amount);
	case SUM_SINCE:
	case SUM_DAYS:
	case SUM_WEEKDAY:
		return take_count(sum, scope, amount);
	case SUM_NEGATE:
	case SUM_ABS:
		if (!work_out(sum->first, scope, amount))
			return false;
		if (sum->operation == SUM_NEGATE || mpq_sgn(amount->exact) < 0)
			mpq_neg(amount->exact, amount->exact);
		return true;
	default:
		return work_out_both(sum, scope, amount);
	}
}
