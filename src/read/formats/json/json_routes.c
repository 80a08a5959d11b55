/* The route of a JSON edge. */
#include "read/formats/json/document.h"
#include "read/formats/unread.h"

/* Marks, as lg_json_has_mark() takes them, of a curve that only the drawing tool knows. */
static const char painted_marks[] =
    "lineStyle.curveness|lineStyle.normal.curveness|smooth=true|smooth.enabled=true|*curvature|"
    "*type=curve|*type=curved|*type=curvedArrow|type=cubic|type=cubic-horizontal|type=cubic-vertical|"
    "type=quadratic|type=polyline+!points+!bends+!path+!controlPoints+!style.controlPoints";

static bool bends_in_cytoscape(const cJSON *element) {
  const slice curve = json_text(lg_json_find(element, "style.curve-style|css.curve-style"));
  return curve.at && !is_one_of(curve, "straight|straight-triangle|haystack");
}

/* ---- Points ---- */

static legible_status add_point(sketch *s, path_verb step, const cJSON *x, const cJSON *y, route_kind *kind) {
  point at;
  if (lg_parse_real(json_text(x), &at.x) && lg_parse_real(json_text(y), &at.y))
    return lg_add_step(s, step, at);
  *kind = BROKEN_PATH;
  return LEGIBLE_OK;
}

static legible_status add_pair(sketch *s, path_verb step, const cJSON *pair, route_kind *kind) {
  return add_point(s, step, lg_json_find(pair, "x|0"), lg_json_find(pair, "y|1"), kind);
}

/* Objects, pairs, bare numbers or one text. */
static legible_status add_points(sketch *s, const cJSON *list, route_kind *kind) {
  if (!list) return LEGIBLE_OK;
  if (json_text(list).at && !json_is_number(list)) return lg_sketch_points(s, json_text(list), kind);
  for (const cJSON *item = list->child; item; item = item->next) {
    const bool is_bare = json_is_number(item) && item->next;
    TRY(is_bare ? add_point(s, STEP_TO, item, item->next, kind) : add_pair(s, STEP_TO, item, kind));
    if (is_bare) item = item->next;
  }
  return LEGIBLE_OK;
}

static legible_status add_section(sketch *s, const cJSON *section, route_kind *kind) {
  TRY(add_pair(s, STEP_MOVE, lg_json_find(section, "startPoint|sourcePoint"), kind));
  TRY(add_points(s, lg_json_find(section, "bendPoints"), kind));
  return add_pair(s, STEP_TO, lg_json_find(section, "endPoint|targetPoint"), kind);
}

/* ---- Edges ---- */

/* Leaves `*is_given` false if the edge says nothing of its route. */
static legible_status sketch_edge(json_document *d, const cJSON *edge, route_kind *kind, bool *is_given) {
  sketch *s = &d->reader->sketch;
  const cJSON *sections = lg_json_find(edge, "sections");
  const cJSON *path = lg_json_find(edge, "*path");
  const cJSON *points = cJSON_IsArray(path) ? path : lg_json_find(edge, "value.points|*points");
  const cJSON *bends = lg_json_find(edge, "*bends|bendPoints");
  const cJSON *controls = lg_json_find(edge, "controlPoints|style.controlPoints");
  const slice svg = trimmed(json_text(path)), pos = json_text(lg_json_find(edge, "pos"));
  const bool is_one_section = lg_json_has_mark(edge, "sourcePoint+targetPoint");
  *is_given = true;
  if (cJSON_IsArray(sections) || is_one_section || lg_json_find(edge, "bendPoints"))
    TRY(lg_keep_elk_route(d, edge));
  if (cJSON_IsArray(sections)) {
    for (const cJSON *section = sections->child; section; section = section->next)
      TRY(add_section(s, section, kind));
    return LEGIBLE_OK;
  }
  if (is_one_section) return add_section(s, edge, kind);
  if (svg.size > 1 && lower_case(*svg.at) == 'm' && !is_letter(svg.at[1]))
    return lg_sketch_svg_path(s, svg, kind);
  if (pos.size && memchr(pos.at, ',', pos.size)) return lg_sketch_splines(s, pos, kind);
  if (points && points->child && points->child->next) return add_points(s, points, kind);
  *kind = BENDS_ONLY;
  if (bends || (points && points->child)) return add_points(s, bends ? bends : points, kind);
  if (controls && lg_json_has_mark(edge, "type=polyline")) return add_points(s, controls, kind);
  const cJSON *curveness = lg_json_find(edge, "lineStyle.curveness|lineStyle.normal.curveness|*curvature");
  const bool is_straight = lg_json_has_mark(edge, "type=straight") || spells(json_text(curveness), "0");
  if (is_straight) return LEGIBLE_OK;
  *kind = PAINTED_PATH;
  *is_given =
      (controls && controls->child) || bends_in_cytoscape(edge) || lg_json_has_mark(edge, painted_marks);
  return LEGIBLE_OK;
}

legible_status lg_add_json_route(json_document *d, const cJSON *edge, size_t first) {
  sketch *s = &d->reader->sketch;
  const size_t end = edges_so_far(d->reader);
  sketched_route route = {WHOLE_PATH};
  bool is_given;
  TRY(sketch_edge(d, edge, &route.kind, &is_given));
  if (!is_given) {
    lg_notice_json(d->reader, edge, ON_ROUTE);
    return LEGIBLE_OK;
  }
  const bool is_hyperedge = end - first > 1; /* whose edges cannot share one path */
  if (is_hyperedge && s->step_count > s->open) route.kind = BROKEN_PATH;
  TRY(lg_end_route(s, route));
  for (size_t i = first; i < end; i++) TRY(lg_give_route(s, i, s->route_count - 1));
  return LEGIBLE_OK;
}
