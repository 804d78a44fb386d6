/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A running feed: what its loop, its listener and its two readers share. */
#ifndef LEDDISPLAYCTL_STATE_H
#define LEDDISPLAYCTL_STATE_H

#include <stdint.h>

#include "feed/feed.h"
#include "feed/timers.h"
#include "scales/sample.h"
#include "scales/scale.h"

struct feed;

/* What makes values of an input's bytes. The members from @caught_up on may be NULL. */
struct reader {
	void (*start_input)(struct feed *feed);
	/* A display has been opened. Whether it has been given a value that still holds. */
	bool (*start_output)(struct feed *feed, size_t display);
	void (*take)(struct feed *feed, const char *bytes, size_t len);
	/* Nothing has come for a while. */
	void (*pause)(struct feed *feed);
	/* There may have been a pause, which went unseen. */
	void (*gap)(struct feed *feed);
	/* Whether bytes that may be so old are to be dropped, and the news that some were. */
	bool (*is_too_old)(struct feed *feed, int64_t age_ms);
	void (*miss)(struct feed *feed);
	void (*end_input)(struct feed *feed);
	/* At TIMER_LOOK, and when a display's status changes. */
	void (*check)(struct feed *feed);
	/* Nothing vouches for the last value any more. */
	void (*disown)(struct feed *feed);

	/* All that was waiting has been taken. */
	void (*caught_up)(struct feed *feed);
	/* At TIMER_SILENCE. */
	void (*rest)(struct feed *feed);
	/* At TIMER_REQUEST. */
	void (*ask)(struct feed *feed);
};

extern const struct reader frame_reader, line_reader;

struct frame_state {
	struct scale scale;
	enum scale_result unshown;	/* the latest of the readings that have come together */
	struct reading reading;
	int64_t reading_ms;		/* of the last; 0 once it has come off */
	int64_t heard_ms;		/* of the last byte */
	bool is_published;		/* and the clients have not been told of its end */
	bool missed;			/* bytes may be lost, and no reading has come since */
};

struct line_state {
	struct lines lines;
	bool joined;			/* the port may be in the middle of a line */
	unsigned long number;
	char *latest;			/* for a display that comes back, and for --hold */
	int64_t latest_ms;
	bool is_held;
	struct {
		bool has_missed_latest;
		bool has_dropped_latest;	/* it came off there, and stays off */
		long long expire_ms;	/* the last but 0 that it was seen to have */
	} displays[MAX_DISPLAYS];
};

struct feed {
	const struct feed_setup *setup;
	const struct reader *reader;
	struct input input;
	struct displays displays;
	struct timers timers;
	int64_t looked_ms;		/* at the input; 0 while its bytes' age does not matter */

	struct sample sample;
	bool told_of_sample;
	bool told_of_silence;
	bool told_of_rival;
	bool told_of_end;
	char last_complaint[LEDDISPLAY_ERROR_SIZE];
	bool any_understood;
	bool any_refused;

	struct frame_state frames;
	struct line_state lines;
};

#endif
