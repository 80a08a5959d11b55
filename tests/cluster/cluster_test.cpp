// Real Open MPI processes on this machine's loopback, with and without emulated GPUs.
#include <chrono>

#include "support/study_files.hpp"

namespace {

class Cluster : public testing::Test {
 protected:
  Cluster() {
    here.write("in.json", make_drawing(shape::frame, 700, 900, 1));
    here.write("tiny.json", make_drawing(shape::integer_grid, 5, 8, 2));
  }

  // Open MPI never frees some of its memory.
  outcome launch(const std::string &arguments, const std::string &environment = "") const {
    return here.run("ASAN_OPTIONS=detect_leaks=0 " + environment +
                    " " MPIEXEC
                    " --allow-run-as-root --oversubscribe --mca btl self,vader --mca oob_tcp_if_include lo " +
                    arguments);
  }

  std::string alone(const std::string &arguments) const {
    std::string found = metrics_in(here.run("legible --format json --threads 1 " + arguments).out);
    EXPECT_NE(found, "");
    return found;
  }

  // The limit is far under NCCL's 60 seconds: it tells an ending from a hang, and measures no speed.
  void expect_failure(const std::string &arguments, const std::string &environment,
                      const std::string &cause) const {
    const auto start = std::chrono::steady_clock::now();
    const outcome ran = launch(arguments, environment);
    EXPECT_LT(std::chrono::steady_clock::now() - start, std::chrono::seconds(30));
    EXPECT_NE(ran.status, 0);
    EXPECT_EQ(ran.out, "");
    EXPECT_THAT(ran.err, HasSubstr(cause));
    EXPECT_EQ(ran.err.find("legible: "), ran.err.rfind("legible: ")) << "more than one message: " << ran.err;
  }

