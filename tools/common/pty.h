/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A pseudo-terminal that passes every byte as it is. */
#ifndef COMMON_PTY_H
#define COMMON_PTY_H

#define PTY_PATH_SIZE	32

/* Gives the master, which does not block, and the slave's @path. Or it complains, and gives -1. */
int pty_open(char path[PTY_PATH_SIZE]);

#endif
