// Loading the real NCCL, which needs no GPU, and its interface as cuda/nccl_library.hpp declares it.
#include <gmock/gmock.h>
#include <nccl.h>

#include "nccl_library.hpp"
#include "support/shell.hpp"

namespace {

using namespace legible;

std::string why_not_loaded(const std::string &file) {
  messages log = {};
  guarded(&log, [&] { load_nccl(file.c_str()); });
  return log.error;
}

TEST(Nccl, IsDeclaredAsInItsHeader) {
  EXPECT_EQ(NCCL_SUCCESS, ncclSuccess);
  EXPECT_EQ(NCCL_IN_PROGRESS, ncclInProgress);
  EXPECT_EQ(NCCL_UINT64, ncclUint64);
  EXPECT_EQ(NCCL_SUM, ncclSum);
  EXPECT_EQ(sizeof(nccl_unique_id), sizeof(ncclUniqueId));

  ncclConfig_t real = NCCL_CONFIG_INITIALIZER;
  const nccl_config own;
  real.size = sizeof own;
  real.version = NCCL_VERSION(2, 14, 0);
  real.blocking = 0;
  EXPECT_EQ(memcmp(&own, &real, offsetof(ncclConfig_t, cgaClusterSize)), 0);
}

TEST(Nccl, HasEveryFunction) {
  EXPECT_THAT(load_nccl(NCCL_FILE).ncclGetErrorString(NCCL_IN_PROGRESS), HasSubstr("in progress"));
}

TEST(Nccl, IsRefusedIfMissingOldOrPartial) {
  const folder here;
  here.write("mock.c", "int ncclGetVersion(int *version) { *version = VERSION; return 0; }");
  ASSERT_EQ(here.run("for v in 21805 21903; do cc -shared -DVERSION=$v -o $v.so mock.c; done").status, 0);
  EXPECT_THAT(why_not_loaded(here.path("none.so")), HasSubstr("LD_LIBRARY_PATH"));
  EXPECT_THAT(why_not_loaded(here.path("21805.so")), HasSubstr("older than 2.19"));
  EXPECT_THAT(why_not_loaded(here.path("21903.so")), HasSubstr("it has no ncclGetErrorString"));
}

}  // namespace
