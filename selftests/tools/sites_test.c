// SPDX-License-Identifier: GPL-2.0
/* The boards of sites.md, from that page's own files. It sets the machine's clock. */
#include <sys/stat.h>
#include <sys/timex.h>

#include "common/embed.h"
#include "feed-fixture.h"
#include "network.h"

#define DASHES		"------"
#define FOLDER		"/etc/leddisplay/"
#define BY_ID		"/dev/serial/by-id"
#define PLC_HOST	"127.0.0.2"
#define IO_HOST		"127.0.0.3"
#define MODBUS_PORT	502
#define UNKNOWN_US	16000000

/* Long enough for all pages to have had their turn. */
#define ROUND_MS	15000

#define WITHIN_A_ROUND(expected, test) do { \
	bool has_come = RIG_WAIT(test, ROUND_MS); \
\
	EXPECT_EQ(expected, has_come) TH_LOG("it shows '%s'", rig_view(self->sign)->text); \
} while (0)
#define COMES(words)	WITHIN_A_ROUND(true, rig_shows(self->sign, words))
#define STAYS(test)	WITHIN_A_ROUND(false, !(test))
#define NEVER(words)	STAYS(!rig_shows(self->sign, words))

EMBED(page, "Documentation/sites.md");

FIXTURE(site) {
	struct rig *rig;
	struct rig_display *sign;
	struct plc *plc;
	pid_t plc_pid;
	struct run attach;
	time_t boot_s;
};

static void tell_of_sync(long greatest_us, long estimated_us)
{
	struct timex state = {
		.modes = ADJ_MAXERROR | ADJ_ESTERROR, .maxerror = greatest_us,
		.esterror = estimated_us,
	};

	if (adjtimex(&state) < 0)
		err(EXIT_FAILURE, "adjtimex");
}

/* The kernel then takes it for not synchronised. */
static void set_clock(const char *utc)
{
	struct tm time = { };

	if (!strptime(utc, "%F %T", &time) ||
	    clock_settime(CLOCK_REALTIME, &(struct timespec){ timegm(&time) }))
		err(EXIT_FAILURE, "%s", utc);
}

static void sync_clock(const char *utc)
{
	set_clock(utc);
	tell_of_sync(0, 0);
}

static void copy_from_page(const char *name, const char *ending)
{
	const char *start, *end;
	char fence[128];

	sprintf(fence, "```ini " FOLDER "%s%s\n", name, ending);
	start = strstr(page, fence);
	if (!start)
		errx(EXIT_FAILURE, "the page has no %s", fence);
	start += strlen(fence);
	end = strstr(start, "```");
	sprintf(fence, FOLDER "%s%s", name, ending);
	write_file(fence, start, end - start);
}

static void start_feed(const char *name)
{
	run_start(&run, "env TZ=CET-1CEST,M3.5.0,M10.5.0/3 %s " FOLDER "%s.feed",
		  "leddisplayctl feed --reconnect --config", name);
}

static void start_site(FIXTURE_DATA(site) * self, const char *name, const char *link,
		       const char *sign)
{
	copy_from_page(name, ".conf");
	copy_from_page(name, ".feed");
	self->sign = rig_add_as(self->rig, NULL, sign);
	if (!self->sign || symlink(self->rig->tty, link))
		err(EXIT_FAILURE, "%s", link);
	start_feed(name);
	run_start(&self->attach, "leddisplayctl attach --config " FOLDER "%s.conf", name);
}

static bool is_off(struct rig_display *sign)
{
	const char *text = rig_view(sign)->text;

	return *text && !text[strspn(text, "-")];
}

static bool is_off_in_red(struct rig_display *sign)
{
	return is_off(sign) && rig_view(sign)->color == SIM_RED;
}

FIXTURE_SETUP(site)
{
	make_mounts_private();
	make_network_private();
	unbind_serdev_buses();
	cover_with_empty_folder("/tmp");
	cover_with_empty_folder("/etc");
	mkdir(FOLDER, 0755);
	mkdir("/dev/serial", 0755);
	cover_with_empty_folder("/dev/serial");
	mkdir(BY_ID, 0755);
	write_text("/etc/hosts", PLC_HOST " plc\n" IO_HOST " io-module\n");
	write_text("/etc/nsswitch.conf", "hosts: files\n");

	self->boot_s = time(NULL) - rig_now_ns() / SECOND;
	self->plc = plc_new();
	self->plc_pid = run_plc_at(self->plc, PLC_HOST, MODBUS_PORT);
	self->rig = rig_start(RIG_BARE_TTY, 0, NULL);
	ASSERT_NE(NULL, self->rig);
}

