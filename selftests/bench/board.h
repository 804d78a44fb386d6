/* SPDX-License-Identifier: GPL-2.0 */
/* The measurements of a board. Each ends the program if it fails. */
#ifndef BENCH_BOARD_H
#define BENCH_BOARD_H

/* With 100 values and 64 displays: the worst time from a line to the start of its frame. */
double change_to_frame_ms(void);

/* The latest that a clock's frame starts after its second, within a minute. */
double clock_lateness_ms(void);

long board_growth_kib(unsigned int changes);

#endif
