// SPDX-License-Identifier: GPL-2.0-or-later
// Talking to the gateway. Its paths are relative, so that a proxy may put it anywhere.

/** The gateway sends a heartbeat twice a second. */
const LOST_MS = 2400;
const MAX_LAG_MS = 2000;
const GIVE_UP_MS = 10000;
const RETRY_MS = 1000;
const WRITE_MS = 20000;

/**
 * @typedef {object} Area
 * @property {number} area
 * @property {string} shown
 * @property {string} color
 * @property {boolean} blink
 * @property {boolean} expired
 * @property {number | null} x
 * @property {number | null} y
 * @property {number | null} width
 * @property {number | null} height
 * @property {number | null} show
 */

/**
 * @typedef {object} Display
 * @property {number} display
 * @property {string} label
 * @property {string} model
 * @property {number} bus
 * @property {number} address
 * @property {"segments" | "text" | "matrix" | "guidance"} kind
 * @property {string} status
 * @property {string} health
 * @property {number} health_s
 * @property {string} shown
 * @property {string} color
 * @property {boolean} blink
 * @property {boolean} has_text
 * @property {string[]} marks
 * @property {string} message
 * @property {Area[]} areas
 * @property {string | null} band
 * @property {number | null} num_chars
 * @property {number | null} brightness
 * @property {number | null} max_brightness
 * @property {number | null} auto_brightness
 * @property {number | null} screen_on
 * @property {number | null} width
 * @property {number | null} height
 * @property {string} last_error
 * @property {string} finding
 * @property {string} advice
 */

/**
 * @typedef {object} Bus
 * @property {number} bus
 * @property {string} port
 * @property {number} baud
 * @property {string} word_format
 * @property {number} frames
 * @property {number} errors
 */

/** @typedef {{ name: string, has_token: boolean, allowed: string[], buses: Bus[] }} Site */

/**
 * @typedef {object} Listener
 * @property {() => void} begin a connection begins, and every display will be told of again
 * @property {(display: Display) => void} take
 * @property {() => void} confirm all that has been told is up to date
 * @property {() => void} lose
 */

/** A failure that has the gateway's own sentence, and its status as the cause. */
export class Refusal extends Error {}

/**
 * @param {string} path
 * @param {string} token empty for none
 * @param {object} [change] makes it a POST
 * @returns {Promise<unknown>}
 */
export async function ask(path, token, change) {
	const response = await fetch(`api/${path}`, {
		method: change ? "POST" : "GET",
		headers: token ? { Authorization: `Bearer ${token}` } : {},
		body: change && JSON.stringify(change),
		signal: AbortSignal.timeout(WRITE_MS),
	});
	const answer = await response.json();

	if (!response.ok)
		throw new Refusal(answer.error, { cause: response.status });
	return answer;
}

/**
 * Not by EventSource, which hides the heartbeats, and so cannot tell a gateway that hangs.
 *
 * @param {AbortSignal} signal
 * @param {(event: string) => void} take
 * @returns {Promise<void>}
 */
async function readEvents(signal, take) {
	const response = await fetch("api/events", { signal });

	if (!response.ok || !response.body)
		return;

	const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
	let rest = "";

	for (let part = await reader.read(); !part.done; part = await reader.read()) {
		const events = (rest + part.value).split("\n\n");

		rest = events.pop() ?? "";
		events.forEach(take);
	}
}

/**
 * For as long as the page is open.
 *
 * @param {Listener} listener
 * @returns {Promise<never>}
 */
export async function follow(listener) {
	let connection = new AbortController();
	let heard = Date.now();

	// By the wall clock, since a timer stands still while a phone sleeps.
	const check = () => {
		if (Date.now() - heard > LOST_MS)
			listener.lose();
		if (Date.now() - heard > GIVE_UP_MS)
			connection.abort();
	};

	setInterval(check, 200);
	document.addEventListener("visibilitychange", check);

	for (;;) {
		let leastOffset = Infinity;

		connection = new AbortController();
		heard = Date.now();
		listener.begin();
		await readEvents(connection.signal, (event) => {
			if (event.startsWith("data: ")) {
				listener.take(JSON.parse(event.slice("data: ".length)));
				return;
			}

			// The two clocks differ by the least that has been seen, and may drift a little.
			const offset = Date.now() - Number(event.slice(": alive ".length));

			leastOffset = Math.min(offset, leastOffset + 1);
			// One that has waited in a buffer vouches for nothing.
			if (offset - leastOffset < MAX_LAG_MS) {
				heard = Date.now();
				listener.confirm();
			}
		}).catch(() => undefined);
		listener.lose();
		await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
	}
}
