# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_LEDS_TLC_CORE)	+= leds-tlc-core.o
leds-tlc-core-y			:= tlc-bus.o tlc-core.o tlc-current.o tlc-dimmer.o \
				   tlc-fault.o tlc-fwnode.o tlc-irq.o tlc-led.o \
				   tlc-led-sysfs.o tlc-picture.o tlc-power.o tlc-scan.o \
				   tlc-self-test.o tlc-supply.o tlc-sysfs.o tlc-sysfs-chip.o \
				   tlc-text.o tlc-unused.o
leds-tlc-core-$(CONFIG_HWMON)	+= tlc-hwmon.o

obj-$(CONFIG_LEDS_TLC5916)	+= leds-tlc5916.o

obj-$(CONFIG_LEDS_TLC6C5712)	+= leds-tlc6c5712.o
leds-tlc6c5712-y		:= leds-tlc6c5712-diag.o leds-tlc6c5712-main.o \
				   leds-tlc6c5712-regs.o

obj-$(CONFIG_LEDS_TLC6C5724)	+= leds-tlc6c5724.o
leds-tlc6c5724-y		:= leds-tlc6c5724-diag.o leds-tlc6c5724-frame.o \
				   leds-tlc6c5724-main.o

obj-$(CONFIG_LEDS_TLC6C5816)	+= leds-tlc6c5816.o

# define_trace.h includes trace.h by name.
CFLAGS_tlc-core.o		:= -I$(src)
