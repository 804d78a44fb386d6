// SPDX-License-Identifier: GPL-2.0
/* leddisplayctl try: against the manuals' frames, and against the module on the timed wire. */
#include <fcntl.h>
#include <sys/stat.h>

#include "models.h"
#include "models/am03127-template.h"
#include "properties.h"
#include "random.h"
#include "run.h"

#define MOST_PROPERTIES	512
#define MOST_CHANGES	200
#define MOST_PAIRS	3

static struct run run = { .user = NOBODY };

#define TRY(code, ...)	EXPECT_RUN(code, "leddisplayctl try " __VA_ARGS__)

TEST(gives_the_frames_of_the_manuals)
{
	static const struct {
		const char *arguments, *frame;
	} worked[] = {
		{ "'ldn-m1 1 digits=6' text=123.4",
		  "01 10 00 00 00 05 0A 00 02 00 00 34 33 32 31 20 20 5F 87" },
		{ "'ldn-m1 17 digits=4' text=-8.5 brightness=2 blink=1 alarm=1",
		  "11 10 00 00 00 04 08 00 02 02 09 35 38 2D 20 CA DC" },
		{
			"'ldn-modbus 1 value-type=int dp-mode=1' text=-12.34 brightness=15 color=green 'status=kg stable'",
			"01 10 00 00 00 03 06 2F 00 04 12 FB 2E 83 06",
		},
		{ "'ldn-modbus 1 value-type=long dp-mode=1' text=1000.00 blink=1",
		  "01 10 00 00 00 04 08 00 01 04 00 00 01 86 A0 94 E6" },
		{ "'ldn-modbus 1 value-type=ilong dp-mode=1' text=1000.00 blink=1",
		  "01 10 00 00 00 04 08 00 01 04 00 86 A0 00 01 4F 94" },
		{ "'ldn-modbus 1 digits=5 value-type=str1' text=12345 blink=1",
		  "01 10 00 00 00 07 0E 00 01 00 00 00 31 00 32 00 33 00 34 00 35 C8 61" },
		{ "'ldn-modbus 1 digits=5 value-type=str2' text=12345 blink=1",
		  "01 10 00 00 00 07 0E 00 01 00 00 00 35 00 34 00 33 00 32 00 31 7D 63" },
		{ "'ldn-modbus 1 digits=5 value-type=str3' text=12345 blink=1",
		  "01 10 00 00 00 07 0E 00 01 00 00 31 00 32 00 33 00 34 00 35 00 C8 BA" },
		{ "'ldn-modbus 1 digits=5 value-type=str4' text=12345 blink=1",
		  "01 10 00 00 00 07 0E 00 01 00 00 35 00 34 00 33 00 32 00 31 00 0B 0D" },
		{ "'ldn-modbus 1 digits=5 value-type=str5' text=12345 blink=1",
		  "01 10 00 00 00 05 0A 00 01 00 00 31 32 33 34 35 00 68 57" },
		{ "'ldn-modbus 1 digits=5 value-type=str6' text=12345 blink=1",
		  "01 10 00 00 00 05 0A 00 01 00 00 32 31 34 33 00 35 4B 96" },
		{ "'ldn-modbus 1 digits=5 value-type=str7' text=12345 blink=1",
		  "01 10 00 00 00 05 0A 00 01 00 00 00 35 34 33 32 31 AA E7" },
		{ "'ldn-modbus 1 digits=5 value-type=str8' text=12345 blink=1",
		  "01 10 00 00 00 05 0A 00 01 00 00 35 00 33 34 31 32 D3 02" },
		{ "'dnc-modbus 1' text=4.2 brightness=15",
		  "01 10 00 00 00 03 06 0F 00 02 00 34 32 70 D2" },
		{ "'ldn-ascii 0 digits=4' text=12.34",
		  "02 31 32 2E 33 34 03" },
		{ "'ldn-ascii 1 digits=4 checksum=xor0' text=12.34",
		  "02 30 31 31 32 2E 33 34 32 39 03" },
		{ "'ldn-ascii 1 digits=4 checksum=xor1' text=12.34",
		  "02 30 31 31 32 2E 33 34 32 42 03" },
		{ "'ldn-ascii 1 digits=4 checksum=lrc8' text=12.34",
		  "02 30 31 31 32 2E 33 34 41 35 03" },
		{
			"'ldn-ascii 26 digits=4 config-bytes=3 dp-mode=1 status-byte end-marker=crlf' text=12.34 brightness=7 alarm=1 'status=t net'",
			"02 31 41 30 37 30 38 30 34 32 33 31 32 33 34 0D 0A",
		},
		{ "'ldn-siwarex 1' text=-123.45",
		  "02 30 31 20 2D 31 32 33 2E 34 35 20 20 20 03" },
		{ "'ldn-signboard 1' text=12345",
		  "1F 30 31 31 32 33 34 35 33 30 04" },
		{
			"'ldn-precia 0' text=1234 'status=kg stable'",
			"01 02 30 34 30 32 30 30 02 30 31 30 30 31 32 33 34 2E 6B 67 20 02 30 32 30 30 30 30 30 30 2E 6B 67 20 02 30 33 30 30 31 32 33 34 2E 6B 67 20 30 35 0D 0A",
		},
		{ "'bidisp3 1' area1/text=5€",
		  "01 10 04 1A 00 03 06 00 35 00 A4 00 00 1F E2" },
		{ "'guidance-sign 1' 'clock=2007-09-24 14:52:00'",
		  "01 10 10 09 00 04 08 20 07 09 24 14 52 00 00 34 91" },
		{ "'guidance-sign 1' band/segments=0-9:red",
		  "01 10 17 00 00 05 0A 00 01 00 01 00 00 00 0A 00 01 AA 64" },
	};

	for_each(example, worked) {
		TRY(0, "%s", example->arguments);
		ASSERT_NE(NULL, strchr(run.out, '\n'));
		EXPECT_STREQ("", strchr(run.out, '\n') + 1);
		*strchr(run.out, '\n') = '\0';
		EXPECT_STREQ(example->frame, run.out);
	}
}