FIXTURE_TEARDOWN(site)
{
	run_stop(&self->attach, SIGTERM);
	rig_stop(self->rig);
	clock_settime(CLOCK_REALTIME, &(struct timespec){ self->boot_s + rig_now_ns() / SECOND });
}

TEST_F_TIMEOUT(site, andon, 300)
{
	struct plc *module = plc_new();
	pid_t module_pid = run_plc_at(module, IO_HOST, MODBUS_PORT);
	unsigned int by_day;

	self->plc->holding[100] = 400;
	self->plc->holding[101] = 310;
	set_clock("2026-01-05 20:59:00");
	start_site(self, "andon", BY_ID "/usb-ANDON", "bidisp3 1");
	COMES("310/400");
	COMES("-90 78%");
	EXPECT_EQ(SIM_YELLOW, rig_view(self->sign)->color);
	self->plc->holding[101] = 402;
	COMES("402/400");
	COMES("+2 101%");
	EXPECT_EQ(SIM_GREEN, rig_view(self->sign)->color);

	sync_clock("2026-01-05 20:59:57");
	rig_sleep_ms(2000);
	by_day = rig_view(self->sign)->brightness;
	rig_sleep_ms(2000);
	EXPECT_LT(rig_view(self->sign)->brightness, by_day / 2);
	sync_clock("2026-01-06 04:59:59");
	EXPECT_TRUE(RIG_WAIT(rig_view(self->sign)->brightness == by_day, 2000));

	self->plc->holding[100] = 0;
	COMES("402/0");
	EXPECT_TRUE(RIG_WAIT(is_off(self->sign), 4500));
	COMES("402/0");

	kill_server(self->plc_pid);
	rig_sleep_ms(1000);
	STAYS(is_off_in_red(self->sign));
	module->coils[0] = 1;
	COMES("STOP");
	run_plc_at(self->plc, PLC_HOST, MODBUS_PORT);
	STAYS(rig_shows(self->sign, "STOP") && rig_view(self->sign)->color == SIM_RED);
	module->coils[0] = 0;
	COMES("402/0");

	kill(module_pid, SIGSTOP);
	rig_sleep_ms(2000);
	STAYS(is_off_in_red(self->sign));
	kill(module_pid, SIGCONT);
	COMES("402/0");

	run_stop(&run, SIGKILL);
	EXPECT_TRUE(RIG_WAIT(is_off_in_red(self->sign), 3300));
}

TEST_F_TIMEOUT(site, days_since_the_last_accident, 400)
{
	struct rig_display *probe = rig_add_as(self->rig, NULL, "bidisp3 2");

	rig_set_register(probe, 100, 217);
	copy_from_page("last-accident", "");
	set_clock("2026-03-28 22:59:00");
	start_site(self, "safety", BY_ID "/usb-SAFETY", "ldn-modbus 1 value-type=str5");
	COMES("22 C");
	STAYS(rig_shows(self->sign, "22 C") || is_off(self->sign));
	EXPECT_TRUE(run_prints(&run, "the clock has not been synchronised"));

	sync_clock("2026-03-28 22:59:40");
	COMES("27 d");
	COMES("23.59");
	rig_sleep_ms(10000);
	COMES("28 d");
	COMES("0.00");

	/* Summer time begins, and the day that has 23 hours ends. */
	sync_clock("2026-03-29 00:59:45");
	COMES("1.59");
	rig_sleep_ms(15000);
	COMES("3.00");
	sync_clock("2026-03-29 21:59:45");
	COMES("28 d");
	rig_sleep_ms(15000);
	COMES("29 d");

	/* The feed restarts after a day with no time server. */
	run_stop(&run, SIGKILL);
	EXPECT_TRUE(RIG_WAIT(is_off(self->sign), 3300));
	tell_of_sync(UNKNOWN_US, 0);
	start_feed("safety");
	COMES("29 d");

	write_text(FOLDER "last-accident", "2026-03-30\n");
	COMES("0 d");
	unlink(FOLDER "last-accident");
	rig_sleep_ms(1000);
	NEVER("0 d");

	COMES("22 C");
	rig_set_register(probe, 100, 0x8000);
	rig_sleep_ms(1000);
	STAYS(!strchr(rig_view(self->sign)->text, 'C'));
	rig_set_register(probe, 100, -35);
	COMES("-4 C");
	rig_mute(probe, true);
	rig_sleep_ms(2000);
	NEVER("-4 C");
	run_stop(&run, SIGTERM);
}