  folder here;
};

TEST_F(Cluster, AnyNumberOfRanksPrintsWhatOneCorePrints) {
  here.run("seq 150000 | awk '{print $1 % 70001, $1 * 7919 % 69997}' >edges");  // several broadcast chunks
  for (const int ranks : {1, 2, 3, 8})
    for (const std::string arguments :
         {"in.json", "--method pairs in.json", "--method strips --orientation both in.json", "tiny.json",
          "--metrics all in.json", "--metrics all --sample 100 in.json", "--edges edges --random-layout 5"}) {
      const outcome ran = launch("-n " + std::to_string(ranks) + " legible --format json " + arguments);
      EXPECT_EQ(metrics_in(ran.out), alone(arguments)) << ranks << " ranks, " << arguments << ran.err;
      EXPECT_THAT(ran.out, HasSubstr("\"ranks\": " + std::to_string(ranks)));
    }
}

TEST_F(Cluster, AStudyIsTheSameOnAnyRanks) {
  const std::string arguments = write_study(here);
  const outcome wanted = here.run("legible" + arguments);
  for (const char *start : {"-n 3 legible", "-n 2 legible-emulated --backend cuda"}) {
    const outcome ran = launch(start + arguments);
    EXPECT_EQ(ran.status, 1);
    EXPECT_EQ(ran.out, wanted.out);
    EXPECT_THAT(ran.err, HasSubstr("runs/g0-grid-9.json: "));
  }
  const std::string few = " --study --format csv '{graph}n.{method}'";
  EXPECT_EQ(launch("-n 3 legible" + few).out, here.run("legible" + few).out);
}

TEST_F(Cluster, ACheckIsTheSameOnAnyRanks) {
  for (const char *name : {"chain.d2.svg", "chain.graphviz.svg", "chain.mermaid.svg"})
    here.write(name, fixture(name));
  here.write("logo.svg", "<svg/>");
  const outcome ran = launch("-n 3 legible --check *.svg");
  EXPECT_EQ(ran.status, 3);
  EXPECT_EQ(ran.out, here.run("legible --check *.svg").out);
  EXPECT_THAT(ran.err, HasSubstr("3 faults in 3 of 3 diagrams; 1 file skipped"));
}

TEST_F(Cluster, RanksShareWeightedStress) {
  here.run("seq 900 | awk '{print $1 % 701, $1 * 7919 % 691, $1 % 13 / 3}' >edges");
  for (const std::string sample : {"", " --sample 100"}) {
    const std::string arguments = "--metrics all --edges edges --random-layout 5 --length-column 3" + sample;
    EXPECT_THAT(alone(arguments), HasSubstr("weighted_stress"));
    EXPECT_EQ(metrics_in(launch("-n 3 legible --format json " + arguments).out), alone(arguments));
  }
}

TEST_F(Cluster, RanksShareTheGroupsAndLabelsOfADiagram) {
  here.write("chain.svg", fixture("chain.graphviz.svg"));
  here.run(
      R"(seq 2000 | awk 'BEGIN {print "digraph {"} END {print "}"} {x = $1 * 37 % 901; y = $1 * 91 % 887;)"
      R"( printf "subgraph c%d {bb=\"%d,%d,%d,%d\" %d [pos=\"%d,%d\"]} %d -> %d [label=x, lp=\"%d,%d\"]\n",)"
      R"( $1, x, y, x + 30, y + 30, $1, x, y, $1, $1 % 2000 + 1, y, x}' >map.gv)");
  for (const std::string arguments : {"chain.svg", "--metrics diagram --margin 1 map.gv"})
    EXPECT_EQ(metrics_in(launch("-n 3 legible --format json " + arguments).out), alone(arguments))
        << arguments;
}

TEST_F(Cluster, RanksTakeWholeFilesWhenThereAreMany) {
  const outcome ran = launch("-n 2 legible -q --format json in.json absent tiny.json in.json");
  EXPECT_EQ(ran.status, 1);
  EXPECT_EQ(metrics_in(ran.out), alone("in.json tiny.json in.json"));
  EXPECT_THAT(ran.out, Not(HasSubstr("\"ranks\": 2")));
  EXPECT_THAT(ran.err, HasSubstr("absent: cannot open"));
}

TEST_F(Cluster, RankZeroBroadcastsTheFilesThatAnotherRankCannotRead) {
  here.write("kite.mtx", fixture("kite.mtx"));
  here.write("kite_coord.mtx", fixture("kite_coord.mtx"));
  here.run("mkdir 1 2 && cp kite.mtx 1 && cp tiny.json 2 && ln -s . 0");
  const auto in_own_folders = [&](const std::string &files) {
    return launch("-n 3 sh -c 'cd $OMPI_COMM_WORLD_RANK && legible --format json " + files + "'");
  };
  for (const std::string files : {"tiny.json in.json in.json", "in.json kite.mtx tiny.json in.json"}) {
    const outcome ran = in_own_folders(files);
    EXPECT_EQ(ran.status, 0) << ran.err;
    EXPECT_EQ(metrics_in(ran.out), alone(files));
  }
  EXPECT_THAT(in_own_folders("in.json kite.mtx tiny.json").out,
              testing::ContainsRegex("\"ranks\": 1.*\"ranks\": 3.*\"ranks\": 1"));
}

TEST_F(Cluster, OnlyRankZeroReadsAPipeAmongManyFiles) {
  const outcome ran = launch(
      "-n 1 sh -c 'cat in.json | legible --format json tiny.json /dev/stdin' : "
      "-n 1 sh -c 'cat tiny.json | legible --format json tiny.json /dev/stdin'");
  EXPECT_EQ(metrics_in(ran.out), alone("tiny.json in.json")) << ran.err;
}

// Opening the pipe waits for rank 0, which by then has written the rows of the first layout.
TEST_F(Cluster, RankZeroLeavesNoDraftsWhenItIsKilled) {
  here.run("mkdir out && echo old >out/nodes && mkfifo pipe");
  for (const std::string signal : {"TERM", "KILL"}) {
    const std::string command = "legible --per-node out/nodes --report out/page tiny.json pipe";
    const outcome ran = launch("-n 1 sh -c '{ kill -" + signal + " $$; sleep 1; } >pipe & exec " + command +
                               "' : -n 1 " + command);
    EXPECT_EQ(ran.status, signal == "TERM" ? 128 + 15 : 128 + 9) << ran.err;
    EXPECT_EQ(here.run("ls -A out && cat out/nodes").out, "nodes\nold\n") << signal;
  }
}

TEST_F(Cluster, RankZeroReadsStandardInputAndWritesTheFiles) {
  here.write("kite.gml", fixture("kite.gml"));
  EXPECT_EQ(metrics_in(launch("-n 3 legible --format json --radius file --per-edge a - <kite.gml").out),
            alone("--radius file --per-edge b kite.gml"));
  EXPECT_EQ(here.read("a"), here.read("b"));
}

TEST_F(Cluster, RanksShareTheDetails) {
  for (const std::string layout : {"in.json", "--as-drawn " SOURCE_FOLDER "/examples/build-dot.gv"}) {
    alone("--metrics all --per-node nodes --per-edge edges " + layout);
    for (const std::string command : {"legible", "legible-emulated --backend cuda"}) {
      const outcome ran = launch("-n 3 " + command + " --metrics all --per-node a --per-edge b " + layout);
      EXPECT_EQ(here.read("a") + here.read("b"), here.read("nodes") + here.read("edges"))
          << command << ran.err;
      here.run("rm a b");
    }
  }
}

TEST_F(Cluster, RanksShareRoutesAndShapes) {
  const std::string arguments = "--as-drawn --metrics all " SOURCE_FOLDER "/examples/build-dot.gv";
  EXPECT_EQ(metrics_in(launch("-n 3 legible --format json " + arguments).out), alone(arguments));
}

TEST_F(Cluster, APlainRunNeverStartsMpi) {
  EXPECT_EQ(here.run("OMPI_MCA_pml=absent SLURM_NTASKS=4 legible in.json").status, 0);
  EXPECT_EQ(metrics_in(launch("-n 2 legible --no-mpi --format json tiny.json").out),
            alone("tiny.json tiny.json"));
}

// `script` gives the shell a terminal, as srun --pty does, and sh -m has the job control of an interactive
// shell.
TEST_F(Cluster, TheShellOfSrunPtyIsNoLauncher) {
  const auto in_task = [&](const std::string &shell, const std::string &command) {
    here.write("task", "export SLURM_TASK_PID=$$ SLURM_PTY_PORT=1 SLURM_STEP_NUM_TASKS=3 SLURM_PROCID=0\n" +
                           command + "\nexit $?\n");
    return here.run(
        "ASAN_OPTIONS=detect_leaks=0 OMPI_MCA_pml=absent OMPI_MCA_oob_tcp_if_include=lo script -qec 'exec " +
        shell + " task' /dev/null");
  };
  EXPECT_EQ(metrics_in(in_task("sh -m", "legible --format json in.json").out), alone("in.json"));
  EXPECT_EQ(in_task("sh -m", "PMI_SIZE=3 PMI_RANK=0 legible in.json").status, 0);
  EXPECT_THAT(in_task("sh", "legible in.json").out, HasSubstr("without PMI"))
      << "a script runs on every task";
  EXPECT_THAT(in_task("sh -m", "setsid -w legible in.json").out, HasSubstr("without PMI"))
      << "as under a second srun";
  EXPECT_THAT(
      in_task("sh -m",
              "unset OMPI_MCA_pml; " MPIEXEC
              " --allow-run-as-root --oversubscribe --mca btl self,vader -n 2 legible --format json in.json")
          .out,
      HasSubstr("\"ranks\": 2"));
}

TEST_F(Cluster, SrunWithoutTheRightPmiIsToldWhatWorks) {
  const std::string step =
      "ASAN_OPTIONS=detect_leaks=0 OMPI_MCA_btl=self OMPI_MCA_oob_tcp_if_include=lo SLURM_STEP_NUM_TASKS=3 ";
  const std::string advice = ".*--mpi=pmix for Open MPI.*--mpi=pmi2 for MPICH.*--no-mpi";
  EXPECT_THAT(here.run(step + "SLURM_PROCID=0 OMPI_MCA_pml=absent legible in.json").err,
              testing::ContainsRegex("without PMI" + advice));
  const outcome second = here.run(step + "SLURM_PROCID=1 legible in.json");
  EXPECT_EQ(second.status, 1);
  EXPECT_THAT(second.err, testing::ContainsRegex("MPI sees one" + advice));
  EXPECT_THAT(second.err, Not(HasSubstr("without PMI")));
  EXPECT_EQ(launch("-n 2 legible -q tiny.json", "SLURM_PROCID=0").err, "");
}

TEST_F(Cluster, HelpAndVersionOnOneRankWaitForNoOther) {
  const outcome ran = launch(
      "-n 2 sh -c '[ $OMPI_COMM_WORLD_RANK = 0 ] || { timeout 20 legible --version && timeout 20 legible -h; "
      "}'");
  EXPECT_EQ(ran.status, 0) << ran.err;
  EXPECT_THAT(ran.out, testing::ContainsRegex("^legible [0-9].*--no-mpi"));
}

TEST_F(Cluster, BadUsageWithoutMpiWaitsForNoOther) {
  expect_failure("-n 2 sh -c '[ $OMPI_COMM_WORLD_RANK = 0 ] || timeout 20 legible --radius x --no-mpi a'", "",
                 "--radius");
}

TEST_F(Cluster, RanksWithDifferentWorkAreRefusedUnlessTheyWorkAlone) {
  here.run("mkdir 0 1 2 && cp in.json 0/a && cp tiny.json 1/a");
  const std::string own_file = "-n 2 sh -c 'legible --format json $OMPI_COMM_WORLD_RANK/a'";
  expect_failure(own_file, "", "--no-mpi");
  expect_failure("-n 2 sh -c 'cd $OMPI_COMM_WORLD_RANK && legible a'", "", "--no-mpi");
  expect_failure("-n 1 legible in.json : -n 1 legible --format csv in.json", "LEGIBLE_NO_MPI=0", "--no-mpi");
  expect_failure("-n 2 sh -c 'legible - <$OMPI_COMM_WORLD_RANK/a'", "", "--no-mpi");
  EXPECT_THAT(launch("-n 2 sh -c 'cat $OMPI_COMM_WORLD_RANK/a | legible -'").err,
              HasSubstr("only rank 0's is scored"));
  EXPECT_EQ(launch("-n 2 legible - <tiny.json").err.find("only rank 0's"), std::string::npos);
  const outcome apart = launch(own_file, "LEGIBLE_NO_MPI=1");
  EXPECT_THAT(metrics_in(apart.out), testing::AnyOf(alone("0/a 1/a"), alone("1/a 0/a")));
  const outcome together = launch(
      "-n 1 sh -c 'cd 0 && legible --format json a' : -n 1 sh -c 'cd 2 && legible a --threads 1 "
      "--format=json'");
  EXPECT_EQ(metrics_in(together.out), alone("in.json")) << together.err;
}

TEST_F(Cluster, TwoRanksWithTwoGpusEachAddThroughNccl) {
  for (const std::string arguments :
       {"--metrics all in.json", "--method pairs in.json", "--method strips --strip-width 0.7 in.json"}) {
    const outcome ran =
        launch("-n 2 legible-emulated --format json --gpus 0,1,2,3 --reduce nccl " + arguments,
               "LEGIBLE_EMULATED_DEVICES=4");
    EXPECT_EQ(metrics_in(ran.out), alone(arguments)) << ran.err;
    EXPECT_THAT(ran.out, HasSubstr(R"("reduce": "nccl", "backend": "cuda", "ranks": 2)"));
    EXPECT_THAT(ran.err, Not(HasSubstr("through MPI")));
  }
}

TEST_F(Cluster, AShortJobNeverStartsNccl) {
  const outcome ran = launch("-n 2 legible-emulated --format json --backend cuda in.json",
                             "LEGIBLE_EMULATED_DEVICES=2 NCCL_DEBUG=INFO");
  EXPECT_EQ(metrics_in(ran.out), alone("in.json"));
  EXPECT_THAT(ran.out, HasSubstr(R"("reduce": "host")"));
  EXPECT_EQ(ran.err, "");
}

TEST_F(Cluster, RanksAgreeOnMpiWhenNcclCannotServe) {
  const std::string command = " legible-emulated --format json --backend cuda --reduce nccl in.json ";
  const auto seeing = [&](const char *first, const char *second) {
    return launch(std::string("-n 1 env CUDA_VISIBLE_DEVICES=") + first + command +
                      ": -n 1 env CUDA_VISIBLE_DEVICES=" + second + command,
                  "LEGIBLE_EMULATED_DEVICES=2");
  };
  for (const auto &[ran, note] : {std::pair{seeing("0", "1"), ""},
                                  {seeing("0,1", "0,1"), ""},
                                  {seeing("1", "0,1"), "share a GPU"},
                                  {seeing("", "0"), "1 of 2 ranks have no GPU"}}) {
    EXPECT_EQ(metrics_in(ran.out), alone("in.json")) << ran.err;
    EXPECT_THAT(ran.err, HasSubstr(note));
    EXPECT_EQ(ran.err.empty(), !*note) << ran.err;
    EXPECT_THAT(ran.out, HasSubstr(*note ? R"("reduce": "host")" : R"("reduce": "nccl")"));
  }
  expect_failure("-n 2" + command, "LEGIBLE_EMULATED_DEVICES=0", "no rank has a usable CUDA device");
}

TEST_F(Cluster, BadInputAndBadUsageEndEveryRank) {
  here.write("cut.json", "{\"nodes\": [");
  expect_failure("-n 3 legible cut.json", "", "cut short");
  expect_failure("-n 3 legible --edges absent --nodes a --nodes b", "", "cannot open");
  expect_failure("-n 3 legible --colour", "", "--colour");
}

TEST_F(Cluster, ThreeRanksDealOutBatches) {
  const std::string on_gpus = "ON_GPUS=1 LEGIBLE_NO_GPU_CHECK=1 LEGIBLE_EMULATED_DEVICES=3";
  for (const auto &[arguments, environment] :
       {std::pair<std::string, std::string>{"-n 3 batch-ranks", ""},
        {"-n 3 batch-ranks", on_gpus},
        {"-n 2 batch-ranks : -n 1 env CUDA_VISIBLE_DEVICES= batch-ranks",
         on_gpus + " GTEST_FILTER=*EveryShape* WANTED_NOTE='1 of 3 ranks have no GPU: the others compute, "
                   "and totals are added through MPI'"}}) {
    const outcome ran = launch(arguments, environment);
    EXPECT_EQ(ran.status, 0) << ran.out << ran.err;
    EXPECT_THAT(ran.out, HasSubstr("PASSED"));
  }
}

TEST_F(Cluster, AFaultOnOneRankEndsThemAll) {
  const std::string command = "-n 2 legible-emulated --backend cuda --reduce nccl tiny.json";
  const std::string on_rank_one =
      "LEGIBLE_EMULATED_DEVICES=2 LEGIBLE_EMULATED_FAULTY_RANK=1 LEGIBLE_EMULATED_";
  expect_failure(command, on_rank_one + "FAULT=kill", "Killed");
  expect_failure(command, "LEGIBLE_NO_GPU_CHECK=1 " + on_rank_one + "FAILING_ALLOCATION=0",
                 "rank 1: the GPU is out of memory");
  expect_failure(command, on_rank_one + "FAULT=wrong", "rank 1: GPU 1 failed its check");
  expect_failure(command, "LEGIBLE_NO_GPU_CHECK=1 " + on_rank_one + "FAULT=kernel",
                 "rank 1: cudaLaunchKernelEx failed");
}

TEST_F(Cluster, UnderAutoAllRanksGoOnWithoutGpusIfOneRunsOut) {
  here.write("wide.json", make_drawing(shape::random, 60000, 100, 3));
  const std::string arguments = "--method strips --strip-width 0.00003 wide.json";  // which seems worth a GPU
  const outcome ran = launch("-n 2 legible-emulated --format json --threads 1 " + arguments,
                             "LEGIBLE_EMULATED_DEVICES=2 LEGIBLE_EMULATED_MEMORY=2097152");
  EXPECT_EQ(metrics_in(ran.out), alone(arguments)) << ran.err;
  EXPECT_THAT(ran.err, testing::ContainsRegex("computed on the CPU.*out of memory"));
}

TEST_F(Cluster, RanksKeepTheirResultsWhenNcclFailsOnOne) {
  const std::string arguments = "--metrics all --timeout 1 tiny.json";
  for (const auto &[fault, cause] : {std::pair{"nccl-init", "rank 1: ncclCommInitRankConfig failed"},
                                     {"nccl-error", "rank 1: NCCL failed: an injected asynchronous error"},
                                     {"nccl-hang", "time limit"}}) {
    const outcome ran = launch(
        "-n 2 legible-emulated --format json --backend cuda --reduce nccl " + arguments,
        std::string("LEGIBLE_EMULATED_DEVICES=2 LEGIBLE_EMULATED_FAULTY_RANK=1 LEGIBLE_EMULATED_FAULT=") +
            fault);
    EXPECT_EQ(metrics_in(ran.out), alone(arguments)) << ran.err;
    EXPECT_THAT(ran.err, testing::ContainsRegex(std::string("through the hosts.*") + cause));
  }
}

TEST_F(Cluster, AnyHostAllocationMayFailOnOneRank) {
  const char *const command = " legible-failing --format json in.json ";
  int failures = 0;
  for (int failing = 0; failing < 24; failing++) {
    const outcome ran =
        launch(std::string("--mca odls_base_sigkill_timeout 0 -n 1") + command +
               ": -n 1 env LEGIBLE_TEST_FAILING_ALLOCATION=" + std::to_string(failing) + command);
    failures += ran.status != 0;
    ASSERT_LE(ran.status, 1) << ran.err;
    EXPECT_EQ(metrics_in(ran.out), ran.status ? "" : alone("in.json")) << failing;
    EXPECT_EQ(ran.err.find("legible: ") != std::string::npos, ran.status != 0) << ran.err;
  }
  EXPECT_GT(failures, 10);
  EXPECT_LT(failures, 24);
}

TEST_F(Cluster, AProgramCanPassItsOwnCommunicator) {
  const std::string then = " on 2, then the ranks were given different graphs, positions or options\n";
  EXPECT_EQ(launch("-n 4 mpi-client | sort").out,
            "0: 1" + then + "1: 1" + then + "2: 0" + then + "3: 0" + then);
}

}  // namespace
