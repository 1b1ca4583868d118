cmake_minimum_required(VERSION 3.20)
project(decrema LANGUAGES CXX)

option(DECREMA_TESTS "Build the tests of the core instead of the Python modules" OFF)
option(DECREMA_WERROR "Treat warnings as errors" OFF)
option(DECREMA_UNITY "Compile related files as one unit" ON)
set(DECREMA_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize=")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
find_package(Threads REQUIRED)

add_library(options INTERFACE)
target_include_directories(options INTERFACE core)
target_link_libraries(options INTERFACE Threads::Threads)
if(NOT MSVC)
  target_compile_options(options INTERFACE -Wall -Wextra -Wshadow
                                           $<$<BOOL:${DECREMA_WERROR}>:-Werror>)
  # `&` between conditions avoids a branch, on purpose.
  target_compile_options(options INTERFACE
                         $<$<CXX_COMPILER_ID:Clang,AppleClang>:-Wno-bitwise-instead-of-logical>)
  # NumPy's own x86-64 baseline has POPCNT, so this excludes no machine.
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT APPLE)
    target_compile_options(options INTERFACE -mpopcnt)
  endif()
endif()
if(DECREMA_SANITIZE)
  target_compile_options(options INTERFACE -fsanitize=${DECREMA_SANITIZE}
                                           -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  target_link_options(options INTERFACE -fsanitize=${DECREMA_SANITIZE})
endif()

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS core/*.cpp)
add_library(core STATIC ${core_sources})
target_link_libraries(core PUBLIC options)

# The cells call each other in small steps, across files, so the structure is compiled as one unit.
# That inlines as link-time optimisation would, in a fraction of the time. Each other part is a unit
# too, so names in unnamed namespaces must differ within it.
set_target_properties(core PROPERTIES UNITY_BUILD ${DECREMA_UNITY} UNITY_BUILD_MODE GROUP)
foreach(source ${core_sources})
  file(RELATIVE_PATH name ${CMAKE_SOURCE_DIR}/core ${source})
  string(REGEX MATCH "^(division|scan|percolation|reliability|screening)|dynamic" part "${name}")
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP core_${part})
endforeach()

# GCC's usual limits run out in a unit of that size, and leave calls to the smallest accessors.
target_compile_options(core PRIVATE "$<$<AND:$<CXX_COMPILER_ID:GNU>,$<CONFIG:Release>>:\
--param=inline-unit-growth=300;--param=large-unit-insns=100000;\
--param=max-inline-insns-auto=80;--param=large-function-growth=400>")

if(DECREMA_TESTS)
  enable_testing()
  add_subdirectory(tests)
  return()
endif()

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

# Each folder bindings/NAME is the extension module decrema._NAME.
file(GLOB modules RELATIVE ${CMAKE_SOURCE_DIR}/bindings CONFIGURE_DEPENDS bindings/*/module.cpp)
foreach(module ${modules})
  get_filename_component(name ${module} DIRECTORY)
  file(GLOB sources CONFIGURE_DEPENDS bindings/${name}/*.cpp)
  nanobind_add_module(_${name} NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
  set_target_properties(_${name} PROPERTIES UNITY_BUILD ${DECREMA_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  target_include_directories(_${name} PRIVATE bindings)
  target_link_libraries(_${name} PRIVATE core)
  install(TARGETS _${name} LIBRARY DESTINATION decrema)
endforeach()
