// SPDX-License-Identifier: GPL-2.0
/* The C library's character sets, in place of the kernel's. Only one is loaded at a time. */
#include <iconv.h>

#define NO_CONVERTER	((iconv_t)-1)

static iconv_t encoder, decoder;

static int encode(wchar_t c, u8 *code, int room)
{
	size_t left = sizeof(u32), space = room;
	char *in = (char *)&(u32){ c }, *out = (char *)code;

	return iconv(encoder, &in, &left, &out, &space) ? -EINVAL : room - (int)space;
}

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

struct nls_table *load_nls(const char *charset)
{
	static struct nls_table table = { encode, decode };

	encoder = iconv_open(charset, "WCHAR_T");
	if (encoder == NO_CONVERTER)
		return NULL;

	decoder = iconv_open("WCHAR_T", charset);
	if (decoder != NO_CONVERTER)
		return &table;
	iconv_close(encoder);

	return NULL;
}

void unload_nls(struct nls_table *table)
{
	if (!table)
		return;

	iconv_close(encoder);
	iconv_close(decoder);
}
