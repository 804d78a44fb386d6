// SPDX-License-Identifier: GPL-2.0-or-later
/* Joining registers into requests, and taking turns among those. */
#include <stdlib.h>
#include <sys/param.h>

#include "buses/raw.h"
#include "common/memory.h"
#include "sources/requests.h"

static unsigned int function_of(const struct register_setup *reg)
{
	if (reg->is_coil)
		return reg->is_input ? READ_DISCRETE : READ_COILS;

	return reg->is_input ? READ_INPUT : READ_HOLDING;
}

static int compare_taps(const void *one, const void *other)
{
	const struct register_setup *first = &(*(const struct tap *const *)one)->reg;
	const struct register_setup *second = &(*(const struct tap *const *)other)->reg;

	return (int)(first->address - second->address) ?:
	       (int)(function_of(first) - function_of(second)) ?:
	       (int)(first->first - second->first);
}

static bool can_join(const struct request *request, const struct register_setup *reg)
{
	return reg->address == request->address && function_of(reg) == request->function &&
	       reg->first <= request->first + request->count &&
	       reg->first + reg->type->registers <= request->first + MAX_REGISTERS;
}

void requests_plan(struct requests *requests, const struct tap *taps)
{
	struct request *request = NULL;
	size_t count = 0;

	for (const struct tap *tap = taps; tap; tap = tap->next)
		count++;
	*requests = (struct requests){
		.list = new_zeroed(count * sizeof(*requests->list)),
		.taps = new_zeroed(count * sizeof(*requests->taps)),
	};
	for (size_t i = 0; taps; taps = taps->next)
		requests->taps[i++] = taps;
	qsort(requests->taps, count, sizeof(*requests->taps), compare_taps);

	for (const struct tap **tap = requests->taps; tap < requests->taps + count; tap++) {
		const struct register_setup *reg = &(*tap)->reg;

		if (!request || !can_join(request, reg)) {
			request = &requests->list[requests->count++];
			*request = (struct request){
				reg->address, function_of(reg), reg->first,
				.taps = tap, .every_ms = (*tap)->every_ms,
			};
		}
		request->count = MAX(request->count,
				     reg->first + reg->type->registers - request->first);
		request->every_ms = MIN(request->every_ms, (*tap)->every_ms);
		request->num_taps++;
	}
}

void requests_free(struct requests *requests)
{
	free(requests->list);
	free(requests->taps);
	*requests = (struct requests){ };
}

/* Among equals, the one that has waited longest. */
static bool comes_before(const struct request *one, const struct request *other)
{
	return one->due_ms != other->due_ms ? one->due_ms < other->due_ms :
					      one->asked_ms < other->asked_ms;
}

static struct request *first_due(struct requests *requests, bool takes_silent)
{
	struct request *first = NULL;

	for (struct request *each = requests->list; each < requests->list + requests->count; each++)
		if ((takes_silent || !each->was_silent) && (!first || comes_before(each, first)))
			first = each;

	return first;
}

/*
 * A silent device keeps the wire for a whole timeout. So between two such waits, each request that
 * is answered and has fallen due gets its turn.
 */
struct request *requests_next(struct requests *requests)
{
	struct request *answered = first_due(requests, false);

	if (answered && answered->due_ms <= requests->waited_until_ms)
		return answered;

	return first_due(requests, true);
}

/*
 * An RTU reply does not say which registers it holds, so a late one could pass for the reply to the
 * device's next request. So a device with several rests for one more timeout, in which that reply
 * is heard and dropped.
 */
void requests_note_silence(struct requests *requests, struct request *request, int64_t now_ms)
{
	request->was_silent = true;
	requests->waited_until_ms = now_ms;
	for (size_t i = 0; i < requests->count; i++) {
		struct request *each = &requests->list[i];

		if (each == request || each->address != request->address)
			continue;
		each->due_ms = MAX(each->due_ms, now_ms + TIMEOUT_S * 1000);
		request->due_ms = MAX(request->due_ms, now_ms + TIMEOUT_S * 1000);
	}
}
