// SPDX-License-Identifier: GPL-2.0
/*
 * A full bus of mixed models, with random faults, concurrent writers of texts that may die, of
 * messages and of settings, two bad neighbours, and a driver that is reloaded under them amid
 * noise. It checks that
 *  - a write succeeds only once the display has had that value or a newer one,
 *  - no display ever shows what nobody wrote to it, or goes back behind a confirmed value,
 *  - a display whose writer has died reaches dashes, and so does each that answers at an unload,
 *  - no green text, area or band outlives its expiry in the same way,
 *  - health is not ok while an expired text is lit, and
 *  - each display reaches its last value within 10 s of the last fault.
 *
 * LEDDISPLAY_SOAK_TRANSACTIONS sets the length and LEDDISPLAY_SEED the seed.
 */
#include <fcntl.h>
#include <signal.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include "soak-faults.h"
#include "soak-neighbours.h"
#include "soak-stale.h"

/* The most transactions between a reload and a pause in which all displays must settle. */
#define ROUND	5000

/* Shorter than an exchange that fails, or two that do not. */
#define WATCH_MS	40

static bool begin_write(struct writer *writer, struct subject *subject, bool is_last)
{
	struct soak *soak = writer->soak;

	rig_lock(soak->rig);
	if (!subject->is_orphan && !soak->reloading) {
		writer->subject = subject;
		writer->value = ++subject->written;
		subject->ended_ns[writer->value % AGES] = 0;
		writer->floor = writer->value;
		writer->begun_ns = rig_now_ns();
		for_each_writer(other, soak)
			if (other->subject == subject)
				writer->floor = MIN(writer->floor, other->value);
		subject->expiry_ns = writer->begun_ns + EXPIRE_MS * MS;
		subject->is_orphan = is_last;
		soak->deaths += is_last;
	}
	rig_unlock(soak->rig);

	return writer->subject;
}

static bool is_explained(const struct writer *writer, int result)
{
	switch (-result) {
	case ETIMEDOUT:
	case EBADMSG:
	case EHOSTDOWN:
	case EOWNERDEAD:
		return true;
	case EREMOTEIO:
		/* The exception may have been on its way. */
		return writer->begun_ns < writer->subject->failing_until_ns + SECOND;
	case ENODEV:
	case ENOENT:
		return writer->soak->reloading;
	default:
		return false;
	}
}

/* Under a message, success promises no more than that the text is kept. */
static bool may_be_hidden(const struct writer *writer)
{
	return writer->begun_ns - MESSAGE_MS * MS < writer->subject->message.ended_ns;
}

static void end_write(struct writer *writer, int result)
{
	struct subject *subject = writer->subject;
	struct soak *soak = writer->soak;

	rig_lock(soak->rig);
	subject->ended_ns[writer->value % AGES] = rig_now_ns();
	if (result != -EREMOTEIO)
		subject->floor = MAX(subject->floor, writer->floor);
	if (result) {
		soak->failed++;
		if (!is_explained(writer, result))
			violation(soak, subject, strerror(-result));
	} else if ((sim_is_modbus(subject->display->sim) || subject->model->is_acked) &&
		   !may_be_hidden(writer)) {
		soak->confirmed++;
		subject->has_fallback = true;
		if (subject->received >= writer->floor)
			subject->confirmed = MAX(subject->confirmed, writer->floor);
		else
			violation(soak, subject, "was confirmed too soon");
	}
	writer->subject = NULL;
	rig_unlock(soak->rig);
}

/* In a process that is killed before, during or after its write. */
static int write_and_die(struct writer *writer, const char *text)
{
	pid_t child = fork();

	if (child < 0)
		return -errno;
	if (!child) {
		rig_write(writer->subject->display->dir, "text", text);
		pause();
	}
	rig_sleep_ms(random_below(&writer->seed, 200));
	kill(child, SIGKILL);
	waitpid(child, NULL, 0);

	return -EOWNERDEAD;
}

