// SPDX-License-Identifier: GPL-2.0
/* The gateway's HTTP, byte by byte. The suite network has real clients. */
#include "feed-fixture.h"
#include "gateway.h"
#include "network.h"

#define READ_ONLY	"http = 8080\n"
#define WITH_TOKEN	READ_ONLY "token-file = token\n"
#define HOST		"Host: localhost:8080\r\n"
#define BEARER		HOST "Authorization: Bearer " TOKEN "\r\n"
#define SCALE		"/api/displays/scale"

static struct run gateway;
static char said[1 << 16];

static void start(const char *config)
{
	make_network_private();
	gateway_start(&gateway, config);
}

static int ask(const char *method, const char *path, const char *headers, const char *body)
{
	int fd = dial(HTTP_AT);

	dprintf(fd, "%s %s HTTP/1.1\r\n%sConnection: close\r\nContent-Length: %zu\r\n\r\n%s",
		method, path, headers, strlen(body), body);
	return fd;
}

/* Gives the status, or 0 for none, and leaves all of the reply in said. */
static int hear(int fd)
{
	ssize_t len = recv(fd, said, sizeof(said) - 1, MSG_WAITALL);

	said[len > 0 ? len : 0] = '\0';
	close(fd);
	return len > 0 ? atoi(said + strlen("HTTP/1.1 ")) : 0;
}

static int get(const char *path)
{
	return hear(ask("GET", path, HOST, ""));
}

static int post(const char *path, const char *body)
{
	return hear(ask("POST", path, BEARER, body));
}

/* Whether a stream has that within 3 s. All that came before is forgotten. */
static bool streams(int fd, const char *part)
{
	int64_t end_ns = rig_now_ns() + 3 * SECOND;
	size_t len = 0;

	for (*said = '\0'; !strstr(said, part) && rig_now_ns() < end_ns; said[len] = '\0') {
		ssize_t got = recv(fd, said + len, sizeof(said) - 1 - len, 0);

		if (got <= 0)
			return false;
		len += got;
	}
	return text_has(said, part);
}

TEST_F(tool, a_write_is_answered_with_its_fate)
{
	start(WITH_TOKEN);
	EXPECT_EQ(200,
		  post(SCALE, "\ufeff{\"Text\": 1.50, \"color\": \"green\", \"blink\": true}"));
	EXPECT_STREQ("1.50", rig_view(self->scale)->text);
	EXPECT_EQ(1, rig_frames(self->rig));

	EXPECT_EQ(422, post(SCALE, "{\"text\": \"1234567\"}"));
	EXPECT_PART("{\"error\":\"text needs 7 digits", said);
	rig_refuse_next(self->scale, 1, 3);
	EXPECT_EQ(422, post(SCALE, "{\"text\": 2}"));
	EXPECT_PART("exception", said);
	rig_mute(self->scale, true);
	EXPECT_EQ(504, post("/api/displays/0", "{\"text\": 3}"));
	EXPECT_EQ(200, get(SCALE));
	EXPECT_PART("\"health\":\"offline\",\"shown\":\"1.50\"", said);
	EXPECT_PART("\"advice\":\"Check its power and its cable.\"", said);
	rig_mute(self->scale, false);
	SHOWS(self->scale, "3");
	EXPECT_EQ(0, run_stop(&gateway, SIGTERM));
}

