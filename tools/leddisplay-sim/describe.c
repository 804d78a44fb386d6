// SPDX-License-Identifier: GPL-2.0-or-later
/* What a display shows, as one line of text. */
#include "bidisp3.h"
#include "display.h"
#include "guidance-sign.h"
#include "panel.h"

static const char *const colors[] = { "off", "red", "green", "yellow" };

const char *sim_unit_name(enum sim_unit unit)
{
	static const char *const units[] = { "", "g", "kg", "t" };

	return units[unit];
}

static void put_quoted(FILE *out, const char *text)
{
	fputc('"', out);
	for (; *text; text++) {
		if (*text == '"' || *text == '\\')
			fprintf(out, "\\%c", *text);
		else if (*text == '\n')
			fputs("\\n", out);
		else if (*text == 0x7f)
			fputs("\\177", out);
		else
			fputc(*text, out);
	}
	fputc('"', out);
}

static void put_word(FILE *out, bool present, const char *word)
{
	if (present)
		fprintf(out, " %s", word);
}

/* Those that a drawing conveys poorly, or not at all without colour and motion. */
void sim_describe_settings(FILE *out, struct sim_display *display, const struct sim_view *view)
{
	static const char *const messages[] = {
		[SIM_UNDER] = "under", [SIM_OVER] = "over", [SIM_OUT_OF_RANGE] = "under over",
		[SIM_OVERFLOW] = "overflow", [SIM_WATCHDOG] = "watchdog",
	};
	bool has_cells = *view->cells;

	if (view->brightness || (!has_cells && display->model != &sim_alpha))
		fprintf(out, " brightness=%u", view->brightness);
	if (view->color)
		fprintf(out, " color=%s", colors[view->color]);
	put_word(out, view->blink, "blink");
	put_word(out, view->scrolls, "scrolls");
	put_word(out, view->message, messages[view->message]);
	put_word(out, display->model == &sim_bidisp3 && display->registers[BIDISP3_LOCATE],
		 "locate");
}

static void describe_areas(FILE *out, struct sim_display *display)
{
	char text[SIM_TEXT_MAX];

	for (int i = 1; i < BIDISP3_AREAS; i++) {
		const uint16_t *area = display->registers + BIDISP3_AREA(i);

		if (!area[AREA_SHOW])
			continue;
		sim_bidisp3_text(display, i, text);
		fprintf(out, " area%d=", i);
		put_quoted(out, text);
		fprintf(out, ",%s%s", colors[area[AREA_COLOR] & 3],
			area[AREA_FLASH] ? ",blink" : "");
	}
}

static void describe_band(FILE *out, struct sim_display *display)
{
	unsigned int segments = sim_sign_segments(display);
	const char *separator = " band=";

	for (unsigned int first = 0, last; first < segments; first = last + 1) {
		enum sim_color color = sim_sign_segment(display, first);

		last = first;
		while (last + 1 < segments && sim_sign_segment(display, last + 1) == color)
			last++;
		if (color) {
			fprintf(out, "%s%u-%u:%s", separator, first, last, colors[color]);
			separator = ",";
		}
	}
}

void sim_describe(FILE *out, struct sim_display *display, uint64_t now_us)
{
	struct sim_view view;

	sim_get_view(display, now_us, &view);
	fprintf(out, "%s %u: ", sim_model(display), sim_address(display));
	put_quoted(out, view.text);
	sim_describe_settings(out, display, &view);
	put_word(out, view.alarm, "alarm");
	put_word(out, view.unit, sim_unit_name(view.unit));
	put_word(out, view.minus, "minus");
	put_word(out, view.stable, "stable");
	put_word(out, view.net, "net");

	if (display->model == &sim_bidisp3 && view.brightness)
		describe_areas(out, display);
	if (display->model == &sim_guidance_sign && !sim_sign_is_dark(display))
		describe_band(out, display);
	fputc('\n', out);
}
