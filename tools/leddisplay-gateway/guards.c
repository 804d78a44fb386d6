// SPDX-License-Identifier: GPL-2.0-or-later
/* The headers Host, Origin and Authorization. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/words.h"
#include "guards.h"

static bool is_among(const char *list, const char *name)
{
	for (size_t len; *list; list += len + !!list[len]) {
		len = strcspn(list, BLANKS ",");
		if (len && spells_word(name, list, len))
			return true;
	}

	return false;
}

/* With its domain, without, or as mDNS has it. Any other domain may be anybody's. */
static bool is_own_name(const char *name)
{
	char own[HOST_NAME_MAX + 1] = "";
	int len = gethostname(own, sizeof(own) - 1) ? 0 : strcspn(own, ".");
	char *names = format_text("localhost %s %.*s %.*s.local", own, len, own, len, own);
	bool is_own = is_among(names, name);

	free(names);

	return is_own;
}

/* With no port, brackets or final dot, as a new string. */
static char *name_in(const char *host)
{
	bool is_bracketed = *host == '[';
	size_t len = strcspn(host + is_bracketed, is_bracketed ? "]" : ":");

	return allocated(strndup(host + is_bracketed, len - (len && host[len - 1] == '.')));
}

bool check_host_and_origin(struct client *client, const struct gateway_config *config)
{
	const char *host = request_header(client, "Host");
	const char *origin = request_header(client, "Origin");
	/* Only what is no browser leaves it out. */
	char *name = name_in(host ?: "localhost");
	struct in6_addr address;
	bool is_ours = read_address(name, &address) || is_own_name(name) ||
		       is_among(config->hosts, name);
	const char *scheme_end = origin ? strstr(origin, "://") : NULL;
	bool is_same = !origin || (host && scheme_end && is_same_text(scheme_end + 3, host));

	if (!is_ours)
		refuse(client, FORBIDDEN,
		       "this gateway is not known by that name; add 'hosts = %.64s'", name);
	else if (!is_same)
		refuse(client, FORBIDDEN,
		       "the request comes from a page that is not the gateway's");
	free(name);

	return is_ours && is_same;
}

/* Its time says nothing of how much was right. */
static bool is_token(const char *token, const char *offered)
{
	size_t len = strlen(token), offered_len = strlen(offered);
	unsigned int difference = len != offered_len;

	for (size_t i = 0; i < offered_len; i++)
		difference |= token[i % len] ^ offered[i];

	return !difference;
}

bool check_token(struct client *client, const struct gateway_config *config)
{
	const char *header = request_header(client, "Authorization") ?: "";
	size_t len = strcspn(header, BLANKS);

	if (!config->token) {
		refuse(client, FORBIDDEN, "this gateway only shows, since it has no token-file");
		return false;
	}
	if (spells_word("bearer", header, len) &&
	    is_token(config->token, header + len + strspn(header + len, BLANKS)))
		return true;

	add_header(client, "WWW-Authenticate", "Bearer");
	refuse(client, UNAUTHORIZED,
	       *header ? "the token is wrong" :
			 "a write needs 'Authorization: Bearer' and the token");

	return false;
}
