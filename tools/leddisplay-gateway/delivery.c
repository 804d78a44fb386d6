// SPDX-License-Identifier: GPL-2.0-or-later
/* The driver gives one result for all of a descriptor's changes, so each has a descriptor. */
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "common/memory.h"
#include "delivery.h"

#define MAX_WAIT_MS	15000
/* For each display, so that a silent one cannot use up those of the others. */
#define MAX_DELIVERIES	64

static void decide(struct delivery *delivery, enum fate fate, const char *reason)
{
	struct delivery **place = &delivery->station->deliveries;

	while (*place != delivery)
		place = &(*place)->next;
	*place = delivery->next;
	display_withdraw(delivery->station->display, &delivery->attempt);
	delivery->station = NULL;

	wake_cancel(&delivery->result);
	if (delivery->fd >= 0)
		close(delivery->fd);
	delivery->fate = fate;
	snprintf(delivery->reason, sizeof(delivery->reason), "%s", reason);
	wake_soon(&delivery->end);
}

static enum fate fate_of(int err)
{
	switch (err) {
	case 0:
		return SHOWN;
	case ENODEV:
		return ABSENT;
	case ETIMEDOUT:
	case EBADMSG:
	case EHOSTDOWN:
		return SILENT;
	case EREMOTEIO:
		return REFUSED;
	default:
		return BAD_VALUE;
	}
}

static void conclude(struct delivery *delivery, int err, const char *reason)
{
	decide(delivery, fate_of(err), *reason ? reason : strerror(err));
}

static void fetch_result(void *context)
{
	struct delivery *delivery = context;
	struct leddisplay_result fetched = { };
	int err = ioctl(delivery->fd, LEDDISPLAY_GET_RESULT, &fetched) ? errno : fetched.result;

	if (err != EINPROGRESS)
		conclude(delivery, err, fetched.error);
}

/* False if that decides its fate. */
static bool open_own(struct delivery *delivery)
{
	const struct display *display = delivery->station->display;
	__u32 watched = LEDDISPLAY_WATCH_RESULT;
	struct pollfd held = { display->fd };
	int err = 0;

	delivery->fd = open(leddisplay_path(display->handle), O_RDWR | O_NONBLOCK | O_CLOEXEC);
	if (delivery->fd < 0 || ioctl(delivery->fd, LEDDISPLAY_WATCH, &watched))
		err = errno;

	/* Afterwards: as long as the one that we hold is there, its path is no other's. */
	if (poll(&held, 1, 0))
		decide(delivery, ABSENT, "the display has gone");
	else if (err)
		decide(delivery, ABSENT, err == ENOTTY ? OLD_MODULE : strerror(err));

	return delivery->station;
}

static bool attempt_change(void *context)
{
	struct delivery *delivery = context;
	int err;

	if (delivery->fd < 0 && !open_own(delivery))
		return true;
	if (now_ms() - delivery->since_ms >= MAX_AGE_MS) {
		decide(delivery, TOO_OLD, "it may have waited for a second or more; send it again");
		return true;
	}

	err = set_pairs(delivery->fd, delivery->pairs, LEDDISPLAY_SET_AT_ONCE);
	if (err == EAGAIN)
		return false;

	free(delivery->pairs);
	delivery->pairs = NULL;
	if (err)
		conclude(delivery, err, leddisplay_reason());
	else
		wake_when_writable(&delivery->result, delivery->fd);

	return true;
}

static void end_delivery(void *context)
{
	struct delivery *delivery = context;

	if (delivery->station)
		decide(delivery, delivery->pairs ? TOO_OLD : SILENT,
		       "the display has not answered within 15 s");
	wake_cancel(&delivery->end);
	if (delivery->owner)
		delivery->done(delivery->owner, delivery->fate, delivery->reason);
	free(delivery->pairs);
	free(delivery);
}

struct delivery *deliver(struct station *station, const struct pairs *pairs, int64_t since_ms)
{
	struct delivery *delivery = new_zeroed(sizeof(*delivery));
	struct loop *loop = station->display->loop;
	unsigned int count = 0;

	for (const struct delivery *each = station->deliveries; each; each = each->next)
		count++;
	*delivery = (struct delivery){
		.station = station, dup_pairs(pairs), since_ms, { attempt_change, delivery }, -1,
		{ loop, fetch_result, delivery }, { loop, end_delivery, delivery },
		.next = station->deliveries,
	};
	station->deliveries = delivery;
	wake_after(&delivery->end, MAX_WAIT_MS);

	/* Dashes have room of their own, since they follow just such a refusal. */
	if (count >= (since_ms == NEVER ? 2 : 1) * MAX_DELIVERIES)
		decide(delivery, TOO_OLD, "too many writes are waiting for this display");
	else
		display_attempt(station->display, &delivery->attempt);

	return delivery;
}

void end_deliveries(struct station *station)
{
	while (station->deliveries)
		decide(station->deliveries, ABSENT, "the display has gone");
}