TEST(refuses_as_the_driver_does)
{
	TRY(3, "'ldn-m1 1 digits=4' text=12345");
	EXPECT_STREQ("", run.out);
	EXPECT_PART("5 digits", run.err);
	TRY(3, "'ldn-m1 1' text=1");
	EXPECT_PART("digits", run.err);
	TRY(3, "--json --stdin 'ldn-m2 1'");
	EXPECT_PART("{\"errno\":22,\"error\":\"there is no model 'ldn-m2'", run.out);
	EXPECT_PART("\"frames\":[],\"properties\":{}}\n", run.out);
	TRY(3, "'ldn-m1 1 digits=4' text=%04096d", 1);
	EXPECT_PART("text is longer than 4095 bytes", run.err);
	TRY(3, "'ldn-m1 1 digits=4' %0100d=1", 1);
	TRY(3, "'ldn-m1 1 digits=4' %063d\u00e9=1", 1);
	EXPECT_PART("01'\n", run.err);
	TRY(2, "'ldn-m1 1 digits=4' text");
}

TEST(takes_the_width_of_a_sign)
{
	TRY(3, "'bidisp3 1' text=123456789012345678");
	TRY(0, "--width 128 'bidisp3 1' text=123456789012345678");
	TRY(2, "--width 100 'bidisp3 1'");
	TRY(2, "--width 64 'alpha 1'");
}

TEST(answers_each_line_before_the_next)
{
	run_start(&run, "leddisplayctl try --json --stdin 'ldn-m1 1 digits=4'");
	EXPECT_TRUE(run_prints(&run, "\"has_text\":{\"value\":false}"));
	run_send(&run, "\ufeff{\"Text\": \"1,5\", \"expire-ms\": \"9\"}\r\n\r\n");
	EXPECT_TRUE(run_prints(&run, "\"expire_ms\":{\"value\":9}"));
	run_send(&run, "{\"text\":\"12345\"}");
	EXPECT_EQ(3, run_finish(&run));
	EXPECT_PART("{\"errno\":34,", run.out);
}

TEST(a_sign_can_refuse_because_of_an_earlier_change)
{
	run_start(&run, "leddisplayctl try --stdin 'guidance-sign 1' virtual_link=1");
	run_send(&run, "{\"brightness\":\"4\"}\n");
	EXPECT_EQ(3, run_finish(&run));
	EXPECT_PART("Modbus exception 01", run.err);
}

