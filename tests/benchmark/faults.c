// SPDX-License-Identifier: GPL-2.0-only
/* From a fault on the backlight to its uevent, at rest and while frames stream. */

#define _GNU_SOURCE
#include <err.h>
#include <fcntl.h>
#include <linux/netlink.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "bench.h"

#define RUNS		10
#define POLL_MS		50
#define PWM_CYCLE_US	1024
#define SETTLE_US	5000
#define LISTENER_PRIORITY 80
#define ERR_FRAMES	3
#define TIMEOUT_S	5

struct fault {
	const char *file;
	const char *cause;
	const char *cure;
};

/* The gray chips do not pull ERR for an LED. */
static const struct fault open_led = { "led_fault", "300 open", "300 ok" };
static const struct fault heat = { "chip_fault", "3 thermal_warning 1", "3 thermal_warning 0" };

static atomic_bool streaming;

static void *stream(void *chain)
{
	while (streaming)
		chain_next_picture(chain);

	return NULL;
}

static int listen_for_uevents(void)
{
	struct sockaddr_nl address = { .nl_family = AF_NETLINK, .nl_groups = 1 };
	int fd = socket(AF_NETLINK, SOCK_DGRAM, NETLINK_KOBJECT_UEVENT);
	struct timeval timeout = { .tv_sec = TIMEOUT_S };

	if (fd < 0 || bind(fd, (struct sockaddr *)&address, sizeof(address)) ||
	    setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof(timeout)))
		err(1, "cannot listen for uevents");

	return fd;
}

static void await(int uevents, const char *key)
{
	char event[2048];
	ssize_t len;

	do {
		len = recv(uevents, event, sizeof(event), 0);
		if (len < 0)
			err(1, "waiting for %s", key);
	} while (!memmem(event, len, key, strlen(key)));
}

/* Recovery is seen by a poll, so the pauses sweep the fault across the interval, and a frame. */
static struct series measure(const struct fault *fault)
{
	int fd = open_file(O_WRONLY, SIM_CHAIN "%s", BACKLIGHT, BACKLIGHT, fault->file);
	int uevents = listen_for_uevents();
	struct series series = { };

	/* The listener must see the wire as it is when the uevent comes. */
	set_priority(LISTENER_PRIORITY);
	for (unsigned int run = 0; run < RUNS; run++) {
		usleep(POLL_MS * 1000 * run / RUNS + SETTLE_US);

		sample_begin(BACKLIGHT);
		put(fd, fault->cause, strlen(fault->cause));
		await(uevents, "TLC_EVENT=fault");
		sample_end(&series);

		put(fd, fault->cure, strlen(fault->cure));
		await(uevents, "TLC_EVENT=recovered");
	}
	set_priority(0);

	close(uevents);
	close(fd);

	return series;
}

static struct series measure_streaming(struct chain *chain, const struct fault *fault)
{
	struct series series;
	pthread_t thread;

	streaming = true;
	if (pthread_create(&thread, NULL, stream, chain))
		errx(1, "cannot start a thread");

	series = measure(fault);
	streaming = false;
	pthread_join(thread, NULL);

	return series;
}

static void by_poll(struct chain *chain)
{
	struct series resting, busy, scan = { };
	double limit;

	sample_begin(BACKLIGHT);
	write_file("1", DEVICE "fault_scan", BACKLIGHT);
	sample_end(&scan);
	limit = POLL_MS * 1000 + 2 * PWM_CYCLE_US;
	limit += 1e6 * worst(&scan, CLOCKS) / board_hz(BACKLIGHT);

	chain_set_poll(chain, POLL_MS);
	resting = measure(&open_led);
	busy = measure_streaming(chain, &open_led);
	chain_set_poll(chain, 0);

	report("Open LED, by poll", worst(&resting, WALL), 0, "us", AT_MOST, limit);
	/* Each of two reads may find a streamed frame on the wire. */
	report("Open LED, by poll, while streaming", worst(&busy, WALL), 0, "us", AT_MOST,
	       limit + 2 * BACKLIGHT_FRAME_US);
}

static void by_err(struct chain *chain)
{
	struct series resting = measure(&heat), busy = measure_streaming(chain, &heat);

	report("ERR, in frames of wire", worst(&resting, CLOCKS) / BACKLIGHT_CLOCKS, 0, "", AT_MOST,
	       ERR_FRAMES);
	report("ERR", worst(&resting, WALL), 0, "us", NO_TARGET, 0);
	report("ERR, while streaming", worst(&busy, WALL), 0, "us", NO_TARGET, 0);
}

void bench_faults(void)
{
	struct chain *chain = chain_open(BACKLIGHT);

	report_title("Fault to uevent on the backlight, at worst");
	chain_next_picture(chain);
	by_poll(chain);
	by_err(chain);
	chain_close(chain);
}
