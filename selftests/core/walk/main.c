// SPDX-License-Identifier: GPL-2.0
/*
 * walk DEPTH ROAMS [INVARIANT [WORDS]]: from each start, plays every sequence of up to so many
 * plain events, and every one of all events that is shorter by one; shortest first. Then it plays
 * so many long ones at random. Each goes on to every ending. It prints the first that breaks an
 * invariant; or the one with that number, and with an event or an ending that has those words.
 */
#include "world.h"

#define ROAM_EVENTS	60
/* A frame for a matrix costs some twenty times as much to simulate. */
#define MATRIX_DEPTH_LESS	1
#define MATRIX_ROAMS_FEWER	20

static struct saved_world saved[ROAM_EVENTS + 1];
static enum event path[ROAM_EVENTS];
static const struct panel *panel;
static unsigned long sequences;
static enum start start;
static const char *sought = "", *words = "";

static bool has_words(unsigned int len, enum ending ending)
{
	while (len--)
		if (strstr(event_names[path[len]], words))
			return true;

	return strstr(ending < ENDINGS ? ending_names[ending] : "", words);
}

/* Whether the path still breaks that invariant without the event at @left_out. */
static bool breaks_without(unsigned int left_out, unsigned int len, enum ending ending,
			   const char *broken)
{
	world_start(panel, start);
	for (unsigned int i = 0; i < len && !oracle.broken; i++)
		if (i != left_out && !world_step(path[i]))
			return false;
	if (ending < ENDINGS && !oracle.broken)
		world_end(ending);

	return oracle.broken == broken;
}

/* Leaves out each event that the failure does not need, and gives the new length. */
static unsigned int shrink(unsigned int len, enum ending ending, const char *broken)
{
	for (unsigned int i = len; i--;) {
		if (!breaks_without(i, len, ending, broken))
			continue;
		memmove(path + i, path + i + 1, (--len - i) * sizeof(*path));
		i = len;
	}

	return len;
}

/* Plays it again, aloud. */
static void fail(unsigned int len, enum ending ending)
{
	const char *broken = oracle.broken;

	if (strncmp(broken, sought, strlen(sought)) || !has_words(len, ending))
		return;

	len = shrink(len, ending, broken);
	printf("On \"%s\" and its %s, %s:\n", panel->line, panel->setting, start_names[start]);
	world_start(panel, start);
	world_is_watched = true;
	for (unsigned int i = 0; i < len; i++) {
		printf("  %s\n", event_names[path[i]]);
		world_step(path[i]);
	}
	if (ending < ENDINGS) {
		printf("  and then %s\n", ending_names[ending]);
		world_end(ending);
	}
	printf("breaks invariant %s\n", broken);
	exit(EXIT_FAILURE);
}

static void try_endings(unsigned int len)
{
	sequences++;
	world_save(&saved[len]);
	for (enum ending ending = 0; ending < ENDINGS; ending++) {
		if (!world_end(ending))
			continue;
		if (oracle.broken)
			fail(len, ending);
		world_restore(&saved[len]);
	}
}

static bool step(unsigned int index, enum event event)
{
	path[index] = event;
	if (!world_step(event))
		return false;
	if (oracle.broken)
		fail(index + 1, ENDINGS);

	return true;
}

static void walk(unsigned int len, unsigned int depth, enum event events)
{
	if (len == depth) {
		try_endings(len);
		return;
	}

	world_save(&saved[len]);
	for (enum event event = 0; event < events; event++) {
		if (!step(len, event))
			continue;
		if (!oracle.broken)
			walk(len + 1, depth, events);
		world_restore(&saved[len]);
	}
}

/* Half of the frames are taken, or little would get anywhere. */
static void roam(unsigned int seed)
{
	unsigned int len = 0, events = seed % 2 ? EVENTS : PLAIN_EVENTS;

	start = rand_r(&seed) % STARTS;
	world_start(panel, start);
	while (len < ROAM_EVENTS && !oracle.broken) {
		unsigned int pick = rand_r(&seed) % (events + OUTCOMES - 2);

		if (step(len, pick < events ? pick : TAKEN) && !(++len % 10) && !oracle.broken)
			try_endings(len);
	}
}

int main(int argc, char **argv)
{
	unsigned int depth, roams;

	assert(argc >= 3);
	depth = atoi(argv[1]);
	roams = atoi(argv[2]);
	sought = argv[3] ?: "";
	words = argc > 4 ? argv[4] : "";
	assert(depth >= MATRIX_DEPTH_LESS && depth <= ROAM_EVENTS);

	for (unsigned int len = 0; len <= depth; len++) {
		for (panel = panels; panel < panels + ARRAY_SIZE(panels); panel++) {
			unsigned int most = depth - (panel->padding ? MATRIX_DEPTH_LESS : 0);

			for (start = 0; start < STARTS && len <= most; start++) {
				world_start(panel, start);
				walk(0, len, len < most ? EVENTS : PLAIN_EVENTS);
			}
		}
	}
	for (panel = panels; panel < panels + ARRAY_SIZE(panels); panel++)
		for (unsigned int i = 0; i < roams / (panel->padding ? MATRIX_ROAMS_FEWER : 1); i++)
			roam(i);

	for (int i = 0; i < INVARIANTS; i++)
		printf("holds: %s\n", invariants[i]);
	printf("%lu sequences\n", sequences);

	return EXIT_SUCCESS;
}
