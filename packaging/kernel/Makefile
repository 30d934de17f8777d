# SPDX-License-Identifier: GPL-2.0-only

ccflags-y += -I$(src)

# The tests refer to the board's nodes by label.
DTC_FLAGS_tlc_board := -@

obj-$(CONFIG_LEDS_TLC_SIM) += tlc-sim.o
obj-$(CONFIG_LEDS_TLC_KUNIT_TEST) += leds-tlc-test.o

leds-tlc-test-y := plug-board.o tlc_labels.dtbo.o tlc_board.dtbo.o
