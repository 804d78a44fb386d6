// SPDX-License-Identifier: GPL-2.0-or-later
/* Industrial LED displays on RS485. */
#include <linux/module.h>

#include "core/bus.h"
#include "frontend/frontend.h"
#include "probe/probe.h"

static int __init ledd_init(void)
{
	int err;

	ledd_buses_init();
	err = ledd_classes_register(&ledd_display_fops, &ledd_bus_fops);
	if (err)
		goto exit_buses;

	err = ledd_ldisc_register();
	if (err)
		goto unregister_classes;

	err = ledd_serdev_register();
	if (err)
		goto unregister_ldisc;

	return 0;

unregister_ldisc:
	ledd_ldisc_unregister();
unregister_classes:
	ledd_classes_unregister();
exit_buses:
	ledd_buses_exit();
	return err;
}
module_init(ledd_init);

static void __exit ledd_exit(void)
{
	ledd_buses_send_off();
	ledd_serdev_unregister();
	ledd_ldisc_unregister();
	ledd_classes_unregister();
	ledd_buses_exit();
}
module_exit(ledd_exit);

MODULE_DESCRIPTION("Industrial LED displays on RS485");
MODULE_LICENSE("GPL");
