// SPDX-License-Identifier: GPL-2.0
#undef wchar_t
#include <locale.h>
#include <wchar.h>

static void use_utf8(void)
{
	static bool done;

	done = done || setlocale(LC_CTYPE, "C.UTF-8");
	assert(done);
}

int utf8_to_utf32(const u8 *bytes, int len, unicode_t *c)
{
	wchar_t wide = 0;
	int used;

	use_utf8();
	used = mbrtowc(&wide, (const char *)bytes, len, &(mbstate_t){ });
	*c = wide;

	return used < 0 || wide > 0x10ffff ? -1 : used ?: 1;
}

int utf32_to_utf8(unicode_t c, u8 *out, int room)
{
	use_utf8();

	return room < 4 ? -1 : (int)wcrtomb((char *)out, c, &(mbstate_t){ });
}

int vscnprintf(char *buf, size_t size, const char *format, va_list args)
{
	size_t len;

	/* The C library cannot print a bitmap. */
	if (!size || strstr(format, "%*pbl"))
		return 0;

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

int kstrtobool(const char *text, bool *on)
{
	*on = *text == '1';

	return *on || *text == '0' ? 0 : -EINVAL;
}

/* One range only. */
int bitmap_parselist(const char *text, bool *map, int bits)
{
	unsigned int first, last;

	if (sscanf(text, "%5u-%5u", &first, &last) != 2 || first > last)
		return -EINVAL;
	if (last >= bits)
		return -ERANGE;

	memset(map, false, bits);
	memset(map + first, true, last - first + 1);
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
