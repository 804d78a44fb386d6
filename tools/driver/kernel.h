/* SPDX-License-Identifier: GPL-2.0-or-later */
/* As much of the kernel's interfaces as the parsers and the models use, on the C library. */
#ifndef DRIVER_KERNEL_H
#define DRIVER_KERNEL_H

#include <assert.h>
#include <ctype.h>
#include <endian.h>
#include <errno.h>
#include <limits.h>
#include <linux/types.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/types.h>
#include <time.h>

#include "../common/memory.h"

#define u8		__u8
#define u16		__u16
#define u32		__u32
#define u64		__u64
#define s8		__s8
#define s16		__s16
#define s32		__s32
#define s64		__s64
#define ktime_t		__s64
#define unicode_t	__u32
#define wchar_t		__u16

#define U8_MAX		UINT8_MAX
#define U16_MAX		UINT16_MAX
#define U32_MAX		UINT32_MAX
#define U64_MAX		UINT64_MAX
#define S16_MIN		INT16_MIN
#define S16_MAX		INT16_MAX
#define S32_MIN		INT32_MIN
#define S32_MAX		INT32_MAX
#define KTIME_MAX	INT64_MAX
#define MSEC_PER_SEC	1000L
#define NSEC_PER_USEC	1000L
#define NSEC_PER_MSEC	1000000L
#define NSEC_PER_SEC	1000000000L

#define __stringify(name)		#name
#define BUILD_BUG_ON_ZERO(condition)	(0 * sizeof(char[1 - 2 * (condition)]))
#define WARN_ON_ONCE(condition)		({ assert(!(condition)); false; })
#define container_of(pointer, type, member) ((type *)((char *)(pointer) - offsetof(type, member)))

#define MAX_ERRNO			4095
#define ERR_PTR(err)			((void *)(long)(err))
#define PTR_ERR(pointer)		((long)(pointer))
#define IS_ERR(pointer)			((unsigned long)(pointer) >= -(unsigned long)MAX_ERRNO)
#define IS_ERR_OR_NULL(pointer)		(!(pointer) || IS_ERR(pointer))

#define kmalloc(size, flags)		malloc(size)
#define kvzalloc(size, flags)		calloc(1, size)
#define kstrdup(text, flags)		strdup(text)
#define kfree(memory)			free((void *)(memory))
#define kvfree				kfree

#define ktime_add_ms(time, ms)		((time) + (s64)(ms) * NSEC_PER_MSEC)
#define ktime_to_us(time)		((time) / NSEC_PER_USEC)

#define swap(a, b)			({ __auto_type other = (a); (a) = (b); (b) = other; })
#define min(a, b)			((a) < (b) ? (a) : (b))
#define max(a, b)			((a) > (b) ? (a) : (b))
#define max3(a, b, c)			max(max(a, b), c)
#define abs(a)				max(a, -(a))
#define min_t(type, a, b)		min((type)(a), (type)(b))
#define max_t(type, a, b)		max((type)(a), (type)(b))
#define clamp_t(type, value, low, high)	min_t(type, max_t(type, value, low), high)
#define min_not_zero(a, b)		(!(a) ? (b) : !(b) ? (a) : min(a, b))
#define DIV_ROUND_UP(a, b)		(((a) + (b) - 1) / (b))
#define DIV_ROUND_UP_ULL		DIV_ROUND_UP
#define DIV_ROUND_CLOSEST(a, b)		(((a) + (b) / 2) / (b))
#define roundup(a, b)			(DIV_ROUND_UP(a, b) * (b))

#define BIT(n)				(1UL << (n))
#define GENMASK(high, low)		(2 * BIT(high) - BIT(low))
#define FIELD_PREP(mask, field)		((field) << __ffs(mask) & (mask))
#define FIELD_GET(mask, word)		(((word) & (mask)) >> __ffs(mask))
#define __ffs				__builtin_ctzl
#define fls(word)			((word) ? 32 - __builtin_clz(word) : 0)
#define hweight16			__builtin_popcount
#define bin2bcd(n)			((n) / 10 * 16 + (n) % 10)

/* A bool for each bit. */
#define DECLARE_BITMAP(name, bits)	bool name[bits]
#define bitmap_zero(map, bits)		memset(map, 0, bits)
#define bitmap_empty(map, bits)		(!memchr(map, true, bits))
#define bitmap_or(to, one, other, bits) \
	for (size_t bit = 0; bit < (bits); bit++) \
		(to)[bit] = (one)[bit] | (other)[bit]
#define test_bit(bit, map)		((map)[bit])
#define __set_bit(bit, map)		((map)[bit] = true)
#define __clear_bit(bit, map)		((map)[bit] = false)
#define __assign_bit(bit, map, value)	((map)[bit] = (value))
#define for_each_set_bit(bit, map, bits) \
	for ((bit) = 0; ((bit) = find_next_bit(map, bits, bit)) < (bits); (bit)++)

