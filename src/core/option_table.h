/* The table of all options, of scoring and of reading. The command, its help and Python are made from it. */
#pragma once

#include <legible/legible.h>

#include "base/sizes.h"

enum { OPTION_COUNT = 32 }; /* room for the members of legible_option */
enum { DEFAULT_HOPS = 2 };

/* The options of reading. Their values are texts. */
typedef enum {
  NOT_A_SETTING, /* which never has a value */
  SET_FORMAT,
  SET_EDGE_FORMAT,
  SET_ENDS,
  SET_HEADER,
  SET_ANCHOR,
  SET_ENCODING,
  SET_DECIMAL,
  SET_ID_COLUMN,
  SET_X_COLUMN,
  SET_Y_COLUMN,
  SET_SIZE_COLUMN,
  SET_SOURCE_COLUMN,
  SET_TARGET_COLUMN,
  SET_LENGTH_COLUMN,
  SET_WITH_LENGTHS,
  SET_THREADS,
  SET_AS_DRAWN,
  SET_CURVE_TOLERANCE,
  SET_Y_AXIS,
  SET_STRICT,
  SET_SPELLING,
  SETTING_COUNT
} reader_setting;

typedef struct {
  legible_option_info about;
  reader_setting setting;
} option_row;

/* Each returns NULL if there is no such row. */
const option_row *lg_option_row(size_t index);
const option_row *lg_option_named(const char *name, size_t size);
const option_row *lg_option_numbered(legible_option option);
