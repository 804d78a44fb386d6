// SPDX-License-Identifier: GPL-2.0-or-later
/* From bytes to lines. */
#include "values/lines.h"

static void end_line(struct lines *lines)
{
	lines->line[lines->len] = '\0';
	lines->deliver(lines->context, lines->line, lines->fault);
	lines->len = 0;
	lines->fault = NULL;
	lines->has_nul = false;
}

void lines_pause(struct lines *lines)
{
	for (; lines->further_crs; lines->further_crs--)
		end_line(lines);
}

void lines_break(struct lines *lines)
{
	if (lines->len && !lines->fault)
		lines->fault = "it has a pause in it, so it may be parts of two";
}

/*
 * Scales end their lines in LF, CR, or the two in either order. A Windows program that passes
 * CR LF on in text mode makes it CR CR LF.
 */
void lines_take(struct lines *lines, char byte)
{
	char line_end = lines->line_end;

	if (line_end == '\r' && byte == '\r') {
		lines->further_crs++;
		return;
	}

	lines->line_end = '\0';
	if (line_end && is_line_end(byte) && byte != line_end) {
		lines->further_crs = 0;
		return;
	}
	lines_pause(lines);

	if (is_line_end(byte)) {
		lines->line_end = byte;
		end_line(lines);
	} else if (!byte && lines->may_end_in_nul) {
		lines->has_nul = true;
	} else if (!byte || lines->has_nul) {
		lines->fault = "it has a NUL byte";
	} else if (lines->len == sizeof(lines->line) - 1) {
		lines->fault = "it is too long";
	} else {
		lines->line[lines->len++] = byte;
	}
}

void lines_finish(struct lines *lines, bool may_be_cut)
{
	lines_pause(lines);
	if (!lines->len && !lines->fault)
		return;

	if (may_be_cut)
		lines->fault = "it has no line end, so it may be cut off";
	end_line(lines);
}
