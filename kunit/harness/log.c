// SPDX-License-Identifier: GPL-2.0-only
/* The kernel's log, read from its buffer so that the console's level does not matter. */

#include "private.h"

#define TLC_LINE_CHARS	512

void tlc_log_skip_to_end(struct kmsg_dump_iter *iter)
{
	kmsg_dump_rewind(iter);
	iter->cur_seq = iter->next_seq;
}

void tlc_log_mark(struct tlc_rig *rig)
{
	tlc_log_skip_to_end(&rig->log_start);
}

/* Read on to the next line that contains @text, other than KUnit's own reports. */
static bool tlc_next_line(struct kmsg_dump_iter *iter, char *line, const char *text)
{
	size_t len;

	while (kmsg_dump_get_line(iter, false, line, TLC_LINE_CHARS - 1, &len)) {
		line[len] = '\0';
		if (strstr(line, text) && !strstr(line, "SPI transfer failed") &&
		    !strstr(line, "    # "))
			return true;
	}
	return false;
}

unsigned int tlc_log_count_from(const struct kmsg_dump_iter *start, const char *text)
{
	struct kmsg_dump_iter iter = *start;
	char line[TLC_LINE_CHARS];
	unsigned int count = 0;

	while (tlc_next_line(&iter, line, text))
		count++;
	return count;
}

unsigned int tlc_log_count(struct tlc_rig *rig, const char *text, const char *also)
{
	struct kmsg_dump_iter iter = rig->log_start;
	char line[TLC_LINE_CHARS];
	unsigned int count = 0;

	while (tlc_next_line(&iter, line, rig->name))
		count += strstr(line, text ?: "") && strstr(line, also ?: "");
	return count;
}

const char *tlc_log(struct tlc_rig *rig)
{
	struct kmsg_dump_iter iter = rig->log_start;
	char *text = tlc_text_buffer(rig);
	char line[TLC_LINE_CHARS];
	size_t len = 0;

	while (tlc_next_line(&iter, line, rig->name))
		len += scnprintf(text + len, PAGE_SIZE - len, "%s", line);
	return text;
}
