/* SIMD vector types, mostly of 64-bit lanes. Each file that includes this is compiled once for each VARIANT
 * (instruction set), with that variant's flags and number of LANES. A comparison gives a mask: -1 in the
 * lanes where it is true, and 0 in the others. */
#pragma once

#include "cpu/vector/variant.h"
#include "geometry/angle.h"

#ifdef __SSE2__
#include <immintrin.h>
#elif defined(__wasm_simd128__)
#include <wasm_simd128.h>
#endif

#define JOIN(a, b) a##_##b
#define EXPAND_AND_JOIN(a, b) JOIN(a, b)
#define OF_VARIANT(name) EXPAND_AND_JOIN(name, VARIANT)

typedef double reals __attribute__((vector_size(8 * LANES), aligned(8)));
typedef int64_t ints __attribute__((vector_size(8 * LANES), aligned(8)));

typedef uint64_t naturals __attribute__((vector_size(8 * LANES), aligned(8)));

#define INLINE static inline __attribute__((always_inline))

#define WHOLE_NUMBERS 0x1p52                  /* added to an integer, puts it in the double's low bits */
#define EACH_BYTE INT64_C(0x0101010101010101) /* times a byte, gives a word of eight copies */

#define NATURALS(address) (*(naturals *)(address))
#define REALS(address) (*(const reals *)(address))
#define REALS_AT(address) (*(reals *)(address))
#define INTS(address) (*(ints *)(address))

/* 0, 1, 2, ... */
static inline reals lane_numbers(void) {
  static const double numbers[8] = {0, 1, 2, 3, 4, 5, 6, 7};
  return REALS(numbers);
}

static inline reals magnitude(reals a) {
  return (reals)((ints)a & INT64_MAX);
}

/* `a` where the mask holds, and `b` elsewhere. */
static inline ints choose(ints mask, ints a, ints b) {
  return b ^ ((a ^ b) & mask);
}

static inline reals greater_reals(reals a, reals b) {
#if LANES == 8 && defined(__AVX512DQ__)
  return _mm512_max_pd(a, b);
#elif LANES == 4 && defined(__AVX2__)
  return _mm256_max_pd(a, b);
#elif LANES == 2 && defined(__SSE2__)
  return _mm_max_pd(a, b);
#else
  return (reals)choose(a > b, (ints)a, (ints)b);
#endif
}

static inline reals lesser_reals(reals a, reals b) {
#if LANES == 8 && defined(__AVX512DQ__)
  return _mm512_min_pd(a, b);
#elif LANES == 4 && defined(__AVX2__)
  return _mm256_min_pd(a, b);
#elif LANES == 2 && defined(__SSE2__)
  return _mm_min_pd(a, b);
#else
  return (reals)choose(a < b, (ints)a, (ints)b);
#endif
}

/* deviation_at() in each lane. */
static inline reals deviations_at(reals apart, int64_t ideal) {
  const double quarter = (double)QUARTER_TURN;
  return magnitude((quarter - (double)ideal) - magnitude(magnitude(apart) - quarter));
}

static inline int64_t sum_of_lanes(ints a) {
  int64_t sum = 0;
  for (int lane = 0; lane < LANES; lane++) sum += a[lane];
  return sum;
}

static inline double greatest_lane(reals a) {
#if LANES == 8 && defined(__AVX512DQ__)
  return _mm512_reduce_max_pd(a);
#else
  double most = a[0];
  for (int lane = 1; lane < LANES; lane++) most = greater(most, a[lane]);
  return most;
#endif
}

/* A bit for each lane of a mask. */
static inline unsigned lane_bits(ints mask) {
#if LANES == 8 && defined(__AVX512DQ__)
  return _mm512_movepi64_mask((__m512i)mask);
#elif LANES == 4 && defined(__AVX2__)
  return (unsigned)_mm256_movemask_pd((__m256d)mask);
#elif LANES == 2 && defined(__SSE2__)
  return (unsigned)_mm_movemask_pd((__m128d)mask);
#else
  unsigned bits = 0;
  for (int lane = 0; lane < LANES; lane++) bits |= (unsigned)(mask[lane] & 1) << lane;
  return bits;
#endif
}

