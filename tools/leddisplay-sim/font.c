// SPDX-License-Identifier: GPL-2.0-or-later
/* The shapes that the panels draw. They are conventional ones, not those of the real displays. */
#include <ctype.h>

#include "panel.h"

/* A digit in base 32 for each row, from the top; its highest bit is the leftmost dot. */
static const char *const dot_glyphs[0x100] = {
	['!'] = "4444404", ['"'] = "aa00000", ['#'] = "aavavaa", ['$'] = "4fke5u4",
	['%'] = "pp248jj", ['&'] = "ciskmid", ['\''] = "4400000", ['('] = "2488842",
	[')'] = "8422248", ['*'] = "04lel40", ['+'] = "044v440", [','] = "0000448",
	['-'] = "000v000", ['.'] = "0000004", ['/'] = "11248gg", ['0'] = "ehhhhhe",
	['1'] = "4c4444e", ['2'] = "eh1248v", ['3'] = "eh161he", ['4'] = "26aiv22",
	['5'] = "vgu11he", ['6'] = "egguhhe", ['7'] = "v122444", ['8'] = "ehhehhe",
	['9'] = "ehhf11e", [':'] = "0040040", [';'] = "0040048", ['<'] = "0248420",
	['='] = "00v0v00", ['>'] = "0842480", ['?'] = "eh12404", ['@'] = "ehnlnge",
	['A'] = "ehhvhhh", ['B'] = "uhhuhhu", ['C'] = "ehggghe", ['D'] = "uhhhhhu",
	['E'] = "vgguggv", ['F'] = "vgguggg", ['G'] = "ehgjhhe", ['H'] = "hhhvhhh",
	['I'] = "e44444e", ['J'] = "11111he", ['K'] = "hikokih", ['L'] = "ggggggv",
	['M'] = "hrllhhh", ['N'] = "hppljjh", ['O'] = "ehhhhhe", ['P'] = "uhhuggg",
	['Q'] = "ehhhlid", ['R'] = "uhhuihh", ['S'] = "ehge1he", ['T'] = "v444444",
	['U'] = "hhhhhhe", ['V'] = "hhhhaa4", ['W'] = "hhhllrh", ['X'] = "hha4ahh",
	['Y'] = "hha4444", ['Z'] = "v1248gv", ['['] = "e88888e", ['\\'] = "gg84211",
	[']'] = "e22222e", ['^'] = "4ah0000", ['_'] = "000000v", ['`'] = "8400000",
	['a'] = "00e1fhf", ['b'] = "gguhhhu", ['c'] = "00fgggf", ['d'] = "11fhhhf",
	['e'] = "00ehvgf", ['f'] = "68u8888", ['g'] = "0fhhf1e", ['h'] = "gguhhhh",
	['i'] = "40c444e", ['j'] = "20222ic", ['k'] = "ggiksih", ['l'] = "c44444e",
	['m'] = "00qllll", ['n'] = "00uhhhh", ['o'] = "00ehhhe", ['p'] = "0uhhugg",
	['q'] = "0fhhf11", ['r'] = "00mpggg", ['s'] = "00fge1u", ['t'] = "88u8886",
	['u'] = "00hhhhf", ['v'] = "00hhaa4", ['w'] = "00hhlla", ['x'] = "00ha4ah",
	['y'] = "0hhhf1e", ['z'] = "00v248v", ['{'] = "6448446", ['|'] = "4444444",
	['}'] = "c44244c", ['~'] = "008l200", [0xa3] = "698u88v", [0xa4] = "78u8u87",
	[0xb0] = "ciic000", [0xb1] = "44v440v", [0xb5] = "00iiitg",
};

/* The dashes of enum sim_message are drawn through '_', '^', '=', '#' and '-'. */
static const char *const segment_glyphs[0x80] = {
	['!'] = "b", ['"'] = "bf", ['#'] = "adg", ['$'] = "acdfg",
	['%'] = "beg", ['&'] = "bcg", ['\''] = "f", ['('] = "adef",
	[')'] = "abcd", ['*'] = "abfg", ['+'] = "efg", ['-'] = "g",
	['/'] = "beg", ['0'] = "abcdef", ['1'] = "bc", ['2'] = "abdeg",
	['3'] = "abcdg", ['4'] = "bcfg", ['5'] = "acdfg", ['6'] = "acdefg",
	['7'] = "abc", ['8'] = "abcdefg", ['9'] = "abcdfg", [':'] = "ad",
	[';'] = "acd", ['<'] = "afg", ['='] = "ad", ['>'] = "abg",
	['?'] = "abeg", ['@'] = "abcdeg", ['A'] = "abcefg", ['B'] = "cdefg",
	['C'] = "adef", ['D'] = "bcdeg", ['E'] = "adefg", ['F'] = "aefg",
	['G'] = "acdef", ['H'] = "bcefg", ['I'] = "ef", ['J'] = "bcde",
	['K'] = "acefg", ['L'] = "def", ['M'] = "aceg", ['N'] = "abcef",
	['O'] = "abcdef", ['P'] = "abefg", ['Q'] = "abcfg", ['R'] = "eg",
	['S'] = "acdfg", ['T'] = "defg", ['U'] = "bcdef", ['V'] = "bcdef",
	['W'] = "bdfg", ['X'] = "bcefg", ['Y'] = "bcdfg", ['Z'] = "abdeg",
	['['] = "adef", ['\\'] = "cfg", [']'] = "abcd", ['^'] = "a",
	['_'] = "d", ['`'] = "b", ['c'] = "deg", ['h'] = "cefg",
	['i'] = "e", ['l'] = "ef", ['n'] = "ceg", ['o'] = "cdeg",
	['u'] = "cde", ['v'] = "cde", ['{'] = "bcg", ['|'] = "ef",
	['}'] = "efg", ['~'] = "a",
};

bool sim_glyph_dot(uint8_t latin9, unsigned int x, unsigned int y)
{
	/* Seven rows leave no room for an accent. From C0h on: */
	static const char base_letters[] =
		"AAAAAAACEEEEIIIIDNOOOOOxOUUUUYPBaaaaaaaceeeeiiiidnooooo/ouuuuypy";
	uint8_t code = latin9 >= 0xc0 ? (uint8_t)base_letters[latin9 - 0xc0] : latin9;
	const char *rows = dot_glyphs[code] ?: dot_glyphs['?'];
	unsigned int row = rows[y] <= '9' ? rows[y] - '0' : rows[y] - 'a' + 10;

	return code != ' ' && code != 0xa0 && row >> (SIM_GLYPH_WIDTH - 1 - x) & 1;
}

/* Bit 0 is segment a. A small letter with no shape of its own takes its capital's. */
uint8_t sim_glyph_segments(char ascii)
{
	const char *names = segment_glyphs[ascii & 0x7f] ?: segment_glyphs[toupper(ascii & 0x7f)];
	uint8_t segments = 0;

	for (; names && *names; names++)
		segments |= 1 << (*names - 'a');
	return segments;
}
