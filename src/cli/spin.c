/* GCC's OpenMP runtime spins for milliseconds before it sleeps. A new thread often starts on its parent's
 * core, and then each spins while the other waits to run, which can cost a short run a fifth of its time.
 * The runtime takes its setting only from the environment, as it starts. The build links it statically, so
 * that this runs first. */
#include <stdlib.h>

static __attribute__((constructor(101))) void spin_briefly(void) {
  if (!getenv("OMP_WAIT_POLICY")) (void)setenv("GOMP_SPINCOUNT", "3000", 0); /* only a hint */
}
