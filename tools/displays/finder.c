// SPDX-License-Identifier: GPL-2.0-or-later
/* A search is a job: among a few hundred displays, reading the labels takes long. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "common/charset.h"
#include "common/job.h"
#include "common/log.h"
#include "displays/finder.h"

/* udev needs a moment to give a new display to its group. */
#define ACCESS_MS	10000

struct search {
	struct job job;
	enum finder_mode mode;
	struct finding *findings;
	size_t count;
	size_t skipped;		/* the first so many are not to be opened */
};

struct finder {
	enum finder_mode mode;
	const struct finder_listener *listener;
	void *owner;
	struct leddisplay_monitor *monitor;
	struct wake events, start;
	struct wake patience;	/* with displays that cannot be opened */
	bool must_complain;
	struct search *search;	/* NULL unless one is under way */
	bool must_look_again;	/* it may have missed what has happened since it began */
};

void search_name(struct search *search, const char *name, void *tag)
{
	search->findings = allocated(reallocarray(search->findings, search->count + 1,
						  sizeof(*search->findings)));
	search->findings[search->count++] = (struct finding){ dup_text(name), tag };
}

/* With no @device, the library's latest failure says why. */
static void open_finding(struct finding *finding, struct udev_device *device)
{
	finding->display = device ? display_open(device) : NULL;
	if (finding->display)
		return;
	finding->err = errno;
	finding->reason = dup_text(leddisplay_reason());
}

static void find_named(struct finding *finding, struct udev *udev, struct udev_device **devices)
{
	char *label = from_locale(finding->name);
	struct udev_device *device = is_path(finding->name) ?
				     resolve_name(udev, finding->name, DISPLAY) :
				     pick_by_name(devices, label ?: finding->name, DISPLAY);

	open_finding(finding, device);
	udev_device_unref(device);
	free(label);
}

static void find_unless_named(struct search *search, struct udev_device *device)
{
	const char *path = udev_device_get_devnode(device) ?: "";

	for (size_t i = 0; i < search->skipped; i++)
		if (!strcmp(search->findings[i].name, path))
			return;
	search_name(search, path, NULL);
	open_finding(&search->findings[search->count - 1], device);
}

/* Nothing of libudev's may be shared among threads. */
static void run_search(struct job *job)
{
	struct search *search = (struct search *)job;
	struct udev *udev = allocated(udev_new());
	struct udev_device **devices = scan_class(udev, DISPLAY_CLASS);
	int err = errno;

	if (search->mode == FIND_ALL_BUT_NAMED) {
		search->skipped = search->count;
		if (!devices)
			search_name(search, "", NULL);
	}

	for (size_t i = search->skipped; i < search->count; i++) {
		errno = err;
		if (devices)
			find_named(&search->findings[i], udev, devices);
		else
			open_finding(&search->findings[i], NULL);
	}
	for (size_t i = 0; devices && devices[i] && search->mode == FIND_ALL_BUT_NAMED; i++)
		find_unless_named(search, devices[i]);

	if (devices)
		free_devices(devices);
	udev_unref(udev);
}

/* Where no name was asked for, nobody else would tell of a display that stays closed to us. */
static void note_failures(struct finder *finder, const struct search *search)
{
	bool has_failed = false;

	for (size_t i = search->skipped; i < search->count; i++) {
		has_failed |= !search->findings[i].display;
		if (!search->findings[i].display && finder->must_complain)
			complain("%s", search->findings[i].reason);
	}

	if (finder->must_complain || !has_failed)
		wake_cancel(&finder->patience);
	else if (!wake_is_set(&finder->patience))
		wake_after(&finder->patience, ACCESS_MS);
	finder->must_complain = false;
}

static void end_search(struct job *job)
{
	struct search *search = (struct search *)job;
	struct finder *finder = job->owner;

	if (finder) {
		finder->search = NULL;
		if (finder->mode == FIND_ALL_BUT_NAMED)
			note_failures(finder, search);
		finder->listener->find(finder->owner, search->findings + search->skipped,
				       search->count - search->skipped);
		if (finder->must_look_again)
			finder_look(finder);
	}

	for (size_t i = 0; i < search->count; i++) {
		display_free(search->findings[i].display);
		free(search->findings[i].name);
		free(search->findings[i].reason);
	}
	free(search->findings);
	free(search);
}

static void start_search(void *context)
{
	struct finder *finder = context;
	struct search *search = new_zeroed(sizeof(*search));

	finder->must_look_again = false;
	search->job = (struct job){ run_search, end_search, finder };
	search->mode = finder->mode;
	finder->listener->name(finder->owner, search);
	if (!search->count && finder->mode != FIND_ALL_BUT_NAMED) {
		free(search);
		return;
	}

	finder->search = search;
	job_start(&search->job, finder->start.loop);
}

void finder_look(struct finder *finder)
{
	if (finder->search)
		finder->must_look_again = true;
	else if (!wake_is_set(&finder->start))
		wake_after(&finder->start, 0);
}

static void look_and_complain(void *context)
{
	struct finder *finder = context;

	finder->must_complain = true;
	finder_look(finder);
}

static void take_events(void *context)
{
	struct finder *finder = context;

	leddisplay_monitor_drain(finder->monitor);
	finder_look(finder);
}

struct finder *finder_new(struct loop *loop, enum finder_mode mode,
			  const struct finder_listener *listener, void *owner)
{
	struct finder *finder = new_zeroed(sizeof(*finder));

	*finder = (struct finder){
		mode, listener, owner,
		.events = { loop, take_events, finder }, .start = { loop, start_search, finder },
		.patience = { loop, look_and_complain, finder },
	};
	if (mode != FIND_NAMED_ONCE) {
		finder->monitor = leddisplay_monitor_new();
		if (!finder->monitor) {
			complain("%s", leddisplay_reason());
			free(finder);
			return NULL;
		}
		wake_when_readable(&finder->events, leddisplay_monitor_fd(finder->monitor));
	}
	finder_look(finder);

	return finder;
}

void finder_free(struct finder *finder)
{
	if (!finder)
		return;

	wake_cancel(&finder->events);
	wake_cancel(&finder->start);
	wake_cancel(&finder->patience);
	leddisplay_monitor_free(finder->monitor);
	if (finder->search)
		finder->search->job.owner = NULL;
	free(finder);
}
