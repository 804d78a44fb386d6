// SPDX-License-Identifier: GPL-2.0-or-later
/* The search for a scale's line. At a wrong speed a scale is still heard, but not as text. */
#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/tcp.h"
#include "scale/find-line.h"
#include "sources/tty.h"
#include "system/stop.h"
#include "text/progress.h"
#include "text/report.h"

/* Two frames of a scale that sends once a second, and a pause. */
#define SAMPLE_MS	2500
#define ANSWER_MS	1500
#define KEY_MS		5000
#define STEP_MS		100

/* So many bytes tell garbage, or are several frames. */
#define ENOUGH_GARBAGE	32
#define ENOUGH_TEXT	(2 * MAX_FRAME_LEN)

/* The likeliest first. */
static const unsigned int speeds[] = {
	9600, 2400, 4800, 1200, 19200, 38400, 57600, 115200, 600, 300,
};

/* The first tells the other formats of ten bits by bit 7. The rest give it framing errors. */
static const char *const formats[] = { "8N1", "8E1", "8O1", "7N1" };

struct search {
	struct input *input;		/* with the line that is being tried */
	const struct port *given;
	const struct scale_kind *asker;
	struct found_line *found;
};

static bool makes_sense(const struct sample *heard)
{
	struct trial trials[NUM_BUILT_IN];
	struct sample sample = *heard;

	sample_strip(&sample);
	if (sample_survey(&sample, SCALE_WEIGHT, trials))
		return true;

	/* A few bytes of garbage can be ASCII by chance, but a frame has digits. */
	for (size_t i = 1; i < sample.len; i++)
		if (is_digit(sample.bytes[i]) && sample.len > 3)
			return sample_is_text(&sample) && !sample_count(&sample, DAMAGED_BYTE);

	return sample_survey(&sample, SCALE_NO_WEIGHT, trials);
}

static bool has_enough(const struct sample *sample)
{
	bool is_garbage = sample_count(sample, DAMAGED_BYTE) * 8 > sample->len;

	return sample->len >= (is_garbage ? ENOUGH_GARBAGE : ENOUGH_TEXT);
}

static void show_progress(const struct search *search, int64_t spent_ms, int64_t limit_ms,
			  const struct sample *sample)
{
	const struct port *port = &search->input->port;
	char caption[64] = "listening";

	if (port->path)
		snprintf(caption, sizeof(caption), "%s at %u %s, %zu bytes",
			 search->asker ? "asking" : "listening", port->baud, port->format,
			 sample->len);
	progress_show(spent_ms < limit_ms ? spent_ms : limit_ms, limit_ms, caption);
}

/* False at the end of the input. */
static bool take_bytes(struct input *input, struct sample *sample, int64_t *heard_ms)
{
	char bytes[INPUT_CHUNK];
	ssize_t len = input_read(input, bytes);

	if (input->has_rival || (len < 0 && input->port.path)) {
		progress_hide();
		die(len < 0 ? EXIT_MISSING : EXIT_FAILED, len < 0 ? "%s has gone" : RIVAL_MESSAGE,
		    input->port.path);
	}
	for (ssize_t i = 0; i < len; i++)
		sample_add(sample, bytes[i]);
	if (len > 0)
		*heard_ms = now_ms();

	return len >= 0;
}

/* For @wait_ms if nothing comes, and else for SAMPLE_MS from the first byte. */
static struct sample take_sample(struct search *search, int wait_ms)
{
	struct input *input = search->input;
	struct sample sample = { .is_wire = input_is_wire(input) };
	int64_t began_ms = now_ms(), limit_ms = wait_ms;
	int64_t heard_ms = began_ms, ask_at_ms = began_ms;

	while (now_ms() - began_ms < limit_ms && !has_enough(&sample)) {
		bool was_empty = !sample.len;

		show_progress(search, now_ms() - began_ms, limit_ms, &sample);
		/* Slowly, so that a pause follows each answer. */
		if (search->asker && now_ms() >= ask_at_ms) {
			input_send(input, search->asker->request, search->asker->request_len);
			ask_at_ms = now_ms() + ANSWER_MS / 3;
		}
		poll(&(struct pollfd){ input->fd, POLLIN }, 1, STEP_MS);
		if (!take_bytes(input, &sample, &heard_ms)) {
			sample_pause(&sample);
			break;
		}
		if (was_empty && sample.len && input->port.path)
			limit_ms = now_ms() - began_ms + SAMPLE_MS;
		if (now_ms() - heard_ms >= PAUSE_MS)
			sample_pause(&sample);
	}
	progress_hide();

