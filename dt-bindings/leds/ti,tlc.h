/* SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause */
/*
 * Addresses of the outputs of a daisy chain of TI TLC LED drivers, for use in
 * "reg" and "led-sources".
 */

#ifndef _DT_BINDINGS_LEDS_TI_TLC_H
#define _DT_BINDINGS_LEDS_TI_TLC_H

/* Chip 0 is the one wired to MOSI; the output is the number in the pin's name */
#define TLC_ADDR(chip, output)	((chip) * 0x100 + (output))

/* Pins OUTRn, OUTGn and OUTBn of the TLC6C5724; the TLC6C5716 has no OUTGn */
#define TLC_OUTR(chip, n)	TLC_ADDR(chip, 3 * (n))
#define TLC_OUTG(chip, n)	TLC_ADDR(chip, 3 * (n) + 1)
#define TLC_OUTB(chip, n)	TLC_ADDR(chip, 3 * (n) + 2)

#endif /* _DT_BINDINGS_LEDS_TI_TLC_H */
