#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Print a folder with what the tools need of musl-gcc: include/ and lib/. GMP, json-c, libevent
# and libmodbus are built from Debian's source packages. Debian has no libudev for musl, so that is a
# header only.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"

prepare_musl()
{
	prefix=$PWD
	mkdir -p include source/lists/partial
	ln -s /usr/include/linux /usr/include/asm-generic /usr/include/libudev.h \
		"/usr/include/$(gcc -dumpmachine)/asm" include
	cd source
	debian_sources "$(own_release)" | sed 's/^deb /deb-src /' >sources.list
	set -- -o "Dir::Etc::SourceList=$PWD/sources.list" -o Dir::Etc::SourceParts=- \
		-o "Dir::State::Lists=$PWD/lists" -o "Dir::Cache=$PWD" -o "APT::Sandbox::User=$(id -un)"
	say BUILD "GMP, json-c, libevent and libmodbus for musl"
	quietly apt-get "$@" update --error-on=any
	quietly apt-get "$@" source gmp json-c libevent libmodbus

	export CC=musl-gcc CFLAGS="-O1 -fPIC -isystem $prefix/include"
	quietly cmake -S json-c-*/ -B json-c -DCMAKE_INSTALL_PREFIX="$prefix" \
		-DCMAKE_INSTALL_LIBDIR=lib -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF \
		-DBUILD_APPS=OFF -DDISABLE_WERROR=ON -DDISABLE_EXTRA_LIBS=ON
	quietly env -u MAKEFLAGS make -C json-c -j"$(nproc)" install
	quietly cmake -S libevent-*/ -B libevent -DEVENT__LIBRARY_TYPE=STATIC \
		-DEVENT__DISABLE_OPENSSL=ON -DEVENT__DISABLE_TESTS=ON -DEVENT__DISABLE_REGRESS=ON \
		-DEVENT__DISABLE_SAMPLES=ON -DEVENT__DISABLE_BENCHMARK=ON
	quietly env -u MAKEFLAGS make -C libevent -j"$(nproc)" event_core_static event_extra_static
	cp libevent/lib/libevent_core.a libevent/lib/libevent_extra.a "$prefix/lib"
	cp -r libevent-*/include/event2 "$prefix/include"
	cp libevent/include/event2/event-config.h "$prefix/include/event2"
	# Its own small form has the same calls, and builds in seconds where the whole takes minutes.
	cp gmp-*/mini-gmp/mini-gmp.h gmp-*/mini-gmp/mini-mpq.h "$prefix/include"
	echo '#include <mini-mpq.h>' >"$prefix/include/gmp.h"
	# Debian's mini-mpq.c uses a macro that only mini-gmp.c has.
	quietly musl-gcc -O1 -fPIC -DGMP_LIMB_MAX=ULONG_MAX -w \
		-c gmp-*/mini-gmp/mini-gmp.c gmp-*/mini-gmp/mini-mpq.c
	ar rcs "$prefix/lib/libgmp.a" mini-gmp.o mini-mpq.o
	cd libmodbus-*/
	quietly autoreconf -i
	quietly ./configure --prefix="$prefix" --disable-shared --enable-static --disable-tests
	quietly env -u MAKEFLAGS make -C src -j"$(nproc)" install
	rm -rf "$prefix/source"
}

need autoconf automake cmake dpkg-dev libtool libudev-dev linux-libc-dev musl-tools
cached "musl-$(own_release)-$(digest <"$0")" prepare_musl