/* One at a time on each display. Any error will do, but a success must be true. */
static void dim(struct writer *writer, struct subject *subject)
{
	unsigned int level = 1 + random_below(&writer->seed, LEVELS);
	struct soak *soak = writer->soak;
	bool is_ours;
	int result;

	rig_lock(soak->rig);
	is_ours = !subject->is_being_dimmed && !soak->reloading;
	if (is_ours) {
		subject->is_being_dimmed = true;
		subject->levels_had = rig_view(subject->display)->brightness == level ?
				      1 << level : 0;
	}
	rig_unlock(soak->rig);
	if (!is_ours)
		return;

	result = rig_write_number(subject->display->dir, "brightness", level);
	rig_lock(soak->rig);
	if (!result && subject->model->level_register && !(subject->levels_had & 1 << level))
		violation(soak, subject, "confirmed a brightness that it has not had");
	soak->levels_confirmed += !result;
	soak->levels_failed += !!result;
	subject->is_being_dimmed = false;
	rig_unlock(soak->rig);
}

static void *writer_thread(void *data)
{
	struct writer *writer = data;
	struct soak *soak = writer->soak;
	char text[TEXT_MAX];

	while (!soak->calm) {
		struct subject *subject = &soak->subjects[random_below(&writer->seed, DISPLAYS)];
		/* The first does, so that even a short run has one. */
		bool dies = subject->expires && (!soak->deaths || !random_below(&writer->seed, 20));

		if (!random_below(&writer->seed, 8)) {
			dim(writer, subject);
		} else if (subject->expires && !subject->model->only_numbers &&
			   !random_below(&writer->seed, 6)) {
			write_aside(soak, subject, &subject->message, "message", MESSAGE);
		} else if (subject->model->is_patched && !random_below(&writer->seed, 4)) {
			sprintf(text, "%u", random_below(&writer->seed, 1000));
			write_aside(soak, subject, &subject->count, "area1/text", text);
		} else if (subject->model->has_band && !random_below(&writer->seed, 4)) {
			write_aside(soak, subject, &subject->band, "band/segments", "0-9:green");
		} else if (begin_write(writer, subject, dies)) {
			value_text(subject, writer->value, text);
			end_write(writer, dies ? write_and_die(writer, text) :
					  rig_write(subject->display->dir, "text", text));
		}
		rig_sleep_ms(random_below(&writer->seed, 400));
	}

	return NULL;
}

static void check_orphans(struct soak *soak)
{
	int64_t now = rig_now_ns();

	rig_lock(soak->rig);
	for_each_subject(s, soak) {
		if (!s->is_orphan || now < s->expiry_ns)
			continue;
		if (is_dashes(rig_view(s->display)) && !has_green_text(s))
			soak->orphans_dashed++;
		else if (now > MAX(s->expiry_ns, MAX(s->power_back_ns, s->failing_until_ns)) +
			       PATIENCE_NS)
			violation(soak, s, "did not reach dashes, or is still green");
		else
			continue;
		s->is_orphan = false;
	}
	rig_unlock(soak->rig);
}

static bool is_any_writing(struct soak *soak)
{
	bool is_writing = false;

	rig_lock(soak->rig);
	for_each_writer(w, soak)
		is_writing |= !!w->subject;
	for_each_subject(s, soak)
		is_writing |= s->is_being_dimmed ||
			      MAX(s->message.ended_ns, s->count.ended_ns) == INT64_MAX ||
			      s->band.ended_ns == INT64_MAX;
	rig_unlock(soak->rig);

	return is_writing;
}

/* Most of the time the port has a 16550's FIFO, which costs an emulator far fewer interrupts. */
static void choose_uart(struct soak *soak)
{
	static const struct wire_uart fifo = { .fifo_trigger = 8, .fifo_idle_bits = 44 };

	rig_set_uart(soak->rig, soak->reloads % 10 ? fifo : (struct wire_uart){});
}

static bool unload(struct soak *soak)
{
	struct rig *rig = soak->rig;
	int64_t start_ns = rig_now_ns();
	bool is_gone;

	rig_lock(rig);
	soak->reloading = true;
	for_each_subject(s, soak)
		s->was_online = rig_contains(s->display->dir, "status", "online");
	rig_unlock(rig);

	rig_set_noise(rig, (struct wire_noise){ 200000, .at_random = true, .len = 1 });
	is_gone = !syscall(SYS_delete_module, "leddisplay", O_NONBLOCK);
	rig_set_noise(rig, (struct wire_noise){ });

	rig_lock(rig);
	for_each_subject(s, soak)
		check_send_off(soak, s, start_ns);
	rig_unlock(rig);

	return is_gone && RIG_WAIT(!is_any_writing(soak), 1000);
}

