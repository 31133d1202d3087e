# Builds the kernels once per instruction set, and defines pipefriction_link_kernels().

add_library(pipefriction_settings INTERFACE)
target_include_directories(pipefriction_settings INTERFACE
  "${PROJECT_SOURCE_DIR}/cpp" "${PROJECT_SOURCE_DIR}/cpp/include")
target_link_libraries(pipefriction_settings INTERFACE pipefriction_xsimd Threads::Threads)
# These follow a user's flags and undo them. Only explicit multiply-adds fuse, so that a point alone
# and a point in an array round alike. At the link, fast math would flush the whole process's
# subnormals to zero, and only a later -O takes -Ofast back.
set(strict -O2 -fno-fast-math -fno-unsafe-math-optimizations)
target_compile_options(pipefriction_settings INTERFACE
  ${strict} -ffp-contract=off -fno-math-errno -Wall -Wextra -Wpedantic -Wshadow
  $<$<BOOL:${PIPEFRICTION_WERROR}>:-Werror>)
target_link_options(pipefriction_settings INTERFACE ${strict})
target_compile_definitions(pipefriction_settings INTERFACE 
  PIPEFRICTION_STRICT_ARITHMETIC=1 PIPEFRICTION_NO_VECTOR_VARIANTS)
if(PIPEFRICTION_SANITIZE)
  set(sanitize -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(pipefriction_settings INTERFACE ${sanitize} -O1 -fno-inline)
  target_link_options(pipefriction_settings INTERFACE ${sanitize})
endif()

add_library(pipefriction_common OBJECT
  cpp/c_interface/common.cpp cpp/c_interface/friction.cpp cpp/c_interface/pipes.cpp
  cpp/c_interface/vector_variants.cpp
  cpp/kernels/broadcast.cpp cpp/kernels/catalogue.cpp cpp/kernels/dispatch.cpp cpp/kernels/driver.cpp
  cpp/kernels/formulas.cpp cpp/kernels/model.cpp cpp/kernels/recorder.cpp
  cpp/kernels/report.cpp cpp/kernels/trace.cpp)
target_link_libraries(pipefriction_common PRIVATE pipefriction_settings)
set_target_properties(pipefriction_common PROPERTIES UNITY_BUILD ${PIPEFRICTION_UNITY} UNITY_BUILD_BATCH_SIZE 0)
set(pipefriction_objects $<TARGET_OBJECTS:pipefriction_common>)

# Call from the oldest instruction set to the newest. Where two objects define the same standard
# library function, the linker keeps the first, which every CPU can run.
function(pipefriction_backend name)
  set(target pipefriction_${name})
  add_library(${target} OBJECT cpp/kernels/simd/backend.cpp)
  target_link_libraries(${target} PRIVATE pipefriction_settings)
  target_compile_options(${target} PRIVATE ${ARGN})
  target_compile_definitions(${target} PRIVATE
    PIPEFRICTION_ISA=isa_${name} PIPEFRICTION_BACKEND=backend_${name}
    PIPEFRICTION_BACKEND_NAME="${name}")
  set(pipefriction_objects ${pipefriction_objects} $<TARGET_OBJECTS:${target}> PARENT_SCOPE)
  set(pipefriction_backends ${pipefriction_backends} ${name} PARENT_SCOPE)
endfunction()

pipefriction_backend(scalar -DPIPEFRICTION_SCALAR)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  target_compile_options(pipefriction_settings INTERFACE -mfpmath=sse)
  pipefriction_backend(sse2)
  pipefriction_backend(avx2 -mavx2 -mfma)
  # With 32 registers, GCC's early scheduling pays: 8 % on the slopes.
  pipefriction_backend(avx512 -mavx512f -mavx512cd -mavx512dq -mfma
    $<$<CXX_COMPILER_ID:GNU>:-fschedule-insns> $<$<CXX_COMPILER_ID:GNU>:-fsched-pressure>)
  target_compile_definitions(pipefriction_common PRIVATE PIPEFRICTION_X86)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64|ARM64)$")
  # The notes are about GCC before 10, and no internal function is part of an ABI.
  pipefriction_backend(neon -Wno-psabi)
  target_compile_definitions(pipefriction_common PRIVATE PIPEFRICTION_ARM)
endif()

function(pipefriction_link_kernels target)
  target_sources(${target} PRIVATE ${pipefriction_objects})
  target_link_libraries(${target} PRIVATE $<BUILD_INTERFACE:pipefriction_settings>)
endfunction()
