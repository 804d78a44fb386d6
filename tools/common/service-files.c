// SPDX-License-Identifier: GPL-2.0-or-later
/* Finding such a file, also among systemd's credentials, and reading it. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "common/key-file.h"
#include "common/memory.h"
#include "common/path.h"
#include "common/service-files.h"
#include "common/words.h"

#define FOLDERS	"/etc/leddisplay/"

char *path_beside(const char *config_path, const char *name)
{
	int len = *name == '/' ? 0 : last_name(config_path) - config_path;

	return format_text("%.*s%s", len, config_path, name);
}

/* NULL unless it is in the service's folder. */
static const char *name_within(const char *service, const char *path)
{
	path = after_prefix(path, FOLDERS);
	path = path ? after_prefix(path, service) : NULL;

	return path ? after_prefix(path, "/") : NULL;
}

char *readable_path(const char *service, const char *path)
{
	const char *copies = getenv("CREDENTIALS_DIRECTORY"), *name = name_within(service, path);

	return copies && name ? format_text("%s/%s_%s", copies, service, name) : dup_text(path);
}

char *tell_why_unread(const char *service, const char *path, int err)
{
	if (err == EFBIG)
		return format_text("%s: it has more than %d bytes", path, MAX_SERVICE_FILE);
	if (err != EACCES || name_within(service, path))
		return format_text("%s: %s", path, strerror(err));

	return format_text("%s: %s; the service can read any file in " FOLDERS "%s/", path,
			   strerror(err), service);
}

char *load_service_file(const char *service, const char *path, char **error)
{
	char *readable = readable_path(service, path);
	size_t len;
	char *text = read_whole_file(readable, MAX_SERVICE_FILE, &len);

	*error = !text ? tell_why_unread(service, path, errno) : strlen(text) == len ? NULL :
		 format_text("%s: this is not text; save the file as UTF-8", path);
	free(readable);
	if (!*error)
		return text;
	free(text);

	return NULL;
}

char *read_secret(const char *service, const char *path, const char *what, char **error)
{
	char *text = load_service_file(service, path, error), *secret = NULL;
	const char *start = text ? after_mark(text) : "";
	size_t len = strcspn(start, "\r\n");

	if (len && !start[len + strspn(start + len, "\r\n")])
		secret = allocated(strndup(start, len));
	else if (text)
		*error = format_text("%s: it must hold the %s alone, on one line", path, what);
	free(text);

	return secret;
}
