/* Reports progress to the caller's callback, at most 50 times a second. */
#pragma once

#include "base/clock.h"
#include "core/options.h"

/* A part of the whole work, from 0 to 1. */
typedef struct {
  double from, size;
} progress_span;

static inline progress_span part_of(progress_span whole, double from, double size) {
  return (progress_span){whole.from + from * whole.size, size * whole.size};
}

typedef struct {
  legible_progress callback;
  void *user;
  double next_call;   /* on the clock */
  double done;        /* as last reported, from which it never falls */
  progress_span span; /* that reports are now about */
} progress;

static inline progress start_progress(const options *o) {
  return (progress){o->progress, o->progress_user, 0, 0, {0, 1}};
}

/* Only for the thread that called the library. */
static inline legible_status report_progress(progress *p, double done) {
  if (!p->callback) return LEGIBLE_OK;
  const double now = seconds_now();
  if (now < p->next_call) return LEGIBLE_OK;
  p->next_call = now + 0.02;
  done = p->span.from + done * p->span.size;
  if (done > p->done) p->done = done < 1 ? done : 1;
  return p->callback(p->done, p->user) ? LEGIBLE_CANCELLED : LEGIBLE_OK;
}
