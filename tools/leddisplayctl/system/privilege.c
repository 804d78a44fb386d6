// SPDX-License-Identifier: GPL-2.0-or-later
/* Becoming the user nobody, with no group and no capability. */
#include <errno.h>
#include <grp.h>
#include <linux/capability.h>
#include <pwd.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "system/privilege.h"
#include "text/report.h"

/* The kernel's own number for nobody. */
#define OVERFLOW_ID	65534

void drop_privileges(void)
{
	struct __user_cap_header_struct header = { _LINUX_CAPABILITY_VERSION_3 };
	struct __user_cap_data_struct none[_LINUX_CAPABILITY_U32S_3] = { };
	const struct passwd *nobody = getpwnam("nobody");

	/* No error, since a site's own copy of an earlier unit does not allow it. */
	if (!geteuid() && (setgroups(0, NULL) || setgid(nobody ? nobody->pw_gid : OVERFLOW_ID) ||
			   setuid(nobody ? nobody->pw_uid : OVERFLOW_ID)))
		complain("warning: cannot become the user nobody: %s; %s", strerror(errno),
			 "that needs CAP_SETUID and CAP_SETGID");

	if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) || syscall(SYS_capset, &header, none))
		die(EXIT_FAILED, "cannot give up privileges: %s", strerror(errno));
}
