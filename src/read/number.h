/* Numbers, read the same way in every locale. */
#pragma once

#include "read/slice.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A correctly rounded decimal with a point, or NaN or an infinity by name. */
bool lg_parse_real(slice text, double *value);

/* Digits alone. */
bool lg_parse_count(slice text, uint64_t *value);

/* What a number shows of its writer's decimal mark. "1,234" and "1.234" show only a doubtful one. */
typedef enum { NO_MARK, POINT, COMMA, DOUBTFUL_POINT, DOUBTFUL_COMMA, MARK_KINDS } decimal_mark;

/* Also takes a decimal comma and grouped digits. `given` is the mark, if the user has named it;
 * otherwise a doubtful mark is taken as decimal. */
bool lg_parse_written(slice text, decimal_mark given, double *value, decimal_mark *shown);

#ifdef __cplusplus
}
#endif
