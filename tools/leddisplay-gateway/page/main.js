// SPDX-License-Identifier: GPL-2.0-or-later
// The list of displays: trouble first, and never surer than the gateway's last heartbeat.

import { Card } from "./card.js";
import { byId, say } from "./dom.js";
import { followSite } from "./site.js";
import { ask, follow } from "./stream.js";
import { nameOf, rankOf, verdictOf } from "./words.js";

/** @typedef {import("./stream.js").Display} Display */

const FILTER_FROM = 9;

/** @type {Map<number, Card>} Those that are there, by their numbers. */
const cards = new Map();
/** @type {Map<string, Card>} Those that have gone while the page was open, by their names. */
const departed = new Map();
/** @type {Set<number>} Those that this connection has not told of yet. */
let unheard = new Set();
/** @type {import("./controls.js").Access | null} */
let access = null;

const collator = new Intl.Collator(undefined, { numeric: true });
const list = byId("displays", HTMLElement);
const summary = byId("summary", HTMLElement);
const filter = byId("filter", HTMLInputElement);

/**
 * @param {number} number
 * @returns {void}
 */
function seeOff(number) {
	const card = cards.get(number);

	if (!card)
		return;
	cards.delete(number);
	departed.get(nameOf(card.display))?.element.remove();
	departed.set(nameOf(card.display), card);
	card.offer(null);
	card.update({ ...card.display, health: "absent", health_s: 0, advice: "", last_error: "" });
}

/**
 * @param {Display} display
 * @returns {void}
 */
function take(display) {
	const known = cards.get(display.display)?.display;

	unheard.delete(display.display);
	// Another display may have taken the number.
	if (display.health === "absent" || known?.label !== display.label ||
	    known.model !== display.model || known.address !== display.address)
		seeOff(display.display);
	if (display.health === "absent")
		return;

	if (cards.has(display.display)) {
		cards.get(display.display)?.update(display);
		return;
	}

	const card = new Card(display);

	departed.get(nameOf(display))?.element.remove();
	departed.delete(nameOf(display));
	card.offer(access);
	cards.set(display.display, card);
}

/**
 * The card that has the focus is never moved, since it would lose it.
 *
 * @param {Card[]} all
 * @returns {void}
 */
function putInOrder(all) {
	let next = list.firstElementChild;

	for (const { element } of all) {
		if (element === next || element.contains(document.activeElement))
			next = element.nextElementSibling;
		else
			list.insertBefore(element, next);
	}
}

/** @returns {void} */
function arrange() {
	const all = [...cards.values(), ...departed.values()];
	const words = filter.value.trim().toLowerCase();

	all.sort((one, other) => rankOf(one.display) - rankOf(other.display) ||
		collator.compare(nameOf(one.display), nameOf(other.display)));
	putInOrder(all);
	for (const card of all) {
		card.element.hidden = !card.matches(words);
		card.tick();
	}

	byId("empty", HTMLElement).hidden = cards.size > 0;
	byId("finder", HTMLElement).hidden = all.length < FILTER_FROM && !words;
	say(byId("found", HTMLElement),
		words ? `${all.filter((card) => !card.element.hidden).length} found` : "");
}

/** @returns {void} */
function confirm() {
	unheard.forEach(seeOff);
	unheard.clear();
	arrange();

	const total = cards.size + departed.size;
	const troubled = [...cards.values(), ...departed.values()]
		.filter((card) => verdictOf(card.display).level === "problem").length;
	const displays = `${total} ${total === 1 ? "display" : "displays"}`;

	document.body.classList.remove("lost");
	summary.className = troubled ? "alarming" : "";
	say(summary, troubled ? `Trouble with ${troubled} of ${displays}` :
		total ? `${displays}, no trouble reported` : "No displays");
}

/** @returns {void} */
function lose() {
	document.body.classList.add("lost");
	summary.className = "alarming";
	say(summary, "The gateway does not answer. Nothing below is live. Trying again…");
}

/**
 * By its label where that is its own, since another display can take its number.
 *
 * @param {number} number
 * @returns {string}
 */
function pathOf(number) {
	const label = cards.get(number)?.display.label ?? "";
	const namesakes = [...cards.values()].filter((card) => card.display.label === label);
	const isUsable = label && namesakes.length === 1 && !/^(\.\.?|\d+)$/.test(label);

	return `displays/${isUsable ? encodeURIComponent(label) : number}`;
}

filter.addEventListener("input", arrange);
followSite((token, allowed) => {
	access = token ? {
		allowed, send: (number, ending, change) => ask(pathOf(number) + ending, token, change),
	} : null;
	cards.forEach((card) => card.offer(access));
});
follow({ begin: () => { unheard = new Set(cards.keys()); }, take, confirm, lose });
