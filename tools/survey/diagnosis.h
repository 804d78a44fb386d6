/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What is wrong with a display, and what to try. It only looks. */
#ifndef SURVEY_DIAGNOSIS_H
#define SURVEY_DIAGNOSIS_H

#include "survey/listing.h"

enum level { GOOD, NOTE, PROBLEM };

/* A kind of finding. */
struct remark {
	enum level level;
	const char *id;
	const char *advice;	/* may be NULL */
};

struct diagnosis {
	struct udev_device **displays;	/* all that there are */
	/* For each finding. Its strings last for the call. */
	void (*tell)(void *owner, const struct remark *remark, const char *message);
	void *owner;
};

/* @display is one of its displays. */
void diagnose(const struct diagnosis *diagnosis, struct udev_device *display);

/* NULL if there is none. @node is NULL if the display is not ours to open. */
char *copy_of(struct leddisplay *node, const char *folder, const char *file);

#endif