TEST_F(tool, refusals_change_nothing)
{
	static const struct {
		int status;
		const char *method, *path, *headers, *body, *reason;
	} cases[] = {
		{ 401, "POST", SCALE, HOST, "{\"text\":1}", "WWW-Authenticate: Bearer" },
		{ 401, "POST", SCALE, HOST "Authorization: Bearer " TOKEN "0\r\n", "{\"text\":1}",
		  "wrong" },
		{ 401, "POST", SCALE, HOST "Authorization: Bearer 0123\r\n", "{\"text\":1}",
		  "wrong" },
		{ 401, "POST", SCALE "/identify?token=" TOKEN, HOST, "", "needs" },
		{ 403, "POST", SCALE, BEARER "Origin: http://other.test\r\n", "{\"text\":1}",
		  "a page" },
		{ 403, "POST", SCALE, BEARER "Origin: null\r\n", "{\"text\":1}", "a page" },
		{ 403, "GET", SCALE, "Host: other.test:8080\r\n", "", "add 'hosts = other.test'" },
		{ 403, "GET", "/", "Host: localhost.other.test\r\n", "", "hosts" },
		{ 403, "POST", SCALE, BEARER, "{\"expire_ms\":0}", "not 'expire_ms'" },
		{ 400, "POST", SCALE, BEARER, "text=1", "one JSON object" },
		{ 400, "POST", SCALE, BEARER, "{\"text\":\"1\\u00002\"}", "NUL" },
		{ 404, "POST", "/api/displays/none", BEARER, "{\"text\":1}", "no such display" },
		{ 404, "GET", SCALE "%00", HOST, "", "no such display" },
		{ 404, "GET", "/../token", HOST, "", "no such path" },
		{ 405, "GET", SCALE "/identify", BEARER, "", "Allow: POST" },
		{ 405, "POST", "/metrics", BEARER, "", "Allow: GET" },
	};
	static char large[200000];
	int fd;

	start(WITH_TOKEN "hosts = signs.test\n");
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_EQ(cases[i].status, hear(ask(cases[i].method, cases[i].path,
						    cases[i].headers, cases[i].body)));
		EXPECT_PART(cases[i].reason, said);
		EXPECT_PART("{\"error\":\"", said);
	}
	memset(large, ' ', 20000);
	EXPECT_EQ(413, post(SCALE, large));
	EXPECT_PART("{\"error\":\"", said);
	memset(large, ' ', sizeof(large) - 1);
	EXPECT_EQ(413, post(SCALE, large));

	memset(large, '1', sizeof(large) - 1);
	fd = dial(HTTP_AT);
	dprintf(fd, "POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n");
	send(fd, large, 80000, MSG_NOSIGNAL);
	EXPECT_EQ(1, poll(&(struct pollfd){ fd, POLLRDHUP }, 1, 1000));

	EXPECT_EQ(200, hear(ask("GET", "/", "Host: SIGNS.test.:1\r\n", "")));
	EXPECT_PART("Content-Security-Policy: default-src 'none'", said);
	EXPECT_EQ(200, hear(ask("GET", "/", "Host: [::1]:1\r\nOrigin: https://[::1]:1\r\n", "")));
	EXPECT_EQ(NULL, strcasestr(said, "Access-Control"));
	EXPECT_EQ(0, rig_frames(self->rig));
	run_stop(&gateway, SIGTERM);
	EXPECT_PART("127.0.0.1: HTTP 401", gateway.err);
	EXPECT_EQ(NULL, strstr(gateway.err, "0123"));
}

TEST_F(tool, no_token_no_write_and_no_stranger)
{
	int fd;

	start(READ_ONLY "http-allow = 127.0.0.1\n");
	EXPECT_EQ(403, post(SCALE, "{\"text\":1}"));
	fd = dial_from("127.0.0.2", HTTP_AT);
	dprintf(fd, "GET / HTTP/1.0\r\n\r\n");
	EXPECT_EQ(0, hear(fd));
	EXPECT_EQ(200, get("/"));
	run_stop(&gateway, SIGTERM);
	EXPECT_PART("127.0.0.2: it is not in http-allow", gateway.err);
}

TEST_F(tool, signs_are_portrayed_with_no_frame)
{
	const char *matrix = "/api/displays/a%20b+%C3%A4";

	rig_add(self->rig, "bidisp3 2 label=\"a b+\u00e4\" refresh-ms=0");
	rig_add(self->rig, "guidance-sign 4 label=road refresh-ms=0");
	start(WITH_TOKEN "properties = area*/* band/segments, c*\n");
	EXPECT_EQ(200, post(matrix, "{\"area2/text\":5,\"area2/y\":8,\"area2/color\":\"green\"}"));
	EXPECT_EQ(200, post("/api/displays/road", "{\"band/segments\":\"0-3:red\"}"));
	EXPECT_EQ(403, post(matrix, "{\"clear\":1}"));
	EXPECT_PART("is a command", said);
	EXPECT_EQ(403, post(SCALE, "{\"text\":1}"));
	EXPECT_EQ(403, post(SCALE "/identify", ""));

	rig_sleep_ms(1000);
	rig_clear_log(self->rig);
	EXPECT_EQ(200, get("/api/displays"));
	EXPECT_PART("{\"area\":2,\"shown\":\"5\",\"color\":\"green\"", said);
	EXPECT_PART("\"y\":8", said);
	EXPECT_PART("\"band\":\"0-3:red\"", said);
	EXPECT_PART("\"buses\":[{\"bus\":0", said);
	EXPECT_EQ(200, get("/api/site"));
	EXPECT_EQ(200, get("/metrics"));
	EXPECT_PART("\nleddisplay_displays 3\n", said);
	EXPECT_TRUE(streams(ask("GET", "/api/events", HOST, ""), ": alive"));
	EXPECT_EQ(3, count_parts(said, "data: {"));
	rig_sleep_ms(5000);
	EXPECT_EQ(0, rig_frames(self->rig));
	run_stop(&gateway, SIGTERM);
}

