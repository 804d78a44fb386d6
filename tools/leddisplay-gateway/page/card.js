// SPDX-License-Identifier: GPL-2.0-or-later
// One display on the page.

import { makeControls } from "./controls.js";
import { html, say } from "./dom.js";
import { draw } from "./draw.js";
import { SIGNS, isDark, nameOf, spellDuration, spellLooks, verdictOf } from "./words.js";

/** @typedef {import("./stream.js").Display} Display */

export class Card {
	/** @param {Display} display */
	constructor(display) {
		this.display = display;
		this.since = 0;
		this.sign = html("span", { "aria-hidden": "true" });
		this.title = html("span");
		this.story = html("p", { class: "story" });
		this.lasted = html("p", { class: "lasted" });
		this.advice = html("p", { class: "advice" });
		this.error = html("p", { class: "detail" });
		this.picture = html("div", { class: "picture", "aria-hidden": "true" });
		this.doubt = html("p", { class: "doubt" });
		this.looks = html("figcaption");
		this.place = html("p", { class: "detail place" });
		/** @type {HTMLElement | null} */
		this.controls = null;

		this.element = html("article", {},
			html("div", { class: "head" }, html("h2", {}, nameOf(display)),
				html("p", { class: "verdict" }, this.sign, " ", this.title)),
			html("div", { class: "trouble" }, this.story, this.lasted, this.advice, this.error),
			html("figure", {},
				html("div", { class: "panel" }, this.picture, this.doubt,
					html("p", { class: "doubt if-lost" }, "Not live: the gateway is lost")),
				this.looks),
			this.place);
		this.update(display);
	}

	/**
	 * @param {Display} display
	 * @returns {void}
	 */
	update(display) {
		const verdict = verdictOf(display);
		const hasAdvice = verdict.level === "problem" || display.finding === "unreliable";

		this.display = display;
		this.since = Date.now() - display.health_s * 1000;
		this.element.className = verdict.level;
		this.picture.classList.toggle("dark", isDark(display));
		this.picture.classList.toggle("unsure", verdict.level === "problem" && !!verdict.doubt);
		this.picture.replaceChildren(draw(display));
		say(this.sign, SIGNS[verdict.level]);
		say(this.title, verdict.title);
		say(this.story, verdict.story ?? "");
		say(this.advice, hasAdvice ? display.advice : "");
		say(this.error, verdict.level === "problem" && verdict.doubt && display.last_error ?
			`Last error: ${display.last_error}` : "");
		say(this.doubt, verdict.doubt ?? "");
		say(this.looks, spellLooks(display));
		say(this.place, `${display.model} · bus${display.bus} · address ${display.address}`);
		this.tick();
	}

	/** @returns {void} */
	tick() {
		say(this.lasted, verdictOf(this.display).level === "problem" ?
			`For ${spellDuration((Date.now() - this.since) / 1000)} or more.` : "");
	}

	/**
	 * @param {import("./controls.js").Access | null} access
	 * @returns {void}
	 */
	offer(access) {
		this.controls?.remove();
		this.controls = access?.allowed.length ? makeControls(this.display, access) : null;
		if (this.controls)
			this.element.append(this.controls);
	}

	/**
	 * @param {string} words in lower case
	 * @returns {boolean}
	 */
	matches(words) {
		const own = [nameOf(this.display), this.display.health, this.title.textContent,
			this.looks.textContent, this.place.textContent].join(" ").toLowerCase();

		return words.split(" ").every((word) => own.includes(word));
	}
}
