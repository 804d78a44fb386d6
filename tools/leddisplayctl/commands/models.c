// SPDX-License-Identifier: GPL-2.0-or-later
/* Prints the driver's own tables of models and options. */
#include "commands/command.h"
#include "common/json.h"
#include "models/table.h"

#define for_each_option(option, model) \
	for (unsigned int i = 0; ((option) = ledd_model_option(model, i)); i++)

static bool is_required(const struct ledd_model *model, const struct ledd_option *option)
{
	return option->required && !ledd_model_preset(model, option);
}

static void put_option(struct json_object *item, const struct ledd_model *model,
		       const struct ledd_option *option)
{
	const char *preset = ledd_model_preset(model, option);

	put_text(item, "name", ledd_short_name(option->property));
	put_text(item, "property", option->property);
	if (option->flag) {
		put_text(item, "type", "flag");
	} else if (option->syntax) {
		put_text(item, "type", "string");
		put_text(item, "syntax", option->syntax);
	} else if (option->choices) {
		struct json_object *choices;

		put_text(item, "type", "choice");
		choices = put_array(item, "choices");
		for (const char *const *choice = option->choices; *choice; choice++)
			put_text(choices, NULL, *choice);
	} else {
		put_text(item, "type", "number");
		put_number(item, "min", option->min);
		put_number(item, "max", option->max);
	}
	put_bool(item, "required", is_required(model, option));
	if (preset)
		put_text(item, "default", preset);
}

static void put_model(struct json_object *item, const struct ledd_model *model)
{
	const struct ledd_option *option;
	struct json_object *options;

	put_text(item, "model", ledd_model_name(model));
	put_text(item, "compatible", model->compatible);
	put_text(item, "summary", model->summary);
	put_bool(item, "replies", model->framing->judge);
	put_number(item, "max_address", ledd_model_max_address(model));
	put_number(item, "baud", model->line.baud);
	put_text(item, "word_format", ledd_format_name(&model->line.format));
	options = put_array(item, "options");
	for_each_option(option, model)
		put_option(put_object(options, NULL), model, option);
}

static void print_option(const struct ledd_model *model, const struct ledd_option *option)
{
	const char *preset = ledd_model_preset(model, option);

	printf("%-20s %-10s ", ledd_short_name(option->property),
	       is_required(model, option) ? "required" : preset ?: "-");
	if (option->flag)
		printf("alone, or on or off");
	else if (option->syntax)
		printf("%s", option->syntax);
	else if (!option->choices)
		printf("%u to %u", option->min, option->max);
	for (const char *const *choice = option->choices; choice && *choice; choice++)
		printf("%s%s", choice == option->choices ? "" : " ", *choice);
	putchar('\n');
}

static void print_model(const struct ledd_model *model)
{
	const struct ledd_option *option;

	printf("%s: %s\n", ledd_model_name(model), model->summary);
	printf("Address 0 to %u. Default line %u %s.\n", ledd_model_max_address(model),
	       model->line.baud, ledd_format_name(&model->line.format));
	if (model->menu.bauds)
		printf("Its menu offers %s baud, and %s.\n", model->menu.bauds,
		       model->menu.formats);

	puts("\nOPTION               DEFAULT    VALUES");
	for_each_option(option, model)
		print_option(model, option);
}

static void print_all(void)
{
	puts("MODEL           LINE       DISPLAY AND PROTOCOL");
	for (unsigned int i = 0; i < ledd_model_count; i++) {
		const struct ledd_model *model = ledd_models[i];

		printf("%-15s %5u %s  %s\n", ledd_model_name(model), model->line.baud,
		       ledd_format_name(&model->line.format), model->summary);
	}
}

static void print_model_json(const struct ledd_model *model)
{
	struct json_object *document = put_object(NULL, NULL);

	put_model(document, model);
	print_json(document);
}

static void print_all_json(void)
{
	struct json_object *document = put_object(NULL, NULL);
	struct json_object *list = put_array(document, "models");

	for (unsigned int i = 0; i < ledd_model_count; i++)
		put_model(put_object(list, NULL), ledd_models[i]);
	print_json(document);
}

static enum exit_code models(int argc, char **argv)
{
	bool json = any_option(argc, argv);
	struct ledd_options options;
	struct ledd_reason why;

	expect_arguments(argc, 0, 1);
	if (!argv[optind])
		(json ? print_all_json : print_all)();
	else if (ledd_options_begin(&options, argv[optind], &why))
		die(EXIT_USAGE, "%s", why.text);
	else
		(json ? print_model_json : print_model)(options.model);

	return EXIT_OK;
}

const struct command models_command = {
	.name = "models",
	.summary = "list the models, or the options of one",
	.usage = "Usage: leddisplayctl models [MODEL] [--json]\n"
		 "List the models, or the options of one with their ranges and defaults. It\n"
		 "needs no driver.\n",
	.options = json_only,
	.run = models,
};
