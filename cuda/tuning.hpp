// The tuning constants of the CUDA back end. None of them changes a result.
#pragma once

#include <cstddef>
#include <cstdint>

namespace legible {

constexpr unsigned WARP_BITS = 5;
constexpr unsigned WARP = 1 << WARP_BITS;
constexpr unsigned ALL_LANES = 0xFFFFFFFF;

constexpr unsigned BLOCK = 256;         // threads, in kernels without a tile of their own
constexpr unsigned TILE = 128;          // nodes in a cell, or edges in a tile, one for each thread
constexpr unsigned MERGE_TILE = 512;    // items that a block sorts or merges
constexpr unsigned MOST_BLOCKS = 4096;  // of a kernel that strides over its items
constexpr unsigned ITEMS_PER_THREAD = 4;
// On a multiprocessor. A kernel that asks for no more gets registers, not spills.
constexpr unsigned FEW_BLOCKS = 2;

// The limit on one launch's work, summed over its threads, in steps of about twenty instructions. It lets a
// score be cancelled, and avoids a display driver's watchdog timer. A launch still gets enough blocks to fill
// a device.
constexpr uint64_t LAUNCH_WORK = uint64_t{1} << 33;
constexpr unsigned LEAST_BLOCKS = 512;

constexpr unsigned MEMBER_WORK = 256;   // what one member of a zone counts for, in those steps
constexpr unsigned BATCH_ZONES = 4096;  // their numbers fit above a height in a 64-bit key

// The first block of device memory, which serves all but the lists of zones and the searches.
constexpr size_t BYTES_PER_NODE = 128, BYTES_PER_EDGE = 256, LEAST_BYTES = size_t{1} << 20;
constexpr size_t KEPT_BYTES = 24;  // for each node and edge, in the block that holds the graph itself
constexpr size_t NCCL_BYTES = size_t{2} << 30;  // left free for NCCL while it starts beside the kernels

constexpr size_t SMALL_BYTES = 64;  // for each node and edge of a small layout, at most
constexpr uint64_t MOST_BLOCK_SEARCH = uint64_t{1} << 23;  // steps, for the stress of one small layout
constexpr size_t MOST_JOINED_BYTES = size_t{1} << 28;      // of the small layouts in one launch

constexpr unsigned MOST_ENTRIES = 6;   // cells of the grid for each edge, on average
constexpr unsigned ENTRY_WORK = 1024;  // what an edge in a cell counts for, in a launch

// Both are multiplied by the square root of the number of sites that an edge spans. Wider slabs mean fewer
// copies of each edge, but more sites to test its ends against. Longer buckets mean a smaller table, but more
// tests for each query.
constexpr double SLAB_SITES = 5, BUCKET_MEMBERS = 2;
constexpr unsigned MOST_SLAB_SITES = 1 << 16;
constexpr unsigned FULL_THREADS = 2048;   // that fill a multiprocessor
constexpr unsigned LEAST_PART_ROWS = 16;  // of the table, for a thread that sums a part of a column
constexpr unsigned MERGED_ITEMS = 8;      // that a thread writes, in a merge of segments with tied slopes

constexpr unsigned SEARCH_BLOCK = 128;  // threads: 64 for the sources of a search, and the rest for edges
constexpr unsigned SEARCH_BLOCKS = 8;   // of those in a launch, for each multiprocessor
constexpr unsigned FRONT_RUN = 4;       // consecutive nodes of a front that go to one block
constexpr unsigned NARROW_FRONT = 128;  // nodes. Up to here, one block takes a hop sooner than a launch would

constexpr unsigned NEAREST_WORK = 4096;  // what the search for a node's nearest counts for, in a launch

}  // namespace legible
