// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * After any event the whole board is worked out again, and each display gets what has changed. That
 * is done once a source's call has returned, so the values of one reply or line count together.
 */
#include <stdio.h>
#include <stdlib.h>

#include "board/board.h"
#include "board/screen.h"
#include "board/values.h"
#include "displays/errors.h"
#include "displays/finder.h"

/* Also the longest that a suspend or a step of the clock goes unnoticed. */
#define REVIEW_MS	250

struct post {
	struct board *board;
	struct screen screen;
	struct turn turn;
	bool told_of_silence;
};

struct board {
	const struct board_setup *setup;
	void (*end)(void *owner, enum exit_code code);
	void *owner;

	struct finder *finder;
	struct board_values *values;	/* NULL until the first search is over */
	struct post *posts;		/* one for each layout */
	struct outcome *outcomes;	/* one for each section, as is the next */
	char (*lacks)[LEDDISPLAY_ERROR_SIZE];

	struct wake redraw, ending;
	int64_t review_ms;
	enum exit_code verdict;		/* not EXIT_OK once it is over */
};

static void end_board(struct board *board, enum exit_code code)
{
	board->verdict = board->verdict ?: code;
	wake_after(&board->ending, 0);
}

static void work_out_sections(struct board *board, struct scope *scope)
{
	for (size_t i = 0; i < board->setup->num_sections; i++) {
		const struct section *section = board->setup->sections[i];

		work_out_section(section, scope, &board->outcomes[i]);
		/* A value that is missing has told why itself. */
		if (board->outcomes[i].kind != LACKS)
			scope->lack[0] = '\0';
		if (*scope->lack && strcmp(scope->lack, board->lacks[i]))
			complain("%s sets nothing: %s", section->origin, scope->lack);
		snprintf(board->lacks[i], sizeof(board->lacks[i]), "%s", scope->lack);
	}
}

static void show(struct post *post, struct scope *scope)
{
	const struct outcome *outcomes = post->board->outcomes;
	struct screen *screen = &post->screen;
	struct contents contents;

	turn_pages(screen->layout, outcomes, &post->turn, scope->moment.now_ms);
	if (post->turn.page)
		scope_is_due(scope, post->turn.ends_ms);
	if (!screen->display)
		return;

	compose(screen->layout, outcomes, post->turn.page, &contents);
	scope_is_due(scope, screen_show(screen, &contents));
}

static void redraw(void *context)
{
	struct board *board = context;
	struct post *end = board->posts + board->setup->num_layouts;
	struct scope scope;

	if (board->verdict)
		return;

	if (now_ms() >= board->review_ms) {
		board->review_ms = now_ms() + REVIEW_MS;
		for (struct post *post = board->posts; post < end; post++)
			if (post->screen.display)
				screen_review(&post->screen);
	}

	board_values_look(board->values, &scope);
	work_out_sections(board, &scope);
	for (struct post *post = board->posts; post < end; post++)
		show(post, &scope);

	scope_is_due(&scope, board->review_ms);
	wake_after(&board->redraw, scope.due_ms - now_ms());
}

/* One that has a display of that title, or with NULL any display. */
static const struct post *find_post(const struct board *board, const char *title)
{
	for (size_t i = 0; i < board->setup->num_layouts; i++) {
		const struct display *display = board->posts[i].screen.display;

		if (display && (!title || !strcmp(display->title, title)))
			return &board->posts[i];
	}

	return NULL;
}

static void lose_display(void *context)
{
	struct post *post = context;
	struct board *board = post->board;

	tell_of_departure(post->screen.display, board->setup->reconnect);
	screen_close(&post->screen);
	post->told_of_silence = false;

	if (board->setup->reconnect)
		finder_look(board->finder);
	else if (!find_post(board, NULL))
		end_board(board, EXIT_MISSING);
}

static void take_news(void *context)
{
	struct post *post = context;

	tell_of_silence_once(post->screen.display, &post->told_of_silence);
	display_check(post->screen.display);
}

static void take_result(void *context, int err, const char *reason)
{
	struct post *post = context;

	if (screen_take_result(&post->screen, err, reason))
		wake_soon(&post->board->redraw);
}

static const struct display_listener display_listener = {
	.go = lose_display,
	.news = take_news,
	.result = take_result,
};

static void name_the_absent(void *owner, struct search *search)
{
	struct board *board = owner;

	for (size_t i = 0; i < board->setup->num_layouts; i++)
		if (!board->posts[i].screen.display)
			search_name(search, board->setup->layouts[i]->display, &board->posts[i]);
}

static void welcome(struct board *board, struct finding *finding)
{
	const struct post *twin = find_post(board, finding->display->title);
	struct post *post = finding->tag;

	/* Its sections would not know of each other, and so break every rule. */
	if (twin) {
		complain("'%s' and '%s' are one display; give it one name in the file",
			 twin->screen.layout->display, finding->name);
		end_board(board, EXIT_USAGE);
		return;
	}

	if (board->values)
		complain("%s is there", finding->display->title);
	display_listen(finding->display, board->redraw.loop, &display_listener, post);
	tell_of_silence_once(finding->display, &post->told_of_silence);
	screen_open(&post->screen, finding->display);
	finding->display = NULL;
}

static void take_findings(void *owner, struct finding *findings, size_t count)
{
	struct board *board = owner;

	for (struct finding *each = findings; each < findings + count && !board->verdict; each++) {
		enum exit_code code = each->display ? EXIT_OK :
				      judge_absence(each, board->setup->reconnect, !board->values);

		if (code)
			end_board(board, code);
		else if (each->display)
			welcome(board, each);
	}

	if (!board->values && !board->verdict)
		board->values = board_values_new(board->setup, &board->redraw);
	wake_soon(&board->redraw);
}

static const struct finder_listener finder_listener = { name_the_absent, take_findings };

static void tell_of_end(void *context)
{
	struct board *board = context;

	board->end(board->owner, board->verdict);
}

struct board *board_new(struct loop *loop, const struct board_setup *setup,
			void (*end)(void *owner, enum exit_code code), void *owner)
{
	struct board *board = new_zeroed(sizeof(*board));

	*board = (struct board){
		setup, end, owner,
		.posts = new_zeroed(setup->num_layouts * sizeof(*board->posts)),
		.outcomes = new_zeroed(setup->num_sections * sizeof(*board->outcomes)),
		.lacks = new_zeroed(setup->num_sections * sizeof(*board->lacks)),
		.redraw = { loop, redraw, board },
		.ending = { loop, tell_of_end, board },
	};
	for (size_t i = 0; i < setup->num_layouts; i++)
		board->posts[i] = (struct post){ board, { setup->layouts[i] } };

	board->finder = finder_new(loop, setup->reconnect ? FIND_NAMED : FIND_NAMED_ONCE,
				   &finder_listener, board);
	if (!board->finder)
		end_board(board, EXIT_FAILED);

	return board;
}

void board_free(struct board *board)
{
	wake_cancel(&board->redraw);
	wake_cancel(&board->ending);
	finder_free(board->finder);
	if (board->values)
		board_values_free(board->values);
	for (size_t i = 0; i < board->setup->num_layouts; i++)
		screen_close(&board->posts[i].screen);
	for (size_t i = 0; i < board->setup->num_sections; i++)
		outcome_clear(&board->outcomes[i]);
	free(board->posts);
	free(board->outcomes);
	free(board->lacks);
	free(board);
}
