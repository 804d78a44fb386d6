// SPDX-License-Identifier: GPL-2.0
/*
 * leddisplayctl doctor. Buses and displays are real. A board's device tree, its console and its
 * /etc are folders and files mounted over the machine's own.
 */
#include <sys/mount.h>
#include <sys/stat.h>

#include "fault.h"
#include "tool-fixture.h"

#define TREE	"/sys/firmware/devicetree/base"
#define UART	TREE "/serial@0"

/* The level and id of each finding, as "ok:online note:untried". */
static const char *findings(int expected_code)
{
	char *list = rig_scratch(), *end = list;
	char level[16], id[32];
	int code;

	run.user = NOBODY;
	code = run_whole(&run, "leddisplayctl doctor --json");
	*end = '\0';
	if (code != expected_code)
		end += sprintf(end, "exit code %d", code);
	for (const char *at = run.out; (at = strstr(at, "{\"level\"")); at++)
		if (sscanf(at, "{\"level\":\"%15[a-z]\",\"id\":\"%31[a-z0-9-]", level, id) == 2)
			end += sprintf(end, "%s%s:%s", end > list ? " " : "", level, id);

	return list;
}

/* Runs the command that the latest findings advise, and gives its exit code. */
static int follow_advice(void)
{
	const char *quoted = strstr(run.out, "leddisplayctl ");
	char command[128];

	if (!quoted || sscanf(quoted, "%127[^']", command) != 1)
		return -1;
	run.user = 0;

	return run_whole(&run, "%s", command);
}

#define LOADED		"ok:module-loaded "
#define WITH_BUS	LOADED "ok:bus-present "

static void hide_the_machine(void)
{
	cover_with_empty_folder("/sys/firmware");
	cover_with_empty_folder("/etc");
}

static void put(const char *folder, const char *name, const char *text)
{
	char path[256];

	sprintf(path, "%s/%s", folder, name);
	for (char *slash = path; (slash = strchr(slash + 1, '/')); *slash = '/') {
		*slash = '\0';
		mkdir(path, 0755);
	}
	write_file(path, text, strlen(text));
}

static int pretend_release(const char *release)
{
	put("/tmp", "release", release);

	return mount("/tmp/release", "/proc/sys/kernel/osrelease", NULL, MS_BIND, NULL);
}

TEST_F(tool, a_healthy_bus)
{
	hide_the_machine();
	EXPECT_STREQ(WITH_BUS "note:untried", findings(0));
	EXPECT_EQ(0, rig_frames(self->rig));

	ASSERT_EQ(0, rig_write(self->scale->dir, "text", "1"));
	ASSERT_NE(NULL, rig_add(self->rig, "ldn-ascii 2 checksum=xor0"));
	CTL(0, "doctor");
	EXPECT_STREQ("ok       the module is loaded\n"
		     "ok       bus0 is on ttyWIRE2 at 19200 8E1\n"
		     "ok       display 0 (scale) is online\n"
		     "note     display 1 never replies, by its protocol; frames sent: 0\n"
		     "         If it is dark or wrong, compare the address, speed and options with its menu.\n",
		     run.out);
}

TEST_F(tool, no_replies_and_damaged_ones)
{
	struct rig_display *dead = rig_add_as(self->rig, "ldn-m1 2 digits=6", NULL);

	hide_the_machine();
	ASSERT_NE(NULL, dead);
	rig_inject(self->rig, (struct rig_fault){ .corrupt_reply = true });
	EXPECT_EQ(-EBADMSG, rig_write(self->scale->dir, "text", "1"));
	EXPECT_EQ(-ETIMEDOUT, rig_write(dead->dir, "text", "1"));
	EXPECT_STREQ(WITH_BUS "problem:damaged-replies problem:no-replies", findings(1));
	EXPECT_PART("display 1 has never replied at address 2", run.out);
}

