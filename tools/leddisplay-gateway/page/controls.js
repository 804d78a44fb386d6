// SPDX-License-Identifier: GPL-2.0-or-later
// The changes that the token allows: a test message, a text, and the brightness.

import { html, say } from "./dom.js";
import { Refusal } from "./stream.js";
import { nameOf } from "./words.js";

/** The status for a silent display. */
const KEPT = 504;

/**
 * @typedef {object} Access
 * @property {string[]} allowed
 * @property {(number: number, ending: string, change: object) => Promise<unknown>} send
 */

/**
 * @param {unknown} error
 * @returns {string}
 */
function spellFailure(error) {
	if (!(error instanceof Refusal))
		return "No answer from the gateway. It may have been set.";
	return error.cause === KEPT ? `Kept until the display answers: ${error.message}` :
		`Failed: ${error.message}`;
}

/**
 * @param {string} id
 * @param {string} action what its button says
 * @param {() => Promise<unknown>} send
 * @param {string} success
 * @param {{ label: string, input: HTMLInputElement }} [field]
 * @returns {HTMLFormElement}
 */
function makeForm(id, action, send, success, field) {
	const answer = html("p", { id: `${id}-answer`, class: "answer", role: "status" });
	const form = html("form", {}, html("button", {}, action), answer);

	if (field) {
		field.input.id = id;
		field.input.setAttribute("aria-describedby", answer.id);
		form.prepend(html("label", { for: id }, field.label), field.input);
	}

	/** @type {(text: string, isRefused: boolean) => void} */
	const tell = (text, isRefused) => {
		say(answer, text);
		answer.classList.toggle("refused", isRefused);
		field?.input.setAttribute("aria-invalid", String(isRefused));
	};

	form.addEventListener("submit", (event) => {
		event.preventDefault();
		tell("Sending…", false);
		send().then(() => tell(success, false), (error) => tell(spellFailure(error), true));
	});
	return form;
}

/**
 * @param {import("./stream.js").Display} display
 * @param {Access} access
 * @returns {HTMLFormElement[]}
 */
function makeForms(display, { allowed, send }) {
	const number = display.display;
	const text = html("input", { type: "text", autocomplete: "off" });
	const percent = html("input", { type: "number", min: 0, max: 100, required: "" });
	const forms = [];

	if (allowed.includes("text"))
		forms.push(makeForm(`text-${number}`, "Set text",
			() => send(number, "", { text: text.value }), "Sent.", { label: "Text", input: text }));
	if (allowed.includes("brightness") && display.max_brightness)
		forms.push(makeForm(`brightness-${number}`, "Set brightness",
			() => send(number, "", { brightness: `${percent.value}%` }), "Sent.",
			{ label: "Brightness, in per cent", input: percent }));
	if (allowed.includes("message"))
		forms.push(makeForm(`find-${number}`, "Show a test message",
			() => send(number, "/identify", {}),
			`It shows its address, ${display.address}, for up to 10 seconds.`));
	return forms;
}

/**
 * Its forms are made when it is first opened, since there may be hundreds.
 *
 * @param {import("./stream.js").Display} display
 * @param {Access} access
 * @returns {HTMLDetailsElement}
 */
export function makeControls(display, access) {
	const details = html("details", { class: "controls" },
		html("summary", { "aria-label": `Change ${nameOf(display)}` }, "Change"));

	details.addEventListener("toggle", () => details.append(...makeForms(display, access)),
		{ once: true });
	return details;
}
