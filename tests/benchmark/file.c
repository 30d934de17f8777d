// SPDX-License-Identifier: GPL-2.0-only
/* Small files, the clock and the scheduler. */

#include <err.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "bench.h"

/* The file that was opened last. */
static char path[PATH_MAX];

static int open_path(int flags, const char *format, va_list args)
{
	int fd;

	vsnprintf(path, sizeof(path), format, args);
	fd = open(path, flags);
	if (fd < 0)
		err(1, "%s", path);

	return fd;
}

int open_file(int flags, const char *format, ...)
{
	va_list args;
	int fd;

	va_start(args, format);
	fd = open_path(flags, format, args);
	va_end(args);

	return fd;
}

void put(int fd, const void *data, size_t len)
{
	if (write(fd, data, len) != (ssize_t)len)
		err(1, "a write of %zu bytes", len);
}

void write_file(const char *text, const char *format, ...)
{
	va_list args;
	int fd;

	va_start(args, format);
	fd = open_path(O_WRONLY, format, args);
	va_end(args);

	/* tracefs takes a list one word at a time. */
	for (ssize_t done; *text; text += done) {
		done = write(fd, text, strlen(text));
		if (done <= 0)
			err(1, "writing '%s' to %s", text, path);
	}
	close(fd);
}

const char *read_file(const char *format, ...)
{
	static char text[16384];
	size_t len = 0;
	va_list args;
	ssize_t got;
	int fd;

	va_start(args, format);
	fd = open_path(O_RDONLY, format, args);
	va_end(args);

	while ((got = read(fd, text + len, sizeof(text) - 1 - len)) > 0)
		len += got;
	if (got < 0)
		err(1, "%s", path);
	close(fd);
	text[len] = '\0';

	return text;
}

double field(const char *text, const char *key)
{
	const char *at = strstr(text, key);

	if (!at)
		errx(1, "%s has no %s", path, key);

	return strtod(at + strcspn(at, "0123456789"), NULL);
}

double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);

	return time.tv_sec * 1e6 + time.tv_nsec / 1e3;
}

void sleep_until(double us)
{
	long long ns = us * 1e3;
	struct timespec time = { ns / 1000000000, ns % 1000000000 };

	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, NULL);
}

/* QEMU counts a NOP as an instruction, but spends next to nothing on it. */
void burn(void)
{
	for (int i = 0; i < 200; i++)
		asm volatile(".rept 500\n\tnop\n\t.endr");
}

void set_priority(int priority)
{
	struct sched_param param = { .sched_priority = priority };

	if (pthread_setschedparam(pthread_self(), priority ? SCHED_FIFO : SCHED_OTHER, &param))
		errx(1, "cannot take priority %d", priority);
}