static bool reload(struct soak *soak)
{
	struct rig *rig = soak->rig;
	bool loaded = unload(soak);

	pthread_mutex_lock(&soak->neighbours_lock);
	loaded = loaded && !system("modprobe leddisplay") && !rig_attach(rig, 19200, "8E1");
	soak->reloads++;
	choose_uart(soak);

	for_each_subject(s, soak) {
		/* The manual's remedy for an area that was left hidden in the midst of a text. */
		if (s->model->is_patched &&
		    !rig_get_register(s->display, BIDISP3_AREA(0) + AREA_SHOW))
			rig_power_cycle(s->display);
		if (s->twin)
			sim_set_register(s->twin, BIDISP3_AREA(0) + AREA_SHOW, true);
		loaded = loaded && rig_declare(s->display, s->spec) && set_periods(s);
		memset(s->ended_ns, 0, sizeof(s->ended_ns));
		s->message.ended_ns = 0;
		s->count.ended_ns = 0;
		s->band.ended_ns = 0;
		s->floor = 0;
		s->has_fallback = false;
		s->expiry_ns = rig_now_ns() + EXPIRE_MS * MS;
	}

	loaded = loaded && rig_declare(soak->refuser, REFUSER) &&
		 rig_declare(soak->changeling, CHANGELING);
	pthread_mutex_unlock(&soak->neighbours_lock);

	rig_lock(rig);
	soak->reloading = false;
	rig_unlock(rig);

	return loaded;
}

static bool is_settled(struct subject *subject)
{
	const struct sim_view *view = rig_view(subject->display);

	if (shows_count(subject) || shows_green(subject))
		return false;
	if (subject->expires)
		return is_dashes(view);

	return !subject->floor || (find_value(subject, view->text) >= subject->floor &&
				   !strcmp(view->text, rig_read(subject->display->dir, "text")));
}

static void start_storm(struct soak *soak)
{
	soak->calm = false;
	for_each_writer(w, soak)
		if (pthread_create(&w->thread, NULL, writer_thread, w))
			ksft_exit_fail_msg("cannot start a writer\n");
	if (pthread_create(&soak->neighbours, NULL, neighbours_thread, soak))
		ksft_exit_fail_msg("cannot start the neighbours\n");
}

static void end_storm(struct soak *soak)
{
	int64_t calm_ns = rig_now_ns();

	rig_lock(soak->rig);
	soak->calm = true;
	restore_power(soak, INT64_MAX);
	for_each_subject(s, soak)
		s->failing_until_ns = MIN(s->failing_until_ns, calm_ns);
	rig_unlock(soak->rig);
	for_each_writer(w, soak)
		pthread_join(w->thread, NULL);

	for_each_subject(s, soak) {
		while (!is_settled(s) && rig_now_ns() < calm_ns + PATIENCE_NS)
			rig_sleep_ms(100);
		if (!is_settled(s))
			violation(soak, s, "did not reach its last value");
	}
	soak->longest_settling_ns = MAX(soak->longest_settling_ns, rig_now_ns() - calm_ns);
	pthread_join(soak->neighbours, NULL);
	check_orphans(soak);
}

/* False if the bus falls silent. */
static bool run_until(struct soak *soak, unsigned int transactions)
{
	unsigned int frames;

	while ((frames = rig_frames(soak->rig)) < transactions) {
		for (int ms = 0; ms < 2000; ms += WATCH_MS) {
			rig_sleep_ms(WATCH_MS);
			check_health(soak);
		}
		check_orphans(soak);
		if (rig_frames(soak->rig) == frames)
			return false;
	}

	return true;
}

static unsigned int from_environment(const char *name, unsigned int otherwise)
{
	const char *text = getenv(name);
	unsigned long value;
	char *end;

	if (!text)
		return otherwise;
	value = strtoul(text, &end, 0);
	if (end == text || *end)
		ksft_exit_fail_msg("%s is not a number\n", name);

	return value;
}

FIXTURE(bus) {
	struct soak soak;
};