TEST(stops_at_a_line_that_is_no_change)
{
	static const char *const lines[] = {
		"text=1\n", "[]\n", "{\"text\":1.50}\n", "{\"text\":null}\n", "{\"text\":\"1\"\n",
		"{\"text\":\"1\\u00002\"}\n", "{\"text\":\"1\"}{\"text\":\"2\"}\n",
	};

	for_each(line, lines) {
		run_start(&run, "leddisplayctl try --stdin 'ldn-m1 1 digits=4'");
		run_send(&run, *line);
		EXPECT_EQ(2, run_finish(&run));
		EXPECT_STREQ("", run.out);
		EXPECT_PART("line 1", run.err);
	}

	run_start(&run, "leddisplayctl try --stdin 'ldn-m1 1 digits=4'");
	EXPECT_EQ(4, write(run.input, "\0{}\n", 4));
	EXPECT_EQ(2, run_finish(&run));
	EXPECT_PART("line 1 has a NUL", run.err);
}

/* A line for the driver, and that of the simulated display if it differs; "" for none. */
static const struct setup {
	const char *line, *sim;
} setups[] = {
	{ "ldn-m1 1 digits=6 label=\"gate 2\" expire-blink=1" },
	{ "ldn-m1 0 digits=4", "" },
	{ "ldn-modbus 2 value-type=long dp-mode=1" },
	{ "ldn-modbus 3 value-type=str5" },
	{ "ldn-ascii 4 config-bytes=3 dp-mode=1 status-byte checksum=lrc8" },
	{ "ldn-siwarex 5" },
	{ "ldn-precia 0" },
	{ "ldn-signboard 6" },
	{ "ldn-service 0" },
	{ "dnc-modbus 7" },
	{ "dnc-ascii 8" },
	{ "bidisp3 9" },
	{ "bidisp3 0", "" },
	{ "guidance-sign 10" },
	{ "alpha 11" },
	{ "alpha 12 erase ask-ms=0" },
	{ "am03127 13" },
	{ "onbon-bx 14 width=64 height=16" },
	{ "generic-modbus 15 digits=4 number-reg=0 point-reg=1:0-5", "fema-b 15 digits=4" },
	{ "generic-ascii 16 digits=4 prefix=\\x02%2a suffix=\\x03", "" },
	{ "generic-text 17 num-chars=13 " AM03127_FRAME AM03127_CODES, "am03127 17" },
	{ "led-485 18 digits=4" },
	{ "led-485-ascii 19 digits=4" },
	{ "dm56a04 20" },
	{ "dm36b06 21" },
	{ "fema-b 22 digits=6" },
	{ "ranger-d 0" },
};

TEST(no_model_is_left_out)
{
	EXPECT_RUN(0, "leddisplayctl models");
	strtok(run.out, "\n");
	for (char *row; (row = strtok(NULL, "\n"));) {
		bool is_tried = false;

		for_each(setup, setups)
			is_tried |= !strncmp(setup->line, row, strcspn(row, " ") + 1);
		EXPECT_TRUE(is_tried)
			TH_LOG("%s", row);
	}
}

/* One display of the module, and what try is to print for the same changes. */
struct twin {
	struct rig *rig;
	int fd;
	struct leddisplay_property properties[MOST_PROPERTIES];
	unsigned int count;
	unsigned int frames_seen;
};

static void put_string(FILE *out, const char *text)
{
	fputc('"', out);
	for (; *text; text++) {
		if ((unsigned char)*text < ' ')
			fprintf(out, "\\u%04x", *text);
		else
			fprintf(out, strchr("\"\\", *text) ? "\\%c" : "%c", *text);
	}
	fputc('"', out);
}

static void put_outcome(FILE *out, int result, const char *reason)
{
	fprintf(out, "{\"errno\":%d,\"error\":", -result);
	put_string(out, result ? reason : "");
}

static const char *any_text(void)
{
	static char text[300];

	if (!below(8))
		return repeat(text, PICK("8", "Ab ", "é"), 1 + below(90));
	if (below(2))
		return PICK("", " 7\n", "1,5", "-0.05", "1 250 kg", "GO", "Err", "5 €", "m²",
			    "前方", "a\nb", "<E>~\\\"", "\001", "\xff", "12:30", "1.2.3",
			    "99999999", "ÄÖ\u00a0");

	sprintf(text, below(2) ? "%d" : "%d.%u", (int)below(1 << below(18)) - 9, below(100));
	return text;
}

