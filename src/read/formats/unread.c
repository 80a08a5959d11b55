#include "read/formats/unread.h"

#define FALSE_VALUES "false|0|0.0|no|f|n"

/* Keys are compared by their plain names. With `values`, only those count, and otherwise all but `harmless`.
 */
static const struct {
  aspect aspect;
  const char *keys, *values, *harmless;
} suspects[] = {
    {OF_VISIBILITY, "hidden|ishidden|hide|invisible|isdeleted|deleted|collapsed|iscollapsed",
     "true|1|1.0|yes|t|y"},
    {OF_VISIBILITY, "visible|isvisible|shown|visibility|display|opacity",
     FALSE_VALUES "|none|hidden|collapsed"},
    {OF_PLACE, "transform|translate|offsetx|offsety|relative|isrelative", NULL, FALSE_VALUES "|none"},
    {OF_SIZE, "size|width|height|w|h|radius|diameter|symbolsize|nodesize|dimensions|bounds", NULL,
     FALSE_VALUES},
    {OF_ROUTE,
     "bends|bendpoints|points|waypoints|vertices|breakpoints|controlpoints|routepoints|routingpoints|via|"
     "path|geometry|wkt|"
     "polyline|spline|splines|curve|curved|curvature|curveness|curveoffset|curvestyle|smooth|router",
     NULL, FALSE_VALUES "|none|straight|line|normal"}};

static size_t find_suspect(slice key) {
  char room[LONGEST_NAME + 1];
  const slice plain = plain_name(key, room);
  size_t row = 0;
  while (row < LENGTH(suspects) &&
         !(strstr(suspects[row].keys, plain.at) && is_one_of(plain, suspects[row].keys)))
    row++;
  return row;
}

bool lg_is_noticed(slice key) {
  return find_suspect(key) < LENGTH(suspects);
}

void lg_notice(reader *r, unsigned aspects, slice key, slice value) {
  const size_t row = find_suspect(key);
  value = trimmed(value);
  if (row == LENGTH(suspects) || !value.size) return;
  const aspect which = suspects[row].aspect;
  const bool is_asked = aspects & 1U << which;
  const bool matters = is_as_drawn(r) || (which != OF_SIZE && which != OF_ROUTE);
  const bool is_telling = suspects[row].values ? is_one_of(value, suspects[row].values)
                                               : !is_one_of(value, suspects[row].harmless);
  if (is_asked && matters && (is_telling || spells(value, ANY_VALUE)))
    lg_keep_example(r->unread_keys[which], key);
}
