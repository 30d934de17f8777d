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

#define RUNS		25
#define POLL_MS		50
#define PWM_CYCLE_US	1024
#define FRAME_US	768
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

/* Recovery is seen by a poll, so the pauses sweep the fault across the interval. */
static struct series measure(const struct fault *fault)
{
	int fd = open_file(O_WRONLY, SIM_CHAIN "%s", BACKLIGHT, BACKLIGHT, fault->file);
	int uevents = listen_for_uevents();
	struct series series = { };

	for (unsigned int run = 0; run < RUNS; run++) {
		usleep(POLL_MS * 1000 * (RUNS + run) / RUNS);

		sample_begin(BACKLIGHT);
		put(fd, fault->cause, strlen(fault->cause));
		await(uevents, "TLC_EVENT=fault");
		sample_end(&series, OVERLAPPED);

		put(fd, fault->cure, strlen(fault->cure));
		await(uevents, "TLC_EVENT=recovered");
	}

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

static double wire_us(const struct series *series)
{
	return 1e6 * median(series, CLOCKS) / board_hz(BACKLIGHT);
}

static void judge(const char *name, const struct series *series, double limit)
{
	report_target(worst(series, WALL) <= limit, "%s, within %.0f us (worst %.0f)", name, limit,
		      worst(series, WALL));
}

/* Each read may find a streamed frame on the wire. */
static void report(const struct series *resting, const struct series *busy, double limit,
		   unsigned int reads)
{
	report_series("at rest", resting);
	report_series("streaming", busy);
	judge("at rest", resting, limit);
	judge("streaming", busy, limit + reads * FRAME_US);
}

void bench_faults(void)
{
	struct chain *chain = chain_open(BACKLIGHT);
	struct series resting, busy, scan = { };

	chain_next_picture(chain);
	sample_begin(BACKLIGHT);
	write_file("1", DEVICE "fault_scan", BACKLIGHT);
	sample_end(&scan, TO_RETURN);

	chain_set_poll(chain, POLL_MS);
	resting = measure(&open_led);
	busy = measure_streaming(chain, &open_led);
	report_title("Fault to uevent on the backlight: an open LED, polled every %d ms", POLL_MS);
	report(&resting, &busy, POLL_MS * 1000 + 2 * PWM_CYCLE_US + wire_us(&scan), 2);

	chain_set_poll(chain, 0);
	resting = measure(&heat);
	busy = measure_streaming(chain, &heat);
	report_title("Fault to uevent on the backlight: a thermal warning, by ERR");
	report(&resting, &busy, wire_us(&scan), 1);

	chain_close(chain);
}