	return sample;
}

static struct sample try_line(struct search *search, unsigned int baud, const char *format,
			      int wait_ms)
{
	struct found_line *found = search->found;
	struct input *input = search->input;
	struct sample sample = { };

	input->port.baud = baud;
	input->port.format = format;
	/* A line that the port cannot do is passed over, unless nothing has been heard yet. */
	if (input_set_line(input) &&
	    !(found->sample.len && input->tty && tty_shortfall(input->tty)))
		sample = take_sample(search, wait_ms);

	if (!found->sample.len || makes_sense(&sample)) {
		*found = (struct found_line){ sample, baud, format, search->asker };
		found->format = sample_strip(&found->sample) ?: format;
	}

	return sample;
}

static bool is_found(const struct search *search)
{
	return makes_sense(&search->found->sample);
}

/* With the speed right, a wrong format leaves the digits that it does not damage. */
static bool has_near_speed(const struct sample *sample)
{
	size_t damaged = sample_count(sample, DAMAGED_BYTE), numeric = 0;

	for (size_t i = 0; i < sample->len; i++)
		numeric += is_digit(sample->bytes[i] & 0x7f) || (sample->bytes[i] & 0x7f) == ' ';

	return damaged && (numeric * 4 >= sample->len - damaged);
}

static void try_speed(struct search *search, unsigned int baud, int wait_ms)
{
	const char *given = search->given->format;
	struct sample sample = try_line(search, baud, given ?: formats[0], wait_ms);

	if (given || !(search->given->baud ? sample.len : has_near_speed(&sample)))
		return;
	for (size_t i = 1; i < ARRAY_SIZE(formats) && !is_found(search); i++)
		try_line(search, baud, formats[i], SAMPLE_MS);
}

/* At one speed only: at a wrong one, a request could arrive as the command to zero or to tare. */
static void try_asking(struct search *search, unsigned int baud, const struct scale_kind *asker)
{
	const char *format = search->given->format ?: *asker->format ? asker->format : formats[0];

	search->asker = asker;
	if (asker->request_len && !search->found->sample.len)
		try_line(search, baud, format, ANSWER_MS);
	search->asker = NULL;
}

/* It is held until any end, which gives a tty its own line back. */
static struct input borrowed;

static void give_back(void)
{
	if (borrowed.tty)
		tty_restore(borrowed.tty);
}

static void borrow(const struct port *port)
{
	const char *reason = NULL;

	if (borrowed.is_open) {
		give_back();
		input_close(&borrowed);
	}
	at_any_end(give_back);
	if (is_tcp(port->path))
		input_adopt(&borrowed, port, tcp_connect(port->path, &reason));
	else if (port->path)
		reason = input_open_tty(&borrowed, port, true);
	else
		input_adopt(&borrowed, port, STDIN_FILENO);
	if (reason)
		die(is_tcp(port->path) ? EXIT_MISSING : port_exit_code(errno), "%s: %s", port->path,
		    reason);
}

bool find_line(const struct port *port, const struct scale_kind *asker, struct found_line *found)
{
	struct search search = { &borrowed, port, NULL, found };
	unsigned int first = port->baud ?: speeds[0];

	*found = (struct found_line){ };
	borrow(port);
	if (!port->path) {
		found->sample = take_sample(&search, KEY_MS);
		found->format = sample_strip(&found->sample);
		return is_found(&search);
	}

	if (asker)
		try_asking(&search, first, asker);
	else
		try_speed(&search, first, KEY_MS);
	for (size_t i = 0; !asker && i < NUM_BUILT_IN; i++)
		try_asking(&search, first, built_in_kind(i));

	/* The speed is set in the converter. */
	if (is_tcp(port->path))
		found->baud = 0;
	else if (found->sample.len && !found->asked_as && !port->baud)
		for (size_t i = 1; i < ARRAY_SIZE(speeds) && !is_found(&search); i++)
			try_speed(&search, speeds[i], SAMPLE_MS);

	return is_found(&search);
}
