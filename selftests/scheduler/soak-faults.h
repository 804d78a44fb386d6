/* SPDX-License-Identifier: GPL-2.0 */
/* The soak test's far end: it serves each frame, with faults of the line and of the displays. */
#ifndef SELFTESTS_SOAK_FAULTS_H
#define SELFTESTS_SOAK_FAULTS_H

#include "fault.h"
#include "soak.h"

#define ETX		0x03
#define ONBON_START	0xa5
#define ONBON_ADDRESS_AT 8

static void restore_power(struct soak *soak, int64_t due_ns)
{
	for (struct subject *s = soak->subjects; s < soak->subjects + DISPLAYS; s++) {
		if (!s->display->off || s->power_back_ns > due_ns)
			continue;
		rig_power_cycle(s->display);
		rig_mute(s->display, false);
	}
}

/* Half of the cuts last only for one frame, which is seldom for that display. */
static void cut_power(struct soak *soak)
{
	struct subject *subject = &soak->subjects[random_below(&soak->seed, DISPLAYS)];

	rig_mute(subject->display, true);
	subject->power_back_ns = rig_now_ns();
	if (random_below(&soak->seed, 2))
		subject->power_back_ns += random_below(&soak->seed, 4000) * MS;
	soak->power_cycles++;
}

static void begin_failing(struct soak *soak)
{
	static const uint8_t passing[] = { 0x04, 0x0a, 0x0b };
	struct subject *subject = &soak->subjects[random_below(&soak->seed, DISPLAYS)];

	subject->exception = passing[random_below(&soak->seed, ARRAY_SIZE(passing))];
	subject->failing_until_ns = MAX(subject->failing_until_ns,
					rig_now_ns() + random_below(&soak->seed, 2000) * MS);
}

/* An Alpha's checksum is optional, so only parity guards the ETX that announces it. */
static void flip_a_bit(unsigned int *seed, struct wire_burst *request, struct rig_fault *fault)
{
	uint8_t *byte = &request->data[random_below(seed, request->len)];

	fault->lose_request = !request->data[0] && *byte == ETX;
	*byte ^= 1 << random_below(seed, 8);
}

/* Spoils 6 exchanges in 100. */
static bool choose_fault(unsigned int *seed, struct wire_burst *request, struct rig_fault *fault)
{
	static char bytes[4];
	struct rig_noise noise = { bytes, 1 + random_below(seed, sizeof(bytes)) };

	noise.gap_ns = random_below(seed, 6000) * US;
	for (size_t i = 0; i < sizeof(bytes); i++)
		bytes[i] = random_below(seed, 256);

	switch (random_below(seed, 133)) {
	case 0:
		fault->lose_request = true;
		break;
	case 1:
		fault->lose_reply = true;
		break;
	case 2:
		flip_a_bit(seed, request, fault);
		break;
	case 3:
		fault->corrupt_reply = true;
		break;
	case 4:
		fault->lose_first_bytes = 1 + random_below(seed, 4);
		break;
	case 5:
		fault->before = noise;
		break;
	case 6:
		fault->after = noise;
		break;
	case 7:
		fault->delay_ns = (50 + random_below(seed, 240)) * MS;
		break;
	default:
		return false;
	}

	return true;
}

/* Gives the exception for the request, if the display's quirk has one. */
static uint8_t apply_quirk(struct soak *soak, const struct subject *subject, const uint8_t *frame,
			   struct rig_fault *fault)
{
	static const uint8_t exceptions[QUIRKS] = { [REFUSES] = 0x02, [IS_BUSY] = 0x05 };

	if (!subject->model->level_register || frame[1] == 0x03 ||
	    (frame[2] << 8 | frame[3]) != subject->model->level_register)
		return 0;

	soak->quirks += subject->quirk != TAKES;
	fault->lose_request |= subject->quirk == IGNORES;

	return exceptions[subject->quirk];
}

static void serve(struct rig *rig, const struct wire_burst *sent, void *context)
{
	unsigned int index = sent->data[*sent->data == ONBON_START ? ONBON_ADDRESS_AT : 0] -
			     FIRST_ADDRESS;
	struct wire_burst request = *sent;
	struct rig_fault fault = {};
	struct soak *soak = context;
	struct subject *addressed = index < DISPLAYS ? &soak->subjects[index] : NULL;
	uint8_t exception, unheard[SIM_FRAME_MAX];
	int64_t now = rig_now_ns();
	unsigned long writes = 0;
	bool spoilt = false;

	restore_power(soak, now);
	if (!soak->calm) {
		if (!random_below(&soak->seed, 100))
			cut_power(soak);
		if (!random_below(&soak->seed, 100))
			begin_failing(soak);
		if (!random_below(&soak->seed, 20))
			soak->subjects[random_below(&soak->seed, DISPLAYS)].quirk =
				random_below(&soak->seed, QUIRKS);
		spoilt = choose_fault(&soak->seed, &request, &fault);
		soak->faults += spoilt;
	}

	if (addressed) {
		bool fails = now < addressed->failing_until_ns;
		struct exchange *past = &addressed->history[addressed->exchanges++ % HISTORY];

		past->frame = rig_frames(rig);
		memcpy(past->start, sent->data, sizeof(past->start));
		past->fate = addressed->display->off ? "no power" :
			     spoilt || request.collided ? "spoilt" : fails ? "refused" : "served";
		exception = fails ? addressed->exception :
				    apply_quirk(soak, addressed, sent->data, &fault);
		rig_refuse_next(addressed->display, !!exception, exception);
		soak->exceptions += fails;
		writes = rig_counters(addressed->display).writes;
	}

	/* A display's UART would see framing and parity errors in a collision. */
	fault.lose_request |= request.collided;
	soak->heard[rig_frames(rig) % HISTORY] = request;
	rig_serve_with_fault(rig, &request, &fault);
	if (addressed && addressed->twin && rig_counters(addressed->display).writes != writes)
		sim_feed_frame(addressed->twin, rig_now_us(), request.data, request.len, unheard);

	for_each_subject(s, soak)
		observe(soak, s);
}

#endif
