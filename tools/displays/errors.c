// SPDX-License-Identifier: GPL-2.0-or-later
/* The exit code and the advice for each errno. */
#include <errno.h>
#include <string.h>

#include "displays/errors.h"
#include "displays/finder.h"

#define CHECK_THE_WIRE \
	"check power, wiring, address, baud rate and format, or run 'leddisplayctl doctor'"
#define SEE_PROPERTIES \
	"'leddisplayctl get --describe DEVICE' lists its properties and their ranges"

static const struct {
	int err;
	enum exit_code code;
	const char *advice;
} errors[] = {
	{ EINVAL, EXIT_REFUSED },
	{ ERANGE, EXIT_REFUSED },
	{ EILSEQ, EXIT_REFUSED },
	{ EBUSY, EXIT_REFUSED },
	{ EOPNOTSUPP, EXIT_REFUSED },
	{ ENOENT, EXIT_REFUSED, SEE_PROPERTIES },
	{ EACCES, EXIT_REFUSED, SEE_PROPERTIES },
	{ EREMOTEIO, EXIT_REFUSED, "compare the model and its options with the display's menu" },
	{ ETIMEDOUT, EXIT_SILENT, CHECK_THE_WIRE },
	{ EHOSTDOWN, EXIT_SILENT, CHECK_THE_WIRE },
	{ EBADMSG, EXIT_SILENT, "check the termination, and that no two devices share an address" },
	{ ENODEV, EXIT_MISSING, "'leddisplayctl list' shows what is there" },
};

enum exit_code report_error(const char *subject, int err, const char *reason)
{
	complain("%s: %s", subject, *reason ? reason : strerror(err));

	for (size_t i = 0; i < ARRAY_SIZE(errors); i++) {
		if (errors[i].err != err)
			continue;
		if (errors[i].advice)
			complain("%s", errors[i].advice);
		return errors[i].code;
	}

	return EXIT_FAILED;
}

enum exit_code report_absence(const char *name, int err, const char *reason)
{
	complain("%s", reason);
	if (err == ENODEV && !is_path(name))
		complain("try 'leddisplayctl list', or 'leddisplayctl doctor' if that is empty");

	if (err == ENOTUNIQ)
		return EXIT_USAGE;

	return err == ENODEV || err == ENOTTY ? EXIT_MISSING : EXIT_FAILED;
}

/* NULL if waiting would not help. */
static const char *reason_to_wait(int err)
{
	if (err == ENOTUNIQ)
		return "two displays have that name";
	if (err == EACCES)
		return "Permission denied; join the dialout group";

	return err == ENOTTY || err == EMFILE || err == ENFILE ? NULL : strerror(err);
}

enum exit_code judge_absence(const struct finding *finding, bool may_wait, bool is_first_search)
{
	const char *reason = may_wait ? reason_to_wait(finding->err) : NULL;

	if (!reason)
		return report_absence(finding->name, finding->err, finding->reason);
	if (is_first_search)
		complain("waiting for display '%s': %s", finding->name, reason);

	return EXIT_OK;
}

void tell_of_departure(const struct display *display, bool is_waited_for)
{
	if (is_waited_for)
		complain("%s has gone; waiting for it", display->title);
	else
		report_error(display->title, ENODEV, "");
}

void tell_of_silence_once(const struct display *display, bool *is_told)
{
	if (display->is_offline && !*is_told)
		complain("%s does not answer; it gets the latest line when it does",
			 display->title);
	if (!display->is_offline && *is_told)
		complain("%s answers again", display->title);
	*is_told = display->is_offline;
}
