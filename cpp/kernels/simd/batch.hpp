// The number types of the back end being compiled. Include this before any mathematics, so that
// its specialisations are seen first.
#pragma once

// GCC 12 takes the deliberately undefined operands of its own AVX-512 intrinsics for mistakes.
#if defined(__AVX512F__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#include <immintrin.h>
#pragma GCC diagnostic pop
#endif

#include <array>
#include <xsimd/xsimd.hpp>

#include "kernels/operation.hpp"
#include "pipefriction/detail/lanes.hpp"

static_assert(XSIMD_VERSION_MAJOR >= 14, "pipefriction needs xsimd 14 or later");

namespace pipefriction {
inline namespace PIPEFRICTION_ISA {
namespace detail {

using namespace kernels;

#ifdef PIPEFRICTION_SCALAR

template <class Number>
using Batch = Number;

template <class T>
struct Memory {
  template <class Stored>
  PIPEFRICTION_INLINE static T load(const Stored* source) {
    return static_cast<T>(*source);
  }
  template <class Stored>
  PIPEFRICTION_INLINE static void put(Stored* target, T value) {
    *target = static_cast<Stored>(value);
  }
};

#else

// The compiler's flags for this back end decide the architecture.
template <class Number>
using Batch = xsimd::batch<Number, xsimd::best_arch>;

template <class Number>
struct Lanes<Batch<Number>> {
  using T = Batch<Number>;
  using Scalar = Number;
  using Bits = Batch<typename Lanes<Number>::Bits>;
  static constexpr std::size_t size = T::size;

  PIPEFRICTION_INLINE static T mul_add(T a, T b, T c) { return xsimd::fma(a, b, c); }
  PIPEFRICTION_INLINE static T mul_sub(T a, T b, T c) { return xsimd::fms(a, b, c); }
  PIPEFRICTION_INLINE static T neg_mul_add(T a, T b, T c) {
    // On NEON, xsimd's fnma rounds twice, and arrays would differ from scalars.
    return XSIMD_WITH_NEON64 ? xsimd::fma(-a, b, c) : xsimd::fnma(a, b, c);
  }
  PIPEFRICTION_INLINE static T divide(T a, T b) {
#if XSIMD_WITH_NEON64
    // xsimd divides floats by a refined estimate here, which is not correctly rounded.
    if constexpr (std::is_same_v<Number, float>) {
      return vdivq_f32(a, b);
    }
#endif
    return a / b;
  }
  PIPEFRICTION_INLINE static T choose(typename T::batch_bool_type condition, T yes, T no) {
    return xsimd::select(condition, yes, no);
  }
  PIPEFRICTION_INLINE static T lesser(T a, T b) { return xsimd::min(a, b); }
  PIPEFRICTION_INLINE static T greater(T a, T b) { return xsimd::max(a, b); }
  PIPEFRICTION_INLINE static T absolute(T x) { return xsimd::abs(x); }
  PIPEFRICTION_INLINE static T square_root(T x) { return xsimd::sqrt(x); }
  PIPEFRICTION_INLINE static T fourth_root(T x) {
#if XSIMD_WITH_AVX512DQ
    // A seed for x^-1/4 from the 14-bit table, and the series of (1 - miss)^-3/4, take a fifth of
    // the time of two square roots. At 0 and infinity they give NaN.
    const T inverse_root = _mm512_rsqrt14_pd(x);
    const T seed = inverse_root * T(_mm512_rsqrt14_pd(inverse_root));
    const T square = seed * seed;
    const T miss = neg_mul_add(x * square, square, T(1));
    const T root =
        x * square * seed * polynomial(miss, 1, 3.0 / 4, 21.0 / 32, 77.0 / 128, 1155.0 / 2048);
    const auto ordinary = root > 0.0;
    return xsimd::all(ordinary) ? root : choose(ordinary, root, xsimd::sqrt(xsimd::sqrt(x)));
#else
    return xsimd::sqrt(xsimd::sqrt(x));
#endif
  }
  // One copy each: inlined into every formula, they would multiply the build time.
  [[gnu::noinline]] static T ln(T x) { return xsimd::log(x); }
  [[gnu::noinline]] static T exponential(T x) { return xsimd::exp(x); }
  [[gnu::noinline]] static T exponential_minus_one(T x) { return xsimd::expm1(x); }
  PIPEFRICTION_INLINE static Bits to_bits(T x) {
    return xsimd::bitwise_cast<typename Bits::value_type>(x);
  }
  PIPEFRICTION_INLINE static T from_bits(Bits bits) { return xsimd::bitwise_cast<Number>(bits); }
  PIPEFRICTION_INLINE static T signed_value(Bits bits) {
    return xsimd::batch_cast<float>(xsimd::bitwise_cast<std::int32_t>(bits));
  }
};

// xsimd converts between two batches of doubles and one of floats through memory, so each
// architecture's own instructions do it here.
// NOLINTBEGIN(portability-simd-intrinsics)
#if XSIMD_WITH_AVX512DQ
PIPEFRICTION_INLINE Batch<float> narrow(Batch<double> low, Batch<double> high) {
  return _mm512_insertf32x8(_mm512_castps256_ps512(_mm512_cvtpd_ps(low)), _mm512_cvtpd_ps(high), 1);
}
PIPEFRICTION_INLINE std::array<Batch<double>, 2> widen(Batch<float> x) {
  return {_mm512_cvtps_pd(_mm512_castps512_ps256(x)),
          _mm512_cvtps_pd(_mm512_extractf32x8_ps(x, 1))};
}

// The divider is this back end's scarcest unit, so reciprocals start from a 14-bit table.
// Scalars use the same table, which keeps their bits equal to the arrays'.
PIPEFRICTION_INLINE Batch<double> table_reciprocal(Batch<double> x) { return _mm512_rcp14_pd(x); }
PIPEFRICTION_INLINE Batch<float> table_reciprocal(Batch<float> x) { return _mm512_rcp14_ps(x); }
PIPEFRICTION_INLINE double table_reciprocal(double x) {
  return _mm_cvtsd_f64(_mm_rcp14_sd(_mm_set1_pd(x), _mm_set1_pd(x)));
}
PIPEFRICTION_INLINE float table_reciprocal(float x) {
  return _mm_cvtss_f32(_mm_rcp14_ss(_mm_set1_ps(x), _mm_set1_ps(x)));
}

template <class T>
struct TableReciprocal {
  static constexpr bool beats_division = true;
  PIPEFRICTION_INLINE static T of(T x) {
    const T seed = table_reciprocal(x);
    if constexpr (is_single<T>) {
      return seed;
    } else {
      const T miss = neg_mul_add(x, seed, T(1));
      return mul_add(seed, mul_add(miss, miss, miss), seed);
    }
  }
};
template <>
struct QuickReciprocal<Batch<double>> : TableReciprocal<Batch<double>> {};
template <>
struct QuickReciprocal<Batch<float>> : TableReciprocal<Batch<float>> {};
template <>
struct QuickReciprocal<double> : TableReciprocal<double> {};
template <>
struct QuickReciprocal<float> : TableReciprocal<float> {};
#elif XSIMD_WITH_AVX2
PIPEFRICTION_INLINE Batch<float> narrow(Batch<double> low, Batch<double> high) {
  return _mm256_set_m128(_mm256_cvtpd_ps(high), _mm256_cvtpd_ps(low));
}
PIPEFRICTION_INLINE std::array<Batch<double>, 2> widen(Batch<float> x) {
  return {_mm256_cvtps_pd(_mm256_castps256_ps128(x)), _mm256_cvtps_pd(_mm256_extractf128_ps(x, 1))};
}
#elif XSIMD_WITH_SSE2
PIPEFRICTION_INLINE Batch<float> narrow(Batch<double> low, Batch<double> high) {
  return _mm_movelh_ps(_mm_cvtpd_ps(low), _mm_cvtpd_ps(high));
}
PIPEFRICTION_INLINE std::array<Batch<double>, 2> widen(Batch<float> x) {
  return {_mm_cvtps_pd(x), _mm_cvtps_pd(_mm_movehl_ps(x, x))};
}
#else
PIPEFRICTION_INLINE Batch<float> narrow(Batch<double> low, Batch<double> high) {
  return vcvt_high_f32_f64(vcvt_f32_f64(low), high);
}
PIPEFRICTION_INLINE std::array<Batch<double>, 2> widen(Batch<float> x) {
  return {vcvt_f64_f32(vget_low_f32(x)), vcvt_high_f64_f32(x)};
}
#endif
// NOLINTEND(portability-simd-intrinsics)

template <class T>
struct Memory {
  template <class Stored>
  PIPEFRICTION_INLINE static T load(const Stored* source) {
    if constexpr (std::is_same_v<Scalar<T>, Stored>) {
      return T::load_unaligned(source);
    } else {
      return narrow(Batch<double>::load_unaligned(source),
                    Batch<double>::load_unaligned(source + Batch<double>::size));
    }
  }

  template <class Stored>
  PIPEFRICTION_INLINE static void put(Stored* target, T value) {
    if constexpr (std::is_same_v<Scalar<T>, Stored>) {
      value.store_unaligned(target);
    } else {
      const auto halves = widen(value);
      halves[0].store_unaligned(target);
      halves[1].store_unaligned(target + Batch<double>::size);
    }
  }
};

#endif

// A batch of floats may come from doubles, and go back to them. Neither needs alignment.
template <class T, class Stored>
PIPEFRICTION_INLINE T load(const Stored* source) {
  return Memory<T>::load(source);
}

// Named store, it would lose the overload to xsimd::store, which does need alignment.
template <class Stored, class T>
PIPEFRICTION_INLINE void put(Stored* target, const T& value) {
  Memory<T>::put(target, value);
}

using Doubles = Batch<double>;
using Floats = Batch<float>;

template <class T>
inline constexpr std::size_t width = Lanes<T>::size;

template <class T>
using Mask = decltype(T() < T());

// a / b to the last digit or so, if b and the result are finite and b is not 0.
template <class T>
PIPEFRICTION_INLINE T quick_quotient(T a, T b) {
  if constexpr (QuickReciprocal<T>::beats_division) {
    const T inverse = QuickReciprocal<T>::of(b);
    const T rough = a * inverse;
    return mul_add(neg_mul_add(rough, b, a), inverse, rough);
  } else {
    return divide(a, b);
  }
}

// Fetches the elements that one T at `index` covers. They may lie beyond the array.
template <class T, class Number>
PIPEFRICTION_INLINE void prefetch(const Number* array, std::size_t index) {
  constexpr std::size_t cache_line = 64;
  const auto address = reinterpret_cast<std::uintptr_t>(array) + (index * sizeof(Number));
  for (std::size_t offset = 0; offset < width<T> * sizeof(Number); offset += cache_line) {
    __builtin_prefetch(
        reinterpret_cast<const void*>(address + offset));  // NOLINT(performance-no-int-to-ptr)
  }
}

// Tells the compiler that a loop over the block writes a Column before it is read.
PIPEFRICTION_INLINE void assume_not_empty(std::size_t count) {
  if (count == 0) {
    __builtin_unreachable();
  }
}

// One value per point of a block. Deliberately not initialised.
template <class Number = double>
struct Column {
  alignas(64) std::array<Number, block_size> values;

  PIPEFRICTION_INLINE Number* at(std::size_t index = 0) { return values.data() + index; }
  PIPEFRICTION_INLINE Batch<Number> operator[](std::size_t index) const {
    return load<Batch<Number>>(values.data() + index);
  }
};

}  // namespace detail
}  // namespace PIPEFRICTION_ISA
}  // namespace pipefriction
