// SPDX-License-Identifier: GPL-2.0-or-later
/* One turn: the client's frame, and what its outcome means for retries and back-off. */
#include <linux/string.h>

#include "scheduler/scheduler.h"

/* One miss is no proof of absence, even with no retries. */
#define MIN_MISSES_OFFLINE	2U
#define FIRST_PROBE_MS		250U
#define LONGEST_PROBE_MS	2000U

/* Some 15 s of probes that are not rationed, since a glitch is likelier to end than an absence. */
#define EARLY_PROBES		10

/*
 * A reply does not say which request it answers. After a miss, an address gets no
 * different frame for so many more timeouts, lest a late reply confirm a newer value.
 */
#define QUIET_TIMEOUTS		2

static void count(struct ledd_scheduler *sched, struct ledd_client *client,
		  enum ledd_counter counter)
{
	atomic64_inc(&sched->link.counters[counter]);
	if (counter < LEDD_CLIENT_COUNTERS)
		atomic64_inc(&client->counters[counter]);
}

static void back_off(struct ledd_client *client)
{
	client->offline = true;
	client->early_probes -= !!client->early_probes;
	client->probe_interval_ms = clamp(2 * client->probe_interval_ms, FIRST_PROBE_MS,
					  LONGEST_PROBE_MS);
	client->not_before = max(client->not_before,
				 ktime_add_ms(ktime_get(), client->probe_interval_ms));
}

static void count_miss(struct ledd_scheduler *sched, struct ledd_client *client, int err)
{
	if (err == -EBUSY)
		count(sched, client, LEDD_BUSY_LINE);
	else
		count(sched, client, err == -EBADMSG ? LEDD_DAMAGED_REPLIES : LEDD_TIMEOUTS);

	if (!client->offline)
		client->misses++;
}

static unsigned int retries_of(const struct ledd_scheduler *sched, const struct ledd_client *client)
{
	unsigned int retries = client->no_retries ? 0 : READ_ONCE(sched->retries);

	return READ_ONCE(client->is_leaving) ? max(retries, LEDD_LEAVING_RETRIES) : retries;
}

static void judge_miss(struct ledd_scheduler *sched, struct ledd_client *client,
		       struct ledd_outcome *outcome)
{
	count_miss(sched, client, outcome->err);
	outcome->gave_up = client->offline || client->misses > outcome->retries;
	if (outcome->gave_up && client->misses >= MIN_MISSES_OFFLINE)
		back_off(client);
}

/* Only this thread writes it. */
static void note_slowest(atomic64_t *counters, u32 late_us)
{
	if (late_us > atomic64_read(&counters[LEDD_SLOWEST_REPLY_US]))
		atomic64_set(&counters[LEDD_SLOWEST_REPLY_US], late_us);
}

static void judge_answer(struct ledd_scheduler *sched, struct ledd_client *client)
{
	client->offline = false;
	client->has_answered = true;
	client->misses = 0;
	client->probe_interval_ms = 0;
	client->early_probes = EARLY_PROBES;

	if (sched->reply.len) {
		count(sched, client, LEDD_REPLIES);
		note_slowest(client->counters, sched->reply.late_us);
		note_slowest(sched->link.counters, sched->reply.late_us);
	}
	if (sched->reply.code)
		count(sched, client, LEDD_EXCEPTIONS);
}

static int exchange(struct ledd_scheduler *sched, struct ledd_client *client,
		    unsigned int timeout_ms)
{
	unsigned int rest_ms = max(client->gap_ms, sched->request.rest_ms);
	int err;

	count(sched, client, LEDD_FRAMES_SENT);
	if ((client->misses && !client->offline) || client->was_busy)
		count(sched, client, LEDD_RETRIES);

	err = ledd_link_exchange(&sched->link, &sched->request, timeout_ms, &sched->reply);
	if (rest_ms)
		client->not_before = ktime_add_ms(ktime_get(), rest_ms);
	sched->unanswered = err == -ETIMEDOUT ? client->address : 0;
	sched->unanswered_again = client->misses;

	return err;
}

/* Gives the reply its verdict, and returns the error that goes with that. */
static int judge(const struct ledd_request *request, struct ledd_reply *reply, int err)
{
	reply->verdict = err ? LEDD_DAMAGED : LEDD_TAKEN;
	reply->code = 0;
	if (err || !ledd_is_answered(request->framing, request->address))
		return err;

	request->framing->judge(request, reply);

	return reply->verdict == LEDD_DAMAGED ? -EBADMSG : 0;
}

/*
 * Some devices take whatever follows a request to a dead address for its reply.
 * Turn by turn, each retry of theirs would follow the dead one's, so they get
 * the same frame again at once. If the other address has missed for the first
 * time, many may have gone off together, and each would cost two timeouts. Then
 * only the last retry is spent like this.
 */
static bool may_be_deaf(const struct ledd_scheduler *sched, const struct ledd_client *client)
{
	int retries_left = retries_of(sched, client) - client->misses;

	/* Another's late reply could pass for that of a device whose replies name no address. */
	if (!sched->unanswered || sched->unanswered == client->address ||
	    client->framing->is_anonymous)
		return false;

	return client->offline || retries_left == 1 ||
	       (retries_left > 1 && sched->unanswered_again);
}

