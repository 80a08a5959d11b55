#pragma once

#include "api/context.h"

/* Prints the seconds of the context's job on one thread: whole, and in shares as if each had a rank. The
 * whole runs `wholes` times, and each share three times as often. */
legible_status time_shares(legible_context *context, const double *xy, uint32_t count, uint32_t wholes);
