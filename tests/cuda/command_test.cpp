// The command's GPU options, on emulated devices and on none.
#include "support/study_files.hpp"

namespace {

TEST(GpuCommand, SelfTestListsTheDevicesAndFailsOnAFaultyOne) {
  const folder here;
  const outcome sound = here.run("LEGIBLE_EMULATED_DEVICES=2 legible-emulated --self-test");
  EXPECT_EQ(sound.status, 0) << sound.out;
  EXPECT_THAT(sound.out, testing::ContainsRegex("GPU 0: Emulated.*GPU 1: Emulated.*strips +agrees"));
  for (const std::string trial : {"random", "mesh", "stress"})
    EXPECT_THAT(sound.out, testing::ContainsRegex(
                               trial + " +[0-9]+ nodes, [0-9]+ edges: [0-9.]+ s, and [0-9.]+ s on the CPU"));
  EXPECT_THAT(sound.out, HasSubstr("NCCL over 2 GPUs: agrees"));
  const outcome faulty = here.run("LEGIBLE_EMULATED_FAULT=wrong legible-emulated --self-test");
  EXPECT_EQ(faulty.status, 1);
  EXPECT_THAT(faulty.out, HasSubstr("FAILED: node_occlusion is"));
}

TEST(GpuCommand, TheRealCommandRunsWithoutADeviceAndSaysSoWhenAskedForOne) {
  const folder here;
  here.write("in.json", make_drawing(shape::random, 20, 30, 1));
  EXPECT_EQ(here.run("CUDA_VISIBLE_DEVICES= legible in.json").status, 0);
  for (const std::string arguments : {"--backend cuda in.json", "--gpus 0 in.json", "--self-test"}) {
    const outcome ran = here.run("CUDA_VISIBLE_DEVICES= legible " + arguments);
    EXPECT_EQ(ran.status, 1);
    EXPECT_THAT(ran.err, HasSubstr("no usable CUDA device"));
  }
}

TEST(GpuCommand, TheVersionSaysWhatIsBuiltInAndWhichGpusThereAre) {
  const folder here;
  EXPECT_THAT(
      here.run("LEGIBLE_EMULATED_DEVICES=2 legible-emulated --version").out,
      testing::MatchesRegex("legible [0-9.]+\n.*built with CUDA.*\nGPU 0: Emulated.*\nGPU 1: Emulated.*"));
  const std::string without = here.run("legible-failing --version").out;
  EXPECT_THAT(without, Not(HasSubstr("built with CUDA")));
  EXPECT_THAT(without, HasSubstr("build again with -DLEGIBLE_CUDA=ON"));
}

TEST(GpuCommand, AStudyIsTheSameOnAnyGpus) {
  const folder here;
  const std::string arguments = write_study(here);
  const std::string wanted = here.run("legible --backend cpu" + arguments).out;
  for (const char *flags : {"", "--backend cuda", "--gpus 0,1,2"})
    EXPECT_EQ(here.run("LEGIBLE_EMULATED_DEVICES=3 legible-emulated " + (flags + arguments)).out, wanted)
        << flags;
  EXPECT_THAT(here.run("legible-emulated --backend cuda" + arguments).err,
              HasSubstr("for want of a GPU kernel"));
}

TEST(GpuCommand, NcclsLogStaysOutOfTheResults) {
  const folder here;
  here.write("in.json", make_drawing(shape::random, 20, 30, 1));
  const std::string command =
      "LEGIBLE_EMULATED_DEVICES=2 legible-emulated --format csv --gpus 0,1 --reduce nccl in.json";
  for (const std::string arguments : {"", " --per-edge -"}) {
    const outcome ran = here.run("NCCL_DEBUG=INFO " + command + arguments);
    EXPECT_THAT(ran.err, HasSubstr("NCCL INFO"));
    EXPECT_THAT(ran.out, Not(HasSubstr("NCCL")));
    EXPECT_THAT(ran.out, HasSubstr("crossings"));
  }
}

TEST(GpuCommand, EachOutputSaysWhatAddedTheTotals) {
  const folder here;
  here.write("in.json", make_drawing(shape::random, 20, 30, 1));
  const auto printed = [&](const std::string &arguments) {
    return here.run("LEGIBLE_EMULATED_DEVICES=2 legible-emulated in.json " + arguments).out;
  };
  EXPECT_THAT(printed("--gpus 0,1 --format json"), HasSubstr(R"("reduce": "host")"));
  EXPECT_THAT(printed("--gpus 0,1 --reduce nccl"), HasSubstr("cuda, nccl reduction"));
  EXPECT_THAT(printed("--gpus 0,1 --reduce nccl --format csv"), testing::ContainsRegex(",reduce\n.*,nccl\n"));
  EXPECT_THAT(printed("--format json"), Not(HasSubstr("reduce")));
  EXPECT_EQ(here.run("legible-emulated --reduce nccl --threads 2 in.json in.json").err, "");
  EXPECT_EQ(here.run("legible-emulated --backend cpu --reduce nccl in.json").status, 2);
}

TEST(GpuCommand, FourGpusPrintWhatOneCorePrints) {
  const folder here;
  here.write("in.json", make_drawing(shape::frame, 1500, 1200, 2));
  const outcome ran =
      here.run("LEGIBLE_EMULATED_DEVICES=4 legible-emulated --format json --gpus 0,1,2,3 in.json");
  EXPECT_THAT(ran.out, HasSubstr(R"("backend": "cuda")"));
  EXPECT_EQ(metrics_in(ran.out), metrics_in(here.run("legible --format json --threads 1 in.json").out));
}

}  // namespace
