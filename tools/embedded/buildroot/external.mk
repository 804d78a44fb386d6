# SPDX-License-Identifier: GPL-2.0
include $(BR2_EXTERNAL_LEDDISPLAY_PATH)/package/leddisplay/leddisplay.mk
