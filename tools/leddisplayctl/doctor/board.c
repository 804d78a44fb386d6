// SPDX-License-Identifier: GPL-2.0-or-later
/* What is wrong with the board's device tree and its UARTs. */
#include <stdlib.h>
#include <string.h>

#include "buses/port-names.h"
#include "doctor/exam.h"

static const struct remark
uart_disabled = { PROBLEM, "uart-disabled",
	"Enable it with the board's own overlay for that UART, and reboot." },
bluetooth = { PROBLEM, "bluetooth",
	"On a Raspberry Pi, put dtoverlay=disable-bt first in config.txt, and reboot." },
uart_taken = { PROBLEM, "uart-taken", "Remove the other device's overlay, or use another UART." },
mini_uart = { PROBLEM, "mini-uart",
	"Use a PL011: uart0 with dtoverlay=disable-bt, or another of a Pi 4 or 5." },
bus_refused = { PROBLEM, "bus-refused", "'sudo dmesg | grep leddisplay' has the reason." },
wrong_overlay = { PROBLEM, "wrong-overlay" },
pi5_rs485 = { NOTE, "pi5-rs485",
	"Take a Raspberry Pi kernel from February 2026 or later, or leave rs485 off." };

static struct udev_device *bus_of_node(const struct exam *exam, const char *path)
{
	for (struct udev_device **bus = exam->buses; *bus; bus++) {
		char *node = bus_tree_node(*bus);
		bool found = node && !strcmp(node, path);

		free(node);
		if (found)
			return *bus;
	}

	return NULL;
}

/* The fault came with 6.14's timers, and was mended within 6.18. One frame sent rules it out. */
void check_pi5_rs485(struct exam *exam, struct udev_device *bus, const char *name)
{
	if (exam->tree.is_pi5 && strverscmp(exam->release, "6.14") >= 0 &&
	    strverscmp(exam->release, "6.19") < 0 &&
	    !(bus && attribute_number(bus, "statistics/frames_sent")))
		tell(exam, &pi5_rs485, "%s: on a Pi 5, Linux %s may crash in RS485 mode", name,
		     exam->release);
}

static void check_node(struct exam *exam, const struct tree_bus *node, bool loaded)
{
	struct udev_device *bound = bus_of_node(exam, node->path);
	unsigned int problems = exam->problems;

	if (node->uart_is_disabled)
		tell(exam, &uart_disabled, "%s: its UART is disabled", node->name);
	if (node->rival && !bound && node->rival_is_bluetooth)
		tell(exam, &bluetooth, "%s: Bluetooth has its UART", node->name);
	else if (node->rival && !bound)
		tell(exam, &uart_taken, "%s: %s has its UART", node->name, node->rival);
	if (node->uart_is_mini) {
		struct remark finding = mini_uart;

		/* The driver has checked the format of a bus that it took. */
		finding.level = bound ? NOTE : PROBLEM;
		tell(exam, &finding, "%s: the mini UART has no parity and no second stop bit",
		     node->name);
	}
	if (loaded && !bound && problems == exam->problems)
		tell(exam, &bus_refused, "%s: the driver has not taken this bus", node->name);
	if (tree_rs485(node->path))
		check_pi5_rs485(exam, bound, node->name);
}

static void name_pi5_overlay(struct exam *exam, unsigned int uart)
{
	struct remark finding = wrong_overlay;
	/* On the same pins, a Pi 5 counts from uart1 where a Pi 4 counts from uart2. */
	char *advice = format_text("For the same pins, use dtoverlay=leddisplay-uart%u-pi5 %s",
				   uart ? uart - 1 : 0, "in config.txt, and reboot.");

	finding.advice = advice;
	tell(exam, &finding, "the overlay leddisplay-uart%u is not for a Raspberry Pi 5", uart);
	free(advice);
}

void check_board(struct exam *exam, bool loaded)
{
	const struct tree *tree = &exam->tree;

	for (unsigned int uart = 0; tree->is_pi5 && tree->older_pi_uarts >> uart; uart++)
		if (tree->older_pi_uarts & 1U << uart)
			name_pi5_overlay(exam, uart);
	for (size_t i = 0; i < tree->count; i++)
		check_node(exam, &tree->buses[i], loaded);
}
