#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# kernel.sh NAME: prepare a kernel in the cache and print its folder.
#
#   debug                 6.12 for arm64, built from virt.config and debug.config
#   6.1-ARCH, 6.12-ARCH   Debian's stock kernel for arm64, armhf or amd64
#   6.12-rt-arm64         Debian's PREEMPT_RT kernel
#   newest                Debian's newest stock kernel for arm64, from its backports
#   source                the 6.12 source, for checkpatch and the boards' trees
#   harness               its kselftest headers alone, which a board has room for
#
# A kernel's folder holds build/ for "make -C", and, if it can boot, the file
# image and lib/modules/. A stock kernel's device trees are in dtbs/.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"

# The last release to offer both 6.1 and 6.12.
SUITE=bookworm
NEWEST_SUITE=trixie-backports

kernel_make()
{
	make ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu- -j"$(nproc)" "$@"
}

# unpack_source PACKAGE [PATTERN]
unpack_source()
{
	unpack "$1"
	say UNPACK "$1"
	xz -T0 -dc usr/src/"$1".tar.xz | tar -x --strip-components=1 --wildcards "${2:-*}"
	rm -r usr/src usr/share
}

# prepare_source [PATTERN]
prepare_source()
{
	use_archive $SUITE arm64
	unpack_source linux-source-6.12 "$@"
}

# Turn kbuild's line for each file into a line for every hundred.
count_files()
{
	files=0
	while read -r step rest; do
		echo "$step $rest" >>build.log
		[ "$step" = CC ] || continue
		files=$((files + 1))
		[ $((files % 100)) != 0 ] || say BUILD "kernel: $files of about 850 files"
	done
}

# The lines of both .config files; of two for one option, the later.
debug_options()
{
	grep -h CONFIG_ "$setup/virt.config" "$setup/debug.config" |
		tac | awk -F '[ =]' '!seen[$1 == "#" ? $2 : $1]++' | tac
}

prepare_debug()
{
	source=$("$setup/kernel.sh" source)
	say BUILD "a kernel: several minutes, once"
	quietly kernel_make -C "$source" O="$PWD/build" tinyconfig
	debug_options >>build/.config
	quietly kernel_make -C build olddefconfig
	if debug_options | grep ^CONFIG_ | grep -vxFf build/.config; then
		die "the kernel did not take these options"
	fi

	kernel_make -C build Image modules 2>&1 | count_files
	[ -e build/arch/arm64/boot/Image ] || die "the build failed: see $PWD/build.log"
	quietly kernel_make -C build INSTALL_MOD_PATH="$PWD" modules_install
	ln -s build/arch/arm64/boot/Image image
}

# borrow_modpost PACKAGE: a 64-bit machine's misreads a 32-bit module's device tables.
borrow_modpost()
{
	use_archive $SUITE armhf
	mkdir armhf
	(cd armhf && unpack "$1")
	modpost=usr/lib/$1/scripts/mod/modpost.real-lsb-32
	printf '#!/bin/sh\nexec qemu-arm -L /usr/arm-linux-gnueabihf "%s" "$@"\n' \
		"$PWD/armhf/$modpost" >"$modpost"
}

# The packages expect to be installed in /usr/src.
link_headers()
{
	sed -i "s|/usr/src/|$PWD/usr/src/|g" "usr/src/$headers/Makefile"
	ln -s "usr/src/$headers" build
}

link_image()
{
	[ -d lib ] || ln -s usr/lib lib
	ln -s "$(find . -name 'vmlinuz*' -type f | head -n 1)" image
	ln -s "usr/lib/linux-image-$release" dtbs
	depmod -b . "$release"
}

# prepare_stock VERSION[-rt] ARCH
prepare_stock()
{
	flavour=$2
	[ "$2" != armhf ] || flavour=armmp
	[ "$1" = 6.1 ] || flavour=$1-$flavour

	use_archive $SUITE "$2"
	headers=$(dependency "linux-headers-$flavour" ^linux-headers-)
	common=$(dependency "$headers" -common)
	kbuild=$(dependency "$headers" ^linux-kbuild-)
	release=${headers#linux-headers-}
	unpack "$headers" "$common"
	[ "$2" = amd64 ] || unpack "linux-image-$release"
	use_archive $SUITE "$(dpkg --print-architecture)"
	unpack "$kbuild"
	[ "$2" != armhf ] || borrow_modpost "$kbuild"

	link_headers
	[ "$2" = amd64 ] || link_image
}

# The programs under the current folder are another release's, so each becomes a script
# that runs it with that release's C library.
wrap_programs()
{
	libraries=$(dirname "$PWD"/usr/lib/*/libc.so.6)
	loader=$(echo "$libraries"/ld-linux*)
	find "$PWD/usr" -type f -perm -u+x ! -name '*.so*' | while read -r program; do
		readelf -l "$program" 2>/dev/null | grep -q INTERP || continue
		mv "$program" "$program.elf"
		printf '#!/bin/sh\nexec "%s" --library-path "%s" --argv0 "%s" "%s.elf" "$@"\n' \
			"$loader" "$libraries" "$program" "$program" >"$program"
		chmod +x "$program"
	done
}

# Its headers ask for the compiler that built it, which goes into compiler/.
prepare_newest()
{
	use_archive $NEWEST_SUITE arm64
	headers=$(dependency linux-headers-arm64/$NEWEST_SUITE ^linux-headers-)
	kbuild=$(dependency "$headers" ^linux-kbuild-)
	gcc=$(dependency "$headers" ^gcc-)
	gcc=${gcc%-for-host}
	release=${headers#linux-headers-}
	unpack "$headers" "$(dependency "$headers" -common)" "linux-base-$release" \
		"linux-binary-$release" "linux-modules-$release"

	use_archive $NEWEST_SUITE "$(dpkg --print-architecture)"
	mkdir compiler
	(cd compiler && unpack_root "$gcc-aarch64-linux-gnu" "$kbuild" && wrap_programs)
	ln -s "aarch64-linux-gnu-$gcc" compiler/usr/bin/aarch64-linux-gnu-gcc
	ln -s "$PWD/compiler/usr/lib/$kbuild" usr/lib
	link_headers
	link_image
}

case ${1:-} in
source)
	cached linux-source prepare_source
	;;
harness)
	if [ -e "${cache:?}/linux-source/.complete" ]; then
		folder=$cache/linux-source
	else
		need xz-utils
		folder=$(cached linux-harness prepare_source '*/selftests/kselftest*.h')
	fi
	echo "$folder/tools/testing/selftests"
	;;
debug)
	need bc bison flex libc6-dev gcc gcc-aarch64-linux-gnu kmod xz-utils
	cached "linux-debug-$(debug_options | digest)" prepare_debug
	;;
newest)
	need binutils kmod
	cached "linux-newest-$(date +%Y-%m)" prepare_newest
	;;
6.1-arm64 | 6.1-armhf | 6.1-amd64 | 6.12-arm64 | 6.12-armhf | 6.12-amd64 | 6.12-rt-arm64)
	need kmod
	[ "${1##*-}" != armhf ] || need libc6-armhf-cross qemu-user
	cached "linux-$1" prepare_stock "${1%-*}" "${1##*-}"
	;;
*)
	die "no kernel '${1:-}': try debug, newest, 6.12-rt-arm64," \
		"or 6.1 or 6.12 with -arm64, -armhf or -amd64"
	;;
esac
