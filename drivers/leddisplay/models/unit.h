/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What is the same for every model: setting a display up, and judging a change to it. */
#ifndef LEDD_UNIT_H
#define LEDD_UNIT_H

#include "models/model.h"

extern const char *const ledd_link_names[], *const ledd_health_names[];
extern const struct ledd_folder ledd_unit_folders[];

struct ledd_unit *ledd_unit_new(struct ledd_options *options, struct ledd_state *state,
				struct ledd_reason *why);
void ledd_unit_free(struct ledd_unit *unit);

/* unit-start.c: */
int ledd_unit_start(struct ledd_unit *unit, struct ledd_state *state,
		    const struct ledd_options *options, struct ledd_reason *why);

/* unit-state.c: */
int ledd_unit_apply(struct ledd_unit *unit, struct ledd_state *draft, struct ledd_change *change);
int ledd_unit_cover(struct ledd_unit *unit, struct ledd_state *draft,
		    const struct ledd_state *covered, struct ledd_change *change);
void ledd_unit_copy(const struct ledd_unit *unit, unsigned int part, struct ledd_role role,
		    struct ledd_state *to, const struct ledd_state *from);
void ledd_unit_copy_characters(const struct ledd_unit *unit, struct ledd_state *to,
			       const struct ledd_state *from);
void ledd_unit_copy_text(const struct ledd_unit *unit, struct ledd_state *to,
			 const struct ledd_state *from);
void ledd_unit_expire(struct ledd_unit *unit, struct ledd_state *state, unsigned int text);

/* For a model's folder of one text, of which the display's own files are the first. */
int ledd_expire_ms_get(const struct ledd_access *access, struct ledd_value *value);
int ledd_expire_ms_set(const struct ledd_access *access, const struct ledd_value *value);
int ledd_expired_get(const struct ledd_access *access, struct ledd_value *value);
int ledd_expired_set(const struct ledd_access *access, const struct ledd_value *value);
int ledd_stand_in_get(const struct ledd_access *access, struct ledd_value *value);
int ledd_stand_in_set(const struct ledd_access *access, const struct ledd_value *value);
int ledd_shown_get(const struct ledd_access *access, struct ledd_value *value);
int ledd_shown_setting_get(const struct ledd_access *access, struct ledd_value *value);

#define LEDD_EXPIRE_MS \
	.name = "expire_ms", .type = LEDD_INT, .flags = LEDD_LOCAL, .max = S32_MAX, \
	.needs = LEDD_HAS_EXPIRY, .get = ledd_expire_ms_get, .set = ledd_expire_ms_set
#define LEDD_EXPIRED \
	.name = "expired", .type = LEDD_BOOL, .flags = LEDD_OF_TEXT, .needs = LEDD_HAS_EXPIRY, \
	.get = ledd_expired_get, .set = ledd_expired_set
#define LEDD_STAND_IN(file, setting, words) \
	.name = (file), .type = LEDD_ENUM, .flags = LEDD_LOCAL, .id = (setting), \
	.choices = (words), .get = ledd_stand_in_get, .set = ledd_stand_in_set
#define LEDD_EXPIRE_COLOR \
	LEDD_STAND_IN("expire_color", LEDD_COLOR, ledd_color_stand_ins), .needs = LEDD_HAS_COLOR
#define LEDD_EXPIRE_BLINK \
	LEDD_STAND_IN("expire_blink", LEDD_BLINK, ledd_switch_stand_ins), .needs = LEDD_HAS_BLINK
#define LEDD_SHOWN_TEXT \
	.name = "shown", .type = LEDD_TEXT, .flags = LEDD_SHOWN, .get = ledd_shown_get
#define LEDD_SHOWN_SETTING(file, setting, feature) \
	.name = (file), .type = LEDD_WORDS, .flags = LEDD_SHOWN, .needs = (feature), \
	.id = (setting), .get = ledd_shown_setting_get
#define LEDD_SHOWN_COLOR	LEDD_SHOWN_SETTING("shown_color", LEDD_COLOR, LEDD_HAS_COLOR)
#define LEDD_SHOWN_BLINK	LEDD_SHOWN_SETTING("shown_blink", LEDD_BLINK, LEDD_HAS_BLINK)

static inline const struct ledd_property *ledd_text_property(const struct ledd_unit *unit)
{
	return unit->model->folders->properties;
}

bool ledd_unit_may_stay_lit(const struct ledd_unit *unit, const struct ledd_state *state,
			    struct ledd_reason *why);
int ledd_unit_check_format(const struct ledd_unit *unit, const struct ledd_format *format,
			   struct ledd_reason *why);
int ledd_units_check_sharing(const struct ledd_unit *unit, const struct ledd_unit *other,
			     struct ledd_reason *why);
bool ledd_unit_may_overhear(const struct ledd_unit *unit, const struct ledd_unit *other,
			    struct ledd_reason *why);

#endif
