// SPDX-License-Identifier: GPL-2.0-or-later
/* The frame round a panel, and the colours inside it, in a 256-colour terminal. */
#include <string.h>

#include "display.h"
#include "panel.h"

#define FRAME_COLOR	"\033[0;38;5;244m"
#define NO_COLOR	"\033[0m"
#define SHADES		4
#define NO_INK		ARRAY_SIZE(palette)

static const uint8_t palette[][SHADES] = {
	[INK_BLACK] = { 16, 16, 16, 16 },
	[SIM_RED] = { 88, 124, 160, 196 },
	[SIM_GREEN] = { 28, 34, 40, 46 },
	[SIM_YELLOW] = { 94, 136, 178, 220 },
	[INK_UNLIT] = { 234, 234, 234, 234 },
};

static unsigned int max_brightness(const struct sim_model *model)
{
	if (model == &sim_bidisp3)
		return 100;
	if (model == &sim_guidance_sign)
		return 31;
	if (model == &sim_led_485 || model == &sim_dm56a04 || model == &sim_dm36b06)
		return 8;
	return model == &sim_ldn_m1 || model == &sim_am03127 ? 4 : 15;
}

/* An SEM display's 0 is the level in its menu, which the factory sets to the brightest. */
static unsigned int shade(const struct sim_panel *panel)
{
	unsigned int level = panel->view.brightness, max = max_brightness(panel->display->model);

	return level && level < max ? (level * SHADES - 1) / max : SHADES - 1;
}

static void escape(const struct sim_panel *panel, const char *sequence)
{
	if (panel->use_color)
		fputs(sequence, panel->out);
}

static void rule(const struct sim_panel *panel, const char *left, const char *label,
		 const char *right)
{
	int used = *label ? strlen(label) + 3 : 0;

	escape(panel, FRAME_COLOR);
	fputs(left, panel->out);
	if (used) {
		fputs("─ ", panel->out);
		escape(panel, NO_COLOR);
		fprintf(panel->out, "%s ", label);
		escape(panel, FRAME_COLOR);
	}
	for (int i = used; i < (int)panel->columns + 2; i++)
		fputs("─", panel->out);
	fputs(right, panel->out);
	escape(panel, NO_COLOR);
	fputc('\n', panel->out);
}

void sim_panel_open(struct sim_panel *panel, unsigned int columns)
{
	char title[32];

	panel->columns = columns;
	snprintf(title, sizeof(title), "%s %u", sim_model(panel->display),
		 sim_address(panel->display));
	rule(panel, "╭", title, "╮");
}

void sim_panel_open_row(struct sim_panel *panel)
{
	escape(panel, FRAME_COLOR);
	fputs("│", panel->out);
	panel->ink = NO_INK;
	sim_panel_put(panel, INK_BLACK, INK_BLACK, " ");
}

void sim_panel_close_row(struct sim_panel *panel)
{
	sim_panel_put(panel, INK_BLACK, INK_BLACK, " ");
	escape(panel, FRAME_COLOR);
	fputs("│", panel->out);
	escape(panel, NO_COLOR);
	fputc('\n', panel->out);
}

void sim_panel_put(struct sim_panel *panel, unsigned int ink, unsigned int paper, const char *text)
{
	if (panel->use_color && (ink != panel->ink || paper != panel->paper))
		fprintf(panel->out, "\033[38;5;%u;48;5;%um", palette[ink][shade(panel)],
			palette[paper][shade(panel)]);
	panel->ink = ink;
	panel->paper = paper;
	fputs(text, panel->out);
}

/* A character cell is about twice as high as wide, so it holds two square dots. */
void sim_panel_put_dots(struct sim_panel *panel, unsigned int upper, unsigned int lower)
{
	if (!panel->use_color) {
		upper = upper != INK_BLACK ? SIM_RED : INK_BLACK;
		lower = lower != INK_BLACK ? SIM_RED : INK_BLACK;
	}

	if (upper == lower)
		sim_panel_put(panel, upper, upper, upper == INK_BLACK ? " " : "█");
	else if (upper == INK_BLACK)
		sim_panel_put(panel, lower, upper, "▄");
	else
		sim_panel_put(panel, upper, lower, "▀");
}

bool sim_panel_flashed_off(const struct sim_panel *panel)
{
	return panel->animate && panel->now_us % USEC_PER_SEC >= USEC_PER_SEC / 2;
}

void sim_draw_panel(struct sim_panel *panel, struct sim_display *display)
{
	char settings[128] = "";
	FILE *caption = fmemopen(settings, sizeof(settings), "w");

	panel->display = display;
	sim_get_view(display, panel->now_us, &panel->view);

	if (display->model == &sim_bidisp3)
		sim_draw_matrix(panel);
	else if (display->model == &sim_guidance_sign)
		sim_draw_sign(panel);
	else if (display->model->hear)
		sim_draw_text_sign(panel);
	else
		sim_draw_segments(panel);

	if (caption) {
		sim_describe_settings(caption, display, &panel->view);
		fclose(caption);
	}
	rule(panel, "╰", settings + !!*settings, "╯");
}