TEST_F_TIMEOUT(tool, the_advised_scan_finds_the_display, 120)
{
	struct rig_display *lost = rig_add(self->rig, "ldn-m1 2 digits=6");

	hide_the_machine();
	ASSERT_NE(NULL, lost);
	rig_lock(self->rig);
	lost->format = (struct wire_format){ 4800, "8E1" };
	rig_unlock(self->rig);
	EXPECT_EQ(-ETIMEDOUT, rig_write(lost->dir, "text", "1"));
	EXPECT_STREQ(WITH_BUS "note:untried problem:no-replies", findings(1));
	EXPECT_PART("A plain scan finds its address", run.out);
	EXPECT_EQ(0, follow_advice());
	EXPECT_PART("2        4800     8E1", run.out);

	/* One of the driver's probes may have reached it while scan had the bus at 4800 baud. */
	ASSERT_EQ(0, rig_write(self->rig->bus, "delete_display", "2"));
	lost = rig_add_as(self->rig, "ldn-m1 3 digits=6", NULL);
	ASSERT_NE(NULL, lost);
	EXPECT_EQ(-ETIMEDOUT, rig_write(lost->dir, "text", "1"));

	/* Beside a display in use, scan would refuse to try other lines. */
	EXPECT_EQ(0, rig_write(self->scale->dir, "text", "1"));
	EXPECT_STREQ(WITH_BUS "ok:online problem:no-replies", findings(1));
	EXPECT_EQ(0, follow_advice());
}

TEST_F(tool, settings_that_no_menu_offers)
{
	static const struct {
		const char *baud, *format, *display, *finding;
	} cases[] = {
		{ "19200", "8N1", "ldn-m1 1 digits=6", "problem:line-not-offered" },
		{ "115200", "8E1", "ldn-m1 1 digits=6", "problem:line-not-offered" },
		{ "9600", "8N1", "ldn-modbus 1", "problem:line-not-offered" },
		{ "38400", "8N1", "ldn-precia 1", "problem:line-not-offered" },
		{ "9600", "8N1", "ldn-signboard 0", "problem:address-not-offered" },
		{ "9600", "8N1", "onbon-bx 1 width=8 height=8 expire-ms=500", "problem:slow-wire" },
		{ "9600", "8E1", "ldn-m1 1 digits=6 label=bus0", "note:odd-label" },
	};
	const char *bus = self->rig->bus;

	hide_the_machine();
	ASSERT_EQ(0, rig_write(bus, "new_display", "ldn-ascii 2"));
	EXPECT_PART("problem:crosstalk", findings(1));
	ASSERT_EQ(0, rig_write(bus, "delete_display", "1"));
	ASSERT_EQ(0, rig_write(bus, "delete_display", "2"));

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		ASSERT_EQ(0, rig_write(bus, "baud", cases[i].baud));
		ASSERT_EQ(0, rig_write(bus, "word_format", cases[i].format));
		ASSERT_EQ(0, rig_write(bus, "new_display", cases[i].display));
		EXPECT_PART(cases[i].finding, findings(*cases[i].finding == 'p'));
		ASSERT_EQ(0, rig_write(bus, "delete_display",
				       rig_read(self->scale->dir, "address")));
	}
}

TEST_F_TIMEOUT(tool, a_display_going_bad, 120)
{
	const char *dir = self->scale->dir;

	hide_the_machine();
	rig_refuse_next(self->scale, 1, 2);
	EXPECT_EQ(-EREMOTEIO, rig_write(dir, "text", "1"));
	EXPECT_STREQ(WITH_BUS "problem:only-exceptions", findings(1));

	rig_inject(self->rig, (struct rig_fault){ .times = 2, .lose_reply = true });
	EXPECT_EQ(0, rig_write(dir, "text", "2"));
	EXPECT_EQ(0, rig_write(dir, "expire_ms", "100"));
	ASSERT_TRUE(RIG_WAIT(rig_contains(dir, "status", "expired"), 1000));
	EXPECT_STREQ(WITH_BUS "note:unreliable note:expired", findings(0));

	EXPECT_EQ(0, rig_write(dir, "expire_ms", "0"));
	rig_mute(self->scale, true);
	EXPECT_EQ(-ETIMEDOUT, rig_write(dir, "text", "3"));
	EXPECT_STREQ(WITH_BUS "problem:went-silent", findings(1));

	ASSERT_EQ(0, rig_write(self->rig->bus, "delete_display", "1"));
	EXPECT_STREQ(WITH_BUS "problem:no-displays", findings(1));
	rig_mute(self->scale, false);
	EXPECT_EQ(0, follow_advice());
}

TEST_F(tool, a_fault)
{
	struct rig_display *sign = rig_add(self->rig, "guidance-sign 2");

	hide_the_machine();
	ASSERT_NE(NULL, sign);
	rig_set_register(sign, 0x1901, 1);
	ASSERT_TRUE(RIG_WAIT(rig_contains(sign->dir, "status", "fault"), 5000));
	EXPECT_STREQ(WITH_BUS "note:untried ok:online problem:fault", findings(1));
	EXPECT_EQ(0, follow_advice());
	EXPECT_PART("fault/", run.out);
}

