# SPDX-License-Identifier: GPL-2.0-only
#
# What the target kernel offers the simulator and the suites.

include $(TLC_ROOT)/drivers/compat/features.mk

tlc-test-features := \
	$(call tlc-feature,CONST_IRQ_CHIP,linux/irq.h,irq_set_chip.unsigned int irq. const) \
	$(call tlc-feature,DEVICE_SET_NODE,linux/device.h,\bdevice_set_node) \
	$(call tlc-feature,DEVM_PWMCHIP_ADD,linux/pwm.h,\bdevm_pwmchip_add) \
	$(call tlc-feature,DRIVER_ATTACH,linux/device.h,\bdevice_driver_attach) \
	$(call tlc-member,GPIO_CHIP_FWNODE,linux/gpio/driver.h,gpio_chip,fwnode) \
	$(call tlc-feature,HANDLE_DOMAIN_IRQ,linux/irqdesc.h,\bgeneric_handle_domain_irq) \
	$(call tlc-feature,HEX_H,linux/hex.h,.) \
	$(call tlc-feature,KMSG_DUMP_ITER,linux/kmsg_dump.h,\bkmsg_dump_iter) \
	$(call tlc-feature,KUNIT_KCALLOC,kunit/test.h,\bkunit_kcalloc) \
	$(call tlc-feature,KUNIT_MODULE_INIT,kunit/test.h,kunit_test_suites_for_module) \
	$(call tlc-feature,KUNIT_PARAM_CONTEXT,kunit/test.h,param_init) \
	$(call tlc-feature,KUNIT_RESOURCE_H,kunit/resource.h,.) \
	$(call tlc-feature,KUNIT_TYPECHECK,kunit/test.h,__typecheck) \
	$(call tlc-feature,NVMEM_LEGACY_CELLS,linux/nvmem-provider.h,\badd_legacy_fixed_of_cells) \
	$(call tlc-feature,OPEN_ROOT_MNT,linux/fs.h,\bfile_open_root_mnt) \
	$(call tlc-feature,OVERLAY_BASE,linux/of.h,target_base) \
	$(call tlc-feature,PWMCHIP_ALLOC,linux/pwm.h,\bdevm_pwmchip_alloc) \
	$(call tlc-feature,SPI_ALLOC_HOST,linux/spi/spi.h,\bdevm_spi_alloc_host) \
	$(call tlc-feature,SPI_GET_CHIPSELECT,linux/spi/spi.h,u8 spi_get_chipselect) \
	$(call tlc-feature,THERMAL_OF_ZONE,linux/thermal.h,\bdevm_thermal_of_zone_register) \
	$(call tlc-feature,THERMAL_ZONE_PRIV,linux/thermal.h,\bthermal_zone_device_priv)

# y if the kernel has feature $(1).
tlc-have = $(if $(filter -DTLC_HAVE_$(1),$(tlc-features) $(tlc-test-features)),y)
