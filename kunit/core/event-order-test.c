// SPDX-License-Identifier: GPL-2.0-only
/* The files change before the event is sent, as seen by a listener that never sleeps. */

#include <net/sock.h>

#include "harness/steps.h"

struct listener {
	struct led_classdev *cdev;
	const char *verdict;
	char *page;
	unsigned int events;
	unsigned int too_early;
};

/* Not through the VFS, whose locks must not be taken from inside the sender. */
static const char *show_health(struct listener *listener)
{
	struct led_classdev *cdev = listener->cdev;

	for (struct attribute **attr = cdev->groups[0]->attrs; *attr; attr++) {
		struct device_attribute *file = container_of(*attr, struct device_attribute, attr);

		if (!strcmp((*attr)->name, "health") && file->show(cdev->dev, file, listener->page))
			return listener->page;
	}

	return "";
}

static void listen_at_once(struct sock *sk)
{
	struct listener *listener = sk->sk_user_data;

	listener->events++;
	if (!sysfs_streq(show_health(listener), listener->verdict))
		listener->too_early++;
}

static void health_has_changed_when_the_event_is_sent(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_ON_DEMAND);
	struct listener listener = { tlc_led(rig, 0), tlc_verdict(rig, TLCM_LED_OPEN) };
	struct sock *sk = rig->uevents->sk;
	void (*usual)(struct sock *sk) = sk->sk_data_ready;

	tlc_scan(rig);
	TLC_EXPECT_FILE(rig, 0, "health", "ok");
	tlc_break(rig, 0, TLCM_LED_OPEN);
	listener.page = (char *)get_zeroed_page(GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, listener.page);

	sk->sk_user_data = &listener;
	sk->sk_data_ready = listen_at_once;
	KUNIT_EXPECT_EQ(test, tlc_write(rig, TLC_CHAIN, "fault_scan", "1"), 0);
	sk->sk_data_ready = usual;
	sk->sk_user_data = NULL;
	free_page((unsigned long)listener.page);

	KUNIT_EXPECT_GT(test, listener.events, 0);
	KUNIT_EXPECT_EQ(test, listener.too_early, 0);
}

static struct kunit_case tlc_event_order_cases[] = {
	TLC_CASE(health_has_changed_when_the_event_is_sent, tlc_each_judge),
	{ }
};

static struct kunit_suite tlc_event_order_suite = {
	.name = "tlc-event-order",
	.test_cases = tlc_event_order_cases,
};

kunit_test_suite(tlc_event_order_suite);