TEST_F(tool, a_console_on_the_wire)
{
	char chatter[WIRE_BURST_MAX];
	int64_t end_ns = 0;

	hide_the_machine();
	put("/tmp", "active", "tty1 ttyWIRE20 ttyWIRE\n");
	ASSERT_EQ(0, mount("/tmp/active", "/sys/class/tty/console/active", NULL, MS_BIND, NULL));
	EXPECT_STREQ(WITH_BUS "note:untried", findings(0));

	put("/tmp", "active", "tty1 ttyWIRE2\n");
	memset(chatter, 'x', sizeof(chatter));
	ASSERT_EQ(0, rig_write(self->rig->bus, "retries", "0"));
	for (int i = 0; i < 8; i++)
		end_ns = rig_send_bytes(self->rig, end_ns, chatter, sizeof(chatter));
	rig_sleep_ms(10);
	EXPECT_EQ(-ETIMEDOUT, rig_write(self->scale->dir, "text", "1"));
	EXPECT_PART(WITH_BUS "problem:console problem:busy-line", findings(1));
}

TEST_F(tool, the_device_tree)
{
	hide_the_machine();
	ASSERT_EQ(0, rig_detach(self->rig));
	EXPECT_STREQ(LOADED "problem:no-bus", findings(1));
	put(UART, "compatible", "arm,pl011");
	EXPECT_STREQ(LOADED "problem:overlay-missing", findings(1));
	put(UART, "displays/compatible", "leddisplay-bus");
	EXPECT_STREQ(LOADED "problem:bus-refused", findings(1));
	EXPECT_PART("/serial@0/displays: ", run.out);

	put(UART, "bt/compatible", "brcm,bcm43438-bt");
	EXPECT_STREQ(LOADED "problem:bluetooth", findings(1));
	put(UART, "bt/status", "disabled");
	put(UART, "gnss/compatible", "u-blox,neo-8");
	EXPECT_STREQ(LOADED "problem:uart-taken", findings(1));
	put(UART, "gnss/status", "disabled");
	put(UART, "compatible", "brcm,bcm2835-aux-uart");
	put(UART, "status", "disabled");
	EXPECT_STREQ(LOADED "problem:uart-disabled problem:mini-uart", findings(1));
}

TEST_F(tool, a_raspberry_pi_5)
{
	hide_the_machine();
	put(TREE, "gpio/leddisplay-uart3-pins/pin-tx/function", "alt4");
	EXPECT_STREQ(WITH_BUS "note:untried", findings(0));
	put(TREE, "compatible", "brcm,bcm2712");
	EXPECT_STREQ(LOADED "problem:wrong-overlay ok:bus-present note:untried", findings(1));
	EXPECT_PART("dtoverlay=leddisplay-uart2-pi5 ", run.out);

	put(TREE, "gpio/leddisplay-uart3-pins/pin-tx/function", "uart3");
	put(UART, "displays/compatible", "leddisplay-bus");
	put(UART, "linux,rs485-enabled-at-boot-time", "");
	ASSERT_EQ(0, pretend_release("6.12.47+rpt-rpi-2712\n"));
	EXPECT_STREQ(LOADED "problem:bus-refused ok:bus-present note:untried", findings(1));
	ASSERT_EQ(0, pretend_release("6.18.2-v8-16k+\n"));
	EXPECT_PART("problem:bus-refused note:pi5-rs485 ", findings(1));
}

TEST_F(tool, rs485_on_a_uart_whose_rts_is_low)
{
	hide_the_machine();
	put("/etc/leddisplay", "hat.conf", "port = /dev/ttySC0\nrs485 = on\n");
	EXPECT_PART("problem:rs485-polarity", findings(1));
	EXPECT_PART("'rs485 = inverted'", run.out);
	put("/etc/leddisplay", "hat.conf", "port = /dev/ttyS90\nrs485 = on\n");
	EXPECT_PART("note:rs485-polarity", findings(1));
	put("/etc/leddisplay", "hat.conf", "port = /dev/ttySC0\nrs485 = inverted\n");
	EXPECT_STREQ(LOADED "problem:port-missing ok:bus-present note:untried", findings(1));
}

