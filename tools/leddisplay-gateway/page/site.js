// SPDX-License-Identifier: GPL-2.0-or-later
// What the page has besides its displays: the machine's name, its buses, and the token.

import { byId, html, say } from "./dom.js";
import { Refusal, ask } from "./stream.js";
import { SIGNS } from "./words.js";

/** @typedef {import("./stream.js").Bus} Bus */
/** @typedef {import("./stream.js").Site} Site */

const POLL_MS = 3000;
/** Errors count as growing for so long after the last. */
const GROWING_MS = 30000;

/** @type {Map<number, { errors: number, grew: number }>} */
const counts = new Map();
let token = "";

/**
 * @param {Bus} bus
 * @returns {HTMLElement}
 */
function describeBus(bus) {
	const last = counts.get(bus.bus);
	const grew = last && bus.errors > last.errors ? Date.now() : last?.grew ?? 0;
	const level = Date.now() - grew < GROWING_MS ? "problem" : last ? "good" : "note";
	const words = { problem: "Errors are growing", good: "No new errors", note: "Counting errors" };

	counts.set(bus.bus, { errors: bus.errors, grew });
	return html("li", { class: level },
		html("div", { class: "head" }, html("h3", {}, `bus${bus.bus}`),
			html("p", { class: "verdict" }, html("span", { "aria-hidden": "true" }, SIGNS[level]),
				` ${words[level]}`)),
		html("p", { class: "detail" }, `${bus.port} · ${bus.baud} ${bus.word_format} · ` +
			`${bus.errors} of ${bus.frames} frames failed`));
}

/** @returns {Promise<void>} */
async function poll() {
	const site = /** @type {Site | null} */ (await ask("site", "").catch(() => null));

	setTimeout(poll, POLL_MS);
	if (!site)
		return;
	say(byId("name", HTMLElement), `on ${site.name}`);
	byId("unlock", HTMLElement).hidden = !site.has_token || !!token;
	byId("wires", HTMLElement).hidden = !site.buses.length;
	byId("buses", HTMLElement).replaceChildren(...site.buses.map(describeBus));
}

/**
 * The token is kept nowhere but here, so a reload locks the page.
 *
 * @param {(token: string, allowed: string[]) => void} grant gets no token when it is locked
 * @returns {void}
 */
export function followSite(grant) {
	const unlock = byId("unlock", HTMLDetailsElement);
	const lock = byId("lock", HTMLButtonElement);
	const field = byId("token", HTMLInputElement);

	/** @type {(own: string, allowed: string[]) => void} */
	const take = (own, allowed) => {
		token = own;
		field.value = "";
		unlock.open = false;
		unlock.hidden = !!token;
		lock.hidden = !token;
		(token ? lock : unlock.querySelector("summary"))?.focus();
		grant(token, allowed);
	};

	lock.addEventListener("click", () => take("", []));
	unlock.addEventListener("submit", (event) => {
		const offered = field.value.trim();
		const error = byId("token-error", HTMLElement);

		event.preventDefault();
		say(error, /^[!-~]+$/.test(offered) ? "" : "Failed: the token is wrong");
		if (!error.textContent)
			ask("site", offered).then((site) => take(offered, /** @type {Site} */ (site).allowed),
				(failure) => say(error, failure instanceof Refusal ?
					`Failed: ${failure.message}` : "No answer from the gateway."));
	});
	poll();
}
