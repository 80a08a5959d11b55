/* Where the ports of yEd Live and yFiles are. A port is at its node's corner + ratio * size + offset. That
 * may be given directly, by a name such as NodeTopAnchored, by a reference to shared data, or by its key's
 * default. */
#pragma once

#include "read/formats/xml/xml.h"

typedef struct {
  point ratio, offset; /* NaN if it is given in a way that is not known */
  point size;          /* of its node */
  uint32_t reference;  /* the port that it copies, or NONE */
} port;

/* Shared places are ports of no node. So is the default, which has no name either. */
typedef struct {
  names keys;
  port *items;
  size_t capacity;
  buffer text;
} port_table;

/* Adds a port that is where the default is. */
legible_status lg_add_port(port_table *all, slice node, slice name, point size, uint32_t *number);

/* Moves a port to the place that an element gives. */
legible_status lg_place_port(port_table *all, uint32_t number, slice element, const char **attributes);

/* The port's place from its node's centre, which is NaN if it is not known. */
legible_status lg_find_port(port_table *all, slice node, slice name, point *place);

void lg_free_ports(port_table *all);