TEST_F_TIMEOUT(tool, events_follow_a_display, 150)
{
	int fd;

	start(READ_ONLY);
	fd = ask("GET", "/api/events", HOST, "");
	EXPECT_TRUE(streams(fd, "\"health\":\"unknown\""));
	CTL(0, "set scale text=12.5 color=red status=kg expire_ms=2000");
	EXPECT_TRUE(streams(fd, "\"shown\":\"12.5\""));
	EXPECT_PART("\"color\":\"red\"", said);
	EXPECT_PART("\"marks\":[\"kg\"]", said);
	EXPECT_TRUE(streams(fd, "\"shown\":\"------\""));

	/* Longer than any other wait of the gateway's. */
	for (int i = 0; i < 140; i++)
		ASSERT_TRUE(streams(fd, ": alive"));
	EXPECT_EQ(NULL, strstr(said, "data:"));
	CTL(0, "set scale brightness=3");
	EXPECT_TRUE(streams(fd, "\"brightness\":3"));
	rig_detach(self->rig);
	EXPECT_TRUE(streams(fd, "\"label\":\"scale\",\"health\":\"absent\""));
	replug(self->rig, "");
	EXPECT_TRUE(streams(fd, "\"health\":\"unknown\""));
	EXPECT_EQ(0, run_stop(&gateway, SIGTERM));
}

TEST_F(tool, a_test_message_ends_and_spares_anothers)
{
	start(WITH_TOKEN);
	ASSERT_EQ(0, rig_write(self->scale->dir, "text", "500"));
	EXPECT_EQ(200, post(SCALE "/identify", ""));
	rig_sleep_ms(9500);
	EXPECT_STREQ("1", rig_view(self->scale)->text);
	rig_sleep_ms(1000);
	EXPECT_STREQ("500", rig_view(self->scale)->text);

	EXPECT_EQ(200, post(SCALE "/identify", ""));
	ASSERT_EQ(0, rig_write(self->scale->dir, "message", "StoP"));
	EXPECT_EQ(422, post(SCALE "/identify", ""));
	rig_sleep_ms(11000);
	EXPECT_STREQ("StoP", rig_view(self->scale)->text);

	ASSERT_EQ(0, rig_write(self->scale->dir, "message", "\n"));
	EXPECT_EQ(200, post(SCALE "/identify", ""));
	run_stop(&gateway, SIGTERM);
	SHOWS(self->scale, "500");
}

TEST_F(tool, what_has_waited_out_a_stall_is_not_lit)
{
	int fd;

	start(WITH_TOKEN);
	kill(gateway.pid, SIGSTOP);
	fd = ask("POST", SCALE, BEARER, "{\"text\":7}");
	rig_sleep_ms(1500);
	kill(gateway.pid, SIGCONT);
	EXPECT_EQ(503, hear(fd));
	EXPECT_EQ(0, rig_frames(self->rig));
	rig_sleep_ms(500);
	EXPECT_EQ(200, post(SCALE, "{\"text\":8}"));
	run_stop(&gateway, SIGTERM);
}

TEST_F(tool, clients_that_stall_or_vanish_hold_nobody_up)
{
	struct rig_display *dead = rig_add(self->rig, "ldn-m1 2 digits=6 label=dead");
	struct linger reset = { .l_onoff = 1 };
	int half = -1;

	start(WITH_TOKEN);
	rig_mute(dead, true);
	for (int i = 0; i < 150; i++) {
		int fd = i % 3 == 2 ? ask("POST", "/api/displays/dead", BEARER, "{\"text\":1}") :
				      ask("GET", i % 3 ? "/api/events" : "/api/displays", HOST, "");

		rig_sleep_ms(i % 4);
		if (i % 2)
			setsockopt(fd, SOL_SOCKET, SO_LINGER, &reset, sizeof(reset));
		if (i % 5)
			close(fd);
		half = dial(HTTP_AT);
		dprintf(half, "POST " SCALE " HTTP/1.1\r\nContent-Length: 9\r\n\r\n{");
	}
	EXPECT_EQ(200, post(SCALE, "{\"text\":4}"));
	EXPECT_EQ(200, get("/api/displays"));

	for (int i = 0; i < 5; i++) {
		send(half, " ", 1, MSG_NOSIGNAL);
		rig_sleep_ms(4500);
	}
	EXPECT_EQ(1, poll(&(struct pollfd){ half, POLLRDHUP }, 1, 0));
	EXPECT_EQ(0, run_stop(&gateway, SIGTERM));
}

TEST_HARNESS_MAIN
