// SPDX-License-Identifier: GPL-2.0-or-later
/* leddisplay-sim: simulated displays on a serial port or a pty, drawn in the terminal. */
#include <err.h>
#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <stdnoreturn.h>
#include <string.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "panel.h"
#include "port.h"
#include "scale.h"

#define EXIT_USAGE	2
#define MAX_DISPLAYS	256
#define MAX_BAUD	4000000
#define NO_POWER	"no power"
#define TICK_US		50000	/* for watchdogs, flashing and scrolling */

enum color_choice { COLOR_AUTO, COLOR_ALWAYS, COLOR_NEVER };

static struct {
	const char *tty, *pty_link, *format, *snapshot;
	const struct sim_scale_kind *scale;
	unsigned int baud;
	enum color_choice color;
	bool plain, has_switches;
} config;

static struct sim_display *displays[MAX_DISPLAYS];
static bool is_cut[MAX_DISPLAYS];	/* its power */
static size_t display_count;
static struct termios keys_before;
static atomic_bool stopping, resized;

static void print_help(void)
{
	puts("Usage: leddisplay-sim [OPTION]... {TTY | --pty LINK} DISPLAY...\n"
	     "       leddisplay-sim --scale KIND [OPTION]... {TTY | --pty LINK} [LOAD]...\n"
	     "Play the part of LED displays on a serial line, and draw what they show.\n"
	     "\n"
	     "A DISPLAY is 'MODEL ADDRESS [OPTION[=VALUE]]...', as for new_display.\n"
	     "Models: ldn-m1 ldn-modbus ldn-ascii ldn-siwarex ldn-precia ldn-signboard\n"
	     "        ldn-service dnc-modbus dnc-ascii bidisp3 guidance-sign led-485\n"
	     "        led-485-ascii dm56a04 dm36b06 fema-b ranger-d alpha am03127 onbon-bx\n"
	     "\n"
	     "  --scale KIND     play a scale instead: condec, plain, ranger-a, ranger-d,\n"
	     "                   sics, st-gs, toledo, toledo-8217, toledo-brasil, yaohua,\n"
	     "                   yaohua-forward or yaohua-reversed. It settles on each LOAD, as\n"
	     "                   '18.46 t net' or 'over', or else on each line of its input\n"
	     "  --pty LINK       make a pty, and LINK to the end that the master opens\n"
	     "  --baud N         set the speed of TTY\n"
	     "  --format 8E1     set its data bits, parity and stop bits\n"
	     "  --plain          print a line for each change (the default in a pipe)\n"
	     "  --snapshot FILE  also keep the drawn panels in FILE\n"
	     "  --switches       a digit on the input cuts or restores that display's power\n"
	     "  --color WHEN     auto, always or never\n"
	     "  --help           print this and exit\n"
	     "  --version        print the version and exit\n"
	     "\n"
	     "Example: leddisplay-sim --pty /tmp/bus 'ldn-m1 1 digits=6' 'bidisp3 3'");
}

static noreturn void exit_usage(const char *problem)
{
	if (problem)
		warnx("%s", problem);
	fputs("Try 'leddisplay-sim --help'.\n", stderr);
	exit(EXIT_USAGE);
}

static unsigned int parse_baud(const char *text)
{
	char *end;
	long baud = strtol(text, &end, 10);

	if (*end || baud < 1 || baud > MAX_BAUD)
		exit_usage("--baud takes a speed such as 19200");
	return baud;
}

static enum color_choice parse_color(const char *text)
{
	if (!strcasecmp(text, "always"))
		return COLOR_ALWAYS;
	if (!strcasecmp(text, "never"))
		return COLOR_NEVER;
	if (strcasecmp(text, "auto"))
		exit_usage("--color takes auto, always or never");
	return COLOR_AUTO;
}

