#include "read/formats/unread.h"

/* ---- Values that hide an element ---- */

static bool is_zero(slice value) {
  double number;
  return value.size && (*value.at == '0' || *value.at == '.') && lg_parse_real(value, &number) && number == 0;
}

/* Such as rgba(9, 9, 9, 0). */
static bool has_no_alpha(slice value) {
  slice part = {0};
  int count = 0;
  for (slice next = next_token(&value, "(), /%"); next.size; next = next_token(&value, "(), /%")) {
    part = next;
    count++;
  }
  return count == 5 && is_zero(part);
}

static bool is_transparent(slice value) {
  if (value.size < 4) return false;
  const char *last = value.at + value.size - 1;
  if (*value.at == '#') return *last == '0' && (value.size == 5 || (value.size == 9 && last[-1] == '0'));
  return *last == ')' ? has_no_alpha(value) : is_one_of(value, "transparent|none|invis");
}

/* ---- The table ---- */

#define FALSE_VALUES "false|0|0.0|no|f|n"

typedef struct {
  aspect aspect;
  unsigned owners;
  const char *keys;     /* by their plain names */
  const char *values;   /* if given, only these count */
  const char *harmless; /* if given, all but these count */
  value_test *is_rare;  /* if given, only a value that was seen and passes counts */
  const char *format;   /* if given, the title of the only format in which the keys mean this */
} suspect;

/* clang-format off */
static const suspect suspects[] = {
  {OF_VISIBILITY, ON_NODE | ON_EDGE | ON_GROUP,
   "hidden|ishidden|hide|invisible|isdeleted|deleted|collapsed|iscollapsed", .values = "true|1|1.0|yes|t|y"},
  {OF_VISIBILITY, ON_NODE | ON_EDGE | ON_GROUP,
   "visible|isvisible|shown|visibility|display|opacity", .values = FALSE_VALUES "|none|hidden|collapsed"},
  {OF_VISIBILITY, ON_EDGE, "color|stroke|linecolor|strokecolor", .is_rare = is_transparent},
  {OF_VISIBILITY, ON_EDGE, "penwidth|strokewidth|linewidth|thickness|strokeopacity|alpha", .is_rare = is_zero},
  {OF_VISIBILITY, ON_EDGE, "width", .is_rare = is_zero, .format = "JSON"},
  {OF_VISIBILITY, ON_GRAPH, "layerselect", .harmless = "all"},                      /* Graphviz */
  {OF_VISIBILITY, ON_GRAPH, "legend", .values = "false", .format = "JSON"},         /* ECharts */

  {OF_PLACE, ON_NODE, "transform|translate|offsetx|offsety|relative|isrelative", .harmless = FALSE_VALUES "|none"},
  {OF_PLACE, ON_NODE, "fx|fy|dx", .harmless = "false", .format = "JSON"},           /* d3-force, d3-sankey */
  {OF_PLACE, ON_GRAPH, "layout", .values = "circular|force", .format = "JSON"},     /* ECharts */

  {OF_ANCHOR, ON_NODE, "attrs", .harmless = "", .format = "JSON"},                  /* X6, JointJS */
  {OF_ANCHOR, ON_NODE, "textfont", .harmless = "", .format = "GraphML"},            /* Chisio */

  {OF_SIZE, ON_NODE, "size|width|height|w|h|radius|diameter|symbolsize|nodesize|dimensions|bounds",
   .harmless = FALSE_VALUES},
  {OF_ROUTE, ON_ROUTE,
   "bends|bendpoints|points|waypoints|vertices|breakpoints|controlpoints|routepoints|routingpoints|via|path|"
   "geometry|wkt|polyline|spline|splines|curve|curved|curvature|curveness|curveoffset|curvestyle|smooth|router",
   .harmless = FALSE_VALUES "|none|straight|line|normal"},
};
/* clang-format on */

static const suspect *find_suspect(const reader *r, unsigned owners, slice key) {
  char room[LONGEST_NAME + 1];
  const slice plain = plain_name(key, room);
  for (const suspect *row = suspects; row < suspects + LENGTH(suspects); row++) {
    if (!(row->owners & owners) || !strstr(row->keys, plain.at) || !is_one_of(plain, row->keys)) continue;
    if (!row->format || spells(slice_of(r->format_title), row->format)) return row;
  }
  return NULL;
}

bool lg_is_noticed(const reader *r, unsigned owners, slice key) {
  return find_suspect(r, owners, key) != NULL;
}

value_test *lg_test_for_rare_value(const reader *r, unsigned owners, slice key) {
  const suspect *row = find_suspect(r, owners, key);
  return row ? row->is_rare : NULL;
}

static bool is_telling(const suspect *row, slice value) {
  if (row->is_rare) return row->is_rare(value);
  if (spells(value, ANY_VALUE)) return true;
  return row->values ? is_one_of(value, row->values) : !is_one_of(value, row->harmless);
}

/* The row for which the key would be noticed, unless another has been for its aspect. */
static const suspect *find_news(const reader *r, unsigned owners, slice key, slice value) {
  const suspect *row = find_suspect(r, owners, key);
  if (!row || r->unread_keys[row->aspect][0]) return NULL;
  const bool matters = is_as_drawn(r) || (row->aspect != OF_SIZE && row->aspect != OF_ROUTE);
  value = trimmed(value);
  return matters && value.size && is_telling(row, value) ? row : NULL;
}

bool lg_would_notice(const reader *r, unsigned owners, slice key, slice value) {
  return find_news(r, owners, key, value) != NULL;
}

void lg_notice(reader *r, unsigned owners, slice key, slice value) {
  const suspect *row = find_news(r, owners, key, value);
  if (row) lg_keep_example(r->unread_keys[row->aspect], key);
}
