/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The checksums that a user can name as KIND:FORM[:START]. They need nothing but
 * basic types, since the scales of leddisplayctl use them too.
 */
#ifndef LEDD_CHECKSUM_H
#define LEDD_CHECKSUM_H

#define LEDD_CHECKSUM_MAX_LEN	4

enum ledd_checksum_kind { LEDD_XOR, LEDD_SUM, LEDD_NEGSUM, LEDD_NEGSUM7, LEDD_CHECKSUM_KINDS };

enum ledd_checksum_form {
	LEDD_AS_BYTE,
	LEDD_AS_HEX,
	LEDD_AS_HEX4,
	LEDD_AS_LE16,
	LEDD_AS_NIBBLES,
	LEDD_CHECKSUM_FORMS
};

struct ledd_checksum {
	enum ledd_checksum_kind kind;
	enum ledd_checksum_form form;
	unsigned short start;
};

/* Each ends in NULL. */
extern const char *const ledd_checksum_kinds[LEDD_CHECKSUM_KINDS + 1];
extern const char *const ledd_checksum_forms[LEDD_CHECKSUM_FORMS + 1];

unsigned int ledd_checksum_spell(struct ledd_checksum checksum, const void *bytes, unsigned int len,
				 void *out);

#endif
