// SPDX-License-Identifier: GPL-2.0-or-later
/* Whether the module is there for the running kernel, and for the next. */
#include <fnmatch.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "doctor/exam.h"

#define MODULES		"/lib/modules/"
#define OLDEST_KERNEL	"6.1"
#define SECURE_BOOT	"/sys/firmware/efi/efivars/SecureBoot-8be4df61-93ca-11d2-aa0d-00e098032b8c"

static const struct remark
module_loaded = { GOOD, "module-loaded" },
module_not_loaded = { PROBLEM, "module-not-loaded",
	"Run 'sudo modprobe leddisplay', and see 'sudo dmesg' if that fails." },
module_missing = { PROBLEM, "module-missing",
	"Install leddisplay-dkms and this kernel's headers, or run 'sudo make install'." },
kernel_too_old = { PROBLEM, "kernel-too-old",
	"Install a newer kernel. On a BeagleBone, use an image with Linux 6.1 or later." },
no_headers = { PROBLEM, "no-headers",
	"Use a 64-bit system, or on a Pi 4 with Bookworm, put arm_64bit=0 in config.txt." },
secure_boot = { PROBLEM, "secure-boot",
	"Enrol DKMS's key with 'sudo mokutil --import /var/lib/dkms/mok.pub', and reboot." },
kernel_without_module = { NOTE, "kernel-without-module",
	"Install the metapackage of its headers; after 'make install', build for it too." };

static bool has_module(const char *release)
{
	char *index = format_text(MODULES "%s/modules.dep", release);
	bool found = file_has(index, has_part, "leddisplay.ko");

	free(index);

	return found;
}

static bool has_secure_boot(void)
{
	FILE *file = fopen(SECURE_BOOT, "re");
	char bytes[5] = "";
	bool on;

	if (!file)
		return false;
	/* Four bytes of attributes come first. */
	on = fread(bytes, sizeof(bytes), 1, file) && bytes[4];
	fclose(file);

	return on;
}

static bool wants_signatures(void)
{
	return has_secure_boot() ||
	       file_has("/sys/module/module/parameters/sig_enforce", has_word, "Y") ||
	       file_has("/sys/kernel/security/lockdown", has_word, "[integrity]") ||
	       file_has("/sys/kernel/security/lockdown", has_word, "[confidentiality]");
}

static bool is_32_bit_system_on_arm64(void)
{
	struct utsname kernel;

	return sizeof(long) == 4 && !uname(&kernel) && !strcmp(kernel.machine, "aarch64");
}

/* Such as "-v8" or "-arm64". A Raspberry Pi has kernels installed that it cannot boot. */
static const char *flavour(const char *release)
{
	const char *last = strrchr(release, '-') ?: "";

	/* BeagleBoard's end in the number of the build instead: "-ti-r37", "-bone21". */
	return fnmatch("-r[0-9]*", last, 0) && fnmatch("-bone[0-9]*", last, 0) ? last : "";
}

static void check_other_kernels(struct exam *exam)
{
	glob_t indexes = { };

	glob(MODULES "*/modules.dep", 0, NULL, &indexes);
	for (size_t i = 0; i < indexes.gl_pathc; i++) {
		char *release = indexes.gl_pathv[i] + strlen(MODULES);
		struct remark finding = kernel_without_module;

		*strchr(release, '/') = '\0';
		if (!strcmp(release, exam->release) || has_module(release))
			continue;
		/* The next boot will take it. */
		if (strverscmp(release, exam->release) > 0 &&
		    !strcmp(flavour(release), flavour(exam->release)))
			finding.level = PROBLEM;
		tell(exam, &finding, "Linux %s is installed without the module: %s", release,
		     "under it the displays stay dark");
	}
	globfree(&indexes);
}

static void explain_missing_module(struct exam *exam)
{
	if (strverscmp(exam->release, OLDEST_KERNEL) < 0) {
		tell(exam, &kernel_too_old, "the driver needs Linux %s or later, and this is %s",
		     OLDEST_KERNEL, exam->release);
		return;
	}

	tell(exam, &module_missing, "the module is not installed for Linux %s", exam->release);
	if (is_32_bit_system_on_arm64())
		tell(exam, &no_headers, "a 32-bit system has no headers for its 64-bit kernel");
}

bool check_kernel(struct exam *exam)
{
	bool loaded = !access("/sys/class/" BUS_CLASS, F_OK);

	if (!loaded && !has_module(exam->release)) {
		explain_missing_module(exam);
		return false;
	}

	if (loaded)
		tell(exam, &module_loaded, "the module is loaded");
	else
		tell(exam, &module_not_loaded, "the module is installed, but not loaded");
	if (!loaded && wants_signatures())
		tell(exam, &secure_boot, "this kernel wants a signature that it trusts");
	check_other_kernels(exam);

	return loaded;
}
