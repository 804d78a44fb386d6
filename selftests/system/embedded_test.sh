#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# The ways in which other build systems call ours, each on a bare copy of the source. Neither
# Yocto nor Buildroot runs here: their calls are replayed, with what our recipes add to them.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/remote.sh"

use_kernel 6.12-arm64
userland=$(userland)
musl=$("$setup/musl.sh")
if [ "${1:-}" = --build ]; then
	need file git python3-pip python3-pytest python3-setuptools python3-venv python3-wheel
	exit
fi

work=$build/guests/embedded
kdir=${kernel_dir:?}/build
release=$(ls "$kernel_dir/lib/modules")
cross="ARCH=arm64 CROSS_COMPILE=${triplet:?}- CONFIG_DEBUG_INFO_BTF_MODULES="
recipes=$top/tools/embedded/yocto/recipes-kernel/leddisplay
unset MAKELEVEL KERNEL ARGS SUITE
MAKEFLAGS=-j$(nproc)
export MAKEFLAGS

# A cross toolchain's environment. Its libraries are the guests'.
with_toolchain()
{
	env PKG_CONFIG=true CFLAGS=-O0 CPPFLAGS="-isystem $userland/include" \
		MODBUS_CFLAGS="-isystem $userland/include/modbus" \
		LDFLAGS="-L$userland/lib -Wl,--allow-shlib-undefined" "$@"
}

# on_a_copy FUNCTION: it ends at the first command that fails, and is then shown.
on_a_copy()
{
	mkdir -p "$work/$1/source"
	(cd "$top" && git ls-files -z | xargs -0 cp -a --parents -t "$work/$1/source")
	"$0" --run "$1" >"$work/$1/log" 2>&1 && return
	tail -n 20 "$work/$1/log" | sed 's/^/# /'
	false
}

is_for_arm64()
{
	for file; do
		file -L "$file" | grep aarch64
	done
}

# shellcheck disable=SC2086 # lists of words
kbuild_and_then_the_tools()
{
	make -C "$kdir" M="$PWD" $cross modules
	with_toolchain make CROSS_COMPILE=$triplet- tools
	make KDIR="$kdir" $cross DESTDIR="$image" install-module
	is_for_arm64 build/leddisplayctl "$image/lib/modules/$release/updates/leddisplay.ko"
}

# in_recipe FILE SED-SCRIPT: those lines of it, with BitBake's variables filled in.
in_recipe()
{
	sed -n "$2" "$recipes/$1" | sed "s|\${S}|$PWD|; s|\${B}|$PWD/../out|; s|\${D}|$image|
		s|\${prefix}|/usr|; s|\${libdir}|/usr/lib|"
}

# shellcheck disable=SC2046,SC2086 # lists of words
yocto()
{
	set -- $(in_recipe leddisplay-module.bb 's/^EXTRA_OEMAKE += "\(.*\)"/\1/p') \
		KERNEL_SRC="$(echo "$kernel_dir"/usr/src/*-common)" O="$kdir" CC=$triplet-gcc \
		LD=$triplet-ld $cross
	make "$@" KERNEL_VERSION="$release"
	[ ! -e ../out/leddisplayctl ]
	[ -e ../out/module/Module.symvers ]
	make "$@" DEPMOD=echo MODLIB="$image/modules" modules_install
	make "$@" DEPMOD=echo INSTALL_MOD_PATH="$image" modules_install
	find "$image/modules" -name 'leddisplay.ko*' | grep .
	find "$image/lib/modules" -name 'leddisplay.ko*' | grep .

	set -- $(in_recipe leddisplay-tools.bb 's/^EXTRA_OEMAKE = "\(.*\)"/\1/p')
	in_recipe leddisplay-tools.bb 's/^\toe_runmake //p' | while read -r words; do
		with_toolchain CC=$triplet-gcc make "$@" $words
	done
	is_for_arm64 "$image/usr/bin/leddisplayctl" "$image/usr/lib/libleddisplay.so"
	sed -n 's/.*file:..\(.*\);md5=\([0-9a-f]*\).*/\2  \1/p' "$recipes"/*.bb | md5sum -c
}

# Its part for the module is the kernel's own, which the first of these functions calls.
buildroot()
{
	cat >../Makefile <<-END
		BR2_EXTERNAL_LEDDISPLAY_PATH = $PWD/tools/embedded/buildroot
		TARGET_CONFIGURE_OPTS = CC=$triplet-gcc CFLAGS=-O0
		TARGET_DIR = $image
		include \$(BR2_EXTERNAL_LEDDISPLAY_PATH)/external.mk
		source/.installed:
		\t+cmp \$(LEDDISPLAY_SITE)/Kbuild source/Kbuild
		\t+\$(LEDDISPLAY_BUILD_CMDS)
		\t+\$(LEDDISPLAY_INSTALL_TARGET_CMDS)
	END
	sed -i 's/^\\t/\t/' ../Makefile
	with_toolchain make -C ..
	is_for_arm64 "$image/usr/bin/leddisplayctl" "$image/usr/lib/libleddisplay.so.1"
}

# With no libudev for musl, the second build leaves its calls open. What runs here makes none.
with_musl()
{
	set -- CC=musl-gcc WERROR=-Werror PKG_CONFIG=true CFLAGS=-O0 \
		CPPFLAGS="-isystem $musl/include" MODBUS_CFLAGS="-isystem $musl/include/modbus"
	mkdir ../glibc ../none
	ln -s "$(gcc -print-file-name=libudev.so)" ../glibc
	make "$@" LDFLAGS="-L$musl/lib -L../glibc -Wl,--allow-shlib-undefined" tools

	ar rc ../none/libudev.a
	rm build/leddisplayctl
	make "$@" LDFLAGS="-static -L$musl/lib -L../none -Wl,--unresolved-symbols=ignore-all" \
		build/leddisplayctl
	for locale in C C.UTF-8; do
		LC_ALL=$locale build/leddisplayctl try 'ldn-m1 1 digits=4' text=12345 2>&1 |
			grep 'text needs 5 digits'
	done
	PATH=$PWD/build:$PATH PYTHONPATH=tools/python /usr/bin/python3 -m pytest -q \
		selftests/python/test_fake.py
}

# The system's setuptools builds it, so that no index is needed.
with_pip()
{
	version=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)
	git init -q && git add . && git -c user.name=a -c user.email=a@example.org commit -qm a
	/usr/bin/python3 -m venv --system-site-packages --without-pip ../venv
	for source in . "git+file://$PWD"; do
		../venv/bin/python -m pip install --no-index --no-build-isolation -I "$source"
		../venv/bin/python -I -c 'import leddisplay; print(leddisplay.__file__)' | grep /venv/
		ls ../venv/lib/*/site-packages/leddisplay/py.typed \
			../venv/lib/*/site-packages/leddisplay-"$version".dist-info
		../venv/bin/python -m pip uninstall -y leddisplay
	done
}

if [ "${1:-}" = --run ]; then
	image=$work/$2/image
	cd "$work/$2/source"
	"$2"
	exit
fi

rm -rf "$work"
echo 'KTAP version 1'
check "kbuild in the source folder, and then the tools" on_a_copy kbuild_and_then_the_tools
check "Yocto's calls" on_a_copy yocto
check "Buildroot's calls" on_a_copy buildroot
check "the tools on musl" on_a_copy with_musl
check "pip, from the checkout and from a git URL" on_a_copy with_pip
finish_without_guest
