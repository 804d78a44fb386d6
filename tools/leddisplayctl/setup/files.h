/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What setup leaves on the disk. */
#ifndef LEDDISPLAYCTL_FILES_H
#define LEDDISPLAYCTL_FILES_H

#include "doctor/exam.h"
#include "setup/bench.h"

/* Asks before it replaces a file. If it does not write @text, it prints it, and gives false. */
bool save_file(const char *path, const char *text);

/* The instance of a unit for @path: its name, with no folder and no ending. */
const char *unit_of(struct bench *bench, const char *path);

/* The notes and the command report, in the current folder. */
void save_report(struct bench *bench);

/* bus-file.c: asks for a label and an expiry. Gives the label, or NULL if nothing is saved. */
const char *save_display(struct bench *bench);

/* scale.c: offers a scale for that display, and sets @feed to its file. False on failure. */
bool set_up_scale(struct bench *bench, const char *label, const char **feed);

#endif
