// SPDX-License-Identifier: GPL-2.0-or-later
/* Prints the driver's own tables of models and options. */
#include "commands/command.h"
#include "models/table.h"
#include "text/json.h"

#define for_each_option(option, model) \
	for (unsigned int i = 0; ((option) = ledd_model_option(model, i)); i++)

static bool is_required(const struct ledd_model *model, const struct ledd_option *option)
{
	return option->required && !ledd_model_preset(model, option);
}

static void print_option_json(const struct ledd_model *model, const struct ledd_option *option)
{
	const char *preset = ledd_model_preset(model, option);

	json_open_object(NULL);
	json_string("name", ledd_short_name(option->property));
	json_string("property", option->property);
	if (option->flag) {
		json_string("type", "flag");
	} else if (option->syntax) {
		json_string("type", "string");
		json_string("syntax", option->syntax);
	} else if (option->choices) {
		json_string("type", "choice");
		json_open_array("choices");
		for (const char *const *choice = option->choices; *choice; choice++)
			json_string(NULL, *choice);
		json_close_array();
	} else {
		json_string("type", "number");
		json_number("min", option->min);
		json_number("max", option->max);
	}
	json_bool("required", is_required(model, option));
	if (preset)
		json_string("default", preset);
	json_close_object();
}

static void print_model_json(const struct ledd_model *model)
{
	const struct ledd_option *option;

	json_open_object(NULL);
	json_string("model", ledd_model_name(model));
	json_string("compatible", model->compatible);
	json_string("summary", model->summary);
	json_bool("replies", model->framing->judge);
	json_number("max_address", ledd_model_max_address(model));
	json_number("baud", model->line.baud);
	json_string("word_format", ledd_format_name(&model->line.format));
	json_open_array("options");
	for_each_option(option, model)
		print_option_json(model, option);
	json_close_array();
	json_close_object();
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

static void print_all_json(void)
{
	json_open_object(NULL);
	json_open_array("models");
	for (unsigned int i = 0; i < ledd_model_count; i++)
		print_model_json(ledd_models[i]);
	json_close_array();
	json_close_object();
}

static enum exit_code models(int argc, char **argv)
{
	bool json = json_option(argc, argv);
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
	.help = "Usage: leddisplayctl models [MODEL] [--json]\n"
		"List the models, or the options of one with their ranges and defaults. It\n"
		"needs no driver.\n",
	.run = models,
};
