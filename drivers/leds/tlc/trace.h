/* SPDX-License-Identifier: GPL-2.0-only */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM leds_tlc

#if !defined(__LEDS_TLC_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define __LEDS_TLC_TRACE_H

#include <linux/device.h>
#include <linux/string.h>
#include <linux/tracepoint.h>

#define TLC_TRACE_NAME_LEN	24
/* Both directions, in hexadecimal, have to fit a page. */
#define TLC_TRACE_MAX_BYTES	900

TRACE_EVENT(tlc_frame,
	    TP_PROTO(const struct device *dev, const u8 *tx, const u8 *rx, size_t len,
		     int error),
	    TP_ARGS(dev, tx, rx, len, error),
	    TP_STRUCT__entry(__array(char, name, TLC_TRACE_NAME_LEN)
			     __field(int, error)
			     __dynamic_array(u8, tx, len)
			     __dynamic_array(u8, rx, rx ? len : 0)),
	    TP_fast_assign(strscpy(__entry->name, dev_name(dev), TLC_TRACE_NAME_LEN);
			   __entry->error = error;
			   memcpy(__get_dynamic_array(tx), tx, len);
			   memcpy(__get_dynamic_array(rx), rx ?: tx, rx ? len : 0);),
	    TP_printk("%s error=%d tx=%s rx=%s", __entry->name, __entry->error,
		      __print_hex_str(__get_dynamic_array(tx), __get_dynamic_array_len(tx)),
		      __print_hex_str(__get_dynamic_array(rx), __get_dynamic_array_len(rx)))
);

TRACE_EVENT(tlc_verdict,
	    TP_PROTO(const struct device *dev, unsigned int chip, unsigned int output,
		     const char *health),
	    TP_ARGS(dev, chip, output, health),
	    TP_STRUCT__entry(__array(char, name, TLC_TRACE_NAME_LEN)
			     __array(char, health, TLC_TRACE_NAME_LEN)
			     __field(u8, chip)
			     __field(u8, output)),
	    TP_fast_assign(strscpy(__entry->name, dev_name(dev), TLC_TRACE_NAME_LEN);
			   strscpy(__entry->health, health, TLC_TRACE_NAME_LEN);
			   __entry->chip = chip;
			   __entry->output = output;),
	    TP_printk("%s chip=%u output=%u health=%s", __entry->name, __entry->chip,
		      __entry->output, __entry->health)
);

TRACE_EVENT(tlc_chip_fault,
	    TP_PROTO(const struct device *dev, unsigned int chip, const char *fault, bool present),
	    TP_ARGS(dev, chip, fault, present),
	    TP_STRUCT__entry(__array(char, name, TLC_TRACE_NAME_LEN)
			     __array(char, fault, TLC_TRACE_NAME_LEN)
			     __field(u8, chip)
			     __field(bool, present)),
	    TP_fast_assign(strscpy(__entry->name, dev_name(dev), TLC_TRACE_NAME_LEN);
			   strscpy(__entry->fault, fault, TLC_TRACE_NAME_LEN);
			   __entry->chip = chip;
			   __entry->present = present;),
	    TP_printk("%s chip=%u fault=%s present=%d", __entry->name, __entry->chip,
		      __entry->fault, __entry->present)
);

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
