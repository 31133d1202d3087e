#!/usr/bin/env bash
# Cross-compiles and links the C library for both of macOS's processors, with the Clang that the
# ziglang wheel carries. Nothing is run.
source "$(dirname "$0")/common.sh"
enter_environment cmake ninja pythran ziglang

for target in aarch64:neon x86_64:avx512; do
  processor=${target%:*}
  build=$scratch/$processor
  # Zig spells processors with an underscore, and knows that -march as -mcpu.
  cat >"$build-c++" <<WRAPPER
#!/usr/bin/env bash
exec python -m ziglang c++ -target $processor-macos "\${@/#-march=x86-64/-mcpu=x86_64}"
WRAPPER
  chmod +x "$build-c++"
  cmake -GNinja -S . -B "$build" -DPIPEFRICTION_WERROR=ON -DCMAKE_SYSTEM_NAME=Darwin \
    -DCMAKE_CXX_COMPILER="$build-c++" -DCMAKE_INSTALL_NAME_TOOL=true
  cmake --build "$build" -j "$(nproc)"
  grep -q "isa_${target#*:}" "$build/libpipefriction.dylib"
  grep -q _pf_resistances "$build/libpipefriction.dylib"
  echo "linked for $processor, with ${target#*:}"
done
