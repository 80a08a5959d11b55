add_library(legible_gpu OBJECT absent.c absent_nccl.c)
