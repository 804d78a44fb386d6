# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# Building for a guest, and packing its root file system. Needs lib.sh.

: "${vm:?}" "${top:?}" "${build:?}" "${out:?}" "${setup:?}"

# The stock modules that a guest may ask for, where they are not built in.
STOCK_MODULES='crc16 hwmon nls_cp936 nls_iso8859-15'

# libevent is named by a pattern, since its package has a suffix in Debian 13.
USERLAND_PACKAGES='busybox-static libc6 libc-bin libcap2 ~n^libevent-core ~n^libevent-extra
	libevent-dev libgcc-s1
	libgmp10 libgmp-dev libjson-c5 libjson-c-dev libmodbus5 libmodbus-dev libmosquitto1
	libmosquitto-dev libudev1 libudev-dev util-linux'
USERLAND_LIBRARIES='libc.so.6 libm.so.6 libcap.so.2 libevent_core-2.1.so.7 libgcc_s.so.1
	libevent_extra-2.1.so.7 libgmp.so.10 libjson-c.so.5 libmodbus.so.5 libudev.so.1
	gconv/gconv-modules gconv/gconv-modules.d
	gconv/UTF-16.so gconv/UTF-32.so gconv/UNICODE.so gconv/ISO8859-1.so gconv/ISO8859-15.so
	gconv/CP1252.so gconv/EUC-CN.so gconv/libGB.so gconv/GBK.so'

# With the runtimes as shared libraries, UBSan would not write its reports to a file.
SANITIZER_FLAGS='-O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all
	-static-libasan -static-libubsan'

need_qemu()
{
	need cpio device-tree-compiler qemu-system-arm xz-utils
}

# use_arch ARCH: set $arch, $triplet and $kernel_arch.
use_arch()
{
	arch=$1
	case $arch in
	arm64) triplet=aarch64-linux-gnu kernel_arch=arm64 ;;
	armhf) triplet=arm-linux-gnueabihf kernel_arch=arm ;;
	amd64) triplet=x86_64-linux-gnu kernel_arch=x86 ;;
	esac
	if [ "$arch" = "$(dpkg --print-architecture)" ]; then
		need gcc libc6-dev
	else
		need "gcc-$(echo "$triplet" | tr _ -)" "libc6-dev-$arch-cross"
	fi
}

# use_kernel NAME: set $kernel to a name that kernel.sh knows, and $kernel_dir.
use_kernel()
{
	kernel=$1
	kernel_dir=$("$setup/kernel.sh" "$kernel")
	case $kernel in
	6.*) use_arch "${kernel##*-}" ;;
	*) use_arch arm64 ;;
	esac
}

# The variables of the make that started us are not meant for these builds.
project_make()
{
	env -u MAKEFLAGS -u MAKELEVEL -u KERNEL -u ARGS make -s -C "$top" -j"$(nproc)" "$@" >&2
}

# make_programs ARGUMENT...: the sanitizers' runtimes cannot go into the shared library.
make_programs()
{
	[ -z "${SANITIZE:-}" ] || set -- "$@" LIBRARY= CFLAGS="$(echo "$SANITIZER_FLAGS" | xargs)"
	project_make "$@"
}

# build_for_host NAME...: those programs, for this machine, in $out.
build_for_host()
{
	need gcc libc6-dev libevent-dev libgmp-dev libjson-c-dev libmodbus-dev libudev-dev pkgconf
	for program; do
		set -- "$@" "$out/$program"
		shift
	done
	make_programs OUT="$out" "$@"
}

