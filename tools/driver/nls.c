// SPDX-License-Identifier: GPL-2.0-or-later
/* The C library's character sets, in place of the kernel's. Only one is loaded at a time. */
#include <iconv.h>

#define NO_CONVERTER	((iconv_t)-1)

static iconv_t encoder, decoder;

static int decode(const u8 *bytes, int len, wchar_t *c)
{
	u32 wide = 0;
	size_t left = len, space = sizeof(wide);
	char *in = (char *)bytes, *out = (char *)&wide;

	/* It stops for lack of room after one character. */
	iconv(decoder, &in, &left, &out, &space);
	*c = wide;

	return space ? -EINVAL : len - (int)left;
}

/* musl's iconv reads the Chinese sets, and cannot write them. */
static int search_code(wchar_t c, u8 *code, int room)
{
	for (unsigned int each = 0; each <= 0xffff; each = each == 0xff ? 0x8100 : each + 1) {
		const u8 bytes[] = { each > 0xff ? each >> 8 : each, each };
		int len = each > 0xff ? 2 : 1;
		wchar_t found;

		if (len <= room && decode(bytes, len, &found) == len && found == c) {
			memcpy(code, bytes, len);
			return len;
		}
	}

	return -EINVAL;
}

static int encode(wchar_t c, u8 *code, int room)
{
	size_t left = sizeof(u32), space = room;
	char *in = (char *)&(u32){ c }, *out = (char *)code;

	if (encoder == NO_CONVERTER)
		return search_code(c, code, room);

	return iconv(encoder, &in, &left, &out, &space) ? -EINVAL : room - (int)space;
}

struct nls_table *load_nls(const char *charset)
{
	static struct nls_table table = { encode, decode };

	decoder = iconv_open("WCHAR_T", charset);
	/* musl knows it only by this name. */
	if (decoder == NO_CONVERTER && !strcmp(charset, "cp936"))
		return load_nls("GBK");
	if (decoder == NO_CONVERTER)
		return NULL;
	encoder = iconv_open(charset, "WCHAR_T");

	return &table;
}

void unload_nls(struct nls_table *table)
{
	if (!table)
		return;

	if (encoder != NO_CONVERTER)
		iconv_close(encoder);
	iconv_close(decoder);
}