TEST_F(tool, a_file_that_contradicts_the_boards_rs485_mode)
{
	static const char uart[] = "/sys/class/tty/ttyAMA5/uart/of_node";

	hide_the_machine();
	cover_with_empty_folder("/sys/class/tty");
	put(uart, "linux,rs485-enabled-at-boot-time", "");
	put(uart, "rs485-rts-active-low", "");
	put("/sys/class/tty/ttyAMA5/uart/controller/port", "uevent", "");
	ASSERT_EQ(0, symlink("uart/controller/port", "/sys/class/tty/ttyAMA5/device"));
	put("/etc/leddisplay", "hat.conf", "port = /dev/ttyAMA5\nrs485 = on\n");
	EXPECT_PART("problem:rs485-conflict", findings(1));

	/* As before Linux 6.5. */
	unlink("/sys/class/tty/ttyAMA5/device");
	ASSERT_EQ(0, symlink("uart", "/sys/class/tty/ttyAMA5/device"));
	put("/etc/leddisplay", "hat.conf", "port = /dev/ttyAMA5\nrs485 = off\n");
	EXPECT_PART("problem:rs485-conflict", findings(1));
	put("/etc/leddisplay", "hat.conf", "port = /dev/ttyAMA5\n");
	EXPECT_EQ(NULL, strstr(findings(1), "rs485"));
	EXPECT_EQ(0, umount("/sys/class/tty"));
}

TEST_F(tool, brltty_has_taken_the_adapter)
{
	hide_the_machine();
	cover_with_empty_folder("/sys/bus");
	put("/sys/bus/usb/devices/1-2", "idVendor", "1a86\n");
	put("/sys/bus/usb/devices/1-2", "idProduct", "7523\n");
	EXPECT_STREQ(WITH_BUS "note:untried", findings(0));
	put("/etc/udev/rules.d", "85-brltty.rules", "");
	EXPECT_STREQ(LOADED "problem:brltty ok:bus-present note:untried", findings(1));
	put("/sys/bus/usb/devices/1-2/1-2:1.0/ttyUSB0", "uevent", "");
	EXPECT_STREQ(WITH_BUS "note:untried", findings(0));
	EXPECT_EQ(0, umount("/sys/bus"));
}

TEST_F(tool, a_kernel_without_the_module)
{
	hide_the_machine();
	cover_with_empty_folder("/lib/modules");
	ASSERT_EQ(0, pretend_release("6.12.9+rpt-rpi-2712\n"));
	put("/lib/modules/6.12.10+rpt-rpi-v8", "modules.dep", "");
	EXPECT_PART("note:kernel-without-module", findings(0));
	put("/lib/modules/6.12.10+rpt-rpi-2712", "modules.dep", "");
	EXPECT_PART("problem:kernel-without-module", findings(1));
	put("/lib/modules/6.12.10+rpt-rpi-2712", "modules.dep", "updates/leddisplay.ko.xz:\n");
	EXPECT_PART(LOADED "note:kernel-without-module ok:bus", findings(0));

	ASSERT_EQ(0, pretend_release("6.1.80-ti-r34\n"));
	put("/lib/modules/6.1.83-ti-r37", "modules.dep", "");
	EXPECT_PART("problem:kernel-without-module", findings(1));
}

TEST_F(tool, a_file_for_a_bus_of_the_tree)
{
	struct rig *serdev = rig_start(RIG_SERDEV, 0, NULL);
	char text[128];

	ASSERT_NE(NULL, serdev);
	cover_with_empty_folder("/etc");
	sprintf(text, "port = /dev/%s\ndisplay = ldn-m1 1 digits=6\n",
		rig_read(serdev->bus, "port"));
	put("/etc/leddisplay", "uart.conf", text);
	EXPECT_PART("problem:not-attached", findings(1));
	EXPECT_PART("'sudo systemctl restart leddisplay-attach@uart'", run.out);
	run.user = 0;
	CTL(0, "attach --config /etc/leddisplay/uart.conf");
	findings(1);
	EXPECT_EQ(NULL, strstr(run.out, "uart.conf"));
	rig_stop(serdev);
}

/* The machine's own tree, with the wire's two serdev ports. */
TEST_F(tool, a_node_is_matched_with_its_bus)
{
	struct rig *serdev = rig_start(RIG_SERDEV, 0, NULL);

	ASSERT_NE(NULL, serdev);
	findings(1);
	EXPECT_PART("/leddisplay-wire1/displays: the driver has not taken", run.out);
	EXPECT_EQ(NULL, strstr(run.out, "/leddisplay-wire0/"));
	rig_stop(serdev);
}

