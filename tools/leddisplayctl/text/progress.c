// SPDX-License-Identifier: GPL-2.0-or-later
/* Drawing the progress bar. */
#include <stdbool.h>
#include <stdio.h>
#include <unistd.h>

#include "text/progress.h"

#define BAR_WIDTH	30
#define CLEAR_TO_END	"\033[K"

static bool shown;

void progress_show(unsigned int done, unsigned int total, const char *caption)
{
	if (!isatty(STDERR_FILENO))
		return;

	fputs("\r[", stderr);
	for (unsigned int i = 0; i < BAR_WIDTH; i++)
		fputc(i < done * BAR_WIDTH / total ? '#' : '.', stderr);
	fprintf(stderr, "] %3u%% %s" CLEAR_TO_END, done * 100 / total, caption);
	fflush(stderr);
	shown = true;
}

void progress_hide(void)
{
	if (shown)
		fputs("\r" CLEAR_TO_END, stderr);
	fflush(stderr);
	shown = false;
}
