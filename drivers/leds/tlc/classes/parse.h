/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_PARSE_H
#define __LEDS_TLC_PARSE_H

#include <linux/types.h>

int tlc_parse_numbers(const char *text, size_t len, unsigned int max, unsigned int *values,
		      unsigned int count);
int tlc_parse_command(const char *text, size_t len);
int tlc_parse_choice(const char *text, size_t len, const char *const *words, unsigned int *value);

#endif