FIXTURE_SETUP(bus)
{
	struct soak *soak = &self->soak;
	char error[SIM_ERROR_MAX];

	pthread_mutex_init(&soak->neighbours_lock, NULL);
	soak->rig = rig_start(RIG_SERDEV, 19200, "8E1");
	ASSERT_NE(NULL, soak->rig);
	for (unsigned int i = 0; i < DISPLAYS; i++) {
		struct subject *subject = &soak->subjects[i];

		subject->model = &models[i % ARRAY_SIZE(models)];
		subject->address = FIRST_ADDRESS + i;
		/* Each model, with an expiry and without. */
		subject->expires = i < ARRAY_SIZE(models);
		sprintf(subject->spec, "%s %u %s expire-ms=%d", subject->model->name,
			subject->address, subject->model->options, subject->expires * EXPIRE_MS);
		subject->display = rig_add(soak->rig, subject->spec);
		ASSERT_NE(NULL, subject->display);
		ASSERT_TRUE(set_periods(subject));
		if (subject->model->is_patched)
			subject->twin = sim_create(subject->spec, error);
	}
	soak->refuser = rig_add(soak->rig, REFUSER);
	soak->changeling = rig_add(soak->rig, CHANGELING);
	ASSERT_TRUE(soak->refuser && soak->changeling);
}

FIXTURE_TEARDOWN(bus)
{
	rig_stop(self->soak.rig);
	for_each_subject(s, &self->soak)
		sim_destroy(s->twin);
}

TEST_F_TIMEOUT(bus, soak, 24 * 3600)
{
	unsigned int transactions = from_environment("LEDDISPLAY_SOAK_TRANSACTIONS", 1500);
	unsigned int seed = from_environment("LEDDISPLAY_SEED", 1);
	unsigned int round = MIN(transactions / 2, ROUND);
	struct soak *soak = &self->soak;
	struct rig *rig = soak->rig;

	soak->seed = seed;
	for (int i = 0; i < WRITERS; i++)
		soak->writers[i] = (struct writer){ .soak = soak, .seed = rand_r(&soak->seed) };
	rig_set_hook(rig, serve, soak);

	while (rig_frames(rig) < transactions) {
		unsigned int start = rig_frames(rig);
		bool ran;

		start_storm(soak);
		ran = run_until(soak, start + round) && reload(soak) &&
		      run_until(soak, MIN(start + 2 * round, transactions));
		end_storm(soak);
		ASSERT_TRUE(ran);
		if (!(soak->reloads % 10))
			ksft_print_msg("%u transactions, %u violations\n", rig_frames(rig),
				       soak->violations);
	}

	ksft_print_msg("seed %u: %u transactions, %u faults, %u power cycles, %u exceptions\n",
		       seed, rig_frames(rig), soak->faults, soak->power_cycles, soak->exceptions);
	ksft_print_msg("%u reloads, %u writers died, %u of their displays reached dashes\n",
		       soak->reloads, soak->deaths, soak->orphans_dashed);
	ksft_print_msg("%u writes confirmed, %u failed, settled within %lld ms\n",
		       soak->confirmed, soak->failed, soak->longest_settling_ns / MS);
	ksft_print_msg("%u brightnesses confirmed, %u failed, %u frames met a quirk\n",
		       soak->levels_confirmed, soak->levels_failed, soak->quirks);
	ksft_print_msg("%u messages, %u counts, %u sightings of an expired text, %u send-offs\n",
		       soak->messages, soak->counts, soak->expired_sightings, soak->sent_off);
	ksft_print_msg("%u spells of a bad neighbour, %u sightings of green\n", soak->mischiefs,
		       soak->green_sightings);
	EXPECT_EQ(0U, soak->violations);
	EXPECT_GE(soak->mischiefs, 3U);
	EXPECT_GT(soak->green_sightings, 0U);
	EXPECT_GT(MIN(soak->messages, soak->counts), transactions / 1000);
	EXPECT_GT(MIN(soak->expired_sightings, soak->sent_off), 0U);
	EXPECT_GT(soak->levels_confirmed, transactions / 200);
	EXPECT_GT(soak->quirks, transactions / 500);
	EXPECT_GT(soak->confirmed, transactions / 10);
	EXPECT_GT(soak->faults, transactions / 100);
	EXPECT_GT(soak->exceptions, transactions / 1000);
	EXPECT_GT(soak->orphans_dashed, transactions / 5000);
}

TEST_HARNESS_MAIN
