/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A file as a string in the program. The assembler takes it in, so a build needs no other tool. */
#ifndef LEDDISPLAY_COMMON_EMBED_H
#define LEDDISPLAY_COMMON_EMBED_H

/* @path starts at the top of the source. The rule for the object must name the file too. */
#define EMBED(name, path) \
	asm(".pushsection .rodata; " #name ": .incbin \"" path "\"; .byte 0; .popsection"); \
	extern const char name[] __attribute((visibility("hidden")))

#endif