static void parse_options(int argc, char **argv)
{
	static const struct option options[] = {
		{ "pty", required_argument, NULL, 't' },
		{ "scale", required_argument, NULL, 'w' },
		{ "baud", required_argument, NULL, 'b' },
		{ "format", required_argument, NULL, 'f' },
		{ "plain", no_argument, NULL, 'p' },
		{ "snapshot", required_argument, NULL, 's' },
		{ "switches", no_argument, NULL, 'k' },
		{ "color", required_argument, NULL, 'c' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{}
	};
	int option;

	while ((option = getopt_long(argc, argv, "hV", options, NULL)) != -1) {
		switch (option) {
		case 't':
			config.pty_link = optarg;
			break;
		case 'w':
			config.scale = sim_scale_find_kind(optarg);
			if (!config.scale)
				exit_usage("--scale takes one of the kinds that --help lists");
			break;
		case 'b':
			config.baud = parse_baud(optarg);
			break;
		case 'f':
			if (!sim_port_format_is_valid(optarg))
				exit_usage("--format takes 7 or 8, N, E or O, and 1 or 2, as 8E1");
			config.format = optarg;
			break;
		case 'p':
			config.plain = true;
			break;
		case 'k':
			config.has_switches = true;
			break;
		case 's':
			config.snapshot = optarg;
			break;
		case 'c':
			config.color = parse_color(optarg);
			break;
		case 'h':
			print_help();
			exit(EXIT_SUCCESS);
		case 'V':
			puts("leddisplay-sim " LEDDISPLAY_VERSION);
			exit(EXIT_SUCCESS);
		default:
			exit_usage(NULL);
		}
	}

	if (!config.pty_link && optind < argc)
		config.tty = argv[optind++];
	if (config.scale && !config.pty_link && !config.tty)
		exit_usage("give a port");
	if (!config.scale && optind == argc)
		exit_usage("give a port and at least one display");
	if (config.scale || !isatty(STDOUT_FILENO))
		config.plain = true;
}

static void add_display(const char *spec)
{
	char error[SIM_ERROR_MAX];
	struct sim_display *display;

	if (display_count == MAX_DISPLAYS)
		errx(EXIT_USAGE, "a line takes at most %d displays", MAX_DISPLAYS);
	display = sim_create(spec, error);
	if (!display)
		errx(EXIT_USAGE, "'%s': %s", spec, error);

	for (size_t i = 0; i < display_count; i++)
		if (sim_is_modbus(display) && sim_is_modbus(displays[i]) && sim_address(display) &&
		    sim_address(display) == sim_address(displays[i]))
			errx(EXIT_USAGE, "'%s': another display answers at that address", spec);

	displays[display_count++] = display;
}

static uint64_t time_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000ULL + now.tv_nsec / 1000;
}

/* Output is first made in memory, and goes out only if it differs from the last of its kind. */
struct output {
	FILE *stream;
	char *text, *last;
	size_t size;
};

static FILE *output_begin(struct output *output)
{
	output->stream = open_memstream(&output->text, &output->size);
	if (!output->stream)
		err(EXIT_FAILURE, "cannot draw");
	return output->stream;
}

static bool output_changed(struct output *output)
{
	bool changed;

	if (fclose(output->stream))
		err(EXIT_FAILURE, "cannot draw");
	changed = !output->last || strcmp(output->last, output->text);
	free(output->last);
	output->last = output->text;
	return changed;
}

static bool draw_panels(struct output *output, bool on_terminal)
{
	bool wants_color = on_terminal && !*(getenv("NO_COLOR") ?: "");
	struct sim_panel panel = {
		.out = output_begin(output),
		.now_us = time_us(),
		.animate = on_terminal,
		.use_color = config.color == COLOR_AUTO ? wants_color :
							  config.color == COLOR_ALWAYS,
	};

	for (size_t i = 0; i < display_count; i++)
		if (is_cut[i])
			fprintf(panel.out, "%s %u: " NO_POWER "\n", sim_model(displays[i]),
				sim_address(displays[i]));
		else
			sim_draw_panel(&panel, displays[i]);
	return output_changed(output);
}

/* By a rename, so that a reader never gets half a picture. */
static void update_snapshot(void)
{
	static struct output output;
	char path[PATH_MAX];
	FILE *file;

	if (!config.snapshot || !draw_panels(&output, false))
		return;

	snprintf(path, sizeof(path), "%s.%d", config.snapshot, getpid());
	file = fopen(path, "wx");
	if (!file)
		err(EXIT_FAILURE, "%s", config.snapshot);
	if (fputs(output.last, file) < 0 || fclose(file) || rename(path, config.snapshot)) {
		warn("%s", config.snapshot);
		unlink(path);
		exit(EXIT_FAILURE);
	}
}

static void update_line(size_t index)
{
	static struct output lines[MAX_DISPLAYS];

	if (is_cut[index])
		fprintf(output_begin(&lines[index]), "%s %u: " NO_POWER "\n",
			sim_model(displays[index]), sim_address(displays[index]));
	else
		sim_describe(output_begin(&lines[index]), displays[index], time_us());
	if (output_changed(&lines[index]))
		fputs(lines[index].last, stdout);
}

static void update_screen(void)
{
	static struct output output;
	const char *line;

	if (!draw_panels(&output, true) && !resized)
		return;
	resized = false;

	/* Rows are placed, not fed, so that a short terminal does not scroll. */
	line = output.last;
	for (int row = 1; *line; row++) {
		int len = strcspn(line, "\n");

		printf("\033[%dH%.*s\033[K", row, len, line);
		line += len + 1;
	}
	fputs("\033[J", stdout);
}

static void flush_output(void)
{
	if (fflush(stdout))
		err(EXIT_FAILURE, "standard output");
}

