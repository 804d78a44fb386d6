/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Messages, memory and time. */
#ifndef LEDDISPLAY_MQTT_BASICS_H
#define LEDDISPLAY_MQTT_BASICS_H

#include <stdbool.h>
#include <stdint.h>
#include <stdnoreturn.h>

#define EXIT_USAGE	2
#define BYTE_ORDER_MARK	"\xef\xbb\xbf"
#define NEVER		INT64_MAX

void say(const char *format, ...) __attribute((format(printf, 1, 2)));
noreturn void die(int status, const char *format, ...) __attribute((format(printf, 2, 3)));

/* Exits if @pointer is NULL. */
void *allocated(void *pointer);
/* A new string. */
char *format_text(const char *format, ...) __attribute((format(printf, 1, 2)));

/* What follows @prefix in @text, or NULL if it does not start so. */
const char *after_prefix(const char *text, const char *prefix);

/* It goes on while the machine sleeps. */
int64_t now_ms(void);

#endif
