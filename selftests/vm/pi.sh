# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# QEMU's Raspberry Pi 3, on Debian's stock kernel. Needs lib.sh, guest.sh and remote.sh.

: "${build:?}"
PL011=/soc/serial@7e201000
MINI_UART=/soc/serial@7e215040

build_for_pi()
{
	need_qemu
	use_kernel 6.12-arm64
	build_simulator
	project_make build/overlays/leddisplay-uart0.dtbo
	build_modules module
	build_programs tools
}

# new_pi NAME: a guest whose $dtb is what the Pi's firmware makes of
#
#	dtoverlay=disable-bt
#	dtoverlay=leddisplay-uart0,digits=6
new_pi()
{
	new_guest "$1"
	add_modules "$build/${kernel:?}/drivers/leddisplay/leddisplay.ko"
	dtb=${guest:?}/pi.dtb
	fdtoverlay -i "${kernel_dir:?}/dtbs/broadcom/bcm2837-rpi-3-b.dtb" -o "$dtb" \
		"$build/overlays/leddisplay-uart0.dtbo"
	fdtput -r "$dtb" $PL011/bluetooth
	# The console stays on the mini UART, which in QEMU needs none of the PL011's pins.
	fdtput -d "$dtb" $MINI_UART pinctrl-names pinctrl-0
	fdtput -t u "$dtb" $PL011/displays/display@1 digits 6
	# The simulator has to wait for the host's processors; a display does not.
	fdtput -t u "$dtb" $PL011/displays response-timeout-ms 1000
}

# boot_pi CONSOLE OPTION...: become the Pi. Its first -serial is the PL011, its
# second the mini UART. Counting instructions makes it boot four times faster.
boot_pi()
{
	console=$1
	shift
	exec timeout --foreground "${TIMEOUT:-300}" qemu-system-aarch64 -M raspi3b \
		-icount shift=1 -nodefaults -display none -no-reboot \
		-kernel "$kernel_dir/image" -dtb "$dtb" -initrd "$guest/initrd" \
		-append "console=$console loglevel=3" "$@" 2>"$guest/qemu.log"
}

# boot_pi_on_bus OPTION...: with the simulator on the PL011.
boot_pi_on_bus()
{
	boot_pi ttyS1 -chardev "serial,id=bus,path=$guest/bus" -serial chardev:bus \
		-chardev stdio,id=console,signal=off -serial chardev:console "$@"
}
