/* SPDX-License-Identifier: GPL-2.0 */
/* The soak test's two bad neighbours. Nothing is asked of them, but all is of the others. */
#ifndef SELFTESTS_SOAK_NEIGHBOURS_H
#define SELFTESTS_SOAK_NEIGHBOURS_H

#include "load.h"
#include "soak.h"

#define REFUSER		"ldn-m1 40 digits=6"
#define CHANGELING	"bidisp3 41"
#define LAYOUT_REGISTER	3
#define MISCHIEF_MS	700

static void loop_for_a_while(struct rig_loop *loop)
{
	rig_loop_start(loop);
	rig_sleep_ms(MISCHIEF_MS);
	rig_loop_stop(loop);
}

static void refuse_dashes(struct soak *soak)
{
	rig_write(soak->refuser->dir, "text", "1");
	rig_refuse_next(soak->refuser, UINT_MAX, 0x04);
	loop_for_a_while(&(struct rig_loop){ soak->refuser->dir, "expired", "1", 1 });
	rig_refuse_next(soak->refuser, 0, 0);
}

static void read_a_long_text(struct soak *soak)
{
	char text[TEXT_MAX] = "";

	rig_write(soak->changeling->dir, "text", memset(text, 'x', sizeof(text) - 1));
	loop_for_a_while(&(struct rig_loop){ soak->changeling->dir, "text", .count = 3 });
}

static void come_back_as_another(struct soak *soak)
{
	rig_mute(soak->changeling, true);
	rig_write(soak->changeling->dir, "text", "X");
	rig_power_cycle(soak->changeling);
	rig_set_register(soak->changeling, LAYOUT_REGISTER, 2);
	rig_mute(soak->changeling, false);
	rig_sleep_ms(3 * MISCHIEF_MS);
	rig_set_register(soak->changeling, LAYOUT_REGISTER, 1);
}

static void *neighbours_thread(void *data)
{
	static void (*const mischiefs[])(struct soak *soak) = {
		refuse_dashes, come_back_as_another, read_a_long_text
	};
	struct soak *soak = data;

	while (!soak->calm) {
		pthread_mutex_lock(&soak->neighbours_lock);
		mischiefs[soak->mischiefs++ % ARRAY_SIZE(mischiefs)](soak);
		pthread_mutex_unlock(&soak->neighbours_lock);
		rig_sleep_ms(3 * MISCHIEF_MS);
	}

	return NULL;
}

#endif