# Debian's packages, in build/deb. They take a minute, so they stay until a source changes.
build_packages()
{
	stamp=$build/deb/.complete
	[ ! -e "$stamp" ] || find "$top"/* \( -name build -o -name selftests \) -prune -o \
		-newer "$stamp" -print | grep -q . || return 0
	say BUILD "the packages"
	quietly project_make deb
	touch "$stamp"
}

# build_modules TARGET...: for $kernel, in $build/$kernel. $CHECKS adds kbuild flags.
build_modules()
{
	say BUILD "$* for $kernel"
	cross=$triplet-
	[ ! -d "$kernel_dir/compiler" ] || cross=$kernel_dir/compiler/usr/bin/$cross
	project_make KDIR="$kernel_dir/build" MODULE_OUT="build/$kernel" "$@" \
		KBUILD_FLAGS="ARCH=$kernel_arch CROSS_COMPILE=$cross CC=${cross}gcc \
			CONFIG_DEBUG_INFO_BTF_MODULES= W=1 KCFLAGS=-Werror ${CHECKS:-}"
}

# copy_from FOLDER PATH...: copy files to the same paths under the current folder.
copy_from()
{
	from=$1
	shift
	for path; do
		mkdir -p "${path%/*}"
		cp -rL "$from/$path" "$path"
	done
}

# Leaves include/ and lib/ to build against, and root/ for the guest.
prepare_userland()
{
	use_archive "$(host_suite)" "$arch"
	mkdir -p packages/usr/lib packages/usr/bin packages/usr/sbin include lib root
	packages=$PWD/packages
	(
		cd packages || exit
		# shellcheck disable=SC2086 # a list of words
		unpack $USERLAND_PACKAGES
		for folder in bin sbin lib; do
			[ ! -d $folder ] || cp -a $folder usr
		done
	)
	libs=usr/lib/$triplet
	cp -r packages/usr/include/json-c packages/usr/include/modbus \
		packages/usr/include/libudev.h packages/usr/include/mosquitto*.h \
		packages/usr/include/mqtt_protocol.h include
	find packages/usr/include \( -name event2 -o -name gmp.h \) -exec cp -r {} include \;
	cp "packages/$libs/libevent_core-2.1.so.7" lib/libevent_core.so
	cp "packages/$libs/libevent_extra-2.1.so.7" lib/libevent_extra.so
	cp "packages/$libs/libgmp.so.10" lib/libgmp.so
	cp "packages/$libs/libjson-c.so.5" lib/libjson-c.so
	cp "packages/$libs/libmodbus.so.5" lib/libmodbus.so
	cp "packages/$libs/libmosquitto.so.1" lib/libmosquitto.so
	cp "packages/$libs/libudev.so.1" lib/libudev.so

	cd root || exit
	for file in $USERLAND_LIBRARIES; do
		copy_from "$packages" "$libs/$file"
	done
	copy_from "$packages" usr/bin/busybox usr/sbin/ldattach usr/lib/locale/C.utf8
	cp "$packages/$libs"/ld-linux* usr/lib
	ln -s usr/bin usr/lib usr/sbin .
	rm -r "$packages"
}

userland()
{
	contents=$(echo "$USERLAND_PACKAGES $USERLAND_LIBRARIES" | digest)
	cached "userland-$(host_suite)-$arch-$contents" prepare_userland
}

# build_programs TARGET...: for $arch, in $out/$arch.
build_programs()
{
	userland=$(userland)
	make_programs OUT="$out/$arch" CC="$triplet-gcc" WERROR=-Werror PKG_CONFIG=true \
		CFLAGS=-O2 CPPFLAGS="-isystem $userland/include" \
		MODBUS_CFLAGS="-isystem $userland/include/modbus" \
		LDFLAGS="-Wl,-S -L$userland/lib -Wl,--allow-shlib-undefined" "$@"
}

# new_guest NAME: start $guest, its folder, with a root that has the tools.
new_guest()
{
	guest=$top/$out/guests/$1
	root=$guest/root
	rm -rf "$guest"
	mkdir -p "$guest"
	cp -a "$(userland)/root" "$root"
	cp "$vm/init.sh" "$root/init"
	cp "$top/$out/$arch"/leddisplay* "$top/$out/$arch"/examples/* "$root/usr/bin"
}

# add_modules FILE...: put those and the stock ones where modprobe finds them.
add_modules()
{
	release=$(ls "$kernel_dir/lib/modules")
	modules=$root/usr/lib/modules/$release
	mkdir -p "$modules"
	cp "$kernel_dir/lib/modules/$release"/modules.builtin* "$modules"
	: >"$modules/modules.order"
	# shellcheck disable=SC2086 # a list of words
	modprobe -C /dev/null -d "$kernel_dir" -S "$release" -a --show-depends $STOCK_MODULES |
		awk '$1 == "insmod" { print $2 }' | sort -u | xargs -r cp -t "$modules"
	find "$modules" -name '*.xz' -exec xz -d {} +
	for module; do
		"$triplet-strip" --strip-debug -o "$modules/${module##*/}" "$module"
	done
	depmod -b "$root" "$release"
}

# Python, pytest and mosquitto.
add_clients()
{
	cp -an "$("$setup/clients-root.sh")" "$root"
}

# The guest has only root, but the manual's commands must work there as printed.
add_sudo()
{
	printf '%s\n' '#!/usr/bin/sh' 'exec "$@"' >"$root/usr/bin/sudo"
	chmod +x "$root/usr/bin/sudo"
}

# pack_guest: make $guest/initrd, which runs the script on standard input.
pack_guest()
{
	cat "$vm/check.sh" "$vm/sanitizers.sh" "$vm/job.sh" - >"$root/job"
	(cd "$root" && find . | cpio --quiet -o -H newc -R 0:0) >"$guest/initrd"
	rm -r "$root"
}
