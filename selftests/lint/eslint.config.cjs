// SPDX-License-Identifier: GPL-2.0
const js = require("@eslint/js");
const globals = require("globals");

module.exports = [
	js.configs.recommended,
	{
		languageOptions: { globals: globals.browser },
		rules: {
			"eqeqeq": "error",
			"no-eval": "error",
			"prefer-const": "error",
			// A label or a text must stay text.
			"no-restricted-properties": ["error", { property: "innerHTML" },
				{ property: "outerHTML" }, { property: "insertAdjacentHTML" }],
		},
	},
];
