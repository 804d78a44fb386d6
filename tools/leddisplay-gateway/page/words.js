// SPDX-License-Identifier: GPL-2.0-or-later
// What is said of a display, for someone who stands in front of it.

/** @typedef {import("./stream.js").Display} Display */

/**
 * @typedef {object} Verdict
 * @property {"problem" | "note" | "good"} level
 * @property {string} title
 * @property {string} [story]
 * @property {string} [doubt] stands on the drawing, if the display may not look like that
 */

/** @type {Record<string, Verdict>} The gravest first. */
const VERDICTS = {
	stale: {
		level: "problem", title: "Old value may be lit", doubt: "Stale: do not go by this",
		story: "Its value has run out, and the display has not confirmed the dashes.",
	},
	offline: {
		level: "problem", title: "No answer", doubt: "Offline: it may look otherwise",
		story: "The display does not answer.",
	},
	refusing: {
		level: "problem", title: "Refuses its text", doubt: "Refusing: this may be old",
		story: "The display answers, but does not take what it is sent.",
	},
	fault: {
		level: "problem", title: "Reports a fault", doubt: "Fault: it may look otherwise",
		story: "The display says that something in it is broken.",
	},
	absent: {
		level: "problem", title: "Gone", doubt: "Gone: it may look otherwise",
		story: "The driver no longer has it. Check that its adapter is plugged in.",
	},
	expired: {
		level: "problem", title: "No value",
		story: "No new value has come in time.",
	},
	dark: { level: "note", title: "Set to dark", story: "Its brightness is 0, or its screen is off." },
	unknown: {
		level: "note", title: "Not used yet", doubt: "Nothing has been sent yet",
		story: "It shows whatever it had before.",
	},
	unconfirmed: { level: "note", title: "Unconfirmed", doubt: "No replies: drawn as sent" },
	ok: { level: "good", title: "Working" },
};

export const SIGNS = { problem: "✕", note: "!", good: "✓" };

/**
 * @param {Display} display
 * @returns {boolean}
 */
export function isDark(display) {
	return (display.brightness === 0 && !display.auto_brightness) || display.screen_on === 0;
}

/**
 * @param {Display} display
 * @returns {string} what each digit shows for a weight that is out of range, or nothing
 */
export function rangeBars({ marks }) {
	if (marks.includes("over"))
		return marks.includes("under") ? "\u2261" : "^";
	return marks.includes("under") ? "_" : "";
}

/**
 * @param {Display} display
 * @returns {Verdict}
 */
export function verdictOf(display) {
	// A sign answers as soon as it is added, and may still show what it has stored.
	const isUnused = display.health === "ok" && !display.has_text && !display.shown && !display.band;
	const verdict = (!isUnused && VERDICTS[display.health]) || VERDICTS.unknown;
	const doubt = verdict.doubt ??
		(display.status.startsWith("unconfirmed") ? VERDICTS.unconfirmed.doubt : undefined);

	return { ...(isDark(display) && verdict.level !== "problem" ? VERDICTS.dark : verdict), doubt };
}

/**
 * @param {Display} display
 * @returns {number} lower for what is graver
 */
export function rankOf(display) {
	const title = verdictOf(display).title;

	return Object.values(VERDICTS).findIndex((verdict) => verdict.title === title);
}

/**
 * @param {Display} display
 * @returns {string}
 */
export function nameOf(display) {
	return display.label || `Display ${display.display}`;
}

/**
 * @param {number} seconds
 * @returns {string}
 */
export function spellDuration(seconds) {
	if (seconds < 120)
		return `${Math.floor(seconds)} s`;
	if (seconds < 2 * 3600)
		return `${Math.floor(seconds / 60)} min`;
	if (seconds < 2 * 86400)
		return `${Math.floor(seconds / 3600)} h`;
	return `${Math.floor(seconds / 86400)} days`;
}

/**
 * @param {{ shown: string, color: string, blink: boolean }} part
 * @returns {string}
 */
function spellText({ shown, color, blink }) {
	const text = /^-{2,}$/.test(shown) ? "dashes" : shown.trim() ? `“${shown.trim()}”` : "no text";
	const hasColor = shown && color && color !== "default";

	return `${text}${hasColor ? ` in ${color}` : ""}${blink ? ", blinking" : ""}`;
}

/**
 * The drawing in words, so that neither a colour nor the picture is the only sign.
 *
 * @param {Display} display
 * @returns {string}
 */
export function spellLooks(display) {
	const areas = display.areas.filter((area) => area.show !== 0);
	const parts = rangeBars(display) ? ["bars in place of the digits"] :
		(display.kind === "matrix" ? areas : [display]).map(spellText);

	if (display.message && display.message === display.shown)
		parts.push("a message");
	if (display.marks.length)
		parts.push(display.marks.join(" "));
	if (display.band)
		parts.push(`band ${display.band.replaceAll(":", " ")}`);
	return parts.join(" · ");
}
