// SPDX-License-Identifier: GPL-2.0-or-later
// Drawing seven-segment digits, with their points and marks.

import { svg } from "./dom.js";
import { rangeBars } from "./words.js";

const PITCH = 68;
const HEIGHT = 100;
const MARKS_HEIGHT = 24;

/** @type {Record<string, number[]>} The two ends of each. */
const SEGMENTS = {
	a: [12, 12, 46, 12], b: [47, 13, 47, 49], c: [47, 51, 47, 87], d: [12, 88, 46, 88],
	e: [11, 51, 11, 87], f: [11, 13, 11, 49], g: [12, 50, 46, 50],
};

/** @type {Record<string, string>} Makers differ over some letters. */
const GLYPHS = {
	0: "abcdef", 1: "bc", 2: "abdeg", 3: "abcdg", 4: "bcfg", 5: "acdfg", 6: "acdefg", 7: "abc",
	8: "abcdefg", 9: "abcdfg", A: "abcefg", B: "cdefg", C: "adef", D: "bcdeg", E: "adefg",
	F: "aefg", G: "acdef", H: "bcefg", I: "ef", J: "bcde", K: "acefg", L: "def", M: "aceg",
	N: "ceg", O: "abcdef", P: "abefg", Q: "abcfg", R: "eg", S: "acdfg", T: "defg", U: "bcdef",
	V: "cde", W: "bdfg", X: "bcefg", Y: "bcdfg", Z: "abdeg", c: "deg", h: "cefg", i: "e",
	o: "cdeg", u: "cde", " ": "", "-": "g", _: "d", "=": "dg", "^": "a", "'": "b", "\"": "bf",
	"[": "adef", "]": "abcd", "(": "adef", ")": "abcd", "?": "abeg", "/": "beg", "\u2261": "ad",
};

/**
 * @param {string} name
 * @param {number} left
 * @returns {string} the path of a bar with pointed ends
 */
function outline(name, left) {
	const [x1, y1, x2, y2] = SEGMENTS[name];
	const length = x2 - x1 + y2 - y1 - 9;

	return `M${left + x1} ${y1}` + (y1 === y2 ?
		`l4.5 -4.5h${length}l4.5 4.5l-4.5 4.5h${-length}z` :
		`l4.5 4.5v${length}l-4.5 4.5l-4.5 -4.5v${-length}z`);
}

/**
 * @param {string} text
 * @param {number} digits
 * @returns {{ glyph: string, point: boolean }[]}
 */
function cellsOf(text, digits) {
	const cells = [...text.matchAll(/([^.,])([.,]?)|[.,]/gu)].map(([whole, glyph]) => ({
		glyph: glyph ?? " ", point: /[.,]$/.test(whole),
	}));

	while (cells.length < digits)
		cells.unshift({ glyph: " ", point: false });
	return cells;
}

/**
 * @param {import("./stream.js").Display} display
 * @param {string} lit the classes of what is lit
 * @returns {SVGElement}
 */
export function drawSegments(display, lit) {
	const digits = Math.min(display.num_chars || 6, 16);
	const cells = cellsOf(rangeBars(display).repeat(digits) || display.shown, digits);
	const marks = display.marks.filter((mark) => mark !== "minus").join("  ");
	const width = cells.length * PITCH + 10;
	const paths = { on: "", off: "" };
	const others = [];

	for (const [place, { glyph, point }] of cells.entries()) {
		const on = GLYPHS[glyph] ?? GLYPHS[glyph.toUpperCase()];
		const left = place * PITCH;

		for (const name of Object.keys(SEGMENTS))
			paths[on?.includes(name) ? "on" : "off"] += outline(name, left);
		paths[point ? "on" : "off"] += `M${left + 57} 84h9v9h-9z`;
		if (on === undefined)
			others.push(svg("text", { class: lit, x: left + 8, y: 76, "font-size": 70 }, glyph));
	}

	return svg("svg", { viewBox: `0 0 ${width} ${HEIGHT + (marks ? MARKS_HEIGHT : 0)}` },
		svg("g", { transform: "translate(8) skewX(-5)" },
			svg("path", { class: "unlit", d: paths.off }),
			svg("path", { class: lit, d: paths.on }), ...others),
		svg("text", {
			class: "lit", x: width - 10, y: HEIGHT + 18, "font-size": 18, "text-anchor": "end",
		}, marks));
}
