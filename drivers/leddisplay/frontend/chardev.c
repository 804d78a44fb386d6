// SPDX-License-Identifier: GPL-2.0-or-later
/* The character devices, but for their ioctls. */
#include <linux/capability.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/uaccess.h>
#include <linux/uio.h>
#include <linux/user_namespace.h>

#include "frontend/frontend.h"

static int node_open(struct inode *inode, struct file *file)
{
	struct ledd_file *lf = kzalloc(sizeof(*lf), GFP_KERNEL);
	struct ledd_node *node;

	if (!lf)
		return -ENOMEM;

	node = ledd_node_find(inode->i_rdev);
	if (!node) {
		kfree(lf);
		return -ENODEV;
	}

	lf->node = node;
	lf->is_admin = ledd_node_is_bus(node) && ns_capable_noaudit(&init_user_ns, CAP_SYS_ADMIN);
	lf->status_seen = READ_ONCE(node->status_changes);
	lf->shown_seen = READ_ONCE(node->shown_changes);
	ledd_ticket_init(&lf->ticket);
	file->private_data = lf;

	return stream_open(inode, file);
}

static int node_release(struct inode *inode, struct file *file)
{
	struct ledd_file *lf = file->private_data;

	if (!ledd_node_is_bus(lf->node))
		ledd_display_drop_ticket(to_display(lf->node), &lf->ticket);
	put_device(&lf->node->dev);
	kfree(lf);

	return 0;
}

static bool has_news(const struct ledd_file *lf)
{
	return READ_ONCE(lf->node->status_changes) != READ_ONCE(lf->status_seen) ||
	       ((READ_ONCE(lf->watches) & LEDDISPLAY_WATCH_SHOWN) &&
		READ_ONCE(lf->node->shown_changes) != READ_ONCE(lf->shown_seen));
}

/* As with a socket that connects, being writable then says that the result is there. */
static bool is_writable(const struct ledd_file *lf)
{
	return !(READ_ONCE(lf->watches) & LEDDISPLAY_WATCH_RESULT) ||
	       READ_ONCE(lf->ticket.result) != -EINPROGRESS;
}

static __poll_t node_poll(struct file *file, poll_table *wait)
{
	struct ledd_file *lf = file->private_data;

	poll_wait(file, &lf->node->wait, wait);
	if (READ_ONCE(lf->node->gone))
		return EPOLLHUP | EPOLLERR;

	return (is_writable(lf) ? EPOLLOUT | EPOLLWRNORM : 0) |
	       (has_news(lf) ? EPOLLIN | EPOLLRDNORM | EPOLLPRI : 0);
}

static ssize_t copy_status(struct ledd_node *node, char *line, char __user *buf, size_t size)
{
	struct ledd_item item = ledd_entry_item(ledd_catalog_find(node->catalog, "status"));
	struct ledd_reason why;
	int err;

	item.value.text = line;
	err = ledd_node_get(node, &item, &why);
	if (err)
		return err;

	ledd_value_print(&item.value, "\n");
	if (item.value.len > size)
		return -EINVAL;

	return copy_to_user(buf, line, item.value.len) ? -EFAULT : item.value.len;
}

/* Waits for news, and gives the status as a line. */
static ssize_t display_read(struct file *file, char __user *buf, size_t size, loff_t *pos)
{
	struct ledd_file *lf = file->private_data;
	struct ledd_node *node = lf->node;
	unsigned int changes, shown_changes;
	ssize_t ret;
	char *line;

	if (!size)
		return 0;
	if ((file->f_flags & O_NONBLOCK) && !has_news(lf) && !READ_ONCE(node->gone))
		return -EAGAIN;
	if (wait_event_interruptible(node->wait, has_news(lf) || READ_ONCE(node->gone)))
		return -ERESTARTSYS;

	line = kmalloc(LEDDISPLAY_TEXT_SIZE, GFP_KERNEL);
	if (!line)
		return -ENOMEM;

	changes = READ_ONCE(node->status_changes);
	shown_changes = READ_ONCE(node->shown_changes);
	ret = copy_status(node, line, buf, size);
	if (ret > 0) {
		WRITE_ONCE(lf->status_seen, changes);
		WRITE_ONCE(lf->shown_seen, shown_changes);
	}
	kfree(line);

	return ret;
}

/* The pieces of a writev() are one text: alone, each would be a wrong number. */
static ssize_t display_write_iter(struct kiocb *iocb, struct iov_iter *from)
{
	struct ledd_file *lf = iocb->ki_filp->private_data;
	struct ledd_node *node = lf->node;
	const struct ledd_entry *text = ledd_catalog_find(node->catalog, "text");
	size_t len = iov_iter_count(from);
	char *bytes;
	int err;

	err = ledd_node_check_size(node, len);
	if (err || !len)
		return err;

	bytes = kmalloc(len + 1, GFP_KERNEL);
	if (!bytes)
		return -ENOMEM;

	err = -EFAULT;
	if (copy_from_iter_full(bytes, len, from))
		err = ledd_node_write(node, ledd_entry_item(text), bytes, len,
				      ledd_file_ticket(iocb->ki_filp));
	kfree(bytes);

	return err ? err : (ssize_t)len;
}

static int display_fsync(struct file *file, loff_t start, loff_t end, int datasync)
{
	struct ledd_file *lf = file->private_data;
	struct ledd_reason unused;

	if (READ_ONCE(lf->node->gone))
		return -ENODEV;

	return ledd_display_await(to_display(lf->node), &lf->ticket, &unused);
}

const struct file_operations ledd_display_fops = {
	.owner = THIS_MODULE,
	.open = node_open,
	.release = node_release,
	.read = display_read,
	.write_iter = display_write_iter,
	.fsync = display_fsync,
	.poll = node_poll,
	.unlocked_ioctl = ledd_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};

const struct file_operations ledd_bus_fops = {
	.owner = THIS_MODULE,
	.open = node_open,
	.release = node_release,
	.poll = node_poll,
	.unlocked_ioctl = ledd_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};
