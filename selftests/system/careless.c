// SPDX-License-Identifier: GPL-2.0
/* A program with the fault that its argument names, for the sanitizers to find. */

#include <limits.h>
#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv)
{
	const char *fault = argv[argc - 1];
	char *copy = strdup(fault);

	if (!strcmp(fault, "read"))
		return copy[strlen(fault) + argc];
	free(copy);
	return INT_MAX - 1 + argc;
}
