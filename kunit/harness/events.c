// SPDX-License-Identifier: GPL-2.0-only
/* A rig's uevents, from the netlink socket that udev listens on. */

#include <linux/netlink.h>
#include <linux/slab.h>
#include <net/net_namespace.h>
#include <net/sock.h>

#include "private.h"

#define TLC_KERNEL_EVENTS	1
/* Room for the "add" events of the longest chain, many times over. */
#define TLC_SOCKET_BYTES	(16 << 20)

struct tlc_queued_event {
	struct list_head link;
	struct tlc_event event;
};

int tlc_events_open(struct tlc_rig *rig)
{
	struct sockaddr_nl address = { .nl_family = AF_NETLINK, .nl_groups = TLC_KERNEL_EVENTS };
	int ret;

	ret = sock_create_kern(&init_net, AF_NETLINK, SOCK_DGRAM, NETLINK_KOBJECT_UEVENT,
			       &rig->uevents);
	if (ret)
		return ret;

	sock_set_rcvbuf(rig->uevents->sk, TLC_SOCKET_BYTES);
	return kernel_bind(rig->uevents, (void *)&address, sizeof(address));
}

void tlc_events_close(struct tlc_rig *rig)
{
	if (rig->uevents)
		sock_release(rig->uevents);
}

/* A key's value in a message of @len bytes, or "". */
static const char *tlc_event_value(const char *message, size_t len, const char *key)
{
	const char *p;

	for (p = message; p < message + len; p += strlen(p) + 1)
		if (str_has_prefix(p, key))
			return p + strlen(key);
	return "";
}

static int tlc_event_number(const char *message, size_t len, const char *key)
{
	int value;

	return kstrtoint(tlc_event_value(message, len, key), 10, &value) ? -1 : value;
}

static void tlc_queue_event(struct tlc_rig *rig, const char *message, size_t len)
{
	const char *path = tlc_event_value(message, len, "DEVPATH=");
	const char *name = tlc_event_value(message, len, "TLC_EVENT=");
	struct tlc_queued_event *queued;
	struct tlc_event *e;

	if (!*name || !strstr(path, rig->name))
		return;

	queued = kzalloc_obj(*queued);
	if (!queued) {
		KUNIT_FAIL(rig->test, "no memory for a uevent");
		return;
	}

	e = &queued->event;
	strscpy(e->action, tlc_event_value(message, len, "ACTION="), sizeof(e->action));
	strscpy(e->subsystem, tlc_event_value(message, len, "SUBSYSTEM="), sizeof(e->subsystem));
	strscpy(e->device, kbasename(path), sizeof(e->device));
	strscpy(e->event, name, sizeof(e->event));
	strscpy(e->fault, tlc_event_value(message, len, "TLC_FAULT="), sizeof(e->fault));
	e->chip = tlc_event_number(message, len, "TLC_CHIP=");
	e->output = tlc_event_number(message, len, "TLC_OUTPUT=");
	list_add_tail(&queued->link, &rig->events);
}

/* Move what the socket has to the rig's queue. */
static void tlc_receive(struct tlc_rig *rig)
{
	char *message = rig->uevents ? kmalloc(PAGE_SIZE, GFP_KERNEL) : NULL;

	while (message) {
		struct kvec vec = { message, PAGE_SIZE - 1 };
		struct msghdr header = { };
		int len = kernel_recvmsg(rig->uevents, &header, &vec, 1, vec.iov_len, MSG_DONTWAIT);

		/* A test that binds a thousand times and reads no events overflows the socket. */
		if (len == -ENOBUFS)
			continue;
		if (len <= 0)
			break;

		message[len] = '\0';
		tlc_queue_event(rig, message, len);
	}
	kfree(message);
}

static void tlc_dequeue(struct tlc_queued_event *queued)
{
	list_del(&queued->link);
	kfree(queued);
}

bool tlc_next_event(struct tlc_rig *rig, struct tlc_event *event, unsigned int ms)
{
	ktime_t deadline = ktime_add_ms(ktime_get(), ms);
	struct tlc_queued_event *queued;

	do {
		tlc_receive(rig);
		queued = list_first_entry_or_null(&rig->events, struct tlc_queued_event, link);
	} while (!queued && tlc_wait_until(deadline));
	if (!queued)
		return false;

	*event = queued->event;
	tlc_dequeue(queued);
	return true;
}

static bool tlc_event_matches(const struct tlc_event *e, int where, const char *event,
			      const char *fault)
{
	if (strcmp(e->action, "change") || (event && strcmp(e->event, event)) ||
	    (fault && strcmp(e->fault, fault)))
		return false;
	if (where == TLC_ANYWHERE)
		return true;
	if (where < 0)
		return !strcmp(e->subsystem, "spi") && TLC_CHIP(e->chip) == where && e->output < 0;
	return !strcmp(e->subsystem, "leds") && TLC_ADDRESS(e->chip, e->output) == where;
}

bool tlc_take_event(struct tlc_rig *rig, int where, const char *event, const char *fault,
		    unsigned int ms)
{
	ktime_t deadline = ktime_add_ms(ktime_get(), ms);
	struct tlc_queued_event *queued;

	do {
		tlc_receive(rig);
		list_for_each_entry(queued, &rig->events, link) {
			if (tlc_event_matches(&queued->event, where, event, fault)) {
				tlc_dequeue(queued);
				return true;
			}
		}
	} while (tlc_wait_until(deadline));
	return false;
}

unsigned int tlc_drop_events(struct tlc_rig *rig)
{
	struct tlc_event event;
	unsigned int count = 0;

	while (tlc_next_event(rig, &event, 0))
		count++;
	return count;
}

const char *tlc_pending_events(struct tlc_rig *rig)
{
	char *text = tlc_text_buffer(rig);
	struct tlc_queued_event *queued;
	size_t len = 0;

	tlc_receive(rig);
	list_for_each_entry(queued, &rig->events, link) {
		const struct tlc_event *e = &queued->event;

		len += scnprintf(text + len, PAGE_SIZE - len, "[%s %s on %s, chip %d output %d]",
				 e->event, e->fault, e->device, e->chip, e->output);
	}
	return text;
}