TEST_F(tool, two_displays_with_one_label)
{
	hide_the_machine();
	ASSERT_NE(NULL, rig_add(self->rig, "ldn-m1 2 digits=6 label=scale"));
	EXPECT_STREQ(WITH_BUS "note:untried note:untried problem:shared-label", findings(1));
}

TEST_F(tool, configuration_files)
{
	hide_the_machine();
	ASSERT_EQ(0, symlink(self->rig->tty, "/tmp/by-id"));
	put("/etc/leddisplay", "a.conf", "port = /tmp/by-id\n");
	put("/etc/leddisplay", "b.conf", "port = /dev/ttyWIRE3\n");
	put("/etc/leddisplay", "c.conf", "port = /dev/absent\n");
	put("/etc/leddisplay", "d.conf", "\nbaud = fast\n");
	EXPECT_STREQ(LOADED
		     "problem:not-attached problem:port-missing problem:bad-config ok:bus-present note:untried",
		     findings(1));
	EXPECT_PART("d.conf:2: baud is a number", run.out);
}

TEST_F(tool, the_module)
{
	hide_the_machine();
	ASSERT_EQ(0, rig_detach(self->rig));
	ASSERT_EQ(0, system("rmmod leddisplay"));
	EXPECT_STREQ("problem:module-not-loaded problem:no-bus", findings(1));

	put("/sys/firmware/efi/efivars", "SecureBoot-8be4df61-93ca-11d2-aa0d-00e098032b8c",
	    "\6\1\1\1\1");
	EXPECT_STREQ("problem:module-not-loaded problem:secure-boot problem:no-bus", findings(1));

	cover_with_empty_folder("/lib/modules");
	EXPECT_STREQ("problem:module-missing problem:no-bus", findings(1));
	ASSERT_EQ(0, pretend_release("5.10.168-ti-r72\n"));
	EXPECT_STREQ("problem:kernel-too-old problem:no-bus", findings(1));
	EXPECT_EQ(0, umount("/lib/modules"));
	EXPECT_EQ(0, system("modprobe leddisplay"));
}

TEST_F(tool, a_text_that_only_may_be_cut_is_named_and_a_menus_format_is_not)
{
	struct rig_display *sign;

	hide_the_machine();
	ASSERT_EQ(0, rig_write(self->rig->bus, "delete_all_displays", "1"));
	sign = rig_add(self->rig, "bidisp3 9");
	ASSERT_EQ(0, rig_write(sign->dir, "text", "12"));
	EXPECT_EQ(NULL, strstr(findings(0), "may-be-cut"));
	ASSERT_EQ(0, rig_write(sign->dir, "text", "Line 1: 1111"));
	EXPECT_PART("note:may-be-cut", findings(0));

	ASSERT_EQ(0, rig_write(self->rig->bus, "delete_all_displays", "1"));
	ASSERT_EQ(0, rig_write(self->rig->bus, "word_format", "8O2"));
	ASSERT_EQ(0, rig_write(self->rig->bus, "new_display", "ldn-ascii 2"));
	EXPECT_EQ(NULL, strstr(findings(0), "not-offered"));
}

TEST_F(tool, it_says_why_nothing_is_lit)
{
	struct rig_display *matrix, *sign;

	hide_the_machine();
	run.user = 0;
	matrix = rig_add(self->rig, "bidisp3 9");
	sign = rig_add(self->rig, "guidance-sign 10");
	CTL(0, "set scale text=1");
	ASSERT_EQ(0, rig_write(matrix->dir, "text", "12"));
	ASSERT_EQ(0, rig_write(sign->dir, "text", "12"));
	run_whole(&run, "leddisplayctl doctor");
	EXPECT_EQ(NULL, strstr(run.out, " is 0"));

	CTL(0, "set scale brightness=0");
	ASSERT_EQ(0, rig_write(sign->dir, "screen_on", "0"));
	ASSERT_EQ(0, rig_write(matrix->dir, "area0/show", "0"));
	CTL(0, "set 1 area1/text=A area1/show=1");
	run_whole(&run, "leddisplayctl doctor");
	EXPECT_PART("(scale) is dark, since its brightness is 0", run.out);
	EXPECT_PART("is dark, since its screen_on is 0", run.out);
	EXPECT_PART("area0/text is not lit, since area0/show is 0", run.out);
	EXPECT_PART("area1/text may not be lit: area1/width is not set", run.out);
}

TEST_HARNESS_MAIN
