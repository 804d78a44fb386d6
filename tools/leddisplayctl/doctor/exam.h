/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What doctor's checks share. They only look: nothing is sent, and no privilege is needed. */
#ifndef LEDDISPLAYCTL_EXAM_H
#define LEDDISPLAYCTL_EXAM_H

#include <stdio.h>

#include "buses/devicetree.h"
#include "survey/diagnosis.h"
#include "system/discover.h"
#include "text/report.h"

#define CONFIG_FOLDER	"/etc/leddisplay/"

struct exam {
	struct udev_device **buses;
	struct udev_device **displays;
	struct tree tree;
	char release[65];	/* of the running kernel */
	struct json_object *json;	/* an array that gets the findings; NULL to print them */
	bool is_discreet;	/* a finding is told by its id, since its words may hold any name */
	char subject[32];	/* of the checks under way, for that */
	unsigned int problems;
};

/* Runs every check. The caller sets only how the findings are told. */
void examine(struct exam *exam);

#define set_subject(exam, ...)	snprintf((exam)->subject, sizeof((exam)->subject), __VA_ARGS__)

__printf(3, 4)
void tell(struct exam *exam, const struct remark *finding, const char *format, ...);

/* Whether @test holds for a line of the file, if there is one. */
bool file_has(const char *path, bool (*test)(const char *line, const char *text), const char *text);
bool has_part(const char *line, const char *part);

/* Returns whether the module is loaded. */
bool check_kernel(struct exam *exam);
void check_board(struct exam *exam, bool loaded);
/* Returns how many there are. */
size_t check_files(struct exam *exam);
void check_feeds(struct exam *exam);
void check_gateway(struct exam *exam);
void check_braille(struct exam *exam);
void check_adapter(struct exam *exam, struct udev_device *bus);
void check_bus(struct exam *exam, struct udev_device *bus);
bool bus_is_console(struct udev_device *bus);

/* For a UART in RS485 mode, whose bus may be NULL. */
void check_pi5_rs485(struct exam *exam, struct udev_device *bus, const char *name);

#endif
