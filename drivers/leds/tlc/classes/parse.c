// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: what people write to the files.
 *
 * A stored calibration may have been through any editor or spreadsheet.
 */

#include <linux/build_bug.h>
#include <linux/errno.h>
#include <linux/kstrtox.h>
#include <linux/mm.h>
#include <linux/string.h>

#include "classes/parse.h"

#define TLC_BYTE_ORDER_MARK	"\xef\xbb\xbf"
#define TLC_SEPARATORS		" \t\r\n,;"
#define TLC_MAX_WORD		32

/*
 * NULL unless the string is all that was written. sysfs cuts a write down to one
 * page, and UTF-16 text has a NUL after each digit.
 */
static const char *tlc_first_word(const char *text, size_t len)
{
	size_t end = strlen(text);

	if (len >= PAGE_SIZE || memchr_inv(text + end, 0, len - end))
		return NULL;

	return skip_spaces(text + str_has_prefix(text, TLC_BYTE_ORDER_MARK));
}

/* Copy the word at @text. Returns where the next one starts, or NULL if there is none to copy. */
static const char *tlc_next_word(const char *text, char word[TLC_MAX_WORD])
{
	size_t len = text ? strcspn(text, TLC_SEPARATORS) : 0;

	if (!len || len >= TLC_MAX_WORD)
		return NULL;

	strscpy(word, text, len + 1);
	text = skip_spaces(text + len);

	return *text == ',' || *text == ';' ? skip_spaces(text + 1) : text;
}

/*
 * Take exactly @count numbers. A leading zero is padding, and not octal. The
 * error is -EINVAL, as -ERANGE is for a valid value that is past an LED's limit.
 */
int tlc_parse_numbers(const char *text, size_t len, unsigned int max, unsigned int *values,
		      unsigned int count)
{
	char word[TLC_MAX_WORD];

	text = tlc_first_word(text, len);

	for (unsigned int i = 0; i < count; i++) {
		text = tlc_next_word(text, word);
		if (!text || kstrtouint(word, strpbrk(word, "xX") ? 0 : 10, &values[i]) ||
		    values[i] > max)
			return -EINVAL;
	}

	return *text ? -EINVAL : 0;
}

/* A file that starts something takes 1, and nothing else. */
int tlc_parse_command(const char *text, size_t len)
{
	unsigned int value;

	return tlc_parse_numbers(text, len, 1, &value, 1) || !value ? -EINVAL : 0;
}

/* Take one of two @words, as 0 or 1. */
int tlc_parse_choice(const char *text, size_t len, const char *const *words, unsigned int *value)
{
	char word[TLC_MAX_WORD];

	text = tlc_next_word(tlc_first_word(text, len), word);
	if (!text || *text)
		return -EINVAL;

	*value = !strcasecmp(word, words[1]);

	return strcasecmp(word, words[*value]) ? -EINVAL : 0;
}
