// SPDX-License-Identifier: GPL-2.0-or-later
/* Writing a file whole or not at all, and the report. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/path.h"
#include "setup/dialog.h"
#include "setup/files.h"

#define REPORT	"leddisplay-report.txt"

static bool write_whole(const char *path, const char *text)
{
	/* Through a link, as a read-only root has them. */
	char *target = realpath(path, NULL) ?: dup_text(path);
	char *draft = format_text("%s.XXXXXX", target);
	int fd = mkstemp(draft), err;
	struct stat old = { .st_mode = 0644, .st_uid = -1, .st_gid = -1 };
	bool is_written;

	stat(target, &old);
	is_written = fd >= 0 && !fchown(fd, old.st_uid, old.st_gid) &&
		     !fchmod(fd, old.st_mode & 0777) &&
		     write(fd, text, strlen(text)) == (ssize_t)strlen(text) && !fsync(fd) &&
		     !rename(draft, target);
	err = errno;
	if (fd >= 0)
		close(fd);
	if (!is_written) {
		unlink(draft);
		complain("%s: %s", path, strerror(err));
	}
	free(draft);
	free(target);

	return is_written;
}

static bool may_write(const char *path)
{
	struct stat file;

	return lstat(path, &file) || ask_yes("%s exists. Replace it?", path);
}

bool save_file(const char *path, const char *text)
{
	bool is_saved;

	mkdir(CONFIG_FOLDER, 0755);
	printf("\n%s:\n%s\n", path, text);
	is_saved = may_write(path) && write_whole(path, text);
	puts(is_saved ? "That is saved." : "That is not saved.");

	return is_saved;
}

const char *unit_of(struct bench *bench, const char *path)
{
	const char *name = last_name(path);

	return pool_text(&bench->pool, name, strrchr(name, '.') - name);
}

void save_report(struct bench *bench)
{
	const char *command = bench_text(bench, "/proc/%d/exe report --seconds 2 2>/dev/null",
					 getpid());
	char *rest = NULL;
	FILE *report;

	if (!may_write(REPORT))
		return;

	puts("Collecting a report.");
	report = popen(command, "re");
	if (report) {
		if (getdelim(&rest, &(size_t){ 0 }, '\0', report) < 0 && rest)
			*rest = '\0';
		pclose(report);
	}
	if (write_whole(REPORT, bench_text(bench, "%s\n== Tried by setup ==\n%s", rest ?: "",
					   all_notes())))
		puts("Please send us " REPORT ", with the display's maker and type.");
	free(rest);
}
