// SPDX-License-Identifier: GPL-2.0-or-later
// Drawing a display from what it has acknowledged. A sign's font is not known, so it has ours.

import { svg } from "./dom.js";
import { drawSegments } from "./segments.js";

/** @typedef {import("./stream.js").Display} Display */
/** @typedef {{ shown: string, color: string, blink: boolean }} Part */
/** @typedef {{ x: number, y: number, width: number, height: number }} Box */

const WIDTH = 64;
const ROW = 16;
/** Of a letter in a monospaced font, to its size. */
const LETTER_WIDTH = 0.61;

/**
 * A colour that the driver has not set is drawn white.
 *
 * @param {{ color: string, blink?: boolean }} part
 * @returns {string}
 */
function classesOf({ color, blink }) {
	const known = ["red", "green", "yellow", "amber", "orange"].includes(color);

	return `lit${known ? ` ${color}` : ""}${blink ? " blink" : ""}`;
}

/**
 * @param {Part} part
 * @param {Box} box
 * @returns {SVGElement}
 */
function drawText(part, box) {
	const rows = part.shown.split("\n");
	// Chinese letters are twice as wide.
	const longest = Math.max(1, ...rows.map((row) => row.replace(/[\u2e80-\uffff]/g, "xx").length));
	const height = box.height / rows.length;
	const size = Math.min(height * 0.9, box.width / longest / LETTER_WIDTH);

	return svg("g", { class: classesOf(part) }, ...rows.map((row, place) => svg("text", {
		x: box.x + box.width / 2, y: box.y + (place + 0.5) * height + size * 0.35,
		"font-size": size, "text-anchor": "middle",
	}, row)));
}

/**
 * An area whose place is not known goes below the others.
 *
 * @param {Display} display
 * @returns {SVGElement}
 */
function drawMatrix(display) {
	const areas = display.areas.filter((area) => area.show !== 0);
	const isPlaced = (/** @type {import("./stream.js").Area} */ area) =>
		!area.area || area.x !== null || area.y !== null;
	const width = display.width ??
		Math.max(WIDTH, ...areas.map((area) => (area.x ?? 0) + (area.width ?? 0)));
	const height = display.height ??
		Math.max(ROW, ...areas.map((area) => (area.y ?? 0) + (area.height ?? 0)));
	let bottom = height;

	const drawn = areas.flatMap((area) => {
		const x = area.x ?? 0;
		const y = isPlaced(area) ? area.y ?? 0 : (bottom += ROW / 2) - ROW / 2;
		const box = {
			x, y, width: area.width ?? width - x,
			height: isPlaced(area) ? area.height ?? height - y : ROW / 2,
		};

		return [svg("rect", { class: "area", ...box }), drawText(area, box)];
	});

	return svg("svg", { viewBox: `0 0 ${width} ${bottom}` }, ...drawn);
}

/**
 * @param {string} band as in "0-9:red 10-19,40:green"
 * @param {number} y
 * @returns {SVGElement[]}
 */
function drawBand(band, y) {
	const runs = band.split(" ").filter(Boolean).flatMap((word) => {
		const [ranges, color] = word.split(":");

		return ranges.split(",").map((range) => {
			const [first, last = first] = range.split("-").map(Number);

			return { first, last, color };
		});
	});
	const step = WIDTH / Math.max(1, ...runs.map((run) => run.last + 1));

	return [
		svg("rect", { class: "unlit", x: 0, y, width: WIDTH, height: 3 }),
		...runs.filter((run) => run.color !== "off").map((run) => svg("rect", {
			class: classesOf(run), x: run.first * step, y,
			width: (run.last + 1 - run.first) * step, height: 3,
		})),
	];
}

/**
 * @param {Display} display
 * @returns {SVGElement}
 */
export function draw(display) {
	if (display.kind === "segments")
		return drawSegments(display, classesOf(display));
	if (display.kind === "matrix")
		return drawMatrix(display);

	return svg("svg", { viewBox: `0 0 ${WIDTH} ${ROW + (display.band ? 4 : 0)}` },
		drawText(display, { x: 0, y: 0, width: WIDTH, height: ROW }),
		...(display.band ? drawBand(display.band, ROW + 1) : []));
}