TEST_F_TIMEOUT(site, takt, 200)
{
	self->plc->holding[102] = 65;
	start_site(self, "takt", BY_ID "/usb-TAKT", "ldn-modbus 1 value-type=str5");
	COMES(DASHES);
	STAYS(is_off(self->sign));

	self->plc->holding[101]++;
	COMES("1.05");
	EXPECT_EQ(SIM_GREEN, rig_view(self->sign)->color);
	rig_sleep_ms(6500);
	EXPECT_STREQ("0.59", rig_view(self->sign)->text);
	/* A step of the wall clock is nothing to it. */
	set_clock("2020-01-01 00:00:00");
	kill_server(self->plc_pid);
	EXPECT_TRUE(RIG_WAIT(is_off_in_red(self->sign), 400));
	rig_sleep_ms(5000);
	run_plc_at(self->plc, PLC_HOST, MODBUS_PORT);
	ASSERT_TRUE(RIG_WAIT(!is_off(self->sign), 1000));
	EXPECT_TRUE(rig_shows(self->sign, "0.54") || rig_shows(self->sign, "0.53"));

	self->plc->holding[102] = 3;
	self->plc->holding[101]++;
	COMES("0.03");
	COMES("0.00");
	STAYS(rig_shows(self->sign, "0.00") && rig_view(self->sign)->color == SIM_RED);
	self->plc->holding[101]++;
	COMES("0.03");

	run_stop(&run, SIGKILL);
	EXPECT_TRUE(RIG_WAIT(is_off_in_red(self->sign), 3300));
}

static pid_t start_life_counter(struct plc *plc)
{
	pid_t pid = fork_server();

	for (; !pid; sleep(1))
		plc->holding[111]++;
	return pid;
}

static pid_t start_scale(int port)
{
	pid_t pid = fork();

	if (!pid)
		prctl(PR_SET_PDEATHSIG, SIGKILL);
	for (; !pid; usleep(200000))
		dprintf(port, "ST,GS,+  18460kg\r\n");
	return pid;
}

TEST_F_TIMEOUT(site, messages_that_a_plc_picks, 200)
{
	pid_t life = start_life_counter(self->plc), scale;
	int port = plug_port();

	ASSERT_EQ(0, symlink(PORT, BY_ID "/usb-SCALE"));
	start_site(self, "dock", BY_ID "/usb-DOCK", "onbon-bx 1 width=128 height=16");
	ASSERT_TRUE(is_listening(port));
	scale = start_scale(port);
	COMES("Wait");
	self->plc->holding[110] = 2;
	COMES("Load 18460 kg");

	kill(scale, SIGSTOP);
	EXPECT_TRUE(RIG_WAIT(is_off(self->sign), 3200));
	self->plc->holding[110] = 1;
	COMES("Drive on");

	kill(life, SIGSTOP);
	EXPECT_TRUE(RIG_WAIT(is_off(self->sign), 5700));
	STAYS(is_off(self->sign));
	kill(life, SIGCONT);
	COMES("Drive on");

	kill_server(self->plc_pid);
	EXPECT_TRUE(RIG_WAIT(is_off(self->sign), 1700));
	self->plc->holding[110] = 3;
	run_plc_at(self->plc, PLC_HOST, MODBUS_PORT);
	COMES("Leave");

	run_stop(&run, SIGKILL);
	EXPECT_TRUE(RIG_WAIT(is_off(self->sign), 6200));
}

TEST_F(site, touch_starts_a_timer_that_outlasts_a_restart)
{
	sync_clock("2026-01-05 12:00:00");
	write_text("/tmp/start", "");
	start_site(self, "takt", BY_ID "/usb-TAKT", "ldn-modbus 1 value-type=str5");
	run_stop(&run, SIGTERM);
	write_text(FOLDER "t.feed",
		   "[value f]\nfile = /tmp/start\n[show takt]\ntext = {since(f)}\n");
	rig_sleep_ms(5000);
	start_feed("t");
	COMES("6");
	ASSERT_EQ(0, utimensat(AT_FDCWD, "/tmp/start", NULL, 0));
	COMES("1");
	run_stop(&run, SIGTERM);

	set_clock("2026-01-05 13:00:00");
	start_feed("t");
	EXPECT_TRUE(run_prints(&run, "the clock has not been synchronised"));
	COMES(DASHES);
	run_stop(&run, SIGTERM);
}

TEST_HARNESS_MAIN
