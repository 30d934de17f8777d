/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_CLASSES_H
#define __LEDS_TLC_CLASSES_H

#include "tlc.h"

/* Each gives a chain one face, which is taken away again at unbind. */
int tlc_leds_add(struct tlc_chain *chain);
int tlc_chain_files_add(struct tlc_chain *chain);
int tlc_chip_files_add(struct tlc_chain *chain);
int tlc_hwmon_add(struct tlc_chain *chain);
int tlc_uevents_add(struct tlc_chain *chain);

#endif
