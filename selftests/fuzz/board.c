// SPDX-License-Identifier: GPL-2.0
/* A board's file: it is refused with a place, or can be worked out with any values. */
#include <assert.h>
#include <stdlib.h>

#include "board/setup.h"
#include "entry.h"

/* So that the input need not find these first. Its first line becomes a value's text. */
#define START	"[value a]\nhold=1\n[value b]\nhold=1\n[value w]\nscale=sics\nexec=w\n[show d]\n"

static void check_contents(const struct layout *layout, const struct contents *contents)
{
	for (size_t i = 0; i < layout->properties.count; i++) {
		assert(!contents->is_off[i] ||
		       (!contents->values[i] && layout->properties.list[i]->role == TEXT));
		assert(strlen(contents->values[i] ?: "") < LEDDISPLAY_TEXT_SIZE);
	}
}

static void work_out_board(struct board_setup *setup, const char *text)
{
	struct outcome *outcomes = new_zeroed(setup->num_sections * sizeof(*outcomes));
	struct scope scope = { setup->variables, { 5000, true }, NEVER };

	set_wall_time(&scope.moment, 1772346600000000);
	/* The second stays missing. */
	for (size_t i = 0; i < setup->num_values; i += 2) {
		struct value value = { "1", "", setup->variables[i].is_scale ? "kg" : NULL, false,
				       "" };

		variable_set(&setup->variables[i], &setup->values[i]->adjustment, &value);
		value.text = text;
		value.came_ms = 1000;
		variable_set(&setup->variables[i], &setup->values[i]->adjustment, &value);
	}

	for (size_t i = 0; i < setup->num_sections; i++)
		work_out_section(setup->sections[i], &scope, &outcomes[i]);
	assert(scope.due_ms > scope.moment.now_ms);
	for (size_t i = 0; i < setup->num_layouts; i++) {
		struct contents contents;
		struct turn turn = { };

		turn_pages(setup->layouts[i], outcomes, &turn, scope.moment.now_ms);
		compose(setup->layouts[i], outcomes, turn.page, &contents);
		check_contents(setup->layouts[i], &contents);
	}

	for (size_t i = 0; i < setup->num_sections; i++)
		outcome_clear(&outcomes[i]);
	for (size_t i = 0; i < setup->num_values; i++)
		variable_free(&setup->variables[i]);
	free(outcomes);
}

int fuzz_one_input(const uint8_t *data, size_t size)
{
	char *input = allocated(strndup((const char *)data, size)), *rest = input;
	const char *value = strsep(&rest, "\n");
	char *file = format_text(START "%s", rest ?: ""), *error;
	struct board_setup *setup = new_zeroed(sizeof(*setup));

	/* A description would be read from this machine. */
	error = strcasestr(rest ?: "", "scale") ? dup_text("f:") :
						  board_setup_read(setup, "f", file);
	if (error)
		assert(!strncmp(error, "f:", 2));
	else
		work_out_board(setup, value);

	board_setup_free(setup);
	free(setup);
	free(error);
	free(file);
	free(input);

	return 0;
}
