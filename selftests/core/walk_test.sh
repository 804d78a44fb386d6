#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Walk the core through every short sequence of events and many long ones, on the host.
# Then break each invariant in a copy of it, which the walk must notice.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/remote.sh"

DEPTH=${LEDDISPLAY_WALK_DEPTH:-3}
ROAMS=${LEDDISPLAY_WALK_ROAMS:-3000}
DRIVER=drivers/leddisplay
work=build/guests/walk

if [ "${1:-}" = --build ]; then
	need gcc libc6-dev libevent-dev libgmp-dev libjson-c-dev libmodbus-dev libudev-dev pkgconf
	project_make build/walk/core
	exit
fi

# notices INVARIANT FILE SED-SCRIPT
notices()
{
	copy=$work/${2#*/}
	sed "$3" "$DRIVER/$2" >"$copy"
	rm -f build/walk/broken
	! cmp -s "$DRIVER/$2" "$copy" && project_make BROKEN="$copy" build/walk/broken &&
		build/walk/broken 3 "$ROAMS" "$1" | grep "^breaks invariant $1:"
}

cd "$top"
mkdir -p "$work"
echo 'KTAP version 1'
check "no sequence breaks an invariant" build/walk/core "$DEPTH" "$ROAMS"
check "a pass that confirms newer writes is noticed" notices 1 core/part.c \
	's/ticket, LEDD_ACCEPTED))/ticket, LEDD_WANTED))/'
check "dashes that confirm their text are noticed" notices 1 core/part.c \
	's/if (!(ticket->texts & part->role.text) ||/if (true ||/'
check "a refusal that forgets the kept value is noticed" notices 2 core/part.c \
	's/older = ledd_part_fallback(part)/older = LEDD_ACCEPTED/'
check "a passing exception that drops the kept value is noticed" notices 2 core/part.c \
	's/(verdict == LEDD_FAILING && /(false \&\& /'
check "a pass that outlives the expiry is noticed" notices 3 core/part.c \
	's/else if (!ledd_text_is_overdue(account, part, LEDD_SNAPSHOT, now))/else/'
check "a refusal that leaves half a text is noticed" notices 4 core/part.c \
	's/is_untouched ? 0 : now/is_untouched ? 0 : 0/'
check "an end that leaves writers waiting is noticed" notices 4 core/part.c \
	's/ledd_ticket_abandon(ticket, &why)/list_del_init(\&ticket->link)/'
check "a refusal that takes another writer's change back is noticed" notices 5 core/part.c \
	's/LEDD_WANTED) == generation &&/LEDD_WANTED) \&\&/'
check "a setting that confirms its descriptor's text is noticed" notices 1 core/ticket.c \
	's/= (ticket->texts & ~replaced) | change->texts/= change->texts/'
check "a refused text that stays under the message is noticed" notices 3 core/part.c \
	's/^\tledd_hidden_take_back(account, part);//'
check "a sleep that ends a text with no expiry is noticed" notices 4 core/age.c \
	's/ending == LEDD_FOR_GOOD/ending/'
check "a stand-in that waits for the dashes is noticed" notices 6 core/stand-in.c \
	's/lapsed |= part->role.text/continue/'
check "a display with two turns in a row is noticed" notices 7 scheduler/scheduler.c \
	's/sched->last_served = client->queue;//; s/sched->last_client = client;//'
check "an end that stops at a fixed time is noticed" notices 8 scheduler/leaving.c \
	's/ && !has_own_time(client);/;/; s/if (!turn->line_err && /if (false \&\& /'
finish_without_guest
