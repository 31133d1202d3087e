// The kernels' logarithm, exponential and fourth root, for every double. Written once for scalars,
// batches and bundles, they give all three the same bits. Include this before any mathematics, so
// that the specialisation is seen first. The polynomials are Chebyshev fits.
#pragma once

#include <cfloat>

#include "kernels/simd/toolkit/bundle.hpp"

namespace pipefriction {
inline namespace PIPEFRICTION_ISA {
namespace detail {

#if XSIMD_WITH_AVX512DQ

// For j = 15..30, at place j % 16: 20/j, and minus the logarithm of that double.
inline constexpr Table inverse_centres{20 / 16., 20 / 17., 20 / 18., 20 / 19., 20 / 20., 20 / 21.,
                                       20 / 22., 20 / 23., 20 / 24., 20 / 25., 20 / 26., 20 / 27.,
                                       20 / 28., 20 / 29., 20 / 30., 20 / 15.};
inline constexpr Table log_centres{-0.22314355131420976,
                                   -0.16251892949777494,
                                   -0.10536051565782635,
                                   -0.05129329438755048,
                                   0.0,
                                   0.048790164169432056,
                                   0.0953101798043249,
                                   0.13976194237515874,
                                   0.1823215567939546,
                                   0.2231435513142097,
                                   0.262364264467491,
                                   0.30010459245033816,
                                   0.3364722366212129,
                                   0.37156355643248296,
                                   0.40546510810816444,
                                   -0.28768207245178085};
// 2^(j/16)
inline constexpr Table sixteenth_powers{1.0,
                                        1.0442737824274138,
                                        1.0905077326652577,
                                        1.1387886347566916,
                                        1.189207115002721,
                                        1.241857812073484,
                                        1.2968395546510096,
                                        1.3542555469368927,
                                        1.4142135623730951,
                                        1.4768261459394993,
                                        1.5422108254079407,
                                        1.6104903319492543,
                                        1.681792830507429,
                                        1.7562521603732995,
                                        1.8340080864093424,
                                        1.9152065613971474};

// The instructions that take x apart see to 0, infinity, subnormals and negative numbers.
template <class T>
PIPEFRICTION_INLINE T own_ln(T x) {
  const T mantissa = centred_mantissa(x);
  const T exponent = binary_exponent(x) - binary_exponent(mantissa);
  const T key = polynomial(mantissa, 0x1.8p52, 20);
  const T z = mul_sub(mantissa, look_up(inverse_centres, key), T(1));  // |z| <= 1/30
  const T square = z * z;
  const T even = polynomial(square, -0.4999999999999988, -0.2500000000343768, -0.1666665120262641,
                            -0.1252225500228558);
  const T odd = polynomial(square, 0.33333333333333226, 0.20000000003125248, 0.1428570022713515,
                           0.11131343327997396);
  return mul_add(square, mul_add(odd, z, even), z) +
         mul_add(exponent, T(ln_2), look_up(log_centres, key));
}

template <class T>
PIPEFRICTION_INLINE T own_exponential(T unbounded) {
  constexpr double rounder = 0x1.8p48;  // leaves sixteenths in the low bits
  const T x = clamped_exponent(unbounded);
  const T key = polynomial(x, rounder, log2_e);
  const T n = key - rounder;
  const T y = neg_mul_add(n, T(2.3190468138462996e-17), neg_mul_add(n, T(ln_2), x));
  const T square = y * y;
  const T even = polynomial(square, 0.5, 0.04166666666358317, 0.0013889063789935463);
  const T odd =
      polynomial(square, 0.16666666666666669, 0.008333333332990724, 0.00019841464175558392);
  const T power = look_up(sixteenth_powers, key);
  return scaled_by(mul_add(power, mul_add(square, mul_add(odd, y, even), y), power), n);
}

#else

// ln(x) + shift ln 2 for a positive normal x, by the series of 2 atanh((m - 1)/(m + 1)).
template <class T>
PIPEFRICTION_INLINE T normal_ln(T x, double shift) {
  using L = Lanes<T>;
  using Bits = typename L::Bits;
  constexpr std::uint64_t root_half = 0x3FE6A09E667F3BCD;
  constexpr std::uint64_t one = 0x3FF0000000000000;
  // This carries into the exponent from sqrt(2) up, and so centres m on 1.
  const Bits moved = L::to_bits(x) + Bits(one - root_half);
  const T exponent = L::from_bits((moved >> 52) | L::to_bits(T(0x1p52))) - (0x1p52 + 1023 - shift);
  const T f = L::from_bits((moved & Bits(std::uint64_t{0xFFFFFFFFFFFFF})) + Bits(root_half)) - 1.0;
  const T s = f / (f + 2.0);
  const T z = s * s;
  const T square = z * z;
  const T even = polynomial(square, 0.666666666666667, 0.2857142862600327, 0.18182889455674947,
                            0.14616585424888623);
  const T odd = polynomial(square, 0.39999999999899444, 0.22222211130259878, 0.15331710618210773);
  return mul_add(exponent, T(ln_2), neg_mul_add(s, neg_mul_add(z, mul_add(odd, z, even), f), f));
}

template <class T>
PIPEFRICTION_NOINLINE T extreme_ln(T x) {
  const T special = choose(x == T(0), T(-infinity), nan_unless(x > T(0), x));
  const auto subnormal = x > T(0) && x < T(DBL_MIN);
  return any(subnormal) ? choose(subnormal, normal_ln(x * 0x1p54, -54), special) : special;
}

template <class T>
PIPEFRICTION_INLINE T own_ln(T x) {
  const T log = normal_ln(x, 0);
  const auto normal = x >= T(DBL_MIN) && x <= T(DBL_MAX);
  return all(normal) ? log : choose(normal, log, extreme_ln(x));
}

// For |x| <= 708.
template <class T>
PIPEFRICTION_INLINE T normal_exponential(T x) {
  using L = Lanes<T>;
  constexpr double rounder = 0x1.8p52;
  const T key = polynomial(x, rounder, log2_e);
  const T n = key - rounder;
  // ln 2 in two parts, of which the first has so few digits that the product is exact.
  const T y = neg_mul_add(n, T(1.9082149292705877e-10), neg_mul_add(n, T(0x1.62e42feep-1), x));
  const T square = y * y;
  const T even = polynomial(square, 0.5000000000000001, 0.041666666666623824, 0.0013888888917367081,
                            2.4801521057868204e-05, 2.7620201591031547e-07);
  const T odd = polynomial(square, 0.16666666666666669, 0.008333333333330039,
                           0.00019841269863171557, 2.7557268276905696e-06, 2.5100472505694996e-08);
  const T series = mul_add(square, mul_add(odd, y, even), y) + 1.0;
  return L::from_bits(L::to_bits(series) + (L::to_bits(key) << 52));
}

// The last product overflows or underflows as it should.
template <class T>
PIPEFRICTION_NOINLINE T extreme_exponential(T x) {
  const auto falls = x < T(0);
  const T bounded = lesser(absolute(x), T(1000));
  const T near = normal_exponential(with_sign_of(x, bounded - 512.0));
  return choose(
      is_nan(x), x,
      near * choose(falls, T(4.377491037053051e-223), T(2.2844135865397565e222)));  // e^512
}

template <class T>
PIPEFRICTION_INLINE T own_exponential(T x) {
  const T result = normal_exponential(x);
  const auto normal = absolute(x) <= T(708);
  return all(normal) ? result : choose(normal, result, extreme_exponential(x));
}

#endif

#if XSIMD_WITH_AVX2

// x^-1/4 is seed (1 - miss)^-1/4. The processor's table and a series take a fraction of the time of
// two square roots. At 0 and infinity, and on AVX2 beyond a float's range, they give NaN.
template <class T>
struct QuarticSeed {
  T seed;
  T square;
  T miss;
};

template <class T>
PIPEFRICTION_INLINE QuarticSeed<T> quartic_seed(T x) {
  const T seed = table_inverse_fourth_root(x);
  const T square = seed * seed;
  return {seed, square, neg_mul_add(x * square, square, T(1))};
}

// AVX2's table has 11 bits and AVX-512's has 14, which leaves the last term below rounding.
template <class T>
PIPEFRICTION_INLINE T quartic_series(T miss, double a, double b, double c, double d, double e) {
  return XSIMD_WITH_AVX512DQ ? polynomial(miss, a, b, c, d) : polynomial(miss, a, b, c, d, e);
}

template <class T>
PIPEFRICTION_INLINE T own_fourth_root(T x) {
  auto [seed, square, miss] = quartic_seed(x);
  const T series =
      quartic_series(miss, 3.0 / 4, 21.0 / 32, 77.0 / 128, 1155.0 / 2048, 4389.0 / 8192);
  T root = x * square * seed * mul_add(series, miss, T(1));
  const auto ordinary = root > T(0);
  return all(ordinary) ? root : choose(ordinary, root, square_root(square_root(x)));
}

template <class T>
PIPEFRICTION_INLINE T own_inverse_fourth_root(T x) {
  auto [seed, square, miss] = quartic_seed(x);
  const T series = quartic_series(miss, 1.0 / 4, 5.0 / 32, 15.0 / 128, 195.0 / 2048, 663.0 / 8192);
  T root = mul_add(seed * miss, series, seed);
  const auto ordinary = root > T(0);
  return all(ordinary) ? root : choose(ordinary, root, 1.0 / square_root(square_root(x)));
}

#else

template <class T>
PIPEFRICTION_INLINE T own_fourth_root(T x) {
  return square_root(square_root(x));
}

template <class T>
PIPEFRICTION_INLINE T own_inverse_fourth_root(T x) {
  return 1.0 / own_fourth_root(x);
}

#endif

// One copy each: inlined into every operation, they would multiply the build time.
template <class T>
struct Elementary<T, void> {
  PIPEFRICTION_NOINLINE static T ln(T x) { return own_ln(x); }
  PIPEFRICTION_NOINLINE static T exponential(T x) { return own_exponential(x); }
  PIPEFRICTION_INLINE static T fourth_root(T x) { return own_fourth_root(x); }
};

// Only the loops that are worth it run on bundles.
template <class Half>
struct Elementary<Bundle<Half>, void> {
  using T = Bundle<Half>;
  PIPEFRICTION_INLINE static T ln(T x) { return own_ln(x); }
  PIPEFRICTION_INLINE static T exponential(T x) { return own_exponential(x); }
  PIPEFRICTION_INLINE static T fourth_root(T x) { return own_fourth_root(x); }
};

}  // namespace detail
}  // namespace PIPEFRICTION_ISA
}  // namespace pipefriction
