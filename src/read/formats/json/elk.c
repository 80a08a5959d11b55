/* Reads ELK's options, and finds what each route is relative to: the parent, the root or the edge's
 * container. The options say which, but a saved graph may lack them, and before version 0.8 an edge did not
 * name its container. In those cases each origin is tried, and the one that fits is taken. */
#include "read/formats/json/document.h"

/* ---- Options ---- */

static int elk_choice(const cJSON *options, const char *keys, const char *choices) {
  for (const cJSON *option = cJSON_IsObject(options) ? options->child : NULL; option; option = option->next) {
    slice name = slice_of(option->string);
    if (begins_with(name.at, "org.eclipse.")) name = after(name, strlen("org.eclipse."));
    if (begins_with(name.at, "elk.")) name = after(name, strlen("elk."));
    const int choice = is_one_of(name, keys) ? rank_among(json_text(option), choices) : 0;
    if (choice) return choice;
  }
  return 0;
}

elk_options lg_elk_options(const cJSON *options, elk_options outer) {
  const int shapes = elk_choice(options, "json.shapecoords|shapecoords", "parent|root");
  const int edges = elk_choice(options, "json.edgecoords|edgecoords", "parent|root|container");
  const int routing = elk_choice(options, "edgerouting", "splines|polyline|orthogonal");
  if (shapes) outer.shapes = (elk_frame)shapes;
  if (edges) outer.edges = (elk_frame)edges;
  if (routing) outer.routing = routing == 1 ? ELK_SPLINES : ELK_LINES;
  outer.includes_children |= elk_choice(options, "hierarchyhandling", "include_children") != 0;
  return outer;
}

bool lg_is_at_an_end(const cJSON *options) {
  return elk_choice(options, "edgelabels.placement", "head|tail") != 0;
}

/* ---- Routes ---- */

legible_status lg_keep_elk_route(json_document *d, const cJSON *edge) {
  const slice container = json_text(lg_json_find(edge, "container"));
  const name_list *links = &d->reader->input->links;
  elk_route kept = {d->reader->sketch.route_count,
                    d->elk.holder,
                    d->elk.holder,
                    {links->items[links->count - 2], links->items[links->count - 1]},
                    lg_elk_options(lg_json_find(edge, "layoutOptions|properties"),
                                   (elk_options){.edges = d->elk.edge_frame})};
  if (container.at) TRY(lg_intern_id(d->reader, container, &kept.container));
  RESERVE(d->elk.routes, d->elk.route_capacity, d->elk.route_count + 1);
  d->elk.routes[d->elk.route_count++] = kept;
  return LEGIBLE_OK;
}

/* The innermost node that is or holds both, or NONE for the root. */
static uint32_t common_ancestor(const uint32_t *parent_of, uint32_t u, uint32_t v) {
  uint32_t a = u, b = v;
  /* Each walks both chains, so they meet. */
  for (int step = 0; a != b && step < 4 * DEEPEST_NESTING; step++) {
    a = a == NONE ? v : parent_of[a];
    b = b == NONE ? u : parent_of[b];
  }
  return a == b ? a : NONE;
}

static point corner_of(const input *in, uint32_t record) {
  return record == NONE ? (point){0, 0} : (point){in->records[record].x, in->records[record].y};
}

/* How far the ends of a route are from the outlines of their nodes, if it is relative to `frame`. */
static double misfit(const reader *r, const sketched_route *route, const uint32_t ends[2], uint32_t frame) {
  const point origin = corner_of(r->input, frame);
  double sum = 0;
  for (int end = 0; end < 2; end++) {
    const node_record *node = &r->input->records[ends[end]];
    const point at = r->sketch.steps[end ? route->end - 1 : route->begin].at;
    const double x = at.x + origin.x - node->x, y = at.y + origin.y - node->y;
    sum += fabs(greater(greater(-x, x - node->width), greater(-y, y - node->height)));
  }
  return sum;
}

static uint32_t record_for(const uint32_t *record_of, uint32_t name) {
  return name == NONE ? NONE : record_of[name];
}

void lg_place_elk_routes(const json_document *d, const uint32_t *record_of, const uint32_t *parent_of) {
  reader *r = d->reader;
  for (const elk_route *e = d->elk.routes; e < d->elk.routes + d->elk.route_count; e++) {
    const sketched_route *route = &r->sketch.routes[e->route];
    const elk_frame declared = e->options.edges ? e->options.edges : d->elk.root.edges;
    const uint32_t ends[] = {record_of[e->ends[0]], record_of[e->ends[1]]};
    uint32_t container = record_for(record_of, e->container);
    uint32_t frame = container;
    if (declared == TO_ROOT) frame = NONE;
    if (declared == TO_PARENT) frame = record_for(record_of, e->holder);
    if (!declared && route->kind == WHOLE_PATH && route->end > route->begin && ends[0] != NONE &&
        ends[1] != NONE) {
      const uint32_t ancestor = common_ancestor(parent_of, ends[0], ends[1]);
      if (2 * misfit(r, route, ends, ancestor) < misfit(r, route, ends, frame)) frame = container = ancestor;
      if (2 * misfit(r, route, ends, NONE) < misfit(r, route, ends, frame)) frame = NONE;
    }
    const point origin = corner_of(r->input, frame);
    for (size_t i = route->begin; frame != NONE && i < route->end; i++) {
      r->sketch.steps[i].at.x += origin.x;
      r->sketch.steps[i].at.y += origin.y;
    }
    for (size_t i = e->labels.begin; i < e->labels.end; i++) {
      r->labels.items[i].at.x += origin.x;
      r->labels.items[i].at.y += origin.y;
    }
    elk_routing routing = e->options.routing;
    if (!routing && (container == NONE || d->elk.root.includes_children)) routing = d->elk.root.routing;
    if (!routing && container < d->elk.routings.count)
      routing = (elk_routing)d->elk.routings.items[container];
    if (routing == ELK_SPLINES && route->kind == WHOLE_PATH)
      lg_make_spline(&r->sketch, route->begin, route->end);
  }
}
