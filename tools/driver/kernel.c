// SPDX-License-Identifier: GPL-2.0-or-later
/* The kernel's helpers, as far as the driver's parsers and models can tell the difference. */

#define LAST_CODE_POINT	0x10ffff

/* The least code point that takes so many bytes after the first. */
static const unicode_t utf8_floors[] = { 0, 0x80, 0x800, 0x10000 };

int utf8_to_utf32(const u8 *bytes, int len, unicode_t *c)
{
	int more = *bytes >= 0xf0 ? 3 : *bytes >= 0xe0 ? 2 : *bytes >= 0xc0;

	if (more >= len || *bytes >= 0xf8 || (*bytes & 0xc0) == 0x80)
		return -1;

	*c = more ? *bytes & 0x3f >> more : *bytes;
	for (int i = 1; i <= more; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return -1;
		*c = *c << 6 | (bytes[i] & 0x3f);
	}

	if (*c < utf8_floors[more] || *c > LAST_CODE_POINT || (*c & ~0x7ff) == 0xd800)
		return -1;

	return 1 + more;
}

int utf32_to_utf8(unicode_t c, u8 *out, int room)
{
	int more = 0;

	while (more < 3 && c >= utf8_floors[more + 1])
		more++;
	if (more >= room)
		return -1;

	for (int i = more; i; i--, c >>= 6)
		out[i] = 0x80 | (c & 0x3f);
	*out = more ? 0xff80 >> more | c : c;

	return 1 + more;
}

#define BIT_LIST	"%*pbl"

/* As in 0-3,7. */
static size_t print_bit_list(char *buf, size_t size, const bool *map, unsigned int bits)
{
	unsigned int first, last;
	size_t len = 0;

	for (last = 0; (first = find_next_bit(map, bits, last)) < bits; last++) {
		for (last = first; last + 1 < bits && map[last + 1];)
			last++;
		len += scnprintf(buf + len, size - len, "%s%u", len ? "," : "", first);
		if (last > first)
			len += scnprintf(buf + len, size - len, "-%u", last);
	}

	return len;
}

/* The C library cannot print a bitmap. Beside one, the driver prints only strings. */
static int print_with_bit_list(char *buf, size_t size, const char *format, va_list args)
{
	size_t len = 0;

	for (*buf = '\0'; *format; format++) {
		if (!strncmp(format, BIT_LIST, strlen(BIT_LIST))) {
			int bits = va_arg(args, int);

			len += print_bit_list(buf + len, size - len, va_arg(args, bool *), bits);
			format += strlen(BIT_LIST) - 1;
		} else if (*format == '%') {
			format++;
			assert(*format == 's');
			len += scnprintf(buf + len, size - len, "%s", va_arg(args, char *));
		} else {
			len += scnprintf(buf + len, size - len, "%c", *format);
		}
	}

	return len;
}

int vscnprintf(char *buf, size_t size, const char *format, va_list args)
{
	size_t len;

	if (!size)
		return 0;
	if (strstr(format, BIT_LIST))
		return print_with_bit_list(buf, size, format, args);

	len = vsnprintf(buf, size, format, args);
	return min(len, size - 1);
}

int scnprintf(char *buf, size_t size, const char *format, ...)
{
	va_list args;
	int len;

	va_start(args, format);
	len = vscnprintf(buf, size, format, args);
	va_end(args);

	return len;
}

long strscpy(char *to, const char *from, size_t size)
{
	long len = snprintf(to, size, "%s", from);

	return len < size ? len : -E2BIG;
}

char *strim(char *text)
{
	for (char *end = strchr(text, '\0'); end > text && isspace(end[-1]);)
		*--end = '\0';

	return text + strspn(text, " \t\n\v\f\r");
}

void strreplace(char *text, char from, char to)
{
	while ((text = strchr(text, from)))
		*text++ = to;
}

const void *memchr_inv(const void *bytes, int byte, size_t len)
{
	for (const u8 *at = bytes; len--; at++)
		if (*at != byte)
			return at;

	return NULL;
}

int kstrtos64(const char *text, unsigned int base, s64 *number)
{
	char *end;

	errno = 0;
	*number = strtoll(text, &end, base);

	return end == text || *end || isspace(*text) ? -EINVAL : -errno;
}

int kstrtou32(const char *text, unsigned int base, u32 *number)
{
	s64 wide;
	int err = kstrtos64(text, base, &wide);

	*number = wide;
	return err ?: *number == wide ? 0 : -ERANGE;
}

int hex2bin(u8 *out, const char *digits, size_t count)
{
	for (; count--; digits += 2) {
		if (!isxdigit(digits[0]) || !isxdigit(digits[1]))
			return -EINVAL;
		*out++ = strtol((char[]){ digits[0], digits[1], '\0' }, NULL, 16);
	}

	return 0;
}

int kstrtobool(const char *text, bool *on)
{
	*on = (*text && strchr("1yYtT", *text)) || !strncasecmp(text, "on", 2);

	if (*on || (*text && strchr("0nNfF", *text)) || !strncasecmp(text, "of", 2))
		return 0;

	return -EINVAL;
}

/* A number, or N for the last bit. Anything else gives -1. */
static long take_bit(const char **text, int bits)
{
	char *end;
	long bit;

	if (**text == 'N') {
		++*text;
		return bits - 1;
	}
	if (!isdigit(**text))
		return -1;

	bit = strtol(*text, &end, 10);
	*text = end;

	return bit;
}

/* Ranges between commas. A range may end in :USED/GROUP, to take the start of each group. */
int bitmap_parselist(const char *text, bool *map, int bits)
{
	memset(map, false, bits);
	while (*(text += strspn(text, ", "))) {
		long first = 0, last = bits - 1, used = 1, group = 1;

		if (!strncasecmp(text, "all", 3)) {
			text += 3;
		} else {
			first = take_bit(&text, bits);
			last = *text == '-' ? (text++, take_bit(&text, bits)) : first;
		}
		if (*text == ':') {
			used = (text++, take_bit(&text, bits));
			group = *text == '/' ? (text++, take_bit(&text, bits)) : -1;
		}
		if (first < 0 || first > last || used < 0 || used > group || !group ||
		    !strchr(", ", *text))
			return -EINVAL;
		if (last >= bits)
			return -ERANGE;

		for (long bit = first; bit <= last; bit++)
			map[bit] |= (bit - first) % group < used;
	}

	return 0;
}

u16 crc16(u16 crc, const u8 *bytes, size_t len)
{
	for (size_t bit = 0; bit < 8 * len; bit++)
		crc = crc >> 1 ^ ((crc ^ bytes[bit / 8] >> bit % 8) & 1 ? 0xa001 : 0);

	return crc;
}

time_t mktime64(int year, int month, int day, int hour, int minute, int second)
{
	return timegm(&(struct tm){ second, minute, hour, day, month - 1, year - 1900 });
}

void time64_to_tm(time_t time, int offset, struct tm *tm)
{
	time += offset;
	gmtime_r(&time, tm);
}
