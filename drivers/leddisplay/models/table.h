/* SPDX-License-Identifier: GPL-2.0 */
/* Every model. A new one is its own file and a line here. */
#ifndef LEDD_TABLE_H
#define LEDD_TABLE_H

#include "models/model.h"

#define LEDD_MODELS			\
	LEDD_MODEL(ledd_ldn_m1)		\
	LEDD_MODEL(ledd_ldn_modbus)	\
	LEDD_MODEL(ledd_ldn_ascii)	\
	LEDD_MODEL(ledd_ldn_siwarex)	\
	LEDD_MODEL(ledd_ldn_precia)	\
	LEDD_MODEL(ledd_ldn_signboard)	\
	LEDD_MODEL(ledd_ldn_service)	\
	LEDD_MODEL(ledd_dnc_modbus)	\
	LEDD_MODEL(ledd_dnc_ascii)	\
	LEDD_MODEL(ledd_bidisp3)	\
	LEDD_MODEL(ledd_guidance_sign)

#define LEDD_MODEL(model) extern const struct ledd_model model;
LEDD_MODELS
#undef LEDD_MODEL

#endif
