# SPDX-License-Identifier: GPL-2.0-only
# The chip models' objects, relative to this directory.
tlcm-objects := chip.o light.o names.o pin.o serial.o wave.o \
	tlc6c5724.o tlc6c5724-pins.o tlc6c5724-status.o \
	tlc6c5712.o tlc6c5712-pins.o tlc6c5712-status.o tlc6c5816.o tlc5916.o \
	tlc5947.o tlc6c598.o
