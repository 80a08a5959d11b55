// Shares that divide the planning among them, each on a thread of its own.
#include <pthread.h>

#include <cstring>
#include <thread>

#include "support/scorer.hpp"

FOR_EACH_SHAPE(Exchange);

namespace {

class meeting_place {
 public:
  explicit meeting_place(uint32_t count) : runs_(count) { pthread_barrier_init(&barrier_, nullptr, count); }
  ~meeting_place() { pthread_barrier_destroy(&barrier_); }
  meeting_place(const meeting_place &) = delete;
  meeting_place &operator=(const meeting_place &) = delete;

  void gather(uint32_t index, char *items, size_t size, index_range own) {
    runs_[index] = {items, own};
    pthread_barrier_wait(&barrier_);
    for (const auto &[from, run] : runs_)
      if (from != items)
        memcpy(items + run.begin * size, from + run.begin * size, (run.end - run.begin) * size);
    pthread_barrier_wait(&barrier_);
  }

 private:
  std::vector<std::pair<const char *, index_range>> runs_;
  pthread_barrier_t barrier_{};
};

struct peer {
  meeting_place *place;
  share part;
  totals sum;
  size_t exchanges;
};

legible_status gather(void *link, void *items, size_t size, index_range own) {
  auto *self = static_cast<peer *>(link);
  self->place->gather(self->part.index, static_cast<char *>(items), size, own);
  self->exchanges++;
  return LEGIBLE_OK;
}

void expect_shares_to_add_up(const drawing &d, uint32_t count, uint32_t slabs) {
  const scorer s;
  s.tune().sweep_slabs = slabs;
  const metrics wanted = s.score(d);
  job j = s.plan(d);
  meeting_place place(count);
  std::vector<peer> peers(count);
  std::vector<std::thread> threads;
  for (uint32_t index = 0; index < count; index++) {
    peers[index] = {&place, {index, count}, {}, 0};
    threads.emplace_back([&j, &self = peers[index]] {
      const scorer own;
      const exchange others = {self.part, gather, &self};
      progress silent = {};
      EXPECT_EQ(lg_cpu_totals(own.get()->space.cpu, &j,
                              {self.part, 1, 1, &silent, &own.get()->space.log, &others}, &self.sum),
                LEGIBLE_OK);
    });
  }
  totals sum = {};
  for (uint32_t index = 0; index < count; index++) {
    threads[index].join();
    add_totals(&sum, &peers[index].sum);
    EXPECT_GT(peers[index].exchanges, 0);
  }
  const scores found = lg_derive_scores(&j, &sum);
  for (size_t i = 0; i < wanted.size(); i++)
    EXPECT_EQ(std::isnan(found.of[i].value) ? -1 : found.of[i].value, wanted[i])
        << count << " shares, metric " << i;
}

TEST_P(Exchange, SharesThatPlanTogetherAddUpToTheWhole) {
  expect_shares_to_add_up(make_drawing(GetParam(), 700, 1800, 1), 2, 30);
  expect_shares_to_add_up(make_drawing(GetParam(), 700, 1800, 2), 7, 9);
  expect_shares_to_add_up(make_drawing(GetParam(), 4, 9, 3), 11, 2);
}

TEST(ManyShares, ThoseBeyondTheOwnersOfSlopesStillSweep) {
  expect_shares_to_add_up(make_drawing(shape::integer_grid, 700, 1800, 4), 260, 300);
  expect_shares_to_add_up(make_drawing(shape::random, 700, 1800, 4), 260, 300);
}

}  // namespace
