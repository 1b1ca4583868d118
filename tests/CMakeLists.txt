# The C++ programs that test the core. A Release build is the code as shipped, without assertions.

target_compile_definitions(options INTERFACE $<$<NOT:$<CONFIG:Release>>:DECREMA_ASSERTIONS>)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR})
include_directories(core)
link_libraries(core)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS core/*_test.cpp)
foreach(source ${test_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  add_test(NAME ${name} COMMAND ${name})
endforeach()

add_executable(soak soak/soak.cpp)
add_test(NAME short_soak COMMAND soak 50000 0 3000 1)
add_executable(many_trials EXCLUDE_FROM_ALL soak/many_trials.cpp)

if(DECREMA_SANITIZE MATCHES "fuzzer")
  foreach(name operations divider scanner)
    add_executable(fuzz_${name} fuzz/fuzz_${name}.cpp)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  endforeach()
endif()
