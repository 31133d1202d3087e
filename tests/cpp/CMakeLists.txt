add_executable(kernel_test kernel_test.cpp)
pipefriction_link_kernels(kernel_test)

# Built here so that the linter knows how; test_compiler_flags.py runs it.
add_executable(header_values EXCLUDE_FROM_ALL header_values.cpp)
target_include_directories(header_values PRIVATE "${PROJECT_SOURCE_DIR}/cpp/include")

foreach(backend IN LISTS pipefriction_backends)
  add_test(NAME ${backend} COMMAND kernel_test)
  set_tests_properties(${backend} PROPERTIES
    ENVIRONMENT PIPEFRICTION_SIMD=${backend} SKIP_RETURN_CODE 77)
endforeach()
