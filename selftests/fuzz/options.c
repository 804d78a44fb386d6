// SPDX-License-Identifier: GPL-2.0
/* new_display lines: each is taken, or refused with a printable reason. */
#include "models/model.h"

int fuzz_one_input(const u8 *data, size_t size)
{
	char *line = strndup((const char *)data, size);
	struct ledd_options options;
	struct ledd_reason why = { };
	int err;

	err = ledd_options_parse(&options, line, &why);
	if (!err) {
		struct ledd_state *state = calloc(1, options.model->state_size);
		struct ledd_unit *unit = calloc(1, options.model->unit_size);

		assert(!strpbrk(options.label, "/\"\n\r\t\033"));
		err = ledd_model_configure(unit, state, &options, &why);
		assert(err || unit->num_chars);
		free(unit);
		free(state);
	}

	assert(!err || ((err == -EINVAL || err == -ERANGE) && *why.text));
	for (const char *c = why.text; *c; c++)
		assert(*c >= ' ' && *c <= '~');
	free(line);

	return 0;
}
