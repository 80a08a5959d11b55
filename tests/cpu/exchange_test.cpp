// Shares that divide the planning among them, each on a thread of its own.
#include <pthread.h>

#include <cstring>
#include <thread>

#include "support/scorer.hpp"

FOR_EACH_SHAPE(Exchange);

namespace {

class rendezvous {
 public:
  explicit rendezvous(uint32_t count) : runs_(count) { pthread_barrier_init(&barrier_, nullptr, count); }
  ~rendezvous() { pthread_barrier_destroy(&barrier_); }
  rendezvous(const rendezvous &) = delete;
  rendezvous &operator=(const rendezvous &) = delete;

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
  rendezvous *hub = nullptr;
  share part = {};
  scorer own;
  scoring work = {};
  totals sum = {};
  size_t exchanges = 0;
};

legible_status gather(void *link, void *items, size_t size, index_range own) {
  auto *self = static_cast<peer *>(link);
  self->hub->gather(self->part.index, static_cast<char *>(items), size, own);
  self->exchanges++;
  return LEGIBLE_OK;
}

// As lg_ranks_add() does.
void add_arrays(const job &sum, const job &part) {
  for (size_t i = 0; i < hop_value_count(&sum); i++) hop_values(&sum)[i] += hop_values(&part)[i];
  for (int detail = 0; detail < LEGIBLE_DETAIL_COUNT; detail++)
    for (size_t i = 0; i < lg_word_count(&sum, legible_detail(detail)); i++)
      sum.words[detail][i] += part.words[detail][i];
}

void expect_shares_to_add_up(const drawing &d, uint32_t count, uint32_t slabs, bool has_everything) {
  const scorer s;
  s.tune().sweep_slabs = slabs;
  if (has_everything) s.set(LEGIBLE_OPTION_METRICS, -1).set(LEGIBLE_OPTION_DETAILS, EVERY_DETAIL);
  const metrics wanted = s.score(d);
  const job j = s.plan(d);
  rendezvous hub(count);
  std::vector<peer> peers(count);
  std::vector<std::thread> threads;
  for (uint32_t index = 0; index < count; index++) {
    peers[index].hub = &hub;
    peers[index].part = {index, count};
    threads.emplace_back([&d, whole = s.get(), &self = peers[index]] {
      workspace &space = self.own.get()->space;
      progress silent = {};
      const exchange others = {self.part, gather, &self};
      ASSERT_EQ(lg_begin_scoring(&self.work, &space, &whole->drawing, &whole->options, d.xy(), &silent),
                LEGIBLE_OK);
      EXPECT_EQ(lg_cpu_totals(space.cpu, &self.work.job, {self.part, 1, 1, &silent, &space.log, &others},
                              &self.sum),
                LEGIBLE_OK);
    });
  }
  totals sum = {};
  for (uint32_t index = 0; index < count; index++) {
    threads[index].join();
    add_totals(&sum, &peers[index].sum);
    add_arrays(j, peers[index].work.job);
    EXPECT_GT(peers[index].exchanges, 0);
  }
  for (int detail = 0; has_everything && detail < LEGIBLE_DETAIL_COUNT; detail++) {
    std::vector<double> values(lg_value_count(&j, legible_detail(detail)));
    lg_derive_detail(&j, legible_detail(detail), values.data());
    EXPECT_EQ(digits_of(values), digits_of(s.kept(legible_detail(detail))))
        << count << " shares, detail " << detail;
  }
  const scores found = lg_derive_scores(&j, &sum);
  for (size_t i = 0; i < wanted.size(); i++)
    EXPECT_EQ(std::isnan(found.of[i].value) ? -1 : found.of[i].value, wanted[i])
        << count << " shares, metric " << i;
}

TEST_P(Exchange, SharesThatPlanTogetherAddUpToTheWhole) {
  expect_shares_to_add_up(make_drawing(GetParam(), 700, 1800, 1), 2, 30, false);
  expect_shares_to_add_up(make_drawing(GetParam(), 700, 1800, 2), 7, 9, true);
  expect_shares_to_add_up(make_drawing(GetParam(), 4, 9, 3), 11, 2, true);
}

TEST(ManyShares, ThoseBeyondTheOwnersOfSlopesStillSweep) {
  expect_shares_to_add_up(make_drawing(shape::integer_grid, 700, 1800, 4), 260, 300, false);
  expect_shares_to_add_up(make_drawing(shape::random, 700, 1800, 4), 260, 300, true);
}

}  // namespace
