// SPDX-License-Identifier: GPL-2.0-or-later
/* The exit code and the advice for each errno. */
#include <errno.h>
#include <string.h>

#include "displays/errors.h"
#include "libleddisplay/internal.h"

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