static inline unsigned int find_next_bit(const bool *map, unsigned int bits, unsigned int bit)
{
	while (bit < bits && !map[bit])
		bit++;

	return bit;
}

/* In place of the driver's own common/compat.h. */
#define LEDD_COMPAT_H
#define get_unaligned_be16(bytes)	((u16)((bytes)[0] << 8 | (bytes)[1]))
#define get_unaligned_le16(bytes)	((u16)((bytes)[1] << 8 | (bytes)[0]))
#define put_unaligned_le16(word, bytes)	memcpy(bytes, &(u16){ htole16(word) }, 2)
#define put_unaligned_be16(word, bytes)	memcpy(bytes, &(u16){ htobe16(word) }, 2)

#define NLS_MAX_CHARSET_SIZE		6
#define MAX_WCHAR_T			0xffff

struct nls_table {
	int (*uni2char)(wchar_t c, u8 *out, int room);
	int (*char2uni)(const u8 *bytes, int len, wchar_t *c);
};

struct nls_table *load_nls(const char *charset);
void unload_nls(struct nls_table *table);
int utf8_to_utf32(const u8 *bytes, int len, unicode_t *c);
int utf32_to_utf8(unicode_t c, u8 *out, int room);
int vscnprintf(char *buf, size_t size, const char *format, va_list args);
int scnprintf(char *buf, size_t size, const char *format, ...);
long strscpy(char *to, const char *from, size_t size);
char *strim(char *text);
void strreplace(char *text, char from, char to);
const void *memchr_inv(const void *bytes, int byte, size_t len);
int kstrtos64(const char *text, unsigned int base, s64 *number);
int kstrtou32(const char *text, unsigned int base, u32 *number);
int hex2bin(u8 *out, const char *digits, size_t count);
int kstrtobool(const char *text, bool *on);
int bitmap_parselist(const char *text, bool *map, int bits);
u16 crc16(u16 crc, const u8 *bytes, size_t len);
time_t mktime64(int year, int month, int day, int hour, int minute, int second);
void time64_to_tm(time_t time, int offset, struct tm *tm);

/*
 * What a display's core and its ioctls use besides. There is one task, so locks have nothing to
 * do, and whoever would sleep does the work of the bus's thread instead.
 */
#ifdef DRY_CORE

#include <fcntl.h>

#include "core-basics.h"

#define S64_MAX				INT64_MAX
#define IS_REACHABLE(option)		0

#define kcalloc(count, size, flags)	calloc(count, size)
#define kvcalloc			kcalloc
#define array_size(count, size)		((count) * (size))
#define struct_size(head, tail, count)	(sizeof(*(head)) + (count) * sizeof(*(head)->tail))
#define array_index_nospec(index, size)	(index)

#define __user
#define copy_from_user(to, from, size)	(!memcpy(to, from, size))
#define copy_to_user			copy_from_user
#define put_user(value, to)		(*(to) = (value), 0)
#define memdup_user(from, size)		memcpy(allocated(malloc(size)), from, size)
#define vmemdup_user			memdup_user

#define FMODE_WRITE			1

struct file {
	void *private_data;
	unsigned int f_flags;
	unsigned int f_mode;
};

struct device_attribute {
};

struct timerqueue_node {
};

struct timerqueue_head {
};

struct mutex {
};

#define DEFINE_MUTEX(lock)		struct mutex lock
#define mutex_init(lock)		((void)(lock))
#define mutex_lock			mutex_init
#define mutex_unlock			mutex_init
#define mutex_trylock(lock)		true
#define mutex_lock_interruptible(lock)	0
#define lockdep_assert_held(lock)

#define spinlock_t			struct mutex
#define spin_lock_init			mutex_init
#define spin_lock			mutex_lock
#define spin_unlock			mutex_unlock

/* The clock stands still, unless a writer has to wait for it. */
extern ktime_t dry_now;

#define ktime_get()			dry_now

/* Gives the display its next turn, however far off that is. */
void dry_take_turn(void);

#define wake_up_all(queue)
#define fatal_signal_pending(task)	false
#define wait_event_interruptible(queue, condition) \
	({ (void)(queue); while (!(condition)) dry_take_turn(); 0; })
#define wait_event_killable_timeout(queue, condition, timeout) \
	wait_event_interruptible(queue, condition)

/* No timer need run, since each turn and each read looks at the clock. */
enum hrtimer_restart { HRTIMER_NORESTART };

struct hrtimer {
};

struct work_struct {
};

#define ledd_hrtimer_setup(timer, callback, clock, mode) ((void)(callback))
#define hrtimer_start(timer, time, mode) ((void)(timer))
#define hrtimer_cancel(timer)		((void)(timer))
#define INIT_WORK(work, callback)	((void)(callback))
#define schedule_work(work)		((void)(work))
#define cancel_work_sync		schedule_work

#endif /* DRY_CORE */

#endif