static void tick(void)
{
	update_snapshot();
	if (!config.plain)
		update_screen();
	for (size_t i = 0; config.plain && i < display_count; i++)
		update_line(i);
	flush_output();
}

/* A change is reported before it is acknowledged, so a master that has its reply can look. */
static void feed(int port, size_t index, uint64_t now_us, uint8_t byte)
{
	struct sim_counters before, after;
	uint8_t reply[SIM_FRAME_MAX];
	size_t len;

	sim_get_counters(displays[index], &before);
	len = sim_feed_byte(displays[index], now_us, byte, reply);
	sim_get_counters(displays[index], &after);

	if (after.writes != before.writes) {
		update_snapshot();
		if (config.plain)
			update_line(index);
		flush_output();
	}
	/* As on a wire, a reply that nobody takes is lost. */
	if (len && write(port, reply, len) < 0 && errno != EAGAIN)
		err(EXIT_FAILURE, "cannot reply");
}

static void receive(int port)
{
	uint8_t bytes[SIM_FRAME_MAX];
	ssize_t len = read(port, bytes, sizeof(bytes));
	uint64_t now_us = time_us();

	if (len < 0 && (errno == EAGAIN || errno == EINTR))
		return;
	if (len <= 0)
		errx(EXIT_FAILURE, "%s: the line has gone", config.tty ?: config.pty_link);

	for (ssize_t i = 0; i < len; i++)
		for (size_t index = 0; index < display_count; index++)
			if (!is_cut[index])
				feed(port, index, now_us, bytes[i]);
}

/* False at the end of the input. */
static bool take_key(void)
{
	size_t index;
	char key;

	if (read(STDIN_FILENO, &key, 1) <= 0)
		return false;

	index = key - '1';
	if (key >= '1' && key <= '9' && index < display_count) {
		is_cut[index] = !is_cut[index];
		sim_power_cycle(displays[index], time_us());
	}
	return true;
}

static void serve(int port)
{
	struct pollfd inputs[] = {
		{ port, POLLIN }, { config.has_switches ? STDIN_FILENO : -1, POLLIN },
	};
	uint64_t next_tick_us = 0;

	while (!stopping) {
		uint64_t now_us = time_us();

		if (now_us >= next_tick_us) {
			tick();
			next_tick_us = now_us + TICK_US;
		}
		if (poll(inputs, 2, (next_tick_us - now_us) / 1000 + 1) <= 0)
			continue;
		if (inputs[0].revents)
			receive(port);
		if (inputs[1].revents && !take_key())
			inputs[1].fd = -1;
	}
}

static void on_signal(int number)
{
	if (number == SIGWINCH)
		resized = true;
	else
		stopping = true;
}

static void remove_link(void)
{
	unlink(config.pty_link);
}

static void restore_keys(void)
{
	tcsetattr(STDIN_FILENO, TCSANOW, &keys_before);
}

/* On a terminal, a key counts with no Enter after it. */
static void take_single_keys(void)
{
	struct termios keys;

	if (tcgetattr(STDIN_FILENO, &keys_before))
		return;
	keys = keys_before;
	keys.c_lflag &= ~(ICANON | ECHO);
	tcsetattr(STDIN_FILENO, TCSANOW, &keys);
	atexit(restore_keys);
}

static void restore_terminal(void)
{
	fputs("\033[?7h\033[?25h\n", stdout);
}

int main(int argc, char **argv)
{
	int port;

	parse_options(argc, argv);
	for (int i = optind; i < argc; i++) {
		struct sim_load load;

		if (!config.scale)
			add_display(argv[i]);
		else if (!sim_load_parse(&load, argv[i]))
			errx(EXIT_USAGE, "'%s': " SIM_LOAD_FORM, argv[i]);
	}

	signal(SIGINT, on_signal);
	signal(SIGTERM, on_signal);
	signal(SIGHUP, on_signal);
	signal(SIGWINCH, on_signal);
	signal(SIGPIPE, SIG_IGN);

	port = config.tty ? sim_port_open_tty(config.tty, config.baud, config.format) :
			    sim_port_open_pty(config.pty_link);
	if (port < 0)
		err(EXIT_FAILURE, "%s", config.tty ?: config.pty_link);
	if (config.pty_link)
		atexit(remove_link);
	if (config.has_switches && !config.scale)
		take_single_keys();

	if (!config.plain) {
		/* A picture goes out whole, with the cursor hidden and long rows cut off. */
		static char buffer[1 << 18];

		setvbuf(stdout, buffer, _IOFBF, sizeof(buffer));
		fputs("\033[2J\033[?25l\033[?7l", stdout);
		atexit(restore_terminal);
	}

	if (config.scale)
		sim_scale_play(config.scale, port, config.pty_link, argv + optind, &stopping);
	else
		serve(port);
	return EXIT_SUCCESS;
}
