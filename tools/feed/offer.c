// SPDX-License-Identifier: GPL-2.0-or-later
/* Who may open what a feed offers. */
#include <errno.h>
#include <grp.h>
#include <stdbool.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/log.h"
#include "feed/offer.h"

bool offer_to_dialout(const char *path)
{
	struct group *dialout = getgrnam("dialout");
	bool is_given = dialout && !chown(path, -1, dialout->gr_gid);

	if (chmod(path, is_given ? 0660 : 0600)) {
		complain("%s: %s", path, strerror(errno));
		return false;
	}
	if (!is_given)
		complain("%s cannot be given to the group dialout, so it is ours alone", path);

	return true;
}
