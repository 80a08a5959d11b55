/* Assertions about the library's own logic. They run only in debug, sanitizer and fuzzing builds, where a
 * failed one aborts. */
#pragma once

#ifdef LEGIBLE_INVARIANTS
#undef NDEBUG
#include <assert.h>
#define INVARIANT(condition) assert(condition)
#else
#define INVARIANT(condition) ((void)(0 && (condition))) /* compiled, but never run */
#endif
