// Shields the caller's floating-point state from the kernels, and the kernels from it.
#pragma once

#if defined(__x86_64__) || defined(_M_X64)
#include <xmmintrin.h>
#else
#include <cfenv>
#endif

namespace pipefriction::kernels {

// Zero flow divides by zero, and lanes that are computed and dropped raise any flag. While one of
// these lives nothing traps or is flushed to zero, and at its end no flag but "inexact" is new.
class QuietArithmetic {
 public:
#if defined(__x86_64__) || defined(_M_X64)
  // Reading the register is cheap and writing it is not, so an ordinary point writes nothing.
  QuietArithmetic() : saved_(_mm_getcsr()) {
    if ((saved_ & ~flags) != standard) {
      _mm_setcsr(standard);
    }
  }
  ~QuietArithmetic() {
    if (((_mm_getcsr() ^ saved_) & ~inexact) != 0) {
      _mm_setcsr(saved_);
    }
  }
#else
  QuietArithmetic() {
    std::fegetenv(&saved_);
    std::fesetenv(FE_DFL_ENV);
  }
  ~QuietArithmetic() { std::fesetenv(&saved_); }
#endif
  QuietArithmetic(const QuietArithmetic&) = delete;
  QuietArithmetic& operator=(const QuietArithmetic&) = delete;

 private:
#if defined(__x86_64__) || defined(_M_X64)
  static constexpr unsigned flags = 0x3F;
  static constexpr unsigned inexact = 0x20;
  static constexpr unsigned standard = 0x1F80;
  unsigned saved_;
#else
  std::fenv_t saved_{};
#endif
};

}  // namespace pipefriction::kernels
