/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Every model, and finding one. */
#ifndef LEDD_TABLE_H
#define LEDD_TABLE_H

#include "models/model.h"

extern const struct ledd_model ledd_ldn_m1;
extern const struct ledd_model ledd_ldn_modbus;
extern const struct ledd_model ledd_ldn_ascii;
extern const struct ledd_model ledd_ldn_siwarex;
extern const struct ledd_model ledd_ldn_precia;
extern const struct ledd_model ledd_ldn_signboard;
extern const struct ledd_model ledd_ldn_service;
extern const struct ledd_model ledd_dnc_modbus;
extern const struct ledd_model ledd_dnc_ascii;
extern const struct ledd_model ledd_bidisp3;
extern const struct ledd_model ledd_guidance_sign;
extern const struct ledd_model ledd_alpha;
extern const struct ledd_model ledd_am03127;
extern const struct ledd_model ledd_onbon_bx;
extern const struct ledd_model ledd_generic_modbus;
extern const struct ledd_model ledd_generic_ascii;
extern const struct ledd_model ledd_generic_text;
extern const struct ledd_model ledd_led_485;
extern const struct ledd_model ledd_led_485_ascii;
extern const struct ledd_model ledd_dm56a04;
extern const struct ledd_model ledd_dm36b06;
extern const struct ledd_model ledd_fema_b;
extern const struct ledd_model ledd_ranger_d;

extern const struct ledd_model *const ledd_models[];
extern const unsigned int ledd_model_count;

int ledd_options_begin(struct ledd_options *options, const char *model, struct ledd_reason *why);
int ledd_options_parse(struct ledd_options *options, char *line, struct ledd_reason *why);

#endif