/* No period may end while the test runs, since try lets no time pass. */
static const char *any_value(const struct leddisplay_property *property)
{
	const char *name = basename(property->name);
	unsigned long long span = 1ULL + property->max - property->min;

	if (strstr(name, "_ms") || !strcmp(name, "watchdog_s"))
		return PICK("0", "0", "36000000", "-1", "soon");
	/* The sign would then refuse frames, which are tried again after a time. */
	if (!strcmp(name, "virtual_link"))
		return "0";
	if (!below(10))
		return PICK("", "-1", "99999999999999999999", "50%", "0x1", "ON", "é", "red");
	if (!strcmp(name, "status"))
		return PICK("kg stable", "t net", "", "over", "minus", "g kg");
	if (!strcmp(name, "segments"))
		return PICK("0-9:red", "1,3,5-8:green 20:yellow", "0-20:2/4:red", "all:off",
			    "999:red");
	if (!strcmp(name, "clock") || !strcmp(name, "time"))
		return PICK("2007-09-24 14:52:00", "2023-02-29 00:00:00", "03:04:05");
	if (property->type == LEDDISPLAY_TYPE_TEXT)
		return any_text();
	if (property->type == LEDDISPLAY_TYPE_ENUM) {
		char *words = rig_scratch(), *word;

		sprintf(words, "%s", property->choices);
		word = strsep(&words, " ");
		while (words && below(3))
			word = strsep(&words, " ");
		return word;
	}

	return decimal(property->min + below(span < 200 ? span + 1 : 200));
}

static const char *any_name(const struct twin *twin)
{
	const struct leddisplay_property *property;

	if (below(2))
		return PICK("text", "text", "text", "text", "message", "expired", "status");

	do
		property = &twin->properties[below(twin->count)];
	while (!(property->flags & LEDDISPLAY_PROP_WRITE) && below(20));

	return property->name;
}

/* No name comes twice, which a JSON object could not say. */
static struct leddisplay_values *any_change(const struct twin *twin)
{
	struct leddisplay_values *values = rig_values(NULL);

	for (unsigned int pairs = below(2) ? 1 : 1 + below(MOST_PAIRS); pairs; pairs--) {
		struct leddisplay_value *value = &values->values[values->count];
		struct leddisplay_property property = { .max = 1 };
		const char *name = any_name(twin);
		bool is_new = true;

		for (unsigned int i = 0; i < values->count; i++)
			is_new &= !!strcmp(values->values[i].name, name);
		for (unsigned int i = 0; i < twin->count; i++)
			if (!strcmp(twin->properties[i].name, name))
				property = twin->properties[i];
		memset(value, 0, sizeof(*value));
		snprintf(value->name, sizeof(value->name), "%s", name);
		snprintf(value->text, sizeof(value->text), "%s", any_value(&property));
		values->count += is_new;
	}

	return values;
}

static void put_change(FILE *out, const struct leddisplay_values *values)
{
	for (unsigned int i = 0; i < values->count; i++) {
		fputc(i ? ',' : '{', out);
		put_string(out, values->values[i].name);
		fputc(':', out);
		put_string(out, values->values[i].text);
	}
	fputs("}\n", out);
}

/* Frames may follow after a write has returned. The caller frees the text. */
static char *result_on_the_wire(struct twin *twin, int result, const char *reason)
{
	unsigned int frames;
	size_t len;
	char *text;
	FILE *out = open_memstream(&text, &len);

	do {
		frames = rig_frames(twin->rig);
		rig_sleep_ms(300);
	} while (frames != rig_frames(twin->rig));

	put_outcome(out, result, reason);
	fputs(",\"frames\":[", out);
	for (unsigned int i = twin->frames_seen; i < frames; i++)
		fprintf(out, "%s\"%s\"", i > twin->frames_seen ? "," : "",
			rig_frame_hex(twin->rig, i));
	fputs("],", out);
	fclose(out);
	twin->frames_seen = frames;

	return text;
}

