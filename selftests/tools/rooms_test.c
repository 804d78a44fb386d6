// SPDX-License-Identifier: GPL-2.0
/* Several feeds in this one process and on one loop, none of which may hold up another. */
#include "feed/feed.h"
#include "feed/file.h"
#include "feed/options.h"
/* The fixture has a longer one, which is sure to count as a pause. */
#undef PAUSE_MS

#include "feed-fixture.h"
#include "network.h"

#define EXIT_SIGN	"ldn-modbus 2 value-type=str5 label=exit refresh-ms=0"
#define DASHES		"------"
#define NOT_ENDED	(-1)

struct running {
	struct feed_setup setup;
	struct feed_file file;
	struct feed *feed;
	int code;
};

static struct running first, second;
static struct loop *loop;
static char complaints[4096];

static void keep_complaint(const char *message)
{
	size_t len = strlen(complaints);

	snprintf(complaints + len, sizeof(complaints) - len, "%s\n", message);
}

static void end_feed(void *owner, enum exit_code code)
{
	struct running *running = owner;

	running->code = code;
	feed_free(running->feed);
}

static void start_feed(struct running *running, const char *file)
{
	const char *error;

	log_to(keep_complaint);
	loop = loop ?: loop_new();
	write_file("/tmp/feed", file, strlen(file));
	*running = (struct running){ NO_OPTIONS, .code = NOT_ENDED };
	error = feed_file_read(&running->file, "/tmp/feed", &running->setup) ?:
		finish_feed_options(&running->setup);
	if (error)
		errx(EXIT_FAILURE, "%s", error);
	running->feed = feed_new(loop, &running->setup, end_feed, running);
}

static void stop_loop(void *unused)
{
	loop_stop(loop);
}

static void run_for(int ms)
{
	struct wake end = { loop, stop_loop };

	wake_after(&end, ms);
	loop_run(loop);
	wake_cancel(&end);
}

/* At a path of its own, so that there can be two. */
static int plug_port_at(const char *path)
{
	int port = plug_port();

	return rename(PORT, path) ? -1 : port;
}

TEST_F(tool, two_feeds_share_nothing)
{
	struct rig_display *other = rig_add(self->rig, EXIT_SIGN);
	int in = plug_port_at("/tmp/in"), out = plug_port_at("/tmp/out"), copy;
	char copied[64] = "";

	start_feed(&first,
		   "scale=sics\ninput=/tmp/in\ndisplay=scale\npublish=/tmp/a\ncopy-to=/tmp/b");
	start_feed(&second,
		   "scale=st-gs\ninput=/tmp/out\ndisplay=exit\npublish=/tmp/c\ncopy-to=/tmp/d");
	run_for(2 * PAUSE_MS);
	copy = open("/tmp/d", O_RDONLY | O_NOCTTY | O_NONBLOCK);

	/* The halves of their frames come by turns. */
	dprintf(in, "S S      11");
	dprintf(out, "ST,GS,+  2.2");
	run_for(20);
	dprintf(in, "111 g\r\n");
	dprintf(out, "22kg\r\n");
	run_for(100);
	EXPECT_LT(0, read(copy, copied, sizeof(copied) - 1));
	EXPECT_STREQ("ST,GS,+  2.222kg\r\n", copied);
	run_for(PAUSE_MS);
	EXPECT_STREQ("11111", rig_view(self->scale)->text);
	EXPECT_STREQ("2.222", rig_view(other)->text);

	close(in);
	run_for(PAUSE_MS);
	EXPECT_EQ(EXIT_MISSING, first.code);
	EXPECT_PART("/tmp/in has gone", complaints);
	EXPECT_STREQ(DASHES, rig_view(self->scale)->text);
	EXPECT_FALSE(rig_exists("/tmp", "a") || rig_exists("/tmp", "b"));

	dprintf(out, "ST,GS,+  3.333kg\r\n");
	run_for(PAUSE_MS);
	EXPECT_EQ(NOT_ENDED, second.code);
	EXPECT_STREQ("3.333", rig_view(other)->text);
	EXPECT_TRUE(rig_exists("/tmp", "c") && rig_exists("/tmp", "d"));
}

TEST_F(tool, a_feed_that_cannot_start_ends_alone)
{
	struct rig_display *other = rig_add(self->rig, EXIT_SIGN);

	start_feed(&first, "exec = echo 1\ndisplay = absent\n");
	start_feed(&second, "exec = sleep 1; echo 2\ndisplay = exit\n");
	run_for(2000);
	EXPECT_EQ(EXIT_MISSING, first.code);
	EXPECT_PART("there is no display 'absent'", complaints);
	EXPECT_EQ(EXIT_OK, second.code);
	EXPECT_STREQ("2", rig_view(other)->text);
}

/* It takes what comes, and never answers. */
static int listen_in_silence(int type, int port)
{
	struct sockaddr_in address = { AF_INET, htons(port), { htonl(INADDR_LOOPBACK) } };
	int fd = socket(AF_INET, type | SOCK_CLOEXEC, 0);

	if (bind(fd, (struct sockaddr *)&address, sizeof(address)) ||
	    (type == SOCK_STREAM && listen(fd, 8)))
		err(EXIT_FAILURE, "port %d", port);
	return fd;
}

TEST_F(tool, a_silent_server_or_resolver_holds_no_other_feed_up)
{
	static const struct {
		const char *file;
		int type, port;
	} slow[] = {
		{ "input = " SERVER "\nregister = 1:0\ndisplay = exit", SOCK_STREAM, SERVER_PORT },
		{ "input = tcp://plc.test:502\nregister = 1:0\ndisplay = exit", SOCK_DGRAM, 53 },
		{ "input = tcp://plc.test:4001\nscale = sics\ndisplay = exit", SOCK_DGRAM, 53 },
	};
	static const char resolver[] = "nameserver 127.0.0.1\n";
	int port = plug_port();
	char text[16];

	ASSERT_NE(NULL, rig_add(self->rig, EXIT_SIGN));
	make_network_private();
	cover_with_empty_folder("/etc");
	write_file("/etc/resolv.conf", resolver, strlen(resolver));
	start_feed(&first, "input = " PORT "\ndisplay = scale\n");
	run_for(PAUSE_MS);

	for (size_t i = 0; i < ARRAY_SIZE(slow); i++) {
		struct pollfd server = { listen_in_silence(slow[i].type, slow[i].port), POLLIN };

		start_feed(&second, slow[i].file);
		for (int line = 0; line < 5; line++) {
			sprintf(text, "%zu%d", i + 1, line);
			dprintf(port, "%s\n", text);
			run_for(150);
			EXPECT_STREQ(text, rig_view(self->scale)->text);
		}
		/* It has been asked, and that wait is still on when the feed goes. */
		EXPECT_EQ(1, poll(&server, 1, 0));
		EXPECT_EQ(NULL, strstr(complaints, "tcp://")) TH_LOG("%s", complaints);
		feed_free(second.feed);
		close(server.fd);
	}

	/* The waits that were left behind end meanwhile. */
	run_for(12000);
	dprintf(port, "7\n");
	run_for(150);
	EXPECT_STREQ("7", rig_view(self->scale)->text);
}

TEST_HARNESS_MAIN
