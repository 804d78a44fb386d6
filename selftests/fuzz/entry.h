/* SPDX-License-Identifier: GPL-2.0 */
/* What libFuzzer calls. */
#ifndef FUZZ_ENTRY_H
#define FUZZ_ENTRY_H

int fuzz_one_input(const unsigned char *data, size_t size) __asm__("LLVMFuzzerTestOneInput");

#endif