static bool reads_alike(const struct twin *twin, const struct leddisplay_property *property,
			const char *document)
{
	struct leddisplay_values *values = rig_values(property->name, "");
	int result = rig_ioctl(twin->fd, LEDDISPLAY_GET, values);
	const struct leddisplay_value *value = values->values;
	bool is_there;
	size_t len;
	char *text;
	FILE *out = open_memstream(&text, &len);

	fprintf(out, "\"%s\":%s", property->name, result ? "" : "{\"value\":");
	if (result)
		put_outcome(out, result, values->error);
	else if (property->type == LEDDISPLAY_TYPE_BOOL)
		fputs(value->number ? "true" : "false", out);
	else if (property->type == LEDDISPLAY_TYPE_INT)
		fprintf(out, "%lld", (long long)value->number);
	else
		put_string(out, value->text);
	fputc('}', out);
	fclose(out);

	is_there = strstr(document, text);
	if (!is_there)
		printf("# the module reads %s\n", text);
	free(text);

	return is_there;
}

/* From the end, where the statistics and last_error are, since reading a sign changes those. */
static bool all_read_alike(const struct twin *twin, const char *document)
{
	bool is_alike = true;

	for (unsigned int i = twin->count; i--;) {
		const char *name = twin->properties[i].name;

		if (strcmp(name, "clock") && strcmp(name, "statistics/slowest_reply_us"))
			is_alike &= reads_alike(twin, &twin->properties[i], document);
	}

	return is_alike;
}

/* Gives what try prints for those lines. */
static FILE *try_lines(const char *line, const char *input)
{
	FILE *output;

	run_start(&run, "leddisplayctl try --json --stdin '%s'", line);
	output = fdopen(dup(run.out_fd), "r");
	run_send(&run, input);
	run_finish(&run);
	rewind(output);

	return output;
}

static void compare(struct step step, unsigned int changes)
{
	struct __test_metadata *_metadata = step.metadata;
	char *expected[1 + MOST_CHANGES], *input, *document = NULL;
	static struct twin twin;
	size_t len, room = 0;
	FILE *stream = open_memstream(&input, &len);

	twin = (struct twin){ step.self->rig, open(step.self->display->dev, O_RDWR | O_CLOEXEC) };
	expected[0] = result_on_the_wire(&twin, 0, "");
	for (; twin.count < MOST_PROPERTIES; twin.count++) {
		twin.properties[twin.count].index = twin.count;
		if (rig_ioctl(twin.fd, LEDDISPLAY_GET_PROPERTY, &twin.properties[twin.count]))
			break;
	}
	ASSERT_TRUE(twin.count && twin.count < MOST_PROPERTIES);

	for (unsigned int i = 1; i <= changes; i++) {
		struct leddisplay_values *values = any_change(&twin);

		put_change(stream, values);
		expected[i] = result_on_the_wire(&twin, rig_ioctl(twin.fd, LEDDISPLAY_SET, values),
						 values->error);
	}
	fclose(stream);

	stream = try_lines(step.self->spec, input);
	for (unsigned int i = 0; i <= changes; i++) {
		ASSERT_LT(0, getline(&document, &room, stream))
			TH_LOG("'%s': %s", step.self->spec, run.err);
		ASSERT_EQ(0, strncmp(document, expected[i], strlen(expected[i])))
			TH_LOG("'%s', change %u of\n%smodule: %s\ntry:    %.*s", step.self->spec, i,
			       input, expected[i], (int)strlen(expected[i]) + 80, document);
		free(expected[i]);
	}
	EXPECT_TRUE(all_read_alike(&twin, document))
		TH_LOG("'%s', after\n%s", step.self->spec, input);

	fclose(stream);
	free(document);
	free(input);
	close(twin.fd);
}

TEST_F_TIMEOUT(model, agrees_with_the_module, 3600)
{
	unsigned int changes = from_environment("LEDDISPLAY_TRY_CHANGES", 12);

	TH_LOG("seed %u", seed_from_environment());
	ASSERT_GE(MOST_CHANGES, changes);
	/* Or a read would follow the first reply that could be an echo. */
	ASSERT_EQ(0, rig_write(self->rig->bus, "local_echo", "off"));

	for_each(setup, setups) {
		const char *sim = setup->sim ?: setup->line;

		USE_AS(setup->line, *sim ? sim : NULL);
		compare(STEP, changes);
	}
}

TEST_HARNESS_MAIN
