/* The result of comparing lanes of 32 bits, in the form that is fastest at steering lanes of 64 bits: a mask
 * register with AVX-512, and otherwise a vector mask. The operators &, |, ^ and ~ apply to both forms.
 *
 * Lanes of 32 bits fill two vectors of 64-bit lanes. `half` is 0 for the first of them and 1 for the second.
 */
#pragma once

#include "cpu/vector/lanes.h"

#if LANES == 8 && defined(__AVX512DQ__)

typedef __mmask16 truths;

static inline truths floats_over(floats a, float b) {
  return _mm512_cmp_ps_mask(a, _mm512_set1_ps(b), _CMP_GT_OQ);
}

static inline truths narrows_over(narrows a, int32_t b) {
  return _mm512_cmpgt_epi32_mask((__m512i)a, _mm512_set1_epi32(b));
}

static inline truths floats_under(floats a, float b) {
  return _mm512_cmp_ps_mask(a, _mm512_set1_ps(b), _CMP_LT_OQ);
}

static inline truths naturals_up_to(narrow_naturals a, narrow_naturals b) {
  return _mm512_cmple_epu32_mask((__m512i)a, (__m512i)b);
}

static inline truths has_sign_bit(narrows a) {
  return _mm512_movepi32_mask((__m512i)a);
}

static inline unsigned truth_bits(truths t) {
  return t;
}

static inline narrows mask_of(truths t) {
  return (narrows)_mm512_movm_epi32(t);
}

static inline ints widened_half(narrows a, int half) {
  return (ints)_mm512_cvtepi32_epi64(half ? _mm512_extracti32x8_epi32((__m512i)a, 1)
                                          : _mm512_castsi512_si256((__m512i)a));
}

static inline naturals plus_where(naturals sum, truths t, int half, naturals more) {
  const __mmask8 where = (__mmask8)(half ? _kshiftri_mask16(t, LANES) : t);
  return (naturals)_mm512_mask_add_epi64((__m512i)sum, where, (__m512i)sum, (__m512i)more);
}

#else

_Static_assert(LANES == 2 || LANES == 4, "the forms without AVX2 are written out for two lanes");

typedef narrows truths;

static inline truths floats_over(floats a, float b) {
  return a > b;
}

static inline truths narrows_over(narrows a, int32_t b) {
  return a > b;
}

static inline truths floats_under(floats a, float b) {
  return a < b;
}

static inline truths naturals_up_to(narrow_naturals a, narrow_naturals b) {
  return a <= b;
}

static inline truths has_sign_bit(narrows a) {
  return a >> 31;
}

static inline unsigned truth_bits(truths t) {
  return narrow_bits(t);
}

static inline narrows mask_of(truths t) {
  return t;
}

static inline ints widened_half(narrows a, int half) {
#if LANES == 4 && defined(__AVX2__)
  return (ints)_mm256_cvtepi32_epi64(half ? _mm256_extracti128_si256((__m256i)a, 1)
                                          : _mm256_castsi256_si128((__m256i)a));
#else
  return half ? (ints){a[2], a[3]} : (ints){a[0], a[1]};
#endif
}

static inline naturals plus_where(naturals sum, truths t, int half, naturals more) {
#if LANES == 4 && defined(__AVX2__)
  const narrows twice_each = (narrows){0, 0, 1, 1, 2, 2, 3, 3} + LANES * half;
  return sum + (more & (naturals)_mm256_permutevar8x32_epi32((__m256i)t, (__m256i)twice_each));
#else
  return sum +
         (more & (naturals)(half ? (narrows){t[2], t[2], t[3], t[3]} : (narrows){t[0], t[0], t[1], t[1]}));
#endif
}

#endif

static inline truths in_each_lane(bool truth) {
  return narrows_over((narrows){0} + (int32_t)truth, 0);
}
