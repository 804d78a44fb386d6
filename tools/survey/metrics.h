/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Prometheus's view of the displays and buses. */
#ifndef SURVEY_METRICS_H
#define SURVEY_METRICS_H

#include <stdio.h>

#include "survey/listing.h"

void write_metrics(FILE *out, struct udev_device **displays, struct udev_device **buses);

#endif
