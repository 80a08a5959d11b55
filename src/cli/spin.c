/* Shortens the busy-waiting of GCC's OpenMP runtime, which by default spins for milliseconds before it
 * sleeps. A new thread often starts on its parent's core. Each of the two then spins while the other waits to
 * run, which can take a fifth of a short run's time.
 *
 * The runtime reads this setting only from the environment, when it starts. The build links the runtime
 * statically, so that this constructor runs before it. */
#include <stdlib.h>

static __attribute__((constructor(101))) void spin_briefly(void) {
  if (!getenv("OMP_WAIT_POLICY")) (void)setenv("GOMP_SPINCOUNT", "3000", 0); /* only a hint */
}
