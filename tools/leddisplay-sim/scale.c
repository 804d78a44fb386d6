// SPDX-License-Identifier: GPL-2.0-or-later
/* A scale's platform: each load swings in, comes to rest, and is sent ten times a second. */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "scale.h"

#define FRAME_MS	100
#define SWING_FRAMES	10
#define LOAD_FRAMES	30	/* before the next argument's turn */
#define MAX_COUNT	999999
#define MAX_DECIMALS	4
#define UNREAD_MAX	128

/* Thousandths of the way that are left, frame by frame. */
static const int swing[SWING_FRAMES] = { 800, 550, 320, 150, 60, 25, 10, 4, 2, 1 };

struct platform {
	struct sim_load load, sent;
	long start;		/* the count from which it is moving */
	unsigned int frames;	/* since the load came */
};

static bool parse_weight(struct sim_load *load, const char *word)
{
	bool negative = *word == '-', has_point = false, has_digit = false;

	for (word += negative || *word == '+'; *word; word++) {
		if ((*word == '.' || *word == ',') && !has_point) {
			has_point = true;
			continue;
		}
		if (*word < '0' || *word > '9')
			return false;
		load->count = load->count * 10 + *word - '0';
		load->decimals += has_point;
		has_digit = true;
		if (load->count > MAX_COUNT || load->decimals > MAX_DECIMALS)
			return false;
	}
	if (negative)
		load->count = -load->count;
	return has_digit;
}

static bool parse_mark(struct sim_load *load, const char *word)
{
	static const char *const units[] = { "g", "kg", "t", "lb", NULL };

	for (const char *const *unit = units; *unit; unit++) {
		if (!strcasecmp(word, *unit)) {
			load->unit = *unit;
			return true;
		}
	}
	load->net = true;
	return !strcasecmp(word, "net");
}

bool sim_load_parse(struct sim_load *load, const char *text)
{
	char word[16];
	int len;

	*load = (struct sim_load){ .unit = "kg" };
	if (sscanf(text, "%15s%n", word, &len) != 1)
		return false;
	load->range = !strcasecmp(word, "over") - !strcasecmp(word, "under");
	if (!load->range && !parse_weight(load, word))
		return false;

	for (text += len; sscanf(text, "%15s%n", word, &len) == 1; text += len)
		if (!parse_mark(load, word))
			return false;
	return true;
}

static void put_on(struct platform *platform, const char *text)
{
	struct sim_load load;

	if (!sim_load_parse(&load, text)) {
		warnx(SIM_LOAD_FORM);
		return;
	}
	platform->start = load.decimals == platform->sent.decimals ? platform->sent.count : 0;
	platform->load = load;
	platform->frames = 0;
}

static void report(const struct sim_scale_kind *kind, const struct sim_load *load)
{
	char digits[SIM_SCALE_FRAME_MAX];

	if (load->range)
		printf("%s: %s\n", kind->name, load->range > 0 ? "over" : "under");
	else
		printf("%s: %s%s %s%s%s\n", kind->name, load->count < 0 ? "-" : "",
		       sim_load_digits(load, digits), load->unit, load->moving ? "" : " stable",
		       load->net ? " net" : "");
	if (fflush(stdout))
		err(EXIT_FAILURE, "standard output");
}

static void step(const struct sim_scale_kind *kind, struct platform *platform)
{
	struct sim_load *sent = &platform->sent;
	bool swings = !platform->load.range && platform->start != platform->load.count;

	*sent = platform->load;
	sent->moving = swings && platform->frames < SWING_FRAMES;
	if (sent->moving)
		sent->count += (platform->start - sent->count) * swing[platform->frames] / 1000;

	if (platform->frames <= (swings ? SWING_FRAMES : 0))
		report(kind, sent);
	if (platform->frames < LOAD_FRAMES)
		platform->frames++;
}

/* Whether the whole of @request has come, over this call and the earlier ones. */
static bool hears(int port, const char *request, size_t *matched)
{
	char byte;

	while (request[*matched] && read(port, &byte, 1) == 1) {
		/* On a pty nothing takes a parity bit off. */
		byte &= 0x7f;
		*matched = byte == request[*matched] ? *matched + 1 : byte == request[0];
	}
	return !request[*matched];
}

/* As on a wire, what nobody takes is lost. A pty would keep it for minutes. */
static void send_frame(const struct sim_scale_kind *kind, const struct sim_load *load, int port,
		       int far_end)
{
	char frame[SIM_SCALE_FRAME_MAX];
	int unread;

	if (!ioctl(far_end, FIONREAD, &unread) && unread > UNREAD_MAX)
		tcflush(far_end, TCIFLUSH);
	tcflush(port, TCIFLUSH);
	if (write(port, frame, kind->frame(load, frame)) < 0 && errno != EAGAIN)
		err(EXIT_FAILURE, "cannot send");
}

void sim_scale_play(const struct sim_scale_kind *kind, int port, const char *pty_link, char **loads,
		    const atomic_bool *stopping)
{
	int far_end = pty_link ? open(pty_link, O_RDONLY | O_NOCTTY | O_CLOEXEC) : -1;
	struct pollfd input = { .fd = *loads ? -1 : STDIN_FILENO, .events = POLLIN };
	struct platform platform = { };
	size_t matched = 0;
	char line[128];

	/* A buffer would hide lines from poll(). */
	setvbuf(stdin, NULL, _IONBF, 0);
	put_on(&platform, *loads ? *loads++ : "0");

	while (!*stopping) {
		if (*loads && platform.frames == LOAD_FRAMES)
			put_on(&platform, *loads++);
		if (poll(&input, 1, 0) > 0) {
			if (fgets(line, sizeof(line), stdin))
				put_on(&platform, line);
			else
				input.fd = -1;
		}

		step(kind, &platform);
		if (hears(port, kind->request ?: "", &matched))
			send_frame(kind, &platform.sent, port, far_end);
		if (kind->answers_once && !kind->request[matched])
			matched = 0;
		poll(NULL, 0, FRAME_MS);
	}
}