/* A bit for each lane in which a <= b. */
static inline uint64_t bits_up_to(reals a, double b) {
#if LANES == 8 && defined(__AVX512DQ__)
  return _mm512_cmple_pd_mask(a, _mm512_set1_pd(b));
#else
  return lane_bits(a <= b);
#endif
}

/* a - b * c, fused where that is quicker. Only for filters, whose bounds hold either way. */
static inline reals minus_product(reals a, double b, reals c) {
#if LANES == 8 && defined(__AVX512DQ__)
  return _mm512_fnmadd_pd(_mm512_set1_pd(b), c, a);
#elif LANES == 4 && defined(__FMA__)
  return _mm256_fnmadd_pd(_mm256_set1_pd(b), c, a);
#else
  return a - b * c;
#endif
}

/* ---- Twice as many lanes, of 32 bits ---- */

enum { NARROW_LANES = 2 * LANES };

typedef int32_t narrows __attribute__((vector_size(8 * LANES), aligned(4)));
typedef uint32_t narrow_naturals __attribute__((vector_size(8 * LANES), aligned(4)));

#define NARROWS(address) (*(const narrows *)(address))
#define NARROWS_AT(address) (*(narrows *)(address))

static inline narrows narrow_lane_numbers(void) {
  static const int32_t numbers[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  return NARROWS(numbers);
}

static inline narrow_naturals lesser_naturals(narrow_naturals a, narrow_naturals b) {
#if LANES == 8 && defined(__AVX512DQ__)
  return (narrow_naturals)_mm512_min_epu32((__m512i)a, (__m512i)b);
#elif LANES == 4 && defined(__AVX2__)
  return (narrow_naturals)_mm256_min_epu32((__m256i)a, (__m256i)b);
#else
  return b ^ ((a ^ b) & (narrow_naturals)(a < b));
#endif
}

static inline unsigned narrow_bits(narrows mask) {
#if LANES == 8 && defined(__AVX512DQ__)
  return _mm512_movepi32_mask((__m512i)mask);
#elif LANES == 4 && defined(__AVX2__)
  return (unsigned)_mm256_movemask_ps((__m256)mask);
#elif LANES == 2 && defined(__SSE2__)
  return (unsigned)_mm_movemask_ps((__m128)mask);
#elif LANES == 2 && defined(__wasm_simd128__)
  return (unsigned)wasm_i32x4_bitmask((v128_t)mask); /* Clang would not unroll the loop there */
#else
  unsigned bits = 0;
  for (int lane = 0; lane < NARROW_LANES; lane++) bits |= (unsigned)(mask[lane] & 1) << lane;
  return bits;
#endif
}

typedef float floats __attribute__((vector_size(8 * LANES), aligned(4)));

#define FLOATS(address) (*(const floats *)(address))
#define FLOATS_AT(address) (*(floats *)(address))

/* These have as many lanes as `reals`. */
typedef float half_floats __attribute__((vector_size(4 * LANES), aligned(4)));
typedef int32_t half_narrows __attribute__((vector_size(4 * LANES), aligned(4)));

static inline reals widened(const float *values) {
#if LANES == 8 && defined(__AVX512DQ__)
  return _mm512_cvtps_pd(*(const half_floats *)values);
#elif LANES == 4 && defined(__AVX2__)
  return _mm256_cvtps_pd(*(const half_floats *)values);
#else
  return __builtin_convertvector(*(const half_floats *)values, reals);
#endif
}

static inline floats float_magnitude(floats a) {
  return (floats)((narrows)a & INT32_MAX);
}

/* a + b * c, as minus_product() is. */
static inline floats plus_product(floats a, float b, floats c) {
#if LANES == 8 && defined(__AVX512DQ__)
  return _mm512_fmadd_ps(_mm512_set1_ps(b), c, a);
#elif LANES == 4 && defined(__FMA__)
  return _mm256_fmadd_ps(_mm256_set1_ps(b), c, a);
#else
  return a + b * c;
#endif
}

static inline floats clamped(floats a, floats low, floats high) {
#if LANES == 8 && defined(__AVX512DQ__)
  return _mm512_min_ps(_mm512_max_ps(a, low), high);
#elif LANES == 4 && defined(__AVX2__)
  return _mm256_min_ps(_mm256_max_ps(a, low), high);
#elif LANES == 2 && defined(__SSE2__)
  return _mm_min_ps(_mm_max_ps(a, low), high);
#else
  const narrows raised = (narrows)low ^ (((narrows)a ^ (narrows)low) & (a > low));
  return (floats)((narrows)high ^ ((raised ^ (narrows)high) & ((floats)raised < high)));
#endif
}

/* A bit for each lane in which a < b. */
static inline uint64_t bits_under(floats a, floats b) {
#if LANES == 8 && defined(__AVX512DQ__)
  return _mm512_cmplt_ps_mask(a, b);
#else
  return narrow_bits(a < b);
#endif
}

/* Adds 1 to each count whose lane of `a` is under `b`. */
static inline narrows count_under(narrows counts, floats a, float b) {
#if LANES == 8 && defined(__AVX512DQ__)
  const __mmask16 under = _mm512_cmplt_ps_mask(a, _mm512_set1_ps(b));
  return (narrows)_mm512_mask_add_epi32((__m512i)counts, under, (__m512i)counts, _mm512_set1_epi32(1));
#else
  return counts - (a < b);
#endif
}

/* Copies the items whose bits are set, and returns how many. Both arrays have room for a whole vector. */
static inline size_t compress(const uint32_t *items, unsigned bits, uint32_t *to) {
#if LANES == 8 && defined(__AVX512DQ__)
  _mm512_storeu_si512(to, _mm512_maskz_compress_epi32((__mmask16)bits, _mm512_loadu_si512(items)));
  return (size_t)__builtin_popcount(bits);
#else
  size_t count = 0;
  for (; bits; bits &= bits - 1) to[count++] = items[__builtin_ctz(bits)];
  return count;
#endif
}

/* ---- Four times as many, of 16 bits ---- */

typedef int16_t shorts __attribute__((vector_size(8 * LANES), aligned(2)));

#define SHORTS(address) (*(const shorts *)(address))

/* a * b, with each two neighbouring lanes added. */
static inline narrow_naturals paired_products(shorts a, shorts b) {
#if LANES == 8 && defined(__AVX512BW__)
  return (narrow_naturals)_mm512_madd_epi16((__m512i)a, (__m512i)b);
#elif LANES == 4 && defined(__AVX2__)
  return (narrow_naturals)_mm256_madd_epi16((__m256i)a, (__m256i)b);
#elif LANES == 2 && defined(__SSE2__)
  return (narrow_naturals)_mm_madd_epi16((__m128i)a, (__m128i)b);
#else
  const narrows one_a = (narrows)((narrow_naturals)a << 16) >> 16;
  const narrows one_b = (narrows)((narrow_naturals)b << 16) >> 16;
  return (narrow_naturals)(one_a * one_b + ((narrows)a >> 16) * ((narrows)b >> 16));
#endif
}

/* ---- Eight times as many, of bytes ---- */

typedef uint8_t bytes __attribute__((vector_size(8 * LANES), aligned(1), may_alias));

#define BYTES(address) (*(bytes *)(address))

static inline bytes lesser_bytes(bytes a, bytes b) {
#if LANES == 8 && defined(__AVX512BW__)
  return (bytes)_mm512_min_epu8((__m512i)a, (__m512i)b);
#elif LANES == 4 && defined(__AVX2__)
  return (bytes)_mm256_min_epu8((__m256i)a, (__m256i)b);
#elif LANES == 2 && defined(__SSE2__)
  return (bytes)_mm_min_epu8((__m128i)a, (__m128i)b);
#else
  return b ^ ((a ^ b) & (bytes)(a < b));
#endif
}

/* A mask, from as many of the low bits as there are lanes. */
static inline bytes bytes_of_bits(uint64_t bits) {
#if LANES == 8 && defined(__AVX512BW__)
  return (bytes)_mm512_movm_epi8(bits);
#else
#if LANES == 4 && defined(__AVX2__)
  const ints spread =
      (ints)_mm256_shuffle_epi8(_mm256_set1_epi32((int)bits), (__m256i)((ints){0, 1, 2, 3} * EACH_BYTE));
#elif LANES == 2 && defined(__SSE2__)
  const __m128i once = _mm_cvtsi32_si128((int)bits), twice = _mm_unpacklo_epi8(once, once);
  const ints spread = (ints)_mm_shuffle_epi32(_mm_unpacklo_epi16(twice, twice), _MM_SHUFFLE(1, 1, 0, 0));
#else
  ints spread = {0};
  for (int lane = 0; lane < LANES; lane++)
    spread[lane] = (int64_t)((uint8_t)(bits >> 8 * lane) * (uint64_t)EACH_BYTE);
#endif
  const uint8_t singles[8] = {1, 2, 4, 8, 16, 32, 64, 128};
  int64_t pattern;
  memcpy(&pattern, singles, sizeof pattern);
  return (bytes)((bytes)(spread & pattern) != 0);
#endif
}

size_t OF_VARIANT(lg_count_overlaps)(const disc_cell *a, size_t begin, size_t end, const disc_cell *b);
run_verdicts OF_VARIANT(lg_compare_runs)(const disc_bounds *a, size_t a_count, const disc_bounds *b,
                                         size_t b_count);
void OF_VARIANT(lg_aim_star)(const struct edge_columns *edges, const job *j, struct edge_star *star);
void OF_VARIANT(lg_test_star)(const struct edge_columns *edges, const job *j, const struct edge_star *star,
                              struct tip_sides *spare, uint64_t *met, totals *sum);
size_t OF_VARIANT(lg_test_edge)(const struct edge_columns *edges, size_t row, index_range others, totals *sum,
                                uint32_t *met);
void OF_VARIANT(lg_list_near_pairs)(const struct box_columns *boxes, size_t begin, size_t end,
                                    size_t partners, struct pair_list *list);
void OF_VARIANT(lg_test_listed)(struct pair_list *list);
legible_status OF_VARIANT(lg_sweep)(struct slab *s, const struct slab_queries *queries, totals *sum);
legible_status OF_VARIANT(lg_credit_sweep)(struct slab *s);
size_t OF_VARIANT(lg_find_ends)(const struct slab *s, uint32_t *ranks);
void OF_VARIANT(lg_find_passing)(struct slab *s);
void OF_VARIANT(lg_insert_members)(struct strip_order *order, uint64_t most_swaps);
int64_t OF_VARIANT(lg_count_entered)(const struct pass_search *all, const struct signed_segment *e,
                                     size_t thread);
double OF_VARIANT(lg_preservation_at)(const struct neighbourhood_search *all, uint32_t slot, size_t leaf,
                                      size_t thread);
void OF_VARIANT(lg_add_similarities)(const struct site_tree *t, const graph *g, size_t leaf, totals *sum);
legible_status OF_VARIANT(lg_search_by_bits)(struct hop_search *s);
legible_status OF_VARIANT(lg_search_by_offsets)(struct hop_search *s);
legible_status OF_VARIANT(lg_search_by_word)(struct hop_search *s, const struct sampled_source *sources);
