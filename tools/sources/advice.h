/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Telling the user, once, of an input that is silent or not understood. */
#ifndef SOURCES_ADVICE_H
#define SOURCES_ADVICE_H

#include "sources/stream.h"

/* For an input that has just been opened. */
void advice_start(struct stream *stream);

/* Each byte is garbage until something is understood. */
void note_byte(struct stream *stream, char byte);
void note_understood(struct stream *stream);

void tell_of_sample(struct stream *stream);
void tell_of_silence(struct stream *stream);
void tell_of_rival(struct stream *stream);

#endif
