/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The files in a service's folder of /etc/leddisplay. Each function gives a new string. */
#ifndef COMMON_SERVICE_FILES_H
#define COMMON_SERVICE_FILES_H

#define MAX_SERVICE_FILE	65535

/* A @name with no leading slash is beside @config_path. */
char *path_beside(const char *config_path, const char *name);

/* @service is the folder's name, as in "mqtt". It may be root's alone, so its unit gets copies. */
char *readable_path(const char *service, const char *path);

/* What to say if @path cannot be read. */
char *tell_why_unread(const char *service, const char *path, int err);

/* These two give NULL and set @error, which is also a new string. */
char *load_service_file(const char *service, const char *path, char **error);
/* The one line of that file. @what is as in "password". */
char *read_secret(const char *service, const char *path, const char *what, char **error);

#endif