/* Gives false if there is no frame to send. */
static bool prepare(struct ledd_scheduler *sched, struct ledd_client *client,
		    enum ledd_leeway leeway)
{
	struct ledd_request *request = &sched->request;

	request->framing = client->framing;
	request->address = client->address;
	request->flags = 0;
	request->rest_ms = 0;
	sched->wants_repeat = false;
	if (!client->ops->prepare(client, request)) {
		if (client->offline)
			back_off(client);
		return false;
	}

	return leeway != LEDD_SAME_FRAME ||
	       (request->len == sched->to_repeat.len &&
		!memcmp(request->bytes, sched->to_repeat.bytes, request->len));
}

static bool is_guard(const struct ledd_scheduler *sched)
{
	return sched->request.flags & LEDD_IS_GUARD;
}

static void note_frame(const struct ledd_scheduler *sched, struct ledd_turn *turn)
{
	turn->had_frame = true;
	turn->had_read |= sched->request.flags & LEDD_IS_READ;
	turn->had_answer |= !sched->missed;
	turn->had_progress |= sched->reply.verdict == LEDD_TAKEN && !is_guard(sched);
}

/* Sends the frame that has been prepared. */
static void serve_frame(struct ledd_scheduler *sched, struct ledd_client *client,
			struct ledd_turn *turn)
{
	struct ledd_outcome outcome = {
		.err = turn->line_err, .retries = retries_of(sched, client),
		.request = &sched->request, .reply = &sched->reply,
	};
	struct ledd_link_settings settings;
	s64 strays = atomic64_read(&sched->link.counters[LEDD_STRAY_REPLIES]);
	bool repeat = may_be_deaf(sched, client);
	unsigned int timeout_ms;

	ledd_link_settings(&sched->link, &settings);
	timeout_ms = client->timeout_ms ?: settings.response_timeout_ms;
	if (!turn->line_err)
		outcome.err = exchange(sched, client, timeout_ms);
	/* A stray reply shows that the other address was only slow. */
	repeat &= outcome.err == -ETIMEDOUT && !(sched->request.flags & LEDD_ONLY_ONCE) &&
		  strays == atomic64_read(&sched->link.counters[LEDD_STRAY_REPLIES]);
	if (repeat) {
		count_miss(sched, client, outcome.err);
		outcome.err = exchange(sched, client, timeout_ms);
	}
	outcome.err = judge(&sched->request, &sched->reply, outcome.err);
	client->was_busy = sched->reply.verdict == LEDD_BUSY;
	sched->missed = outcome.err;
	if (outcome.err == -ENODEV)
		return;

	client->was_blind = turn->leeway == LEDD_BLIND_FRAME;
	if (outcome.err) {
		judge_miss(sched, client, &outcome);
	} else if (client->was_blind) {
		outcome.err = -EINPROGRESS;
		sched->reply.verdict = LEDD_DAMAGED;
	} else {
		judge_answer(sched, client);
	}
	note_frame(sched, turn);
	client->ops->complete(client, &outcome);

	if (turn->line_err || !(client->misses || repeat || turn->leeway != LEDD_ANY_FRAME))
		return;

	sched->wants_repeat = sched->missed && !outcome.gave_up && !client->was_blind &&
			      !(sched->request.flags & LEDD_ONLY_ONCE);
	if (sched->wants_repeat)
		sched->to_repeat = sched->request;

	/* A shorter timeout of the client's own does not make the device any quicker. */
	timeout_ms = max_t(unsigned int, timeout_ms, settings.response_timeout_ms);
	turn->quiet_until = ktime_add_ms(max(ktime_get(), sched->link.reply_until),
					 QUIET_TIMEOUTS * timeout_ms);
}

/* A second guard waits for the next turn, so that no model can make a turn go on. */
void ledd_scheduler_serve(struct ledd_scheduler *sched, struct ledd_client *client,
			  struct ledd_turn *turn)
{
	if (!prepare(sched, client, turn->leeway))
		return;

	serve_frame(sched, client, turn);
	if (!is_guard(sched) || sched->reply.verdict != LEDD_TAKEN)
		return;

	/* A late reply to the guard cannot pass for that to a different request. */
	turn->leeway = LEDD_ANY_FRAME;
	if (prepare(sched, client, turn->leeway) && !is_guard(sched))
		serve_frame(sched, client, turn);
}

/* For a client's complete(): puts the error in words, and returns the errno that users get. */
int ledd_scheduler_explain(const struct ledd_scheduler *sched, int err, u8 address,
			   struct ledd_reason *why)
{
	if (err == -EBADMSG && sched->link.rx.has_misfit) {
		*why = sched->link.rx.misfit;
		return err;
	}

	if (err == -EBADMSG && sched->link.rx.found == LEDD_REPLY) {
		sched->request.framing->explain(&sched->reply, why);
		return err;
	}

	switch (err) {
	case -EBADMSG:
		return ledd_fail(why, err, "only damaged replies from address %u", address);
	case -EBUSY:
		return ledd_fail(why, -ETIMEDOUT,
				 "the line is busy and never falls silent; is a console or another master on it?");
	case -EIO:
		return ledd_fail(why, -ETIMEDOUT, "the port does not send; is flow control on?");
	default:
		return ledd_fail(why, -ETIMEDOUT, "no reply from address %u", address);
	}
}
