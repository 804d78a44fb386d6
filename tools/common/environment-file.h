/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Files of variables, as systemd's EnvironmentFile= reads them. */
#ifndef COMMON_ENVIRONMENT_FILE_H
#define COMMON_ENVIRONMENT_FILE_H

/* Cuts up *@text as far as its next NAME=VALUE. Gives the name, or NULL at the end. */
char *next_variable(char **text, char **value);

/* The same for the next word of a value, as $NAME in a unit's command is split. */
char *next_word(char **text);

#endif
