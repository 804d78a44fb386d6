/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Telling the user, once, of an input that is silent or not understood. */
#ifndef LEDDISPLAYCTL_ADVICE_H
#define LEDDISPLAYCTL_ADVICE_H

#include "feed/state.h"

/* For an input that has just been opened. */
void advice_start(struct feed *feed);

/* Each byte is garbage until something is understood. */
void note_byte(struct feed *feed, char byte);
void note_understood(struct feed *feed);

/* That no display gets @what, such as "line 3", unless the one before had the same reason. */
void tell_of_refusal(struct feed *feed, const char *what, const char *reason);

/* For a display that has just been opened, if a value could stay lit there. */
void tell_of_expiry(struct feed *feed, struct output *output);

void tell_of_sample(struct feed *feed);
void tell_of_silence(struct feed *feed);
void tell_of_rival(struct feed *feed);

#endif
